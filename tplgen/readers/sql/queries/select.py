"""The columns of a SELECT: its FROM clause, set operations and common table expressions."""

import contextlib
import logging
from collections.abc import Sequence

import sqlglot
from sqlglot import exp

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Column, ColumnId, Default, Query, Table, find_named
from tplgen.readers.sql.queries.expressions import Evaluator
from tplgen.readers.sql.queries.types import Types
from tplgen.readers.sql.queries.values import (
    SQLGLOT_ERRORS,
    Relation,
    Scope,
    Tree,
    UnknownColumnsError,
    Value,
    derived,
)
from tplgen.readers.sql.statements.column_types import without_serial
from tplgen.readers.sql.statements.references import find_source
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, Name, identifier

logging.getLogger("sqlglot").addHandler(logging.NullHandler())  # it would print what it cannot read

_CLAUSES = ("where", "group", "having", "order", "qualify")


class Resolver:
    """Resolves one query against the catalog, and notes in `reads` what it depends on."""

    def __init__(
        self, catalog: Catalog, table: Table, views: dict[int, list[Value] | None] | None = None
    ) -> None:
        self.catalog = catalog
        self.table = table  # that the query belongs to
        self.at = table.name.at
        self.reads: set[ColumnId] = set()
        self.views = {} if views is None else views  # those resolved on the way, by id
        self.text = ""
        self.search_path: Sequence[Identifier] = ()
        self.types = Types(catalog)
        self.evaluator = Evaluator(self)

    def columns(self, query: Query) -> list[Column]:
        keeps_defaults = self.catalog.dialect.name == "mysql"
        return [
            Column(
                it.name,
                self.at,
                it.type,
                it.nullable,
                default=it.default if keeps_defaults else Default(),
                is_selected=True,
                sources=it.sources,
            )
            for it in self._values(query)
        ]

    def _values(self, query: Query) -> list[Value]:
        self.text = f"({query.text}\n)"  # the brackets rule out statements
        self.search_path = query.search_path
        try:
            values = self.query(sqlglot.parse_one(self.text, read=self.catalog.dialect.sqlglot), None)
        except SQLGLOT_ERRORS as failure:
            raise UnknownColumnsError("sqlglot cannot read its query") from failure
        values = _renamed(values, query.names)
        if not all(it.name.text.strip() for it in values):
            raise UnknownColumnsError("one of them has no name")
        if len({it.name.key for it in values}) < len(values):
            raise UnknownColumnsError("two of them have the same name")
        return values

    def name(self, node: Tree) -> Identifier:
        """Return the name in one of sqlglot's identifiers."""
        return identifier(node.name, self.catalog.dialect, bool(node.args.get("quoted"))) if node else NO_NAME

    def query(self, node: Tree, outer: Scope | None) -> list[Value]:
        scope = Scope(outer)
        self._add_common_tables(node, scope)
        if isinstance(node, exp.Subquery | exp.Paren):
            return self.query(node.this, scope)
        if isinstance(node, exp.SetOperation):
            return self._combine([self.query(node.this, scope), self.query(node.expression, scope)])
        if isinstance(node, exp.Values):
            rows = [row.expressions if isinstance(row, exp.Tuple) else [row] for row in node.expressions]
            values = self._combine([[self.evaluator.value(it, scope) for it in row] for row in rows])
            return _renamed(
                values, [identifier(f"column{n + 1}", self.catalog.dialect) for n in range(len(values))]
            )
        if not isinstance(node, exp.Select):
            raise UnknownColumnsError("its query is no SELECT")
        return self._select(node, scope)

    def _add_common_tables(self, node: Tree, scope: Scope) -> None:
        clause = node.args.get("with_") or node.args.get("with")
        for table in clause.expressions if clause else ():
            alias = table.args["alias"]
            relation = Relation(self.name(alias.this), None)
            names = [self.name(it) for it in alias.columns]
            is_recursive = isinstance(table.this, exp.Union) and (
                clause.args.get("recursive") or self.catalog.dialect.name in ("sqlite", "sqlserver")
            )
            if is_recursive:
                # It starts from its first branch. A second round lets a NULL travel between columns.
                relation.values = _renamed(self._try(table.this.this, scope), names)
                scope.tables.append(relation)
                for _ in range(2):
                    relation.values = _renamed(self._try(table.this, scope), names) or None
            else:
                relation.values = _renamed(self._try(table.this, scope), names) or None
                scope.tables.append(relation)

    def _try(self, node: Tree, scope: Scope) -> list[Value]:
        try:
            return self.query(node, scope)
        except UnknownColumnsError:
            return []

    def _combine(self, branches: list[list[Value]]) -> list[Value]:
        if len(set(map(len, branches))) != 1:
            raise UnknownColumnsError("its branches differ in their number of columns")
        return [
            self.types.any_of(column)._replace(name=column[0].name) for column in zip(*branches, strict=True)
        ]

    def _select(self, node: Tree, scope: Scope) -> list[Value]:
        if source := node.args.get("from_") or node.args.get("from"):
            self._add_source(source.this, scope)
        self._add_joins(node, scope)
        group = node.args.get("group")
        has_totals = bool(group) and (
            bool(group.find(exp.Rollup, exp.Cube, exp.GroupingSets)) or bool(group.args.get("rollup"))
        )
        scope.is_grouped = bool(group) and not has_totals
        if has_totals:
            _make_nullable(scope.relations, scope)
        values = [value for selected in node.expressions for value in self._selected(selected, scope)]
        for clause in _CLAUSES:
            self.evaluator.note_reads(node.args.get(clause), scope)
        return values

    def _selected(self, node: Tree, scope: Scope) -> list[Value]:
        if isinstance(node, exp.Star):
            relations, values = scope.relations, scope.joined
        elif isinstance(node, exp.Column) and isinstance(node.this, exp.Star):
            qualifier = self.name(node.args.get("table"))
            relations = [scope.relation(qualifier) or Relation(qualifier, None)]
            values = relations[0].values or []
        else:
            value = self.evaluator.value(node.unalias(), scope)
            name = (
                self.name(node.args["alias"])
                if isinstance(node, exp.Alias)
                else self.evaluator.name_of(node, value)
            )
            return [value._replace(name=name)]
        if unknown := next((it for it in relations if it.values is None), None):
            raise UnknownColumnsError(f"those of {unknown.name or 'a subquery'} are not known")
        self.reads.update(it.reads for it in values if it.reads)
        return list(values)

    # FROM

    def _add_joins(self, node: Tree, scope: Scope) -> None:
        for join in node.args.get("joins") or ():
            right = Scope(scope)  # a lateral subquery sees what stands before it
            self._add_source(join.this, right)
            is_outer_apply = isinstance(join.this, exp.Lateral) and join.this.args.get("cross_apply") is False
            shared = [
                self.name(it.this if isinstance(it, exp.Column) else it)
                for it in join.args.get("using") or ()
            ]
            if join.method == "NATURAL":
                shared = [it.name for it in scope.joined if find_named(right.joined, it.name)]
            pairs = [(find_named(scope.joined, name), find_named(right.joined, name)) for name in shared]
            self.reads.update(it.reads for pair in pairs for it in pair if it and it.reads)
            merged = [self._merged(left, other, join.side) for left, other in pairs if left and other]
            if join.side in ("LEFT", "FULL") or is_outer_apply:
                _make_nullable(right.relations, right)
            if join.side in ("RIGHT", "FULL"):
                _make_nullable(scope.relations, scope)
            scope.relations += right.relations
            scope.joined = self._in_join_order(merged, scope.joined, right.joined, join.side)
            self.evaluator.note_reads(join.args.get("on"), scope)
        for lateral in node.args.get("laterals") or ():
            right = Scope(scope)
            self._add_source(lateral, right)
            if lateral.args.get("cross_apply") is False:
                _make_nullable(right.relations, right)
            scope.relations += right.relations
            scope.joined += right.joined

    def _merged(self, left: Value, right: Value, side: str) -> Value:
        """Return the one column that USING makes of two."""
        kept = {"FULL": derived(left.type, [left, right]), "RIGHT": right}.get(side, left)
        if self.catalog.dialect.sqlglot == "postgres":
            kept = kept._replace(type=self.types.any_of([left, right]).type)
        return kept._replace(name=left.name)

    def _in_join_order(
        self, merged: list[Value], left: list[Value], right: list[Value], side: str
    ) -> list[Value]:
        """The shared columns come first, except that SQLite leaves them in their place on the left."""
        left_rest, right_rest = (
            [it for it in values if not find_named(merged, it.name, exact=True)] for values in (left, right)
        )
        if self.catalog.dialect.name == "sqlite":
            return [find_named(merged, it.name) or it for it in left] + right_rest
        if self.catalog.dialect.name == "mysql" and merged:
            first = right if side == "RIGHT" else left
            merged = [shared for it in first if (shared := find_named(merged, it.name))]
            return merged + (right_rest + left_rest if side == "RIGHT" else left_rest + right_rest)
        return merged + left_rest + right_rest

    def _add_source(self, node: Tree, scope: Scope) -> None:
        """Add an item of FROM to a scope that has none yet. In brackets it may bring joins of its own."""
        alias = node.args.get("alias")
        if isinstance(node, exp.Subquery) and not alias and _is_join(node.this):
            self._add_source(node.this, scope)
        else:
            name, values = self._source(node, scope)
            if alias:
                name = self.name(alias.this) or name
                values = self._aliased(values, alias, is_function=not _is_table_or_query(node))
            scope.relations.append(Relation(name, values))
            scope.joined += values or ()
        self._add_joins(node, scope)

    def _source(self, node: Tree, scope: Scope) -> tuple[Identifier, list[Value] | None]:
        if isinstance(node, exp.Lateral):
            return self._source(node.this, scope)
        if isinstance(node, exp.Subquery) and _is_join(node.this):
            inner = Scope(scope)
            self._add_source(node.this, inner)
            return NO_NAME, inner.joined if all(it.values is not None for it in inner.relations) else None
        if isinstance(node, exp.Subquery | exp.Values):
            return NO_NAME, self._try(node, scope) or None
        if not _is_table_or_query(node):
            call = node.this if isinstance(node, exp.Table) else node
            values = self.evaluator.rows(call, scope)
            return values[0].name if values else NO_NAME, values
        name = Name(self.name(node.args.get("db")), self.name(node.this), self.at)
        if node.this.args.get("temporary"):
            name = name._replace(name=identifier(f"#{name.name}", self.catalog.dialect))
        if not name.schema and (common := scope.common_table(name.name)):
            return name.name, common.values
        table = find_source(name, self.table, self.catalog, self.search_path)
        return name.name, self._values_of(table) if table else None

    def _aliased(self, values: list[Value] | None, alias: Tree, is_function: bool) -> list[Value] | None:
        """Apply `AS name(columns)`. A function's one column also goes by the alias."""
        if any(isinstance(it, exp.ColumnDef) for it in alias.columns):
            return [
                Value(self.types.written(it.args["kind"]), name=self.name(it.this)) for it in alias.columns
            ]
        names = [self.name(it) for it in alias.columns]
        if values is None:
            return [Value(name=name) for name in names] or None
        if is_function and len(values) == 1 and not names and values[0].name.key != "value":
            names = [self.name(alias.this)]
        return _renamed(values + [Value()] * (len(names) - len(values)), names)

    def _values_of(self, table: Table) -> list[Value] | None:
        """Return a table's columns. Those of a view are worked out again if they may be out of date."""
        self.reads.add((table.id, 0))
        table = self.catalog.partitioned(table)
        if table.query and (not table.columns or table.diagnostic or self.catalog.dialect.name == "sqlite"):
            if table.id not in self.views:
                self.views[table.id] = None  # in case it refers to itself
                with contextlib.suppress(UnknownColumnsError):
                    self.views[table.id] = Resolver(self.catalog, table, self.views)._values(table.query)
            values = self.views[table.id]
            if (
                not table.columns
                or self.catalog.dialect.name == "sqlite"
                or (values and all(it.type.sql for it in values))
            ):
                return values
        if not table.columns and table.kind != "table":
            return None
        return [
            Value(
                without_serial(it.type),
                False,
                ((table.id, it.number),),
                it.name,
                default=Default() if it.default.sequence else it.default,
                reads=(table.id, it.number),
            )
            for it in table.columns
        ]


def _is_join(node: Tree) -> bool:
    """True for the inside of brackets in FROM that hold tables, and no query."""
    if isinstance(node, exp.Subquery):
        return bool(node.args.get("joins") or node.args.get("alias")) or _is_join(node.this)
    return isinstance(node, exp.Table | exp.Lateral | exp.Unnest) or (
        isinstance(node, exp.Values) and bool(node.args.get("joins"))
    )


def _is_table_or_query(node: Tree) -> bool:
    if isinstance(node, exp.Lateral):
        return _is_table_or_query(node.this)
    return isinstance(node, exp.Subquery | exp.Values) or (
        isinstance(node, exp.Table) and isinstance(node.this, exp.Identifier)
    )


def _renamed(values: list[Value], names: Sequence[Identifier]) -> list[Value]:
    return [it._replace(name=name) for it, name in zip(values, names, strict=False)] + values[len(names) :]


def _make_nullable(relations: list[Relation], scope: Scope) -> None:
    for relation in relations:
        relation.values = relation.values and [it._replace(nullable=True) for it in relation.values]
    scope.joined = [it._replace(nullable=True) for it in scope.joined]
