"""Comparing an output with the file on disk: write it, leave it, or stop at a hand edit."""

from itertools import zip_longest
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.render import File
from tplgen.engine.state.fingerprint import EDITABLE, ONCE, fingerprint, fingerprints_match, line_ends
from tplgen.engine.state.lockfile import Entry
from tplgen.engine.workspace import Workspace
from tplgen.job import Job

HandEdits = tuple[Diagnostic, ...]

_HAND_EDITS = {
    "edited": ("this output was edited by hand", "move the edit into the template or the model"),
    "outside": (
        "this output was edited outside its regions",
        "undo that, and put back any marker that is gone",
    ),
    "merged": ("this output was merged by git, or edited by hand", "if it holds no work of yours, delete it"),
    "unowned": ("a file that tplgen does not own is in the way of an output", "move it away"),
    "orphan": (
        "this output is no longer generated, but it was edited by hand",
        f"delete it, or make it yours by deleting its line in {LOCK_FILE}",
    ),
}
FORCE = "`tplgen generate --force` goes ahead and keeps a copy"


class BlockChange(NamedTuple):
    """A new body for one block."""

    output: str  # FILE:NAME
    before: str  # the block must still hold this when it is replaced
    after: str
    encoding: str  # its job's
    replaced: Entry | None  # the entry that `before` matches


class Change(NamedTuple):
    """The creation, replacement or removal of one file."""

    path: str
    before: bytes | None  # the file must still hold this when it is replaced
    after: bytes | None  # none to remove it
    replaced: Entry | None = None  # the entry that `before` matches
    hand_edits: HandEdits = ()  # what it would destroy
    blocks: tuple[BlockChange, ...] = ()  # if the file is a person's, all that changes in it

    def outputs(self) -> dict[str, Entry | None]:
        """Return the outputs that change, each with the entry that it matches now."""
        return {block.output: block.replaced for block in self.blocks} or {self.path: self.replaced}


def change_for(workspace: Workspace, job: Job, file: File) -> Change | None:
    """Return the change that puts an output on disk, or None if the file is to stay as it is."""
    disk, path = workspace.disk, file.path
    if file.content is None:
        return None
    if not disk.exists(path):
        return Change(path, None, file.content)
    if file.fingerprint == ONCE:
        return None
    before = disk.read(path)
    if before is None:  # a broken link; or a folder, which removals may yet empty
        return Change(
            path, None, file.content, None, _hand_edit("unowned", path) if disk.is_link(path) else ()
        )
    return _replacement(workspace, job, file, before, file.content)


def removal_of(workspace: Workspace, path: str) -> Change | None:
    """Return the change that removes an output, or None if it is gone already."""
    before = workspace.disk.read(path)
    if before is None:
        return None
    replaced = workspace.ownership.matching_entry(path)
    hand_edits: HandEdits = ()
    if _was_editable(workspace, path):
        name = workspace.ownership.owners[path].job
        _, hand_edits = _with_kept_code(workspace.project.jobs.get(name, Job(name)), path, before, b"")
    if not (hand_edits or replaced):
        hand_edits = _hand_edit("orphan", path)
    return Change(path, before, None, replaced, hand_edits)


def with_line_ends_of(before: bytes, after: bytes, encoding: str = "utf-8") -> bytes:
    """Return `after` with CRLF line ends if `before` has them, as after a checkout on Windows."""
    is_crlf = before.partition(b"\n")[0].endswith(b"\r") and not encoding.startswith(("utf-16", "utf-32"))
    return after.replace(b"\n", b"\r\n") if is_crlf else after


def _replacement(workspace: Workspace, job: Job, file: File, before: bytes, after: bytes) -> Change | None:
    ownership, path = workspace.ownership, file.path
    editable = file.fingerprint.startswith(EDITABLE)
    hand_edits: HandEdits = ()
    if editable or _was_editable(workspace, path):
        after, hand_edits = _with_kept_code(job, path, before, after)
    if after == (before if job.newline else before.replace(b"\r\n", b"\n")):
        return None
    actual = fingerprint(before, editable, job.encoding)
    if job.newline in (None, line_ends(before)) and ownership.is_tidied_form(path, file.fingerprint, actual):
        return None

    after = after if job.newline else with_line_ends_of(before, after, job.encoding)
    replaced = None if workspace.disk.is_link(path) else ownership.matching_entry(ownership.owned_path(path))
    if not (hand_edits or replaced or fingerprints_match(file.fingerprint, actual)):
        hand_edits = _describe_hand_edit(workspace, file, before, after)
    return Change(path, before, after, replaced, hand_edits)


def _describe_hand_edit(workspace: Workspace, file: File, before: bytes, after: bytes) -> HandEdits:
    ownership = workspace.ownership
    if file.path not in ownership.owners:
        return _hand_edit("unowned", file.path)
    if ownership.lock.has_conflict:
        return _hand_edit("merged", file.path)
    line = 0
    if file.fingerprint == ownership.owners[file.path].fingerprint:  # then every difference is the edit
        pairs = enumerate(zip_longest(before.splitlines(), after.splitlines()), 1)
        line = next((number for number, (ours, theirs) in pairs if ours != theirs), 0)
    return _hand_edit("outside" if file.fingerprint.startswith(EDITABLE) else "edited", file.path, line)


def _hand_edit(kind: str, path: str, line: int = 0) -> HandEdits:
    message, hint = _HAND_EDITS[kind]
    return (Diagnostic(message, Location(path, line), f"{hint}; {FORCE}"),)


def _was_editable(workspace: Workspace, path: str) -> bool:
    return any(entry.fingerprint.startswith(EDITABLE) for entry in workspace.ownership.entries(path))


def _with_kept_code(job: Job, path: str, before: bytes, after: bytes) -> tuple[bytes, HandEdits]:
    from tplgen.engine.state.regions import carry_over

    merged, losses = carry_over(job, path, before, after)
    return merged, tuple(loss._replace(hint=f"{loss.hint}; {FORCE}") for loss in losses)
