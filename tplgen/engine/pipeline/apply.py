"""Writing a plan to disk.

The order is journal, renames, removals, outputs, lock, programs, dependency log. After a crash between any
two writes, the journal identifies each file written so far, and the old log still shows its module as dirty.
So the next run finishes the work, and mistakes nothing for a hand edit.
"""

import contextlib
import os
import sys
import time
from collections.abc import Iterator

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.deps.deps_log import save_records
from tplgen.engine.fs.atomic import FileAppearedError
from tplgen.engine.pipeline.block_changes import repeated_on
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.state.local_folder import BACKUP_FOLDER
from tplgen.engine.workspace import RUNNING_IN


def apply(plan: BuildPlan) -> None:
    """Make the plan's changes. Afterwards it lists only those that were made, and any errors."""
    plan.is_applied = True
    if plan.has_fatal_error:
        return
    workspace = plan.workspace
    planned, plan.changes = plan.changes, []
    replaced = {path: entry for change in planned for path, entry in change.outputs().items() if entry}
    try:
        workspace.ownership.write_journal(plan.entries, replaced, plan.released)
    except TplgenError as failure:
        if planned:
            plan.diagnostics += failure.diagnostics
            plan.has_fatal_error = True
            return
    backups = f"{BACKUP_FOLDER}/{time.strftime('%Y%m%d-%H%M%S')}-{time.time_ns() % 10**9:09}"
    for old, new in plan.renames.items():
        with _collecting_errors(plan):
            workspace.disk.rename(old, new)
    unwritten: set[str] = set()
    for done, change in enumerate(planned, 1):
        workspace.console.progress("writing", done, len(planned))
        if _compare_and_swap(plan, change, backups):
            plan.changes.append(change)
        else:
            unwritten.update(change.outputs())
            _restore_entry(plan, change)
    if lock_change := plan.lock_change():
        with _collecting_errors(plan):
            _write_or_remove(plan, lock_change._replace(before=b""))  # whatever is there by now
            plan.lock_is_written = True
    _run_programs(plan, unwritten)
    save_job_records(plan)


def _compare_and_swap(plan: BuildPlan, change: Change, backups: str) -> bool:
    """Make a change unless a person has saved the file since it was compared. Return whether it was made."""
    disk, path = plan.workspace.disk, change.path
    if change.before == change.after:  # it was only renamed
        return True
    with _collecting_errors(plan):
        if change.blocks:  # the rest of the file is the person's to save at any time
            change = repeated_on(disk.read(path), change)
        with contextlib.suppress(FileAppearedError):
            if change.hand_edits and change.before is not None:
                disk.write(f"{backups}/{path}", change.before)
                note = Diagnostic(
                    f"your version is kept as {backups}/{path}", Location(path), severity="note"
                )
                plan.diagnostics.append(note)
            if change.before is None or disk.read(path) == change.before:
                _write_or_remove(plan, change)
                return True
        late_edit = Diagnostic("this file changed while tplgen was at work", Location(path), "run again")
        plan.refused.append(change._replace(hand_edits=(late_edit,)))
    return False


def _write_or_remove(plan: BuildPlan, change: Change) -> None:
    workspace, path = plan.workspace, change.path
    if change.after is None:
        workspace.disk.remove(path)
        return
    status = workspace.disk.write(path, change.after, is_new=change.before is None)
    if status and path in plan.entries:
        workspace.ownership.cache_fingerprint(path, plan.entries[path], change.after, status)


@contextlib.contextmanager
def _collecting_errors(plan: BuildPlan) -> Iterator[None]:
    try:
        yield
    except TplgenError as failure:
        plan.diagnostics += failure.diagnostics


def _restore_entry(plan: BuildPlan, change: Change) -> None:
    """Put back the old lock entry of a file that could not be changed."""
    for path, replaced in change.outputs().items():
        plan.entries.pop(path, None)
        if entry := replaced or plan.workspace.ownership.owners.get(path):
            plan.entries[path] = entry


def _run_programs(plan: BuildPlan, unwritten: set[str]) -> None:
    for result in plan.results.values():
        unfinished = {claim.entry.module for claim in result.claims if claim.path in unwritten}
        for module, command, location in result.programs:
            failure = module not in unfinished and _run_program(command, location, plan.workspace.disk.root)
            if failure:
                plan.diagnostics.append(failure)
                unfinished.add(module)
        result.mark_failed(unfinished)


def _run_program(command: str, location: Location, root: str) -> Diagnostic | None:
    import subprocess

    done = subprocess.run(
        command,
        shell=True,
        cwd=root,
        env={**os.environ, RUNNING_IN: root},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    sys.stderr.write(done.stdout.decode(errors="replace"))  # standard output is for the report
    if done.returncode == 0:
        return None
    hint = "the outputs are written; the next run tries the command again"
    return Diagnostic(f"`{command}` ended with status {done.returncode}", location, hint)


def save_job_records(plan: BuildPlan) -> None:
    """Save the dependency log. A record is checked against the disk before use, so it needs no outputs."""
    workspace = plan.workspace
    records = {name: record for name, record in workspace.records.items() if name in workspace.project.jobs}
    records |= {name: result.record for name, result in plan.results.items() if result.record}
    if records != workspace.records or workspace.local_folder.is_damaged:
        save_records(workspace.cache, records)
