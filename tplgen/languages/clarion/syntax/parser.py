"""Splits a file into lines, and nests them in blocks and sections. It goes on after a mistake."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from tplgen import limits
from tplgen.diagnostics import Severity, did_you_mean
from tplgen.languages.clarion.syntax.directives import CLOSERS, DIRECTIVES
from tplgen.languages.clarion.syntax.forms import checked, oddities
from tplgen.languages.clarion.syntax.grammar import ParsedDirective, parse_directives
from tplgen.languages.clarion.syntax.mistake import Mistake
from tplgen.languages.clarion.syntax.nesting import check_nesting, futility
from tplgen.languages.clarion.syntax.nodes import Node, ParsedFile, Statement, Text, label
from tplgen.languages.clarion.syntax.output_lines import parse_output_line
from tplgen.text import Source

_KEYWORD = re.compile(r"#([A-Za-z]\w*)")
_UP_TO_COMMENT = re.compile(r"(?:[^'#]++|'[^']*+'?|#(?![!<$]))*+")
_BRANCHES = {"IF": ("ELSIF", "ELSE"), "CASE": ("OF", "OROF", "ELSE")}
_DECLARING = ("DECLARE", "EQUATE", "ALIAS", "TRYALIAS")

_SHEBANG = re.compile(r"#! ?/(?:usr|bin)/")


def parse(source: Source) -> ParsedFile:
    return _Parser(source.text).parse()


@lru_cache(maxsize=1 << 16)
def _directives(text: str) -> tuple[Sequence[ParsedDirective], Sequence[Mistake]]:
    """The directives of a line, and warnings. Most lines of a large template set occur more than once."""
    directives, warnings = [], list[Mistake]()
    for parsed in parse_directives(text):
        if parsed.name in CLOSERS:
            directives.append(parsed)
        elif parsed.name in DIRECTIVES:
            directives.append(checked(parsed, text))
            warnings += oddities(directives[-1])
        else:
            raise _unknown_directive(text[parsed.offset :], parsed.offset)
    return directives, warnings


def _without_comment(text: str) -> str:
    code = _UP_TO_COMMENT.match(text)
    assert code
    return code[0].rstrip()


def _stand_in(name: str) -> list[ParsedDirective]:
    """For a broken directive: a broken #IF still opens a block, so that its #ENDIF is no second error."""
    if name in CLOSERS:
        return [ParsedDirective(name, 0, (), ())]
    directive = DIRECTIVES[name]
    if directive.kind == "statement":
        return []
    arguments = [
        ["symbol", "File", 0] if parameter.startswith("%") else ["string", ""]
        for parameter in directive.arguments.split(", ")
        if parameter and parameter[0] not in "[."
    ]
    return [ParsedDirective(name, 0, arguments, ())]


def _unknown_directive(text: str, offset: int) -> Mistake:
    keyword = _KEYWORD.match(text)
    written = keyword[0] if keyword else text[:2]
    known = [f"#{name}" for name in (*DIRECTIVES, *CLOSERS)]
    escape = "write %# to start an output line with #"
    near = did_you_mean(written, known)
    return Mistake(f"unknown directive {written}", offset, f"{near} Or {escape}" if near else escape)


class _Parser:
    def __init__(self, text: str) -> None:
        self.lines = text.removesuffix("\n").split("\n") if text else []
        self.number = 0  # of the line in hand, and so the index of the next
        self.indent = ""
        self.top_level: list[Node] = []
        self.section: Statement | None = None
        self.body = self.top_level  # where a line outside every block goes
        self.blocks: list[Statement] = []  # those that are open, outermost first
        self.nested: list[Statement] = []
        self.declared: set[str] = set()
        self.used: set[str] = set()
        self.points: set[str] = set()
        self.mistakes: list[tuple[Severity, str, int, int, str]] = []

    def parse(self) -> ParsedFile:
        while self.number < len(self.lines):
            line = self.lines[self.number]
            self.number += 1
            text = line.lstrip(" \t")
            self.indent = line[: len(line) - len(text)]
            try:
                self._line(text)
            except Mistake as mistake:
                self._report(mistake)
        self._close_all("the end of the file")
        self.mistakes.sort(key=lambda mistake: mistake[2:4])
        declared, used, points = sorted(self.declared), sorted(self.used), sorted(self.points)
        return ParsedFile(self.top_level, self.nested, declared, used, points, self.mistakes)

    def _line(self, text: str) -> None:
        if text.startswith(("#!", "#$")):
            if _SHEBANG.match(text):
                self._report(Mistake("this line is a comment", 0, "write %#! to generate it"), "warning")
            return
        if keyword := _KEYWORD.match(text):
            self._directive_line(text, keyword[1].upper())
        elif text.startswith("#") and text[1:2] not in ("", " ", "\t", "?", "<"):
            raise _unknown_directive(text, 0)
        elif self.section and self.section.name == "CONTROL" and text[:9].rstrip().upper() == "CONTROLS":
            self._add(Statement("CONTROLS", self.number, self.indent, 0, (), (), self._controls()))
        else:
            self._add(parse_output_line(text, self.number, self.indent))

    def _directive_line(self, text: str, first: str) -> None:
        if first not in DIRECTIVES and first not in CLOSERS:
            raise _unknown_directive(text, 0)
        try:
            directives, warnings = _directives(_without_comment(text))
        except Mistake as mistake:
            self._report(mistake)
            directives, warnings = _stand_in(first), ()
        for warning in warnings:
            self._report(warning, "warning")
        for name, offset, arguments, attributes in directives:
            self._directive(Statement(name, self.number, self.indent, offset, arguments, attributes))

    def _directive(self, statement: Statement) -> None:
        if statement.name in CLOSERS:
            self._close(statement)
            return
        self.used.add(statement.name)
        self.declared.update(filter(None, _declared_by(statement)))
        if statement.name == "EMBED":
            self.points.add(label(statement.arguments[0]))
        match DIRECTIVES[statement.name].kind:
            case "section":
                self._start_section(statement)
            case "block":
                self._open(statement)
            case "raw":
                self._add(statement._replace(body=self._raw_lines(statement)))
            case "branch":
                self._branch(statement)
            case _ if statement.name == "INCLUDE":
                self._include(statement)
            case _:
                self._check_place(statement)
                self._add(statement)

    def _add(self, node: Node) -> None:
        body: Any = self.body
        if self.blocks:
            if mistake := futility(node, self.blocks):
                self._report(mistake, "warning")
            block = self.blocks[-1]
            body = block.body
            if block.name in _BRANCHES:
                if not body:
                    if isinstance(node, Text) and node.is_blank:
                        return
                    raise Mistake("this line is in no branch of the #CASE", 0, "put #OF(value) before it")
                body = body[-1].body
        body.append(node)

    def _start_section(self, statement: Statement) -> None:
        self._close_all(f"the #{statement.name} of line {statement.line}")
        self.body = []
        self.section = statement._replace(body=self.body)
        self.top_level.append(self.section)

    def _include(self, statement: Statement) -> None:
        if self.blocks:
            self.nested.append(statement)
            self._add(statement)
        else:
            # The included file may start sections, so only the registry knows whose the next lines are.
            self.body = self.top_level
            self._add(statement)

    def _open(self, statement: Statement) -> None:
        branches = [statement._replace(body=[])] if statement.name == "IF" else []
        block = statement._replace(body=branches)
        try:
            if len(self.blocks) == limits.NESTING:
                raise Mistake(
                    f"blocks are nested more than {limits.NESTING} deep", 0, "move some to a #GROUP"
                )
            self._check_place(statement)
            if len(self.blocks) < limits.NESTING:
                self._add(block)
            if statement.name == "DEFINE":
                self.nested.append(block)
        finally:
            self.blocks.append(block)

    def _branch(self, statement: Statement) -> None:
        block = self.blocks[-1] if self.blocks else None
        if block is None or statement.name not in _BRANCHES.get(block.name, ()):
            owners = " or ".join(f"#{name}" for name in _BRANCHES if statement.name in _BRANCHES[name])
            hint = f"close the #{block.name} of line {block.line} first" if block else ""
            raise Mistake(f"#{statement.name} belongs directly inside {owners}", statement.offset, hint)
        branches: Any = block.body
        if branches and branches[-1].name == "ELSE":
            hint = f"#ELSE is the last branch of the #{block.name} of line {block.line}"
            raise Mistake(f"#{statement.name} follows #ELSE", statement.offset, hint)
        branches.append(statement._replace(body=[]))

    def _check_place(self, statement: Statement) -> None:
        check_nesting(statement, self.blocks, self.section.name if self.section else "")

    def _close(self, closer: Statement) -> None:
        for depth in reversed(range(len(self.blocks))):
            if closer.name in ("END", DIRECTIVES[self.blocks[depth].name].closer):
                self._close_all(f"the #{closer.name} of line {closer.line}", depth + 1)
                self.blocks.pop()
                return
        hint = ""
        if self.blocks:
            block = self.blocks[-1]
            hint = f"the open block is the #{block.name} of line {block.line}"
        raise Mistake(f"this #{closer.name} closes nothing", closer.offset, hint)

    def _close_all(self, reached: str, keep: int = 0) -> None:
        while len(self.blocks) > keep:
            self._report_open(self.blocks.pop(), reached)

    def _report_open(self, block: Statement, reached: str) -> None:
        message = f"this #{block.name} is still open at {reached}"
        hint = f"close it with #{DIRECTIVES[block.name].closer}"
        self.mistakes.append(("error", message, block.line, block.locate("").column, hint))

    def _raw_lines(self, block: Statement) -> list[str]:
        for index in range(self.number, len(self.lines)):
            keyword = _KEYWORD.match(self.lines[index].lstrip())
            if keyword and keyword[1].upper() in ("END", DIRECTIVES[block.name].closer):
                lines, self.number = self.lines[self.number : index], index + 1
                return lines
        self._report_open(block, "the end of the file")
        self.number = len(self.lines)
        return []

    def _controls(self) -> list[str]:
        """The lines below CONTROLS, up to the next directive. A continued one may start with #ORIG."""
        start = self.number
        while self.number < len(self.lines):
            continues = self.lines[self.number - 1].rstrip().endswith("|")
            if _KEYWORD.match(self.lines[self.number].lstrip()) and not continues:
                break
            self.number += 1
        return [_without_comment(line) for line in self.lines[start : self.number]]

    def _report(self, mistake: Mistake, severity: Severity = "error") -> None:
        column = len(self.indent) + mistake.offset + 1
        self.mistakes.append((severity, mistake.message, self.number, column, mistake.hint))


def _declared_by(statement: Statement) -> Iterator[str]:
    if statement.name in _DECLARING:
        yield label(statement.argument(0))
    elif statement.name == "GROUP":
        yield from (parameter[2] for parameter in statement.arguments[1:])
    elif statement.name == "PROMPT":
        yield from map(label, statement.operands())
    elif statement.name == "BUTTON":
        yield label(statement.setting("MULTI"))
