"""The loops over libraries, programs, structures and parameters."""

from collections.abc import Callable, Iterable, Iterator
from typing import cast

from tplgen.diagnostics import Location, TplgenError, error
from tplgen.languages.entirex.idl.model import Definition, Parameter
from tplgen.languages.entirex.runtime.cursor import Cursor, OpenLibrary, visits
from tplgen.languages.entirex.runtime.state import State
from tplgen.languages.entirex.template import nodes
from tplgen.languages.entirex.template.vocabulary import LOOP_NEEDS, outside_loop

_TRACE_ITERATIONS = 1


class _ProgramAbandoned(Exception):
    """Ends the current iteration of the nearest %program loop."""


class Loops:
    def __init__(
        self, state: State, run_body: Callable[[nodes.Body], None], end_group: Callable[[], None]
    ) -> None:
        """`end_group` is called after a group's last member, with the cursor at the group."""
        self._state = state
        self._spend = state.budget.spend
        self._run_body = run_body
        self._end_group = end_group
        self._kinds = {
            "library": self._each_library,
            "program": self._each_program,
            "x_struct": self._each_structure,
            "name": self._each_parameter,
        }

    def run(self, loop: nodes.Loop) -> None:
        outer = self._state.cursor
        needed = LOOP_NEEDS[loop.over]
        if not getattr(outer, needed):
            raise TplgenError(outside_loop(loop.over, needed, loop.location, inherited=False))
        self._kinds[loop.over](loop, outer)
        self._state.cursor = outer

    def abandon_program(self, reason: str, location: Location) -> None:
        state = self._state
        library, program = state.cursor.library, state.cursor.program
        if not library or not program:
            raise TplgenError(outside_loop("UnsupportedProgram", "program", location, inherited=False))
        if state.outputs.current is not state.outputs.unclaimed:
            hint = "check the programs in a loop of their own, before the first %file"
            raise error(
                f"%UnsupportedProgram comes while {state.outputs.current.path} is open", location, hint
            )
        library.unsupported.add(program.name)
        state.report("warning", f"program {program.name} is left out: {reason}", location)
        raise _ProgramAbandoned

    def _each_library(self, loop: nodes.Loop, _: Cursor) -> None:
        for library in self._state.libraries:
            self._iteration(loop, Cursor(library=library))

    def _each_program(self, loop: nodes.Loop, outer: Cursor) -> None:
        state = self._state
        library = cast(OpenLibrary, outer.library)
        calls = state.calls
        for program in library.definition.programs:
            self._spend(1)
            try:
                if program.name not in library.unsupported:
                    self._iteration(loop, outer._replace(program=program, owner=program))
            except _ProgramAbandoned:
                state.calls = calls

    def _each_structure(self, loop: nodes.Loop, outer: Cursor) -> None:
        library = cast(OpenLibrary, outer.library)
        program = outer.program
        for structure in library.structures_used_by(program) if program else library.definition.structures:
            self._iteration(loop, outer._replace(structure=structure, owner=structure))

    def _each_parameter(self, loop: nodes.Loop, outer: Cursor) -> None:
        state = self._state
        parameters = self._selected(cast(Definition, outer.owner).parameters)
        for visit, has_ended in visits(parameters, state.members_of):
            if not has_ended:
                self._iteration(loop, outer.at(visit))
                continue
            state.cursor = outer.at(visit)
            self._end_group()

    def _selected(self, parameters: Iterable[Parameter]) -> Iterator[Parameter]:
        flags = self._state.frame.flags.on
        for parameter in parameters:
            self._spend(1)
            if "IMS" in parameter.attributes:
                if "IMS" in flags or "IMSONLY" in flags:
                    yield parameter
            elif "IMSONLY" not in flags:
                yield parameter

    def _iteration(self, loop: nodes.Loop, cursor: Cursor) -> None:
        self._spend(1)
        self._state.cursor = cursor
        if self._state.trace_level >= _TRACE_ITERATIONS:
            self._state.trace(cursor.describe(), loop.location)
        self._run_body(loop.body)
