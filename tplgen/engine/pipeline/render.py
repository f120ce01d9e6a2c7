"""Rendering one module into memory."""

import posixpath
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.engine.deps.host import ModuleHost
from tplgen.engine.deps.loaded_job import OpenJob, located
from tplgen.engine.deps.overlay import Reads
from tplgen.engine.pipeline.formatter import encoded, formatted, placed
from tplgen.engine.state.fingerprint import ONCE, fingerprint
from tplgen.language import Json, Output


class Order(NamedTuple):
    """A module to render, with what it may know of its past."""

    module: str
    memory: Json
    earlier: Mapping[str, str | None]  # its outputs, with the fingerprints of those that are intact


class File(NamedTuple):
    path: str
    content: bytes | None  # none for an earlier output that is kept as it is
    fingerprint: str
    location: Location | None = None


class Rendered(NamedTuple):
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


def render(opened: OpenJob, order: Order) -> Rendered:
    earlier_outputs = partial(_seen_from_out_dir, opened, order)
    host = ModuleHost(opened.view, opened.parses, memory=order.memory, earlier_outputs=earlier_outputs)
    files: list[File] = []
    errors: list[Diagnostic] = []
    try:
        with located(opened.job_location):
            opened.plan.render(order.module, host)
            files = [_finish(opened, output) for output in placed(host.outputs, opened.job, opened.fence)]
            files += _kept_files(opened, order, host.kept, {file.path for file in files})
    except TplgenError as failure:
        errors += failure.diagnostics
    return Rendered(
        module=order.module,
        succeeded=not errors,
        diagnostics=host.warnings + errors,
        files=files,
        reads=host.reads,
        facts={fact: opened.plan.fact(fact) for fact in sorted(host.facts)},
        memory=host.memory,
        collected=host.collected,
        parts=host.parts,
        programs=host.programs,
    )


def _finish(opened: OpenJob, output: Output) -> File:
    job = opened.job
    text = formatted(output, job, opened.view.disk.root)
    if output.editable:
        text = _stamped(text, output)
    content = encoded(text, output.path, job.encoding, job.newline)
    known_by = ONCE if output.once or job.once else fingerprint(content, output.editable, job.encoding)
    return File(output.path, content, known_by, output.location)


def _stamped(text: str, output: Output) -> str:
    from tplgen.engine.state.regions import MarkedText

    try:
        return MarkedText(text, output.path).stamped()
    except TplgenError as failure:
        message = f"in the text for {output.path}, {failure.diagnostics[0].message}"
        hint = "editable embed points cannot nest, and each needs instances that tell it from the others"
        raise error(message, output.location, hint) from None


def _seen_from_out_dir(opened: OpenJob, order: Order) -> dict[str, bool]:
    inside = (path for path in order.earlier if not opened.fence.fault(path))
    return {posixpath.relpath(path, opened.job.out_dir): bool(order.earlier[path]) for path in inside}


def _kept_files(opened: OpenJob, order: Order, kept: list[str], yielded: set[str]) -> list[File]:
    paths = sorted({opened.fence.place(name) for name in kept} - yielded)
    return [File(path, None, known_by) for path in paths if (known_by := order.earlier.get(path))]
