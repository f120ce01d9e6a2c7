"""The pre-commit hook: generate for what is staged, and fail until the result is staged too."""

from collections.abc import Iterator
from functools import cached_property

from tplgen.diagnostics import Diagnostic, Location, warning
from tplgen.engine.build import conclude
from tplgen.engine.deps.overlay import files_read
from tplgen.engine.fs import file_lock as turns
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.job_build import Options
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.state.fingerprint import ONCE
from tplgen.engine.state.lockfile import Lock
from tplgen.engine.status import Status
from tplgen.engine.workspace import WATCHER_LOCK, Workspace
from tplgen.integrations.hook import instructions as remedies
from tplgen.integrations.hook import stash
from tplgen.integrations.hook import untracked_models as drafts
from tplgen.integrations.hook.git import Git

_STAGE_IT = "stage it, or have git ignore it"


def run_hook(workspace: Workspace, git: Git, *, write: bool) -> Status:
    commit = Commit(workspace, git)
    workspace.console.show(map(_draft_notice, sorted(commit.drafts)))
    if commit.drafts and not commit.jobs:
        return Status.FINE
    proposal = commit.proposal
    workspace.console.show(commit.warnings())
    changes = commit.changes(mend_lock=write or proposal.lock_is_wrong())
    is_entangled = commit.would_undo(changes)
    report = conclude(proposal, write=write and not is_entangled)
    workspace.console.show(report.diagnostics)
    if proposal.is_carried_out and (report.written or report.removed):
        workspace.console.say("\n".join(report.change_lines(workspace.console)))
    if report.status > Status.OUT_OF_DATE:
        return report.status

    unmade = [] if proposal.is_carried_out else changes
    paths = sorted(commit.not_staged(changes) | {change.path for change in unmade})
    if not paths:
        return Status.FINE
    if proposal.is_carried_out or (commit.work_tree_has(unmade) and not commit.has_other_inputs):
        remedy = remedies.add(git, paths)
    elif is_entangled or commit.has_other_inputs:
        remedy = remedies.restore(git, paths, commit.tree(paths, unmade))
    else:
        remedy = remedies.generate_and_add(git, paths)
    workspace.console.say(remedy)
    return Status.OUT_OF_DATE


class Commit:
    """What is about to be committed, and how the user's work tree differs from it."""

    def __init__(self, workspace: Workspace, git: Git) -> None:
        self._workspace = workspace
        self._git = git
        self._staged_modes = git.staged_modes()
        self._untracked = git.untracked()
        self._hidden = git.from_project(stash.hidden_files(workspace.disk.root))
        self.drafts = drafts.find_drafts(workspace, self._untracked)
        self.jobs = (
            drafts.jobs_without_drafts(workspace, self.drafts) if self.drafts else workspace.project.jobs
        )

    @cached_property
    def proposal(self) -> Proposal:
        project = self._workspace.project
        selected = tuple(self.jobs) if len(self.jobs) < len(project.jobs) else ()
        options = Options(selected, left_out=self.drafts, spared=self._spared)
        return Proposal(self._workspace.configured(project._replace(jobs=project.jobs | self.jobs)), options)

    @cached_property
    def has_other_inputs(self) -> bool:
        """Whether the work tree, once the commit is over, has other inputs than the commit."""
        return bool(self.drafts or self._hidden & self._inputs)

    def warnings(self) -> Iterator[Diagnostic]:
        """About what would make `tplgen check` fail in a clone."""
        claimed = {claim.path for claim in self.proposal.claims}
        for path in sorted(self._inputs & self._untracked - claimed):
            yield warning("the outputs depend on this file, which is untracked", Location(path), _STAGE_IT)
        for path in sorted(self._spared & self._staged_modes.keys() - claimed):
            hint = "stage the model too, or take this out with `git rm --cached`"
            yield warning("this output of an untracked model is in the commit", Location(path), hint)

    def changes(self, *, mend_lock: bool) -> list[Change]:
        """The proposal's, but for ignored files and the removal of files that were never staged."""
        lock_change = self.proposal.lock_change() if mend_lock else None
        changes = [*self.proposal.changes, *filter(None, [lock_change])]
        outside = [change for change in changes if change.path not in self._staged_modes]
        exempt = self._git.ignored([change.path for change in outside])
        exempt.update(change.path for change in outside if change.after is None)
        return [change for change in changes if change.path not in exempt]

    def would_undo(self, changes: list[Change]) -> bool:
        """Whether pre-commit putting hidden work back, or a watcher, would replace files written now."""
        if not self._hidden.isdisjoint(
            {LOCK_FILE, *self.proposal.entries, *self._workspace.ownership.owners}
        ):
            return True
        if not (changes and self.has_other_inputs):
            return False
        with turns.attempt(self._workspace.disk.absolute(WATCHER_LOCK)) as no_watcher:
            return not no_watcher

    def work_tree_has(self, changes: list[Change]) -> bool:
        """Whether the changes are made already, in files that pre-commit is hiding."""
        last_written = self._workspace.ownership.last_written
        was_generated = all(
            last_written(path) == entry.fingerprint for path, entry in self.proposal.entries.items()
        )
        return all(was_generated and change.path in self._hidden for change in changes)

    def not_staged(self, changes: list[Change]) -> set[str]:
        """The outputs, removed ones too, and the lock, where the work tree differs from the index."""
        ours = {LOCK_FILE, *(change.path for change in changes)}
        for path, entry, _ in self.proposal.claims:
            if entry.fingerprint != ONCE or path not in self._staged_modes:  # once staged, it is the user's
                ours.add(path)
        # An earlier run may have removed an output and its line, which git's copies of the lock still have.
        for revision in ("", "HEAD"):
            listed = Lock(self._git.content(revision, LOCK_FILE)).entries
            ours.update(path for path in listed.keys() - ours if not self._workspace.disk.exists(path))
        return ours & (self._git.unstaged() | self._git.untracked())

    def tree(self, paths: list[str], changes: list[Change]) -> str:
        """The name of a git tree with these files as they are to be committed."""
        contents = {path: self._workspace.disk.read(path) for path in paths}
        contents |= {change.path: change.after for change in changes}
        files = {path: content for path, content in contents.items() if content is not None}
        return self._git.tree_of(files, self._staged_modes)

    @cached_property
    def _inputs(self) -> set[str]:
        read = (path for run in self.proposal.runs.values() for path in files_read(run.view.answers))
        return {self._workspace.project.configuration.path, *read}

    @cached_property
    def _spared(self) -> frozenset[str]:
        """The outputs of drafts and of hidden work, which are not ours to remove."""
        ownership, tracked = self._workspace.ownership, self._staged_modes.keys()
        spared = drafts.outputs_with_drafts(self._workspace, tracked) if self.drafts else set()
        if self._hidden:  # the lock's lines for them are hidden too
            spared |= ownership.owners.keys() - tracked - ownership.lock.entries.keys()
        return frozenset(spared)


def _draft_notice(path: str) -> Diagnostic:
    message = "this model is untracked, so the commit is generated without it"
    return Diagnostic(message, Location(path), _STAGE_IT, severity="note")
