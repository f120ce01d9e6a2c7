"""Turns one file's document into its part: validated, split into entries, and ready to cache as JSON."""

from collections.abc import Iterator
from typing import Any

from tplgen.diagnostics import did_you_mean
from tplgen.model.application import Document
from tplgen.model.elements import Data, Pointer
from tplgen.model.entries import Stored
from tplgen.model.procedures import Heading
from tplgen.model.tables import walk
from tplgen.readers.document import file_stem
from tplgen.readers.validate.errors import ErrorList
from tplgen.readers.validate.keys import keys_of
from tplgen.readers.validate.rules import labelled
from tplgen.readers.validate.shapes import check_element

Reference = tuple[str, str, Pointer]
"""A name that another file may define: the kind of check in `references`, the name, and its pointer."""


def make_part(document: Data, path: str, errors: ErrorList) -> Data:
    """Validate a document and return its part, which `assembly` reads.

    Each element is stored as text, beside the few values that indexing needs, so that it is decoded only on
    use.
    """
    checked = {} if _is_foreign(document, errors) else check_element(Document, document, (), errors) or {}
    splitter = _Splitter(document, path, errors)
    part: Data = {
        "tables": [splitter.table(table, at) for table, at in splitter.items(checked, "tables", ())],
        "relations": list(splitter.items(checked, "relations", ())),
        "modules": [splitter.module(module, at) for module, at in splitter.items(checked, "modules", ())],
        "procedures": [splitter.procedure(it, at) for it, at in splitter.items(checked, "procedures", ())],
        "references": splitter.references,
    }
    if "dictionary" in checked:
        part["dictionary"] = Stored.of(checked["dictionary"], path)
    if "application" in checked:
        part["application"] = splitter.application(checked["application"])
    if "program" in checked:
        part["program"] = splitter.module(checked["program"], ("program",))
    return part


def _is_foreign(document: Data, errors: ErrorList) -> bool:
    """Report a document of another kind, such as a JSON Schema: as an empty model it would prune outputs."""
    keys = [key for key in document if not key.startswith("x-") and key != "$comment"]
    if str(document.get("$schema")).endswith("model.schema.json"):
        keys.remove("$schema")
    known = keys_of(Document)
    if not keys or any(key.lower() in known for key in keys):
        return False
    if not any(key.startswith("$") for key in keys) and any(did_you_mean(key, known) for key in keys):
        return False  # a misspelt key gets its own error
    hint = "a model has `tables` or `procedures`; name a file of another shape in the job's `data`"
    errors.add(
        (keys[0],), f"this is not a model: it has the key {keys[0]}, and none of a model's", hint, True
    )
    return True


def _member_names(table: Data) -> str:
    """Return the names of the fields and keys as one string, which `references` searches without decoding."""
    fields, keys = ([member["name"] for member in table.get(key, ())] for key in ("fields", "keys"))
    if not "".join(fields + keys).isprintable():
        return ""
    return "\n".join(["", *fields, ""]) + "\t".join(["", *keys, ""])


class _Splitter:
    def __init__(self, document: Data, path: str, errors: ErrorList) -> None:
        self.document = document
        self.path = path
        self.errors = errors
        self.references: list[Reference] = []

    def items(self, holder: Data, key: str, pointer: Pointer) -> Iterator[tuple[Data, Pointer]]:
        for position, item in enumerate(holder.get(key, ())):
            yield item, self.errors.item((*pointer, key), position)

    def table(self, table: Data, pointer: Pointer) -> tuple[Any, ...]:
        stored = Stored.of(table, self.path_of(pointer))
        prefixes = [table.get("prefix", "").upper()]
        if stored.mentions("prefix") > ("prefix" in table):
            prefixes += [
                field["prefix"].upper() for field in walk(table.get("fields", ())) if field.get("prefix")
            ]
        if stored.mentions("lookup") or stored.mentions("derived_from"):
            self.refer_from_fields(table, "fields", pointer)
        if "alias_of" in table:
            self.references.append(("original", table["alias_of"], (*pointer, "alias_of")))
        if "view" in table:
            self.references.append(("view", table["name"], (*pointer, "view")))
        return (
            stored,
            pointer,
            table.get("usage", "FILE"),
            list(dict.fromkeys(prefixes)),
            _member_names(table),
        )

    def path_of(self, pointer: Pointer) -> str:
        """Return the file that defines a table. A SQL document comes from several files."""
        tables = self.document.get("tables")
        at = getattr(tables[int(pointer[-1])], "at", None) if isinstance(tables, list) else None
        return at.path if at and at.path else self.path

    def application(self, application: Data) -> tuple[Any, ...]:
        self.refer_from_unit(application, ("application",))
        if not application.get("name"):
            application["name"] = file_stem(self.path)
        if application.get("first_procedure") and not application.get("exported"):
            self.references.append(
                ("procedure", application["first_procedure"], ("application", "first_procedure"))
            )
        stamps = {key: application.pop(key) for key in ("created", "modified") if key in application}
        return Stored.of(application, self.path), stamps

    def module(self, module: Data, pointer: Pointer) -> tuple[Any, ...]:
        procedures = [self.procedure(it, at) for it, at in self.items(module, "procedures", pointer)]
        module.pop("procedures", None)
        self.refer_from_unit(module, pointer)
        return Stored.of(module, self.path), pointer, procedures

    def procedure(self, procedure: Data, pointer: Pointer) -> tuple[Any, ...]:
        self.refer_from_unit(procedure, pointer)
        return Stored.of(procedure, self.path), pointer, Heading.of(procedure)

    def refer_from_unit(self, unit: Data, pointer: Pointer) -> None:
        """Collect the names that a unit refers to.

        An export's are not checked, as it may lack its dictionary.
        """
        if unit.get("exported"):
            return
        self.refer_from_fields(unit, "data", pointer)
        for name, at in self.items(unit, "other_files", pointer):
            self.references.append(("table", str(name), at))
        for schematic, at in self.items(unit, "files", pointer):
            self.references.append(("table", schematic["primary"], (*at, "primary")))
            if schematic.get("key"):
                self.references.append(("key", f"{schematic['primary']}\n{schematic['key']}", (*at, "key")))
            for join, join_at in self.items(schematic, "secondary", at):
                self.references += [
                    ("table", join[key], (*join_at, key)) for key in ("table", "to") if join.get(key)
                ]

    def refer_from_fields(self, holder: Data, key: str, pointer: Pointer) -> None:
        for _, field, at in labelled(holder, key, pointer, self.errors):
            if field.get("lookup"):
                self.references.append(("table", field["lookup"], (*at, "lookup")))
            if field.get("derived_from"):
                self.references.append(("origin", field["derived_from"], (*at, "derived_from")))
