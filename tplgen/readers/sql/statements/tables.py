"""Statements that create, rename and drop tables and indexes."""

from dataclasses import replace

from tplgen.diagnostics import Diagnostic, TplgenError, warning
from tplgen.readers.sql.columns import add_column
from tplgen.readers.sql.constraints import (
    add_constraint,
    read_constraints,
    read_index_columns,
    starts_constraint,
)
from tplgen.readers.sql.schema import Constraint, ForeignKey, Key, Schema, Table, same
from tplgen.readers.sql.tokens import Name, Tokens

_TABLE_SORTS = ("GLOBAL", "LOCAL", "TEMP", "TEMPORARY", "UNLOGGED", "FOREIGN", "VIRTUAL")
_COPYABLE = {"COMMENTS", "DEFAULTS", "IDENTITY", "INDEXES"}
_QUERY_STARTS = ("AS", "SELECT", "OF")


def create_table(tokens: Tokens, schema: Schema) -> None:
    replaces = tokens.take("OR REPLACE")
    sorts = set(iter(lambda: tokens.take(*_TABLE_SORTS), ""))
    tokens.expect("TABLE")
    may_exist = tokens.take("IF NOT EXISTS")
    tokens.take("#")
    table = Table(tokens.qualified())
    name = table.name.name
    is_temporary = bool(sorts & {"TEMP", "TEMPORARY"}) or name.startswith("#")
    if (old := schema.exactly(table.name)) and not old.passed_over:
        if may_exist or is_temporary:
            return
        if replaces:
            schema.drop(old)
    schema.add(table)

    if is_temporary or tokens.sees("PARTITION OF") or name.lower().startswith("sqlite_"):
        table.passed_over = True
    elif "VIRTUAL" in sorts:
        hint = "its columns are up to its module; describe it in YAML if you need it"
        _pass_over(table, warning(f"the virtual table {name} is left out", table.name.at, hint))
    elif any(token.keyword in _QUERY_STARTS for token in tokens) and not tokens.ends_with("NODE", "EDGE"):
        _read_query(tokens, table, schema)
    else:
        try:
            _read_body(tokens, table, schema)
        except TplgenError:
            table.passed_over = True  # so that what alters it gives no further errors
            raise


def _pass_over(table: Table, complaint: Diagnostic) -> None:
    table.passed_over, table.complaint = True, complaint


def _read_query(tokens: Tokens, table: Table, schema: Schema) -> None:
    """Most such tables are copies that the migration drops again, so a complaint waits for the end."""
    from tplgen.readers.sql.queries import columns_of_query

    name, at = table.name.name, table.name.at
    if not tokens.sees("(", "OF"):
        tokens.until(_QUERY_STARTS)
        tokens.take("AS")
        table.columns = columns_of_query(tokens, schema)
    if not table.columns:
        hint = "list them with their types, or drop the table in a later file"
        _pass_over(table, Diagnostic(f"cannot work out the columns of table {name}", at, hint))
    elif untyped := [column.name for column in table.columns if not column.type.sql]:
        message = f"cannot work out the type of {', '.join(untyped)} in table {name}"
        table.complaint = warning(message, at, "add a CAST to the query")


def _read_body(tokens: Tokens, table: Table, schema: Schema) -> None:
    items = [tokens.until(())] if tokens.sees("LIKE") else tokens.brackets().items()
    if schema.dialect.name == "sqlserver" and items and not items[-1]:
        items.pop()  # it allows a last comma
    if tokens.take("INHERITS"):
        for parent in [schema.table(item.qualified()) for item in tokens.brackets().items()]:
            _copy(parent, table, schema, included={"DEFAULTS"})
            parent.heirs.append(table)
    inherited = list(table.columns)

    constraints = []  # they may name columns that come after them
    for item in items:
        if starts_constraint(item, schema):
            constraints.append(item)
        elif item.take("LIKE"):
            original = schema.table(item.qualified())
            _copy(original, table, schema, _included(item, schema))
        else:
            if (restated := table.find(item.peek().text)) and restated in inherited:
                table.remove(restated)
            add_column(item, table, schema)
    for item in constraints:
        read_constraints(item, table, schema)
    tokens.until(["COMMENT"])
    if tokens.take("COMMENT =", "COMMENT"):
        table.description = tokens.string()


def _included(options: Tokens, schema: Schema) -> set[str]:
    """What LIKE copies besides the columns."""
    included = set(_COPYABLE if schema.dialect.name == "mysql" else ())
    while verb := options.take("INCLUDING", "EXCLUDING"):
        named = _COPYABLE if options.take("ALL") else {options.name().upper()}
        included = included | named if verb == "INCLUDING" else included - named
    return included


def _copy(original: Table, table: Table, schema: Schema, included: set[str]) -> None:
    copies = {column: replace(column) for column in original.columns if not table.find(column.name)}
    for column in copies.values():
        column.default = column.default if "DEFAULTS" in included else ""
        column.numbered &= bool(included & {"DEFAULTS", "IDENTITY"})
        column.description = column.description if "COMMENTS" in included else ""
    for key in original.keys if "INDEXES" in included else ():
        if all(column in copies for column in key.columns):
            name = key.name if schema.dialect.name == "mysql" else ""
            descending = {copies[column] for column in key.descending}
            copy = replace(key, name=name, columns=[copies[it] for it in key.columns], descending=descending)
            add_constraint(copy, table, schema)
    table.columns += copies.values()


def create_view(tokens: Tokens, schema: Schema) -> None:
    """Only its name is kept, so that comments and indexes on it are no mistakes."""
    tokens.until(["VIEW"])
    tokens.take("VIEW IF NOT EXISTS", "VIEW")
    name = tokens.qualified("a view's name")
    if schema.exactly(name) is None:
        schema.add(Table(name, passed_over=True))


def drop_tables(tokens: Tokens, schema: Schema) -> None:
    """Scripts often start by dropping what they are about to create, so a missing table is no mistake."""
    # With IF EXISTS, a namesake in another schema is not meant.
    find = schema.exactly if tokens.take("IF EXISTS") and schema.knows_its_place else schema.find
    cascades = tokens.ends_with("CASCADE")
    for item in tokens.items():
        item.take("#")
        if table := find(item.qualified()):
            _drop(table, schema, cascades)


def drop_schemas(tokens: Tokens, schema: Schema) -> None:
    tokens.take("IF EXISTS")
    for item in tokens.items():
        dropped = schema.placed(Name(item.name(), "", item.at)).schema
        for table in [table for table in schema.tables if same(table.name.schema, dropped)]:
            _drop(table, schema, cascades=True)


def _drop(table: Table, schema: Schema, cascades: bool) -> None:
    for holder, key in schema.references_to(table) if cascades else ():
        holder.constraints.remove(key)
    schema.drop(table)


def rename_tables(tokens: Tokens, schema: Schema) -> None:
    for item in tokens.items():
        table = schema.table(item.qualified())
        item.expect("TO")
        rename_table(table, item.qualified(), schema)


def rename_table(table: Table, name: Name, schema: Schema) -> None:
    schema.rename(table, name._replace(schema=name.schema or table.name.schema))


def create_index(tokens: Tokens, schema: Schema) -> None:
    unique = any(token.keyword == "UNIQUE" for token in tokens.until(["INDEX"]))
    tokens.take("INDEX CONCURRENTLY", "INDEX")
    may_exist = tokens.take("IF NOT EXISTS")
    at = tokens.at
    name = "" if tokens.sees("ON") else tokens.qualified("the index's name").name
    tokens.until(["ON"])
    tokens.expect("ON ONLY", "ON")
    table = schema.table(tokens.qualified())
    if table.passed_over or (may_exist and any(same(name, it.name) for it in table.constraints)):
        return
    tokens.until(["("])
    read_index_columns(tokens, Key(name, at, [], unique=unique, is_index=True), table, schema)


def drop_indexes(tokens: Tokens, schema: Schema) -> None:
    tokens.take("CONCURRENTLY")
    tokens.take("IF EXISTS")
    for item in tokens.items():
        for table, index in _indexes(item, schema):
            schema.drop_constraint(table, index, item.ends_with("CASCADE"))


def is_index_or_sequence(tokens: Tokens, schema: Schema) -> bool:
    """PostgreSQL lets ALTER TABLE rename those too."""
    name = tokens.copy().qualified()
    return not schema.find(name) and (
        name.name.lower().endswith("_seq") or bool(_indexes(tokens.copy(), schema))
    )


def alter_index(tokens: Tokens, schema: Schema) -> None:
    tokens.take("IF EXISTS")
    indexes = _indexes(tokens, schema)
    if tokens.take("RENAME TO"):
        name = tokens.name()
        for _, index in indexes:
            index.name = name


def _indexes(tokens: Tokens, schema: Schema) -> list[tuple[Table, Constraint]]:
    """The one named as `index`, `schema.index`, `table.index` or `index ON table`, if it is known."""
    name = tokens.qualified("an index's name")
    if tokens.take("ON"):
        tables = [schema.find(tokens.qualified())]
    elif name.schema and schema.dialect.name == "sqlserver":
        tables = [schema.find(Name("", name.schema, name.at))]
    else:
        home = schema.placed(name).schema
        tables = [table for table in schema.tables if not name.schema or same(table.name.schema, home)]
    named = [(table, it) for table in tables if table for it in table.constraints if same(it.name, name.name)]
    return [(table, it) for table, it in named if not isinstance(it, ForeignKey)][:1]
