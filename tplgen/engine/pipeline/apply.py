"""Carrying a proposal out. The order lets the next run converge after a kill between any two writes:
journal, removals, outputs, lock, programs, records."""

import contextlib
import os
import sys
import time
from collections.abc import Iterator

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.deps.deps_log import save_records
from tplgen.engine.fs.atomic import FileAppearedError
from tplgen.engine.fs.disk import CACHE_FOLDER
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.workspace import RUNNING_IN

COPIES_FOLDER = f"{CACHE_FOLDER}/overwritten"


def carry_out(proposal: Proposal) -> None:
    """Afterwards the proposal lists only what was really done, and the errors that were met."""
    proposal.is_carried_out = True
    if proposal.is_void:
        return
    workspace = proposal.workspace
    planned, proposal.changes = proposal.changes, []
    vouchers = {change.path: change.voucher for change in planned if change.voucher}
    try:
        workspace.ownership.promise(proposal.entries, vouchers, proposal.given_up)
    except TplgenError as failure:
        if planned:
            proposal.diagnostics += failure.diagnostics
            proposal.is_void = True
            return
    copies = f"{COPIES_FOLDER}/{time.strftime('%Y%m%d-%H%M%S')}-{time.time_ns() % 10**9:09}"
    unwritten = set()
    for done, change in enumerate(planned, 1):
        workspace.console.progress("writing", done, len(planned))
        if _swap(proposal, change, copies):
            proposal.changes.append(change)
        else:
            unwritten.add(change.path)
            _restore_entry(proposal, change)
    if lock_change := proposal.lock_change():
        with _noting_errors(proposal):
            _make(proposal, lock_change._replace(before=b""))  # whatever is there by now
            proposal.lock_is_written = True
    _run_programs(proposal, unwritten)
    _remember(proposal)


def _swap(proposal: Proposal, change: Change, copies: str) -> bool:
    """Compare and swap: rendering took time, and a person may have saved the file meanwhile."""
    disk, path = proposal.workspace.disk, change.path
    with _noting_errors(proposal):
        with contextlib.suppress(FileAppearedError):
            if change.hand_edits and change.before is not None:
                disk.write(f"{copies}/{path}", change.before)
                note = Diagnostic(f"your version is kept as {copies}/{path}", Location(path), severity="note")
                proposal.diagnostics.append(note)
            if change.before is None or disk.read(path) == change.before:
                _make(proposal, change)
                return True
        late_edit = Diagnostic("this file changed while tplgen was at work", Location(path), "run again")
        proposal.refused.append(change._replace(hand_edits=(late_edit,)))
    return False


def _make(proposal: Proposal, change: Change) -> None:
    workspace, path = proposal.workspace, change.path
    if change.after is None:
        workspace.disk.remove(path)
        return
    status = workspace.disk.write(path, change.after, is_new=change.before is None)
    if status and path in proposal.entries:
        workspace.ownership.has_written(path, proposal.entries[path], change.after, status)


@contextlib.contextmanager
def _noting_errors(proposal: Proposal) -> Iterator[None]:
    try:
        yield
    except TplgenError as failure:
        proposal.diagnostics += failure.diagnostics


def _restore_entry(proposal: Proposal, change: Change) -> None:
    """The lock must go on describing a file that could not be changed."""
    proposal.entries.pop(change.path, None)
    if entry := change.voucher or proposal.workspace.ownership.owners.get(change.path):
        proposal.entries[change.path] = entry


def _run_programs(proposal: Proposal, unwritten: set[str]) -> None:
    for run in proposal.runs.values():
        unfinished = {claim.entry.module for claim in run.claims if claim.path in unwritten}
        for module, command, location in run.programs:
            failure = module not in unfinished and _run(command, location, proposal.workspace.disk.root)
            if failure:
                proposal.diagnostics.append(failure)
                unfinished.add(module)
        run.forget(unfinished)


def _run(command: str, location: Location, root: str) -> Diagnostic | None:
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


def _remember(proposal: Proposal) -> None:
    workspace = proposal.workspace
    records = {name: record for name, record in workspace.records.items() if name in workspace.project.jobs}
    records |= {name: run.record for name, run in proposal.runs.items() if run.record}
    if records != workspace.records or workspace.cache.was_garbled:
        save_records(workspace.cache, records)
