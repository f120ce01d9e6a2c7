"""Where each line of an output came from. Nothing is stored for this: the module is rendered again."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from tplgen.diagnostics import Location, TplgenError, did_you_mean, error, warning
from tplgen.engine.deps.host import ModuleHost
from tplgen.engine.deps.loaded_job import OpenJob, located
from tplgen.engine.pipeline.dirty import survey
from tplgen.engine.pipeline.formatter import placed
from tplgen.engine.state.regions import MarkedText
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
    """One for each line of the file as it is on disk."""
    owner = workspace.ownership.owners.get(path)
    if owner is None or owner.job not in workspace.project.jobs:
        hint = did_you_mean(path, workspace.ownership.owners, "name a file that tplgen.lock lists")
        raise error("this is no output of tplgen's", Location(path), hint)
    opened = OpenJob(workspace.view(workspace.project.jobs[owner.job], {}), workspace.parses)
    output = _traced(opened, owner.module, path)
    content = workspace.disk.read(path)
    if output is None or content is None:
        raise error("this output is out of date", Location(path), "run `tplgen generate` first")
    if owner.job in workspace.records and survey(workspace, opened.view).reasons.get(owner.module):
        hint = "run `tplgen generate` first"
        workspace.console.show(
            [warning("this output is stale, so lines may not match", Location(path), hint)]
        )
    text = decode(content, path, opened.job.encoding)
    blamed = _aligned(text.removesuffix("\n").split("\n") if text else [], output, bool(opened.job.format))
    for index in _typed_lines(text, path) if output.editable else ():
        blamed[index] = Blamed(blamed[index].text, None, "your code, kept in an editable region")
    return blamed


def _traced(opened: OpenJob, module: str, path: str) -> Output | None:
    host = ModuleHost(opened.view, opened.parses, tracing=True)
    with located(opened.job_location):
        if module in opened.modules:
            opened.plan.render(module, host)
        outputs = placed(host.outputs, opened.job, opened.fence)
    return next((output for output in outputs if output.path == path), None)


def _aligned(lines: list[str], output: Output, is_formatted: bool) -> list[Blamed]:
    """Match the file's lines with the rendered ones, across what a formatter or a person changed."""
    rendered = output.text.removesuffix("\n").split("\n")
    origins: Sequence[Origin | None] = [*output.origins, *[None] * (len(rendered) - len(output.origins))]
    ours, theirs = [_essence(line) for line in rendered], [_essence(line) for line in lines]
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
    """A formatter splits and joins lines, so the one that shares the longest stretch is the likeliest."""
    matchers = (SequenceMatcher(None, candidate, line) for candidate in candidates[:_MOST_CANDIDATES])
    shared = [matcher.find_longest_match().size for matcher in matchers]
    return shared.index(max(shared))


def _essence(line: str) -> str:
    """What formatters leave alone. An end marker gets its checksum after rendering."""
    before, end_marker, _ = line.partition(END)
    return "".join((before + end_marker).split()).replace("'", '"').rstrip(",;").lower()


def _typed_lines(text: str, path: str) -> list[int]:
    try:
        regions = MarkedText(text, path).typed_regions()
    except TplgenError:
        return []
    return [index for region in regions for index in range(region.begin + 1, region.end)]
