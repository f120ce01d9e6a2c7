"""The built-in symbols that come from the model.

Read in this order:

table        how a built-in symbol is declared
dictionary   tables, keys, relations and triggers
fields       fields, and the variables of an application
sql          what only SQL says about those
views        views
drivers      Clarion's file drivers
application  the application and its modules
procedures   procedures, their formulas and their tables
controls     windows and reports
"""

from tplgen.languages.clarion.symbols.application import APPLICATION_SYMBOLS
from tplgen.languages.clarion.symbols.controls import CONTROL_SYMBOLS
from tplgen.languages.clarion.symbols.dictionary import DICTIONARY_SYMBOLS
from tplgen.languages.clarion.symbols.drivers import DRIVER_SYMBOLS
from tplgen.languages.clarion.symbols.literals import LITERAL_SYMBOLS
from tplgen.languages.clarion.symbols.procedures import PROCEDURE_SYMBOLS
from tplgen.languages.clarion.symbols.sql import SQL_SYMBOLS
from tplgen.languages.clarion.symbols.table import Scope, Symbol
from tplgen.languages.clarion.symbols.views import VIEW_SYMBOLS

__all__ = ["SYMBOLS", "TOPICS", "Scope", "Symbol"]

TOPICS = {
    "Dictionary": DICTIONARY_SYMBOLS,
    "SQL": [*SQL_SYMBOLS, *LITERAL_SYMBOLS],
    "Views": VIEW_SYMBOLS,
    "Application": APPLICATION_SYMBOLS,
    "Procedures": PROCEDURE_SYMBOLS,
    "Windows and reports": CONTROL_SYMBOLS,
    "File drivers": DRIVER_SYMBOLS,
}

SYMBOLS = {symbol.name.upper(): symbol for symbols in TOPICS.values() for symbol in symbols}
"""By name in upper case, without the `%`."""
