"""Rebuilds nodes from the JSON lists that the parse cache holds.

A vendor's template set has tens of thousands of lines, and a run needs few of them. So the body of a
block and the pieces of an output line are rebuilt only when they are first read.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Generic, TypeVar, get_args, overload

from tplgen.language import Json
from tplgen.languages.clarion.syntax.expressions import (
    Arguments,
    Binary,
    Concatenation,
    Expression,
    Formatted,
    FunctionCall,
    GroupCall,
    Logical,
    Padded,
    Parameter,
    Quoted,
    Unary,
)
from tplgen.languages.clarion.syntax.nodes import TEXT, Node, ParsedFile, Problem, Statement, Text

T = TypeVar("T")

_new = tuple.__new__  # builds a named tuple in half the time of its constructor


def restore(data: Json) -> ParsedFile:
    """Return the parse that `data` holds. One that was made in this process needs no rebuilding."""
    if isinstance(data, ParsedFile):
        return data
    top_level, nested, declared, directives, points, problems = data
    problems = [Problem(*fields) for fields in problems]
    return ParsedFile(_Lazy(top_level, _node), _Lazy(nested, _node), declared, directives, points, problems)


class _Lazy(Sequence[T], Generic[T]):
    """A sequence whose items are all rebuilt when the first one is read."""

    __slots__ = ("_data", "_items", "_rebuild")

    def __init__(self, data: list[Json], rebuild: Callable[[Json], T]) -> None:
        self._data = data
        self._rebuild = rebuild
        self._items: list[T] | None = None

    def _rebuilt(self) -> list[T]:
        if self._items is None:
            self._items = list(map(self._rebuild, self._data))
        return self._items

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[T]:
        return iter(self._items or self._rebuilt())

    @overload
    def __getitem__(self, index: int) -> T: ...

    @overload
    def __getitem__(self, index: slice) -> list[T]: ...

    def __getitem__(self, index: int | slice) -> T | list[T]:
        return self._rebuilt()[index]


def _node(data: Json) -> Node:
    if data[0] == TEXT:
        name, line, indent, pieces, conditional, continued, comment = data
        comment = comment and _operands(comment)
        return _new(Text, (name, line, indent, _Lazy(pieces, _expression), conditional, continued, comment))
    name, line, indent, offset, arguments, attributes, body, raw_lines = data
    arguments = arguments and _arguments(arguments)
    attributes = attributes and _operands(attributes)
    body = body and _Lazy(body, _node)
    return _new(Statement, (name, line, indent, offset, arguments, attributes, body, raw_lines))


def _expression(data: Json) -> Expression:
    return _REBUILDERS[data[-1]](data)


def _operands(data: Json) -> Sequence[Expression]:
    return [_REBUILDERS[each[-1]](each) for each in data]


def _arguments(data: Json) -> Arguments:
    return [each and _REBUILDERS[each[-1]](each) for each in data]


_REBUILDERS: dict[str, Callable[[Json], Expression]] = {
    # A node with no children has the same fields as its list.
    **{node._field_defaults["tag"]: partial(_new, node) for node in get_args(Expression)},
    "call": lambda data: FunctionCall(data[0], _arguments(data[1]), data[2]),
    "group": lambda data: GroupCall(data[0], _arguments(data[1]), data[2]),
    "binary": lambda data: Binary(data[0], _expression(data[1]), _expression(data[2])),
    "unary": lambda data: Unary(data[0], _expression(data[1])),
    "concatenation": lambda data: Concatenation(_operands(data[0])),
    "logical": lambda data: Logical(data[0], _operands(data[1])),
    "parameter": lambda data: Parameter(data[0], data[1], data[2] and _expression(data[2])),
    "padded": lambda data: Padded(_expression(data[0]), _expression(data[1])),
    "formatted": lambda data: Formatted(data[0], _expression(data[1])),
    "quoted": lambda data: Quoted(_expression(data[0])),
}
