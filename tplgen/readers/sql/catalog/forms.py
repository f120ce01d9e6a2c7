"""A column's form: all that it is, apart from its name and its place.

Most columns of a schema share their form with another, so each form is read and converted only once.
"""

from collections.abc import Callable
from dataclasses import fields
from operator import attrgetter
from typing import Any

from tplgen.diagnostics import Location
from tplgen.readers.sql.catalog.objects import Column
from tplgen.readers.sql.syntax.names import Identifier

_AFTER_NAME_AND_PLACE = [field.name for field in fields(Column)][2:]

form_of: Callable[[Column], tuple[Any, ...]] = attrgetter(
    *(name for name in _AFTER_NAME_AND_PLACE if name not in ("number", "not_null_name"))
)
_values_of = attrgetter(*_AFTER_NAME_AND_PLACE)


def copier(column: Column) -> Callable[[Identifier, Location], Column]:
    """Return a function that makes a column like this one as it is now, with another name and place."""
    values = _values_of(column)
    return lambda name, at: Column(name, at, *values)
