"""The pre-commit hook: generate for what is staged, and fail until the result is staged too.

    the staged outputs   the work tree                   the hook
    are right            anything                        passes
    are wrong            has the commit's inputs         writes the outputs, and asks for `git add`
    are wrong            has other inputs or outputs,    writes nothing, stores the right outputs in a git
                         which would replace ours        tree, and asks for `git restore --staged`

Invariant: the hook changes neither the index nor a person's unstaged work.
"""

from collections.abc import Iterator, Set
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, warning
from tplgen.engine.build import build
from tplgen.engine.deps.overlay import files_read
from tplgen.engine.fs import file_lock
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.apply import apply
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.pipeline.report import report_of
from tplgen.engine.state.fingerprint import ONCE
from tplgen.engine.state.local_folder import WATCHER_LOCK
from tplgen.engine.state.lockfile import parse_lock
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace
from tplgen.integrations.hook import instructions, letter_case, stash, untracked_models
from tplgen.integrations.hook.git import Git

_STAGE_IT = "stage it, or have git ignore it"


def run_hook(workspace: Workspace, git: Git, *, write: bool) -> Status:
    commit = _plan_commit(workspace, git)
    if commit is None:
        return Status.FINE
    plan = commit.plan
    workspace.console.show(commit.warnings())
    changes = commit.changes(with_lock=write or plan.lock_is_wrong())
    would_be_undone = commit.would_undo(changes)
    if write and not would_be_undone:
        apply(plan)
    report = report_of(plan)
    workspace.console.show(report.diagnostics)
    if plan.is_applied and (report.written or report.removed):
        workspace.console.say("\n".join(report.change_lines(workspace.console)))
    if report.status > Status.OUT_OF_DATE:
        return report.status
    letter_case.refuse_misspelled_folders(plan, git)
    staged_names = letter_case.staged_under_other_names(plan, commit.staged_modes)
    if staged_names and (plan.is_applied or not plan.renames):
        workspace.console.say(instructions.respell(git, staged_names))
        return Status.OUT_OF_DATE

    unmade = [] if plan.is_applied else changes
    paths = sorted(commit.not_staged(changes) | {change.path for change in unmade})
    if not paths:
        return Status.FINE
    if plan.is_applied or (commit.work_tree_has(unmade) and not commit.has_other_inputs):
        instruction = instructions.add(git, paths)
    elif would_be_undone or commit.has_other_inputs:
        instruction = instructions.restore(git, paths, commit.tree(paths, unmade))
    else:
        instruction = instructions.generate_and_add(git, paths)
    workspace.console.say(instruction)
    return Status.OUT_OF_DATE


class Commit(NamedTuple):
    """What is about to be committed, and how the user's work tree differs from it."""

    git: Git
    plan: BuildPlan
    staged_modes: dict[str, str]
    hidden: Set[str]  # files whose unstaged changes pre-commit is hiding
    untracked_inputs: Set[str]
    kept_orphans: Set[str]  # the outputs of untracked models and of hidden work
    has_other_inputs: bool  # the work tree, once the commit is over, has other inputs than the commit

    def warnings(self) -> Iterator[Diagnostic]:
        """Yield a warning for each thing that would make `tplgen check` fail in a clone."""
        claimed = {claim.path for claim in self.plan.claims}
        for path in sorted(self.untracked_inputs - claimed):
            yield warning("the outputs depend on this file, which is untracked", Location(path), _STAGE_IT)
        for path in sorted(self.kept_orphans & self.staged_modes.keys() - claimed):
            hint = "stage the model too, or take this out with `git rm --cached`"
            yield warning("this output of an untracked model is in the commit", Location(path), hint)

    def changes(self, *, with_lock: bool) -> list[Change]:
        """Return the changes, but for ignored files and removals of files that were never staged."""
        lock_change = self.plan.lock_change() if with_lock else None
        changes = [*self.plan.changes, *filter(None, [lock_change])]
        outside = [change for change in changes if change.path not in self.staged_modes]
        exempt = self.git.ignored([change.path for change in outside])
        exempt.update(change.path for change in outside if change.after is None)
        return [change for change in changes if change.path not in exempt]

    def would_undo(self, changes: list[Change]) -> bool:
        """Return whether pre-commit restoring hidden work, or a watcher, would replace files written now."""
        workspace = self.plan.workspace
        if not self.hidden.isdisjoint({LOCK_FILE, *self.plan.entries, *workspace.ownership.owners}):
            return True
        if not (changes and self.has_other_inputs):
            return False
        with file_lock.try_acquire(workspace.disk.absolute(WATCHER_LOCK)) as no_watcher:
            return not no_watcher

    def work_tree_has(self, changes: list[Change]) -> bool:
        """Return whether the changes are made already, in files that pre-commit is hiding."""
        last_written = self.plan.workspace.ownership.journal.last_written
        was_generated = all(
            last_written(path) == entry.fingerprint for path, entry in self.plan.entries.items()
        )
        return all(was_generated and change.path in self.hidden for change in changes)

    def not_staged(self, changes: list[Change]) -> set[str]:
        """Return the outputs, removed ones too, and the lock, where the work tree differs from the index."""
        ours = {LOCK_FILE, *(change.path for change in changes)}
        for path, entry, _ in self.plan.claims:
            if entry.fingerprint != ONCE or path not in self.staged_modes:  # once staged, it is the user's
                ours.add(path)
        # An earlier run may have removed an output and its line, which git's copies of the lock still have.
        for revision in ("", "HEAD"):
            listed = parse_lock(self.git.content(revision, LOCK_FILE)).entries
            ours.update(path for path in listed.keys() - ours if not self.plan.workspace.disk.exists(path))
        return ours & (self.git.unstaged() | self.git.untracked())

    def tree(self, paths: list[str], changes: list[Change]) -> str:
        """Store a git tree of these files as they are to be committed, and return its name."""
        contents = {path: self.plan.workspace.disk.read(path) for path in paths}
        contents |= {change.path: change.after for change in changes}
        files = {path: content for path, content in contents.items() if content is not None}
        return self.git.tree_of(files, self.staged_modes)


def _plan_commit(workspace: Workspace, git: Git) -> Commit | None:
    """Plan a run without the untracked models. Return None if that leaves no job."""
    project, ownership = workspace.project, workspace.ownership
    staged_modes, untracked = git.staged_modes(), git.untracked()
    hidden = git.from_project(stash.hidden_files(workspace.disk.root))
    left_out = untracked_models.find(workspace, untracked)
    workspace.console.show(map(_left_out_note, sorted(left_out)))
    jobs = untracked_models.jobs_without(workspace, left_out) if left_out else project.jobs
    if left_out and not jobs:
        return None
    kept = untracked_models.outputs_with_them(workspace, staged_modes.keys()) if left_out else set()
    if hidden:  # the lock's lines for the outputs of hidden work are hidden too
        kept |= ownership.owners.keys() - staged_modes.keys() - ownership.lock.entries.keys()
    selected = tuple(jobs) if len(jobs) < len(project.jobs) else ()
    options = Options(selected, hidden_files=left_out, kept_orphans=frozenset(kept))
    plan = build(workspace._replace(project=project._replace(jobs=project.jobs | jobs)), options, write=False)
    inputs = {path for result in plan.results.values() for path in files_read(result.overlay.values)}
    inputs.add(project.configuration.path)
    return Commit(
        git, plan, staged_modes, hidden, inputs & untracked, kept, bool(left_out or hidden & inputs)
    )


def _left_out_note(path: str) -> Diagnostic:
    message = "this model is untracked, so the commit is generated without it"
    return Diagnostic(message, Location(path), _STAGE_IT, severity="note")
