"""A job's data: trees of any shape, and their facts.

Each part of a tree has an address, such as `Site/.routes/#home`, in which a row is named by its key and not
by its position. Two kinds of fact hold an address:

    data:ADDRESS        a scalar, or the scalars directly in a mapping
    data-keys:ADDRESS   which instances a list or a dictionary has, in order

Neither covers what is nested further down. So editing one row affects only the modules that read that row,
and inserting one only those that loop over its list.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from tplgen.diagnostics import Location
from tplgen.model.elements import Pointer
from tplgen.text import digest

# The first character of a step in an address says how it leads on.
_KEY, ROWS, ENTRIES = ".", "#", "@"

_CONTAINERS = (dict, list)
_SCALARS = frozenset((str, bool, type(None)))


class DataFile(NamedTuple):
    name: str  # of its symbol
    path: str
    value: Any  # mappings and lists, whose leaves are text, booleans or None
    locate: Callable[[Pointer], Location]
    columns: Sequence[str] | None = None  # of a table, which has them even without rows


class Branch:
    """A part of a tree. There is one object for each address, as lists tell instances by identity."""

    __slots__ = ("_below", "_ordered", "address", "key", "label", "parent", "step", "value")

    def __init__(
        self, value: Any, address: str, parent: "Branch | None" = None, step: str | int | None = None
    ) -> None:
        self.value = value  # None if there is nothing at this address
        self.address = address
        self.parent = parent
        self.step = step  # the key or index under which the parent's value holds this one
        self.label: Any = None  # of an instance: the scalar that names it
        self.key = ""  # of an instance: its label as text, made unique among its siblings
        self._below: dict[str, dict[str, Branch]] | None = None
        self._ordered: dict[str, list[Branch]] | None = None

    def child(self, key: str) -> "Branch":
        """Return what a mapping holds under a key."""
        children = self._made(_KEY)
        if key not in children:
            value = self.value.get(key) if isinstance(self.value, dict) else None
            children[key] = Branch(value, f"{self.address}/{_KEY}{_escaped(key)}", self, key)
        return children[key]

    def instances(self, kind: str) -> dict[str, "Branch"]:
        """Return a list's ROWS or a dictionary's ENTRIES by key. Any other value is a list of one."""
        instances = self._made(kind)
        if not instances:
            repeats: dict[str, int] = {}
            for step, label, value in self._contents(kind):
                key = text = label.rstrip(" ") if type(label) is str else text_of(label)
                while key in instances:
                    repeats[text] = repeats.get(text, 1) + 1
                    key = f"{text}#{repeats[text]}"
                instance = instances[key] = Branch(value, f"{self.address}/{kind}{_escaped(key)}", self, step)
                instance.label, instance.key = label, key
        return instances

    def ordered(self, kind: str) -> list["Branch"]:
        """Return the instances as a list."""
        if self._ordered is None:
            self._ordered = {}
        if kind not in self._ordered:
            self._ordered[kind] = list(self.instances(kind).values())
        return self._ordered[kind]

    def pointer(self) -> Pointer:
        outer = self.parent.pointer() if self.parent else ()
        return outer if self.step is None else (*outer, self.step)

    def _made(self, kind: str) -> dict[str, "Branch"]:
        if self._below is None:
            self._below = {}
        return self._below.setdefault(kind, {})

    def _contents(self, kind: str) -> Iterator[tuple[str | int | None, Any, Any]]:
        value = self.value
        if isinstance(value, list):
            return ((index, _label(item), item) for index, item in enumerate(value))
        if isinstance(value, dict) and kind == ENTRIES:
            return ((key, key, item) for key, item in value.items())
        if value is None:
            return iter(())
        return iter([(None, _label(value), None if kind == ENTRIES else value)])


class DataSet:
    """The data files of one job."""

    def __init__(self, files: Iterable[DataFile]) -> None:
        self.files = {file.name: file for file in files}
        self.roots = {name: Branch(file.value, name) for name, file in self.files.items()}
        self._digests: dict[str, str] = {}
        self._found: dict[str, Branch | None] = {}  # by address

    def fact(self, fact: str) -> str:
        """Return the digest of a `data:` or `data-keys:` fact; "" if there is nothing at its address."""
        known = self._digests.get(fact)
        if known is None:
            known = self._digests[fact] = self._digest(fact)
        return known

    def describe(self, fact: str) -> str:
        """Describe a fact: "row TOO_HOT in faults.csv"."""
        kind, _, address = fact.partition(":")
        name = address.partition("/")[0]
        place = self.files[name].path if name in self.files else f"%{name}"
        if kind == "data-keys":
            return f"the list of {_words(address[:-1]) or 'rows'} in {place}"
        return f"{_words(address) or 'a top-level value'} in {place}"

    def explain(self, instance: Branch) -> str:
        """Describe an instance for blame: "row TOO_HOT (faults.csv:2)"."""
        location = self.locate(instance)
        return f"{_words(instance.address)} ({location.path}:{location.line})"

    def locate(self, branch: Branch) -> Location:
        return self.files[branch.address.partition("/")[0]].locate(branch.pointer())

    def _digest(self, fact: str) -> str:
        kind, _, address = fact.partition(":")
        branch = self._find(address[:-1] if kind == "data-keys" else address)
        if branch is None:
            return ""
        if kind == "data-keys":
            instances = branch.instances(address[-1]).items()
            return digest(repr([(key, instance.label) for key, instance in instances]))
        value = branch.value
        if isinstance(value, list):
            value = None
        elif isinstance(value, dict) and not _SCALARS.issuperset(map(type, value.values())):
            value = {key: inner for key, inner in value.items() if not isinstance(inner, _CONTAINERS)}
        return digest(f"{branch.label!r} {value!r}")

    def _find(self, address: str) -> Branch | None:
        outer, _, step = address.rpartition("/")
        if not outer:
            return self.roots.get(step)
        if outer not in self._found:
            self._found[outer] = self._find(outer)
        parent, key = self._found[outer], _unescaped(step[1:])
        return parent and (parent.child(key) if step[0] == _KEY else parent.instances(step[0]).get(key))


def text_of(scalar: Any) -> str:
    """Return a scalar as it is written. Null and containers have no text."""
    if type(scalar) is str:
        return scalar
    return str(scalar).lower() if type(scalar) is bool else ""


def _label(value: Any) -> Any:
    """Return the scalar that names a row: its `name`, else its `id`, else its first scalar or key."""
    if isinstance(value, list):
        return _label(value[0]) if value else None
    if not isinstance(value, dict):
        return value
    for key in _label_keys(tuple(value)):
        if not isinstance(value[key], _CONTAINERS):
            return value[key]
    return next(iter(value), None)


@lru_cache(maxsize=256)
def _label_keys(keys: tuple[str, ...]) -> list[str]:
    return sorted(keys, key=lambda key: {"name": 0, "id": 1}.get(key.strip().lower(), 2))


def _escaped(key: str) -> str:
    return key.replace("~", "~0").replace("/", "~1")


def _unescaped(step: str) -> str:
    return step.replace("~1", "/").replace("~0", "~") if "~" in step else step


def _words(address: str) -> str:
    """Return an address, without its file, in the user's words: "row home of routes"."""
    nouns = {_KEY: "", ROWS: "row ", ENTRIES: "key "}
    return " of ".join(nouns[step[0]] + _unescaped(step[1:]) for step in reversed(address.split("/")[1:]))
