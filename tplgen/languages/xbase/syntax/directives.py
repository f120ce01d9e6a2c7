"""What a line that starts with `#` asks for."""

import re
from functools import cached_property
from typing import NamedTuple

from tplgen.diagnostics import Location, did_you_mean
from tplgen.languages.xbase.mistakes import MistakeError
from tplgen.languages.xbase.patterns import Strictness, read_define, read_rule, read_search_rule
from tplgen.languages.xbase.rules import Family, Rule, SearchItem
from tplgen.languages.xbase.tokens import SHORTEST_ABBREVIATION, WORD, Token, spell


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
    """Its parts are parsed on first use and then kept, so a header's rules are parsed once."""

    def __init__(self, tokens: list[Token], location: Location) -> None:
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
            raise MistakeError(f"#{self.name} needs a name", f"write #{self.name} NAME", near=self.text)
        if len(self.arguments) > 1 and self.name != "define":
            hint = "give each name a directive of its own, or start a comment with //"
            raise MistakeError(f"#{self.name} takes one name", hint, near=self.arguments[1].text)
        return self.arguments[0].text

    @cached_property
    def rule(self) -> Rule:
        if self.name == "define":
            return read_define(self.text, self.location)
        return read_rule(self.name, *ADDING[self.name], self.text, self.location)

    @cached_property
    def search_rule(self) -> list[SearchItem]:
        """Of the rule that `#uncommand` or one of its kin removes."""
        return read_search_rule(self.name, REMOVING[self.name].strictness, self.text, self.location)

    @cached_property
    def file_name(self) -> str:
        return read_file_name(self.text, "#include")

    def unknown(self) -> MistakeError:
        if not self.written_name:
            return MistakeError("a directive's name must follow #", "start a comment with //")
        hint = did_you_mean(
            f"#{self.written_name}", [f"#{name}" for name in NAMES], "remove it, or skip it with #ifdef"
        )
        return MistakeError(f"there is no directive #{self.written_name}", hint)


def read_file_name(text: str, directive: str) -> str:
    found = _FILE_NAME.match(text)
    if not found or not found.lastindex:
        raise MistakeError(
            f"{directive} needs one file name in quotes", f'write {directive} "name"', near=text
        )
    return found[found.lastindex].strip()
