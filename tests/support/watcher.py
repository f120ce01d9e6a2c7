"""A watcher in a process of its own."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.project import until


def patched_watcher(*patches):
    """Return the command for `tplgen watch` with attributes replaced. A patch is (dotted name, source)."""
    lines = [f"mock.patch({name!r}, {value}).start()" for name, value in patches]
    program = ["from unittest import mock", "from tplgen.cli import main", *lines, "exit(main(['watch']))"]
    return sys.executable, "-c", "\n".join(program)


EVENTS_ONLY = patched_watcher(("tplgen.integrations.watch.events._SAFETY_POLL_SECONDS", "3600"))
"""A watcher without the periodic check, which would find every change even if no event were delivered."""


@contextlib.contextmanager
def watching(folder, *command):
    """Yields a function that gives all that it has said so far. It must end cleanly on Ctrl-C."""
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "log")
        with log.open("w") as file:
            watcher = subprocess.Popen(
                command or ("tplgen", "watch"), cwd=folder.root, stdout=file, stderr=file
            )
        try:
            until(lambda: "watching" in log.read_text() or watcher.poll() is not None)
            yield log.read_text
            assert watcher.poll() is None, log.read_text()
            if os.name != "nt":  # there, Ctrl-C goes to every process of the console
                watcher.send_signal(signal.SIGINT)
                assert watcher.wait(30) == 0
            assert "Traceback" not in log.read_text()
        except AssertionError as failure:
            failure.add_note(f"the watcher's status is {watcher.poll()}, and it said:\n{log.read_text()}")
            raise
        finally:
            watcher.kill()
            watcher.wait()
