"""Carrying a proposal out. The order lets the next run converge after a kill between any two writes:
journal, removals, outputs, lock, programs, records."""

import time

from tplgen.build.changes import Change
from tplgen.build.disk import CACHE_FOLDER
from tplgen.build.paths import LOCK_FILE
from tplgen.build.proposal import Proposal
from tplgen.build.records import save_records
from tplgen.diagnostics import Diagnostic, Location, TplgenError

COPIES_FOLDER = f"{CACHE_FOLDER}/overwritten"


def carry_out(proposal: Proposal) -> None:
    """Afterwards the proposal lists only what was really done, and the errors that were met."""
    if proposal.is_void:
        return
    workspace = proposal.workspace
    planned, proposal.changes = proposal.changes, []
    try:
        workspace.ownership.promise(proposal.entries, {c.path: c.voucher for c in planned if c.voucher})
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
        proposal.lock_is_written = _attempt_write(proposal, LOCK_FILE, lock_change.after)
    _run_programs(proposal, unwritten)
    _remember(proposal)


def _swap(proposal: Proposal, change: Change, copies: str) -> bool:
    """Compare and swap: rendering took time, and a person may have saved the file meanwhile."""
    try:
        present = proposal.workspace.disk.read(change.path)
    except TplgenError as failure:
        proposal.diagnostics += failure.diagnostics
        return False
    if present != change.before:
        late_edit = Diagnostic(
            "this file changed while tplgen was at work", Location(change.path), "run again"
        )
        proposal.refused.append(change._replace(hand_edits=(late_edit,)))
        return False
    if change.hand_edits and present is not None:
        copy = f"{copies}/{change.path}"
        if not _attempt_write(proposal, copy, present):
            return False
        proposal.diagnostics.append(
            Diagnostic(f"your version is kept as {copy}", Location(change.path), severity="note")
        )
    return _attempt_write(proposal, change.path, change.after)


def _attempt_write(proposal: Proposal, path: str, content: bytes | None) -> bool:
    disk = proposal.workspace.disk
    try:
        if content is None:
            disk.remove(path)
        elif (status := disk.write(path, content)) and path in proposal.entries:
            proposal.workspace.ownership.has_written(path, proposal.entries[path], content, status)
    except TplgenError as failure:
        proposal.diagnostics += failure.diagnostics
        return False
    return True


def _restore_entry(proposal: Proposal, change: Change) -> None:
    """The lock must go on describing a file that could not be changed."""
    proposal.entries.pop(change.path, None)
    if entry := change.voucher or proposal.workspace.ownership.owners.get(change.path):
        proposal.entries[change.path] = entry


def _run_programs(proposal: Proposal, unwritten: set[str]) -> None:
    for run in proposal.runs.values():
        unfinished = {claim.entry.module for claim in run.claims if claim.path in unwritten}
        for module, command, location in run.programs:
            if module not in unfinished and (
                failure := _run(command, location, proposal.workspace.disk.root)
            ):
                proposal.diagnostics.append(failure)
                unfinished.add(module)
        run.forget(unfinished)


def _run(command: str, location: Location, root: str) -> Diagnostic | None:
    import subprocess
    import sys

    done = subprocess.run(
        command,
        shell=True,
        cwd=root,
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
