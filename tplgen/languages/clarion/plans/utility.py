"""A job that runs one #UTILITY."""

from typing import TYPE_CHECKING

from tplgen.diagnostics import error
from tplgen.language import Host, Inputs
from tplgen.languages.clarion.misplaced import missing_points
from tplgen.languages.clarion.plans.base import BasePlan, warn_of_stray_text, write_outputs
from tplgen.languages.clarion.runtime.run import Component, Environment, Run

if TYPE_CHECKING:
    from tplgen.languages.clarion.prompts.form import Form


class UtilityPlan(BasePlan):
    def __init__(self, environment: Environment, inputs: Inputs) -> None:
        super().__init__(environment, inputs)
        name = self.job.utility or ""
        section = self.registry.find(["UTILITY"], name)
        if section is None:
            hint = self.registry.suggest(["UTILITY"], name)
            raise error(f"there is no #UTILITY called {name}", self.job.locate("utility"), hint)
        self._section = section
        if self.model.has_application:
            from tplgen.languages.clarion.application.defaults import supply_defaults

            supply_defaults(environment, section.template_set)

    def render(self, module: str, host: Host) -> None:
        run = Run(self.environment, host, module)
        run.guard(lambda: self._render(run), self._section.site.location)
        warn_of_stray_text(run, self._section.site.location)
        write_outputs(run)

    def forms(self, run: Run) -> list[tuple[str, "Form"]]:
        forms = self.start_system(run)
        outer = run.globals
        if self.model.has_application:
            from tplgen.languages.clarion.application.assembly import Assembly, EverythingChanged

            application = Assembly(run, EverythingChanged()).root
            if not application.missing:  # a utility may well run without the application's templates
                application.leave(application.enter(start=False))
                outer = application.scope
        run.unit = Component(run, self._section, outer.inner())
        if form := self.form_from_defines(run, run.unit):
            forms.append((self._section.title, form))
        return forms

    def _render(self, run: Run) -> None:
        forms = [form for _, form in self.forms(run)]
        self.check_defines(run, forms, self._section.title)
        self.check_answers(forms)
        if run.errors:
            return
        utility = run.unit
        assert utility
        for found in missing_points(utility.outline.at_blocks(), self.registry):
            run.host.warn(found)
        run.run_blocks(utility, "ATSTART")
        run.compiler.section(self._section)(run, utility.scope)
        run.run_blocks(utility, "ATEND")
