"""What languages have parsed or compiled, kept so that an unchanged file costs nothing twice."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from tplgen.build.cache import Cache
from tplgen.language import Json
from tplgen.text import Source, digest

T = TypeVar("T")


class Parses:
    def __init__(self, cache: Cache | None = None, version: str = "") -> None:
        self._cache = cache
        self._version = version
        self._recent: dict[Hashable, Any] = {}
        self._older: dict[Hashable, Any] = {}
        self._files: dict[tuple[str, str], tuple[str, Json]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process starts from the disk's copy, as compiled code cannot be sent to it."""
        return Parses, (self._cache, self._version)

    def parsed(self, source: Source, kind: str, parse: Callable[[Source], Json]) -> Json:
        """One slot for each file and kind, in memory and on disk, so that neither grows with edits."""
        key = f"{self._version} {source.digest or digest(source.text)}"
        known_key, data = self._files.get((kind, source.path), ("", None))
        if known_key == key:
            return data
        name = "parse-" + digest(f"{kind} {source.path}")
        data = self._cache.load(name, key) if self._cache else None
        if data is None:
            data = parse(source)
            if self._cache:
                self._cache.save(name, key, data)
        self._files[kind, source.path] = key, data
        return data

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._recent:
            self._recent[key] = self._older.pop(key) if key in self._older else make()
        return cast(T, self._recent[key])

    def age(self) -> None:
        """Call between runs: forgets what the last run to use any memo did not use."""
        if self._recent:
            self._older, self._recent = self._recent, {}
