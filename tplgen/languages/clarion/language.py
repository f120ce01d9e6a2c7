"""The Clarion template language, as the build sees it."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.job import Job
from tplgen.language import Inputs, Json
from tplgen.languages.clarion.compiler.templates import CompiledTemplates
from tplgen.languages.clarion.misplaced import misplaced
from tplgen.languages.clarion.outline import Outlines
from tplgen.languages.clarion.plans.base import BasePlan
from tplgen.languages.clarion.registry import Registry, Section, load_registry
from tplgen.languages.clarion.runtime.run import Environment
from tplgen.languages.clarion.runtime.state_symbols import BUILT_INS
from tplgen.readers.load import loading_ahead

if TYPE_CHECKING:
    from tplgen.languages.clarion.prompts.interview import Ask
    from tplgen.languages.clarion.prompts.listing import PromptRow


def plan(job: Job, shared: Inputs, models: Inputs) -> BasePlan:
    opened = _plan_for(job, shared, models)
    opened.open()
    return opened


def prompts(job: Job, inputs: Inputs) -> list[tuple[str, list["PromptRow"]]]:
    """Each template's prompts, and whose they are. A wrong answer is only a warning here."""
    from tplgen.languages.clarion.prompts.listing import rows_of

    opened = _plan_for(job, inputs, inputs)
    run = opened.dry_run()
    listed: list[tuple[str, list[PromptRow]]] = []

    def gather() -> None:
        forms = []
        for owner, form in opened.forms(run):
            forms.append(form)
            if form.prompts:
                listed.append((owner, list(rows_of(form))))
        opened.check_defines(run, forms, "the job", opened.unprompted_defines())
        while run.errors:
            inputs.warn(run.errors.pop(0)._replace(severity="warning"))

    run.guard(gather, job.locate())
    return listed


def ask_prompts(job: Job, inputs: Inputs, ask: "Ask") -> dict[str, Json]:
    """Ask the prompts that the job's `defines` can answer, and return the answers that changed."""
    from tplgen.languages.clarion.prompts.interview import interview

    opened = _plan_for(job, inputs, inputs)
    run = opened.dry_run()
    answers: dict[str, Json] = {}

    def ask_all() -> None:
        for form in opened.forms_of_job(run):
            answers.update(interview(form, ask) if form.prompts else {})
        run.errors.clear()  # they are about the old answers

    run.guard(ask_all, job.locate())
    return answers


def _plan_for(job: Job, shared: Inputs, models: Inputs) -> BasePlan:
    environment, compiler = _load(job, shared, models)
    registry, model = environment.registry, environment.model
    for found in misplaced(registry):
        shared.warn(found)
    is_plain = _is_plain(environment)
    if job.functions and job.run_functions:
        from tplgen.languages.clarion.helpers.calls import load_helpers

        environment = environment._replace(helpers=load_helpers(job, registry.helpers, shared))
    if job.data:
        # An application's templates skip what they take to be unchanged, and they know nothing of data.
        environment = _with_data(environment, models if is_plain or job.utility else shared)
    if registry.plain and not is_plain:
        hint = "move them below #TEMPLATE, or to a job of their own"
        shared.warn(
            warning("lines before the first section are not run in this job", _start(registry.plain), hint)
        )
    for key in () if is_plain else ("each", "output"):
        if getattr(job, key):
            hint = "a plain template has lines before its first section; others name their files with #CREATE"
            raise error(f"`{key}` is only for plain templates", job.locate(key), hint)
    if job.utility:
        from tplgen.languages.clarion.plans.utility import UtilityPlan

        return UtilityPlan(environment, models)
    if is_plain:
        from tplgen.languages.clarion.plans.plain import PlainPlan

        where = job.locate("output") or Location("output")
        name = compiler.file_name(job.output, where, shared) if job.output else None
        return PlainPlan(environment, models, registry.plain or registry.empty_section(), name)
    if model.has_application:
        from tplgen.languages.clarion.plans.application import application_plan

        return application_plan(environment, models)
    utilities = ", ".join(section.name for section in registry.of_kind("UTILITY"))
    hint = "give the job a model with modules and procedures, or put output lines before the first section"
    hint = f"set `utility` to one of: {utilities}" if utilities else hint
    raise error(
        "these templates have nothing to render", job.locate() or registry.sections[0].site.location, hint
    )


def _with_data(environment: Environment, inputs: Inputs) -> Environment:
    from tplgen.languages.clarion.data_symbols import load_data_symbols

    data = load_data_symbols(environment.job, environment.registry, inputs)
    return environment._replace(built_ins={**environment.built_ins, **data.symbols}, data=data)


def _is_plain(environment: Environment) -> bool:
    job, registry = environment.job, environment.registry
    if job.utility:
        return False
    if registry.plain is None:
        return not registry.sections
    if job.output or job.configuration is None or not registry.suits_an_application:
        return True
    # A stray line above #TEMPLATE must not turn an application into a job that generates nothing.
    reached = {site.statement.name for site in environment.outlines.reachable([registry.plain])}
    return not environment.model.has_application or not reached.isdisjoint(("OUTPUT", "CREATE", "OPEN"))


def _start(section: Section) -> Location:
    part = section.parts[0]
    return Location(part.path, part.body[0].line)


def lint(job: Job, inputs: Inputs, syntax_only: bool) -> Sequence[Diagnostic]:
    from tplgen.languages.clarion.lint import lint_job

    return lint_job(job, inputs, syntax_only, lambda: plan(job, inputs, inputs))


def _load(job: Job, shared: Inputs, models: Inputs) -> tuple[Environment, CompiledTemplates]:
    """Load the templates and the model. Errors in the templates do not hide those in the models."""
    with loading_ahead(job, models) as load_model:
        try:
            loaded = load_registry(job, shared)
        except TplgenError as in_templates:
            try:
                load_model(None)
            except TplgenError as in_models:
                raise TplgenError(*in_templates.diagnostics, *in_models.diagnostics) from None
            raise
        # A watcher keeps the compiled code for as long as the templates stay the same.
        registry, outlines, compiler = shared.memo(
            ("clarion-code", loaded.key()), lambda: (loaded, Outlines(loaded), CompiledTemplates(loaded))
        )
        compiler.compile_ahead(models.is_updating)
        model = load_model(partial(_module_extension, registry))
    return Environment(job, registry, outlines, compiler, BUILT_INS, model), compiler


def _module_extension(registry: Registry, application: str, template: str, is_program: bool) -> str:
    from tplgen.languages.clarion.application.sections import module_extension

    return module_extension(registry, application, template, is_program)
