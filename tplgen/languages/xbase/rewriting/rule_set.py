"""The rules in force, indexed so that a token meets only the rules that can start with it."""

from bisect import bisect_left

from tplgen.languages.xbase.rules import Family, Rule, SearchItem, first_keys

Entry = tuple[int, Rule]
"""A rule with its serial number. Lists of entries are sorted, so the newest rule is last."""


_MOST_SIEVES = 1 << 10


class RuleIndex:
    def __init__(self) -> None:
        self.by_key: dict[str, list[Entry]] = {}
        self.anywhere: list[Entry] = []  # the rules that start with a marker or an optional clause
        self._serial = 0
        self._stems: set[str] = set()  # of all the keywords that any rule has needed
        self._sieves: dict[tuple[str, frozenset[str]], list[Entry]] = {}  # shared with copies
        self._own_keys: set[str] = set()  # the other lists are shared with copies

    def copy(self) -> "RuleIndex":
        twin = RuleIndex()
        twin.by_key = self.by_key.copy()
        twin.anywhere = self.anywhere.copy()
        twin._serial = self._serial
        twin._stems = self._stems.copy()
        twin._sieves = self._sieves
        self._own_keys.clear()
        return twin

    def possible(self, key: str, stems: list[str]) -> list[Entry]:
        """The rules that start with `key`, sifted. Statements tend to have the same few sets of keywords."""
        present = frozenset(self._stems.intersection(stems))
        entries = self._sieves.get((key, present))
        if entries is None:
            if len(self._sieves) == _MOST_SIEVES:
                self._sieves.clear()
            entries = self._sieves[key, present] = sifted(self.by_key[key], present)
        return entries

    def add(self, rule: Rule) -> None:
        self._serial += 1
        self._stems |= rule.stems
        for entries in self._lists_for(rule.search):
            entries.append((self._serial, rule))

    def remove(self, search: list[SearchItem]) -> bool:
        """Remove the newest rule that searches for just this, if there is one."""
        lists = self._lists_for(search)
        for serial, rule in reversed(min(lists, key=len)):
            if rule.search == search:
                for entries in lists:
                    del entries[bisect_left(entries, (serial,))]
                return True
        return False

    def _lists_for(self, search: list[SearchItem]) -> list[list[Entry]]:
        """The lists where such a rule belongs, made safe to change."""
        self._sieves = {}
        keys = first_keys(search)
        if keys is None:
            return [self.anywhere]
        for key in keys - self._own_keys:
            self.by_key[key] = self.by_key.get(key, []).copy()
            self._own_keys.add(key)
        return [self.by_key[key] for key in keys]


def sifted(entries: list[Entry], stems: frozenset[str]) -> list[Entry]:
    """Without the rules that need a keyword which is not among `stems`."""
    return [entry for entry in entries if entry[1].stems <= stems]


class Rulebook:
    def __init__(self) -> None:
        self.defines: dict[str, Rule] = {}
        self.translates = RuleIndex()
        self.commands = RuleIndex()
        self.edition: object | None = None
        """Rulebooks of one edition hold the same rules. Any change makes it None."""

    def snapshot(self) -> "Rulebook":
        """A copy, of the same edition."""
        self.edition = self.edition or object()
        twin = Rulebook()
        twin.restore(self)
        return twin

    def restore(self, snapshot: "Rulebook") -> None:
        self.defines = snapshot.defines.copy()
        self.translates = snapshot.translates.copy()
        self.commands = snapshot.commands.copy()
        self.edition = snapshot.edition

    def define(self, name: str, rule: Rule) -> None:
        self.edition = None
        self.defines[name] = rule

    def undefine(self, name: str) -> None:
        self.edition = None
        self.defines.pop(name, None)

    def add(self, rule: Rule) -> None:
        self.edition = None
        self._index(rule.family).add(rule)

    def remove(self, family: Family, search: list[SearchItem]) -> bool:
        self.edition = None
        return self._index(family).remove(search)

    def _index(self, family: Family) -> RuleIndex:
        return self.commands if family == "command" else self.translates
