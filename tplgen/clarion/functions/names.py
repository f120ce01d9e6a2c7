"""tplgen's own functions, for targets other than Clarion: recased names and string literals."""

import re
from functools import lru_cache

from tplgen.clarion.values import Value, check_length, to_parsable, to_text

# Capitals that stand together are one word, also with a plural s; digits stay with the word before them.
_WORD = re.compile(r"[A-Z]{2,}+s(?![a-z])|[A-Z]?[a-z]+[0-9]*|[A-Z]+(?![a-z])[0-9]*|[0-9]+[a-z]*")
_LONGEST_REMEMBERED = 100


def snake(name: Value) -> str:
    return "_".join(_words(name))


def kebab(name: Value) -> str:
    return "-".join(_words(name))


def pascal(name: Value) -> str:
    return "".join(map(str.capitalize, _words(name)))


def camel(name: Value) -> str:
    words = _words(name)
    return "".join((*words[:1], *map(str.capitalize, words[1:])))


def json_string(text: Value) -> str:
    from json.encoder import encode_basestring

    literal = encode_basestring(to_text(text))
    check_length(len(literal))
    return literal


def _words(value: Value) -> tuple[str, ...]:
    name = to_parsable(value)
    return _remembered_words(name) if len(name) <= _LONGEST_REMEMBERED else _split(name)


def _split(name: str) -> tuple[str, ...]:
    """The words of a name, in small letters."""
    shape = name if name.isascii() else name.translate({ord(letter): _shape(letter) for letter in set(name)})
    return tuple(name[word.start() : word.end()].lower() for word in _WORD.finditer(shape))


_remembered_words = lru_cache(maxsize=4096)(_split)


def _shape(letter: str) -> str:
    """The ASCII character that plays the same part in a name."""
    from unicodedata import category

    if letter.isascii():
        return letter
    if letter.isupper():
        return "A"
    return {"L": "a", "M": "a", "N": "0"}.get(category(letter)[0], " ")
