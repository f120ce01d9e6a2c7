"""Compiles output lines and directives."""

import ast
from collections.abc import Callable, Sequence

from tplgen.languages.clarion.compiler.expressions import ExpressionCompiler, OpenLoop
from tplgen.languages.clarion.compiler.trees import Position
from tplgen.languages.clarion.registry import Part, Site
from tplgen.languages.clarion.runtime import actions, loops
from tplgen.languages.clarion.runtime.actions import ACTIONS
from tplgen.languages.clarion.runtime.budget import STATEMENTS_A_STEP
from tplgen.languages.clarion.syntax.directives import DIRECTIVES
from tplgen.languages.clarion.syntax.expressions import (
    Arguments,
    Expression,
    NumberLiteral,
    StringLiteral,
    SymbolName,
    Word,
    label,
)
from tplgen.languages.clarion.syntax.nodes import Body, Statement, Text, statements
from tplgen.notation import values

Statements = list[ast.stmt]

# Python allows twenty loops in one function, so deeper ones get a function of their own.
_LOOPS_IN_A_FUNCTION = 8
_CALLING = ("INSERT", "CALL", "INVOKE", "EXPAND", "EMBED", "GENERATE")


def _length(body: Body) -> int:
    """The most lines that one pass can run. Inner loops and calls count their own."""
    length = 0
    for node in body:
        if isinstance(node, Text) or node.name in _BUILDERS:
            length += 1
        if isinstance(node, Statement) and node.name in ("IF", "CASE"):
            length += max((_length(branch.body) for branch in statements(node.body)), default=0)
        elif isinstance(node, Statement) and node.name == "VERBATIM":
            length += len(node.body)
    return length


class _NumberKey:
    def __init__(self, number: values.Value) -> None:
        self._number = number

    def __eq__(self, text: object) -> bool:
        return isinstance(text, str) and values.equal(self._number, text)


def _text_key(value: values.Value) -> object:
    """Something that is `==` to a trimmed text just when the value equals that text."""
    return value.rstrip(" ") if type(value) is str else _NumberKey(value)


class StatementCompiler(ExpressionCompiler):
    _loops = 0  # around the line in hand, in the Python function in hand

    def charge_for(self, bodies: Sequence[Body]) -> Statements:
        """What charges the budget for lines that may be run again and again."""
        steps = sum(map(_length, bodies)) // STATEMENTS_A_STEP - 1
        if steps < 2:
            return []
        return [self.tree.do(self.of_budget("step", self.tree.constant(steps)))]

    def parts(self, parts: Sequence[Part]) -> Statements:
        outer, compiled = self.part, []
        for self.part in parts:
            compiled += self.body(self.part.body)
        self.part = outer
        return compiled

    def body(self, body: Body) -> Statements:
        compiled: Statements = []
        certain = set(self.usage.certain)
        for node in body:
            if isinstance(node, Text):
                self.start_line(node.line, node.indent, in_output=True)
                before = self.tree.move_to(self.place(0))
                compiled.append(self._output(node))
                self.tree.return_to(before)
            elif build := _BUILDERS.get(node.name):
                before = self._move_to(node)
                compiled += build(self, node)
                self.tree.return_to(before)
            # Any other directive is for the outline, or for the IDE.
        self.usage.certain = certain
        return compiled

    def _move_to(self, statement: Statement) -> Position:
        self.start_line(statement.line, statement.indent, in_output=False)
        what = f"#{statement.name}(%{label(statement.argument(0))})" if statement.name in _CALLING else ""
        return self.tree.move_to(self.place(statement.offset, what))

    def _output(self, line: Text) -> ast.stmt:
        tree = self.tree
        writer = tree.attribute(tree.of_run("files"), "current")
        arguments = [tree.constant(line.indent), self.joined(line.pieces)]
        if not (line.conditional or line.continued or line.comment is not None):
            return tree.do(tree.method(writer, "line", *arguments))
        arguments += [tree.constant(line.conditional), tree.constant("" if line.continued else "\n")]
        if line.comment is None:
            return tree.do(tree.method(writer, "write", *arguments))
        column = tree.attribute(tree.name("run"), "comment_column")
        return tree.do(tree.method(writer, "commented", *arguments, self.joined(line.comment), column))

    def _action(self, statement: Statement) -> Statements:
        action, flags = ACTIONS[statement.name]
        form = [each for each in DIRECTIVES[statement.name].arguments.split(", ") if each not in ("", "...")]
        arguments = [
            self._argument(parameter, statement.argument(index)) for index, parameter in enumerate(form)
        ]
        arguments += (self.tree.constant(statement.has(flag)) for flag in flags)
        return [self.tree.do(self.tree.call(action, self.tree.name("run"), *arguments))]

    def _argument(self, parameter: str, argument: Expression | None) -> ast.expr:
        if "%" in parameter:
            return self.symbol(argument)
        if parameter.strip("[]") == "name" and isinstance(argument, Word):
            return self.tree.constant(argument.name)
        return self.value(argument)

    # Choices

    def _if(self, statement: Statement) -> Statements:
        branches = []
        for branch in statements(statement.body):
            self._move_to(branch)
            branches.append(
                (self.condition(branch.required(0)) if branch.arguments else None, self.body(branch.body))
            )
        return [self.tree.first_of(branches)]

    def _case(self, statement: Statement) -> Statements:
        tree, subject = self.tree, self.tree.temporary()
        compiled = [tree.assign(subject, self.value(statement.arguments[0]))]
        options: list[list[Statement]] = []  # each #OF with its #OROFs
        for branch in statements(statement.body):
            if branch.name == "OROF" and options:
                options[-1].append(branch)
            else:
                options.append([branch])
        if options:
            # Most options are literals, which a text that has been trimmed once can simply be compared with.
            compiled.append(tree.assign(f"{subject}_key", tree.call(_text_key, tree.name(subject))))
            compiled.append(tree.first_of([self._option(subject, option) for option in options]))
        return compiled

    def _option(self, subject: str, option: Sequence[Statement]) -> tuple[ast.expr | None, Statements]:
        """Lines under #OF run on into those under its #OROF, as in Clarion's own CASE."""
        if option[0].name == "ELSE":
            return None, self.body(option[0].body)
        tree, entry = self.tree, self.tree.temporary()
        runs_on = any(branch.body for branch in option[:-1])
        tests: list[ast.expr] = []
        body: Statements = []
        for number, branch in enumerate(option, 1):
            self._move_to(branch)
            test = self._equals(subject, branch.required(0))
            if runs_on:
                test = tree.choice(test, tree.remembered(entry, tree.constant(number)), tree.constant(0))
            tests.append(test)
            lines = self.body(branch.body)
            if lines and number < len(option):
                lines = [
                    tree.when(
                        tree.node(ast.Compare, tree.name(entry), [ast.LtE()], [tree.constant(number)]), lines
                    )
                ]
            body += lines
        return tree.node(ast.BoolOp, ast.Or(), tests) if len(tests) > 1 else tests[0], body

    def _equals(self, subject: str, option: Expression) -> ast.expr:
        tree = self.tree
        if not isinstance(option, StringLiteral):
            return tree.call(values.equal, tree.name(subject), self.value(option))
        return tree.node(
            ast.Compare, tree.name(f"{subject}_key"), [ast.Eq()], [tree.constant(option.text.rstrip(" "))]
        )

    # Loops

    def _for(self, statement: Statement) -> Statements:
        tree = self.tree
        instances = self.looped_over(statement.arguments[0])
        reverse = tree.constant(statement.has("REVERSE"))
        where = (stated := statement.setting("WHERE")) and self.condition(stated)
        keys = [self.value(key) for key in statement.attribute("ORDER") or () if key]
        separator = self._separator(statement)
        loop = OpenLoop(label(statement.arguments[0]).upper(), tree.temporary())
        self.open_loops.append(loop)
        body = self._loop_body(statement.body)
        self.open_loops.pop()
        if keys or loop.is_asked_about:
            order = tree.deferred(tree.sequence(keys) if keys else None)
            rounds = tree.call(loops.planned, instances, reverse, tree.deferred(where), order)
        else:
            rounds = tree.method(instances, "each", reverse)
            body[:0] = [tree.when(tree.negation(where), [tree.node(ast.Continue)])] if where else []
        return self._repeat(loop.variable, rounds, body, separator)

    def _loop(self, statement: Statement) -> Statements:
        tree, budget = self.tree, self.tree.of_run("budget")
        if counting := statement.attribute("FOR"):
            counter, first, last = counting
            step = self.value(statement.setting("BY") or NumberLiteral("1"))
            rounds = tree.call(
                loops.counting, budget, self.symbol(counter), self.value(first), self.value(last), step
            )
        else:
            rounds = tree.call(loops.repeating, budget, self.value(statement.setting("TIMES")))
        exits = []
        if condition := statement.setting("WHILE"):
            exits.append(tree.when(tree.negation(self.condition(condition)), [tree.node(ast.Break)]))
        if condition := statement.setting("UNTIL"):
            exits.append(tree.when(self.condition(condition), [tree.node(ast.Break)]))
        separator = self._separator(statement)
        return self._repeat(tree.temporary(), rounds, [*exits, *self._loop_body(statement.body)], separator)

    def _separator(self, loop: Statement) -> ast.expr | None:
        text = loop.setting("SEPARATOR")
        if text is None:
            return None
        writer = self.tree.attribute(self.tree.of_run("files"), "current")
        return self.tree.call(loops.Separator, writer, self.value(text))

    def _loop_body(self, body: Body) -> Statements:
        outer = self._loops
        self._loops = 1 if outer >= _LOOPS_IN_A_FUNCTION else outer + 1
        compiled = [*self.charge_for([body]), *self.body(body)]
        self._loops = outer
        return compiled

    def _repeat(
        self, variable: str, rounds: ast.expr, body: Statements, separator: ast.expr | None
    ) -> Statements:
        tree = self.tree
        if separator:
            body = [tree.do(tree.method(tree.name(f"{variable}_separator"), "end_round")), *body]
        loop: ast.stmt = tree.node(ast.For, tree.target(variable), rounds, tree.block(body), [])
        if separator:
            loop = tree.node(
                ast.With, [ast.withitem(separator, tree.target(f"{variable}_separator"))], [loop]
            )
        if self._loops < _LOOPS_IN_A_FUNCTION:
            return [loop]
        # The function's result is that of a #RETURN inside it, and None if the loop just ends.
        function, result = tree.temporary(), tree.temporary()
        returned = tree.remembered(result, tree.node(ast.Call, tree.name(function), [tree.name("scope")], []))
        pass_on = tree.when(tree.is_not_none(returned), [tree.node(ast.Return, tree.name(result))])
        return [tree.function(function, ["scope"], [loop]), pass_on]

    def _leave_loop(self, statement: Statement) -> Statements:
        if not self._loops:
            return [self.tree.node(ast.Return, self.tree.constant(""))]
        return [self.tree.node(ast.Break if statement.name == "BREAK" else ast.Continue)]

    # Groups

    def _insert(self, statement: Statement) -> Statements:
        group, *arguments = statement.arguments
        margin = "" if statement.name == "CALL" or statement.has("NOINDENT") else statement.indent
        if statement.name == "INVOKE":
            call = self.invoke_group(group, arguments, margin)
        else:
            call = self.call_group(
                label(group), arguments, margin, "DEFINE" if statement.name == "EXPAND" else "GROUP"
            )
        for result in statement.operands():
            return [self.assign(result, call)]
        return [self.tree.do(call)]

    def _return(self, statement: Statement) -> Statements:
        return [self.tree.node(ast.Return, self.value(statement.argument(0) or StringLiteral("")))]

    def _include(self, statement: Statement) -> Statements:
        return self.parts(self.registry.inner_includes.get(statement.locate(self.part.path), ()))

    # Parts of files

    def _section(self, statement: Statement) -> Statements:
        tree = self.tree
        if not statement.arguments:
            return self.body(statement.body)
        name = self._argument("name", statement.arguments[0])
        entered = ast.withitem(tree.method(tree.of_run("files"), "section", name))
        return [tree.node(ast.With, [entered], tree.block(self.body(statement.body)))]

    def _append(self, statement: Statement) -> Statements:
        file = self.value(statement.arguments[0])
        section = self._argument("name", statement.setting("SECTION"))
        return [self.tree.do(self.tree.call(actions.append, self.tree.name("run"), file, section))]

    # Symbols

    def _set(self, statement: Statement) -> Statements:
        symbol, value = statement.arguments
        return [self.assign(symbol, self.value(value))]

    def _equate(self, statement: Statement) -> Statements:
        return [self.bind_value(label(statement.arguments[0]), self.value(statement.arguments[1]))]

    def _declare(self, statement: Statement) -> Statements:
        tree, (name, *rest) = self.tree, filter(None, statement.arguments)
        parents = tree.sequence([self.symbol(each) for each in rest if isinstance(each, SymbolName)])
        kind = next((each.name.upper() for each in rest if isinstance(each, Word)), "")
        shape = next((shape for shape in ("UNIQUE", "MULTI") if statement.has(shape)), "")
        described = [tree.constant(label(name)), parents, tree.constant(kind), tree.constant(shape)]
        key = label(name).upper()
        self.usage.declare(key, is_plain=not (rest or shape))
        if statement.has("SAVE") or key in self.by_address:  # the latter may be a prompt, which stays
            self.usage.is_dynamic = True
        if key in self.locals.values:
            return [self.bind_value(label(name), tree.constant(""))]
        if key in self.locals.symbols:
            return [
                self.bind_symbol(label(name), tree.call(actions.new_symbol, tree.name("run"), *described))
            ]
        symbol = tree.call(actions.declare, tree.name("run"), tree.own_scope(), *described)
        if statement.has("SAVE"):
            symbol = tree.method(tree.name("run"), "on_save", symbol)
        return [tree.do(symbol)]

    def _alias(self, statement: Statement) -> Statements:
        tree = self.tree
        names = [tree.constant(label(each)) for each in statement.arguments[:2]]
        flags = tree.constant(statement.has("APPLICATION")), tree.constant(statement.name == "ALIAS")
        instance = self.value(statement.argument(2))
        return [tree.do(tree.call(actions.alias, *self.run_and_scope, *names, instance, *flags))]

    def _assert(self, statement: Statement) -> Statements:
        tree = self.tree
        fails = tree.negation(self.condition(statement.required(0)))
        message = self.value(statement.arguments[1])
        return [tree.when(fails, [tree.do(tree.call(actions.report, tree.name("run"), message))])]

    # Embed points and applications, whose code is imported only for templates that have them

    def _embed(self, statement: Statement) -> Statements:
        from tplgen.languages.clarion.runtime.embeds import Point, embed

        tree = self.tree
        margin = "" if statement.has("NOINDENT") else statement.indent
        point = tree.refer(
            Point(label(statement.arguments[0]), label(statement.argument(1)), margin, statement.has("LABEL"))
        )
        instances = tree.sequence([self.value(each) for each in statement.operands()])
        priorities = self._pair(statement.attribute("PRIORITY"), NumberLiteral("10000"))
        comment = self._pair(statement.attribute("EDITABLE"), StringLiteral(""))
        call = tree.do(tree.call(embed, *self.run_and_scope, point, instances, priorities, comment))
        where = statement.setting("WHERE")
        return [tree.when(self.condition(where), [call]) if where else call]

    def _pair(self, arguments: Arguments | None, second: Expression) -> ast.expr:
        if not arguments:
            return self.tree.constant(None)
        return self.tree.sequence([self.value(each) for each in [*arguments, second][:2]])

    def _context(self, statement: Statement) -> Statements:
        from tplgen.languages.clarion.application.directives import context

        tree, outer = self.tree, self.tree.temporary()
        section, instance = tree.constant(label(statement.arguments[0])), self.value(statement.argument(1))
        entered = ast.withitem(
            tree.call(context, *self.run_and_scope, section, instance), tree.target("scope")
        )
        inside = tree.node(ast.With, [entered], tree.block(self.body(statement.body)))
        restore = [tree.assign("scope", tree.name(outer))]
        return [tree.assign(outer, tree.name("scope")), tree.node(ast.Try, [inside], [], [], restore)]

    def _of_application(self, statement: Statement) -> Statements:
        from tplgen.languages.clarion.application.directives import APPLICATION_ACTIONS

        site = self.tree.refer(Site(self.part, statement))
        return [self.tree.do(self.tree.call(APPLICATION_ACTIONS[statement.name], *self.run_and_scope, site))]


_BUILDERS: dict[str, Callable[[StatementCompiler, Statement], Statements]] = {
    **dict.fromkeys(ACTIONS, StatementCompiler._action),
    "IF": StatementCompiler._if,
    "CASE": StatementCompiler._case,
    "FOR": StatementCompiler._for,
    "LOOP": StatementCompiler._loop,
    "BREAK": StatementCompiler._leave_loop,
    "CYCLE": StatementCompiler._leave_loop,
    "INSERT": StatementCompiler._insert,
    "CALL": StatementCompiler._insert,
    "INVOKE": StatementCompiler._insert,
    "EXPAND": StatementCompiler._insert,
    "RETURN": StatementCompiler._return,
    "INCLUDE": StatementCompiler._include,
    "SECTION": StatementCompiler._section,
    "VERBATIM": lambda compiler, statement: compiler.body(statement.body),
    "APPEND": StatementCompiler._append,
    "SET": StatementCompiler._set,
    "EQUATE": StatementCompiler._equate,
    "DECLARE": StatementCompiler._declare,
    "ALIAS": StatementCompiler._alias,
    "TRYALIAS": StatementCompiler._alias,
    "ASSERT": StatementCompiler._assert,
    "EMBED": StatementCompiler._embed,
    "CONTEXT": StatementCompiler._context,
    "GENERATE": StatementCompiler._of_application,
    "EXPORT": StatementCompiler._of_application,
    "IMPORT": StatementCompiler._of_application,
}
