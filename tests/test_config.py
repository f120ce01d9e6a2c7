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


LIST = "#PROMPT('Mark',@s9),%Mark\n#FOR(%File)\n%Mark%File\n#ENDFOR\n"
TABLES = {f"m/{name}.yaml": f"tables: [{{name: {name[-3:]}}}]" for name in ("ape", "bat", "old/cat")}


def listing_job(folder, models):
    configuration = f'[jobs.a]\ntemplates = ["t.tpl"]\noutput = "a.txt"\nmodels = {json.dumps(models)}\n'
    return folder.write(TABLES | {"t.tpl": LIST, "tplgen.toml": configuration})


@pytest.mark.parametrize(
    ("models", "tables"),
    [
        (["m/**/*.yaml", "!m/B*"], "ape cat"),
        (["!./m\\old", "m/**/*.yaml"], "ape bat"),
        (["m/**/*.yaml", "!**/?at.yaml", "!nothing/*"], "ape"),
        (["m/ape.yaml", "!dog.yaml"], "ape dog"),
    ],
)
def test_a_pattern_leaves_files_out(folder, models, tables):
    listing_job(folder, models).write({"!dog.yaml": "tables: [{name: dog}]"}).generate()
    assert folder.read("a.txt").split() == tables.split()


def test_a_new_file_that_is_left_out_changes_nothing(folder):
    listing_job(folder, ["m/*.yaml", "!m/*_draft.yaml"]).generate()
    assert folder.write({"m/elk_draft.yaml": "broken: ["}).generate()["rendered"] == []
    (folder / "m/bat.yaml").rename(folder / "m/bat_draft.yaml")
    assert folder.generate()["written"] == ["a.txt"]


@pytest.mark.parametrize(
    ("models", "message"),
    [(["m/*.yaml", "!m"], "every file that matches m/*.yaml is left out"), (["!m"], "models names no file")],
)
def test_leaving_every_file_out_is_an_error(folder, models, message):
    assert (
        f"tplgen.toml:4:1: error: {message}" in listing_job(folder, models).tplgen("check", status=2).stderr
    )


def jobs_of(folder, configuration):
    return load_project(str(folder.write({"tplgen.toml": configuration}).root)).jobs


def test_jobs_inherit_the_defaults_that_suit_their_language(folder):
    jobs = jobs_of(
        folder,
        """
        defaults = {models = ["m"], dialect = "mysql", each = "%File", defines = {A = 1, B = 2, C = [3]}}
        jobs.a = {templates = ["t"], models = ["own"], defines = {"%a" = 0}}
        jobs.b = {language = "xbase", defines = {B = 0}}
        """,
    )
    seen = {name: (job.models, job.dialect, job.each, job.defines) for name, job in jobs.items()}
    assert seen == {
        "a": (("own",), "mysql", "%File", {"%a": 0, "B": 2, "C": [3]}),
        "b": (("m",), None, None, {"A": 1, "B": 0}),
    }


def test_a_default_language_decides_which_defaults_suit(folder):
    configuration = 'defaults = {language = "xbase", allow_run = true, models = "m"}\n[jobs.a]'
    job = jobs_of(folder, configuration)["a"]
    assert (job.language, job.allow_run) == ("xbase", False)
    assert jsonschema.Draft202012Validator(SCHEMA).is_valid({"defaults": {"models": "m"}, "jobs": {"a": {}}})


@pytest.mark.parametrize(
    ("default", "message"),
    [
        ("modles = []", "unknown key modles in the defaults"),
        ("once = 3", "once must be true or false"),
        ('models = ["nowhere.yaml"]', "no file matches nowhere.yaml"),
    ],
)
def test_a_wrong_default_is_reported_once_where_it_stands(folder, default, message):
    jobs = "".join(f'[jobs.{name}]\ntemplates = ["kit:python"]\n' for name in "ab")
    said = folder.write({"tplgen.toml": f"[defaults]\n{default}\n{jobs}"}).tplgen("check", status=2).stderr
    assert said.count("error:") == said.count(f"tplgen.toml:2:1: error: {message}") == 1


def test_a_default_define_needs_no_prompt_in_every_job(folder):
    listing_job(folder, ["m/ape.yaml"])
    folder.edit("tplgen.toml", "[jobs", '[defaults.defines]\nMark = "*"\nColour = 1\n[jobs')
    assert (folder.tplgen("generate").stderr, folder.read("a.txt")) == ("", "*ape\n")
    folder.edit("tplgen.toml", "Mark", "Marck")
    assert "tplgen.toml:2:1: warning: the template has no prompt Marck" in folder.tplgen("generate").stderr
