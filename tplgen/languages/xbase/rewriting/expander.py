"""Rewrites a statement until no rule matches it.

Defines go first, then translates, then commands. Each family is applied until it has nothing left to
do, and after any change the round starts again from the defines.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from tplgen import limits
from tplgen.diagnostics import Call, UnlocatedError
from tplgen.languages.xbase.errors import FatalError
from tplgen.languages.xbase.rewriting.budget import CHARACTERS_PER_STEP, Budget, StepLimitError
from tplgen.languages.xbase.rewriting.matcher import Matcher
from tplgen.languages.xbase.rewriting.results import substitute
from tplgen.languages.xbase.rewriting.rule_set import Entry, RuleSet, filter_by_keywords
from tplgen.languages.xbase.syntax.rules import Rule
from tplgen.languages.xbase.syntax.tokens import (
    COMMENT,
    STOP,
    STRING,
    UNCLOSED,
    WORD,
    Token,
    spell,
    statement_end,
    tokenize,
)

_REWRITES = 4096  # of one line
_REWRITES_PER_TOKEN = 8  # more, for each token that the line starts with
_STEPS_PER_REWRITE = 8
_TOKENS_MOVED_PER_STEP = 4096
_FEW_RULES = 4  # up to this many, trying each is quicker than filtering them
_CYCLE_WINDOW = 64  # the last rewrites, in which to look for a cycle of rules
_NONE: list[Entry] = []
_BLAME_ORDER = ("command", "translate", "define")  # a circular command also repeats the defines in it


class Rewrite(NamedTuple):
    """One application of a rule, as `--trace` shows it."""

    rule: Rule
    before: str
    after: str


class Expander:
    """Rewrites a line's tokens in place. The list must end with `END`."""

    def __init__(self, rules: RuleSet, budget: Budget, predefined: Mapping[str, Callable[[], Token]]) -> None:
        self.applied: list[Rule] = []  # to this line so far
        self.on_rewrite: Callable[[Rewrite], None] | None = None
        self._rules = rules
        self._budget = budget
        self._predefined = predefined
        self._matcher = Matcher(budget)
        self._max_rewrites = _REWRITES

    @property
    def calls(self) -> tuple[Call, ...]:
        """The rules that have rewritten this line, the latest first."""
        return tuple(rule.call for rule in dict.fromkeys(reversed(self.applied)))

    def is_defined(self, name: str) -> bool:
        return name in self._rules.defines or name in self._predefined

    def start_line(self, tokens: list[Token], made_by: Sequence[Rule] = ()) -> None:
        self.applied = list(made_by)
        self._max_rewrites = len(made_by) + _REWRITES + _REWRITES_PER_TOKEN * len(tokens)
        self._budget.start_line(len(tokens))

    def is_plain(self, line: list[Token]) -> bool:
        """Whether this is one statement that no rule can touch. A fast path, as most lines are."""
        rules, predefined = self._rules, self._predefined
        defines, translates, commands = rules.defines, rules.translates.by_key, rules.commands
        if line[0].key in commands.by_key or commands.anywhere or rules.translates.anywhere:
            return False
        if "" in rules.before_brackets:
            return False
        for each in line:
            if each.text in defines or each.key in translates or each.text in predefined or each.kind is STOP:
                return False
        return True

    def with_brackets(self, line: list[Token]) -> list[Token]:
        """Return the line with each `[...]` as code, not as a string, where a rule expects a bracket."""
        keys = self._rules.before_brackets
        if not keys:
            return line
        tokens: list[Token] = []
        for each in line:
            is_expected = "" in keys or (tokens and tokens[-1].key in keys)
            code = (
                tokenize(each.written)
                if is_expected and each.kind is STRING and each.text[0] == "["
                else [each]
            )
            tokens += [each] if code[-1].kind in (UNCLOSED, COMMENT) else code
        return tokens

    def expand_statement(self, tokens: list[Token], start: int) -> int:
        """Rewrite the statement at `start`, and return its end. A directive is left as it is."""
        applied, translates, commands = self.applied, self._rules.translates, self._rules.commands
        while tokens[start].key != "#":
            count = len(applied)
            end = self._define_pass(tokens, start)
            if len(applied) == count and (translates.by_key or translates.anywhere):
                self._translates(tokens, start)
            if len(applied) == count and (tokens[start].key in commands.by_key or commands.anywhere):
                self._commands(tokens, start)
            if len(applied) == count:
                return end
        return statement_end(tokens, start)

    def expand_defines(self, tokens: list[Token]) -> None:
        count = -1
        while count != len(self.applied):
            count = len(self.applied)
            self._define_pass(tokens, 0)

    def step_limit_error(self) -> UnlocatedError:
        """Return the error to report for a `StepLimitError`. It names the circular rules, if any."""
        recent = self.applied[-_CYCLE_WINDOW:]
        cycle = [rule for rule in dict.fromkeys(recent) if recent.count(rule) > 1]
        calls = tuple(rule.call for rule in cycle or dict.fromkeys(reversed(recent)))
        if self._budget.is_empty:
            message = f"this source takes more than the limit of {limits.LOOP_STEPS:,} steps"
            return FatalError(message, "look for rules or includes that multiply", calls=calls)
        if not cycle:
            return UnlocatedError("this line takes too many steps to rewrite", "split it", calls=calls)
        hint = "a result is searched again, so it must not match the rule that it came from"
        culprit = min(cycle, key=lambda rule: _BLAME_ORDER.index(rule.family))
        return UnlocatedError(f"{culprit.title} is circular, or multiplies past the limit", hint, calls=calls)

    def _define_pass(self, tokens: list[Token], start: int) -> int:
        """Apply the defines from left to right, and return the statement's end."""
        defines, predefined = self._rules.defines, self._predefined
        position = start
        while (current := tokens[position]).kind is not STOP:
            if current.kind is not WORD:
                position += 1
            elif tokens[position + 1].kind is WORD and not tokens[position + 1].blanks:
                self._fuse(tokens, position)
            elif current.text not in defines:
                if current.text in predefined:
                    tokens[position] = predefined[current.text]().after(current.blanks)
                position += 1
            elif not self._try(defines[current.text], tokens, position):
                position += 1
            elif tokens[start].key == "#":
                break
        self._budget.spend(position - start + 1)
        return position

    def _fuse(self, tokens: list[Token], position: int) -> None:
        """Join words that touch, as in the result `Get<name>`."""
        left, right = tokens[position : position + 2]
        self._budget.spend((len(left.text) + len(right.text)) // CHARACTERS_PER_STEP + _moving(tokens))
        tokens[position : position + 2] = [Token(WORD, left.text + right.text, left.blanks)]

    def _translates(self, tokens: list[Token], start: int) -> None:
        index = self._rules.translates
        by_key = index.by_key
        count = -1
        while count != len(self.applied):
            count = len(self.applied)
            anywhere = index.anywhere
            if anywhere:
                anywhere = filter_by_keywords(anywhere, frozenset(self._stems(tokens, start, len(anywhere))))
            position = start
            while (current := tokens[position]).kind is not STOP:
                entries = by_key.get(current.key, _NONE)
                if not (entries or anywhere) or not self._try_all(entries, anywhere, tokens, position):
                    position += 1
                elif tokens[start].key == "#":
                    return
                else:
                    anywhere = index.anywhere  # the result may have the keywords that were lacking
            self._budget.spend(position - start)

    def _commands(self, tokens: list[Token], start: int) -> None:
        index = self._rules.commands
        while (key := tokens[start].key) in index.by_key or index.anywhere:
            entries = index.by_key.get(key, _NONE)
            if len(entries) > _FEW_RULES:
                entries = index.possible(key, self._stems(tokens, start, len(entries)))
            is_statement = tokens[start].kind is not STOP and key != "#"
            if not is_statement or not self._try_all(entries, index.anywhere, tokens, start):
                return

    def _stems(self, tokens: list[Token], start: int, rules: int) -> list[str]:
        """Return the stems of the statement's tokens, and charge the budget for filtering `rules` rules."""
        end = statement_end(tokens, start)
        self._budget.spend(end - start + rules // _FEW_RULES)
        return [each.stem for each in tokens[start:end]]

    def _try_all(self, entries: list[Entry], others: list[Entry], tokens: list[Token], start: int) -> bool:
        """Apply the newest rule of either list that matches here."""
        if others:
            entries = sorted(entries + others)
        self._budget.spend(len(entries))
        second = tokens[start + 1].key
        for _, rule in reversed(entries):
            if (rule.second_keys is None or second in rule.second_keys) and self._try(rule, tokens, start):
                return True
        return False

    def _try(self, rule: Rule, tokens: list[Token], start: int) -> bool:
        found = self._matcher.match(rule, tokens, start)
        if found is None:
            return False
        end, values = found
        self.applied.append(rule)
        if len(self.applied) > self._max_rewrites:
            raise StepLimitError
        result = substitute(rule.result, values, self._budget)
        self._budget.spend(len(result) + len(rule.result) + _STEPS_PER_REWRITE + _moving(tokens))
        if result:
            result[0] = result[0].after(tokens[start].blanks)
        if self.on_rewrite:
            self.on_rewrite(Rewrite(rule, spell(tokens[start:end]).strip(), spell(result).strip()))
        tokens[start:end] = result
        return True


def _moving(tokens: list[Token]) -> int:
    """Return the steps charged for shifting a line's tokens after a replacement."""
    return len(tokens) // _TOKENS_MOVED_PER_STEP
