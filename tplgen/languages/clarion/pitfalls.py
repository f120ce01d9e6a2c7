"""Finds likely mistakes in the text of a plain template: what is valid, but seldom what a newcomer means.

The findings depend on one file's text alone, and are cached. `runtime.pitfalls` has those that need a run.
"""

import re
from collections.abc import Iterator, Sequence
from typing import get_args

from tplgen.diagnostics import did_you_mean
from tplgen.languages.clarion.runtime.state_symbols import BUILT_INS
from tplgen.languages.clarion.syntax.directives import CLOSERS, DIRECTIVES
from tplgen.languages.clarion.syntax.expressions import (
    Binary,
    Expression,
    FunctionCall,
    StringLiteral,
    SymbolName,
    label,
    subexpressions,
)
from tplgen.languages.clarion.syntax.nodes import Body, Node, ParsedFile, Problem, Statement, Text, statements
from tplgen.model.dictionary import DATA_TYPES, Action, Kind
from tplgen.notation.values import is_number

_Finding = tuple[int, str, str]  # the offset from the line's first non-blank, the message and the hint

# Every text that these symbols can hold, besides the empty one.
_CHOICES: dict[str, Sequence[str]] = {
    "FIELDTYPE": [*DATA_TYPES, "END"],
    "FIELDKIND": get_args(Kind)[1:],
    "FIELDVALIDATION": ("NONZERO", "INRANGE", "BOOLEAN", "INFILE", "INLIST"),
    "FILETYPE": ("FILE", "ALIAS", "VIEW"),
    "FILERELATIONTYPE": ("1:MANY", "MANY:1"),
    "KEYFIELDSEQUENCE": ("ASCENDING", "DESCENDING"),
    "RELATIONCONSTRAINTDELETE": get_args(Action)[1:],
    "RELATIONCONSTRAINTUPDATE": get_args(Action)[1:],
}
_RECASING = {"UPPER": str.upper, "LOWER": str.lower}

_CODE_IN_A_STRING = re.compile(r"(?<=\w)(?!<(?:9|10|13)>\w)<[0-9]+>")  # but no tab or line end between words
_COUNT_IN_A_STRING = re.compile(r"(?<=[\w\])}])\{[0-9]+\}|(?<=[^{'])\{[01]\}")
_HASH_WORD = re.compile(r"(?<![%\w])#([A-Za-z]+)(\(%|\(|)")
_JINJA_VALUE = re.compile(r"(?<![$\w{])\{\{-?\s*([A-Za-z_]\w*)[\w.]*\s*(?:\|[^{}]*)?-?\}\}")
_JINJA_TAG = re.compile(r"\{%-?\s*(for|if|set|macro|include|block|extends)\s")
_UP_TO_COMMENT = re.compile(r"(?:[^'#]++|'[^']*+'?|#(?![!<$]))*+")


def find_pitfalls(parsed: ParsedFile, text: str) -> list[Problem]:
    lines = text.split("\n")
    nodes = list(_plain_nodes(parsed.top_level))
    shadowed = {name.upper() for name in parsed.declared}
    found = [(node, each) for node in nodes for each in _in_line(node, lines[node.line - 1], shadowed)]
    found += _jinja(nodes, lines, shadowed)
    found += [each for case in statements(nodes) for each in _in_case(case, shadowed)]
    problems = {
        Problem(node.line, len(node.indent) + offset + 1, "warning", message, hint)
        for node, (offset, message, hint) in found
    }
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith("#![") and not _is_verbatim(number, nodes):
            column = len(line) - len(line.lstrip()) + 1
            problems.add(
                Problem(number, column, "warning", "this line is a comment", "write %#! to generate it")
            )
    return sorted(problems)


def _plain_nodes(body: Body) -> Iterator[Node]:
    """Yield every line up to the first #TEMPLATE, except the text of #VERBATIM."""
    for node in body:
        if node.name == "TEMPLATE":
            return
        yield node
        if isinstance(node, Statement) and node.name != "VERBATIM":
            yield from _plain_nodes(node.body)


def _is_verbatim(line: int, nodes: Sequence[Node]) -> bool:
    return any(it.name == "VERBATIM" and 0 < line - it.line <= len(it.body) for it in statements(nodes))


def _in_line(node: Node, line: str, shadowed: set[str]) -> Iterator[_Finding]:
    line = line.lstrip(" \t")
    if isinstance(node, Text):
        pieces = [*node.pieces, *(node.comment or ())]
        plain = "\n".join(piece.text for piece in pieces if isinstance(piece, StringLiteral))
        yield from _directives_in_text(line, plain)
        # A string that is a whole `%(...)` looks like plain text here, but its escapes are gone from it.
        yield from (found for written, found in _escapes(line.partition("#!")[0]) if written not in plain)
    else:
        pieces = [*filter(None, node.arguments), *node.attributes]
        code = _UP_TO_COMMENT.match(line)
        yield from (found for _, found in _escapes(code[0] if code else ""))
        if re.fullmatch(r"#if +[01]\s*", line):
            yield (
                0,
                "this #if is a directive, and is not generated",
                "write %#if for C's, or #IF for tplgen's",
            )
    while pieces:
        expression = pieces.pop()
        pieces += subexpressions(expression)
        for subject, value in _comparisons(expression):
            yield from _never_equal(subject, value, shadowed)


def _escapes(line: str) -> Iterator[tuple[str, _Finding]]:
    """Yield each `<10>` or `{3}` that may be meant as text."""
    for code in _CODE_IN_A_STRING.finditer(line):
        hint = f"write <{code[0]} for the text, or & '{code[0]}' for the character"
        yield code[0], (code.start(), f"{code[0]} in a string is the character with that code", hint)
    for count in _COUNT_IN_A_STRING.finditer(line):
        hint = f"write {{{count[0]} for the text, or ALL(text,length) to repeat"
        yield count[0], (count.start(), f"{count[0]} in a string repeats the character before it", hint)


def _directives_in_text(line: str, plain: str) -> Iterator[_Finding]:
    for word in _HASH_WORD.finditer(line.partition("#!")[0]):
        name, after = word[1].upper(), word[2]
        stands_alone = name in CLOSERS or name == "ELSE"
        if not (stands_alone or name in DIRECTIVES) or f"#{word[1]}" not in plain:
            continue
        if after == "(%" or (word[1] == name and (after or stands_alone)):
            hint = (
                "a directive must start its line. Within a line, write %(CHOOSE(condition,a,b)), or %# for #"
            )
            yield word.start(), f"#{word[1]} in the middle of a line is output as text", hint
            return


def _jinja(
    nodes: Sequence[Node], lines: Sequence[str], declared: set[str]
) -> Iterator[tuple[Node, _Finding]]:
    """Yield the first line in Jinja's syntax, unless the template seems to write a template on purpose."""
    texts = [node for node in nodes if isinstance(node, Text)]
    expands_symbols = any(not isinstance(piece, StringLiteral) for text in texts for piece in text.pieces)
    for node in texts:
        line = lines[node.line - 1].lstrip(" \t").partition("#!")[0]
        if (tag := _JINJA_TAG.search(line)) and not expands_symbols:
            hint = "write #FOR(%List) or #IF(condition) on a line of its own; #VERBATIM marks text to keep"
            yield node, (tag.start(), f"{{% {tag[1]} is Jinja's syntax, and is output as text", hint)
            return
        if value := _JINJA_VALUE.search(line):
            is_symbol = value[1][0].isupper() and (
                value[1].upper() in BUILT_INS or value[1].upper() in declared
            )
            if is_symbol or not expands_symbols:
                hint = "write %Name for a symbol, or %(expression); #VERBATIM marks text to keep"
                yield node, (value.start(), f"{value[0]} is Jinja's syntax, and is output as text", hint)
                return


# Comparisons that never hold


def _comparisons(expression: Expression) -> Sequence[tuple[Expression | None, Expression | None]]:
    match expression:
        case Binary("=" | "<>" | "~=", left, right):
            return [(left, right), (right, left)]
        case FunctionCall(name, [item, *values]) if name.upper() == "INLIST":
            return [(item, value) for value in values]
    return ()


def _in_case(case: Statement, shadowed: set[str]) -> Iterator[tuple[Node, _Finding]]:
    for branch in statements(case.body) if case.name == "CASE" else ():
        for _, message, hint in _never_equal(case.argument(0), branch.argument(0), shadowed):
            yield branch, (branch.offset, message, hint)


def _never_equal(
    subject: Expression | None, value: Expression | None, shadowed: set[str]
) -> Iterator[_Finding]:
    text = value.text.rstrip(" ") if isinstance(value, StringLiteral) else ""
    if not text:
        return
    if isinstance(subject, FunctionCall) and (recase := _RECASING.get(subject.name.upper())):
        if recase(text) != text:
            yield subject.offset, f"{subject.name}(...) is never '{text}'", f"write '{recase(text)}'"
    elif isinstance(subject, SymbolName) and subject.name.upper() not in shadowed:
        hint = _why_never(subject.name.upper(), text)
        if hint:
            yield subject.offset, f"%{label(subject)} is never '{text}'", hint


def _why_never(name: str, text: str) -> str:
    """Return a hint if the built-in symbol cannot equal the text, and else nothing."""
    if name in _CHOICES:
        choices = _CHOICES[name]
        if text in choices or (name == "FIELDTYPE" and text.startswith("&")):  # a reference
            return ""
        quoted = [f"'{choice}'" for choice in choices]
        begun = [each for each in quoted if each.lower().startswith(f"'{text.lower()}")]
        if name != "FIELDTYPE":
            return did_you_mean(f"'{text}'", begun, f"it is one of {', '.join(choices)}")
        if text.upper() in choices:
            return f"did you mean '{text.upper()}'?"
        return "it is a Clarion type, such as STRING or LONG; see also %FieldKind and %FieldSQLType"
    # The table of symbols describes each flag as "1 if ...".
    is_flag = name in BUILT_INS and BUILT_INS[name].meaning.startswith(("1 if ", "1 for ", "1 unless "))
    if is_flag and not (is_number(text) and float(text) == 1):
        symbol = BUILT_INS[name].name
        return f"it is 1 or empty: write #IF(%{symbol}) or #IF(NOT %{symbol})"
    return ""
