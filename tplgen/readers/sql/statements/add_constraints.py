"""Adds parsed constraints to a table: finds their columns, and names and merges them as a database does."""

from collections.abc import Sequence
from dataclasses import replace

from tplgen.diagnostics import Location
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.generated_names import mariadb_check_name, name_for, postgres_name
from tplgen.readers.sql.catalog.objects import (
    Check,
    Column,
    Constraint,
    ForeignKey,
    Key,
    MismatchError,
    Table,
    find_named,
    mismatch,
)
from tplgen.readers.sql.statements.constraints import ConstraintDefinition
from tplgen.readers.sql.statements.references import bind, read_column
from tplgen.readers.sql.syntax.expressions import listed_values
from tplgen.readers.sql.syntax.names import NO_NAME, Identifier, identifier
from tplgen.readers.sql.syntax.tokens import Tokens

_EXPRESSION = Identifier("expr", "expr")


def add_constraints(
    definitions: Sequence[ConstraintDefinition],
    table: Table,
    catalog: Catalog,
    is_new_table: bool = False,
    former: Sequence[Constraint] = (),
) -> None:
    """Add the constraints of one statement. If one does not fit, the others are added before that is raised.

    In a new table, PostgreSQL and SQLite merge the unique keys that repeat one another. `former` are the
    foreign keys from before the statement, whose numbers MySQL does not give out again.
    """
    failures, bound = [], []
    for definition in definitions:
        try:
            if definition.is_bound or _bind(definition, table, catalog):
                bound.append(definition)
        except MismatchError as failure:
            failures.append(failure)
    if catalog.dialect.name == "mysql":
        bound = _with_implicit_indexes(bound, table, catalog)
    elif is_new_table and catalog.dialect.name in ("postgres", "sqlite"):
        bound = _without_repeated_keys(bound)
    for definition in bound:
        try:
            _add(definition, table, catalog, is_new_table, former)
        except MismatchError as failure:
            failures.append(failure)
    if failures:
        raise failures[0]


def set_not_null(
    column: Column, table: Table, catalog: Catalog, at: Location, name: Identifier = NO_NAME
) -> None:
    if column.nullable or name:
        catalog.change_column(
            table, column, nullable=False, at=at, not_null_name=name or not_null_name(column, table, catalog)
        )


def not_null_name(column: Column, table: Table, catalog: Catalog) -> Identifier:
    if catalog.dialect.name != "postgres":
        return NO_NAME
    return postgres_name(table.name.name, [column.name], "not_null", catalog.dialect)


def _bind(definition: ConstraintDefinition, table: Table, catalog: Catalog) -> bool:
    """Look up the constraint's columns. Return False if that leaves nothing to add."""
    constraint = definition.constraint
    if definition.may_exist and _exists(definition, table, catalog):
        return False
    if isinstance(constraint, Key):
        _bind_key(definition, constraint, table, catalog)
    elif definition.condition is not None:
        condition = bind(definition.condition, table)
        constraint.columns = condition.columns
        if isinstance(constraint, Check):
            constraint.condition = condition
            constraint.choices = tuple(
                listed_values(definition.condition) if len(condition.columns) == 1 else ()
            )
    else:
        constraint.columns = [read_column(item.copy(), table) for item in definition.items]
    if definition.default is not None:
        catalog.change_column(table, constraint.columns[0], default=definition.default, at=constraint.at)
    elif definition.not_null:
        for each in [table, *catalog.descendants(table)]:
            if column := each.find(constraint.columns[0].name):
                set_not_null(column, each, catalog, constraint.at, constraint.name)
    return definition.default is None and not definition.not_null


def _exists(definition: ConstraintDefinition, table: Table, catalog: Catalog) -> bool:
    constraint = definition.constraint
    if isinstance(constraint, Key) and constraint.primary:
        return table.primary_key is not None
    alike = [it for it in table.constraints if type(it) is type(constraint) and _keeps_name(it, catalog)]
    name = constraint.name or definition.index
    if not name and definition.items and not definition.items[0].sees("("):
        name = definition.items[0].copy().name()  # as MariaDB would name it
    return find_named(alike, name, exact=True) is not None


def _bind_key(definition: ConstraintDefinition, key: Key, table: Table, catalog: Catalog) -> None:
    if definition.index:
        index = find_named(table.keys, definition.index)
        if index is None:
            message = f"table {table.name.name} has no index {definition.index}"
            raise mismatch(message, key.at, "create it first", table)
        catalog.drop_constraint(table, index)
        definition.constraint = replace(
            index,
            name=key.name or index.name,
            at=key.at,
            primary=key.primary,
            unique=key.unique,
            is_index=False,
        )
        return
    key.include = [read_column(item.copy(), table) for item in definition.include]
    key.where = bind(definition.condition, table) if definition.condition else None
    if any(_is_expression(item, table) for item in definition.items):
        key.expressions = [bind(item, table) for item in definition.items]
        key.columns = list(dict.fromkeys(column for it in key.expressions for column in it.columns))
        return
    for item in map(Tokens.copy, definition.items):
        column = read_column(item.brackets() if item.sees("(") else item, table)
        key.columns.append(column)
        before = item.until(["ASC", "DESC"]).text
        if item.take("ASC", "DESC") == "DESC":
            key.descending.append(column)
        if options := f"{before} {item.text}".strip():
            key.options[column] = options


def _is_expression(item: Tokens, table: Table) -> bool:
    """True if an index's item is an expression. In MySQL, `name(10)` is a prefix of a column."""
    first, second = item.peek(), item.peek(1)
    if first.kind == "(":
        inner = item.copy().brackets()
        return not ([it.kind for it in inner] in (["word"], ["quoted"]) and bind(inner, table).columns)
    if second.kind == "(":
        is_column = table.find(identifier(first.text, item.dialect))
        return not (is_column and [token.kind for token in second.inner] == ["number"])
    return first.keyword == "CASE" or (second.kind == "sign" and bool(second.text)) or second.keyword == "IS"


def _without_repeated_keys(definitions: list[ConstraintDefinition]) -> list[ConstraintDefinition]:
    keys = [
        it.constraint for it in definitions if isinstance(it.constraint, Key) and not it.constraint.is_index
    ]
    kept: list[Key] = []
    for key in sorted(keys, key=lambda key: not key.primary):
        twin = next((it for it in kept if _uniqueness(it) == _uniqueness(key) and not key.primary), None)
        if twin is None:
            kept.append(key)
        else:
            twin.name = twin.name or key.name
    return [it for it in definitions if it.constraint in kept or it.constraint not in keys]


def _uniqueness(key: Key) -> object:
    is_rowid = key.primary and any(it.auto_increment for it in key.columns)  # which is no index
    return key.columns, key.include, key.options, key.nulls_not_distinct, is_rowid


def _with_implicit_indexes(
    definitions: list[ConstraintDefinition], table: Table, catalog: Catalog
) -> list[ConstraintDefinition]:
    """Add the index that MySQL makes for each foreign key, unless or until another index will do."""
    result: list[ConstraintDefinition] = []
    keys = list(table.keys)
    for definition in definitions:
        result.append(definition)
        key = definition.constraint
        if isinstance(key, ForeignKey):
            key = Key(definition.index, key.at, list(key.columns), is_index=True, is_implicit=True)
            result.append(ConstraintDefinition(key))
        if not isinstance(key, Key):
            continue
        for needless in [it for it in keys if it.is_implicit and _serves(key, it)]:
            keys.remove(needless)
            catalog.drop_constraint(table, needless)
        if not (key.is_implicit and any(_serves(it, key) for it in keys)):
            keys.append(key)
    return [it for it in result if not isinstance(it.constraint, Key) or it.constraint in keys]


def drop_needless_indexes(table: Table, catalog: Catalog) -> None:
    """Drop each index that MySQL made for a foreign key, if another index now starts with its columns."""
    for implicit in [it for it in table.keys if it.is_implicit]:
        if any(it is not implicit and _serves(it, implicit) for it in table.keys):
            catalog.drop_constraint(table, implicit)


def _serves(key: Key, implicit: Key) -> bool:
    start = key.columns[: len(implicit.columns)]
    if key.unique and any(
        it.type.sql.endswith(("TEXT", "BLOB")) and it not in key.options for it in key.columns
    ):
        return False  # MariaDB keeps it as a hash
    return start == implicit.columns and not (
        key.expressions or key.method or any(map(key.options.get, start))
    )


def _add(
    definition: ConstraintDefinition,
    table: Table,
    catalog: Catalog,
    is_new_table: bool,
    former: Sequence[Constraint],
) -> None:
    constraint = definition.constraint
    if isinstance(constraint, Key) and constraint.primary:
        if first := table.primary_key:
            message = f"table {table.name.name} has a primary key already"
            raise mismatch(message, constraint.at, f"see {first.at}", table)
        for each in [table, *catalog.descendants(table)]:
            for column in filter(None, (each.find(it.name) for it in constraint.columns)):
                set_not_null(column, each, catalog, column.at if is_new_table else constraint.at)
    if isinstance(constraint, Key) and not constraint.item_names:
        constraint.item_names = _item_names(constraint, definition.items)
    alike = [it for it in table.constraints if type(it) is type(constraint)]
    duplicate = find_named(alike, constraint.name, exact=True) if constraint.name else None
    if duplicate and _keeps_name(duplicate, catalog) and _keeps_name(constraint, catalog):
        message = f"table {table.name.name} has a constraint or index {duplicate.name} already"
        raise mismatch(message, constraint.at, f"see {duplicate.at}", table)
    if (
        isinstance(constraint, Check)
        and catalog.dialect.name == "mysql"
        and not (constraint.name or constraint.is_inline)
    ):
        constraint.mariadb_name = constraint.mariadb_name or mariadb_check_name(table, catalog.dialect)
    if duplicate and _keeps_name(constraint, catalog):  # the model needs distinct names all the same
        catalog.change_constraint(table, duplicate, name=name_for(duplicate, table, catalog))
    elif duplicate or not constraint.name:
        constraint.name = name_for(constraint, table, catalog, former)
    catalog.add_constraint(table, constraint)


def _keeps_name(constraint: Constraint, catalog: Catalog) -> bool:
    """False if the database ignores the name: SQLite that of any constraint, MySQL that of a primary key."""
    if catalog.dialect.name == "sqlite":
        return isinstance(constraint, Key) and constraint.is_index
    return not (catalog.dialect.name == "mysql" and isinstance(constraint, Key) and constraint.primary)


def _item_names(key: Key, items: Sequence[Tokens]) -> tuple[Identifier, ...]:
    """Return what PostgreSQL calls the items of an index. An expression goes by its function."""
    names = [_item_name(it.copy()) for it in items] if key.expressions else [it.name for it in key.columns]
    return *names, *(column.name for column in key.include)


def _item_name(item: Tokens) -> Identifier:
    while item.sees("("):
        item = item.brackets()
    name = (
        item.name()
        if item.peek().kind == "word" or (item.peek().kind == "quoted" and item.peek().text.strip())
        else _EXPRESSION
    )
    item.take("(")
    return _EXPRESSION if item.peek().kind == "sign" and item and not item.sees("::") else name


def copy_constraint(
    constraint: Constraint, name: Identifier, table: Table, at: Location
) -> ConstraintDefinition:
    """Return a copy of another table's constraint for `table`, which has columns of the same names."""

    def own(columns: Sequence[Column]) -> list[Column]:
        return [table.column(column.name, constraint.at) for column in columns]

    copy = replace(constraint, name=name, at=at, number=0, columns=own(constraint.columns))
    if isinstance(copy, Check):
        copy.condition = copy.condition.over(table)
    if isinstance(constraint, Key) and isinstance(copy, Key):
        copy.descending, copy.include = own(constraint.descending), own(constraint.include)
        copy.options = dict(zip(own(list(constraint.options)), constraint.options.values(), strict=True))
        copy.where = constraint.where and constraint.where.over(table)
        copy.expressions = [expression.over(table) for expression in constraint.expressions]
    return ConstraintDefinition(copy, is_bound=True)
