"""A program on a pseudo-terminal, driven as a person drives it."""

import contextlib
import os
import re

import pytest

_ESCAPES = re.compile(r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|[=>]|\(B)")


@contextlib.contextmanager
def terminal(folder, *command, **environment):
    """Yield a pexpect child that runs in the folder."""
    if os.name == "nt":
        pytest.skip("Windows has no pseudo-terminals")
    import pexpect

    environment = {**os.environ, "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", **environment}
    child = pexpect.spawn(
        command[0],
        list(command[1:]),
        cwd=folder.root,
        env=environment,
        encoding="utf-8",
        timeout=120,
        dimensions=(50, 160),
    )
    try:
        yield child
    finally:
        child.close(force=True)


def finish(child, status=0):
    """Wait for the program's end, and return the rest of its output as plain text."""
    text = _ESCAPES.sub("", child.read()).replace("\r\n", "\n")
    assert child.wait() == status, text
    return text
