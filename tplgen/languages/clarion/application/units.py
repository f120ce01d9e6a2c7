"""The application, a module or a procedure: what has additions and embedded code, and can be generated."""

from collections.abc import Callable, Sequence
from functools import cached_property

from tplgen.languages.clarion.application.additions import additions_of, check_placement, families
from tplgen.languages.clarion.application.components import Addition, TemplateUses, Use
from tplgen.languages.clarion.application.placed_code import PlacedCode
from tplgen.languages.clarion.outline import section_priority
from tplgen.languages.clarion.prompts.answers import Answers
from tplgen.languages.clarion.registry import Section
from tplgen.languages.clarion.runtime.run import Component, Entered, Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.model import application as elements
from tplgen.model.procedures import ModuleEntry, ProcedureEntry

_OF_AN_ADDITION = ("ACTIVETEMPLATE", "ACTIVETEMPLATEINSTANCE")


class Unit(Use):
    element: elements.Unit

    def __init__(self, run: Run, section: Section, element: elements.Unit, outer: "Unit | None") -> None:
        super().__init__(run, section, (outer.scope if outer else run.globals).inner(), element)
        self.outer = outer
        self.application: Unit = outer.application if outer else self
        self.fixes: dict[str, ModuleEntry | ProcedureEntry] = {}  # its instance of %Module, and of %Procedure
        self.within: Callable[[str], Sequence[Unit]] = lambda point: ()
        """The units that one of its embed points reaches into."""
        self.sharing: list[Unit] = [self]  # the units whose embedded code is also this one's
        self.overrides: list[Answers] = []
        self._is_checked = False

    def answers(self) -> list[Answers]:
        return [*super().answers(), *self.overrides]

    @cached_property
    def additions(self) -> list[Addition]:
        global_additions = self.application.additions if self.outer else []
        sets = self.section.template_set, self.application.section.template_set
        additions = additions_of(self, self.element.extensions, sets, global_additions)
        if not self.element.exported:  # an export lists them in order already
            additions.sort(key=lambda it: section_priority(it.section))
        return additions

    @cached_property
    def templates(self) -> list[TemplateUses]:
        return list(dict.fromkeys(addition.template for addition in self.additions))

    @cached_property
    def placed_code(self) -> list[PlacedCode]:
        numbered = {addition.number: addition for addition in self.additions}
        return [PlacedCode(self.run, embed, numbered.get(embed.instance)) for embed in self.element.embeds]

    # Embed points

    def in_use(self) -> Sequence[Component]:
        return [*(self.outer.in_use() if self.outer else ()), self, *self.additions]

    def commenting(self) -> Sequence[Component]:
        # Clarion does not carry a module's over to its procedures.
        return [each for unit in dict.fromkeys([self.application, self]) for each in (unit, *unit.additions)]

    def participants(self, point: str) -> Sequence[Component]:
        inner = [component for unit in self.within(point) for component in (unit, *unit.additions)]
        return list(dict.fromkeys([*self.in_use(), *inner]))

    def code_at(self, point: str) -> Sequence[PlacedCode]:
        return [code for unit in self.sharing for code in unit.placed_code if code.embed.at.upper() == point]

    def relative(self, number: int, in_application: bool) -> Component | None:
        unit = self.application if in_application else self
        found = next((each for each in unit.additions if each.number == number), None) if number else unit
        if found:
            found.leave(found.enter(start=False))
        return found

    def report_unwritten_code(self, sections: Sequence[Section] = ()) -> None:
        unwritten = [code for code in self.placed_code if not code.is_written]
        points = self.run.embed_points(self) if unwritten else {}
        for code in unwritten:
            code.report_unwritten(
                {**points, **self.run.outlines.embed_points(sections)}, self.element.exported
            )

    # Running

    def _is_in_force(self) -> bool:
        unit = self.run.unit
        while isinstance(unit, Unit) and unit is not self:
            unit = unit.outer
        return unit is self

    def enter(self, start: bool = True) -> Entered:
        run = self.run
        is_in_force = self._is_in_force()
        moved = _OF_AN_ADDITION if is_in_force else ("MODULE", "PROCEDURE", *_OF_AN_ADDITION)
        entered = run.unit, [(run.cursors[name], run.cursors[name].current) for name in moved]
        if not is_in_force:
            self.make_current()
        run.cursors["ACTIVETEMPLATEINSTANCE"].move(None)
        run.cursors["ACTIVETEMPLATE"].move(None)
        if self.form is None or (start and not self.is_started):
            if self.outer:
                self.outer.leave(self.outer.enter(start))
            self.answer_prompts()
            if start and not self.is_started:
                with run.files.discarding():
                    self.start()
        return entered

    def make_current(self) -> None:
        self.run.unit = self
        self.fix_place()

    def fix_place(self) -> None:
        for name, instance in self.fixes.items():
            self.run.cursors[name].move(instance)

    def leave(self, entered: Entered) -> None:
        self.run.unit, fixes = entered
        for cursor, instance in fixes:
            if cursor.current is not instance:
                cursor.move(instance)

    def start(self) -> None:
        self.is_started = True
        if self.outer is None:
            # The symbols of global extensions can be seen from everywhere.
            scopes: list[Scope] = self.run.fallbacks.embed_scopes
            scopes[:0] = [each.scope for each in reversed(self.additions)]
        self.run.run_blocks(self, "ATSTART")
        for addition in self.additions:
            addition.start()

    def check(self) -> None:
        if self._is_checked:
            return
        self._is_checked = True
        self.check_restrictions()
        super().check()
        self.check_primary(self.element.files)
        chain = self.application.section.template_set
        chain_families = {chain.upper(), *families(self.run.registry, chain)} if chain else set()
        for addition in self.additions:
            check_placement(addition, chain_families if len(chain_families) > 1 else set())
            if addition.missing:
                self.run.add_error(addition.missing)
                continue
            entered = addition.enter(start=False)
            if addition.section.kind != "CODE":  # that is checked at its embed point
                addition.check_restrictions()
            addition.check()
            addition.check_primary(self.element.files)
            addition.leave(entered)

    def generate(self, then: Callable[[], None] = lambda: None) -> None:
        """`then` runs while the unit's symbols are still there."""
        run = self.run
        run.enter_call()
        if self.outer:
            self.outer.leave(self.outer.enter())
        entered = self.enter(start=False)
        outer_unit = run.unit
        self.make_current()
        self.check()
        if self.is_started:
            self.forget()
        self.start()
        self.run_body()
        then()
        self.finish()
        run.unit = outer_unit
        self.leave(entered)
        run.depth -= 1

    def run_body(self) -> None:
        # A procedure's own lines come before its PARENT's, whose embed points may need what they declare.
        for section in reversed(self.run.outlines.lineage(self.section)):
            self.run.compiler.section(section)(self.run, self.scope)

    def finish(self) -> None:
        self.run.run_blocks(self, "ATEND")
        for addition in self.additions:
            entered = addition.enter()
            self.run.run_blocks(addition, "ATEND")
            addition.leave(entered)
        self.forget()

    def forget(self) -> None:
        """Be as before #ATSTART. Whatever comes later then finds the same as if the unit had been skipped."""
        for component in (self, *self.additions):
            component.forget_declared()
