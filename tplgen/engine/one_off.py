"""Runs a job made from a command line: no configuration, lock or cache. The working folder is the project."""

import os
import sys

from tplgen.diagnostics import Diagnostic, Location, error, warning
from tplgen.engine.console import Console
from tplgen.engine.deps.host import ModuleHost, RecordingInputs
from tplgen.engine.deps.overlay import View
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.paths import Fence, fold
from tplgen.engine.pipeline.formatter import encoded, placed
from tplgen.engine.state.parse_cache import Parses
from tplgen.engine.state.stat_cache import FileDigests
from tplgen.job import Job
from tplgen.language import Output, load_language


class OneOff:
    def __init__(self, job: Job) -> None:
        self._disk = Disk(os.getcwd(), has_cache=False)
        named = {
            key: tuple(map(self._name, getattr(job, key))) for key in ("templates", "models", "include_dirs")
        }
        job = job._replace(**named, out_dir=self._name(job.out_dir))  # type: ignore[arg-type]
        self._view = View(job, self._disk, FileDigests(self._disk), {})
        self._parses = Parses()
        self.job = job._replace(templates=self._view.files("templates"), models=self._view.files("models"))

    def host(self, *, tracing: bool = False) -> ModuleHost:
        return ModuleHost(self._view, self._parses, tracing=tracing)

    def render(self) -> list[Output]:
        """The outputs of all the job's modules. Warnings are shown, and an error is raised."""
        inputs = RecordingInputs(self._view, self._parses)
        hosts: list[ModuleHost] = []
        try:
            plan = load_language(self.job.language).plan(self.job, inputs, inputs)
            for module in plan.modules():
                hosts.append(self.host())
                plan.render(module.name, hosts[-1])
        finally:
            Console().show(found for reader in (inputs, *hosts) for found in reader.warnings)
        return [output for host in hosts for output in host.outputs]

    def deliver(self, outputs: list[Output], *, write_files: bool = True) -> None:
        """Print the outputs that have no path, and write the others where their bytes differ."""
        job = self.job
        files = [output for output in outputs if output.path]
        files = placed(files, job, Fence(self._disk, job.out_dir, in_project=False))
        _refuse_clashes(files)
        contents = [encoded(file.text, file.path, job.encoding, job.newline) for file in files]
        printed = "".join(output.text for output in outputs if not output.path)
        sys.stdout.flush()
        sys.stdout.buffer.write(encoded(printed, "", job.encoding, job.newline) if printed else b"")
        sys.stdout.buffer.flush()
        if not write_files:
            Console().show(map(_not_written, files))
            return
        for file, content in zip(files, contents, strict=True):
            present = self._disk.read(file.path)
            if present is None or (present != content and not file.once and not file.editable):
                self._disk.write(file.path, content)
            elif present != content:
                Console().show(
                    [warning("left as it is: it may hold your code", Location(file.path), _USE_A_JOB)]
                )

    def _name(self, path: str) -> str:
        return path if path.startswith("kit:") else self._disk.relative(os.path.abspath(path))


_USE_A_JOB = "to keep it up to date, make this a job and run `tplgen generate`"


def _refuse_clashes(files: list[Output]) -> None:
    taken: dict[str, Output] = {}
    for file in files:
        if (other := taken.setdefault(fold(file.path), file)) is not file:
            hint = "give each output a name of its own, by more than letter case"
            raise error(f"{file.path} would replace the output {other.path}", file.location, hint)


def _not_written(file: Output) -> Diagnostic:
    return warning(f"{file.path} is not written", file.location, "give --out-dir to write such files")


def run_once(job: Job, *, write_files: bool = True) -> None:
    run = OneOff(job)
    run.deliver(run.render(), write_files=write_files)
