"""Views, and the step from a query to its columns that CREATE TABLE ... AS shares with them.

A view's columns are worked out when it is created, if the job reads views. Otherwise only its query is kept,
in case a table is made from it, and sqlglot is not imported.
"""

from collections.abc import Sequence
from importlib.util import find_spec
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, error, warning
from tplgen.readers.sql.catalog.catalog import TEMPORARY, Catalog
from tplgen.readers.sql.catalog.objects import Column, ColumnId, Query, Table
from tplgen.readers.sql.syntax.names import Identifier
from tplgen.readers.sql.syntax.tokens import Tokens

_QUERY_STARTS = ("SELECT", "WITH", "VALUES", "TABLE", "EXECUTE", "(")
_AFTER_A_QUERY = (
    "WITH DATA", "WITH NO DATA", "WITH CHECK OPTION", "WITH LOCAL CHECK", "WITH CASCADED CHECK",
)  # fmt: skip


class Result(NamedTuple):
    columns: list[Column]  # empty if their names cannot all be worked out
    reads: frozenset[ColumnId]
    diagnostic: Diagnostic | None


def create_view(tokens: Tokens, catalog: Catalog) -> None:
    """Apply CREATE VIEW, or the ALTER VIEW by which MySQL and SQL Server replace a view's query."""
    words = tokens.until(["VIEW"])
    may_exist = tokens.take("VIEW IF NOT EXISTS", "VIEW") != "VIEW"
    name = catalog.qualify(tokens.qualified("a view's name"))
    is_temporary = words.has("TEMP", "TEMPORARY")
    name = name._replace(schema=TEMPORARY) if is_temporary else name
    view = catalog.occupant(name)
    if view and view.kind == "table":
        if catalog.views and not (may_exist or tokens.statement.conditional):
            catalog.warn(
                f"there is a table {name} already, so this view is left out", name.at, f"see {view.name.at}"
            )
        return
    if view and view.kind == "view" and may_exist:
        return
    if view is None or view.kind != "view":
        view = catalog.add(Table(name, "temporary" if is_temporary else "view"))
    catalog.rename(view, name)
    names = [item.name() for item in tokens.brackets().items()] if tokens.sees("(") else []
    tokens.until(["AS"])
    tokens.take("AS")
    query = (
        read_query(tokens, names, catalog)
        if catalog.views
        else Query(tokens.text, tuple(names), catalog.search_path)
    )
    if words.has("RECURSIVE"):
        own = f"{name.name}({', '.join(it.text for it in names)})"
        query = query._replace(text=f"WITH RECURSIVE {own} AS ({query.text}) SELECT * FROM {name.name}")
    catalog.change(view, query=query)
    if catalog.views and not is_temporary:
        _set_columns(view, result_of(query, view, catalog), catalog)


def _set_columns(view: Table, result: Result, catalog: Catalog) -> None:
    for column in result.columns:
        if replaced := view.find(column.name):
            column.description = replaced.description
    catalog.replace_columns(view, result.columns)
    catalog.change(view, reads=result.reads, diagnostic=result.diagnostic)


def drop_views(tokens: Tokens, catalog: Catalog) -> None:
    exact = bool(tokens.take("IF EXISTS")) and catalog.dialect.name != "mysql"
    cascades = tokens.ends_with("CASCADE") and catalog.dialect.name != "mysql"
    for item in tokens.items():
        if (view := catalog.find(item.qualified("a view's name"), exact)) and view.kind != "table":
            catalog.drop(view, cascades)


def read_query(tokens: Tokens, names: Sequence[Identifier], catalog: Catalog) -> Query:
    if not tokens.sees(*_QUERY_STARTS):
        raise tokens.unexpected("a query")
    start = "SELECT * FROM " if tokens.take("TABLE") else ""
    return Query(start + tokens.until(_AFTER_A_QUERY).text, tuple(names), catalog.search_path)


def result_of(query: Query, table: Table, catalog: Catalog) -> Result:
    """Work out the columns of a table's or a view's query, with a warning about what is unknown."""
    at, name = table.name.at, f"{'view' if table.kind == 'view' else 'table'} {table.name}"
    _require_sqlglot(at)
    from tplgen.readers.sql.queries.select import Resolver
    from tplgen.readers.sql.queries.values import UnknownColumnsError

    resolver = Resolver(catalog, table)
    try:
        columns = resolver.columns(query)
    except UnknownColumnsError as failure:
        message = f"cannot work out the columns of {name}, so it is left out: {failure}"
        return Result(
            [], frozenset(resolver.reads), warning(message, at, "describe it in YAML if you need it")
        )
    diagnostic = None
    if untyped := [column.name.text for column in columns if not column.type.sql]:
        message = f"cannot work out the type of {', '.join(untyped)} in {name}"
        diagnostic = warning(message, at, "add a CAST to the query")
    return Result(columns, frozenset(resolver.reads), diagnostic)


def columns_of(table: Table, catalog: Catalog) -> list[Column]:
    """Return the columns of any kind of table, or [] if they are not known."""
    table = catalog.partitioned(table)
    return (
        result_of(table.query, table, catalog).columns if table.query and not table.columns else table.columns
    )


def final_result(view: Table, catalog: Catalog) -> Result:
    """Return a view's columns after the last statement.

    PostgreSQL and SQL Server fix them when the view is created. MySQL fixes their names, and SQLite nothing.
    """
    created = Result(view.columns, view.reads, view.diagnostic)
    if view.query is None or not (view.diagnostic or catalog.dialect.name in ("mysql", "sqlite")):
        return created
    now = result_of(view.query, view, catalog)
    for column in now.columns:
        column.description = old.description if (old := view.find(column.name)) else ""
    if not view.columns or (catalog.dialect.name == "sqlite" and not now.diagnostic):
        return now
    if view.diagnostic:  # its tables may have been created after it
        has_same_names = [it.name.key for it in now.columns] == [it.name.key for it in view.columns]
        return now if has_same_names and not now.diagnostic else created
    current = {column.name.key: column for column in now.columns if column.type.sql}
    columns = [current.get(column.name.key, column) for column in view.columns]
    if stale := [it.name.text for it in view.columns if it.type.sql and it.name.key not in current]:
        message = f"the tables under view {view.name} have changed, so {', '.join(stale)} may be out of date"
        return Result(columns, view.reads, warning(message, view.name.at, "create the view again"))
    return created._replace(columns=columns)


def _require_sqlglot(at: Location) -> None:
    if find_spec("sqlglot") is None:
        hint = "install tplgen with its extra, as tplgen[sql], or run `pip install sqlglot`"
        raise error("reading this query needs the sqlglot package", at, hint)
