"""The current position of the loops in the IDL file, and the elements that they iterate over."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import NamedTuple

from tplgen import limits
from tplgen.diagnostics import error
from tplgen.languages.entirex.idl.model import (
    Definition,
    Direction,
    Library,
    Parameter,
    flattened,
    references,
    structures_by_name,
)


class Visit(NamedTuple):
    """A parameter as a %name loop meets it. A member of an included structure is met once for each use."""

    parameter: Parameter
    level: int
    direction: Direction
    position: int  # in the loop, from 0
    parent: "Visit | None"


class OpenLibrary:
    """A library during one run."""

    def __init__(self, library: Library) -> None:
        self.definition = library
        self.unsupported: set[str] = set()  # names of programs
        self._structures = structures_by_name(library)
        self._used: dict[str, list[Definition]] = {}
        self.parameter_counts = {
            definition.location: sum(1 for _ in flattened(definition.parameters))
            for definition in library.programs + library.structures
        }

    def structure_of(self, reference: Parameter) -> Definition:
        return self._structures[reference.type.structure.casefold()]

    def structures_used_by(self, program: Definition) -> list[Definition]:
        """Return the structures that a program uses, directly or indirectly, in the order of the file."""
        if program.name not in self._used:
            used: dict[str, Definition] = {}
            waiting = [program]
            while waiting:
                for structure in map(self.structure_of, references(waiting.pop())):
                    if structure.name not in used:
                        used[structure.name] = structure
                        waiting.append(structure)
            self._used[program.name] = sorted(used.values(), key=lambda structure: structure.location)
        return self._used[program.name]


class Cursor(NamedTuple):
    """The current element of each loop. There is a field for each `Scope`; it is None outside that loop."""

    file: bool = True
    library: OpenLibrary | None = None
    program: Definition | None = None
    structure: Definition | None = None
    owner: Definition | None = None  # the inner of those two
    name: Parameter | None = None
    parameter: Visit | None = None

    def at(self, visit: Visit) -> "Cursor":
        return Cursor(True, self.library, self.program, self.structure, self.owner, visit.parameter, visit)

    def describe(self) -> str:
        """Return the current element's name and location, for messages."""
        chain = [
            ("parameter", self.name),
            (self.owner.kind if self.owner else "", self.owner),
            ("library", self.library.definition if self.library else None),
        ]
        present = [(kind, element) for kind, element in chain if element]
        if not present:
            return ""
        location = present[0][1].location
        names = " of ".join(f"{kind} {element.name}" for kind, element in present[:2])
        return f"{names} ({location.path}:{location.line})"


def visits(
    parameters: Iterable[Parameter], members_of: Callable[[Parameter], tuple[Parameter, ...]]
) -> Iterator[tuple[Visit, bool]]:
    """Each parameter before its members. A group comes again after them, with true for its end."""
    positions = count()

    def descend(siblings: Iterable[Parameter], parent: Visit | None) -> Iterator[tuple[Visit, bool]]:
        level = parent.level + 1 if parent else 1
        if level > limits.NESTING:
            message = f"with its structures included, a parameter is more than {limits.NESTING} levels deep"
            raise error(message, hint='give %using S another text than "INCLUDE AS GROUP"')
        for parameter in siblings:
            visit = Visit(parameter, level, (parent or parameter).direction, next(positions), parent)
            yield visit, False
            if members := members_of(parameter):
                yield from descend(members, visit)
                yield visit, True

    return descend(parameters, None)
