"""`tplgen explain`"""

from collections.abc import Iterator

from tplgen.cli.arguments import parser_for
from tplgen.cli.project import open_workspace, project_path
from tplgen.diagnostics import did_you_mean, error
from tplgen.engine.console import counted
from tplgen.engine.deps.overlay import files_read
from tplgen.engine.deps.reasons import describe_read
from tplgen.engine.fs.paths import file_of
from tplgen.engine.pipeline.job_states import JobState, ModuleState, job_states
from tplgen.engine.state.lockfile import Entry
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace

_IMPLICIT_READS = ("option:", "tplgen:", "glob:", "formatter:")  # every module has them


def run(arguments: list[str]) -> int:
    parser = parser_for("explain")
    parser.add_argument(
        "path", nargs="?", metavar="PATH", help="an output or its folder, an input, a job or JOB:MODULE"
    )
    options = parser.parse_args(arguments)
    with open_workspace() as workspace:
        states = job_states(workspace, always_load=options.path is not None)
        errors = [found for state in states for found in state.errors]
        workspace.console.show(errors)
        lines = _about(workspace, states, options.path) if options.path else _overview(workspace, states)
        workspace.console.say("\n".join(lines))
    return Status.ERROR if errors else Status.FINE


def _overview(workspace: Workspace, states: list[JobState]) -> Iterator[str]:
    modules = [(state, module) for state in states for module in state.modules]
    stale = [(state, module) for state, module in modules if module.reasons]
    yield from (_status_line(state, module) for state, module in stale)
    names = {(state.job.name, module.name) for state, module in modules}
    for path, owner in sorted(workspace.ownership.owners.items()):
        if (owner.job, owner.module) not in names:
            yield _orphan(path, owner)
    yield f"{counted(len(modules), 'module')}, {len(stale) or 'none'} stale"


def _about(workspace: Workspace, states: list[JobState], subject: str) -> Iterator[str]:
    path = project_path(workspace, subject)
    named = [
        (state, module)
        for state in states
        for module in state.modules
        if path in (*module.targets, *map(file_of, module.targets))
        or subject == f"{state.job.name}:{module.name}"
    ]
    related = [(state, module) for state in states for module in _related_modules(state, subject, path)]
    if named:
        for state, module in named:
            yield from _details(state, module)
    elif related:
        yield from (_status_line(state, module) for state, module in related)
    elif owner := workspace.ownership.owners.get(path):
        yield _orphan(path, owner)
    else:
        hint = did_you_mean(
            path, workspace.ownership.owners, "`tplgen explain` alone lists the stale modules"
        )
        raise error(f"no module yields or reads {subject}", hint=hint)


def _status_line(state: JobState, module: ModuleState) -> str:
    name = f"{state.job.name}:{module.name}"
    if module.reasons or module.record is None:
        return f"{name} is stale: {'; '.join(map(str, module.reasons))}"
    return f"{name} is up to date; it was last rendered because {'; '.join(module.record.reasons)}"


def _details(state: JobState, module: ModuleState) -> Iterator[str]:
    yield _status_line(state, module)
    yield from (f"  yields {path}" for path in module.targets)
    if state.loaded and module.record:
        reads = state.loaded.shared_reads | module.record.reads
        words = [describe_read(key, reads[key]) for key in reads if not key.startswith(_IMPLICIT_READS)]
        words += map(state.loaded.plan.describe, module.record.facts)
        yield from (f"  reads {what}" for what in dict.fromkeys(words))


def _related_modules(state: JobState, subject: str, path: str) -> list[ModuleState]:
    """Return the modules that read or write below the path. A model counts for all of its job's modules."""
    job_reads = state.loaded.shared_reads | state.loaded.model_reads if state.loaded else {}
    if subject == state.job.name or path in files_read(job_reads):
        return state.modules
    return [module for module in state.modules if _reads(module, path) or _writes_below(module, path)]


def _reads(module: ModuleState, path: str) -> bool:
    return module.record is not None and path in files_read(module.record.reads)


def _writes_below(module: ModuleState, folder: str) -> bool:
    return folder == "." or any(target.startswith(f"{folder}/") for target in module.targets)


def _orphan(path: str, owner: Entry) -> str:
    return f"{path} is an orphan: there is no module {owner.job}:{owner.module} any more"
