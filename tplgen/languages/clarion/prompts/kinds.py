"""What each type of prompt accepts, and what it holds when nobody answers."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from tplgen.diagnostics import Location, TplgenError
from tplgen.languages.clarion.registry import Site
from tplgen.languages.clarion.runtime.lists import DeclaredList
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import Dependent, List
from tplgen.languages.clarion.syntax.expressions import Expression, FunctionCall, Word, label
from tplgen.notation.values import Value, is_number, parse_number, to_long, to_number, to_text

if TYPE_CHECKING:
    from tplgen.notation.pictures import Picture

Locate = Callable[[], Location | None]

_FLAGS = {"1": 1, "true": 1, "yes": 1, "on": 1, "0": 0, "false": 0, "no": 0, "off": 0, "": 0}
_CHOICE = re.compile(r"(.*?)\[(.*)\]\s*", re.DOTALL)
_TEXT_PICTURE = re.compile(r"@S([0-9]{1,9})")
_NO_COLOUR = -1
WHOLE_NUMBERS = ("CHECK", "COLOR")


class InvalidAnswer(Exception):
    """Why an answer will not do, and a hint."""

    def __init__(self, reason: str, hint: str = "") -> None:
        self.reason = reason
        self.hint = hint


class Choice(NamedTuple):
    text: str
    value: Value


def caption(text: Value) -> str:
    """Without the `&` that marks a hot key."""
    return re.sub(r"&(.)", r"\1", to_text(text)).strip()


class Prompt:
    def __init__(
        self, run: Run, site: Site, symbol: Dependent | DeclaredList, scope: Callable[[], Scope]
    ) -> None:
        self.site = site
        self.symbol = symbol
        self.radios: list[Site] = []
        self.answered: dict[tuple[str, ...], Locate] = {}  # the handwritten answers, by its lists' values
        self.is_invalid = False
        self._is_defaulting = False
        self._run = run
        self.scope = scope

    @property
    def kind(self) -> str:
        return label(self._written_type).partition("(")[0].upper()

    @property
    def settings(self) -> Sequence[Expression | None]:
        written = self._written_type
        return written.arguments if isinstance(written, FunctionCall) else self.site.statement.arguments[2:]

    @property
    def _written_type(self) -> Expression:
        statement = self.site.statement
        return Word("ROWS", 0) if statement.name == "BUTTON" else statement.required(1)

    def evaluate(self, expression: Expression | None, site: Site | None = None) -> Value:
        if expression is None:
            return ""
        if isinstance(expression, Word) and expression.name.upper() not in ("TRUE", "FALSE"):
            return expression.name  # an equate of the target language
        return self._run.evaluate(site or self.site, expression, self.scope())

    def setting(self, index: int) -> Expression | None:
        return self.settings[index] if index < len(self.settings) else None

    def lists(self) -> list[List]:
        """Those that its answers are keyed by. A procedure's own prompts are not keyed by %Procedure."""
        return [each for each in self.symbol.parents() if each.name != "Procedure" or not each.get()]

    def answer_location(self, lists: Sequence[List] | None = None) -> Location | None:
        """Of the handwritten answer for the current instances."""
        fitting = self.current_answers(lists)
        return self.answered[max(fitting, key=len)]() if fitting else None

    def current_answers(self, lists: Sequence[List] | None = None) -> list[tuple[str, ...]]:
        """The keys of the handwritten answers that lead to the current instances."""
        current = [to_text(each.get()).upper() for each in (self.lists() if lists is None else lists)]
        return [keys for keys in self.answered if [key.upper() for key in keys] == current[: len(keys)]]

    def values(self) -> list[Value]:
        return list(self.symbol.values()) if isinstance(self.symbol, List) else [self.symbol.get()]

    def set_values(self, values: Sequence[Value]) -> None:
        if isinstance(self.symbol, DeclaredList):
            self.symbol.put(self.symbol.parent.record(), values)
        else:
            self.symbol.set(values[0])

    def reject(self, answer: object, invalid: InvalidAnswer, where: Location | None) -> None:
        self.is_invalid = True
        shown = "this" if isinstance(answer, Mapping | list) else repr(_as_text(answer)[:60])
        message = f"{shown} is no answer to the prompt {self.symbol.name}: {invalid.reason}"
        self._run.report_error(message, where or self.site.location, invalid.hint)

    def clear(self) -> None:
        if isinstance(self.symbol, DeclaredList):
            self.symbol.free()
        else:
            self.symbol.set("")

    @property
    def is_numeric(self) -> bool:
        return self.kind == "SPIN" or self.kind.startswith(("@N", "@E"))

    def choices(self) -> list[Choice]:
        choices = []
        if self.kind == "DROP":
            for item in filter(None, to_text(self.evaluate(self.setting(0))).split("|")):
                valued = _CHOICE.fullmatch(item)
                choices.append(Choice(valued[1], valued[2]) if valued else Choice(item, item))
        for radio in self.radios:
            text = caption(self.evaluate(radio.statement.arguments[0], radio))
            value = radio.statement.setting("VALUE")
            choices.append(Choice(text, self.evaluate(value, radio) if value else text))
        if self.site.statement.has("CHOICE"):
            return [Choice(choice.text, number) for number, choice in enumerate(choices, 1)]
        return choices

    def default(self) -> Value:
        if self._is_defaulting:
            return ""  # it mentions its own symbol
        self._is_defaulting = True
        try:
            return self._default()
        finally:
            self._is_defaulting = False

    def _default(self) -> Value:
        if (stated := self.site.statement.setting("DEFAULT")) is not None:
            value = self.evaluate(stated)
            if chosen := _chosen(self.choices(), to_text(value)):
                return chosen.value
            if self.kind in WHOLE_NUMBERS:
                return to_long(value)
            return to_number(value) if self.is_numeric and is_number(to_text(value)) else value
        if choices := self.choices():
            return choices[0].value
        if self.kind == "COLOR":
            return _NO_COLOUR
        return 0 if self.is_numeric or self.kind == "CHECK" else ""

    def accept(self, answer: object) -> Value:
        """The value for something that a person wrote. Raises `InvalidAnswer`."""
        text = _as_text(answer)
        if self.kind == "CHECK":
            if text.strip().lower() not in _FLAGS:
                raise InvalidAnswer("it is a check box", "answer true or false")
            return _FLAGS[text.strip().lower()]
        if choices := self.choices():
            if chosen := _chosen(choices, text):
                return chosen.value
            texts = [to_text(choice.value) if choice.value else choice.text for choice in choices]
            raise InvalidAnswer("it is not one of the choices", f"choose from: {', '.join(texts)}")
        if self.kind == "COLOR":
            return _colour(text)
        if self.is_numeric:
            return self._number(text)
        if self.kind.startswith(("@D", "@T")) and text.strip():
            return self._moment(text)
        if self.kind == "PICTURE" and text.strip() and _picture(text) is None:
            raise InvalidAnswer("it is not a picture", "write it like @N9.2, @D12 or @S20")
        if (picture := _TEXT_PICTURE.fullmatch(self.kind)) and len(text) > int(picture[1]):
            raise InvalidAnswer(f"it is longer than {int(picture[1])} characters")
        return text

    def _number(self, text: str) -> Value:
        if not is_number(text):
            raise InvalidAnswer("it is not a number")
        number = to_number(text)
        if self.kind == "SPIN" and self.setting(2) is not None:
            low, high = (to_number(self.evaluate(self.setting(index))) for index in (1, 2))
            if not low <= number <= high:
                raise InvalidAnswer("it is out of range", f"answer from {to_text(low)} to {to_text(high)}")
        written = label(self.setting(0)) if self.kind == "SPIN" else self.kind
        picture = _picture(written) if written.upper().startswith("@N") else None
        # The commas that a picture adds are left out of account: 1000 does for @N4.
        if picture and (len(to_text(number)) > picture.width or _is_rounded(number, picture)):
            raise InvalidAnswer(f"it does not fit the picture {written}")
        return number

    def _moment(self, text: str) -> Value:
        picture = _picture(self.kind)
        value = picture.deformat(text) if picture else text
        if not value:
            raise InvalidAnswer(f"it does not fit the picture {self.kind}")
        return value


def _as_text(answer: object) -> str:
    return str(answer).lower() if isinstance(answer, bool) else str(answer)


def _picture(written: str) -> "Picture | None":
    from tplgen.notation.pictures import parse_picture

    try:
        return parse_picture(written)
    except TplgenError:
        return None


def _is_rounded(number: Value, picture: "Picture") -> bool:
    shown = picture.format(number)
    return "#" not in shown and to_number(picture.deformat(shown)) != number and isinstance(number, float)


def _chosen(choices: list[Choice], text: str) -> Choice | None:
    for spelt in (str, str.upper):
        for choice in choices:
            if spelt(text) in (spelt(to_text(choice.value)), spelt(choice.text)):
                return choice
    return None


def _colour(text: str) -> Value:
    try:
        return to_long(parse_number(text.strip()))
    except TplgenError:
        raise InvalidAnswer(
            "it is not a colour", "answer a number such as 0FF0000H, or -1 for none"
        ) from None
