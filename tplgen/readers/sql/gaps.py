"""Warnings that each stand for several tables: about an unknown table, and about indexes on expressions.

What each table adds to them is JSON data, so an edit elsewhere need not replay the table to repeat them.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from tplgen.diagnostics import Diagnostic, Location, did_you_mean, warning
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Table
from tplgen.readers.sql.syntax.names import Name

Names = Sequence[Sequence[str]]
"""The schema's key and the name of every table."""

_SUGGESTIONS = 20  # each compares with every table's name, which takes long in a large model
_HINT = "if it belongs in the model, add the file that creates it to the job's models"


class Unknown(NamedTuple):
    """A use of a table that the scripts do not create."""

    schema_key: str
    key: str
    written: str  # with its schema, if it has one
    name: str
    own_schema: str | None  # the key of that
    at: Sequence[Any]  # the fields of a `Location`


class Gaps(NamedTuple):
    """What the model leaves out of one table. Each item holds the fields of an `Unknown` or a `Location`."""

    altered: Sequence[Sequence[Any]]  # the table itself, if it is unknown
    targets: Sequence[Sequence[Any]]  # of its foreign keys
    expression_indexes: Sequence[Sequence[Any]]


def names_of(tables: Iterable[Table]) -> Names:
    return [(it.name.schema.key, it.name.name.text) for it in tables if it.kind == "table"]


def gaps_of(table: Table, catalog: Catalog, *, is_in_model: bool) -> Gaps | None:
    indexes = [key.at for key in table.keys if key.expressions] if is_in_model else []
    altered = [table.name] if table.kind == "external" and catalog.whole else []
    targets = list(_unknown_targets(table, catalog)) if catalog.whole else []
    if not (indexes or altered or targets):
        return None
    return Gaps([_unknown(it, catalog) for it in altered], [_unknown(it, catalog) for it in targets], indexes)


def gap_warnings(gaps: Sequence[Gaps], names: Names) -> Iterator[Diagnostic]:
    yield from _unknown_table_warnings(gaps, names)
    if indexes := [at for it in gaps for at in it.expression_indexes]:
        others = f", and so are {len(indexes) - 1} more" if indexes[1:] else ""
        message = f"this index on an expression is left out of the keys{others}"
        hint = "a key holds columns; %FileIndex lists it"
        yield Diagnostic(message, Location(*indexes[0]), hint, severity="note")


def _unknown_targets(table: Table, catalog: Catalog) -> Iterator[Name]:
    """Yield the target of each of the table's foreign keys that no script creates."""
    for key in table.foreign_keys if table.kind == "table" else ():
        target = catalog.target_of(key)
        if target is None or target.kind == "external":
            yield key.target._replace(schema=catalog.schema(key.target.schema))


def _unknown(name: Name, catalog: Catalog) -> Unknown:
    own_schema = name.schema.key if name.schema else None
    return Unknown(
        catalog.schema(name.schema).key, name.name.key, str(name), name.name.text, own_schema, name.at
    )


def _unknown_table_warnings(gaps: Sequence[Gaps], names: Names) -> Iterator[Diagnostic]:
    """Yield the warnings. A migration tool, an extension or a platform may well have made such a table."""
    altered = {(use.schema_key, use.key): use for it in gaps for use in map(Unknown._make, it.altered)}
    targets: dict[tuple[str, str], list[Unknown]] = {}
    for use in (Unknown._make(fields) for it in gaps for fields in it.targets):
        targets.setdefault((use.schema_key, use.key), []).append(use)
    for position, unknown in enumerate(altered | targets):
        references = targets.get(unknown, [])
        use = altered.get(unknown) or references[0]
        lost = ["what changes it"] if unknown in altered else []
        if references:
            lost.append(
                f"{len(references)} foreign keys to it" if references[1:] else "the foreign key to it"
            )
        verb = "are" if lost[1:] or references[1:] else "is"
        message = f"there is no table {use.written}, so {' and '.join(lost)} {verb} left out"
        yield warning(message, Location(*use.at), _hint(use, names) if position < _SUGGESTIONS else _HINT)


def _hint(use: Unknown, names: Names) -> str:
    """Suggest a table of the same schema: `auth.users` is no slip for `users`."""
    from tplgen.readers.migrations.tools import TOOLS

    if any(use.name.lower() == it.lower() for tool in TOOLS.values() for it in tool.tables):
        return "migration tools make this table themselves"
    known = [text for schema, text in names if use.own_schema in (None, schema)]
    return did_you_mean(use.name, known, _HINT)
