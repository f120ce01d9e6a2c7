"""Where each line of an output came from. Nothing is stored for this: the module is rendered again."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from tplgen.diagnostics import Location, TplgenError, did_you_mean, error, warning
from tplgen.engine.deps.loaded_job import LoadedJob, language_errors, load_job
from tplgen.engine.pipeline.dirty import find_dirty_modules
from tplgen.engine.pipeline.render import with_checked_paths
from tplgen.engine.state.regions import parse_regions
from tplgen.engine.workspace import Workspace
from tplgen.language import Origin, Output
from tplgen.regions import END
from tplgen.text import decode

_MOST_CANDIDATES = 200


class Blamed(NamedTuple):
    text: str
    origin: Origin | None
    remark: str = ""  # why there is no origin, or why it is only the likeliest one


def blame(workspace: Workspace, path: str) -> list[Blamed]:
    """Return the origin of each line of the output as it is on disk."""
    owner = workspace.ownership.owners.get(path)
    if owner is None or owner.job not in workspace.project.jobs:
        hint = did_you_mean(path, workspace.ownership.owners, "name a file that tplgen.lock lists")
        raise error("this is no output of tplgen's", Location(path), hint)
    loaded = load_job(workspace.overlay(workspace.project.jobs[owner.job], {}), workspace.parses)
    output = _render_with_origins(loaded, owner.module, path)
    content = workspace.disk.read(path)
    if output is None or content is None:
        raise error("this output is out of date", Location(path), "run `tplgen generate` first")
    if owner.job in workspace.records and find_dirty_modules(workspace, loaded.overlay, loaded).get(
        owner.module
    ):
        hint = "run `tplgen generate` first"
        workspace.console.show(
            [warning("this output is stale, so lines may not match", Location(path), hint)]
        )
    text = decode(content, path, loaded.job.encoding)
    blamed = _aligned(text.removesuffix("\n").split("\n") if text else [], output, bool(loaded.job.format))
    for index in _edited_lines(text, path) if output.editable else ():
        blamed[index] = Blamed(blamed[index].text, None, "your code, kept in an editable region")
    return blamed


def _render_with_origins(loaded: LoadedJob, module: str, path: str) -> Output | None:
    if module not in loaded.modules:
        return None
    host = loaded.run(module, tracing=True)
    if host.errors:
        raise TplgenError(*host.errors)
    with language_errors(loaded.location):
        outputs = with_checked_paths(host.outputs, loaded.job, loaded.root)
    return next((output for output in outputs if output.path == path), None)


def _aligned(lines: list[str], output: Output, is_formatted: bool) -> list[Blamed]:
    """Match the file's lines with the rendered ones, across what a formatter or a person changed."""
    rendered = output.text.removesuffix("\n").split("\n")
    origins: Sequence[Origin | None] = [*output.origins, *[None] * (len(rendered) - len(output.origins))]
    ours, theirs = [_normalised(line) for line in rendered], [_normalised(line) for line in lines]
    if ours == theirs:
        return [Blamed(line, origin) for line, origin in zip(lines, origins, strict=False)]
    changer = "the formatter" if is_formatted else "an edit since the file was generated"
    blamed = [Blamed(line, None, f"added by {changer}") for line in lines]
    for kind, start, end, first, last in SequenceMatcher(None, ours, theirs).get_opcodes():
        for index in range(first, last) if start < end else ():
            if kind == "equal":
                blamed[index] = Blamed(lines[index], origins[start + index - first])
            elif theirs[index]:
                nearest = start + _most_alike(theirs[index], ours[start:end])
                blamed[index] = Blamed(lines[index], origins[nearest], f"changed by {changer}")
    return blamed


def _most_alike(line: str, candidates: list[str]) -> int:
    """Return the index of the candidate with the longest common stretch, as formatters split lines."""
    matchers = (SequenceMatcher(None, candidate, line) for candidate in candidates[:_MOST_CANDIDATES])
    shared = [matcher.find_longest_match().size for matcher in matchers]
    return shared.index(max(shared))


def _normalised(line: str) -> str:
    """Return the line without what formatters change, and without an end marker's checksum."""
    before, end_marker, _ = line.partition(END)
    return "".join((before + end_marker).split()).replace("'", '"').rstrip(",;").lower()


def _edited_lines(text: str, path: str) -> list[int]:
    try:
        regions = parse_regions(text, path).edited_regions()
    except TplgenError:
        return []
    return [index for region in regions for index in range(region.begin + 1, region.end)]
