"""An application's modules and procedures, as entries."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tplgen.clarion.model.application import Module, Procedure
from tplgen.clarion.model.elements import Data, Place
from tplgen.clarion.model.entries import Entry, Stored
from tplgen.clarion.model.tables import Tables
from tplgen.text import digest


class Heading(NamedTuple):
    """What other modules need to know of a procedure. An edit of anything else leaves them fresh."""

    template: str = ""
    prototype: str = ""
    parameters: str = ""
    description: str = ""
    category: str = ""
    declare_globally: bool = False
    export: bool = True

    @classmethod
    def of(cls, data: Data) -> Heading:
        return cls(**{key: data[key] for key in cls._fields if key in data})


class ModuleEntry(Entry[Module]):
    __slots__ = ("implied", "index", "is_program", "members")

    def __init__(self, index: Modules, name: str, stored: Stored, place: Place | None) -> None:
        super().__init__(index.tables.recorder, "module", name, stored, place)
        self.index = index
        self.is_program = not index.modules
        self.implied = place is None
        self.members: list[ProcedureEntry] = []

    def procedures(self) -> Sequence[ProcedureEntry]:
        self.recorder.record(f"members:{self.name.upper()}")
        return self.members

    def build(self, data: Data) -> Module:
        data["name"] = self.name
        self.index.complete(self, data)
        self.index.tables.derive(data.get("data", ()))
        return Module.adopt(data)


class ProcedureEntry(Entry[Procedure]):
    __slots__ = ("_heading", "_module")

    def __init__(self, module: ModuleEntry, stored: Stored, place: Place, heading: Heading) -> None:
        super().__init__(module.recorder, "procedure", stored.name, stored, place)
        self._module = module
        self._heading = heading

    @property
    def module(self) -> ModuleEntry:
        self.recorder.record(f"heading:{self.name.upper()}")
        return self._module

    def heading(self) -> Heading:
        self.recorder.record(f"heading:{self.name.upper()}")
        return self._heading

    def heading_digest(self) -> str:
        return digest(json.dumps((self.name, self._module.name, self._heading)))

    def build(self, data: Data) -> Procedure:
        self._module.index.complete(self, data)
        self._module.index.tables.derive(data.get("data", ()))
        return Procedure.adopt(data)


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

    def add_module(self, name: str, stored: Stored, place: Place | None) -> ModuleEntry:
        module = ModuleEntry(self, name, stored, place)
        self.modules.append(module)
        self.modules_by_name[name.upper()] = module
        return module

    def add_procedure(self, module: ModuleEntry, stored: Stored, place: Place, heading: Heading) -> None:
        procedure = ProcedureEntry(module, stored, place, heading)
        module.members.append(procedure)
        self.procedures.append(procedure)
        self.procedures_by_name[procedure.name.upper()] = procedure
