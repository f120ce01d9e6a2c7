"""Recognises a misspelt start of a statement, which the scanner would otherwise skip like data."""

import re
from functools import cache

_VERBS = ("CREATE", "ALTER", "DROP")
_OBJECTS = ("TABLE", "INDEX", "TYPE", "VIEW")

SUSPECT = (
    rf"\b(?:[a-z]{{3,7}}+(?=\s++(?:UNIQUE\s++)?(?:{'|'.join(_OBJECTS)})\b)"
    rf"|(?:{'|'.join(_VERBS)})(?=\s++[a-z]{{3,6}}+\b))"
)
"""A pattern for the first of two words, of which one is a verb of DDL or its object."""

_TWO_WORDS = r"(?i)(\w+)\s+(?:UNIQUE\s+(?=INDEX))?(\w+)"
_AFTER_A_STATEMENT = r"(?i)(?:\A|;|\nGO\b)(?:\s|--.*+|/\*[\s\S]*?\*/)*+\Z"
_LOOK_BACK = 2000  # characters; enough for the comments above a statement


def misspelling_at(text: str, start: int) -> tuple[str, str] | None:
    """Return the two words at `start` and those that are meant, if they begin a statement with a slip."""
    words = re.compile(_TWO_WORDS).match(text, start)
    if words is None:
        return None
    verb, noun = _nearest(words[1].upper(), _VERBS), _nearest(words[2].upper(), _OBJECTS)
    written, meant = f"{words[1]} {words[2]}", f"{verb} {noun}"
    if not (verb and noun) or written.upper() == meant:
        return None
    is_first = re.compile(_AFTER_A_STATEMENT).search(text, max(0, start - _LOOK_BACK), start)
    return (written, meant) if is_first else None


@cache
def _nearest(word: str, known: tuple[str, ...]) -> str:
    from difflib import get_close_matches

    return "".join(get_close_matches(word, known, n=1, cutoff=0.75))
