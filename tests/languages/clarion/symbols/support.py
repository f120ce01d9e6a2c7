"""Models loaded from text, and their symbols read without a template."""

import json
import posixpath
from textwrap import dedent

from tplgen.job import Job
from tplgen.languages.clarion.symbols import SYMBOLS
from tplgen.readers.load import lint_models, load_model
from tplgen.text import Source, decode, digest


class MemoryInputs:
    def __init__(self, files):
        self.files = files
        self.warnings = []

    def read(self, path):
        content = self.files[path]
        text = decode(content, path) if isinstance(content, bytes) else dedent(content).lstrip("\n")
        return Source(path, text, digest(text))

    def find(self, name, folders=(".",)):
        paths = (posixpath.normpath(f"{folder}/{name}") for folder in folders)
        return next((path for path in paths if path in self.files), None)

    def list_files(self, folder):
        return sorted(path for path in self.files if (posixpath.dirname(path) or ".") == folder)

    def parsed(self, source, kind, parse):
        return json.loads(json.dumps(parse(source)))

    def parsed_file(self, path, kind, parse):
        return self.parsed(self.read(path), kind, parse)

    def digest_of(self, path):
        return self.read(path).digest

    def updated(self, name, update):
        return json.loads(json.dumps(update(None)[0]))

    def is_updating(self):
        return False

    def map_on_cores(self, work, items):
        return list(map(work, items))

    def progress(self, label, done, total):
        pass

    def warn(self, diagnostic):
        self.warnings.append(diagnostic)


def _files(files):
    return files if isinstance(files, dict) else {"m.yaml": files}


def load(files):
    """`files` is YAML, or texts by path."""
    return load_model(Job("test", models=tuple(_files(files))), MemoryInputs(_files(files)))


def lint(files, syntax_only=False):
    return lint_models(Job("test", models=tuple(_files(files))), MemoryInputs(_files(files)), syntax_only)


def complaints(files):
    return [f"{found.location}: {found.message}; {found.hint}" for found in lint(files)]


class Reader:
    """The least of a runtime: a scope with a cursor for each multi-valued symbol."""

    def __init__(self, model):
        self.model = model
        self.instances = ()
        self.cursors = {}

    def current(self, symbol):
        return self.cursors.get(symbol)

    def _parent(self, symbol):
        return self.cursors[symbol.parent] if symbol.parent else self

    def fix(self, **values):
        for name, value in values.items():
            symbol = SYMBOLS[name.upper()]
            self.cursors[name] = symbol.seek(self._parent(symbol), value)
        return self

    def find(self, name, value):
        found = SYMBOLS[name.upper()].find(self, value)
        self.cursors.update(found or {})
        return found is not None

    def __getitem__(self, name):
        """A symbol's value, or all the values of a multi-valued one."""
        symbol = SYMBOLS[name.upper()]
        got = symbol.get(self._parent(symbol))
        return [symbol.label(instance) for instance in got] if symbol.multi else got

    def each(self, name, *children):
        """For each instance, its value and those of `children`."""
        symbol = SYMBOLS[name.upper()]
        rows = []
        for instance in symbol.get(self._parent(symbol)):
            self.cursors[name] = instance
            rows.append((symbol.label(instance), *(self[child] for child in children)))
        return rows

    def everything(self, parent=None):
        """All symbols under `parent`, for all instances."""
        seen = {}
        for symbol in _CHILDREN.get(parent, ()):
            seen[symbol.name] = self._instances(symbol) if symbol.multi else self[symbol.name]
        return seen

    def _instances(self, symbol):
        seen = []
        for instance in symbol.get(self._parent(symbol)):
            self.cursors[symbol.name] = instance
            seen.append((symbol.label(instance), self.everything(symbol.name)))
        self.cursors.pop(symbol.name, None)
        return seen


_CHILDREN = {}
for _symbol in SYMBOLS.values():
    _CHILDREN.setdefault(_symbol.parent, []).append(_symbol)


def read(files, **fixed):
    return Reader(load(files)).fix(**fixed)
