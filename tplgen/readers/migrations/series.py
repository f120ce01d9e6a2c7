"""The input and the result of a migration tool's rules."""

import posixpath
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from tplgen.language import Inputs

DIALECTS = {
    **dict.fromkeys(("postgres", "postgresql", "pg", "pgsql", "cockroach", "cockroachdb"), "postgres"),
    **dict.fromkeys(("mysql", "mariadb", "singlestore"), "mysql"),
    **dict.fromkeys(("sqlite", "sqlite3", "turso"), "sqlite"),
    **dict.fromkeys(("sqlserver", "mssql"), "sqlserver"),
}
"""A job's `dialect` for each name that the tools give to a database."""

_FILES_IN_OWN_FOLDER = ("/up.sql", "/migration.sql")
_SAMPLE_CHARACTERS = 20_000


class Series(NamedTuple):
    """The migrations that one run of a tool applies to an empty database."""

    folder: str
    scripts: Sequence[str]  # in order
    skipped: Mapping[str, str] = {}  # files that the tool knows and does not run, each with the reason
    dialect: str | None = None  # if the tool or its settings tell


class Files(NamedTuple):
    """The SQL files that no tool has taken yet, and access to the files around them."""

    paths: Sequence[str]
    by_folder: Mapping[str, Sequence[str]]  # a migration with a folder of its own counts as in the one above
    inputs: Inputs
    dialect: str | None  # the job's
    is_named: bool  # the job names the tool, so it need not be recognised

    def sample(self, paths: Sequence[str]) -> str:
        """Return the start and the end of the first files and the last, which is where tools put markers."""
        texts = [self.inputs.read(path).text for path in dict.fromkeys([*paths[:3], *paths[-1:]])]
        size = _SAMPLE_CHARACTERS
        return "\n".join(text if len(text) < 2 * size else text[:size] + text[-size:] for text in texts)

    def text_of(self, name: str, folder: str) -> str:
        """Return the text of a file in this folder, or "" if there is none."""
        path = self.inputs.find(name, [folder])
        return self.inputs.read(path).text if path else ""


Finder = Callable[[Files], Iterator[Series]]
"""A tool's rules. They yield each series of that tool among the files."""


def folder_of(path: str) -> str:
    return posixpath.dirname(path) or "."


def group_by_folder(paths: Iterable[str]) -> dict[str, list[str]]:
    """Return the paths by the folder that holds their migration, with each folder before those below it."""
    groups: dict[str, list[str]] = {}
    for path in paths:
        migration = folder_of(path) if path.lower().endswith(_FILES_IN_OWN_FOLDER) else path
        groups.setdefault(folder_of(migration), []).append(path)
    return dict(sorted(groups.items(), key=lambda item: len(prefix_of(item[0]))))


def prefix_of(folder: str) -> str:
    """Return what the paths below a folder start with."""
    return "" if folder == "." else f"{folder}/"


def common_folder(paths: Iterable[str]) -> str:
    """Return the deepest folder that holds all the paths."""
    folders = {folder_of(path) for path in paths}
    return "/".join(posixpath.commonprefix([folder.split("/") for folder in folders])) or "."


def folders_up_from(folder: str) -> Iterator[str]:
    """Yield a folder and those above it, as far as its path goes."""
    yield folder
    while posixpath.basename(folder) not in ("", ".", ".."):
        folder = folder_of(folder)
        yield folder
