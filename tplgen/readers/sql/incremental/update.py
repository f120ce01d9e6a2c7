"""Brings a saved replay up to date with the scripts."""

import json
from collections.abc import Collection, Sequence
from functools import cache, lru_cache, partial
from itertools import islice

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.language import Inputs, Json
from tplgen.readers.files import stored_diagnostics
from tplgen.readers.migrations.sections import forward_part
from tplgen.readers.sql.catalog.catalog import Settings
from tplgen.readers.sql.dialects import DIALECTS, Dialect
from tplgen.readers.sql.gaps import Gaps, gap_warnings
from tplgen.readers.sql.guess import Evidence, dialect_of, find_evidence
from tplgen.readers.sql.incremental.accesses import Key, TracedCatalog
from tplgen.readers.sql.incremental.conversion import convert_tables
from tplgen.readers.sql.incremental.saved import Saved, SavedScript, SavedTable, Scripts
from tplgen.readers.sql.incremental.steps import Step, find_dirty, find_needed, match
from tplgen.readers.sql.replay import Runner
from tplgen.readers.sql.syntax.names import Identifier
from tplgen.readers.sql.syntax.scanner import Statement, find_statements
from tplgen.text import Source, digest

_MOST_PASSES = 8
_TABLES_IN_A_BATCH = 50
_IDS_OF_A_STEP = 1 << 24


class _StartAgain(Exception):
    """The saved replay is of no use after this edit."""


def update(saved: Saved, scripts: Scripts, inputs: Inputs) -> Saved | None:
    """Return the replay of the scripts, or None if they have an error or leave no table."""
    try:
        try:
            return _update(saved, _Reader(scripts, has_digests=bool(saved.steps)), inputs)
        except _StartAgain:
            return _update(Saved(), _Reader(scripts, has_digests=False), inputs)
    except TplgenError:
        return None


def _update(saved: Saved, reader: "_Reader", inputs: Inputs) -> Saved | None:
    evidence = reader.choose_dialect(saved)
    listed, digests = reader.list_steps(saved)
    steps, new, removed = match(digests, [Step(*fields) for fields in saved.steps])
    tables = {table.id: table for table in map(SavedTable._make, saved.tables)}
    present = {(it[0], it[1]) for it in listed}
    edited = [it[0] for it in saved.scripts if (it[0], it[1]) not in present]
    moved_steps = {at for at, step in enumerate(steps) if step.warnings and _names_any(step.warnings, edited)}
    warned = (table for table in tables.values() if table.warnings or table.gaps)
    moved_tables = {table.id for table in warned if _names_any([table.warnings, table.gaps], edited)}
    read_at_end: set[Key] = set()
    # What a step reads and writes is known only once it is applied, so a pass may show that more is needed.
    for _ in range(_MOST_PASSES):
        dirty, changed = find_dirty(steps, new, removed)
        wanted = {key for key in changed if isinstance(key, int)} | moved_tables
        wanted.update(id for id, table in tables.items() if not changed.isdisjoint(table.reads))
        read_at_end.update(wanted, *(tables[id].reads for id in wanted & tables.keys()))
        needed = find_needed(steps, dirty | moved_steps, read_at_end)
        is_whole = len(needed) == len(steps)
        replay = _Pass(reader, inputs)
        replay.apply(steps, needed)
        replay.convert(replay.catalog.table_ids() if is_whole else list(wanted))
        if is_whole or not (replay.has_new_accesses or replay.read_at_end - read_at_end):
            break
        read_at_end |= replay.read_at_end
    else:
        raise _StartAgain
    if not is_whole and (replay.has_other_settings or steps[-1].after != Step(*saved.steps[-1]).after):
        raise _StartAgain
    if replay.errors:
        return None
    replay.record_exactly(steps)
    kept = [] if is_whole else [table for id, table in tables.items() if id not in wanted]
    order = {step.serial: position for position, step in enumerate(steps)}
    merged = sorted([*kept, *replay.tables], key=lambda it: (order[it.id // _IDS_OF_A_STEP], it.id))
    if not any(table.entry for table in merged):
        return None
    fields, applied = [step.fields() for step in steps], saved.unsaved_steps + len(needed)
    return Saved(listed, evidence, reader.dialect.name, fields, merged, _diagnostics(steps, merged), applied)


class _Reader:
    """Reads and scans scripts, each at most once."""

    def __init__(self, scripts: Scripts, *, has_digests: bool) -> None:
        self.scripts = scripts
        self.dialect: Dialect = DIALECTS["postgres"]
        self.places: list[tuple[int, int]] = []  # of each step: its script, and its number in that
        self.script_at = cache(self._read)
        self.statements_of = cache(self._scan)
        self._has_digests = has_digests  # otherwise a script may change until it is read
        self._digests: Sequence[str] = scripts.digests

    def choose_dialect(self, saved: Saved) -> Evidence:
        if not self._has_digests:
            self._digests = [self.script_at(number).digest for number in range(len(self.scripts.paths))]
        if self.scripts.dialect:
            self.dialect = DIALECTS[self.scripts.dialect]
            return {}
        evidence = find_evidence(
            self._digests, self.script_at, saved.evidence, {it[1] for it in saved.scripts}
        )
        self.dialect = dialect_of(evidence)
        if saved.dialect not in ("", self.dialect.name):
            raise _StartAgain
        return evidence

    def list_steps(self, saved: Saved) -> tuple[list[Sequence[object]], list[str]]:
        """Return the scripts as they are to be saved, and the digests of their steps."""
        saved_digests = (step[0] for step in saved.steps)
        known = {(it[0], it[1]): (it, list(islice(saved_digests, it[2]))) for it in saved.scripts}
        listed, digests = [], list[str]()
        for number, key in enumerate(zip(self.scripts.paths, self._digests, strict=True)):
            script, own = known.get(key) or self._describe(number)
            listed.append(script)
            digests += own
            self.places += [(number, index) for index in range(len(own))]
        return listed, digests

    def _describe(self, number: int) -> tuple[SavedScript, list[str]]:
        path = self.scripts.paths[number]
        texts = [f"{path} {it.kind} {it.conditional} {it.text}" for it in self.statements_of(number)]
        digests = [digest(text) for text in (*texts, path)]
        return SavedScript(
            path, self._digests[number], len(digests), self.scripts.read(path).text.isascii()
        ), digests

    def _read(self, number: int) -> Source:
        source = self.scripts.read(self.scripts.paths[number])
        if self._has_digests and source.digest != self._digests[number]:
            raise _StartAgain
        return forward_part(source, self.scripts.dialect)

    def _scan(self, number: int) -> list[Statement]:
        return list(find_statements(_as_statement(self.script_at(number)), self.dialect))


class _Pass:
    """Some steps, applied to an empty catalog."""

    def __init__(self, reader: _Reader, inputs: Inputs) -> None:
        self.errors: list[Diagnostic] = []
        self.catalog = TracedCatalog(reader.dialect, [], reader.scripts.whole, reader.scripts.views)
        self.tables: list[SavedTable] = []
        self.has_new_accesses = False
        self.has_other_settings = False  # at some step, than last time
        self.read_at_end: set[Key] = set()
        self._first_settings = _as_text(self.catalog.settings())
        self._reader = reader
        self._inputs = inputs
        self._progress = partial(inputs.progress, "reading SQL")
        self._runners: dict[int, Runner] = {}
        self._accesses: dict[int, tuple[Collection[Key], Collection[Key]]] = {}  # by position

    def apply(self, steps: Sequence[Step], needed: Collection[int]) -> None:
        catalog, settings = self.catalog, self._first_settings
        try:
            for position, step in enumerate(steps):
                self.has_other_settings |= step.before not in ("", settings)
                if position not in needed:
                    settings = step.after
                    continue
                self._progress(len(self._accesses), len(needed))
                catalog.restore(_from_text(settings))
                self._apply(position, step)
                settings = step.after = _as_text(catalog.settings())
        finally:
            self._progress(len(needed), len(needed))
        catalog.restore(_from_text(settings))

    def _apply(self, position: int, step: Step) -> None:
        catalog, warnings = self.catalog, len(self.catalog.warnings)
        number, index = self._reader.places[position]
        is_end = position + 1 == len(self._reader.places) or self._reader.places[position + 1][1] == 0
        catalog.number_from(step.serial * _IDS_OF_A_STEP)
        shared: set[Key] = set()
        if is_end:
            catalog.end_script()
        else:
            script, statement = self._reader.script_at(number), self._reader.statements_of(number)[index]
            if number not in self._runners:
                self._runners = {number: Runner(catalog, self.errors)}
            self._runners[number].apply_from(_as_statement(script), statement)
            if statement.kind != "ddl":
                shared.add(f"variables {script.path}")
        reads, writes = catalog.take_accesses()
        reads |= shared
        writes |= shared
        self._accesses[position] = tuple(reads), tuple(writes)  # far smaller than sets
        step.warnings = stored_diagnostics(catalog.warnings[warnings:]) or ()
        if not (reads.issubset(step.reads) and writes.issubset(step.writes)):
            self.has_new_accesses = True
            step.reads, step.writes = tuple(reads.union(step.reads)), tuple(writes.union(step.writes))

    def record_exactly(self, steps: Sequence[Step]) -> None:
        """Give the steps this pass's settings, and forget the accesses that only earlier passes made."""
        for position, (reads, writes) in self._accesses.items():
            steps[position].reads, steps[position].writes = reads, writes
            steps[position].before = steps[position - 1].after if position else self._first_settings

    def convert(self, ids: Sequence[int]) -> None:
        """Convert these tables, on all cores if they are many."""
        batches = [
            ids[start : start + _TABLES_IN_A_BATCH] for start in range(0, len(ids), _TABLES_IN_A_BATCH)
        ]
        work = partial(convert_tables, catalog=self.catalog, path=self._reader.scripts.paths[0])
        for batch in self._inputs.map_on_cores(work, batches):
            self.tables += batch.tables
            self.errors += batch.errors
            self.read_at_end |= batch.reads


def _diagnostics(steps: Sequence[Step], tables: Sequence[SavedTable]) -> list[Json]:
    own = [
        *(it for step in steps for it in step.warnings),
        *(it for table in tables for it in table.warnings),
    ]
    gaps = [Gaps._make(table.gaps) for table in tables if table.gaps]
    return own + stored_diagnostics(gap_warnings(gaps, [table.name for table in tables if table.name]))


def _names_any(warnings: Json, paths: Collection[str]) -> bool:
    """Return whether one of the paths is in a location or a text of these warnings."""
    text = json.dumps(warnings)
    return any(json.dumps(path)[1:-1] in text for path in paths)


def _as_statement(script: Source) -> Statement:
    return Statement(script.text, Location(script.path, 1))


@lru_cache
def _as_text(settings: Settings) -> str:
    return json.dumps([[int(flag) for flag in settings.flags], settings.search_path], separators=(",", ":"))


@lru_cache
def _from_text(text: str) -> Settings:
    flags, search_path = json.loads(text)
    return Settings(tuple(map(bool, flags)), tuple(Identifier(*schema) for schema in search_path))
