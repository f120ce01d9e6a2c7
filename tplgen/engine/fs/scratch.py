"""A scratch copy of a project, for a program that works on real files.

It costs little however large the project is. Only the folders that lead to the given files are made. All
else in them is a link to the original, so the program finds its settings and plug-ins where it expects them.
"""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping

from tplgen.engine.fs.disk import LOCAL_FOLDER
from tplgen.engine.fs.git import work_tree_top

_PREFIX = f"{LOCAL_FOLDER}-scratch-"
_MOST_BYTES_TO_COPY = 1 << 20

Files = Mapping[str, bytes | None]
"""The files in which the copy differs from the project, by relative path. None leaves a file out."""


@contextlib.contextmanager
def scratch_copy(root: str, files: Files, *, in_project: bool) -> Iterator[str]:
    """Yield the copy's root, in the project or in the system's temporary folder. May raise `OSError`."""
    root = os.path.realpath(root)
    paths = {os.path.normpath(os.path.join(root, path)): content for path, content in files.items()}
    paths[os.path.join(root, LOCAL_FOLDER)] = None  # so that the root is a folder, never a link
    top = os.path.commonpath([work_tree_top(root) or root, *paths])
    parent = root if in_project and os.access(root, os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix=_PREFIX, dir=parent, ignore_cleanup_errors=True) as scratch:
        _write(os.path.join(scratch, ".gitignore"), b"*\n")
        copy = os.path.join(scratch, "copy")
        _fill(top, copy, {os.path.relpath(path, top): content for path, content in paths.items()})
        yield os.path.normpath(os.path.join(copy, os.path.relpath(root, top)))


def remove_leftover_copies(root: str) -> None:
    """Remove the copies that killed runs left in the project. The caller must hold the run lock."""
    for name in _names(root):
        if name.startswith(_PREFIX):
            shutil.rmtree(os.path.join(root, name), ignore_errors=True)


def _fill(original: str, copy: str, files: Files) -> None:
    os.mkdir(copy)
    here: dict[str, bytes | None] = {}
    below: dict[str, dict[str, bytes | None]] = {}
    for path, content in files.items():
        name, _, rest = path.partition(os.sep)
        (below.setdefault(name, {}) if rest else here)[rest or name] = content
    for name, inner in below.items():
        _fill(os.path.join(original, name), os.path.join(copy, name), inner)
    for name, content in here.items():
        if content is not None:
            _write(os.path.join(copy, name), content)
    for name in _names(original):
        if not (name in here or name in below or name == ".git" or name.startswith(_PREFIX)):
            _link(os.path.join(original, name), os.path.join(copy, name))


def _names(folder: str) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []


def _write(path: str, content: bytes) -> None:
    with open(path, "xb") as file:
        file.write(content)
    if content.startswith(b"#!"):
        os.chmod(path, 0o755)


def _link(original: str, copy: str) -> None:
    """Link to the original. Where symbolic links are refused, as on most of Windows, do the next best."""
    with contextlib.suppress(OSError):
        try:
            os.symlink(original, copy, os.path.isdir(original))
        except OSError:
            if os.path.lexists(copy):  # one of the given files, in another letter case
                return
            if os.path.isfile(original) and os.path.getsize(original) <= _MOST_BYTES_TO_COPY:
                shutil.copy(original, copy)
            elif sys.platform == "win32" and os.path.isdir(original):
                import _winapi

                _winapi.CreateJunction(original, copy)
