"""Lines that are not code: TEXT blocks, the pragmas behind them, and C code between dump pragmas."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tplgen.diagnostics import UnlocatedError
from tplgen.languages.xbase.syntax.directives import Directive, read_file_name
from tplgen.languages.xbase.syntax.scanner import Line, SourceFile
from tplgen.languages.xbase.syntax.tokens import (
    COMMA,
    STRING,
    WORD,
    Token,
    spell,
    string_token,
    token,
    tokenize,
)


class Ending(NamedTuple):
    name: str
    pattern: re.Pattern[str]
    may_be_missing: bool = False  # then the block ends with its file


def _ending(name: str, spelling: str) -> Ending:
    return Ending(name, re.compile(rf"\s*(?:{spelling})\s*(?:$|//|&&|/\*)", re.IGNORECASE))


_END_OF_TEXT = _ending("ENDTEXT", r"ENDTEXT|#\s*pragma\s+__endtext")
_END_OF_DUMP = _ending("#pragma ENDDUMP", r"#\s*pragma\s+ENDDUMP")._replace(may_be_missing=True)

_BLOCK_PRAGMAS = ("__TEXT", "__STREAM", "__CSTREAM")
_FILE_PRAGMAS = ("__STREAMINCLUDE", "__CSTREAMINCLUDE")
_C_ESCAPE = re.compile(r'\\.|[\\"\n]', re.DOTALL)
_C_SPELLINGS = {"\\\n": "", "\\": "\\\\", '"': '\\"', "\n": "\\n"}


class Verbatim(NamedTuple):
    """A block that goes to the compiler as it is."""

    ending: Ending


class TextBlock(NamedTuple):
    """A block that becomes statements. In `body`, `%s` stands for the text."""

    pragma: str
    body: list[Token]
    last: list[Token]  # the statement after the block
    first: list[Token]  # and the one before it
    file_name: str = ""  # where the text is, if not in the lines that follow
    ending: Ending = _END_OF_TEXT

    def statements(self, lines: list[str]) -> Iterator[tuple[int, list[Token]]]:
        """Yield each statement with the index of its line. The index of ENDTEXT is `len(lines)`."""
        if self.pragma == "__TEXT":
            yield from ((index, self.filled(line)) for index, line in enumerate(lines))
            yield len(lines), self.last
        else:
            yield len(lines), self.streamed("".join(line + "\n" for line in lines))

    def streamed(self, text: str) -> list[Token]:
        """Return one statement for the whole text, followed by the closing statement if there is one."""
        if not self.last:
            return self.filled(text)
        return [*self.filled(text), token(" ;"), self.last[0].after(" "), *self.last[1:]]

    def filled(self, text: str) -> list[Token]:
        literal = _c_string(text) if self.pragma.startswith("__C") else string_token(text)
        statement: list[Token] = []
        for each in self.body:
            if each.key == "S" and not each.blanks and statement and statement[-1].key == "%":
                statement[-1] = literal.after(statement[-1].blanks)
            else:
                statement.append(each)
        return statement


Block = Verbatim | TextBlock


def opened_by_statement(statement: list[Token]) -> Block | None:
    """The block that a fully rewritten statement opens, if any."""
    if not statement or statement[0].key != "TEXT":
        return None
    if [each.kind for each in statement] == [WORD, WORD, COMMA, WORD]:
        line_function, end_function = statement[1].text, statement[3].text
        return TextBlock("__TEXT", tokenize(f"{line_function}( %s )"), tokenize(f"{end_function}()"), [])
    # No rule matched, so the compiler gets the block. Its lines must still not be read as code.
    return Verbatim(_END_OF_TEXT) if len(statement) > 2 and statement[1].key in ("INTO", "TO") else None


def opened_by_pragma(pragma: Directive) -> Block | None:
    """Return the block that a pragma such as `#pragma __text | body | last | first` opens, if any."""
    name = pragma.arguments[0].key if pragma.arguments else ""
    if name == "BEGINDUMP":
        return Verbatim(_END_OF_DUMP)
    if name == "__ENDTEXT":
        raise UnlocatedError("no text block is open here", "remove this line, or add the one that opens it")
    if name not in _BLOCK_PRAGMAS + _FILE_PRAGMAS:
        return None
    head, *parts = _split_at_bars(pragma.arguments[1:])
    file_name = (
        read_file_name(spell(head).strip(), f"#pragma {name.lower()}") if name in _FILE_PRAGMAS else ""
    )
    if not 1 <= len(parts) <= 3 or (head and not file_name):
        hint = "write | and a statement with %s for the text; then, if needed, | the last and | the first"
        raise UnlocatedError(f"cannot read this #pragma {name.lower()}", hint)
    body, last, first = [*parts, [], []][:3]
    return TextBlock(name, body, last, first, file_name)


def end_of(ending: Ending, file: SourceFile, line: Line) -> int:
    """The number of the line that ends the block which `line` opens. It may be past the file's end."""
    number = file.next_line_like(ending.pattern, line.last)
    if number is None and ending.may_be_missing:
        return len(file.lines) + 1
    if number is None:
        raise UnlocatedError(
            f"this block has no {ending.name}", f"end it with a line that has only {ending.name}"
        )
    return number


def likely_end(file: SourceFile, line: Line) -> int:
    """Return the last line of the block that `line` seems to open, else its own. For skipped branches."""
    keys = [each.key for each in line.tokens[:3]]
    if keys == ["#", "PRAGMA", "BEGINDUMP"]:
        return file.next_line_like(_END_OF_DUMP.pattern, line.last) or len(file.lines)
    is_pragma = keys[:2] == ["#", "PRAGMA"] and keys[-1] in _BLOCK_PRAGMAS
    if is_pragma or keys == ["TEXT"] or opened_by_statement(line.tokens):
        return file.next_line_like(_END_OF_TEXT.pattern, line.last) or line.last
    return line.last


def is_before_an_ending(file: SourceFile, line: Line) -> bool:
    """Whether this line could be in a block that a rule from another file opened."""
    return file.next_line_like(_END_OF_TEXT.pattern, line.last) is not None


def _split_at_bars(tokens: list[Token]) -> list[list[Token]]:
    """Split at each `|` outside braces. Those inside belong to code blocks."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for each in tokens:
        depth += (each.key == "{") - (each.key == "}")
        if each.key == "|" and not depth:
            parts.append([])
        else:
            parts[-1].append(each if parts[-1] else each.after(""))
    return parts


def _c_string(text: str) -> Token:
    """Return the text as an `e"..."` literal, keeping the backslash escapes that it has."""
    escaped = _C_ESCAPE.sub(lambda found: _C_SPELLINGS.get(found[0], found[0]), text)
    return Token(STRING, f'e"{escaped}"')
