"""The names that a Clarion template can use, from all the files of its jobs."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tplgen.diagnostics import Location
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.overlay import Overlay
from tplgen.integrations.lsp.analysis.projects import (
    ENTIREX_TEMPLATE,
    OpenJob,
    Projects,
    absolute,
    file_key,
    registry_of,
)
from tplgen.integrations.lsp.clarion.definitions import Definition, definitions_in
from tplgen.integrations.lsp.clarion.vocabulary import FUNCTIONS, SYMBOLS, SymbolDescription
from tplgen.languages.clarion.functions import Function
from tplgen.languages.clarion.registry import parsed_template

_CLARION_TEMPLATE = "clarion-template"  # a language ID


class Index(NamedTuple):
    definitions: dict[str, list[Definition]]  # by the absolute path of each template file
    symbols: Mapping[str, SymbolDescription] = SYMBOLS  # by name in capitals
    functions: Mapping[str, Function] = FUNCTIONS  # likewise
    each: frozenset[str] = frozenset()  # the lists that the jobs' `each` fixes, in capitals


def default_index(path: str, language_id: str) -> Index | None:
    """Return an empty index if the file's name or language ID says that it is a Clarion template."""
    is_named_so = path.lower().endswith((".tpl", ".tpw")) and language_id != ENTIREX_TEMPLATE
    return Index({}) if is_named_so or language_id == _CLARION_TEMPLATE else None


def indexes(projects: Projects, paths: Sequence[str]) -> dict[str, Index | None]:
    """Return the index of each file; None for one that is no Clarion template."""
    return {path: _index_of(projects, path) for path in paths}


def _index_of(projects: Projects, path: str) -> Index | None:
    definitions: dict[str, list[Definition]] = {}
    jobs = [job for job in projects.jobs_of(path) if job.job.language == "clarion"]
    for job in jobs:
        definitions |= projects.cached(job, _definitions)
    if file_key(path) not in map(file_key, definitions):
        return None
    each = frozenset(job.job.each.strip().lstrip("%").upper() for job in jobs if job.job.each)
    return Index(definitions, each=each)


def _definitions(job: OpenJob, overlay: Overlay) -> dict[str, list[Definition]]:
    inputs = RecordingInputs(overlay, job.parses)
    definitions = {}
    for source in registry_of(job, overlay).sources.values():
        path = absolute(job.disk, Location(source.path)).path
        definitions[path] = definitions_in(parsed_template(source, inputs), path, source.text.split("\n"))
    return definitions
