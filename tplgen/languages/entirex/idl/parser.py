"""From the text of an IDL file to its model."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple, TypeVar

from lark import Lark, Token, Transformer, v_args

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, warning
from tplgen.languages.entirex import parsing
from tplgen.languages.entirex.idl import checks
from tplgen.languages.entirex.idl.model import (
    GROUP,
    REFERENCE,
    DataType,
    Definition,
    IdlFile,
    Library,
    Parameter,
)
from tplgen.languages.entirex.idl.types import read_dimension, read_number, read_type
from tplgen.text import Source

T = TypeVar("T")

_DEEPEST_LEVEL = 99
_MAX_DIMENSIONS = 3
_COMMENT = re.compile(r"(?:'[^']*'|[^*])*+\*+(.*)")
_ENDS_BLOCK_COMMENT = re.compile(r"[^*]*+(?<!/)\*+/")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")

_TERMINALS = {
    "_LIBRARY": "Library",
    "_PROGRAM": "Program",
    "_STRUCT": "Struct",
    "_IS": "Is",
    "_DEFINE": "Define",
    "_DATA": "Data",
    "_PARAMETER": "Parameter",
    "NAME": "a name",
    "TYPE": "a type",
    "QUOTED": "a name in 'quotes'",
    "_OPEN": "`(`",
    "_SLASH": "`/`",
    "_COLON": "`:`",
    "_COMMA": "`,`",
    "_CLOSE": "`)`",
    "ATTRIBUTE": "In, Out, Aligned, IMS",
    "NUMBER": "a number",
    "UNBOUNDED": "V",
    "_END_DEFINE": "End-Define",
}
_KEYWORD = re.compile(r"[A-Z][\w-]+")
_FORMS = {
    "_LIBRARY": "write it as Library 'NAME' Is, with programs and structures after it",
    "_PROGRAM": "write it as Program 'NAME' Is Define Data Parameter ... End-Define",
    "_STRUCT": "write it as Struct 'NAME' Is Define Data Parameter ... End-Define",
    "_PARAMETER": "write each parameter like 1 Total (P7.2/12) Out, and End-Define after the last",
}
_BLOCK_ENDS = ("_IS", "_CLOSE", "_END_DEFINE")
_INSERTABLE_BEFORE = {
    "_DEFINE": ("_IS",),
    "_PARAMETER": ("_DATA",),
    "ATTRIBUTE": ("_CLOSE",),
    "NUMBER": ("_IS", "_DEFINE", "_DATA", "_PARAMETER", "_CLOSE"),
    "_END_DEFINE": ("_CLOSE",),
    **dict.fromkeys(("_LIBRARY", "_PROGRAM", "_STRUCT", parsing.END), _BLOCK_ENDS),
}


def parse_idl(source: Source) -> IdlFile:
    """Return what could be parsed, with every error in the file."""
    parser = _grammar().parse_interactive(source.text, start="file")
    boundaries = frozenset(["_LIBRARY", "_END_DEFINE"])
    recovery = parsing.Recovery(
        partial(_explain, source.path, source.text.split("\n")), boundaries, _INSERTABLE_BEFORE
    )
    tree, errors = parsing.parse(parser, parsing.tokens_of(parser), recovery)
    builder = _Builder(source)
    libraries = builder.transform(tree)
    found = [*errors, *builder.found, *checks.invalid_parts(libraries)]
    if not errors:  # else what seems to be missing may only have been unreadable
        found += builder.misplaced
        found += checks.missing_parts(libraries, source.path)
    return IdlFile(libraries, tuple(sorted(found, key=lambda diagnostic: diagnostic.location or ())))


@cache
def _grammar() -> Lark:
    return parsing.load_grammar("tplgen.languages.entirex.idl", "contextual")


def _explain(path: str, lines: list[str], unexpected: parsing.UnexpectedInput) -> Diagnostic | None:
    if unexpected.follows_error:
        return None
    due = [words for terminal, words in _TERMINALS.items() if terminal in unexpected.expected]
    expected = " or ".join(filter(None, [", ".join(due[:-1]), due[-1]]))
    location = parsing.locate(path, unexpected.token)
    hint = _form(unexpected)
    if _ENDS_BLOCK_COMMENT.match(lines[location.line - 1]):
        hint = "a comment ends with its line; start each of its lines with * or /*"
    elif unexpected.token == "'":
        hint = "close the name with ' on the same line"
    elif unexpected.token.type == "NAME":
        hint = did_you_mean(unexpected.token, _KEYWORD.findall(expected), hint)
    return Diagnostic(f"expected {expected}, but found {unexpected.found}", location, hint)


def _form(unexpected: parsing.UnexpectedInput) -> str:
    """Return a hint that shows the syntax of the construct being parsed."""
    if "_PROGRAM" in unexpected.expected:
        return _FORMS["_PROGRAM"]
    forms = (_FORMS[token.type] for token in reversed(unexpected.pending) if token.type in _FORMS)
    return next(forms, _FORMS["_LIBRARY"])


class _Names(NamedTuple):
    name: str
    alias: str
    location: Location


class _Dimensions(NamedTuple):
    counts: tuple[int, ...] = ()
    unbounded: bool = False


class _Dimension(NamedTuple):
    count_of_elements: int
    unbounded: bool
    location: Location


_Shape = tuple[DataType, _Dimensions]


@v_args(inline=True)
class _Builder(Transformer[Token, tuple[Library, ...]]):
    """One method for each rule of the grammar."""

    def __init__(self, source: Source) -> None:
        super().__init__(visit_tokens=False)
        self.found: list[Diagnostic] = []
        self.misplaced: list[Diagnostic] = []
        self._lines = source.text.split("\n")
        self._locate = partial(parsing.locate, source.path)
        self._comments: dict[int, str] = {}

    def file(self, *libraries: Library) -> tuple[Library, ...]:
        return libraries

    def library(self, names: _Names, *definitions: Definition) -> Library:
        programs = tuple(definition for definition in definitions if definition.kind == "program")
        structures = tuple(definition for definition in definitions if definition.kind == "structure")
        return Library(*names, programs, structures)

    def program(self, names: _Names, parameters: tuple[Parameter, ...]) -> Definition:
        return Definition("program", *names, parameters)

    def structure(self, names: _Names, parameters: tuple[Parameter, ...]) -> Definition:
        if names.alias:
            self._add_error("a structure has no alias", names.location, f"remove : '{names.alias}'")
        return Definition("structure", names.name, "", names.location, parameters)

    def names(self, name: Token, alias: Token | None) -> _Names:
        return _Names(self._unquoted(name), self._unquoted(alias) if alias else "", self._locate(name))

    def data(self, *items: Parameter) -> tuple[Parameter, ...]:
        return self._nested(list(reversed(items)), None)

    def item(self, level: Token, name: Token, shape: _Shape | None, *attributes: Token) -> Parameter:
        location = self._locate(name)
        number = self._read(level, 1, read_number, level)
        if not 1 <= number <= _DEEPEST_LEVEL:
            hint = f"levels run from 1 to {_DEEPEST_LEVEL}"
            self._add_error(f"there is no level {number}", self._locate(level), hint)
            number = 1
        data_type, dimensions = shape or (DataType(GROUP), _Dimensions())
        words = tuple(attribute.upper() for attribute in attributes)
        return Parameter(str(name), location, number, data_type, *dimensions, words, self._comment(location))

    def typed_shape(self, written: Token, dimensions: _Dimensions | None) -> _Shape:
        if written.type == "QUOTED":
            data_type = DataType(REFERENCE, structure=written[1:-1])
        else:
            data_type = self._read(written, DataType("AV"), read_type, written)
        return data_type, dimensions or _Dimensions()

    def group_shape(self, dimensions: _Dimensions) -> _Shape:
        return DataType(GROUP), dimensions

    def dimensions(self, *dimensions: _Dimension) -> _Dimensions:
        first = dimensions[0]
        counts = tuple(dimension.count_of_elements for dimension in dimensions)
        if len(dimensions) > _MAX_DIMENSIONS:
            hint = "put the array into a group that is an array too"
            self._add_error(
                "an array has at most three dimensions", dimensions[_MAX_DIMENSIONS].location, hint
            )
        elif any(dimension.unbounded != first.unbounded for dimension in dimensions):
            hint = "give every dimension a V, or none"
            self._add_error("this array mixes fixed and unbounded dimensions", first.location, hint)
        elif any(counts) and not all(counts):
            hint = "EntireX may refuse it; give every V a maximum, or none"
            self.found.append(warning("only some of these dimensions have a maximum", first.location, hint))
        return _Dimensions(counts, first.unbounded)

    def dimension(self, lower: Token | None, upper: Token) -> _Dimension:
        harmless = (1, upper.type != "NUMBER")
        count, unbounded = self._read(lower or upper, harmless, read_dimension, lower, upper)
        return _Dimension(count, unbounded, self._locate(lower or upper))

    def _nested(self, stack: list[Parameter], parent: Parameter | None) -> tuple[Parameter, ...]:
        """Take the members of `parent` from the end of `stack`."""
        parent_level = parent.level if parent else 0
        members: list[Parameter] = []
        while stack and stack[-1].level > parent_level:
            item = stack.pop()
            if not members and (found := checks.misplacement(item, parent)):
                self.misplaced.append(found)
            members.append(item._replace(members=self._nested(stack, item)))
        return tuple(members)

    def _comment(self, location: Location) -> str:
        if location.line not in self._comments:
            match = _COMMENT.match(self._lines[location.line - 1])
            text = _CONTROL.sub(" ", match[1]) if match else ""
            comment = text.strip().removesuffix("*/").strip()
            if "*/" in comment:
                hint = "a comment runs to the end of its line; move what follows */ in front of it"
                self.found.append(warning("the text after */ is still a comment", location, hint))
            self._comments[location.line] = comment
        return self._comments[location.line]

    def _unquoted(self, name: Token) -> str:
        if not name[1:-1].strip():
            self._add_error("this name is empty", self._locate(name), "write it between the quotes")
        elif control := _CONTROL.search(name):
            self._add_error(f"this name holds the character {control[0]!a}", self._locate(name), "remove it")
        return name[1:-1]

    def _read(self, token: Token, instead: T, read: Callable[..., T], *arguments: str | None) -> T:
        """Return `read(*arguments)`. If it fails, record the error at `token` and return `instead`."""
        try:
            return read(*arguments)
        except TplgenError as failure:
            self.found += (found._replace(location=self._locate(token)) for found in failure.diagnostics)
            return instead

    def _add_error(self, message: str, location: Location, hint: str) -> None:
        self.found.append(Diagnostic(message, location, hint))
