"""Prompts whose answer names something: a table, field, key, control, procedure or instance of a list."""

from collections.abc import Callable
from functools import partial

from tplgen.languages.clarion.hints import nearest_or_all
from tplgen.languages.clarion.prompts.kinds import InvalidAnswer, Prompt
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.notation.values import Value, is_true, to_text


def is_naming(prompt: Prompt) -> bool:
    return prompt.kind in _FINDERS


def as_named(run: Run, prompt: Prompt, answer: Value) -> Value:
    """The answer as the model or the list spells it. Raises `InvalidAnswer` if there is no such thing."""
    if not is_naming(prompt) or not is_true(answer):
        return answer
    saved = run.cursors.save()
    try:
        return _FINDERS[prompt.kind](run, prompt, to_text(answer))
    finally:
        run.cursors.restore(saved)


class _UnknownName(InvalidAnswer):
    def __init__(self, answer: str, noun: str, names: list[str]) -> None:
        super().__init__(f"there is no such {noun}", nearest_or_all(answer, names, "choose from"))
        self.names = names


def names_to_choose_from(run: Run, prompt: Prompt) -> list[str]:
    """Return the names that a prompt accepts; none if it takes no name."""
    try:
        as_named(run, prompt, "\0")  # only an answer that names nothing has them all listed
    except _UnknownName as unknown:
        return list(dict.fromkeys(unknown.names))
    return []


def _among(names: list[str], answer: str, noun: str) -> str:
    if answer in names:
        return answer
    for name in names:
        if name.upper() == answer.upper():
            return name
    raise _UnknownName(answer, noun, names)


def _all_of(run: Run, *path: str) -> list[str]:
    first, *rest = path
    if not rest:
        return [to_text(value) for value in run.cursors[first].values()]
    return [name for _ in run.cursors[first].each() for name in _all_of(run, *rest)]


# A right answer is found without reading whole lists, on which the module would then depend.


def _in_list(name: str, noun: str, run: Run, prompt: Prompt, answer: str) -> str:
    cursor = run.cursors[name]
    return to_text(cursor.get()) if cursor.fix(answer) else _among(_all_of(run, name), answer, noun)


def _in_table(name: str, noun: str, run: Run, prompt: Prompt, answer: str) -> str:
    if table := to_text(prompt.evaluate(prompt.setting(0))):
        run.cursors["FILE"].fix(table)
        return _in_list(name, f"{noun} in {table}", run, prompt, answer)
    if run.cursors[name].find(answer):
        found = to_text(run.cursors[name].get())
        return found if found.upper() == answer.upper() else answer  # it may be `Group.Member` or `Array[2]`
    return _among(_all_of(run, "FILE", name), answer, noun)


def _in_key(run: Run, prompt: Prompt, answer: str) -> str:
    key = to_text(prompt.evaluate(prompt.setting(0)))
    if key and run.cursors["KEY"].find(key):
        return _among(_all_of(run, "KEYFIELD"), answer, f"field in the key {key}")
    return _among(_all_of(run, "FILE", "KEY", "KEYFIELD"), answer, "field in a key")


def _from_list(run: Run, prompt: Prompt, answer: str) -> str:
    source = prompt.scope()[label(prompt.setting(0)).upper()].as_list()
    condition, shown = prompt.setting(1), prompt.setting(2)
    names = [
        to_text(prompt.evaluate(shown) if shown else source.get())
        for _ in source.each()
        if condition is None or is_true(prompt.evaluate(condition))
    ]
    return _among(names, answer, f"choice in %{source.name}")


_FINDERS: dict[str, Callable[[Run, Prompt, str], str]] = {
    "FILE": partial(_in_list, "FILE", "table"),
    "PROCEDURE": partial(_in_list, "PROCEDURE", "procedure"),
    "CONTROL": partial(_in_list, "CONTROL", "control"),
    "FIELD": partial(_in_table, "FIELD", "field"),
    "KEY": partial(_in_table, "KEY", "key"),
    "COMPONENT": _in_key,
    "FROM": _from_list,
}
