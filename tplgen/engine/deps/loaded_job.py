"""Opening a job: its language reads the templates and models, and lists the modules."""

import contextlib
import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.overlay import View
from tplgen.engine.fs.paths import Fence
from tplgen.engine.state.parse_cache import Parses
from tplgen.job import Job
from tplgen.language import load_language
from tplgen.text import digest

_SHARED_OPTIONS = [key for key in Job._fields if key not in ("name", "models", "configuration")]


class OpenJob:
    def __init__(self, view: View, parses: Parses) -> None:
        self.view = view
        self.parses = parses
        self.shared = RecordingInputs(view, parses)
        self.opening = RecordingInputs(view, parses)
        configured = view.job
        self.shared.ask("tplgen:")
        self.opening.ask("option:models")
        for key in _SHARED_OPTIONS:
            self.shared.ask(f"option:{key}")
        for inputs, patterns in ((self.shared, configured.templates), (self.opening, configured.models)):
            for pattern in patterns:
                inputs.ask(f"glob:{pattern}")
        self.job_location = configured.locate()
        with located(self.job_location):
            self.job = configured._replace(templates=view.files("templates"), models=view.files("models"))
            self.plan = load_language(self.job.language).plan(self.job, self.shared, self.opening)
            modules = self.plan.modules()
        self.modules = {module.name: module for module in modules}
        if len(self.modules) < len(modules):
            name, _ = Counter(module.name for module in modules).most_common(1)[0]
            raise error(f"job {self.job.name} has two modules called {name}", self.job_location, "rename one")
        self.shared_digest = digest(json.dumps(self.shared.reads, sort_keys=True))
        self.fence = Fence(view.disk, self.job.out_dir)

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker that is not forked opens the job again. The view holds the very bytes that were read."""
        return OpenJob, (self.view, self.parses)

    @property
    def warnings(self) -> list[Diagnostic]:
        return self.shared.warnings + self.opening.warnings

    def targets(self, module: str) -> list[str]:
        return [self.fence.place(target) for target in self.modules[module].targets]


@contextlib.contextmanager
def located(location: Location | None) -> Iterator[None]:
    """Give a place to errors that have none, and turn the exhaustion of Python's own limits into one."""
    try:
        yield
    except TplgenError as failure:
        placed = (found._replace(location=found.location or location) for found in failure.diagnostics)
        raise TplgenError(*placed) from None
    except RecursionError:
        raise error("an input is nested too deeply", location, "look for runaway recursion") from None
    except MemoryError:
        raise error(
            "tplgen ran out of memory", location, "look for a runaway loop, or split the job"
        ) from None
