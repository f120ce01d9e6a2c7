"""doit tasks. In a `dodo.py`:

    from tplgen.tasks import task_generate

This module's `__all__` is public; docs/guides/doit.md describes it.
"""

from collections.abc import Callable, Iterator
from typing import Any

from tplgen.integrations.doit import actions, subtasks

__all__ = ["generate_after", "task_generate", "task_watch"]

Task = dict[str, Any]


def task_generate() -> Iterator[Task]:
    """Render the modules whose inputs changed, and write the files that differ."""
    yield from subtasks.create(task_generate.__doc__)


def _generate_later() -> Iterator[Task]:
    # Not a closure: on Windows and macOS, `doit -n` pickles it.
    yield from subtasks.create(task_generate.__doc__)


def generate_after(task: str) -> Callable[[], Iterator[Task]]:
    """A `task_generate` that waits for one of your tasks, such as one that fetches a model.

    Use it as `task_generate = generate_after("fetch")`. To wait for several, name a task that groups them.
    """
    from doit import create_after

    _generate_later.__doc__ = task_generate.__doc__
    delayed: Callable[[], Iterator[Task]] = create_after(executed=task)(_generate_later)
    return delayed


def task_watch() -> Task:
    """Generate, then again after each edit, until Ctrl-C."""
    poll = {
        "name": "poll",
        "long": "poll",
        "type": bool,
        "default": False,
        "help": "look for edits by polling",
    }
    return {
        "actions": [actions.watch],
        "params": [poll],
        "uptodate": [False],
        "verbosity": 2,
        "io": {"capture": False},
    }
