"""Compiles a group a second time, once it has been called often, as a Python function of its parameters.

The first compilation is quick and general. The second makes locals of the group's private symbols (see
`usage`), which needs a look at every group that it calls; and caches the results of a pure group. Both behave
alike, and use the same budget.
"""

import ast

from tplgen import limits
from tplgen.languages.clarion.compiler.statements import StatementCompiler
from tplgen.languages.clarion.compiler.usage import Locals, Usage, find_locals, is_pure
from tplgen.languages.clarion.registry import Registry, Section
from tplgen.languages.clarion.runtime.groups import Group, GroupCode, cached
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import Variable
from tplgen.languages.clarion.runtime.trace import HIDDEN


class HotGroups:
    def __init__(self, registry: Registry, groups: dict[Section, Group]) -> None:
        self._registry = registry
        self._groups = groups
        self._usages: dict[Section, Usage] = {}

    def compile(self, group: Group) -> GroupCode:
        """Return the group's code. Raise SyntaxError if its blocks are nested too deeply for Python."""
        usage = self._usage_of(group.section)
        own = find_locals(usage, self._usage_of)
        compiler, body = self._body(group, own, inlines=True)
        parameters = [f"argument{index}" for index in range(len(group.parameters))]
        code = compiler.tree.compiled(_counted_as_a_call(compiler, body), parameters)
        is_worth_caching = usage.calls or len(body) > len(parameters) + 2
        return cached(code) if is_worth_caching and is_pure(usage, self._usage_of) else code

    def _usage_of(self, section: Section) -> Usage:
        if section not in self._usages:
            group = self._groups[section]
            compiler, _ = self._body(group, Locals(), inlines=False)
            usage = self._usages[section] = compiler.usage
            usage.opens_scope = group.opens_scope
            usage.uses_run = compiler.tree.uses_run or bool(compiler.by_address)
            # The message for an unknown symbol suggests those in scope.
            usage.is_dynamic |= compiler.tree.uses_scope or bool(compiler.undeclared)
        return self._usages[section]

    def _body(self, group: Group, own: Locals, *, inlines: bool) -> tuple[StatementCompiler, list[ast.stmt]]:
        section = group.section
        compiler = StatementCompiler(self._registry, section.parts[0], section.site.location, self._groups)
        compiler.locals, tree = own, compiler.tree
        tree.inlines = inlines
        body = []
        if own.needs_scope:
            scope = tree.own_scope()
            body.append(tree.assign("scope", tree.call(Scope, scope, tree.attribute(scope, "fallbacks"))))
        for index, (_, name, by_address, store, _) in enumerate(group.parameters):
            argument = tree.name(f"argument{index}")
            if by_address:
                body.append(compiler.bind_symbol(name, argument))
                compiler.by_address.add(name.upper())
            elif store:
                variable = tree.call(Variable, tree.constant(name), argument, tree.refer(store))
                body.append(compiler.bind_symbol(name, variable))
            else:
                body.append(compiler.bind_value(name, argument))
        body += compiler.charge_for([part.body for part in section.parts])
        return compiler, [*body, *compiler.parts(section.parts), tree.node(ast.Return, tree.constant(""))]


def _counted_as_a_call(compiler: StatementCompiler, body: list[ast.stmt]) -> list[ast.stmt]:
    """Return the body within `Run.enter_call`, written inline. Its errors are reported at the caller."""
    tree = compiler.tree
    tree.move_to(HIDDEN)
    run = tree.name("run")
    budget = tree.attribute(run, "budget")
    is_spent = tree.node(ast.Compare, tree.attribute(budget, "steps"), [ast.LtE()], [tree.constant(0)])
    is_deep = tree.node(
        ast.Compare, tree.attribute(run, "depth"), [ast.GtE()], [tree.constant(limits.CALL_DEPTH)]
    )
    return [
        tree.when(
            tree.node(ast.BoolOp, ast.Or(), [is_spent, is_deep]), [tree.do(tree.method(run, "enter_call"))]
        ),
        tree.increase(budget, "steps", -1),
        tree.increase(run, "depth", 1),
        tree.node(ast.Try, body, [], [], [tree.increase(run, "depth", -1)]),
    ]
