"""Conversions and comparisons, written inline for the usual types.

Each gives the result of its function in `notation/values.py`, and calls that function for unusual types. A
call takes several times as long as the test for a type, and most of a template is conversions. Inline
code takes longer to compile, so it is left out unless the tree `inlines`.
"""

import ast
from collections.abc import Callable
from typing import NamedTuple

from tplgen.languages.clarion.compiler.trees import Tree
from tplgen.languages.clarion.runtime.budget import MADE_A_STEP
from tplgen.notation import values
from tplgen.notation.values import Value

_COMPARISONS: dict[str, tuple[Callable[[Value, Value], bool], type[ast.cmpop]]] = {
    "=": (values.equal, ast.Eq),
    "<": (values.less, ast.Lt),
    "<=": (values.less_or_equal, ast.LtE),
}
_OPPOSITES = {"<>": "=", ">=": "<", ">": "<="}


class Typed(NamedTuple):
    """A compiled value, with its type if that is known."""

    code: ast.expr
    kind: type | None


def as_text(tree: Tree, value: Typed) -> ast.expr:
    code = value.code
    if isinstance(code, ast.Constant) and isinstance(code.value, str | int | float):
        return tree.constant(values.to_text(code.value))
    if value.kind is str:
        return code
    if not tree.inlines:
        return tree.call(values.to_text, code)
    first, again = _once(tree, code)
    return tree.choice(_has_type(tree, first, str), again, tree.call(values.to_text, again))


def as_condition(tree: Tree, value: Typed) -> ast.expr:
    """Return code whose result is true to Python just when the value is true."""
    if value.kind is int:
        return value.code
    if value.kind is str:
        return tree.method(value.code, "strip", tree.constant(" "))
    if not tree.inlines:
        return tree.call(values.is_true, value.code)
    first, again = _once(tree, value.code)
    return tree.choice(_has_type(tree, first, str), tree.method(again, "strip", tree.constant(" ")), again)


def comparison(tree: Tree, operator: str, left: Typed, right: Typed) -> ast.expr:
    if operator in _OPPOSITES:
        return tree.negation(comparison(tree, _OPPOSITES[operator], left, right))
    function, python_operator = _COMPARISONS[operator]
    kind = left.kind or right.kind

    def compared(first: ast.expr, second: ast.expr) -> ast.expr:
        if kind is str:
            first, second = _trimmed(tree, first), _trimmed(tree, second)
        return tree.node(ast.Compare, first, [python_operator()], [second])

    if kind and left.kind is right.kind:
        return compared(left.code, right.code)
    if kind is None or (left.kind and right.kind) or not tree.inlines:
        return tree.call(function, left.code, right.code)
    (first, first_again), (second, second_again) = _once(tree, left.code), _once(tree, right.code)
    if isinstance(second, ast.Constant):
        test = _has_type(tree, first, kind)
    else:
        test = tree.node(ast.Compare, tree.call(type, first), [ast.Is()], [tree.call(type, second)])
    return tree.choice(
        test, compared(first_again, second_again), tree.call(function, first_again, second_again)
    )


def charged(tree: Tree, text: ast.expr) -> ast.expr:
    """Return a text that has just been made, after charging the budget if it is long."""
    if not tree.inlines:
        return tree.method(tree.of_run("budget"), "computed", text)
    first, again = _once(tree, text)
    is_short = tree.node(ast.Compare, tree.call(len, first), [ast.LtE()], [tree.constant(MADE_A_STEP)])
    return tree.choice(
        is_short, again, tree.method(tree.attribute(tree.name("run"), "budget"), "computed", again)
    )


def _once(tree: Tree, code: ast.expr) -> tuple[ast.expr, ast.expr]:
    """Return code that evaluates `code`, and code that gives the same result without evaluating it again."""
    if isinstance(code, ast.Name | ast.Constant):
        return code, code
    name = tree.temporary()
    return tree.remembered(name, code), tree.name(name)


def _has_type(tree: Tree, code: ast.expr, kind: type) -> ast.expr:
    return tree.node(ast.Compare, tree.call(type, code), [ast.Is()], [tree.refer(kind)])


def _trimmed(tree: Tree, text: ast.expr) -> ast.expr:
    if isinstance(text, ast.Constant) and isinstance(text.value, str):
        return tree.constant(text.value.rstrip(" "))
    return tree.method(text, "rstrip", tree.constant(" "))
