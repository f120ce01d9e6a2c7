"""Splits a file into lines, and nests them in blocks and sections. It goes on after an error."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import cast

from tplgen import limits
from tplgen.diagnostics import Severity, UnlocatedError, did_you_mean
from tplgen.languages.clarion.hints import hint_for_c
from tplgen.languages.clarion.syntax.directives import CLOSERS, DIRECTIVES
from tplgen.languages.clarion.syntax.expressions import Parameter, StringLiteral, SymbolName, label
from tplgen.languages.clarion.syntax.forms import checked, directive_warnings
from tplgen.languages.clarion.syntax.grammar import ParsedDirective, parse_directives
from tplgen.languages.clarion.syntax.nesting import check_nesting, is_stray_decision, no_effect_warning
from tplgen.languages.clarion.syntax.nodes import TEXT, Body, Node, ParsedFile, Problem, Statement, Text
from tplgen.languages.clarion.syntax.output_lines import parse_output_line
from tplgen.text import Source

_KEYWORD = re.compile(r"#([A-Za-z]\w*)")
_UP_TO_COMMENT = re.compile(r"(?:[^'#]++|'[^']*+'?|#(?![!<$]))*+")
_UP_TO_PLAIN_COMMENT = re.compile(r"(?:[^'!/#]++|'[^']*+'|!=|/(?!/)|#(?=[A-Za-z]))*+(?=[!/#])")
_MOST_STRAY_SIGNS = 3
_BRANCHES = {"IF": ("ELSIF", "ELSE"), "CASE": ("OF", "OROF", "ELSE")}
_DECLARING = ("DECLARE", "EQUATE", "ALIAS", "TRYALIAS")

_SHEBANG = re.compile(r"#! ?/(?:usr|bin)/")


def parse(source: Source) -> ParsedFile:
    return _Parser(source.text).parse()


@lru_cache(maxsize=1 << 16)
def _directives(text: str) -> tuple[Sequence[ParsedDirective], Sequence[UnlocatedError]]:
    """The directives of a line, and warnings. Most lines of a large template set occur more than once."""
    directives, warnings = [], list[UnlocatedError]()
    for parsed in parse_directives(text):
        if parsed.name in CLOSERS:
            directives.append(parsed)
        elif parsed.name in DIRECTIVES:
            directives.append(checked(parsed, text))
            warnings += directive_warnings(directives[-1])
        else:
            raise _unknown_directive(text[parsed.offset :], parsed.offset)
    return directives, warnings


def _ignoring_stray_text(text: str) -> tuple[Sequence[ParsedDirective], Sequence[UnlocatedError]]:
    """Parse a line of directives. Like Clarion, accept a plain comment or a sign after a complete one."""
    try:
        return _directives(text)
    except UnlocatedError:
        for end in _possible_ends(text):
            with suppress(UnlocatedError):
                directives, warnings = _directives(text[:end])
                stray = text[end:].lstrip()
                message = f"`{stray[:20]}` after the directive is ignored"
                hint = "remove it; a comment starts with #!"
                return directives, [*warnings, UnlocatedError(message, hint, at=len(text) - len(stray))]
        raise


def _possible_ends(text: str) -> Iterator[int]:
    """Yield where a directive may end: at a comment in another language's style, or before trailing signs."""
    end = len(text)
    if comment := _UP_TO_PLAIN_COMMENT.match(text):
        yield (end := comment.end())
    for _ in range(_MOST_STRAY_SIGNS):
        end = len(text[:end].rstrip()) - 1
        if text[end].isalnum():
            return
        yield end


def _without_comment(text: str) -> str:
    code = _UP_TO_COMMENT.match(text)
    assert code
    return code[0].rstrip()


def _placeholder(name: str) -> list[ParsedDirective]:
    """For a broken directive: a broken #IF still opens a block, so that its #ENDIF is no second error."""
    if name in CLOSERS:
        return [ParsedDirective(name, 0, (), ())]
    directive = DIRECTIVES[name]
    if directive.kind == "statement":
        return []
    arguments = [
        SymbolName("File", 0) if parameter.startswith("%") else StringLiteral("")
        for parameter in directive.arguments.split(", ")
        if parameter and parameter[0] not in "[."
    ]
    return [ParsedDirective(name, 0, arguments, ())]


def _unknown_directive(text: str, offset: int) -> UnlocatedError:
    keyword = _KEYWORD.match(text)
    written = keyword[0] if keyword else text[:2]
    known = [f"#{name}" for name in (*DIRECTIVES, *CLOSERS)]
    escape = "write %# to start an output line with #"
    near = did_you_mean(written, known)
    return UnlocatedError(
        f"unknown directive {written}", f"{near} Or {escape}" if near else escape, at=offset
    )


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
        self.problems: list[Problem] = []

    def parse(self) -> ParsedFile:
        while self.number < len(self.lines):
            line = self.lines[self.number]
            self.number += 1
            text = line.lstrip(" \t")
            self.indent = line[: len(line) - len(text)]
            try:
                self._line(text)
            except UnlocatedError as problem:
                self._report(problem)
        self._close_all("the end of the file")
        self.problems.sort(key=lambda problem: (problem.line, problem.column))
        declared, used, points = sorted(self.declared), sorted(self.used), sorted(self.points)
        return ParsedFile(self.top_level, self.nested, declared, used, points, self.problems)

    def _line(self, text: str) -> None:
        if text.startswith(("#!", "#$")):
            if _SHEBANG.match(text):
                self._report(
                    UnlocatedError("this line is a comment", "write %#! to generate it", at=0), "warning"
                )
            return
        if keyword := _KEYWORD.match(text):
            self._directive_line(text, keyword[1].upper())
        elif self.section and self.section.name == "CONTROL" and text[:9].rstrip().upper() == "CONTROLS":
            self._add(Statement("CONTROLS", self.number, self.indent, 0, (), (), raw_lines=self._controls()))
        else:
            self._add(parse_output_line(text, self.number, self.indent))

    def _directive_line(self, text: str, first: str) -> None:
        if first not in DIRECTIVES and first not in CLOSERS:
            raise _unknown_directive(text, 0)
        try:
            directives, warnings = _ignoring_stray_text(_without_comment(text))
        except UnlocatedError as problem:
            self._report(problem)
            is_c_statement = first != "IF" and hint_for_c(text)
            directives, warnings = [] if is_c_statement else _placeholder(first), ()
        for warning in warnings:
            self._report(warning, "warning")
        for name, offset, arguments, attributes in directives:
            self._directive(Statement(name, self.number, self.indent, offset, arguments, attributes))

    def _directive(self, statement: Statement) -> None:
        if statement.name in CLOSERS:
            self._close(statement)
            return
        self.used.add(statement.name)
        self.declared.update(filter(None, declared_by(statement)))
        if statement.name == "EMBED":
            self.points.add(label(statement.arguments[0]))
        match DIRECTIVES[statement.name].kind:
            case "section":
                self._start_section(statement)
            case "block":
                self._open(statement)
            case "raw" if statement.name == "VERBATIM":
                self._add(statement._replace(body=self._verbatim(statement)))
            case "raw":
                self._add(statement._replace(raw_lines=self._raw_lines(statement)))
            case "branch":
                self._branch(statement)
            case _ if statement.name == "INCLUDE":
                self._include(statement)
            case _ if is_stray_decision(statement, self.blocks, self.section.name if self.section else ""):
                message = f"#{statement.name} is outside any #RESTRICT, so it only ends the lines around it"
                hint = "write #RETURN, or give the #AT a WHERE(condition)"
                self._report(UnlocatedError(message, hint, at=statement.offset), "warning")
                self._add(statement._replace(name="RETURN"))
            case _:
                self._check_place(statement)
                self._add(statement)

    def _add(self, node: Node) -> None:
        body: Body = self.body
        if self.blocks:
            if problem := no_effect_warning(node, self.blocks):
                self._report(problem, "warning")
            block = self.blocks[-1]
            body = block.body
            if block.name in _BRANCHES:
                if not body:
                    if isinstance(node, Text) and node.is_blank:
                        return
                    raise UnlocatedError(
                        "this line is in no branch of the #CASE", "put #OF(value) before it", at=0
                    )
                body = cast(Statement, body[-1]).body
        cast("list[Node]", body).append(node)  # the bodies of open blocks are still lists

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
                raise UnlocatedError(
                    f"blocks are nested more than {limits.NESTING} deep", "move some to a #GROUP", at=0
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
            raise UnlocatedError(
                f"#{statement.name} belongs directly inside {owners}", hint, at=statement.offset
            )
        branches = cast("list[Statement]", block.body)
        if branches and branches[-1].name == "ELSE":
            hint = f"#ELSE is the last branch of the #{block.name} of line {block.line}"
            raise UnlocatedError(f"#{statement.name} follows #ELSE", hint, at=statement.offset)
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
        raise UnlocatedError(f"this #{closer.name} closes nothing", hint, at=closer.offset)

    def _close_all(self, reached: str, keep: int = 0) -> None:
        while len(self.blocks) > keep:
            self._report_open(self.blocks.pop(), reached)

    def _report_open(self, block: Statement, reached: str) -> None:
        message = f"this #{block.name} is still open at {reached}"
        hint = hint_for_c(self.lines[block.line - 1]) or f"close it with #{DIRECTIVES[block.name].closer}"
        self.problems.append(Problem(block.line, block.locate("").column, "error", message, hint))

    def _verbatim(self, block: Statement) -> list[Text]:
        """Return the block's lines as output lines. #END may well be among them, so it closes nothing."""
        lines = []
        for number, line in enumerate(self._raw_lines(block, closed_by_end=False), block.line + 1):
            text = line.lstrip(" \t")
            lines.append(
                Text(TEXT, number, line[: len(line) - len(text)], [StringLiteral(text)] if text else [])
            )
        return lines

    def _raw_lines(self, block: Statement, closed_by_end: bool = True) -> list[str]:
        closers = (DIRECTIVES[block.name].closer, *(["END"] if closed_by_end else []))
        for index in range(self.number, len(self.lines)):
            keyword = _KEYWORD.match(self.lines[index].lstrip())
            if keyword and keyword[1].upper() in closers:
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

    def _report(self, problem: UnlocatedError, severity: Severity = "error") -> None:
        column = len(self.indent) + problem.at + 1
        hint = (severity == "error" and hint_for_c(self.lines[self.number - 1])) or problem.hint
        self.problems.append(Problem(self.number, column, severity, problem.message, hint))


def declared_by(statement: Statement) -> Iterator[str]:
    """Yield the names of the symbols that a directive declares. Some may be empty."""
    if statement.name in _DECLARING:
        yield label(statement.argument(0))
    elif statement.name == "GROUP":
        yield from (each.name for each in statement.arguments if isinstance(each, Parameter))
    elif statement.name == "PROMPT":
        yield from map(label, statement.operands())
    elif statement.name == "BUTTON":
        yield label(statement.setting("MULTI"))
