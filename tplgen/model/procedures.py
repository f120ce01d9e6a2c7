"""An application's modules and procedures, as entries."""

import json
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tplgen.model.application import Module, Procedure
from tplgen.model.elements import Data, Place
from tplgen.model.entries import Entry, Stored
from tplgen.model.tables import Tables
from tplgen.text import digest


class Heading(NamedTuple):
    """The parts of a procedure that other modules read. Editing any other part does not re-render them."""

    template: str = ""
    prototype: str = ""
    parameters: str = ""
    description: str = ""
    category: str = ""
    declare_globally: bool = False
    export: bool = True
    exported: bool = False

    @property
    def template_name(self) -> str:
        return self.template.partition("(")[0].strip()

    @property
    def is_to_do(self) -> bool:
        return self.template_name.upper() in ("", "TODO")

    @classmethod
    def of(cls, data: Data) -> "Heading":
        return cls(**{key: data[key] for key in cls._fields if key in data})


class ModuleEntry(Entry[Module]):
    __slots__ = ("implied", "index", "is_program", "members")

    def __init__(self, index: "Modules", name: str, stored: Stored, place: Place | None) -> None:
        super().__init__(index.tables.recorder, "module", name, stored, place)
        self.index = index
        self.is_program = not index.modules
        self.implied = place is None
        self.members: list[ProcedureEntry] = []

    def procedures(self) -> "Sequence[ProcedureEntry]":
        self.recorder.record(f"members:{self.name.upper()}")
        return self.members

    def completed(self) -> Data:
        """Return the data with the defaults of the templates and the dictionary, and record the read."""
        return self.index.completed(self, {**self.written(), "name": self.name})

    def build(self, data: Data) -> Module:
        return Module.adopt(self.index.completed(self, {**data, "name": self.name}))


class ProcedureEntry(Entry[Procedure]):
    __slots__ = ("_module", "written_heading")

    def __init__(self, module: ModuleEntry, stored: Stored, place: Place | None, heading: Heading) -> None:
        super().__init__(module.recorder, "procedure", stored.name, stored, place)
        self._module = module
        self.written_heading = heading

    @property
    def module(self) -> ModuleEntry:
        self.recorder.record(f"heading:{self.name.upper()}")
        return self._module

    def heading(self) -> Heading:
        self.recorder.record(f"heading:{self.name.upper()}")
        heading = self.written_heading
        if heading.exported or heading.prototype or heading.parameters:
            return heading
        return heading._replace(**self._module.index.default_heading(heading.template))

    def heading_digest(self) -> str:
        return digest(json.dumps((self.name, self._module.name, self.written_heading)))

    def completed(self) -> Data:
        return self._module.index.completed(self, self.written())

    def build(self, data: Data) -> Procedure:
        return Procedure.adopt(self._module.index.completed(self, data))


class Modules:
    """The modules in order, the program first, and their procedures."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.modules: list[ModuleEntry] = []
        self.procedures: list[ProcedureEntry] = []
        self.modules_by_name: dict[str, ModuleEntry] = {}
        self.procedures_by_name: dict[str, ProcedureEntry] = {}
        self.complete: Callable[[ModuleEntry | ProcedureEntry, Data], None] = lambda entry, data: None
        """Adds to an entry's data what its templates supply by default."""
        self.default_heading: Callable[[str], Data] = lambda template: {}

    def completed(self, entry: ModuleEntry | ProcedureEntry, data: Data) -> Data:
        self.complete(entry, data)
        self.tables.derive(data.get("data", ()))
        return data

    def add_module(self, name: str, stored: Stored, place: Place | None) -> ModuleEntry:
        module = ModuleEntry(self, name, stored, place)
        self.modules.append(module)
        self.modules_by_name[name.upper()] = module
        return module

    def add_procedure(
        self, module: ModuleEntry, stored: Stored, place: Place | None, heading: Heading
    ) -> None:
        procedure = ProcedureEntry(module, stored, place, heading)
        module.members.append(procedure)
        self.procedures.append(procedure)
        self.procedures_by_name[procedure.name.upper()] = procedure
