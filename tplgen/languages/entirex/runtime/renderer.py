"""Carries out a template's statements."""

from collections.abc import Callable
from string import ascii_uppercase
from typing import Any

from tplgen import limits
from tplgen.diagnostics import Call, Location, TplgenError, error, with_location
from tplgen.language import Origin
from tplgen.languages.entirex.idl.model import GROUP
from tplgen.languages.entirex.loading import Templates
from tplgen.languages.entirex.runtime import arithmetic
from tplgen.languages.entirex.runtime.errors import too_long, wrong_result_count
from tplgen.languages.entirex.runtime.expander import Expander
from tplgen.languages.entirex.runtime.identifiers import identifier
from tplgen.languages.entirex.runtime.loops import Loops
from tplgen.languages.entirex.runtime.state import Frame, State
from tplgen.languages.entirex.template import nodes

_TRACE_STATEMENTS = 2

# These take as long as several plain statements do.
_CALL_STEPS = 4
_FILE_STEPS = 50


class _Returned(Exception):
    def __init__(self, values: list[str]) -> None:
        self.values = values


class Renderer:
    def __init__(self, state: State, templates: Templates, *, with_origins: bool) -> None:
        self._state = state
        self._templates = templates
        self._with_origins = with_origins
        self._expander = Expander(state)
        self._expand = self._expander.expand
        self._spend = state.budget.spend
        self._loops = Loops(state, self._run, self._end_group)
        self._handlers: dict[type, Callable[[Any], None]] = {
            nodes.Write: self._write,
            nodes.Assign: self._assign,
            nodes.Compute: self._compute,
            nodes.Substring: self._substring,
            nodes.Identifier: self._identifier,
            nodes.If: self._if,
            nodes.While: self._while,
            nodes.Loop: self._loops.run,
            nodes.Using: self._using,
            nodes.Flag: self._flag,
            nodes.File: self._file,
            nodes.Execute: self._execute,
            nodes.Return: self._return,
            nodes.Report: self._report,
            nodes.Include: self._include,
            nodes.Trace: self._set_trace,
        }

    def render(self) -> None:
        try:
            self._run_template(self._templates.main)
        except TplgenError as failure:
            # An error leaves the state as it was, so the calls are those that led to it.
            calls = self._state.calls
            raise TplgenError(*(found._replace(calls=calls) for found in failure.diagnostics)) from None

    def _run_template(self, template: nodes.Template) -> list[str]:
        """Run a template, and return the values of its %return."""
        if errors := list(self._templates.errors(template)):
            raise TplgenError(*errors)
        try:
            self._run(template.body)
        except _Returned as returned:
            return returned.values
        return []

    def _run(self, body: nodes.Body) -> None:
        self._spend(len(body) or 1)
        try:
            for statement in body:
                if self._state.trace_level >= _TRACE_STATEMENTS:
                    self._state.trace(type(statement).__name__.lower(), statement.location)
                self._handlers[type(statement)](statement)
        except TplgenError as failure:
            raise with_location(failure, statement.location) from None

    def _write(self, statement: nodes.Write) -> None:
        self._write_text(statement.text)

    def _write_text(self, text: nodes.Text) -> None:
        if "verbose" in self._state.frame.flags.on:
            self._emit(text.verbatim, text.location)
        elif "%Count" in text.verbatim:  # it counts the lines of this very string too
            for part in text.parts:
                self._emit(self._expand(text._replace(parts=(part,))), text.location)
        else:
            self._emit(self._expand(text), text.location)

    def _end_group(self) -> None:
        texts = self._state.frame.usings.get(GROUP)
        if texts and self._expander.sequences.type_target() == GROUP:
            self._write_text(texts[1])

    def _emit(self, characters: str, location: Location) -> None:
        state = self._state
        state.budget.write(len(characters))
        if self._with_origins:
            state.outputs.current.attribute(
                characters, Origin(location, state.calls, state.cursor.describe())
            )
        state.outputs.current.write(characters, location)

    def _assign(self, statement: nodes.Assign) -> None:
        self._state.frame.assign(self._expander.key(statement.variable), self._expand(statement.text))

    def _compute(self, statement: nodes.Compute) -> None:
        self._state.frame.integers[statement.variable.letter] = self._expander.compute(statement.text)

    def _substring(self, statement: nodes.Substring) -> None:
        value = self._expander.substring(statement.text, statement.start, statement.length)
        self._state.frame.assign(self._expander.key(statement.variable), value)

    def _identifier(self, statement: nodes.Identifier) -> None:
        name, separator = self._expand(statement.name), self._expand(statement.separator)
        self._spend(len(name))
        if len(name) * len(separator) > limits.VALUE_CHARACTERS:
            raise too_long()
        value = identifier(name, self._expand(statement.as_written), separator)
        self._state.frame.assign(self._expander.key(statement.variable), value)

    def _if(self, statement: nodes.If) -> None:
        for condition, body in statement.branches:
            if self._expander.holds(condition):
                self._run(body)
                return
        if statement.otherwise:
            self._run(statement.otherwise)

    def _while(self, statement: nodes.While) -> None:
        while self._expander.holds(statement.condition):
            self._run(statement.body)

    def _using(self, statement: nodes.Using) -> None:
        self._state.frame.usings[statement.target] = statement.texts

    def _flag(self, statement: nodes.Flag) -> None:
        self._state.frame.flags.switch(statement.name, statement.state)

    def _file(self, statement: nodes.File) -> None:
        state = self._state
        name = self._expander.file_name(statement.name)
        if not name:
            state.outputs.close()
            return
        self._spend(_FILE_STEPS)
        state.budget.write(len(name))
        state.trace(f"file {name}", statement.location)
        if state.outputs.open(name, statement.location):
            hint = "open it once, outside the loop, or give each round a name of its own"
            state.report("warning", f"opening {name} again discards its text", statement.location, hint)

    def _include(self, statement: nodes.Include) -> None:
        template = self._templates.find(statement.name, statement.location)
        calls = self._enter(f'#include "{statement.name}"', statement.location)
        self._run(template.body)
        self._state.calls = calls

    def _execute(self, statement: nodes.Execute) -> None:
        state = self._state
        name = self._expander.file_name(statement.name)
        template = self._templates.find(name, statement.location)
        frame = Frame(state.budget)
        for letter, argument in zip(ascii_uppercase, statement.arguments, strict=False):
            frame.assign(letter, self._expand(argument))
        self._spend(len(statement.arguments))
        calls = self._enter(f'%execute "{name}"', statement.location)
        caller = state.frame, state.cursor, state.outputs.current, state.trace_level
        state.frame, state.cursor = frame, state.cursor._replace(parameter=None)
        try:
            values = self._run_template(template)
        finally:
            frame.release()
            state.frame, state.cursor, state.outputs.current, state.trace_level = caller
        state.calls = calls
        self._receive(statement, name, values)

    def _receive(self, statement: nodes.Execute, name: str, values: list[str]) -> None:
        if len(values) != len(statement.results):
            raise TplgenError(wrong_result_count(statement, name, len(values)))
        frame = self._state.frame
        for variable, value in zip(statement.results, values, strict=True):
            if variable.sigil == "&":
                role = f"what {name} returns for &{variable.letter.lower()}"
                frame.integers[variable.letter] = arithmetic.integer(value, role)
            else:
                frame.assign(variable.letter, value)

    def _enter(self, what: str, location: Location) -> tuple[Call, ...]:
        """Push a call on the call stack, and return the previous stack."""
        calls = self._state.calls
        if len(calls) >= limits.CALL_DEPTH:
            message = f"templates call each other more than {limits.CALL_DEPTH} deep"
            raise error(message, location, "look for recursion that never ends")
        self._spend(_CALL_STEPS)
        self._state.trace(what, location)
        self._state.calls = (Call(what, location), *calls)
        return calls

    def _return(self, statement: nodes.Return) -> None:
        values = []
        length = 0
        for text in statement.values:
            values.append(self._expand(text))
            length += len(values[-1])
            if length > limits.VALUE_CHARACTERS:
                raise too_long(text.location)
        self._spend(len(values))
        raise _Returned(values)

    def _report(self, statement: nodes.Report) -> None:
        text = self._expand(statement.text).rstrip("\n")
        element = self._state.cursor.describe()
        if statement.word == "error":
            hint = f"the template stopped at {element}" if element else ""
            raise error(text or "%error was reached", statement.location, hint)
        if statement.word == "message":
            self._state.report("note", text, statement.location)
        else:
            self._loops.abandon_program(text, statement.location)

    def _set_trace(self, statement: nodes.Trace) -> None:
        self._state.trace_level = statement.level
