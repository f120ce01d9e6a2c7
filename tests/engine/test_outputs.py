"""The bytes and the modes of outputs, and where they may be."""

import json
import os
import shutil
import stat
import sys

import pytest

from tests.support.project import Folder
from tests.support.zoo import CONFIGURATION, FILES, OUTPUTS, set_animals, tables
from tplgen.engine.pipeline import pool

SHOUT = "import sys; sys.stdout.write(sys.stdin.read().upper())"


def configure(folder, **keys):
    lines = (f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
    return folder.write({"tplgen.toml": CONFIGURATION + "".join(lines)})


def mode(folder, path):
    return stat.S_IMODE((folder / path).stat().st_mode)


def test_an_equal_file_keeps_its_inode_and_mtime(built):
    before = (built / "gen/ape.py").stat()
    assert len(built.generate("--fresh")["rendered"]) == 3
    after = (built / "gen/ape.py").stat()
    assert (after.st_ino, after.st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


@pytest.mark.parametrize("kept", [0o755, 0o444], ids=["executable", "read-only"])
def test_a_replaced_file_keeps_its_mode(built, kept):
    (built / "gen/ape.py").chmod(kept)
    kept = mode(built, "gen/ape.py")  # Windows stores only whether a file is read-only
    set_animals(built, Ape="Id Fur", Bat="Id")
    assert built.generate()["written"] == ["gen/ape.py"]
    assert mode(built, "gen/ape.py") == kept


@pytest.mark.skipif(os.name == "nt", reason="Windows has no umask")
def test_a_new_file_follows_the_umask(zoo):
    earlier = os.umask(0o027)
    try:
        zoo.generate()
    finally:
        os.umask(earlier)
    assert {mode(zoo, path) for path in OUTPUTS} == {0o640}


def test_the_last_newline_and_the_lines_of_a_value_reach_the_output(zoo):
    template = "#EQUATE(%Body,'a = 1<10>b = 2')\ndef f():\n    %Body\n"
    zoo.write({"templates/record.tpl": template}).generate()
    assert zoo.read("gen/ape.py") == "def f():\n    a = 1\n    b = 2\n"


def test_newline_is_enforced_when_it_is_set(built):
    assert configure(built, newline="crlf").generate()["written"] == OUTPUTS
    assert built.read("gen/bat.py") == "class Bat:\r\n    Id: int\r\n"
    built.write({"gen/bat.py": "class Bat:\n    Id: int\n"})
    assert built.generate()["written"] == ["gen/bat.py"]


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "utf-16", "utf-8-sig"])
def test_encoding_is_for_outputs_and_for_inputs_that_are_not_utf_8(zoo, encoding):
    configure(zoo, encoding=encoding).write({"templates/record.tpl": "é %File\n".encode(encoding)}).generate()
    assert zoo.tree()["gen/ape.py"] == "é Ape\n".encode(encoding)
    zoo.edit("models/animals.yaml", "Age", "Fur")
    assert zoo.generate()["written"] == []


def test_a_character_that_the_encoding_lacks_is_an_error(zoo):
    configure(zoo, encoding="cp1252").write({"templates/record.tpl": "one\nλ\n"})
    assert "gen/ape.py: error: line 2 would hold '\\u03bb'" in zoo.tplgen("generate", status=2).stderr


def test_the_formatter_runs_before_the_comparison(zoo):
    configure(zoo, format=[sys.executable, "-c", SHOUT + "; print(sys.argv[1])", "{path}"]).generate()
    assert zoo.read("gen/bat.py") == "CLASS BAT:\n    ID: INT\ngen/bat.py\n"
    assert zoo.generate("--fresh")["written"] == []


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ([sys.executable, "-c", "raise SystemExit('bad syntax')"], "with status 1\nbad syntax"),
        ([sys.executable, "-c", "pass"], "gave nothing back"),
        (["no-such-formatter"], "cannot start the formatter"),
    ],
)
def test_a_failing_formatter_leaves_the_old_file(built, command, message):
    before = built.tree("gen")
    said = configure(built, format=command).tplgen("generate", status=2).stderr
    assert said.startswith("tplgen.toml:6:1: error:") and message in said
    assert built.tree("gen") == before


def test_white_space_fixers_make_no_hand_edit_and_no_quarrel(zoo):
    zoo.write({"templates/record.tpl": "%File  \n\n"}).generate()
    zoo.write({"gen/ape.py": "Ape\n"})
    shutil.rmtree(zoo / ".tplgen")
    assert zoo.generate()["written"] == []
    zoo.write({"templates/record.tpl": "%File \n\n"}).generate()
    assert zoo.read("gen/ape.py") == "Ape \n\n"


def test_a_pulled_change_of_white_space_reaches_an_ignored_output(built):
    before = built.tree("gen"), built.tree(".tplgen")
    built.edit("templates/record.tpl", "%File:", "%File:  ")
    built.generate()
    built.write(before[0] | before[1])  # the template and the lock are a colleague's; the rest is still ours
    assert built.generate()["written"] == OUTPUTS


@pytest.mark.parametrize(
    "name",
    ["../out.txt", "/tmp/out.txt", "C:\\out.txt", ".git/config", ".GIT./x", ".tplgen/x", "TplGen.lock",
     "dodo.py", "tplgen.toml", "sub/tplgen.toml", "pyproject.toml", ".pre-commit-config.yaml", "a<0>b",
     "models/staff.yaml", "away/out.txt", "inside/config", "link.txt"],
)  # fmt: skip
def test_a_template_cannot_write_there(zoo, tmp_path, name):
    (tmp_path / "elsewhere").mkdir()
    links = {"away": tmp_path / "elsewhere", "inside": ".git", "link.txt": tmp_path / "elsewhere/target.txt"}
    if (first := name.partition("/")[0]) in links:
        zoo.link(first, links[first])
    zoo.write({"templates/record.tpl": f"#IF(%File = 'Ape')\n#CREATE('{name}')\nx\n#CLOSE\n#ENDIF\n"})
    before = zoo.tree()
    report = zoo.generate("--force", status=2)
    assert report["failed"] == ["zoo:Ape"]
    assert before.items() <= zoo.tree().items() and not os.listdir(tmp_path / "elsewhere")


def test_a_template_cannot_leave_out_dir(zoo):
    configure(zoo, out_dir="src").edit("tplgen.toml", "gen/", "../")
    assert "it is outside out_dir (src)" in zoo.tplgen("generate", status=2).stderr


@pytest.mark.parametrize("name", ["../private/note.txt", "link.txt"])
def test_a_template_reads_outside_the_project_only_where_the_job_says(zoo, tmp_path, name):
    Folder(tmp_path).write({"private/note.txt": "secret\n"})
    if name == "link.txt":
        zoo.link(name, tmp_path / "private/note.txt")
    template = f"#DECLARE(%Line)\n#OPEN('{name}'),READ\n#READ(%Line)\n#CLOSE('{name}'),READ\n%Line\n"
    zoo.write({"templates/record.tpl": template}).generate(status=2)
    configure(zoo, include_dirs=["../private"]).generate()
    assert zoo.read("gen/ape.py") == "secret\n"


@pytest.mark.parametrize("path", ["../victim.py", "dodo.py", "away/victim.py"])
@pytest.mark.parametrize("command", ["generate", "clean"])
def test_a_lock_cannot_aim_a_removal_outside(built, tmp_path, path, command):
    if path.startswith("away/"):
        built.link("away", tmp_path)
    built.write({path: built.read("gen/bat.py")}).edit("tplgen.lock", "gen/bat.py", path)
    assert "tplgen.lock:6:1: error: the lock cannot list" in built.tplgen(command, status=2).stderr
    assert built.read(path)


@pytest.mark.parametrize(
    "output",
    ["same.py", "%(CHOOSE(%File = 'Ape', 'SAME', 'same')).py", "%(CHOOSE(%File = 'Ape', 'a', 'a/' & %File))"],
    ids=["equal", "letter-case", "file-and-folder"],
)
def test_a_clash_of_paths_is_an_error_before_any_write(zoo, output):
    zoo.edit("tplgen.toml", "gen/%(LOWER(%File)).py", output)
    before = zoo.tree()
    assert "zoo:Ape" in zoo.tplgen("generate", status=2).stderr
    assert zoo.tree() == before


def test_bytes_do_not_depend_on_the_surroundings(tmp_path):
    trees = []
    for name, order, environment in [
        ("one", 1, {"PYTHONHASHSEED": "1"}),
        ("twö more", -1, {"PYTHONHASHSEED": "2", "TZ": "Pacific/Apia", "LC_ALL": "C"}),
    ]:
        files = FILES | {
            "templates/record.tpl": "%(TODAY()) %(CLOCK()) %(RANDOM(1,9999))\n#FOR(%File)\n%File\n#END\n"
        }
        folder = Folder(tmp_path / name).write(dict(list(files.items())[::order]))
        folder.run("tplgen", "generate", env=environment)
        trees.append(folder.tree())
    assert trees[0] == trees[1]


@pytest.mark.parametrize("forks", [True, False] if pool.CAN_FORK else [False])
@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")
def test_worker_processes_give_the_same_bytes_and_reads(zoo, monkeypatch, forks):
    template = "%File %(RANDOM(1,9999)) %(FILEEXISTS('flag'))\n#ASSERT(%File <> 'T7','not seven')\n"
    zoo.write(
        {"templates/record.tpl": template, "models/many.yaml": tables(**{f"T{n}": "Id" for n in range(30)})}
    )
    alone = zoo.generate("-j", "1", status=2), zoo.tree()
    zoo.tplgen("clean")
    function = "_in_forks" if forks else "_in_new_processes"
    pools, in_processes = [], getattr(pool, function)
    monkeypatch.setattr(pool, "usable_cores", lambda wanted: wanted)  # despite the test runner's threads
    monkeypatch.setattr(pool, function, lambda *args: pools.append(args) or in_processes(*args))
    for name, value in {"CAN_FORK": forks, "_TRIAL_SECONDS": 0, "_WORTHWHILE_SECONDS": 0}.items():
        monkeypatch.setattr(pool, name, value)
    assert (zoo.generate("-j", "3", status=2), zoo.tree()) == alone
    assert pools
    assert len(zoo.write({"flag": ""}).generate("-j", "1", status=2)["written"]) == 32


def test_models_parsed_on_other_cores_give_the_same_result_and_the_same_errors(tmp_path):
    models = {f"models/m{n}.yaml": tables(**{f"T{n}": "Id"}) + "#" * 60_000 + "\n" for n in range(12)}
    results = []
    for cores in (1, 4):
        folder = Folder(tmp_path / str(cores)).write(FILES | models | {"models/m7.yaml": "tables: ["})
        failure = folder.run("tplgen", "generate", "-j", cores, status=2)
        shutil.rmtree(folder / ".tplgen")
        success = folder.write(models).run("tplgen", "generate", "-j", cores)
        results.append((failure, success, folder.tree()))
    assert results[0] == results[1]


@pytest.mark.parametrize("last", ["", "CREATE TABLE t7 (id int);", "CREATE TABLE (;"])
def test_a_large_schema_read_on_several_cores_gives_the_same_result(tmp_path, last):
    script = "CREATE TABLE t{} (id int PRIMARY KEY, up int REFERENCES t{});\n-- " + "x" * 2000
    scripts = {f"db/{n:03}.sql": script.format(n, n // 2) for n in range(120)}
    scripts["db/999.sql"] = f"CREATE TABLE a AS SELECT nothing(); CREATE INDEX ON t99 ((id + 1)); {last}"
    job = '[jobs.rows]\ntemplates = ["kit:python"]\nmodels = ["db/*.sql"]\ndialect = "postgres"\n'
    results = []
    for cores in (1, 4):
        folder = Folder(tmp_path / str(cores)).write(scripts | {"tplgen.toml": job})
        first = folder.run("tplgen", "generate", "-j", cores, status=2 if last else 0)
        folder.write({"db/999.sql": "ALTER TABLE t50 ADD note text;"})
        results.append((first, folder.run("tplgen", "generate", "-j", cores), folder.tree()))
    assert results[0] == results[1]
    assert "note: str" in folder.read("t50.py")
