"""Tokens. Each keeps its spelling and the blanks before it, so untouched code comes out as it went in."""

import re
from collections.abc import Sequence
from functools import lru_cache

from tplgen import limits
from tplgen.languages.xbase.errors import FatalError

# The kinds. Plain strings, because reading an enum's member would show in every inner loop.
WORD = "word"
STRING = "string"
CONSTANT = "constant"  # a number, a logical or a date
MACRO = "macro"
OPERATOR = "operator"
STEP = "step"  # ++ and --, which go on either side of an operand
OPENER = "opener"
CLOSER = "closer"
COMMA = "comma"
STOP = "stop"  # a `;`, or the end of the line
COMMENT = "comment"
UNCLOSED = "unclosed"  # a quote that is never closed, with the rest of its line

NAME = r"[^\W\d]\w*"
_MACRO_PART = rf"&{NAME}(?:\.\w*)?"
_SPELLINGS = {
    STRING: r"""[eE]"(?:[^"\\]|\\.)*+"|"[^"]*"|['`][^']*'""",
    CONSTANT: r"""[dDtT]"[^"]*"|0[xXdD][\da-fA-F]+|\d+(?:\.\d+)?|\.\d+|\.[TFYNtfyn]\.""",
    MACRO: rf"(?:[^\W\d]\w*+)?(?:{_MACRO_PART})++",
    WORD: NAME,
    OPENER: r"[(\[{]",
    CLOSER: r"[)\]}]",
    COMMA: ",",
    STOP: ";",
    COMMENT: r"//.*|&&.*|/\*.*?\*/|/\*.*",
    UNCLOSED: r"""["'`].*""",
    STEP: r"\+\+|--",
    OPERATOR: r"\.(?i:AND|OR|NOT)\.|\.\.\.|\*\*=?|[-+*/%^:=!<>]=|->|=>|<>|\S",
}
_KIND = re.compile("|".join(f"(?P<{kind}>{spelling})" for kind, spelling in _SPELLINGS.items()))

# The first choice is only a short cut, for the commonest tokens.
TOKEN = re.compile(rf"""\s*+(?:[(),]|[^\W\d]\w*+(?![&"])|{"|".join(_SPELLINGS.values())})""")
"""One token, with the blanks before it. Strings in brackets depend on context and are the scanner's."""

_OPERANDS = frozenset({WORD, STRING, CONSTANT, MACRO})
_SECOND_SIGNS = frozenset("+-*/=>&")  # of the operators and comment marks that have two
_SYNONYMS = {".Y.": ".T.", ".N.": ".F.", ".NOT.": "!", "!=": "<>", "**": "^", "**=": "^="}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})

SHORTEST_ABBREVIATION = 4


class Token:
    """One token with the blanks before it. It is immutable, because lines and rules share tokens."""

    __slots__ = (
        "_respaced",
        "blanks",
        "exact",
        "is_operand",
        "key",
        "kind",
        "needs_spacing_check",
        "stem",
        "text",
        "written",
    )

    def __init__(self, kind: str, text: str, blanks: str = "", key: str | None = None) -> None:
        self.kind = kind
        self.text = text
        self.blanks = blanks
        self.written = blanks + text
        self.exact = _in_plain_quotes(text) if kind is STRING else text  # where letter case counts
        self.key = _key(self.exact) if key is None else key  # the same for all spellings of one thing
        self.stem = self.key[:SHORTEST_ABBREVIATION]  # the same for a word and its abbreviations
        self.is_operand = kind in _OPERANDS
        # Whether the token before it can change how it is read.
        self.needs_spacing_check = text[:1] == "[" if kind is STRING else self.written[:1] in _SECOND_SIGNS
        self._respaced: Token | None = None  # the last result of `after`

    def after(self, blanks: str) -> "Token":
        """The same token with other blanks before it."""
        if blanks == self.blanks:
            return self
        if self._respaced is None or blanks != self._respaced.blanks:
            self._respaced = Token(self.kind, self.text, blanks, self.key)
        return self._respaced

    def without_brackets(self) -> "Token":
        """A string in brackets gets quotes, if any can hold it. Other tokens stay as they are."""
        is_bracketed = self.kind is STRING and self.text[0] == "["
        return string_token(self.text[1:-1], self.blanks) if is_bracketed else self

    def respelled(self) -> "Token":
        """The token as Harbour writes it: one spelling for each string, logical and operator."""
        if self.kind is STRING:
            return self if self.text[0] in "eE" else string_token(self.text[1:-1], self.blanks)
        has_spellings = self.kind is OPERATOR or self.key in (".T.", ".F.")
        return token(self.blanks + self.key) if has_spellings and self.text.isascii() else self

    def __repr__(self) -> str:
        return f"<{self.kind} {self.written!r}>"


def _in_plain_quotes(string: str) -> str:
    """Return a string's text after one `"`, whatever its quotes are."""
    return '"' + string[2 if string[0] in "eE" else 1 : -1]


def _key(text: str) -> str:
    upper = text.upper()
    return _SYNONYMS.get(upper, upper)


END = Token(STOP, "")
"""Closes a line that is being rewritten, so that no loop has to check its bounds."""

_KINDS = {kind: kind for kind in _SPELLINGS}  # from a group's name to the very constant, for `is`


@lru_cache(maxsize=1 << 15)
def token(written: str) -> Token:
    """The token for one match of `TOKEN`."""
    text = written.lstrip()
    blanks = written[: len(written) - len(text)]
    found = _KIND.match(text)
    assert found and found.lastgroup
    return Token(_KINDS[found.lastgroup], text, " " * (len(blanks) + 3 * blanks.count("\t")))


def tokenize(text: str) -> list[Token]:
    return list(map(token, TOKEN.findall(text.rstrip())))


def string_token(text: str, blanks: str = "") -> Token:
    """A literal for this text, in the first kind of quotes that can hold it."""
    if "\n" not in text and "\r" not in text:
        for opener, closer in ('""', "''", "[]"):
            if closer not in text:
                return Token(STRING, opener + text + closer, blanks)
    return Token(STRING, f'e"{text.translate(_ESCAPES)}"', blanks)


def as_written(tokens: Sequence[Token]) -> str:
    return "".join([each.written for each in tokens])


def spell(tokens: Sequence[Token]) -> str:
    """Text that reads back as these tokens, even where rewriting has given them new neighbours."""
    pieces = [
        _kept_apart(tokens[index - 1], each) if each.needs_spacing_check and index else each.written
        for index, each in enumerate(tokens)
    ]
    if sum(map(len, pieces)) > limits.VALUE_CHARACTERS:
        message = f"rewriting makes a line longer than the limit of {limits.VALUE_CHARACTERS >> 20} MiB"
        raise FatalError(message, "look for rules that multiply")
    return "".join(pieces)


def _kept_apart(before: Token, current: Token) -> str:
    """Return `current`, spelled so that it is not read differently because of the token before it.

    After an operand, a string in brackets would be a subscript. After `-`, a `-` would make `--`.
    """
    if current.kind is STRING:
        has_paired_quotes = current.text.count('"') % 2 == current.text.count("'") % 2 == 0
        if has_paired_quotes and (before.is_operand or before.kind is CLOSER):
            return current.without_brackets().written
    elif before.kind is OPERATOR and _would_merge(before.text, current.text[:2]):
        return " " + current.text
    return current.written


@lru_cache(maxsize=1 << 10)
def _would_merge(operator: str, following: str) -> bool:
    return tokenize(operator + following)[0].text != operator


def statement_end(tokens: Sequence[Token], position: int) -> int:
    """The position of the next `;` or `END`."""
    while tokens[position].kind is not STOP:
        position += 1
    return position
