"""A component's prompts: declared in its scope, answered, and checked."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from tplgen.clarion.outline import FormEntry
from tplgen.clarion.prompts.kinds import Prompt, Refusal
from tplgen.clarion.registry import Site
from tplgen.clarion.runtime.groups import Argument, Group
from tplgen.clarion.runtime.lists import DeclaredList, changeable
from tplgen.clarion.runtime.run import Component, Run
from tplgen.clarion.runtime.scopes import Scope
from tplgen.clarion.runtime.symbols import Dependent, Independent, List, Parent, combined
from tplgen.clarion.syntax.nodes import Statement, label
from tplgen.clarion.values import Value, is_true, to_long, to_text
from tplgen.diagnostics import Location, did_you_mean

Locate = Callable[[str], Location | None]
_WHOLE_NUMBERS = ("CHECK", "COLOR")


class Answers(NamedTuple):
    given: Mapping[str, Any]
    locate: Locate
    typed: bool = True  # by a person, and so to be checked; an export is taken as it is


class _Step(NamedTuple):
    site: Site
    scope: Scope
    enabled: bool
    cleared: bool  # it is disabled by a container that has CLEAR


def answer_name(written: str) -> str:
    return written.lstrip("%").upper()


class Form:
    def __init__(self, run: Run, component: Component) -> None:
        self.prompts: dict[str, Prompt] = {}
        self.answered: dict[
            str, Callable[[], Location | None]
        ] = {}  # the typed answers, and where they stand
        self._run = run
        self._scope = component.scope
        self._entries = component.outline.form
        self._directives: set[str] = set()
        self._keys: list[tuple[Prompt, Sequence[str]]] = []  # the instances that typed answers name
        self._refused: set[str] = set()
        self._option: Prompt | None = None
        self._declare(self._entries, Independent(), lambda: self._scope)

    # Declaring

    def _declare(self, entries: Sequence[FormEntry], parent: Parent, scope: Callable[[], Scope]) -> None:
        for entry in entries:
            statement = entry.site.statement
            self._directives.update([statement.name, *filter(statement.has, ("CLEAR", "WHENACCEPTED"))])
            if statement.name == "PROMPT":
                self._declare_prompt(entry.site, parent, scope)
            elif entry.group:
                self._run.budget.step()
                self._declare(entry.entries, parent, self._later(entry, scope))
            else:
                self._declare(entry.entries, self._parent_within(entry.site, parent, scope), scope)

    def _later(self, entry: FormEntry, scope: Callable[[], Scope]) -> Callable[[], Scope]:
        """A group's arguments may use answers, which are not there yet."""
        return lambda: self._group_scope(entry, scope())

    def _group_scope(self, entry: FormEntry, scope: Scope) -> Scope:
        assert entry.group
        group, arguments = Group(entry.group), list[Argument]()
        for index, each in enumerate(entry.site.statement.arguments[1:]):
            if each and each[0] == "symbol" and group.takes_address(index):
                arguments.append(scope[each[1].upper()])
            else:
                arguments.append(each and self._run.evaluate(entry.site, each, scope))
        return group.scope_for(self._run, scope, arguments) if group.parameters else scope

    def _declare_prompt(self, site: Site, parent: Parent, scope: Callable[[], Scope]) -> None:
        statement = site.statement
        kind = label(statement.arguments[1]).upper()
        if kind == "RADIO" and self._option:
            self._option.radios.append(site)
        name = next(map(label, statement.operands()), "")
        if not name or name.upper() in self.prompts:
            self._option = None if kind == "OPTION" else self._option
            return
        symbol: Dependent | DeclaredList
        if statement.has("MULTI") or statement.has("SELECTION"):
            symbol = DeclaredList(name, parent, self._run.budget, statement.has("UNIQUE"))
        else:
            symbol = Dependent(name, parent, self._run.budget, to_long if kind in _WHOLE_NUMBERS else None)
        prompt = self._add(site, symbol, scope)
        if isinstance(symbol, Dependent):
            symbol.default = _once_at_a_time(prompt.default)
        self._option = prompt if kind == "OPTION" else None

    def _add(self, site: Site, symbol: Dependent | DeclaredList, scope: Callable[[], Scope]) -> Prompt:
        symbol.is_prompt = True
        self._scope[symbol.name.upper()] = symbol
        prompt = self.prompts[symbol.name.upper()] = Prompt(self._run, site, symbol, scope)
        return prompt

    def _parent_within(self, site: Site, parent: Parent, scope: Callable[[], Scope]) -> Parent:
        name = _list_of(site.statement)
        if not name:
            return parent
        if site.statement.has("MULTI") and name.upper() not in self.prompts:
            self._add(site, DeclaredList(name, parent, self._run.budget, unique=False), scope)
        symbol = self._scope.lookup(name.upper()) or scope().lookup(name.upper())
        if symbol is None:  # a later #DECLARE or #PREPARE fills it
            symbol = self._scope[name.upper()] = DeclaredList(name, Independent(), self._run.budget, False)
            symbol.is_prompt = True
        return symbol.as_list() if site.statement.name == "WITH" else combined(parent, symbol.as_list())

    # Answering

    def answer(self, answers: Answers) -> list[str]:
        """The result is the names that no prompt has."""
        unknown = []
        for written, answer in answers.given.items():
            prompt = self.prompts.get(answer_name(written))
            if prompt is None:
                unknown.append(written)
            elif not answers.typed:
                load(prompt.symbol, answer)
            else:
                self._take(prompt, answer, (), partial(answers.locate, written))
        return unknown

    def _take(
        self, prompt: Prompt, answer: Any, keys: tuple[str, ...], where: Callable[[], Location | None]
    ) -> None:
        symbol = prompt.symbol
        self.answered[symbol.name.upper()] = where
        try:
            if isinstance(answer, Mapping):
                if len(keys) == len(symbol.parents()):
                    raise Refusal("it takes no table of answers")
                for key, inner in answer.items():
                    self._keys.append((prompt, (*keys, str(key))))
                    self._take(prompt, inner, (*keys, str(key)), where)
            elif isinstance(symbol, DeclaredList):
                self._take_list(prompt, symbol, answer if isinstance(answer, list) else [answer], keys, where)
            elif isinstance(answer, list):
                raise Refusal("it takes one value")
            elif keys or not symbol.parents():
                symbol.put(symbol.parent.record_at(keys), prompt.accept(answer))
            else:
                value = prompt.accept(answer)  # one answer for every instance
                symbol.default = lambda: value
        except Refusal as refusal:
            self._refuse(prompt, answer, refusal)

    def _take_list(
        self,
        prompt: Prompt,
        symbol: DeclaredList,
        items: list[Any],
        keys: tuple[str, ...],
        where: Callable[[], Location | None],
    ) -> None:
        record = symbol.parent.record_at(keys)
        if prompt.kind != "ROWS" or not any(isinstance(item, Mapping) for item in items):
            if any(isinstance(item, Mapping | list) for item in items):
                raise Refusal("it takes a list of values")
            symbol.put(record, [prompt.accept(item) for item in items])
            return
        symbol.put(record, range(1, len(items) + 1))
        columns = {name: each for name, each in self.prompts.items() if symbol in each.symbol.parents()}
        for number, row in enumerate(items, 1):
            if not isinstance(row, Mapping):
                raise Refusal("each of its rows is a table of answers")
            for written, answer in row.items():
                if column := columns.get(answer_name(written)):
                    self._take(column, answer, (*keys, str(number)), where)
                else:
                    hint = did_you_mean(written, [each.symbol.name for each in columns.values()])
                    self._run.complain(f"a row of {symbol.name} has no prompt {written}", where(), hint)

    def _refuse(self, prompt: Prompt, answer: Any, refusal: Refusal) -> None:
        self._refused.add(prompt.symbol.name)
        shown = "this" if isinstance(answer, Mapping | list) else repr(str(answer)[:60])
        message = f"{shown} is no answer to the prompt {prompt.symbol.name}: {refusal.reason}"
        self._run.complain(message, self._location(prompt), refusal.hint)

    def _location(self, prompt: Prompt) -> Location:
        where = self.answered.get(prompt.symbol.name.upper())
        return (where() if where else None) or prompt.site.location

    # What opening the dialog would do

    def prepare(self) -> None:
        if not self._directives & {"WITH", "PREPARE", "CLEAR", "WHENACCEPTED"}:
            return
        saved = self._run.cursors.save()
        if "WITH" in self._directives:
            for _ in self._walk(self._entries, self._scope, {"WITH"}):
                pass
        for entry in self._entries:
            if entry.site.statement.name == "PREPARE":
                self._execute(entry.site, self._scope)
        for prompt in map(self.prompts.__getitem__, self.answered):
            if (reaction := prompt.site.statement.setting("WHENACCEPTED")) and not prompt.symbol.parents():
                with self._run.discarding_output():
                    prompt.evaluate(reaction)
        if "CLEAR" in self._directives:
            for step in self._walk(self._entries, self._scope, {"CLEAR"}):
                if step.cleared and (prompt := self._prompt_at(step.site)):
                    prompt.symbol.free() if isinstance(prompt.symbol, DeclaredList) else prompt.symbol.set("")
        self._run.cursors.restore(saved)

    def check(self, owner: Locate) -> None:
        """What closing it would. `owner` locates what has the prompts, for an answer that is missing."""
        saved = self._run.cursors.save()
        self._check_keys()
        prompt: Prompt | None = None
        for site, scope, enabled, _ in self._walk(self._entries, self._scope, None):
            statement = site.statement
            if statement.name == "PREPARE" and enabled and (prompt or scope is not self._scope):
                self._execute(site, scope)
            elif statement.name == "PROMPT":
                prompt = self._prompt_at(site) or prompt
                if enabled and prompt and self._prompt_at(site):
                    self._check_prompt(prompt, owner)
            elif statement.name == "VALIDATE" and enabled:
                condition, message = statement.arguments
                if not is_true(self._run.evaluate(site, condition, scope)):
                    where = self._location(prompt) if prompt else site.location
                    hint = f"%{prompt.symbol.name} is '{to_text(prompt.symbol.get())}'; " if prompt else ""
                    text = to_text(self._run.evaluate(site, message, scope))
                    self._run.complain(text, where, f"{hint}the rule is at {site.location}")
        self._run.cursors.restore(saved)

    def _check_prompt(self, prompt: Prompt, owner: Locate) -> None:
        symbol = prompt.symbol
        values = list(symbol.values()) if isinstance(symbol, List) else [symbol.get()]
        is_answered = symbol.name.upper() in self.answered
        if prompt.site.statement.has("REQ") and not any(map(is_true, values)):
            self._demand(prompt, self._location(prompt) if is_answered else owner(""))
        for value in values if is_answered else ():
            try:
                prompt.check_exists(value)
            except Refusal as refusal:
                self._refuse(prompt, to_text(value), refusal)

    def _demand(self, prompt: Prompt, where: Location | None) -> None:
        symbol = prompt.symbol
        if symbol.name not in self._refused:
            under = "".join(f" for %{each.name} {to_text(each.get())}" for each in symbol.parents()[-1:])
            hint = f"it is asked at {prompt.site.location}" if where else f"give -D {symbol.name}=VALUE"
            message = f"the prompt {symbol.name} needs an answer{under}"
            self._run.complain(message, where or prompt.site.location, hint)

    def _check_keys(self) -> None:
        for prompt, keys in self._keys:
            parents = prompt.symbol.parents()
            lists = [each for each in parents if each.name != "Procedure" or not each.get()][: len(keys)]
            saved = self._run.cursors.save()
            for each, key in zip(lists, keys, strict=False):
                if not each.fix(key):
                    hint = did_you_mean(key, map(to_text, each.values()))
                    message = (
                        f"the prompt {prompt.symbol.name} is answered for {key}, which %{each.name} lacks"
                    )
                    self._run.complain(message, self._location(prompt), hint)
                    break
            self._run.cursors.restore(saved)

    def _prompt_at(self, site: Site) -> Prompt | None:
        operands = site.statement.operands() if site.statement.name == "PROMPT" else ()
        return self.prompts.get(label(operands[0]).upper()) if operands else None

    def _execute(self, site: Site, scope: Scope) -> None:
        with self._run.discarding_output():
            self._run.execute(site.inside, scope)

    def _walk(
        self,
        entries: Sequence[FormEntry],
        scope: Scope,
        wanted: set[str] | None,
        enabled: bool = True,
        cleared: bool = False,
    ) -> Iterator[_Step]:
        """Visit the entries, once for each instance of the lists around them.

        With `wanted`, only containers are entered that are or hold such a directive or attribute.
        """
        for entry in entries:
            site, statement = entry.site, entry.site.statement
            if not entry.entries and statement.name != "WITH":
                yield _Step(site, scope, enabled, cleared)
            elif entry.group:
                yield from self._walk(
                    entry.entries, self._group_scope(entry, scope), wanted, enabled, cleared
                )
            elif wanted is None or cleared or _holds(entry, wanted):
                for _ in self._instances(site, scope):
                    condition = (
                        statement.argument(0) if statement.name == "ENABLE" else statement.setting("WHERE")
                    )
                    holds = not enabled or condition is None or wanted == {"WITH"}
                    holds = holds or is_true(self._run.evaluate(site, condition, scope))
                    clears = cleared or (not holds and statement.has("CLEAR"))
                    yield from self._walk(entry.entries, scope, wanted, enabled and holds, clears)

    def _instances(self, site: Site, scope: Scope) -> Iterator[None]:
        name = _list_of(site.statement)
        if site.statement.name == "WITH":
            symbol = changeable(scope[name.upper()])
            value = self._run.evaluate(site, site.statement.arguments[1], scope)
            if not symbol.fix(value):
                symbol.add(value)
        elif name:
            yield from scope[name.upper()].as_list().each()
            return
        yield


def load(symbol: Dependent | DeclaredList, answer: Any, keys: tuple[str, ...] = ()) -> None:
    """Store an answer as it is: a value or a list, in one table for each parent."""
    if isinstance(answer, Mapping):
        for key, inner in answer.items():
            load(symbol, inner, (*keys, str(key)))
        return
    values: list[Value] = answer if isinstance(answer, list) else [answer]
    if isinstance(symbol, DeclaredList):
        symbol.put(symbol.parent.record_at(keys), values)
    else:
        symbol.put(symbol.parent.record_at(keys), values[0] if values else "")


def _list_of(container: Statement) -> str:
    """The list that the prompts inside depend on, if any."""
    if container.name == "FIELD":
        return "Control"
    if container.name == "WITH":
        return label(container.arguments[0])
    return (
        label(container.setting("MULTI") or container.setting("FROM")) if container.name == "BUTTON" else ""
    )


def _holds(entry: FormEntry, wanted: set[str]) -> bool:
    statement = entry.site.statement
    if statement.name in wanted or any(map(statement.has, wanted)):
        return True
    return any(_holds(inner, wanted) for inner in entry.entries)


def _once_at_a_time(default: Callable[[], Value]) -> Callable[[], Value]:
    """A default may mention its own symbol, which is then empty."""
    active = False

    def guarded() -> Value:
        nonlocal active
        if active:
            return ""
        active = True
        try:
            return default()
        finally:
            active = False

    return guarded


def complain_of_unknown(
    run: Run, names: Sequence[str], forms: Sequence[Form], locate: Locate, whose: str
) -> None:
    known = [prompt.symbol.name for form in forms for prompt in form.prompts.values()]
    listed = f"the prompts are: {', '.join(known)}" if 0 < len(known) <= 12 else "`tplgen prompts` lists them"
    for name in names:
        hint = did_you_mean(name.lstrip("%"), known, listed if known else "it has no #PROMPT")
        run.complain(f"{whose} has no prompt {name}", locate(name), hint)
