"""Runs a job's helpers, in such a way that whatever they print, raise or return harms nothing."""

import contextlib
import io
import math
import os
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from types import ModuleType
from typing import TypeVar

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.languages.clarion.helpers.importer import ProjectImporter
from tplgen.languages.clarion.helpers.signatures import Helper
from tplgen.languages.clarion.runtime import trace
from tplgen.notation.values import Value, Written, check_length, settle

T = TypeVar("T")

_MOST_PRINTED = 2000
_ONE_AT_A_TIME = threading.RLock()  # the streams, the working folder and `sys.modules` belong to the process


class Helpers:
    """The imported files of one job. Make one with `load_helpers`."""

    def __init__(self, importer: ProjectImporter) -> None:
        self.functions: dict[str, Callable[..., object]] = {}  # by name in capitals
        self.paths_at_load = 0  # how many of `importer.looked_for` all modules depend on
        self._importer = importer

    def call(self, helper: Helper, inputs: Inputs, arguments: tuple[Value | None, ...]) -> Value:
        """Return a helper's result. `inputs` are those of the module that is being rendered."""
        function, name = self.functions[helper.name.upper()], f"{helper.name}()"
        result = self.guarded(lambda: function(*map(_to_python, arguments)), name, inputs, None)
        # What a helper imports in its body is read only once, but every caller depends on it.
        for path in self._importer.looked_for[self.paths_at_load :]:
            if inputs.has_code(path):
                inputs.read(path)
        return _from_python(result, helper)

    def guarded(self, work: Callable[[], T], what: str, inputs: Inputs, location: Location | None) -> T:
        """Run the user's code. What it prints becomes a note, and what it raises an error."""
        printed = io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace", write_through=True)
        try:
            with _ONE_AT_A_TIME, _isolated(printed, self._importer.root), self._importer.installed():
                self._importer.inputs = inputs
                return work()
        except (TplgenError, KeyboardInterrupt):
            raise
        except BaseException as failure:
            raise self._error(failure, what, location) from None
        finally:
            if not printed.closed and printed.buffer.tell():
                printed.buffer.seek(0)
                text = printed.buffer.read(_MOST_PRINTED).decode(errors="replace").strip()
                place = location or trace.location()
                inputs.warn(Diagnostic(f"{what} printed: {text}", place, severity="note"))

    def _error(self, failure: BaseException, what: str, location: Location | None) -> TplgenError:
        """Return the error for an exception, which names the innermost line of the project's code."""
        paths = self._importer.paths
        frames = [(it.f_code.co_filename, line) for it, line in traceback.walk_tb(failure.__traceback__)]
        line = next((Location(paths[file], line) for file, line in reversed(frames) if file in paths), None)
        cause = f"raised {traceback.format_exception_only(failure)[-1].strip()}"
        hint = "correct the Python code, or what the template passes to it"
        if isinstance(failure, SystemExit):
            cause, hint = f"called sys.exit({failure.code!r})", "return a value, or raise an exception"
        elif isinstance(failure, ModuleNotFoundError):
            hint = "install it beside tplgen; for the pre-commit hook, list it under additional_dependencies"
        if location:
            return error(f"{what} {cause}", line or location, hint)
        return error(f"{what} {cause}" + (f", at {line.path}:{line.line}" if line else ""), hint=hint)


def load_helpers(job: Job, helpers: Mapping[str, Helper], inputs: Inputs) -> Helpers:
    """Import the job's files. Every module depends on them, and on what they import now."""
    importer = ProjectImporter(job.functions, inputs)
    loaded = Helpers(importer)
    modules: dict[str, ModuleType] = {}
    for path in job.functions:
        modules[path] = loaded.guarded(
            partial(importer.import_file, path), f"importing {path}", inputs, Location(path)
        )
    for key, helper in helpers.items():
        function = getattr(modules[helper.location.path], helper.name, None)
        loaded.functions[key] = function if callable(function) else partial(_missing, helper)
    loaded.paths_at_load = len(importer.looked_for)
    return loaded


def _missing(helper: Helper, *_arguments: object) -> None:
    raise error(f"{helper.name} is not a function once {helper.location.path} is imported")


@contextlib.contextmanager
def _isolated(printed: io.TextIOWrapper, folder: str) -> Iterator[None]:
    """Run the block in `folder`, with no input. A program that it starts prints to standard error."""
    streams, stdout = (sys.stdin, sys.stdout, sys.stderr), None
    with contextlib.suppress(OSError):  # a process may have no standard streams
        stdout = os.dup(1)
        os.dup2(2, 1)
    sys.stdin, sys.stdout, sys.stderr = io.StringIO(), printed, printed
    try:
        with contextlib.chdir(folder):
            yield
    finally:
        sys.stdin, sys.stdout, sys.stderr = streams
        if stdout is not None:
            os.dup2(stdout, 1)
            os.close(stdout)


def _to_python(value: Value | None) -> object:
    if isinstance(value, Written):
        return bool(value) if value.text.isalpha() else value.text
    return value


def _from_python(result: object, helper: Helper) -> Value:
    if result is None or isinstance(result, bool):
        return 1 if result else ""
    if isinstance(result, str):
        check_length(len(result))
        return str.__str__(result)  # the plain text of a subclass, such as an enum's member
    if isinstance(result, int):
        return int(result) if abs(result) < 10**300 else settle(result)
    if isinstance(result, float) and math.isfinite(result):
        return settle(float(result))
    kind = repr(result) if isinstance(result, float) else f"a {type(result).__name__}"
    hint = f'return text, a number, a bool or None at {helper.location}; for a list, use ", ".join(...)'
    raise error(f"{helper.name}() returned {kind}, which is no value in a template", hint=hint)
