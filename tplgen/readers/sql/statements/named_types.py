"""Enumerations, domains and SQL Server's alias types."""

from dataclasses import replace

from tplgen.readers.sql.catalog.catalog import (
    Catalog,
    Check,
    Column,
    ColumnType,
    Enumeration,
    Table,
    mismatch,
)
from tplgen.readers.sql.statements.columns import define_column
from tplgen.readers.sql.syntax.expressions import sql_string
from tplgen.readers.sql.syntax.tokens import Tokens


def create_type(tokens: Tokens, catalog: Catalog) -> None:
    name = tokens.qualified("a type's name")
    if tokens.statement.conditional and catalog.find_type(name):
        return
    if tokens.take("AS ENUM"):
        enumeration = Enumeration(name.name, [item.string() for item in tokens.brackets().items()])
        pattern = Column("", name.at, ColumnType(clarion="MEMO", enumeration=enumeration))
        catalog.types.add(catalog.qualify(name), pattern)
    elif tokens.take("FROM"):
        catalog.types.add(catalog.qualify(name), _pattern(tokens, Table(name), catalog))
    else:  # a composite, a range or a table
        catalog.types.add(catalog.qualify(name), Column("", name.at, ColumnType()))


def create_domain(tokens: Tokens, catalog: Catalog) -> None:
    name = tokens.qualified("a domain's name")
    tokens.take("AS")
    catalog.types.add(catalog.qualify(name), _pattern(tokens, Table(name), catalog))


def _pattern(tokens: Tokens, holder: Table, catalog: Catalog) -> Column:
    """A domain is defined like a column, which its checks call VALUE."""
    column = Column("VALUE", holder.name.at, ColumnType())
    holder.columns.append(column)
    define_column(tokens, column, holder, catalog)
    for check in holder.constraints:
        if isinstance(check, Check) and check.choices:
            column.type = replace(column.type, enumeration=Enumeration(holder.name.name, check.choices))
    return column


def alter_type(tokens: Tokens, catalog: Catalog) -> None:
    name = tokens.qualified("a type's name")
    pattern = catalog.find_type(name)
    if pattern is None:
        return
    enumeration = pattern.type.enumeration
    if change := tokens.take("RENAME TO", "SET SCHEMA"):
        word = tokens.name()
        new = name._replace(name=word) if change == "RENAME TO" else name._replace(schema=word)
        catalog.types.remove(catalog.qualify(name))
        catalog.types.add(catalog.qualify(new), pattern)
        if enumeration:
            enumeration.name = new.name
        for column in _columns_of(pattern, catalog):
            column.type = replace(column.type, sql=new.name + "[]" * column.type.rank)
    elif enumeration and tokens.take("ADD VALUE IF NOT EXISTS", "ADD VALUE"):
        value, position = tokens.string(), len(enumeration.choices)
        if side := tokens.take("BEFORE", "AFTER"):
            position = _position(tokens, enumeration) + (side == "AFTER")
        if value not in enumeration.choices:
            enumeration.choices.insert(position, value)
    elif enumeration and tokens.take("RENAME VALUE"):
        position = _position(tokens, enumeration)
        tokens.expect("TO")
        _rename_value(enumeration, position, tokens.string(), _columns_of(pattern, catalog))
    elif pattern.type.clarion != "ANY" and not tokens.sees("OWNER"):
        catalog.warn(f"this change to {name.name} is not applied", tokens.at, "its columns stay as they were")


def _columns_of(pattern: Column, catalog: Catalog) -> list[Column]:
    return [column for table in catalog.tables for column in table.columns if column.type.declared is pattern]


def _rename_value(enumeration: Enumeration, position: int, value: str, columns: list[Column]) -> None:
    old, enumeration.choices[position] = enumeration.choices[position], value
    for column in columns:
        if column.default == sql_string(old):
            column.default = sql_string(value)


def _position(tokens: Tokens, enumeration: Enumeration) -> int:
    at, value = tokens.at, tokens.string()
    if value not in enumeration.choices:
        hint = f"its values are {', '.join(enumeration.choices)}"
        raise mismatch(f"the type {enumeration.name} has no value {value}", at, hint)
    return enumeration.choices.index(value)


def drop_types(tokens: Tokens, catalog: Catalog) -> None:
    tokens.take("IF EXISTS")
    cascades = tokens.ends_with("CASCADE")
    for item in tokens.items():
        name = item.qualified("a type's name")
        pattern = catalog.find_type(name)
        for table in catalog.tables if pattern and cascades else ():
            for column in [it for it in table.columns if it.type.declared is pattern]:
                table.remove(column)
        catalog.types.remove(catalog.qualify(name))
