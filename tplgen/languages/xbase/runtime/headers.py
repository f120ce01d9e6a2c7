"""Finds and loads headers, and caches the rules in force after each.

Sources tend to start with the same includes. The first to read them leaves a checkpoint after each,
and the others go straight there, so a header's size is paid for once a run.
"""

import posixpath
from collections.abc import Sequence
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, TplgenError, UnlocatedError, did_you_mean
from tplgen.language import Inputs
from tplgen.languages.xbase.errors import Near
from tplgen.languages.xbase.rewriting.rule_set import RuleSet
from tplgen.languages.xbase.runtime.encodings import Encodings
from tplgen.languages.xbase.syntax.dialects import Dialect
from tplgen.languages.xbase.syntax.scanner import Header
from tplgen.text import Source

_MAX_CHECKPOINTS = 256


class Lookup(NamedTuple):
    """An include, and what it found."""

    name: str
    folders: tuple[str, ...]
    path: str
    digest: str


class Checkpoint(NamedTuple):
    """The effect of reading a header: the rules after it, its output, its includes and its warnings."""

    rules: RuleSet
    lines: list[str]
    lookups: list[Lookup]
    warnings: list[Diagnostic]


Checkpoints = dict[tuple[object, str, str], Checkpoint]
"""By the version of the rules before the header, and its path and digest."""


class Headers:
    """One module's access to headers."""

    def __init__(
        self, inputs: Inputs, include_dirs: Sequence[str], checkpoints: Checkpoints, encodings: Encodings
    ) -> None:
        self.encodings = encodings
        self.lookups: list[Lookup] = []
        self._inputs = inputs
        self._include_dirs = include_dirs
        self._checkpoints = checkpoints

    def find(self, name: str, including_path: str) -> Source:
        name = self.encodings.readable(name)
        folders = tuple(dict.fromkeys([posixpath.dirname(including_path) or ".", *self._include_dirs]))
        path = self._inputs.find(name, folders)
        if path is None:
            raise UnlocatedError(f"cannot find {name}", self._hint_for(name, folders), at=Near(name))
        try:
            source = self._inputs.read(path)
        except TplgenError as failure:
            cause = failure.diagnostics[0]
            message = f"{cause.location}: {cause.message}" if cause.location else cause.message
            raise UnlocatedError(message, cause.hint, at=Near(name)) from None
        self.lookups.append(Lookup(name, folders, path, source.digest))
        return source

    def open(self, source: Source, dialect: Dialect) -> Header:
        prepared = self.encodings.prepare(source)
        key = "xbase header", source.path, source.digest, dialect
        return self._inputs.memo(key, lambda: Header(prepared, dialect))

    def checkpoint_after(self, source: Source, version: object) -> Checkpoint | None:
        """Return a valid checkpoint, if any. Its lookups are repeated, to record them as dependencies."""
        checkpoint = self._checkpoints.get((version, source.path, source.digest))
        return checkpoint if checkpoint and all(map(self._still_holds, checkpoint.lookups)) else None

    def remember(self, source: Source, version: object, checkpoint: Checkpoint) -> None:
        if len(self._checkpoints) < _MAX_CHECKPOINTS:
            self._checkpoints[version, source.path, source.digest] = checkpoint

    def _still_holds(self, lookup: Lookup) -> bool:
        path = self._inputs.find(lookup.name, lookup.folders)
        return path == lookup.path and self._inputs.read(lookup.path).digest == lookup.digest

    def _hint_for(self, name: str, folders: Sequence[str]) -> str:
        """Suggest a similar name, or list the folders searched. Extensions would make all names similar."""
        stem, extension = posixpath.splitext(name.lower())
        paths = (path for folder in folders for path in self._inputs.list_files(folder))
        names = (posixpath.splitext(posixpath.basename(path)) for path in paths)
        stems = [other for other, ending in names if ending.lower() == extension]
        if near_miss := did_you_mean(stem, stems):
            return near_miss.removesuffix("?") + f"{extension}?"
        searched = ", ".join(f"{folder}/" for folder in folders)
        return f"looked in {searched}; name its folder with -I, or in the job's include_dirs"
