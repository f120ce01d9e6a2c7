"""The inputs that `doit info` and `doit list --deps` show for a sub-task.

doit shows a task's `file_dep`, but it also acts on it: it would hash every input in every run, fail on a
deleted one, and run each module whose model file changed. So the sub-tasks get a `file_dep` that is empty,
except to the two commands that print it. Should doit change, only that display is lost.
"""

import sys
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

from tplgen.engine.deps.overlay import files_read
from tplgen.engine.pipeline.job_states import JobState

_COMMANDS_THAT_PRINT = ("doit.cmd_info", "doit.cmd_list")


class ShownInputs(set[str]):
    """A `file_dep` whose members are found only when they are to be printed."""

    def __init__(self, find: Callable[[], list[str]]) -> None:
        super().__init__()
        self._find = find

    def __iter__(self) -> Iterator[str]:
        return iter(self._find()) if _is_printing() else super().__iter__()

    def __bool__(self) -> bool:
        return bool(self._find()) if _is_printing() else len(self) > 0

    def __reduce__(self) -> tuple[Any, ...]:
        return set, (list(self),)


def may_print_inputs() -> bool:
    """Return whether one of those two commands is loading the tasks. The others get no `ShownInputs`."""
    frame: FrameType | None = sys._getframe()
    while frame:
        is_command = frame.f_globals.get("__name__") == "doit.cmd_base"
        if is_command and type(frame.f_locals.get("self")).__module__ in _COMMANDS_THAT_PRINT:
            return True
        frame = frame.f_back
    return False


def _is_printing() -> bool:
    return sys._getframe(2).f_globals.get("__name__") in _COMMANDS_THAT_PRINT


def input_files(state: JobState, name: str | None) -> set[str]:
    """Return the files that a module of a loaded job reads; with no name, that any does."""
    loaded = state.loaded
    if loaded is None:
        return set()
    models = set(files_read(loaded.model_reads))
    paths = {loaded.job.configuration.path} if loaded.job.configuration else set()
    paths.update(files_read(loaded.shared_reads))
    for module in state.modules:
        if name not in (None, module.name):
            continue
        if module.record is None:  # what it needs is known once it has been rendered
            paths |= models
            continue
        paths.update(files_read(module.record.reads))
        for fact in module.record.facts:
            paths |= _sources(loaded.plan.describe(fact), models)
    return paths


def _sources(fact: str, models: set[str]) -> set[str]:
    """Return the model that a fact's description names, else all. Any later migration may alter a table."""
    named = {path for path in models if fact.endswith(f" in {path}") and not path.lower().endswith(".sql")}
    return named or models
