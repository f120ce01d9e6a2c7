"""What is known of one expression, and the scope in which a query looks names up."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sqlglot.errors import SqlglotError

from tplgen.readers.sql.catalog.objects import ColumnId, ColumnType, Default, find_named
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier

Tree = Any  # sqlglot has renamed the base class of its nodes between releases

# A function with the wrong arguments may raise any of these.
SQLGLOT_ERRORS = (
    SqlglotError, ArithmeticError, AssertionError, AttributeError, LookupError, RecursionError, TypeError,
    ValueError,
)  # fmt: skip


class UnknownColumnsError(Exception):
    """The names of a query's columns cannot all be worked out. The message says why."""


class Value(NamedTuple):
    type: ColumnType = ColumnType()
    nullable: bool = True
    sources: tuple[ColumnId, ...] = ()  # it is also nullable if one of these is, now or later
    name: Identifier = NO_NAME
    is_literal: bool = False  # a string or NULL, which takes the type of what it is combined with
    default: Default = Default()  # MySQL copies a column's into a new table
    reads: ColumnId | None = None  # the column of the catalog that it is


def derived(column_type: ColumnType, operands: Sequence[Value]) -> Value:
    """Return a value that is NULL only if one of its operands is."""
    sources = tuple(dict.fromkeys(source for it in operands for source in it.sources))
    return Value(column_type, any(it.nullable for it in operands), sources)


@dataclass
class Relation:
    """One item of a FROM clause."""

    name: Identifier
    values: list[Value] | None  # None if its columns are not known


@dataclass
class Scope:
    outer: "Scope | None" = None
    tables: list[Relation] = field(default_factory=list)  # the common table expressions
    relations: list[Relation] = field(default_factory=list)
    joined: list[Value] = field(default_factory=list)  # what * stands for: USING leaves one of each pair
    is_grouped: bool = False  # each row stands for at least one row, so an aggregate has a value

    def common_table(self, name: Identifier) -> Relation | None:
        return find_named(self.tables, name) or (self.outer.common_table(name) if self.outer else None)

    def relation(self, name: Identifier) -> Relation | None:
        return find_named(self.relations, name) or (self.outer.relation(name) if self.outer else None)

    def value(self, qualifier: Identifier, name: Identifier) -> Value | None:
        if qualifier:
            relation = self.relation(qualifier)
            return find_named(relation.values or (), name) if relation else None
        return find_named(self.joined, name) or (self.outer.value(qualifier, name) if self.outer else None)
