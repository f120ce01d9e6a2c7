"""Where in the templates a run is.

Nothing is recorded while templates run. The compiler numbers the places of each piece of code, and uses
those numbers as Python line numbers; so Python's own stack gives the template line and the chain of calls.
"""

import sys
from collections.abc import Iterable, Iterator
from types import FrameType
from typing import NamedTuple

from tplgen.diagnostics import Call, Location

PLACES = "template places"
"""The name of the list of places among the globals of compiled code."""

Frames = Iterable[tuple[FrameType, int]]


class Place(NamedTuple):
    location: Location
    what: str = ""  # a symbol as it is written, or what runs other template code: `#INSERT(%Body)`
    in_output: bool = False


HIDDEN = Place(Location(""))
"""The place of code that stands for no template line. The caller's line is reported instead."""


class Trace(NamedTuple):
    location: Location | None
    calls: tuple[Call, ...]  # innermost first


def here() -> Trace:
    return _trace(_live_frames())


def innermost_place() -> Place | None:
    return next(_places(_live_frames()), None)


def location() -> Location | None:
    """Return `here().location`, without a look at the callers."""
    place = innermost_place()
    return place.location if place else None


def raised_at(failure: Exception) -> Trace:
    """Return the template line that was running when `failure` was raised, and the calls that led there."""
    return _trace(reversed(list(_unwound_frames(failure))))


def _live_frames() -> Iterator[tuple[FrameType, int]]:
    frame: FrameType | None = sys._getframe()
    while frame:
        yield frame, frame.f_lineno
        frame = frame.f_back


def _unwound_frames(failure: Exception) -> Iterator[tuple[FrameType, int]]:
    entry = failure.__traceback__
    while entry:
        yield entry.tb_frame, entry.tb_lineno
        entry = entry.tb_next


def _places(frames: Frames) -> Iterator[Place]:
    places = (frame.f_globals[PLACES][number - 1] for frame, number in frames if PLACES in frame.f_globals)
    return (place for place in places if place is not HIDDEN)


def _trace(innermost_first: Frames) -> Trace:
    places = list(_places(innermost_first))
    # A recursion would list the same calls over and over.
    calls = tuple(dict.fromkeys(Call(place.what, place.location) for place in places[1:] if place.what))
    return Trace(places[0].location if places else None, calls)
