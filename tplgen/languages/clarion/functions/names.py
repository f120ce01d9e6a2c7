"""tplgen's own functions, for targets other than Clarion: recased names and string literals."""

import re

from tplgen.notation.values import Value, check_length, to_parsable, to_text

# Capitals that stand together are one word, also with a plural s; digits stay with the word before them.
_WORD = re.compile(r"[A-Z]{2,}+s(?![a-z])|[A-Z]?[a-z]+[0-9]*|[A-Z]+(?![a-z])[0-9]*|[0-9]+[a-z]*")


def snake(name: Value) -> str:
    return "_".join(_words(name)).lower()


def kebab(name: Value) -> str:
    return "-".join(_words(name)).lower()


def pascal(name: Value) -> str:
    return "".join(map(str.capitalize, _words(name)))


def camel(name: Value) -> str:
    first, *others = _words(name) or [""]
    return first.lower() + "".join(map(str.capitalize, others))


def identifier(value: Value) -> str:
    """Valid in Python, and so in JavaScript. Keywords are left as they are."""
    name = to_parsable(value)
    if not name.isascii():
        name = _without_latin_accents(name)
    if name.isidentifier() or not name:
        return name
    name = "".join(letter if f"_{letter}".isidentifier() else "_" for letter in name)
    return name if name.isidentifier() else f"_{name}"


def _without_latin_accents(name: str) -> str:
    """In the form NFKC, which is the one that Python compares names in."""
    from unicodedata import combining, normalize

    letters: list[str] = []
    for letter in to_parsable(normalize("NFKD", name)):
        if not (combining(letter) and letters and letters[-1].isascii()):
            letters.append(letter)
    return normalize("NFKC", "".join(letters))


def json_string(text: Value) -> str:
    from json.encoder import encode_basestring

    literal = encode_basestring(to_text(text))
    check_length(len(literal))
    return literal


def _words(value: Value) -> list[str]:
    name = to_parsable(value)
    if name.isascii():
        return _WORD.findall(name)
    shape = name.translate({ord(letter): _shape(letter) for letter in set(name)})
    return [name[word.start() : word.end()] for word in _WORD.finditer(shape)]


def _shape(letter: str) -> str:
    """The ASCII character that plays the same part in a name."""
    from unicodedata import category

    if letter.isascii():
        return letter
    if letter.isupper():
        return "A"
    return {"L": "a", "M": "a", "N": "0"}.get(category(letter)[0], " ")
