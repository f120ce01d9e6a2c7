"""The file system as one job sees it, and the current value of each dependency that the job can record.

A dependency is a string `kind:subject`, such as `file:models/zoo.yaml` or `glob:models/*.yaml`. Its value is
a digest or a list of paths. A result is up to date while all its dependencies keep their recorded values.

The overlay puts the outputs that other jobs are about to write on top of the disk, and hides the job's
own. Each value is resolved once, so a job sees one state of each file throughout.
"""

import contextlib
import json
import os
import posixpath
from collections.abc import Callable, Collection, Mapping
from functools import partial

from tplgen.diagnostics import Diagnostic, TplgenError, did_you_mean, error
from tplgen.engine.fs import globs
from tplgen.engine.fs.disk import KIT_FOLDER, Disk
from tplgen.engine.fs.paths import Resolver, file_of, fold, is_private, is_within, split_block
from tplgen.engine.state.blocks import find_block
from tplgen.engine.state.stat_cache import StatCache
from tplgen.job import Job
from tplgen.text import Source, decode, digest, encoding_warning

Reads = dict[str, str]
"""Dependencies, with the values that they had."""

Pending = Mapping[str, bytes | None]
"""Files as they will be when the run has written: their bytes, or None for one that is not to be seen.

For a block it is the body, and None leaves the block empty.
"""

DEFAULT_EPOCH_SECONDS = 946_684_800  # 2000-01-01 00:00:00 UTC
GENERATED = "<generated>"
CHANGING = "changing"  # the run saw two states of it, so the value matches none
_UNREADABLE = "<unreadable>"
_LAST_EPOCH_SECOND = 253_402_300_799  # the end of the year 9999


class Overlay:
    def __init__(
        self,
        job: Job,
        disk: Disk,
        digests: StatCache,
        pending: Pending,
        version: str = "",
        outputs: Collection[str] = (),
    ) -> None:
        self.job = job
        self.disk = disk
        self.values: Reads = {}
        self.listings: dict[str, dict[str, bool]] = {}
        self.encoding_warnings: dict[str, Diagnostic] = {}  # by path
        self.is_outdated = False  # a file changed while the job was being rendered
        self._digests = digests
        self._links = Resolver(disk)
        self.pending = pending
        self._version = version
        self._outputs = outputs  # all that tplgen owns
        self._blocks: dict[str, dict[str, str]] | None = None
        self._generated: set[str] | None = None
        self._sources: dict[str, Source] = {}
        self._digested: dict[str, tuple[bytes, str]] = {}  # what `_digest` saw, until `read` takes it
        self._readable_folders: set[str] = set()
        self._left_out: dict[str, set[str]] = {}  # by `!pattern`

    def resolve(self, dependency: str) -> str:
        """Return the current value of a dependency; "" for a file that is not there."""
        if dependency not in self.values:
            try:
                self.values[dependency] = self._compute(dependency)
            except TplgenError:  # reported if the module, now dirty, still reads it
                self.values[dependency] = _UNREADABLE
        return self.values[dependency]

    def resolve_or_raise(self, dependency: str) -> str:
        value = self.resolve(dependency)
        return self._compute(dependency) if value == _UNREADABLE else value

    def differs_from(self, now: "Overlay") -> bool:
        """Return whether any dependency resolved so far has another value in `now`."""
        return any(now.resolve(dependency) != value for dependency, value in self.values.items())

    def merge_reads(self, reads: Reads) -> None:
        """Add the reads of a worker process, resolving them here too so that this process records them."""
        for dependency, value in reads.items():
            if self.resolve(dependency) != value:
                self.values[dependency] = CHANGING
                self.is_outdated = True

    def read(self, path: str) -> Source:
        """Return a file's text. From now on its dependency resolves to the digest of exactly these bytes."""
        if path not in self._sources:
            self.resolve(f"file:{path}")
            self._check_readable(path)
            content, self.values[f"file:{path}"] = self._content(path)
            if problem := encoding_warning(content, path, self.job.encoding):
                self.encoding_warnings[path] = problem
            text = decode(content, path, self.job.encoding)
            key = f"{self.values[f'file:{path}']} {self.job.encoding}"
            self._sources[path] = Source(path, text, key, content)
        return self._sources[path]

    def matches(self, pattern: str) -> list[str]:
        paths = self.resolve_or_raise(f"glob:{pattern}")
        return paths.split("\n") if paths else []

    def expanded_job(self) -> Job:
        """Return the job with the patterns in `templates` and `models` replaced by their files."""
        return self.job._replace(
            templates=self._files("templates"),
            models=self._files("models"),
            functions=self._files("functions"),
            data={name: self._data_file(pattern) for name, pattern in self.job.data.items()},
            model_matches=tuple(tuple(self.matches(pattern)) for pattern in self.job.models),
        )

    def formatter_reads(self, folder: str) -> Reads:
        """Return the formatter's dependencies for an output folder; or with "", those of the whole job."""
        listing = f"formatter:{folder}"
        files = (f"file:{path}" for path in self.resolve_or_raise(listing).split("\n") if path)
        return {dependency: self.resolve(dependency) for dependency in (listing, *files)}

    def check_format_inputs(self) -> None:
        if empty := [pattern for pattern in self.job.format_inputs if not self.matches(pattern)]:
            raise TplgenError(*(self._unmatched("format_inputs", pattern) for pattern in empty))

    def epoch_seconds(self) -> int:
        moment = self.resolve("clock:")
        if not (
            moment.isascii() and moment.isdigit() and len(moment) < 20 and int(moment) <= _LAST_EPOCH_SECOND
        ):
            raise error(
                f"SOURCE_DATE_EPOCH is {moment!r}", hint="set it to whole seconds since 1970, or unset it"
            )
        return int(moment)

    def _files(self, key: str) -> tuple[str, ...]:
        matches = {pattern: self.matches(pattern) for pattern in getattr(self.job, key)}
        empty = [pattern for pattern, paths in matches.items() if not paths and not pattern.startswith("!")]
        if empty:
            raise TplgenError(*(self._unmatched(key, pattern) for pattern in empty))
        if matches and not any(matches.values()):
            hint = "a pattern with ! only leaves out what another matches"
            raise error(f"{key} names no file", self.job.locate(key), hint)
        return tuple(dict.fromkeys(path for paths in matches.values() for path in paths))

    def _data_file(self, pattern: str) -> str:
        paths = self.matches(pattern)
        if not paths:
            raise TplgenError(self._unmatched("data", pattern))
        if len(paths) > 1:
            raise error(
                f"{pattern} matches several files", self.job.locate("data"), "give each a name of its own"
            )
        return paths[0]

    def _compute(self, dependency: str) -> str:
        kind, _, subject = dependency.partition(":")
        return _RESOLVERS[kind](self, subject)

    def _check_readable(self, path: str) -> None:
        if not self._may_read(path):
            message = f"cannot read {path}: it is outside the project and the folders that the job names"
            raise error(message, hint="add its folder to include_dirs")

    def _content(self, path: str) -> tuple[bytes, str]:
        """Return a file's bytes and their digest."""
        if path in self._digested:
            return self._digested.pop(path)
        content = self.pending[path] if path in self.pending else self._with_pending_blocks(path)
        if content is None:
            raise error(f"cannot read {path}: there is no such file", hint="check its name and folder")
        return content, digest(content)

    def _pending_blocks(self, path: str) -> dict[str, str]:
        """Return the bodies that blocks of this file are about to get, by name."""
        if self._blocks is None:
            self._blocks = {}
            for output in (output for output in self.pending if ":" in output):
                file, name = split_block(output)
                self._blocks.setdefault(file, {})[name] = (self.pending[output] or b"").decode()
        return self._blocks.get(path, {})

    def _with_pending_blocks(self, path: str) -> bytes | None:
        content = self.disk.read(path)
        for name, body in self._pending_blocks(path).items():
            with contextlib.suppress(TplgenError):  # the block's own job reports it
                content = content and find_block(content, path, name, self.job.encoding).file_with(body)
        return content

    def _find_readable_folders(self) -> set[str]:
        patterns = self.job.named_inputs()
        named = {".", KIT_FOLDER, *self.job.include_dirs, *map(globs.fixed_folder, patterns)}
        named_files = (self.disk.resolve(pattern) for pattern in patterns if not globs.has_wildcard(pattern))
        return {*map(self.disk.resolve, named), *map(os.path.dirname, named_files)}

    def _may_read(self, path: str) -> bool:
        if "\0" in path or self._is_on_unnamed_share(path):
            return False
        self._readable_folders = self._readable_folders or self._find_readable_folders()
        resolved = self._links.resolve(path)
        inner_paths = [
            resolved[len(folder) :] for folder in self._readable_folders if is_within(resolved, folder)
        ]
        return any(not is_private(inner.replace(os.sep, "/")) for inner in inner_paths)

    def _is_on_unnamed_share(self, path: str) -> bool:
        """Return whether only a template names the path's server. Even a look would log the user in there."""
        if not (share := globs.network_share(path).lower()):
            return False
        self._readable_folders = self._readable_folders or self._find_readable_folders()
        named = (self.disk.root, *self.job.templates, *self.job.models, *self.job.include_dirs)
        paths = (name.replace(os.sep, "/").lower() for name in (*named, *self._readable_folders))
        return share not in map(globs.network_share, paths)

    def _entries(self, folder: str) -> dict[str, bool]:
        if folder not in self.listings:
            entries = {} if self._is_on_unnamed_share(folder) else self.disk.entries(folder)
            prefix = globs.join(folder, "")
            for path, content in self.pending.items():
                if path.startswith(prefix) and ":" not in path:
                    name, slash, _ = path[len(prefix) :].partition("/")
                    if content is not None:
                        entries[name] = bool(slash)
                    elif not slash:
                        entries.pop(name, None)
            self.listings[folder] = entries
        return self.listings[folder]

    def _unmatched(self, key: str, pattern: str) -> Diagnostic:
        if self._expand(pattern):
            message = f"every file that matches {pattern} is left out"
            return Diagnostic(message, self.job.locate(key), "remove it, or narrow the pattern with !")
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
        if path in self.pending:
            content = self.pending[path]
        elif self._pending_blocks(path):
            content = self._with_pending_blocks(path)
        elif self._is_on_unnamed_share(path):
            return ""
        else:
            return self._digests.of(path, "", partial(self._digest, path))
        return "" if content is None else digest(content)

    def _digest(self, path: str, content: bytes) -> str:
        """Return the digest of a file that is new to the cache, and is likely to be read next."""
        self._digested[path] = content, digest(content)
        return self._digested[path][1]

    def _code(self, path: str) -> str:
        """Return the digest of a Python file that the job may run, or GENERATED if a template wrote it."""
        value = self._file(path)
        if value and self._generated is None:
            outputs = (
                *self._outputs,
                *(output for output, content in self.pending.items() if content is not None),
            )
            self._generated = {fold(self._links.in_resolved_folder(file_of(output))) for output in outputs}
        return GENERATED if value and fold(self._links.resolve(path)) in (self._generated or ()) else value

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
        """Return the files that match, less those that a `!pattern` in the same list leaves out."""
        paths = self._expand(pattern)
        patterns = next((it for it in (self.job.models, self.job.templates) if pattern in it), ())
        for other in patterns:
            if other.startswith("!"):
                left_out = self._files_left_out(other)
                paths = [path for path in paths if path not in left_out]
        if broken := [path for path in paths if "\n" in path]:
            raise error(f"the name {broken[0]!r} holds a line break", hint="rename the file")
        return "\n".join(paths)

    def _expand(self, pattern: str) -> list[str]:
        if pattern.startswith(KIT_FOLDER):
            pattern = f"{KIT_FOLDER}/{pattern[len(KIT_FOLDER) :]}.tpl"
        return globs.expand(self._from_project(pattern), self._entries, self.disk.is_link)

    def _files_left_out(self, pattern: str) -> set[str]:
        """Return the files that a `!pattern` leaves out: none, if it names a file that starts with `!`."""
        if pattern not in self._left_out:
            paths = (
                [] if self._expand(pattern) else self._expand(pattern[1:]) + self._expand(f"{pattern[1:]}/**")
            )
            self._left_out[pattern] = set(paths)
        return self._left_out[pattern]

    def _from_project(self, path: str) -> str:
        """Return the path relative to the project, so that outputs do not depend on where the project is."""
        return self.disk.relative(path) if os.path.isabs(path) else path

    def _formatter(self, folder: str) -> str:
        """Return the formatter's settings for an output folder; or with "", the files that the job names."""
        from tplgen.engine.deps.formatter_files import named_paths, settings_paths

        if folder:
            paths = settings_paths(self.job.format, folder, self.disk.root)
        else:
            listed = (path for pattern in self.job.format_inputs for path in self._expand(pattern))
            paths = [*named_paths(self.job.format), *listed]
        found = (
            p for p in paths if (self.pending[p] if p in self.pending else self.disk.status(p)) is not None
        )
        return "\n".join(dict.fromkeys(found))

    def _option(self, key: str) -> str:
        value = getattr(self.job, key)
        return digest(json.dumps(dict(value) if isinstance(value, Mapping) else value, default=str))

    def _clock(self, _: str) -> str:
        return os.environ.get("SOURCE_DATE_EPOCH", "").strip() or str(DEFAULT_EPOCH_SECONDS)

    def _tplgen(self, _: str) -> str:
        return self._version


_RESOLVERS: dict[str, Callable[[Overlay, str], str]] = {
    "file": Overlay._file,
    "code": Overlay._code,
    "find": Overlay._find,
    "list": Overlay._list,
    "glob": Overlay._glob,
    "formatter": Overlay._formatter,
    "option": Overlay._option,
    "clock": Overlay._clock,
    "tplgen": Overlay._tplgen,
}


def files_read(reads: Mapping[str, str]) -> Collection[str]:
    """Return the files whose content or presence these reads depend on."""
    paths: set[str] = set()
    for dependency, value in reads.items():
        kind, _, subject = dependency.partition(":")
        if value and kind in ("file", "code", "find", "glob", "formatter"):
            paths.update([subject] if kind in ("file", "code") else value.split("\n"))
    return paths
