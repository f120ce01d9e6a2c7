"""The answers in a TXA's [PROMPTS], [FIELDPROMPT] and [PERSIST] sections."""

import re
from typing import Any

from tplgen.limits import NESTING
from tplgen.notation.attributes import STRING, split_list
from tplgen.notation.values import decode_string
from tplgen.readers.clarion.lines import Lines
from tplgen.readers.document import Node, too_deep

_VALUES = r"(?:TIMES\s*+(?P<times>\d{1,9})|\((?P<values>.*)\))"
_PROMPT = re.compile(
    rf"""%(?P<name>[\w:]++)\s++
    (?P<type>(?:DEPEND\s++%[\w:]++\s++)*+ (?P<list>(?:(?:MULTI|UNIQUE)\s++)*+) (?:@\S++|\w++))
    \s*+{_VALUES}""",
    re.VERBOSE | re.IGNORECASE,
)
_WHEN = re.compile(rf"WHEN\s*+\(\s*+(?P<key>{STRING}|[^)']*+)\s*+\)\s*+{_VALUES}", re.IGNORECASE)
_STRING = re.compile(STRING)
_INTEGER = re.compile(r"-?\d{1,18}")


def read_answers(lines: Lines, owner: Node, key: str, types_key: str) -> None:
    answers = owner.get(key) or Node(lines.location)
    types = owner.get(types_key) or {}
    while lines.header() is None:
        at = lines.location
        prompt = _match(lines, _PROMPT, "a prompt, such as %Name DEFAULT ('text')")
        answers.marks[prompt["name"]] = at
        answers[prompt["name"]] = _answer(lines, prompt, bool(prompt["list"]), 0)
        types[prompt["name"]] = " ".join(prompt["type"].split())
    owner.put(key, answers)
    owner.put(types_key, types)


def is_prompt(line: str) -> bool:
    return _PROMPT.fullmatch(line) is not None


def _match(lines: Lines, pattern: re.Pattern[str], expected: str) -> re.Match[str]:
    line = lines.peek()
    start = lines.index
    if line.endswith("|"):
        line = lines.statement().code.strip()
    else:
        lines.index += 1
    found = pattern.fullmatch(line)
    if found is None:
        lines.index = start
        raise lines.unexpected([expected])
    return found


def _answer(lines: Lines, line: re.Match[str], is_list: bool, depth: int) -> Any:
    if line["times"] is None:
        written = line["values"].strip()
        return [_value(lines, value) for value in split_list(written)] if is_list else _value(lines, written)
    if depth * 2 > NESTING:
        raise too_deep(lines.location)
    by_parent = {}
    for _ in range(int(line["times"])):
        when = _match(lines, _WHEN, "another WHEN, as TIMES announces")
        by_parent[str(_value(lines, when["key"].strip()))] = _answer(lines, when, is_list, depth + 1)
    return by_parent


def _value(lines: Lines, written: str) -> str | int:
    if not written.startswith("'"):
        return int(written) if _INTEGER.fullmatch(written) else written
    if not _STRING.fullmatch(written):
        lines.index -= 1
        raise lines.error("this is not one string", "a quote within a string is doubled")
    return decode_string(written[1:-1])
