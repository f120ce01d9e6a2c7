"""The mutable state of one run: variables, flags, position, outputs and messages."""

import posixpath
from collections.abc import Callable

from tplgen.diagnostics import Call, Diagnostic, Location, Severity
from tplgen.job import stem
from tplgen.languages.entirex.idl.model import REFERENCE, IdlFile, Parameter
from tplgen.languages.entirex.runtime.budget import Budget
from tplgen.languages.entirex.runtime.cursor import Cursor, OpenLibrary
from tplgen.languages.entirex.runtime.flags import Flags
from tplgen.languages.entirex.runtime.outputs import Outputs
from tplgen.languages.entirex.settings import Settings
from tplgen.languages.entirex.template.nodes import Text

_MAX_MESSAGES = 10_000
_LONGEST_MESSAGE = 2_000
_ENTRY_OVERHEAD = 128  # what keeping a string costs besides its characters

StringKey = str | tuple[str, int]


class Frame:
    """The variables, %using texts and flags of a main or executed template. Its includes share them."""

    def __init__(self, budget: Budget) -> None:
        self.integers: dict[str, int] = {}
        self.strings: dict[StringKey, str] = {}
        self.usings: dict[str, tuple[Text, ...]] = {}
        self.flags = Flags()
        self._budget = budget
        self._stored = 0

    def assign(self, key: StringKey, value: str) -> None:
        earlier = self.strings.get(key)
        growth = len(value) + (_ENTRY_OVERHEAD + len(key) if earlier is None else -len(earlier))
        self._budget.store(growth)
        self._stored += growth
        self.strings[key] = value

    def release(self) -> None:
        self._budget.store(-self._stored)


class State:
    def __init__(
        self,
        idl: IdlFile,
        idl_path: str,
        settings: Settings,
        outputs: Outputs,
        warn: Callable[[Diagnostic], None],
    ) -> None:
        self.settings = settings
        self.outputs = outputs
        self.libraries = [OpenLibrary(library) for library in idl.libraries]
        self.options = {"IDL_FILE": posixpath.basename(idl_path), **settings.options}
        self.base_name = stem(idl_path) if settings.base_name is None else settings.base_name
        self.budget = Budget(idl.parameter_count)
        self.frame = Frame(self.budget)
        self.cursor = Cursor()
        self.calls: tuple[Call, ...] = ()  # innermost first
        self.wanted_server_mapping = False
        self.trace_level = settings.trace_level
        self._traced = 0
        self._warn = warn
        self._reported: set[tuple[str, Location]] = set()

    def members_of(self, parameter: Parameter) -> tuple[Parameter, ...]:
        """Return the members of a group, or of a structure that the template includes as a group."""
        if parameter.type.code == REFERENCE and self.cursor.library:
            texts = self.frame.usings.get(REFERENCE)
            if texts and texts[0].verbatim.strip().upper() == "INCLUDE AS GROUP":
                return self.cursor.library.structure_of(parameter).parameters
        return parameter.members

    def trace(self, event: str, location: Location) -> None:
        if self.trace_level:
            self._traced += 1
            self.report("note", f"trace {self._traced}: {event}", location)

    def report(self, severity: Severity, message: str, location: Location, hint: str = "") -> None:
        """Report a message, once. A runaway loop must not fill the memory with messages."""
        if len(message) > _LONGEST_MESSAGE:
            message = f"{message[:_LONGEST_MESSAGE]}..."
        if len(self._reported) > _MAX_MESSAGES or (message, location) in self._reported:
            return
        self._reported.add((message, location))
        if len(self._reported) > _MAX_MESSAGES:
            message = f"messages after the first {_MAX_MESSAGES:,} are not shown"
        self._warn(Diagnostic(message, location, hint, self.calls, severity))
