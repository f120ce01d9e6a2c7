"""EntireX jobs: what is rendered again, and where lines come from."""

import sys

import pytest

CONFIGURATION = """\
[jobs.api]
language = "entirex"
templates = ["names.tpl", "count.tpl"]
models = ["*.idl"]
output = "out/{stem}.{template}"
include_dirs = ["parts"]
defines = {MARK = "-"}
"""


def idl(name):
    return f"Library 'L' Is\nProgram 'P' Is Define Data Parameter\n1 {name} (L)\nEnd-Define\n"


@pytest.fixture
def project(folder):
    folder.write(
        {
            "tplgen.toml": CONFIGURATION,
            "names.tpl": '#include "head.tpl"\n%library %program %name {\n"  "\n%execute "line.tpl" }\n',
            "parts/head.tpl": '"names\\n\\n"\n',
            "parts/line.tpl": '"$(MARK) "\n"%name\\n"\n',
            "count.tpl": '"%LibCount\\n"\n',
            "a.idl": idl("Aft"),
            "b.idl": idl("Bow"),
        }
    )
    assert len(folder.generate()["rendered"]) == 4
    return folder


def rendered(project):
    return [name.rpartition("api:")[2].rpartition("api/")[2] for name in project.generate()["rendered"]]


def test_editing_one_idl_file_renders_only_its_modules(project):
    assert rendered(project) == []
    project.edit("b.idl", "Bow", "Beam")
    assert rendered(project) == ["b.idl:count", "b.idl:names"]
    assert project.read("out/b.names") == "names\n\n  - beam\n"


def test_adding_and_removing_an_idl_file_leaves_the_others_alone(project):
    project.write({"c.idl": idl("Cabin")})
    (project / "a.idl").unlink()
    assert rendered(project) == ["c.idl:count", "c.idl:names"]
    assert list(project.tree("out")) == ["out/b.count", "out/b.names", "out/c.count", "out/c.names"]


@pytest.mark.parametrize("path", ["names.tpl", "parts/head.tpl", "parts/line.tpl", "head.tpl", "line.tpl"])
def test_included_executed_and_newly_shadowing_templates_are_reads(project, path):
    project.write({path: '"changed\\n"'})
    assert rendered(project) == ["a.idl:names", "b.idl:names"]
    assert "changed" in project.read("out/a.names")


def test_a_changed_switch_is_not_served_from_the_cache_of_parses(project):
    project.write({"count.tpl": '#ifdef MARK "on" #else "off" #endif'})
    project.generate()
    assert project.read("out/a.count") == "off"
    project.edit("tplgen.toml", '"-"', "true")
    project.generate()
    assert project.read("out/a.count") == "on"


def test_a_broken_idl_file_fails_only_its_own_modules(project):
    project.write({"a.idl": idl("Aft (")})
    project.edit("b.idl", "Bow", "Beam")
    assert project.generate(status=2)["written"] == ["out/b.names"]
    assert project.read("out/a.names") == "names\n\n  - aft\n"


def test_templates_of_one_name_are_different_modules(folder):
    configuration = '[jobs.api]\nlanguage = "entirex"\ntemplates = ["*/t.tpl"]\nmodels = ["a.idl"]\n'
    templates = {"c/t.tpl": '%file "c.txt"', "py/t.tpl": '%file "py.txt"'}
    folder.write({"tplgen.toml": configuration, "a.idl": idl("Aft"), **templates})
    assert folder.generate()["written"] == ["c.txt", "py.txt"]


def test_cached_parses_need_no_lark(project):
    script = "import sys, tplgen.cli; tplgen.cli.main(['generate', '-j1']); print('lark' in sys.modules)"
    project.edit("tplgen.toml", '"-"', '"*"')
    assert project.run(sys.executable, "-c", script).stdout.endswith("False\n")
    assert project.read("out/a.names") == "names\n\n  * aft\n"
    project.edit("a.idl", "Aft", "Anchor")
    assert project.run(sys.executable, "-c", script).stdout.endswith("True\n")


@pytest.mark.parametrize(
    ("line", "facts"),
    [
        (1, ["parts/head.tpl:1", '#include "head.tpl" at names.tpl:1:1']),
        (2, ["parts/head.tpl:1"]),
        (3, ["parts/line.tpl:1", '%execute "line.tpl" at names.tpl:4:1', "Aft of program P (a.idl:3)"]),
    ],
)
def test_blame_names_what_wrote_the_first_character_that_is_no_blank(project, line, facts):
    shown = project.tplgen("blame", f"out/a.names:{line}").stdout
    assert [fact for fact in facts if fact not in shown] == []


def test_output_may_follow_the_folder_of_the_idl_file_and_lint_checks_it(folder):
    idl = "Library 'L' Is Program 'P' Is Define Data Parameter 1 X (L) End-Define"
    job = '[jobs.e]\nlanguage = "entirex"\ntemplates = ["t.tpl"]\nmodels = ["**/*.idl"]\n'
    folder.write({"tplgen.toml": job + 'output = "gen/{folder}/{stem}.h"', "t.tpl": '"x"'})
    folder.write({"m.idl": idl, "v2/m.idl": idl})
    assert folder.generate()["written"] == ["gen/m.h", "gen/v2/m.h"]
    folder.edit("tplgen.toml", "{folder}", "{dir}")
    assert folder.tplgen("lint", status=2).stderr.startswith(
        "tplgen.toml:5:1: error: output cannot hold {dir}"
    )
