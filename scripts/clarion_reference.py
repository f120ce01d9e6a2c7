"""Writes the look-up pages of the Clarion reference from the tables that tplgen runs on.

Run it after changing a directive, a function or a built-in symbol: `python scripts/clarion_reference.py`.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from tplgen.languages.clarion import functions, symbols
from tplgen.languages.clarion.runtime.functions import RUN_FUNCTIONS
from tplgen.languages.clarion.runtime.state_symbols import STATE_SYMBOLS
from tplgen.languages.clarion.syntax.directives import DIALOG_ATTRIBUTES, DIRECTIVES, Directive

DOCS = Path(__file__).parent.parent / "docs/reference"

Rows = Iterable[Sequence[str]]

_ATTRIBUTE = re.compile(r"[^\s(]+(?:\([^)]*\))?")


def pages() -> dict[str, str]:
    return {
        "clarion-directives.md": directives_page(),
        "clarion-functions.md": functions_page(),
        "clarion-symbols.md": symbols_page(),
    }


def directives_page() -> str:
    topics: dict[str, list[Sequence[str]]] = {}
    for directive in DIRECTIVES.values():
        row = (_form(directive), _code_list(_ATTRIBUTE.findall(directive.attributes)), directive.meaning)
        topics.setdefault(directive.topic, []).append(row)
    introduction = (
        "[The language](clarion.md) shows these at work. Attributes follow the arguments, after commas.\n"
        "`%name` must be a symbol, `[name]` may be left out, and `...` stands for any further arguments.\n"
        "`#END` closes any block.\n\n"
        "Sections, prompts and embed points may also have these attributes of Clarion's dialogs:\n"
        f"{_code_list(DIALOG_ATTRIBUTES.split())}."
    )
    return _page("Clarion directives", introduction, ("directive", "attributes", "meaning"), topics)


def _form(directive: Directive) -> str:
    arguments = f"({directive.arguments})" if directive.arguments else ""
    closer = f" … `#{directive.closer}`" if directive.closer else ""
    return f"`#{directive.name}{arguments}`{closer}"


def functions_page() -> str:
    stateful = tuple(function.form for function in RUN_FUNCTIONS.values())
    tables = {"Symbols, groups, files and the clock": stateful, **functions.TOPICS}
    topics = {
        topic: [(f"`{function.signature}`", function.meaning) for function in table]
        for topic, table in tables.items()
    }
    introduction = (
        "Parameters in square brackets may be left out, and positions count from 1.\n"
        "[Expressions](clarion-expressions.md) describes values, pictures and patterns."
    )
    return _page("Clarion functions", introduction, ("function", "gives"), topics)


def symbols_page() -> str:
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
    introduction = (
        "These show the [model](models.md) and the state of the run, and cannot be set. A symbol that\n"
        "depends on a list is empty until that list is [fixed](clarion.md#lists). A flag is 1 or empty."
    )
    return _page("Clarion's built-in symbols", introduction, ("symbol", "depends on", "holds"), topics)


def _parent(name: str | None) -> str:
    return f"`%{name}`" if name else ""


def _code_list(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def _page(title: str, introduction: str, columns: Sequence[str], topics: Mapping[str, Rows]) -> str:
    parts = ["<!-- Written by scripts/clarion_reference.py. -->", f"# {title}", introduction]
    for topic, rows in topics.items():
        lines = map(_table_line, [columns, ["---"] * len(columns), *rows])
        parts += [f"## {topic}", "\n".join(lines)]
    return "\n\n".join(parts) + "\n"


def _table_line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
