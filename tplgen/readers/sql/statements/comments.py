"""COMMENT ON."""

from tplgen.diagnostics import Location
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Table
from tplgen.readers.sql.statements.references import table_named
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name
from tplgen.readers.sql.syntax.tokens import Tokens


def comment_on_table(tokens: Tokens, catalog: Catalog) -> None:
    if table := table_named(tokens.qualified(), tokens, catalog):
        catalog.change(table, description=_comment(tokens))


def comment_on_view(tokens: Tokens, catalog: Catalog) -> None:
    if view := catalog.find(tokens.qualified("a view's name")):
        catalog.change(view, description=_comment(tokens))


def comment_on_column(tokens: Tokens, catalog: Catalog) -> None:
    at = tokens.at
    *_, outer, holder, name = [NO_NAME, NO_NAME, *tokens.path("a column's name")]
    owner, comment = Name(outer, holder, at), _comment(tokens)
    if (catalog.find(owner) or not catalog.find_type(owner)) and (
        table := table_named(owner, tokens, catalog)
    ):
        describe_column(table, name, comment, at, catalog)


def describe_column(table: Table, name: Identifier, comment: str, at: Location, catalog: Catalog) -> None:
    if column := table.column(name, at) if table.kind == "table" else table.find(name):
        catalog.change_column(table, column, description=comment)


def _comment(tokens: Tokens) -> str:
    tokens.expect("IS")
    return "" if tokens.take("NULL") else tokens.string()
