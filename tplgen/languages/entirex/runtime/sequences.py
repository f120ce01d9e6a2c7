"""The value of each substitution sequence. The expander has made sure of the loop that it needs."""

from collections.abc import Callable
from typing import cast

from tplgen import limits
from tplgen.diagnostics import TplgenError, error, with_location
from tplgen.languages.entirex.idl.model import (
    DECIMAL_TYPES,
    DIRECTIONS,
    GROUP,
    REFERENCE,
    DataType,
    Definition,
    Parameter,
)
from tplgen.languages.entirex.runtime.cursor import OpenLibrary, Visit
from tplgen.languages.entirex.runtime.errors import too_long
from tplgen.languages.entirex.runtime.printf import printf
from tplgen.languages.entirex.runtime.state import State
from tplgen.languages.entirex.template.nodes import Text
from tplgen.languages.entirex.template.vocabulary import UNBOUNDED_ARRAY, deprecated_size

_NO_PARENT = -1
_ALIGNED_BIT = 8


class Sequences:
    def __init__(self, state: State, expand: Callable[[Text], str]) -> None:
        self.state = state
        self._expand = expand
        self._expanding: list[str] = []  # targets of %using

    @property
    def library(self) -> OpenLibrary:
        return cast(OpenLibrary, self.state.cursor.library)

    @property
    def program(self) -> Definition:
        return cast(Definition, self.state.cursor.program)

    @property
    def visit(self) -> Visit:
        return cast(Visit, self.state.cursor.parameter)

    @property
    def parameter(self) -> Parameter:
        return cast(Parameter, self.state.cursor.name)

    def library_name(self) -> str:
        return self.state.frame.flags.sanitized(self.library.definition.name)

    def program_name(self) -> str:
        return self.state.frame.flags.program_name(self.program.name)

    def structure_name(self) -> str:
        return self.state.frame.flags.sanitized(cast(Definition, self.state.cursor.structure).name)

    def parameter_name(self) -> str:
        return self.state.frame.flags.parameter_name(self.parameter.name)

    def referenced_name(self) -> str:
        if self.parameter.type.code != REFERENCE:
            hint = 'use it in the text of %using S, or after a test of "%type"'
            raise error(f"there is no structure in {self.state.cursor.describe()}", hint=hint)
        return self.state.frame.flags.sanitized(self.library.structure_of(self.parameter).name)

    def program_count(self) -> str:
        count = len(self.library.definition.programs) - len(self.library.unsupported)
        return self.formatted("%NumberLine", count)

    def parameter_count(self) -> str:
        owner = cast(Definition, self.state.cursor.program or self.state.cursor.owner)
        return self.formatted("%NumberLine", self.library.parameter_counts[owner.location])

    def type_target(self) -> str:
        """The target of %using that says what the current parameter's %type is."""
        unbounded = self.state.frame.usings.get(UNBOUNDED_ARRAY)
        if self.parameter.unbounded and unbounded and unbounded[0].parts:
            return UNBOUNDED_ARRAY
        return GROUP if self.state.members_of(self.parameter) else self.parameter.type.code

    def length(self) -> int:
        data_type = self.parameter.type
        if data_type.code in DECIMAL_TYPES:
            return data_type.length * 256 + data_type.decimals
        return data_type.length

    def size(self) -> int:
        if not self.state.settings.deprecated:
            raise TplgenError(deprecated_size(None))
        return self.length()

    def decimal(self) -> DataType:
        if self.parameter.type.code not in DECIMAL_TYPES:
            hint = f"%before and %after are for the types {', '.join(DECIMAL_TYPES)}"
            raise error(f"{self.state.cursor.describe()} is not a decimal", hint=hint)
        return self.parameter.type

    def elements(self, dimension: int) -> int:
        dimensions = self.parameter.dimensions
        return dimensions[dimension - 1] if dimension <= len(dimensions) else 0

    def attributes(self) -> int:
        parameter = self.parameter
        unbounded_bits = (1 << len(parameter.dimensions)) - 1 if parameter.unbounded else 0
        return unbounded_bits | (_ALIGNED_BIT if "ALIGNED" in parameter.attributes else 0)

    def indent(self) -> str:
        texts = self.state.frame.usings.get("%outBlank")
        unit = texts[0].verbatim if texts else " "
        if len(unit) * self.visit.level > limits.VALUE_CHARACTERS:
            raise too_long()
        return unit * self.visit.level

    def parent_position(self) -> str:
        parent = self.visit.parent
        if parent:
            return self.formatted("%Xparent", parent.position)
        return self.using("%Xparent", 1) or self.formatted("%Xparent", _NO_PARENT)

    def parent_index(self) -> str:
        """Return %Index. In the text of %using %member, the current parameter is itself the parent."""
        parent = self.visit if "%member" in self._expanding else self.visit.parent
        return self._using_at(parent, "%Index", len(parent.parameter.dimensions)) if parent else ""

    def member(self) -> str:
        text = self.parameter_name()
        ancestor = self.visit.parent
        while ancestor:
            text = self._using_at(ancestor, "%member") + text
            if len(text) > limits.VALUE_CHARACTERS:
                raise too_long()
            ancestor = ancestor.parent
        return text

    def formatted(self, target: str, value: int | str) -> str:
        if target not in self.state.frame.usings:
            return str(value)
        try:
            return printf(self.using(target), value)
        except TplgenError as failure:
            raise with_location(failure, self.state.frame.usings[target][0].location) from None

    def using(self, target: str, choice: int = 0) -> str:
        """One of the strings that %using gave, expanded now."""
        self.state.budget.spend(1)
        texts = self.state.frame.usings.get(target)
        if not texts:
            return ""
        if len(self._expanding) >= limits.NESTING:
            hint = "remove the sequence that leads back to it"
            raise error(f"the text of %using {target} uses itself", texts[choice].location, hint)
        self._expanding.append(target)
        text = self._expand(texts[choice])
        self._expanding.pop()
        return text

    def _using_at(self, visit: Visit, target: str, choice: int = 0) -> str:
        cursor = self.state.cursor
        self.state.cursor = cursor.at(visit)
        text = self.using(target, choice)
        self.state.cursor = cursor
        return text


def _without_server_mapping(here: Sequences) -> str:
    here.state.wanted_server_mapping = True
    return ""


VALUES: dict[str, Callable[[Sequences], int | str]] = {
    "Count": lambda here: here.formatted("%NumberLine", here.state.outputs.current.line),
    "file": lambda here: here.state.outputs.current.path,
    "Format": lambda here: here.formatted("%Format", here.state.base_name),
    "LibCount": lambda here: here.formatted("%NumberLine", len(here.state.libraries)),
    "Alias": lambda here: here.library.definition.alias or here.library_name(),
    "library": Sequences.library_name,
    "ProgCount": Sequences.program_count,
    "Method": lambda here: here.program.alias or here.program_name(),
    "program": Sequences.program_name,
    "SVMFormatArea": _without_server_mapping,
    "SVMMetaData": _without_server_mapping,
    "SVMRpcProtocol": _without_server_mapping,
    "SVMStringArea": _without_server_mapping,
    "SVMValueArea": _without_server_mapping,
    "x_struct": Sequences.structure_name,
    "NameCount": Sequences.parameter_count,
    "name": Sequences.parameter_name,
    "0_index": lambda here: len(here.parameter.dimensions),
    "1_index": lambda here: here.elements(1),
    "2_index": lambda here: here.elements(2),
    "3_index": lambda here: here.elements(3),
    "after": lambda here: here.decimal().decimals,
    "before": lambda here: here.decimal().length,
    "direction": lambda here: here.using("%direction", DIRECTIONS.index(here.visit.direction)),
    "eLength": Sequences.length,
    "Index": Sequences.parent_index,
    "index": lambda here: here.using("%index", len(here.parameter.dimensions)),
    "member": Sequences.member,
    "outBlank": Sequences.indent,
    "OutputLevel": lambda here: here.formatted("%OutputLevel", here.visit.level),
    "SameLineComment": lambda here: here.parameter.comment,
    "size": Sequences.size,
    "type": lambda here: here.using(here.type_target()),
    "TypeAttribute": Sequences.attributes,
    "TypeAttributes": Sequences.attributes,
    "u_struct": Sequences.referenced_name,
    "Xparent": Sequences.parent_position,
}
