"""Puts what a #SERVICE gives into the symbols that the template has declared for it."""

from collections.abc import Sequence

from tplgen.languages.clarion.runtime.lists import DeclaredList
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import Dependent, Record
from tplgen.languages.clarion.services import Row, run_service


def fill_from_service(run: Run, name: str) -> None:
    scope = run.unit.scope if run.unit else run.globals
    for list_name, rows in run_service(name, run.job, run.host).items():
        symbol = scope.lookup(list_name.upper())
        if isinstance(symbol, DeclaredList):
            _fill(scope, symbol, symbol.parent.record(), rows)


def _fill(scope: Scope, symbol: DeclaredList, record: Record, rows: Sequence[Row]) -> None:
    """A class library has a quarter of a million values, so each row's are stored when first asked for."""
    by_value = {str(row.value): row for row in rows}

    def fill_row(value: str, own: Record) -> None:
        for name, held in by_value[value].children.items() if value in by_value else ():
            child = scope.lookup(name.upper())
            if isinstance(child, DeclaredList) and isinstance(held, list | tuple):
                _fill(scope, child, own, held)
            elif isinstance(child, Dependent) and isinstance(held, str | int | float):
                child.put(own, held)

    symbol.supply(record, [row.value for row in rows], fill_row)
