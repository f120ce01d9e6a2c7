"""Writes an application, a module or a procedure as TXA."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from tplgen.model.application import DEFAULT_PRIORITY, Application, Extension, Module, Procedure
from tplgen.model.declarations import literal
from tplgen.model.elements import Data
from tplgen.model.model import Model
from tplgen.model.procedures import ModuleEntry, ProcedureEntry
from tplgen.readers.clarion import txa
from tplgen.readers.clarion.dates import txa_stamp
from tplgen.readers.clarion.extras import label, lossless, one_line
from tplgen.readers.clarion.lines import EXTRAS, Lines
from tplgen.readers.clarion.txa_prompts import is_prompt
from tplgen.readers.clarion.txd_writer import write_field
from tplgen.readers.document import Node

_LONG_WIDTH = 60
_LABEL_TYPES = ("FILE", "FIELD", "KEY", "COMPONENT", "PROCEDURE")


def write_application(model: Model) -> list[str]:
    data = {**model.application_entry.written()}
    data.update({key: stamp for key in ("created", "modified") if (stamp := model.application_stamp(key))})

    def write(extras: str) -> list[str]:
        return [
            *_line("VERSION", data.get("version")),
            *_line("TODO", _template(data.get("todo_template", ""))),
            *_text("HLP", data.get("help_file")),
            *_text("DICTIONARY", data.get("dictionary")),
            *_line("PROCEDURE", data.get("first_procedure")),
            *_common(data, extras),
            "[PERSIST]",
            *_answers(data.get("persist", {}), data.get("persist_types", {})),
            "[PROJECT]",
            *_verbatim(data.get("project", "")),
        ]

    lines = ["[APPLICATION]", *lossless(Application, data, write, txa.read_application)]
    for module in model.modules():
        if not module.implied:
            lines += write_module(module)
    return lines


def write_module(entry: ModuleEntry) -> list[str]:
    data = entry.completed()

    def write(extras: str) -> list[str]:
        return [
            *_text("NAME", data["name"]),
            *_text("INCLUDE", data.get("include")),
            *["NOPOPULATE"] * (not data.get("populate", True)),
            *_common(data, extras),
        ]

    head = ["[PROGRAM]" if entry.is_program else "[MODULE]", *lossless(Module, data, write, txa.read_module)]
    return [
        *head,
        *(line for procedure in entry.procedures() for line in write_procedure(procedure)),
        "[END]",
    ]


def write_procedure(entry: ProcedureEntry) -> list[str]:
    data = entry.completed()

    def write(extras: str) -> list[str]:
        return [
            *_line("NAME", label(data["name"])),
            *_text("PROTOTYPE", data.get("prototype")),
            *_text("PARAMETERS", data.get("parameters")),
            *["GLOBAL"] * data.get("declare_globally", False),
            *["NOEXPORT"] * (not data.get("export", True)),
            *_common(data, extras),
            *_section("CALLS", list(map(label, data.get("calls", ())))),
            *_section("WINDOW", _verbatim(data.get("window", ""))),
            *_section("REPORT", _verbatim(data.get("report", ""))),
            *_section(
                "FORMULA", [line for formula in data.get("formulas", ()) for line in _formula(formula)]
            ),
        ]

    return ["[PROCEDURE]", *lossless(Procedure, data, write, txa.read_procedure)]


def _line(keyword: str, value: object) -> list[str]:
    return [f"{keyword} {one_line(str(value))}"] if value else []


def _text(keyword: str, value: str | None) -> list[str]:
    return [f"{keyword} {literal(value)}"] if value else []


def _section(header: str, lines: list[str]) -> list[str]:
    return [f"[{header}]", *lines] if lines else []


def _verbatim(text: str) -> list[str]:
    """Return the text's lines, commenting out any that looks like a header. The extras keep the real text."""
    lines = text.removesuffix("\n").split("\n") if text else []
    return [f"!{line}" if re.fullmatch(r"\s*\[\w+\]\s*", line) else line for line in lines]


def _template(qualified: str) -> str:
    name, _, template_set = qualified.removesuffix(")").partition("(")
    return f"{template_set} {name}".strip()


def _common(unit: Data, extras: str) -> list[str]:
    long = unit.get("long_description", "")
    return [
        "[COMMON]",
        *_text("DESCRIPTION", unit.get("description")),
        *(f"LONG {literal(long[start : start + _LONG_WIDTH])}" for start in range(0, len(long), _LONG_WIDTH)),
        *["READONLY"] * unit.get("read_only", False),
        *_line("FROM", _template(unit.get("template", ""))),
        *_text("CATEGORY", unit.get("category")),
        *([f"MODIFIED {txa_stamp(unit['modified'])}"] if unit.get("modified") else []),
        *_section("DATA", [line for field in unit.get("data", ()) for line in write_field(field)]),
        *_section("FILES", _files(unit)),
        *_prompts(unit, extras),
        *([*_section("EMBED", _points(unit["embeds"])), "[END]"] if unit.get("embeds") else []),
        *(line for extension in unit.get("extensions", ()) for line in _addition(extension)),
    ]


def _files(unit: Data) -> list[str]:
    lines = []
    for schematic in unit.get("files", ()):
        lines += ["[PRIMARY]", label(schematic["primary"]), "[INSTANCE]", str(schematic.get("instance", 0))]
        lines += _section("KEY", [label(schematic["key"])] if schematic.get("key") else [])
        lines += _section("SECONDARY", [_join(join, schematic) for join in schematic.get("secondary", ())])
    return lines + _section("OTHERS", list(map(label, unit.get("other_files", ()))))


def _join(join: Data, schematic: Data) -> str:
    tables = f"{label(join['table'])} {label(join.get('to') or schematic['primary'])}"
    inner = " INNER" if join.get("inner") else ""
    custom = f" CUSTOM({literal(join['on'])})" if join.get("on") else ""
    return tables + inner + custom


def _formula(formula: Data) -> list[str]:
    return [
        f"DEFINE {one_line(formula.get('name', ''))}",
        *_line("ASSIGN", formula["assign"]),
        *_line("CLASS", formula.get("class_name")),
        f"INSTANCE {formula.get('instance', 0)}",
        f"DESCRIPTION {one_line(formula.get('description', ''))}",
        *_verbatim(formula["code"]),
    ]


def _addition(extension: Data) -> list[str]:
    def write(extras: str) -> list[str]:
        return [
            f"NAME {one_line(_template(extension['template']))}",
            *_section(
                "FIELDPROMPT",
                _answers(extension.get("field_prompts", {}), extension.get("field_prompt_types", {})),
            ),
            "[INSTANCE]",
            f"INSTANCE {extension['instance']}",
            *_line("PARENT", extension.get("parent")),
            *_line("OWNER", extension.get("owner_instance")),
            *["PROCPROP"] * extension.get("show", False),
            *_prompts(extension, extras),
        ]

    def read(lines: Lines) -> Node:
        return txa.read_addition(lines)[0]

    return ["[ADDITION]", *lossless(Extension, extension, write, read)]


def _prompts(holder: Data, extras: str) -> list[str]:
    lines = _answers(holder.get("prompts", {}), holder.get("prompt_types", {}))
    return _section("PROMPTS", lines + [f"%{EXTRAS} DEFAULT  ({extras})"] * bool(extras))


def _answers(answers: Data, types: Data) -> list[str]:
    """Write prompt answers. Those that the format cannot hold, such as a button's rows, go in the extras."""
    lines = []
    for name, answer in answers.items():
        declared = one_line(types.get(name) or ("MULTI DEFAULT" if isinstance(answer, list) else "DEFAULT"))
        words = declared.upper().split()
        fits = _fits(answer, "MULTI" in words or "UNIQUE" in words, "DEPEND" in words)
        if fits and is_prompt(f"%{name} {declared} ()"):
            lines += _answer(f"%{name} {declared} ", answer, words[-1] in _LABEL_TYPES)
            lines += [""] * isinstance(answer, dict)
    return lines


def _fits(answer: Any, is_list: bool, is_dependent: bool) -> bool:
    if isinstance(answer, dict):
        return is_dependent and all(_fits(held, is_list, True) for held in answer.values())
    if isinstance(answer, list):
        return is_list and not any(isinstance(held, dict | list) for held in answer)
    return not is_list


def _answer(start: str, answer: Any, as_label: bool) -> list[str]:
    if not isinstance(answer, dict):
        values = answer if isinstance(answer, list) else [answer]
        return [f"{start} ({', '.join(_value(value, as_label and len(values) == 1) for value in values)})"]
    lines = [f"{start}TIMES {len(answer)}"]
    for key, held in answer.items():
        is_number = re.fullmatch(r"0|-?[1-9]\d{0,9}", key, re.ASCII)
        lines += _answer(f"WHEN  ({key if is_number else literal(key)})", held, as_label)
    return lines


def _value(value: str | int, as_label: bool) -> str:
    return str(value) if isinstance(value, int) or (as_label and value == label(value)) else literal(value)


def _points(embeds: Sequence[Data]) -> list[str]:
    lines = []
    for point, pieces in groupby(embeds, key=lambda embed: embed["at"]):
        lines += [f"EMBED %{label(point)}", *_instances(list(pieces), 0)]
    return lines


def _instances(embeds: Sequence[Data], depth: int) -> list[str]:
    lines = []
    for is_deeper, run in groupby(embeds, key=lambda embed: len(embed.get("instances", ())) > depth):
        if is_deeper:
            lines.append("[INSTANCES]")
            for instance, pieces in groupby(run, key=lambda embed: embed["instances"][depth]):
                lines += [f"WHEN {literal(instance)}", *_instances(list(pieces), depth + 1)]
        else:
            lines += ["[DEFINITION]", *(line for embed in run for line in _piece(embed))]
        lines.append("[END]")
    return lines


def _piece(embed: Data) -> list[str]:
    properties = [
        f"PRIORITY {embed.get('priority', DEFAULT_PRIORITY)}",
        *["LABEL"] * embed.get("label", False),
    ]
    if embed.get("call"):
        return ["[PROCEDURE]", *_verbatim(one_line(embed["call"])), *properties]
    if embed.get("instance"):
        return ["[GROUP]", *properties, f"INSTANCE {embed['instance']}"]
    header = "[TEMPLATE]" if embed.get("template_source") else "[SOURCE]"
    return [header, "PROPERTY:BEGIN", *properties, "PROPERTY:END", *_verbatim(embed.get("source", ""))]
