"""The two things that the model takes from expressions: defaults, and lists of allowed values."""

import re
from functools import lru_cache
from typing import Any

import sqlglot
from sqlglot import exp
from sqlglot.errors import SqlglotError

from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.tokens import Tokens

Tree = Any  # sqlglot has renamed the base class of its nodes between releases

# A function with the wrong arguments may raise any of these.
SQLGLOT_FAULTS = (
    SqlglotError, ArithmeticError, AssertionError, AttributeError, LookupError, RecursionError, TypeError,
    ValueError,
)  # fmt: skip

_CLOCKS = {
    "CURRENT_TIMESTAMP": r"CURRENT_TIMESTAMP|LOCALTIMESTAMP|NOW|GETDATE|SYSDATETIME(?:OFFSET)?",
    "CURRENT_DATE": r"CURRENT_DATE|CURDATE",
    "CURRENT_TIME": r"CURRENT_TIME|CURTIME",
}


def default_of(tokens: Tokens, dialect: Dialect) -> str:
    """Literals and the clock in standard SQL, anything else as it was written; nothing for NULL."""
    if not tokens:
        raise tokens.unexpected("a value")
    while tokens.sees("(") and not tokens.peek(1).text:
        tokens = tokens.brackets()
    return _standard(tokens.text, dialect.sqlglot)


@lru_cache(maxsize=1024)
def _standard(text: str, dialect: str) -> str:
    for clock, spellings in _CLOCKS.items():
        if re.fullmatch(rf"(?:{spellings})(?:\s*\(\d?\))?", text, re.IGNORECASE):
            return clock
    tree = _bare(parse(text, dialect))
    if (string := _string(tree)) is not None:
        return sql_string(string)
    match tree:
        case exp.Null():
            return ""
        case exp.Boolean():
            return "TRUE" if tree.this else "FALSE"
        case exp.Literal():
            return str(tree.this)
        case exp.Neg() if isinstance(number := _bare(tree.this), exp.Literal) and number.is_number:
            return f"-{number.this}"
    return re.sub(r"\s*\n\s*", " ", text)


def sql_string(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def listed_values(condition: Tokens, dialect: Dialect) -> list[str]:
    """The strings that a CHECK allows its one column, if that is all it says."""
    if "'" not in condition.text:
        return []
    values: list[str | None] = []
    pending = [parse(condition.text, dialect.sqlglot)]
    while pending:
        tree = _bare(pending.pop())
        if isinstance(tree, exp.Or):
            pending += [tree.right, tree.left]
        elif not (isinstance(tree, exp.In | exp.EQ | exp.Is) and isinstance(_bare(tree.this), exp.Column)):
            return []
        elif not isinstance(tree, exp.Is):
            values += [_string(_bare(value)) for value in _compared(tree)]
        elif not isinstance(tree.expression, exp.Null) or tree.args.get("negate"):
            return []
    strings = [value for value in values if value is not None]
    return list(dict.fromkeys(strings)) if len(strings) == len(values) else []


def _compared(tree: Tree) -> list[Tree]:
    """Dumps write IN as `= ANY (ARRAY[...])`, or as a row of ORs."""
    if isinstance(tree, exp.In):
        return list(tree.expressions) or [None]
    other = _bare(tree.expression)
    if isinstance(other, exp.Any) and isinstance(array := _bare(other.this), exp.Array):
        return list(array.expressions)
    return [other]


def parse(text: str, dialect: str) -> Tree:
    """None for what sqlglot cannot read. The brackets rule out statements."""
    try:
        return sqlglot.parse_one(f"({text})", read=dialect)
    except SQLGLOT_FAULTS:
        return None


def _bare(tree: Tree) -> Tree:
    """Without brackets, casts and character sets."""
    while isinstance(tree, exp.Paren | exp.Cast | exp.Introducer):
        tree = tree.expression if isinstance(tree, exp.Introducer) else tree.this
    return tree


def _string(tree: Tree) -> str | None:
    is_literal = isinstance(tree, exp.Literal) and tree.is_string
    return (
        str(tree.this)
        if is_literal or isinstance(tree, exp.National | exp.ByteString | exp.RawString)
        else None
    )
