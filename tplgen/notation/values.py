"""Values and operators. Every expression runs through these, so text and whole numbers go first.

A value is text or a number, and each converts to the other on demand. Errors are raised without a
location; the caller knows which line is running.
"""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache

from tplgen import limits
from tplgen.diagnostics import TplgenError, error

Number = int | float
Value = str | int | float

_DIGITS = 31
"""Whole numbers are exact up to the length of Clarion's longest DECIMAL."""

_EXACT_BELOW = 10**_DIGITS
_LONGEST_PARSABLE = 1_000_000
_NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
_RADIXES = {"H": 16, "O": 8, "B": 2}

_CODE = r" *+[0-9][0-9A-Fa-f]{0,7}[HhOo]? *+"
_CODES = rf"<({_CODE}(?:,{_CODE}){{0,999}}+)>"
_ESCAPE = re.compile(r"''|<<|\{\{|" + _CODES + r"|\{([0-9]++)\}")
_SPECIAL = re.compile(_CODES + r"|\{[0-9]++\}|['<{]")
_DOUBLED = re.compile(r"(['<{])\1")
_CONTROLS = re.compile(r"[\x00-\x1f]+")


class Written(int):
    """`true`, `false` or `0` from a data file: 1 or 0 in a condition or a sum, and as written in text."""

    text: str

    def __hash__(self) -> int:
        return hash((self.text,))  # so that no cache of results takes `true` for 1, or for `TRUE`

    def __str__(self) -> str:
        return self.text

    def __format__(self, specification: str) -> str:
        return int.__format__(int(self), specification) if specification else self.text


def _written(number: int, text: str) -> Written:
    value = Written(number)
    value.text = text
    return value


_WRITTEN = {
    text: _written(text.lower() == "true", text)
    for text in ("true", "True", "TRUE", "false", "False", "FALSE", "0", "0.0")
}


# Conversions


def written_value(text: str) -> Value:
    """Return the value of a scalar in a data file."""
    return _WRITTEN.get(text, text)


def to_text(value: Value) -> str:
    if type(value) is str:
        return value
    if type(value) is int or type(value) is Written:
        return str(value)
    text = f"{value:.15g}"
    if "e" in text:
        from decimal import Decimal

        return f"{Decimal(text):f}"
    return text


def to_number(value: Value) -> Number:
    """Convert a value to a number. Text that is not a number counts as 0."""
    if not isinstance(value, str):
        return int(value) if type(value) is Written else value
    text = value.strip(" ")
    if not _NUMBER.fullmatch(text):
        return 0
    if len(text) <= _DIGITS and text.lstrip("+-").isdigit():
        return int(text)
    return settle(float(text))


def to_integer(value: Value) -> int:
    """Convert a value to an integer, truncating toward zero."""
    return value if type(value) is int else int(to_number(value))


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text.strip(" ")) is not None


def is_true(value: Value) -> bool:
    """Return false for the number zero and for blank text. The text `'0'` is true, as in Clarion."""
    return bool(value.strip(" ") if type(value) is str else value)


def settle(number: Number) -> Number:
    """Round to the 15 digits that are printed, so that 0.1 + 0.2 = 0.3, and make a whole number exact."""
    if type(number) is int and -_EXACT_BELOW < number < _EXACT_BELOW:
        return number
    if not -1e308 < number < 1e308:
        raise _too_large()
    rounded = float(f"{number:.15g}")
    return int(rounded) if rounded.is_integer() and abs(rounded) < 1e15 else rounded


def _too_large() -> TplgenError:
    return error("a number is too large: the limit is 1e308", hint="look for a value that grows in a loop")


def to_long(value: Value) -> int:
    """Wrap a value to a signed 32-bit LONG, so that the colours 0FFFFFFFFH and -1 are equal."""
    return (to_integer(value) + 0x80000000) % 0x100000000 - 0x80000000


STORES: Mapping[str, Callable[[Value], Value]] = {"LONG": to_long, "REAL": to_number, "STRING": to_text}
"""What a value becomes in a symbol or parameter of each declared type."""


# Comparison: two texts as text, without their trailing blanks; anything else as numbers.


def equal(left: Value, right: Value) -> bool:
    if left == right:
        return True
    if type(left) is str and type(right) is str:
        return left.rstrip(" ") == right.rstrip(" ")
    if type(left) is Written and type(right) is str:
        return _is_written_as(left, right)
    if type(right) is Written and type(left) is str:
        return _is_written_as(right, left)
    return to_number(left) == to_number(right)


def _is_written_as(value: Written, text: str) -> bool:
    """Compare as text in any letter case, except that `false` also equals %False, which is empty."""
    return value.text.lower() == (text.rstrip(" ").lower() or "false")


def less(left: Value, right: Value) -> bool:
    if type(left) is str and type(right) is str:
        return left.rstrip(" ") < right.rstrip(" ")
    return to_number(left) < to_number(right)


def less_or_equal(left: Value, right: Value) -> bool:
    return not less(right, left)


def sort_key(value: Value) -> tuple[int, Value]:
    """Return the sort key of a UNIQUE list: numbers by size, then text by character code."""
    return (1, value.rstrip(" ")) if type(value) is str else (0, value)


# Arithmetic


def add(left: Value, right: Value) -> Number:
    if type(left) is int and type(right) is int and -_EXACT_BELOW < (total := left + right) < _EXACT_BELOW:
        return total
    return _sum(to_number(left), to_number(right))


def subtract(left: Value, right: Value) -> Number:
    if type(left) is int and type(right) is int and -_EXACT_BELOW < (total := left - right) < _EXACT_BELOW:
        return total
    return _sum(to_number(left), -to_number(right))


def _sum(left: Number, right: Number) -> Number:
    if type(left) is int and type(right) is int:
        return settle(left + right)
    # In binary, 100.1 - 100 is wrong from its 14th digit on, which rounding would not hide.
    from decimal import Decimal

    return settle(float(Decimal(repr(left)) + Decimal(repr(right))))


def multiply(left: Value, right: Value) -> Number:
    if type(left) is int and type(right) is int and -_EXACT_BELOW < (total := left * right) < _EXACT_BELOW:
        return total
    return settle(to_number(left) * to_number(right))


def divide(left: Value, right: Value) -> Number:
    """Divide two values. As in Clarion, dividing by zero gives 0."""
    dividend, divisor = to_number(left), to_number(right)
    if not divisor:
        return 0
    if type(dividend) is int and type(divisor) is int and not dividend % divisor:
        return dividend // divisor
    return settle(dividend / divisor)


def remainder(left: Value, right: Value) -> Number:
    """Return the remainder, which has the sign of the left operand."""
    dividend, divisor = to_number(left), to_number(right)
    if type(dividend) is int and type(divisor) is int and dividend >= 0 and divisor > 0:
        return dividend % divisor
    if not divisor:
        return 0
    from fractions import Fraction

    rest = Fraction(repr(abs(dividend))) % Fraction(repr(abs(divisor)))
    size = settle(int(rest) if rest.denominator == 1 else float(rest))
    return -size if dividend < 0 else size


def power(left: Value, right: Value) -> Number:
    base, exponent = to_number(left), to_number(right)
    if base == 0 and exponent < 0:
        return 0
    try:
        # The estimate overflows at once where the exact power would fill the memory.
        estimate = float(base) ** exponent
    except OverflowError:
        raise _too_large() from None
    if isinstance(estimate, complex):
        raise error(
            f"{to_text(base)} ^ {to_text(exponent)} has no real value", hint="use ABS, or a whole exponent"
        )
    exact = type(base) is int and type(exponent) is int and exponent >= 0
    return settle(base**exponent if exact else estimate)


def negate(value: Value) -> Number:
    return -to_number(value)


# Text


def concatenate(*values: Value) -> str:
    parts = [value if type(value) is str else to_text(value) for value in values]
    check_length(sum(map(len, parts)))
    return "".join(parts)


def pad(value: Value, width: Value) -> str:
    """Pad with spaces for `%[width]Symbol`. Longer text is not truncated."""
    return to_text(value).ljust(to_length(width))


def to_length(value: Value) -> int:
    """Convert a value to a length that is not negative and is within the limit."""
    length = to_integer(value)
    check_length(length)
    return max(length, 0)


def check_length(length: int) -> None:
    if length > limits.VALUE_CHARACTERS:
        raise error(
            f"a value would be longer than the limit of {limits.VALUE_CHARACTERS:,} characters",
            hint="look for a wrong length, or for text that grows in a loop",
        )


def to_parsable(value: Value) -> str:
    """Convert a value to text that is short enough to parse, as parsing takes many times its memory."""
    text = to_text(value)
    if len(text) > _LONGEST_PARSABLE:
        raise error(
            f"the text to take apart is longer than the limit of {_LONGEST_PARSABLE:,} characters",
            hint="look for text that grows in a loop",
        )
    return text


def character(code: int) -> str:
    """Return the character for a code: Windows-1252 up to 255, as in Clarion, and Unicode above."""
    if 0 <= code <= 255:
        return bytes([code]).decode("cp1252", "ignore") or chr(code)
    if not 255 < code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise error(
            f"there is no character with the code {code}", hint="use 0 to 255, or a Unicode code point"
        )
    return chr(code)


def character_code(letter: str) -> int:
    return ord(letter if letter.isascii() else letter.encode("cp1252", "ignore") or letter)


# Literals


def parse_number(literal: str) -> Number:
    """Parse a decimal number, or an integer with H, O or B after it for its base."""
    if is_number(literal):
        return to_number(literal)
    try:
        return settle(int(literal[:-1], _RADIXES[literal[-1:].upper()]))
    except (KeyError, ValueError):
        raise error(f"{literal} is not a number", hint="write it like 12, 1.5, 0FFH, 17O or 101B") from None


def decode_string(body: str) -> str:
    """Decode the text between a literal's quotes: `''`, `<<`, `{{`, `<13,10>` and `-{20}`."""
    if "'" not in body and "<" not in body and "{" not in body:
        return body
    pieces = [""]
    position = length = 0
    for escape in _ESCAPE.finditer(body):
        if escape.start() > position:
            pieces.append(body[position : escape.start()])
        position = escape.end()
        codes, count = escape.groups()
        if count is not None and pieces[-1]:
            times = to_length(count)
            length += times
            check_length(length)
            pieces[-1] = pieces[-1][:-1] + pieces[-1][-1] * times
        elif codes is not None:
            pieces.append(_decode_codes(codes) or escape[0])
        else:
            pieces.append(escape[0] if count else escape[0][0])
    return "".join(pieces) + body[position:]


@lru_cache(maxsize=64)
def _decode_codes(codes: str) -> str:
    """Decode a list of character codes.

    The result is empty if it is not one, as in `'<2024>'` or `'<3d>'`.
    """
    try:
        numbers = [parse_number(code.strip()) for code in codes.split(",")]
    except TplgenError:
        return ""
    if any(number > 255 for number in numbers):
        return ""
    return "".join(character(int(number)) for number in numbers)


def encode_string(text: str) -> str:
    """Return what to put between quotes so that `decode_string` gives back exactly this text."""
    doubled = text.replace("'", "''").replace("<", "<<").replace("{", "{{")
    return _CONTROLS.sub(lambda run: "<" + ",".join(str(ord(control)) for control in run[0]) + ">", doubled)


def quote(value: Value) -> str:
    """`%'Symbol`: double each quote, and each `<` or `{` that does not start a code list or a count."""
    quoted = _SPECIAL.sub(_double_if_unpaired, to_text(value))
    check_length(len(quoted))
    return quoted


def _double_if_unpaired(special: re.Match[str]) -> str:
    found = special[0]
    paired = found[-1] == "}" or (found[-1] == ">" and _decode_codes(special[1]))
    return found if paired else found[0] + found


def unquote(value: Value) -> str:
    return _DOUBLED.sub(r"\1", to_text(value))
