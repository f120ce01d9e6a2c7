"""The types of an application: modules, procedures, and what is plugged into their templates."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from tplgen.diagnostics import Location
from tplgen.model.dictionary import Dictionary, Field, Relation, Table, flatten
from tplgen.model.elements import EMPTY, Element
from tplgen.model.project import Project, parse_project

if TYPE_CHECKING:
    from tplgen.model.formulas import Step
    from tplgen.model.windows import Structure

Answers = Mapping[str, Any]
"""Prompt names, without `%`, and their answers.

An answer is text (or, from an export, an integer), a list of answers, or a mapping from each value of
the prompt's parent to an answer.
"""

DEFAULT_PRIORITY = 5000


class Answered(Element):
    template: Annotated[str, "Its template, as `Name` or `Name(Set)`."] = ""
    prompts: Annotated[Answers, "Answers to the template's prompts."] = EMPTY
    prompt_types: Annotated[Mapping[str, str], "How an export declares each answer."] = EMPTY
    exported: Annotated[bool, "Clarion wrote this: nothing is checked, and no default is added."] = False

    def named_procedures(self) -> Iterator[str]:
        for name, declared in self.prompt_types.items():
            if declared.upper().endswith("PROCEDURE"):
                yield from _texts(self.prompts.get(name))


def _texts(answer: object) -> Iterator[str]:
    if isinstance(answer, str):
        yield answer
    elif isinstance(answer, dict | list):
        for held in answer.values() if isinstance(answer, dict) else answer:
            yield from _texts(held)


class Extension(Answered):
    """One use of an extension, control or code template."""

    noun = "extension"
    required = ("template",)

    template: Annotated[str, "Its template, as `Name` or `Name(Set)`."]
    instance: Annotated[int, "Its number; by default the next free one."] = 0
    parent: Annotated[int, "The number of the instance that it requires."] = 0
    owner_instance: Annotated[int, "The number of the application's extension that added it."] = 0
    show: Annotated[bool, "Clarion shows its prompts with the procedure's."] = False
    field_prompts: Annotated[Answers, "Answers to its `#FIELD` prompts, by control."] = EMPTY
    field_prompt_types: Annotated[Mapping[str, str], "How an export declares each of those."] = EMPTY

    def locate(self, *keys: str | int) -> Location | None:
        """Return the extension's location, which is its embed's if it was written inside one."""
        embeds = self.container.embeds if isinstance(self.container, Unit) else ()
        embed = next((each for each in embeds if each.instance == self.instance), None)
        if embed and embed.locate("template") != embed.locate():
            return embed.locate(*keys)
        return super().locate(*keys)

    def title(self) -> str:
        return super().title().replace(self.noun, f"{self.noun} {self.template}", 1)


class Embed(Element):
    """One piece of code at an embed point."""

    noun = "embed"
    required = ("at",)

    at: Annotated[str, "The embed point."]
    instances: Annotated[Sequence[str], "Which instance of the point, outermost first."] = ()
    priority: Annotated[int, "Its place among the pieces there, from 1 to 10000."] = DEFAULT_PRIORITY
    source: Annotated[str, "The code."] = ""
    label: Annotated[bool, "The code starts in column 1, wherever the point is."] = False
    template_source: Annotated[bool, "The code is template text."] = False
    call: Annotated[str, "In place of code: a call of a procedure, as `Name()`."] = ""
    instance: Annotated[int, "In place of code: the number of a code template among `extensions`."] = 0
    template: Annotated[str, "In place of code: a code template, as `Name` or `Name(Set)`."] = ""
    prompts: Annotated[Answers, "Answers to that template's prompts."] = EMPTY

    def title(self) -> str:
        return super().title().replace(self.noun, f"{self.noun} at {self.at}", 1)


class Join(Element):
    noun = "secondary table"
    required = ("table",)

    table: Annotated[str, "The joined table."]
    to: Annotated[str, "The table that it is joined to; by default the primary one."] = ""
    inner: Annotated[bool, "It is an inner join."] = False
    on: Annotated[str, "A condition to join by, in place of the tables' relation."] = ""


class Schematic(Element):
    """A primary table and the tables joined to it."""

    noun = "file schematic"
    required = ("primary",)
    nested: ClassVar = {"secondary": Join}

    primary: Annotated[str, "The primary table."]
    key: Annotated[str, "The key that it is read by."] = ""
    instance: Annotated[int, "The number of the extension that uses it; 0 for the procedure."] = 0
    secondary: Annotated[Sequence[Join], "The joined tables."] = ()


class Formula(Element):
    noun = "formula"
    required = ("assign", "code")

    assign: Annotated[str, "The variable that gets the result."]
    code: Annotated[str, "`= expression`, or lines of `IF`, `CASE`, `OF`, `ELSE` and `END` around such."]
    name: Annotated[str, "Its name."] = ""
    class_name: Annotated[str, "Tells templates where to compute it."] = ""
    instance: Annotated[int, "The number of the extension that computes it."] = 0
    description: Annotated[str, "One line about it."] = ""

    @cached_property
    def steps(self) -> "list[Step]":
        from tplgen.model.formulas import parse_formula

        return parse_formula(self.code)


class Unit(Answered):
    """What an application, a module and a procedure have in common."""

    nested: ClassVar[dict[str, type[Element]]] = {
        "data": Field,
        "extensions": Extension,
        "embeds": Embed,
        "files": Schematic,
    }

    description: Annotated[str, "One line about it."] = ""
    long_description: Annotated[str, "More about it."] = ""
    category: Annotated[str, "A word to group it by."] = ""
    read_only: Annotated[bool, "Clarion does not let it be edited."] = False
    created: Annotated[str, "When it was made, as `2024-12-31 23:59:00`."] = ""
    modified: Annotated[str, "When it was last changed."] = ""
    data: Annotated[Sequence[Field], "Its variables."] = ()
    extensions: Annotated[Sequence[Extension], "Its extension, control and code templates."] = ()
    embeds: Annotated[Sequence[Embed], "Its code at embed points."] = ()
    files: Annotated[Sequence[Schematic], "The tables that it works on."] = ()
    other_files: Annotated[Sequence[str], "Other tables that it opens."] = ()

    @cached_property
    def variables(self) -> list[Field]:
        return flatten(self.data, "")


class Procedure(Unit):
    noun = "procedure"
    required = ("name",)
    nested: ClassVar = {**Unit.nested, "formulas": Formula}

    name: Annotated[str, "Its name."]
    prototype: Annotated[str, "Its parameter types and result, as `(LONG Id),STRING`."] = ""
    parameters: Annotated[str, "Its parameter list, as `(Id)`."] = ""
    declare_globally: Annotated[bool, "It is declared in the global map."] = False
    export: Annotated[bool, "A library exports it."] = True
    calls: Annotated[Sequence[str], "The procedures that its own code calls."] = ()
    window: Annotated[str, "Its `WINDOW` or `APPLICATION` structure."] = ""
    report: Annotated[str, "Its `REPORT` structure."] = ""
    formulas: Annotated[Sequence[Formula], "Its computed values."] = ()

    @cached_property
    def called(self) -> list[str]:
        """The procedures that this one calls: those named by its prompts, its embeds and `calls`."""
        names = [name for holder in (self, *self.extensions) for name in holder.named_procedures()]
        names += [embed.call.partition("(")[0].strip() for embed in self.embeds]
        spellings = {name.upper(): name for name in reversed([*names, *self.calls]) if name}
        return sorted(spellings.values(), key=str.upper)

    @cached_property
    def window_structure(self) -> "Structure | None":
        return self._structure(self.window)

    @cached_property
    def report_structure(self) -> "Structure | None":
        return self._structure(self.report)

    def _structure(self, text: str) -> "Structure | None":
        if not text:
            return None
        from tplgen.model.windows import parse_structure

        structure = parse_structure(text)
        templates = {extension.instance: extension.template for extension in self.extensions}
        for control in structure.controls:
            control.template = templates.get(control.instance, "")
        return structure


class Module(Unit):
    noun = "module"

    name: Annotated[str, "Its file; by default the application's name and a number."] = ""
    include: Annotated[str, "A file that holds its prototypes."] = ""
    populate: Annotated[bool, "Clarion may put new procedures in it."] = True
    procedures: Annotated[Sequence[Procedure], "Its procedures. Templates get them from its entry."] = ()


class Application(Unit):
    noun = "application"

    name: Annotated[str, "Its name; by default that of the model's file."] = ""
    first_procedure: Annotated[str, "The procedure that runs first."] = ""
    dictionary: Annotated[str, "The file name of its dictionary in Clarion."] = ""
    help_file: Annotated[str, "Its help file."] = ""
    todo_template: Annotated[str, "The template of procedures that have none."] = ""
    version: Annotated[int, "The version of the export format."] = 0
    project: Annotated[str, "Its project settings, such as `#system win32 dll`."] = ""
    persist: Annotated[Answers, "The values of its `SAVE` symbols."] = EMPTY
    persist_types: Annotated[Mapping[str, str], "How an export declares each of those."] = EMPTY

    @cached_property
    def settings(self) -> Project:
        return parse_project(self.project, self.name)


class Document(Element):
    """A model file as a whole."""

    noun = "model"

    dictionary: Annotated[Dictionary | None, "What describes the dictionary itself."] = None
    tables: Annotated[Sequence[Table], "The tables."] = ()
    relations: Annotated[Sequence[Relation], "The relations between tables."] = ()
    application: Annotated[Application | None, "What applies to all modules."] = None
    program: Annotated[Module | None, "The main module; its `data` is the global data."] = None
    modules: Annotated[Sequence[Module], "The other modules."] = ()
    procedures: Annotated[Sequence[Procedure], "Procedures that each get a module of their own."] = ()
