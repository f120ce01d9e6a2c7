"""Carries out the directives that change the rules or choose a branch. None of them writes output."""

from collections.abc import Callable

from tplgen.diagnostics import Severity, UnlocatedError
from tplgen.languages.xbase.rewriting.expander import Expander
from tplgen.languages.xbase.rewriting.rule_set import RuleSet
from tplgen.languages.xbase.runtime.branches import Branches
from tplgen.languages.xbase.runtime.conditions import is_true, replace_calls
from tplgen.languages.xbase.runtime.cursor import Cursor
from tplgen.languages.xbase.syntax.directives import ADDING, MESSAGES, REMOVING, Directive
from tplgen.languages.xbase.syntax.rules import Repeat, ResultItem, Rule
from tplgen.languages.xbase.syntax.tokens import END

_SEVERITIES: dict[str, Severity] = {"error": "error", "warning": "warning", "stdout": "note"}


class Definitions:
    def __init__(self, rules: RuleSet, branches: Branches, expander: Expander, cursor: Cursor) -> None:
        self._rules = rules
        self._branches = branches
        self._expander = expander
        self._cursor = cursor
        self.actions: dict[str, Callable[[Directive], None]] = {
            "define": self._define,
            "undef": lambda directive: rules.undefine(directive.symbol),
            **dict.fromkeys(ADDING, self._add),
            **dict.fromkeys(REMOVING, self._remove),
            **dict.fromkeys(("if", "ifdef", "ifndef"), self._begin),
            **dict.fromkeys(("elif", "else"), self._switch),
            "endif": lambda _: branches.end(),
            **dict.fromkeys(MESSAGES, self._report_message),
        }

    def _define(self, directive: Directive) -> None:
        name, rule = directive.symbol, directive.rule
        earlier = self._rules.defines.get(name)
        if earlier and earlier.text != rule.text:
            hint = f"the new value replaces the one from {earlier.location}; #undef it first"
            self._cursor.warn(f"{name} is defined again", hint, near=name)
        self._rules.define(name, rule)

    def _add(self, directive: Directive) -> None:
        warn_of_clause_without_marker(directive.rule, self._cursor)
        self._rules.add(directive.rule)

    def _remove(self, directive: Directive) -> None:
        if not self._rules.remove(REMOVING[directive.name].family, directive.search_rule):
            adding = directive.name.replace("un", "")
            self._cursor.warn("there is no such rule to remove", f"repeat the search rule of its #{adding}")

    def _begin(self, directive: Directive) -> None:
        self._branches.begin(directive.name, directive.location, lambda: self._holds(directive))

    def _switch(self, directive: Directive) -> None:
        if self._branches.innermost(directive.name).has_else:
            self._cursor.warn(f"#{directive.name} comes after #else", "look for a missing #if or #endif")
        self._branches.switch(directive.name, lambda: self._holds(directive))

    def _holds(self, directive: Directive) -> bool:
        if directive.name == "else":
            return True
        if directive.name in ("ifdef", "ifndef"):
            return self._expander.is_defined(directive.symbol) == (directive.name == "ifdef")
        # This comes first, or each name would be replaced by its value.
        tokens = [*replace_calls(directive.arguments, "defined", self._expander.is_defined), END]
        self._expander.expand_defines(tokens)
        return is_true(replace_calls(tokens[:-1], "__pragma", self._compiler_setting))

    def _compiler_setting(self, name: str) -> bool:
        hint = 'to give it a value, define __pragma: -D "__pragma(setting)=3"'
        self._cursor.warn(f"only the compiler knows its {name}, so it counts as 0", hint, near="__pragma")
        return False

    def _report_message(self, directive: Directive) -> None:
        message = UnlocatedError(directive.text or f"#{directive.name}", "")
        self._cursor.report(message, _SEVERITIES[directive.name], self._expander.calls)


def warn_of_clause_without_marker(rule: Rule, cursor: Cursor) -> None:
    if _has_clause_without_marker(rule.result):
        cursor.warn(
            f"a result clause of {rule.title} has no marker",
            r"it is never written; for a subscript, write \[",
        )


def _has_clause_without_marker(items: list[ResultItem]) -> bool:
    clauses = (item for item in items if isinstance(item, Repeat))
    return any(
        not (each.slots or each.inner_slots) or _has_clause_without_marker(each.items) for each in clauses
    )
