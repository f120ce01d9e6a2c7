"""Windows and reports, from the text of their structures."""

from functools import cached_property
from typing import NamedTuple

from tplgen.diagnostics import Location, TplgenError, did_you_mean, error
from tplgen.limits import NESTING
from tplgen.model.columns import Column, parse_format
from tplgen.model.source_lines import statements
from tplgen.model.widths import CHARACTER_WIDTH, picture_characters
from tplgen.notation.attributes import Attribute, parse_statement, split
from tplgen.notation.values import decode_string

_ROOTS = ("WINDOW", "APPLICATION", "REPORT")
_CONTAINERS = (
    *("MENUBAR", "MENU", "TOOLBAR", "SHEET", "TAB", "GROUP", "OPTION", "OLE"),
    *("HEADER", "FOOTER", "DETAIL", "BREAK", "FORM"),
)
_LEAVES = (
    *("BOX", "BUTTON", "CHECK", "COMBO", "CUSTOM", "ELLIPSE", "ENTRY", "IMAGE", "ITEM", "LINE", "LIST"),
    *("PANEL", "PROGRESS", "PROMPT", "RADIO", "REGION", "SLIDER", "SPIN", "STRING", "TEXT", "VBX"),
)
_IN_AN_EQUATE = str.maketrans(".[,", ":__", "] ")
_LINE_HEIGHT = 10  # dialog units
_ROOMY = {"BUTTON": (8, 14), "CHECK": (12, 10), "RADIO": (12, 10), "SPIN": (12, 10), "COMBO": (12, 10)}
"""What a control needs beside its text, and its height."""


def unquoted(argument: str) -> str:
    is_literal = len(argument) > 1 and argument[0] == argument[-1] == "'"
    return decode_string(argument[1:-1]) if is_literal else argument


class ListField(NamedTuple):
    name: str
    column: Column


class Control:
    """One statement of a structure. Attributes that start with `#` are for the generator only."""

    def __init__(self, code: str) -> None:
        self.label, self.attributes = parse_statement(code)
        self.type = self.attributes[0].name if self.attributes else ""
        self.parent: Control | None = None  # none directly in the window or report
        self.equate = self._own_equate()
        self.is_first = False  # in its parent
        self.template = ""  # set by the procedure, which knows its extensions

    def attribute(self, name: str) -> Attribute | None:
        return next((attribute for attribute in self.attributes[1:] if attribute.name == name), None)

    def arguments(self, name: str) -> list[str]:
        attribute = self.attribute(name)
        return (attribute.parameters or []) if attribute else []

    def argument(self, name: str, position: int = 0) -> str:
        arguments = self.arguments(name)
        return arguments[position] if position < len(arguments) else ""

    @property
    def parameter(self) -> str:
        return ",".join(self.attributes[0].parameters or ()) if self.attributes else ""

    @property
    def use(self) -> str:
        variable = self.argument("USE")
        return "" if variable.startswith("?") else variable

    @property
    def instance(self) -> int:
        number = self.argument("#SEQ")
        return int(number) if number.isdecimal() and len(number) < 10 else 0

    def _own_equate(self) -> str:
        if equate := self.argument("USE", 2):
            return equate
        use = self.argument("USE")
        if not use or use.startswith("?"):
            return use
        return "?" + use.translate(_IN_AN_EQUATE)

    @property
    def is_container(self) -> bool:
        return self.type not in _LEAVES

    @property
    def code(self) -> str:
        """The statement with the generator's attributes, and without its label."""
        return ",".join(attribute.text for attribute in self.attributes)

    @cached_property
    def unsplit_statement(self) -> str:
        return ",".join(attribute.text for attribute in self.attributes if not attribute.name.startswith("#"))

    @cached_property
    def statement(self) -> str:
        return split(self.unsplit_statement)

    @cached_property
    def ancestors(self) -> "tuple[Control, ...]":
        """The controls that contain this one, innermost first."""
        return (self.parent, *self.parent.ancestors) if self.parent else ()

    def within(self, container: str) -> "Control | None":
        return next((ancestor for ancestor in self.ancestors if ancestor.type == container), None)

    @cached_property
    def columns(self) -> list[Column]:
        return parse_format(unquoted(self.argument("FORMAT")))

    @cached_property
    def fields(self) -> list[ListField]:
        columns = iter(self.columns)
        return [ListField(name, next(columns, Column())) for name in self.arguments("#FIELDS") if name]

    def estimated_size(self) -> tuple[int, int]:
        margin, height = _ROOMY.get(self.type, (0, _LINE_HEIGHT))
        shown = self.parameter
        characters = (
            picture_characters(shown) if shown.startswith("@") else len(unquoted(shown).replace("&", ""))
        )
        return characters * CHARACTER_WIDTH + margin, height

    def size(self) -> tuple[int, int]:
        given = [self.argument("AT", position) for position in (2, 3)]
        width, height = (
            int(text) if text.isdecimal() and len(text) < 10 else estimate
            for text, estimate in zip(given, self.estimated_size(), strict=True)
        )
        return width, height


class Structure(NamedTuple):
    head: Control
    controls: list[Control]

    def first(self, control_type: str) -> Control | None:
        return next((control for control in self.controls if control.type == control_type), None)


def parse_structure(text: str) -> Structure:
    """Parse a window or report. An error's location holds only the line within the text."""
    structure: Structure | None = None
    opened: list[tuple[Control, int]] = []
    for number, code, _ in statements(text):
        code, ends = _without_ends(code)
        if code:
            control = Control(code)
            if structure is None:
                structure = Structure(_checked(control, number, _ROOTS), [])
            elif not opened:
                raise _error("this stands after the structure's END", number, "remove an END above")
            else:
                control.parent = opened[-1][0] if len(opened) > 1 else None
                control.is_first = structure.controls[-1:] == [control.parent]
                structure.controls.append(_checked(control, number, (*_CONTAINERS, *_LEAVES)))
            if control.is_container:
                opened.append((control, number))
        if len(opened) > NESTING:
            raise _error(f"this is nested more than {NESTING} levels deep", number, "add the missing ENDs")
        if ends > len(opened):
            raise _error("this END closes nothing", number, "remove it")
        del opened[len(opened) - ends :]
    if structure is None:
        raise _error("there is no WINDOW or REPORT here", 1, "write one as Clarion declares it")
    if opened:
        raise _error(f"this {opened[-1][0].type} has no END", opened[-1][1], "add one")
    return structure


def first_structure(text: str) -> str:
    """Return the text up to the start of a second window or report."""
    starts = [number for number, code, _ in statements(text) if Control(code.strip()).type in _ROOTS]
    return "\n".join(text.split("\n")[: starts[1] - 1]) if len(starts) > 1 else text


def _without_ends(code: str) -> tuple[str, int]:
    """Split the closing END or periods off a statement. A period closes a structure just as END does."""
    if code.strip().upper() == "END":
        return "", 1
    statement = code.rstrip(". \t")
    return statement.strip(), code.count(".", len(statement))


def _checked(control: Control, number: int, allowed: tuple[str, ...]) -> Control:
    if control.type not in allowed:
        hint = did_you_mean(control.type, allowed, f"expected one of {', '.join(sorted(allowed))}")
        raise _error(f"{control.type or 'this'} cannot stand here", number, hint)
    return control


def _error(message: str, line: int, hint: str) -> TplgenError:
    return error(message, Location("", line), hint)
