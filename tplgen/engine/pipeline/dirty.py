"""Which modules of a job are stale, and why."""

from collections.abc import Iterator
from typing import NamedTuple

from tplgen.engine.deps.deps_log import JobRecord, ModuleRecord
from tplgen.engine.deps.loaded_job import OpenJob
from tplgen.engine.deps.overlay import Reads, View
from tplgen.engine.deps.reasons import Reason, changed_read
from tplgen.engine.state.fingerprint import ONCE, UNREADABLE
from tplgen.engine.state.lockfile import Entry
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


class Survey(NamedTuple):
    reasons: dict[str, list[Reason]]  # for every module, in order; none means fresh
    opened: OpenJob | None  # none if no input and no output changed, so that no language was imported


def survey(
    workspace: Workspace, view: View, *, ignore_cache: bool = False, always_open: bool = False
) -> Survey:
    """Raises the errors of opening the job."""
    record = workspace.records.get(view.job.name)
    if record and not (ignore_cache or always_open) and _is_untouched(workspace, view, record):
        return Survey({name: [] for name in record.modules}, None)
    opened = OpenJob(view, workspace.parses)
    if record is None or ignore_cache:
        return Survey(
            {name: [Reason("fresh" if ignore_cache else "unknown")] for name in opened.modules}, opened
        )
    shared_reasons = list(_changed_reads(record.shared, view)) or [Reason("unfinished")]
    reasons: dict[str, list[Reason]] = {}
    for name in opened.modules:
        module = record.modules.get(name)
        if module is None:
            reasons[name] = [Reason("new")]
            continue
        reasons[name] = [
            *(shared_reasons if module.shared != opened.shared_digest else ()),
            *_changed_facts(module, opened),
            *_changed_reads(module.reads, view),
            *_changed_outputs(workspace, view.job, name, module),
        ]
    return Survey(reasons, opened)


def output_fault(workspace: Workspace, job: Job, path: str, entry: Entry) -> Reason | None:
    """Why the file is not as its module left it."""
    if entry.fingerprint == ONCE:
        return None if workspace.disk.exists(path) else Reason("deleted output", path)
    ownership = workspace.ownership
    actual, ends = ownership.look_at(path, entry)
    if actual in ("", UNREADABLE):
        return Reason("unreadable output" if actual else "deleted output", path)
    if actual != entry.fingerprint and not ownership.is_tidied_form(path, entry.fingerprint, actual):
        return Reason("other output" if ownership.voucher(path) else "edited output", path)
    # Line ends cannot be told byte by byte in UTF-16, which git does not convert either.
    if job.newline and ends and ends != job.newline and not job.encoding.startswith(("utf-16", "utf-32")):
        return Reason("line ends", path)
    return None


def _is_untouched(workspace: Workspace, view: View, record: JobRecord) -> bool:
    if not record.settled or any(_changed_reads(record.shared | record.opening, view)):
        return False
    for name, module in record.modules.items():
        if any(_changed_reads(module.reads, view)) or any(
            _changed_outputs(workspace, view.job, name, module)
        ):
            return False
    return True


def _changed_reads(reads: Reads, view: View) -> Iterator[Reason]:
    for key, answer in reads.items():
        if view.answer(key) != answer:
            yield changed_read(key, answer, view.answer(key))


def _changed_facts(module: ModuleRecord, opened: OpenJob) -> Iterator[Reason]:
    for fact, answer in module.facts.items():
        if opened.plan.fact(fact) != answer:
            yield Reason("changed", opened.plan.describe(fact))


def _changed_outputs(workspace: Workspace, job: Job, name: str, module: ModuleRecord) -> Iterator[Reason]:
    for path, fingerprint in module.outputs.items():
        if reason := output_fault(workspace, job, path, Entry(fingerprint, job.name, name)):
            yield reason
