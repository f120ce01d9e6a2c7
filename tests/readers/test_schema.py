"""The JSON Schema and the manual's tables of keys are made from the model's types.

`pytest --update-golden` writes them again.
"""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import jsonschema
import pytest
import yaml

from tests.languages.clarion.symbols.samples import WHOLE
from tests.languages.clarion.symbols.support import lint
from tplgen.model.application import Document, Unit
from tplgen.model.dictionary import DATA_TYPES, Documented, Field, Links
from tplgen.model.elements import Element
from tplgen.readers.validate.keys import keys_of
from tplgen.readers.validate.shapes import without_none

ROOT = Path(__file__).parents[2]
TEXT = {"type": ["string", "number", "boolean"]}
PAIR = {"type": "array", "items": TEXT, "minItems": 2, "maxItems": 2}
PLAIN = {
    str: ("text", TEXT),
    int: ("number", {"type": "integer", "minimum": 0}),
    bool: ("flag", {"type": "boolean"}),
    Links: ("mapping", {"type": ["object", "array"], "additionalProperties": TEXT, "items": PAIR}),
    Mapping[str, Any]: ("mapping", {"type": "object"}),
    Mapping[str, str]: ("mapping", {"type": "object", "additionalProperties": TEXT}),
}
SHARED = {Documented: "Keys for notes", Unit: "Keys of applications, modules and procedures"}


def element_types(kind=Document, found=None):
    found = [] if found is None else found
    found.append(kind)
    for spec in keys_of(kind).values():
        for inner in (spec.shape, *get_args(spec.shape)):
            if isinstance(inner, type) and issubclass(inner, Element) and inner not in found:
                element_types(inner, found)
    return found


def anchor(title):
    return title.lower().replace(",", "").replace(" ", "-")


def describe(shape):
    """A shape in words, and as a schema."""
    shape = without_none(shape)
    if shape in PLAIN:
        return PLAIN[shape]
    if get_origin(shape) is Literal:
        return ", ".join(f"`{choice}`" for choice in get_args(shape) if choice), {
            "enum": list(get_args(shape))
        }
    if get_origin(shape) is Sequence:
        words, item = describe(get_args(shape)[0])
        return f"list: {words}", {"type": ["array", "null"], "items": item}
    return f"[{shape.noun}](#{anchor(shape.noun)})", {"$ref": f"#/definitions/{shape.__name__}"}


def element_schema(kind):
    properties = {
        key: {"description": it.meaning, **describe(it.shape)[1]} for key, it in keys_of(kind).items()
    }
    schema = {
        "type": "object",
        "properties": properties,
        "patternProperties": {"^(x-|\\$)": {}},
        "additionalProperties": False,
    }
    if kind is Field:
        properties["type"]["examples"] = list(DATA_TYPES)
        schema["anyOf"] = [{"required": ["type"]}, {"required": ["derived_from"]}]
    return {**schema, "required": list(kind.required)} if kind.required else schema


def model_schema():
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "tplgen model",
        **element_schema(Document),
        "definitions": {kind.__name__: element_schema(kind) for kind in element_types()[1:]},
    }


def key_table(title, kind, shared):
    inherited = {key: spec for base in shared for key, spec in keys_of(base).items()}
    lines = [f"## {title}", ""]
    if kind.required:
        lines += [f"Required: {', '.join(f'`{key}`' for key in kind.required)}.", ""]
    lines += ["| key | value | meaning |", "|---|---|---|"]
    for key, spec in keys_of(kind).items():
        default = (
            f" Default: `{str(spec.default).lower() if spec.default is True else spec.default}`."
            * bool(spec.default)
        )
        if key not in inherited:
            lines.append(f"| `{key}` | {describe(spec.shape)[0]} | {spec.meaning}{default} |")
    lines += [f"\nAlso the [{SHARED[base].lower()}](#{anchor(SHARED[base])})." for base in shared]
    return "\n".join(lines) + "\n"


def key_tables():
    tables = [
        key_table(kind.noun.capitalize(), kind, [base for base in SHARED if issubclass(kind, base)])
        for kind in element_types()
    ]
    tables += [key_table(title, base, []) for base, title in SHARED.items()]
    preface = (
        "# Model keys\n\nEvery key of a YAML or JSON [model](models.md). This page is made from the code.\n"
    )
    return "\n".join([preface, *tables])


@pytest.mark.parametrize(
    ("path", "make"),
    [
        ("schemas/model.schema.json", lambda: json.dumps(model_schema(), indent=2) + "\n"),
        ("docs/reference/model-keys.md", key_tables),
    ],
)
def test_the_published_file_is_current(request, path, make):
    if request.config.getoption("--update-golden"):
        (ROOT / path).write_text(make(), encoding="utf-8", newline="\n")
    assert (ROOT / path).read_text(encoding="utf-8") == make()


def errors(text):
    jsonschema.Draft7Validator.check_schema(model_schema())
    return list(jsonschema.Draft7Validator(model_schema()).iter_errors(yaml.safe_load(text)))


def test_the_schema_accepts_what_the_reader_does():
    canonical = "\n".join(WHOLE.values())
    for word in ("decimal,", "nonzero", "restrict"):
        canonical = canonical.replace(word, word.upper())
    canonical = canonical.replace("2020-02-29 13:05:09", "''").replace("2021-03-15 20:12:52", "''")
    assert errors(canonical) == lint(canonical) == []


@pytest.mark.parametrize(
    "text",
    [
        "tabels: []",
        "tables: [{prefix: A}]",
        "tables: [{name: A, fields: [{name: F}]}]",
        "tables: [{name: A, fields: [{name: F, type: LONG, size: big}]}]",
        "tables: [{name: A, usage: SHARED}]",
        "procedures: [{name: P, embeds: [{source: x}]}]",
    ],
)
def test_the_schema_refuses_what_the_reader_does(text):
    assert errors(text) and lint(text)


def test_the_manuals_examples_are_one_valid_model():
    examples = re.findall(
        r"```yaml\n(.*?)```", (ROOT / "docs/reference/models.md").read_text(encoding="utf-8"), re.DOTALL
    )
    assert len(examples) == 2
    assert errors("".join(examples)) == lint("".join(examples)) == []


def test_the_manual_gives_each_type_its_kind():
    rows = (ROOT / "docs/reference/models.md").read_text(encoding="utf-8").split("\n")
    for name, (kind, _) in DATA_TYPES.items():
        assert any(f"`{kind}`" in row and f"`{name}`" in row for row in rows), name
