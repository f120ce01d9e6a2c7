"""Applies a script's statements to the schema, and gathers their mistakes."""

from collections.abc import Callable, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.readers.sql import alterations, named_types, procedures, tables
from tplgen.readers.sql.schema import MismatchError, Schema
from tplgen.readers.sql.statements import Statement, find_definitions
from tplgen.readers.sql.tokens import Name, Tokens
from tplgen.text import Source

_MOST_MISTAKES = 20  # beyond that they follow from one another, or from a wrong dialect


def apply_scripts(scripts: Sequence[Source], schema: Schema) -> None:
    mistakes: list[Diagnostic] = []
    for script in scripts:
        if schema.dialect.name != "mysql":  # whose scripts count on the USE of an earlier one
            schema.current = ""
        for mistake in _mistakes_in(script, schema):
            mistakes.append(mistake)
            if len(mistakes) == _MOST_MISTAKES:
                raise TplgenError(*mistakes)
    if mistakes:
        raise TplgenError(*mistakes)


def _mistakes_in(script: Source, schema: Schema) -> Iterator[Diagnostic]:
    try:
        for statement in find_definitions(script, schema.dialect, schema.warnings):
            yield from _apply(statement, schema)
    except TplgenError as fault:
        yield from _with_dialect(fault, schema)


def _apply(statement: Statement, schema: Schema) -> Sequence[Diagnostic]:
    try:
        tokens = Tokens.of(statement, schema.dialect)
        _reader(tokens)(tokens, schema)
    except MismatchError as fault:
        return fault.diagnostics if schema.whole and not statement.guarded else ()
    except TplgenError as fault:
        return _with_dialect(fault, schema)
    return ()


def _with_dialect(fault: TplgenError, schema: Schema) -> Sequence[Diagnostic]:
    if not schema.dialect.guessed:
        return fault.diagnostics
    doubt = f"if this is not {schema.dialect.name} SQL, set the job's `dialect`"
    return [
        it._replace(hint=f"{it.hint}{' ' if it.hint.endswith('?') else '; '}{doubt}")
        for it in fault.diagnostics
    ]


Reader = Callable[[Tokens, Schema], None]


def _reader(tokens: Tokens) -> Reader:
    """Takes the words that choose it."""
    if phrase := tokens.take(*_READERS):
        return _READERS[phrase]
    tokens.expect("CREATE")
    for token in tokens:
        if token.keyword in _CREATORS:
            return _CREATORS[token.keyword]
    raise tokens.unexpected("TABLE")


def _comment_on_table(tokens: Tokens, schema: Schema) -> None:
    table = schema.table(tokens.qualified())
    table.description = _comment(tokens)


def _comment_on_column(tokens: Tokens, schema: Schema) -> None:
    at = tokens.at
    *_, outer, holder, name = ["", "", *tokens.path("a column's name")]
    owner, comment = Name(outer, holder, at), _comment(tokens)
    if not schema.find_type(owner) and not (table := schema.table(owner)).passed_over:
        table.column(name, at).description = comment


def _comment(tokens: Tokens) -> str:
    tokens.expect("IS")
    return "" if tokens.take("NULL") else tokens.string()


def _set_search_path(tokens: Tokens, schema: Schema) -> None:
    tokens.take("=", "TO")
    names = (item.peek().text for item in tokens.items() if not item.sees("DEFAULT"))
    schema.current = next((name for name in names if name != "$user"), "")


_CREATORS: dict[str, Reader] = {
    "TABLE": tables.create_table,
    "INDEX": tables.create_index,
    "VIEW": tables.create_view,
}
_READERS: dict[str, Reader] = {
    **{f"ALTER {sort}TABLE": alterations.alter_table for sort in ("", "ONLINE ", "IGNORE ", "FOREIGN ")},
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
    **dict.fromkeys(("EXEC", "EXECUTE"), procedures.execute),
}
