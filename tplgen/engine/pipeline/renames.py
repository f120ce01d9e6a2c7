"""Outputs that a disk which ignores letter case holds under another spelling.

Writing such a file keeps its old name, and Python's import, git and a colleague's Linux all notice.
So the file is renamed, and so is a folder that holds nothing but outputs. A person's folder keeps its name.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, warning
from tplgen.engine.fs.paths import fold
from tplgen.engine.state.ownership import Ownership


class Renames(NamedTuple):
    moves: dict[str, str]  # the new path of each file and folder, folders before what they hold
    outputs: set[str]  # those whose path changes
    warnings: list[Diagnostic]


def find_renames(ownership: Ownership, outputs: Collection[str]) -> Renames:
    renames = Renames({}, set(), [])
    spellings = ownership.spellings
    misspelled = [path for path in outputs if spellings.of(path) != path]
    if not misspelled:
        return renames
    ours = {fold(path) for path in (*outputs, *ownership.owners)}
    wanted: dict[str, set[str]] = {}
    for path in outputs:
        for part in _with_folders(path):
            wanted.setdefault(fold(part), set()).add(part)
    kept: dict[str, str] = {}
    for path in misspelled:
        for new, old in zip(_with_folders(path), _with_folders(spellings.of(path)), strict=True):
            if new.rpartition("/")[2] == old.rpartition("/")[2] or new in kept:
                continue
            if old in renames.moves or (
                len(wanted[fold(new)]) == 1 and ours.issuperset(map(fold, spellings.files_below(old)))
            ):
                renames.moves[old] = new
                renames.outputs.add(path)
            else:
                kept[new] = old
    renames.warnings.extend(_kept_folder(old, new) for new, old in kept.items())
    return renames


def _with_folders(path: str) -> Iterator[str]:
    """Yield `a`, `a/b` and `a/b/c` for `a/b/c`."""
    yield from (path[:index] for index, character in enumerate(path) if character == "/")
    yield path


def _kept_folder(old: str, new: str) -> Diagnostic:
    message = f"outputs for {new}/ are written to this folder, as the disk ignores letter case"
    return warning(message, Location(old), "rename it, or spell it alike in the job; on Linux they are two")
