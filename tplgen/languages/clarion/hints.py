"""Hints for a name that is not known."""

from collections.abc import Collection

from tplgen.diagnostics import did_you_mean

_MOST_LISTED = 12


def nearest_or_all(name: str, known: Collection[str], lead: str = "there are", otherwise: str = "") -> str:
    """The nearest name; else all of them, if they are few."""
    listed = f"{lead}: {', '.join(known)}" if 0 < len(known) <= _MOST_LISTED else otherwise
    return did_you_mean(name, known, listed)
