"""The columns of `CREATE TABLE ... AS SELECT`, as far as sqlglot can work them out."""

from typing import Any

import sqlglot
from sqlglot import exp
from sqlglot.errors import SqlglotError
from sqlglot.optimizer.annotate_types import annotate_types
from sqlglot.optimizer.qualify import qualify
from sqlglot.schema import MappingSchema

from tplgen.diagnostics import TplgenError
from tplgen.readers.sql.catalog.catalog import Catalog, Column, ColumnType, Table
from tplgen.readers.sql.statements.column_types import read_type
from tplgen.readers.sql.syntax.tokens import Name, Tokens

Tree = Any  # sqlglot has renamed the base class of its nodes between releases

# A function with the wrong arguments may raise any of these.
SQLGLOT_ERRORS = (
    SqlglotError, ArithmeticError, AssertionError, AttributeError, LookupError, RecursionError, TypeError,
    ValueError,
)  # fmt: skip


def parse(text: str, dialect: str) -> Tree:
    """Return sqlglot's tree, or None if it cannot read the text. The brackets rule out statements."""
    try:
        return sqlglot.parse_one(f"({text})", read=dialect)
    except SQLGLOT_ERRORS:
        return None


def columns_of_query(tokens: Tokens, catalog: Catalog) -> list[Column]:
    """Return the query's columns, or [] if a name is unknown. An unknown type is left empty."""
    query = parse(tokens.until(["WITH DATA", "WITH NO DATA"]).text, catalog.dialect.sqlglot)
    query = query.unnest() if query else None
    if not isinstance(query, exp.Query):
        return []
    at = tokens.statement.at
    sources = {}
    for source in list(query.find_all(exp.Table)):
        if (table := catalog.find(Name(source.db, source.name, at))) and not table.hidden:
            sources[source.name] = table
            source.set("db", None)
    # sqlglot folds letter case, so the spelling of a name comes from the query or from its tables.
    written = [column.name for table in sources.values() for column in table.columns] + query.named_selects
    spellings = {name.upper(): name for name in written}
    try:
        selected = _with_types(query, sources, catalog)
    except SQLGLOT_ERRORS:
        return []
    names = [spellings.get(each.alias_or_name.upper(), "*") for each in selected]
    if "*" in names or len(set(names)) < len(names):
        return []
    return [
        Column(name, at, _type_of(each, tokens, catalog)) for name, each in zip(names, selected, strict=True)
    ]


def _with_types(query: Tree, sources: dict[str, Table], catalog: Catalog) -> list[Tree]:
    dialect = catalog.dialect.sqlglot
    known = MappingSchema(dialect=dialect)
    for name, table in sources.items():
        types = {column.name: column.type.sql or "UNKNOWN" for column in table.columns}
        known.add_table(exp.table_(name), types)
    qualified = qualify(query, schema=known, dialect=dialect, validate_qualify_columns=False)
    typed: Tree = annotate_types(qualified, schema=known, dialect=dialect)
    return list(typed.selects)


def _type_of(selected: Tree, tokens: Tokens, catalog: Catalog) -> ColumnType:
    if selected.type is None or selected.type.is_type("unknown", "null"):
        return ColumnType()
    try:
        statement = tokens.statement._replace(text=selected.type.sql(catalog.dialect.sqlglot))
        return read_type(Tokens.of(statement, catalog.dialect), catalog).type
    except (TplgenError, *SQLGLOT_ERRORS):
        return ColumnType()
