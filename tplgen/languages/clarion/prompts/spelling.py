"""A form's answers as a person would write them in `defines`: the reverse of `answers`."""

from collections.abc import Sequence

from tplgen.language import Json
from tplgen.languages.clarion.prompts.form import Form
from tplgen.languages.clarion.prompts.kinds import Prompt
from tplgen.languages.clarion.runtime.symbols import List
from tplgen.notation.pictures import parse_picture
from tplgen.notation.values import Value, is_true, to_text


def spelt(prompt: Prompt, value: Value) -> Json:
    """Return what `prompt.accept` turns into this value."""
    if prompt.kind == "CHECK":
        return is_true(value)
    for choice in prompt.choices():
        if choice.value == value:
            return choice.text
    if prompt.kind.startswith(("@D", "@T")) and is_true(value):
        return parse_picture(prompt.kind).format(value).strip()
    return value if prompt.is_numeric and isinstance(value, int | float) else to_text(value)


def current_answer(prompt: Prompt) -> Json:
    """Return the answer for the current instances of the lists that the prompt depends on."""
    answers = [spelt(prompt, value) for value in prompt.values()]
    return answers if isinstance(prompt.symbol, List) else answers[0]


def outermost(form: Form, prompt: Prompt) -> Prompt:
    """Return the prompt whose answer holds this one's: that of the outermost rows around it, or itself."""
    return next(iter(_rows_around(form, prompt)), prompt)


def answer_to(form: Form, prompt: Prompt) -> Json:
    """Return the whole answer to an outermost prompt. Instances that have the default are left out."""
    return _for_each(form, prompt, prompt.lists())


def _rows_around(form: Form, prompt: Prompt) -> list[Prompt]:
    owners = (form.prompts.get(each.name.upper()) for each in prompt.lists())
    return [owner for owner in owners if owner and owner.kind == "ROWS"]


def _for_each(form: Form, prompt: Prompt, lists: Sequence[List]) -> Json:
    if not lists:
        return _rows(form, prompt) if prompt.kind == "ROWS" else current_answer(prompt)
    table = {}
    for _ in lists[0].each():
        answer = _for_each(form, prompt, lists[1:])
        is_single = len(lists) == 1 and not isinstance(prompt.symbol, List)
        if answer != spelt(prompt, prompt.default()) if is_single else answer:
            table[to_text(lists[0].get())] = answer
    return table


def _rows(form: Form, rows: Prompt) -> Json:
    """Return rows as a list of tables, or in the shorter form that one or two columns allow."""
    symbol, depth = rows.symbol.as_list(), len(rows.lists()) + 1
    columns = [each for each in form.prompts.values() if _rows_around(form, each)[-1:] == [rows]]
    tables = [
        {column.symbol.name: _for_each(form, column, column.lists()[depth:]) for column in columns}
        for _ in symbol.each()
    ]
    cells = [list(table.values()) for table in tables]
    if any(isinstance(cell, dict | list) for row in cells for cell in row):
        return tables
    if len(columns) == 1 and not all(to_text(value).isdecimal() for value in symbol.values()):
        return [cell for (cell,) in cells]  # as it was written, which makes these the values of the rows
    pairs = {key: value for key, value in cells if isinstance(key, str)} if len(columns) == 2 else {}
    return pairs if pairs and len(pairs) == len(cells) else tables
