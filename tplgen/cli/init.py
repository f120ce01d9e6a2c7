"""`tplgen init`: writes the files that a new project needs, and never changes an existing file."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from tplgen.cli.arguments import parser_for
from tplgen.cli.discovery import discover
from tplgen.config import SQL_DIALECTS, configures_tplgen
from tplgen.engine.console import Console
from tplgen.engine.fs.disk import Disk
from tplgen.engine.status import Status
from tplgen.job import Job
from tplgen.text import Source, decode

# The name of each kit's job, which is also its folder below generated/.
JOB_NAMES = {
    "python": "records",
    "pydantic": "models",
    "sqlalchemy": "orm",
    "service": "services",
    "typescript": "typescript",
    "zod": "zod",
    "sql": "sql",
    "markdown": "docs",
}

# The kits' own defaults must keep the output of earlier releases; a new project can have better ones.
_NAMES = {"Singular": True}
_PACKAGE = _NAMES | {"SharedEnums": True, "Index": True}
_API = {**_PACKAGE, "CreateAndUpdate": True, "BigIntegers": "string"}
_DEFINES: dict[str, Mapping[str, object]] = {
    "python": _NAMES,
    "service": _NAMES,
    "sqlalchemy": _PACKAGE,
    "pydantic": {**_API, "Binary": "base64", "FromAttributes": True},
    "typescript": _API,
    "zod": {**_API, "Binary": "base64"},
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
        verbose: true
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
    models = options.models
    job, findings = Job("init", models=(_SAMPLE_PATH,), dialect=options.dialect), list[str]()
    if models:
        job, findings = discover(disk, models, options.dialect)
    kits = list(dict.fromkeys(options.kits or ["python"]))
    path = _configuration_path(disk)
    # Jobs that are added to a configuration must not change the defaults of those that it has.
    addition = _job_tables(kits, job, path, with_defaults=False)
    jobs = _job_tables(kits, job, path, with_defaults=len(kits) > 1)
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
        files[:0] = [ProjectFile(path, jobs, f"{re.escape(jobs)}|{re.escape(addition)}", addition), *sample]

    for finding in findings:
        console.inform(finding)
    for file in files:
        message = _write_if_missing(disk, file)
        (console.say if "\n" in message else console.inform)(message)  # a long one says what to add
    console.inform(
        "\nNext, run `tplgen generate` or `doit generate`; `pre-commit install` turns the hook on."
    )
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


def _job_tables(kits: Sequence[str], job: Job, path: str, *, with_defaults: bool) -> str:
    """Return the TOML tables of a job for each kit, for the configuration file at `path`."""
    start = "tool.tplgen." if path == "pyproject.toml" else ""
    shared = {key: getattr(job, key) for key in ("models", "dialect", "migration_tool", "exclude_tables")}
    tables = {f"{start}defaults": shared} if with_defaults else {}
    for kit in kits:
        name = JOB_NAMES[kit]
        tables[f"{start}jobs.{name}"] = {
            "templates": [f"kit:{kit}"],
            **({} if with_defaults else shared),
            "out_dir": f"generated/{name}",
            "defines": _DEFINES.get(kit),
        }
    return "\n".join(_toml_table(name, keys) for name, keys in tables.items())


def _toml_table(name: str, keys: dict[str, Any]) -> str:
    lines = (f"{key} = {_toml_value(value)}\n" for key, value in keys.items() if value)
    return f"[{name}]\n{''.join(lines)}"


def _toml_value(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml_value(inner)}" for key, inner in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)
