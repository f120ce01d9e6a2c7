"""The names that databases give to nameless constraints. A later migration drops them by those names."""

from collections.abc import Iterator, Sequence
from itertools import count

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import Check, Constraint, ForeignKey, Key, Table, find_named
from tplgen.readers.sql.dialects import POSTGRES_NAME_LENGTH, Dialect
from tplgen.readers.sql.syntax.names import Identifier, Name, identifier


def name_for(
    constraint: Constraint, table: Table, catalog: Catalog, former: Sequence[Constraint] = ()
) -> Identifier:
    """Return a free name, as MySQL makes it in its dialect, and as PostgreSQL does in all others.

    MySQL's numbers also go on after those of the `former` constraints.
    """
    if catalog.dialect.name == "mysql":
        names = (identifier(text, catalog.dialect) for text in _mysql_names(constraint, table, former))
        taken = [it for it in table.constraints if type(it) is type(constraint)]
        return next(name for name in names if not find_named(taken, name))
    label, items = _postgres_label(constraint)
    names = (postgres_name(table.name.name, items, f"{label}{n or ''}", catalog.dialect) for n in count())
    return next(name for name in names if not _is_taken(name, constraint, table, catalog))


def mariadb_check_name(table: Table, dialect: Dialect) -> Identifier:
    taken = {it.mariadb_name.key for it in table.constraints if isinstance(it, Check)}
    names = (identifier(f"CONSTRAINT_{number}", dialect) for number in count(1))
    return next(name for name in names if name.key not in taken)


def postgres_name(table: Identifier, items: Sequence[Identifier], label: str, dialect: Dialect) -> Identifier:
    """Return a name like `pen_code_key`. Its text keeps the letter case in which the parts were written."""
    text = _joined(table.text, "_".join([it.text for it in items]), label)
    if dialect.name != "postgres":
        return identifier(text, dialect)
    if text.islower() and text.isascii():  # then each part is stored as it is written
        return Identifier(text, text)
    return Identifier(text, _joined(table.key, "_".join([it.key for it in items]), label))


def _joined(table: str, columns: str, label: str) -> str:
    room = POSTGRES_NAME_LENGTH - len(label) - 1 - bool(columns)
    if len(table) + len(columns) > room:  # the longer part is cut first
        table = table[: max(room - len(columns), (room + 1) // 2)]
        columns = columns[: room - len(table)]
    return f"{table}_{columns}_{label}" if columns else f"{table}_{label}"


def _postgres_label(constraint: Constraint) -> tuple[str, Sequence[Identifier]]:
    items = [column.name for column in constraint.columns]
    match constraint:
        case Key(primary=True):
            return "pkey", ()
        case Key():
            return "key" if constraint.unique and not constraint.is_index else "idx", _numbered(
                constraint.item_names
            )
        case ForeignKey():
            return "fkey", items
        case Check():
            return "check", items if len(items) == 1 else ()
    return "excl", items


def _numbered(items: Sequence[Identifier]) -> list[Identifier]:
    """Return the names with numbers after the repeated ones."""
    distinct: list[Identifier] = []
    for item in items:
        names = (Identifier(f"{item.text}{n or ''}", f"{item.key}{n or ''}") for n in count())
        distinct.append(next(name for name in names if all(name.key != it.key for it in distinct)))
    return distinct


def _is_taken(name: Identifier, constraint: Constraint, table: Table, catalog: Catalog) -> bool:
    """PostgreSQL avoids the names of the whole schema. Indexes and constraints have a set of names each."""
    if catalog.dialect.name != "postgres":
        return find_named(table.constraints, name) is not None
    schema = table.name.schema
    if isinstance(constraint, Key) and catalog.occupant(Name(schema, name, constraint.at)):
        return True
    return any(
        it.name.key == name.key and (_both_indexes(it, constraint) or _both_constraints(it, constraint))
        for holder in catalog.tables_with_constraint(name)
        if holder.name.schema.key == schema.key
        for it in holder.constraints
    )


def _both_indexes(*pair: Constraint) -> bool:
    return all(isinstance(it, Key) for it in pair)


def _both_constraints(*pair: Constraint) -> bool:
    return not any(isinstance(it, Key) and it.is_index for it in pair)


def _mysql_names(constraint: Constraint, table: Table, former: Sequence[Constraint]) -> Iterator[str]:
    if isinstance(constraint, Key):
        first = "functional_index" if constraint.expressions else constraint.columns[0].name.text
        yield "PRIMARY" if constraint.primary else first
        yield from (f"{first}_{number}" for number in count(2))
    label = "ibfk" if isinstance(constraint, ForeignKey) else "chk"
    prefix = f"{table.name.name}_{label}_"
    numbers = [it.name.key.removeprefix(prefix.upper()) for it in (*table.constraints, *former)]
    last = max((int(it) for it in numbers if it.isdecimal() and len(it) < 10), default=0)
    yield from (f"{prefix}{number}" for number in count(last + 1))
