"""Whether the outputs that a commit needs can be written to the work tree without touching unstaged work.

A file may be replaced if it has no unstaged edit. While the work tree has other inputs than the commit, the
file must also be as HEAD has it, since it may otherwise have been generated for those inputs. If one file
may not be replaced, none is, and the hook prints a command that stages the right bytes directly.
"""

import os
from collections.abc import Collection, Mapping
from typing import NamedTuple

from tplgen.engine.deps.overlay import files_read
from tplgen.engine.fs import file_lock
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.diff import Change, change_for
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.pipeline.render import File
from tplgen.engine.state.fingerprint import fingerprint, fingerprints_match
from tplgen.engine.state.local_folder import WATCHER_LOCK
from tplgen.engine.state.lockfile import Entry
from tplgen.engine.workspace import Session, Workspace
from tplgen.integrations.hook import stash
from tplgen.integrations.hook.index_disk import IndexDisk


class WorkTree(NamedTuple):
    """The user's own files, beside the plan for a commit. Make one with `load_work_tree`."""

    workspace: Workspace
    index_disk: IndexDisk
    commit: BuildPlan
    hidden: Mapping[str, str]  # see `stash.hidden_files`
    has_unstaged_inputs: bool
    has_untracked_inputs: bool

    def has_same_inputs(self) -> bool:
        return not (self.has_unstaged_inputs or self.has_untracked_inputs)

    def holds(self, change: Change) -> bool:
        """Return whether the change is made here already, so that `git add` would stage it."""
        path, place = change.path, self.index_disk.place(change.path)
        if (blob := self.hidden_blob(path)) is not None:
            git = self.index_disk.files.git
            wanted = stash.DELETED if change.after is None else git.store(place.name, change.after)
            return bool(blob) and wanted.startswith(blob)
        if change.after is None:
            # A file that is only outside a sparse checkout does not count as changed.
            is_deleted = bool(place.files and place.name in place.files.changed)
            return is_deleted and not self.workspace.disk.exists(path)
        if path == LOCK_FILE:
            return self.workspace.ownership.lock.matches(self._entries())
        is_equal = self.workspace.disk.read(path) == change.after
        return is_equal or (not place.staged() and self._is_filled_in(path))

    def plan_for(self, judged: Collection[Change], ignored: Collection[Change]) -> BuildPlan | None:
        """Return the plan that makes these changes here, or None if it would touch unstaged work."""
        plan = BuildPlan(self.workspace, self.commit.results)
        plan.claims, plan.released = self.commit.claims, self.commit.released
        plan.renames = self.commit.renames
        for change in judged:
            if change.path != LOCK_FILE and not self.holds(change):
                if not (own := self._change_here(change)):
                    return None
                plan.changes.append(own)
        for change in ignored:
            if not (change.hand_edits or (change.after is None and self.has_untracked_inputs)):
                plan.changes.append(change)
        plan.changes.sort(key=lambda change: change.after is not None)
        removed = {change.path for change in plan.changes if change.after is None}
        plan.entries = {path: entry for path, entry in self._entries().items() if path not in removed}
        if self.hidden_blob(LOCK_FILE) is not None or (plan.lock_change() and not self._may_rewrite_lock()):
            return None
        return plan if self.has_same_inputs() or not self._has_watcher() else None

    def hidden_blob(self, path: str) -> str | None:
        place = self.index_disk.place(path)
        return self.hidden.get(place.name) if place.files is self.index_disk.files else None

    def _entries(self) -> dict[str, Entry]:
        """Return the commit's lock entries, and the harmless ones of outputs that stay out of it."""
        lock, disk = self.workspace.ownership.lock, self.workspace.disk
        others = lock.entries.keys() - self.commit.entries.keys() - self.commit.released
        kept = (path for path in others if disk.exists(path) and not self.index_disk.place(path).staged())
        return self.commit.entries | {path: lock.entries[path][-1] for path in kept}

    def _is_filled_in(self, path: str) -> bool:
        """Return whether a new output differs only by what is the user's to change."""
        if not self.workspace.disk.status(path):
            return False
        entry = self.commit.entries.get(path)  # an output that is written once has none
        on_disk = self.workspace.ownership.fingerprint_on_disk
        return not entry or entry.fingerprint == on_disk(path, entry.fingerprint, entry.job)[0]

    def _change_here(self, change: Change) -> Change | None:
        path, disk = change.path, self.workspace.disk
        if self.hidden_blob(path) is not None or disk.is_link(path):
            return None
        current = disk.read(path)
        if current is None:
            is_free = change.after is not None and not (self.has_unstaged_inputs and self._is_changed(path))
            return Change(path, None, change.after) if is_free else None
        may_be_needed = self.has_unstaged_inputs or (self.has_untracked_inputs and change.after is None)
        if may_be_needed and self._is_changed(path):
            return None
        if current == change.before:
            return change
        entry = self.commit.entries.get(path)
        if entry and change.after is not None and self._is_edited_by_earlier_hook(path):
            job = self.workspace.project.jobs[entry.job]
            own = change_for(self.workspace, job, File(path, change.after, entry.fingerprint))
            return None if own is None or own.hand_edits else own
        for entry in self.workspace.ownership.entries(path):  # an earlier output, with nothing typed into it
            if fingerprints_match(entry.fingerprint, fingerprint(current)):
                return Change(path, current, change.after, entry)
        return None

    def _is_edited_by_earlier_hook(self, path: str) -> bool:
        """Return whether the file's unstaged edit was made by a hook, such as a formatter."""
        git, status = self.index_disk.files.git, self.workspace.disk.status(path)
        if "PRE_COMMIT" in os.environ and "GIT_INDEX_FILE" in git.variables:  # the user's edits are hidden
            return bool(self.index_disk.place(path).staged())
        index = git.has_temporary_index() and self.workspace.disk.status(git.variables["GIT_INDEX_FILE"])
        return bool(index and status and status.st_mtime_ns > index.st_mtime_ns)

    def _may_rewrite_lock(self) -> bool:
        return not (self.has_unstaged_inputs and self._is_changed(LOCK_FILE))

    def _is_changed(self, path: str) -> bool:
        """Return whether the file is not simply as HEAD has it."""
        place = self.index_disk.place(path)
        if place.files and place.name in place.files.changed:
            return True
        return not place.staged() and self.workspace.disk.exists(path)

    def _has_watcher(self) -> bool:
        """Return whether a watcher runs. It would at once undo what was written for other inputs."""
        with file_lock.try_acquire(self.workspace.disk.absolute(WATCHER_LOCK)) as is_free:
            return not is_free


def load_work_tree(index: IndexDisk, commit: BuildPlan, *, has_untracked_inputs: bool) -> WorkTree:
    """Load the work tree's state. The caller holds the run lock."""
    project = commit.workspace.project
    hidden = {
        name: blob
        for name, blob in stash.hidden_files(index.files.git).items()
        if name not in index.files.unstaged
    }
    reads = (files_read(result.overlay.values) for result in commit.results.values())
    inputs = {project.configuration.path}.union(*reads) - {claim.path for claim in commit.claims}
    work_tree = WorkTree(
        Session(Disk(index.root)).load(project), index, commit, hidden, False, has_untracked_inputs
    )
    is_unstaged = any(
        path in index.unstaged_reads or work_tree.hidden_blob(path) is not None for path in inputs
    )
    return work_tree._replace(has_unstaged_inputs=is_unstaged)
