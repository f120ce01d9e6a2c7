"""SQL as a model: the tables that a database would hold after running a job's scripts.

`migrations` orders the files and `statements` finds the definitions in them. `definitions` applies each to a
`schema.Schema`, which `result` turns into a model. sqlglot supplies the tokens, the names of types and the
expressions. The clauses around those are read here, as its parser gives up on much of what dump tools write.
"""

from collections.abc import Sequence
from importlib.util import find_spec

from tplgen.diagnostics import Diagnostic, Location, error
from tplgen.readers.document import Node
from tplgen.text import Source


def read_schema(
    sources: Sequence[Source], dialect: str | None, warnings: list[Diagnostic], *, whole: bool = True
) -> Node:
    """Unless the sources are the `whole` schema, they may alter tables that they do not create."""
    start = Location(sources[0].path)
    # Going on would remove every output.
    if whole and not any(source.text.strip() for source in sources):
        raise error("this file is empty", start, "if it comes from a dump, run that again")
    if find_spec("sqlglot") is None:
        hint = "install tplgen with its extra, as tplgen[sql], or run `pip install sqlglot`"
        raise error("reading SQL needs the sqlglot package", start, hint)

    from tplgen.readers.sql.definitions import apply_scripts
    from tplgen.readers.sql.dialects import DIALECTS, guess_dialect
    from tplgen.readers.sql.migrations import forward_scripts
    from tplgen.readers.sql.result import as_document
    from tplgen.readers.sql.schema import Schema

    scripts = forward_scripts(sources)
    schema = Schema(DIALECTS[dialect] if dialect else guess_dialect(scripts), warnings, whole)
    apply_scripts(scripts, schema)
    return as_document(schema, start)
