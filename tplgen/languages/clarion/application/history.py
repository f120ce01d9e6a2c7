"""What an application that drives itself remembers, so that its flags and SAVE symbols are true."""

from collections.abc import Callable, Container, Sequence

from tplgen.language import Json
from tplgen.languages.clarion.prompts.answers import load
from tplgen.languages.clarion.runtime.lists import DeclaredList
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.symbols import Dependent, List, Symbol
from tplgen.languages.clarion.runtime.writer import Writer
from tplgen.model.procedures import ModuleEntry
from tplgen.notation.values import to_text

# What one module may read of the others. Tables are for %DictionaryChanged to tell of.
_ABOUT_MODULES = (
    "heading:",
    "members:",
    "module:",
    "modules:",
    "procedure:",
    "procedures:",
    "program:",
    "typed-procedures:",
)


class History:
    """Implements `Changes`."""

    def __init__(self, run: Run, files_changed: bool) -> None:
        """`files_changed` tells of the files that templates read while they ran."""
        self._run = run
        self._model = run.model
        self._past: Json = run.host.memory or {}
        self._earlier = {path.lower(): (path, intact) for path, intact in run.host.earlier_outputs().items()}
        self._owners: dict[str, str] = {}  # for each file of this run, the module that it was written for
        self._facts: dict[str, set[str]] = {}  # for each module that was generated, what it read
        self._collected: dict[str, dict[str, Json]] = {}  # and what it added to the project
        self._saved: dict[str, Symbol] = {}
        self._was_asked = False
        self._digests = {
            "dictionary": self._model.dictionary_digest(),
            "application": self._model.application_digest(),
        }
        self._in_registry = files_changed or self._has_changed("application")
        # The comment column at the start of each module, in the order in which they are generated.
        self._columns: dict[str, int] = {} if self._in_registry else dict(self._past["columns"])
        run.files.earlier = self._has_earlier_output
        run.files.on_write = self._note_owner
        run.on_save = self._restore

    def _has_changed(self, key: str) -> bool:
        return bool(self._past.get(key) != self._digests[key])

    @property
    def in_dictionary(self) -> bool:
        self._was_asked = True
        return self._has_changed("dictionary")

    @property
    def in_registry(self) -> bool:
        self._was_asked = True
        return self._in_registry

    def in_module(self, module: ModuleEntry) -> bool:
        self._was_asked = True
        name = module.name.upper()
        past = self._past.get("modules", {}).get(name)
        if past is None or self._in_registry or past["digest"] != self._model.module_digest(module):
            return True
        if any(self._model.fact(fact) != digest for fact, digest in past["facts"].items()):
            return True
        owners = self._past["owners"]
        return any(owners.get(key) == name and not intact for key, (_, intact) in self._earlier.items())

    def generating(self, module: ModuleEntry, generate: Callable[[], None]) -> None:
        if module.name.upper() not in self._facts:
            self._run.host.report_part(module.name)
            self._recall_comment_column(module.name.upper())
        facts = self._facts.setdefault(module.name.upper(), set())
        collected = self._collected.setdefault(module.name.upper(), {})
        run, model = self._run, self._run.model
        outer, on_collect = model.record, run.on_collect
        model.record = facts.add
        run.on_collect = lambda topic, item: collected.update({f"{topic} {item}": [topic, item]})
        generate()
        model.record, run.on_collect = outer, on_collect
        for fact in facts:
            outer(fact)

    def _recall_comment_column(self, name: str) -> None:
        """The column carries over from module to module, also from one that is skipped."""
        order = list(self._columns)
        before = order[order.index(name) - 1] if name in order[1:] else None
        if before and before not in self._facts:
            self._run.comment_column = self._columns[name]
        self._columns[name] = self._run.comment_column

    def _has_earlier_output(self, path: str) -> bool:
        self._was_asked |= path.lower() in self._earlier
        return self._earlier.get(path.lower(), ("", False))[1]

    def _note_owner(self, writer: Writer) -> None:
        module, procedure = self._run.current("Module"), self._run.current("Procedure")
        module = (
            self._model.index.modules_by_name.get(writer.path.upper())
            or module
            or (procedure and procedure.module)
        )
        self._owners[writer.path.lower()] = module.name.upper() if module else ""

    # SAVE symbols

    def _restore(self, symbol: Symbol) -> None:
        name = symbol.name.upper()
        self._saved[name] = symbol
        values = self._past["saved"] if self._past else self._model.application().persist
        value = next((value for key, value in values.items() if key.upper() == name), None)
        if value is None:
            return
        self._was_asked = True
        if isinstance(symbol, Dependent | DeclaredList):
            load(symbol, value)
        elif isinstance(value, str | int | float):
            symbol.set(value)

    # The end of the run

    def finish(self, written: Sequence[str]) -> Json:
        """Keep the outputs and project items of what the template skipped. The result is for the next run."""
        modules = {entry.name.upper(): entry for entry in self._model.index.modules}
        owners = {path.lower(): self._owners.get(path.lower(), "") for path in written}
        skipped = {name for name in modules if name not in self._facts and name.lower() not in owners}
        owners |= self._keep_outputs(skipped, written=owners)
        past = {} if self._in_registry else self._past["modules"]
        with_outputs = set(owners.values())
        states = {}
        for name, entry in modules.items():
            if name not in skipped or name not in with_outputs:
                states[name] = self._state_of(entry)
            elif name in past:
                states[name] = past[name]
                for topic, item in past[name]["collected"]:
                    self._run.collect(topic, item)
        return {
            **self._digests,
            "owners": owners,
            "columns": [[name, column] for name, column in self._columns.items() if name in modules],
            "saved": {name: _dump(symbol, symbol.parents()) for name, symbol in self._saved.items()},
            "modules": states,
        }

    def _keep_outputs(self, skipped: set[str], written: Container[str]) -> dict[str, str]:
        """The result has the owner of each file that is kept."""
        # Without a module to go by, a file counts as skipped unless there was a reason to write them all.
        if not self._in_registry and not self._has_changed("dictionary"):
            skipped = {*skipped, ""}
        kept = {}
        for key, (path, intact) in self._earlier.items() if self._was_asked else ():
            owner = self._past["owners"].get(key, "")
            is_gone = key in written or self._run.files.was_removed(path)
            if intact and owner in skipped and not is_gone:
                self._run.host.keep(path)
                kept[key] = owner
        return kept

    def _state_of(self, module: ModuleEntry) -> Json:
        facts = sorted(
            fact for fact in self._facts.get(module.name.upper(), ()) if fact.startswith(_ABOUT_MODULES)
        )
        return {
            "digest": self._model.module_digest(module),
            "facts": {fact: self._model.fact(fact) for fact in facts},
            "collected": list(self._collected.get(module.name.upper(), {}).values()),
        }


def _dump(symbol: Symbol, parents: Sequence[List]) -> Json:
    """In the shape that `load` takes."""
    if parents:
        return {to_text(parents[0].get()): _dump(symbol, parents[1:]) for _ in parents[0].each()}
    return list(symbol.values()) if isinstance(symbol, List) else symbol.get()
