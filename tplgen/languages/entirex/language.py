"""EntireX for the build: one module for each template and IDL file."""

import posixpath
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, TplgenError, error
from tplgen.job import Job, stem
from tplgen.language import Host, Inputs, Module
from tplgen.languages.entirex.rendering import render
from tplgen.languages.entirex.settings import Settings, settings_of

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_MAY_OPEN_FILES = re.compile("%file|%execute|#include", re.IGNORECASE)


class _Run(NamedTuple):
    template: str
    idl: str
    output: str


class Plan:
    """Each module reads its own template and IDL file as it renders, so an edit affects no other."""

    def __init__(self, job: Job, opening: Inputs) -> None:
        self._job = job
        self._opening = opening
        self._settings = settings_of(job)
        self._runs: dict[str, _Run] = {}
        stems = Counter(map(stem, job.templates))
        for template in job.templates:
            label = stem(template) if stems[stem(template)] == 1 else template
            for idl in job.models:
                self._runs[f"{idl}:{label}"] = _Run(template, idl, _output_name(job, template, idl))

    def modules(self) -> Sequence[Module]:
        return [Module(name, self._targets(run)) for name, run in self._runs.items()]

    def render(self, module: str, host: Host) -> None:
        run = self._runs[module]
        render(host, run.template, run.idl, self._settings, run.output)

    def fact(self, fact: str) -> str:
        """Modules depend on whole files, so there are no facts."""
        return ""

    def describe(self, fact: str) -> str:
        return fact

    def _targets(self, run: _Run) -> tuple[str, ...]:
        """Return the outputs known before rendering: the job's `output`, unless a %file may replace it."""
        is_certain = run.output and not _MAY_OPEN_FILES.search(self._opening.read(run.template).text)
        return (run.output,) if is_certain else ()


class CommandLinePlan(NamedTuple):
    """The one module of `tplgen idl`, whose options a job does not have."""

    template: str
    idl: str
    settings: Settings

    def modules(self) -> Sequence[Module]:
        return [Module(self.idl)]

    def render(self, module: str, host: Host) -> None:
        render(host, self.template, self.idl, self.settings)

    def fact(self, fact: str) -> str:
        return ""

    def describe(self, fact: str) -> str:
        return fact


def plan(job: Job, shared: Inputs, models: Inputs) -> Plan:
    return Plan(job, models)


def lint(job: Job, inputs: Inputs, syntax_only: bool) -> Sequence[Diagnostic]:
    from tplgen.languages.entirex.linting import lint_job

    found = lint_job(job, inputs, syntax_only)
    try:
        _output_name(job, "", "")
    except TplgenError as failure:
        found += failure.diagnostics
    return found


def _output_name(job: Job, template: str, idl: str) -> str:
    values = {"stem": stem(idl), "folder": posixpath.dirname(idl) or ".", "template": stem(template)}

    def fill(placeholder: re.Match[str]) -> str:
        if placeholder[1] not in values:
            hint = "it takes the IDL file's {stem} and {folder}, and the name of the {template}"
            raise error(f"output cannot hold {placeholder[0]}", job.locate("output"), hint)
        return values[placeholder[1]]

    return _PLACEHOLDER.sub(fill, job.output or "")
