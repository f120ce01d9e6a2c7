"""`tplgen prompts`"""

import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from tplgen.cli.arguments import parser_for
from tplgen.cli.project import open_workspace
from tplgen.config import find_project
from tplgen.diagnostics import did_you_mean, error
from tplgen.engine.deps.host import ModuleHost
from tplgen.engine.deps.loaded_job import language_errors
from tplgen.engine.fs.disk import Disk
from tplgen.engine.lint import lint_job
from tplgen.engine.status import Status
from tplgen.engine.workspace import Session, Workspace
from tplgen.job import Job
from tplgen.languages.clarion.language import prompts
from tplgen.languages.clarion.prompts.listing import PromptRow

_HEADINGS = ("name", "type", "default", "answer", "asks")
_WIDEST_COLUMN = 40


def run(arguments: list[str]) -> int:
    parser = parser_for("prompts")
    parser.add_argument("job", nargs="?", metavar="JOB", help="default: every Clarion job")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print one JSON object, by job")
    add("--ask", action="store_true", help="ask them on the terminal, and save the answers in the job")
    options = parser.parse_args(arguments)
    if options.ask:
        return _ask(options.job)
    with open_workspace() as workspace:
        listed = {job.name: _prompts_of(job, workspace) for job in _chosen(workspace, options.job)}
        console = workspace.console
    if options.json:
        as_data = {
            name: [{"of": owner, **row._asdict()} for owner, rows in forms for row in rows]
            for name, forms in listed.items()
        }
        console.say(json.dumps(as_data, indent=2, ensure_ascii=False))
    else:
        blocks = [block for name, forms in listed.items() for block in _blocks(name, forms)]
        console.say("\n\n".join(blocks) or "no job has Clarion templates")
    return Status.FINE


def _ask(name: str | None) -> int:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise error("--ask needs a terminal", hint="write the answers in the job's `defines`")
    from tplgen.cli.ask.asking import ask_and_save

    project = find_project()
    # No run lock is taken: a watcher or a commit must not wait while a person thinks.
    session = Session(Disk(project.root, has_local_folder=False), use_cached_parses=False)
    workspace = session.load(project)
    jobs = _chosen(workspace, name)
    for job in jobs:
        ask_and_save(workspace, job)
    workspace = session.load(find_project())
    overlays = (workspace.overlay(workspace.project.jobs.get(job.name, job), {}) for job in jobs)
    found = [each for overlay in overlays for each in lint_job(overlay, workspace.parses)]
    workspace.console.show(found)
    return Status.ERROR if any(each.severity == "error" for each in found) else Status.FINE


def _chosen(workspace: Workspace, name: str | None) -> list[Job]:
    jobs = workspace.project.jobs
    if name is None:
        return [job for job in jobs.values() if job.language == "clarion"]
    if name not in jobs:
        raise error(
            f"there is no job {name}", hint=did_you_mean(name, jobs, f"the jobs are: {', '.join(jobs)}")
        )
    if jobs[name].language != "clarion":
        raise error(
            f"job {name} is not a Clarion job", jobs[name].locate(), "only Clarion templates have prompts"
        )
    return [jobs[name]]


def _prompts_of(job: Job, workspace: Workspace) -> list[tuple[str, list[PromptRow]]]:
    overlay = workspace.overlay(job, {})
    host = ModuleHost(overlay, workspace.parses)
    with language_errors(job.locate()):
        forms = prompts(overlay.expanded_job(), host)
    workspace.console.show(host.warnings)
    return forms


def _blocks(job: str, forms: Sequence[tuple[str, list[PromptRow]]]) -> Iterator[str]:
    if not forms:
        yield f"job {job} has no prompts"
    for owner, rows in forms:
        table = [_HEADINGS, *map(_cells, rows)]
        widths = [min(max(len(cells[column]) for cells in table), _WIDEST_COLUMN) for column in range(4)]
        lines = ("  ".join(["", *map(str.ljust, cells, widths), cells[4]]).rstrip() for cells in table)
        yield "\n".join([f"job {job}, {owner}", *lines])


def _cells(row: PromptRow) -> tuple[str, ...]:
    remarks = [f"for each {row.depends_on[-1]}"] if row.depends_on else []
    kind = ", ".join([row.type, *remarks, *(["required"] if row.required else [])])
    return row.name, kind, _shown(row.default), _shown(row.answer), row.text


def _shown(value: Any) -> str:
    return "-" if value is None else json.dumps(value, ensure_ascii=False)
