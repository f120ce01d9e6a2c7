"""What `tplgen init` and `tplgen model` say about a job's SQL: its tool, its dialect and its files."""

import posixpath
import re
from typing import NamedTuple

from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.readers.files import is_sql
from tplgen.readers.migrations.selection import Selection, select_scripts
from tplgen.readers.sql.dialects import DIALECTS
from tplgen.readers.sql.guess import guess_dialect


class Summary(NamedTuple):
    selection: Selection
    tools: list[str]  # their titles
    dialect: str | None  # None if nothing tells
    is_guessed: bool  # the dialect comes from the scripts' syntax
    programs: list[str]  # migrations that are not SQL, and so are not run

    def headline(self) -> str:
        """Return a phrase such as "12 SQL files of Flyway, for postgres"."""
        count = len(self.selection.scripts)
        tools = f" of {' and '.join(self.tools)}" if self.tools else ""
        guess = " by their syntax" if count > 1 else " by its syntax"
        dialect = f"for {self.dialect}{guess * self.is_guessed}" if self.dialect else "in standard SQL"
        return f"{count} SQL file{'s' * (count > 1)}{tools}, {dialect}"


def summarize(job: Job, inputs: Inputs) -> Summary | None:
    """Return the summary of an expanded job's SQL, or None if it has none."""
    paths = [path for path in job.models if is_sql(path)]
    if not paths:
        return None
    selection = select_scripts(job, paths, inputs)
    dialect = selection.dialect or guess_dialect([inputs.read(path) for path in selection.scripts]).name
    programs = [
        path
        for tool, series in selection.series
        if tool.code
        for path in inputs.list_files(series.folder)
        if re.fullmatch(tool.code, posixpath.basename(path))
    ]
    tools = list(dict.fromkeys(tool.title for tool, _ in selection.series))
    return Summary(
        selection, tools, dialect if dialect in DIALECTS else None, not selection.dialect, programs
    )
