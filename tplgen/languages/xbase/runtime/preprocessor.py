"""Walks a source and its headers, line by line, and fills a listing. It continues after an error."""

from collections.abc import Callable, Mapping, Sequence

from tplgen import limits
from tplgen.diagnostics import Call, Diagnostic, Location, UnlocatedError
from tplgen.language import Origin
from tplgen.languages.xbase.errors import FatalError
from tplgen.languages.xbase.rewriting.budget import Budget, StepLimitError
from tplgen.languages.xbase.rewriting.expander import Expander, Rewrite
from tplgen.languages.xbase.rewriting.rule_set import RuleSet
from tplgen.languages.xbase.runtime import code_blocks
from tplgen.languages.xbase.runtime.branches import Branches
from tplgen.languages.xbase.runtime.code_blocks import OpenBlock
from tplgen.languages.xbase.runtime.cursor import Cursor
from tplgen.languages.xbase.runtime.definitions import Definitions
from tplgen.languages.xbase.runtime.headers import Checkpoint, Headers
from tplgen.languages.xbase.runtime.listing import Listing
from tplgen.languages.xbase.runtime.predefined import predefined_constants
from tplgen.languages.xbase.syntax import text_blocks
from tplgen.languages.xbase.syntax.dialects import Dialect
from tplgen.languages.xbase.syntax.directives import CONDITIONAL, Directive
from tplgen.languages.xbase.syntax.scanner import Line, SourceFile
from tplgen.languages.xbase.syntax.text_blocks import Block, TextBlock, Verbatim
from tplgen.languages.xbase.syntax.tokens import END, Token, as_written, spell
from tplgen.text import Source

_STEPS_PER_LINE = 8
_STEPS_PER_INCLUDE = 200
_NO_ORIGINS: Mapping[int, Origin] = {}

Tracer = Callable[[Location, Rewrite], None]


class _AbortedError(Exception):
    """Leaves all the open files after a `FatalError` has been reported."""


class Preprocessor:
    """Preprocesses one source. An instance is used once."""

    def __init__(
        self,
        source: Source,
        dialect: Dialect,
        rules: RuleSet,
        headers: Headers,
        epoch_seconds: Callable[[], int],
        *,
        wants_origins: bool = False,
        tracer: Tracer | None = None,
    ) -> None:
        self._dialect = dialect
        self._encodings = headers.encodings
        self._source = SourceFile(headers.encodings.prepare(source), dialect)
        self._rules = rules
        self._headers = headers
        self._wants_origins = wants_origins
        self._epoch_seconds = epoch_seconds
        self._may_use_checkpoints = not wants_origins and not tracer
        self._cursor = cursor = Cursor(self._source)
        self._budget = Budget()
        self._granted: set[str] = set()
        self._branches = Branches()
        self._expander = Expander(rules, self._budget, predefined_constants(cursor, self._read_clock))
        if tracer:
            self._expander.on_rewrite = lambda rewrite: tracer(cursor.location, rewrite)
        self._definitions = Definitions(rules, self._branches, self._expander, cursor)
        self._listing = Listing(source.path)
        self._code_blocks: list[OpenBlock] = []
        # What the present line has left to do when it is written:
        self._deferred: list[Directive] = []
        self._block: Block | None = None

    def run(self, rule_files: Sequence[Source]) -> tuple[Listing, list[Diagnostic]]:
        diagnostics = self._cursor.diagnostics
        try:
            for rule_file in rule_files:
                self._reporting_errors(self._read_header, rule_file, 1)
            if not self._listing.has_code:
                self._listing = Listing(self._source.path)
            self._read(self._source)
            self._reporting_errors(self._listing.pad, len(self._source.lines) + 1)
        except _AbortedError:
            return self._listing, diagnostics
        for block in self._code_blocks:
            hint = "end it with }, or put ; after the | to continue the line"
            diagnostics.append(Diagnostic("this code block is never closed", block.location, hint))
        return self._listing, diagnostics + self._branches.unclosed()

    def _read(self, file: SourceFile) -> None:
        if file.path in self._granted:
            self._budget.spend(len(file.lines))
        else:
            self._granted.add(file.path)
            self._budget.grant(file.size)
        self._cursor.file = file
        number = 1
        while number <= len(file.lines):
            line = self._cursor.line = file.line_at(number)
            number = line.last + 1
            if line.tokens or line.error:
                self._reporting_errors(self._process_line, line)
            if self._deferred or self._block:
                number = self._run_deferred(line) + 1
            elif self._branches.skipping:
                number = text_blocks.likely_end(file, line) + 1

    def _reporting_errors(self, action: Callable[..., None], *arguments: object) -> None:
        """Run `action`, and report any error that it raises at the current line."""
        try:
            action(*arguments)
            return
        except StepLimitError:
            failure = self._expander.step_limit_error()
            self._cursor.report(failure)
        except UnlocatedError as raised:
            failure = raised
            self._cursor.report(failure, via=self._expander.calls)
        if isinstance(failure, FatalError):
            raise _AbortedError

    def _process_line(self, line: Line) -> None:
        self._expander.start_line(line.tokens)
        self._budget.spend(_STEPS_PER_LINE)
        if line.error:
            raise line.error.with_traceback(None)
        if self._encodings.converted and not self._branches.skipping:
            self._encodings.warn_if_changed(self._cursor.file.path, as_written(line.tokens), self._cursor)
        if line.directive:
            if statement := self._run_directive(line.directive):
                self._rewrite(statement, line.first)
        elif self._branches.skipping:
            return
        elif self._code_blocks or code_blocks.opens_block(line.tokens):
            self._process_code_block_line(line)
        elif self._expander.is_plain(line.tokens) and line.tokens[0].key != "TEXT" and not line.has_inline_c:
            self._listing.write(line.first, as_written(line.tokens), self._origin(line.first))
        else:
            self._rewrite(line.tokens, line.first)

    def _run_deferred(self, line: Line) -> int:
        """Run the includes, pragmas and text block that `line` left. Return the last line consumed."""
        file, deferred, block = self._cursor.file, self._deferred, self._block
        self._deferred, self._block = [], None
        for directive in deferred:
            self._reporting_errors(self._include if directive.name == "include" else self._pass_on, directive)
        if block is None:
            return line.last
        try:
            end = text_blocks.end_of(block.ending, file, line)
        except UnlocatedError as failure:
            self._cursor.report(failure)
            return len(file.lines)
        self._reporting_errors(self._write_block, block, line.last + 1, end)
        return end

    # Statements

    def _rewrite(self, line: list[Token], number: int, inner: Mapping[int, Origin] = _NO_ORIGINS) -> None:
        """Rewrite and write each statement of a line. `inner` has the origins of its code blocks' lines."""
        tokens = [*self._expander.with_brackets(line), END]
        start = 0
        while start < len(tokens) - 1:
            end = self._expander.expand_statement(tokens, start)
            replacement = self._run_statement(tokens[start:end])
            if replacement is None:
                start = end + 1
                continue
            blanks = tokens[start].blanks
            keeps_separator = replacement or tokens[end] is END
            tokens[start : end if keeps_separator else end + 1] = replacement
            if tokens[start] is not END:
                tokens[start] = tokens[start].after(blanks)
        tokens.pop()
        parts = spell(tokens).split("\n")
        for at, part in enumerate(parts, number):
            if part:  # only the last part can end with a `;` that would join the next line on
                self._listing.write(at, part, self._origin(at, inner), is_raw=at < number + len(parts) - 1)

    def _run_statement(self, statement: list[Token]) -> list[Token] | None:
        """If a rewritten statement is for the preprocessor, run it and return its replacement."""
        if statement and statement[0].key == "#":
            directive = Directive(statement, self._cursor.location, self._dialect)
            self._budget.spend(_STEPS_PER_LINE + len(directive.text))
            return self._run_directive(directive)
        if self._branches.skipping:
            return []
        if block := text_blocks.opened_by_statement(statement):
            self._block = block
            return [] if isinstance(block, TextBlock) else None
        return None

    def _origin(self, number: int, inner: Mapping[int, Origin] = _NO_ORIGINS) -> Origin | None:
        if not self._wants_origins:
            return None
        cursor = self._cursor
        location = cursor.file.start_of(min(number, len(cursor.file.lines)))
        return inner.get(number) or Origin(location, (*self._expander.calls, *cursor.includes))

    def _process_code_block_line(self, line: Line) -> None:
        tokens = line.tokens
        statement = OpenBlock(tokens.copy(), self._cursor.location, self._listing, {})
        while self._code_blocks and (brace := code_blocks.closing_brace(tokens)) is not None:
            del statement.tokens[len(statement.tokens) - len(tokens) + brace :]
            self._rewrite(statement.tokens, statement.location.line, statement.origins)
            self._listing.pad(line.first)
            statement = self._code_blocks.pop().closed(self._listing, tokens[brace:])
            self._listing = statement.listing
            self._expander.start_line(statement.tokens)
            tokens = tokens[brace + 1 :]
        if not code_blocks.opens_block(statement.tokens):
            self._rewrite(statement.tokens, statement.location.line, statement.origins)
        elif len(self._code_blocks) < limits.NESTING:
            self._code_blocks.append(statement)
            self._listing = Listing(self._cursor.file.path, line.first + 1, self._listing.characters)
        else:
            raise FatalError(f"code blocks nest more than {limits.NESTING} deep", "end each with }")

    # Directives

    def _run_directive(self, directive: Directive) -> list[Token]:
        """Run a directive, and return the statement that replaces it, which is usually empty."""
        if self._branches.skipping and directive.name not in CONDITIONAL:
            return []
        if action := self._definitions.actions.get(directive.name):
            action(directive)
            return []
        if not directive.name:
            raise directive.unknown()
        block = text_blocks.opened_by_pragma(directive) if directive.name == "pragma" else None
        if isinstance(block, TextBlock) and block.file_name:
            return block.streamed(self._streamed_text(block.file_name))
        self._block = block or self._block
        if isinstance(block, TextBlock):
            return block.first
        if directive.name != "line" or directive.arguments:  # rules use a bare #line to end an #error
            self._deferred.append(directive)
        return []

    def _streamed_text(self, name: str) -> str:
        source = self._encodings.prepare(self._headers.find(name, self._cursor.file.path))
        text = source.text
        if "\0" in text:
            hint = "leave it to the compiler, with #pragma __binarystreaminclude"
            self._cursor.warn(f"{name} is read as text, so some of its bytes may change", hint, near=name)
        else:
            self._encodings.warn_if_changed(source.path, text, self._cursor)
        return text

    def _pass_on(self, directive: Directive) -> None:
        number = self._cursor.line.first
        self._listing.write(number, spell(directive.tokens), self._origin(number))

    def _write_block(self, block: Block, first: int, end: int) -> None:
        file, lines = self._cursor.file, self._cursor.file.lines
        self._encodings.warn_if_changed(file.path, "".join(lines[first - 1 : end - 1]), self._cursor)
        if isinstance(block, Verbatim):
            for number in range(first, end + 1):
                text = lines[number - 1] if number <= len(lines) else block.ending.name
                self._listing.write(number, text, self._origin(number), is_raw=True)
            return
        opened_by = self._expander.applied
        for index, statement in block.statements(lines[first - 1 : end - 1]):
            self._cursor.line = Line(first + index)
            self._expander.start_line(statement, opened_by)
            self._rewrite(statement, first + index)

    # Headers

    def _include(self, directive: Directive) -> None:
        cursor = self._cursor
        if len(cursor.includes) >= limits.NESTING:
            hint = "a header that includes itself needs #ifndef, #define and #endif around its text"
            raise FatalError(f"includes nest more than {limits.NESTING} deep", hint)
        self._budget.spend(_STEPS_PER_INCLUDE)
        header = self._headers.find(directive.file_name, cursor.file.path)
        if not cursor.includes:
            self._listing.pad(cursor.line.first)
        outer = cursor.includes
        cursor.includes = (Call(f"#include {directive.text}", directive.location), *outer)
        try:
            self._read_header(header, cursor.line.last + 1)
        finally:
            cursor.includes = outer

    def _read_header(self, header: Source, resume_at: int) -> None:
        """Read a header, or go straight to a checkpoint that another source left after reading it."""
        rules, cursor = self._rules, self._cursor
        version = rules.version if self._may_use_checkpoints and cursor.file is self._source else None
        if version and (checkpoint := self._headers.checkpoint_after(header, version)):
            rules.restore(checkpoint.rules)
            cursor.diagnostics += checkpoint.warnings
            self._listing.extend(checkpoint.lines)
            self._listing.mark(cursor.file.path, resume_at)
            return
        file, line, state = cursor.file, cursor.line, self._state()
        self._listing.mark(header.path, 1)
        first_line = len(self._listing.lines) - 1
        first_lookup, first_diagnostic = len(self._headers.lookups), len(cursor.diagnostics)
        self._read(self._headers.open(header, self._dialect))
        cursor.file, cursor.line = file, line
        self._listing.mark(file.path, resume_at)
        reported = cursor.diagnostics[first_diagnostic:] if version else []
        if version and self._state() == state and all(each.severity != "error" for each in reported):
            lines, lookups = self._listing.lines[first_line:-1], self._headers.lookups[first_lookup:]
            self._headers.remember(header, version, Checkpoint(rules.snapshot(), lines, lookups, reported))

    def _state(self) -> object:
        """Return the state that a checkpoint cannot restore. A header that changes it gets none."""
        return self._branches.state(), self._listing, self._may_use_checkpoints

    def _read_clock(self) -> int:
        self._may_use_checkpoints = False  # they do not record this read
        return self._epoch_seconds()
