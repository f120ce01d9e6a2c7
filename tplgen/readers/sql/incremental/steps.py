"""The steps of a replay, and which of them an edit makes necessary.

A step is one statement of a script, or the script's end. After an edit, a step is

    new       if its text was not in the last replay, or not in this order
    dirty     if it is new, or reads a key that a dirty or removed step before it writes
    needed    if it is dirty, or its warnings name an edited script, or it writes a key that a needed step
              after it reads

Applying only the needed steps to an empty catalog gives the same values, for all that they read, as applying
every step. A table is converted again if its conversion read a key that a dirty step writes, or if its
warnings name an edited script, as their lines may have moved.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence

from tplgen.language import Json
from tplgen.readers.sql.incremental.accesses import Key


class Step:
    """One step, with what it did when it was last applied."""

    __slots__ = ("after", "before", "digest", "reads", "serial", "warnings", "writes")

    def __init__(
        self,
        digest: str,
        serial: int,
        reads: Collection[Key] = (),
        writes: Collection[Key] = (),
        before: str = "",
        after: str = "",
        warnings: Sequence[Json] = (),
    ) -> None:
        self.digest = digest
        self.serial = serial  # it stays the same from run to run, and so do the ids of what the step makes
        self.reads = reads
        self.writes = writes
        self.before = before  # the catalog's settings
        self.after = after
        self.warnings = warnings  # as in a part

    def fields(self) -> tuple[object, ...]:
        return self.digest, self.serial, self.reads, self.writes, self.before, self.after, self.warnings


def match(
    digests: Sequence[str], earlier: Sequence[Step]
) -> tuple[list[Step], set[int], dict[int, list[Key]]]:
    """Pair the digests with earlier steps, in order.

    Return the steps, the positions of the new ones, and by position what the steps removed before it wrote.
    """
    positions: dict[str, list[int]] = {}
    for position, step in enumerate(earlier):
        positions.setdefault(step.digest, []).append(position)
    serial = max((step.serial for step in earlier), default=0)
    steps: list[Step] = []
    new, removed, unmatched = set(), {}, 0
    for digest in digests:
        known = positions.get(digest, ())
        index = bisect_left(known, unmatched)
        if index == len(known):
            new.add(len(steps))
            steps.append(Step(digest, serial := serial + 1))
            continue
        if known[index] > unmatched:
            removed[len(steps)] = _written_by(earlier[unmatched : known[index]])
        steps.append(earlier[known[index]])
        unmatched = known[index] + 1
    removed[len(steps)] = _written_by(earlier[unmatched:])
    return steps, new, removed


def find_dirty(
    steps: Sequence[Step], new: set[int], removed: dict[int, list[Key]]
) -> tuple[set[int], set[Key]]:
    """Return the positions of the dirty steps, and the keys whose values may have changed."""
    dirty, keys = set(), set[Key]()
    for position, step in enumerate(steps):
        if position in removed:
            keys.update(removed[position])
        if position in new or not keys.isdisjoint(step.reads):
            dirty.add(position)
            keys.update(step.writes)
    return dirty, keys.union(removed[len(steps)])


def find_needed(steps: Sequence[Step], wanted: set[int], read_at_end: Iterable[Key]) -> set[int]:
    needed, keys = set(), set(read_at_end)
    for position in reversed(range(len(steps))):
        step = steps[position]
        if position in wanted or not keys.isdisjoint(step.writes):
            needed.add(position)
            keys.update(step.reads)
    return needed


def _written_by(steps: Sequence[Step]) -> list[Key]:
    return [key for step in steps for key in step.writes]
