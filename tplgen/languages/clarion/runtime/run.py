"""The state of one module's rendering."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, with_location
from tplgen.job import Job
from tplgen.language import Host, Json, Origin
from tplgen.languages.clarion.outline import Outline, Outlines
from tplgen.languages.clarion.registry import Part, Registry, Section, Site
from tplgen.languages.clarion.runtime import trace
from tplgen.languages.clarion.runtime.budget import SLOW_STEPS, Budget
from tplgen.languages.clarion.runtime.cursors import BuiltIn, Cursor, Cursors
from tplgen.languages.clarion.runtime.files import Files
from tplgen.languages.clarion.runtime.scopes import Fallbacks, Scope
from tplgen.languages.clarion.runtime.symbols import Symbol
from tplgen.languages.clarion.runtime.writer import Writer
from tplgen.languages.clarion.syntax.expressions import Expression
from tplgen.model.model import Model
from tplgen.notation.values import Value

if TYPE_CHECKING:
    from random import Random

    from tplgen.languages.clarion.application.assembly import Assembly
    from tplgen.languages.clarion.data_symbols import DataSymbols
    from tplgen.languages.clarion.helpers.calls import Helpers
    from tplgen.languages.clarion.runtime.groups import Group, GroupCode

Code = Callable[["Run", Scope], Value]

_MOST_ERRORS = 100
_PYTHON_FRAMES = limits.CALL_DEPTH * 12 + limits.NESTING * 30


class Compiler(Protocol):
    """Compiles on first use."""

    def section(self, section: Section) -> Code: ...

    def hot_group(self, group: "Group") -> "GroupCode | None":
        """Return faster code for a group that is called often, if that is possible."""

    def lines(self, part: Part) -> Code: ...

    def expression(self, site: Site, expression: Expression) -> Code: ...

    def text(self, text: str, location: Location, *, as_lines: bool) -> Code:
        """Template text that is known only now: lines of a model's code, or else one expression."""


class Environment(NamedTuple):
    """What the runs of one job share."""

    job: Job
    registry: Registry
    outlines: Outlines
    compiler: Compiler
    built_ins: Mapping[str, BuiltIn]
    model: Model
    data: "DataSymbols | None" = None  # their definitions are among `built_ins`
    helpers: "Helpers | None" = None


Entered = tuple["Component | None", Sequence[tuple[Cursor, object]]]
"""What `Component.leave` restores: the unit in force, and the instance of each cursor that was moved."""


class Component:
    """A template in use, with its own symbols: a plain template, a utility, a procedure, an extension..."""

    number = 0  # of an addition

    def __init__(self, run: "Run", section: Section, scope: Scope) -> None:
        self.section = section
        self.outline: Outline = run.outlines.of(section)
        self.scope = scope
        scope.is_component = True
        self.pieces: dict[str, Any] = {}  # what goes to each of its embed points; kept for `embeds`

    def in_use(self) -> Sequence["Component"]:
        """Itself, its additions, and what it is part of."""
        return [self]

    def commenting(self) -> Sequence["Component"]:
        """Those whose #PREEMBED, #POSTEMBED and #EMPTYEMBED count at its embed points."""
        return [self]

    def participants(self, point: str) -> Sequence["Component"]:
        """Those whose #AT blocks count at an embed point of this one."""
        return [self]

    def code_at(self, point: str) -> Sequence["ModelCode"]:
        return ()

    def enter(self, start: bool = True) -> Entered:
        """Get ready for its code to run; without `start`, only its prompts. The result is for `leave`."""
        return None, ()

    def leave(self, entered: Entered) -> None:
        pass

    def evaluate_in_place(self, work: Callable[[], Value]) -> Value:
        """With its own procedure and number fixed, whoever asks."""
        return work()

    def relative(self, number: int, in_application: bool) -> "Component | None":
        """The addition with this number, for #ALIAS; or, for 0, what it was added to."""
        return None if number else self


class ModelCode(Protocol):
    """Code that the model places at an embed point."""

    @property
    def priority(self) -> int: ...

    @property
    def instances(self) -> Sequence[str]: ...

    def write(self, scope: Scope) -> None: ...


class Run:
    """It is also what the model's symbols get as their `Scope`."""

    def __init__(self, environment: Environment, host: Host, module: str) -> None:
        (
            self.job,
            self.registry,
            self.outlines,
            self.compiler,
            built_ins,
            self.model,
            self.data,
            self.helpers,
        ) = environment
        self.model.record = host.depend_on
        if self.data:
            self.data.start_recording(host.depend_on)
        self.host = host
        self.module = module
        self.budget = Budget()
        self.cursors = Cursors(built_ins, self, self.budget)
        self.fallbacks = Fallbacks(self.cursors)
        self.globals = Scope(None, self.fallbacks)
        self.files = Files(self.job, host, self.budget, self.new_writer)
        self.errors: list[Diagnostic] = []
        self.unit: Component | None = None  # whose embed points are in force
        self.application: Assembly | None = None  # set if the job generates an application
        self.each = ""  # the list that a plain job has a module for each instance of
        self.output_name: Code | None = None  # gives a plain job's file for the current instances
        self.comment_column = 51
        self.depth = 0
        self.embed_point = ("", "", "")  # name, description and instances of the one in hand
        self.type_map: dict[str, str] = {}
        self.random: Random | None = None
        self.is_repeating = False  # what runs now also runs in another module, which has the effects
        self.is_restricting = False
        self.on_save: Callable[[Symbol], None] = lambda symbol: None  # told of each SAVE symbol
        self.on_collect: Callable[[str, Json], None] = lambda topic, item: None
        self.prepared: dict[object, Any] = {}  # what parts of the runtime set up once a run

    @property
    def instances(self) -> Sequence[int]:
        addition = self.current("ActiveTemplateInstance")
        return [each.number for each in addition.chain()] if addition and not addition.is_global else ()

    def current(self, symbol: str) -> Any:
        cursor = self.cursors.get(symbol.upper())
        return cursor.current if cursor else None

    def evaluate(self, site: Site, expression: Expression, scope: Scope) -> Value:
        return self.compiler.expression(site, expression)(self, scope)

    def execute(self, part: Part, scope: Scope) -> None:
        self.compiler.lines(part)(self, scope)

    def run_blocks(self, component: Component, directive: str) -> None:
        """Run a component's #ATSTART or #ATEND blocks."""
        for site in component.outline.sites(directive):
            self.execute(site.inside, component.scope)

    def embed_points(self, unit: Component) -> dict[str, str]:
        """Those that a unit's templates may reach, by their names in capitals."""
        sections = tuple(component.section for component in unit.in_use())
        if sections not in self.prepared:
            self.prepared[sections] = self.outlines.embed_points(sections)
        points: dict[str, str] = self.prepared[sections]
        return points

    def collect(self, topic: str, item: Json) -> None:
        """Tell the host of a project's file or define, once."""
        self.on_collect(topic, item)
        key = topic, item.upper() if isinstance(item, str) else str(item)
        if key not in self.prepared and not self.is_repeating:
            self.budget.store(len(str(item)))
            self.prepared[key] = item
            self.host.collect(topic, item)

    def enter_call(self) -> None:
        """Count a call. The caller takes one off `depth` when it returns."""
        self.budget.step()
        self.depth += 1
        if self.depth > limits.CALL_DEPTH:
            message = f"template calls go more than {limits.CALL_DEPTH} deep"
            raise error(message, hint="look for a group or an embed point that leads back to itself")

    def new_writer(self) -> Writer:
        # Clarion indents blank lines too. A plain template is for languages whose linters mind that.
        return Writer(self.budget, self._origin if self.host.tracing else None, self.registry.plain is None)

    def location(self) -> Location:
        """Of the template line that is running."""
        return trace.location() or Location("")

    def report_error(self, message: str, location: Location | None = None, hint: str = "") -> None:
        """Note an error and go on, so that all are seen."""
        self.add_error(self.diagnostic(message, location, hint))

    def diagnostic(self, message: str, location: Location | None = None, hint: str = "") -> Diagnostic:
        self.budget.step(SLOW_STEPS)
        if location:
            return Diagnostic(message, location, hint)
        here = trace.here()
        return Diagnostic(message, here.location, hint, here.calls)

    def add_error(self, found: Diagnostic) -> None:
        if found not in self.errors:
            self.errors.append(found)
        if len(self.errors) >= _MOST_ERRORS:
            raise error(f"stopped after {_MOST_ERRORS} errors")

    def warn(self, message: str, location: Location | None = None, hint: str = "") -> None:
        self.host.warn(self.diagnostic(message, location, hint)._replace(severity="warning"))

    def guard(self, work: Callable[[], object], location: Location | None) -> None:
        """Do the work, and raise every error that it met, each with its place in the templates."""
        location = location or next(map(Location, self.job.templates), None)
        try:
            with limits.room_to_recurse(_PYTHON_FRAMES):
                work()
        except TplgenError as failure:
            self._add_raised(failure, trace.raised_at(failure), location)
        except RecursionError as failure:
            self._add_raised(error("templates are nested too deeply"), trace.raised_at(failure), location)
        if self.errors:
            raise TplgenError(*self.errors)

    def _add_raised(self, failure: TplgenError, raised: trace.Trace, otherwise: Location | None) -> None:
        self.errors += with_location(failure, raised.location or otherwise, raised.calls).diagnostics

    def _origin(self) -> Origin | None:
        here = trace.here()
        return Origin(here.location, here.calls, self._element()) if here.location else None

    def _element(self) -> str:
        """The most particular part of the model that is fixed."""
        fixed = [cursor for cursor in reversed(self.cursors.values()) if cursor.current is not None]
        for cursor in sorted(fixed, key=lambda cursor: (-len(cursor.parents()), cursor.name == "Module")):
            key = ("element", id(cursor.current))
            if key not in self.prepared:
                in_data = self.data and self.data.explain(cursor.current)
                self.prepared[key] = cursor.current, in_data or self.model.explain(cursor.current)
            if explained := self.prepared[key][1]:
                return str(explained)
        return ""
