"""Converts tables of a replayed catalog to the form that is saved, and notes what that reads."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.readers.document import Node
from tplgen.readers.files import stored_diagnostics
from tplgen.readers.parts import make_part
from tplgen.readers.sql.gaps import gaps_of
from tplgen.readers.sql.incremental.accesses import Key, TracedCatalog
from tplgen.readers.sql.incremental.saved import SavedTable
from tplgen.readers.sql.to_model import convert
from tplgen.readers.validate.errors import ErrorList


class Converted(NamedTuple):
    tables: list[SavedTable]
    errors: list[Diagnostic]
    reads: set[Key]


def convert_tables(ids: Sequence[int], catalog: TracedCatalog, path: str) -> Converted:
    """Convert the tables that exist. It leaves the catalog as it is, so that another process may do it."""
    converted = Converted([], [], set())
    for id in ids:
        table, warnings = catalog.tables.get(id), list[Diagnostic]()
        try:
            node, relations = convert(table, catalog, warnings) if table else (None, [])
        except TplgenError as failure:
            converted.errors.extend(failure.diagnostics)
            node, relations = None, []
        gaps = gaps_of(table, catalog, is_in_model=bool(node)) if table else None
        reads, _ = catalog.take_accesses()
        converted.reads.update(reads)
        if table:
            name = (table.name.schema.key, table.name.name.text) if table.kind == "table" else ()
            converted.tables.append(
                SavedTable(
                    id,
                    list(reads),
                    stored_diagnostics(warnings),
                    gaps,
                    name,
                    [node] if node else (),
                    relations,
                )
            )
    try:
        return converted._replace(tables=_encoded(converted.tables, path))
    except TplgenError as failure:
        return converted._replace(tables=[], errors=[*converted.errors, *failure.diagnostics])


def _encoded(tables: list[SavedTable], path: str) -> list[SavedTable]:
    """Return the tables with their nodes validated and encoded. Raise an error if one is not valid."""
    nodes = [node for table in tables for node in table.entry]
    relations = [relation for table in tables for relation in table.relations]
    errors = ErrorList()
    part = make_part(Node(Location(path), tables=nodes, relations=relations), path, errors)
    if errors or part["references"]:
        raise error("these tables are no valid model")  # never shown: reading everything again says why
    entries = ((stored, *rest) for stored, _, *rest in part["tables"])
    checked = (relation for relation, _ in part["relations"])
    return [
        it._replace(entry=it.entry and next(entries), relations=list(islice(checked, len(it.relations))))
        for it in tables
    ]
