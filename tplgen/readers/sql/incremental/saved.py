"""A replay as the cache holds it. All of it is JSON data."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from tplgen.language import Json
from tplgen.model.elements import Data
from tplgen.text import Source


class Scripts(NamedTuple):
    """The scripts to replay, which are read only if need be, and how to replay them."""

    paths: Sequence[str]
    digests: Sequence[str]
    read: Callable[[str], Source]
    dialect: str | None
    whole: bool
    views: bool


class SavedScript(NamedTuple):
    path: str
    digest: str
    steps: int
    is_ascii: bool  # otherwise reading it may give a warning


class SavedTable(NamedTuple):
    """A table of the catalog, of any kind."""

    id: int
    reads: Sequence[int | str]  # the keys that converting it read
    warnings: Sequence[Json]  # its own, as in a part
    gaps: Sequence[Json] | None  # the fields of its `Gaps`
    name: Sequence[str]  # its schema's key and its name; empty unless it is an ordinary table
    entry: Sequence[Any]  # as in a part, but without the pointer; empty if it is not in the model
    relations: Sequence[Data]


class Saved(NamedTuple):
    scripts: Sequence[Sequence[Any]] = ()  # the fields of each `SavedScript`
    evidence: Mapping[str, str] = {}  # of the dialect
    dialect: str = ""
    steps: Sequence[Sequence[Any]] = ()  # the fields of each `Step`
    tables: Sequence[Sequence[Any]] = ()  # the fields of each `SavedTable`, in the catalog's order
    diagnostics: Sequence[Json] = ()
    unsaved_steps: int = 0  # applied since the cache was last written

    def is_up_to_date(self, scripts: Scripts) -> bool:
        paths, digests = ([script[field] for script in self.scripts] for field in (0, 1))
        return (paths, digests) == (list(scripts.paths), list(scripts.digests))

    def part(self) -> Data:
        """Return the same as `make_part` would for the whole document."""
        entries = [entry for *_, entry, _ in self.tables if entry]
        relations = [relation for table in self.tables for relation in table[-1]]
        return {
            "tables": [(stored, ("tables", index), *rest) for index, (stored, *rest) in enumerate(entries)],
            "relations": [(relation, ("relations", index)) for index, relation in enumerate(relations)],
            "modules": (),
            "procedures": (),
            "references": (),
            "diagnostics": self.diagnostics,
        }
