"""The rules of the tools that run the files of one folder, in the order of their names."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from tplgen.readers.migrations.series import DIALECTS, Files, Series, common_folder, prefix_of

_NUMBER = re.compile(r"[0-9]{1,40}")
_PUNCTUATION = r""" _-,;:!?.'"()[]{}@*/\&#%`^+<=>|~$"""  # in the order of Unicode's default collation


class InFolder(NamedTuple):
    """The rules of such a tool.

    It is recognised by any one of `marker`, `beside` and `folder`. Without those, by the names alone: every
    numbered file in the folder must then fit `names`.
    """

    names: str  # a regular expression for the files that run, as paths below the folder
    order: Callable[[str], Any]  # the sort key of such a path
    marker: str = ""  # a regular expression for a comment that its migrations have
    beside: str = ""  # the name of a file that it keeps in the folder
    folder: str = ""  # how the folder's path ends
    must_be_named: bool = False  # nothing tells its files from plain numbered ones
    adjust: Callable[[Series, Files], Series] = lambda series, _: series

    def find(self, files: Files) -> Iterator[Series]:
        fits = re.compile(self.names, re.IGNORECASE).fullmatch
        for folder, paths in files.by_folder.items():
            start = len(prefix_of(folder))
            numbered = [path for path in paths if path[start].isdigit()]
            scripts = [path for path in paths if fits(path, start)] if numbered or files.is_named else []
            if scripts and (files.is_named or self._is_recognised(folder, scripts, numbered, files)):
                scripts.sort(key=lambda path: self.order(path[start:]))
                yield self.adjust(Series(folder, scripts), files)

    def _is_recognised(
        self, folder: str, scripts: Sequence[str], numbered: Sequence[str], files: Files
    ) -> bool:
        if not (self.marker or self.beside or self.folder):
            return not self.must_be_named and set(scripts).issuperset(numbered)
        return bool(
            (self.folder and f"/{folder.lower()}".endswith(f"/{self.folder}"))
            or (self.beside and files.inputs.find(self.beside, [folder]))
            or (self.marker and re.search(self.marker, files.sample(scripts), re.IGNORECASE))
        )


def by_name(name: str) -> str:
    return name


def by_number(name: str) -> tuple[bool, int, str]:
    """Sort by the number that starts the name. Names without one come last."""
    number = _NUMBER.match(name)
    return not number, int(number[0]) if number else 0, name


def by_folder_name(name: str) -> tuple[list[int], str]:
    """Sort as Prisma's `localeCompare` does: punctuation, digits, then letters, whatever their case."""
    folder = name.partition("/")[0]
    ranks = [_PUNCTUATION.index(it) if it in _PUNCTUATION else ord(it) for it in folder.lower()]
    return ranks, folder.swapcase()


def by_diesel_version(name: str) -> str:
    """Sort as text by what precedes the first `_`, without its hyphens."""
    return name.partition("_")[0].replace("-", "")


def by_milliseconds(name: str) -> tuple[bool, int, str]:
    """Sort by number, reading 17 digits as a date and time: node-pg-migrate mixes those with Unix times."""
    is_last, number, _ = by_number(name)
    if len(str(number)) == len("20300102030405006"):
        try:
            moment = datetime.strptime(str(number), "%Y%m%d%H%M%S%f").replace(tzinfo=UTC)
        except ValueError:
            return is_last, number, name
        number = round(moment.timestamp() * 1000)
    return is_last, number, name


def from_last_checkpoint(series: Series, files: Files) -> Series:
    """Start at Atlas's last checkpoint file, which stands for all the files before it."""
    for position, path in reversed(list(enumerate(series.scripts))):
        if re.match(r"(?:--.*\n)*?--[ \t]*atlas:checkpoint\b", files.inputs.read(path).text):
            skipped = dict.fromkeys(series.scripts[:position], f"the checkpoint {path} replaces it")
            return series._replace(scripts=series.scripts[position:], skipped=skipped)
    return series


def with_prisma_provider(series: Series, files: Files) -> Series:
    provider = re.search(r'^provider *= *"(\w+)"', files.text_of("migration_lock.toml", series.folder), re.M)
    return series._replace(dialect=DIALECTS.get(provider[1]) if provider else None)


def for_postgres_if_timestamped(series: Series, _files: Files) -> Series:
    """Tell the dialect only by node-pg-migrate's own names: people write its markers for any database."""
    is_own = re.search(r"(?:^|/)[0-9]{13}[^/]*$", series.scripts[0])
    return series._replace(dialect="postgres" if is_own else None)


def without_old_init(series: Series, _files: Files) -> Series:
    """Skip a first migration called `init` from before December 2021, as the Supabase CLI does."""
    first, *others = series.scripts
    stamp = re.search(r"([0-9]{14})_init\.sql$", first)
    if stamp and stamp[1] < "20211209000000" and others:
        return series._replace(scripts=others, skipped={first: "Supabase skips an `init` of that age"})
    return series


def find_dbup(files: Files) -> Iterator[Series]:
    """Yield all the files, by the ordinal order of their paths with dots for slashes.

    DbUp leaves no trace in its scripts, so the job must name it.
    """
    if files.is_named:
        yield Series(common_folder(files.paths), sorted(files.paths, key=lambda path: path.replace("/", ".")))
