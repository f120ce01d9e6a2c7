"""The name and arguments of a line that starts with `#`."""

import re
from functools import cached_property
from typing import NamedTuple

from tplgen.diagnostics import Location, UnlocatedError, did_you_mean
from tplgen.languages.xbase.errors import Near
from tplgen.languages.xbase.syntax.dialects import Dialect
from tplgen.languages.xbase.syntax.rule_parser import Strictness, read_define, read_rule, read_search_rule
from tplgen.languages.xbase.syntax.rules import Family, Rule, SearchItem
from tplgen.languages.xbase.syntax.tokens import SHORTEST_ABBREVIATION, WORD, Token, spell


class RuleForm(NamedTuple):
    family: Family
    strictness: Strictness


_FAMILIES: tuple[Family, ...] = ("command", "translate")
_VARIANTS: dict[str, Strictness] = {"": "abbreviated", "x": "whole", "y": "exact"}


def _forms(verb: str) -> dict[str, RuleForm]:
    return {
        letter + verb + family: RuleForm(family, strictness)
        for family in _FAMILIES
        for letter, strictness in _VARIANTS.items()
    }


ADDING = _forms("")
REMOVING = _forms("un")
CONDITIONAL = ("if", "ifdef", "ifndef", "elif", "else", "endif")
MESSAGES = ("error", "warning", "stdout")
FOR_THE_COMPILER = ("pragma", "require", "line")
NAMES = ("define", "undef", "include", *ADDING, *REMOVING, *CONDITIONAL, *MESSAGES, *FOR_THE_COMPILER)

_FULL_NAMES = {
    name[:length]: name for name in NAMES for length in (*range(SHORTEST_ABBREVIATION, len(name)), len(name))
}
# Xbase++ lets the quotes differ, and real sources rely on it.
_FILE_NAME = re.compile(r"""(?:"([^"]+)"|'([^']+)'|<([^>]+)>|["']([^"']+)["'](?:\s*(?://|&&|/\*).*)?)$""")


class Directive:
    """One `#` line. Its arguments are parsed on first use and cached, so a header is parsed only once."""

    def __init__(self, tokens: list[Token], location: Location, dialect: Dialect) -> None:
        self.dialect = dialect
        self.tokens = tokens
        self.location = location
        self.written_name = tokens[1].text if len(tokens) > 1 else ""
        self.name = _FULL_NAMES.get(self.written_name.lower(), "")  # empty if it is unknown
        self.arguments = tokens[2:]

    @property
    def takes_free_text(self) -> bool:
        """Whether a quote may be left open in it."""
        return self.name == "include" or self.name in MESSAGES

    @cached_property
    def text(self) -> str:
        """What follows the name. Strings in brackets, which a rule may have put here, get quotes."""
        return spell([each.without_brackets() for each in self.arguments]).strip()

    @cached_property
    def symbol(self) -> str:
        """The name that `#define`, `#undef`, `#ifdef` or `#ifndef` is about."""
        if not self.arguments or self.arguments[0].kind is not WORD:
            raise UnlocatedError(f"#{self.name} needs a name", f"write #{self.name} NAME", at=Near(self.text))
        if len(self.arguments) > 1 and self.name != "define":
            hint = "give each name a directive of its own, or start a comment with //"
            raise UnlocatedError(f"#{self.name} takes one name", hint, at=Near(self.arguments[1].text))
        return self.arguments[0].text

    @cached_property
    def rule(self) -> Rule:
        if self.name == "define":
            return read_define(self.text, self.location)
        return read_rule(self.name, *ADDING[self.name], self.text, self.location, self.dialect)

    @cached_property
    def search_rule(self) -> list[SearchItem]:
        """The search rule of the rule that `#uncommand` or `#untranslate` removes."""
        return read_search_rule(
            self.name, REMOVING[self.name].strictness, self.text, self.location, self.dialect
        )

    @cached_property
    def file_name(self) -> str:
        return read_file_name(self.text, "#include")

    def unknown(self) -> UnlocatedError:
        if not self.written_name:
            return UnlocatedError("a directive's name must follow #", "start a comment with //")
        hint = did_you_mean(
            f"#{self.written_name}", [f"#{name}" for name in NAMES], "remove it, or skip it with #ifdef"
        )
        return UnlocatedError(f"there is no directive #{self.written_name}", hint)


def read_file_name(text: str, directive: str) -> str:
    found = _FILE_NAME.match(text)
    if not found or not found.lastindex:
        raise UnlocatedError(
            f"{directive} needs one file name in quotes", f'write {directive} "name"', at=Near(text)
        )
    return found[found.lastindex].strip()
