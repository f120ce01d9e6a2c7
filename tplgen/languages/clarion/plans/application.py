"""The two ways of generating an application: its template drives, or tplgen does."""

from collections.abc import Iterator, Sequence
from typing import cast

from tplgen.diagnostics import error
from tplgen.language import Host, Inputs, Module
from tplgen.languages.clarion.application.assembly import Assembly, EverythingChanged
from tplgen.languages.clarion.application.defaults import supply_defaults
from tplgen.languages.clarion.application.history import History
from tplgen.languages.clarion.application.sections import application_section, module_section
from tplgen.languages.clarion.application.units import Unit
from tplgen.languages.clarion.plans.base import BasePlan, warn_of_stray_text, write_outputs
from tplgen.languages.clarion.plans.hosts import RecordingHost
from tplgen.languages.clarion.prompts.form import Form
from tplgen.languages.clarion.registry import ADDITIONS, Part, Section
from tplgen.languages.clarion.runtime.files import normalised
from tplgen.languages.clarion.runtime.run import Environment, Run
from tplgen.languages.clarion.syntax.nodes import statements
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
    return DrivenPlan(environment, inputs, has_own_module=_has_global_effects(environment, section))


def _has_global_effects(environment: Environment, application: Section | None) -> bool:
    """Whether files, programs or project items may come of what runs outside the modules."""
    registry, outlines = environment.registry, environment.outlines
    if _WITH_EFFECTS.isdisjoint(registry.directives):
        return False
    own = [application] if application else []
    chain = application.template_set if application else ""
    extensions = environment.model.application().extensions
    added = filter(None, (registry.find(ADDITIONS, each.template, chain) for each in extensions))
    parts = [_outside_at_blocks(part) for section in (*own, *added) for part in section.parts]
    for point in outlines.embed_points(own):
        for section in registry.of_kind("APPLICATION", "PROGRAM", "MODULE", "PROCEDURE", *ADDITIONS):
            parts += (hook.lines for hook in outlines.of(section).hooks.get(point, ()))
    return any(site.statement.name in _WITH_EFFECTS for site in outlines.reachable_from(parts))


def _outside_at_blocks(part: Part) -> Part:
    return part._replace(body=[statement for statement in statements(part.body) if statement.name != "AT"])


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

    def forms_of_job(self, run: Run) -> Iterator[Form]:
        yield from (form for _, form in self.start_system(run))
        root = Assembly(run, EverythingChanged()).root
        root.enter(start=False)
        assert root.form
        yield root.form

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
        recorder = RecordingHost(host)
        files_changed = recorder.differs_from(host.memory["reads"]) if host.memory else True
        if files_changed:
            recorder.reads.clear()
        run = Run(self.environment, cast(Host, recorder), module)
        history = History(run, files_changed)
        assembly = Assembly(run, history)
        run.guard(lambda: self._drive(run, assembly), self.job.locate())
        warn_of_stray_text(run, assembly.root.section.site.location)
        outputs = run.files.outputs()
        host.memory = {**history.finish([output.path for output in outputs]), "reads": recorder.reads}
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
        """With `has_own_module`, one more module owns the effects of what runs outside the others."""
        super().__init__(environment, inputs)
        self._own_module = self.job.name if has_own_module else None
        self._modules = [Module(self.job.name)] if has_own_module else []

    def modules(self) -> Sequence[Module]:
        return self._modules

    def _open(self, run: Run) -> None:
        system = self.start_system(run)
        assembly = Assembly(run, EverythingChanged())
        root = assembly.root
        root.enter(start=False)
        self.check_globals(run, system, root)
        if "IMPORT" in self.registry.directives:  # it may bring modules
            self._set_up(run, assembly)
        for entry in run.model.modules():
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
        run.on_save = lambda symbol: run.warn("SAVE has no effect unless #APPLICATION calls #GENERATE")
        render = self._render_own if module == self._own_module else self._render
        run.guard(lambda: render(run), self.job.locate())
        write_outputs(run)

    def _render_own(self, run: Run) -> None:
        self.start_system(run)
        assembly = Assembly(run, EverythingChanged())
        self._set_up(run, assembly)
        assembly.root.finish()
        warn_of_stray_text(run, assembly.root.section.site.location)

    def _render(self, run: Run) -> None:
        run.is_repeating = True
        self.start_system(run)
        assembly = Assembly(run, EverythingChanged())
        with run.files.discarding() as dropped:
            self._set_up(run, assembly)
        warn_of_stray_text(run, assembly.root.section.site.location, dropped)
        run.files.mark_all_scratch()
        run.is_repeating = False
        entry = run.model.module(run.module)
        if entry is None:
            raise error(f"#IMPORT no longer brings the module {run.module}")

        def generate_procedures() -> None:
            for unit in map(assembly.procedure, entry.procedures()):
                if unit not in assembly.generated:  # its #MODULE may have done that
                    assembly.generate(unit)

        assembly.generate(assembly.module(entry), generate_procedures)
        if entry.is_program:
            assembly.report_unwritten_global_code()
        if not run.files.has_written(entry.name):
            run.files.name_main(entry.name, run.model.locate(entry, "name"))
        else:
            warn_of_stray_text(run, assembly.module(entry).section.site.location)

    def _set_up(self, run: Run, assembly: Assembly) -> None:
        if not assembly.root.is_started:
            assembly.root.enter(start=False)
            assembly.root.start()
            assembly.root.run_body()
