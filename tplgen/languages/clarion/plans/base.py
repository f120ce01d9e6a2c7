"""What the kinds of job have in common."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from tplgen.diagnostics import Location
from tplgen.language import Host, Inputs, Module
from tplgen.languages.clarion.plans.hosts import DryRunHost
from tplgen.languages.clarion.runtime.run import Component, Environment, Run
from tplgen.languages.clarion.runtime.state_symbols import OPTIONS
from tplgen.languages.clarion.runtime.symbols import Variable
from tplgen.languages.clarion.runtime.writer import Writer
from tplgen.notation.values import Value

if TYPE_CHECKING:
    from tplgen.languages.clarion.prompts.form import Form


class BasePlan:
    def __init__(self, environment: Environment, inputs: Inputs) -> None:
        self.environment = environment
        self.job = environment.job
        self.registry = environment.registry
        self.model = environment.model
        self.inputs = inputs
        self._system = [
            section
            for section in self.registry.of_kind("TEMPLATE", "SYSTEM")
            if any(part.body for part in section.parts)
        ]

    def open(self) -> None:
        """Check what can be checked once for all modules, and list them."""
        run = self.dry_run()
        run.guard(lambda: self._open(run), self.job.locate())

    def _open(self, run: Run) -> None:
        pass

    def modules(self) -> Sequence[Module]:
        return [Module(self.job.name)]

    def render(self, module: str, host: Host) -> None:
        raise NotImplementedError

    def fact(self, fact: str) -> str:
        data = self.environment.data
        return data.fact(fact) if data and fact.startswith("data") else self.model.fact(fact)

    def describe(self, fact: str) -> str:
        data = self.environment.data
        return data.describe(fact) if data and fact.startswith("data") else self.model.describe(fact)

    def forms(self, run: Run) -> Iterable[tuple[str, "Form"]]:
        """For `tplgen prompts`: each form with its answers, and whose it is."""
        raise NotImplementedError

    def forms_of_job(self, run: Run) -> Iterable["Form"]:
        """Return the forms that the job's `defines` answer."""
        return [form for _, form in self.forms(run)]

    def dry_run(self) -> Run:
        """A run for what is worked out once, as the job is opened. It has no effects."""
        return Run(self.environment, DryRunHost(self.inputs), self.job.name)

    def start_system(self, run: Run) -> list[tuple[str, "Form"]]:
        forms = []
        for section in self._system:
            run.unit = component = Component(run, section, run.globals)
            if form := self.form_from_defines(run, component):
                forms.append((section.title, form))
            with run.files.discarding():
                run.compiler.section(section)(run, run.globals)
        return forms

    def form_from_defines(self, run: Run, component: Component) -> "Form | None":
        """Return the component's prompts with their answers, or None if it has no prompts."""
        if not component.outline.form:
            return None
        from tplgen.languages.clarion.prompts import answers, dialog
        from tplgen.languages.clarion.prompts.form import Form

        form = Form(run, component)
        given = [answers.Answers.of_job(self.job)]
        if component.section.kind == "PLAIN":
            given.insert(0, answers.Answers.of_application(run.model.application(), unless_in=given[0]))
        for each in given:
            answers.fill_in(form, each)
        dialog.prepare(form, given)
        return form

    def check_defines(self, run: Run, forms: Sequence["Form"], whose: str, also: Iterable[str] = ()) -> None:
        """Each define must answer a prompt of these forms, or be among `also`."""
        known = {name.upper() for name in (*also, *(option.name for option in OPTIONS))}
        known.update(name for form in forms for name in form.prompts)
        for name in self.job.defines:
            if name.lstrip("%").upper() not in known:
                from difflib import get_close_matches

                from tplgen.languages.clarion.prompts.answers import hint_for_unknown

                report = run.warn if name in self.job.inherited else run.report_error
                # A default may be meant for other jobs, so it is only reported if it looks misspelt.
                if name not in self.job.inherited or get_close_matches(name.upper(), known, cutoff=0.8):
                    report(
                        f"{whose} has no prompt {name}", self.job.locate(name), hint_for_unknown(name, forms)
                    )

    def check_answers(self, forms: Iterable["Form"]) -> None:
        for form in forms:
            from tplgen.languages.clarion.prompts import dialog

            dialog.check(form, self.job.locate)

    def unprompted_defines(self) -> dict[str, Value]:
        """The defines that stand for symbols which the templates use and never declare."""
        taken = {*self.registry.declared, *self.environment.built_ins}
        names = {name.lstrip("%"): value for name, value in self.job.defines.items()}
        return {
            name: value
            for name, value in names.items()
            if name.upper() not in taken and isinstance(value, str | int | float) and self._mentions(name)
        }

    def _mentions(self, name: str) -> bool:
        pattern = re.compile(rf"[%\]'@]{re.escape(name)}(?![A-Za-z0-9])", re.IGNORECASE)
        texts = [self.job.output or "", *(source.text for source in self.registry.sources.values())]
        return any(pattern.search(text) for text in texts)


def define(run: Run, values: Mapping[str, Value]) -> None:
    for name, value in values.items():
        is_number = isinstance(value, bool) or value == "0"  # -D gives only text, and '0' would be true
        run.globals[name.upper()] = Variable(name, int(value) if is_number else value)


def write_outputs(run: Run) -> None:
    for output in run.files.outputs():
        run.host.write(output)


def warn_of_stray_text(run: Run, location: Location | None, writer: Writer | None = None) -> None:
    if words := (writer or run.files.main).first_line():
        hint = "write it between #CREATE(file) and #CLOSE"
        run.warn(f"text was generated with no file open, and is dropped: {words[:60]}", location, hint)
