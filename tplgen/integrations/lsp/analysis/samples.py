"""A symbol's first values in the job's real model, for hover."""

import contextlib
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from tplgen.diagnostics import TplgenError
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.overlay import Overlay
from tplgen.integrations.lsp.analysis.projects import OpenJob, Projects
from tplgen.languages.clarion import language
from tplgen.languages.clarion.plans.base import BasePlan
from tplgen.languages.clarion.runtime.symbols import List, Symbol
from tplgen.notation.values import to_text

_MOST_SAMPLES = 5
_MOST_INSTANCES = 5000  # that are looked at, in search of distinct values


class Sample(NamedTuple):
    value: str
    where: str  # the instances that it belongs to: "%File Keeper, %Field Id"


def samples(projects: Projects, path: str, name: str) -> list[Sample]:
    """Return distinct values of a symbol of the model, of the data or of a prompt. Others have none here."""
    for job in projects.jobs_of(path):
        if job.workspace and job.job.language == "clarion":
            with contextlib.suppress(TplgenError):  # the checks report it
                return _samples(projects, job, name.upper())
    return []


def _plan_without_templates(job: OpenJob, overlay: Overlay) -> BasePlan:
    """Load only the job's models and data, which works while its templates do not parse."""
    inputs = RecordingInputs(overlay, job.parses)
    bare = overlay.expanded_job()._replace(templates=(), defines={}, each=None, output=None, utility=None)
    return language.plan(bare, inputs, inputs)


def _plan(job: OpenJob, overlay: Overlay) -> BasePlan:
    inputs = RecordingInputs(overlay, job.parses)
    return language.plan(overlay.expanded_job(), inputs, inputs)


def _samples(projects: Projects, job: OpenJob, name: str) -> list[Sample]:
    plan = projects.cached(job, _plan_without_templates)
    if name not in plan.environment.built_ins:
        plan = projects.cached(job, _plan)
    is_built_in = name in plan.environment.built_ins
    run = plan.dry_run()
    found: dict[str, Sample] = {}

    def gather() -> None:
        prompts = (form.prompts[name].symbol for _, form in plan.forms(run) if name in form.prompts)
        symbol = run.globals.lookup(name) if is_built_in else next(prompts, None)
        for sample in islice(_values(symbol), _MOST_INSTANCES) if symbol else ():
            found.setdefault(sample.value, sample)
            if len(found) == _MOST_SAMPLES:
                break

    run.guard(gather, None)
    return sorted(found.values(), key=lambda sample: not sample.value)


def _values(symbol: Symbol) -> Iterator[Sample]:
    parents = symbol.parents()
    for _ in _each_combination([*parents, symbol] if isinstance(symbol, List) else parents):
        where = ", ".join(f"%{parent.name} {to_text(parent.get())}" for parent in parents)
        yield Sample(to_text(symbol.get()), where)


def _each_combination(lists: Sequence[List]) -> Iterator[None]:
    if not lists:
        yield
        return
    for _ in lists[0].each():
        yield from _each_combination(lists[1:])
