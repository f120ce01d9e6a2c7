import pytest

CONFIGURATION = """\
[jobs.header]
language = "entirex"
templates = ["main.tpl"]
models = ["m.idl"]
output = "out.h"

[jobs.broken]
templates = ["broken.tpl"]
output = "out.txt"
"""


@pytest.fixture
def project(folder):
    return folder.write(
        {
            "tplgen.toml": CONFIGURATION,
            "m.idl": "Library 'L' Is Program 'P' Is Define Data Parameter 1 X (L) End-Define",
            "main.tpl": '#include "parts/names.tpl"\n',
            "parts/names.tpl": '%library "%library"\n',
            "broken.tpl": "#IF(1)\n",
            "loose.tpl": "#FOR(%File)\n",
        }
    )


def test_an_included_file_is_checked_as_part_of_its_job(project):
    assert project.tplgen("lint", "parts/names.tpl") == (0, "0 errors, 0 warnings\n", "")
    project.edit("parts/names.tpl", "%library ", "%libary ")
    assert "did you mean %library?" in project.tplgen("lint", "parts/names.tpl", status=2).stderr


def test_a_file_of_no_job_is_checked_alone(project):
    said = project.tplgen("lint", "loose.tpl", status=2).stderr
    assert "loose.tpl:1:1: error" in said and "broken.tpl" not in said
