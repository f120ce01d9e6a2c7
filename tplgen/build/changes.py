"""Comparing what a module yields with the file that is there: write it, leave it, or stop at a hand edit."""

from typing import NamedTuple

from tplgen.build.fingerprints import EDITABLE, ONCE, fingerprint, line_ends, vouches
from tplgen.build.finishing import encoded
from tplgen.build.lock import Entry
from tplgen.build.paths import LOCK_FILE
from tplgen.build.rendering import File
from tplgen.build.session import Workspace
from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.job import Job
from tplgen.text import decode

_FORCE = "`tplgen generate --force` goes ahead and keeps a copy"
_HAND_EDITS = {
    "edited": ("this output was edited by hand", f"move the edit into the template or the model; {_FORCE}"),
    "stranger": ("a file that tplgen does not own is in the way of an output", f"move it away; {_FORCE}"),
    "orphan": (
        "this output is no longer generated, but it was edited by hand",
        f"delete it, or make it yours by deleting its line in {LOCK_FILE}; {_FORCE}",
    ),
}


class Change(NamedTuple):
    path: str
    before: bytes | None  # the file must still hold this when it is replaced
    after: bytes | None  # none to remove it
    voucher: Entry | None = None  # for `before`
    hand_edits: tuple[Diagnostic, ...] = ()  # what it would destroy


def change_for(workspace: Workspace, job: Job, file: File) -> Change | None:
    """None if the file on disk is to stay as it is."""
    path, after, ownership = file.path, file.content, workspace.ownership
    if after is None:
        return None
    if not workspace.disk.exists(path):
        return Change(path, None, after)
    if file.fingerprint == ONCE:
        return None
    before = workspace.disk.read(path)
    if before is None:  # a link that leads nowhere; or a folder, which removals may empty yet
        return Change(
            path, None, after, None, _hand_edit("stranger", path) if workspace.disk.is_link(path) else ()
        )

    editable = file.fingerprint.startswith(EDITABLE)
    hand_edits: tuple[Diagnostic, ...] = ()
    if editable or _was_editable(workspace, path):
        after, hand_edits = _carry_code_over(job, path, before, after)
    if job.newline is None:
        after = with_line_ends_of(before, after, job.encoding)
    if after == before or (
        job.newline is None and after.replace(b"\r\n", b"\n") == before.replace(b"\r\n", b"\n")
    ):
        return None
    actual = fingerprint(before, editable, job.encoding)
    has_right_line_ends = job.newline is None or line_ends(before) == job.newline
    if has_right_line_ends and ownership.is_tidied_form(path, file.fingerprint, actual):
        return None

    voucher = None if workspace.disk.is_link(path) else ownership.voucher(path)
    if not (hand_edits or voucher or vouches(file.fingerprint, actual)):
        hand_edits = _hand_edit("edited" if path in ownership.owners else "stranger", path)
    return Change(path, before, after, voucher, hand_edits)


def removal_of(workspace: Workspace, path: str) -> Change | None:
    """None if the output is gone already."""
    before = workspace.disk.read(path)
    if before is None:
        return None
    voucher = workspace.ownership.voucher(path)
    hand_edits: tuple[Diagnostic, ...] = ()
    if _was_editable(workspace, path):
        name = workspace.ownership.owners[path].job
        _, hand_edits = _carry_code_over(workspace.project.jobs.get(name, Job(name)), path, before, b"")
    if not (hand_edits or voucher):
        hand_edits = _hand_edit("orphan", path)
    return Change(path, before, None, voucher, hand_edits)


def with_line_ends_of(before: bytes, after: bytes, encoding: str = "utf-8") -> bytes:
    is_crlf = before.partition(b"\n")[0].endswith(b"\r") and not encoding.startswith(("utf-16", "utf-32"))
    return after.replace(b"\n", b"\r\n") if is_crlf else after


def _hand_edit(kind: str, path: str) -> tuple[Diagnostic]:
    message, hint = _HAND_EDITS[kind]
    return (Diagnostic(message, Location(path), hint),)


def _was_editable(workspace: Workspace, path: str) -> bool:
    return any(entry.fingerprint.startswith(EDITABLE) for entry in workspace.ownership.entries(path))


def _carry_code_over(
    job: Job, path: str, before: bytes, after: bytes
) -> tuple[bytes, tuple[Diagnostic, ...]]:
    """The new bytes with the code that people keep in the file, and the code that has no place in them."""
    from tplgen.build.kept import MarkedText

    try:
        present = MarkedText(decode(before, path, job.encoding), path)
        generated = MarkedText(decode(after, path, job.encoding), path)
        merged = encoded(generated.with_code_from(present), path, job.encoding, job.newline)
    except TplgenError as failure:
        return after, failure.diagnostics
    stranded = []
    for region in present.regions_with_code():
        if region.name not in generated.regions:
            lines = f"lines {region.begin + 2} to {region.end}"
            message = f"the region {region.name} is no longer generated, but it holds your code ({lines})"
            hint = f"cut the code out, generate, and paste it where it now belongs; {_FORCE}"
            stranded.append(Diagnostic(message, Location(path, region.begin + 2), hint))
    return merged if generated.regions else after, tuple(stranded)
