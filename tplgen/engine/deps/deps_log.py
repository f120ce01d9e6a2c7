"""What each module read and yielded when it was last rendered."""

from typing import NamedTuple

from tplgen.engine.deps.overlay import Reads
from tplgen.engine.state.cache import Cache
from tplgen.language import Json

_CACHE_NAME, _CACHE_KEY = "records", "1"


class ModuleRecord(NamedTuple):
    shared: str  # the digest of the reads that all the job's modules share
    reads: Reads
    facts: dict[str, str]
    outputs: dict[str, str]  # fingerprints by path
    reasons: list[str]  # why it was rendered
    memory: Json
    collected: dict[str, list[Json]]


class JobRecord(NamedTuple):
    shared: Reads
    opening: Reads  # of the models: a change opens the job, and then the modules' facts decide
    modules: dict[str, ModuleRecord]
    settled: bool  # every module was fresh against these reads, so while they hold the job stays closed


def load_records(cache: Cache) -> dict[str, JobRecord]:
    records = {}
    for job, (shared, opening, modules, settled) in (cache.load(_CACHE_NAME, _CACHE_KEY) or {}).items():
        module_records = {name: ModuleRecord._make(fields) for name, fields in modules.items()}
        records[job] = JobRecord(shared, opening, module_records, settled)
    return records


def save_records(cache: Cache, records: dict[str, JobRecord]) -> None:
    cache.save(_CACHE_NAME, _CACHE_KEY, records)
