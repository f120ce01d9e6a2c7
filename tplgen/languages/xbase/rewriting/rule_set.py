"""The rules in force, indexed so that a token meets only the rules that can start with it."""

from bisect import bisect_left

from tplgen.languages.xbase.syntax.rules import Family, Rule, SearchItem, first_keys

Entry = tuple[int, Rule]
"""A rule with its serial number. Lists of entries are sorted, so the newest rule is last."""


_MAX_CACHED_FILTERS = 1 << 10


class RuleIndex:
    def __init__(self) -> None:
        self.by_key: dict[str, list[Entry]] = {}
        self.anywhere: list[Entry] = []  # the rules that start with a marker or an optional clause
        self._serial = 0
        self._stems: set[str] = set()  # of all the keywords that any rule has needed
        self._filtered: dict[tuple[str, frozenset[str]], list[Entry]] = {}  # shared with copies
        self._own_keys: set[str] = set()  # the other lists are shared with copies

    def copy(self) -> "RuleIndex":
        clone = RuleIndex()
        clone.by_key = self.by_key.copy()
        clone.anywhere = self.anywhere.copy()
        clone._serial = self._serial
        clone._stems = self._stems.copy()
        clone._filtered = self._filtered
        self._own_keys.clear()
        return clone

    def possible(self, key: str, stems: list[str]) -> list[Entry]:
        """Return the rules that start with `key` and need no keyword outside `stems`. This is cached."""
        present = frozenset(self._stems.intersection(stems))
        entries = self._filtered.get((key, present))
        if entries is None:
            if len(self._filtered) == _MAX_CACHED_FILTERS:
                self._filtered.clear()
            entries = self._filtered[key, present] = filter_by_keywords(self.by_key[key], present)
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
        """Return the lists where such a rule belongs, first copying those that are shared."""
        self._filtered = {}
        keys = first_keys(search)
        if keys is None:
            return [self.anywhere]
        for key in keys - self._own_keys:
            self.by_key[key] = self.by_key.get(key, []).copy()
            self._own_keys.add(key)
        return [self.by_key[key] for key in keys]


def filter_by_keywords(entries: list[Entry], stems: frozenset[str]) -> list[Entry]:
    """Return the entries whose required keywords are all among `stems`."""
    return [entry for entry in entries if entry[1].stems <= stems]


class RuleSet:
    def __init__(self) -> None:
        self.defines: dict[str, Rule] = {}
        self.translates = RuleIndex()
        self.commands = RuleIndex()
        self.before_brackets: frozenset[str] = frozenset()  # see `Rule`
        self.version: object | None = None
        """Identifies the content: sets of one version hold the same rules. Any change makes it None."""

    def snapshot(self) -> "RuleSet":
        """Return a copy that has the same version."""
        self.version = self.version or object()
        clone = RuleSet()
        clone.restore(self)
        return clone

    def restore(self, snapshot: "RuleSet") -> None:
        self.defines = snapshot.defines.copy()
        self.translates = snapshot.translates.copy()
        self.commands = snapshot.commands.copy()
        self.before_brackets = snapshot.before_brackets
        self.version = snapshot.version

    def define(self, name: str, rule: Rule) -> None:
        self.version = None
        self.defines[name] = rule

    def undefine(self, name: str) -> None:
        self.version = None
        self.defines.pop(name, None)

    def add(self, rule: Rule) -> None:
        self.version = None
        self.before_brackets |= rule.before_brackets
        self._index(rule.family).add(rule)

    def remove(self, family: Family, search: list[SearchItem]) -> bool:
        self.version = None
        return self._index(family).remove(search)

    def _index(self, family: Family) -> RuleIndex:
        return self.commands if family == "command" else self.translates
