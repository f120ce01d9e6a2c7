"""Which modules of a job are dirty, and why. Messages call a dirty module stale.

A module is dirty if it has no record, if something that it read has changed, or if one of its outputs is
no longer as it was written.
"""

from collections.abc import Iterator

from tplgen.engine.deps.deps_log import JobRecord
from tplgen.engine.deps.loaded_job import LoadedJob, load_job
from tplgen.engine.deps.overlay import Overlay, Reads
from tplgen.engine.deps.reasons import Reason, changed_read
from tplgen.engine.state.fingerprint import ONCE, UNREADABLE
from tplgen.engine.workspace import Workspace
from tplgen.job import Job

Reasons = dict[str, list[Reason]]
"""Every module of a job, in order, with why it is dirty. A module without reasons is up to date."""


def load_if_changed(workspace: Workspace, overlay: Overlay, *, always: bool = False) -> LoadedJob | None:
    """Load the job, or return None if no input or output has changed: then its language is not imported."""
    record = workspace.records.get(overlay.job.name)
    if record and not always and _is_unchanged(workspace, overlay, record):
        return None
    return load_job(overlay, workspace.parses)


def find_dirty_modules(
    workspace: Workspace, overlay: Overlay, loaded: LoadedJob | None, *, ignore_cache: bool = False
) -> Reasons:
    """Return the job's modules with their reasons. `loaded` is the result of `load_if_changed`."""
    if loaded is None:
        return {name: [] for name in workspace.records[overlay.job.name].modules}
    record = workspace.records.get(overlay.job.name)
    if record is None or ignore_cache:
        return {name: [Reason("cache ignored" if ignore_cache else "unknown")] for name in loaded.modules}
    shared_reasons = list(_changed_reads(record.shared, overlay)) or [Reason("shared changed")]
    reasons: Reasons = {}
    digest_of = loaded.plan.fact
    for name in loaded.modules:
        module = record.modules.get(name)
        if module is None:
            reasons[name] = [Reason("new")]
            continue
        why = reasons[name] = [] if module.shared == loaded.shared_digest else [*shared_reasons]
        for fact, value in module.facts.items():
            if digest_of(fact) != value:
                why.append(Reason("changed", loaded.plan.describe(fact)))
        if module.reads:
            why += _changed_reads(module.reads, overlay)
        for path, fingerprint in module.outputs.items():
            if reason := why_output_is_dirty(workspace, overlay.job, path, fingerprint):
                why.append(reason)
    return reasons


def why_output_is_dirty(workspace: Workspace, job: Job, path: str, fingerprint: str) -> Reason | None:
    """Return how the file differs from what its module wrote, or None if it does not."""
    if fingerprint == ONCE:
        return None if workspace.disk.exists(path) else Reason("deleted output", path)
    ownership = workspace.ownership
    actual, ends = ownership.fingerprint_on_disk(path, fingerprint, job.name)
    if actual in ("", UNREADABLE):
        return Reason("unreadable output" if actual else "deleted output", path)
    if actual != fingerprint and not ownership.is_tidied_form(path, fingerprint, actual):
        return Reason("other output" if ownership.matching_entry(path) else "edited output", path)
    # Line ends cannot be told byte by byte in UTF-16, which git does not convert either.
    if job.newline and ends and ends != job.newline and not job.encoding.startswith(("utf-16", "utf-32")):
        return Reason("line ends", path)
    return None


def _is_unchanged(workspace: Workspace, overlay: Overlay, record: JobRecord) -> bool:
    if not record.is_complete or any(_changed_reads(record.shared | record.models, overlay)):
        return False
    modules = record.modules.values()
    if any(any(_changed_reads(module.reads, overlay)) for module in modules if module.reads):
        return False
    outputs = (output for module in modules for output in module.outputs.items())
    return not any(why_output_is_dirty(workspace, overlay.job, *output) for output in outputs)


def _changed_reads(reads: Reads, overlay: Overlay) -> Iterator[Reason]:
    for dependency, value in reads.items():
        if overlay.resolve(dependency) != value:
            yield changed_read(dependency, value, overlay.resolve(dependency))
