"""Rewrites a statement until no rule matches it.

Defines go first, then translates, then commands. Each family is applied until it has nothing left to
do, and after any change the round starts again from the defines.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from tplgen import limits
from tplgen.diagnostics import Call
from tplgen.xbase.budget import CHARACTERS_PER_STEP, Budget, OverspentError
from tplgen.xbase.matcher import Matcher
from tplgen.xbase.mistakes import FatalError, MistakeError
from tplgen.xbase.results import substitute
from tplgen.xbase.rulebook import Rulebook
from tplgen.xbase.rules import Rule
from tplgen.xbase.tokens import CONSTANT, STOP, WORD, Token, spell, statement_end

REWRITES = 4096
"""Of one line, and `_REWRITES_PER_TOKEN` more for each token that it starts with."""

_REWRITES_PER_TOKEN = 8
_STEPS_PER_REWRITE = 8
_TOKENS_MOVED_PER_STEP = 256
_CYCLE_WINDOW = 64  # the last rewrites, in which to look for the rules that go round


class Rewrite(NamedTuple):
    """One step, for `--trace`."""

    rule: Rule
    before: str
    after: str


class Expander:
    """Works in place, on a line that closes with `END`."""

    def __init__(
        self, rules: Rulebook, budget: Budget, predefined: Mapping[str, Callable[[], Token]]
    ) -> None:
        self.applied: list[Rule] = []  # to this line so far
        self.on_rewrite: Callable[[Rewrite], None] | None = None
        self._rules = rules
        self._budget = budget
        self._predefined = predefined
        self._matcher = Matcher(budget)
        self._most_rewrites = REWRITES

    @property
    def calls(self) -> tuple[Call, ...]:
        """The rules that have rewritten this line, the latest first."""
        return tuple(rule.call for rule in dict.fromkeys(reversed(self.applied)))

    def is_defined(self, name: str) -> bool:
        return name in self._rules.defines or name in self._predefined

    def start_line(self, tokens: list[Token], made_by: Sequence[Rule] = ()) -> None:
        self.applied = list(made_by)
        self._most_rewrites = len(made_by) + REWRITES + _REWRITES_PER_TOKEN * len(tokens)
        self._budget.start_line(len(tokens))

    def settle(self, tokens: list[Token], start: int) -> int:
        """Rewrite the statement at `start`, and give its end. A directive is left as it is."""
        while tokens[start].key != "#":
            count = len(self.applied)
            end = self._define_pass(tokens, start)
            if len(self.applied) == count:
                self._translates(tokens, start, end)
            if len(self.applied) == count:
                self._commands(tokens, start)
            if len(self.applied) == count:
                return end
        return statement_end(tokens, start)

    def settle_defines(self, tokens: list[Token]) -> None:
        count = -1
        while count != len(self.applied):
            count = len(self.applied)
            self._define_pass(tokens, 0)

    def explain_runaway(self) -> MistakeError:
        """The error for an `OverspentError`. It names the rules that were going round, if any were."""
        recent = self.applied[-_CYCLE_WINDOW:]
        cycle = [rule for rule in dict.fromkeys(recent) if recent.count(rule) > 1]
        calls = tuple(rule.call for rule in cycle or dict.fromkeys(reversed(recent)))
        if self._budget.is_empty:
            message = f"this source takes more than the limit of {limits.LOOP_STEPS:,} steps"
            return FatalError(message, "look for rules or includes that multiply", calls=calls)
        if not cycle:
            return MistakeError("this line takes too many steps to rewrite", "split it", calls=calls)
        hint = "a result is searched again, so it must not match the rule that it came from"
        return MistakeError(f"{cycle[0].title} is circular: rewriting does not end", hint, calls=calls)

    def _define_pass(self, tokens: list[Token], start: int) -> int:
        """Apply the defines from left to right, and give the statement's end."""
        defines, predefined = self._rules.defines, self._predefined
        position = start
        while (current := tokens[position]).kind is not STOP:
            if current.kind is WORD:
                following = tokens[position + 1]
                if following.is_operand and not following.blanks and self._fuse(tokens, position):
                    continue
                if current.text in defines:
                    if self._try(defines[current.text], tokens, position):
                        if tokens[start].key == "#":
                            break
                        continue
                elif current.text in predefined:
                    tokens[position] = predefined[current.text]().after(current.blanks)
            position += 1
        self._budget.spend(position - start + 1)
        return position

    def _fuse(self, tokens: list[Token], position: int) -> bool:
        """Join words that touch, as in the result `Get<name>`."""
        left, right = tokens[position : position + 2]
        if right.kind is not WORD and not (right.kind is CONSTANT and right.text.isalnum()):
            return False
        self._budget.spend((len(left.text) + len(right.text)) // CHARACTERS_PER_STEP + _moving(tokens))
        tokens[position : position + 2] = [Token(WORD, left.text + right.text, left.blanks)]
        return True

    def _translates(self, tokens: list[Token], start: int, end: int) -> None:
        by_key, anywhere = self._rules.translates.by_key, self._rules.translates.anywhere
        if not anywhere and by_key.keys().isdisjoint([each.key for each in tokens[start:end]]):
            return
        count = -1
        while count != len(self.applied):
            count = len(self.applied)
            position = start
            while (current := tokens[position]).kind is not STOP:
                rules = by_key.get(current.key, anywhere)
                if not rules or not self._try_newest_first(rules, tokens, position):
                    position += 1
                elif tokens[start].key == "#":
                    return
            self._budget.spend(position - start)

    def _commands(self, tokens: list[Token], start: int) -> None:
        commands = self._rules.commands
        while rules := commands.by_key.get(tokens[start].key, commands.anywhere):
            # One word may start a hundred commands, and most of them lack another word of the line.
            stems = {each.stem for each in tokens[start:]}
            self._budget.spend(len(tokens) - start + len(rules) // 4)
            likely = [rule for rule in rules if rule.stems <= stems]
            if tokens[start].key == "#" or not self._try_newest_first(likely, tokens, start):
                return

    def _try_newest_first(self, rules: list[Rule], tokens: list[Token], start: int) -> bool:
        self._budget.spend(len(rules))
        return any(self._try(rule, tokens, start) for rule in reversed(rules))

    def _try(self, rule: Rule, tokens: list[Token], start: int) -> bool:
        found = self._matcher.match(rule, tokens, start)
        if found is None:
            return False
        end, values = found
        self.applied.append(rule)
        if len(self.applied) > self._most_rewrites:
            raise OverspentError
        result = substitute(rule.result, values, self._budget)
        self._budget.spend(len(result) + _STEPS_PER_REWRITE + _moving(tokens))
        if result:
            result[0] = result[0].after(tokens[start].blanks)
        if self.on_rewrite:
            self.on_rewrite(Rewrite(rule, spell(tokens[start:end]).strip(), spell(result).strip()))
        tokens[start:end] = result
        return True


def _moving(tokens: list[Token]) -> int:
    """The steps that it takes to make room in a line."""
    return len(tokens) // _TOKENS_MOVED_PER_STEP
