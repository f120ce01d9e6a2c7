"""How types combine: the type of a choice, of a calculation, of an array's element."""

from collections.abc import Sequence

from tplgen.diagnostics import Location, TplgenError
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import ColumnType
from tplgen.readers.sql.queries.values import Tree, Value, derived
from tplgen.readers.sql.statements.column_types import read_type
from tplgen.readers.sql.syntax.scanner import Statement
from tplgen.readers.sql.syntax.tokens import Tokens

UNKNOWN = ColumnType()

# Families, from narrow to wide. Of two numbers or two times, the result has the wider type.
NUMBERS = ("BOOL", "BYTE", "SHORT", "USHORT", "LONG", "ULONG", "BIGINT", "DECIMAL", "REAL")
TIMES = ("DATE", "DATETIME")
TEXTS = ("STRING", "MEMO")


class Types:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog

    def named(self, text: str) -> ColumnType:
        """Return the type that a column declared with this text would have."""
        try:
            return read_type(Tokens.of(Statement(text, Location("")), self.catalog.dialect), self.catalog)
        except TplgenError:
            return UNKNOWN

    def written(self, node: Tree) -> ColumnType:
        return self.named(node.sql(self.catalog.dialect.sqlglot))

    def family(self, column_type: ColumnType) -> str:
        """Return a word for the types that combine alike; "" for an array."""
        base = self.catalog.resolve(column_type)
        if base.rank:
            return ""
        return "BIGINT" if base.kind == "integer" else base.kind or base.clarion

    def any_of(self, values: Sequence[Value]) -> Value:
        """Return the value of a choice among values, as in CASE or UNION."""
        # PostgreSQL gives a string the type of the other values. The others widen an enum or a short text.
        adapts = self.catalog.dialect.sqlglot == "postgres"
        has_string = any(it.is_literal and not it.nullable for it in values)
        known = [it.type for it in [it for it in values if not it.is_literal] or values[:1] if it.type.sql]
        if len({it.type.declared for it in values}) > 1:  # a domain lasts only if all have it
            known = [self._without_domain(it) for it in known]
        result = known[0] if known else UNKNOWN
        for other in known[1:]:
            result = self.wider(result, other)
        if has_string and not adapts and self.family(result) in TEXTS:
            result = self.named("TEXT")
        return derived(result, values)._replace(is_literal=all(it.is_literal for it in values))

    def _without_domain(self, column_type: ColumnType) -> ColumnType:
        for named in self.catalog.declarations(column_type):
            if column_type.rank or not named.base.sql:
                break
            column_type = named.base
        return column_type

    def wider(self, one: ColumnType, other: ColumnType) -> ColumnType:
        if one == other or (one.declared and (one.declared, one.rank) == (other.declared, other.rank)):
            return one
        families = self.family(one), self.family(other)
        if any(family in TEXTS for family in families):
            return self.named("TEXT")
        for order in (NUMBERS, TIMES):
            if all(family in order for family in families):
                wider = one if order.index(families[0]) >= order.index(families[1]) else other
                return (
                    self.named("NUMERIC") if self.family(wider) == "DECIMAL" else self.catalog.resolve(wider)
                )
        return one

    def calculated(self, operand: ColumnType, is_fraction: bool = False) -> ColumnType:
        """Return the type of a calculation with a number, which has none of its limits."""
        family = self.family(operand)
        if family == "DECIMAL" or (is_fraction and family != "REAL"):
            return self.named("NUMERIC")
        is_widened = family != "REAL" and self.catalog.dialect.name in ("mysql", "sqlite")
        return self.named("BIGINT") if is_widened else self.catalog.resolve(operand)

    def element_of(self, array: ColumnType) -> ColumnType:
        array = array if array.rank else self.catalog.resolve(array)
        return array._replace(sql=array.sql.rstrip("[]"), rank=0) if array.rank else UNKNOWN


def array_of(element: ColumnType) -> ColumnType:
    return element._replace(sql=f"{element.sql}[]", rank=element.rank + 1) if element.sql else UNKNOWN


def is_interval(column_type: ColumnType) -> bool:
    return column_type.sql.startswith("INTERVAL")
