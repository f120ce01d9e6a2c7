"""Running a job made from a command line, in the working folder, with no configuration, lock or cache."""

import os
import sys
from functools import partial

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.engine.console import Console
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.loaded_job import LoadedJob, Planner, load_job
from tplgen.engine.deps.overlay import Overlay
from tplgen.engine.fs.disk import KIT_FOLDER, Disk
from tplgen.engine.fs.paths import fold, output_root
from tplgen.engine.pipeline.render import portability_warnings, with_checked_paths
from tplgen.engine.state.parse_cache import ParseCache
from tplgen.engine.state.stat_cache import StatCache
from tplgen.job import Job
from tplgen.language import Output
from tplgen.text import encode_output

_USE_A_JOB = "to keep it up to date, make this a job and run `tplgen generate`"


def run_one_off(job: Job, planner: Planner | None = None, *, write_files: bool = True) -> None:
    """Render all the job's modules. Print the outputs that have no path, and write the others."""
    loaded = load_one_off(job, planner)
    warnings: list[Diagnostic] = []
    try:
        outputs = render_one_off(loaded, warnings)
    finally:
        Console().show(loaded.warnings() + warnings, most=None)
    _deliver(loaded, outputs, write_files)


def render_one_off(loaded: LoadedJob, warnings: list[Diagnostic]) -> list[Output]:
    """Return the outputs of all modules, or raise the errors of the first that fails."""
    outputs = []
    for module in loaded.modules:
        host = loaded.run(module)
        warnings += host.warnings
        if host.errors:
            raise TplgenError(*host.errors)
        outputs += host.outputs
    return outputs


def load_one_off(job: Job, planner: Planner | None = None) -> LoadedJob:
    return load_job(one_off_overlay(job), ParseCache(), planner)


def one_off_inputs(job: Job) -> tuple[Job, RecordingInputs]:
    """Return the job with its patterns expanded, and access to its files, without loading it."""
    overlay = one_off_overlay(job)
    return overlay.expanded_job(), RecordingInputs(overlay, ParseCache())


def one_off_overlay(job: Job) -> Overlay:
    """Return the working folder as a job from the command line sees it."""
    disk = Disk(os.getcwd(), has_local_folder=False)

    def relative(path: str) -> str:
        return path if path.startswith(KIT_FOLDER) else disk.relative(os.path.abspath(path))

    job = job._replace(
        templates=tuple(map(relative, job.templates)),
        models=tuple(map(relative, job.models)),
        data={name: relative(path) for name, path in job.data.items()},
        functions=tuple(map(relative, job.functions)),
        include_dirs=tuple(map(relative, job.include_dirs)),
        out_dir=relative(job.out_dir),
    )
    return Overlay(job, disk, StatCache(disk), {})


def _deliver(loaded: LoadedJob, outputs: list[Output], write_files: bool) -> None:
    job, disk = loaded.job, loaded.overlay.disk
    files = [output for output in outputs if output.path]
    files = with_checked_paths(
        files, job, output_root(disk, job.out_dir, job.named_inputs(), in_project=False)
    )
    _refuse_collisions(files)
    Console().show(portability_warnings(files if write_files else [], job))
    has_raw_bytes = any(output.has_raw_bytes for output in outputs)
    encode = partial(encode_output, encoding=job.encoding, newline=job.newline, has_raw_bytes=has_raw_bytes)
    contents = [encode(file.text, file.path) for file in files]
    printed = "".join(output.text for output in outputs if not output.path)
    sys.stdout.flush()
    sys.stdout.buffer.write(encode(printed, "") if printed else b"")
    sys.stdout.buffer.flush()
    if not write_files:
        Console().show(map(_not_written, files))
        return
    for file, content in zip(files, contents, strict=True):
        present = disk.read(file.path)
        if present is None or (present != content and not file.once and not file.editable):
            disk.write(file.path, content)
        elif present != content:
            Console().show([warning("left as it is: it may hold your code", Location(file.path), _USE_A_JOB)])


def _refuse_collisions(files: list[Output]) -> None:
    taken: dict[str, Output] = {}
    for file in files:
        if (other := taken.setdefault(fold(file.path), file)) is not file:
            hint = "give each output a name of its own, by more than letter case"
            raise error(f"{file.path} would replace the output {other.path}", file.location, hint)


def _not_written(file: Output) -> Diagnostic:
    return warning(f"{file.path} is not written", file.location, "give --out-dir to write such files")
