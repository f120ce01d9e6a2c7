"""Enums, domains and SQL Server's alias types."""

from collections.abc import Sequence
from itertools import count

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.generated_names import postgres_name
from tplgen.readers.sql.catalog.objects import (
    Check,
    Column,
    ColumnType,
    Default,
    DomainCheck,
    NamedType,
    find_named,
    mismatch,
)
from tplgen.readers.sql.statements.columns import read_type_and_clauses
from tplgen.readers.sql.statements.constraints import ConstraintDefinition, read_check, read_default
from tplgen.readers.sql.syntax.expressions import listed_values, sql_string
from tplgen.readers.sql.syntax.names import NO_NAME, Name
from tplgen.readers.sql.syntax.tokens import Tokens


def create_type(tokens: Tokens, catalog: Catalog) -> None:
    name = tokens.qualified("a type's name")
    if tokens.statement.conditional and catalog.find_type(name, exact=True):
        return
    if tokens.take("AS ENUM"):
        choices = tuple(item.string() for item in tokens.brackets().items())
        catalog.add_type(
            NamedType(catalog.qualify(name), ColumnType(clarion="MEMO", choices=choices), is_enum=True)
        )
    elif tokens.take("FROM"):
        _add_domain(name, tokens, catalog)
    else:  # a composite, a range or a table
        catalog.add_type(NamedType(catalog.qualify(name), ColumnType()))


def create_domain(tokens: Tokens, catalog: Catalog) -> None:
    name = tokens.qualified("a domain's name")
    tokens.take("AS")
    if not (tokens.statement.conditional and catalog.find_type(name, exact=True)):
        _add_domain(name, tokens, catalog)


def _add_domain(name: Name, tokens: Tokens, catalog: Catalog) -> None:
    """A domain is defined like a column."""
    definition = read_type_and_clauses(tokens, Column(name.name, name.at), tokens.copy(0), catalog)
    column = definition.column
    named = NamedType(
        catalog.qualify(name), column.type, not_null=not column.nullable, default=column.default
    )
    named.checks = _with_checks(named, definition.constraints, catalog)
    catalog.add_type(named)


def _with_checks(
    named: NamedType, definitions: Sequence[ConstraintDefinition], catalog: Catalog
) -> tuple[DomainCheck, ...]:
    checks = list(named.checks)
    for it in definitions:
        if isinstance(it.constraint, Check) and it.condition is not None:
            names = (postgres_name(named.name.name, (), f"check{n or ''}", catalog.dialect) for n in count())
            name = it.constraint.name or next(name for name in names if not find_named(checks, name))
            checks.append(DomainCheck(name, it.condition.text, tuple(listed_values(it.condition))))
    return tuple(checks)


def alter_type(tokens: Tokens, catalog: Catalog) -> None:
    named = catalog.find_type(tokens.qualified("a type's name"))
    if named is None or tokens.sees("OWNER", "VALIDATE"):
        return
    if tokens.take("RENAME TO"):
        catalog.change_type(named, name=named.name._replace(name=tokens.name()))
    elif tokens.take("SET SCHEMA"):
        catalog.change_type(named, name=named.name._replace(schema=catalog.schema(tokens.name())))
    elif named.is_enum:
        _alter_enum(tokens, named, catalog)
    elif named.base.sql:
        _alter_domain(tokens, named, catalog)


def _alter_enum(tokens: Tokens, named: NamedType, catalog: Catalog) -> None:
    choices = list(named.base.choices)
    if tokens.take("ADD VALUE IF NOT EXISTS", "ADD VALUE"):
        value, position = tokens.string(), len(choices)
        if value in choices:
            return
        if side := tokens.take("BEFORE", "AFTER"):
            position = _position(tokens, named) + (side == "AFTER")
        choices.insert(position, value)
    elif tokens.take("RENAME VALUE"):
        position = _position(tokens, named)
        tokens.expect("TO")
        old, choices[position] = sql_string(choices[position]), tokens.string()
        new = sql_string(choices[position])
        for table, column in catalog.columns_of_type(named):
            if column.default.value == old:
                catalog.change_column(table, column, default=Default(new, new))
    else:
        _not_applied(tokens, named, catalog)
    catalog.change_type(named, base=named.base._replace(choices=tuple(choices)))


def _position(tokens: Tokens, named: NamedType) -> int:
    at, value, choices = tokens.at, tokens.string(), named.base.choices
    if value not in choices:
        raise mismatch(
            f"the type {named.name.name} has no value {value}", at, f"its values are {', '.join(choices)}"
        )
    return choices.index(value)


def _alter_domain(tokens: Tokens, named: NamedType, catalog: Catalog) -> None:
    name = tokens.name() if tokens.take("ADD CONSTRAINT") else NO_NAME
    if phrase := tokens.take("SET NOT NULL", "ADD NOT NULL", "NOT NULL", "DROP NOT NULL"):
        catalog.change_type(named, not_null=phrase != "DROP NOT NULL")
    elif phrase := tokens.take("SET DEFAULT", "DROP DEFAULT"):
        catalog.change_type(named, default=read_default(tokens) if phrase == "SET DEFAULT" else Default())
    elif tokens.take("ADD CHECK", "CHECK"):
        catalog.change_type(named, checks=_with_checks(named, [read_check(tokens, name)], catalog))
    elif tokens.take("DROP CONSTRAINT IF EXISTS", "DROP CONSTRAINT", "RENAME CONSTRAINT"):
        check = find_named(named.checks, tokens.name())
        renamed = [check._replace(name=tokens.name())] if tokens.take("TO") and check else []
        catalog.change_type(named, checks=(*(it for it in named.checks if it is not check), *renamed))
    else:
        _not_applied(tokens, named, catalog)


def _not_applied(tokens: Tokens, named: NamedType, catalog: Catalog) -> None:
    catalog.warn(
        f"this change to {named.name.name} is not applied", tokens.at, "its columns stay as they were"
    )


def drop_types(tokens: Tokens, catalog: Catalog) -> None:
    exact = bool(tokens.take("IF EXISTS"))
    cascades = tokens.ends_with("CASCADE")
    for item in tokens.items():
        if named := catalog.find_type(item.qualified("a type's name"), exact):
            catalog.drop_type(named, cascades)
