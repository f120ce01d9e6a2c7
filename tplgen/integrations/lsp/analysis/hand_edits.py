"""Finds the edits to an output that would stop `generate`, before they are saved."""

import contextlib
from collections.abc import Iterator
from difflib import SequenceMatcher

from tplgen.diagnostics import Diagnostic, Location, TplgenError, warning
from tplgen.engine.deps.loaded_job import load_job
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import file_of, split_block
from tplgen.engine.state.blocks import block_fingerprint, find_block
from tplgen.engine.state.fingerprint import EDITABLE, ONCE, fingerprint, fingerprints_match
from tplgen.engine.state.regions import parse_regions
from tplgen.engine.workspace import Workspace
from tplgen.integrations.lsp.analysis.projects import Buffer, Projects
from tplgen.text import decode, encode_output

_HINT = "`tplgen generate` will stop at it; go to the definition to change the template or the model"


def hand_edits(projects: Projects, buffer: Buffer) -> Iterator[Diagnostic]:
    """Yield a warning for each edit to a generated file or block, and an error for a damaged marker."""
    if (owner := projects.owner_of(buffer.path)) is None:
        return
    workspace, path = owner
    for output, entry in workspace.ownership.owners.items():
        if file_of(output) != path or entry.job not in workspace.project.jobs:
            continue
        has_regions = entry.fingerprint.startswith(EDITABLE)
        what = "a block" if output != path else "a part" if has_regions else "a file"
        try:
            for line in _edited_lines(projects, buffer, workspace, output):
                message = f"this is a hand edit in {what} that the job {entry.job} generates"
                yield warning(message, Location(buffer.path, line), _HINT)
        except TplgenError as failure:
            for found in failure.diagnostics:
                yield found._replace(location=(found.location or Location(""))._replace(path=buffer.path))


def _edited_lines(projects: Projects, buffer: Buffer, workspace: Workspace, output: str) -> list[int]:
    """Return the first line of each edit; line 0 if there is no telling where the file was edited."""
    text, lines_above = _output_in(buffer.text, output)
    intact = projects.intact_outputs.setdefault(buffer.path, {})
    # An editor may be slow to load the file that a run has just replaced.
    if text == intact.get(output) or _is_intact(workspace, output, text):
        intact[output] = text
        return []
    has_regions = workspace.ownership.owners[output].fingerprint.startswith(EDITABLE)
    edited = _owned_lines(text, output, has_regions)
    original = _original_text(workspace, output) or intact.get(output)
    lines = _changed_lines(_owned_lines(original, output, has_regions), edited) if original else []
    return [lines_above + line for line in lines or [0]]


def _output_in(text: str, output: str) -> tuple[str, int]:
    """Return a file's text, or the body of a block in it; and the number of lines above."""
    path, name = split_block(output)
    if not name:
        return text, 0
    block = find_block(text.encode(errors="replace"), path, name, "utf-8")
    return block.body(), block.line


def _is_intact(workspace: Workspace, output: str, text: str) -> bool:
    for entry in workspace.ownership.entries(output):
        job = workspace.project.jobs.get(entry.job)
        if job is None or entry.fingerprint == ONCE:
            return True
        if output != file_of(output):
            if not text.strip() or fingerprints_match(entry.fingerprint, block_fingerprint(text)):
                return True
            continue
        with contextlib.suppress(TplgenError):  # a character that the encoding lacks
            content = encode_output(text, output, job.encoding, job.newline)
            actual = fingerprint(content, entry.fingerprint.startswith(EDITABLE), job.encoding)
            if fingerprints_match(entry.fingerprint, actual):
                return True
    return False


def _original_text(workspace: Workspace, output: str) -> str | None:
    """Return the text that the lock records, from the saved file or else by rendering."""
    entry, path = workspace.ownership.owners[output], file_of(output)
    job = workspace.project.jobs[entry.job]
    with contextlib.suppress(TplgenError):
        saved, _ = _output_in(decode(Disk(workspace.disk.root).read(path) or b"", path, job.encoding), output)
        if _is_intact(workspace, output, saved):
            return saved
        loaded = load_job(workspace.overlay(job, {}), workspace.parses)
        for each in loaded.run(entry.module).outputs if entry.module in loaded.modules else ():
            text = parse_regions(each.text, path).with_checksums() if each.editable else each.text
            if _is_intact(workspace, output, text):
                return text
    return None


def _owned_lines(text: str, path: str, has_regions: bool) -> dict[int, str]:
    """Return the lines outside the regions' bodies, by number."""
    lines = dict(enumerate(text.split("\n"), 1))
    for region in parse_regions(text, path).regions.values() if has_regions else ():
        for index in range(region.begin + 1, region.end):
            del lines[index + 1]
    return lines


def _changed_lines(original: dict[int, str], edited: dict[int, str]) -> list[int]:
    """Return the first line of each stretch that differs; for a deletion, the line after it."""
    numbers = list(edited)
    opcodes = SequenceMatcher(None, list(original.values()), list(edited.values())).get_opcodes()
    return [numbers[min(first, len(numbers) - 1)] for kind, _, _, first, _ in opcodes if kind != "equal"]
