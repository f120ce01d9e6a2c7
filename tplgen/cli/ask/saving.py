"""Saves answers in a job's `defines`, and leaves the rest of the configuration's text as it is."""

import codecs
import tomllib
from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Table

from tplgen.diagnostics import Location, error
from tplgen.text import decode_characters

_WIDEST_INLINE_TABLE = 80


def with_defines(content: bytes, path: str, job: str, answers: Mapping[str, Any]) -> bytes:
    """Return the configuration file with these answers set. It keeps its line ends and byte-order mark."""
    text = decode_characters(content, path, "utf-8")
    before = text.replace("\r\n", "\n")
    try:
        document = tomlkit.parse(before)
        _add_answers(_job_table(document, path, job), answers)
        after = document.as_string()
        is_safe = _other_settings(after, path, job) == _other_settings(before, path, job)
    except (TOMLKitError, tomllib.TOMLDecodeError, KeyError):
        is_safe = False
    if not is_safe:
        hint = f"add them to the job's `defines` yourself: {_item(answers).as_string()}"
        raise error("cannot save the answers here", Location(path), hint)
    after = after.replace("\n", "\r\n") if "\r\n" in text else after
    return after.encode("utf-8-sig" if content.startswith(codecs.BOM_UTF8) else "utf-8")


def _job_table(document: Any, path: str, job: str) -> Any:
    return (document["tool"]["tplgen"] if path == "pyproject.toml" else document)["jobs"][job]


def _other_settings(text: str, path: str, job: str) -> dict[str, Any]:
    """Return all that the file says but for the job's `defines`, as tplgen's own parser reads it."""
    settings = tomllib.loads(text)
    _job_table(settings, path, job).pop("defines", None)
    return settings


def _add_answers(job: Any, answers: Mapping[str, Any]) -> None:
    if "defines" not in job:
        inline = _item(answers)
        has_header = isinstance(job, Table) and not job.is_super_table()
        is_long = len(inline.as_string()) > _WIDEST_INLINE_TABLE
        job["defines"] = tomlkit.table() if has_header and is_long else inline
    for name, answer in answers.items():
        _set(job["defines"], name, answer)


def _set(table: MutableMapping[str, Any], name: str, value: Any) -> None:
    """Set a key however it is spelt, and in a table change only the keys that differ."""
    key = next((key for key in table if _folded(key) == _folded(name)), name)
    present = table.get(key)
    if isinstance(value, Mapping) and isinstance(present, MutableMapping):
        for unwanted in [key for key in present if _folded(key) not in map(_folded, value)]:
            del present[unwanted]
        for inner_name, inner in value.items():
            _set(present, inner_name, inner)
    elif key not in table or present != value:
        table[key] = _item(value)


def _folded(name: str) -> str:
    return name.lstrip("%").upper()


def _item(value: Any) -> Any:
    """Return a value that is written on one line, which is allowed wherever the key stands."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({name: _item(inner) for name, inner in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array
    return tomlkit.item(value)
