"""For an output that is open in the editor: its hand edits, and where a line came from."""

import contextlib
import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from tplgen.diagnostics import Diagnostic, Location, TplgenError, warning
from tplgen.engine.blame import blame
from tplgen.engine.deps.loaded_job import load_job
from tplgen.engine.fs.disk import Disk
from tplgen.engine.state.fingerprint import EDITABLE, ONCE, fingerprint, fingerprints_match
from tplgen.engine.state.regions import parse_regions
from tplgen.engine.workspace import Workspace
from tplgen.integrations.lsp.analysis.projects import Buffer, Projects, absolute
from tplgen.text import decode, encode_output


def origins(projects: Projects, path: str, line: int) -> list[Location]:
    """Return the template line and the model element behind a line of an output. `line` counts from 0."""
    owner = projects.owner_of(path)
    if owner is None:
        return []
    workspace, output_path = owner
    try:
        lines = blame(workspace, output_path)
    except TplgenError:  # the checks report it
        return []
    origin = lines[line].origin if line < len(lines) else None
    if origin is None:
        return []
    places = [origin.location, *_element_location(origin.element, workspace.disk)]
    return [absolute(workspace.disk, place) for place in places]


def _element_location(element: str, disk: Disk) -> Iterator[Location]:
    """Yield the location that ends an element's description. Both its name and its path may hold `(`."""
    for match in re.finditer(r"\((?=(.+):(\d+)\)$)", element):
        if disk.status(match[1]):
            yield Location(match[1], int(match[2]))
            return


def hand_edits(projects: Projects, buffer: Buffer) -> list[Diagnostic]:
    """Return a warning for each edit that would stop `generate` once the file is saved."""
    owner = projects.owner_of(buffer.path)
    if owner is None:
        return []
    workspace, path = owner
    if _is_intact(workspace, path, buffer.text):
        projects.intact_outputs[buffer.path] = buffer.text
        return []
    # An editor may be slow to load the file that a run has just replaced.
    known = projects.intact_outputs.get(buffer.path)
    if buffer.text == known:
        return []
    entry = workspace.ownership.owners[path]
    has_regions = entry.fingerprint.startswith(EDITABLE)
    original = _original_text(workspace, path) or known
    try:
        edited = _owned_lines(buffer.text, buffer.path, has_regions)
        lines = _changed_lines(_owned_lines(original, buffer.path, has_regions), edited) if original else []
    except TplgenError as failure:  # a damaged marker
        return list(failure.diagnostics)
    where = "outside an editable region of" if has_regions else "in"
    message = f"this is a hand edit {where} a file that the job {entry.job} generates"
    hint = "`tplgen generate` will stop at it; go to the definition to change the template or the model"
    return [warning(message, Location(buffer.path, line, 0), hint) for line in lines or [0]]


def _is_intact(workspace: Workspace, path: str, text: str) -> bool:
    for entry in workspace.ownership.entries(path):
        job = workspace.project.jobs.get(entry.job)
        if job is None or entry.fingerprint == ONCE:
            return True
        with contextlib.suppress(TplgenError):  # a character that the encoding lacks
            content = encode_output(text, path, job.encoding, job.newline)
            actual = fingerprint(content, entry.fingerprint.startswith(EDITABLE), job.encoding)
            if fingerprints_match(entry.fingerprint, actual):
                return True
    return False


def _original_text(workspace: Workspace, path: str) -> str | None:
    """Return the text that the lock records, from the saved file or else by rendering."""
    entry = workspace.ownership.owners[path]
    job = workspace.project.jobs[entry.job]
    with contextlib.suppress(TplgenError):
        saved = decode(Disk(workspace.disk.root).read(path) or b"", path, job.encoding)
        if _is_intact(workspace, path, saved):
            return saved
        loaded = load_job(workspace.overlay(job, {}), workspace.parses)
        for output in loaded.run(entry.module).outputs if entry.module in loaded.modules else ():
            text = parse_regions(output.text, path).with_checksums() if output.editable else output.text
            if _is_intact(workspace, path, text):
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
