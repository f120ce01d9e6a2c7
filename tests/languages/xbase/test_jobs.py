"""xBase jobs in the build."""

import shutil
from pathlib import Path

import pytest

from tplgen.languages.xbase.syntax import directives

JOB = '[jobs.x]\nlanguage = "xbase"\nmodels = ["src/*.prg"]\ninclude_dirs = ["inc"]\nout_dir = "out"\n'


@pytest.fixture
def project(folder):
    return folder.write(
        {
            "tplgen.toml": JOB,
            "inc/outer.ch": '#include "inner.ch"\n#command GREET => Hello( WHO )\n',
            "inc/inner.ch": "#define WHO 1\n",
            "src/a.prg": '#include "outer.ch"\nGREET\n',
            "src/b.prg": '#include "outer.ch"\nGREET\n',
            "src/c.prg": "GREET\n",
        }
    )


def last_lines(folder):
    return [text.decode().splitlines()[-1] for text in folder.tree("out").values()]


def test_a_changed_header_renders_only_the_sources_that_include_it(project):
    assert project.generate()["written"] == ["out/a.ppo", "out/b.ppo", "out/c.ppo"]
    assert project.generate()["rendered"] == []
    project.edit("inc/inner.ch", "1", "2")
    report = project.generate()
    assert (len(report["rendered"]), report["written"]) == (2, ["out/a.ppo", "out/b.ppo"])
    assert last_lines(project) == ["Hello( 2 )", "Hello( 2 )", "GREET"]


def test_a_new_header_that_hides_another_is_noticed(project):
    project.generate()
    project.write({"src/outer.ch": "#command GREET => Wave()\n"})
    project.generate()
    assert last_lines(project) == ["Wave()", "Wave()", "GREET"]


def test_sources_that_share_a_header_get_the_same_bytes(project):
    project.write({"inc/inner.ch": '#define WHO 1\n\n#pragma Library( "x" )\n'})
    project.generate("-j1")
    assert project.read("out/b.ppo") == project.read("out/a.ppo").replace("a.prg", "b.prg")
    assert '#line 1 "inc/inner.ch"\n\n\n#pragma' in project.read("out/b.ppo")


def test_one_source_does_not_affect_the_next(project):
    project.write(
        {
            "src/a.prg": '#include "outer.ch"\n#undef WHO\n#command GREET => Own()\nGREET\n',
            "src/b.prg": '#include "outer.ch"\n#uncommand GREET =>\nGREET\n',
            "src/c.prg": '#include "outer.ch"\nGREET\n',
            "src/d.prg": '#define Hello Hi\n#include "outer.ch"\nGREET\n',
        }
    )
    project.generate("-j1")
    assert last_lines(project) == ["Own()", "GREET", "Hello( 1 )", "Hi( 1 )"]


def test_a_header_that_reads_the_clock_makes_every_includer_depend_on_it(project, monkeypatch):
    project.write({"inc/inner.ch": '#if __DATE__ > "20100101"\n#define WHO 2\n#endif\n'})
    project.generate("-j1")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1500000000")
    project.generate("-j1")
    assert last_lines(project) == ["Hello( 2 )", "Hello( 2 )", "GREET"]


def test_a_header_is_parsed_once_a_run(project, monkeypatch):
    parsed = []
    read_rule = directives.read_rule
    monkeypatch.setattr(directives, "read_rule", lambda *given: parsed.append(given) or read_rule(*given))
    project.write({"src/c.prg": '#define OWN\n#include "outer.ch"\n'})
    project.generate("-j1")
    assert len(parsed) == 1


def test_a_warning_in_a_shared_header_is_told_once(project):
    project.write({"inc/inner.ch": "#warning old header\n"})
    assert project.tplgen("generate", "-j1").stderr.count("warning: old header") == 1


def test_explain_names_the_header_that_changed(project):
    project.generate()
    project.edit("inc/inner.ch", "1", "2")
    assert "inc/inner.ch" in project.tplgen("explain", "out/b.ppo").stdout
    assert "inner.ch" not in project.tplgen("explain", "out/c.ppo").stdout


def test_rule_files_defines_and_output(project):
    settings = 'templates = ["base.ch"]\noutput = "{template}/{stem}.i"\n'
    project.write({"base.ch": "#command GREET => f( N, ON, S )\n"})
    project.write({"tplgen.toml": JOB + settings + "defines = {N = 3, ON = true, S = '\"s\"'}\n"})
    project.generate()
    assert project.read("out/base/c.i") == 'f( 3, .T., "s" )\n'
    project.edit("tplgen.toml", "true", "false")
    project.generate()
    assert project.read("out/base/c.i") == 'f( 3, .F., "s" )\n'
    project.edit("base.ch", "f(", "g(")
    assert project.generate()["written"] == ["out/base/c.i"]


def test_sources_of_one_name_can_keep_their_folders(project):
    settings = JOB.replace('"src/*.prg"', '"**/a.prg"') + 'output = "{folder}/{stem}.ppo"\n'
    project.write({"tplgen.toml": settings, "a.prg": "", "src/old/a.prg": ""})
    assert project.generate()["written"] == ["out/a.ppo", "out/src/a.ppo", "out/src/old/a.ppo"]
    assert project.generate()["rendered"] == []


def test_a_failed_source_leaves_the_others_to_go_on(project):
    project.write({"src/b.prg": '#include "late.ch"\n'})
    assert project.generate(status=2)["written"] == ["out/a.ppo", "out/c.ppo"]
    project.write({"inc/late.ch": ""})
    assert project.generate()["written"] == ["out/b.ppo"]


def test_a_header_outside_the_project_is_not_read(project):
    project.write({"../secret.ch": "secret\n", "src/c.prg": '#include "../../secret.ch"\n'})
    assert "src/c.prg:1:11: error: cannot find ../../secret.ch" in project.tplgen("generate", status=2).stderr


def test_the_sample(folder):
    for path in Path(__file__).parents[3].glob("models/loans.*"):
        shutil.copy(path, folder.root)
    output = folder.tplgen("preprocess", "loans.prg", "-DLOAN_DAYS=30").stdout
    assert (
        "LoanOpen( oAtlas, oReader, Date() + 30, .F. )\n   LoanOpen( oNovel, oReader, Date() + 7, .T. )"
        in output
    )
