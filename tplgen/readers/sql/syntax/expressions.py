"""The two things that the model takes from expressions: defaults, and lists of allowed values."""

import re
from collections.abc import Sequence

from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.tokens import Tokens

_CLOCKS = re.compile(
    r"(?:(?P<CURRENT_TIMESTAMP>CURRENT_TIMESTAMP|LOCALTIMESTAMP|NOW|GETDATE|SYSDATETIME(?:OFFSET)?)"
    r"|(?P<CURRENT_DATE>CURRENT_DATE|CURDATE)|(?P<CURRENT_TIME>CURRENT_TIME|CURTIME))(?:\s*\(\d?\))?",
    re.IGNORECASE,
)
_AFTER_A_TYPE = {"AT", "COLLATE", "AND", "OR", "IS", "IN", "NOT", "LIKE", "BETWEEN"}
_NOT_A_TYPE = {"INTERVAL", "JSON", "NOT", "BINARY"}  # before a string, these make another value of it


def default_of(tokens: Tokens) -> str:
    """Return a literal or the clock in standard SQL, anything else as written, and "" for NULL."""
    if not tokens:
        raise tokens.unexpected("a value")
    while tokens.sees("(") and not tokens.peek(1).text:
        tokens = tokens.brackets()
    text = tokens.text
    if clock := _CLOCKS.fullmatch(text):
        return clock.lastgroup or ""
    value = unwrap(list(tokens))
    if (string := _string(value, tokens)) is not None:
        return sql_string(string)
    if tokens.dialect.name == "sqlite" and len(value) == 1 and value[0].kind == "quoted":
        return sql_string(value[0].text)
    if len(value) == 1 and value[0].keyword in ("NULL", "TRUE", "FALSE"):
        return value[0].keyword.removeprefix("NULL")
    return _number(value) or re.sub(r"\s*\n\s*", " ", text)


def sql_string(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def unwrap(value: Sequence[Token]) -> Sequence[Token]:
    """Return an expression without the brackets, casts and character set around it."""
    while value:
        first = value[0]
        if len(value) == 1:
            if first.kind != "(":
                break
            value = first.inner
        elif len(value) == 2 and first.keyword == "CAST" and value[1].kind == "(":
            value = split(value[1].inner, "AS")[0]
        elif value[-1].kind == "string" and first.keyword not in _NOT_A_TYPE and _is_type(value[:-1]):
            value = value[-1:]  # DATE '2030-01-01', or _utf8mb4'a'
        elif len(parts := split(value, "::")) > 1 and all(map(_is_type, parts[1:])) and _is_operand(parts[0]):
            value = parts[0]
        else:
            break
    return value


def split(tokens: Sequence[Token], keyword: str) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.keyword == keyword:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _is_type(tokens: Sequence[Token]) -> bool:
    return bool(tokens) and all(
        (token.kind in ("word", "quoted", "(", "[") or token.keyword == ".")
        and token.keyword not in _AFTER_A_TYPE
        for token in tokens
    )


def _is_operand(tokens: Sequence[Token]) -> bool:
    return len(tokens) == 1 or (len(tokens) == 2 and tokens[0].keyword in ("-", "+", "ARRAY"))


def _string(value: Sequence[Token], within: Tokens) -> str | None:
    """Return the text of a lone character string. Bit, hexadecimal and Unicode strings do not count."""
    if (
        len(value) == 1
        and value[0].kind == "string"
        and within.statement.text[value[0].start] not in "BbXxUu"
    ):
        return value[0].text
    return None


def _number(value: Sequence[Token]) -> str:
    sign = value[0].keyword if value and value[0].keyword in ("-", "+") else ""
    digits = unwrap(value[1:]) if sign else value
    if len(digits) != 1 or digits[0].kind != "number" or digits[0].text.startswith(("0x", "0b")):
        return ""
    return sign.strip("+") + ("0" if digits[0].text[0] == "." else "") + digits[0].text


def listed_values(condition: Tokens) -> list[str]:
    """Return the strings that a CHECK allows its one column, or [] if it says anything else."""
    values: list[str | None] = []
    pending: list[Sequence[Token]] = [list(condition)]
    while pending:
        test = unwrap(pending.pop())
        if len(alternatives := split(test, "OR")) > 1:
            pending += reversed(alternatives)
            continue
        operator = next((token.keyword for token in test if token.keyword in ("IN", "=", "IS")), "")
        sides = split(test, operator) if operator else []
        if len(sides) != 2 or not _is_column(unwrap(sides[0])):
            return []
        if operator != "IS":
            values += [_string(unwrap(value), condition) for value in _compared(operator, sides[1])]
        elif [token.keyword for token in sides[1]] != ["NULL"]:
            return []
    strings = [value for value in values if value is not None]
    return list(dict.fromkeys(strings)) if len(strings) == len(values) else []


def _is_column(tokens: Sequence[Token]) -> bool:
    return all(len(part) == 1 and part[0].kind in ("word", "quoted") for part in split(tokens, "."))


def _compared(operator: str, right: list[Token]) -> list[list[Token]]:
    """Return the values that a column is compared with. pg_dump writes IN as `= ANY (ARRAY[...])`."""
    if operator == "IN":
        return split(right[0].inner, ",") if len(right) == 1 else [[]]
    if right and right[0].keyword == "ANY":
        array = unwrap(right[1:])
        if [token.keyword for token in array] == ["ARRAY", "["]:
            return split(array[1].inner, ",")
    return [right]
