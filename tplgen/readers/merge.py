"""#IMPORT: a TXA's procedures join the model of the module being rendered. No file is changed."""

from collections.abc import Sequence
from copy import copy
from itertools import count

from tplgen.diagnostics import TplgenError, error
from tplgen.model.elements import Data
from tplgen.model.entries import Stored
from tplgen.model.model import Model
from tplgen.model.procedures import ModuleEntry, Modules, ProcedureEntry
from tplgen.readers.assembly import assemble
from tplgen.readers.defaults import (
    add_missing_answers,
    add_missing_variables,
    merge_extensions,
    renumbered,
)
from tplgen.readers.files import ModelFile, diagnostics_of
from tplgen.text import Source


def import_application(model: Model, source: Source, on_clash: str = "") -> Model:
    """Return a new model with the procedures of `source` added.

    `on_clash` is REPLACE or RENAME; otherwise a name that is taken is an error. The new model records its
    reads through `model`, which is not changed.
    """
    imported = _load(source)
    merged = copy(model)
    merged.record = lambda fact: model.record(fact)
    merged.index = Modules(model.tables)
    merged.index.complete = model.index.complete
    merged.index.default_heading = model.index.default_heading

    own = {procedure.name.upper(): procedure for procedure in model.procedures()}
    incoming = {procedure.name.upper(): procedure for procedure in imported.index.procedures}
    clashes = [procedure for name, procedure in incoming.items() if name in own]
    if clashes and on_clash not in ("REPLACE", "RENAME"):
        message = f"there is a procedure {clashes[0].name} already"
        raise error(message, imported.locate(clashes[0], "name"), "give #IMPORT REPLACE or RENAME")

    _merge_application(model, imported, merged)
    modules = _Merger(merged.index, taken={*own, *incoming})
    for module in model.modules():
        members = module.procedures()
        if on_clash == "REPLACE":
            members = [incoming.get(member.name.upper(), member) for member in members]
        modules.keep(module, members, imported.index.modules[0] if module.is_program else None)
    for module in imported.index.modules:
        modules.receive(module, [it for it in module.members if on_clash != "REPLACE" or it not in clashes])
    return merged


def _load(source: Source) -> Model:
    file = ModelFile(source.path, lambda _: source, "clarion.txa")
    part = file.parse()
    model, clashes = assemble([(file, part)])
    if errors := [it for it in diagnostics_of(part) + clashes if it.severity == "error"]:
        raise TplgenError(*errors)
    return model


def _merge_application(model: Model, imported: Model, merged: Model) -> None:
    own, other = model.application_entry, imported.application_entry
    written = own.written()
    if not model.has_application:
        merged.set_application(other.stored, other.place, imported.application_stamps)
    elif other.place is not None:
        stored = Stored.of(_combined(written, other.data()), own.stored.path)
        merged.set_application(stored, own.place, model.application_stamps)


def _combined(own: Data, other: Data) -> Data:
    """Add to `own` the answers, variables, extensions and embeds of `other` that it lacks, and return it."""
    add_missing_answers(own, other)
    add_missing_variables(own, other.get("data", ()))
    numbers = merge_extensions(own, other.get("extensions", ()))
    present = [{"instance": 0, **embed} for embed in own.get("embeds", ())]
    own["embeds"] = present + [it for it in renumbered(other.get("embeds", ()), numbers) if it not in present]
    return own


class _Merger:
    def __init__(self, index: Modules, taken: set[str]) -> None:
        self.index = index
        self.taken = taken

    def keep(self, module: ModuleEntry, members: Sequence[ProcedureEntry], other: ModuleEntry | None) -> None:
        stored = module.stored
        if other is not None and not other.implied:
            stored = Stored.of(_combined(module.written(), other.data()), stored.path)
        self._add(self.index.add_module(module.name, stored, module.place), members)

    def receive(self, module: ModuleEntry, members: Sequence[ProcedureEntry]) -> None:
        """Add an imported module. It joins the module of the same name; an unnamed one gets a free name."""
        index = self.index
        if module.is_program and index.modules:
            self._add(index.modules[0], members)
        elif module.stored.name and module.name.upper() in index.modules_by_name:
            self._add(index.modules_by_name[module.name.upper()], members)
        elif members or not module.members:
            name = module.name if module.stored.name or module.is_program else self._free_module_name()
            self._add(index.add_module(name, module.stored, module.place), members)

    def _free_module_name(self) -> str:
        base, dot, extension = self.index.modules[0].name.rpartition(".")
        names = (f"{base or extension}{number:03}{dot and dot + extension}" for number in count(1))
        return next(name for name in names if name.upper() not in self.index.modules_by_name)

    def _add(self, module: ModuleEntry, procedures: Sequence[ProcedureEntry]) -> None:
        for procedure in procedures:
            stored = procedure.stored
            if stored.name.upper() in self.index.procedures_by_name:
                names = (f"{stored.name}{number}" for number in count(2))
                name = next(name for name in names if name.upper() not in self.taken)
                self.taken.add(name.upper())
                stored = Stored.of({**procedure.data(), "name": name}, stored.path)
            self.index.add_procedure(module, stored, procedure.place, procedure.written_heading)
