"""`%identifier`, an addition of tplgen's: makes an ASCII identifier of any name."""

from string import ascii_letters, ascii_lowercase, ascii_uppercase, digits

_WESTERN_LETTERS = {
    "äæ": "ae",
    "öø": "oe",
    "ü": "ue",
    "å": "aa",
    "àáâã": "a",
    "ç": "c",
    "èéêë": "e",
    "ìíîï": "i",
    "ñ": "n",
    "òóôõ": "o",
    "ùúû": "u",
}
_SPELLINGS = {
    **{character: character for character in ascii_letters + digits},
    **{letter: plain for letters, plain in _WESTERN_LETTERS.items() for letter in letters},
    **{letter.upper(): plain.upper() for letters, plain in _WESTERN_LETTERS.items() for letter in letters},
    "ß": "ss",
}
_LOWER, _UPPER = frozenset(ascii_lowercase), frozenset(ascii_uppercase)


def identifier(name: str, as_written: str, separator: str) -> str:
    """Return the letters and digits of `name`, in words. Without a separator, each starts with a capital.

    `as_written` is the name in its own letter case, so that a word can start at the D of dueDate.
    """
    words: list[list[str]] = [[]]
    for index, character in enumerate(name):
        is_hump = (
            0 < index < len(as_written) and as_written[index] in _UPPER and as_written[index - 1] in _LOWER
        )
        if is_hump or character not in _SPELLINGS:
            words.append([])
        if character in _SPELLINGS:
            words[-1].append(_SPELLINGS[character])
    texts = ["".join(word) for word in words if word]
    joined = separator.join(texts) if separator else "".join(text[0].upper() + text[1:] for text in texts)
    return joined if joined[:1].isalpha() else ("p" if separator == "_" else "P") + joined
