"""Puts answers into prompts. An answer is a value or a list, inside one table for each list it depends on."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from tplgen.diagnostics import Location, did_you_mean
from tplgen.job import Job
from tplgen.language import Json
from tplgen.languages.clarion.hints import nearest_or_all
from tplgen.languages.clarion.prompts.form import Form
from tplgen.languages.clarion.prompts.kinds import InvalidAnswer, Prompt
from tplgen.languages.clarion.runtime.lists import DeclaredList
from tplgen.languages.clarion.runtime.symbols import Dependent
from tplgen.model.application import Application
from tplgen.model.elements import Pointer
from tplgen.notation.values import Value


class Answers(NamedTuple):
    given: Mapping[str, Json]
    locate: Callable[[Pointer], Location | None]  # with no keys: what has the prompts
    handwritten: bool = True  # by a person, and so to be checked; an export is taken as it is
    is_own: bool = True  # rather than shared with other forms, which may have the prompts that this lacks

    @classmethod
    def of_job(cls, job: Job) -> "Answers":
        def locate(pointer: Pointer) -> Location | None:
            return job.locate(*map(str, takewhile(lambda key: isinstance(key, str), pointer)))

        return cls(job.defines, locate, is_own=False)

    @classmethod
    def of_application(cls, application: Application, unless_in: "Answers") -> "Answers":
        """Return the model's answers for a plain template, without those that `unless_in` overrides."""
        overridden = set(map(prompt_key, unless_in.given))
        given = {name: it for name, it in application.prompts.items() if prompt_key(name) not in overridden}
        handwritten = not application.exported
        return cls(given, lambda pointer: application.locate("prompts", *pointer), handwritten, is_own=False)


def prompt_key(written: str) -> str:
    return written.lstrip("%").upper()


def fill_in(form: Form, answers: Answers) -> list[str]:
    """The result is the names that no prompt has."""
    unknown = []
    for written, answer in answers.given.items():
        prompt = form.prompts.get(prompt_key(written))
        if prompt is None:
            unknown.append(written)
        elif answers.handwritten:
            _AnswerChecker(form, answers).take(prompt, answer, (), (written,))
        else:
            load(prompt.symbol, answer)
    return unknown


def load(symbol: Dependent | DeclaredList, answer: Json, keys: tuple[str, ...] = ()) -> None:
    """Store an answer as it is."""
    if isinstance(answer, Mapping):
        for key, inner in answer.items():
            load(symbol, inner, (*keys, str(key)))
        return
    values: list[Value] = answer if isinstance(answer, list) else [answer]
    if isinstance(symbol, DeclaredList):
        symbol.put(symbol.parent.record_at(keys), values)
    else:
        symbol.put(symbol.parent.record_at(keys), values[0] if values else "")


def hint_for_unknown(name: str, forms: Sequence[Form]) -> str:
    known = [prompt.symbol.name for form in forms for prompt in form.prompts.values()]
    otherwise = "`tplgen prompts` lists them" if known else "it has no #PROMPT"
    return nearest_or_all(name.lstrip("%"), known, "the prompts are", otherwise)


def _leaves(table: Mapping[str, Json], path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Json]]:
    """Yield each value with the keys that lead to it, as TOML reads a key `a.b` as two."""
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, (*path, str(key)))
        else:
            yield (*path, str(key)), value


class _AnswerChecker:
    """`keys` are the values of a prompt's parents; `pointer` leads to the answer in its file."""

    def __init__(self, form: Form, answers: Answers) -> None:
        self._form = form
        self._locate = answers.locate
        self._given = set(map(prompt_key, answers.given))

    def take(self, prompt: Prompt, answer: object, keys: tuple[str, ...], pointer: Pointer) -> None:
        symbol = prompt.symbol
        prompt.answered[keys] = lambda: self._locate(pointer)
        try:
            if isinstance(answer, Mapping) and len(keys) == len(prompt.lists()):
                self._take_pairs(prompt, answer, keys, pointer)
            elif isinstance(answer, Mapping):
                for key, inner in answer.items():
                    self.take(prompt, inner, (*keys, str(key)), (*pointer, key))
            elif isinstance(symbol, DeclaredList):
                self._take_list(
                    prompt, symbol, answer if isinstance(answer, list) else [answer], keys, pointer
                )
            elif isinstance(answer, list):
                raise InvalidAnswer("it takes one value")
            elif len(keys) == len(prompt.lists()):
                symbol.put(symbol.parent.record_at(keys), prompt.accept(answer))
            elif keys:
                raise InvalidAnswer(f"it takes a table of answers, by %{prompt.lists()[len(keys)].name}")
            else:
                value = prompt.accept(answer)  # one answer for every instance
                symbol.default = lambda: value
        except InvalidAnswer as invalid:
            prompt.reject(answer, invalid, self._locate(pointer))

    def _columns(self, rows: Dependent | DeclaredList) -> dict[str, Prompt]:
        return {key: each for key, each in self._form.prompts.items() if rows in each.symbol.parents()}

    def _take_pairs(
        self, prompt: Prompt, table: Mapping[str, Json], keys: tuple[str, ...], pointer: Pointer
    ) -> None:
        """Take a table for rows that have two prompts: each key answers the first, its value the second."""
        symbol, columns = prompt.symbol, self._columns(prompt.symbol).values()
        if not isinstance(symbol, DeclaredList) or prompt.kind != "ROWS" or len(columns) != 2:
            raise InvalidAnswer("it takes no table of answers")
        pairs = list(_leaves(table))
        symbol.put(symbol.parent.record_at(keys), range(1, len(pairs) + 1))
        for number, (path, value) in enumerate(pairs, 1):
            for column, answer in zip(columns, (".".join(path), value), strict=True):
                self.take(column, answer, (*keys, str(number)), (*pointer, *path))

    def _take_list(
        self,
        prompt: Prompt,
        symbol: DeclaredList,
        items: Sequence[Json],
        keys: tuple[str, ...],
        pointer: Pointer,
    ) -> None:
        if len(keys) < len(prompt.lists()):
            raise InvalidAnswer(f"it takes a table of lists, by %{prompt.lists()[len(keys)].name}")
        record = symbol.parent.record_at(keys)
        columns = self._columns(symbol)
        if prompt.kind != "ROWS" or not any(isinstance(item, Mapping) for item in items):
            if any(isinstance(item, Mapping | list) for item in items):
                raise InvalidAnswer("it takes a list of values")
            values = [prompt.accept(item) for item in items]
            if prompt.kind == "ROWS" and self._given.isdisjoint(columns):
                self._take_only_column(list(columns.values()), items, keys, pointer)
            symbol.put(record, values)
            return
        if not all(isinstance(item, Mapping) for item in items):
            raise InvalidAnswer("each of its rows is a table of answers")
        symbol.put(record, range(1, len(items) + 1))
        for index, row in enumerate(items):
            row_keys = (*keys, str(index + 1))
            prompt.answered[row_keys] = partial(self._locate, (*pointer, index))
            for written, answer in row.items():
                if column := columns.get(prompt_key(written)):
                    self.take(column, answer, row_keys, (*pointer, index, written))
                else:
                    hint = did_you_mean(written, [each.symbol.name for each in columns.values()])
                    where = self._locate((*pointer, index, written))
                    self._form.run.report_error(
                        f"a row of {symbol.name} has no prompt {written}", where, hint
                    )

    def _take_only_column(
        self, columns: Sequence[Prompt], items: Sequence[Json], keys: tuple[str, ...], pointer: Pointer
    ) -> None:
        """Where a row has one prompt, its answer alone may stand for the row."""
        if len(columns) > 1 and not all(str(item).isdecimal() for item in items):
            example = ", ".join(f"{column.symbol.name}: ..." for column in columns[:2])
            raise InvalidAnswer("each of its rows is a table of answers", f"write [{{{example}}}]")
        for index, item in enumerate(items if len(columns) == 1 else ()):
            self.take(columns[0], item, (*keys, str(item)), (*pointer, index))
