"""The value of an expression in a query: its name, its type, and whether it may be NULL.

Where in doubt, a value is nullable, and its type is left empty. The caller reports an empty type.
"""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from sqlglot import exp

from tplgen.readers.sql.catalog.objects import ColumnType
from tplgen.readers.sql.queries import functions
from tplgen.readers.sql.queries.calls import call_value
from tplgen.readers.sql.queries.types import NUMBERS, TEXTS, TIMES, UNKNOWN, array_of, is_interval
from tplgen.readers.sql.queries.values import Scope, Tree, UnknownColumnsError, Value, derived
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, identifier

if TYPE_CHECKING:
    from tplgen.readers.sql.queries.select import Resolver

_NAMED_BY_OPERAND = (exp.Cast, exp.Paren, exp.Window, exp.Filter, exp.WithinGroup, exp.Collate, exp.Bracket)
_NEVER_NULL_TESTS = (exp.Is, exp.Exists, exp.NullSafeEQ, exp.NullSafeNEQ, exp.Boolean)
_JSON_TO_TEXT = (exp.JSONExtractScalar, exp.JSONBExtractScalar)
_NO_ARGUMENTS = (exp.Var, exp.Identifier, exp.Star, exp.DataType)
_JSON_EACH = {"JSON_EACH": "JSON", "JSONB_EACH": "JSONB", "JSON_EACH_TEXT": "TEXT", "JSONB_EACH_TEXT": "TEXT"}
_CALL = re.compile(r"(?:\w+\.)?(\w+)(?:\(|$)")


class Evaluator:
    def __init__(self, resolver: "Resolver") -> None:
        self.resolver = resolver
        self.types = resolver.types
        self.dialect = resolver.catalog.dialect

    def value(self, node: Tree, scope: Scope) -> Value:
        evaluate = next(
            (method for classes, method in _METHODS if isinstance(node, classes)), Evaluator._call
        )
        return evaluate(self, node, scope)

    def note_reads(self, node: Tree, scope: Scope) -> None:
        """Resolve the columns and subqueries of a clause whose value is not needed."""
        for child in node.iter_expressions() if node else ():
            if isinstance(child, exp.Column | exp.Query):
                self.value(child, scope)
            else:
                self.note_reads(child, scope)

    def name_of(self, node: Tree, value: Value) -> Identifier:
        """Return the name of a column that has no alias."""
        dialect = self.dialect
        if isinstance(node, exp.Column):
            return value.name if value.name and dialect.name == "sqlite" else self.resolver.name(node.this)
        if dialect.name == "sqlserver":
            return NO_NAME
        if dialect.name in ("mysql", "sqlite"):
            return identifier(node.sql(dialect.sqlglot), dialect)
        if isinstance(node, _NAMED_BY_OPERAND):
            return self.name_of(node.this, value)
        if isinstance(node, exp.Subquery):
            return value.name
        name = "CASE" if isinstance(node, exp.Case) else self._function_name(node)
        return identifier(name.lower() or "?column?", dialect)

    def rows(self, node: Tree, scope: Scope) -> list[Value] | None:
        """Return the columns of a function in FROM, or None if they are not known."""
        name, value = self._function_name(node), self.value(node, scope)
        if name in _JSON_EACH and self.dialect.name != "sqlite":
            return [self._named("key", "TEXT", nullable=False), self._named("value", _JSON_EACH[name])]
        if not value.type.sql:
            return None
        values = [
            value._replace(name=identifier("value" if "_ELEMENTS" in name else name.lower(), self.dialect))
        ]
        if (alias := node.args.get("offset")) or node.parent.args.get("ordinality"):
            counter = alias.name if isinstance(alias, exp.Identifier) else "ordinality"
            values.append(self._named(counter, "BIGINT", nullable=False))
        return values

    def _named(self, name: str, sql: str, nullable: bool = True) -> Value:
        return Value(self.types.named(sql), nullable, name=identifier(name, self.dialect))

    # A method for each kind of node

    def _column(self, node: Tree, scope: Scope) -> Value:
        name = self.resolver.name(node.this)
        value = scope.value(self.resolver.name(node.args.get("table")), name)
        if value is None:
            return Value(name=name)
        if value.reads:
            self.resolver.reads.add(value.reads)
        return value._replace(is_literal=False)

    def _operand(self, node: Tree, scope: Scope) -> Value:
        return self.value(node.expressions[0] if isinstance(node, exp.Distinct) else node.this, scope)

    def _literal(self, node: Tree, scope: Scope) -> Value:
        if not node.is_number:
            return Value(self.types.named("TEXT"), isinstance(node, exp.Null), is_literal=True)
        integer = "INTEGER" if len(node.name) < 10 else "BIGINT"
        return Value(self.types.named(integer if node.name.isdecimal() else "NUMERIC"), nullable=False)

    def _cast(self, node: Tree, scope: Scope) -> Value:
        may_fail = self.dialect.name == "mysql" or isinstance(node, exp.TryCast)  # and then gives NULL
        return derived(self.types.written(node.to), [self.value(node.this, scope), Value(nullable=may_fail)])

    def _subquery(self, node: Tree, scope: Scope) -> Value:
        """A subquery may find no row, unless it only counts."""
        try:
            first = self.resolver.query(node, scope)[0]
        except (UnknownColumnsError, IndexError):
            return Value()
        select = node.unnest()
        counts = isinstance(select, exp.Select) and isinstance(select.expressions[0].unalias(), exp.Count)
        has_a_row = counts and not any(select.args.get(it) for it in ("group", "having", "limit", "offset"))
        return Value(first.type, not has_a_row, name=first.name)

    def _case(self, node: Tree, scope: Scope) -> Value:
        branches = node.args.get("ifs") or [node]
        for each in branches if isinstance(node, exp.If) else [node, *branches]:
            if each.this:
                self.value(each.this, scope)
        otherwise = node.args.get("default") or node.args.get("false") or exp.Null()
        results = [*(branch.args["true"] for branch in branches), otherwise]
        return self.types.any_of([self.value(result, scope) for result in results])

    def _arithmetic(self, node: Tree, scope: Scope) -> Value:
        left, right = self.value(node.this, scope), self.value(node.expression, scope)
        result = self._arithmetic_type(node, left, right) if left.type.sql and right.type.sql else UNKNOWN
        divides = isinstance(node, exp.Div | exp.Mod | exp.IntDiv)
        return derived(
            result, [left, right, Value(nullable=divides and self.dialect.name in ("mysql", "sqlite"))]
        )

    def _arithmetic_type(self, node: Tree, left: Value, right: Value) -> ColumnType:
        types, is_mysql = self.types, self.dialect.name == "mysql"
        one, other = types.family(left.type), types.family(right.type)
        if one in NUMBERS and other in NUMBERS:
            return types.calculated(
                types.wider(left.type, right.type), is_mysql and isinstance(node, exp.Div)
            )
        if one in TIMES and other in TIMES:
            return types.named("INTEGER" if one == other == "DATE" else "INTERVAL")
        if one == "DATE" and is_interval(right.type) and not is_mysql:
            return types.named("TIMESTAMP")
        if left.is_literal or one in NUMBERS:
            return right.type
        return types.named("TEXT") if one in TEXTS else left.type

    def _concatenation(self, node: Tree, scope: Scope) -> Value:
        operands = [self.value(node.this, scope), self.value(node.expression, scope)]
        others = (it.type for it in operands if self.types.family(it.type) in ("", "json", "BLOB"))
        return derived(next(others, self.types.named("TEXT")), operands)

    def _comparison(self, node: Tree, scope: Scope) -> Value:
        return derived(self.types.named("BOOLEAN"), [self.value(it, scope) for it in node.iter_expressions()])

    def _test(self, node: Tree, scope: Scope) -> Value:
        self.note_reads(node, scope)
        return Value(self.types.named("BOOLEAN"), nullable=not isinstance(node, _NEVER_NULL_TESTS))

    def _partial_aggregate(self, node: Tree, scope: Scope) -> Value:
        """A window or a FILTER may leave an aggregate no row."""
        self.note_reads(node, scope)
        value, call = self.value(node.this, scope), node.this
        call = call.this if isinstance(call, exp.Filter) else call
        return Value(value.type, nullable=self._function_name(call) not in functions.NEVER_NULL)

    def _interval(self, node: Tree, scope: Scope) -> Value:
        return Value(self.types.named("INTERVAL"), nullable=not isinstance(node.this, exp.Literal))

    def _at_time_zone(self, node: Tree, scope: Scope) -> Value:
        value = self.value(node.this, scope)
        loses_zone = re.search("TZ|WITH TIME", value.type.sql) and self.dialect.name != "sqlserver"
        return derived(self.types.named("TIMESTAMP" if loses_zone else "TIMESTAMPTZ"), [value])

    def _array(self, node: Tree, scope: Scope) -> Value:
        items = [self.value(it, scope) for it in node.expressions]
        return Value(array_of(self.types.any_of(items).type) if items else UNKNOWN, nullable=False)

    def _subscript(self, node: Tree, scope: Scope) -> Value:
        array = self.value(node.this, scope).type
        is_alike = isinstance(node.expressions[0], exp.Slice) or self.types.family(array) == "json"
        return Value(array if is_alike else self.types.element_of(array))

    def _json_member(self, node: Tree, scope: Scope) -> Value:
        document = self.value(node.this, scope).type
        if self.dialect.name == "sqlite":  # where it has the member's own type
            return Value()
        if isinstance(node, _JSON_TO_TEXT) or self.dialect.name == "sqlserver":
            return Value(self.types.named("TEXT"))
        return Value(document if self.types.family(document) == "json" else self.types.named("JSON"))

    def _call(self, node: Tree, scope: Scope) -> Value:
        if isinstance(node, exp.Dot) and isinstance(node.expression, exp.Func):  # schema.function()
            return self.value(node.expression, scope)
        arguments = [it for it in node.iter_expressions() if not isinstance(it, _NO_ARGUMENTS)]
        operands = {id(it): self.value(it, scope) for it in arguments}
        return call_value(self._function_name(node), node, operands, scope.is_grouped, self.types)

    def _function_name(self, node: Tree) -> str:
        """Return a function's name as it was written, in upper case. sqlglot has its own names for many."""
        if isinstance(node, exp.Dot):
            return self._function_name(node.expression)
        if isinstance(node, exp.Anonymous):
            return str(node.name).upper()
        if not isinstance(node, exp.Func | exp.Unnest) or isinstance(node, exp.Connector):
            return ""
        if "start" in node.meta:
            return self.resolver.text[node.meta["start"] : node.meta["end"] + 1].strip('"').upper()
        call = _CALL.match(node.sql(self.dialect.sqlglot))
        return call[1].upper() if call else ""


# The first row that fits a node applies. Any other node is taken for a function call.
_METHODS: list[tuple[tuple[type, ...], Callable[[Evaluator, Tree, Scope], Value]]] = [
    ((exp.Column,), Evaluator._column),
    ((exp.Paren, exp.Collate, exp.IgnoreNulls, exp.Order, exp.Neg, exp.Distinct), Evaluator._operand),
    ((exp.Literal, exp.National, exp.Null), Evaluator._literal),
    ((exp.Cast,), Evaluator._cast),
    ((exp.Subquery, exp.Select, exp.SetOperation), Evaluator._subquery),
    ((exp.Case, exp.If), Evaluator._case),
    ((exp.Add, exp.Sub, exp.Mul, exp.Div, exp.Mod, exp.IntDiv), Evaluator._arithmetic),
    ((exp.DPipe,), Evaluator._concatenation),
    ((exp.EQ, exp.NEQ, exp.GT, exp.GTE, exp.LT, exp.LTE, exp.Between), Evaluator._comparison),
    ((exp.And, exp.Or, exp.Not, exp.Like, exp.ILike), Evaluator._comparison),
    ((*_NEVER_NULL_TESTS, exp.Predicate, exp.RegexpLike), Evaluator._test),
    ((exp.ArrayOverlaps, exp.ArrayContainsAll, exp.JSONBContains), Evaluator._test),
    ((exp.Window, exp.Filter, exp.WithinGroup), Evaluator._partial_aggregate),
    ((exp.Interval,), Evaluator._interval),
    ((exp.AtTimeZone,), Evaluator._at_time_zone),
    ((exp.Array,), Evaluator._array),
    ((exp.Bracket,), Evaluator._subscript),
    ((*_JSON_TO_TEXT, exp.JSONExtract, exp.JSONBExtract), Evaluator._json_member),
]
