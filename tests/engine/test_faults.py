"""Kills, full disks, garbled caches and runs at the same time: the next run always converges."""

import errno
import itertools
import os
import subprocess
import time

import pytest

from tests.support.faults import Killed, killed_after
from tests.support.zoo import CONFIGURATION, OUTPUTS, set_animals
from tplgen.engine.fs import disk
from tplgen.engine.pipeline import pool

PRINT_OUTPUT = "type gen\\" if os.name == "nt" else "cat gen/"


def test_a_kill_after_any_write_loses_nothing_even_if_the_edit_is_undone(built):
    before = built.tree()
    for writes in itertools.count():
        set_animals(built, Ape="Id Fur", Owl="Id")
        try:
            with killed_after(writes):
                built.generate()
            break
        except Killed:
            set_animals(built, Ape="Id Age", Bat="Id")
            built.generate()
            assert built.tree() == before
    assert writes > 5


@pytest.mark.parametrize("garbage", [b"", b"\x00\xffgarbage", b"1 abc\n{}", None], ids=repr)
def test_a_garbled_cache_gives_one_notice_and_the_right_result(built, garbage):
    before = built.tree()
    time.sleep(0.05)
    built.generate()  # leaves a snapshot
    for path in (built / ".tplgen").iterdir():
        path.write_bytes(path.read_bytes()[:-9] if garbage is None else garbage)
    assert built.tplgen("generate").stderr.count("cache in .tplgen was damaged") == 1
    assert built.tree() == before
    assert built.tplgen("generate") == (0, "3 modules up to date\n", "")


def test_a_link_in_place_of_the_cache_is_not_followed(zoo, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    zoo.link(".tplgen", tmp_path / "elsewhere")
    zoo.generate()
    assert not os.listdir(tmp_path / "elsewhere")


@pytest.mark.parametrize("full_for", ["journal", "gen/bat.py", "tplgen.lock"])
def test_a_full_disk_says_so_and_leaves_whole_files(built, monkeypatch, full_for):
    replace = os.replace

    def replace_unless_full(source, target):
        if target.endswith(full_for):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        replace(source, target)

    set_animals(built, Ape="Id Fur", Bat="Id Span")
    with monkeypatch.context() as patch:
        patch.setattr(disk.os, "replace", replace_unless_full)
        assert "free some disk space" in built.tplgen("generate", status=2).stderr
    assert list(built.tree("gen")) == OUTPUTS and built.read("gen/bat.py").endswith(": int\n")
    built.generate()
    assert "Span" in built.read("gen/bat.py")
    built.tplgen("check")


def test_check_needs_no_write_access(built, monkeypatch):
    def refuse(*_arguments, **_options):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    set_animals(built, Ape="Id Fur", Bat="Id")
    monkeypatch.setattr(os, "open", refuse)
    monkeypatch.setattr(os, "makedirs", refuse)
    assert "would write gen/ape.py" in built.tplgen("check", status=1).stdout


def test_a_folder_in_the_way_is_left_alone(zoo):
    zoo.write({"gen/ape.py/notes.txt": "mine\n"})
    assert "gen/ape.py: error: cannot write it" in zoo.tplgen("generate", status=2).stderr
    assert zoo.read("gen/ape.py/notes.txt") == "mine\n"


def test_runs_at_the_same_time_take_turns(zoo):
    set_animals(zoo, **{f"T{n}": "Id" for n in range(100)})
    zoo.write({"dodo.py": "from tplgen.tasks import task_generate\n"})
    commands = [["tplgen", "generate"]] * 3 + [["doit", "generate"]]
    runs = [
        subprocess.Popen(command, cwd=zoo.root, stdout=subprocess.PIPE, text=True) for command in commands
    ]
    said = "".join(run.communicate()[0] for run in runs)
    assert [run.returncode for run in runs] == [0] * 4
    assert said.count("wrote gen/") == 101
    zoo.tplgen("check")


def test_a_file_past_the_size_limit_is_refused_unread(zoo):
    with open(zoo / "models/huge.yaml", "wb") as file:
        file.truncate(300 * 1024 * 1024)
    assert "models/huge.yaml: error: the file is larger" in zoo.tplgen("generate", status=2).stderr


def test_one_slow_error_does_not_cost_its_time_for_every_module(zoo, monkeypatch):
    monkeypatch.setattr(pool, "_GIVE_UP_SECONDS", 0)
    zoo.write({"templates/record.tpl": "#ERROR('always')\n"})
    assert "1 more module of job zoo not tried" in zoo.tplgen("generate", status=2).stderr


class TestPrograms:
    @pytest.fixture
    def runner(self, zoo):
        template = f"%File\n#RUN('{PRINT_OUTPUT}' & LOWER(%File) & '.py >> log.txt && cd ok')\n"
        return zoo.write(
            {"tplgen.toml": CONFIGURATION + "allow_run = true\n", "templates/record.tpl": template}
        )

    def test_they_start_after_the_write_and_never_under_check(self, runner):
        runner.write({"ok/empty": ""}).tplgen("check", status=1)
        assert runner.read("log.txt") is None
        runner.generate()
        runner.generate()
        assert runner.read("log.txt") == "Ape\nBat\nVet\n"

    def test_one_that_runs_tplgen_is_refused_and_does_not_wait_for_ever(self, runner):
        runner.write({"templates/record.tpl": "#RUN('tplgen check')\n"})
        assert "its own #RUN started" in runner.tplgen("generate", status=2).stderr

    def test_one_that_fails_is_tried_again(self, runner):
        assert f"record.tpl:2:1: error: `{PRINT_OUTPUT}ape.py" in runner.tplgen("generate", status=2).stderr
        assert len(runner.write({"ok/empty": ""}).generate()["rendered"]) == 3
