"""A formula's code as the numbered lines that templates walk."""

import re
from collections import deque
from collections.abc import Sequence

from tplgen.diagnostics import Location, TplgenError, error
from tplgen.limits import NESTING
from tplgen.notation.attributes import STRING

_KEYWORD = re.compile(r"(=|(?:IF|ELSE|CASE|OF|END)\b)?\s*(.*)", re.IGNORECASE | re.DOTALL)
_NAME = re.compile(rf"{STRING}|@[\w.$-]++|\d\w*+|([^\W\d][\w:.]*+)(\s*+\()?")
_OPERATORS = frozenset(("AND", "OR", "XOR", "NOT", "TO", "TRUE", "FALSE"))


class Step:
    """One line. Its links are the numbers of other lines, from 1; 0 is none."""

    def __init__(self, kind: str, expression: str, line: int) -> None:
        self.kind = kind
        self.expression = expression
        self.line = line
        self.when_true = 0
        self.when_false = 0
        self.next_case = 0
        self.result = 0


def parse_formula(code: str) -> list[Step]:
    """Return the steps of a formula. An error's location holds only the line within the code."""
    pending: deque[Step] = deque()
    for number, line in enumerate(code.split("\n"), 1):
        if line.strip() and (parts := _KEYWORD.match(line.strip())):
            pending.append(Step((parts[1] or "=").upper(), parts[2], number))
    steps: list[Step] = []
    _statement(pending, steps, 0)
    if pending:
        raise _error(f"this {pending[0].kind} belongs to nothing above", pending[0])
    return steps


def _statement(pending: deque[Step], steps: list[Step], depth: int) -> int:
    """Move the next statement, if any, from `pending` to `steps`, and return its number."""
    if not _is_next(pending, "=", "IF", "CASE"):
        return 0
    step = pending.popleft()
    steps.append(step)
    number = len(steps)
    if step.kind == "=":
        return number
    if depth > NESTING:
        raise _error(f"this is nested more than {NESTING} levels deep", step)
    if step.kind == "IF":
        step.when_true = _statement(pending, steps, depth + 1)
        if _is_next(pending, "ELSE"):
            pending.popleft()
            step.when_false = _statement(pending, steps, depth + 1)
    else:
        last = step
        while last.kind != "ELSE" and _is_next(pending, "OF", "ELSE"):
            steps.append(pending.popleft())
            last.next_case, last = len(steps), steps[-1]
            last.result = _statement(pending, steps, depth + 1)
    if not _is_next(pending, "END"):
        raise _error(f"this {step.kind} has no END", step)
    pending.popleft()
    return number


def _is_next(pending: deque[Step], *kinds: str) -> bool:
    return bool(pending) and pending[0].kind in kinds


def _error(message: str, step: Step) -> TplgenError:
    hint = "a formula, like each of its branches, is one `= expression`, IF or CASE"
    return error(message, Location("", step.line), hint)


def names_in(steps: Sequence[Step]) -> list[str]:
    """Return the variables and fields that the expressions mention."""
    mentions = [found for step in steps for found in _NAME.findall(step.expression)]
    names = [name for name, call in mentions if name and not call and name.upper() not in _OPERATORS]
    return list(dict.fromkeys(names))
