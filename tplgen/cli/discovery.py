"""Works out a new job's keys from the paths that `tplgen init --from` is given."""

import os
import posixpath
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from tplgen.diagnostics import Location, TplgenError, did_you_mean, error
from tplgen.engine.console import counted
from tplgen.engine.fs import globs
from tplgen.engine.fs.disk import Disk
from tplgen.engine.one_off import one_off_inputs
from tplgen.job import Job
from tplgen.model.model import Model
from tplgen.readers.files import READERS, is_sql, reader_name
from tplgen.readers.filters import tables_matching
from tplgen.readers.load import load_model
from tplgen.readers.migrations.plain import down_migrations
from tplgen.readers.migrations.series import DIALECTS, folder_of, folders_up_from, group_by_folder, prefix_of
from tplgen.readers.migrations.tools import OTHER_TOOLS_TABLES, TOOLS
from tplgen.readers.sql.summary import Summary, summarize

# The words by which projects name a folder after a database. The first that a project has is chosen.
_DATABASES = {**DIALECTS, **dict.fromkeys(("oracle", "db2", "h2", "hsqldb", "derby", "clickhouse"), "")}
_FOLDERS_TO_PROJECT_FILE = 4


def discover(disk: Disk, arguments: Sequence[str], dialect: str | None) -> tuple[Job, list[str]]:
    """Return a job with the keys that choose and read these models, and what to tell the user about it."""
    job, messages = Job("init", dialect=dialect), list[str]()
    for argument in arguments:
        path = disk.relative(os.path.abspath(argument.replace("\\", "/")))
        found = job._replace(models=tuple(patterns_for(disk, path)), migration_tool=None)
        if os.path.isdir(disk.absolute(path)) and is_sql(found.models[0]):
            found = _Folder(path, messages).narrowed(found)
        tool = found.migration_tool if len(arguments) == 1 else None
        job = found._replace(models=job.models + found.models, migration_tool=tool)

    try:
        summary = summarize(*one_off_inputs(job))
    except TplgenError:  # `tplgen generate` shows it
        return job, messages
    if summary is None:
        return job, messages
    job = job._replace(dialect=summary.dialect)
    messages.insert(
        0, f"found {summary.headline()}" + ("" if summary.dialect else "; set `dialect` if you know it")
    )
    if summary.programs:
        count, first = counted(len(summary.programs), "migration"), summary.programs[0]
        messages.append(
            f"tplgen cannot run {count} in code, such as {first}; if they change tables, use a dump"
        )
    if own := _tools_own_tables(job, summary):
        messages.append(f"left out the migration tool's own {', '.join(own)}")
    return job._replace(exclude_tables=own), messages


def patterns_for(disk: Disk, path: str) -> list[str]:
    """Return the `models` entries for a file, pattern or folder. A folder's also match later files."""
    if os.path.isdir(disk.absolute(path)):
        return _folder_patterns(disk, path)
    found = globs.expand(path, disk.entries, disk.is_link)
    if not found:
        near = [globs.join(folder_of(path), name) for name in disk.entries(folder_of(path))]
        raise error("there is no such file", Location(path), did_you_mean(path, near, "check the path"))
    for model in found:
        reader_name(model)  # raises an error if no reader takes the file
    return [path if globs.has_wildcard(path) else found[0]]


def _folder_patterns(disk: Disk, folder: str) -> list[str]:
    patterns = [globs.join(folder, f"**/*{suffix}") for suffix in READERS]
    matching = [pattern for pattern in patterns if globs.expand(pattern, disk.entries, disk.is_link)]
    if not matching:
        hint = f"a model's name ends in {', '.join(READERS)}"
        raise error("there is no model in this folder", Location(folder), hint)
    # Migration tools keep their own JSON and YAML beside the SQL.
    return [pattern for pattern in matching if is_sql(pattern)] or matching


def _files(job: Job) -> Sequence[str]:
    return one_off_inputs(job)[0].models


def _model(job: Job) -> Model | None:
    try:
        return load_model(*one_off_inputs(job))
    except TplgenError:
        return None


def _tools_own_tables(job: Job, summary: Summary) -> tuple[str, ...]:
    """Return the patterns for the bookkeeping tables that the model has. A dump may have any tool's."""
    tools = [tool for tool, _ in summary.selection.series]
    patterns = [name for tool in tools or TOOLS.values() for name in tool.tables]
    model = _model(job)
    entries = model.tables.listed() if model else ()
    matches = {it: tables_matching(it, entries) for it in (*patterns, *(() if tools else OTHER_TOOLS_TABLES))}
    if sum(map(len, matches.values())) == len(entries):
        return ()
    return tuple(pattern for pattern, tables in matches.items() if tables)


class _Folder:
    """Narrows a job from all the SQL below a folder to the migrations, for one database."""

    def __init__(self, folder: str, messages: list[str]) -> None:
        self.folder = folder
        self.prefix = prefix_of(folder)
        self.messages = messages

    def narrowed(self, job: Job) -> Job:
        job = self._for_one_database(job)
        try:
            job, summary = self._with_tool(job)
        except TplgenError:
            return job
        if summary.tools:
            patterns = self._tool_patterns(summary)
        else:
            patterns = self._numbered_patterns(job, summary.selection.scripts)
        narrow = job._replace(models=(*patterns, *(it for it in job.models if it.startswith("!"))))
        files = _files(job)
        harmless = {*_files(narrow), *down_migrations(files)} if patterns else set(files)
        others = [path for path in files if path not in harmless]
        if not others:
            return job
        self.messages.append(f"left out {counted(len(others), 'other SQL file')}, such as {others[0]}")
        return narrow

    def _for_one_database(self, job: Job) -> Job:
        """Leave out the folders of other databases, if there is one for each."""
        folders = dict(self._database_folders(group_by_folder(_files(job))))
        words = [word for word in _DATABASES if word in folders.values()]
        fitting = [word for word in words if _DATABASES[word] and job.dialect in (None, _DATABASES[word])]
        if len(words) < 2 or not fitting:
            return job
        others = [folder for folder, word in folders.items() if word != fitting[0]]
        self.messages.append(f"left out {', '.join(others)}; --dialect chooses another database")
        return job._replace(
            models=(*job.models, *(f"!{it}" for it in others)), dialect=_DATABASES[fitting[0]]
        )

    def _database_folders(self, folders: Iterable[str]) -> Iterator[tuple[str, str]]:
        for folder in folders:
            names = folder.removeprefix(self.prefix).split("/") if folder != self.folder else []
            for depth, name in enumerate(names, 1):
                if word := next((it for it in re.split(r"[\W_]", name.lower()) if it in _DATABASES), None):
                    yield self.prefix + "/".join(names[:depth]), word
                    break

    def _with_tool(self, job: Job) -> tuple[Job, Summary]:
        """Name the tool in the job if only a project file tells it, such as a .csproj or Cargo.toml."""
        expanded, inputs = one_off_inputs(job)
        summary = summarize(expanded, inputs)
        assert summary
        if summary.tools not in ([], [TOOLS["golang-migrate"].title]):  # sqlx names its pairs alike
            return job, summary
        folders = islice(folders_up_from(self.folder), _FOLDERS_TO_PROJECT_FILE)
        around = [path for folder in folders for path in inputs.list_files(folder)]
        for name, tool in TOOLS.items():
            if tool.package is None:
                continue
            ending, word = tool.package
            if any(word in inputs.read(it).text.lower() for it in around if it.lower().endswith(ending)):
                try:
                    named = summarize(expanded._replace(migration_tool=name), inputs)
                except TplgenError:
                    continue
                return job._replace(migration_tool=name), named or summary
        return job, summary

    def _tool_patterns(self, summary: Summary) -> list[str]:
        position = {path: index for index, path in enumerate(summary.selection.scripts)}
        found = sorted(summary.selection.series, key=lambda it: position[it[1].scripts[0]])
        return [
            globs.join(series.folder, tool.pattern)
            if prefix_of(series.folder).startswith(self.prefix)
            else globs.join(self.folder, "**/*.sql")  # its plan, changelog or project file lies above
            for tool, series in found
        ]

    def _numbered_patterns(self, job: Job, scripts: Sequence[str]) -> list[str]:
        """Return patterns for the numbered files, if others clash with them, as a dump does."""
        folders = dict.fromkeys(folder_of(it) for it in scripts if posixpath.basename(it)[0].isdigit())
        patterns = [globs.join(folder, "[0-9]*.sql") for folder in folders]
        if patterns and _model(job) is None and _model(job._replace(models=tuple(patterns))):
            return patterns
        return []
