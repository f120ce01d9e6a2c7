"""The rules in force, indexed so that a token meets only the rules that can start with it."""

from tplgen.xbase.rules import Family, Rule, SearchItem, first_keys


class RuleIndex:
    """The rules to try at a token are `by_key.get(token.key, anywhere)`, the newest last."""

    def __init__(self) -> None:
        self.by_key: dict[str, list[Rule]] = {}
        self.anywhere: list[Rule] = []  # those that start with a marker or an optional clause
        self._own_keys: set[str] = set()  # the other lists are shared with copies

    def copy(self) -> "RuleIndex":
        twin = RuleIndex()
        twin.by_key = self.by_key.copy()
        twin.anywhere = self.anywhere.copy()
        self._own_keys.clear()
        return twin

    def add(self, rule: Rule) -> None:
        for rules in self._lists_for(rule.search):
            rules.append(rule)

    def remove(self, search: list[SearchItem]) -> bool:
        """Remove the newest rule that searches for just this, if there is one."""
        lists = self._lists_for(search)
        rule = next((rule for rule in reversed(lists[0]) if rule.search == search), None)
        if rule is None:
            return False
        for rules in lists:
            rules.remove(rule)
        return True

    def _lists_for(self, search: list[SearchItem]) -> list[list[Rule]]:
        """The lists where such a rule belongs, made safe to change."""
        keys = first_keys(search)
        lists = [self.anywhere] if keys is None else []
        for key in list(self.by_key) if keys is None else keys:
            if key not in self._own_keys:
                self.by_key[key] = self.by_key.get(key, self.anywhere).copy()
                self._own_keys.add(key)
            lists.append(self.by_key[key])
        return lists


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
