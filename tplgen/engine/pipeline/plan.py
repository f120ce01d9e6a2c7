"""The plan of a run: everything it would change, worked out before anything is written. `check` ends here."""

import os
import posixpath
from collections.abc import Collection, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.engine.fs.paths import LOCK_FILE, Resolver, file_of, fold, output_root
from tplgen.engine.pipeline.block_changes import block_removal, merged_by_file
from tplgen.engine.pipeline.diff import Change, removal_of, with_line_ends_of
from tplgen.engine.pipeline.helper_files import outputs_that_would_run
from tplgen.engine.pipeline.job_build import Claim, JobResult
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.renames import find_renames
from tplgen.engine.state.fingerprint import ONCE
from tplgen.engine.state.lockfile import Entry, lock_text
from tplgen.engine.workspace import Workspace


class BuildPlan:
    """The changes of one run. After `apply` it lists those that were made, and the errors that were met."""

    def __init__(self, workspace: Workspace, results: dict[str, JobResult]) -> None:
        self.workspace = workspace
        self.results = results  # by job
        self.claims: list[Claim] = []
        self.released: set[str] = set()  # files that are now the user's, or ours under another name
        self.changes: list[Change] = []  # removals first, which may make way for writes
        self.renames: dict[str, str] = {}  # by letter case alone; `changes` lists each output concerned
        self.refused: list[Change] = []  # because of hand edits
        self.entries: dict[str, Entry] = {}  # of the new lock
        self.diagnostics: list[Diagnostic] = []
        self.has_fatal_error = False  # one that concerns the whole project, so that nothing may be written
        self.is_applied = False
        self.lock_is_written = False

    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self.diagnostics)

    def lock_change(self) -> Change | None:
        """Return the change that brings the lock up to date, if any. Without outputs there is no lock."""
        lock = self.workspace.ownership.lock
        if self.has_fatal_error or (lock.matches(self.entries) if self.entries else lock.content is None):
            return None
        if not self.entries:
            return Change(LOCK_FILE, lock.content, None)
        content = with_line_ends_of(lock.content or b"", lock_text(self.entries).encode())
        return Change(LOCK_FILE, lock.content, content)

    def lock_is_wrong(self) -> bool:
        """Return whether `check` must fail because of the lock.

        A line for a file that neither exists nor is generated is harmless. A colleague's untracked model
        leaves such lines.
        """
        lock, disk = self.workspace.ownership.lock, self.workspace.disk
        harmless = [
            path for path in lock.entries.keys() - self.entries.keys() if not disk.exists(file_of(path))
        ]
        expected = self.entries | {path: lock.entries[path][0] for path in harmless}
        return not self.has_fatal_error and not lock.matches(expected)


def plan_build(
    workspace: Workspace, options: Options, results: dict[str, JobResult], errors: Sequence[Diagnostic]
) -> BuildPlan:
    """Combine the jobs' results with the removal of orphans. Any of the schedule's `errors` is fatal."""
    plan = BuildPlan(workspace, results)
    ownership = workspace.ownership
    plan.diagnostics += ownership.lock.warnings
    for result in results.values():
        plan.diagnostics += result.diagnostics
        plan.refused += result.refused
        plan.claims += result.claims
    plan.entries = {claim.path: claim.entry for claim in plan.claims if claim.entry.fingerprint != ONCE}
    claimed = {claim.path for claim in plan.claims}
    other_names = {ownership.owned_path(path) for path in claimed - ownership.owners.keys()} - claimed
    other_names |= _changed_kind(ownership.owners.keys() - claimed, claimed)
    plan.released = (claimed - plan.entries.keys()) | other_names
    unclaimed = sorted(ownership.owners.keys() - claimed - other_names)
    try:
        if fatal := errors or [
            *_forbidden_paths(workspace, unclaimed),
            *_collisions(plan),
            *outputs_that_would_run(workspace, results),
        ]:
            raise TplgenError(*fatal)
        for path in unclaimed:
            if not (_is_orphan(plan, options, path) and _plan_removal(plan, path, force=options.force)):
                _keep_entry(plan, path)
        plan.changes += (change for result in results.values() for change in result.changes)
        plan.changes, plan.refused = merged_by_file(plan.changes), merged_by_file(plan.refused)
        _plan_renames(plan)
    except TplgenError as failure:
        plan.diagnostics += failure.diagnostics
        plan.changes, plan.has_fatal_error = [], True
    return plan


def plan_clean(workspace: Workspace, paths: Collection[str]) -> BuildPlan:
    """Return the plan of a run that generates nothing, and in which these outputs are orphans."""
    if errors := list(_forbidden_paths(workspace, paths)):
        raise TplgenError(*errors)
    plan = BuildPlan(workspace, {})
    for path in sorted(workspace.ownership.owners):
        if not (path in paths and _plan_removal(plan, path, force=False)):
            _keep_entry(plan, path)
    plan.changes, plan.refused = merged_by_file(plan.changes), merged_by_file(plan.refused)
    return plan


def _changed_kind(unclaimed: set[str], claimed: set[str]) -> set[str]:
    """Return former outputs whose file now holds a block, and former blocks whose file is an output."""
    holders = {file_of(path) for path in claimed if ":" in path} if unclaimed else ()
    return {path for path in unclaimed if path in holders or file_of(path) in claimed}


def _plan_renames(plan: BuildPlan) -> None:
    outputs = [
        claim.path for claim in plan.claims if claim.entry.fingerprint != ONCE and ":" not in claim.path
    ]
    plan.renames, renamed, warnings = find_renames(plan.workspace.ownership, outputs)
    plan.diagnostics += warnings
    for path in sorted(renamed - {change.path for change in plan.changes}):
        if (content := plan.workspace.disk.read(path)) is not None:
            plan.changes.append(Change(path, content, content))


def _is_orphan(plan: BuildPlan, options: Options, path: str) -> bool:
    """Return whether an output that no module claims should be removed."""
    if path in options.kept_orphans:
        return False
    if result := plan.results.get(plan.workspace.ownership.owners[path].job):
        return path in result.orphans
    # Its job was not selected, or is gone. It may only be renamed, and failing under its new name.
    results = plan.results.values()
    return not options.jobs and not any(it.has_load_error or it.failed or it.blocked for it in results)


def _plan_removal(plan: BuildPlan, path: str, *, force: bool) -> bool:
    """Add an orphan's removal to the plan. Return False if the file stays, because of a hand edit."""
    removal = (removal_of if file_of(path) == path else block_removal)(plan.workspace, path)
    if removal is None:
        return True
    # If only the journal lists an edited file, the user has taken it over or it belongs to another branch.
    is_locked = path in plan.workspace.ownership.lock.entries
    if not removal.hand_edits or (is_locked and force):
        plan.changes.append(removal)
        return True
    if is_locked:
        plan.refused.append(removal)
    return False


def _keep_entry(plan: BuildPlan, path: str) -> None:
    """Carry a file's line over to the new lock. After a merge conflict, choose the one that it matches."""
    ownership = plan.workspace.ownership
    if entries := ownership.lock.entries.get(path):
        matching = ownership.matching_entry(path) if len(entries) > 1 else None
        plan.entries[path] = matching or ownership.owners[path]


def _forbidden_paths(workspace: Workspace, paths: Collection[str]) -> Iterator[Diagnostic]:
    """Yield an error for each path from the lock that tplgen must not touch."""
    root = output_root(workspace.disk)
    for path in paths:
        is_normal = path == posixpath.normpath(path)
        if why := root.why_forbidden(file_of(path)) or (not is_normal and "it is not in its plain form"):
            location = workspace.ownership.lock.locate(path)
            yield Diagnostic(f"the lock cannot list {path}: {why}", location, "delete this line")


def _collisions(plan: BuildPlan) -> Iterator[Diagnostic]:
    """Yield an error for outputs that are one file on some system, or where one is the other's folder."""
    workspace = plan.workspace
    resolver = Resolver(workspace.disk)

    def canonical(path: str) -> str:
        return fold(resolver.in_resolved_folder(path)).replace(os.sep, "/")

    unselected = workspace.project.jobs.keys() - plan.results.keys()
    owned = workspace.ownership.owners.items()
    taken = {canonical(path): Claim(path, owner) for path, owner in owned if owner.job in unselected}
    for claim in plan.claims:
        if (other := taken.setdefault(canonical(claim.path), claim)) is not claim:
            yield _collision(plan, other, claim)
    for path, claim in taken.items():
        if ":" in claim.path and (whole := taken.get(file_of(path))):
            yield _collision(plan, whole, claim)
    folders = {path.rpartition("/")[0]: claim for path, claim in taken.items()}
    for folder, claim in folders.items():
        while folder:
            if folder in taken:
                yield _collision(plan, taken[folder], claim)
            folder = folder.rpartition("/")[0]


def _collision(plan: BuildPlan, first: Claim, second: Claim) -> Diagnostic:
    one, other = (f"{claim.entry.job}:{claim.entry.module}" for claim in (first, second))
    message = f"modules {one} and {other} both yield {first.path}"
    if first.path != second.path:
        message = f"module {one} yields {first.path} and module {other} yields {second.path}, which clash"
    hint = "give each output a name of its own, by more than letter case"
    if first.entry.job not in plan.results:
        hint += "; if it has moved between jobs, generate without naming a job"
    location = second.location or plan.workspace.project.jobs[second.entry.job].locate("output")
    return Diagnostic(message, location, hint)
