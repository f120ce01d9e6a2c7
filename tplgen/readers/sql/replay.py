"""Applies a script's statements to the catalog, and collects their errors."""

from collections.abc import Callable, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.readers.sql.catalog.catalog import Catalog, MismatchError
from tplgen.readers.sql.statements import alter_table, named_types, system_procedures, tables
from tplgen.readers.sql.syntax.scanner import Statement, find_definitions
from tplgen.readers.sql.syntax.tokens import Name, Tokens
from tplgen.text import Source

_MAX_ERRORS = 20  # beyond that they follow from one another, or from a wrong dialect


def replay(scripts: Sequence[Source], catalog: Catalog) -> None:
    errors: list[Diagnostic] = []
    for script in scripts:
        if catalog.dialect.name != "mysql":  # whose scripts count on the USE of an earlier one
            catalog.current = ""
        for diagnostic in _errors_in(script, catalog):
            errors.append(diagnostic)
            if len(errors) == _MAX_ERRORS:
                raise TplgenError(*errors)
    if errors:
        raise TplgenError(*errors)


def _errors_in(script: Source, catalog: Catalog) -> Iterator[Diagnostic]:
    try:
        for statement in find_definitions(script, catalog.dialect, catalog.warnings):
            yield from _apply(statement, catalog)
    except TplgenError as failure:
        yield from _with_dialect(failure, catalog)


def _apply(statement: Statement, catalog: Catalog) -> Sequence[Diagnostic]:
    try:
        tokens = Tokens.of(statement, catalog.dialect)
        _reader(tokens)(tokens, catalog)
    except MismatchError as failure:
        return failure.diagnostics if catalog.whole and not statement.conditional else ()
    except TplgenError as failure:
        return _with_dialect(failure, catalog)
    return ()


def _with_dialect(failure: TplgenError, catalog: Catalog) -> Sequence[Diagnostic]:
    if not catalog.dialect.guessed:
        return failure.diagnostics
    advice = f"if this is not {catalog.dialect.name} SQL, set the job's `dialect`"
    return [
        it._replace(hint=f"{it.hint}{' ' if it.hint.endswith('?') else '; '}{advice}")
        for it in failure.diagnostics
    ]


Reader = Callable[[Tokens, Catalog], None]


def _reader(tokens: Tokens) -> Reader:
    """Return the function that applies the statement, and move past the words that chose it."""
    if phrase := tokens.take(*_READERS):
        return _READERS[phrase]
    tokens.expect("CREATE")
    for token in tokens:
        if token.keyword in _CREATORS:
            return _CREATORS[token.keyword]
    raise tokens.unexpected("TABLE")


def _comment_on_table(tokens: Tokens, catalog: Catalog) -> None:
    table = catalog.table(tokens.qualified())
    table.description = _comment(tokens)


def _comment_on_column(tokens: Tokens, catalog: Catalog) -> None:
    at = tokens.at
    *_, outer, holder, name = ["", "", *tokens.path("a column's name")]
    owner, comment = Name(outer, holder, at), _comment(tokens)
    if not catalog.find_type(owner) and not (table := catalog.table(owner)).hidden:
        table.column(name, at).description = comment


def _comment(tokens: Tokens) -> str:
    tokens.expect("IS")
    return "" if tokens.take("NULL") else tokens.string()


def _set_search_path(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("=", "TO")
    names = (item.peek().text for item in tokens.items() if not item.sees("DEFAULT"))
    catalog.current = next((name for name in names if name != "$user"), "")


_CREATORS: dict[str, Reader] = {
    "TABLE": tables.create_table,
    "INDEX": tables.create_index,
    "VIEW": tables.create_view,
}
_READERS: dict[str, Reader] = {
    **{f"ALTER {sort}TABLE": alter_table.alter_table for sort in ("", "ONLINE ", "IGNORE ", "FOREIGN ")},
    **dict.fromkeys(("DROP TABLE", "DROP TABLES", "DROP FOREIGN TABLE"), tables.drop_tables),
    **dict.fromkeys(("RENAME TABLE", "RENAME TABLES"), tables.rename_tables),
    "ALTER INDEX": tables.alter_index,
    "DROP INDEX": tables.drop_indexes,
    "DROP SCHEMA": tables.drop_schemas,
    "CREATE TYPE": named_types.create_type,
    "CREATE DOMAIN": named_types.create_domain,
    **dict.fromkeys(("ALTER TYPE", "ALTER DOMAIN"), named_types.alter_type),
    **dict.fromkeys(("DROP TYPE", "DROP DOMAIN"), named_types.drop_types),
    "COMMENT ON TABLE": _comment_on_table,
    "COMMENT ON COLUMN": _comment_on_column,
    **{f"SET {scope}SEARCH_PATH": _set_search_path for scope in ("", "LOCAL ", "SESSION ")},
    "USE": _set_search_path,
    **dict.fromkeys(("EXEC", "EXECUTE"), system_procedures.execute),
}
