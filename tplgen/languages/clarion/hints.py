"""Hints for a name that is not known, and for syntax from other languages."""

import re
from collections.abc import Collection

from tplgen.diagnostics import did_you_mean

_MOST_LISTED = 12

# Lines of C's preprocessor that start like one of our directives, but do not go on like it.
_C_LINE = r"""(?x)\s*(\#(?:
    (?:include|import|define|error)(?=\s*[^\s(%'])
    | if(?=[^%]*$|.*\bdefined\b)
    | (?:else|endif)\b
))"""


def nearest_or_all(name: str, known: Collection[str], lead: str = "there are", otherwise: str = "") -> str:
    """The nearest name; else all of them, if they are few."""
    listed = f"{lead}: {', '.join(known)}" if 0 < len(known) <= _MOST_LISTED else otherwise
    return did_you_mean(name, known, listed)


def hint_for_c(line: str) -> str:
    """Return a hint for an error in this line if it looks like one for C's preprocessor, and else nothing."""
    found = re.match(_C_LINE, line)
    return f"to generate a line of C, write %{found[1]}, or put it in #VERBATIM" if found else ""
