"""Every error that can be seen without running a template."""

import re
from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, TplgenError, warning, with_location
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.languages.entirex.loading import Templates, load_idl, load_template
from tplgen.languages.entirex.runtime import arithmetic
from tplgen.languages.entirex.runtime.errors import wrong_result_count
from tplgen.languages.entirex.runtime.flags import Flags
from tplgen.languages.entirex.runtime.printf import printf
from tplgen.languages.entirex.settings import Settings, settings_of
from tplgen.languages.entirex.template import nodes
from tplgen.languages.entirex.template.vocabulary import (
    LOOP_NEEDS,
    NUMBER_FORMATS,
    SEQUENCES,
    Scope,
    deprecated_size,
    outside_loop,
)
from tplgen.limits import room_to_recurse

_Scopes = frozenset[Scope]

_OUTSIDE_LOOPS: _Scopes = frozenset(["file"])
_ANYWHERE: _Scopes = frozenset(SEQUENCES.values())
_OPENED_BY: dict[str, _Scopes] = {
    "library": frozenset(["file", "library"]),
    "program": frozenset(["library", "program", "owner"]),
    "x_struct": frozenset(["library", "structure", "owner"]),
    "name": frozenset(["library", "owner", "name", "parameter"]),
}
_FREE_TEXT_SEQUENCES = ("type", "index", "Index", "direction", "member", "outBlank", "SameLineComment")
_PLAIN_PERCENT_WORD = re.compile(r"%(\w{4,40})")
_FOLDED_SEQUENCES = {word.lower(): word for word in SEQUENCES}


@room_to_recurse()
def lint_job(job: Job, inputs: Inputs, syntax_only: bool) -> list[Diagnostic]:
    settings = settings_of(job)
    found: list[Diagnostic] = []
    for path in job.models:
        try:
            found += load_idl(inputs, path).diagnostics
        except TplgenError as failure:
            found += with_location(failure, Location(path)).diagnostics
    linters = []
    for path in job.templates:
        try:
            linters.append(_Linter(inputs, path, settings, syntax_only))
        except TplgenError as failure:
            found += with_location(failure, Location(path)).diagnostics
    for linter in linters:
        linter.check()
    # Among loose files, one that another calls is checked as it is called. A job runs each on its own.
    called = {path for linter in linters for path in linter.called} if job.configuration is None else set()
    for linter in [linter for linter in linters if linter.path not in called] or linters:
        found += linter.found
    return sorted(dict.fromkeys(found), key=lambda diagnostic: diagnostic.location or ())


class _Linter:
    """Follows a main template through its loops and calls."""

    def __init__(self, inputs: Inputs, path: str, settings: Settings, syntax_only: bool) -> None:
        self.path = path
        self.found: list[Diagnostic] = []
        self.called: set[str] = set()
        self._inputs = inputs
        self._templates = Templates(inputs, path, settings)
        self._syntax_only = syntax_only
        self._seen: set[tuple[str, _Scopes]] = set()
        self._depth = 0

    def check(self) -> None:
        # A file that is taken on its own may be called from inside any loop.
        self._template(self._templates.main, _ANYWHERE if self._syntax_only else _OUTSIDE_LOOPS, Flags())

    def _template(self, template: nodes.Template, scopes: _Scopes, flags: Flags) -> None:
        if (template.path, scopes) in self._seen or self._depth > limits.CALL_DEPTH:
            return
        self._seen.add((template.path, scopes))
        self.found += template.diagnostics if self._syntax_only else self._templates.errors(template)
        for switches in _other_branches(template):
            self.found += load_template(self._inputs, template.path, switches).diagnostics
        self._depth += 1
        self._body(template.body, scopes, flags)
        self._depth -= 1

    def _body(self, body: nodes.Body, scopes: _Scopes, flags: Flags) -> None:
        for statement in body:
            if not (isinstance(statement, nodes.Write) and "verbose" in flags.on):
                self._operands(statement, scopes)
            inner_scopes = self._statement(statement, scopes, flags)
            for inner in nodes.bodies(statement):
                self._body(inner, inner_scopes, flags)

    def _statement(self, statement: nodes.Statement, scopes: _Scopes, flags: Flags) -> _Scopes:
        """Check one statement, and return the scopes of the statements inside it."""
        match statement:
            case nodes.Loop(location, over):
                self._need(over, LOOP_NEEDS[over], scopes, location)
                return _OPENED_BY[over] if over == "library" else scopes | _OPENED_BY[over]
            case nodes.Report(location, "unsupportedprogram"):
                self._need("UnsupportedProgram", "program", scopes, location)
            case nodes.Flag(_, name, state):
                flags.switch(name, state)
            case nodes.Compute(text=text):
                self._expression(text)
            case nodes.Substring(start=start, length=length):
                self._position(start, "the start")
                if length.verbatim.lower() != "all":
                    self._position(length, "the length")
            case nodes.Using(_, target, (layout, *_)) if target in (*NUMBER_FORMATS, "%Format"):
                if layout.is_constant:
                    self._try(layout, lambda: printf(layout.verbatim, "" if target == "%Format" else 0))
            case nodes.Include(location, name):
                if template := self._callee(name, location):
                    self._template(template, scopes, flags)
            case nodes.Execute(name=text) if text.is_constant:
                self._execute(statement, scopes)
        return scopes

    def _execute(self, call: nodes.Execute, scopes: _Scopes) -> None:
        template = self._callee(call.name.verbatim, call.location)
        if template is None:
            return
        self._template(template, scopes - {"parameter"}, Flags())
        counts = _result_counts(template)
        if counts and len(call.results) not in counts:
            self.found.append(wrong_result_count(call, call.name.verbatim, max(counts)))

    def _callee(self, name: str, location: Location) -> nodes.Template | None:
        if self._syntax_only:
            return None
        try:
            template = self._templates.find(name, location)
        except TplgenError as failure:
            self.found += with_location(failure, location).diagnostics
            return None
        if template.path != self.path:
            self.called.add(template.path)
        return template

    def _operands(self, statement: nodes.Statement, scopes: _Scopes) -> None:
        if isinstance(statement, nodes.Using):
            if statement.target == "%outBlank":  # never interpreted
                return
            scopes = _ANYWHERE  # its strings are expanded where they are used
        for part in _strings_and_variables(statement):
            self._part(part, scopes)

    def _part(self, part: nodes.Part | nodes.Text, scopes: _Scopes) -> None:
        match part:
            case nodes.Text(location, parts):
                self.found += _misspelled_sequences(parts, location)
                for inner in parts:
                    self._part(inner, scopes)
            case nodes.Substitution(location, "size"):
                self.found.append(deprecated_size(location))
            case nodes.Substitution(location, word):
                self._need(word, SEQUENCES[word], scopes, location)
            case nodes.Variable(subscript=nodes.Text() as subscript):
                self._part(subscript, scopes)
                if not part.has_text_index:
                    self._expression(subscript)
            case nodes.DeferredError(diagnostic):
                self.found.append(diagnostic)

    def _need(self, word: str, needed: Scope, scopes: _Scopes, location: Location) -> None:
        if needed not in scopes:
            self.found.append(outside_loop(word, needed, location, inherited="name" in scopes))

    def _expression(self, text: nodes.Text) -> None:
        if text.is_constant:
            self._try(text, lambda: arithmetic.evaluate(text.verbatim))
        elif not any(map(_may_hold_operators, text.parts)):
            form = "".join(part if isinstance(part, str) else "1" for part in text.parts)
            self._try(text, lambda: arithmetic.check_form(form, text.verbatim))

    def _position(self, text: nodes.Text, role: str) -> None:
        if text.is_constant:
            self._try(text, lambda: arithmetic.natural(text.verbatim, role))

    def _try(self, text: nodes.Text, attempt: Callable[[], object]) -> None:
        try:
            attempt()
        except TplgenError as failure:
            self.found += with_location(failure, text.location).diagnostics


def _other_branches(template: nodes.Template) -> list[frozenset[str]]:
    """Return sets of switches that select the template's #ifdef branches: none, each alone, and all."""
    if not template.switches:
        return []
    return [frozenset(), *(frozenset([name]) for name in template.switches), frozenset(template.switches)]


def _result_counts(template: nodes.Template) -> set[int]:
    """Return how many values the template may return. The set is empty if this file cannot tell."""
    if template.includes or template.diagnostics:
        return set()
    statements = nodes.walk(template.body)
    counts = {len(statement.values) for statement in statements if isinstance(statement, nodes.Return)}
    always_returns = any(isinstance(statement, nodes.Return) for statement in template.body)
    return counts if always_returns else counts | {0}


def _strings_and_variables(node: tuple[object, ...]) -> Iterator[nodes.Text | nodes.Variable]:
    """Yield the strings and variables of a statement, but not those of nested statements."""
    for field in node:
        if isinstance(field, nodes.Text | nodes.Variable):
            yield field
        elif isinstance(field, tuple) and not isinstance(field, nodes.Statement):
            yield from _strings_and_variables(field)


def _may_hold_operators(part: nodes.Part) -> bool:
    if isinstance(part, nodes.Substitution):
        return part.word in _FREE_TEXT_SEQUENCES
    return part.sigil == "?" if isinstance(part, nodes.Variable) else not isinstance(part, str)


def _misspelled_sequences(parts: Iterable[nodes.Part], location: Location) -> Iterator[Diagnostic]:
    """Warn of each %word that resembles a sequence. Unknown words are plain text, for printf's sake."""
    for characters in (part for part in parts if isinstance(part, str)):
        for word in _PLAIN_PERCENT_WORD.findall(characters):
            nearest = get_close_matches(word.lower(), _FOLDED_SEQUENCES, n=1, cutoff=0.8)
            if nearest and not word.startswith(_FOLDED_SEQUENCES[nearest[0]]):  # else it was escaped
                hint = f"did you mean %{_FOLDED_SEQUENCES[nearest[0]]}?"
                yield warning(f"%{word} is no substitution sequence, and stays as it is", location, hint)
