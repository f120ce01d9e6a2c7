"""Follows docs/guides/fastapi.md as a reader would. `pytest --update-golden` rewrites its output."""

import contextlib
import re
import subprocess

from tests.kits.support import HERE, link_node_modules
from tests.support.programs import needs
from tests.test_tutorial import STEP

GUIDE = HERE.parents[1] / "docs/guides/fastapi.md"
STEPS = re.compile(rf"{STEP.pattern}|with `(?P<server>uvicorn [^`]+) --port 8000`", re.DOTALL)
VARYING = re.compile(r"- duration: .*\n|(?<=does not exist) in type .*")


class Reader:
    def __init__(self, folder, cleanups):
        self.folder = folder
        self.cleanups = cleanups
        self.address = ""
        self.failed = []

    def take(self, step):
        """Carry the step out, and return its text with what the commands really printed."""
        if step["session"]:
            commands = re.findall(r"^\$ (.*)", step["session"], re.MULTILINE)
            return f"```console\n{''.join(map(self.run, commands))}```"
        if step["server"]:
            self.serve(step["server"])
        elif step["edited"]:
            self.folder.edit(step["edited"], step["old"], step["new"])
        else:
            before = self.folder.read(step["path"]) if step["verb"] == "Add this to" else ""
            self.folder.write({step["path"]: before + step["text"].replace("127.0.0.1:8000", self.address)})
        return step[0]

    def run(self, command):
        done = subprocess.run(
            command,
            shell=True,
            cwd=self.folder.root,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.failed += [command.split()[0]] if done.returncode else []
        return f"$ {command}\n{VARYING.sub('', done.stdout)}"

    def serve(self, command):
        """Start the service on a free port of the loopback address."""
        server = subprocess.Popen(
            [*command.split(), "--port=0", "--no-access-log"],
            cwd=self.folder.root,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.cleanups.enter_context(server)
        self.cleanups.callback(server.kill)
        log = ""
        while not (found := re.search(r"http://(127\.0\.0\.1:\d+)", log)):
            line = server.stderr.readline()
            assert line, log
            log += line
        self.address = found[1]


@needs("grep", "npx")
def test_the_guide_is_true(folder, request, tmp_path, monkeypatch):
    link_node_modules(folder)
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "pre-commit"))
    monkeypatch.setenv("npm_config_update_notifier", "false")
    written = GUIDE.read_text(encoding="utf-8")
    with contextlib.ExitStack() as cleanups:
        reader = Reader(folder, cleanups)
        actual = STEPS.sub(reader.take, written)
    if request.config.getoption("--update-golden"):
        GUIDE.write_text(actual, encoding="utf-8", newline="")
    else:
        assert actual == written
    assert reader.failed == ["git", "npx"]  # the hook stops the commit, and tsc finds the old name
