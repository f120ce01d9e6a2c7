"""Checks the names by which one element refers to another, which may be in any of the job's files."""

from collections.abc import Iterator, Sequence
from functools import cache

from tplgen.diagnostics import Diagnostic, did_you_mean
from tplgen.model.dictionary import Table, View, ViewJoin
from tplgen.model.elements import Data, Place, Pointer
from tplgen.model.model import Model
from tplgen.model.tables import walk
from tplgen.readers.assembly import Part

_BadReference = tuple[Pointer, str, str]
"""An error in a reference: the pointer within the referring value, the message, and the hint."""

_SUGGESTIONS = 20  # each compares with every table's name, which takes long in a large model


def check_references(model: Model, parts: Sequence[Part]) -> Iterator[Diagnostic]:
    checker = _Checker(model, parts)
    for file, part in parts:
        for kind, name, pointer in part["references"]:
            yield from _diagnostics(checker.check(kind, name), Place(file, pointer))
    for relation, place in model.relations.written:
        yield from _diagnostics(checker.relation(relation), place)


def check_application(model: Model, parts: Sequence[Part]) -> Iterator[Diagnostic]:
    """Report what the application needs of the tables and columns that the job's filters removed."""
    checker = _Checker(model, ())
    for file, part in parts:
        for kind, name, pointer in part["references"]:
            if pointer[0] != "tables":
                for found in _diagnostics(checker.check(kind, name), Place(file, pointer)):
                    yield found._replace(hint="the job's filters leave it out")


def _diagnostics(
    found: Sequence[_BadReference] | Iterator[_BadReference], place: Place
) -> Iterator[Diagnostic]:
    for pointer, message, hint in found:
        yield Diagnostic(message, place.locate(*pointer), hint)


class _Checker:
    def __init__(self, model: Model, parts: Sequence[Part]) -> None:
        self.member_names = {table[0][0]: table[-1] for _, part in parts for table in part["tables"]}
        self.model = model
        self.tables = model.tables
        self.suggestions_left = _SUGGESTIONS
        self.check = cache(lambda kind, name: list(getattr(self, kind)(name)))

    def table(self, name: str, at: Pointer = ()) -> Iterator[_BadReference]:
        if name.upper() not in self.tables.by_name:
            self.suggestions_left -= 1
            known = (
                [entry.name for entry in self.tables.by_name.values()] if self.suggestions_left >= 0 else []
            )
            hint = did_you_mean(name, known, "define it, or add its file to the job's models")
            yield at, f"there is no table {name}", hint

    def read(self, name: str) -> Table | None:
        entry = self.tables.named(name)
        return entry.read() if entry else None

    def original(self, name: str) -> Iterator[_BadReference]:
        yield from self.table(name)
        entry = self.tables.named(name)
        if entry and "alias_of" in entry.data():
            yield (), f"{entry.name} is an alias itself", "name the table that it stands for"

    def origin(self, reference: str) -> Iterator[_BadReference]:
        chain = list(self.tables.origins({"derived_from": reference}))
        if not chain:
            table = self.tables.named(reference.rpartition(".")[0])
            fields = walk(table.data().get("fields", ())) if table else ()
            known = [f"{table.name}.{field['name']}" for field in fields] if table else []
            hint = did_you_mean(reference, known, "write it as Table.Field, or as PRE:Field")
            yield (), f"there is no field {reference}", hint
        elif "type" not in chain[-1] and self.tables.written_field(chain[-1].get("derived_from", "")):
            yield (), f"{reference} is derived from itself, in a cycle", "give one of the fields a type"

    def key(self, table_and_key: str, at: Pointer = ()) -> Iterator[_BadReference]:
        table_name, _, name = table_and_key.rpartition("\n")
        if name.isidentifier() and f"\t{name}\t" in self.member_names.get(table_name, ""):
            return
        table = self.read(table_name)
        if table and table.key(name) is None:
            hint = did_you_mean(name, [key.name for key in table.keys], "add it to the table's keys")
            yield at, f"table {table.name} has no key {name}", hint

    def field(self, table_name: str, name: str, at: Pointer) -> Iterator[_BadReference]:
        if name.isidentifier() and f"\n{name}\n" in self.member_names.get(table_name, ""):
            return
        table = self.read(table_name)
        if table and name.upper() not in table.fields_by_name:
            hint = did_you_mean(name, [field.name for field in table.columns], "add it to the table's fields")
            yield at, f"table {table.name} has no field {name}", hint

    def view(self, name: str) -> Iterator[_BadReference]:
        table = self.read(name)
        if table is None or table.view is None:
            return
        joins = [(("joins", position), join) for position, join in enumerate(table.view.joins)]
        parts: list[tuple[Pointer, View | ViewJoin]] = [((), table.view), *joins]
        for at, part in parts:
            yield from self.table(part.table, (*at, "table"))
            for position, field in enumerate(part.fields):
                yield from self.field(part.table, field, (*at, "fields", position))
        for at, join in joins:
            if join.to:
                yield from self.table(join.to, (*at, "to"))

    def procedure(self, name: str) -> Iterator[_BadReference]:
        if self.model.procedure(name) is None:
            known = [procedure.name for procedure in self.model.procedures()]
            yield (), f"there is no procedure {name}", did_you_mean(name, known, "add it to a module")

    def relation(self, relation: Data) -> Iterator[_BadReference]:
        for end in ("one", "many"):
            yield from self.table(relation[end], (end,))
            if key := relation.get(f"{end}_key"):
                yield from self.key(f"{relation[end]}\n{key}", (f"{end}_key",))
        for key, source, target in (("link", "one", "many"), ("back_link", "many", "one")):
            for first, second in relation.get(key, ()):
                yield from self.field(relation[source], first, (key, first))
                yield from self.field(relation[target], second, (key, first))
