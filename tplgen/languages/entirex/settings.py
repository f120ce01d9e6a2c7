"""The options of a run, from the command line or from a job's `defines`."""

from collections.abc import Mapping
from typing import NamedTuple

from tplgen.diagnostics import error
from tplgen.job import Job


class Settings(NamedTuple):
    options: Mapping[str, str] = {}  # -D, for $(NAME); never changed
    switches: frozenset[str] = frozenset()  # -P, for #ifdef
    include_dirs: tuple[str, ...] = ()  # -I
    base_name: str | None = None  # -F, for %Format
    trace_level: int = 0  # -T
    deprecated: bool = False  # allows %size


def settings_of(job: Job) -> Settings:
    """Each of the job's `defines` is an option, and one that is `true` is a switch as well."""
    options = {}
    for name, value in job.defines.items():
        if isinstance(value, list | dict):
            raise error(f"the option {name} must be one value", job.locate(name), "write it as a string")
        options[name] = str(value).lower() if isinstance(value, bool) else str(value)
    switches = frozenset(name for name, value in job.defines.items() if value is True)
    return Settings(options, switches, job.include_dirs)
