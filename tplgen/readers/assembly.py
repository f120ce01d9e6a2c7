"""Merges the parts of a job's files into one model."""

from collections.abc import Callable, Sequence
from typing import Any

from tplgen.diagnostics import Diagnostic
from tplgen.model.elements import Data, Place
from tplgen.model.entries import Entry, Stored
from tplgen.model.model import Model
from tplgen.model.procedures import Heading, ModuleEntry
from tplgen.model.tables import TableEntry
from tplgen.readers.document import file_stem
from tplgen.readers.files import ModelFile

Part = tuple[ModelFile, Data]

ExtensionOf = Callable[[str, str, bool], str]
"""Returns a module's file extension from the application's template, the module's, and `is_program`."""
_SOURCE_EXTENSION = "clw"


def assemble(
    parts: Sequence[Part], extension_of: ExtensionOf | None = None
) -> tuple[Model, list[Diagnostic]]:
    """Return the model that the parts make together, and an error for each name that is defined twice."""
    assembler = _Assembler(extension_of)
    assembler.add(parts)
    return assembler.model, assembler.errors


class _Assembler:
    def __init__(self, extension_of: ExtensionOf | None) -> None:
        self.model = Model()
        self.errors: list[Diagnostic] = []
        self._extension_of = extension_of
        self._application_name = self._application_template = ""
        self._unnamed_modules = 0
        self._given_names: set[str] = set()

    def add(self, parts: Sequence[Part]) -> None:
        self._given_names = {stored[0].upper() for _, part in parts for stored, _, _ in part["modules"]}
        for file, part in parts:
            self._add_dictionary(file, part)
        sections = ("application", "program", "modules", "procedures")
        if application_parts := [(file, part) for file, part in parts if any(map(part.get, sections))]:
            self._add_application(application_parts)

    def _add_dictionary(self, file: ModelFile, part: Data) -> None:
        tables = self.model.tables
        # Dictionaries merge, and the first describes the whole.
        if "dictionary" in part and self.model.dictionary_entry.place is None:
            self.model.set_dictionary(Stored(*part["dictionary"]), Place(file, ("dictionary",)))
        for stored, pointer, usage, prefixes, _ in part["tables"]:
            entry = TableEntry(tables, Stored(*stored), Place(file, pointer), usage, prefixes)
            if self._is_new("table", entry.name, entry.place, tables.by_name):
                self._check_prefix(entry)
                tables.add(entry)
        for relation, pointer in part["relations"]:
            tables.relations.add(relation, Place(file, pointer))

    def _check_prefix(self, entry: TableEntry) -> None:
        prefix = entry.prefixes[0]
        if not prefix or entry.usage != "FILE" or entry.place is None:
            return
        for other in self.model.tables.by_prefix.get(prefix, ()):
            if other.usage == "FILE" and other.prefixes[0] == prefix:
                message = f"table {other.name} has the prefix {prefix} already"
                self.errors.append(Diagnostic(message, entry.place.locate("prefix"), "choose another"))
                return

    def _is_new(self, noun: str, name: str, place: Place | None, known: dict[str, Any]) -> bool:
        first: Entry[Any] | None = known.get(name.upper())
        if first is not None:
            hint = f"the first is at {first.place.locate('name')}" if first.place else "choose another name"
            location = place.locate("name") if place else None
            self.errors.append(Diagnostic(f"there is a {noun} {first.name} already", location, hint))
        return first is None

    def _only(self, key: str, parts: Sequence[Part]) -> tuple[Place | None, Any]:
        found = [(Place(file, (key,)), part[key]) for file, part in parts if key in part]
        for place, _ in found[1:]:
            hint = f"the first is at {found[0][0].locate()}; give each its own job"
            self.errors.append(Diagnostic(f"a job has one {key}", place.locate(), hint))
        return found[0] if found else (None, None)

    def _add_application(self, parts: Sequence[Part]) -> None:
        path = parts[0][0].path
        place, application = self._only("application", parts)
        stored, stamps = application or (Stored.of({"name": file_stem(path)}, path), {})
        self.model.set_application(Stored(*stored), place, stamps)
        self._application_name = stored[0]
        self._application_template = Stored(*stored).decoded().get("template", "")

        place, program = self._only("program", parts)
        stored, _, procedures = program or (Stored.of({}, path), (), ())
        name = stored[0] or f"{self._application_name}.{self._extension(Stored(*stored), is_program=True)}"
        module = self.model.index.add_module(name, Stored(*stored), place)
        if place is not None:
            self._add_procedures(module, place, procedures)

        for file, part in parts:
            for stored, pointer, procedures in part["modules"]:
                self._add_module(Stored(*stored), Place(file, pointer), procedures)
            for procedure in part["procedures"]:
                self._add_module(Stored.of({}, file.path), Place(file, procedure[1]), [procedure])

    def _add_module(self, stored: Stored, place: Place, procedures: Sequence[Any]) -> None:
        name = stored.name or self._next_module_name(self._extension(stored, is_program=False))
        if self._is_new("module", name, place, self.model.index.modules_by_name):
            self._add_procedures(self.model.index.add_module(name, stored, place), place, procedures)

    def _extension(self, module: Stored, is_program: bool) -> str:
        """Return the extension of an unnamed module.

        Clarion writes `clw` in lower case, whatever the template says.
        """
        template = module.decoded().get("template", "")
        stated = (
            self._extension_of(self._application_template, template, is_program) if self._extension_of else ""
        )
        stated = stated.lstrip(".")
        return _SOURCE_EXTENSION if stated.lower() in ("", _SOURCE_EXTENSION) else stated

    def _next_module_name(self, extension: str) -> str:
        while True:
            self._unnamed_modules += 1
            name = f"{self._application_name}{self._unnamed_modules:03}.{extension}"
            if name.upper() not in self._given_names:
                return name

    def _add_procedures(self, module: ModuleEntry, within: Place, procedures: Sequence[Any]) -> None:
        index = self.model.index
        for stored, pointer, heading in procedures:
            place = Place(within.file, pointer)
            if self._is_new("procedure", stored[0], place, index.procedures_by_name):
                index.add_procedure(module, Stored(*stored), place, Heading(*heading))
