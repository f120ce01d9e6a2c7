"""What `tplgen prompts` shows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tplgen.diagnostics import TplgenError
from tplgen.language import Json
from tplgen.languages.clarion.prompts.form import Form
from tplgen.languages.clarion.prompts.kinds import Prompt, caption
from tplgen.languages.clarion.runtime.symbols import List
from tplgen.notation.values import Value, to_text


class PromptRow(NamedTuple):
    name: str
    type: str
    required: bool
    default: Value | None  # None for a list, and where it cannot be known outside a module
    answer: Json  # a value or a list, in one table for each list that the prompt depends on
    text: str
    depends_on: list[str]


def rows_of(form: Form) -> Iterator[PromptRow]:
    for prompt in form.prompts.values():
        parents = prompt.lists()
        is_list = isinstance(prompt.symbol, List)
        try:
            text = caption(prompt.evaluate(prompt.site.statement.argument(0)))
            kind, default = _type_of(prompt), None if is_list else prompt.default()
            answer = _answer_to(prompt, parents, default)
        except TplgenError:
            text, kind, default, answer = "", prompt.kind, None, None
        names = [f"%{each.name}" for each in parents]
        required = prompt.site.statement.has("REQ")
        kind = f"list of {kind}" if is_list and kind != "ROWS" else kind
        yield PromptRow(prompt.symbol.name, kind, required, default, answer, text, names)


def _type_of(prompt: Prompt) -> str:
    if choices := prompt.choices():
        return "|".join(to_text(choice.value) for choice in choices)
    if prompt.kind == "SPIN" and prompt.setting(2):
        return "..".join(to_text(prompt.evaluate(prompt.setting(index))) for index in (1, 2))
    return prompt.kind


def _answer_to(prompt: Prompt, parents: Sequence[List], default: Value | None) -> Json:
    symbol = prompt.symbol
    if not parents:
        return list(symbol.values()) if isinstance(symbol, List) else symbol.get()
    answers = {to_text(parents[0].get()): _answer_to(prompt, parents[1:], default) for _ in parents[0].each()}
    return {key: answer for key, answer in answers.items() if answer not in (default, [], {})}
