"""From a file's text to logical lines: comments removed, continued lines joined.

Lines are scanned on demand, because only rewriting tells whether the next ones are code or a TEXT block.
"""

import re
from bisect import bisect

from tplgen import limits
from tplgen.diagnostics import Location, UnlocatedError
from tplgen.languages.xbase.errors import Near
from tplgen.languages.xbase.syntax import inline_c
from tplgen.languages.xbase.syntax.dialects import Dialect
from tplgen.languages.xbase.syntax.directives import ADDING, Directive
from tplgen.languages.xbase.syntax.tokens import (
    CLOSER,
    COMMENT,
    OPERATOR,
    STOP,
    STRING,
    TOKEN,
    UNCLOSED,
    Token,
    token,
    tokenize,
)
from tplgen.text import Source

LONGEST_LINE = limits.VALUE_CHARACTERS // 16

_NO_CODE = re.compile(r"\s*(?:$|//|&&|\*|(?i:NOTE)\b)")
_DEPENDS_ON_CONTEXT = re.compile(r"/\*|\[")
_SUBSCRIPT = re.compile(r"""\[(?:[^]"']|(?<!\w)(?:"[^"]*"|'[^']*')|(?<=\b[eEdDtT])"[^"]*")*+]""")
_SEPARATOR_INSIDE = re.compile(r"""(?:(?!//|&&|/\*)[^"';])*+;(?!\s*(?://|&&|/\*))""")
_ARROW = re.compile(r"\s*=\s*>")
_LONGEST_SUBSCRIPT = 1000  # keeps the look ahead from being quadratic
_CLOSE_THE_QUOTE = "close it on this line; if this is prose, the rule that opens its TEXT block is missing"


class Line:
    """A logical line. `first` and `last` number its physical lines."""

    __slots__ = ("directive", "error", "first", "has_inline_c", "last", "tokens")

    def __init__(self, number: int) -> None:
        self.first = self.last = number
        self.tokens: list[Token] = []
        self.directive: Directive | None = None
        self.has_inline_c = False  # then a token may span lines
        self.error: UnlocatedError | None = None


class SourceFile:
    def __init__(self, source: Source, dialect: Dialect) -> None:
        self.dialect = dialect
        self.path = source.path
        self.digest = source.digest
        self.size = len(source.text)
        self.lines = source.text.removesuffix("\n").split("\n") if source.text else []
        self._may_have_inline_c = inline_c.KEYWORD in source.text.upper()
        self._lines_like: dict[re.Pattern[str], list[int]] = {}

    def line_at(self, number: int) -> Line:
        """The logical line that starts at this physical one."""
        line = Line(number)
        text = self.lines[number - 1]
        if _NO_CODE.match(text) or (number == 1 and text.startswith("#!")):
            return line
        try:
            self._scan(line, text)
            if line.tokens and line.tokens[0].key == "#" and self._has_arrow_on_next_line(line):
                line.last += 1
                self._scan(line, self.lines[line.last - 1])
        except UnlocatedError as failure:
            line.error = failure
        if line.tokens and line.tokens[0].key == "#":
            line.directive = Directive(line.tokens, self.start_of(line.first), self.dialect)
            if line.directive.takes_free_text and line.tokens[-1].kind is UNCLOSED:
                line.error = None
        return line

    def next_line_like(self, pattern: re.Pattern[str], after: int) -> int | None:
        if pattern not in self._lines_like:
            self._lines_like[pattern] = [
                number for number, text in enumerate(self.lines, 1) if pattern.match(text)
            ]
        numbers = self._lines_like[pattern]
        index = bisect(numbers, after)
        return numbers[index] if index < len(numbers) else None

    def start_of(self, number: int) -> Location:
        text = self.lines[number - 1] if self.lines else ""
        return Location(self.path, number, len(text) - len(text.lstrip()) + 1)

    def locate(self, line: Line, near: str, skip: int = 0) -> Location:
        """Return the location of the text `near` in a line. Tokens keep no columns, to save time."""
        for number in range(line.first, line.last + 1) if near else ():
            for found in re.finditer(re.escape(near[:200]), self.lines[number - 1]):
                if not skip:
                    return Location(self.path, number, found.start() + 1)
                skip -= 1
        return self.start_of(line.first)

    def _has_arrow_on_next_line(self, line: Line) -> bool:
        """Whether a rule goes on without a `;`, as Xbase++ allows. No statement starts with `=>`."""
        if line.last == len(self.lines) or not _ARROW.match(self.lines[line.last]):
            return False
        directive = Directive(line.tokens, self.start_of(line.first), self.dialect)
        return directive.name in ADDING and all(each.key != "=>" for each in line.tokens)

    def _scan(self, line: Line, text: str) -> None:
        tokens = line.tokens
        while True:
            count = len(tokens)
            if _DEPENDS_ON_CONTEXT.search(text) or len(text) > LONGEST_LINE or self._may_have_inline_c:
                self._scan_token_by_token(line, text)
            else:
                tokens += tokenize(text)
                if len(tokens) > count and tokens[-1].kind is COMMENT:
                    tokens.pop()
            if len(tokens) == count:
                return
            if count:
                tokens[count] = tokens[count].after(" ")
            if tokens[-1].kind is UNCLOSED:
                raise UnlocatedError(
                    "this string is never closed", _CLOSE_THE_QUOTE, at=Near(tokens[-1].text)
                )
            if tokens[-1].kind is not STOP:
                return
            tokens.pop()
            if line.last == len(self.lines):
                return
            line.last += 1
            text = self.lines[line.last - 1]

    def _scan_token_by_token(self, line: Line, text: str) -> None:
        """Scan a line that has `[`, which may start a string, or `/*`, whose comment may span lines."""
        tokens = line.tokens
        position = 0
        last_bracket = _last_bracket(text)
        after_comment = False
        count = len(tokens)
        continues = False  # a `;` came last before a comment that runs on to another line
        while found := TOKEN.match(text, position):
            current = token(found[0])
            position = found.end()
            if current.kind is COMMENT:
                if current.text.startswith("/*") and not current.text.endswith("*/", 2):
                    continues = len(tokens) > count and tokens[-1].kind is STOP
                    text, position = self._skip_comment(line, current)
                    last_bracket = _last_bracket(text)
                if not tokens and _NO_CODE.match(text, position):
                    break
                after_comment = True
                continue
            if continues:
                tokens.pop()
            if current.key == "[" and position <= last_bracket and _starts_string(tokens, text, position - 1):
                end = text.index("]", position) + 1
                current, position = Token(STRING, text[position - 1 : end], current.blanks), end
            if after_comment and tokens and not current.blanks:
                current = current.after(" ")
            if not tokens:
                line.first = line.last
            if current.key == "{" and self._may_have_inline_c and inline_c.opens_body(tokens):
                tokens.append(current)
                current, position = self._scan_inline_c(line, position)
                text = self.lines[line.last - 1]
                last_bracket = _last_bracket(text)
            tokens.append(current)
            after_comment = continues = False

    def _scan_inline_c(self, line: Line, position: int) -> tuple[Token, int]:
        """Return the C code as one token, and the position of its `}` in the line's new last line."""
        start = line.last - 1
        found = inline_c.closing_brace(self.lines, start, position)
        if found is None:
            line.last = len(self.lines)
            raise UnlocatedError("this C code is never closed", "end it with }", at=Near("{"))
        end, column = found
        line.last, line.has_inline_c = end + 1, True
        code = "\n".join([*self.lines[start:end], self.lines[end][:column]])[position:]
        return Token(OPERATOR, code, key=""), column

    def _skip_comment(self, line: Line, opening: Token) -> tuple[str, int]:
        """Return the text of the line where the comment ends, and the position after its `*/`."""
        opened_on = line.last
        while line.last < len(self.lines):
            line.last += 1
            text = self.lines[line.last - 1]
            if "*/" in text:
                return text, text.index("*/") + 2
        line.first = opened_on
        line.tokens.clear()
        raise UnlocatedError("this comment is never closed", "end it with */", at=Near(opening.text.rstrip()))


class Header(SourceFile):
    """A file that many sources include. Its scanned lines, with their parsed rules, are cached."""

    def __init__(self, source: Source, dialect: Dialect) -> None:
        super().__init__(source, dialect)
        self._scanned: dict[int, Line] = {}

    def line_at(self, number: int) -> Line:
        if number not in self._scanned:
            self._scanned[number] = super().line_at(number)
        return self._scanned[number]


def _last_bracket(text: str) -> int:
    if len(text) > LONGEST_LINE:
        raise UnlocatedError(f"this line is longer than the limit of {LONGEST_LINE:,} characters", "split it")
    return text.rfind("]")


def _starts_string(before: list[Token], text: str, bracket: int) -> bool:
    if not before:
        return True
    if before[0].key == "#":
        return False
    if not before[-1].is_operand and before[-1].kind is not CLOSER:
        return True
    # After an operand it is a subscript, unless it makes no sense as code: SAY [it's], SAY [one;two]
    inside = text[bracket : bracket + _LONGEST_SUBSCRIPT].partition("]")[0]
    if len(inside) == _LONGEST_SUBSCRIPT:
        return False
    if _SEPARATOR_INSIDE.match(inside):
        return True
    has_quote = '"' in inside or "'" in inside
    return has_quote and not _SUBSCRIPT.match(text, bracket, bracket + 2 * _LONGEST_SUBSCRIPT)
