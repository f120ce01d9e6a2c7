"""The nodes of an expression.

Every node's last field is a tag that names its class. JSON stores a named tuple as a plain list, and
`stored` uses the tag to rebuild the node. An `offset` counts from the first non-blank of the line.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Arguments = Sequence["Expression | None"]
"""None stands for an argument that is left out, as in `AT(5,,90)`."""


class StringLiteral(NamedTuple):
    """`'text'` with its escapes resolved, or plain text in an output line."""

    text: str
    tag: Literal["string"] = "string"


class NumberLiteral(NamedTuple):
    """`12`, `1.5` or `0FFH`, as written."""

    text: str
    tag: Literal["number"] = "number"


class PictureLiteral(NamedTuple):
    """`@N9.2`"""

    text: str
    tag: Literal["picture"] = "picture"


class SymbolName(NamedTuple):
    """`%Name`"""

    name: str
    offset: int
    tag: Literal["symbol"] = "symbol"


class Word(NamedTuple):
    """A bare name, such as `TRUE` or the attribute `MULTI`."""

    name: str
    offset: int
    tag: Literal["word"] = "word"


class FunctionCall(NamedTuple):
    """`NAME(arguments)`: a built-in function, or an attribute with arguments."""

    name: str
    arguments: Arguments
    offset: int
    tag: Literal["call"] = "call"


class GroupCall(NamedTuple):
    """`%Name(arguments)`"""

    name: str
    arguments: Arguments
    offset: int
    tag: Literal["group"] = "group"


class Binary(NamedTuple):
    """Arithmetic, a comparison or XOR. A negated comparison's operator starts with `~`."""

    operator: str
    left: "Expression"
    right: "Expression"
    tag: Literal["binary"] = "binary"


class Unary(NamedTuple):
    """`+`, `-` or NOT."""

    operator: str
    operand: "Expression"
    tag: Literal["unary"] = "unary"


class Concatenation(NamedTuple):
    """A chain of `&`. It is flat, so that a long one does not count as deep."""

    operands: Sequence["Expression"]
    tag: Literal["concatenation"] = "concatenation"


class Logical(NamedTuple):
    """A chain of AND, or of OR."""

    operator: str
    operands: Sequence["Expression"]
    tag: Literal["logical"] = "logical"


# Only among a directive's arguments


class PointRange(NamedTuple):
    """`%First..%Last` in #WHERE."""

    first: str
    last: str
    tag: Literal["range"] = "range"


class Parameter(NamedTuple):
    """A parameter of #GROUP."""

    type: str  # LONG, REAL, STRING, `*` for one passed by address, or empty
    name: str
    default: "Expression | None"
    tag: Literal["parameter"] = "parameter"


# Only in output lines


class Padded(NamedTuple):
    """`%[width]Name`"""

    width: "Expression"
    operand: "Expression"
    tag: Literal["padded"] = "padded"


class Formatted(NamedTuple):
    """`%@picture@Name`"""

    picture: str
    operand: "Expression"
    tag: Literal["formatted"] = "formatted"


class Quoted(NamedTuple):
    """`%'Name`"""

    operand: "Expression"
    tag: Literal["quoted"] = "quoted"


Expression = (
    StringLiteral
    | NumberLiteral
    | PictureLiteral
    | SymbolName
    | Word
    | FunctionCall
    | GroupCall
    | Binary
    | Unary
    | Concatenation
    | Logical
    | PointRange
    | Parameter
    | Padded
    | Formatted
    | Quoted
)


def label(expression: Expression | None) -> str:
    """Return the text of a literal or a name: `Name`, `Name(Set)`, or `%Name` without its `%`.

    The result is empty for any other expression.
    """
    if isinstance(expression, (SymbolName, Word)):
        return expression.name
    if isinstance(expression, (StringLiteral, NumberLiteral, PictureLiteral)):
        return expression.text
    if isinstance(expression, (FunctionCall, GroupCall)):
        match expression.arguments:
            case [Word(qualifier)]:
                return f"{expression.name}({qualifier})"
        return expression.name
    return ""


def split_qualified(name: str) -> tuple[str, str]:
    """Split `Name(Set)` into the name and the set, which may be empty."""
    plain, _, qualifier = name.partition("(")
    return plain.strip().lstrip("%"), qualifier.rstrip(") ").strip()


def subexpressions(expression: Expression) -> Sequence[Expression]:
    """Return the expression's direct children."""
    match expression:
        case FunctionCall() | GroupCall():
            return [argument for argument in expression.arguments if argument is not None]
        case Concatenation() | Logical():
            return expression.operands
        case Binary(_, left, right) | Padded(left, right):
            return [left, right]
        case Unary() | Formatted() | Quoted():
            return [expression.operand]
        case Parameter(default=default) if default is not None:
            return [default]
    return ()
