"""The columns of `CREATE TABLE ... AS SELECT`, as far as sqlglot can work them out."""

from sqlglot import exp
from sqlglot.optimizer.annotate_types import annotate_types
from sqlglot.optimizer.qualify import qualify
from sqlglot.schema import MappingSchema

from tplgen.diagnostics import TplgenError
from tplgen.readers.sql.column_types import read_type
from tplgen.readers.sql.expressions import SQLGLOT_FAULTS, Tree, parse
from tplgen.readers.sql.schema import Column, ColumnType, Schema, Table
from tplgen.readers.sql.tokens import Name, Tokens


def columns_of_query(tokens: Tokens, schema: Schema) -> list[Column]:
    """Empty, unless all their names are known. A type that is not known is left empty."""
    query = parse(tokens.until(["WITH DATA", "WITH NO DATA"]).text, schema.dialect.sqlglot)
    query = query.unnest() if query else None
    if not isinstance(query, exp.Query):
        return []
    at = tokens.statement.at
    sources = {}
    for source in list(query.find_all(exp.Table)):
        if (table := schema.find(Name(source.db, source.name, at))) and not table.passed_over:
            sources[source.name] = table
            source.set("db", None)
    # sqlglot folds letter case, so the spelling of a name comes from the query or from its tables.
    written = [column.name for table in sources.values() for column in table.columns] + query.named_selects
    spellings = {name.upper(): name for name in written}
    try:
        selected = _with_types(query, sources, schema)
    except SQLGLOT_FAULTS:
        return []
    names = [spellings.get(each.alias_or_name.upper(), "*") for each in selected]
    if "*" in names or len(set(names)) < len(names):
        return []
    return [
        Column(name, at, _type_of(each, tokens, schema)) for name, each in zip(names, selected, strict=True)
    ]


def _with_types(query: Tree, sources: dict[str, Table], schema: Schema) -> list[Tree]:
    dialect = schema.dialect.sqlglot
    known = MappingSchema(dialect=dialect)
    for name, table in sources.items():
        types = {column.name: column.type.sql or "UNKNOWN" for column in table.columns}
        known.add_table(exp.table_(name), types)
    qualified = qualify(query, schema=known, dialect=dialect, validate_qualify_columns=False)
    typed: Tree = annotate_types(qualified, schema=known, dialect=dialect)
    return list(typed.selects)


def _type_of(selected: Tree, tokens: Tokens, schema: Schema) -> ColumnType:
    if selected.type is None or selected.type.is_type("unknown", "null"):
        return ColumnType()
    try:
        statement = tokens.statement._replace(text=selected.type.sql(schema.dialect.sqlglot))
        return read_type(Tokens.of(statement, schema.dialect), schema).type
    except (TplgenError, *SQLGLOT_FAULTS):
        return ColumnType()
