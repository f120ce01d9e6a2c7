"""The model of one job, and its facts.

A fact is the name of something that a template can read, such as `table:DOG`. Reading records the
fact, and `Model.fact` gives its present digest, so a module is stale only if what it read has changed.
"""

import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from tplgen.diagnostics import Location
from tplgen.model.application import Application, Module
from tplgen.model.dictionary import Component, Dictionary
from tplgen.model.elements import Data, Element, Place
from tplgen.model.entries import Entry, Recorder, Stored
from tplgen.model.procedures import ModuleEntry, Modules, ProcedureEntry
from tplgen.model.relations import Link, Side
from tplgen.model.tables import Tables
from tplgen.text import digest

_NOTHING = Stored("", "", "{}", "")


class _DictionaryEntry(Entry[Dictionary]):
    def build(self, data: Data) -> Dictionary:
        return Dictionary.adopt(data)


class _ApplicationEntry(Entry[Application]):
    def __init__(self, tables: Tables, stored: Stored, place: Place | None) -> None:
        super().__init__(tables.recorder, "application", "", stored, place)
        self.tables = tables

    def build(self, data: Data) -> Application:
        self.tables.derive(data.get("data", ()))
        return Application.adopt(data)


class Model(Recorder):
    """A job's dictionary and application. Set `record` to be told of each fact that is read."""

    def __init__(self) -> None:
        super().__init__()
        self.tables = Tables(self)
        self.relations = self.tables.relations
        self.index = Modules(self.tables)
        self.dictionary_entry = _DictionaryEntry(self, "dictionary", "", _NOTHING, None)
        self.application_entry = _ApplicationEntry(self.tables, _NOTHING, None)
        self.application_stamps: Data = {}
        self._digests: dict[str, str] = {}

    def set_dictionary(self, stored: Stored, place: Place) -> None:
        self.dictionary_entry = _DictionaryEntry(self, "dictionary", "", stored, place)

    def set_application(self, stored: Stored, place: Place | None, stamps: Data) -> None:
        """Set the application. Its timestamps are a separate fact, as Clarion changes them at every edit."""
        self.application_entry = _ApplicationEntry(self.tables, stored, place)
        self.application_stamps = stamps

    @property
    def has_application(self) -> bool:
        return bool(self.index.modules)

    def dictionary(self) -> Dictionary:
        return self.dictionary_entry.read()

    def dictionary_path(self) -> str:
        """Return the path of the file that defines the first table."""
        self.record("source:")
        return _first_path(self)

    def application(self) -> Application:
        return self.application_entry.read()

    def application_stamp(self, key: str) -> str:
        self.record("stamps:")
        return str(self.application_stamps.get(key, ""))

    def program_entry(self) -> ModuleEntry | None:
        self.record("program:")
        return self.index.modules[0] if self.index.modules else None

    def program(self) -> Module:
        entry = self.program_entry()
        return entry.read() if entry else Module.adopt({})

    def modules(self) -> Sequence[ModuleEntry]:
        self.record("modules:")
        return self.index.modules

    def module(self, name: str) -> ModuleEntry | None:
        self.record(f"members:{name.upper()}")
        return self.index.modules_by_name.get(name.upper())

    def procedures(self) -> Sequence[ProcedureEntry]:
        self.record("procedures:")
        return self.index.procedures

    def procedure(self, name: str) -> ProcedureEntry | None:
        self.record(f"heading:{name.upper()}")
        return self.index.procedures_by_name.get(name.upper())

    def is_all_exported(self) -> bool:
        """Return whether the application and all its procedures were exported from Clarion."""
        self.record("typed-procedures:")
        return self.application().exported and not _has_handwritten_procedure(self)

    # These three decide a self-driving application's flags. They record nothing.

    def dictionary_digest(self) -> str:
        relations = self.relations.whole_digest()
        return _joined([relations, *_digests([self.dictionary_entry, *self.tables.by_name.values()])])

    def application_digest(self) -> str:
        return self.application_entry.stored.digest

    def module_digest(self, module: ModuleEntry) -> str:
        return _joined([module.name, *_digests([module, *module.members])])

    def fact(self, fact: str) -> str:
        if fact not in self._digests:
            kind, _, name = fact.partition(":")
            self._digests[fact] = _FACTS[kind].digest(self, name) if kind in _FACTS else ""
        return self._digests[fact]

    def describe(self, fact: str) -> str:
        kind, _, name = fact.partition(":")
        if kind not in _FACTS:
            return fact
        entry = _FACTS[kind].entry(self, name)
        words = _FACTS[kind].words.format(entry.name if entry else name)
        return f"{words} in {entry.stored.path}" if entry and entry.stored.path else words

    def locate(self, element: Element | Entry[Any], *keys: str | int) -> Location | None:
        if isinstance(element, Element):
            return element.locate(*keys)
        return element.place.locate(*keys) if element.place else None

    def explain(self, instance: object) -> str:
        """Describe an instance of a symbol for blame: "field Age of table Cat (models/zoo.yaml:5)"."""
        element = _element_behind(instance)
        if element is None:
            return ""
        location = element.locate()
        return f"{element.title()} ({location.path}:{location.line})" if location else element.title()


def _element_behind(instance: object) -> Element | None:
    if isinstance(instance, Entry):
        instance = instance.read()
    elif isinstance(instance, Side):
        instance = instance.relation
    elif isinstance(instance, Link | Component):
        instance = instance.field
    return instance if isinstance(instance, Element) else None


def _joined(parts: Iterable[str]) -> str:
    return digest("\n".join(parts))


def _digests(entries: Iterable[Entry[Any]]) -> list[str]:
    return [entry.stored.digest for entry in entries]


def _names(entries: Iterable[Entry[Any]]) -> str:
    return _joined(entry.name for entry in entries)


class _Fact(NamedTuple):
    words: str
    digest: Callable[[Model, str], str]
    entry: Callable[[Model, str], Entry[Any] | None] = lambda model, name: None


def _of_entry(
    words: str,
    find: Callable[[Model, str], Any],
    digest_of: Callable[[Any], str] = lambda entry: entry.stored.digest + entry.name,
) -> _Fact:
    def present_digest(model: Model, name: str) -> str:
        entry = find(model, name)
        return digest_of(entry) if entry else ""

    return _Fact(words, present_digest, find)


def _first_path(model: Model) -> str:
    return next((entry.stored.path for entry in model.tables.by_name.values()), "")


def _has_handwritten_procedure(model: Model) -> bool:
    return not all(entry.written_heading.exported for entry in model.index.procedures)


def _table(model: Model, name: str) -> Entry[Any] | None:
    return model.tables.by_name.get(name)


def _module(model: Model, name: str) -> Entry[Any] | None:
    return model.index.modules_by_name.get(name)


def _procedure(model: Model, name: str) -> Entry[Any] | None:
    return model.index.procedures_by_name.get(name)


_FACTS = {
    "dictionary": _of_entry("the dictionary's description", lambda model, _: model.dictionary_entry),
    "source": _Fact("the dictionary's path", lambda model, _: digest(_first_path(model))),
    "tables": _Fact("the list of tables", lambda model, usage: _names(model.tables.by_usage.get(usage, ()))),
    "table": _of_entry("table {}", _table, lambda entry: entry.stored.digest),
    "path": _of_entry("the place of table {}", _table, lambda entry: digest(entry.stored.path)),
    "prefix": _Fact(
        "the tables with the prefix '{}'", lambda model, name: _names(model.tables.by_prefix.get(name, ()))
    ),
    "relations": _Fact("the relations of table {}", lambda model, name: model.relations.digest(name), _table),
    "all-relations": _Fact("the relations", lambda model, _: model.relations.whole_digest()),
    "application": _of_entry("the application", lambda model, _: model.application_entry),
    "stamps": _Fact("the application's dates", lambda model, _: digest(json.dumps(model.application_stamps))),
    "program": _Fact("the program's name", lambda model, _: _names(model.index.modules[:1])),
    "modules": _Fact("the list of modules", lambda model, _: _names(model.index.modules)),
    "module": _of_entry("module {}", _module),
    "members": _of_entry("the procedures of {}", _module, lambda entry: _names([entry, *entry.members])),
    "procedures": _Fact("the list of procedures", lambda model, _: _names(model.index.procedures)),
    "typed-procedures": _Fact(
        "the origin of the procedures", lambda model, _: str(_has_handwritten_procedure(model))
    ),
    "heading": _of_entry("the heading of procedure {}", _procedure, ProcedureEntry.heading_digest),
    "procedure": _of_entry("procedure {}", _procedure, lambda entry: entry.stored.digest),
}
