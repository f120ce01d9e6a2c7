"""One job's part of a run: render its stale modules into memory, and work out what that would change."""

from functools import cached_property
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.console import counted
from tplgen.engine.deps.deps_log import JobRecord, ModuleRecord
from tplgen.engine.deps.loaded_job import OpenJob
from tplgen.engine.deps.overlay import View
from tplgen.engine.deps.reasons import Reason
from tplgen.engine.pipeline.diff import Change, change_for
from tplgen.engine.pipeline.dirty import output_fault, survey
from tplgen.engine.pipeline.pool import render_all
from tplgen.engine.pipeline.render import Order, Rendered
from tplgen.engine.state.lockfile import Entry
from tplgen.engine.workspace import Workspace


class Options(NamedTuple):
    jobs: tuple[str, ...] = ()  # none means all
    fresh: bool = False
    force: bool = False
    left_out: frozenset[str] = frozenset()  # files that no job is to see
    spared: frozenset[str] = frozenset()  # orphans that stay, with their lines in the lock


class Claim(NamedTuple):
    """A module's word that it yields this path."""

    path: str
    entry: Entry
    location: Location | None = None


class JobRun:
    def __init__(self, workspace: Workspace, view: View, options: Options) -> None:
        self.view = view
        self.job = view.job
        self.record = workspace.records.get(self.job.name)
        self.module_count = 0
        self.rendered: list[str] = []
        self.failed: list[str] = []  # modules with errors
        self.stopped: list[str] = []  # modules that met a hand edit
        self.is_broken = False  # the job could not be opened
        self.claims: list[Claim] = []
        self.changes: list[Change] = []
        self.refused: list[Change] = []
        self.programs: list[tuple[str, str, Location]] = []  # module, command, place
        self.diagnostics: list[Diagnostic] = []
        self._withheld: list[Change] = []  # of the modules that met a hand edit
        self._held_paths: set[str] = set()
        self._workspace = workspace
        self._options = options
        try:
            self._run()
        except TplgenError as failure:
            self.diagnostics += failure.diagnostics
            self.is_broken = True
            self.claims, self.changes, self.programs = [], [], []

    def holds(self, path: str, owner: Entry) -> bool:
        """Whether an earlier output stays as it is, because its job or module did not get through."""
        is_unfinished = owner.module in self._unfinished or path in self._held_paths
        return self.is_broken or is_unfinished or self._has_failed_newcomer

    def pending(self) -> dict[str, bytes | None]:
        """What other jobs are to see in place of the disk."""
        claimed = {claim.path for claim in self.claims}
        owned = self._workspace.ownership.owners.items()
        unclaimed = [
            (path, owner) for path, owner in owned if owner.job == self.job.name and path not in claimed
        ]
        gone = {path: None for path, owner in unclaimed if not self.holds(path, owner)}
        return {**gone, **{change.path: change.after for change in self.changes + self._withheld}}

    def forget(self, modules: set[str]) -> None:
        """Fail modules that met an error after rendering, so that the next run tries them again."""
        if self.record and modules:
            self.failed += sorted(modules)
            remaining = {name: record for name, record in self.record.modules.items() if name not in modules}
            self.record = self.record._replace(modules=remaining, settled=False)

    @cached_property
    def _unfinished(self) -> set[str]:
        return {*self.failed, *self.stopped}

    @cached_property
    def _has_failed_newcomer(self) -> bool:
        """It may be an old module under a new name."""
        owners = self._workspace.ownership.owners.values()
        return bool(
            self.failed
            and set(self.failed) - {owner.module for owner in owners if owner.job == self.job.name}
        )

    def _run(self) -> None:
        reasons, opened = survey(self._workspace, self.view, ignore_cache=self._options.fresh)
        self.module_count = len(reasons)
        earlier = self.record.modules if self.record else {}
        records = {name: earlier[name] for name in reasons if name in earlier}
        for name in (name for name in reasons if not reasons[name]):
            for path, fingerprint in records[name].outputs.items():
                self.claims.append(Claim(path, Entry(fingerprint, self.job.name, name)))
        if opened is None:
            return
        orders = [self._order(opened, name, records.get(name)) for name in reasons if reasons[name]]
        records |= self._render(opened, orders, reasons)
        self.diagnostics[:0] = opened.warnings
        self.record = JobRecord(opened.shared.reads, opened.opening.reads, records, not self._unfinished)

    def _render(
        self, opened: OpenJob, orders: list[Order], reasons: dict[str, list[Reason]]
    ) -> dict[str, ModuleRecord]:
        """The new records of the modules that got through."""
        records = {}
        progress, done = self._workspace.console.progress, 0
        try:
            for done, result in enumerate(render_all(opened, orders, self._workspace.workers), 1):
                progress(self.job.name, done, len(orders))
                if self._take(result):
                    records[result.module] = _record_of(result, opened.shared_digest, reasons[result.module])
        finally:
            progress(self.job.name, len(orders), len(orders))
        if untried := [order.module for order in orders[done:]]:
            self.failed += untried
            message = (
                f"{counted(len(untried), 'more module')} of job {self.job.name} not tried after that error"
            )
            self.diagnostics.append(Diagnostic(message, severity="note"))
        for module in self._unfinished:
            self._held_paths.update(opened.targets(module))
        return records

    def _order(self, opened: OpenJob, name: str, record: ModuleRecord | None) -> Order:
        """Only a module that keeps a memory asks about its earlier outputs, and only while it has one."""
        if (
            record is None
            or record.memory is None
            or record.shared != opened.shared_digest
            or self._options.fresh
        ):
            return Order(name, None, {})
        earlier = {}
        for path, fingerprint in record.outputs.items():
            fault = output_fault(self._workspace, self.job, path, Entry(fingerprint, self.job.name, name))
            earlier[path] = None if fault else fingerprint
        return Order(name, record.memory, earlier)

    def _take(self, result: Rendered) -> bool:
        """Whether the module gets through: all of its outputs are written, or none."""
        self.view.absorb(result.reads)
        self.diagnostics += result.diagnostics
        try:
            changes = [
                change for file in result.files if (change := change_for(self._workspace, self.job, file))
            ]
        except TplgenError as failure:
            self.diagnostics += failure.diagnostics
            result = result._replace(succeeded=False)
        if not result.succeeded:
            self.failed.append(result.module)
            return False
        self.rendered += result.parts or [result.module]
        refused = [change for change in changes if change.hand_edits and not self._options.force]
        if refused:
            self.refused += refused
            self._withheld += changes
            self.stopped.append(result.module)
            self._held_paths.update(file.path for file in result.files)
            return False
        for file in result.files:
            self.claims.append(
                Claim(file.path, Entry(file.fingerprint, self.job.name, result.module), file.location)
            )
        self.changes += changes
        self.programs += ((result.module, *program) for program in result.programs)
        return True


def _record_of(result: Rendered, shared_digest: str, reasons: list[Reason]) -> ModuleRecord:
    return ModuleRecord(
        shared=shared_digest,
        reads=result.reads,
        facts=result.facts,
        outputs={file.path: file.fingerprint for file in result.files},
        reasons=[str(reason) for reason in reasons],
        memory=result.memory,
        collected=result.collected,
    )
