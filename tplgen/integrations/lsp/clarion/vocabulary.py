"""The built-in words of the language, from the tables that tplgen runs on, as plain data."""

from collections.abc import Mapping
from typing import NamedTuple

from tplgen.languages.clarion import functions
from tplgen.languages.clarion.functions import Function
from tplgen.languages.clarion.runtime.cursors import BuiltIn
from tplgen.languages.clarion.runtime.functions import RUN_FUNCTIONS
from tplgen.languages.clarion.runtime.state_symbols import BUILT_INS
from tplgen.languages.clarion.syntax.directives import DIRECTIVES, Directive
from tplgen.languages.clarion.syntax.forms import attribute_forms


class SymbolDescription(NamedTuple):
    """A symbol that is built in, or comes from the job's data."""

    name: str
    parent: str
    is_list: bool
    meaning: str

    @property
    def summary(self) -> str:
        return ("a list" if self.is_list else "a value") + (
            f" for each %{self.parent}" if self.parent else ""
        )


def describe_symbols(symbols: Mapping[str, BuiltIn]) -> dict[str, SymbolDescription]:
    return {
        key: SymbolDescription(symbol.name, symbol.parent or "", symbol.multi, symbol.meaning)
        for key, symbol in symbols.items()
    }


SYMBOLS = describe_symbols(BUILT_INS)
FUNCTIONS: dict[str, Function] = {
    **functions.FUNCTIONS,
    **{name: function.form for name, function in RUN_FUNCTIONS.items()},
}


def directive_form(directive: Directive) -> str:
    return f"#{directive.name}({directive.arguments})" if directive.arguments else f"#{directive.name}"


def attributes_of(directive: str) -> dict[str, str]:
    """Return the form of each attribute that a directive may have, by name."""
    forms = attribute_forms(directive) if directive in DIRECTIVES else {}
    return {name: f"{name}({form})" if form else name for name, form in forms.items() if name[0] != "%"}
