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
from tplgen.readers.validate.errors import ErrorList, one_of
from tplgen.readers.validate.keys import keys_of
from tplgen.readers.validate.rules import RULES

Convert = Callable[[Any, Pointer, ErrorList], Any]
"""Returns the converted value, or records an error and returns None."""

_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}
_NOTHING = ("", "null", "Null", "NULL", "~")


def check_element(kind: Any, written: Any, pointer: Pointer, errors: ErrorList) -> Any:
    if not isinstance(written, dict):
        hint = f"give it keys, such as `{next(iter(kind.required or keys_of(kind)))}: ...`"
        return errors.add(pointer, f"this {kind.noun} must be a mapping, not {_type_name(written)}", hint)
    if len(pointer) > NESTING:
        return errors.add(pointer, *TOO_DEEP)
    converters, final_types = _converters(kind)
    known_before = len(errors)
    data = {}
    for key, value in written.items():
        if final_types.get(key) is type(value):
            data[key] = value
            continue
        convert = converters.get(key)
        if convert is None:
            key = _known_spelling(kind, key, written, pointer, errors)
            convert = converters.get(key)
        if convert and value is not None and (value := convert(value, (*pointer, key), errors)) is not None:
            data[key] = value
    # After an error, a missing key is most likely the one that was misspelt or malformed.
    well_formed = len(errors) == known_before
    for key in kind.required:
        if not data.get(key):
            if well_formed:
                errors.add(pointer, f"this {kind.noun} has no {key}", f"add `{key}: ...`")
            return None
    if kind in RULES:
        RULES[kind](data, pointer, errors, well_formed)
    return data


def _known_spelling(kind: Any, key: str, written: Data, pointer: Pointer, errors: ErrorList) -> str:
    """Return the known key that differs from `key` only in case.

    If there is none, report it and return "".
    """
    known = keys_of(kind)
    if key.startswith(("x-", "$")):  # for anchors, editors and other tools
        return ""
    lower = key.lower()
    if lower in known and sum(other.lower() == lower for other in written) == 1:
        return lower
    if lower in known:
        errors.add((*pointer, key), f"the key {lower} is given twice", "remove one", at_key=True)
        return ""
    hint = one_of(key, tuple(known), "keys")
    if written[key] is None and not hint.startswith("did"):
        hint = "if this is the rest of a value that holds a comma, put that value in quotes"
    errors.add((*pointer, key), f"unknown key {key} in this {kind.noun}", hint, at_key=True)
    return ""


@cache
def _converters(kind: Any) -> tuple[dict[str, Convert], dict[str, type]]:
    """Return each key's converter, and for a scalar the type of the values that it leaves as they are."""
    converters = {key: _converter(spec.shape) for key, spec in keys_of(kind).items()}
    scalars = {_PLAIN[scalar]: scalar for scalar in (str, int, bool)}
    return converters, {key: scalars[convert] for key, convert in converters.items() if convert in scalars}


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


def _type_name(value: Any) -> str:
    if value is None:
        return "empty"
    return "a mapping" if isinstance(value, dict) else "a list" if isinstance(value, list) else "text"


def _subject(pointer: Pointer) -> str:
    return str(pointer[-1]) if isinstance(pointer[-1], str) else f"an item of {pointer[-2]}"


def _text(value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    if isinstance(value, dict | list):
        hint = "put a value that starts with a bracket, or holds `: `, in quotes"
        return errors.add(pointer, f"{_subject(pointer)} must be text, not {_type_name(value)}", hint)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def _integer(value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    if type(value) is int:
        return value
    if isinstance(value, str) and value.isdecimal() and len(value) <= 10:
        return int(value)
    if value in _NOTHING:
        return 0
    shown = value if isinstance(value, str) else _type_name(value)
    hint = "write up to ten digits, with no sign"
    return errors.add(pointer, f"{_subject(pointer)} must be a whole number, not {shown}", hint)


def _boolean(value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    truth = _TRUTH.get(str(value).lower())
    if truth is None and value not in _NOTHING:
        shown = value if isinstance(value, str) else _type_name(value)
        hint = did_you_mean(shown, ("true", "false"), "write true or false")
        return errors.add(pointer, f"{_subject(pointer)} must be true or false, not {shown}", hint)
    return truth


def _choice(choices: dict[str, str], value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    text = _text(value, pointer, errors)
    if text is None or text.upper() in choices:
        return text and choices[text.upper()]
    hint = one_of(text, tuple(filter(None, choices.values())), "choices")
    return errors.add(pointer, f"{_subject(pointer)} cannot be {text or 'empty'}", hint)


def _list(convert: Convert, of_scalars: bool, value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    if of_scalars and not isinstance(value, dict | list):
        value = [value]
    if not isinstance(value, list):
        if value in _NOTHING:
            return []
        hint = "start each item with `- `"
        return errors.add(pointer, f"{_subject(pointer)} must be a list, not {_type_name(value)}", hint)
    items = [convert(item, (*pointer, position), errors) for position, item in enumerate(value)]
    if None in items:
        return errors.without_failures(items, pointer)
    return items


def _links(value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    pairs = [list(pair) for pair in value.items()] if isinstance(value, dict) else value
    if isinstance(pairs, list) and all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        names = [[_text(name, pointer, errors) for name in pair] for pair in pairs]
        return None if any(None in pair for pair in names) else names
    return errors.add(pointer, f"{_subject(pointer)} must pair fields", "write it as {Id: CustomerId}")


def _by_prompt(convert: Convert, value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    if not isinstance(value, dict):
        if value in _NOTHING:
            return {}
        hint = "write it as {Name: answer}"
        return errors.add(pointer, f"{_subject(pointer)} must be a mapping, not {_type_name(value)}", hint)
    return {name.removeprefix("%"): convert(held, (*pointer, name), errors) for name, held in value.items()}


def _answer(value: Any, pointer: Pointer, errors: ErrorList) -> Any:
    if type(value) in (str, int):
        return value
    if len(pointer) > NESTING:
        return errors.add(pointer, *TOO_DEEP)
    if isinstance(value, dict):
        return {key: _answer(held, (*pointer, key), errors) for key, held in value.items()}
    if isinstance(value, list):
        return [_answer(held, (*pointer, position), errors) for position, held in enumerate(value)]
    return _text(value, pointer, errors)


_PLAIN: dict[Any, Convert] = {
    str: _text,
    int: _integer,
    bool: _boolean,
    Links: _links,
    Mapping[str, Any]: partial(_by_prompt, _answer),
    Mapping[str, str]: partial(_by_prompt, _text),
}
