"""An application as one run sees it: its units, made on first need, and what has changed."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Protocol, cast

from tplgen import limits
from tplgen.diagnostics import Diagnostic
from tplgen.languages.clarion.application.additions import ambiguity
from tplgen.languages.clarion.application.components import TemplateUses
from tplgen.languages.clarion.application.sections import (
    application_section,
    module_section,
    procedure_section,
)
from tplgen.languages.clarion.application.units import Unit
from tplgen.languages.clarion.prompts.answers import Answers
from tplgen.languages.clarion.registry import Section
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.model import application as elements
from tplgen.model.procedures import ModuleEntry, ProcedureEntry
from tplgen.notation.values import Value


class Changes(Protocol):
    """What is different from the last run."""

    @property
    def in_dictionary(self) -> bool: ...

    @property
    def in_registry(self) -> bool: ...

    def in_module(self, module: ModuleEntry) -> bool: ...

    def generating(self, module: ModuleEntry, generate: Callable[[], None]) -> None: ...


class EverythingChanged:
    in_dictionary = in_registry = True

    def in_module(self, module: ModuleEntry) -> bool:
        return True

    def generating(self, module: ModuleEntry, generate: Callable[[], None]) -> None:
        generate()


class Assembly:
    def __init__(self, run: Run, changes: Changes) -> None:
        self.run = run
        self.changes = changes
        self.generated: set[Unit] = set()
        self._units: dict[object, Unit] = {}
        run.application = self

    # Units

    @cached_property
    def root(self) -> Unit:
        run, element = self.run, self.run.model.application()
        section = application_section(run.registry, element.template)
        unit = Unit(run, section or run.registry.empty_section("APPLICATION"), element, None)
        if section is None and element.template and element.template.upper() not in run.registry.sets:
            message = f"this application is for the template set {element.template}, which the job lacks"
            unit.missing = Diagnostic(message, element.locate("template"), "add its .tpl file to `templates`")
        if not run.job.utility:
            unit.overrides.append(Answers.of_job(run.job))
        unit.within = self._all_units
        return unit

    def module(self, entry: ModuleEntry) -> Unit:
        if entry not in self._units:
            element, chain = entry.read(), self.root.section.template_set
            section = module_section(self.run.registry, element.template, entry.is_program, chain)
            unit = self._add(entry, "PROGRAM" if entry.is_program else "MODULE", section, element, self.root)
            unit.fixes = {"MODULE": entry}
            if entry.is_program:
                unit.within, unit.sharing = self._all_units, [self.root, unit]
            else:
                unit.within = lambda point: (
                    self._procedures(entry) if point in self.run.outlines.inner_points else ()
                )
        return self._units[entry]

    def procedure(self, entry: ProcedureEntry) -> Unit:
        if entry not in self._units:
            element = entry.read()
            section = self._procedure_section(element.template)
            unit = self._add(entry, "PROCEDURE", section, element, self.module(entry.module))
            unit.fixes = {"MODULE": entry.module, "PROCEDURE": entry}
        return self._units[entry]

    def _procedure_section(self, template: str) -> Section | None:
        name = template or self.run.model.application().todo_template
        return procedure_section(self.run.registry, name, self.root.section.template_set)

    def _add(
        self, entry: object, kind: str, section: Section | None, element: elements.Unit, outer: Unit
    ) -> Unit:
        registry = self.run.registry
        unit = Unit(self.run, section or registry.empty_section(kind, element.template), element, outer)
        if section and not element.exported:
            unit.missing = ambiguity(registry, section, element, self.root.section.template_set)
        if section is None:
            message = f"there is no #{kind} template called {element.template}"
            if not element.template:
                message = f"{element.title()} must name its `template`"
            unit.missing = Diagnostic(
                message, element.locate("template"), registry.suggest([kind], element.template)
            )
        self._units[entry] = unit
        return unit

    def _procedures(self, module: ModuleEntry) -> list[Unit]:
        return [self.procedure(entry) for entry in module.procedures()]

    def _all_units(self, point: str) -> Sequence[Unit]:
        if point not in self.run.outlines.inner_points:
            return ()  # so that one module need not read all the others
        modules = self.run.model.modules()
        return [unit for module in modules for unit in (self.module(module), *self._procedures(module))]

    def generate(self, unit: Unit, then: Callable[[], None] = lambda: None) -> None:
        def generate() -> None:
            unit.generate(then)
            for inner in self._units.values():
                if inner.outer is unit and inner.is_started:  # by one of this unit's embed points
                    inner.forget()
            if unit.section.kind != "PROGRAM":  # the #APPLICATION may yet reach its code
                unit.report_unwritten_code()

        # An application that drives itself is one module, however large; so each unit has the limit.
        budget = self.run.budget
        steps_outside, is_new = budget.steps, unit not in self.generated
        if is_new:
            budget.steps = limits.LOOP_STEPS
        self.generated.add(unit)
        if unit.section.header.has("EXTERNAL"):
            generate()
        else:
            self.changes.generating(cast(ModuleEntry, unit.fixes["MODULE"]), generate)
        if is_new:
            budget.steps = steps_outside

    def report_unwritten_global_code(self) -> None:
        entry = self.run.model.program_entry()
        assert entry
        program = self.module(entry)
        if program in self.generated or not program.section.parts[0].body:
            for unit in (self.root, program):
                unit.report_unwritten_code([program.section])

    # The built-in symbols that `runtime.state_symbols` leaves to this class

    def module_changed(self) -> Value:
        entry = self.run.current("Module")
        return 1 if entry and self.changes.in_module(entry) else ""

    def dictionary_changed(self) -> Value:
        return 1 if self.changes.in_dictionary else ""

    def registry_changed(self) -> Value:
        return 1 if self.changes.in_registry else ""

    def module_external(self) -> Value:
        entry = self.run.current("Module")
        return 1 if entry and self.module(entry).section.header.has("EXTERNAL") else ""

    def module_language(self) -> Value:
        entry = self.run.current("Module")
        return _language(self.module(entry).section) if entry else ""

    def procedure_template(self) -> Value:
        entry = self.run.current("Procedure")
        if entry is None:
            return ""
        section = self._procedure_section(entry.heading().template)
        return section.name if section else entry.heading().template_name

    def procedure_to_do(self) -> Value:
        entry = self.run.current("Procedure")
        if entry is None or not entry.heading().is_to_do:
            return ""
        # Where there is only one #PROCEDURE, a model need not name it.
        is_implied = not entry.heading().template and not self.run.model.application().todo_template
        return "" if is_implied and self._procedure_section("") else 1

    def procedure_language(self) -> Value:
        entry = self.run.current("Procedure")
        return _language(self._procedure_section(entry.heading().template)) if entry else ""

    def active_templates(self) -> Sequence[TemplateUses]:
        entry = self.run.current("Procedure")
        return self.procedure(entry).templates if entry else ()

    def application_templates(self) -> Sequence[TemplateUses]:
        return self.root.templates


def _language(section: Section | None) -> str:
    return (label(section.header.argument(2)) if section else "") or "Clarion"
