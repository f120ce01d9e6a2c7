"""The value of a function call, given the values of its arguments."""

import re
from collections.abc import Mapping, Sequence

from sqlglot import exp
from sqlglot.optimizer.annotate_types import annotate_types

from tplgen.diagnostics import Location
from tplgen.readers.sql.catalog.objects import Column, ColumnType, Routine
from tplgen.readers.sql.queries import functions
from tplgen.readers.sql.queries.types import NUMBERS, UNKNOWN, Types, array_of, is_interval
from tplgen.readers.sql.queries.values import SQLGLOT_ERRORS, Tree, Value, derived
from tplgen.readers.sql.syntax.names import NO_NAME

_COLLECTING = ("ARRAY_AGG", "JSON_AGG", "JSONB_AGG")  # these take in NULLs too


def call_value(name: str, node: Tree, operands: Mapping[int, Value], is_grouped: bool, types: Types) -> Value:
    """Return the value of a call. `operands` has the values of its arguments, by the ids of their nodes."""
    arguments = list(operands.values())
    if name in functions.FIRST_NOT_NULL and arguments:
        surest = next((it for it in reversed(arguments) if not _is_nullable(it, types)), arguments[-1])
        return derived(types.any_of(arguments).type, [surest])
    if routine := types.catalog.find_routine(name, len(arguments)):
        return Value(_declared_result(routine, types))
    result = _built_in_result(name, arguments or [Value()], types) or _sqlglots_result(node, operands, types)
    if name in functions.NULL_ONLY_FROM_NULL or (name in functions.AGGREGATES and is_grouped):
        return derived(result, arguments)
    return Value(result, nullable=not (name in functions.NEVER_NULL or (name in _COLLECTING and is_grouped)))


def _is_nullable(value: Value, types: Types) -> bool:
    column = Column(NO_NAME, Location(""), nullable=value.nullable, sources=value.sources)
    return types.catalog.is_nullable(column)


def _declared_result(routine: Routine, types: Types) -> ColumnType:
    result = types.named(re.sub(r"(?i)^SETOF\s", "", routine.returns))
    return result if result.declared or result.clarion != "ANY" or is_interval(result) else UNKNOWN


def _built_in_result(name: str, arguments: Sequence[Value], types: Types) -> ColumnType | None:
    first = arguments[0].type
    if (known := functions.RESULTS[types.catalog.dialect.sqlglot].get(name)) is not None:
        return first if known == functions.FIRST else types.named(known)
    if name in ("GREATEST", "LEAST"):
        return types.any_of(arguments).type
    if name == "ARRAY_AGG":
        return array_of(first)
    if name == "UNNEST":
        return types.element_of(first)
    if name == "DATE_TRUNC":
        moment = next((it.type for it in arguments if not it.is_literal), UNKNOWN)
        return types.named("TIMESTAMPTZ") if types.family(moment) == "DATE" else moment
    if name in ("SUM", "AVG", *functions.ROUNDING, *functions.INEXACT):
        return first if is_interval(first) else _numeric_result(name, first, len(arguments), types)
    return None


def _numeric_result(name: str, operand: ColumnType, arguments: int, types: Types) -> ColumnType:
    dialect, family, rounds = types.catalog.dialect.sqlglot, types.family(operand), name in functions.ROUNDING
    if family not in NUMBERS:
        return UNKNOWN
    if family == "REAL" or (name in functions.INEXACT and (dialect, family) != ("postgres", "DECIMAL")):
        return types.named("DOUBLE PRECISION")
    if family == "DECIMAL" or dialect in ("sqlite", "tsql") or (dialect == "mysql" and rounds):
        return types.calculated(operand)
    if rounds and arguments == 1:
        return types.named("DOUBLE PRECISION")
    return types.named(
        "BIGINT" if (name, dialect) == ("SUM", "postgres") and family != "BIGINT" else "NUMERIC"
    )


def _sqlglots_result(node: Tree, operands: Mapping[int, Value], types: Types) -> ColumnType:
    """Return the type that sqlglot gives to a function, from the types of its arguments."""
    dialect, copy = types.catalog.dialect.sqlglot, node.copy()
    try:
        for original, child in zip(node.iter_expressions(), list(copy.iter_expressions()), strict=True):
            if (value := operands.get(id(original))) and not isinstance(child, exp.Literal):
                sql = types.catalog.resolve(value.type).sql or "UNKNOWN"
                child.replace(exp.cast(exp.Null(), sql, dialect=dialect))
        found = annotate_types(copy, dialect=dialect).type
    except SQLGLOT_ERRORS:
        return UNKNOWN
    result = UNKNOWN if found is None else types.written(found)
    return UNKNOWN if result.clarion == "ANY" else result
