"""All that a run would do, worked out before anything is written. `check` stops here."""

import os
import posixpath
from collections.abc import Iterator

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.engine.fs.paths import LOCK_FILE, Fence, Resolver, fold
from tplgen.engine.pipeline.diff import Change, removal_of, with_line_ends_of
from tplgen.engine.pipeline.job_build import Claim, JobRun, Options
from tplgen.engine.pipeline.schedule import run_jobs
from tplgen.engine.state.fingerprint import ONCE
from tplgen.engine.state.lockfile import Entry, lock_text
from tplgen.engine.workspace import Workspace


class Proposal:
    def __init__(self, workspace: Workspace, options: Options) -> None:
        self.workspace = workspace
        self.runs: dict[str, JobRun] = {}
        self.claims: list[Claim] = []
        self.given_up: set[str] = set()  # files that are now the user's, or ours under another name
        self.changes: list[Change] = []  # removals first, which may make way for writes
        self.refused: list[Change] = []  # because of hand edits
        self.entries: dict[str, Entry] = {}  # of the new lock
        self.diagnostics = list(workspace.ownership.lock.warnings)
        self.is_void = False  # an error concerns the whole project, and nothing may be written
        self.is_carried_out = False
        self.lock_is_written = False
        self._options = options
        try:
            self._work_out()
        except TplgenError as failure:
            self.diagnostics += failure.diagnostics
            self.changes, self.is_void = [], True

    @property
    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self.diagnostics)

    def lock_change(self) -> Change | None:
        """With no outputs there is no lock."""
        ownership = self.workspace.ownership
        before = ownership.lock_content
        if self.is_void or (ownership.lock.says(self.entries) if self.entries else before is None):
            return None
        if not self.entries:
            return Change(LOCK_FILE, before, None)
        return Change(LOCK_FILE, before, with_line_ends_of(before or b"", lock_text(self.entries).encode()))

    def lock_is_wrong(self) -> bool:
        """A line for a file that is neither there nor generated does no harm: a colleague's draft left it."""
        lock, disk = self.workspace.ownership.lock, self.workspace.disk
        idle = [path for path in lock.entries.keys() - self.entries.keys() if not disk.exists(path)]
        return not self.is_void and not lock.says(
            self.entries | {path: lock.entries[path][0] for path in idle}
        )

    def _work_out(self) -> None:
        self.runs = run_jobs(self.workspace, self._options)
        for run in self.runs.values():
            self.diagnostics += run.diagnostics
            self.refused += run.refused
        self.claims = [claim for run in self.runs.values() for claim in run.claims]
        self.entries = {claim.path: claim.entry for claim in self.claims if claim.entry.fingerprint != ONCE}
        ownership = self.workspace.ownership
        claimed = {claim.path for claim in self.claims}
        self.given_up = claimed - self.entries.keys()
        # A file that is claimed under another name is no orphan.
        self.given_up.update(
            {ownership.known_name(path) for path in claimed - ownership.owners.keys()} - claimed
        )
        unclaimed = sorted(ownership.owners.keys() - claimed - self.given_up)
        if mistakes := [*self._untrusted(unclaimed), *self._collisions()]:
            raise TplgenError(*mistakes)
        for path in unclaimed:
            self._settle(path, ownership.owners[path])
        self.changes += (change for run in self.runs.values() for change in run.changes)

    def _settle(self, path: str, owner: Entry) -> None:
        """Remove an output that no module claims, or go on owning it."""
        ownership = self.workspace.ownership
        entries = ownership.lock.entries.get(path)
        if self._is_orphan(path, owner):
            removal = removal_of(self.workspace, path)
            if removal is None:
                return
            if not removal.hand_edits or (entries and self._options.force):
                self.changes.append(removal)
                return
            if entries:  # else the user has taken it over, or it belongs to another branch
                self.refused.append(removal)
        if entries:
            self.entries[path] = owner if len(entries) == 1 else ownership.voucher(path) or owner

    def _is_orphan(self, path: str, owner: Entry) -> bool:
        if path in self._options.spared:
            return False
        if owner.job in self.runs:
            return not self.runs[owner.job].holds(path, owner)
        # Its job was not selected, or is gone. It may only be renamed, and failing under its new name.
        all_went_well = not any(run.is_broken or run.failed or run.stopped for run in self.runs.values())
        return not self._options.jobs and all_went_well

    def _untrusted(self, paths: list[str]) -> Iterator[Diagnostic]:
        fence = Fence(self.workspace.disk)
        for path in paths:
            if fault := fence.fault(path) or (
                path != posixpath.normpath(path) and "it is not in its plain form"
            ):
                location = self.workspace.ownership.lock.locate(path)
                yield Diagnostic(f"the lock cannot list {path}: {fault}", location, "delete this line")

    def _collisions(self) -> Iterator[Diagnostic]:
        resolver = Resolver(self.workspace.disk)

        def place(path: str) -> str:
            return fold(resolver.in_resolved_folder(path)).replace(os.sep, "/")

        unselected = self.workspace.project.jobs.keys() - self.runs.keys()
        owned = self.workspace.ownership.owners.items()
        taken = {place(path): Claim(path, owner) for path, owner in owned if owner.job in unselected}
        for claim in self.claims:
            if (other := taken.setdefault(place(claim.path), claim)) is not claim:
                yield self._collision(other, claim)
        folders = {path.rpartition("/")[0]: claim for path, claim in taken.items()}
        for folder, claim in folders.items():
            while folder:
                if folder in taken:
                    yield self._collision(taken[folder], claim)
                folder = folder.rpartition("/")[0]

    def _collision(self, first: Claim, second: Claim) -> Diagnostic:
        one, other = (f"{claim.entry.job}:{claim.entry.module}" for claim in (first, second))
        message = f"modules {one} and {other} both yield {first.path}"
        if first.path != second.path:
            message = f"module {one} yields {first.path} and module {other} yields {second.path}, which clash"
        hint = "give each output a name of its own, by more than letter case"
        if first.entry.job not in self.runs:
            hint += "; if it has moved between jobs, generate without naming a job"
        return Diagnostic(
            message, second.location or self.workspace.project.jobs[second.entry.job].locate("output"), hint
        )
