"""A column's default as a value, where it is a literal that means the same in any language."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from tplgen.model.dictionary import Field
from tplgen.notation.sql_types import parse_sql_type


class Item(NamedTuple):
    """A value in its standard form, and the number of arrays that start before it and end after it."""

    text: str
    opens: int = 0
    closes: int = 0


_STRING = r"'(?:[^']|'')*+'"
_CAST = r"::[\w .\"]++(?:\([\d, ]*+\))?(?:\[\])*+"
_NUMBER = re.compile(r"([-+]?)([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([-+]?[0-9]{1,3}))?")
_CLOCK = r"([0-9]++):([0-9]{1,2})(?::([0-9]{1,2}(?:\.[0-9]{1,6})?))?"
_SECONDS = {"week": 604800, "day": 86400, "hour": 3600, "minute": 60, "min": 60, "second": 1, "sec": 1}
_TRUTH = {"TRUE": ("TRUE", "T", "1", "YES", "Y", "ON"), "FALSE": ("FALSE", "F", "0", "NO", "N", "OFF")}


def literal_default(field: Field, kind: str) -> tuple[Item, ...] | None:
    """Return the default's value, or an array's values; None if it is no literal of the field's kind."""
    if not field.default:
        return None
    dialect = field.table.dialect if field.table else ""
    name = parse_sql_type(field.base_type or field.sql_type).name
    if name == "INTERVAL" or (name, dialect) == ("TIME", "mysql"):
        kind = "duration"
    elif name in ("TIMETZ", "TIMESTAMPTZ", "DATETIMEOFFSET"):
        kind = f"zoned {kind}"
    items = _items(field.default, kind, len(field.dimensions))
    choices = field.values or field.choices
    if items and kind == "text" and choices and field.check == "INLIST":
        return items if all(item.text in choices for item in items) else None
    return items


@lru_cache(maxsize=1024)
def _items(default: str, kind: str, rank: int) -> tuple[Item, ...] | None:
    if kind not in _READERS:
        return None
    try:
        items = tuple(_array(default, rank)) if rank else (Item(_scalar(default, kind)),)
        return tuple(item._replace(text=_READERS[kind](item.text)) for item in items)
    except (ValueError, RecursionError):
        return None


def _scalar(text: str, kind: str = "") -> str:
    """Return the text of a string, also one after a type's name; or a number or truth value as it is."""
    if found := re.fullmatch(rf"(?:DATE|TIME|TIMESTAMP|INTERVAL|UUID)? *+({_STRING})", text, re.IGNORECASE):
        return found[1][1:-1].replace("''", "'")
    if kind == "binary" and (found := re.fullmatch(r"[xX]'(\w*+)'|0x(\w++)", text)):
        return rf"\x{found[1] or found[2] or ''}"
    if re.fullmatch(r"-?[1-9][0-9]*+|0", text):
        return text
    if kind != "text" and (_NUMBER.fullmatch(text) or text.upper() in _TRUTH):
        return text
    raise ValueError(text)


def _array(default: str, rank: int) -> Iterator[Item]:
    """Yield the elements of `'{a,b}'` or `ARRAY['a', 'b']`. One that is NULL makes it no literal."""
    read: Callable[[str], str]
    if re.fullmatch(_STRING, default):
        tokens = re.findall(r'"(?:[^"\\]|\\.)*+"|[{}]|[^\s{},][^{},]*+', _scalar(default), re.DOTALL)
        opener, closer, read = "{", "}", _array_element
    else:
        found = re.findall(rf"{_CAST}|ARRAY|({_STRING}|[\[\]]|[^\s\[\],:']++)", default, re.IGNORECASE)
        tokens, opener, closer, read = [token for token in found if token], "[", "]", _scalar
    if tokens == [opener, closer]:
        return
    shape = "".join("(" if token == opener else ")" if token == closer else "x" for token in tokens)
    values = [token for token in tokens if token not in (opener, closer)]
    if not re.fullmatch(r"(?:\(*+x\)*+)++", shape):
        raise ValueError(default)
    depth = 0
    for number, (opens, closes) in enumerate(re.findall(r"(\(*)x(\)*)", shape)):
        if depth + len(opens) != rank or (number and not depth):
            raise ValueError(default)
        depth = rank - len(closes)
        yield Item(read(values[number]), len(opens), len(closes))
    if depth:
        raise ValueError(default)


def _array_element(token: str) -> str:
    if token.strip().upper() == "NULL":
        raise ValueError(token)
    return re.sub(r"(?s)\\(.)", r"\1", token[1:-1] if token.startswith('"') else token.strip())


def _decimal(text: str) -> str:
    found = _NUMBER.fullmatch(text.strip())
    if not found or not (found[2] or found[3]):
        raise ValueError(text)
    sign, whole, fraction, exponent = found.groups("")
    if exponent:
        from decimal import Decimal

        return f"{Decimal(found[0]):f}"
    return f"{sign.strip('+')}{whole.lstrip('0') or 0}{'.' if fraction else ''}{fraction}"


def _float(text: str) -> str:
    plain = _decimal(text)
    if "e" not in text.lower():
        return plain
    short = repr(float(plain)).replace("e+", "e")
    if "inf" in short:
        raise ValueError(text)
    return short


def _integer(text: str) -> str:
    whole, _, fraction = _decimal(text).partition(".")
    if fraction.strip("0"):
        raise ValueError(text)
    return str(int(whole))


def _boolean(text: str) -> str:
    for word, spellings in _TRUTH.items():
        if text.upper() in spellings:
            return word
    raise ValueError(text)


def _moment(kind: str, zoned: bool = False) -> Callable[[str], str]:
    """Return a reader of dates or times. Without an offset, a zoned value depends on the session."""

    def read(text: str) -> str:
        import datetime

        padded = re.sub(r"(?<![0-9.])([0-9])(?![0-9])", r"0\1", text.strip().replace(" +", "+"))
        if not re.match(r"[0-9]{2}:" if kind == "time" else r"[0-9]{4}-[0-9]{2}-", padded):
            raise ValueError(text)
        value = (datetime.time if kind == "time" else datetime.datetime).fromisoformat(padded)
        if zoned and value.tzinfo is None:
            raise ValueError(text)
        written = (value if zoned else value.replace(tzinfo=None)).isoformat()
        return written[:10] if kind == "date" else written

    return read


def _duration(text: str) -> str:
    """Return the seconds. Months and years have no fixed length, so they make it no literal."""
    units = rf"([-+]?[0-9]++) *+({'|'.join(_SECONDS)})s? *+"
    found = re.fullmatch(rf"(?P<units>(?:{units})*+)(?P<clock>-?{_CLOCK})?", text.strip().lower())
    if not found or not found[0]:
        raise ValueError(text)
    seconds: float = sum(int(count) * _SECONDS[unit] for count, unit in re.findall(units, found["units"]))
    if clock := found["clock"]:
        parts = zip(clock.lstrip("-").split(":"), (3600, 60, 1), strict=False)
        seconds += sum(float(part) * size for part, size in parts) * (-1 if clock[0] == "-" else 1)
    return f"{seconds:.6f}".rstrip("0").rstrip(".")


def _uuid(text: str) -> str:
    from uuid import UUID

    return str(UUID(text))


def _json(text: str) -> str:
    import json

    json.loads(text)
    return text.strip()


def _binary(text: str) -> str:
    if text.startswith(r"\x"):
        return bytes.fromhex(text[2:]).hex()
    if "\\" in text:
        raise ValueError(text)
    return text.encode().hex()


_READERS: Mapping[str, Callable[[str], str]] = {
    "integer": _integer,
    "decimal": _decimal,
    "float": _float,
    "boolean": _boolean,
    "text": str,
    "binary": _binary,
    "date": _moment("date"),
    "time": _moment("time"),
    "datetime": _moment("datetime"),
    "zoned time": _moment("time", zoned=True),
    "zoned datetime": _moment("datetime", zoned=True),
    "duration": _duration,
    "uuid": _uuid,
    "json": _json,
}
