"""Where each line of an output came from. Nothing is stored for this: the module is rendered again."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from tplgen.diagnostics import Location, TplgenError, did_you_mean, error, warning
from tplgen.engine.deps.loaded_job import LoadedJob, language_errors, load_job
from tplgen.engine.fs.paths import file_of, split_block
from tplgen.engine.pipeline.dirty import find_dirty_modules
from tplgen.engine.pipeline.render import with_checked_paths
from tplgen.engine.state.blocks import find_block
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
    """Return the origin of each line of an output, or of a file that holds blocks, as it is on disk."""
    owners = workspace.ownership.owners
    jobs = workspace.project.jobs
    outputs = [output for output, owner in owners.items() if file_of(output) == path and owner.job in jobs]
    if not outputs:
        hint = did_you_mean(path, map(file_of, owners), "name a file that tplgen.lock lists")
        raise error("this is no output of tplgen's", Location(path), hint)
    content = workspace.disk.read(path)
    if content is None:
        raise _out_of_date(path)
    text = decode(content, path, jobs[owners[outputs[0]].job].encoding)
    lines = text.removesuffix("\n").split("\n") if text else []
    blamed = [Blamed(line, None, "yours: it is outside the generated blocks") for line in lines]
    for owned in outputs:
        job, name = jobs[owners[owned].job], split_block(owned)[1]
        output = _rendered_again(workspace, owned)
        block = find_block(content, path, name, job.encoding) if name else None
        part = slice(block.line, block.line + block.body().count("\n")) if block else slice(None)
        blamed[part] = _aligned(lines[part], output, bool(job.format))
        for index in _edited_lines(text, path) if output.editable else ():
            blamed[index] = Blamed(blamed[index].text, None, "your code, kept in an editable region")
    return blamed


def _rendered_again(workspace: Workspace, owned: str) -> Output:
    """Return an output with its origins, and warn if it is stale."""
    owner, path = workspace.ownership.owners[owned], file_of(owned)
    loaded = load_job(workspace.overlay(workspace.project.jobs[owner.job], {}), workspace.parses)
    output = _render_with_origins(loaded, owner.module, owned)
    if output is None:
        raise _out_of_date(path)
    reasons = find_dirty_modules(workspace, loaded.overlay, loaded) if owner.job in workspace.records else {}
    if reasons.get(owner.module):
        message = "this output is stale, so lines may not match"
        workspace.console.show([warning(message, Location(path), "run `tplgen generate` first")])
    return output


def _out_of_date(path: str) -> TplgenError:
    return error("this output is out of date", Location(path), "run `tplgen generate` first")


def _render_with_origins(loaded: LoadedJob, module: str, path: str) -> Output | None:
    if module not in loaded.modules:
        return None
    host = loaded.run(module, tracing=True)
    if host.errors:
        raise TplgenError(*host.errors)
    with language_errors(loaded.location):
        outputs = with_checked_paths(host.outputs, loaded.job, loaded.root)
    return next(
        (output for output in outputs if loaded.root.output_for(output.path, loaded.job.block) == path), None
    )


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
