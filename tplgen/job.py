"""A job: templates + models + options."""

import posixpath
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from tplgen.diagnostics import Location
from tplgen.text import Source

BLOCK_NAME = r"[A-Za-z0-9_]+(?:[.-][A-Za-z0-9_]+)*"


class Job(NamedTuple):
    """One entry of the configuration. A language gets it with `templates` and `models` expanded to files."""

    name: str
    language: str = "clarion"
    templates: tuple[str, ...] = ()
    models: tuple[str, ...] = ()
    out_dir: str = "."
    each: str | None = None
    output: str | None = None
    utility: str | None = None
    defines: Mapping[str, Any] = {}  # values as TOML gives them; never changed
    include_dirs: tuple[str, ...] = ()
    format: tuple[str, ...] = ()
    format_inputs: tuple[str, ...] = ()
    newline: str | None = None
    encoding: str = "utf-8"
    allow_run: bool = False
    template_errors: str = "fail"  # or "warn"
    template_warnings: bool = True  # about likely mistakes in plain templates
    dialect: str | None = None  # of SQL models; guessed when unset
    views: bool = False  # whether SQL views are read, as tables
    once: bool = False
    include_tables: tuple[str, ...] = ()
    exclude_tables: tuple[str, ...] = ()
    exclude_columns: tuple[str, ...] = ()
    migration_tool: str | None = None  # recognised from the files when unset
    model_matches: tuple[tuple[str, ...], ...] = ()  # once `models` is expanded: the files of each pattern
    data: Mapping[str, str] = {}  # files by the names of their symbols; never changed
    functions: tuple[str, ...] = ()
    run_functions: bool = True  # no key: an editor clears it to load the job without running those files
    block: str | None = None
    inherited: tuple[str, ...] = ()  # the keys, and the names in `defines`, that come from [defaults]
    configuration: Source | None = None  # none for a job made from the command line

    def named_inputs(self) -> tuple[str, ...]:
        """Return the files, or patterns, that the job names as its inputs."""
        return (*self.templates, *self.models, *self.data.values(), *self.functions)

    def locate(self, key: str = "", *inner: str) -> Location | None:
        """Return where the configuration sets this key of the job, or this name in its `defines`."""
        if self.configuration is None:
            return None
        if key in self.inherited:
            return locate_key(self.configuration, "defaults", key, *inner)
        return locate_key(self.configuration, "jobs", self.name, key, *inner)


def locate_key(configuration: Source, *keys: str) -> Location:
    """Return the location of a nested key, found by searching the text for each key after the one before.

    tomllib keeps no positions, so the result is approximate.
    """
    offset = 0
    for key in filter(None, keys):
        written = re.compile(rf"""^[^#\n]*?(?<![\w-])({re.escape(key)})["']?[ \t]*[=.\]]""", re.MULTILINE)
        line_start = configuration.text.rfind("\n", 0, offset) + 1
        if match := written.search(configuration.text, line_start):
            offset = match.start(1)
    return configuration.locate(offset)


def stem(path: str) -> str:
    """Return a file's name without folder and extension, as `{stem}` and `{template}` give it in `output`."""
    return posixpath.splitext(posixpath.basename(path))[0]
