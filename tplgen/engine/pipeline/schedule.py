"""The order of a run's jobs, such that each sees the new outputs of those it reads with nothing written yet.

What a job reads is known only once it has run. So jobs run in the configuration's order, and one runs again
if a later job changes something that it read. An up-to-date job costs little, so the order hardly matters.
"""

from collections.abc import Iterator

from tplgen.diagnostics import Diagnostic, TplgenError
from tplgen.engine.deps.overlay import Overlay, files_read
from tplgen.engine.fs.paths import file_of
from tplgen.engine.pipeline.job_build import JobResult
from tplgen.engine.pipeline.options import Options
from tplgen.engine.workspace import Workspace
from tplgen.job import Job


class Schedule:
    """A queue of jobs. The caller builds each one that `jobs` yields, and passes the result to `finish`."""

    def __init__(self, workspace: Workspace, options: Options) -> None:
        self.results: dict[str, JobResult] = {}
        self.errors: list[Diagnostic] = []  # an unknown job, or a cycle
        self._workspace = workspace
        self._options = options
        self._queue: list[Job] = []
        self._pending: dict[str, dict[str, bytes | None]] = {}  # each job's changes, for the others

    def jobs(self) -> Iterator[Overlay]:
        """Yield each job to build, as the overlay through which it sees the project."""
        try:
            self._queue = self._workspace.project.select(list(self._options.jobs))
        except TplgenError as failure:
            self.errors += failure.diagnostics
        for _ in range(len(self._queue) ** 2 + 1):  # enough for any order without a cycle
            if not self._queue:
                break
            yield self._overlay(self._queue.pop(0))
        unsettled = [job.name for job in self._queue + self._queue[:1]]
        if cycle := (len(self.results) > 1 and _find_cycle(self.results)) or unsettled:
            message = f"dependency cycle between jobs: {' -> '.join(cycle)}"
            hint = "each reads an output of the next: narrow a pattern, or give a job another out_dir"
            self.errors.append(Diagnostic(message, self._workspace.project.jobs[cycle[0]].locate(), hint))
            self.results = {}

    def finish(self, result: JobResult) -> None:
        """Store a job's result, and queue each earlier job that read something it changes."""
        name = result.job.name
        self.results[name] = result
        before, self._pending[name] = self._pending.get(name, {}), result.pending()
        if self._pending[name] != before:
            for other in self.results.values():
                is_done = other is not result and other.job not in self._queue
                if is_done and other.overlay.differs_from(self._overlay(other.job)):
                    self._queue.append(other.job)

    def _overlay(self, job: Job) -> Overlay:
        files: dict[str, bytes | None] = dict.fromkeys(self._options.hidden_files)
        for name in self._pending.keys() - {job.name}:
            # An output that moves between jobs is removed by one and written by the other.
            files |= {path: data for path, data in self._pending[name].items() if files.get(path) is None}
        return self._workspace.overlay(job, files)


def _find_cycle(results: dict[str, JobResult]) -> list[str]:
    """Return jobs that each read an output of the next, with the first repeated at the end; or none."""
    from graphlib import CycleError, TopologicalSorter

    written = {name: {file_of(claim.path) for claim in result.claims} for name, result in results.items()}
    read = {name: files_read(result.overlay.values) for name, result in results.items()}
    upstream = {
        name: sorted(
            other for other in results if other != name and not written[other].isdisjoint(read[name])
        )
        for name in results
    }
    try:
        TopologicalSorter(upstream).prepare()
    except CycleError as cycle:
        return list(reversed(cycle.args[1]))
    return []
