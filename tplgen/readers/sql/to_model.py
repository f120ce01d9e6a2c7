"""Converts the finished catalog to a model document."""

from collections import Counter
from collections.abc import Iterator

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.readers.document import Node
from tplgen.readers.sql.catalog.catalog import (
    Catalog,
    Check,
    Column,
    ExpressionIndex,
    ForeignKey,
    Key,
    Table,
    dotted,
)

_TRUTH = {"TRUE": ("1", "'1'", "B'1'", "'T'", "'TRUE'"), "FALSE": ("0", "'0'", "B'0'", "'F'", "'FALSE'")}
_MAX_DIMENSIONS = 4


def as_document(catalog: Catalog, start: Location) -> Node:
    diagnostics = [table.diagnostic for table in catalog.tables if table.diagnostic]
    if errors := [it for it in diagnostics if it.severity == "error"]:
        raise TplgenError(*errors)
    catalog.warnings += diagnostics
    names = _model_names([table for table in catalog.tables if not table.hidden])
    if not names and catalog.whole:
        catalog.warn("these scripts leave no table", start, "a table needs a CREATE TABLE statement")
    _note_expression_indexes(catalog)
    tables = [_table(table, name) for table, name in names.items()]
    return Node(start, tables=tables, relations=list(_relations(names, catalog)))


def _model_names(tables: list[Table]) -> dict[Table, str]:
    """Return each table's name in the model. It includes the schema only if two tables share a name."""
    uses = Counter(table.name.name.upper() for table in tables)
    return {
        table: dotted(table.name) if uses[table.name.name.upper()] > 1 else table.name.name
        for table in tables
    }


def _note_expression_indexes(catalog: Catalog) -> None:
    found = [it for table in catalog.tables for it in table.constraints if isinstance(it, ExpressionIndex)]
    if found:
        others = f", and so are {len(found) - 1} more" if found[1:] else ""
        message = f"this index on an expression is left out{others}"
        catalog.warnings.append(
            Diagnostic(message, found[0].at, "a model's keys hold columns", severity="note")
        )


def _table(table: Table, name: str) -> Node:
    node = Node(table.name.at, name=name, fields=[_field(column, table) for column in table.columns])
    _describe(node, table.description)
    if table.name.schema:
        node["external_name"] = dotted(table.name)
    unnumbered = [column for column in table.columns if column.numbered]
    for key in sorted(table.keys, key=lambda key: not key.primary):
        node.add("keys", _key(key))
        if key.columns[-1] in unnumbered:
            unnumbered.remove(key.columns[-1])
            node["keys"][-1]["auto"] = True
    # In the model only a key can number a field, and an ORDER is one that the database need not have.
    for column in unnumbered:
        node.add(
            "keys", Node(column.at, name=f"{column.name}_seq", fields=[column.name], kind="ORDER", auto=True)
        )
    return node


def _describe(node: Node, comment: str) -> None:
    first, _, rest = comment.strip().partition("\n")
    node.put("description", first.strip())
    node.put("long_description", rest.strip())


def _field(column: Column, table: Table) -> Node:
    sort = column.type
    node = Node(column.at, name=column.name, type=sort.clarion)
    node.put("kind", sort.kind)
    node.put("size", sort.size)
    node.put("places", sort.places)
    node.put("dimensions", [0] * min(sort.rank, _MAX_DIMENSIONS))
    node.put("nullable", column.nullable)
    node.put("sql_type", sort.sql)
    node.put("default", _truth(column.default) if sort.clarion == "BOOL" else column.default)
    if sort.enumeration:
        node.put("enum", sort.enumeration.name)
        node.put("choices", sort.enumeration.choices)
    for check in table.constraints:
        if isinstance(check, Check) and check.columns == [column] and sort.clarion in ("STRING", "MEMO"):
            node.put("choices", check.choices)
    _describe(node, column.description)
    return node


def _truth(default: str) -> str:
    return next((word for word, spellings in _TRUTH.items() if default.upper() in spellings), default)


def _key(key: Key) -> Node:
    fields = [f"-{column.name}" if column in key.descending else column.name for column in key.columns]
    node = Node(key.at, name=key.name, fields=fields, case_sensitive=True)
    node.put("primary", key.primary)
    node.put("unique", key.unique)
    return node


def _relations(names: dict[Table, str], catalog: Catalog) -> Iterator[Node]:
    catalog.current = ""
    for table, name in names.items():
        for key in table.foreign_keys:
            target = catalog.find(key.target)
            if target in names:
                node = Node(key.at, one=names[target], many=name, link=_link(key, target), name=key.name)
                node.put("on_delete", key.on_delete)
                node.put("on_update", key.on_update)
                yield node
            elif target is None and catalog.whole:
                message = f"there is no table {dotted(key.target)}, so this foreign key is left out"
                catalog.warn(message, key.at, "add the file that creates it to the job's models")


def _link(key: ForeignKey, target: Table) -> list[list[str]]:
    columns = [target.column(name, key.at) for name in key.target_columns]
    if not columns and target.primary_key:
        columns = target.primary_key.columns
    if not columns or len(columns) != len(key.columns):
        message = f"this foreign key has {len(key.columns)} columns, and refers to {len(columns)}"
        raise error(message, key.at, f"name as many columns of {target.name.name}")
    return [[one.name, many.name] for one, many in zip(columns, key.columns, strict=True)]
