"""Imports a job's Python files, and the project's modules that they import.

Python's own import would bypass the engine. The modules would be no dependencies, the hook would run the
work tree's code and not the commit's, and a watcher would keep the first version that it saw. So they are
read through `Inputs`, compiled anew for each load of the job, and are in `sys.modules` only while a helper
runs. The standard library and installed packages are imported as usual.
"""

import contextlib
import os
import posixpath
import sys
from collections.abc import Iterator, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from types import ModuleType

from tplgen.job import stem
from tplgen.language import Inputs
from tplgen.languages.clarion.helpers.signatures import syntax_error

_INSTALLED = {"site-packages", "dist-packages"}


class ProjectImporter(MetaPathFinder, Loader):
    """Finds modules beside the job's files, in the project's folder, and wherever else in it Python looks."""

    def __init__(self, files: Sequence[str], inputs: Inputs) -> None:
        self.inputs = inputs  # of the load or the module that is running
        self.looked_for: list[str] = []  # every path asked about, found or not
        self.paths: dict[str, str] = {}  # of the modules, by their `__file__`
        self.root = inputs.project_folder()
        self._folders = list(dict.fromkeys([*(posixpath.dirname(path) for path in files), ""]))
        self._modules: dict[str, ModuleType] = {}
        self._displaced: list[str] | None = None

    @contextlib.contextmanager
    def installed(self) -> Iterator[None]:
        """Within the block, imports see this job's modules in place of any copies that the process has."""
        if self._displaced is None:
            self._displaced = [name for name, it in list(sys.modules.items()) if self._is_copy(name, it)]
        others = {
            name: sys.modules.pop(name) for name in (*self._displaced, *self._modules) if name in sys.modules
        }
        sys.modules.update(self._modules)
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            self._modules = {name: sys.modules.pop(name) for name in self._modules if name in sys.modules}
            sys.modules.update(others)

    def import_file(self, path: str) -> ModuleType:
        """Import one of the job's files: as part of its package, if its folder is one."""
        self._exists(path)  # refuses an output
        parts, folder = [] if stem(path) == "__init__" else [stem(path)], posixpath.dirname(path)
        while folder not in ("", "/", "..") and self._exists(f"{folder}/__init__.py"):
            folder, package = posixpath.split(folder)
            parts.insert(0, package)
        if folder not in self._folders:
            self._folders.append(folder)
        name = ".".join(parts)
        if len(parts) > 1 and not _is_reserved(name):
            __import__(".".join(parts[:-1]))
        for module in self._modules.values():  # another of the files may have imported it
            if self.paths.get(getattr(module, "__file__", "")) == path:
                return module
        while _is_reserved(name) or name in sys.modules or not name:
            name = f"_{name}"
        module = sys.modules[name] = module_from_spec(self._spec(name, path))
        self.exec_module(module)
        return module

    def find_spec(
        self, fullname: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if _is_reserved(fullname):
            return None
        inside = (
            self._folders if path is None else [it for it in map(self._in_project, path) if it is not None]
        )
        stems = [posixpath.join(folder, fullname.rpartition(".")[2]) for folder in inside]
        for candidate in (name + ending for name in stems for ending in ("/__init__.py", ".py")):
            if self._exists(candidate):
                return self._spec(fullname, candidate)
        if path is not None and not inside:
            return None
        finders = (finder for finder in sys.meta_path if finder is not self)
        usual = next(filter(None, (finder.find_spec(fullname, path, target) for finder in finders)), None)
        if usual and usual.origin:
            # Python finds a project's own package by itself if that is installed as editable.
            found = self._in_project(usual.origin) if usual.origin.endswith(".py") else None
            if found is None:
                return usual
            if self._exists(found):
                return self._spec(fullname, found)
            raise ModuleNotFoundError(f"No module named {fullname!r}", name=fullname)
        folders = [self._absolute(name) for name in stems if self.inputs.list_files(name)]
        if not folders:
            return usual
        namespace = ModuleSpec(fullname, self, is_package=True)
        namespace.submodule_search_locations = folders
        return namespace

    def exec_module(self, module: ModuleType) -> None:
        self._modules[module.__name__] = module
        if file := getattr(module, "__file__", None):
            path = self.paths[file]
            try:
                code = compile(self.inputs.read(path).text, file, "exec", dont_inherit=True)
            except (SyntaxError, ValueError) as failure:
                raise syntax_error(failure, path) from None
            exec(code, vars(module))

    def _exists(self, path: str) -> bool:
        if path not in self.looked_for:
            self.looked_for.append(path)
        return self.inputs.has_code(path)

    def _spec(self, name: str, path: str) -> ModuleSpec:
        file = self._absolute(path)
        self.paths[file] = path
        spec = ModuleSpec(name, self, origin=file)
        spec.has_location = True
        spec.submodule_search_locations = [os.path.dirname(file)] if stem(path) == "__init__" else None
        return spec

    def _absolute(self, path: str) -> str:
        return os.path.normpath(os.path.join(self.root, path))

    def _in_project(self, file: str) -> str | None:
        """Return the project's path for an absolute one, or None if that is elsewhere or installed."""
        for folder in self._folders:
            prefix = os.path.join(self._absolute(folder), "")
            if file.startswith(prefix):
                parts = file[len(prefix) :].split(os.sep)
                is_python = sys.base_prefix.startswith(prefix) and file.startswith(sys.base_prefix + os.sep)
                return None if is_python or _INSTALLED.intersection(parts) else posixpath.join(folder, *parts)
        return None

    def _is_copy(self, name: str, module: object) -> bool:
        """Return whether a module that the process has imported by itself is one of the project's."""
        if _is_reserved(name) or not isinstance(module, ModuleType):
            return False
        file = vars(module).get("__file__") or next(iter(vars(module).get("__path__") or ()), "")
        return isinstance(file, str) and self._in_project(file) is not None


def _is_reserved(name: str) -> bool:
    """Return whether no file of the project may stand in for this module, as a generated `enum.py` would."""
    top = name.partition(".")[0]
    return top in sys.stdlib_module_names or top in ("tplgen", "__main__")
