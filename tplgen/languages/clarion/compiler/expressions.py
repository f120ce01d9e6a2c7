"""Compiles expressions, each as a value, as text or as a condition."""

import ast
from collections.abc import Callable, Container, Sequence
from functools import partial
from typing import NoReturn, TypeGuard, TypeVar

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, error
from tplgen.languages.clarion.compiler.conversions import Typed, as_condition, as_text, charged, comparison
from tplgen.languages.clarion.compiler.trees import Tree
from tplgen.languages.clarion.compiler.usage import Locals, Usage
from tplgen.languages.clarion.functions import FUNCTIONS, Function
from tplgen.languages.clarion.hints import hint_for_c
from tplgen.languages.clarion.registry import Part, Registry, Section
from tplgen.languages.clarion.runtime import functions, groups, loops, pitfalls
from tplgen.languages.clarion.runtime.budget import MADE_A_STEP
from tplgen.languages.clarion.runtime.functions import RUN_FUNCTIONS
from tplgen.languages.clarion.runtime.state_symbols import BUILT_INS, CONSTANTS
from tplgen.languages.clarion.runtime.symbols import Variable
from tplgen.languages.clarion.runtime.trace import Place
from tplgen.languages.clarion.syntax.expressions import (
    Arguments,
    Binary,
    Concatenation,
    Expression,
    Formatted,
    FunctionCall,
    GroupCall,
    Logical,
    NumberLiteral,
    Padded,
    PictureLiteral,
    Quoted,
    StringLiteral,
    SymbolName,
    Unary,
    Word,
    label,
    split_qualified,
)
from tplgen.notation import values

T = TypeVar("T")
R = TypeVar("R")

_ARITHMETIC = {
    "+": values.add,
    "-": values.subtract,
    "*": values.multiply,
    "/": values.divide,
    "%": values.remainder,
    "^": values.power,
}
_ALWAYS_TEXT = (StringLiteral, PictureLiteral, Concatenation, Padded, Formatted, Quoted)
_LENGTHENING = ("ALL", "CENTER", "FORMAT", "LEFT", "RIGHT")
_NOT_SCANNING = ("CHOOSE", "LEN", "SLICE", "SUB", "VAL")
_COUNTING = {"ITEMS": "count", "INSTANCE": "position"}  # with the methods of a list
_CLOCK_FUNCTIONS = ("TODAY", "CLOCK")
_MOST_JOINED_UNCHECKED = 8  # each may be as long as the limit on values, so more are measured first


def _fail(message: str, hint: str) -> NoReturn:
    raise error(message, hint=hint)


def _is_condition(expression: Expression | None) -> TypeGuard[Binary | Unary | Logical]:
    return isinstance(expression, (Binary, Unary, Logical)) and expression.operator not in _ARITHMETIC


def _gives_text(function: Function) -> bool:
    return function.call.__annotations__.get("return") is str


def _type_of(expression: Expression | None, helpers: Container[str]) -> type | None:
    """Return `str` or `int` if the value always has that type."""
    match expression:
        case FunctionCall(name) if name.upper() in helpers:
            return None
        case FunctionCall(name, [index, first, second]) if name.upper() == "CHOOSE" and index:
            return kind if (kind := _type_of(first, helpers)) is _type_of(second, helpers) else None
        case FunctionCall(name) if name.upper() in _COUNTING:
            return int
        case FunctionCall(name) if function := FUNCTIONS.get(name.upper()):
            return kind if (kind := function.call.__annotations__.get("return")) in (str, int) else None
        case NumberLiteral(digits):
            return int if digits.isascii() and digits.isdigit() and len(digits) < 16 else None
    return str if isinstance(expression, _ALWAYS_TEXT) else int if _is_condition(expression) else None


class OpenLoop:
    """A #FOR whose body is being compiled."""

    def __init__(self, name: str, variable: str) -> None:
        self.name = name  # of its list, in capitals
        self.variable = variable  # holds its `loops.Round`
        self.is_asked_about = False  # by FIRST or LAST


class ExpressionCompiler:
    """Compiles the expressions of one Python function.

    An error becomes code that raises it, since real templates have errors on paths that never run.
    `findings` lists them all, for lint.
    """

    def __init__(
        self, registry: Registry, part: Part, location: Location, groups: dict[Section, groups.Group]
    ) -> None:
        """`groups` holds each group that is called, and is shared by all of a job's code."""
        self.registry = registry
        self.usage = Usage()
        self.locals = Locals()
        self.by_address: set[str] = set()  # the group's parameters that are
        self._groups = groups
        self.part = part
        self.tree = Tree(Place(location))
        self.findings: list[Diagnostic] = []
        self.undeclared: list[Place] = []  # symbols that no template declares, also for lint
        self.line_start = location  # where the offsets of the line in hand count from
        self.in_output = False
        self.pinned = False  # the text is no file's, so all of it is reported at `location`
        self.open_loops: list[OpenLoop] = []
        self._purpose = ""  # of the value in hand: "test", "text", or neither
        self._tested: set[str] = set()  # the names that VAREXISTS has been asked about
        self._tested_on_line: set[str] = set()

    def start_line(self, line: int, indent: str, in_output: bool) -> None:
        if not self.pinned:
            self.line_start = Location(self.part.path, line, len(indent) + 1)
        self.in_output = in_output
        self._tested_on_line = set()

    def place(self, offset: int, what: str = "") -> Place:
        path, line, column = self.line_start
        return Place(Location(path, line, column if self.pinned else column + offset), what, self.in_output)

    def failing(self, message: str, hint: str = "") -> ast.expr:
        """Return code that raises this error when it runs, and add the error to `findings`."""
        if not self.part.template_set and not self.pinned:
            hint = hint_for_c(self.registry.line_at(self.line_start)) or hint
        self.findings.append(Diagnostic(message, self.tree.place.location, hint))
        return self.tree.call(_fail, self.tree.constant(message), self.tree.constant(hint))

    @property
    def run_and_scope(self) -> tuple[ast.expr, ast.expr]:
        return self.tree.name("run"), self.tree.name("scope")

    def of_budget(self, method: str, *arguments: ast.expr) -> ast.expr:
        return self.tree.method(self.tree.of_run("budget"), method, *arguments)

    def _used_as(self, purpose: str, build: Callable[[T], R], source: T) -> R:
        """Return `build(source)`, knowing what its values are for. All inside a test is part of the test."""
        outer = self._purpose
        self._purpose = outer if outer == "test" else purpose
        built = build(source)
        self._purpose = outer
        return built

    def looped_over(self, expression: Expression | None) -> ast.expr:
        """Return the list that a #FOR or a JOIN goes through."""
        tree, name = self.tree, label(expression).upper()
        instances = tree.method(self.symbol(expression), "as_list")
        has_no_parent = name in self.registry.declared or (name in BUILT_INS and not BUILT_INS[name].parent)
        if has_no_parent or not self.registry.warns_of_pitfalls(self.part):
            return instances
        return tree.call(pitfalls.looped_over, tree.name("run"), tree.refer(tree.place), instances)

    # The three forms

    def value(self, expression: Expression | None) -> ast.expr:
        tree = self.tree
        if expression is None:
            return tree.constant(None)
        if _is_condition(expression):
            return tree.choice(self.condition(expression), tree.constant(1), tree.constant(0))
        match expression:
            case StringLiteral() | PictureLiteral():
                return tree.constant(expression.text)
            case SymbolName():
                return self._at(expression.offset, f"%{expression.name}", self._read, expression.name)
            case NumberLiteral():
                return self._number(expression.text)
            case FunctionCall(name, arguments, offset):
                return self._at(offset, f"{name}()", lambda name: self._function(name, arguments), name)
            case Concatenation(operands):
                return charged(tree, self.joined(operands))
            case Word(name, offset):
                return self._at(offset, "", self._word, name)
            case GroupCall(name, arguments, offset):
                return self._at(
                    offset, f"%{name}()", lambda name: self._group_function(name, arguments), name
                )
            case Binary("+", left, right) if self._may_be_meant_to_join(left, right):
                place = tree.refer(self.place(left.offset) if isinstance(left, SymbolName) else tree.place)
                return tree.call(
                    pitfalls.checked_sum, tree.name("run"), place, *map(self.value, (left, right))
                )
            case Binary(operator, left, right):
                return tree.call(_ARITHMETIC[operator], self.value(left), self.value(right))
            case Unary(sign, operand):
                return tree.call(values.negate if sign == "-" else values.to_number, self.value(operand))
            case Padded(width, operand):
                return tree.call(values.pad, self.value(operand), self.value(width))
            case Formatted(picture, operand):
                return self._pure_function(FUNCTIONS["FORMAT"], [operand, PictureLiteral(picture)])
            case Quoted(operand):
                return tree.call(values.quote, self.text(operand))
        return self.failing("expected a value here", "`..` belongs in #WHERE, and `*` or a type in #GROUP")

    def _may_be_meant_to_join(self, left: Expression, right: Expression) -> bool:
        types = {_type_of(operand, ()) for operand in (left, right)}
        return (str in types or int not in types) and self.registry.warns_of_pitfalls(self.part)

    def text(self, expression: Expression) -> ast.expr:
        return as_text(self.tree, self._used_as("text", self._typed, expression))

    def _typed(self, expression: Expression) -> Typed:
        return Typed(self.value(expression), _type_of(expression, self.registry.helpers))

    def joined(self, operands: Sequence[Expression]) -> ast.expr:
        return self._used_as("text", self._joined, operands)

    def _joined(self, operands: Sequence[Expression]) -> ast.expr:
        if len(operands) < 2:
            return self.text(operands[0]) if operands else self.tree.constant("")
        if sum(not isinstance(operand, StringLiteral) for operand in operands) > _MOST_JOINED_UNCHECKED:
            return self.tree.call(values.concatenate, *map(self.value, operands))
        # The model gives only text and whole numbers, which Python prints as Clarion does.
        return self.tree.joined(
            [self.value(each) if self._is_from_model(each) else self.text(each) for each in operands]
        )

    def condition(self, expression: Expression) -> ast.expr:
        return self._used_as("test", self._condition, expression)

    def _condition(self, expression: Expression) -> ast.expr:
        tree = self.tree
        if not _is_condition(expression):
            return as_condition(tree, self._typed(expression))
        if isinstance(expression, Unary):
            return tree.negation(self.condition(expression.operand))
        if isinstance(expression, Logical):
            connective = ast.And() if expression.operator == "AND" else ast.Or()
            return tree.node(ast.BoolOp, connective, list(map(self.condition, expression.operands)))
        operator, left, right = expression.operator, expression.left, expression.right
        if operator == "XOR":
            return tree.node(
                ast.Compare,
                tree.negation(self.condition(left)),
                [ast.NotEq()],
                [tree.negation(self.condition(right))],
            )
        test = comparison(tree, operator.lstrip("~"), self._typed(left), self._typed(right))
        return tree.negation(test) if operator.startswith("~") else test

    def _at(self, offset: int, what: str, build: Callable[[str], ast.expr], name: str) -> ast.expr:
        """Return `build(name)`, with its errors located at `offset` in the current line."""
        before = self.tree.move_to(self.place(offset, what))
        node = build(name)
        self.tree.return_to(before)
        return node

    def _number(self, digits: str) -> ast.expr:
        try:
            return self.tree.constant(values.parse_number(digits))
        except TplgenError as failure:
            return self.failing(failure.diagnostics[0].message, failure.diagnostics[0].hint)

    def _word(self, name: str) -> ast.expr:
        if name.upper() in ("TRUE", "FALSE"):
            return self.tree.constant(int(name.upper() == "TRUE"))
        if name.upper() in RUN_FUNCTIONS:
            return self._function(name, ())
        return self.failing(f"unknown name {name}", f"write %{name} for a symbol, or '{name}' for text")

    # Symbols

    def _is_built_in(self, name: str) -> bool:
        """If no template declares the name, it can only be the built-in one, and needs no look-up."""
        return name.upper() in BUILT_INS and name.upper() not in self.registry.declared

    def _is_from_model(self, expression: Expression) -> bool:
        name = expression.name if isinstance(expression, SymbolName) else ""
        return self._is_built_in(name) and name.upper() not in CONSTANTS

    def _read(self, name: str) -> ast.expr:
        tree, key = self.tree, name.upper()
        if not self._is_built_in(name):
            found = self._look_up(name, as_symbol=False)
            read = found if key in self.locals.values else tree.method(found, "get")
            if key in self._tested_on_line:
                return tree.choice(self._exists(name), read, tree.constant(""))
            if key in self.registry.declared or not self.registry.warns_of_pitfalls(self.part):
                return read
            # It may come from the job's `data`, whose symbols are known only when the code runs.
            has_text = tree.node(ast.Compare, tree.remembered("it", read), [ast.NotEq()], [tree.constant("")])
            return tree.choice(has_text, tree.name("it"), self._empty(key))
        if key in CONSTANTS:
            return tree.constant(CONSTANTS[key])
        definition = BUILT_INS[key]
        owner = definition.name if definition.multi else definition.parent
        if owner is None:
            return tree.call(definition.get, tree.name("run"))
        current = tree.remembered("it", tree.attribute(tree.of_run("cursors", owner.upper()), "current"))
        read = tree.call(definition.label if definition.multi else definition.get, tree.name("it"))
        return tree.choice(tree.is_not_none(current), read, self._empty(key))

    def _empty(self, key: str) -> ast.expr:
        """Return empty text, and in a plain template a check whether a list should have been fixed."""
        tree = self.tree
        if not self.registry.warns_of_pitfalls(self.part):
            return tree.constant("")
        described = tree.refer(tree.place), tree.constant(key), tree.constant(self._purpose)
        return tree.call(pitfalls.read_empty, tree.name("run"), *described)

    def symbol(self, expression: Expression | None) -> ast.expr:
        """The symbol itself, rather than its value."""
        if expression is None:
            return self.tree.constant(None)
        if not isinstance(expression, SymbolName):
            return self.failing("expected a symbol here", "write its name with %")
        name, offset = expression.name, expression.offset
        if self._is_built_in(name) and BUILT_INS[name.upper()].multi:
            return self.tree.of_run("cursors", name.upper())
        return self._at(offset, f"%{name}", self._look_up, name)

    def _look_up(self, name: str, *, as_symbol: bool = True) -> ast.expr:
        key = name.upper()
        self.usage.use(key, as_symbol=as_symbol)
        if key not in BUILT_INS and key not in self.registry.declared and key not in self._tested:
            self.undeclared.append(self.tree.place)
        if key in self.locals.values or key in self.locals.symbols:
            return self.tree.name(f"%{key}")
        return self.tree.item(self.tree.own_scope(), key)

    def bind_value(self, name: str, value: ast.expr) -> ast.stmt:
        """Return code that declares a symbol with one value, of any type."""
        self.usage.declare(name.upper(), is_plain=True)
        if name.upper() in self.locals.values:
            return self.tree.assign(f"%{name.upper()}", value)
        return self._bind(name.upper(), self.tree.call(Variable, self.tree.constant(name), value))

    def bind_symbol(self, name: str, symbol: ast.expr) -> ast.stmt:
        self.usage.declare(name.upper(), is_plain=False)
        return self._bind(name.upper(), symbol)

    def _bind(self, key: str, symbol: ast.expr) -> ast.stmt:
        if key in self.locals.symbols:
            return self.tree.assign(f"%{key}", symbol)
        return self.tree.assign_item(self.tree.own_scope(), key, symbol)

    def assign(self, target: Expression | None, value: ast.expr) -> ast.stmt:
        """Return code that sets a symbol."""
        tree = self.tree
        if not isinstance(target, SymbolName) or self._is_built_in(target.name):
            return tree.do(tree.method(self.symbol(target), "set", value))
        name = target.name
        found = self._at(target.offset, f"%{name}", lambda name: self._look_up(name, as_symbol=False), name)
        if name.upper() in self.locals.values:
            return tree.assign(f"%{name.upper()}", value)
        return tree.do(tree.method(found, "set", value))

    def _exists(self, name: str) -> ast.expr:
        self._tested.add(name.upper())
        self._tested_on_line.add(name.upper())
        self.usage.outer.add(name.upper())
        found = self.tree.method(self.tree.own_scope(), "lookup", self.tree.constant(name.upper()))
        return self.tree.is_not_none(found)

    # Functions

    def _function(self, written: str, arguments: Arguments) -> ast.expr:
        tree, name = self.tree, written.upper()
        helpers = self.registry.helpers
        # A helper wins, so that a later release's new function cannot change a project's output.
        if name in helpers and not self.part.path.startswith("kit:"):
            return self._helper(name, arguments)
        form = FUNCTIONS.get(name) or (RUN_FUNCTIONS[name].form if name in RUN_FUNCTIONS else None)
        if form is None:
            hint = did_you_mean(
                written,
                [*FUNCTIONS, *RUN_FUNCTIONS, *(helper.name for helper in helpers.values())],
                f"a group is called as %{written}(...)",
            )
            return self.failing(f"unknown function {written}", hint)
        if problem := _argument_count_error(form, arguments):
            return self.failing(f"{name} {problem}", f"write {form.signature}")
        if name in _CLOCK_FUNCTIONS:
            hint = "set SOURCE_DATE_EPOCH to choose the moment"
            note = Diagnostic(f"{name}() reads a fixed clock", tree.place.location, hint, severity="note")
            self.findings.append(note)
        if special := self._special_function(name, arguments):
            return special
        if name in FUNCTIONS:
            return self._used_as("text", partial(self._pure_function, form), arguments)
        passed = [
            self.symbol(argument) if "%" in parameter else self.value(argument)
            for parameter, argument in zip(form.signature.split(","), arguments, strict=False)
        ]
        return tree.call(RUN_FUNCTIONS[name].call, *self.run_and_scope, *passed)

    def _helper(self, name: str, arguments: Arguments) -> ast.expr:
        tree, helper = self.tree, self.registry.helpers[name]
        if not helper.takes(len(arguments)):
            return self.failing(
                f"{helper.name} has the wrong number of arguments", f"write {helper.signature}"
            )
        return tree.call(
            functions.call_helper, tree.name("run"), tree.constant(name), *map(self.value, arguments)
        )

    def _pure_function(self, function: Function, arguments: Arguments) -> ast.expr:
        """Quick functions are charged only for what templates compute, as nothing else is long enough."""
        tree = self.tree
        passed, may_be_long = [], function.name in _LENGTHENING
        for argument in arguments:
            passed.append(self.value(argument))
            if isinstance(argument, SymbolName) and not self._is_built_in(argument.name):
                may_be_long = True
                if not function.cost and function.name not in _NOT_SCANNING:
                    passed[-1] = self.of_budget("scanned", passed[-1])
        if function.cost:
            call = self.of_budget("paid_call", tree.refer(function.cost), tree.refer(function.call), *passed)
        else:
            call = tree.call(function.call, *passed)
        return charged(tree, call) if may_be_long and _gives_text(function) else call

    def _special_function(self, name: str, arguments: Arguments) -> ast.expr | None:
        tree = self.tree
        match name, arguments:
            case "CALL", [group, *rest]:
                return self.call_group(label(group), rest)
            case "INVOKE", [group, *rest]:
                return self.invoke_group(group, rest)
            case "VAREXISTS", [symbol]:
                return tree.choice(
                    self._exists(label(symbol).lstrip("%")), tree.constant(1), tree.constant("")
                )
            case "EXISTS", [point]:
                return tree.call(functions.embed_exists, tree.name("run"), tree.constant(label(point)))
            case "INLIST", [item, SymbolName() as symbol]:
                return tree.call(functions.in_list, self.value(item), self.symbol(symbol))
            case "FIRST" | "LAST", _:
                return self._round(name, label(arguments[0]) if arguments else "")
            case "JOIN", [symbol, separator, *rest]:
                value, where = [*rest, None, None][:2]
                return tree.call(
                    loops.join,
                    tree.of_run("budget"),
                    self.looped_over(symbol),
                    self.value(separator),
                    tree.deferred(value and self.value(value)),
                    tree.deferred(where and self.condition(where)),
                )
            case "ITEMS" | "INSTANCE", [symbol]:
                return tree.method(tree.method(self.symbol(symbol), "as_list"), _COUNTING[name])
            case "LEN", [text] if text:
                return tree.call(len, self.text(text))
            case "SUB", [text, NumberLiteral("1"), NumberLiteral(size) as length] if (
                text and _type_of(length, {}) is int and int(size) <= MADE_A_STEP
            ):
                start = tree.node(ast.Slice, None, tree.constant(int(size)))
                return tree.node(ast.Subscript, self.text(text), start, ast.Load())
            case "LINKNAME", _:
                return tree.call(functions.link_name, tree.name("run"), *map(self.value, arguments))
            case "CHOOSE", [index, first, second] if first is not None:
                # Only the chosen side is evaluated, so a group may call itself on the other.
                if _is_condition(index):
                    test = self.condition(index)
                else:
                    number = self._used_as("test", self.value, index)
                    test = tree.call(FUNCTIONS[name].call, number, tree.constant(1), tree.constant(0))
                return tree.choice(test, self.value(first), self.value(second))
        return None

    def _round(self, function: str, name: str) -> ast.expr:
        for loop in reversed(self.open_loops):
            if name.upper() in ("", loop.name):
                loop.is_asked_about = True
                return self.tree.attribute(self.tree.name(loop.variable), function.lower())
        wanted = f"#FOR(%{name})" if name else "#FOR"
        hint = "a #GROUP or an #AT does not see its caller's loop: #EQUATE the result there"
        return self.failing(f"{function} is outside any {wanted}", hint)

    # Groups

    def _group_function(self, name: str, arguments: Arguments) -> ast.expr:
        is_function = name.upper() in FUNCTIONS and not self.registry.find(["GROUP"], name)
        if is_function and self.part.template_set:  # as in sets that are in use with Clarion
            return self._function(name, arguments)
        match arguments:
            case [Word(qualifier)] if qualifier.upper() not in ("TRUE", "FALSE", *RUN_FUNCTIONS):
                return self.call_group(f"{name}({qualifier})", ())
        return self.call_group(name, arguments)

    def call_group(self, name: str, arguments: Arguments, margin: str = "", kind: str = "GROUP") -> ast.expr:
        section: Section | None = self.registry.find([kind], name, self.part.template_set)
        if section is None:
            noun = "group" if kind == "GROUP" else "macro"
            hint = self.registry.suggest([kind], name)
            if split_qualified(name)[0].upper() in BUILT_INS:
                hint = "that is a symbol; put & between it and the parenthesis"
            elif name.upper() in FUNCTIONS or name.upper() in RUN_FUNCTIONS:
                hint = f"that is a function; write {name}(...) with no %"
            return self.failing(f"unknown {noun} %{name}", hint)
        group = self._groups.get(section) or self._groups.setdefault(section, groups.Group(section))
        for index, each in enumerate(arguments):
            if group.takes_address(index) and each and not isinstance(each, SymbolName):
                message = f"%{section.name} takes argument {index + 1} by address, so it must be a symbol"
                return self.failing(message, "#EQUATE a symbol to the value first")
        complete = _with_literal_defaults(group, arguments)
        passed = [
            self.symbol(each)
            if group.takes_address(index) and isinstance(each, SymbolName)
            else self.value(each)
            for index, each in enumerate(complete or arguments)
        ]
        tree = self.tree
        if complete is None:
            return self._call(
                tree.refer(groups.call), tree.name("scope"), [tree.refer(group), *passed], margin
            )
        self.usage.calls.add(section)
        return self._call(tree.attribute(tree.refer(group), "code"), tree.own_scope(), passed, margin)

    def invoke_group(self, name: Expression | None, arguments: Arguments, margin: str = "") -> ast.expr:
        tree = self.tree
        group = tree.call(
            groups.named, tree.name("run"), self.value(name), tree.constant(self.part.template_set)
        )
        passed = [
            self.symbol(each) if isinstance(each, SymbolName) else self.value(each) for each in arguments
        ]
        return self._call(tree.refer(groups.call), tree.name("scope"), [group, *passed], margin)

    def _call(self, code: ast.expr, scope: ast.expr, arguments: Sequence[ast.expr], margin: str) -> ast.expr:
        tree = self.tree
        if margin:
            return tree.call(groups.insert, tree.name("run"), scope, tree.constant(margin), code, *arguments)
        return tree.node(ast.Call, code, [tree.own_run(), scope, *arguments], [])


def _with_literal_defaults(group: groups.Group, arguments: Arguments) -> Arguments | None:
    """Return one argument for each parameter, or None if that has to be worked out at the call."""
    complete = [*arguments, *[None] * (len(group.parameters) - len(arguments))]
    for index, (_, _, by_address, _, default) in enumerate(group.parameters):
        if complete[index] is None and not by_address and isinstance(default, StringLiteral | NumberLiteral):
            complete[index] = default
    return complete if len(complete) == len(group.parameters) and None not in complete else None


def _argument_count_error(form: Function, arguments: Arguments) -> str:
    most = 0 if form.signature.endswith("()") else form.most
    if most is not None and len(arguments) > most:
        return "has too many arguments"
    if len(arguments) < form.least or None in arguments[: form.least]:
        return "lacks an argument"
    if most is None and form.name in FUNCTIONS and None in arguments:
        return "lacks an argument"
    return ""
