"""What the xBase preprocessor adds to `UnlocatedError`. `Cursor.report` turns these into diagnostics."""

from typing import NamedTuple

from tplgen.diagnostics import UnlocatedError


class Near(NamedTuple):
    """An error's position, as text to search for in the current line. Tokens keep no columns."""

    text: str
    skip: int = 0  # how many times `text` occurs earlier in the line


class FatalError(UnlocatedError):
    """A limit was reached, so the rest of the source is not read."""
