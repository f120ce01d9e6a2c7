"""One job's part of a run: render its dirty modules into memory, and compare their outputs with the disk."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.console import counted
from tplgen.engine.deps.deps_log import JobRecord, ModuleRecord
from tplgen.engine.deps.loaded_job import LoadedJob
from tplgen.engine.deps.overlay import Overlay
from tplgen.engine.deps.reasons import Reason
from tplgen.engine.pipeline.block_changes import block_change
from tplgen.engine.pipeline.diff import Change, change_for
from tplgen.engine.pipeline.dirty import Reasons, why_output_is_dirty
from tplgen.engine.pipeline.pool import render_all
from tplgen.engine.pipeline.render import Rendered, RenderTask, format_all
from tplgen.engine.state.lockfile import Entry
from tplgen.engine.workspace import Workspace


class Claim(NamedTuple):
    """A path that a module generates, with its line for the lock."""

    path: str
    entry: Entry
    location: Location | None = None


class JobResult:
    """What one job would change. A module's outputs are written all together or not at all."""

    def __init__(self, overlay: Overlay, record: JobRecord | None) -> None:
        self.overlay = overlay
        self.job = overlay.job
        self.record = record  # for the dependency log
        self.module_count = 0
        self.rendered: list[str] = []
        self.failed: list[str] = []  # modules with errors
        self.blocked: list[str] = []  # modules that would overwrite a hand edit
        self.has_load_error = False
        self.claims: list[Claim] = []
        self.changes: list[Change] = []
        self.refused: list[Change] = []  # those that would overwrite a hand edit
        self.withheld: list[Change] = []  # all changes of the blocked modules
        self.orphans: set[str] = set()  # earlier outputs that no module generates now
        self.programs: list[tuple[str, str, Location]] = []  # module, command, place
        self.diagnostics: list[Diagnostic] = []

    def pending(self) -> dict[str, bytes | None]:
        """Return the files that other jobs must see in place of the disk's."""
        changes = self.changes + self.withheld
        files = {change.path: change.after for change in changes if not change.blocks}
        blocks = {block.output: block.after.encode() for change in changes for block in change.blocks}
        return {**dict.fromkeys(self.orphans), **files, **blocks}

    def mark_failed(self, modules: set[str]) -> None:
        """Fail modules that met an error after rendering, so that the next run tries them again."""
        if self.record and modules:
            self.failed += sorted(modules)
            remaining = {name: record for name, record in self.record.modules.items() if name not in modules}
            self.record = self.record._replace(modules=remaining, is_complete=False)


def render_dirty_modules(
    workspace: Workspace, loaded: LoadedJob | None, reasons: Reasons, *, ignore_cache: bool
) -> Iterator[Rendered]:
    """Yield each dirty module's result. They end early after a slow error; see `render_all`."""
    if loaded is None:
        return
    record = None if ignore_cache else workspace.records.get(loaded.job.name)
    records = record.modules if record else {}
    tasks = [_task(workspace, loaded, name, records.get(name)) for name in reasons if reasons[name]]
    try:
        for done, result in enumerate(format_all(loaded, render_all(loaded, tasks, workspace.workers)), 1):
            workspace.console.progress(loaded.job.name, done, len(tasks))
            loaded.overlay.merge_reads(result.reads)
            yield result
    finally:
        workspace.console.progress(loaded.job.name, len(tasks), len(tasks))


def compare_job(
    workspace: Workspace,
    overlay: Overlay,
    loaded: LoadedJob | None,
    reasons: Reasons,
    rendered: Iterable[Rendered],
    *,
    force: bool,
) -> JobResult:
    """Return what the rendered modules would change on disk, and the job's new record."""
    name = overlay.job.name
    result = JobResult(overlay, workspace.records.get(name))
    result.module_count = len(reasons)
    earlier = result.record.modules if result.record else {}
    records = {module: earlier[module] for module in reasons if module in earlier}
    result.claims = [
        Claim(path, Entry(fingerprint, name, module))
        for module, why in reasons.items()
        if not why
        for path, fingerprint in records[module].outputs.items()
    ]
    protected: set[str] = set()  # the paths of modules that did not get through
    if loaded:
        untried = dict.fromkeys(module for module, why in reasons.items() if why)
        for module in rendered:
            del untried[module.module]
            if _add_module(workspace, result, module, force):
                records[module.module] = _record_of(module, loaded.shared_digest, reasons[module.module])
            elif result.blocked[-1:] == [module.module]:
                protected.update(file.path for file in module.files)
        if untried:
            result.failed += untried
            message = f"{counted(len(untried), 'more module')} of job {name} not tried after that error"
            result.diagnostics.append(Diagnostic(message, severity="note"))
        unfinished = result.failed + result.blocked
        protected.update(path for module in unfinished for path in loaded.targets(module))
        result.diagnostics[:0] = loaded.warnings()
        result.record = JobRecord(loaded.shared_reads, loaded.model_reads, records, not unfinished)
    result.orphans = _orphans(workspace, result, protected)
    return result


def failed_job(workspace: Workspace, overlay: Overlay, failure: TplgenError) -> JobResult:
    """Return the result of a job that could not be loaded. All its outputs stay as they are."""
    result = JobResult(overlay, workspace.records.get(overlay.job.name))
    result.diagnostics += failure.diagnostics
    result.has_load_error = True
    return result


def _task(workspace: Workspace, loaded: LoadedJob, name: str, record: ModuleRecord | None) -> RenderTask:
    """Return a module's task. Only a module that stored a memory is told about its earlier outputs."""
    if record is None or record.memory is None or record.shared != loaded.shared_digest:
        return RenderTask(name, None, {})
    earlier = {}
    for path, fingerprint in record.outputs.items():
        is_dirty = why_output_is_dirty(workspace, loaded.job, path, fingerprint)
        earlier[path] = None if is_dirty else fingerprint
    return RenderTask(name, record.memory, earlier)


def _add_module(workspace: Workspace, result: JobResult, module: Rendered, force: bool) -> bool:
    """Add a rendered module to the job's result. Return whether its outputs may be written."""
    name, job = module.module, result.job
    compare = block_change if job.block else change_for
    result.diagnostics += module.diagnostics
    try:
        changes = [change for file in module.files if (change := compare(workspace, job, file))]
    except TplgenError as failure:
        result.diagnostics += failure.diagnostics
        module = module._replace(succeeded=False)
    if not module.succeeded:
        result.failed.append(name)
        return False
    result.rendered += module.parts or [name]
    if refused := [change for change in changes if change.hand_edits and not force]:
        result.refused += refused
        result.withheld += changes
        result.blocked.append(name)
        return False
    for file in module.files:
        result.claims.append(Claim(file.path, Entry(file.fingerprint, job.name, name), file.location))
    result.changes += changes
    result.programs += ((name, *program) for program in module.programs)
    return True


def _orphans(workspace: Workspace, result: JobResult, protected: set[str]) -> set[str]:
    """Return the job's earlier outputs that no module generates now, and that may be removed."""
    owners = workspace.ownership.owners
    modules = {path: owner.module for path, owner in owners.items() if owner.job == result.job.name}
    # A failed module that owns no outputs yet may be a renamed one, so the job's orphans must stay.
    if result.failed and not set(result.failed) <= set(modules.values()):
        return set()
    unfinished = {*result.failed, *result.blocked}
    unclaimed = modules.keys() - {claim.path for claim in result.claims} - protected
    return {path for path in unclaimed if modules[path] not in unfinished}


def _record_of(module: Rendered, shared_digest: str, reasons: list[Reason]) -> ModuleRecord:
    return ModuleRecord(
        shared=shared_digest,
        reads=module.reads,
        facts=module.facts,
        outputs={file.path: file.fingerprint for file in module.files},
        reasons=[str(reason) for reason in reasons],
        memory=module.memory,
        collected=module.collected,
    )
