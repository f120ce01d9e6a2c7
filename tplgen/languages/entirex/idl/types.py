"""The spelling of data types and array bounds. Errors are raised without a location."""

import re

from tplgen.diagnostics import error
from tplgen.languages.entirex.idl.model import BASE_TYPES, DECIMAL_TYPES, FIXED_LENGTHS, SIZED_TYPES, DataType

_LARGEST_NUMBER = 2**31 - 1
_MAX_DIGITS = 99
_SPELLING = re.compile(r"([A-Z]+)([0-9]+)?(?:\.([0-9]+))?")


def read_type(written: str) -> DataType:
    spelling = written.upper()
    if spelling in FIXED_LENGTHS:
        return DataType(spelling, FIXED_LENGTHS[spelling])
    match = _SPELLING.fullmatch(spelling)
    if not match or match[1] not in BASE_TYPES:
        hint = f"the types are {', '.join(BASE_TYPES)}; the name of a structure needs 'quotes'"
        raise error(f"there is no type {written}", hint=hint)
    code, length, decimals = match.groups()
    if code in FIXED_LENGTHS:
        raise error(f"type {code} takes no length", hint=f"write ({code})")
    if length is None and code in SIZED_TYPES + DECIMAL_TYPES:
        raise error(f"type {code} needs a length", hint=f"write it as ({code}8)")
    if code in DECIMAL_TYPES:
        return _decimal(DataType(code, read_number(length), read_number(decimals or "0")))
    if decimals is not None:
        raise error(f"type {code} has no decimal places", hint=f"only {', '.join(DECIMAL_TYPES)} have them")
    if length is not None and read_number(length) == 0:
        raise error(f"the length of {written} is zero", hint="make it 1 or more")
    return DataType(code, read_number(length or "0"))


def read_dimension(lower: str | None, upper: str) -> tuple[int, bool]:
    """The count of elements, and whether that is only a maximum (0 for none)."""
    first = read_number(lower or "1")
    if upper == "*":
        raise error("a dimension cannot be *", hint="for an unbounded one, write V, as in (A8/V)")
    if upper[0] in "Vv":
        if first != 1:
            raise error("an unbounded dimension starts at 1", hint=f"write {upper} or 1:{upper}")
        if upper[1:] and read_number(upper[1:]) == 0:
            raise error(f"{upper} allows no element", hint="for no maximum, write V alone")
        return read_number(upper[1:] or "0"), True
    last = read_number(upper)
    if last < first:
        hint = "write a count, as in (A8/5), or the lower bound first, as in (A8/3:7)"
        raise error(f"the upper bound {last} is below the lower bound {first}", hint=hint)
    return last - first + 1, False


def read_number(digits: str) -> int:
    significant = digits.lstrip("0") or "0"
    if len(significant) > len(str(_LARGEST_NUMBER)) or int(significant) > _LARGEST_NUMBER:
        raise error("this number is too large", hint=f"the largest is {_LARGEST_NUMBER}")
    return int(significant)


def _decimal(decimal: DataType) -> DataType:
    digits = decimal.length + decimal.decimals
    if not 1 <= digits <= _MAX_DIGITS:
        hint = f"before and after the point together, it may have 1 to {_MAX_DIGITS}"
        raise error(f"this decimal has {digits} digits", hint=hint)
    return decimal
