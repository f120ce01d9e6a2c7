"""Builds the Python syntax tree of one function, `code(run, scope)`."""

import ast
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import TypedDict, TypeVar, cast

from tplgen.languages.clarion.runtime.run import Code
from tplgen.languages.clarion.runtime.trace import PLACES, Place

N = TypeVar("N", bound=ast.AST)

_LOAD, _STORE = ast.Load(), ast.Store()


class Position(TypedDict):
    """The keyword arguments that give an `ast` node its position."""

    lineno: int
    col_offset: int


class Tree:
    """Each node gets the number of the current place as its line; `runtime.trace` reads that back."""

    def __init__(self, place: Place) -> None:
        self._places = [place]
        self._at: Position = {"lineno": 1, "col_offset": 0}
        self._globals: dict[str, object] = {PLACES: self._places, "__builtins__": {}}
        self._names: dict[int, str] = {}
        self._prologue: dict[str, ast.stmt] = {}
        self._temporaries = 0
        self.inlines = True  # see `conversions`
        self.uses_scope = False  # other than through `own_scope`
        self.uses_run = False  # other than through `own_run`

    def move_to(self, place: Place) -> Position:
        """The result is for `return_to`."""
        self._places.append(place)
        before, self._at = self._at, {"lineno": len(self._places), "col_offset": 0}
        return before

    def return_to(self, before: Position) -> None:
        self._at = before

    @property
    def place(self) -> Place:
        return self._places[self._at["lineno"] - 1]

    def node(self, kind: Callable[..., N], *fields: object, **named: object) -> N:
        return kind(*fields, **named, **self._at)

    # Expressions

    def constant(self, value: str | int | float | None) -> ast.expr:
        return ast.Constant(value, **self._at)

    def own_scope(self) -> ast.expr:
        """Return the scope, for a use that the caller notes in its `Usage`."""
        return ast.Name("scope", _LOAD, **self._at)

    def own_run(self) -> ast.expr:
        """Return the run, for its budget, or for a call that the caller notes in its `Usage`."""
        return ast.Name("run", _LOAD, **self._at)

    def name(self, name: str) -> ast.expr:
        self.uses_run |= name == "run"
        self.uses_scope |= name == "scope"
        return ast.Name(name, _LOAD, **self._at)

    def refer(self, thing: object) -> ast.expr:
        """Any Python object, as a global of the function."""
        if id(thing) not in self._names:
            self._names[id(thing)] = f"known{len(self._names)}"
            self._globals[self._names[id(thing)]] = thing
        return self.name(self._names[id(thing)])

    def attribute(self, owner: ast.expr, *names: str) -> ast.expr:
        for name in names:
            owner = ast.Attribute(owner, name, _LOAD, **self._at)
        return owner

    def item(self, owner: ast.expr, key: str) -> ast.expr:
        return ast.Subscript(owner, self.constant(key), _LOAD, **self._at)

    def call(self, function: object, *arguments: ast.expr) -> ast.expr:
        return ast.Call(self.refer(function), list(arguments), [], **self._at)

    def method(self, owner: ast.expr, name: str, *arguments: ast.expr) -> ast.expr:
        return ast.Call(self.attribute(owner, name), list(arguments), [], **self._at)

    def sequence(self, items: Sequence[ast.expr]) -> ast.expr:
        return ast.Tuple(list(items), _LOAD, **self._at)

    def choice(self, test: ast.expr, then: ast.expr, otherwise: ast.expr) -> ast.expr:
        return ast.IfExp(test, then, otherwise, **self._at)

    def negation(self, operand: ast.expr) -> ast.expr:
        return ast.UnaryOp(ast.Not(), operand, **self._at)

    def is_not_none(self, operand: ast.expr) -> ast.expr:
        return ast.Compare(operand, [ast.IsNot()], [self.constant(None)], **self._at)

    def remembered(self, name: str, value: ast.expr) -> ast.expr:
        return ast.NamedExpr(self.target(name), value, **self._at)

    def deferred(self, value: ast.expr | None) -> ast.expr:
        """Return `lambda: value`, or None for None."""
        if value is None:
            return self.constant(None)
        return ast.Lambda(ast.arguments([], [], None, [], [], None, []), value, **self._at)

    def joined(self, texts: Sequence[ast.expr]) -> ast.expr:
        parts = [
            text if isinstance(text, ast.Constant) else ast.FormattedValue(text, -1, None, **self._at)
            for text in texts
        ]
        return ast.JoinedStr(list(parts), **self._at)

    def of_run(self, attribute: str, key: str = "") -> ast.expr:
        """`run.attribute` or `run.attribute[key]`, fetched once at the start of the function."""
        local = f"{attribute}_{key}"
        if local not in self._prologue:
            value = self.attribute(self.own_run() if attribute == "budget" else self.name("run"), attribute)
            self._prologue[local] = self.assign(local, self.item(value, key) if key else value)
        return self.name(local)

    # Statements

    def temporary(self) -> str:
        self._temporaries += 1
        return f"value{self._temporaries}"

    def target(self, name: str) -> ast.Name:
        return ast.Name(name, _STORE, **self._at)

    def assign(self, name: str, value: ast.expr) -> ast.stmt:
        return ast.Assign([self.target(name)], value, **self._at)

    def assign_item(self, owner: ast.expr, key: str, value: ast.expr) -> ast.stmt:
        return ast.Assign([ast.Subscript(owner, self.constant(key), _STORE, **self._at)], value, **self._at)

    def increase(self, owner: ast.expr, attribute: str, amount: int) -> ast.stmt:
        target = ast.Attribute(owner, attribute, _STORE, **self._at)
        return ast.AugAssign(target, ast.Add(), self.constant(amount), **self._at)

    def do(self, expression: ast.expr) -> ast.stmt:
        return ast.Expr(expression, **self._at)

    def block(self, body: list[ast.stmt]) -> list[ast.stmt]:
        return body or [ast.Pass(**self._at)]

    def when(self, test: ast.expr, body: list[ast.stmt]) -> ast.stmt:
        return ast.If(test, self.block(body), [], **self._at)

    def first_of(self, branches: Sequence[tuple[ast.expr | None, list[ast.stmt]]]) -> ast.stmt:
        """A `match` with guards is flat, where a long `elif` chain would nest beyond Python's limits."""
        cases = [ast.match_case(self._anything(), test, self.block(body)) for test, body in branches]
        return ast.Match(self.constant(0), cases, **self._at)

    def _anything(self) -> ast.pattern:
        line = self._at["lineno"]
        return ast.MatchAs(None, None, **self._at, end_lineno=line, end_col_offset=0)

    def function(self, name: str, parameters: Sequence[str], body: list[ast.stmt]) -> ast.stmt:
        arguments = ast.arguments(
            [], [ast.arg(each, **self._at) for each in parameters], None, [], [], None, []
        )
        definition: ast.stmt = self.node(
            ast.FunctionDef, name=name, args=arguments, body=body, decorator_list=[]
        )
        return definition

    def compiled(self, body: list[ast.stmt], parameters: Sequence[str] = ()) -> Code:
        self._at = {"lineno": 1, "col_offset": 0}
        function = self.function("code", ("run", "scope", *parameters), [*self._prologue.values(), *body])
        module = compile(ast.Module([function], []), "<template>", "exec")
        return cast(Code, FunctionType(module.co_consts[0], self._globals))
