"""The value of an expression in a query: its type, and whether it may be NULL.

Where in doubt, a value is nullable, and its type is left empty. The caller reports an empty type.
"""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from sqlglot import exp
from sqlglot.errors import SqlglotError
from sqlglot.optimizer.annotate_types import annotate_types

from tplgen.diagnostics import TplgenError
from tplgen.readers.sql.catalog.objects import Column, ColumnType
from tplgen.readers.sql.queries import functions
from tplgen.readers.sql.queries.values import Scope, Tree, UnknownColumnsError, Value, derived
from tplgen.readers.sql.statements.column_types import read_type
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, identifier
from tplgen.readers.sql.syntax.scanner import Statement
from tplgen.readers.sql.syntax.tokens import Tokens

if TYPE_CHECKING:
    from tplgen.readers.sql.queries.select import Resolver

# A function with the wrong arguments may raise any of these.
SQLGLOT_ERRORS = (
    SqlglotError, ArithmeticError, AssertionError, AttributeError, LookupError, RecursionError, TypeError,
    ValueError,
)  # fmt: skip

_TRANSPARENT = (exp.Paren, exp.Collate, exp.Window, exp.IgnoreNulls, exp.Order, exp.Ordered, exp.Neg)
_ARITHMETIC = (exp.Add, exp.Sub, exp.Mul, exp.Div, exp.Mod, exp.IntDiv)
_COMPARISONS = (
    exp.EQ,
    exp.NEQ,
    exp.GT,
    exp.GTE,
    exp.LT,
    exp.LTE,
    exp.And,
    exp.Or,
    exp.Not,
    exp.Like,
    exp.ILike,
    exp.Between,
)
_NEVER_NULL_TESTS = (exp.Is, exp.Exists, exp.NullSafeEQ, exp.NullSafeNEQ, exp.Boolean)
_OTHER_TESTS = (exp.Predicate, exp.RegexpLike, exp.ArrayOverlaps, exp.ArrayContainsAll, exp.JSONBContains)
# From narrow to wide. Of two numbers or two times, the result has the wider type.
_NUMBERS = ("BOOL", "BYTE", "SHORT", "USHORT", "LONG", "ULONG", "BIGINT", "DECIMAL", "REAL")
_TIMES = ("DATE", "DATETIME")
_TEXTS = ("STRING", "MEMO")
_CALL = re.compile(r"(?:\w+\.)?(\w+)(?:\(|$)")


class Evaluator:
    def __init__(self, resolver: "Resolver") -> None:
        self.resolver = resolver
        self.catalog = resolver.catalog

    def value(self, node: Tree, scope: Scope) -> Value:
        if isinstance(node, exp.Column):
            return self._column(node, scope)
        if isinstance(node, _TRANSPARENT):
            return self._through(node, scope)
        if isinstance(node, exp.Null):
            return Value(self.type("TEXT"), is_literal=True)
        if isinstance(node, exp.Literal | exp.National):
            return self._literal(node)
        if isinstance(node, exp.Cast):
            operand = self.value(node.this, scope)
            is_safe = self.catalog.dialect.name != "mysql" and not isinstance(node, exp.TryCast)
            return derived(self.written_type(node.to), [operand, Value(nullable=not is_safe)])
        if isinstance(node, exp.Subquery | exp.Select | exp.SetOperation):
            return self._subquery(node, scope)
        if isinstance(node, exp.Case | exp.If):
            return self._case(node, scope)
        if isinstance(node, _ARITHMETIC):
            return self._arithmetic(node, self.value(node.this, scope), self.value(node.expression, scope))
        if isinstance(node, _COMPARISONS):
            return derived(self.type("BOOLEAN"), [self.value(it, scope) for it in node.iter_expressions()])
        if isinstance(node, _NEVER_NULL_TESTS + _OTHER_TESTS):
            self.note_reads(node, scope)
            return Value(self.type("BOOLEAN"), not isinstance(node, _NEVER_NULL_TESTS))
        return self._operator(node, scope) or self._function(node, scope)

    def note_reads(self, node: Tree, scope: Scope) -> None:
        """Resolve the columns and subqueries of a clause whose value is not needed."""
        for child in node.iter_expressions() if node else ():
            if isinstance(child, exp.Column | exp.Query):
                self.value(child, scope)
            else:
                self.note_reads(child, scope)

    def name_of(self, node: Tree, value: Value) -> Identifier:
        """Return the name of a column that has no alias."""
        dialect = self.catalog.dialect
        if isinstance(node, exp.Column):
            written = self.resolver.name(node.this)
            return value.name if value.name and dialect.name == "sqlite" else written
        if dialect.sqlglot != "postgres":  # the others take the expression's text
            return (
                NO_NAME
                if dialect.name == "sqlserver"
                else identifier(node.sql(dialect.sqlglot), dialect, quoted=True)
            )
        if isinstance(
            node, exp.Cast | exp.Paren | exp.Window | exp.Filter | exp.WithinGroup | exp.Collate | exp.Bracket
        ):
            return self.name_of(node.this, value)
        if isinstance(node, exp.Subquery):
            return value.name
        name = "CASE" if isinstance(node, exp.Case) else self._function_name(node)
        return identifier(name.lower() or "?column?", dialect)

    def rows(self, node: Tree, scope: Scope) -> list[Value] | None:
        """Return the columns of a function in FROM, or None if they are not known."""
        name = self._function_name(node)
        value = self.value(node, scope)
        dialect = self.catalog.dialect
        if (
            name in ("JSON_EACH", "JSONB_EACH", "JSON_EACH_TEXT", "JSONB_EACH_TEXT")
            and dialect.name != "sqlite"
        ):
            of_values = "TEXT" if name.endswith("TEXT") else name.partition("_")[0]
            return [
                Value(self.type("TEXT"), False, name=identifier("key", dialect)),
                Value(self.type(of_values), name=identifier("value", dialect)),
            ]
        if not value.type.sql:
            return None
        values = [value._replace(name=identifier("value" if "_ELEMENTS" in name else name.lower(), dialect))]
        if node.args.get("offset") or node.parent.args.get("ordinality"):
            offset = node.args.get("offset")
            ordinal = (
                self.resolver.name(offset)
                if isinstance(offset, exp.Identifier)
                else identifier("ordinality", dialect)
            )
            values.append(Value(self.type("BIGINT"), False, name=ordinal))
        return values

    # Types

    def type(self, text: str) -> ColumnType:
        try:
            return read_type(Tokens.of(Statement(text, self.resolver.at), self.catalog.dialect), self.catalog)
        except TplgenError:
            return ColumnType()

    def written_type(self, node: Tree) -> ColumnType:
        return self.type(node.sql(self.catalog.dialect.sqlglot))

    def any_of(self, values: Sequence[Value]) -> Value:
        """Return the value of a choice among values, as in CASE or UNION."""
        typed = [it.type for it in values if not it.is_literal] or [values[0].type]
        known = [it for it in typed if it.sql]
        if len({it.type.declared for it in values}) > 1:  # a domain lasts only if all have it
            known = [self._without_domain(it) for it in known]
        column_type = known[0] if known else ColumnType()
        for other in known[1:]:
            column_type = self._wider(column_type, other)
        if self.catalog.dialect.sqlglot != "postgres" and any(
            it.is_literal and not it.nullable for it in values
        ):
            column_type = (
                self._wider(column_type, self.type("TEXT"))
                if self._family(column_type) in _TEXTS
                else column_type
            )
        return derived(column_type, values)._replace(is_literal=all(it.is_literal for it in values))

    def _without_domain(self, column_type: ColumnType) -> ColumnType:
        while (
            column_type.declared
            and not column_type.rank
            and (base := self.catalog.types[column_type.declared].base).sql
        ):
            column_type = base
        return column_type

    def _family(self, column_type: ColumnType) -> str:
        base = self.catalog.resolve(column_type)
        return "" if base.rank else "BIGINT" if base.kind == "integer" else base.kind or base.clarion

    def _wider(self, one: ColumnType, other: ColumnType) -> ColumnType:
        if one == other or (one.declared and (one.declared, one.rank) == (other.declared, other.rank)):
            return one
        families = self._family(one), self._family(other)
        if any(family in _TEXTS for family in families):
            return self.type("TEXT")
        for order in (_NUMBERS, _TIMES):
            if all(family in order for family in families):
                wider = self.catalog.resolve(max(one, other, key=lambda it: order.index(self._family(it))))
                return self.type("NUMERIC") if self._family(wider) == "DECIMAL" else wider
        return one

    def _array_of(self, element: ColumnType) -> ColumnType:
        return element._replace(sql=f"{element.sql}[]", rank=element.rank + 1) if element.sql else element

    def _element_of(self, array: ColumnType) -> ColumnType:
        array = array if array.rank else self.catalog.resolve(array)
        return array._replace(sql=array.sql.rstrip("[]"), rank=0) if array.rank else ColumnType()

    # Kinds of expression

    def _column(self, node: Tree, scope: Scope) -> Value:
        name = self.resolver.name(node.this)
        value = scope.value(self.resolver.name(node.args.get("table")), name)
        if value is None:
            return Value(name=name)
        if value.reads:
            self.resolver.reads.add(value.reads)
        return value._replace(is_literal=False)

    def _through(self, node: Tree, scope: Scope) -> Value:
        value = self.value(node.this, scope)
        if isinstance(node, exp.Window):
            self.note_reads(node, scope)
            return value._replace(nullable=self._function_name(node.this) not in functions.NEVER_NULL)
        return value

    def _literal(self, node: Tree) -> Value:
        if isinstance(node, exp.National) or node.is_string:
            return Value(self.type("TEXT"), False, is_literal=True)
        text = node.name
        return Value(
            self.type("NUMERIC" if not text.isdecimal() else "INTEGER" if len(text) < 10 else "BIGINT"), False
        )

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
        branches = node.args["ifs"] if isinstance(node, exp.Case) else [node]
        for condition in [node.args.get("this"), *(it.this for it in branches)]:
            if condition:
                self.value(condition, scope)
        otherwise = node.args.get("default") or node.args.get("false") or exp.Null()
        return self.any_of(
            [self.value(it, scope) for it in [*(it.args["true"] for it in branches), otherwise]]
        )

    def _arithmetic(self, node: Tree, left: Value, right: Value) -> Value:
        dialect = self.catalog.dialect.name
        families = self._family(left.type), self._family(right.type)
        if not (left.type.sql and right.type.sql):
            result = ColumnType()
        elif isinstance(node, exp.Sub) and all(family in _TIMES for family in families):
            result = self.type("INTEGER" if families == ("DATE", "DATE") else "INTERVAL")
        elif families[0] == "DATE" and right.type.sql.startswith("INTERVAL") and dialect != "mysql":
            result = self.type("TIMESTAMP")
        elif right.type.sql.startswith("INTERVAL") and families[0] in _NUMBERS:
            result = right.type
        elif all(family in _NUMBERS for family in families):
            result = self._number(
                self._wider(left.type, right.type), isinstance(node, exp.Div) and dialect == "mysql"
            )
        else:
            result = (
                right.type if left.is_literal else self.type("TEXT") if families[0] in _TEXTS else left.type
            )
        by_zero = isinstance(node, exp.Div | exp.Mod | exp.IntDiv) and dialect in ("mysql", "sqlite")
        return derived(result, [left, right, Value(nullable=by_zero)])

    def _number(self, operand: ColumnType, is_fraction: bool = False) -> ColumnType:
        """Return the type of a calculation with a number, which has none of its limits."""
        family = self._family(operand)
        if family == "DECIMAL" or (is_fraction and family != "REAL"):
            return self.type("NUMERIC")
        is_widened = family != "REAL" and self.catalog.dialect.name in ("mysql", "sqlite")
        return self.type("BIGINT") if is_widened else self.catalog.resolve(operand)

    def _operator(self, node: Tree, scope: Scope) -> Value | None:
        if isinstance(node, exp.Filter | exp.WithinGroup):
            self.note_reads(node.expression, scope)
            value = self.value(node.this, scope)
            return value._replace(
                nullable=value.nullable
                or (isinstance(node, exp.Filter) and not isinstance(node.this, exp.Count))
            )
        if isinstance(node, exp.Distinct):
            return self.value(node.expressions[0], scope)
        if isinstance(node, exp.Interval):
            return Value(self.type("INTERVAL"), not isinstance(node.this, exp.Literal))
        if isinstance(node, exp.DPipe):
            operands = [self.value(node.this, scope), self.value(node.expression, scope)]
            whole = [it.type for it in operands if self._family(it.type) in ("", "json", "BLOB")]
            return derived(whole[0] if whole else self.type("TEXT"), operands)
        if isinstance(node, exp.AtTimeZone):
            value = self.value(node.this, scope)
            is_zoned = re.search("TZ|WITH TIME", value.type.sql) or self.catalog.dialect.name == "sqlserver"
            return derived(
                self.type(
                    "TIMESTAMP" if is_zoned and self.catalog.dialect.name != "sqlserver" else "TIMESTAMPTZ"
                ),
                [value],
            )
        if isinstance(node, exp.Array):
            items = [self.value(it, scope) for it in node.expressions]
            return Value(self._array_of(self.any_of(items).type) if items else ColumnType(), False)
        if isinstance(node, exp.Bracket):
            array = self.value(node.this, scope).type
            is_whole = isinstance(node.expressions[0], exp.Slice) or self._family(array) == "json"
            return Value(array if is_whole else self._element_of(array))
        if isinstance(
            node, exp.JSONExtractScalar | exp.JSONBExtractScalar | exp.JSONExtract | exp.JSONBExtract
        ):
            document = self.value(node.this, scope).type
            if self.catalog.dialect.name == "sqlite":
                return Value()
            is_text = (
                isinstance(node, exp.JSONExtractScalar | exp.JSONBExtractScalar)
                or self.catalog.dialect.name == "sqlserver"
            )
            return Value(
                self.type("TEXT")
                if is_text
                else document
                if self._family(document) == "json"
                else self.type("JSON")
            )
        if isinstance(node, exp.Dot) and isinstance(node.expression, exp.Func):  # schema.function()
            return self.value(node.expression, scope)
        return None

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
        call = _CALL.match(node.sql(self.catalog.dialect.sqlglot))
        return call[1].upper() if call else ""

    def _function(self, node: Tree, scope: Scope) -> Value:
        name = self._function_name(node)
        operands = {
            id(it): self.value(it, scope)
            for it in node.iter_expressions()
            if not isinstance(it, exp.Var | exp.Identifier | exp.Star | exp.DataType)
        }
        arguments = list(operands.values())
        if name in functions.FIRST_NOT_NULL and arguments:
            surest = next((it for it in reversed(arguments) if not self._is_nullable(it)), arguments[-1])
            return derived(self.any_of(arguments).type, [surest])
        result = self._result(name, arguments or [Value()], node)
        if result is None:
            result = self._sqlglots_type(node, operands)
        if name in functions.NEVER_NULL:
            return Value(result, False)
        if name in functions.NULL_ONLY_FROM_NULL or (name in functions.AGGREGATES and scope.is_grouped):
            return derived(result, arguments)
        return Value(result, not (name in ("ARRAY_AGG", "JSON_AGG", "JSONB_AGG") and scope.is_grouped))

    def _is_nullable(self, value: Value) -> bool:
        column = Column(NO_NAME, self.resolver.at, nullable=value.nullable, sources=value.sources)
        return self.catalog.is_nullable(column)

    def _result(self, name: str, arguments: list[Value], node: Tree) -> ColumnType | None:
        dialect, first = self.catalog.dialect, arguments[0].type
        family = self._family(first)
        if routine := self.catalog.find_routine(name, len(arguments)):
            returns = routine.returns.strip().removeprefix("SETOF ").removeprefix("setof ")
            result = self.type(returns) if returns else ColumnType()
            return (
                result
                if result.declared or result.clarion != "ANY" or result.sql.startswith("INTERVAL")
                else ColumnType()
            )
        if (known := functions.RESULTS[dialect.sqlglot].get(name)) is not None:
            return first if known == functions.FIRST else self.type(known)
        if name in ("GREATEST", "LEAST"):
            return self.any_of(arguments).type
        if name == "ARRAY_AGG":
            return self._array_of(first)
        if name == "UNNEST":
            return self._element_of(first)
        if name == "DATE_TRUNC":
            moment = next((it.type for it in arguments if not it.is_literal), ColumnType())
            return self.type("TIMESTAMPTZ") if self._family(moment) == "DATE" else moment
        if name in ("SUM", "AVG") or name in functions.ROUNDING or name in functions.INEXACT:
            return (
                self._numeric_result(name, first, len(arguments))
                if family in _NUMBERS
                else first
                if first.sql.startswith("INTERVAL")
                else ColumnType()
            )
        return None

    def _numeric_result(self, name: str, operand: ColumnType, arguments: int) -> ColumnType:
        dialect, family = self.catalog.dialect.sqlglot, self._family(operand)
        if family == "REAL" or (name in functions.INEXACT and (dialect, family) != ("postgres", "DECIMAL")):
            return self.type("DOUBLE PRECISION")
        if (
            family == "DECIMAL"
            or dialect in ("sqlite", "tsql")
            or (dialect == "mysql" and name in functions.ROUNDING)
        ):
            return self._number(operand)
        if name in functions.ROUNDING:
            return self.type("NUMERIC" if arguments > 1 else "DOUBLE PRECISION")
        return self.type(
            "BIGINT" if name == "SUM" and dialect == "postgres" and family != "BIGINT" else "NUMERIC"
        )

    def _sqlglots_type(self, node: Tree, operands: dict[int, Value]) -> ColumnType:
        """Return the type that sqlglot gives to a function, from the types of its arguments."""
        dialect, copy = self.catalog.dialect.sqlglot, node.copy()
        try:
            for original, child in zip(node.iter_expressions(), list(copy.iter_expressions()), strict=True):
                if (value := operands.get(id(original))) and not isinstance(child, exp.Literal):
                    child.replace(
                        exp.cast(
                            exp.Null(), self.catalog.resolve(value.type).sql or "UNKNOWN", dialect=dialect
                        )
                    )
            found = annotate_types(copy, dialect=dialect).type
        except SQLGLOT_ERRORS:
            return ColumnType()
        result = ColumnType() if found is None else self.written_type(found)
        return ColumnType() if result.clarion == "ANY" else result
