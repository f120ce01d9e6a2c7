"""Loading a job and running its modules. Builds, `blame` and the one-off commands all do it this way."""

import contextlib
import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, with_location
from tplgen.engine.deps.host import ModuleHost, RecordingInputs
from tplgen.engine.deps.overlay import Overlay, Reads
from tplgen.engine.fs.paths import OutputRoot, output_root
from tplgen.engine.state.parse_cache import ParseCache
from tplgen.job import Job
from tplgen.language import Inputs, Json, Module, Plan, load_language
from tplgen.text import digest

Planner = Callable[[Job, Inputs, Inputs], Plan]
"""A stand-in for the language's `plan`, for a command with options that a job does not have."""

_SHARED_OPTIONS = [key for key in Job._fields if key not in ("name", "models", "configuration")]


class LoadedJob(NamedTuple):
    """A job whose language has read its templates and models, and listed its modules."""

    job: Job  # with its patterns expanded
    location: Location | None
    overlay: Overlay
    parses: ParseCache
    plan: Plan
    modules: dict[str, Module]
    root: OutputRoot
    shared_reads: Reads  # those of every module: templates, options and tplgen's version
    shared_digest: str
    model_reads: Reads
    inputs: tuple[RecordingInputs, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        """Load the job again in a worker that is not forked. The overlay holds the bytes that were read."""
        return load_job, (self.overlay, self.parses)

    def warnings(self) -> list[Diagnostic]:
        """Return the warnings about the job as a whole, including those found while modules ran."""
        return [found for inputs in self.inputs for found in inputs.warnings]

    def targets(self, module: str) -> list[str]:
        """Return the paths of the module's outputs that are known without running it."""
        paths = map(self.root.path_for, self.modules[module].targets)
        return [self.root.output_for(path, self.job.block) for path in paths]

    def run(
        self,
        module: str,
        *,
        memory: Json = None,
        earlier_outputs: Callable[[], Mapping[str, bool]] = dict,
        tracing: bool = False,
    ) -> ModuleHost:
        """Run one module in memory. Return its host, which holds its outputs, reads, warnings and errors."""
        host = ModuleHost(
            self.overlay, self.parses, memory=memory, earlier_outputs=earlier_outputs, tracing=tracing
        )
        try:
            with language_errors(self.location):
                self.plan.render(module, host)
        except TplgenError as failure:
            host.errors = failure.diagnostics
        return host


def load_job(overlay: Overlay, parses: ParseCache, planner: Planner | None = None) -> LoadedJob:
    """Load the overlay's job. Raise its errors, after the warnings that came before them."""
    shared, models = RecordingInputs(overlay, parses), RecordingInputs(overlay, parses)
    shared.record("tplgen:")
    models.record("option:models")
    for key in _SHARED_OPTIONS:
        shared.record(f"option:{key}")
    for inputs, patterns in ((shared, overlay.job.templates), (models, overlay.job.models)):
        for pattern in patterns:
            inputs.record(f"glob:{pattern}")
    for pattern in (*overlay.job.data.values(), *overlay.job.functions):
        shared.record(f"glob:{pattern}")
    location = overlay.job.locate()
    try:
        with language_errors(location):
            if overlay.job.format:
                shared.reads |= overlay.formatter_reads("")
                overlay.check_format_inputs()
            job = overlay.expanded_job()
            plan = (planner or load_language(job.language).plan)(job, shared, models)
            modules = plan.modules()
    except TplgenError as failure:
        raise TplgenError(*shared.warnings, *models.warnings, *failure.diagnostics) from None
    by_name = {module.name: module for module in modules}
    if len(by_name) < len(modules):
        name, _ = Counter(module.name for module in modules).most_common(1)[0]
        raise error(f"job {job.name} has two modules called {name}", location, "rename one")
    return LoadedJob(
        job=job,
        location=location,
        overlay=overlay,
        parses=parses,
        plan=plan,
        modules=by_name,
        root=output_root(overlay.disk, job.out_dir, job.named_inputs()),
        shared_reads=shared.reads,
        shared_digest=digest(json.dumps(shared.reads, sort_keys=True)),
        model_reads=models.reads,
        inputs=(shared, models),
    )


@contextlib.contextmanager
def language_errors(location: Location | None) -> Iterator[None]:
    """Turn whatever a language may raise on bad input into errors that have a location."""
    try:
        yield
    except TplgenError as failure:
        raise with_location(failure, location) from None
    except RecursionError:
        raise error("an input is nested too deeply", location, "look for runaway recursion") from None
    except MemoryError:
        hint = "look for a runaway loop, or split the job"
        raise error("tplgen ran out of memory", location, hint) from None
