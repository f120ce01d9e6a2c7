"""What an IDL file describes."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from tplgen.diagnostics import Diagnostic, Location

GROUP = "G"
REFERENCE = "S"

SIZED_TYPES = ("A", "B", "K", "U")
VARIABLE_TYPES = ("AV", "BV", "KV", "UV")
DECIMAL_TYPES = ("N", "NU", "P", "PU")
FIXED_LENGTHS = {"I1": 1, "I2": 2, "I4": 4, "F4": 4, "F8": 8, "L": 1, "D": 6, "T": 12}
BASE_TYPES = (*SIZED_TYPES, *VARIABLE_TYPES, *DECIMAL_TYPES, *FIXED_LENGTHS)

Direction = Literal["In", "Out", "In Out"]
DIRECTIONS: tuple[Direction, ...] = ("In", "Out", "In Out")


class DataType(NamedTuple):
    code: str  # a base type, GROUP or REFERENCE
    length: int = 0  # of a decimal: the digits before the point
    decimals: int = 0
    structure: str = ""  # the name that a reference gives


class Parameter(NamedTuple):
    name: str
    location: Location
    level: int
    type: DataType
    dimensions: tuple[int, ...]  # counts of elements; if unbounded, the most allowed or 0
    unbounded: bool
    attributes: tuple[str, ...]  # in upper case
    comment: str
    members: tuple["Parameter", ...] = ()

    @property
    def direction(self) -> Direction:
        if "INOUT" in self.attributes or ("IN" in self.attributes) == ("OUT" in self.attributes):
            return "In Out"
        return "In" if "IN" in self.attributes else "Out"


class Definition(NamedTuple):
    """A program or a structure."""

    kind: Literal["program", "structure"]
    name: str
    alias: str
    location: Location
    parameters: tuple[Parameter, ...]  # those of level 1


class Library(NamedTuple):
    name: str
    alias: str
    location: Location
    programs: tuple[Definition, ...]
    structures: tuple[Definition, ...]


class IdlFile(NamedTuple):
    libraries: tuple[Library, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def parameter_count(self) -> int:
        definitions = (each for library in self.libraries for each in library.programs + library.structures)
        return sum(len(list(flattened(definition.parameters))) for definition in definitions)


def flattened(parameters: Iterable[Parameter]) -> Iterator[Parameter]:
    """Each parameter, followed by its members."""
    for parameter in parameters:
        yield parameter
        yield from flattened(parameter.members)


def references(definition: Definition) -> Iterator[Parameter]:
    return (parameter for parameter in flattened(definition.parameters) if parameter.type.code == REFERENCE)


def structures_by_name(library: Library) -> dict[str, Definition]:
    """The keys are case-folded."""
    return {structure.name.casefold(): structure for structure in library.structures}
