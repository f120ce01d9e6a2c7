"""The word lists of grammar.tpl, as regular expressions, from the tables that tplgen runs on."""

from collections.abc import Iterable

from tplgen.integrations.lsp.clarion import vocabulary
from tplgen.languages.clarion.syntax.directives import CLOSERS, DIRECTIVES, PROMPT_TYPES


def directive_names() -> str:
    return _any_of([*DIRECTIVES, *CLOSERS])


def attribute_names() -> str:
    return _any_of(name for directive in DIRECTIVES for name in vocabulary.attributes_of(directive))


def function_names() -> str:
    return _any_of(vocabulary.FUNCTIONS)


def prompt_types() -> str:
    return _any_of(PROMPT_TYPES)


def symbol_names() -> str:
    return _any_of(symbol.name for symbol in vocabulary.SYMBOLS.values())


def _any_of(words: Iterable[str]) -> str:
    return f"(?i:{'|'.join(sorted(set(words)))})"
