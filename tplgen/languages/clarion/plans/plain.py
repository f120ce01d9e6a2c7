"""A plain job: the lines before the first section, once or for each instance of a list."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from tplgen import limits
from tplgen.diagnostics import Location, TplgenError, did_you_mean, error
from tplgen.language import Host, Inputs, Module
from tplgen.languages.clarion.hints import nearest_or_all
from tplgen.languages.clarion.plans.base import BasePlan, define, write_outputs
from tplgen.languages.clarion.plans.hosts import DryRunHost
from tplgen.languages.clarion.registry import Section, Site
from tplgen.languages.clarion.runtime import groups
from tplgen.languages.clarion.runtime.files import normalised
from tplgen.languages.clarion.runtime.run import Code, Component, Environment, Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import List
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.notation.values import Value, is_true, to_text

if TYPE_CHECKING:
    from tplgen.languages.clarion.prompts.form import Form


class PlainPlan(BasePlan):
    def __init__(self, environment: Environment, inputs: Inputs, section: Section, name: Code | None) -> None:
        """`name` is the job's `output`, compiled."""
        super().__init__(environment, inputs)
        self._section = section
        self._name = name
        self._name_location = self.job.locate("output")
        self._each = (self.job.each or "").strip().lstrip("%")
        if name is None and self.job.configuration is not None:
            self._take_defaults()
        self._may_become_application = self.registry.suits_an_application
        self._defined = self.unprompted_defines()
        self._instances: dict[str, tuple[Value, ...]] = {}  # by module: the values to fix, outermost first
        self._extras: dict[str, Site] = {}  # by module: its #OUTPUT with FROM
        self._modules: list[Module] = []

    def _outputs(self) -> Sequence[Site]:
        return self.environment.outlines.of(self._section).sites("OUTPUT")

    def _take_defaults(self) -> None:
        """From the last #OUTPUT."""
        for site in [site for site in self._outputs() if not site.statement.has("FROM")][-1:]:
            self._name = self.environment.compiler.expression(site, site.statement.required(0))
            self._name_location = site.location
            self._each = self._each or label(site.statement.setting("EACH"))

    def modules(self) -> Sequence[Module]:
        return self._modules

    def render(self, module: str, host: Host) -> None:
        run = Run(self.environment, host, module)
        if self._may_become_application:
            self.model.program_entry()  # as a read: once there is one, this is another kind of job
        run.guard(lambda: self._render(run, module), self._section.site.location)
        write_outputs(run)

    def forms(self, run: Run) -> list[tuple[str, "Form"]]:
        run.each, run.output_name = self._each, self._name
        forms = self.start_system(run)
        define(run, self._defined)
        if self.model.has_application:
            from tplgen.languages.clarion.application.assembly import Assembly, EverythingChanged

            Assembly(run, EverythingChanged())
        run.unit = Component(run, self._section, run.globals)
        if form := self.form_from_defines(run, run.unit):
            forms.append((self._section.title, form))
        return forms

    def _render(self, run: Run, module: str) -> None:
        self.forms(run)
        assert run.unit
        if module in self._extras:
            self._render_extra(run, self._extras[module])
            return
        scope, files = run.globals, run.files
        for each, value in zip(self._lists(scope), self._instances[module], strict=True):
            each.fix(value)
        if self._name:
            files.name_main(to_text(self._name(run, scope)), self._name_location)
        run.run_blocks(run.unit, "ATSTART")
        run.compiler.section(self._section)(run, scope)
        run.run_blocks(run.unit, "ATEND")
        if self._name is None and not run.errors:
            self._write_unnamed(run)

    def _render_extra(self, run: Run, site: Site) -> None:
        assert run.unit
        run.files.name_main(
            to_text(run.evaluate(site, site.statement.required(0), run.globals)), site.location
        )
        run.run_blocks(run.unit, "ATSTART")
        groups.call(run, run.globals, groups.named(run, label(site.statement.setting("FROM")), ""))
        run.run_blocks(run.unit, "ATEND")

    def _write_unnamed(self, run: Run) -> None:
        if self.job.configuration is None:
            run.host.write(run.files.output_of(run.files.main))
        elif run.files.main.first_line():
            example = "gen/%(LOWER(%File)).txt" if self._each else "gen/result.txt"
            hint = f'add output = "{example}", or write it between #CREATE(file) and #CLOSE'
            raise error("the template generates text, and the job has no `output`", self.job.locate(), hint)

    # Opening the job

    def _open(self, run: Run) -> None:
        forms = [form for _, form in self.forms(run)]
        self.check_defines(run, forms, "the template", self._defined)
        self._warn_of_unused_answers(run, forms)
        self.check_answers(forms)
        if "AT" in self.registry.directives:
            self._check_points(run)
        self._check_each(run.globals)
        for instance in _combinations(self._lists(run.globals)):
            name = ".".join(map(to_text, instance)) if instance else self.job.name
            while self._instances.get(name, instance) != instance:  # as for a.b with c, and a with b.c
                name += "_"
            if name not in self._instances:
                self._instances[name] = instance
                self._modules.append(Module(name, _Targets(self, run, name)))
        if run.data:
            self._check_namesakes(run)
        if self.job.configuration is not None:
            self._add_extras(run)

    def _check_namesakes(self, run: Run) -> None:
        """Raise an error at a row of the data that has the name and the output of an earlier row."""
        assert run.data
        for name in self._instances:
            first = name.rpartition("#")[0] if "#" in name else None
            if first in self._instances and (targets := self.targets(run, first)):
                other = run.data.explain(run.current(self._each))
                if other and self.targets(run, name) == targets:
                    location = run.data.locate(run.current(self._each))
                    hint = "give each row a name of its own, or use another of its keys in `output`"
                    raise error(f"this row would write {targets[0]}, as {other} does", location, hint)

    def _add_extras(self, run: Run) -> None:
        """Add a module for each #OUTPUT with FROM whose WHERE holds. It is named after its file."""
        for site in self._outputs():
            group, condition = label(site.statement.setting("FROM")), site.statement.setting("WHERE")
            if not group or (condition and not is_true(run.evaluate(site, condition, run.globals))):
                continue
            if self.registry.find(["GROUP"], group) is None:
                hint = self.registry.suggest(["GROUP"], group)
                raise error(f"there is no group %{group}", site.location, hint)
            name = path = normalised(to_text(run.evaluate(site, site.statement.required(0), run.globals)))
            while name in self._instances or name in self._extras:
                name += "_"
            self._extras[name] = site
            self._modules.append(Module(name, (path,)))

    def _warn_of_unused_answers(self, run: Run, forms: Sequence["Form"]) -> None:
        """Warn of an answer in the model that looks meant for this template. Others may be another job's."""
        application = self.model.application() if forms else None
        if application is None or application.exported:
            return
        answered = {name.lstrip("%").upper() for name in application.prompts}
        prompts = {key: prompt.symbol.name for form in forms for key, prompt in form.prompts.items()}
        unanswered = [name for key, name in prompts.items() if key not in answered]
        for name in application.prompts:
            if name.lstrip("%").upper() not in prompts and (hint := did_you_mean(name, unanswered)):
                run.warn(f"the template has no prompt {name}", application.locate("prompts", name), hint)

    def _check_points(self, run: Run) -> None:
        assert run.unit
        names = [f"%{name}" for name in self.registry.points.values()]
        for at in run.unit.outline.at_blocks():
            point = label(at.statement.arguments[0])
            if point.upper() not in self.registry.points:
                hint = nearest_or_all(f"%{point}", names, otherwise="#EMBED makes one")
                run.report_error(f"there is no embed point %{point}", at.location, hint)

    def _check_each(self, scope: Scope) -> None:
        if self._each and not isinstance(scope.lookup(self._each.upper()), List):
            lists = [each.name for each in self.environment.built_ins.values() if each.multi]
            lists += (symbol.name for symbol in scope.values() if isinstance(symbol, List))
            hint = did_you_mean(f"%{self._each}", [f"%{name}" for name in lists], "such as %File")
            where: Location | None = self.job.locate("each")
            raise error(
                f"`each` needs a built-in list or a MULTI prompt, and %{self._each} is neither", where, hint
            )

    def _lists(self, scope: Scope) -> list[List]:
        return scope[self._each.upper()].as_list().lists() if self._each else []

    def targets(self, run: Run, module: str) -> tuple[str, ...]:
        """Return the module's main output, if the dry run can work out its name."""
        if self._name is None:
            return ()
        run.budget.renew()
        self.model.record = run.host.depend_on
        if run.data:
            run.data.start_recording(run.host.depend_on)
        try:
            for each, value in zip(self._lists(run.globals), self._instances[module], strict=True):
                each.fix(value)
            with limits.room_to_recurse():
                path = normalised(to_text(self._name(run, run.globals)))
        except TplgenError:
            run.depth = 0
            return ()  # rendering the module will report it
        return () if isinstance(run.host, DryRunHost) and run.host.has_read_clock else (path,)


class _Targets:
    """A module's targets, worked out when they are read. Most runs read those of no module."""

    __slots__ = ("_module", "_plan", "_run")

    def __init__(self, plan: PlainPlan, run: Run, module: str) -> None:
        self._plan, self._run, self._module = plan, run, module

    def __iter__(self) -> Iterator[str]:
        return iter(self._plan.targets(self._run, self._module))


def _combinations(lists: Sequence[List]) -> Iterator[tuple[Value, ...]]:
    if not lists:
        yield ()
        return
    if len(lists) == 1:
        yield from zip(lists[0].keys())
        return
    for _, value in zip(lists[0].each(), lists[0].keys(), strict=True):
        yield from ((value, *rest) for rest in _combinations(lists[1:]))
