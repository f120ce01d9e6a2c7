"""Chooses the SQL files of a job that run, and their order."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tplgen.diagnostics import Location, error, warning
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.readers.migrations.plain import down_migrations, in_natural_order
from tplgen.readers.migrations.series import Files, Series, group_by_folder, prefix_of
from tplgen.readers.migrations.tools import TOOLS, Tool

_CHANGES_A_TABLE = re.compile(r"^[ \t]*(?:CREATE|ALTER)\s+TABLE\b", re.IGNORECASE | re.MULTILINE)


class Selection(NamedTuple):
    """What becomes of a job's SQL files."""

    scripts: list[str]  # those that run, in order
    skipped: dict[str, str]  # the others, each with the reason
    series: list[tuple[Tool, Series]]
    dialect: str | None  # the job's, or else the one that the tools tell


def select_scripts(job: Job, paths: Sequence[str], inputs: Inputs) -> Selection:
    """Return the scripts that run. A series takes the place of its first file in the job's `models`."""
    selector = _Selector(job, paths, inputs)
    for name, tool in TOOLS.items():
        if job.migration_tool in (None, name):
            selector.take_series_of(tool)
    if job.migration_tool in TOOLS and not selector.series:
        message = f"no SQL file of job {job.name} is a migration of {TOOLS[job.migration_tool].title}"
        raise error(message, job.locate("migration_tool"), "check the job's models, or remove this key")
    if len(selector.skipped) == len(paths):  # going on would remove every output
        message = f"no SQL file of job {job.name} runs; for this one, {selector.skipped[paths[0]]}"
        raise error(message, Location(paths[0]), "give the job the migrations that build the schema")
    told = next(filter(None, (series.dialect or tool.dialect for tool, series in selector.series)), None)
    return Selection(selector.in_order(), selector.skipped, selector.series, job.dialect or told)


class _Selector:
    def __init__(self, job: Job, paths: Sequence[str], inputs: Inputs) -> None:
        self.job = job
        self.paths = paths
        self.inputs = inputs
        self.skipped = down_migrations(paths)
        self.series: list[tuple[Tool, Series]] = []
        self._remaining = dict.fromkeys(path for path in paths if path not in self.skipped)
        self._files: Files | None = None

    def take_series_of(self, tool: Tool) -> None:
        if not self._remaining:
            return
        if self._files is None:
            paths, is_named = list(self._remaining), bool(self.job.migration_tool)
            self._files = Files(paths, group_by_folder(paths), self.inputs, self.job.dialect, is_named)
        for series in tool.find(self._files):
            # A folder below that of an earlier series has gone to it already.
            if series.scripts and all(path in self._remaining for path in series.scripts):
                self._take(tool, series)

    def in_order(self) -> list[str]:
        runs = {path: [path] for path in self._remaining}
        firsts = {path: series.scripts[0] for _, series in self.series for path in series.scripts}
        runs |= {series.scripts[0]: list(series.scripts) for _, series in self.series}
        listed = dict.fromkeys(firsts.get(path, path) for path in self.paths if path not in self.skipped)
        return [path for first in in_natural_order(listed) for path in runs[first]]

    def _take(self, tool: Tool, series: Series) -> None:
        self.series.append((tool, series))
        self._files = None
        for path in series.scripts:
            del self._remaining[path]
        prefix = prefix_of(series.folder)
        others = [
            path
            for path in self._remaining
            if path.startswith(prefix) and ".." not in path[len(prefix) :].split("/")
        ]
        asked_for = self._listed_apart_from(series) if others else set()
        others = [path for path in others if path not in asked_for]
        for path in others:
            del self._remaining[path]
            self.skipped[path] = series.skipped.get(path, f"{tool.title} does not run it")
        self._warn_about(tool, [path for path in others if path not in series.skipped])

    def _listed_apart_from(self, series: Series) -> set[str]:
        """Return the files that the job asks for by a pattern that matches none of the tool's."""
        scripts = set(series.scripts)
        return {path for matches in self.job.model_matches if scripts.isdisjoint(matches) for path in matches}

    def _warn_about(self, tool: Tool, strays: Sequence[str]) -> None:
        """Warn if a file that the tool overlooks would change the model, as it may just be misnamed."""
        found = [path for path in strays if _CHANGES_A_TABLE.search(self.inputs.read(path).text)]
        if found:
            others = f", and so are {len(found) - 1} more" if found[1:] else ""
            message = f"{tool.title} does not run this file, so it is left out{others}"
            hint = "to apply it, list it in `models` by itself; to agree, add a `!pattern` for it"
            self.inputs.warn(warning(message, Location(found[0]), hint))
