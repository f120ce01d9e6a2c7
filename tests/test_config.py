import json
from pathlib import Path

import jsonschema
import pytest

from tests.support.project import Folder
from tests.support.zoo import CONFIGURATION, FILES
from tplgen.config import JOB_KEYS, load_project
from tplgen.diagnostics import TplgenError

SCHEMA = json.loads((Path(__file__).parents[1] / "schemas/tplgen.schema.json").read_text())
VALUES = [True, 3, "", "x", [], ["x"], [3], {"x": 1}, "lf", "warn", "sqlite", "xbase", "utf-8"]


def test_pyproject_toml_is_found_from_a_folder_below(folder):
    files = FILES | {"pyproject.toml": CONFIGURATION.replace("[jobs", "[tool.tplgen.jobs")}
    files["models/pyproject.toml"] = "[project]\nname = 'tplgen-free'\n"
    del files["tplgen.toml"]
    folder.write(files)
    assert "wrote ../gen/ape.py" in Folder(folder / "models").tplgen("generate").stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_configuration_as_windows_saves_it(folder, encoding):
    text = "# café\n" + CONFIGURATION.replace('"templates/record.tpl"', "'Templates\\RECORD.tpl'")
    folder.write(FILES | {"tplgen.toml": (text.replace("\n", "\r\n") + "\x1a").encode(encoding)})
    assert len(folder.generate()["written"]) == 3


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("# é ".encode() + b"\xe9", "the encoding of this file is not clear"),
        ("once\N{NO-BREAK SPACE}= true".encode(), "no-break space"),
        (b"```", "Markdown fence"),
    ],
)
def test_a_configuration_damaged_in_an_editor_is_refused_with_the_cause(folder, line, cause):
    said = folder.write({"tplgen.toml": CONFIGURATION.encode() + line}).tplgen("generate", status=2).stderr
    assert said.startswith("tplgen.toml:6:") and cause in said


def test_the_schema_has_the_readers_keys():
    assert list(SCHEMA["$defs"]["job"]["properties"]) == list(JOB_KEYS)


@pytest.mark.parametrize("key", [*JOB_KEYS, "unknown"])
@pytest.mark.parametrize("language", ["clarion", "entirex", "xbase"])
def test_the_schema_accepts_what_the_reader_accepts(folder, language, key):
    validator = jsonschema.Draft202012Validator(SCHEMA)
    for value in VALUES:
        if key == "encoding" and value in ("x", "lf", "warn", "sqlite", "xbase"):
            continue  # a schema cannot know Python's encodings
        job = {"language": language, "templates": ["t"], "models": ["m"], key: value}
        lines = (f"{name} = {json.dumps(setting).replace(':', '=')}\n" for name, setting in job.items())
        folder.write({"tplgen.toml": "[jobs.one]\n" + "".join(lines)})
        try:
            is_read = bool(load_project(str(folder.root)))
        except TplgenError:
            is_read = False
        assert validator.is_valid({"jobs": {"one": job}}) == is_read, job
