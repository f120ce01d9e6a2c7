"""The project as one job sees it, and the present answer to each read that the job can record.

A read is a key and its answer. A result is fresh while all its keys still get the same answers.
"""

import json
import os
import posixpath
from collections.abc import Callable, Collection, Mapping
from functools import cached_property

from tplgen.diagnostics import Diagnostic, TplgenError, did_you_mean, error
from tplgen.engine.fs import globs
from tplgen.engine.fs.disk import KIT_FOLDER, Disk
from tplgen.engine.fs.paths import Resolver, is_private, is_within
from tplgen.engine.state.stat_cache import FileDigests
from tplgen.job import Job
from tplgen.text import Source, decode, digest, doubt_about

Reads = dict[str, str]

Pending = Mapping[str, bytes | None]
"""Files as they will be when the run has written: their bytes, or None for one that is not to be seen."""

DEFAULT_EPOCH_SECONDS = 946_684_800  # 2000-01-01 00:00:00 UTC
_UNREADABLE = "<unreadable>"
_LAST_EPOCH_SECOND = 253_402_300_799  # the end of the year 9999


class View:
    def __init__(
        self, job: Job, disk: Disk, digests: FileDigests, pending: Pending, version: str = ""
    ) -> None:
        self.job = job
        self.disk = disk
        self.answers: Reads = {}
        self.listings: dict[str, dict[str, bool]] = {}
        self.doubts: dict[str, Diagnostic] = {}  # about the encodings of files that were read
        self._digests = digests
        self._resolver = Resolver(disk)
        self.pending = pending
        self._version = version
        self._sources: dict[str, Source] = {}

    def answer(self, key: str) -> str:
        """The answer is empty for a file that is not there."""
        if key not in self.answers:
            try:
                self.answers[key] = self._ask(key)
            except TplgenError:  # reported if the module, now stale, still reads it
                self.answers[key] = _UNREADABLE
        return self.answers[key]

    def answer_or_fail(self, key: str) -> str:
        answer = self.answer(key)
        return self._ask(key) if answer == _UNREADABLE else answer

    def differs_from(self, now: "View") -> bool:
        return any(now.answer(key) != answer for key, answer in self.answers.items())

    def absorb(self, reads: Reads) -> None:
        """Take in the reads of a worker process. Two answers to one key mean an edit during the run."""
        for key, answer in reads.items():
            if self.answers.setdefault(key, answer) != answer:
                self.answers[key] = "changing"

    def read(self, path: str) -> Source:
        """From now on the answer for this file is the digest of these very bytes."""
        if path not in self._sources:
            self.answer(f"file:{path}")
            content = self._content(path)
            self.answers[f"file:{path}"] = digest(content)
            if doubt := doubt_about(content, path, self.job.encoding):
                self.doubts[path] = doubt
            text = decode(content, path, self.job.encoding)
            self._sources[path] = Source(path, text, f"{self.answers[f'file:{path}']} {self.job.encoding}")
        return self._sources[path]

    def matches(self, pattern: str) -> list[str]:
        paths = self.answer_or_fail(f"glob:{pattern}")
        return paths.split("\n") if paths else []

    def files(self, key: str) -> tuple[str, ...]:
        """The job's `templates` or `models`, expanded."""
        matches = {pattern: self.matches(pattern) for pattern in getattr(self.job, key)}
        if unmatched := [self._unmatched(key, pattern) for pattern, paths in matches.items() if not paths]:
            raise TplgenError(*unmatched)
        return tuple(dict.fromkeys(path for paths in matches.values() for path in paths))

    def epoch_seconds(self) -> int:
        moment = self.answer("clock:")
        if not (
            moment.isascii() and moment.isdigit() and len(moment) < 20 and int(moment) <= _LAST_EPOCH_SECOND
        ):
            raise error(
                f"SOURCE_DATE_EPOCH is {moment!r}", hint="set it to whole seconds since 1970, or unset it"
            )
        return int(moment)

    def _ask(self, key: str) -> str:
        kind, _, subject = key.partition(":")
        return _QUESTIONS[kind](self, subject)

    def _content(self, path: str) -> bytes:
        if not self._may_read(path):
            message = f"cannot read {path}: it is outside the project and the folders that the job names"
            raise error(message, hint="add its folder to include_dirs")
        content = self.pending[path] if path in self.pending else self.disk.read(path)
        if content is None:
            raise error(f"cannot read {path}: there is no such file", hint="check its name and folder")
        return content

    @cached_property
    def _readable_folders(self) -> set[str]:
        patterns = (*self.job.templates, *self.job.models)
        named = {".", KIT_FOLDER, *self.job.include_dirs, *map(globs.fixed_folder, patterns)}
        named_files = (self.disk.resolve(pattern) for pattern in patterns if not globs.has_wildcard(pattern))
        return {*map(self.disk.resolve, named), *map(os.path.dirname, named_files)}

    def _may_read(self, path: str) -> bool:
        if "\0" in path:
            return False
        resolved = self._resolver.resolve(path)
        inner_paths = [
            resolved[len(folder) :] for folder in self._readable_folders if is_within(resolved, folder)
        ]
        return any(not is_private(inner.replace(os.sep, "/")) for inner in inner_paths)

    def _entries(self, folder: str) -> dict[str, bool]:
        if folder not in self.listings:
            entries = self.disk.entries(folder)
            prefix = globs.join(folder, "")
            for path, content in self.pending.items():
                if path.startswith(prefix):
                    name, slash, _ = path[len(prefix) :].partition("/")
                    if content is not None:
                        entries[name] = bool(slash)
                    elif not slash:
                        entries.pop(name, None)
            self.listings[folder] = entries
        return self.listings[folder]

    def _unmatched(self, key: str, pattern: str) -> Diagnostic:
        if pattern.startswith(KIT_FOLDER):
            kits = [
                KIT_FOLDER + name[:-4] for name in sorted(self._entries(KIT_FOLDER)) if name.endswith(".tpl")
            ]
            hint = did_you_mean(pattern, kits, f"the kits are {', '.join(kits)}")
            return Diagnostic(f"there is no {pattern}", self.job.locate(key), hint)
        if globs.find(pattern, self._entries, want_folder=True):
            hint = f"name its files, as in {globs.join(pattern, '*')}"
            return Diagnostic(f"{pattern} is a folder", self.job.locate(key), hint)
        folder = globs.fixed_folder(pattern)
        neighbours = (globs.join(folder, name) for name in self._entries(folder))
        hint = did_you_mean(pattern, neighbours, "check its spelling and its folder")
        return Diagnostic(f"no file matches {pattern}", self.job.locate(key), hint)

    def _file(self, path: str) -> str:
        if path not in self.pending:
            return self._digests.of(path)
        content = self.pending[path]
        return "" if content is None else digest(content)

    def _find(self, name_and_folders: str) -> str:
        name, *folders = name_and_folders.split("\n")
        for folder in folders:
            path = posixpath.normpath(posixpath.join(folder or ".", name.replace("\\", "/")))
            found = globs.find(self._from_project(path), self._entries)
            if found and self._may_read(found):
                return found
        return ""

    def _list(self, folder: str) -> str:
        found = globs.find(self._from_project(folder), self._entries, want_folder=True)
        if not found or not self._may_read(found):
            return ""
        names = sorted(name for name, is_folder in self._entries(found).items() if not is_folder)
        return "\n".join(globs.join(found, name) for name in names)

    def _glob(self, pattern: str) -> str:
        if pattern.startswith(KIT_FOLDER):
            pattern = f"{KIT_FOLDER}/{pattern[len(KIT_FOLDER) :]}.tpl"
        paths = globs.expand(self._from_project(pattern), self._entries, self.disk.is_link)
        if broken := [path for path in paths if "\n" in path]:
            raise error(f"the name {broken[0]!r} holds a line break", hint="rename the file")
        return "\n".join(paths)

    def _from_project(self, path: str) -> str:
        """Templates see no absolute path, or outputs would depend on where the project is."""
        return self.disk.relative(path) if os.path.isabs(path) else path

    def _option(self, key: str) -> str:
        value = getattr(self.job, key)
        return digest(json.dumps(dict(value) if isinstance(value, Mapping) else value, default=str))

    def _clock(self, _: str) -> str:
        return os.environ.get("SOURCE_DATE_EPOCH", "").strip() or str(DEFAULT_EPOCH_SECONDS)

    def _tplgen(self, _: str) -> str:
        return self._version


_QUESTIONS: dict[str, Callable[[View, str], str]] = {
    "file": View._file,
    "find": View._find,
    "list": View._list,
    "glob": View._glob,
    "option": View._option,
    "clock": View._clock,
    "tplgen": View._tplgen,
}


def files_read(reads: Mapping[str, str]) -> Collection[str]:
    """The files whose content or presence these reads depend on."""
    paths: set[str] = set()
    for key, answer in reads.items():
        kind, _, subject = key.partition(":")
        if answer and kind in ("file", "find", "glob"):
            paths.update([subject] if kind == "file" else answer.split("\n"))
    return paths
