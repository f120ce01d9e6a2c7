"""SQL as a model: the tables that a database would hold after running a job's scripts.

`tplgen.readers.migrations` has chosen the scripts and their order. Read in this order:

    dialects      how each database quotes things
    guess         which database a script is for
    syntax/       finds the DDL statements in a script, and splits them into tokens
    catalog/      the state of the database: tables, columns, constraints and types
    statements/   parses each kind of statement, and applies it to the catalog
    replay        runs the scripts' statements against a catalog, and collects the errors
    routines      what replay needs of functions and procedures
    queries/      works out the columns of a query, with sqlglot
    to_model      converts the finished catalog to a model document
    gaps             its warnings about unknown tables, and about indexes on expressions
    incremental/  replays only what an edit concerns

The DDL parser is written by hand because sqlglot cannot parse much of what dump tools write, and importing it
takes longer than reading most schemas. It is imported only for a query.
"""

import re
from collections.abc import Sequence

from tplgen.diagnostics import Diagnostic, Location, error
from tplgen.readers.document import Node
from tplgen.text import Source

_STATEMENT = (
    r"(?im)(?:^|;|\*/)[ \t]*(?:CREATE|ALTER|DROP|INSERT|UPDATE|DELETE|SELECT|SET|BEGIN|PRAGMA|USE|GRANT|DO)\b"
    r"|\x1b\["  # the scanner explains a colour code
)
_COMMENTS = r"(?:\s|(?:--|#|\\).*|/\*[\s\S]*?\*/)*+"


def read_schema(
    sources: Sequence[Source],
    dialect: str | None,
    warnings: list[Diagnostic],
    *,
    whole: bool = True,
    views: bool = False,
) -> Node:
    """Return the tables that the sources leave, run in this order.

    Unless they are the `whole` schema, they may alter tables that they do not create.
    """
    start = Location(sources[0].path)
    # Going on would remove every output.
    if whole and not any(source.text.strip() for source in sources):
        raise error("this file is empty", start, "if it comes from a dump, run that again")
    if whole and not any(re.search(_STATEMENT, source.text) for source in sources):
        _refuse_other_text(sources)

    from tplgen.readers.migrations.sections import forward_part
    from tplgen.readers.sql.catalog.catalog import Catalog
    from tplgen.readers.sql.dialects import DIALECTS
    from tplgen.readers.sql.guess import guess_dialect
    from tplgen.readers.sql.replay import replay
    from tplgen.readers.sql.to_model import as_document

    scripts = [forward_part(source, dialect) for source in sources]
    catalog = Catalog(DIALECTS[dialect] if dialect else guess_dialect(scripts), warnings, whole, views)
    replay(scripts, catalog)
    return as_document(catalog, start, warnings)


def _refuse_other_text(sources: Sequence[Source]) -> None:
    """Raise an error for text without a statement, such as a message that was saved in place of a dump."""
    for source in sources:
        comments = re.match(_COMMENTS, source.text)
        if comments and comments.end() < len(source.text):
            hint = "if it comes from a dump, run that again"
            raise error("this is not an SQL schema", source.locate(comments.end()), hint)
