"""The watcher, with the system's events and with polling."""

import errno
import shutil
import subprocess
import sys
import time

import pytest

from tests.support.project import until
from tests.support.watcher import EVENTS_ONLY, patched_watcher, watching
from tests.support.zoo import OUTPUTS, set_animals, tables


@pytest.fixture(params=[EVENTS_ONLY, ("tplgen", "watch", "--poll")], ids=["events", "poll"])
def said(request, zoo):
    with watching(zoo, *request.param) as said:
        yield said


def builds(said):
    return sum(" module" in line for line in said().splitlines())


def holds(zoo, path, text):
    return lambda: text in (zoo.read(path) or "")


def test_one_edit_starts_one_build_and_reads_or_its_own_writes_none(zoo, said):
    zoo.tree()
    zoo.write({"notes.txt": "unrelated\n"})
    set_animals(zoo, Ape="Id Fur", Bat="Id")
    until(lambda: "1 written" in said())
    time.sleep(0.7)
    assert builds(said) == 2


def test_saves_by_rename_are_seen_and_the_gap_prunes_nothing(zoo, said):
    for field in ("One", "Two", "Three"):
        (zoo / "models/animals.yaml").replace(zoo / "models/animals.yaml~")
        time.sleep(0.4)
        zoo.write({"models/.saving": tables(Ape=f"Id {field}", Bat="Id")})
        (zoo / "models/.saving").rename(zoo / "models/animals.yaml")
        until(holds(zoo, "gen/ape.py", field))
    assert "removed" not in said()


def test_a_file_written_slowly_prunes_nothing(zoo, said):
    with open(zoo / "models/animals.yaml", "w", buffering=1) as file:
        for line in tables(Ape="Id Age", Bat="Id Span").splitlines(keepends=True):
            time.sleep(0.05)
            file.write(line)
    until(holds(zoo, "gen/bat.py", "Span"))
    assert "removed" not in said()


def test_a_branch_switch_of_500_files_takes_few_builds(zoo):
    zoo.git("init", "-b", "main")
    for branch, field in (("main", "Old"), ("side", "New")):
        zoo.git("checkout", "-B", branch)
        zoo.write({f"models/t{n}.yaml": tables(**{f"T{n}": field}) for n in range(500)})
        zoo.git("add", "models")
        zoo.git("commit", "-m", branch)
    with watching(zoo, *EVENTS_ONLY) as said:
        zoo.git("checkout", "main")
        until(lambda: sum(b"Old" in content for content in zoo.tree("gen").values()) == 500)
        assert builds(said) <= 4 and "removed" not in said()


def test_a_recreated_folder_is_watched_again(zoo, said):
    # Windows removes no file while the watcher reads it.
    until(lambda: shutil.rmtree(zoo / "models", ignore_errors=True) or not (zoo / "models").exists())
    zoo.write({"models/new.yaml": tables(Owl="Id")})
    until(lambda: list(zoo.tree("gen")) == ["gen/owl.py"])
    zoo.write({"models/new.yaml": tables(Owl="Id Wing")})
    until(holds(zoo, "gen/owl.py", "Wing"))


def test_errors_are_shown_once_and_watching_goes_on(zoo, said):
    zoo.write({"templates/record.tpl": "#IF(1)\n"})
    until(lambda: "record.tpl:1:" in said())
    zoo.edit("tplgen.toml", "each", "eech")
    until(lambda: "did you mean each?" in said())
    zoo.write({"templates/record.tpl": "mended\n"}).edit("tplgen.toml", "eech", "each")
    until(holds(zoo, "gen/vet.py", "mended"))
    assert said().count("did you mean each?") == 1


def test_a_deleted_output_comes_back_and_an_edited_one_stays(zoo, said):
    (zoo / "gen/bat.py").unlink()
    until(holds(zoo, "gen/bat.py", "class Bat"))
    zoo.write({"gen/ape.py": "mine\n"})
    until(lambda: "edited by hand" in said())
    assert zoo.read("gen/ape.py") == "mine\n"


def test_builds_beside_the_watcher_take_turns(zoo, said):
    set_animals(zoo, **{f"T{n}": "Id" for n in range(50)})
    runs = [
        subprocess.Popen(["tplgen", "generate"], cwd=zoo.root, stdout=subprocess.DEVNULL) for _ in range(2)
    ]
    assert [run.wait() for run in runs] == [0, 0]
    zoo.tplgen("check")
    assert "error" not in said()


@pytest.mark.skipif(sys.platform != "linux", reason="inotify is Linux's")
@pytest.mark.parametrize("number", [errno.EMFILE, errno.ENOSPC])
def test_at_the_inotify_limit_it_says_so_and_polls(zoo, number):
    program = f"""\
from watchdog.observers.inotify import InotifyEmitter
from tplgen.cli import main

def refuse(self):
    raise OSError({number}, "inotify limit reached")

InotifyEmitter.on_thread_start = refuse
raise SystemExit(main(["watch"]))
"""
    with watching(zoo, sys.executable, "-c", program) as said:
        set_animals(zoo, Ape="Id Fur", Bat="Id")
        until(holds(zoo, "gen/ape.py", "Fur"))
        assert said().count("so tplgen polls") == 1


def test_a_change_that_sends_no_event_is_found_by_the_periodic_check(zoo):
    no_events = ("watchdog.observers.api.EventEmitter.queue_event", "lambda self, event: None")
    with watching(zoo, *patched_watcher(no_events)):
        time.sleep(0.5)  # past the check that follows the first build
        set_animals(zoo, Ape="Id Fur", Bat="Id")
        until(holds(zoo, "gen/ape.py", "Fur"))


def test_doit_watch(zoo):
    zoo.write({"dodo.py": "from tplgen.tasks import task_watch\n"})
    with watching(zoo, "doit", "watch"):
        assert list(zoo.tree("gen")) == OUTPUTS
        set_animals(zoo, Ape="Id Fur", Bat="Id")
        until(holds(zoo, "gen/ape.py", "Fur"))
