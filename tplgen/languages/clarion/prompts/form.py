"""A component's prompts, declared in its scope."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import repeat

from tplgen.languages.clarion.outline import FormEntry
from tplgen.languages.clarion.prompts.kinds import WHOLE_NUMBERS, Prompt
from tplgen.languages.clarion.registry import Site
from tplgen.languages.clarion.runtime.groups import Argument, Group
from tplgen.languages.clarion.runtime.lists import DeclaredList
from tplgen.languages.clarion.runtime.run import Component, Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import Dependent, Independent, Parent, combined
from tplgen.languages.clarion.syntax.expressions import NumberLiteral, StringLiteral, SymbolName, label
from tplgen.languages.clarion.syntax.nodes import Statement
from tplgen.notation.values import Value, to_long

# The scope of a group that holds prompts is made when it is needed: its arguments may use answers.
LaterScope = Callable[[], Scope]


class _Heading:
    """What a #PROMPT says, worked out once for all modules."""

    def __init__(self, statement: Statement) -> None:
        stated = statement.setting("DEFAULT")
        self.statement = statement  # kept, so that its id stays its own
        self.name = next(map(label, statement.operands()), "")
        self.key = self.name.upper()
        self.kind = label(statement.arguments[1]).upper()
        self.store = to_long if self.kind in WHOLE_NUMBERS else None
        self.is_list = statement.has("MULTI") or statement.has("SELECTION")
        self.has_computed_default = stated is not None and not isinstance(
            stated, StringLiteral | NumberLiteral
        )
        self.default: Callable[[], Value] | None = None  # if it is the same for all


class Form:
    def __init__(self, run: Run, component: Component) -> None:
        self.run = run
        self.scope = component.scope
        self._component = component
        self.outline = component.outline
        self.entries = component.outline.form
        self.prompts: dict[str, Prompt] = {}  # by name in capitals
        self._option: Prompt | None = None  # what the next RADIO belongs to
        self._declare(self.entries, Independent(), lambda: self.scope)

    def prompt_at(self, site: Site) -> Prompt | None:
        operands = site.statement.operands() if site.statement.name == "PROMPT" else ()
        return self.prompts.get(label(operands[0]).upper()) if operands else None

    def group_scope(self, entry: FormEntry, caller: Scope) -> Scope:
        assert entry.group
        group, arguments = Group(entry.group), list[Argument]()
        for each in entry.site.statement.arguments[1:]:
            if isinstance(each, SymbolName):
                # It may be one that the template declares only as it generates.
                arguments.append(caller.lookup(each.name.upper()) or "")
            else:
                arguments.append(None if each is None else self.run.evaluate(entry.site, each, caller))
        return group.scope_for(self.run, caller, arguments) if group.parameters else caller

    def _declare(self, entries: Sequence[FormEntry], parent: Parent, scope: LaterScope) -> None:
        self.run.budget.step(len(entries))
        for entry in entries:
            if entry.site.statement.name == "PROMPT":
                self._declare_prompt(entry.site, parent, scope)
            elif entry.group:
                self._declare(entry.entries, parent, self._inside_group(entry, scope))
            else:
                self._declare(entry.entries, self._parent_within(entry.site, parent, scope), scope)

    def _inside_group(self, entry: FormEntry, scope: LaterScope) -> LaterScope:
        return lambda: self.group_scope(entry, scope())

    def _declare_prompt(self, site: Site, parent: Parent, scope: LaterScope) -> None:
        known = self.run.outlines.prompts
        heading = known.get(id(site.statement)) or known.setdefault(
            id(site.statement), _Heading(site.statement)
        )
        name, kind = heading.name, heading.kind
        if kind == "RADIO":
            if self._option:
                self._option.radios.append(site)
            return
        self._option = None
        if not name or heading.key in self.prompts:
            return
        if heading.is_list:
            self._add(site, DeclaredList(name, parent, self.run.budget, site.statement.has("UNIQUE")), scope)
            return
        symbol = Dependent(name, parent, self.run.budget, heading.store)
        prompt = self._add(site, symbol, scope)
        if heading.default:
            symbol.default = heading.default
        elif heading.has_computed_default:
            symbol.default = partial(self._component.evaluate_in_place, prompt.default)
        elif kind == "OPTION" or (prompt.kind == "DROP" and not isinstance(prompt.setting(0), StringLiteral)):
            symbol.default = prompt.default  # its choices are computed
        else:
            symbol.default = heading.default = repeat(prompt.default()).__next__
        self._option = prompt if kind == "OPTION" else None

    def _add(self, site: Site, symbol: Dependent | DeclaredList, scope: LaterScope) -> Prompt:
        symbol.is_prompt, key = True, symbol.name.upper()
        self.scope[key] = symbol
        prompt = self.prompts[key] = Prompt(self.run, site, symbol, scope)
        return prompt

    def _parent_within(self, site: Site, parent: Parent, scope: LaterScope) -> Parent:
        name = list_of(site.statement)
        if not name:
            return parent
        if site.statement.has("MULTI") and name.upper() not in self.prompts:
            self._add(site, DeclaredList(name, parent, self.run.budget, unique=False), scope)
        symbol = self.scope.lookup(name.upper()) or scope().lookup(name.upper())
        if symbol is None:  # a later #DECLARE or #PREPARE fills it
            symbol = self.scope[name.upper()] = DeclaredList(name, Independent(), self.run.budget, False)
            symbol.is_prompt = True
        return symbol.as_list() if site.statement.name == "WITH" else combined(parent, symbol.as_list())


def list_of(container: Statement) -> str:
    """The list that the prompts inside depend on, if any."""
    match container.name:
        case "FIELD":
            return "Control"
        case "WITH":
            return label(container.arguments[0])
        case "BUTTON":
            return label(container.setting("MULTI") or container.setting("FROM"))
    return ""
