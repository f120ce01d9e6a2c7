"""`tplgen init`: writes the files that a new project needs, and never changes an existing file."""

import json
import os
import posixpath
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tplgen.cli.arguments import parser_for
from tplgen.config import SQL_DIALECTS, configures_tplgen
from tplgen.diagnostics import Location, did_you_mean, error
from tplgen.engine.console import Console
from tplgen.engine.fs import globs
from tplgen.engine.fs.disk import Disk
from tplgen.engine.status import Status
from tplgen.readers.files import READERS, reader_name
from tplgen.text import Source, decode

# The name of each kit's job, which is also its folder below generated/.
JOB_NAMES = {
    "python": "records",
    "pydantic": "models",
    "service": "services",
    "typescript": "typescript",
    "sql": "sql",
    "markdown": "docs",
}

_SAMPLE_PATH = "models/shop.yaml"
_SAMPLE = """\
tables:
  - name: Customer
    description: Someone who buys from us.
    fields:
      - {name: Id, type: LONG}
      - {name: Name, type: STRING, size: 60}
      - {name: Email, type: STRING, size: 120, nullable: true}
    keys:
      - {name: ById, fields: [Id], primary: true, auto: true}

  - name: Invoice
    fields:
      - {name: Id, type: LONG}
      - {name: CustomerId, type: LONG}
      - {name: IssuedOn, type: DATE}
      - {name: Total, type: DECIMAL, size: 9, places: 2, description: Tax included.}
    keys:
      - {name: ById, fields: [Id], primary: true, auto: true}

relations:
  - {one: Customer, many: Invoice, link: {Id: CustomerId}}
"""

_DODO = """\
from tplgen.tasks import task_generate

__all__ = ["task_generate"]
"""

_IGNORED = "# doit's state\n.doit.db*\n"

_HOOK = """\
  - repo: local
    hooks:
      - id: tplgen
        name: tplgen
        entry: tplgen hook
        language: system
        always_run: true
        pass_filenames: false
"""


class ProjectFile(NamedTuple):
    """A file that a project needs."""

    path: str
    text: str
    set_up_pattern: str = ""  # a regular expression that matches if an existing file needs nothing more
    addition: str = ""  # what the user is told to add otherwise
    where: str = "to it"  # where to add it


def run(arguments: list[str]) -> int:
    parser = parser_for("init")
    parser.add_argument(
        "--from",
        dest="models",
        action="extend",
        nargs="+",
        metavar="PATH",
        help="a schema, a dictionary or a folder of migrations (default: a sample model)",
    )
    parser.add_argument(
        "--kit",
        dest="kits",
        action="append",
        choices=JOB_NAMES,
        help="what to generate; may be repeated (default: python)",
    )
    parser.add_argument("--dialect", choices=SQL_DIALECTS, help="of SQL models (default: guessed)")
    options = parser.parse_args(arguments)

    disk, console = Disk(os.getcwd(), has_local_folder=False), Console()
    models = [pattern for path in options.models or () for pattern in _patterns(disk, path)]
    kits = list(dict.fromkeys(options.kits or ["python"]))
    path = _configuration_path(disk)
    jobs = "\n".join(_job_table(kit, models or [_SAMPLE_PATH], options.dialect, path) for kit in kits)
    files = [
        ProjectFile("dodo.py", _DODO, r"\btplgen\.tasks\b", _DODO.partition("\n")[0]),
        ProjectFile(
            ".pre-commit-config.yaml", f"repos:\n{_HOOK}", r"\bid:\s*.?tplgen", _HOOK, "under `repos:`"
        ),
        ProjectFile(".gitignore", _IGNORED, r"\.doit\.db", _IGNORED),
    ]
    # A project that already has a configuration gets no sample model, and a new job only on request.
    if disk.exists(path) and not (models or options.kits):
        files.insert(0, ProjectFile(path, jobs))
    else:
        sample = [] if models else [ProjectFile(_SAMPLE_PATH, _SAMPLE)]
        files[:0] = [ProjectFile(path, jobs, re.escape(jobs), jobs), *sample]

    for file in files:
        console.say(_write_if_missing(disk, file))
    console.say("\nNext, run `tplgen generate` or `doit generate`; `pre-commit install` turns the hook on.")
    return Status.FINE


def _write_if_missing(disk: Disk, file: ProjectFile) -> str:
    """Write `file` unless it exists, and return the message for the user."""
    if not disk.exists(file.path):
        disk.write(file.path, file.text.encode())
        return f"wrote {file.path}"
    if re.search(file.set_up_pattern, _read(disk, file.path).text):
        return f"kept {file.path}"
    return f"kept {file.path}; add this {file.where}:\n\n{file.addition.rstrip()}\n"


def _read(disk: Disk, path: str) -> Source:
    return Source(path, decode(disk.read(path) or b"", path))


def _configuration_path(disk: Disk) -> str:
    """Return the file that jobs belong in. A new tplgen.toml would hide those in pyproject.toml."""
    if not disk.exists("tplgen.toml") and configures_tplgen(_read(disk, "pyproject.toml")):
        return "pyproject.toml"
    return "tplgen.toml"


def _job_table(kit: str, models: Sequence[str], dialect: str | None, path: str) -> str:
    """Return the TOML table of a job that runs `kit`, for the configuration file at `path`."""
    name = JOB_NAMES[kit]
    keys = {"templates": [f"kit:{kit}"], "models": models, "dialect": dialect, "out_dir": f"generated/{name}"}
    lines = [f"[{'tool.tplgen.' if path == 'pyproject.toml' else ''}jobs.{name}]"]
    lines += (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items() if value)
    return "\n".join(lines) + "\n"


def _patterns(disk: Disk, argument: str) -> Iterator[str]:
    """Yield the `models` entries for a `--from` path. A folder gives patterns, which match new files too."""
    path = disk.relative(os.path.abspath(argument.replace("\\", "/")))
    if os.path.isdir(disk.absolute(path)):
        yield from _folder_patterns(disk, path)
        return
    found = globs.expand(path, disk.entries, disk.is_link)
    if not found:
        folder = posixpath.dirname(path) or "."
        near = [globs.join(folder, name) for name in disk.entries(folder)]
        raise error("there is no such file", Location(path), did_you_mean(path, near, "check the path"))
    for model in found:
        reader_name(model)  # raises an error if no reader takes the file
    yield path if globs.has_wildcard(path) else found[0]


def _folder_patterns(disk: Disk, folder: str) -> list[str]:
    patterns = [globs.join(folder, f"**/*{suffix}") for suffix in READERS]
    matching = [pattern for pattern in patterns if globs.expand(pattern, disk.entries, disk.is_link)]
    if not matching:
        hint = f"a model's name ends in {', '.join(READERS)}"
        raise error("there is no model in this folder", Location(folder), hint)
    # Migration tools keep their own JSON and YAML beside the SQL.
    return [pattern for pattern in matching if pattern.endswith(".sql")] or matching
