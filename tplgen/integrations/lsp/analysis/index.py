"""The names that a Clarion template can use, from all the files of its jobs."""

import contextlib
from collections import ChainMap
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tplgen.diagnostics import Location, TplgenError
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
from tplgen.integrations.lsp.clarion.vocabulary import FUNCTIONS, SYMBOLS, SymbolDescription, describe_symbols
from tplgen.languages.clarion.data_symbols import load_data_symbols
from tplgen.languages.clarion.functions import Function
from tplgen.languages.clarion.registry import parsed_template

_CLARION_TEMPLATE = "clarion-template"  # a language ID


class Index(NamedTuple):
    definitions: dict[str, list[Definition]]  # by the absolute path of each template file
    symbols: dict[str, SymbolDescription] = SYMBOLS  # by name in capitals
    functions: dict[str, Function] = FUNCTIONS  # likewise
    helpers: Mapping[str, Location] = {}  # where the functions of the jobs' own Python files are
    each: frozenset[str] = frozenset()  # the lists that the jobs' `each` fixes, in capitals


def default_index(path: str, language_id: str) -> Index | None:
    """Return an empty index if the file's name or language ID says that it is a Clarion template."""
    is_named_so = path.lower().endswith((".tpl", ".tpw")) and language_id != ENTIREX_TEMPLATE
    return Index({}) if is_named_so or language_id == _CLARION_TEMPLATE else None


def indexes(projects: Projects, paths: Sequence[str]) -> dict[str, Index | None]:
    """Return the index of each file; None for one that is no Clarion template."""
    return {path: _index_of(projects, path) for path in paths}


def _index_of(projects: Projects, path: str) -> Index | None:
    of_jobs = [
        projects.cached(job, _job_index) for job in projects.jobs_of(path) if job.job.language == "clarion"
    ]
    if not any(file_key(path) in map(file_key, index.definitions) for index in of_jobs):
        return None
    return Index(
        definitions=dict(ChainMap(*(index.definitions for index in of_jobs))),
        symbols=dict(ChainMap(*(index.symbols for index in of_jobs))),
        functions=dict(ChainMap(*(index.functions for index in of_jobs))),
        helpers={name: at for index in of_jobs for name, at in index.helpers.items()},
        each=frozenset().union(*(index.each for index in of_jobs)),
    )


def _job_index(job: OpenJob, overlay: Overlay) -> Index:
    inputs, registry = RecordingInputs(overlay, job.parses), registry_of(job, overlay)
    definitions = {}
    for source in registry.sources.values():
        path = absolute(job.disk, Location(source.path)).path
        definitions[path] = definitions_in(parsed_template(source, inputs), path, source.text.split("\n"))
    symbols = dict(SYMBOLS)
    with contextlib.suppress(TplgenError):  # the checks report it
        symbols |= describe_symbols(load_data_symbols(job.job, registry, inputs).symbols)
    each = (job.job.each or "").strip().lstrip("%").upper()
    helpers = registry.helpers.items()
    functions = {name: Function(helper.signature, "", helper.meaning) for name, helper in helpers}
    locations = {name: absolute(job.disk, helper.location) for name, helper in helpers}
    return Index(definitions, symbols, FUNCTIONS | functions, locations, frozenset(filter(None, [each])))
