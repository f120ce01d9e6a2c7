"""The cache of parsed and compiled inputs, so that an unchanged file is parsed only once."""

import contextlib
import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, takewhile
from typing import Any, NoReturn, TypeVar, cast

from tplgen.diagnostics import TplgenError
from tplgen.engine.cores import CAN_FORK, usable_cores
from tplgen.engine.state.cache import Cache
from tplgen.language import Json, Parse, Update
from tplgen.text import Source, digest

T = TypeVar("T")
R = TypeVar("R")

_CHARACTERS_WORTH_A_PROCESS = 200_000


class ParseCache:
    def __init__(
        self,
        cache: Cache | None = None,
        version: str = "",
        workers: int | None = 1,
        progress: Callable[[str, int, int], None] = lambda *_: None,
    ) -> None:
        self.progress = progress
        self._cache = cache
        self._version = version
        self._workers = workers
        self._recent: dict[Hashable, Any] = {}
        self._older: dict[Hashable, Any] = {}
        self._files: dict[tuple[str, str], tuple[str, Json]] = {}
        self._updated: dict[str, Json] = {}  # by slot
        self._unsaved: set[str] = set()
        self._updaters: list[int] = []  # process ids

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process starts from the disk's copy, as compiled code cannot be sent to it."""
        self.save()
        return ParseCache, (self._cache, self._version)

    def parsed(self, source: Source, kind: str, parse: Callable[[Source], Json]) -> Json:
        """Return `parse(source)`, cached. Each file and kind has one slot, so edits do not grow the cache."""
        content = source.digest or digest(source.text)
        data = self.cached(source.path, content, kind)
        if data is None:
            data = parse(source)
            if self._cache:
                self._cache.save(_slot(source.path, kind), f"{self._version} {content}", data)
            self._files[kind, source.path] = content, data
        return data

    def cached(self, path: str, content: str, kind: str) -> Json:
        """Return the parse of the file as it was with the digest `content`, or None."""
        known, data = self._files.get((kind, path), ("", None))
        if known != content:
            data = self._cache.load(_slot(path, kind), f"{self._version} {content}") if self._cache else None
            self._files[kind, path] = content, data
        return data

    def updated(self, name: str, update: Update) -> Json:
        """Return `update` of the last result. It is saved later, so that outputs need not wait for that."""
        slot = "update-" + digest(name)
        if slot not in self._updated:
            _wait_for(self._updaters)
            self._updated[slot] = self._cache.load(slot, self._version) if self._cache else None
        data, is_worth_saving = update(self._updated[slot])
        if data is not None:
            self._updated[slot] = data
        if is_worth_saving:
            self._unsaved.add(slot)
        return data

    def update_ahead(self, name: str, update: Update, sizes: Iterable[int]) -> None:
        """Fork a process that fills an empty slot. If it fails, `updated` does the work and reports why."""
        slot = "update-" + digest(name)
        if not self._cache or slot in self._updated or self._cache.has(slot) or self._forkable_cores() < 2:
            return
        with contextlib.suppress(TplgenError):  # an unreadable text
            if any(size > _CHARACTERS_WORTH_A_PROCESS for size in accumulate(sizes)):
                self._updaters += _fork([partial(self._update_and_save, name, update)])

    def is_updating(self) -> bool:
        self._updaters = [child for child in self._updaters if not os.waitpid(child, os.WNOHANG)[0]]
        return bool(self._updaters)

    def map_on_cores(self, work: Callable[[T], R], items: Sequence[T]) -> list[R]:
        processes = min(self._forkable_cores(), len(items))
        if processes < 2:
            return list(map(work, items))
        from tplgen.engine.forks import map_in_forks

        return list(map_in_forks(work, items, processes, 1))

    def save(self) -> None:
        while self._cache and self._unsaved:
            slot = self._unsaved.pop()
            self._cache.save(slot, self._version, self._updated[slot])

    @contextlib.contextmanager
    def parse_ahead(self, parses: Sequence[Parse], read: Callable[[str], Source]) -> Iterator[None]:
        """Fork processes that fill the cache from the end of the list, while the block works from its start.

        A child stops at the first file that is cached already, or that fails. The block then parses that
        file as usual and reports the error.
        """
        new = []
        with contextlib.suppress(TplgenError):
            new = [(parse, read(parse.path)) for parse in parses if self._is_new(parse)]
        size = sum(len(source.text) for _, source in new)
        count = min(self._forkable_cores() - 1, len(new) - 1, size // _CHARACTERS_WORTH_A_PROCESS)
        parsers = _fork(partial(self._parse_all, new[::-1][number::count]) for number in range(count))
        try:
            yield
        finally:
            _wait_for(parsers)
            _wait_for(self._updaters)

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._recent:
            self._recent[key] = self._older.pop(key) if key in self._older else make()
        return cast(T, self._recent[key])

    def evict_unused(self) -> None:
        """Drop the memos that the last run did not use, unless it used none. Call this between runs."""
        if self._recent:
            self._older, self._recent = self._recent, {}

    def _is_new(self, parse: Parse) -> bool:
        is_known = (parse.kind, parse.path) in self._files
        return bool(self._cache and not is_known and not self._cache.has(_slot(parse.path, parse.kind)))

    def _forkable_cores(self) -> int:
        return usable_cores(self._workers) if CAN_FORK else 1

    def _update_and_save(self, name: str, update: Update) -> None:
        self.updated(name, update)
        self.save()

    def _parse_all(self, parses: list[tuple[Parse, Source]]) -> None:
        for parse, source in takewhile(lambda it: self._is_new(it[0]), parses):
            self.parsed(source, parse.kind, parse.parse)
            self._files.clear()


def _fork(works: Iterable[Callable[[], object]]) -> list[int]:
    """Start each work in a process of its own, and return their ids. Results and errors are dropped."""
    children = []
    with contextlib.suppress(OSError):  # no more processes to be had
        for work in works:
            children.append(os.fork() or _run_and_exit(work))
    return children


def _wait_for(children: list[int]) -> None:
    while children:
        os.waitpid(children.pop(), 0)


def _run_and_exit(work: Callable[[], object]) -> NoReturn:
    try:
        work()
    finally:
        os._exit(0)


def _slot(path: str, kind: str) -> str:
    return "parse-" + digest(f"{kind} {path}")
