"""Removing the outputs that nobody edited."""

from collections.abc import Collection

from tplgen.diagnostics import Location, error, warning
from tplgen.engine.deps.deps_log import save_records
from tplgen.engine.fs.paths import LOCK_FILE, Fence
from tplgen.engine.pipeline.diff import removal_of, with_line_ends_of
from tplgen.engine.state.lockfile import lock_text
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace


def clean(workspace: Workspace, paths: Collection[str], *, dry_run: bool = False) -> Status:
    """Remove these outputs and their lines in the lock, saying so for each."""
    ownership, disk, console = workspace.ownership, workspace.disk, workspace.console
    fence = Fence(disk)
    for path in paths:
        if fault := fence.fault(path):
            raise error(
                f"the lock cannot list {path}: {fault}", ownership.lock.locate(path), "delete this line"
            )
    edited = set()
    for removal in filter(None, (removal_of(workspace, path) for path in sorted(paths))):
        if removal.hand_edits:
            edited.add(removal.path)
            hint = "delete it yourself if you do not need the edit"
            console.show([warning("kept, as it was edited by hand", Location(removal.path), hint)])
            continue
        if not dry_run:
            disk.remove(removal.path)
        verb = console.paint("would remove" if dry_run else "removed", "removed")
        console.say(f"{verb} {console.where(Location(removal.path))}")
    if not dry_run:
        _forget(workspace, set(paths) - edited)
    return Status.HAND_EDIT if edited else Status.FINE


def _forget(workspace: Workspace, gone: set[str]) -> None:
    ownership = workspace.ownership
    entries = {path: ownership.owners[path] for path in ownership.lock.entries.keys() - gone}
    if not entries:
        workspace.disk.remove(LOCK_FILE)
        save_records(workspace.cache, {})
    elif not ownership.lock.says(entries):
        content = with_line_ends_of(ownership.lock_content or b"", lock_text(entries).encode())
        workspace.disk.write(LOCK_FILE, content)
