"""The project as a fresh clone of the commit would have it, plus the files that git ignores.

Nothing is checked out. A file that equals its staged version is read from the work tree, so the caches stay
warm. Any other staged file is read from git, and an untracked one is hidden.
"""

import os
import stat
from collections.abc import Iterable
from typing import NamedTuple

from tplgen.engine.fs.disk import KIT_FOLDER, LOCAL_FOLDER, PACKAGE, Disk
from tplgen.engine.fs.git import git_folder
from tplgen.integrations.hook.staged_files import LINK, SUBMODULE, StagedFile, StagedFiles
from tplgen.text import digest

_MOST_LINKS = 40
_OWN_FILES = (KIT_FOLDER, PACKAGE.replace(os.sep, "/") + "/", f"{LOCAL_FOLDER}/")


class Place(NamedTuple):
    """Where a path leads, with the commit's links followed."""

    absolute: str
    files: StagedFiles | None = None  # of the repository or submodule that holds it
    name: str = ""  # from that one's top; "" for the top itself
    is_in_untracked_folder: bool = False

    def child(self, name: str) -> "Place":
        is_untracked = self.is_untracked()
        inner = f"{self.name}/{name}" if self.name else name
        return Place(os.path.join(self.absolute, name), self.files, inner, is_untracked)

    def staged(self) -> StagedFile | None:
        return self.files.get(self.name) if self.files and self.name else None

    def is_untracked(self) -> bool:
        untracked = self.files.untracked if self.files else ()
        return self.is_in_untracked_folder or self.name in untracked or f"{self.name}/" in untracked


class IndexDisk(Disk):
    """Only `.tplgen/` may be written through it. `root` must be absolute, with links followed."""

    def __init__(self, root: str, files: StagedFiles) -> None:
        self._local_root = ""
        super().__init__(root)
        self.files = files
        self.unstaged_reads: set[str] = set()  # the files that had to come from git
        self._hidden: set[str] = set()
        self._folders: dict[str, Place] = {}
        self._places: dict[str, Place] = {}
        self._real = self._own = Disk(root)
        self._root_in_git = self._prefix.removeprefix(os.path.join(files.git.top, "")).replace(os.sep, "/")

    def move_local_folder_into_git(self) -> None:
        """Keep the cache in git's own folder, for a project that a sparse checkout leaves out."""
        self._local_root = os.path.join(git_folder(self.files.git.top), "tplgen", digest(self.root), "")
        self._own = Disk(self._local_root)

    def hide(self, paths: Iterable[str]) -> None:
        """Make these ignored files look missing, as they are in a clone."""
        self._hidden.update(paths)

    def is_plain_file(self, path: str) -> bool:
        """Return whether the commit has the file, behind no link, as the work tree does. This is quick."""
        return self.files.is_plain_file(self._root_in_git + path)

    def place(self, path: str, *, follow: bool = True) -> Place:
        """Return where the path leads. With `follow`, a link in its last name is followed too."""
        if path not in self._places:
            folder, name = os.path.split(self.absolute(path))
            self._places[path] = self._step(self._folder(folder), name)
        place = self._places[path]
        return self._followed(place) if follow else place

    def ignored(self, paths: Iterable[str]) -> set[str]:
        """Return those of the paths that the commit lacks and that git ignores. They need not exist."""
        outside = {path: place for path in paths if not (place := self.place(path)).staged()}
        ignored: set[str] = set()
        for files in self.files.with_submodules():
            names = {place.name: path for path, place in outside.items() if place.files is files}
            if names and files.is_available:
                ignored.update(names[name] for name in files.git.ignored(names))
        return ignored

    def absolute(self, path: str) -> str:
        if self._local_root and path.partition("/")[0] == LOCAL_FOLDER:
            return self._local_root + path
        return super().absolute(path)

    def resolve(self, path: str) -> str:
        return super().resolve(path) if _is_own(path) else self.place(path).absolute

    def is_link(self, path: str) -> bool:
        return super().is_link(path) if _is_own(path) else bool(self._link(self.place(path, follow=False)))

    def exists(self, path: str) -> bool:
        if _is_own(path):
            return super().exists(path)
        place = self.place(path, follow=False)
        if place.staged() or (place.files and any(place.files.children(f"{place.name}/"))):
            return True
        return not (place.is_untracked() or path in self._hidden) and os.path.lexists(place.absolute)

    def status(self, path: str) -> os.stat_result | None:
        if self.is_plain_file(path):
            return self._real.status(path)
        if _is_own(path):
            return super().status(path)
        place = self.place(path)
        if not (place.files and place.files.is_plain_file(place.name)):
            if staged := place.staged():
                self.unstaged_reads.add(path)
                return None if staged.mode in (LINK, SUBMODULE) else _status_of(staged, place)
            if place.is_untracked() or path in self._hidden:
                return None
        return self._real.status(self._real_path(path))

    def read(self, path: str) -> bytes | None:
        if self.is_plain_file(path):
            return self._real.read(path)
        if _is_own(path):
            return self._own.read(path)
        if self.status(path) is None:
            return None
        place = self.place(path)
        if place.files and place.name in place.files.unstaged and (staged := place.staged()):
            return place.files.blobs.read(staged.object_id, place.name)
        return self._real.read(self._real_path(path))

    def entries(self, folder: str) -> dict[str, bool]:
        if _is_own(folder):
            return super().entries(folder)
        place = self._folder(self.absolute(folder))
        on_disk = super().entries(place.absolute.replace(os.sep, "/"))
        if place.files is None:
            return on_disk
        staged = dict(place.files.children(f"{place.name}/" if place.name else ""))
        ignored = (name for name in on_disk.keys() - staged.keys() if not place.child(name).is_untracked())
        entries = {name: on_disk[name] for name in ignored}
        for name, is_folder in staged.items():
            is_file = not is_folder and place.files.is_plain_file(f"{place.name}/{name}".lstrip("/"))
            entries[name] = not is_file and (is_folder or self._is_folder(self._followed(place.child(name))))
        return entries

    def write(self, path: str, content: bytes, *, is_new: bool = False) -> os.stat_result | None:
        assert _is_own(path), path
        return self._own.write(path, content, is_new=is_new)

    def remove(self, path: str) -> None:
        assert _is_own(path), path
        self._own.remove(path)

    def _real_path(self, path: str) -> str:
        """Return the path with the commit's links followed, as the work tree's may lead elsewhere."""
        absolute = self.place(path).absolute.replace(os.sep, "/")
        return path if absolute == self.absolute(path).replace(os.sep, "/") else absolute

    def _is_folder(self, place: Place) -> bool:
        if place.files and (not place.name or any(place.files.children(f"{place.name}/"))):
            return True
        return not (place.staged() or place.is_untracked()) and os.path.isdir(place.absolute)

    def _folder(self, absolute: str) -> Place:
        if absolute not in self._folders:
            self._folders[absolute] = Place(absolute)  # for a link that leads back to itself
            parent, name = os.path.split(absolute)
            if parent != absolute:
                self._folders[absolute] = self._followed(self._step(self._folder(parent), name))
        return self._folders[absolute]

    def _step(self, folder: Place, name: str) -> Place:
        if name in ("", "."):
            return folder
        if name == "..":
            return self._folder(os.path.dirname(folder.absolute))
        place = folder.child(name)
        return Place(place.absolute, self.files) if place.absolute == self.files.git.top else place

    def _followed(self, place: Place) -> Place:
        """Return the end of any links at the place, or the top of the submodule that is there."""
        if (place.files and place.files.is_plain_file(place.name)) or self._holds_project(place):
            return place
        for _ in range(_MOST_LINKS):
            if not (target := self._link(place)):
                break
            folder, name = os.path.split(os.path.join(os.path.dirname(place.absolute), target))
            place = self._step(self._folder(folder), name)
        if place.files and (staged := place.staged()) and staged.mode == SUBMODULE:
            return Place(place.absolute, place.files.submodule(place.name, staged.object_id))
        return place

    def _holds_project(self, place: Place) -> bool:
        """Return whether this is the project's folder or one above. Those are known to be plain folders."""
        return (self.root + os.sep).startswith(place.absolute + os.sep)

    def _link(self, place: Place) -> str:
        """Return the target of the link at the place, or "" if there is none."""
        if (place.files and place.files.is_plain_file(place.name)) or self._holds_project(place):
            return ""
        staged = place.staged()
        if staged and place.files and staged.mode == LINK and place.name in place.files.unstaged:
            return os.fsdecode(place.files.git.run("cat-file", "blob", staged.object_id))
        if staged.mode != LINK if staged else place.is_untracked():
            return ""
        try:
            return os.readlink(place.absolute)
        except (OSError, ValueError):
            return ""


def _is_own(path: str) -> bool:
    """Return whether the path is of tplgen's installation or local folder, which no commit decides."""
    return path.startswith(_OWN_FILES) or path == LOCAL_FOLDER


def _status_of(staged: StagedFile, place: Place) -> os.stat_result:
    """Return a stat result for a blob. Its stamp changes with the blob, as the stat cache expects."""
    inode = int(digest(place.absolute)[:15], 16)
    times = {"st_mtime_ns": int(staged.object_id[:30], 16), "st_ctime_ns": 0}
    return os.stat_result((stat.S_IFREG, inode, 0, 1, 0, 0, 0, 0, 0, 0), times)
