"""What templates supply to the procedures that people write: #DEFAULT, #LOCALDATA, #GLOBALDATA and more.

Clarion copies these into a procedure when it is created, so an exported one has them already.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from tplgen.diagnostics import Location
from tplgen.model.elements import Data
from tplgen.model.model import Model
from tplgen.model.procedures import ModuleEntry, ProcedureEntry


class Block(NamedTuple):
    """The lines between a directive and its end."""

    directive: str  # for PROTOTYPE, the text is its argument
    text: str
    location: Location  # of the first of them


BlocksOf = Callable[[str, str], Sequence[Block]]
"""Returns a template's blocks, by role (application, program, module, procedure, extension) and name."""

_STRUCTURES = {"WINDOWS": "window", "REPORTS": "report"}
_TAKEN_WHOLE = ("window", "report", "calls", "other_files")
_NUMBERED = ("files", "formulas", "embeds")
_CONTROL_INSTANCE = r"(?i)(#SEQ\(\s*)(\d{1,9})"


def read_block(block: Block) -> Data:
    """Return the block as the keys of a procedure. Its errors are raised, so `lint` uses this too."""
    if block.directive == "PROTOTYPE":
        return {"prototype": block.text}
    fresh: Data = json.loads(_read(block))
    return fresh


@cache
def _read(block: Block) -> str:
    from tplgen.readers.clarion.blocks import parse_block

    return json.dumps(parse_block(block.directive, block.text, block.location))


class Supplier:
    def __init__(self, model: Model, blocks_of: BlocksOf) -> None:
        self.model = model
        self.blocks_of = cache(blocks_of)

    def install(self) -> None:
        """Make the model apply these defaults. Call it before any module or procedure is read."""
        self.model.index.complete = self.complete
        self.model.index.default_heading = cache(self.default_heading)

    def may_add_global_data(self) -> bool:
        """Return whether a template may have #GLOBALDATA.

        If none has, the program need not read procedures.
        """
        return True

    def add_implied_extensions(self, procedure: Data) -> None:
        """Add the extensions that the procedure's templates require.

        A subclass that knows them overrides this.
        """

    def read(self, directive: str, role: str, template: str) -> Iterator[Data]:
        return (read_block(block) for block in self.blocks_of(role, template) if block.directive == directive)

    def default_heading(self, template: str) -> Data:
        default = next(self.read("DEFAULT", "procedure", template), {})
        default.update(next(self.read("PROTOTYPE", "procedure", template), {}))
        return {key: default[key] for key in ("prototype", "parameters") if key in default}

    def complete(self, entry: ModuleEntry | ProcedureEntry, unit: Data) -> None:
        if isinstance(entry, ProcedureEntry):
            self.complete_procedure(unit)
        elif entry.is_program and self.may_add_global_data():
            self.add_variables(unit, "GLOBALDATA", list(self.templates_in_use(unit)))

    def complete_procedure(self, procedure: Data) -> None:
        template = procedure.get("template", "")
        if not procedure.get("exported"):
            if default := next(self.read("DEFAULT", "procedure", template), None):
                _start_from(default, procedure)
            if not (procedure.get("prototype") or procedure.get("parameters")):
                procedure.update(self.default_heading(template))
            for directive, key in _STRUCTURES.items():
                if key not in procedure:
                    procedure.update(next(self.read(directive, "procedure", template), {}))
            self.add_implied_extensions(procedure)
        self.add_variables(procedure, "LOCALDATA", _templates("procedure", procedure))

    def templates_in_use(self, program: Data) -> Iterator[tuple[str, str]]:
        yield from _templates("program", program)
        yield from _templates("application", self.model.application_entry.written())
        for module in self.model.modules():
            yield from _templates("", {} if module.is_program else module.written())
        for procedure in self.model.procedures():
            yield from _templates("procedure", procedure.completed())

    def add_variables(self, unit: Data, directive: str, templates: Sequence[tuple[str, str]]) -> None:
        for role, template in dict.fromkeys(templates):
            for block in self.read(directive, role, template):
                add_missing_variables(unit, block.get("data", ()))


def _templates(role: str, unit: Data) -> list[tuple[str, str]]:
    if unit.get("exported"):
        return []
    own = [(role, unit.get("template", ""))] if role else []
    return own + [("extension", extension["template"]) for extension in unit.get("extensions", ())]


def add_missing_variables(unit: Data, variables: Sequence[Data]) -> None:
    known = {variable["name"].upper() for variable in unit.get("data", ())}
    if missing := [variable for variable in variables if variable["name"].upper() not in known]:
        unit["data"] = [*unit.get("data", ()), *missing]


def add_missing_answers(holder: Data, default: Data) -> None:
    """Copy the answers that `holder` lacks from `default`, with their types, which mark them as defaults."""
    answered = {name.upper() for name in holder.get("prompts", ())}
    for name, answer in default.get("prompts", {}).items():
        if name.upper() not in answered:
            holder.setdefault("prompts", {})[name] = answer
            if name in default.get("prompt_types", ()):
                holder.setdefault("prompt_types", {})[name] = default["prompt_types"][name]


def _start_from(default: Data, procedure: Data) -> None:
    add_missing_answers(procedure, default)
    add_missing_variables(procedure, default.get("data", ()))
    # Control templates come and go with the structure that holds their controls.
    replaced = "".join(default.get(key, "") for key in _STRUCTURES.values() if key in procedure)
    unwanted = {int(number) for _, number in re.findall(_CONTROL_INSTANCE, replaced)}
    extensions = [it for it in default.get("extensions", ()) if it["instance"] not in unwanted]
    numbers = merge_extensions(procedure, extensions)

    for key in _NUMBERED:
        if key not in procedure and key in default:
            procedure[key] = renumbered(default[key], numbers)
    for key in _TAKEN_WHOLE:
        if key not in procedure and key in default:
            procedure[key] = _with_numbers(default[key], numbers)


def merge_extensions(unit: Data, extensions: Sequence[Data]) -> dict[int, int]:
    """Add extensions to `unit`, and return a map from their old instance numbers to the new.

    Where the unit already uses the template, only the missing answers are added.
    """
    own = list(unit.get("extensions", ()))
    last = max((extension["instance"] for extension in own), default=0)
    numbers = {0: 0}
    added = []
    for extension in extensions:
        existing = next((it for it in own if _same_template(it["template"], extension["template"])), None)
        if existing is not None:
            own.remove(existing)
            add_missing_answers(existing, extension)
            numbers[extension["instance"]] = existing["instance"]
        else:
            numbers[extension["instance"]] = last = max(last + 1, extension["instance"])
            added.append(extension)
    for extension in added:
        extension.update(
            instance=numbers[extension["instance"]], parent=numbers.get(extension.get("parent", 0), 0)
        )
        unit.setdefault("extensions", []).append(extension)
    return numbers


def _same_template(written: str, exported: str) -> bool:
    return written.replace(" ", "").upper() in (exported.upper(), exported.upper().partition("(")[0])


def renumbered(items: Sequence[Data], numbers: dict[int, int]) -> list[Data]:
    """Return the items with their new instance numbers, leaving out those whose extension was not added."""
    kept = [item for item in items if item.get("instance", 0) in numbers]
    return [{**item, "instance": numbers[item.get("instance", 0)]} for item in kept]


def _with_numbers(value: Any, numbers: dict[int, int]) -> Any:
    if not isinstance(value, str):
        return value
    return re.sub(_CONTROL_INSTANCE, lambda found: f"{found[1]}{numbers.get(int(found[2]), 0)}", value)
