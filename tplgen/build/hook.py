"""The pre-commit hook: generate for what is staged, and fail until the result is staged too."""

import shlex

from tplgen.build import drafts, stash, turns
from tplgen.build.changes import Change
from tplgen.build.fingerprints import ONCE
from tplgen.build.git import Git
from tplgen.build.jobrun import Options
from tplgen.build.lock import Lock
from tplgen.build.paths import LOCK_FILE
from tplgen.build.proposal import Proposal
from tplgen.build.run import conclude
from tplgen.build.session import WATCHER_LOCK, Workspace
from tplgen.build.status import Status
from tplgen.build.view import files_read
from tplgen.diagnostics import Diagnostic, Location

_MOST_NAMES = 200  # on one command line

_ADD = "Generated files are not staged. Stage them, and commit again:"
_GENERATE = "Generated files are out of date. Generate and stage them, and commit again:"
_RESTORE = """\
The staged generated files do not match the staged part of your work.
Stage the ones that do (your own files stay as they are), and commit again:"""


class Hook:
    def __init__(self, workspace: Workspace, git: Git) -> None:
        self._workspace = workspace
        self._console = workspace.console
        self._git = git
        self._staged_modes = git.staged_modes()
        self._hidden = git.from_project(stash.hidden_files(workspace.disk.root))
        self._drafts = drafts.find_drafts(workspace, git.untracked())

    def run(self, *, write: bool) -> Status:
        self._console.show(map(_draft_notice, sorted(self._drafts)))
        proposal = self._propose()
        if proposal is None:
            return Status.FINE
        lock_change = proposal.lock_change() if write or proposal.lock_is_wrong() else None
        changes = self._for_the_commit([*proposal.changes, *filter(None, [lock_change])])
        is_entangled = self._would_be_undone(proposal, changes)
        writes = write and not is_entangled
        report = conclude(proposal, write=writes)
        self._console.show(report.diagnostics)
        if writes and (report.written or report.removed):
            self._console.say("\n".join(report.change_lines(self._console)))
        if report.status > Status.OUT_OF_DATE:
            return report.status

        paths = sorted(
            self._not_staged(proposal, changes) | {change.path for change in changes if not writes}
        )
        if not paths:
            return Status.FINE
        if writes or (self._work_tree_is_right(proposal, changes) and not self._has_other_inputs(proposal)):
            self._ask(_ADD, "git add", paths)
        elif is_entangled or self._has_other_inputs(proposal):
            self._ask(_RESTORE, f"git restore --staged --source={self._tree(paths, changes)}", paths)
        else:
            self._ask(_GENERATE, "git add", paths, first=self._generate_command())
        return Status.OUT_OF_DATE

    def _propose(self) -> Proposal | None:
        """None if every job is about drafts alone."""
        workspace, tracked = self._workspace, self._staged_modes.keys()
        ownership, project = workspace.ownership, workspace.project
        # An untracked output whose line pre-commit has hidden belongs to hidden work.
        spared = ownership.owners.keys() - tracked - ownership.lock.entries.keys() if self._hidden else set()
        if not self._drafts:
            return Proposal(workspace, Options(spared=frozenset(spared)))
        spared |= drafts.outputs_with_drafts(workspace, tracked)
        jobs = drafts.jobs_without_drafts(workspace, self._drafts)
        workspace.project = project._replace(jobs=project.jobs | jobs)
        selected = tuple(jobs) if len(jobs) < len(project.jobs) else ()
        return (
            Proposal(workspace, Options(selected, left_out=self._drafts, spared=frozenset(spared)))
            if jobs
            else None
        )

    def _for_the_commit(self, changes: list[Change]) -> list[Change]:
        """Leaves out ignored files, and the removal of files that were never staged."""
        outside = [change for change in changes if change.path not in self._staged_modes]
        exempt = self._git.ignored([change.path for change in outside])
        exempt.update(change.path for change in outside if change.after is None)
        return [change for change in changes if change.path not in exempt]

    def _would_be_undone(self, proposal: Proposal, changes: list[Change]) -> bool:
        """Whether pre-commit putting hidden work back, or a watcher, would replace files written now."""
        if not self._hidden.isdisjoint({LOCK_FILE, *proposal.entries, *self._workspace.ownership.owners}):
            return True
        if not (changes and self._has_other_inputs(proposal)):
            return False
        with turns.attempt(self._workspace.disk.absolute(WATCHER_LOCK)) as no_watcher:
            return not no_watcher

    def _has_other_inputs(self, proposal: Proposal) -> bool:
        """Whether the work tree, once the commit is over, has other inputs than the commit."""
        inputs = {path for run in proposal.runs.values() for path in files_read(run.view.answers)}
        inputs.add(self._workspace.project.configuration.path)
        return bool(self._drafts or self._hidden & inputs)

    def _work_tree_is_right(self, proposal: Proposal, changes: list[Change]) -> bool:
        """Whether the changes are made already, in files that pre-commit is hiding."""
        last_written = self._workspace.ownership.last_written
        return all(change.path in self._hidden for change in changes) and (
            not changes
            or all(last_written(path) == entry.fingerprint for path, entry in proposal.entries.items())
        )

    def _not_staged(self, proposal: Proposal, changes: list[Change]) -> set[str]:
        """The outputs, removed ones too, and the lock, where the work tree differs from the index."""
        claims = (claim for run in proposal.runs.values() for claim in run.claims)
        ours = {claim.path for claim in claims if claim.entry.fingerprint != ONCE}
        ours.update([LOCK_FILE, *(change.path for change in changes)])
        # An earlier run may have removed an output and its line, which git's copies of the lock still have.
        for revision in ("", "HEAD"):
            listed = Lock(self._git.content(revision, LOCK_FILE)).entries
            ours.update(path for path in listed.keys() - ours if not self._workspace.disk.exists(path))
        return ours & (self._git.unstaged() | self._git.untracked())

    def _tree(self, paths: list[str], changes: list[Change]) -> str:
        contents = {path: self._workspace.disk.read(path) for path in paths}
        contents |= {change.path: change.after for change in changes}
        files = {path: content for path, content in contents.items() if content is not None}
        return self._git.tree_of(files, self._staged_modes)

    def _generate_command(self) -> str:
        folder = self._git.from_top(".")
        return "tplgen generate" if folder == "." else f"(cd {shlex.quote(folder)} && tplgen generate)"

    def _ask(self, request: str, command: str, paths: list[str], first: str = "") -> None:
        names = [shlex.quote(_as_pathspec(self._git.from_top(path))) for path in paths]
        batches = (
            " ".join(names[start : start + _MOST_NAMES]) for start in range(0, len(names), _MOST_NAMES)
        )
        commands = filter(None, [first, *(f"{command} {batch}" for batch in batches)])
        self._console.say("\n  ".join([request, *commands]))


def _draft_notice(path: str) -> Diagnostic:
    message = "this model is untracked, so the commit is generated without it"
    return Diagnostic(message, Location(path), "stage it, or have git ignore it", severity="note")


def _as_pathspec(path: str) -> str:
    return f":(literal){path}" if path.startswith("-") or "[" in path else path
