"""Chooses the reader for a model file, and caches what it reads."""

from collections.abc import Callable, Iterable
from functools import cached_property
from importlib import import_module
from types import ModuleType

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, error
from tplgen.language import Inputs, Json, Parse
from tplgen.model.elements import Data, Pointer
from tplgen.readers.document import Node, locate
from tplgen.text import Source

READERS = {
    ".yaml": "yaml",
    ".yml": "yaml",
    ".json": "json",
    ".dctx": "clarion.dctx",
    ".dcv": "clarion.dctx",
    ".txd": "clarion.txd",
    ".txa": "clarion.txa",
    ".apv": "clarion.txa",
    ".sql": "sql",
}
"""Modules with `read_document(source, warnings)`. SQL's has `read_schema`, for all its files."""

_QUICK_READERS = {"yaml": ("quick_yaml", "yaml"), "json": ("json",)}
"""Modules with `read_quickly(source)`, tried in order. It returns the data without locations, or None."""

_BINARY_FILES = {".dct": "DCTX", ".app": "TXA"}


def reader_name(path: str) -> str:
    suffix = f".{path.rpartition('.')[2].lower()}"
    if suffix in READERS:
        return READERS[suffix]
    hint = did_you_mean(suffix, READERS, f"a model's name ends in {', '.join(READERS)}")
    if suffix in _BINARY_FILES:
        hint = f"export it from Clarion as {_BINARY_FILES[suffix]}"
    raise error("this kind of file cannot be read as a model", Location(path), hint)


def is_sql(path: str) -> bool:
    return path[-4:].lower() == ".sql"


def _module(name: str) -> ModuleType:
    return import_module(f"{__package__}.{name}")


class ModelFile:
    """One model file, which is read only if the cache lacks its part or a location is needed."""

    def __init__(self, path: str, read: Callable[[str], Source], reader: str) -> None:
        self.path = path
        self._read = read
        self.reader = reader
        self.warnings: list[Diagnostic] = []
        self._document: Node | None = None

    @cached_property
    def source(self) -> Source:
        return self._read(self.path)

    def document(self) -> Node:
        """Return the document with its locations, parsing the file on the first call."""
        if self._document is None:
            self._document = self._read_document()
        return self._document

    def _read_document(self) -> Node:
        document: Node = _module(self.reader).read_document(self.source, self.warnings)
        return document

    def locate(self, pointer: Pointer, at_key: bool = False) -> Location:
        try:
            return locate(self.document(), pointer, at_key)
        except TplgenError:  # only the quick reader could take it
            return Location(self.path)

    @property
    def cached_parse(self) -> Parse:
        return Parse(self.path, "model", lambda source: self.parse() | {"is_ascii": source.content.isascii()})

    def start_reading(self, inputs: Inputs) -> None:
        """Start on another core what `part` will need, unless `cached_parse` covers it."""

    def part(self, inputs: Inputs) -> Data:
        part: Data = inputs.parsed_file(*self.cached_parse)
        if not part["is_ascii"]:
            inputs.read(self.path)  # for its warnings
        return part

    def parse(self) -> Data:
        """Parse the file into its part.

        Raises an error if the file cannot be read at all. Other errors are stored in the part.
        """
        from tplgen.readers.parts import make_part
        from tplgen.readers.validate.errors import ErrorList

        errors = ErrorList()
        for reader in _QUICK_READERS.get(self.reader, ()):
            if unlocated := _module(reader).read_quickly(self.source):
                part = make_part(unlocated, self.path, errors)
                if not errors:
                    return part
                break
        errors = ErrorList()
        part = make_part(self.document(), self.path, errors)
        found = [invalid.diagnostic(self._locate_line(*invalid.at)) for invalid in errors]
        part["diagnostics"] = stored_diagnostics(self.warnings + found)
        return part

    def _locate_line(self, pointer: Pointer, at_key: bool, line: int) -> Location:
        """Return the location of a line within a value.

        A value of several lines starts on the line after its marker: `|` in YAML, a header in an export.
        """
        location = self.locate(pointer, at_key)
        if not line or location.path != self.path or not location.line:
            return location
        marked = self.source.text.split("\n")[location.line - 1][location.column - 1 :]
        return Location(location.path, location.line + line) if marked.startswith(("|", "[")) else location


def stored_diagnostics(diagnostics: Iterable[Diagnostic]) -> list[Json]:
    return [(it.severity, it.message, it.location, it.hint) for it in diagnostics]


def diagnostics_of(part: Data) -> list[Diagnostic]:
    """Return the errors and warnings that were cached with a part."""
    return [
        Diagnostic(message, location and Location(*location), hint, severity=severity)
        for severity, message, location, hint in part.get("diagnostics", ())
    ]
