"""The pre-commit hook: generate for what is staged, and fail until the result is staged too."""

import shlex
from collections.abc import Iterable

from tplgen.build import stash, turns
from tplgen.build.changes import Change
from tplgen.build.fingerprints import ONCE
from tplgen.build.git import Git
from tplgen.build.jobrun import Options
from tplgen.build.lock import Lock
from tplgen.build.paths import LOCK_FILE
from tplgen.build.proposal import Proposal
from tplgen.build.report import Report
from tplgen.build.run import conclude
from tplgen.build.session import WATCHER_LOCK, Workspace
from tplgen.build.status import Status
from tplgen.build.view import files_read
from tplgen.diagnostics import Diagnostic, Location

_MOST_NAMES = 200  # on one command line


class Hook:
    def __init__(self, workspace: Workspace, git: Git) -> None:
        self._workspace = workspace
        self._console = workspace.console
        self._git = git
        self._index = git.index()
        self._untracked = git.untracked()
        self._hidden = git.from_project(stash.hidden_files(workspace.disk.root))
        self._drafts = self._untracked_models()

    def run(self, *, write: bool) -> Status:
        notice = "this model is not tracked, so it is left out of the commit"
        hint = "`git add` it to generate from it, or have git ignore it"
        self._console.show(
            Diagnostic(notice, Location(path), hint, severity="note") for path in sorted(self._drafts)
        )
        proposal = self._propose()
        proposal.keep_idle_lines()
        changes = self._for_the_commit([*proposal.changes, *filter(None, [proposal.lock_change()])])
        is_entangled = self._meets_hidden_work(proposal, changes)
        report = conclude(proposal, write=write and not is_entangled)
        if report.status > Status.OUT_OF_DATE:
            report.show(self._console)
            return report.status
        self._console.show(report.diagnostics)
        if write and not is_entangled:
            return self._ask_to_add(report, self._not_staged(proposal, changes))
        return self._ask_without_writing(proposal, changes, is_entangled)

    def _untracked_models(self) -> frozenset[str]:
        """Another job's new output is untracked too, but it belongs in the commit."""
        models: set[str] = set()
        for job in self._workspace.project.jobs.values() if self._untracked else ():
            view = self._workspace.view(job, {})
            models.update(
                files_read({key: view.answer(key) for key in (f"glob:{glob}" for glob in job.models)})
            )
        return frozenset(models & self._untracked - self._workspace.ownership.owners.keys())

    def _propose(self) -> Proposal:
        owners = self._workspace.ownership.owners
        # What hidden or untracked models yielded is not part of this commit, and not ours to remove.
        spared = owners.keys() - self._index.keys() - self._workspace.ownership.lock.entries.keys()
        spared = spared if self._hidden or self._drafts else set()
        if self._drafts:
            with_drafts = Proposal(self._workspace, Options())
            spared |= with_drafts.entries.keys() | (
                owners.keys() - self._index.keys() if with_drafts.is_void else set()
            )
        return Proposal(self._workspace, Options(left_out=self._drafts, spared=frozenset(spared)))

    def _for_the_commit(self, changes: list[Change]) -> list[Change]:
        """Leaves out ignored files, and the removal of files that were never staged."""
        outside = [change for change in changes if change.path not in self._index]
        exempt = self._git.ignored([change.path for change in outside])
        exempt.update(change.path for change in outside if change.after is None)
        return [change for change in changes if change.path not in exempt]

    def _meets_hidden_work(self, proposal: Proposal, changes: list[Change]) -> bool:
        """Whether files written now would be undone, by pre-commit putting hidden work back or by a watcher."""
        if not self._hidden.isdisjoint({LOCK_FILE, *proposal.entries, *self._workspace.ownership.owners}):
            return True
        if not (changes and self._has_other_inputs(proposal)):
            return False
        with turns.attempt(self._workspace.disk.absolute(WATCHER_LOCK)) as no_watcher:
            return not no_watcher

    def _has_other_inputs(self, proposal: Proposal) -> bool:
        """Whether the work tree, once the commit is over, has other inputs than the commit."""
        inputs = {path for run in proposal.runs.values() for path in files_read(run.view.answers)}
        return bool(self._drafts or self._hidden & {*inputs, self._workspace.project.configuration.path})

    def _not_staged(self, proposal: Proposal, changes: list[Change]) -> list[str]:
        """What `git add` must take: outputs that are new, changed or removed, and the lock."""
        claimed = {
            claim.path
            for run in proposal.runs.values()
            for claim in run.claims
            if claim.entry.fingerprint != ONCE
        }
        ours = {LOCK_FILE, *claimed, *(change.path for change in changes)}
        # An earlier run may have removed an output and its line, so that only git's copies of the lock know it.
        ours.update(path for path in self._earlier_outputs() if not self._workspace.disk.exists(path))
        return sorted(ours & (self._git.unstaged() | self._git.untracked()))

    def _earlier_outputs(self) -> set[str]:
        locks = (Lock(self._git.content(revision, LOCK_FILE)) for revision in ("", "HEAD"))
        return {path for lock in locks for path in lock.entries}

    def _ask_to_add(self, report: Report, paths: list[str]) -> Status:
        if report.has_changes:
            self._console.say("\n".join(report.change_lines(self._console)))
        if not paths:
            return Status.FINE
        self._ask("Generated files are not staged. Stage them, and commit again:", "git add", paths)
        return Status.OUT_OF_DATE

    def _ask_without_writing(self, proposal: Proposal, changes: list[Change], is_entangled: bool) -> Status:
        paths = sorted({*self._not_staged(proposal, []), *(change.path for change in changes)})
        if not paths:
            return Status.FINE
        last_written = self._workspace.ownership.last_written
        are_hidden = all(last_written(path) == entry.fingerprint for path, entry in proposal.entries.items())
        if self._has_other_inputs(proposal) or (is_entangled and not are_hidden):
            self._ask_to_restore(paths, changes)
        elif changes and not is_entangled:
            self._ask(
                "Generated files are out of date. Run this, and commit again:",
                "tplgen generate && git add",
                paths,
            )
        else:
            self._ask("Generated files are not staged. Stage them, and commit again:", "git add", paths)
        return Status.OUT_OF_DATE

    def _ask_to_restore(self, paths: list[str], changes: list[Change]) -> None:
        """The files in the work tree follow unstaged edits, so `git add` would stage the wrong bytes."""
        contents = {path: self._workspace.disk.read(path) for path in paths}
        contents |= {change.path: change.after for change in changes}
        files = {path: content for path, content in contents.items() if content is not None}
        tree = self._git.tree_of(files, {path: mode for path, (mode, _) in self._index.items()})
        request = (
            "Only part of your work is staged, and the staged generated files do not match that part.\n"
            "This stages the ones that do, and leaves your files as they are; then commit again:"
        )
        self._ask(request, f"git restore --staged --source={tree}", paths)

    def _ask(self, request: str, command: str, paths: Iterable[str]) -> None:
        names = [shlex.quote(_as_pathspec(self._git.from_top(path))) for path in paths]
        batches = (
            " ".join(names[start : start + _MOST_NAMES]) for start in range(0, len(names), _MOST_NAMES)
        )
        self._console.say("\n".join([request, *(f"  {command} {batch}" for batch in batches)]))


def _as_pathspec(path: str) -> str:
    return f":(literal){path}" if path.startswith("-") or "[" in path else path
