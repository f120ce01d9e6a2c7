"""Matches a search rule against tokens. It is greedy: a marker never gives tokens back."""

from collections.abc import Callable

from tplgen.languages.xbase.rewriting.budget import Budget
from tplgen.languages.xbase.syntax.rules import Keyword, MatchMarker, MatchStyle, Options, Rule, SearchItem
from tplgen.languages.xbase.syntax.tokens import (
    CLOSER,
    COMMA,
    END,
    MACRO,
    OPENER,
    STEP,
    STOP,
    WORD,
    Token,
    statement_end,
    token,
)

Values = dict[int, list[list[Token]]]
"""What the marker in each slot captured, once for each time that it matched."""


class Capture(list[Token]):
    """A value that knows its position in the statement, for rules whose result clauses nest."""

    __slots__ = ("start",)
    start: int


_NO_MATCH = -1
_ASSIGNMENTS = frozenset({":=", "=", "==", "+=", "-=", "*=", "/=", "%=", "^="})
_AMBIGUOUS_STARTS = _ASSIGNMENTS | {":", "["}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_AFTER_EXPRESSION = frozenset({COMMA, CLOSER, STOP})


class Matcher:
    """Matches rules against lists of tokens, each of which must end with `END`."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._captures: list[tuple[MatchMarker, int, int]] = []  # with start and end

    def match(self, rule: Rule, tokens: list[Token], start: int) -> tuple[int, Values] | None:
        """Return where the match ends and what it captured, or None if the rule does not match."""
        self._captures.clear()
        end = self._sequence(rule.search, tokens, start)
        if end <= start or (rule.family == "command" and tokens[end].kind is not STOP):
            return None
        values: Values = {}
        for marker, first, last in self._captures:
            value = tokens[first:last]
            if marker.as_listed:
                value = [_as_listed(each, marker) for each in value]
            if rule.has_nested_repeats:
                value = Capture(value)
                value.start = first
            if marker.slot not in values:
                values[marker.slot] = [value]
            elif marker.slot in rule.single_slots:
                return None
            else:
                values[marker.slot].append(value)
        return end, values

    def _sequence(self, items: list[SearchItem], tokens: list[Token], position: int) -> int:
        for item in items:
            if type(item) is Keyword:
                current = tokens[position]
                if current.key not in item.keys or (item.spelling and item.spelling != current.exact):
                    return _NO_MATCH
                position += 1
            elif type(item) is MatchMarker:
                end = _EXTENTS[item.style](item, tokens, position)
                self._budget.spend(end - position + 2)
                if end > position:
                    self._captures.append((item, position, end))
                    position = end
                elif not item.takes_nothing:
                    return _NO_MATCH
            elif type(item) is Options:
                position = self._options(item, tokens, position)
        return position

    def _options(self, options: Options, tokens: list[Token], position: int) -> int:
        while tokens[position].kind is not STOP:
            self._budget.spend(len(options.clauses))
            key = tokens[position].key
            captured = len(self._captures)
            for clause in options.clauses:
                if clause.first_keys is None or key in clause.first_keys:
                    end = self._sequence(clause.items, tokens, position)
                    if end > position:
                        position = end
                        break
                    del self._captures[captured:]
            else:
                break
        return position


def _as_listed(word: Token, marker: MatchMarker) -> Token:
    return token(word.blanks + marker.as_listed[word.key]) if word.key in marker.as_listed else word


# Each of the functions below gives the end of what a marker takes from `start`: `start` itself for nothing.


def _expression(marker: MatchMarker, tokens: list[Token], start: int) -> int:
    """Find the end of an expression. No grammar is checked: it ends where it cannot continue."""
    if tokens[start].key in _AMBIGUOUS_STARTS and not _may_start_operand(tokens, start):
        return start
    until = marker.until
    position = start
    after_operand = False
    while True:
        current = tokens[position]
        if current.kind in _AFTER_EXPRESSION or current.key in until:
            return position
        if current.kind is OPENER:
            if after_operand and marker.ends_at_call and current.key == "(":
                return position
            position = group_end(tokens, position)
            after_operand = True
            continue
        if current.is_operand and after_operand:
            return position
        if current.kind is not STEP:
            after_operand = current.is_operand
        position += 1


def _may_start_operand(tokens: list[Token], start: int) -> bool:
    """Whether an expression can start here. Not so after `list` in `list := 1` or `list:sort()`."""
    first = tokens[start]
    if first.key == ":":
        return bool(first.blanks) or tokens[start + 1].kind not in (WORD, MACRO)
    if first.key == "[":  # a comment mark may have cut a string in brackets short
        return tokens[group_end(tokens, start) - 1].key == "]"
    return first.key not in _ASSIGNMENTS


def group_end(tokens: list[Token], start: int) -> int:
    """The position after the bracket that closes this one. Brackets of other kinds do not count."""
    opener = tokens[start].key
    closer = _CLOSERS[opener]
    depth = 0
    position = start
    while (current := tokens[position]).kind is not STOP:
        position += 1
        if current.key == opener:
            depth += 1
        elif current.key == closer:
            depth -= 1
            if not depth:
                break
    return position


def _list(marker: MatchMarker, tokens: list[Token], start: int) -> int:
    position = _expression(marker, tokens, start)
    while tokens[position].kind is COMMA:
        position = _expression(marker, tokens, position + 1)
    return position


def _restricted(marker: MatchMarker, tokens: list[Token], start: int) -> int:
    for choice in marker.choices:
        for position, keyword in enumerate(choice, start):
            current = tokens[position]
            if current.key not in keyword.keys or (keyword.spelling and keyword.spelling != current.exact):
                break
        else:
            return start + len(choice)
    if marker.takes_macro and tokens[start].kind is MACRO:
        return start + 1
    if marker.takes_macro and tokens[start].key == "&" and tokens[start + 1].key == "(":
        return group_end(tokens, start + 1)
    return start


def _wild(_: MatchMarker, tokens: list[Token], start: int) -> int:
    """The rest of the line, but not a directive that a rule has put there."""
    position = statement_end(tokens, start)
    while position > start and tokens[position] is not END and tokens[position + 1].key != "#":
        position = statement_end(tokens, position + 1)
    return position


def _single(_: MatchMarker, tokens: list[Token], start: int) -> int:
    return _run_end(tokens, start, (STOP,))


def _extended(marker: MatchMarker, tokens: list[Token], start: int) -> int:
    if tokens[start].key == "(":
        return _expression(marker, tokens, start)
    if tokens[start].kind is CLOSER or not _may_start_operand(tokens, start):
        return start
    end = _run_end(tokens, start, (STOP, COMMA))
    depth = 0
    for position in range(start, end) if marker.ends_at_closer else ():
        depth += (tokens[position].kind is OPENER) - (tokens[position].kind is CLOSER)
        if depth < 0:
            return position
    return end


def _run_end(tokens: list[Token], start: int, ending_kinds: tuple[str, ...]) -> int:
    """The end of a run of tokens with no blanks between them."""
    position = start
    while tokens[position].kind not in ending_kinds and (position == start or not tokens[position].blanks):
        position += 1
    return position


def _identifier(_: MatchMarker, tokens: list[Token], start: int) -> int:
    return start + 1 if tokens[start].kind is WORD else start


_EXTENTS: dict[MatchStyle, Callable[[MatchMarker, list[Token], int], int]] = {
    "regular": _expression,
    "list": _list,
    "restricted": _restricted,
    "wild": _wild,
    "single": _single,
    "extended": _extended,
    "identifier": _identifier,
}
