"""Calling a #GROUP."""

from collections.abc import Callable, Sequence

from tplgen import limits
from tplgen.diagnostics import TplgenError, error
from tplgen.languages.clarion.registry import Section
from tplgen.languages.clarion.runtime.budget import MADE_A_STEP
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import Symbol, Variable
from tplgen.languages.clarion.syntax.expressions import Parameter
from tplgen.notation.values import STORES, Value, to_text

Argument = Symbol | Value | None

GroupCode = Callable[..., Value]
"""Takes the run, the caller's scope, and for each parameter its value, or its symbol if it is by address."""

HOT_CALLS = 600
"""The calls after which a group is worth compiling again; see `compiler/hot_groups.py`."""

_MOST_CACHED = 10_000
_UNKNOWN = limits.CALL_DEPTH, ""


class Group:
    """A group's heading, worked out once."""

    def __init__(self, section: Section) -> None:
        self.section = section
        self.parameters = [
            (each.name.upper(), each.name, each.type == "*", STORES.get(each.type), each.default)
            for each in section.header.arguments
            if isinstance(each, Parameter)
        ]
        self.opens_scope = bool(self.parameters) or section.header.has("AUTO")
        self.preserves = section.header.has("PRESERVE")
        self.code: GroupCode = self._call_and_count
        self._calls = 0

    def takes_address(self, index: int) -> bool:
        return index < len(self.parameters) and self.parameters[index][2]

    def scope_for(self, run: Run, caller: Scope, arguments: Sequence[Argument]) -> Scope:
        if len(arguments) > len(self.parameters):
            raise self._call_error(f"has too many arguments: it takes {len(self.parameters)}")
        if not self.opens_scope:
            return caller
        scope = Scope(caller, caller.fallbacks)
        for index, (key, name, by_address, store, default) in enumerate(self.parameters):
            argument = arguments[index] if index < len(arguments) else None
            if argument is None:
                if default is None:
                    raise self._call_error(f"needs a value for %{name}")
                argument = run.evaluate(self.section.site, default, scope)
            if isinstance(argument, Symbol):
                scope[key] = argument if by_address else Variable(name, argument.get(), store)
            else:
                scope[key] = Variable(name, argument, store)
        return scope

    def use_hot_code(self, code: GroupCode | None) -> None:
        if code:
            self.code = _preserving(code) if self.preserves else code

    def _call_and_count(self, run: Run, scope: Scope, *arguments: Argument) -> Value:
        self._calls += 1
        if self._calls == HOT_CALLS:
            self.use_hot_code(run.compiler.hot_group(self))
            return self.code(run, scope, *arguments)
        return call(run, scope, self, *arguments)

    def _call_error(self, problem: str) -> TplgenError:
        return error(f"%{self.section.name} {problem}", hint=f"it is defined at {self.section.site.location}")


def call(run: Run, scope: Scope, group: Group, *arguments: Argument) -> Value:
    run.enter_call()
    if group.opens_scope or arguments:
        scope = group.scope_for(run, scope, arguments)
    saved = run.cursors.save() if group.preserves else None
    result = run.compiler.section(group.section)(run, scope)
    if saved is not None:
        run.cursors.restore(saved)
    run.depth -= 1
    return result


def cached(code: GroupCode) -> GroupCode:
    """Return a pure group's code with a cache of its results. A cached call costs the same steps."""
    known: dict[tuple[Argument, ...], tuple[int, Value]] = {}

    def look_up(run: Run, scope: Scope, *arguments: Argument) -> Value:
        budget = run.budget
        steps, result = known.get(arguments, _UNKNOWN)
        # Each call is a step, so there are no more levels than steps. Near a limit, the code decides.
        if steps < budget.steps and steps + run.depth < limits.CALL_DEPTH:
            budget.steps -= steps
            return result
        before = budget.steps
        result = code(run, scope, *arguments)
        if len(known) < _MOST_CACHED and len(f"{arguments}{result}") < MADE_A_STEP:
            known[arguments] = before - budget.steps, result
        return result

    return look_up


def _preserving(code: GroupCode) -> GroupCode:
    def preserve(run: Run, scope: Scope, *arguments: Argument) -> Value:
        saved = run.cursors.save()
        result = code(run, scope, *arguments)
        run.cursors.restore(saved)
        return result

    return preserve


def insert(run: Run, scope: Scope, margin: str, code: GroupCode, *arguments: Argument | Group) -> Value:
    """Call `code` with its lines indented by the margin."""
    writer = run.files.current
    writer.push_indent(margin)
    result = code(run, scope, *arguments)
    writer.shift(-len(margin))
    return result


def named(run: Run, name: Value, template_set: str) -> Group:
    """For #INVOKE."""
    key = ("group", name, template_set)
    if key not in run.prepared:
        section = run.registry.find(["GROUP"], to_text(name), template_set)
        if section is None:
            hint = run.registry.suggest(["GROUP"], to_text(name))
            raise error(f"there is no group called '{to_text(name)[:100]}'", hint=hint)
        run.prepared[key] = Group(section)
    group: Group = run.prepared[key]
    return group
