"""The two ways of generating an application: its template drives, or tplgen does."""

from collections.abc import Iterator, Sequence
from typing import cast

from tplgen.clarion.application.assembly import (
    Assembly,
    EverythingChanged,
    application_section,
    module_section,
)
from tplgen.clarion.application.defaults import supply_defaults
from tplgen.clarion.application.history import History
from tplgen.clarion.application.units import Unit
from tplgen.clarion.model.procedures import ModuleEntry
from tplgen.clarion.plans.base import BasePlan, deliver, warn_of_stray_text
from tplgen.clarion.plans.hosts import Logbook
from tplgen.clarion.prompts.form import Form
from tplgen.clarion.runtime.files import normalised
from tplgen.clarion.runtime.run import Environment, Run
from tplgen.language import Host, Inputs, Module
from tplgen.text import digest

_EVERYTHING = "everything:"
_WITH_EFFECTS = frozenset(("CREATE", "OPEN", "REPLACE", "RUN", "PROJECT", "PDEFINE"))


def application_plan(environment: Environment, inputs: Inputs) -> BasePlan:
    model = environment.model
    section = application_section(environment.registry, model.application().template)
    reached = {site.statement.name for site in environment.outlines.reachable([section] if section else [])}
    supply_defaults(environment, section.template_set if section else "")
    if "GENERATE" in reached:
        return SelfDrivenPlan(environment, inputs)
    return DrivenPlan(environment, inputs, has_own_module=bool(reached & _WITH_EFFECTS))


class _ApplicationPlan(BasePlan):
    def forms(self, run: Run) -> Iterator[tuple[str, Form]]:
        yield from self.start_system(run)
        assembly = Assembly(run, EverythingChanged())
        units = [assembly.root]
        for module in self.model.modules():
            units += [assembly.module(module), *map(assembly.procedure, module.procedures())]
        for unit in units:
            for use in (unit, *unit.additions):
                use.enter(start=False)
                assert use.form
                number = f" {use.number}" if use.number else ""
                yield f"{unit.element.title()}: {use.section.title}{number}", use.form

    def check_globals(self, run: Run, system: Sequence[tuple[str, Form]], root: Unit) -> None:
        assert root.form
        self.check_defines(run, [*(form for _, form in system), root.form], "the application")
        self.check_answers(form for _, form in system)
        root.check()


class SelfDrivenPlan(_ApplicationPlan):
    """One module of tplgen's, in which #APPLICATION decides which of its own modules to generate."""

    def render(self, module: str, host: Host) -> None:
        # What the template skips this time, it will have to be asked about when that changes.
        host.depend_on(_EVERYTHING)
        logbook = Logbook(host)
        files_changed = logbook.differs_from(host.memory["reads"]) if host.memory else True
        if files_changed:
            logbook.entries.clear()
        run = Run(self.environment, cast(Host, logbook), module)
        history = History(run, files_changed)
        run.guard(lambda: self._drive(run, Assembly(run, history)), self.job.locate())
        warn_of_stray_text(run, run.application.root.section.site.location)
        outputs = run.files.outputs()
        host.memory = {**history.conclude([output.path for output in outputs]), "reads": logbook.entries}
        for output in outputs:
            host.write(output)

    def _drive(self, run: Run, assembly: Assembly) -> None:
        system = self.start_system(run)
        root = assembly.root
        root.enter(start=False)
        self.check_globals(run, system, root)
        root.start()
        root.run_body()
        root.finish()
        assembly.report_unwritten_global_code()

    def fact(self, fact: str) -> str:
        if fact != _EVERYTHING:
            return super().fact(fact)
        model = self.model
        modules = map(model.module_digest, model.index.modules)
        return digest(" ".join([model.dictionary_digest(), model.application_digest(), *modules]))

    def describe(self, fact: str) -> str:
        return "the application or its dictionary" if fact == _EVERYTHING else super().describe(fact)


class DrivenPlan(_ApplicationPlan):
    """Each of the application's modules is one of tplgen's, and starts with #APPLICATION run afresh."""

    def __init__(self, environment: Environment, inputs: Inputs, has_own_module: bool) -> None:
        """With `has_own_module`, #APPLICATION has effects, such as files, that one module must own."""
        super().__init__(environment, inputs)
        self._modules = [Module(self.job.name)] if has_own_module else []

    def modules(self) -> Sequence[Module]:
        return self._modules

    def _open(self, run: Run) -> None:
        system = self.start_system(run)
        assembly = Assembly(run, EverythingChanged())
        root = assembly.root
        root.enter(start=False)
        self.check_globals(run, system, root)
        for entry in self.model.modules():
            template = entry.read().template
            section = module_section(self.registry, template, entry.is_program, root.section.template_set)
            if entry.is_program and section and not section.name and not entry.members:
                if root.placed_code or entry.read().embeds:
                    self._set_up(run, assembly)
                    assembly.report_unwritten_global_code()
            elif section is None or not section.header.has("EXTERNAL"):
                self._modules.append(Module(entry.name, (normalised(entry.name),)))

    def render(self, module: str, host: Host) -> None:
        run = Run(self.environment, host, module)
        run.guard(lambda: self._render(run, self.model.module(module)), self.job.locate())
        deliver(run)

    def _render(self, run: Run, entry: ModuleEntry | None) -> None:
        run.is_repeating = entry is not None
        self.start_system(run)
        assembly = Assembly(run, EverythingChanged())
        if entry is None:
            self._set_up(run, assembly)
            assembly.root.finish()
            warn_of_stray_text(run, assembly.root.section.site.location)
            return
        with run.files.discarding():
            self._set_up(run, assembly)
        run.files.disown()
        run.is_repeating = False

        def generate_procedures() -> None:
            for unit in map(assembly.procedure, entry.procedures()):
                if unit not in assembly.generated:  # its #MODULE may have done that
                    assembly.generate(unit)

        assembly.generate(assembly.module(entry), generate_procedures)
        if entry.is_program:
            assembly.report_unwritten_global_code()
        if not run.files.has_written(entry.name):
            run.files.name_main(entry.name, self.model.locate(entry, "name"))
        else:
            warn_of_stray_text(run, assembly.module(entry).section.site.location)

    def _set_up(self, run: Run, assembly: Assembly) -> None:
        assembly.root.enter(start=False)
        assembly.root.start()
        assembly.root.run_body()
