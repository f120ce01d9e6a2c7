"""Writes a model as a document of tplgen's own format, which reads back as the same model."""

from collections.abc import Iterator
from typing import Any

import yaml

from tplgen.model.elements import Data, Place
from tplgen.model.model import Model
from tplgen.model.procedures import ModuleEntry

LOCATION = "x-at"
"""The key for the file and line that last set an element. A reader ignores it, as it does any `x-` key."""

_ONE_LINE = ("fields", "keys", "checks", "indexes", "relations", "data")  # the lists whose items are short


def as_document(model: Model) -> Data:
    """Return the model as data, with `LOCATION` in each table, field, key, relation and procedure."""
    document: Data = {}
    if model.dictionary_entry.place:
        document["dictionary"] = model.dictionary_entry.data()
    document["tables"] = [_located(entry.data(), entry.place) for entry in model.tables.by_name.values()]
    document["relations"] = [_located(dict(data), place) for data, place in model.relations.written]
    if model.has_application:
        program, *modules = model.index.modules
        document["application"] = model.application_entry.data() | model.application_stamps
        if program.place:
            document["program"] = _module(program)
        document["modules"] = list(map(_module, modules))
    return document


def _module(module: ModuleEntry) -> Data:
    return module.data() | {"procedures": [_located(it.data(), it.place) for it in module.members]}


def _located(data: Data, place: Place | None) -> Data:
    if place is None:
        return data
    for key in data.keys() & {"fields", "keys", "checks", "indexes"}:
        for position, member in enumerate(data[key]):
            if isinstance(member, dict):
                _located(member, place._replace(pointer=(*place.pointer, key, position)))
    path, line, _ = place.locate()
    data[LOCATION] = f"{path}:{line}" if line else path
    return data


def as_yaml(document: Data) -> str:
    """Return the document as YAML, with a line for each field, and with locations as comments."""
    return "\n".join(_mapping(document, "", ""))


def _mapping(data: Data, first: str, indent: str) -> Iterator[str]:
    """Yield a mapping's lines. The first starts with `first`, and the others with `indent`."""
    comment = _comment(data)
    for key, value in sorted(data.items(), key=lambda item: isinstance(item[1], list | dict)):
        if key == LOCATION:
            continue
        start, first = f"{first}{_flow(key)}:", indent
        if isinstance(value, list) and value and all(isinstance(item, dict) and item for item in value):
            yield start + comment
            for item in value:
                if key in _ONE_LINE and not (key != "keys" and "fields" in item):
                    shown = {name: held for name, held in item.items() if name != LOCATION}
                    yield f"{indent}  - {_flow(shown)}{_comment(item)}"
                else:
                    yield from _mapping(item, f"{indent}  - ", f"{indent}    ")
        elif isinstance(value, dict) and value:
            yield start + comment
            yield from _mapping(value, f"{indent}  ", f"{indent}  ")
        else:
            yield f"{start} {_flow(value)}{comment}"
        comment = ""


def _comment(data: Data) -> str:
    location = data.get(LOCATION, "")
    return f"  # {location}" if location and location.isprintable() else ""


class _Dumper(yaml.SafeDumper):
    """Keeps text on one line, by escaping its line breaks."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", text, None if text.isprintable() else '"')

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(str, _Dumper.represent_text)


def _flow(value: Any) -> str:
    text = yaml.dump(
        [value], Dumper=_Dumper, default_flow_style=True, sort_keys=False, allow_unicode=True, width=2**30
    )
    return text.strip()[1:-1]
