"""Asks a person a form's prompts, in the order and under the conditions of Clarion's dialog.

Each answer goes into the form at once, so that later defaults, conditions and rules see it.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from tplgen.language import Json
from tplgen.languages.clarion.outline import FormEntry
from tplgen.languages.clarion.prompts import dialog
from tplgen.languages.clarion.prompts.dialog import Step
from tplgen.languages.clarion.prompts.form import Form, list_of
from tplgen.languages.clarion.prompts.kinds import InvalidAnswer, Prompt, caption
from tplgen.languages.clarion.prompts.names import as_named, names_to_choose_from
from tplgen.languages.clarion.prompts.spelling import answer_to, current_answer, outermost, spelt
from tplgen.languages.clarion.runtime.symbols import List
from tplgen.notation.values import is_true, to_long, to_text

_NOT_ASKED = ("EMBED", "EMBEDBUTTON")


class Question(NamedTuple):
    """An answer has the type of the default: yes or no, a text, or a list of texts."""

    text: str
    default: bool | str | list[str]
    choices: Sequence[str] = ()  # none if any text will do
    complaint: str = ""  # why the last answer was not taken


Ask = Callable[[Question], Json]


def interview(form: Form, ask: Ask) -> dict[str, Json]:
    """Ask the prompts. Return the answers that changed, by name, as `defines` holds them."""
    saved = form.run.cursors.save()
    walker = _Interview(form, ask)
    with form.run.files.discarding():
        walker.visit(form.entries, Step(form.entries[0].site, form.scope), "")
    form.run.cursors.restore(saved)
    changed = dict.fromkeys(outermost(form, prompt) for prompt in walker.changed)
    return {prompt.symbol.name: answer_to(form, prompt) for prompt in changed}


class _Interview:
    """`prefix` names the instances that the prompts in hand are about: "Tables: Keeper: "."""

    def __init__(self, form: Form, ask: Ask) -> None:
        self._form = form
        self._ask = ask
        self.changed: list[Prompt] = []

    def visit(self, entries: Sequence[FormEntry], outer: Step, prefix: str) -> None:
        for index, entry in enumerate(entries):
            step = outer._replace(site=entry.site)
            if prompt := self._form.prompt_at(entry.site):
                following = takewhile(lambda each: not self._has_prompts(each), entries[index + 1 :])
                self._ask_prompt(prompt, [outer._replace(site=each.site) for each in following], prefix)
            elif not self._has_prompts(entry):
                continue
            elif entry.group:
                inner = step._replace(scope=self._form.group_scope(entry, step.scope))
                self.visit(entry.entries, inner, prefix)
            else:
                for instance in self._instances(step, prefix):
                    if dialog.inside(self._form, step).enabled:
                        self.visit(entry.entries, step, prefix + instance)

    def _has_prompts(self, entry: FormEntry) -> bool:
        return self._form.prompt_at(entry.site) is not None or any(map(self._has_prompts, entry.entries))

    def _instances(self, container: Step, prefix: str) -> Iterator[str]:
        """Fix each instance of the container's list that the person wants to answer for, and name it."""
        statement = container.site.statement
        name = list_of(statement)
        if not name or statement.name == "WITH":
            yield from ("" for _ in dialog.instances(self._form, container))
            return
        symbol, written = container.scope[name.upper()].as_list(), statement.argument(0)
        title = (
            caption(self._form.run.evaluate(container.site, written, container.scope)) if written else name
        )
        if statement.has("MULTI"):
            if dialog.inside(self._form, container).enabled:
                yield from self._rows(self._form.prompts[name.upper()], symbol, prefix + title)
            return
        names = [to_text(symbol.get()) for _ in symbol.each() if dialog.inside(self._form, container).enabled]
        chosen = self._ask(Question(f"{prefix}{title}: answer for which?", [], names)) if names else []
        yield from (f"{name}: " for _ in symbol.each() if (name := to_text(symbol.get())) in chosen)

    def _rows(self, prompt: Prompt, symbol: List, title: str) -> Iterator[str]:
        rows = prompt.values()
        last = max([0, *map(to_long, rows)])  # a row's answers are stored by its value, so none is used again
        for row in list(rows):
            symbol.fix(row)
            action = self._ask(
                Question(f"{title}: {self._row_summary(symbol)}", "keep", ("keep", "change", "remove"))
            )
            if action == "change":
                yield f"row {rows.index(row) + 1}: "
            elif action == "remove":
                rows.remove(row)
                prompt.set_values(rows)
                self.changed.append(prompt)
        while (prompt.site.statement.has("REQ") and not rows) or self._ask(
            Question(f"{title}: add a row?", False)
        ):
            rows.append(last := last + 1)
            prompt.set_values(rows)
            self.changed.append(prompt)
            symbol.fix(last)
            yield f"row {len(rows)}: "

    def _row_summary(self, rows: List) -> str:
        columns = (each for each in self._form.prompts.values() if each.symbol.parents()[-1:] == [rows])
        return ", ".join(to_text(value) for column in columns for value in column.values())

    def _ask_prompt(self, prompt: Prompt, following: Sequence[Step], prefix: str) -> None:
        if prompt.kind in _NOT_ASKED:
            return
        before = prompt.values()
        text = caption(prompt.evaluate(prompt.site.statement.argument(0))).rstrip(":") or prompt.symbol.name
        question = Question(prefix + text, _as_default(current_answer(prompt)), self._choices(prompt))
        while complaint := self._take(prompt, answer := self._ask(question), following):
            question = question._replace(default=answer, complaint=complaint)
        if prompt.values() != before or prompt.is_invalid:
            self.changed.append(prompt)
            if reaction := prompt.site.statement.setting("WHENACCEPTED"):
                prompt.evaluate(reaction)

    def _choices(self, prompt: Prompt) -> list[str]:
        if choices := prompt.choices():
            return [to_text(spelt(prompt, choice.value)) for choice in choices]
        names = names_to_choose_from(self._form.run, prompt)
        is_optional = not (prompt.site.statement.has("REQ") or isinstance(prompt.symbol, List))
        return ["", *names] if names and is_optional else names

    def _take(self, prompt: Prompt, answer: Json, following: Sequence[Step]) -> str:
        """Put an answer into the form. Return why it will not do, or nothing."""
        run = self._form.run
        try:
            answers = answer if isinstance(answer, list) else [answer]
            values = [as_named(run, prompt, prompt.accept(each)) for each in answers]
        except InvalidAnswer as invalid:
            return "; ".join(filter(None, [invalid.reason, invalid.hint]))
        if prompt.site.statement.has("REQ") and not any(map(is_true, values)):
            return "it needs an answer"
        prompt.set_values(values)
        was_invalid, prompt.is_invalid = prompt.is_invalid, False  # or no rule would be tried
        run.errors.clear()
        for index, step in enumerate(following):
            if step.site.statement.name == "VALIDATE":
                preparation = [each for each in following[:index] if each.site.statement.name == "PREPARE"]
                dialog.apply_rule(self._form, step, prompt, preparation)
        prompt.is_invalid = was_invalid
        return "; ".join(found.message for found in run.errors)


def _as_default(answer: Json) -> bool | str | list[str]:
    if isinstance(answer, list):
        return [str(each) for each in answer]
    return answer if isinstance(answer, bool) else str(answer)
