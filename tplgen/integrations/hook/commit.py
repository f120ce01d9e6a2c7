"""The hook for one project: check the commit as a clone would, and if it is stale say how to mend it.

    the commit        the hook                                                   status
    is up to date     writes at most the outputs that git ignores                0
    is stale          writes its outputs if that touches no unstaged work, and   1
                      prints the commands that stage them
    has an error      shows it, and names the inputs that are not staged         2
    has a hand edit   shows it                                                   3

Invariant: the hook never changes the index, and the verdict depends only on the index and ignored files.
"""

import contextlib
import os
from collections.abc import Iterator

from tplgen.config import FILE_NAMES, load_project
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.engine.build import build
from tplgen.engine.console import Console
from tplgen.engine.deps.overlay import Overlay, files_read
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import LOCK_FILE, file_of
from tplgen.engine.pipeline.apply import save_job_records
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.state.journal import Journal, load_journal
from tplgen.engine.state.lockfile import parse_lock
from tplgen.engine.state.stat_cache import StatCache
from tplgen.engine.status import Status
from tplgen.engine.workspace import Session, Workspace
from tplgen.integrations.hook import letter_case, line_ends
from tplgen.integrations.hook.git import Git
from tplgen.integrations.hook.index_disk import IndexDisk
from tplgen.integrations.hook.staged_files import StagedFiles

_STAGE_IT = "stage it, or have git ignore it"


class _CommitConsole(Console):
    """Quotes the staged version of a file in a diagnostic."""

    def __init__(self, disk: IndexDisk) -> None:
        super().__init__(disk.root)
        self._disk = disk


def run_hook(git: Git, root: str, *, write: bool) -> Status:
    """Judge the commit for the project in `root`, which is absolute and need not be checked out."""
    files = StagedFiles(git)
    disk = IndexDisk(root, files)
    session = Session(disk)
    session.console = _CommitConsole(disk)
    try:
        files.load(os.path.relpath(root, git.top).replace(os.sep, "/"))
        if not os.path.isdir(root):
            disk.move_local_folder_into_git()
        project = load_project(root, disk.read)
        if project is None:
            name = next((name for name in FILE_NAMES if Disk(root).status(name)), FILE_NAMES[0])
            raise error("the commit lacks this configuration", Location(name), "stage it")
        with session.open(project) as workspace:
            return _judge(workspace, disk, write)
    except TplgenError as failure:
        session.console.show(failure.diagnostics)
        return Status.ERROR
    finally:
        for repository in files.with_submodules():
            repository.blobs.close()


def _judge(workspace: Workspace, disk: IndexDisk, write: bool) -> Status:
    console = workspace.console
    plan = _plan_commit(workspace, disk)
    judged, ignored = _changes(plan, disk)
    left_out = _untracked_inputs(plan, disk)
    console.show(map(_left_out_note, sorted(left_out)))
    if (judged or plan.has_errors()) and (status := _without_submodules(plan, disk)) is not None:
        return status
    console.show(plan.diagnostics)
    if plan.has_errors():
        return Status.ERROR
    console.show(found._replace(severity="warning") for change in ignored for found in change.hand_edits)
    line_ends.refuse_converted_line_ends(plan, disk)
    letter_case.refuse_misspelled_folders(plan, disk)
    misspelled = letter_case.staged_under_other_names(plan, disk)
    for path in sorted(misspelled.keys() - {change.path for change in judged}):
        judged.append(Change(path, disk.read(path), disk.read(path)))
    if not judged:
        console.show(_forgotten_removals(plan, disk))
        return _finish_passing(plan, disk, ignored if write and not left_out else [])
    from tplgen.integrations.hook.mending import mend
    from tplgen.integrations.hook.work_tree import load_work_tree

    work_tree = load_work_tree(disk, plan, has_untracked_inputs=bool(left_out))
    return mend(work_tree, judged, ignored, list(misspelled.values()), write)


def _plan_commit(workspace: Workspace, disk: IndexDisk) -> BuildPlan:
    """Return what `generate` would change in a clone. It is forced, so that it also plans past hand edits."""
    plan = build(workspace, Options(force=True), write=False)
    if any(change.hand_edits for change in plan.changes):
        # An output may be staged without its line in the lock. That is stale, but it is no hand edit.
        workspace.ownership.journal = _all_known_outputs(workspace, disk)
        plan = build(workspace, Options(force=True), write=False)
    return plan


def _all_known_outputs(workspace: Workspace, disk: IndexDisk) -> Journal:
    """Return a journal, never to be saved, that also has the entries of HEAD's lock and the work tree's."""
    history: dict[str, list[list[str]]] = {}
    for content in (_lock_in_head(disk), Disk(disk.root).read(LOCK_FILE)):
        for path, entries in parse_lock(content).entries.items():
            history.setdefault(path, []).extend(map(list, entries))
    journal = load_journal(workspace.local_folder)
    for path in journal.paths():
        history.setdefault(path, []).extend(map(list, journal.entries(path)))
    return Journal(workspace.local_folder, history)


def _lock_in_head(disk: IndexDisk) -> bytes:
    return disk.files.git.run("cat-file", "blob", f"HEAD:{disk.place(LOCK_FILE).name}", fine=(0, 128))


def _changes(plan: BuildPlan, disk: IndexDisk) -> tuple[list[Change], list[Change]]:
    """Return the changes that the commit needs, the lock's included, and those to ignored outputs."""
    dropped = plan.workspace.ownership.lock.entries.keys() - plan.entries.keys()
    disk.hide(path for path in dropped if not disk.place(path).staged())
    lock_change = plan.lock_change() if plan.lock_is_wrong() else None
    changes = [change for change in plan.changes if not line_ends.is_staged_but_converted(change, disk)]
    changes += filter(None, [lock_change])
    ignored = disk.ignored(change.path for change in changes)
    judged = [change for change in changes if change.path not in ignored]
    return judged, [change for change in plan.changes if change.path in ignored]


def _untracked_inputs(plan: BuildPlan, disk: IndexDisk) -> set[str]:
    """Return the untracked files that `generate` would read in the work tree."""
    if not any(files.untracked for files in disk.files.with_submodules()):
        return set()
    real, paths = Disk(disk.root), set[str]()
    for result in plan.results.values():
        overlay, recorded = Overlay(result.job, real, StatCache(real), {}), result.overlay.values
        with contextlib.suppress(TplgenError):
            job = overlay.expanded_job()
            paths.update(job.named_inputs())
        if result.job.block and result.failed:  # it may lack the file that holds its block
            owners = plan.workspace.ownership.owners
            paths.update(file_of(path) for path, owner in owners.items() if owner.job == result.job.name)
        # A file that the commit holds is not untracked, and the patterns are dealt with.
        others = (
            key for key in recorded if not key.startswith(("glob:", "file:") if recorded[key] else "glob:")
        )
        paths.update(files_read({key: overlay.resolve(key) for key in others}))
    paths -= {claim.path for claim in plan.claims} | plan.workspace.ownership.journal.paths()
    return {path for path in paths if not disk.status(path) and disk.place(path).is_untracked()}


def _left_out_note(path: str) -> Diagnostic:
    message = "this input is untracked, so the commit is checked without it"
    return Diagnostic(message, Location(path), _STAGE_IT, severity="note")


def _without_submodules(plan: BuildPlan, disk: IndexDisk) -> Status | None:
    """Return the status if the plan needed a submodule that is not checked out, else None.

    Such a commit cannot be checked. It passes if it changes no input, no output and not the lock.
    """
    missing = [files for files in disk.files.with_submodules() if not files.is_available]
    if not missing:
        return None
    reads = (files_read(result.overlay.values) for result in plan.results.values())
    folders = [disk.relative(files.git.top) for files in missing]
    own = (LOCK_FILE, plan.workspace.project.configuration.path, *plan.workspace.ownership.owners, *folders)
    absolute = {disk.resolve(path) for path in set(own).union(*reads)}
    listed = {disk.resolve(name) for result in plan.results.values() for name in result.overlay.listings}
    git = disk.files.git
    states = git.names("diff", "--cached", "--name-status", "--no-renames", "--no-relative")
    is_affected = any(
        path in absolute or (state == "D" and os.path.dirname(path) in listed)
        for state, name in zip(states[::2], states[1::2], strict=True)
        for path in [os.path.normpath(os.path.join(git.top, name))]
    )
    message = (
        "this submodule is not checked out at its staged commit, so the generated files cannot be checked"
    )
    hint = "run `git submodule update --init --recursive`"
    found = [warning(message, Location(folder), hint) for folder in folders]
    plan.workspace.console.show(each._replace(severity="error") if is_affected else each for each in found)
    return Status.ERROR if is_affected else Status.FINE


def _forgotten_removals(plan: BuildPlan, disk: IndexDisk) -> Iterator[Diagnostic]:
    """Yield a warning for each output that the commit drops from the lock, but whose removal is unstaged."""
    if disk.place(LOCK_FILE).name not in disk.files.changed:
        return
    from tplgen.integrations.hook import stash

    dropped = parse_lock(_lock_in_head(disk)).entries.keys() - plan.entries.keys()
    kept = sorted(path for path in dropped if disk.place(path).staged())
    hidden = stash.hidden_files(disk.files.git) if kept else {}
    for path in kept:
        place = disk.place(path)
        is_deleted = place.name in disk.files.changed and not Disk(disk.root).exists(path)
        if is_deleted or hidden.get(place.name) == stash.DELETED:
            message = "this file is no longer generated, but the commit keeps it"
            yield warning(message, Location(path), "stage its removal, unless it is now yours")


def _finish_passing(plan: BuildPlan, disk: IndexDisk, ignored: list[Change]) -> Status:
    """Write the ignored outputs, unless the work tree has other inputs; and keep the cache warm."""
    if ignored and os.path.isdir(disk.root):
        from tplgen.integrations.hook.mending import write_ignored_outputs

        if write_ignored_outputs(plan, disk, ignored):
            return Status.FINE
    if not any(result.programs for result in plan.results.values()):  # those must still run
        save_job_records(plan)
    return Status.FINE
