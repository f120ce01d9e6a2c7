"""Rounding and other arithmetic, as Clarion's functions do it."""

import math
from collections.abc import Callable

from tplgen.diagnostics import error
from tplgen.notation.values import Number, Value, is_number, settle, to_integer, to_long, to_number, to_text


def absolute(number: Value) -> Number:
    return abs(to_number(number))


def whole_part(number: Value) -> Number:
    return settle(to_integer(number))


def numeric(text: Value) -> int:
    return int(is_number(to_text(text)))


def round_to(number: Value, order: Value) -> Number:
    from decimal import Decimal

    step = to_number(order)
    if step <= 0:
        raise error(f"ROUND cannot round to {to_text(step)}", hint="give a power of ten, such as 1 or 0.01")
    places = -Decimal(repr(step)).adjusted()
    units = scaled(to_number(number), places)
    return settle(units / 10**places if places > 0 else units * 10**-places)


def scaled(number: Number, places: int) -> int:
    """Return the number times 10 ** places, rounding a decimal half away from zero."""
    if type(number) is int and places >= 0:
        return int(number * 10**places)
    from fractions import Fraction

    size = int(Fraction(repr(abs(number))) * Fraction(10) ** places + Fraction(1, 2))
    return -size if number < 0 else size


def bits_and(bits: Value, mask: Value) -> int:
    return to_long(bits) & to_long(mask)


def bits_or(bits: Value, mask: Value) -> int:
    return to_long(bits) | to_long(mask)


def bits_xor(bits: Value, mask: Value) -> int:
    return to_long(bits) ^ to_long(mask)


def shift(bits: Value, count: Value) -> int:
    unsigned, places = to_long(bits) & 0xFFFFFFFF, to_integer(count)
    return to_long(unsigned << min(places, 32) if places >= 0 else unsigned >> min(-places, 32))


def _real(name: str, function: Callable[[float], float], domain: str = "") -> Callable[[Value], Number]:
    def apply(argument: Value) -> Number:
        number = to_number(argument)
        try:
            return settle(function(number))
        except ValueError:
            raise error(f"{name}({to_text(number)}) has no value", hint=f"give a number {domain}") from None

    return apply


sine = _real("SIN", math.sin)
cosine = _real("COS", math.cos)
tangent = _real("TAN", math.tan)
arc_sine = _real("ASIN", math.asin, "from -1 to 1")
arc_cosine = _real("ACOS", math.acos, "from -1 to 1")
arc_tangent = _real("ATAN", math.atan)
square_root = _real("SQRT", math.sqrt, "that is not negative")
common_logarithm = _real("LOG10", math.log10, "above 0")
natural_logarithm = _real("LOGE", math.log, "above 0")
