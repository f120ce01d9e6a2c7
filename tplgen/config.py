"""Finds and checks `tplgen.toml`, or `[tool.tplgen]` in `pyproject.toml`."""

import os
import posixpath
import re
import tomllib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, error
from tplgen.job import BLOCK_NAME, Job, locate_key
from tplgen.language import LANGUAGES
from tplgen.text import Source, decode, encoding_named, encoding_warning

FILE_NAMES = ("tplgen.toml", "pyproject.toml")
SQL_DIALECTS = ("postgres", "mysql", "sqlite", "sqlserver")
XBASE_DIALECTS = ("xbase++", "harbour")
MIGRATION_TOOLS = (
    "atlas", "dbmate", "dbup", "diesel", "drizzle", "flyway", "golang-migrate", "goose", "liquibase",
    "node-pg-migrate", "prisma", "sqitch", "sql-migrate", "sqlproj", "sqlx", "supabase", "tern", "none",
)  # fmt: skip


class Project(NamedTuple):
    """A folder with a configuration, and the jobs that it lists."""

    root: str  # absolute
    configuration: Source
    jobs: dict[str, Job]

    def select(self, names: list[str]) -> list[Job]:
        """Return the named jobs, or all jobs if `names` is empty."""
        for name in names:
            if name not in self.jobs:
                hint = did_you_mean(name, self.jobs, f"the jobs are {', '.join(self.jobs)}")
                raise error(f"there is no job {name}", Location(self.configuration.path), hint)
        return [job for job in self.jobs.values() if not names or job.name in names]


class _WrongValueError(Exception):
    """A key has the wrong kind of value. The arguments are what was expected and, optionally, a hint."""


def _text(value: Any) -> str:
    if not isinstance(value, str) or not value or "\0" in value:
        raise _WrongValueError("a string that is not empty")
    return value


def _texts(value: Any) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(isinstance(item, str) and "\0" not in item for item in value):
        raise _WrongValueError("a list of strings", 'write it as ["one", "two"]')
    return tuple(value)


def _paths(value: Any) -> tuple[str, ...]:
    paths = _texts([value] if isinstance(value, str) else value)
    return tuple(posixpath.normpath(path.replace("\\", "/")) for path in paths)


def _patterns(value: Any) -> tuple[str, ...]:
    """Return paths and patterns, keeping the `!` of those that leave files out."""
    patterns = _texts([value] if isinstance(value, str) else value)
    return tuple("!" * it.startswith("!") + _paths(it.removeprefix("!"))[0] for it in patterns)


def _names(value: Any) -> tuple[str, ...]:
    return _texts([value] if isinstance(value, str) else value)


def _column_names(value: Any) -> tuple[str, ...]:
    for name in _names(value):
        if "." not in name:
            raise _WrongValueError("a list of table.column patterns", f'for every table, write "*.{name}"')
    return _names(value)


def _formatter_command(value: Any) -> tuple[str, ...]:
    command = _texts(value)
    if any("{paths}" in word != "{paths}" for word in command):
        hint = 'for a shell, write ["sh", "-c", \'tool "$@"\', "sh", "{paths}"]'
        raise _WrongValueError("a command in which {paths} is an argument of its own", hint)
    if "{paths}" in command and (command[0] == "{paths}" or any("{path}" in word for word in command)):
        raise _WrongValueError("a program, then arguments with either {path} or {paths}")
    return command


def _inner_folder(value: Any) -> str:
    (folder,) = _paths(_text(value))
    if re.match(r"/|\.\.(/|$)|[A-Za-z]:", folder):
        raise _WrongValueError("a folder inside the project", "give it relative to this file")
    return folder


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise _WrongValueError("true or false")
    return value


def _table(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise _WrongValueError("a table", 'write it as {Name = "value"}')
    return value


def _data_files(value: Any) -> dict[str, str]:
    if not isinstance(value, dict) or not all(isinstance(path, str) and path for path in value.values()):
        raise _WrongValueError("a table of names and files", 'write it as {Fault = "faults.csv"}')
    if why := why_not_data_names(name.removeprefix("%") for name in value):
        raise _WrongValueError("a table of names and files", why)
    return {name.removeprefix("%"): _paths(path)[0] for name, path in value.items()}


def why_not_data_names(names: Iterable[str]) -> str | None:
    """Return why these cannot be the symbols of a job's data files, or None if they can."""
    seen = set()
    for name in names:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*", name):
            return f"{name!r} cannot be a symbol's name: use a letter, then letters and digits"
        if name.upper() in seen:
            return f"the name {name} is given twice"
        seen.add(name.upper())
    return None


def _block_name(value: Any) -> str:
    if not re.fullmatch(BLOCK_NAME, _text(value)):
        raise _WrongValueError("a name", "use letters, digits and underscores, with dots or hyphens between")
    return _text(value)


def _encoding(value: Any) -> str:
    if name := encoding_named(_text(value)):
        return name
    raise _WrongValueError("the name of an encoding", 'such as "utf-8" or "cp1252"')


def _one_of(*choices: str) -> Callable[[Any], str]:
    def choose(value: Any) -> str:
        if (choice := str(value).lower()) not in choices:
            raise _WrongValueError(f"one of {', '.join(choices)}", did_you_mean(choice, choices))
        return choice

    return choose


class Key(NamedTuple):
    """A key of a job: the function that checks and converts its value, and the languages it applies to."""

    read: Callable[[Any], Any]
    languages: tuple[str, ...] = LANGUAGES


JOB_KEYS = {
    "language": Key(_one_of(*LANGUAGES)),
    "templates": Key(_patterns),
    "models": Key(_patterns),
    "out_dir": Key(_inner_folder),
    "data": Key(_data_files, ("clarion",)),
    "functions": Key(_paths, ("clarion",)),
    "each": Key(_text, ("clarion",)),
    "output": Key(_text),
    "block": Key(_block_name),
    "utility": Key(_text, ("clarion",)),
    "defines": Key(_table),
    "include_dirs": Key(_paths),
    "format": Key(_formatter_command),
    "format_inputs": Key(_paths),
    "newline": Key(_one_of("lf", "crlf")),
    "encoding": Key(_encoding),
    "allow_run": Key(_flag, ("clarion",)),
    "template_errors": Key(_one_of("fail", "warn"), ("clarion",)),
    "template_warnings": Key(_flag, ("clarion",)),
    "dialect": Key(_one_of(*SQL_DIALECTS, *XBASE_DIALECTS), ("clarion", "xbase")),
    "once": Key(_flag),
    "migration_tool": Key(_one_of(*MIGRATION_TOOLS), ("clarion",)),
    "views": Key(_flag, ("clarion",)),
    "include_tables": Key(_names, ("clarion",)),
    "exclude_tables": Key(_names, ("clarion",)),
    "exclude_columns": Key(_column_names, ("clarion",)),
}

_TOML_HINTS = (  # text in the invalid line, and the hint for it
    ("\N{NO-BREAK SPACE}", "there is a no-break space in this line; type a plain one"),
    ("\N{LEFT DOUBLE QUOTATION MARK}", "type straight quotes"),
    ("```", "remove this Markdown fence"),
    ("\\", "write paths with /, or in 'single quotes'"),
)

_REQUIRED_KEYS = {"clarion": ("templates",), "entirex": ("templates", "models"), "xbase": ("models",)}


def find_project(start: str = ".") -> Project:
    """Load the project whose configuration is in `start` or the nearest folder above it."""
    root = find_root(start)
    project = load_project(root) if root else None
    if project is None:
        message = "found no tplgen.toml, and no pyproject.toml with [tool.tplgen], here or in a folder above"
        raise error(message, hint="`tplgen init` writes one")
    return project


def find_root(start: str = ".") -> str | None:
    """Return the nearest folder at or above `start` that has a configuration, or None."""
    folder = os.path.abspath(start)
    while _read_configuration(folder) is None:
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    return folder


def load_project(root: str, read: Callable[[str], bytes | None] | None = None) -> Project | None:
    """Load the project configured in `root`, or return None. Folders above are not searched.

    `read` stands in for the disk: it returns the bytes of a file in `root`, or None if there is none.
    """
    source = _read_configuration(root, read)
    if source is None:
        return None
    settings = parse_toml(source)
    if source.path == "pyproject.toml":
        settings = settings["tool"]["tplgen"]
    if errors := list(_top_level_errors(settings, source)):
        raise TplgenError(*errors)
    defaults = settings.get("defaults", {})
    if errors := list(_errors_in_defaults(defaults, source)):
        raise TplgenError(*errors)
    jobs = {
        name: _read_job(name, table, defaults, source, errors) for name, table in settings["jobs"].items()
    }
    if errors:
        raise TplgenError(*errors)
    return Project(root, source, jobs)


def configures_tplgen(pyproject: Source) -> bool:
    """Return True if this pyproject.toml has a [tool.tplgen] table."""
    if "tplgen" not in pyproject.text:
        return False
    tools = parse_toml(pyproject).get("tool")
    return isinstance(tools, dict) and "tplgen" in tools


def _read_file(folder: str, name: str) -> bytes | None:
    try:
        with open(os.path.join(folder, name), "rb") as file:
            return file.read()
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError):
        return None
    except OSError as failure:
        raise error(f"cannot read it: {failure.strerror}", Location(name), "check its permissions") from None


def _read_configuration(folder: str, read: Callable[[str], bytes | None] | None = None) -> Source | None:
    for name in FILE_NAMES:
        content = read(name) if read else _read_file(folder, name)
        if content is None:
            continue
        source = Source(name, decode(content, name))
        if name != "tplgen.toml" and not configures_tplgen(source):
            continue
        if unclear := encoding_warning(content, name, "utf-8"):
            raise error("the encoding of this file is not clear", unclear.location, "save it as UTF-8")
        return source
    return None


def parse_toml(source: Source) -> dict[str, Any]:
    """Parse TOML, or raise an error at the place where it is invalid."""
    try:
        return tomllib.loads(source.text)
    except RecursionError:
        raise error("this is nested too deeply", Location(source.path), "flatten it") from None
    except ValueError as failure:
        cause, _, place = str(failure).partition(" (at ")
        numbers = [int(number) for number in re.findall(r"\d+", place)]
        location = Location(source.path, *numbers) if numbers else source.locate(len(source.text.rstrip()))
        line = source.text.split("\n")[location.line - 1]
        hint = next(
            (hint for text, hint in _TOML_HINTS if text in line), 'a setting is written key = "value"'
        )
        raise error(f"this is not valid TOML: {cause[:1].lower()}{cause[1:]}", location, hint) from None


def _top_level_errors(settings: Any, source: Source) -> Iterator[Diagnostic]:
    settings = settings if isinstance(settings, dict) else {}
    header = "[tool.tplgen.jobs.NAME]" if source.path == "pyproject.toml" else "[jobs.NAME]"
    unknown = [key for key in settings if key not in ("jobs", "defaults")]
    for key in unknown:
        hint = did_you_mean(key, ["jobs", "defaults"], f"a job's keys go under {header}")
        yield Diagnostic(f"unknown key {key}", locate_key(source, key), hint)
    if not isinstance(settings.get("defaults", {}), dict):
        hint = f"put its keys under {header.replace('jobs.NAME', 'defaults')}"
        yield Diagnostic("defaults must be a table", locate_key(source, "defaults"), hint)
    jobs = settings.get("jobs")
    if isinstance(jobs, dict):
        for name in (name for name, table in jobs.items() if not isinstance(table, dict)):
            location = locate_key(source, "jobs", name)
            yield Diagnostic(f"{name} is not a job", location, f"a job's keys go under {header}")
    elif not unknown:
        yield Diagnostic("there are no jobs", locate_key(source, "jobs"), f"start each with {header}")


def _key_error(key: str, value: Any, owner: str) -> Diagnostic | None:
    """Return an error, without its location, if no job can have this key and value."""
    if key not in JOB_KEYS:
        hint = did_you_mean(key, JOB_KEYS, f"the keys are {', '.join(JOB_KEYS)}")
        return Diagnostic(f"unknown key {key} in {owner}", hint=hint)
    try:
        JOB_KEYS[key].read(value)
    except _WrongValueError as wrong:
        expected, *hints = wrong.args
        return Diagnostic(f"{key} must be {expected}", hint="".join(hints))
    return None


def _errors_in_defaults(defaults: dict[str, Any], source: Source) -> Iterator[Diagnostic]:
    for key, value in defaults.items():
        if found := _key_error(key, value, "the defaults"):
            yield found._replace(location=locate_key(source, "defaults", key))


def _read_job(
    name: str, table: dict[str, Any], defaults: dict[str, Any], source: Source, errors: list[Diagnostic]
) -> Job:
    job = Job(name, configuration=source)
    found = []
    for key, value in table.items():
        if wrong := _key_error(key, value, f"job {name}"):
            found.append(wrong._replace(location=job.locate(key)))
        else:
            job = job._replace(**{key: JOB_KEYS[key].read(value)})
    job = _with_defaults(job, table, {key: JOB_KEYS[key].read(value) for key, value in defaults.items()})
    errors += found or _job_errors(job, table)
    return job


def _with_defaults(job: Job, table: dict[str, Any], defaults: dict[str, Any]) -> Job:
    """Return the job with the defaults that it does not set itself, and that suit its language."""
    language = job.language if "language" in table else defaults.get("language", job.language)
    keys = {
        key: value for key, value in defaults.items() if key not in table and _suits(language, key, value)
    }
    defines = _inherited_defines(defaults.get("defines", {}), job, language)
    keys["defines"] = {**defines, **job.defines}
    return job._replace(**keys, inherited=(*(key for key in keys if key != "defines"), *defines))


def _suits(language: str, key: str, value: Any) -> bool:
    """Return whether a job in this language can have this key, with this valid value."""
    if key == "dialect" and (value in SQL_DIALECTS) != (language == "clarion"):
        return False
    return language in JOB_KEYS[key].languages


def _inherited_defines(defines: dict[str, Any], job: Job, language: str) -> dict[str, Any]:
    """Return the default defines that the job does not replace. Only Clarion takes lists and tables."""
    if language != "clarion":
        return {
            name: value
            for name, value in defines.items()
            if name not in job.defines and not isinstance(value, list | dict)
        }
    own = {name.lstrip("%").upper() for name in job.defines}
    return {name: value for name, value in defines.items() if name.lstrip("%").upper() not in own}


def _job_errors(job: Job, table: dict[str, Any]) -> Iterator[Diagnostic]:
    """Check the job as a whole: its name, and which keys its language needs and allows."""
    if not re.fullmatch(r"[^\s:=*/]+", job.name):
        hint = "use letters, digits, dots, hyphens and underscores"
        yield Diagnostic(f"{job.name!r} cannot be a job's name", job.locate(), hint)
    for key in table:
        if job.language not in JOB_KEYS[key].languages:
            yield Diagnostic(f"{key} has no meaning for {job.language}", job.locate(key), "remove it")
        elif key == "dialect" and not _suits(job.language, key, job.dialect):
            choices = ", ".join(XBASE_DIALECTS if job.language == "xbase" else SQL_DIALECTS)
            yield Diagnostic(f"dialect must be one of {choices} for {job.language}", job.locate(key))
    for key in ("once", "newline") if job.block else ():
        if table.get(key):
            yield Diagnostic(f"{key} has no meaning for a block", job.locate(key), "remove it")
    for key in _REQUIRED_KEYS[job.language]:
        if not getattr(job, key):
            yield Diagnostic(f"job {job.name} has no {key}", job.locate(), f'add {key} = ["..."]')
