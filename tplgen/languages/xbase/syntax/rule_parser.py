"""Reads the text of a `#command`, `#translate` or `#define` into a `Rule`."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from typing import Literal

from tplgen import limits
from tplgen.diagnostics import Call, Location, UnlocatedError, did_you_mean
from tplgen.languages.xbase.errors import Near
from tplgen.languages.xbase.syntax.dialects import Dialect
from tplgen.languages.xbase.syntax.rule_lexer import RuleToken, rule_tokens, shape
from tplgen.languages.xbase.syntax.rules import (
    Clause,
    Family,
    Keyword,
    MatchMarker,
    MatchStyle,
    Options,
    Repeat,
    ResultItem,
    ResultMarker,
    ResultStyle,
    Rule,
    SearchItem,
    first_keys,
)
from tplgen.languages.xbase.syntax.tokens import (
    COMMA,
    NAME,
    SHORTEST_ABBREVIATION,
    STRING,
    WORD,
    Token,
    token,
    tokenize,
)

Strictness = Literal["abbreviated", "whole", "exact"]
"""How keywords are compared: by the plain directives, their x-variants and their y-variants."""

_LONGEST_ABBREVIATION = 63  # no compiler looks further into a name
_LONGEST_TITLE = 48

# Each marker is known by what stands before and after its name.
_MATCH_STYLES: dict[tuple[str, str], MatchStyle] = {
    ("", ""): "regular",
    ("", ",..."): "list",
    ("*", "*"): "wild",
    ("#", ""): "single",
    ("(", ")"): "extended",
    ("!", "!"): "identifier",
}
_RESULT_STYLES: dict[tuple[str, str], ResultStyle] = {
    ("", ""): "regular",
    ('"', '"'): "normal",
    ("'", "'"): "normal",
    ("(", ")"): "smart",
    ("{", "}"): "blockify",
    (".", "."): "logify",
    ("-", "-"): "nothing",
}
_MATCH_MARKERS = r"write \< for the sign; markers are <x> <x,...> <x:A,B> <*x*> <#x> <(x)> <!x!>"
_RESULT_MARKERS = r'write \< for the sign; markers are <x> #<x> <"x"> <(x)> <{x}> <.x.> <-x->'
_FOR_A_BRACKET = r"for a subscript, write \["

_DEFINITION = re.compile(rf"({NAME})(?:\(([^)]*)(\)?))?")


def read_rule(
    directive: str, family: Family, strictness: Strictness, text: str, location: Location, dialect: Dialect
) -> Rule:
    return _RuleReader(directive, strictness, text, location, dialect).read(family)


def read_search_rule(
    directive: str, strictness: Strictness, text: str, location: Location, dialect: Dialect
) -> list[SearchItem]:
    """Parse only the part before `=>`, which identifies the rule that `#uncommand` removes."""
    return _RuleReader(directive, strictness, text, location, dialect).search_rule()


def read_define(text: str, location: Location) -> Rule:
    """Parse a `#define`. A pseudo-function becomes a rule with one regular marker for each parameter."""
    found = _DEFINITION.match(text)
    if not found:
        raise UnlocatedError("#define needs a name", "write #define NAME value", at=Near(text))
    name, parameter_list, closer = found.groups()
    search: list[SearchItem] = [Keyword(frozenset([name.upper()]), name)]
    slots: dict[str, int] = {}
    if parameter_list is not None:
        parameters = [each.strip() for each in parameter_list.split(",")] if parameter_list.strip() else []
        slots = {parameter: slot for slot, parameter in enumerate(parameters)}
        are_names = all(re.fullmatch(NAME, each) for each in parameters)
        if not closer or not are_names or len(slots) < len(parameters):
            hint = "list different names, with commas between; for a value in parentheses, put a blank first"
            raise UnlocatedError(f"cannot read the parameters of #define {name}", hint, at=Near("("))
        search.append(_keyword("(", "whole"))
        for slot in slots.values():
            if slot:
                search.append(_keyword(",", "whole"))
            search.append(MatchMarker("regular", slot))
        search.append(_keyword(")", "whole"))
    result: list[ResultItem] = []
    for each in tokenize(text[found.end() :]):
        if each.kind is WORD and each.text in slots:
            result.append(ResultMarker("regular", slots[each.text], each.blanks))
        else:
            _add_literal(result, each)
    return Rule("define", f"#define {name}", location, search, result, "".join(text.split()))


class _RuleReader:
    def __init__(
        self, directive: str, strictness: Strictness, text: str, location: Location, dialect: Dialect
    ) -> None:
        if dialect.escapes_match_as_text:
            text = text.replace(r"\+\+", "++").replace(r"\-\-", "--")
        self._dialect = dialect
        self._strictness = strictness
        self._text = text
        self._location = location
        self._title = f"#{directive} {_opening_words(text)}".rstrip()
        self._tokens = rule_tokens(text)
        self._slots: dict[str, int] = {}

    def read(self, family: Family) -> Rule:
        search = self.search_rule()
        rule = Rule(family, self._title, self._location, search, self._result(None, 0))
        if self._dialect.escapes_match_as_text:
            rule.before_brackets = frozenset(_keys_before_brackets(search, frozenset([""])))
        return rule

    def search_rule(self) -> list[SearchItem]:
        items = self._search(None, 0)
        if not items:
            raise self._error("the rule has nothing to search for", "put its keywords before =>")
        _mark_ends(items, frozenset(), self._dialect)
        return items

    def _search(self, opener: RuleToken | None, depth: int) -> list[SearchItem]:
        """Parse the items up to the arrow, or up to the bracket that closes `opener`."""
        items: list[SearchItem] = []
        for piece in self._tokens:
            if piece.role == "=>" and not opener:
                return items
            if piece.role == "=>":
                break
            if piece.role == "]" and opener:
                return items
            if piece.role == "[":
                self._add_clause(items, piece, depth + 1)
            elif piece.role == "marker":
                items.append(self._match_marker(piece))
            else:
                items.append(self._keyword(piece.token.text))
        if opener:
            raise self._error("this optional clause is never closed", f"add ]; {_FOR_A_BRACKET}", opener)
        raise self._error("the rule has no =>", "put => between what to search for and the result")

    def _keyword(self, text: str) -> Keyword:
        return _keyword(text, self._strictness, self._dialect.strings_as_keywords)

    def _add_clause(self, items: list[SearchItem], opener: RuleToken, depth: int) -> None:
        if depth > limits.NESTING:
            raise self._error(f"clauses nest more than {limits.NESTING} deep", "split the rule", opener)
        inner = self._search(opener, depth)
        if not inner:
            raise self._error("this optional clause is empty", _FOR_A_BRACKET, opener)
        clause = Clause(inner, first_keys(inner))
        if not items or not isinstance(options := items[-1], Options):
            items.append(Options([clause]))
        elif _lacks_keyword(clause) and _lacks_keyword(options.clauses[-1]):
            message = "this optional clause cannot be told from the one before it"
            raise self._error(message, "give one of them a keyword, or nest them: [<a> [<b>]]", opener)
        else:
            options.clauses.append(clause)

    def _match_marker(self, piece: RuleToken) -> MatchMarker:
        found = piece.marker
        if found and found["choices"] is not None and not found["before"]:
            return self._restricted_marker(piece, found)
        style = _MATCH_STYLES.get(shape(found)) if found else None
        if not found or not style:
            raise self._error(f"{piece.token.text} is not a match marker", _MATCH_MARKERS, piece)
        return MatchMarker(style, self._slots.setdefault(found["name"], len(self._slots)))

    def _restricted_marker(self, piece: RuleToken, found: re.Match[str]) -> MatchMarker:
        entries: list[list[str]] = [[]]
        for each in tokenize(found["choices"]):
            if each.kind is COMMA:
                entries.append([])
            elif each.text != "\\":
                entries[-1].append(each.text)
        if not any(entries):
            raise self._error(f"{piece.token.text} lists no word", "write <x: ONE, TWO>", piece)
        # A comma at the end means nothing. Any other empty entry always matches, and hides those after it.
        takes_nothing = [] in entries[:-1]
        entries = list(takewhile(bool, entries))
        words = [entry for entry in entries if entry != ["&"]]
        choices = tuple(tuple(self._keyword(word) for word in entry) for entry in words)
        slot = self._slots.setdefault(found["name"], len(self._slots))
        marker = MatchMarker("restricted", slot, choices, ["&"] in entries, takes_nothing)
        if self._dialect.words_as_listed:
            marker.as_listed = {
                word.upper(): word for entry in words for word in entry if word.isidentifier()
            }
        return marker

    def _result(self, opener: RuleToken | None, depth: int) -> list[ResultItem]:
        """Parse the items up to the end, or up to the bracket that closes `opener`."""
        items: list[ResultItem] = []
        for piece in self._tokens:
            if piece.role == "]" and opener:
                return items
            if piece.role == "[" and depth == limits.NESTING:
                raise self._error(f"clauses nest more than {limits.NESTING} deep", "split the rule", piece)
            if piece.role == "[":
                items.append(_repeat(self._result(piece, depth + 1), piece.token.blanks))
            elif piece.role == "marker":
                items.append(self._result_marker(piece, items))
            else:
                _add_literal(items, piece.token)
        if opener:
            raise self._error("this result clause is never closed", f"add ]; {_FOR_A_BRACKET}", opener)
        return items

    def _result_marker(self, piece: RuleToken, before: list[ResultItem]) -> ResultMarker:
        """Parse a result marker. A `#` at the end of `before` is removed and makes it `#<x>`."""
        found = piece.marker
        style = _RESULT_STYLES.get(shape(found)) if found else None
        if not found or not style:
            raise self._error(f"{piece.token.text} is not a result marker", _RESULT_MARKERS, piece)
        if found["name"] not in self._slots:
            hint = did_you_mean(found["name"], self._slots, "the search rule must capture it first")
            raise self._error(f"the search rule has no marker named {found['name']}", hint, piece)
        slot = self._slots[found["name"]]
        literals = before[-1] if before and isinstance(before[-1], list) else []
        is_stringified = literals and literals[-1].text == "#" and style == "regular"
        respells = self._dialect.stringifies_respelled
        if not is_stringified or self._text[: piece.offset].rstrip().endswith("\\#"):
            return ResultMarker(style, slot, piece.token.blanks, respells and style in ("normal", "smart"))
        sign = literals.pop()
        if not literals:
            before.pop()
        return ResultMarker("dumb", slot, sign.blanks, respells)

    def _error(self, message: str, hint: str, piece: RuleToken | None = None) -> UnlocatedError:
        near = piece.token.text if piece else ""
        skip = self._text.count(near, 0, piece.offset) if piece else 0
        return UnlocatedError(message, hint, at=Near(near, skip), calls=(Call(self._title, self._location),))


def _opening_words(text: str) -> str:
    """Return the search rule up to its first optional clause, as the rule's title in messages."""
    words = " ".join(re.split(r"(?<!\\)\[|=\s*>", text[: 4 * _LONGEST_TITLE])[0].split())
    return words if len(words) <= _LONGEST_TITLE else words[:_LONGEST_TITLE].rpartition(" ")[0] + " ..."


@lru_cache(maxsize=1 << 12)
def _keyword(text: str, strictness: Strictness, strings_as_keywords: bool = False) -> Keyword:
    literal = token(text)
    keys = {literal.key}
    if literal.kind is STRING and not strings_as_keywords:
        return Keyword(frozenset(keys), literal.exact)
    if literal.kind not in (WORD, STRING):
        return Keyword(frozenset(keys))
    if strictness == "abbreviated":
        longest = min(len(literal.key), _LONGEST_ABBREVIATION)
        shortest = SHORTEST_ABBREVIATION + (literal.kind is STRING)  # its key starts with a quote
        keys.update(literal.key[:length] for length in range(shortest, longest + 1))
    return Keyword(frozenset(keys), literal.exact if strictness == "exact" else "")


def _lacks_keyword(clause: Clause) -> bool:
    return not any(
        isinstance(item, Keyword) or (isinstance(item, MatchMarker) and item.style == "restricted")
        for item in clause.items
    )


def _mark_ends(items: list[SearchItem], outer: frozenset[str], dialect: Dialect) -> None:
    """Tell each marker the keywords that end it: the very next item, and the one after its clause."""
    for item, following in zip(items, [*items[1:], None], strict=True):
        keys = following.keys if isinstance(following, Keyword) else frozenset()
        if isinstance(item, MatchMarker):
            item.until = keys | outer
            item.ends_at_closer = dialect.markers_end_at_parentheses
            item.ends_at_call = dialect.markers_end_at_parentheses and _may_open_parenthesis(following)
        elif isinstance(item, Options):
            item.clauses.sort(key=_lacks_keyword)  # or a bare marker would take its neighbours' keywords
            for clause in item.clauses:
                _mark_ends(clause.items, keys, dialect)


def _may_open_parenthesis(item: SearchItem | None) -> bool:
    return isinstance(item, Options) and any("(" in (clause.first_keys or ()) for clause in item.clauses)


def _keys_before_brackets(items: list[SearchItem], before: frozenset[str]) -> Iterator[str]:
    """Yield the keys of the keywords that stand straight before a `\\[`. `before` precedes the items."""
    for item in items:
        if isinstance(item, Options):
            for clause in item.clauses:
                yield from _keys_before_brackets(clause.items, before)
            continue
        if isinstance(item, Keyword) and "[" in item.keys:
            yield from before
        before = item.keys if isinstance(item, Keyword) else frozenset()


def _add_literal(items: list[ResultItem], literal: Token) -> None:
    if items and isinstance(last := items[-1], list):
        last.append(literal)
    else:
        items.append([literal])


def _repeat(items: list[ResultItem], blanks: str) -> Repeat:
    """Build a result clause. The blanks before its `[` precede each repetition, except before a comma."""
    first = items[0] if items else None
    if isinstance(first, ResultMarker):
        first.blanks = first.blanks or blanks
    elif isinstance(first, list) and first[0].kind is not COMMA:
        first[0] = first[0].after(first[0].blanks or blanks)
    slots = tuple(item.slot for item in items if isinstance(item, ResultMarker))
    inner = (slot for item in items if isinstance(item, Repeat) for slot in item.slots + item.inner_slots)
    return Repeat(items, slots, tuple(dict.fromkeys(inner)))
