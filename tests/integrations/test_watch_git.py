"""The watcher while git replays commits. Each commit is stale, so any write of the watcher's would stop git.

Set TPLGEN_REBASES to repeat the plain rebase that often.
"""

import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.project import until
from tests.support.repository import Repository
from tests.support.watcher import patched_watcher, watching
from tests.support.zoo import set_animals

BY_MARKERS_ALONE = patched_watcher(("tplgen.integrations.watch.git_activity._CAN_SEE_PROCESSES", "False"))
FIELDS = ("Id A", "Id A B", "Id A B C")


@pytest.fixture(params=[(), BY_MARKERS_ALONE], ids=["by-processes", "by-markers"])
def command(request):
    return request.param


@pytest.fixture
def topic(built):
    """A linked work tree on a branch of three commits. Only the last has its outputs."""
    main = Repository(built.root).start()
    main.script("true")
    main.git("worktree", "add", "-b", "topic", "../topic")
    main.write({"notes.txt": "x\n"}).save()
    topic = Repository(main.root.parent / "topic")
    for fields in FIELDS:
        set_animals(topic, Ape=fields, Bat="Id")
        if fields == FIELDS[-1]:
            topic.generate()
        topic.save()
    topic.git("tag", "before")
    return topic


def after_each_step(topic, script):
    hooks = topic.root.parent / "project/.git/hooks"
    for name in ("post-commit", "post-applypatch", "post-merge", "post-checkout"):
        (hooks / name).write_text(f"#!/bin/sh\n{script}\n")
        (hooks / name).chmod(0o755)


def stands_still(topic, command, operation):
    """git is held at its first change of the model until the watcher has noticed, however slow that is."""
    hold = "for _ in $(seq 600); do [ -e ../go ] && break; sleep 0.1; done; sleep 0.2"
    after_each_step(topic, f"git diff --quiet main -- models || {{ {hold}; }}")
    with watching(topic, *command) as said, ThreadPoolExecutor() as threads:
        git = threads.submit(topic.git, *operation.split())
        until(lambda: "waiting for" in said())
        topic.write({"../go": ""})
        git.result()
        assert "wrote" not in said() and topic.git("status", "--porcelain").stdout == ""
        catches_up(topic, "After")
        assert said().count(f"waiting for git {operation.split()[0]} to finish") == 1


def catches_up(topic, field):
    set_animals(topic, Ape=f"Id {field}", Bat="Id")
    until(lambda: field in topic.read("gen/ape.py"))


@pytest.mark.parametrize(
    "operation", ["rebase main", "rebase --apply main", "cherry-pick before~3..before", "am ../patches"]
)
def test_it_stands_still_says_so_once_and_catches_up(topic, command, operation):
    topic.write({"../patches": topic.git("format-patch", "--stdout", "-3").stdout})
    if not operation.startswith("rebase"):
        topic.git("reset", "--hard", "main")
    stands_still(topic, command, operation)


@pytest.mark.skipif(sys.platform != "linux", reason="git leaves no marker while these hooks run")
@pytest.mark.parametrize("operation", ["merge before", "checkout before"])
def test_it_waits_for_a_merge_or_a_checkout(topic, operation):
    topic.git("reset", "--hard", "main")
    stands_still(topic, (), operation)


def test_a_rebase_has_its_name_before_git_has_marked_its_folder(topic):
    """A hook shows the watcher's code what git has written just after it has made `rebase-apply/`."""
    ask = "from tplgen.integrations.watch import git_activity as a; a._CAN_SEE_PROCESSES = False; "
    ask += "print('it is', a.running_operation('.'))"
    marker = '"$(git rev-parse --git-path rebase-apply/rebasing)"'
    hook = topic.root.parent / "project/.git/hooks/post-applypatch"
    hook.write_text(f'#!/bin/sh\nrm -f {marker}\npython -c "{ask}"\ntouch {marker}\nrm "$0"\n')
    hook.chmod(0o755)
    assert "it is git rebase" in topic.git("rebase", "--apply", "main").stderr


def test_many_rebases_all_run_through(topic):
    with watching(topic) as said:
        for number in range(int(os.environ.get("TPLGEN_REBASES", "5"))):
            after_each_step(topic, f"sleep {number % 5 * 0.03}")
            topic.git("rebase", "main")
            time.sleep(number % 3 * 0.02)
            topic.git("reset", "--hard", "before")
        assert "wrote" not in said()


@pytest.mark.parametrize("stop", ["edit", "break", "conflict"])
def test_it_generates_while_a_rebase_is_stopped(topic, command, stop):
    editor = {"edit": "sed -i.old 1s/pick/edit/", "break": "echo break >", "conflict": "true"}[stop]
    if stop == "conflict":
        main = Repository(topic.root.parent / "project")
        set_animals(main, Ape="Id Other", Bat="Id")
        main.save()
    with watching(topic, *command):
        topic.git("-c", f"sequence.editor={editor}", "rebase", "-i", "main", status=int(stop == "conflict"))
        catches_up(topic, "Resolved")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shows that git has ended")
def test_it_generates_after_a_failed_exec(topic):
    with watching(topic):
        topic.git("rebase", "--exec", "false", "main", status=1)
        catches_up(topic, "Mended")
