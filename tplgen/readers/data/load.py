"""Loads a job's data files.

Files are read without locations, which is several times faster. They are read again, with locations, only
when a message or `blame` needs one.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, error, warning, with_location
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.limits import NESTING
from tplgen.model.data import DataFile
from tplgen.model.elements import Pointer
from tplgen.readers.document import Node, locate
from tplgen.text import Source


def load_data(job: Job, inputs: Inputs) -> list[DataFile]:
    """Return the job's data files, or raise the errors of them all."""
    files: list[DataFile] = []
    errors: list[Diagnostic] = []
    for name, path in job.data.items():
        try:
            files.append(_load(name, path, inputs))
        except TplgenError as failure:
            errors += with_location(failure, Location(path)).diagnostics
    if errors:
        raise TplgenError(*errors)
    return files


def _load(name: str, path: str, inputs: Inputs) -> DataFile:
    ending = f".{path.rpartition('.')[2].lower()}"
    if ending not in DATA_READERS:
        hint = did_you_mean(ending, DATA_READERS, f"a data file's name ends in {', '.join(DATA_READERS)}")
        if ending in (".xls", ".xlsx", ".ods", ".numbers"):
            hint = "export it as CSV"
        raise error("this kind of file cannot be read as data", hint=hint)
    source = inputs.read(path)
    if source.text.lstrip().startswith("```"):
        raise error("this file starts with a Markdown fence", Location(path, 1), "remove the lines with ```")
    file = DATA_READERS[ending](name, source, inputs)
    if not source.text.strip():  # as a failed export leaves it
        inputs.warn(
            warning("this data file is blank", Location(path), "if that is meant, put a comment in it")
        )
    return file


def _table(name: str, source: Source, inputs: Inputs) -> DataFile:
    from tplgen.readers.data.csv import read_table

    warnings: list[Diagnostic] = []
    try:
        table = read_table(source, warnings)
    except TplgenError as failure:
        raise TplgenError(*warnings, *failure.diagnostics) from None
    for found in warnings:
        inputs.warn(found)

    def locate_row(pointer: Pointer) -> Location:
        is_row = len(pointer) == 1 and isinstance(pointer[0], int)
        return Location(source.path, table.lines[int(pointer[0])] if is_row else table.header_line)

    return DataFile(name, source.path, table.rows, locate_row, table.columns)


def _yaml(name: str, source: Source, inputs: Inputs) -> DataFile:
    def parse(source: Source) -> list[Any]:
        from tplgen.readers.quick_yaml import read_collection

        # The quick reader cannot tell null from the text "null".
        may_have_null = "null" in source.text.lower() or "~" in source.text
        collection = None if may_have_null else read_collection(source)
        return [located() if collection is None else collection]

    @cache
    def located() -> Any:
        from tplgen.readers.yaml import read_data

        return read_data(source)

    (value,) = inputs.parsed(source, "data", parse)  # in a list, as the cache cannot hold None
    return DataFile(name, source.path, value, partial(_locate, source, located))


def _json(name: str, source: Source, _inputs: Inputs) -> DataFile:
    from tplgen.readers.json import read_data, read_data_quickly

    if not source.text.strip():
        raise error("this data file is blank", hint="if that is meant, write [] or {} in it")
    located = cache(partial(read_data, source))
    value = read_data_quickly(source)
    if value is None or _is_too_deep(value):
        value = located()
    return DataFile(name, source.path, value, partial(_locate, source, located))


def _toml(name: str, source: Source, inputs: Inputs) -> DataFile:
    from tplgen.config import parse_toml
    from tplgen.readers.data.toml import as_text, locations

    def parse(source: Source) -> Any:
        parsed = parse_toml(source)
        if _is_too_deep(parsed):
            raise error(f"this is nested more than {NESTING} levels deep", hint="flatten it")
        return as_text(parsed)

    lines = cache(partial(locations, source))
    value = inputs.parsed(source, "data", parse)
    return DataFile(name, source.path, value, lambda pointer: lines().get(pointer, Location(source.path, 1)))


def _locate(source: Source, located: Callable[[], Any], pointer: Pointer) -> Location:
    document = Node(Location(source.path, 1), value=located())
    return locate(document, ("value", *pointer), at_key=True)


def _is_too_deep(value: Any) -> bool:
    level = [value]
    for _ in range(NESTING + 1):
        level = [
            inner
            for held in level
            if isinstance(held, dict | list)
            for inner in (held.values() if isinstance(held, dict) else held)
        ]
        if not level:
            return False
    return True


DATA_READERS: dict[str, Callable[[str, Source, Inputs], DataFile]] = {
    ".yaml": _yaml,
    ".yml": _yaml,
    ".json": _json,
    ".toml": _toml,
    ".csv": _table,
    ".tsv": _table,
}
