"""The helpers of clarion_reference.tpl: Markdown tables made from the tables that tplgen runs on."""

import re
from collections.abc import Iterable, Mapping, Sequence

from tplgen.languages.clarion import functions, symbols
from tplgen.languages.clarion.runtime.functions import RUN_FUNCTIONS
from tplgen.languages.clarion.runtime.state_symbols import STATE_SYMBOLS
from tplgen.languages.clarion.syntax.directives import DIALOG_ATTRIBUTES, DIRECTIVES, Directive

Rows = Iterable[Sequence[str]]

_ATTRIBUTE = re.compile(r"[^\s(]+(?:\([^)]*\))?")


def dialog_attributes() -> str:
    return _code_list(DIALOG_ATTRIBUTES.split())


def directive_tables() -> str:
    topics: dict[str, list[Sequence[str]]] = {}
    for directive in DIRECTIVES.values():
        row = (_form(directive), _code_list(_ATTRIBUTE.findall(directive.attributes)), directive.meaning)
        topics.setdefault(directive.topic, []).append(row)
    return _sections(("directive", "attributes", "meaning"), topics)


def _form(directive: Directive) -> str:
    arguments = f"({directive.arguments})" if directive.arguments else ""
    closer = f" … `#{directive.closer}`" if directive.closer else ""
    return f"`#{directive.name}{arguments}`{closer}"


def function_tables() -> str:
    stateful = tuple(function.form for function in RUN_FUNCTIONS.values())
    tables = {"Symbols, groups, files and the clock": stateful, **functions.TOPICS}
    topics = {
        topic: [(f"`{function.signature}`", function.meaning) for function in table]
        for topic, table in tables.items()
    }
    return _sections(("function", "gives"), topics)


def symbol_tables() -> str:
    overridden = {symbol.name for symbol in STATE_SYMBOLS}
    tables = {
        topic: [symbol for symbol in table if symbol.name not in overridden]
        for topic, table in symbols.TOPICS.items()
    }
    topics = {
        topic: [
            (f"`%{each.name}`" + (" list" if each.multi else ""), _parent(each.parent), each.meaning)
            for each in table
        ]
        for topic, table in {**tables, "The run": STATE_SYMBOLS}.items()
    }
    return _sections(("symbol", "depends on", "holds"), topics)


def _parent(name: str | None) -> str:
    return f"`%{name}`" if name else ""


def _code_list(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def _sections(columns: Sequence[str], topics: Mapping[str, Rows]) -> str:
    """Return a heading and a table for each topic."""
    parts = []
    for topic, rows in topics.items():
        lines = map(_table_line, [columns, ["---"] * len(columns), *rows])
        parts += [f"## {topic}", "\n".join(lines)]
    return "\n\n".join(parts)


def _table_line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
