"""The options of columns and constraints that say nothing to the model.

They are listed so that any other word is an error, and a forgotten comma loses no column.
"""

from tplgen.readers.sql.syntax.tokens import Tokens

_BARE = (
    "ASC", "DESC", "CLUSTERED", "NONCLUSTERED", "HASH", "DEFERRABLE", "NOT DEFERRABLE", "ENFORCED",
    "NOT ENFORCED", "NOT FOR REPLICATION", "NOT VALID", "NO INHERIT", "NULLS NOT DISTINCT", "NULLS DISTINCT",
    "STORED", "VIRTUAL", "PERSISTED", "PERSISTENT", "VISIBLE", "INVISIBLE", "HIDDEN", "SPARSE", "ROWGUIDCOL",
    "FILESTREAM", "BINARY", "ASCII", "UNICODE", "UNSIGNED", "COMPRESSED", "IGNORED", "WITH VALUES", "ENABLE",
    "COLUMN_SET FOR ALL_SPARSE_COLUMNS",
)  # fmt: skip
_WITH_VALUE = (
    "CHARACTER SET", "CHARSET", "ENGINE_ATTRIBUTE", "SECONDARY_ENGINE_ATTRIBUTE", "TABLESPACE",
    "ON CONFLICT", "INITIALLY", "COMPRESSION", "STORAGE",
    "COLUMN_FORMAT", "SRID", "MASKED WITH", "ENCRYPTED WITH", "OPTIONS", "USING INDEX TABLESPACE", "USING",
    "WITH PARSER", "WITH", "INCLUDE", "ON", "FILESTREAM_ON", "KEY_BLOCK_SIZE", "COMMENT",
)  # fmt: skip
OPTIONS = (*_BARE, *_WITH_VALUE)


def skip_option(tokens: Tokens) -> bool:
    """Move past one option. Return False if none comes next."""
    if tokens.take(*_BARE):
        return True
    return bool(tokens.take(*_WITH_VALUE) and tokens.expression())
