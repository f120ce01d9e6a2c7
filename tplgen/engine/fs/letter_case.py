"""How a disk that ignores letter case, as on Windows and macOS, spells a path."""

from tplgen.engine.fs.disk import Disk, DiskError
from tplgen.engine.fs.globs import join
from tplgen.engine.fs.paths import fold


class Spellings:
    """The spelling of paths at one moment. Each folder is listed once, and no listing is recorded."""

    def __init__(self, root: str) -> None:
        self._disk = Disk(root)
        self._folders: dict[str, str] = {"": "."}  # as asked for, and as spelled
        self._names: dict[str, dict[str, bool]] = {}
        self._folded_names: dict[str, dict[str, str]] = {}

    def of(self, path: str) -> str:
        """Return the path as the disk spells it. Parts that do not exist stay as they are."""
        parent, _, name = path.rpartition("/")
        if parent not in self._folders:
            self._folders[parent] = self.of(parent)
        folder = self._folders[parent]
        if folder == parent and name in self._names.get(folder, ()):  # as for nearly every path
            return path
        return join(folder, name if name in self._names_in(folder) else self._other_name(folder, name))

    def files_below(self, folder: str) -> list[str]:
        files = []
        for name, is_folder in self._names_in(folder).items():
            path = join(folder, name)
            files += self.files_below(path) if is_folder and not self._disk.is_link(path) else [path]
        return files

    def _names_in(self, folder: str) -> dict[str, bool]:
        if folder not in self._names:
            try:
                self._names[folder] = self._disk.entries(folder)
            except DiskError:  # a folder may allow writing but not listing
                self._names[folder] = {}
        return self._names[folder]

    def _other_name(self, folder: str, name: str) -> str:
        """Return the entry that the disk takes `name` for, or `name` if there is none."""
        if folder not in self._folded_names:
            self._folded_names[folder] = {fold(entry): entry for entry in self._names_in(folder)}
        other = self._folded_names[folder].get(fold(name))
        if other is None or not self._disk.exists(join(folder, name)):
            return name
        from unicodedata import normalize

        # Older Macs store accents as characters of their own, whatever they are asked for.
        return name if normalize("NFC", other) == normalize("NFC", name) else other
