"""A file of another kind is an error. As an empty model, it would remove every output."""

import pytest

from tests.languages.clarion.symbols.support import complaints


@pytest.mark.parametrize(
    ("name", "good", "foreign"),
    [
        ("m.json", '{"tables": [{"name": "Pen"}]}', '{"$schema": "draft", "$defs": {"Pen": {}}}'),
        ("m.yaml", "tables: [{name: Pen}]", "openapi: 3.1.0\ninfo: {}\npaths: {}\nx-logo: a"),
        ("m.yaml", "tables: [{name: Pen}]", "$ref: other.yaml"),
        ("m.sql", "CREATE TABLE pen (a int);", "-- dump\npg_dump: error: could not create a connection"),
        ("m.sql", "CREATE TABLE pen (a int);", "version https://git-lfs.example/spec/v1\nsize 9"),
    ],
)
def test_it_gets_one_error_and_removes_nothing(folder, name, good, foreign):
    folder.write(
        {"tplgen.toml": f'[jobs.a]\ntemplates = "kit:python"\nmodels = "{name}"', name: good}
    ).generate()
    said = folder.write({name: foreign}).tplgen("generate", status=2).stderr
    assert said.count("error: this is not a") == said.count(f"{name}:") == 1
    assert folder.read("pen.py")


@pytest.mark.parametrize("text", ["$schema: ../schemas/model.schema.json", "x-shared: 1", "# none yet"])
def test_a_model_may_still_be_empty(text):
    assert complaints(text) == []


def test_a_misspelt_key_is_no_sign_of_another_kind():
    assert "did you mean tables?" in complaints("tabels: []")[0]
