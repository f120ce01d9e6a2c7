"""Finds what a statement refers to: its table, its columns, and the columns within an expression."""

from collections.abc import Iterator, Sequence

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Column, Expression, Mention, Table
from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.names import Identifier, Name, identifier
from tplgen.readers.sql.syntax.tokens import Tokens

_BEFORE_NO_COLUMN = ("::", "AS", "COLLATE")
_AFTER_NO_COLUMN = ("(", ".")


def table_named(name: Name, tokens: Tokens, catalog: Catalog) -> Table | None:
    """Return the table that a statement works on. Under a condition, a missing one is not reported."""
    return catalog.find(name) if tokens.statement.conditional else catalog.table(name)


def find_source(name: Name, new: Table, catalog: Catalog, path: Sequence[Identifier] = ()) -> Table | None:
    """Return a table that a new table or view is made from. The new one hides no namesake yet."""
    path = path or catalog.search_path
    found = catalog.find(name, path=path)
    if found is not new or name.schema:
        return None if found is new else found
    others = (catalog.occupant(name._replace(schema=schema)) for schema in path)
    return next((table for table in others if table and table is not new), None)


def read_column(tokens: Tokens, table: Table) -> Column:
    at = tokens.at
    return table.column(tokens.name("a column's name"), at)


def bind(tokens: Tokens, table: Table) -> Expression:
    """Return the remaining tokens as an expression over the table's columns."""
    text, position = tokens.statement.text, tokens.peek().start
    end = position + len(tokens.text)
    parts: list[str | Mention] = []
    for token in _possible_columns(list(tokens)):
        if column := table.find(identifier(token.text, tokens.dialect, token.kind == "quoted")):
            parts += [
                text[position : token.start],
                Mention(column, column.name, text[token.start : token.end]),
            ]
            position = token.end
    return Expression((*parts, text[position:end]))


def _possible_columns(tokens: Sequence[Token]) -> Iterator[Token]:
    for position, token in enumerate(tokens):
        if token.kind in ("word", "quoted"):
            before = tokens[position - 1].keyword if position else ""
            after = tokens[position + 1] if position + 1 < len(tokens) else token
            if (
                before not in _BEFORE_NO_COLUMN
                and after.keyword not in _AFTER_NO_COLUMN
                and after.kind != "string"
            ):
                yield token
        yield from _possible_columns(token.inner)
