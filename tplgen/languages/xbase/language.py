"""xBase as a language of the build: each source is a module, and the job's templates are its rule files."""

from collections.abc import Callable, Sequence

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.job import Job
from tplgen.language import Host, Inputs, Module, Output
from tplgen.languages.xbase.options import output_path, starting_rules
from tplgen.languages.xbase.runtime.encodings import Encodings
from tplgen.languages.xbase.runtime.headers import Checkpoints, Headers
from tplgen.languages.xbase.runtime.listing import Listing
from tplgen.languages.xbase.runtime.preprocessor import Preprocessor, Tracer
from tplgen.languages.xbase.syntax.dialects import DIALECTS
from tplgen.languages.xbase.syntax_check import check_syntax
from tplgen.text import Source


class XbasePlan:
    """One module for each source. Modules depend on whole files only, so there are no facts."""

    def __init__(self, job: Job, tracer: Tracer | None = None) -> None:
        self._job = job
        self._tracer = tracer
        self._dialect = DIALECTS[job.dialect]
        self._rules = starting_rules(job)
        self._checkpoints: Checkpoints = {}

    def modules(self) -> Sequence[Module]:
        return [Module(source, (output_path(self._job, source),)) for source in self._job.models]

    def render(self, module: str, host: Host) -> None:
        listing, diagnostics = self.preprocess(host.read(module), host, host.epoch_seconds, host.tracing)
        if any(each.severity == "error" for each in diagnostics):
            raise TplgenError(*diagnostics)
        for diagnostic in diagnostics:
            host.warn(diagnostic)
        origins = [listing.origins.get(index) for index in range(len(listing.lines))] if host.tracing else ()
        path = output_path(self._job, module)
        host.write(Output(path, listing.text(), origins, has_raw_bytes=self._dialect.keeps_bytes))

    def preprocess(
        self, source: Source, inputs: Inputs, epoch_seconds: Callable[[], int], wants_origins: bool = False
    ) -> tuple[Listing, list[Diagnostic]]:
        encodings = Encodings(self._job.encoding, keeps_bytes=self._dialect.keeps_bytes)
        headers = Headers(inputs, self._job.include_dirs, self._checkpoints, encodings)
        preprocessor = Preprocessor(
            source,
            self._dialect,
            self._rules.snapshot(),
            headers,
            epoch_seconds,
            wants_origins=wants_origins,
            tracer=self._tracer,
        )
        return preprocessor.run([inputs.read(path) for path in self._job.templates if path != source.path])

    def fact(self, fact: str) -> str:
        return ""

    def describe(self, fact: str) -> str:
        return fact


def plan(job: Job, shared: Inputs, models: Inputs) -> XbasePlan:
    return XbasePlan(job)


def lint(job: Job, inputs: Inputs, syntax_only: bool) -> Sequence[Diagnostic]:
    found: list[Diagnostic] = []
    try:
        opened = XbasePlan(job)
        opened.modules()
    except TplgenError as failure:
        found += failure.diagnostics
        opened = XbasePlan(job._replace(defines={}))
    # Rule files are read with each source. Without one, the last stands in for it.
    paths = (*job.templates, *job.models) if syntax_only else job.models or job.templates[-1:]
    for path in paths:
        try:
            source = inputs.read(path)
            found += check_syntax(source) if syntax_only else opened.preprocess(source, inputs, lambda: 0)[1]
        except TplgenError as failure:
            found += (each._replace(location=each.location or Location(path)) for each in failure.diagnostics)
    return _without_duplicates(found)


def _without_duplicates(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Report an error in a header once, however many sources include it."""
    distinct: dict[Diagnostic, Diagnostic] = {}
    for diagnostic in diagnostics:
        distinct.setdefault(diagnostic._replace(calls=()), diagnostic)
    return list(distinct.values())
