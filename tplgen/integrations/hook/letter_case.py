"""Outputs that git would commit under another spelling, on a disk that ignores letter case.

git takes `Gen/Barn.py` for `gen/barn.py` there and reports no change, but a Linux clone lacks the output.
"""

from collections.abc import Collection

from tplgen.diagnostics import Location, error
from tplgen.engine.fs.letter_case import Spellings
from tplgen.engine.fs.paths import fold
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.integrations.hook.git import Git


def refuse_misspelled_folders(plan: BuildPlan, git: Git) -> None:
    """Raise an error if an output lies in a folder that a run cannot rename, as it holds other files."""
    spellings = Spellings(plan.workspace.disk.root)
    renamed = {fold(path) for path in plan.renames}
    misspelled = {path: spelled for path in plan.entries if (spelled := spellings.of(path)) != path}
    for path in sorted(misspelled.keys() - git.ignored(misspelled)):
        asked, found = path.split("/"), misspelled[path].split("/")
        for end in range(1, len(asked)):
            folder = "/".join(found[:end])
            if asked[end - 1] != found[end - 1] and fold(folder) not in renamed:
                hint = "rename the folder with `git mv`, or spell it alike in the job"
                raise error(f"{path} would be committed as {misspelled[path]}", Location(folder), hint)


def staged_under_other_names(plan: BuildPlan, staged: Collection[str]) -> dict[str, str]:
    """Return the index's name for each output that it has only in another letter case."""
    unstaged = [path for path in plan.entries if path not in staged]
    by_folded = {fold(path): path for path in staged} if unstaged else {}
    spellings = Spellings(plan.workspace.disk.root)
    others = {path: by_folded[fold(path)] for path in unstaged if fold(path) in by_folded}
    return {path: other for path, other in others.items() if spellings.of(path) == spellings.of(other)}
