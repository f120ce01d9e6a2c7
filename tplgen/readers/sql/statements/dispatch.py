"""Chooses the function that applies a DDL statement."""

from collections.abc import Callable

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.statements import (
    alter_table,
    comments,
    drop_table,
    indexes,
    named_types,
    schemas,
    sequences,
    system_procedures,
    tables,
    views,
)
from tplgen.readers.sql.syntax.tokens import Tokens

Reader = Callable[[Tokens, Catalog], None]

_CREATORS: dict[str, Reader] = {
    "TABLE": tables.create_table,
    "INDEX": indexes.create_index,
    "VIEW": views.create_view,
}
_READERS: dict[str, Reader] = {
    **{f"ALTER {sort}TABLE": alter_table.alter_table for sort in ("", "ONLINE ", "IGNORE ", "FOREIGN ")},
    **dict.fromkeys(("DROP TABLE", "DROP TABLES", "DROP FOREIGN TABLE"), drop_table.drop_tables),
    "DROP TEMPORARY TABLE": drop_table.drop_temporary_tables,
    **dict.fromkeys(("RENAME TABLE", "RENAME TABLES"), drop_table.rename_tables),
    **dict.fromkeys(("DROP VIEW", "DROP MATERIALIZED VIEW"), views.drop_views),
    "ALTER INDEX": indexes.alter_index,
    "DROP INDEX": indexes.drop_indexes,
    "ALTER SCHEMA": schemas.alter_schema,
    **dict.fromkeys(("DROP SCHEMA", "DROP DATABASE"), schemas.drop_schemas),
    "ALTER SEQUENCE": sequences.alter_sequence,
    "DROP SEQUENCE": sequences.drop_sequences,
    "CREATE TYPE": named_types.create_type,
    "CREATE DOMAIN": named_types.create_domain,
    **dict.fromkeys(("ALTER TYPE", "ALTER DOMAIN"), named_types.alter_type),
    **dict.fromkeys(("DROP TYPE", "DROP DOMAIN"), named_types.drop_types),
    **dict.fromkeys(("COMMENT ON TABLE", "COMMENT ON FOREIGN TABLE"), comments.comment_on_table),
    **dict.fromkeys(("COMMENT ON VIEW", "COMMENT ON MATERIALIZED VIEW"), comments.comment_on_view),
    "COMMENT ON COLUMN": comments.comment_on_column,
    **{
        f"{verb} SEARCH_PATH": schemas.set_search_path
        for verb in ("SET", "SET LOCAL", "SET SESSION", "RESET")
    },
    "USE": schemas.use_database,
    "PRAGMA LEGACY_ALTER_TABLE": schemas.set_legacy_alter_table,
    **dict.fromkeys(("EXEC", "EXECUTE"), system_procedures.execute),
    "ALTER": alter_table.alter_view,
}
_PHRASES = tuple(_READERS)


def apply_ddl(tokens: Tokens, catalog: Catalog) -> None:
    _reader(tokens)(tokens, catalog)


def may_change_model(tokens: Tokens, catalog: Catalog) -> bool:
    """False if the statement leaves the model as it is, whichever table it names."""
    reader = _reader(tokens)
    if reader is alter_table.alter_table:
        return not alter_table.changes_no_columns(tokens)
    if reader is tables.create_table:
        is_temporary = tokens.until(["TABLE"]).has("TEMP", "TEMPORARY") or tokens.peek(1).text.startswith("#")
        tokens.until(["PARTITION OF"])
        return not (is_temporary or tokens)
    if reader in (views.create_view, views.drop_views, alter_table.alter_view, comments.comment_on_view):
        return catalog.views and not tokens.has("OWNER")
    if reader in (indexes.alter_index, schemas.alter_schema, named_types.alter_type):
        return tokens.has("RENAME", "TRANSFER", "ADD", "SET", "DROP")
    return reader not in (
        sequences.alter_sequence,
        sequences.drop_sequences,
        schemas.set_search_path,
        drop_table.drop_temporary_tables,
    )


def _reader(tokens: Tokens) -> Reader:
    """Return the function that applies the statement, and move past the words that chose it."""
    if phrase := tokens.take(*_PHRASES):
        return _READERS[phrase]
    if tokens.peek().keyword.startswith("SP_"):  # the first statement of a batch needs no EXEC
        return system_procedures.execute
    tokens.expect("CREATE")
    for token in tokens:
        if token.keyword in _CREATORS:
            return _CREATORS[token.keyword]
    raise tokens.unexpected("TABLE")
