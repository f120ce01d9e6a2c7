"""Rendering one module into memory: run it, check its outputs' paths, format and encode them."""

import posixpath
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from tplgen import limits
from tplgen.config import configures_tplgen
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.engine.deps.loaded_job import LoadedJob, language_errors
from tplgen.engine.deps.overlay import Reads
from tplgen.engine.fs.paths import OutputRoot, why_windows_lacks
from tplgen.engine.pipeline.formatter import formatted, formatted_together, takes_paths
from tplgen.engine.state.blocks import block_fingerprint, find_markers
from tplgen.engine.state.fingerprint import ONCE, fingerprint
from tplgen.job import Job
from tplgen.language import Json, Output
from tplgen.text import Source, encode_output


class RenderTask(NamedTuple):
    """A module to render, with what it stored and wrote at its last render."""

    module: str
    memory: Json
    earlier: Mapping[str, str | None]  # its outputs, with the fingerprints of those that are intact


class File(NamedTuple):
    """An output, formatted and encoded."""

    path: str
    content: bytes | None  # none for an earlier output that is kept as it is
    fingerprint: str
    location: Location | None = None


class Rendered(NamedTuple):
    """The result of rendering one module. It is plain data, as a worker process sends it."""

    module: str
    succeeded: bool
    diagnostics: list[Diagnostic]
    files: list[File]
    reads: Reads
    facts: dict[str, str]
    memory: Json
    collected: dict[str, list[Json]]
    parts: list[str]
    programs: list[tuple[str, Location]]
    unformatted: list[Output]  # outputs that wait for `format_all`, and are not yet among the files


def render(loaded: LoadedJob, task: RenderTask) -> Rendered:
    earlier_outputs = partial(_earlier_outputs, loaded, task)
    host = loaded.run(task.module, memory=task.memory, earlier_outputs=earlier_outputs)
    files: list[File] = []
    outputs: list[Output] = []
    is_batch = takes_paths(loaded.job)
    errors = host.errors
    if not errors:
        try:
            with language_errors(loaded.location):
                outputs = with_checked_paths(host.outputs, loaded.job, loaded.root)
                for output in outputs if loaded.job.format else ():
                    host.reads |= loaded.overlay.formatter_reads(posixpath.dirname(output.path) or ".")
                for output in () if is_batch else outputs:
                    files.append(
                        _to_file(loaded, output, formatted(loaded.overlay, output.path, output.text))
                    )
                files += _kept_files(loaded, task, host.kept, {output.path for output in outputs})
        except TplgenError as failure:
            files, outputs, errors = [], [], failure.diagnostics
    return Rendered(
        module=task.module,
        succeeded=not errors,
        diagnostics=[*host.warnings, *portability_warnings(outputs, loaded.job), *errors],
        files=files,
        reads=host.reads,
        facts={fact: loaded.plan.fact(fact) for fact in sorted(host.facts)},
        memory=host.memory,
        collected=host.collected,
        parts=host.parts,
        programs=host.programs,
        unformatted=outputs if is_batch else [],
    )


def format_all(loaded: LoadedJob, results: Iterator[Rendered]) -> Iterator[Rendered]:
    """Yield the results with their outputs formatted, if the job's formatter takes many files at once."""
    if not takes_paths(loaded.job):
        yield from results
        return
    from tplgen.engine.fs.scratch import remove_leftover_copies

    remove_leftover_copies(loaded.overlay.disk.root)
    modules = list(results)
    texts = {output.path: output.text for module in modules for output in module.unformatted}
    errors: tuple[Diagnostic, ...] = ()
    try:
        texts = formatted_together(loaded.overlay, texts) if texts else {}
    except TplgenError as failure:
        errors = failure.diagnostics
    for module in modules:
        try:
            if errors and module.unformatted:
                raise TplgenError(*errors)
            files = [_to_file(loaded, output, texts[output.path]) for output in module.unformatted]
            yield module._replace(files=files + module.files, unformatted=[])
        except TplgenError as failure:
            yield module._replace(succeeded=False, diagnostics=[*module.diagnostics, *failure.diagnostics])


def with_checked_paths(outputs: list[Output], job: Job, root: OutputRoot) -> list[Output]:
    """Return the outputs with project-relative paths. Raise an error for one that is not allowed."""
    if sum(len(output.text) for output in outputs) > limits.OUTPUT_CHARACTERS:
        message = f"one module yields more than the limit of {limits.OUTPUT_CHARACTERS >> 20} MiB"
        raise error(message, outputs[-1].location, "look for a runaway loop, or split the module")
    return [output._replace(path=_checked_path(output, job, root)) for output in outputs]


def portability_warnings(outputs: Iterable[Output], job: Job) -> Iterator[Diagnostic]:
    for output in outputs:
        if why := why_windows_lacks(output.path):
            message = f"{output.path} cannot be checked out on Windows: {why}"
            yield warning(message, output.location or job.locate("output"), "give the output another name")


def _checked_path(output: Output, job: Job, root: OutputRoot) -> str:
    location = output.location or job.locate("output")
    if not output.path.strip():
        raise error("this output has no file name", location, "set the job's `output`")
    path = root.path_for(output.path)
    why = root.why_forbidden(path)
    if path.lower().endswith("/pyproject.toml") and configures_tplgen(Source(path, output.text)):
        why = "it would configure tplgen"
    if why:
        raise error(f"cannot write {output.path}: {why}", location, "choose another name for the output")
    if path in root.inputs:
        hint = "give the output another name or out_dir, or narrow the pattern that matches it"
        raise error(f"cannot write {path}: it is an input of this job", location, hint)
    return path


def _to_file(loaded: LoadedJob, output: Output, text: str) -> File:
    job = loaded.job
    if job.block:
        return _to_block(loaded, output, text)
    if output.editable:
        text = _with_checksums(text, output)
    content = encode_output(text, output.path, job.encoding, job.newline, has_raw_bytes=output.has_raw_bytes)
    digest = ONCE if output.once or job.once else fingerprint(content, output.editable, job.encoding)
    return File(output.path, content, digest, output.location)


def _to_block(loaded: LoadedJob, output: Output, text: str) -> File:
    """Return a block's body as UTF-8. It is encoded for its file when that is read."""
    name, location = loaded.job.block, output.location or loaded.job.locate("block")
    if output.editable or output.once:
        message = f"a block cannot {'hold an editable region' if output.editable else 'be written once'}"
        raise error(message, location, "what is yours goes outside the block")
    body = text.replace("\r", "\n") + ("\n" if text and not text.endswith(("\n", "\r")) else "")
    for marker in find_markers(body):
        line = body.count("\n", 0, marker.start()) + 1
        message = f"line {line} of the text for the block {name} is itself a marker"
        raise error(message, location, "put a word or a backquote before it")
    content = encode_output(body, output.path, "utf-8", None)
    return File(loaded.root.output_for(output.path, name), content, block_fingerprint(body), output.location)


def _with_checksums(text: str, output: Output) -> str:
    from tplgen.engine.state.regions import parse_regions

    try:
        return parse_regions(text, output.path).with_checksums()
    except TplgenError as failure:
        message = f"in the text for {output.path}, {failure.diagnostics[0].message}"
        hint = "editable embed points cannot nest, and each needs instances that tell it from the others"
        raise error(message, output.location, hint) from None


def _earlier_outputs(loaded: LoadedJob, task: RenderTask) -> dict[str, bool]:
    inside = (path for path in task.earlier if not loaded.root.why_forbidden(path))
    return {posixpath.relpath(path, loaded.job.out_dir): bool(task.earlier[path]) for path in inside}


def _kept_files(loaded: LoadedJob, task: RenderTask, kept: list[str], yielded: set[str]) -> list[File]:
    paths = sorted({loaded.root.path_for(name) for name in kept} - yielded)
    return [File(path, None, digest) for path in paths if (digest := task.earlier.get(path))]
