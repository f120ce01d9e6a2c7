"""The dependency log: what each module read and wrote when it was last rendered.

It is cache. Without it every module is dirty, and the lock still says which files tplgen owns.
"""

from typing import NamedTuple

from tplgen.engine.deps.overlay import Reads
from tplgen.engine.state.cache import Cache
from tplgen.language import Json

_CACHE_NAME, _CACHE_KEY = "records", "1"


class ModuleRecord(NamedTuple):
    """The last successful render of one module."""

    shared: str  # the digest of the reads that all the job's modules share
    reads: Reads
    facts: dict[str, str]  # the digests of the parts of models that it used
    outputs: dict[str, str]  # fingerprints by path
    reasons: list[str]  # why it was rendered
    memory: Json
    collected: dict[str, list[Json]]


class JobRecord(NamedTuple):
    """The last build of one job."""

    shared: Reads  # a change makes every module dirty
    models: Reads  # a change makes the job load, and then each module's facts decide
    modules: dict[str, ModuleRecord]
    is_complete: bool  # every module is up to date with these reads, so the job need not load while they hold


def load_records(cache: Cache) -> dict[str, JobRecord]:
    return cache.load_shared(_CACHE_NAME, _CACHE_KEY, _from_json)


def _from_json(data: Json) -> dict[str, JobRecord]:
    records = {}
    for job, (shared, models, modules, is_complete) in (data or {}).items():
        module_records = {name: ModuleRecord._make(fields) for name, fields in modules.items()}
        records[job] = JobRecord(shared, models, module_records, is_complete)
    return records


def save_records(cache: Cache, records: dict[str, JobRecord]) -> None:
    cache.save(_CACHE_NAME, _CACHE_KEY, records)
