"""Checks a document against the model's types, and gives each scalar the type that its key calls for."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from tplgen.diagnostics import did_you_mean
from tplgen.limits import NESTING
from tplgen.model.dictionary import Links
from tplgen.model.elements import Data, Pointer
from tplgen.readers.document import TOO_DEEP
from tplgen.readers.validate.errors import Mistakes, one_of
from tplgen.readers.validate.keys import keys_of
from tplgen.readers.validate.rules import RULES

Convert = Callable[[Any, Pointer, Mistakes], Any]
"""Gives the checked value. On a mistake it reports it, and gives None."""

_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}
_NOTHING = ("", "null", "Null", "NULL", "~")


def check_element(kind: Any, written: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    if not isinstance(written, dict):
        hint = f"give it keys, such as `{next(iter(kind.required or keys_of(kind)))}: ...`"
        return mistakes.add(pointer, f"this {kind.noun} must be a mapping, not {_sort(written)}", hint)
    if len(pointer) > NESTING:
        return mistakes.add(pointer, *TOO_DEEP)
    converters = _converters(kind)
    known_before = len(mistakes)
    data = {}
    for key, value in written.items():
        convert = converters.get(key)
        if convert is _text and type(value) is str:
            data[key] = value
            continue
        if convert is None:
            key = _respelled(kind, key, written, pointer, mistakes)
            convert = converters.get(key)
        if convert and value is not None and (value := convert(value, (*pointer, key), mistakes)) is not None:
            data[key] = value
    # After a mistake, a missing key is most likely the one that was misspelt or malformed.
    sound = len(mistakes) == known_before
    for key in kind.required:
        if not data.get(key):
            if sound:
                mistakes.add(pointer, f"this {kind.noun} has no {key}", f"add `{key}: ...`")
            return None
    if kind in RULES:
        RULES[kind](data, pointer, mistakes, sound)
    return data


def _respelled(kind: Any, key: str, written: Data, pointer: Pointer, mistakes: Mistakes) -> str:
    """The known key that this is in another letter case; if there is none, nothing."""
    known = keys_of(kind)
    if key.startswith(("x-", "$")):  # for anchors, editors and other tools
        return ""
    lower = key.lower()
    if lower in known and sum(other.lower() == lower for other in written) == 1:
        return lower
    if lower in known:
        mistakes.add((*pointer, key), f"the key {lower} is given twice", "remove one", at_key=True)
        return ""
    hint = one_of(key, tuple(known), "keys")
    if written[key] is None and not hint.startswith("did"):
        hint = "if this is the rest of a value that holds a comma, put that value in quotes"
    mistakes.add((*pointer, key), f"unknown key {key} in this {kind.noun}", hint, at_key=True)
    return ""


@cache
def _converters(kind: Any) -> dict[str, Convert]:
    return {key: _converter(spec.shape) for key, spec in keys_of(kind).items()}


def without_none(shape: Any) -> Any:
    options = get_args(shape)
    return options[0] if NoneType in options else shape


def _converter(shape: Any) -> Convert:
    shape = without_none(shape)
    if shape in _PLAIN:
        return _PLAIN[shape]
    if get_origin(shape) is Literal:
        return partial(_choice, {choice.upper(): choice for choice in get_args(shape)})
    if get_origin(shape) is Sequence:
        (item,) = get_args(shape)
        return partial(_list, _converter(item), item in (str, int))
    return partial(check_element, shape)


def _sort(value: Any) -> str:
    if value is None:
        return "empty"
    return "a mapping" if isinstance(value, dict) else "a list" if isinstance(value, list) else "text"


def _subject(pointer: Pointer) -> str:
    return str(pointer[-1]) if isinstance(pointer[-1], str) else f"an item of {pointer[-2]}"


def _text(value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    if isinstance(value, dict | list):
        hint = "put a value that starts with a bracket, or holds `: `, in quotes"
        return mistakes.add(pointer, f"{_subject(pointer)} must be text, not {_sort(value)}", hint)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def _integer(value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    if type(value) is int:
        return value
    if isinstance(value, str) and value.isdecimal() and len(value) <= 10:
        return int(value)
    if value in _NOTHING:
        return 0
    shown = value if isinstance(value, str) else _sort(value)
    hint = "write up to ten digits, with no sign"
    return mistakes.add(pointer, f"{_subject(pointer)} must be a whole number, not {shown}", hint)


def _boolean(value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    truth = _TRUTH.get(str(value).lower())
    if truth is None and value not in _NOTHING:
        shown = value if isinstance(value, str) else _sort(value)
        hint = did_you_mean(shown, ("true", "false"), "write true or false")
        return mistakes.add(pointer, f"{_subject(pointer)} must be true or false, not {shown}", hint)
    return truth


def _choice(choices: dict[str, str], value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    text = _text(value, pointer, mistakes)
    if text is None or text.upper() in choices:
        return text and choices[text.upper()]
    hint = one_of(text, tuple(filter(None, choices.values())), "choices")
    return mistakes.add(pointer, f"{_subject(pointer)} cannot be {text or 'empty'}", hint)


def _list(convert: Convert, of_scalars: bool, value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    if of_scalars and not isinstance(value, dict | list):
        value = [value]
    if not isinstance(value, list):
        if value in _NOTHING:
            return []
        hint = "start each item with `- `"
        return mistakes.add(pointer, f"{_subject(pointer)} must be a list, not {_sort(value)}", hint)
    items = [convert(item, (*pointer, position), mistakes) for position, item in enumerate(value)]
    if None in items:
        return mistakes.without_failures(items, pointer)
    return items


def _links(value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    pairs = [list(pair) for pair in value.items()] if isinstance(value, dict) else value
    if isinstance(pairs, list) and all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        names = [[_text(name, pointer, mistakes) for name in pair] for pair in pairs]
        return None if any(None in pair for pair in names) else names
    return mistakes.add(pointer, f"{_subject(pointer)} must pair fields", "write it as {Id: CustomerId}")


def _by_prompt(convert: Convert, value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    if not isinstance(value, dict):
        if value in _NOTHING:
            return {}
        hint = "write it as {Name: answer}"
        return mistakes.add(pointer, f"{_subject(pointer)} must be a mapping, not {_sort(value)}", hint)
    return {name.removeprefix("%"): convert(held, (*pointer, name), mistakes) for name, held in value.items()}


def _answer(value: Any, pointer: Pointer, mistakes: Mistakes) -> Any:
    if type(value) in (str, int):
        return value
    if len(pointer) > NESTING:
        return mistakes.add(pointer, *TOO_DEEP)
    if isinstance(value, dict):
        return {key: _answer(held, (*pointer, key), mistakes) for key, held in value.items()}
    if isinstance(value, list):
        return [_answer(held, (*pointer, position), mistakes) for position, held in enumerate(value)]
    return _text(value, pointer, mistakes)


_PLAIN: dict[Any, Convert] = {
    str: _text,
    int: _integer,
    bool: _boolean,
    Links: _links,
    Mapping[str, Any]: partial(_by_prompt, _answer),
    Mapping[str, str]: partial(_by_prompt, _text),
}
