"""One warning for each table that the scripts use and do not create."""

from collections.abc import Iterator

from tplgen.diagnostics import Diagnostic, did_you_mean, warning
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.syntax.names import Name

_SUGGESTIONS = 20  # each compares with every table's name, which takes long in a large model
_HINT = "if it belongs in the model, add the file that creates it to the job's models"


def unknown_table_warnings(catalog: Catalog) -> Iterator[Diagnostic]:
    """Yield the warnings. A migration tool, an extension or a platform may well have made such a table."""
    if not catalog.whole:
        return
    altered = {_key(it.name, catalog): it.name for it in catalog.tables.values() if it.kind == "external"}
    targets: dict[tuple[str, str], list[Name]] = {}
    for table in catalog.tables.values():
        for key in table.foreign_keys if table.kind == "table" else ():
            target = catalog.target_of(key)
            if target is None or target.kind == "external":
                name = key.target._replace(schema=catalog.schema(key.target.schema))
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
        yield warning(message, name.at, _hint(name, catalog) if position < _SUGGESTIONS else _HINT)


def _key(name: Name, catalog: Catalog) -> tuple[str, str]:
    return catalog.schema(name.schema).key, name.name.key


def _hint(name: Name, catalog: Catalog) -> str:
    """Suggest a table of the same schema: `auth.users` is no slip for `users`."""
    tables = catalog.tables_in(name.schema) if name.schema else catalog.tables.values()
    return did_you_mean(name.name.text, [it.name.name.text for it in tables if it.kind == "table"], _HINT)
