"""Comparing a block with the file that holds it. `diff` does the same for whole files.

A change of a block is a `Change` of its file, which also lists the old and the new body. From those, the
changes of several jobs are merged, and `apply` repeats them on whatever the person has saved meanwhile.
"""

from collections.abc import Iterable
from itertools import zip_longest

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.engine.fs.paths import LOCK_FILE, split_block
from tplgen.engine.pipeline.diff import FORCE, BlockChange, Change
from tplgen.engine.pipeline.render import File
from tplgen.engine.state.blocks import Block, block_fingerprint, find_block, what_to_paste
from tplgen.engine.state.fingerprint import fingerprints_match
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


def block_change(workspace: Workspace, job: Job, file: File) -> Change | None:
    """Return the change that puts a body into its block, or None if the block is to stay as it is."""
    if file.content is None:
        return None
    (path, name), ownership = split_block(file.path), workspace.ownership
    content = workspace.disk.read(path)
    if content is None:
        message = f"cannot fill the block {name}: there is no file {path}"
        raise error(message, file.location or job.locate("output"), what_to_paste(path, name))
    block, body = find_block(content, path, name, job.encoding), file.content.decode()
    present = block.body()
    actual = block_fingerprint(present)
    if present == body or ownership.is_tidied_form(file.path, file.fingerprint, actual):
        return None
    change = _change(workspace, file.path, block, body, job.encoding)
    if change.blocks[0].replaced or not present.strip() or fingerprints_match(file.fingerprint, actual):
        return change
    line, owner = block.line, ownership.owners.get(file.path)
    message, hint = (
        f"the block {name} was edited by hand",
        "move the edit out of the block, or into the template",
    )
    if owner is None:
        message, hint = f"the block {name} holds text that tplgen did not write", "empty it"
    elif ownership.lock.has_conflict:
        message, hint = (
            f"the block {name} was merged by git, or edited by hand",
            "if it holds no work of yours, empty it",
        )
    elif owner.fingerprint == file.fingerprint:  # then every difference is the edit
        pairs = enumerate(zip_longest(present.split("\n"), body.split("\n")), line + 1)
        line = next(number for number, (ours, theirs) in pairs if ours != theirs)
    return change._replace(hand_edits=(Diagnostic(message, Location(path, line), f"{hint}; {FORCE}"),))


def block_removal(workspace: Workspace, output: str) -> Change | None:
    """Return the change that empties a block, or None if it is empty or its markers are gone."""
    (path, name), owner = split_block(output), workspace.ownership.owners[output]
    encoding = workspace.project.jobs.get(owner.job, Job(owner.job)).encoding
    content = workspace.disk.read(path)
    try:
        block = find_block(content or b"", path, name, encoding)
    except TplgenError:
        return None
    if not block.inside:
        return None
    change = _change(workspace, output, block, "", encoding)
    if change.blocks[0].replaced or not block.body().strip():
        return change
    message = f"the block {name} is no longer generated, but it was edited by hand"
    hint = f"empty it, or make it yours by deleting its markers or its line in {LOCK_FILE}; {FORCE}"
    return change._replace(hand_edits=(Diagnostic(message, Location(path, block.line), hint),))


def merged_by_file(changes: Iterable[Change]) -> list[Change]:
    """Return the changes with those to the blocks of one file made into one."""
    merged: list[Change] = []
    positions: dict[str, int] = {}
    for change in changes:
        position = positions.setdefault(change.path, len(merged)) if change.blocks else len(merged)
        if position == len(merged):
            merged.append(change)
            continue
        first = merged[position]
        merged[position] = first._replace(
            after=_filled(first.after or b"", change),
            hand_edits=first.hand_edits + change.hand_edits,
            blocks=first.blocks + change.blocks,
        )
    return merged


def repeated_on(content: bytes | None, change: Change) -> Change:
    """Return the change as it applies to the file's present content, if nobody has touched its blocks."""
    try:
        if content is None or any(_found(content, each).body() != each.before for each in change.blocks):
            return change
        return change._replace(before=content, after=_filled(content, change))
    except TplgenError:  # a marker is gone
        return change


def _change(workspace: Workspace, output: str, block: Block, body: str, encoding: str) -> Change:
    # The block is matched as it was just read: the file may be saved again at any moment.
    actual = block_fingerprint(block.body())
    entries = workspace.ownership.entries(output)
    replaced = next((entry for entry in entries if fingerprints_match(entry.fingerprint, actual)), None)
    blocks = (BlockChange(output, block.body(), body, encoding, replaced),)
    return Change(block.path, block.before + block.inside + block.after, block.file_with(body), blocks=blocks)


def _found(content: bytes, change: BlockChange) -> Block:
    return find_block(content, *split_block(change.output), change.encoding)


def _filled(content: bytes, change: Change) -> bytes:
    for each in change.blocks:
        content = _found(content, each).file_with(each.after)
    return content
