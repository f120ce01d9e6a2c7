"""One warning for each table that the scripts use and do not create."""

from collections.abc import Iterable, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, did_you_mean, warning
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Table
from tplgen.readers.sql.syntax.names import Name

Names = Sequence[Sequence[str]]
"""The schema's key and the name of every table."""

_SUGGESTIONS = 20  # each compares with every table's name, which takes long in a large model
_HINT = "if it belongs in the model, add the file that creates it to the job's models"


def names_of(tables: Iterable[Table]) -> Names:
    return [(it.name.schema.key, it.name.name.text) for it in tables if it.kind == "table"]


def unknown_targets(table: Table, catalog: Catalog) -> Iterator[Name]:
    """Yield the target of each of the table's foreign keys that no script creates."""
    for key in table.foreign_keys if table.kind == "table" else ():
        target = catalog.target_of(key)
        if target is None or target.kind == "external":
            yield key.target._replace(schema=catalog.schema(key.target.schema))


def unknown_table_warnings(tables: Sequence[Table], names: Names, catalog: Catalog) -> Iterator[Diagnostic]:
    """Yield the warnings. A migration tool, an extension or a platform may well have made such a table."""
    if not catalog.whole:
        return
    altered = {_key(it.name, catalog): it.name for it in tables if it.kind == "external"}
    targets: dict[tuple[str, str], list[Name]] = {}
    for table in tables:
        for name in unknown_targets(table, catalog):
            targets.setdefault(_key(name, catalog), []).append(name)
    for position, unknown in enumerate(altered | targets):
        references = targets.get(unknown, [])
        name = altered.get(unknown) or references[0]
        lost = ["what changes it"] if unknown in altered else []
        if references:
            lost.append(
                f"{len(references)} foreign keys to it" if references[1:] else "the foreign key to it"
            )
        verb = "are" if lost[1:] or references[1:] else "is"
        message = f"there is no table {name}, so {' and '.join(lost)} {verb} left out"
        yield warning(message, name.at, _hint(name, names) if position < _SUGGESTIONS else _HINT)


def _key(name: Name, catalog: Catalog) -> tuple[str, str]:
    return catalog.schema(name.schema).key, name.name.key


def _hint(name: Name, names: Names) -> str:
    """Suggest a table of the same schema: `auth.users` is no slip for `users`."""
    from tplgen.readers.migrations.tools import TOOLS

    if any(name.name.text.lower() == it.lower() for tool in TOOLS.values() for it in tool.tables):
        return "migration tools make this table themselves"
    known = [text for schema, text in names if not name.schema or schema == name.schema.key]
    return did_you_mean(name.name.text, known, _HINT)
