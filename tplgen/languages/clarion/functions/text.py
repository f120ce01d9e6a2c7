"""Functions of text. Positions count from 1, and a range that leaves the text gives what there is."""

from collections.abc import Callable

from tplgen import limits
from tplgen.diagnostics import error
from tplgen.notation import values
from tplgen.notation.values import Value, to_integer, to_length, to_text


def length(text: Value) -> int:
    return len(to_text(text))


def upper(value: Value) -> str:
    text = to_text(value)
    return text.upper() if text.isascii() else _recase(text, str.upper)


def lower(value: Value) -> str:
    text = to_text(value)
    return text.lower() if text.isascii() else _recase(text, str.lower)


def _recase(text: str, change: Callable[[str], str]) -> str:
    """Templates search the recased text and cut the original, so ß must not become two letters."""
    if "Σ" not in text and len(whole := change(text)) == len(text):  # how Σ is lowered depends on its place
        return whole
    letters = {ord(letter): changed for letter in set(text) if len(changed := change(letter)) == 1}
    return text.translate(letters)


def clip(text: Value) -> str:
    return to_text(text).rstrip(" ")


def left(value: Value, size: Value | None = None) -> str:
    text = to_text(value)
    width = len(text) if size is None else to_length(size)
    return text.lstrip(" ")[:width].ljust(width)


def right(value: Value, size: Value | None = None) -> str:
    text = to_text(value)
    width = len(text) if size is None else to_length(size)
    return text.rstrip(" ")[-width:].rjust(width) if width else ""


def center(value: Value, size: Value | None = None) -> str:
    text = to_text(value)
    width = len(text) if size is None else to_length(size)
    trimmed = text.strip(" ")[:width]
    return (" " * ((width - len(trimmed)) // 2) + trimmed).ljust(width)


def repeat(value: Value, size: Value | None = None) -> str:
    text = to_text(value) or " "
    width = 255 if size is None else to_length(size)
    return (text * (width // len(text) + 1))[:width]


def substring(value: Value, start: Value, size: Value | None = None) -> str:
    if (
        type(value) is str and type(start) is int and type(size) is int and start > 0 and size >= 0
    ):  # the usual case
        return value[start - 1 : start - 1 + size]
    text, position = to_text(value), to_integer(start)
    if position == 0:
        return ""
    first = position - 1 if position > 0 else max(len(text) + position, 0)
    return text[first:] if size is None else text[first : first + max(to_integer(size), 0)]


def between(text: Value, first: Value, last: Value) -> str:
    return to_text(text)[max(to_integer(first) - 1, 0) : max(to_integer(last), 0)]


def find(sought: Value, value: Value, step: Value | None = None, start: Value | None = None) -> int:
    if step == 1 == start and type(sought) is str and type(value) is str:  # the usual search
        return value.find(sought) + 1 if sought else 0
    part, text = to_text(sought), to_text(value)
    stride = len(part) if step is None else to_integer(step)
    if not part or not stride:
        return 0
    if start is None:
        first = 0 if stride > 0 else len(text) - 1
    else:
        first = max(to_integer(start) - 1, 0 if stride > 0 else -1)
    if stride == 1:
        return text.find(part, first) + 1
    if part not in text:
        return 0
    # Only the forward search takes linear time; the others may compare the whole part at each step.
    if len(text) // abs(stride) * len(part) > 1000 * limits.VALUE_CHARACTERS:
        raise error("INSTRING would take too long with this step", hint="search long text with a step of 1")
    if stride == -1:
        return text.rfind(part, 0, first + len(part)) + 1
    offsets = range(min(first, len(text)), len(text) if stride > 0 else -1, stride)
    return next((offset // abs(stride) + 1 for offset in offsets if text.startswith(part, offset)), 0)


def from_code(code: Value) -> str:
    return values.character(to_integer(code))


def first_code(value: Value) -> int:
    text = to_text(value)
    return values.character_code(text[0]) if text else 0


def quote(text: Value, everything: Value | None = None) -> str:
    if everything is None or not values.is_true(everything):
        return values.quote(text)
    encoded = values.encode_string(to_text(text))
    values.check_length(len(encoded))
    return encoded


unquote = values.unquote


def file_name(value: Value) -> str:
    path = to_text(value)
    return path[max(map(path.rfind, "/\\:")) + 1 :]


def ini_value(text: str, section: Value, entry: Value, default: Value = "") -> Value:
    """Look in the text of an .ini file as Windows does: any case, the first entry wins, quotes go."""
    wanted = to_text(section).strip().lower(), to_text(entry).strip().lower()
    current = None
    for line in map(str.strip, text.split("\n")):
        name, equals, found = line.partition("=")
        if line.startswith("["):
            current = line[1:].partition("]")[0].strip().lower()
        elif equals and (current, name.strip().lower()) == wanted:
            found = found.strip()
            quoted = len(found) > 1 and found[0] == found[-1] and found[0] in "'\""
            return found[1:-1] if quoted else found
    return default
