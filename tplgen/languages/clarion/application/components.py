"""The templates that an application's model uses, each with its own symbols."""

from collections.abc import Callable, Sequence

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.languages.clarion.application.sections import primary_need
from tplgen.languages.clarion.misplaced import first_text, missing_points
from tplgen.languages.clarion.prompts import dialog, exports
from tplgen.languages.clarion.prompts.answers import Answers, fill_in, hint_for_unknown
from tplgen.languages.clarion.prompts.form import Form
from tplgen.languages.clarion.registry import Section
from tplgen.languages.clarion.runtime import trace
from tplgen.languages.clarion.runtime.actions import RestrictDecision
from tplgen.languages.clarion.runtime.run import Component, Entered, Run
from tplgen.languages.clarion.runtime.scopes import Scope, UnknownSymbolError
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.model.application import Answered, Extension, Schematic
from tplgen.notation.values import Value, is_true


def answers_in(element: Answered, key: str, handwritten: bool) -> Answers:
    return Answers(getattr(element, key), lambda pointer: element.locate(key, *pointer), handwritten)


class Use(Component):
    """A template as the model uses it. Its prompts are set up on first need; `start` runs its #ATSTART."""

    def __init__(self, run: Run, section: Section, scope: Scope, element: Answered) -> None:
        super().__init__(run, section, scope)
        self.run = run
        self.element = element
        self.missing: Diagnostic | None = None  # why the section is only a stand-in
        self.form: Form | None = None
        self.is_prepared = element.exported  # its dialog has been opened, in Clarion
        self.is_started = False
        self._lasting: set[str] = set()  # the symbols of its prompts and its #PREPARE

    def answers(self) -> list[Answers]:
        """Those from a #DEFAULT have a declared type, as an export's have."""
        element = self.element
        handwritten = {
            name: each for name, each in element.prompts.items() if name not in element.prompt_types
        }
        handwritten = {} if element.exported else handwritten
        taken = {name: each for name, each in element.prompts.items() if name not in handwritten}
        answers = answers_in(element, "prompts", handwritten=True)
        return [answers._replace(given=handwritten), answers._replace(given=taken, handwritten=False)]

    def answer_prompts(self) -> None:
        """The component must have been entered."""
        if self.form is not None:
            return
        if self.missing:
            raise TplgenError(self.missing)
        self.form = form = Form(self.run, self)
        all_answers = self.answers()
        for answers in all_answers:
            for name in fill_in(form, answers):
                if answers.handwritten and answers.is_own:
                    message = f"{self.section.title} has no prompt {name}"
                    self.run.report_error(message, answers.locate((name,)), hint_for_unknown(name, [form]))
        if self.is_prepared:
            exports.refresh(form, all_answers)
        else:
            dialog.prepare(form, [each for each in all_answers if each.handwritten])
        self._lasting = set(self.scope)

    def check(self) -> None:
        """What the IDE would have checked as a person filled in the dialogs."""
        if not self.element.exported:
            assert self.form
            dialog.check(self.form, self.element.locate)
            for found in missing_points(self.outline.at_blocks(), self.run.registry):
                self.run.host.warn(found)

    def check_primary(self, schematics: Sequence[Schematic]) -> None:
        need = "" if self.element.exported else primary_need(self.section)
        own = next((each for each in schematics if each.instance == self.number), None)
        if need and (own is None or (need == "key" and not own.key)):
            hint = f"add files: [{{primary: TABLE{', key: KEY' if need == 'key' else ''}}}] to the procedure"
            lacking = "a primary table" if own is None else "a key for its primary table"
            self.run.report_error(
                f"{self.section.title} needs {lacking}", self.element.locate("template"), hint
            )

    def check_restrictions(self) -> None:
        run = self.run
        for site in () if self.element.exported else self.outline.sites("RESTRICT"):
            where = site.statement.setting("WHERE")
            if where is not None and not is_true(run.evaluate(site, where, self.scope)):
                continue
            saved, depth = run.cursors.save(), run.depth
            run.is_restricting = True
            try:
                with run.files.discarding():
                    run.execute(site.inside, self.scope.inner())
            except RestrictDecision as decision:
                if not decision.accepted:
                    hint = f"it is rejected at {decision.location}"
                    run.report_error(
                        f"{self.section.title} cannot be used here", self.element.locate("template"), hint
                    )
            finally:
                run.is_restricting = False
                run.cursors.restore(saved)
                run.depth = depth

    def evaluate_in_place(self, work: Callable[[], Value]) -> Value:
        saved = self.run.cursors.save()
        entered = self.enter(start=False)
        self.fix_place()
        value = work()
        self.leave(entered)
        self.run.cursors.restore(saved)
        return value

    def fix_place(self) -> None:
        """Fix %Module and %Procedure to its own."""
        raise NotImplementedError

    def forget_declared(self) -> None:
        self.is_started = False
        for name in self.scope.keys() - self._lasting:
            del self.scope[name]


class TemplateUses:
    """An instance of %ActiveTemplate."""

    def __init__(self, section: Section) -> None:
        self.name = section.qualified_name
        self.kind = section.kind
        self.uses: list[Addition] = []


class Addition(Use):
    """One use of an extension, control or code template."""

    element: Extension

    def __init__(self, owner: Use, template: TemplateUses, section: Section, element: Extension) -> None:
        super().__init__(owner.run, section, owner.scope.inner(), element)
        self.owner = owner
        self.template = template
        self.number = element.instance
        self.is_prepared = owner.element.exported  # one from a #DEFAULT reads as exported, and is not
        self.required: Addition | None = None
        self.is_global = owner.section.kind == "APPLICATION"

    def require(self, other: "Addition") -> None:
        """It sees the symbols of the one that it requires."""
        self.required = other
        if other.owner is self.owner:
            self.scope.parent = other.scope

    def chain(self) -> list["Addition"]:
        """Itself, and those that it requires in turn among its owner's."""
        is_sibling = self.required and self.required.owner is self.owner
        return [self, *self.required.chain()] if self.required and is_sibling else [self]

    def answers(self) -> list[Answers]:
        """An export gives the answers to #FIELD prompts once, for all uses of a template."""
        holders = dict.fromkeys([self.template.uses[0].element, self.element])
        by_control = [answers_in(each, "field_prompts", not each.exported) for each in holders]
        return [*super().answers(), *by_control]

    def description(self) -> Value:
        stated = self.section.header.setting("DESCRIPTION")
        if stated is None or self.missing:
            return label(self.section.header.argument(1))
        entered = self.enter(start=False)
        description = self.run.evaluate(self.section.site, stated, self.scope)
        self.leave(entered)
        return description

    def enter(self, start: bool = True) -> Entered:
        entered = self.owner.enter(start)
        cursors = self.run.cursors
        cursors["ACTIVETEMPLATE"].move(self.template)
        cursors["ACTIVETEMPLATEINSTANCE"].move(self)
        if self.is_global:
            cursors["APPLICATIONTEMPLATE"].move(self.template)
            cursors["APPLICATIONTEMPLATEINSTANCE"].move(self)
        if self.form is None:
            if self.required:
                self.required.leave(self.required.enter(start=False))
            self.answer_prompts()
        return entered

    def fix_place(self) -> None:
        self.owner.fix_place()

    def leave(self, entered: Entered) -> None:
        self.owner.leave(entered)

    def start(self) -> None:
        if self.is_started:
            return
        self.is_started = True
        if self.required and self.required.owner is self.owner:
            self.required.start()
        entered = self.enter()
        if self.section.kind != "CODE":
            # What stands outside its #AT blocks can declare symbols, but has nowhere to write.
            with self.run.files.discarding() as dropped:
                self._run_body()
            if (words := dropped.first_line()) and not first_text(self.section.parts):  # that has a warning
                message = f"{self.section.title} generates text outside #AT, which is dropped: {words[:60]}"
                self.run.warn(message, self.section.site.location, "put it between #AT(%Point) and #ENDAT")
        self.run.run_blocks(self, "ATSTART")
        self.leave(entered)

    def _run_body(self) -> None:
        """Run what stands outside the #AT blocks. Sets that work in Clarion have unknown symbols there."""
        run, depth = self.run, self.run.depth
        try:
            run.compiler.section(self.section)(run, self.scope)
        except UnknownSymbolError as unknown:
            if not self.element.exported:
                raise
            run.depth = depth
            [found] = unknown.diagnostics
            message = f"{found.message}; what follows it outside the #AT blocks is skipped"
            run.warn(message, trace.raised_at(unknown).location, found.hint)

    def in_use(self) -> Sequence[Component]:
        return self.owner.in_use()
