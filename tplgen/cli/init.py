"""`tplgen init`"""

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


class Starter(NamedTuple):
    """A file that a project needs."""

    path: str
    text: str
    sign: str = ""  # a pattern which shows that an existing file has what it needs
    addition: str = ""  # what it needs otherwise
    where: str = "to it"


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

    disk, console = Disk(os.getcwd(), has_cache=False), Console()
    models = [pattern for path in options.models or () for pattern in _patterns(disk, path)]
    kits = list(dict.fromkeys(options.kits or ["python"]))
    path = _configuration_path(disk)
    jobs = "\n".join(_job(kit, models or [_SAMPLE_PATH], options.dialect, path) for kit in kits)
    starters = [
        Starter("dodo.py", _DODO, r"\btplgen\.tasks\b", _DODO.partition("\n")[0]),
        Starter(".pre-commit-config.yaml", f"repos:\n{_HOOK}", r"\bid:\s*.?tplgen", _HOOK, "under `repos:`"),
        Starter(".gitignore", _IGNORED, r"\.doit\.db", _IGNORED),
    ]
    # A project that is configured already has models of its own, and needs no job that nobody asked for.
    if disk.exists(path) and not (models or options.kits):
        starters.insert(0, Starter(path, jobs))
    else:
        sample = [] if models else [Starter(_SAMPLE_PATH, _SAMPLE)]
        starters[:0] = [Starter(path, jobs, re.escape(jobs), jobs), *sample]

    for starter in starters:
        console.say(_provide(disk, starter))
    console.say("\nNext, run `tplgen generate` or `doit generate`; `pre-commit install` turns the hook on.")
    return Status.FINE


def _provide(disk: Disk, starter: Starter) -> str:
    if not disk.exists(starter.path):
        disk.write(starter.path, starter.text.encode())
        return f"wrote {starter.path}"
    if re.search(starter.sign, _read(disk, starter.path).text):
        return f"kept {starter.path}"
    return f"kept {starter.path}; add this {starter.where}:\n\n{starter.addition.rstrip()}\n"


def _read(disk: Disk, path: str) -> Source:
    return Source(path, decode(disk.read(path) or b"", path))


def _configuration_path(disk: Disk) -> str:
    """A new tplgen.toml would hide the jobs in pyproject.toml."""
    if not disk.exists("tplgen.toml") and configures_tplgen(_read(disk, "pyproject.toml")):
        return "pyproject.toml"
    return "tplgen.toml"


def _job(kit: str, models: Sequence[str], dialect: str | None, path: str) -> str:
    name = JOB_NAMES[kit]
    keys = {"templates": [f"kit:{kit}"], "models": models, "dialect": dialect, "out_dir": f"generated/{name}"}
    lines = [f"[{'tool.tplgen.' if path == 'pyproject.toml' else ''}jobs.{name}]"]
    lines += (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items() if value)
    return "\n".join(lines) + "\n"


def _patterns(disk: Disk, argument: str) -> Iterator[str]:
    """For a folder, a pattern, so that the next migration is found too."""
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
        reader_name(model)
    yield path if globs.has_wildcard(path) else found[0]


def _folder_patterns(disk: Disk, folder: str) -> list[str]:
    patterns = [globs.join(folder, f"**/*{suffix}") for suffix in READERS]
    matching = [pattern for pattern in patterns if globs.expand(pattern, disk.entries, disk.is_link)]
    if not matching:
        hint = f"a model's name ends in {', '.join(READERS)}"
        raise error("there is no model in this folder", Location(folder), hint)
    # Migration tools keep their own JSON and YAML beside the SQL.
    return [pattern for pattern in matching if pattern.endswith(".sql")] or matching
