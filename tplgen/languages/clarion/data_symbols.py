"""The symbols of a job's `data`. They are declared as the built-in ones are, from the shape of the files.

A symbol's name is its parent's and then its key's: `retry_after` in a row of %Fault is %FaultRetryAfter.
It is a list if any row has a list or a mapping there.

A mapping is either a record, whose keys become symbols, or a dictionary, whose keys are looped over. The
file does not say which. So every mapping is a record, and also a dictionary if the templates name it; then
`Value` after its name stands for the current key's value.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.languages.clarion.registry import Registry
from tplgen.languages.clarion.runtime.state_symbols import BUILT_INS
from tplgen.languages.clarion.symbols import Symbol
from tplgen.model.data import ENTRIES, ROWS, Branch, DataFile, DataSet, text_of
from tplgen.model.elements import Pointer
from tplgen.notation.values import Value, written_value
from tplgen.readers.data.load import load_data
from tplgen.text import digest

SYMBOLS_FACT = "data-symbols:"
"""Which of the names in the templates are symbols of the data, and of what kind."""

_MENTION = re.compile(r"(?<=[%\]'@0-9])[A-Za-z][A-Za-z0-9]*+")
_PLAIN_KEY = re.compile(r"[\w -]+")
_MOST_RECORD_KEYS = 1000


class _Place(NamedTuple):
    """A position in the shape of a file, which stands for the same key in every row."""

    file: DataFile
    name: str
    parent: str | None  # the list whose current instance the keys start from
    keys: tuple[str, ...]
    title: tuple[str, ...]  # every key from the top of the file
    found: list[tuple[Pointer, Any]]  # the values that are here, or at least one of each shape
    is_in_dictionary: bool = False

    def below(self, name: str, key: str, found: list[tuple[Pointer, Any]]) -> "_Place":
        keys, title = (*self.keys, key), (*self.title, key)
        return self._replace(name=self.name + name, keys=keys, title=title, found=found)

    def describe(self) -> str:
        noun = "key" if self.file.columns is None else "column"
        return f"the {noun} {'.'.join(self.title)} in {self.file.path}" if self.title else self.file.path


class DataSymbols:
    """The symbols of a job's data, and the facts that they record. Make one with `load_data_symbols`."""

    def __init__(self, data: DataSet) -> None:
        self.data = data
        self.symbols: dict[str, Symbol] = {}  # by name in capitals
        self.symbols_digest = ""
        self.empty: list[str] = []  # the lists with no instance anywhere, whose keys are unknown
        self.record: Callable[[str], None] = lambda fact: None

    def start_recording(self, record: Callable[[str], None]) -> None:
        """From now on, pass each fact that is read to `record`."""
        self.record = record
        record(SYMBOLS_FACT)

    def fact(self, fact: str) -> str:
        return self.symbols_digest if fact == SYMBOLS_FACT else self.data.fact(fact)

    def describe(self, fact: str) -> str:
        if fact == SYMBOLS_FACT:
            return f"the set of keys in {', '.join(file.path for file in self.data.files.values())}"
        return self.data.describe(fact)

    def explain(self, instance: object) -> str:
        return self.data.explain(instance) if isinstance(instance, Branch) else ""

    def locate(self, instance: object) -> Location | None:
        return self.data.locate(instance) if isinstance(instance, Branch) else None

    def scalar_symbol(self, place: _Place) -> Symbol:
        holder_of, keys = self._follower(place, place.keys[:-1]), place.keys

        def get(subject: Any) -> Value:
            holder = holder_of(subject)
            self.record(f"data:{holder.address}")
            value = holder.value
            if keys:
                value = value.get(keys[-1]) if isinstance(value, dict) else None
            return written_value(text_of(value))

        return Symbol(place.name, place.parent, f"From {place.describe()}.", get, is_data=True)

    def list_symbol(self, place: _Place, kind: str) -> Symbol:
        branch_of = self._follower(place, place.keys)

        def get(subject: Any) -> Sequence[Branch]:
            branch = branch_of(subject)
            self.record(f"data-keys:{branch.address}{kind}")
            return branch.ordered(kind)

        def seek(subject: Any, key: str) -> Branch | None:
            if instance := branch_of(subject).instances(kind).get(key):
                self.record(f"data:{instance.address}")
                return instance
            return next((each for each in get(subject) if each.key.upper() == key.upper()), None)

        scalar = self.scalar_symbol(place)
        has_scalars = any(not isinstance(value, dict | list) for _, value in place.found)
        return scalar._replace(
            get=get,
            multi=True,
            label=lambda instance: written_value(text_of(instance.label)),
            shortcut=seek,
            key=lambda instance: instance.key,
            unfixed=scalar.get if has_scalars else None,
        )

    def _follower(self, place: _Place, keys: Sequence[str]) -> Callable[[Any], Branch]:
        """Return a function that follows `keys` from the parent's instance, or from the top of the file."""
        root = None if place.parent else self.data.roots[place.file.name]

        def follow(subject: Any) -> Branch:
            branch: Branch = root or subject
            for key in keys:
                branch = branch.child(key)
            return branch

        return follow


def load_data_symbols(job: Job, registry: Registry, inputs: Inputs) -> DataSymbols:
    """Read the job's data and return its symbols. Raise an error for names that clash."""
    templates = (source.text for source in registry.sources.values())
    text = "\n".join([*templates, job.output or "", f"%{(job.each or '').strip()}"]).upper()
    result = DataSymbols(DataSet(load_data(job, inputs)))
    declarer = _Declarer(result, job, set(_MENTION.findall(text)), "EVALUATE" in text)
    for file in result.data.files.values():
        # One row shows the shape of a table, whose values are all text.
        value = file.value if file.columns is None else [dict.fromkeys(file.columns, "")]
        declarer.declare(_Place(file, file.name, None, (), (), [((), value)]))
    if declarer.errors:
        raise TplgenError(*declarer.errors)
    result.symbols_digest = digest(repr(sorted(declarer.used)))
    return result


class _Declarer:
    """Walks the shape of the files, and declares a symbol for each place."""

    def __init__(self, result: DataSymbols, job: Job, mentioned: set[str], computes_names: bool) -> None:
        self.errors: list[Diagnostic] = []
        self.used: list[str] = []  # what the symbols that the templates can reach stand for
        self._result = result
        self._job = job
        self._mentioned = mentioned
        self._prefixes = {name[:end] for name in mentioned for end in range(1, min(len(name), 500) + 1)}
        self._computes_names = computes_names
        self._places: dict[str, _Place] = {}

    def declare(self, place: _Place) -> None:
        values = [value for _, value in place.found]
        if all(value in (None, [], {}) for value in values):
            self._result.empty.append(place.name)
        if any(isinstance(value, list) for value in values):
            if self._add(place, self._result.list_symbol(place, ROWS), ROWS):
                self._declare_rows(place)
        elif any(isinstance(value, dict) for value in values) or all(value is None for value in values):
            if self._add(place, self._result.list_symbol(place, ENTRIES), ENTRIES):
                self._declare_mapping(place)
        else:
            self._add(place, self._result.scalar_symbol(place), "")

    def _declare_rows(self, place: _Place) -> None:
        rows: list[tuple[Pointer, Any]] = []
        for pointer, value in place.found:
            if isinstance(value, list):
                rows += (((*pointer, index), item) for index, item in enumerate(value))
            else:
                rows.append((pointer, value))
        row = place._replace(parent=place.name, keys=(), found=rows)
        for position, (key, found) in enumerate(_by_key(rows).items(), 1):
            self.declare(row.below(_name_part(key) or f"Column{position}", key, found))
        if lists := [(pointer, value) for pointer, value in rows if isinstance(value, list)]:
            self.declare(row._replace(name=f"{place.name}Value", found=lists))

    def _declare_mapping(self, place: _Place) -> None:
        by_key = _by_key(place.found)
        is_dictionary = place.name.upper() in self._mentioned
        if is_dictionary:
            entries = [entry for found in by_key.values() for entry in found]
            title = (*place.title, "*")
            self.declare(_Place(place.file, f"{place.name}Value", place.name, (), title, entries, True))
        is_large = len(by_key) > _MOST_RECORD_KEYS
        record = place._replace(is_in_dictionary=place.is_in_dictionary or is_dictionary or is_large)
        for key, found in by_key.items():
            part = _name_part(key)
            if not part or (is_dictionary and part.upper() == "VALUE"):
                continue
            # Declaring every key of a large dictionary would take longer than rendering.
            if not is_large or self._computes_names or (place.name + part).upper() in self._prefixes:
                self.declare(record.below(part, key, found))

    def _add(self, place: _Place, symbol: Symbol, kind: str) -> bool:
        """Declare a symbol. Return False if its name is taken, which may be an error."""
        name = place.name.upper()
        is_used = name in self._mentioned
        first = self._places.setdefault(name, place)
        if name in BUILT_INS:
            if is_used or not place.is_in_dictionary:
                self.errors.append(self._built_in_clash(place))
            return False
        if first is not place:
            if is_used or (_is_in_record(first) and _is_in_record(place)):
                self.errors.append(self._key_clash(first, place))
                return False
            # Unusual keys such as `/a` and `/a/` may clash as long as nothing reads them by name.
            symbol = _failing(self._result.symbols.get(name, symbol), self._key_clash, first, place)
            kind = "ambiguous"
        self._result.symbols[name] = symbol
        if self._computes_names or name in self._prefixes:
            self.used.append(
                repr((name, kind, place.file.name, place.parent, place.keys, bool(symbol.unfixed)))
            )
        return True

    def _built_in_clash(self, place: _Place) -> Diagnostic:
        built_in = BUILT_INS[place.name.upper()].name
        message = f"%{place.name}, from {place.describe()}, clashes with the built-in symbol %{built_in}"
        location = place.file.locate(place.found[0][0]) if place.title else self._job.locate("data")
        return Diagnostic(message, location, f"give the data another name, such as My{place.file.name}")

    def _key_clash(self, first: _Place, second: _Place) -> Diagnostic:
        message = f"{first.describe()} and {second.describe()} would both be %{second.name}"
        hint = "rename one: only a key's letters and digits count, in any letter case"
        return Diagnostic(message, second.file.locate(second.found[0][0] if second.found else ()), hint)


def _is_in_record(place: _Place) -> bool:
    return not place.is_in_dictionary and all(map(_PLAIN_KEY.fullmatch, place.title))


def _failing(symbol: Symbol, clash: Callable[..., Diagnostic], first: _Place, second: _Place) -> Symbol:
    """Return the symbol as one that reports the clash when it is read, which takes a computed name."""

    def fail(*_arguments: object) -> Any:
        raise TplgenError(clash(first, second))

    return symbol._replace(get=fail, shortcut=fail, unfixed=fail)


def _by_key(found: Iterable[tuple[Pointer, Any]]) -> dict[str, list[tuple[Pointer, Any]]]:
    """Return the values of the mappings in `found` by key. One text under a key stands for all."""
    by_key: dict[str, list[tuple[Pointer, Any]]] = {}
    has_text: set[str] = set()
    for pointer, mapping in found:
        for key, value in mapping.items() if isinstance(mapping, dict) else ():
            if type(value) is str:
                if key in has_text:
                    continue
                has_text.add(key)
            by_key.setdefault(key, []).append(((*pointer, key), value))
    return by_key


def _name_part(key: str) -> str:
    """Return a key's letters and digits, with each word capitalised and accents dropped."""
    if not key.isascii():
        from unicodedata import combining, normalize

        key = "".join(letter for letter in normalize("NFKD", key.replace("ß", "ss")) if not combining(letter))
    return "".join(word[0].upper() + word[1:] for word in re.findall(r"[A-Za-z0-9]+", key))
