"""Telling a running pre-commit from the patch file that an earlier one left."""

import subprocess
import sys
import time

import pytest

from tplgen.integrations.hook.stash import active_patch


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells when a process started")
@pytest.mark.parametrize(("age", "is_active"), [(0, True), (600, False)])
def test_a_patch_is_not_that_of_a_process_which_started_after_it(tmp_path, age, is_active):
    with subprocess.Popen([sys.executable, "-c", "input()"], cwd=tmp_path, stdin=subprocess.PIPE) as process:
        (tmp_path / "pre-commit").mkdir(exist_ok=True)
        (tmp_path / f"pre-commit/patch{int(time.time()) - age}-{process.pid}").touch()
        found = active_patch(str(tmp_path))
        process.communicate(b"\n")
    assert bool(found) is is_active
