"""Finds and loads headers, and remembers the rules that a run of them leaves.

Sources tend to start with the same includes. The first to read them leaves a checkpoint after each,
and the others go straight there, so a header's size is paid for once a run.
"""

import posixpath
from collections.abc import Sequence
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, TplgenError, did_you_mean
from tplgen.language import Inputs
from tplgen.languages.xbase.mistakes import MistakeError
from tplgen.languages.xbase.rulebook import Rulebook
from tplgen.languages.xbase.scanner import Header
from tplgen.text import Source

_MOST_CHECKPOINTS = 256


class Lookup(NamedTuple):
    """An include, and what it found."""

    name: str
    folders: tuple[str, ...]
    path: str
    digest: str


class Checkpoint(NamedTuple):
    """What reading a header did."""

    rules: Rulebook
    lines: list[str]
    lookups: list[Lookup]
    warnings: list[Diagnostic]


Checkpoints = dict[tuple[object, str, str], Checkpoint]
"""By the edition of the rules before the header, and its path and digest."""


class Headers:
    """One module's access to headers."""

    def __init__(self, inputs: Inputs, include_dirs: Sequence[str], checkpoints: Checkpoints) -> None:
        self.lookups: list[Lookup] = []
        self._inputs = inputs
        self._include_dirs = include_dirs
        self._checkpoints = checkpoints

    def find(self, name: str, including_path: str) -> Source:
        folders = tuple(dict.fromkeys([posixpath.dirname(including_path) or ".", *self._include_dirs]))
        path = self._inputs.find(name, folders)
        if path is None:
            raise MistakeError(f"cannot find {name}", self._hint_for(name, folders), near=name)
        try:
            source = self._inputs.read(path)
        except TplgenError as failure:
            cause = failure.diagnostics[0]
            message = f"{cause.location}: {cause.message}" if cause.location else cause.message
            raise MistakeError(message, cause.hint, near=name) from None
        self.lookups.append(Lookup(name, folders, path, source.digest))
        return source

    def open(self, source: Source) -> Header:
        return self._inputs.memo(("xbase header", source.path, source.digest), lambda: Header(source))

    def checkpoint_after(self, source: Source, edition: object) -> Checkpoint | None:
        """Its lookups are made again, because they are reads of this module too."""
        checkpoint = self._checkpoints.get((edition, source.path, source.digest))
        return checkpoint if checkpoint and all(map(self._still_holds, checkpoint.lookups)) else None

    def remember(self, source: Source, edition: object, checkpoint: Checkpoint) -> None:
        if len(self._checkpoints) < _MOST_CHECKPOINTS:
            self._checkpoints[edition, source.path, source.digest] = checkpoint

    def _still_holds(self, lookup: Lookup) -> bool:
        path = self._inputs.find(lookup.name, lookup.folders)
        return path == lookup.path and self._inputs.read(lookup.path).digest == lookup.digest

    def _hint_for(self, name: str, folders: Sequence[str]) -> str:
        """Headers' names are short and end alike, so a near miss is judged without the extension."""
        stem, extension = posixpath.splitext(name.lower())
        paths = (path for folder in folders for path in self._inputs.list_files(folder))
        names = (posixpath.splitext(posixpath.basename(path)) for path in paths)
        stems = [other for other, ending in names if ending.lower() == extension]
        if near_miss := did_you_mean(stem, stems):
            return near_miss.removesuffix("?") + f"{extension}?"
        searched = ", ".join(f"{folder}/" for folder in folders)
        return f"looked in {searched}; name its folder with -I, or in the job's include_dirs"
