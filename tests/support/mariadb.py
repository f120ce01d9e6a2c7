"""A throwaway MariaDB server, reached only through a Unix socket in its own folder."""

import contextlib
import itertools
import os
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from tests.support.programs import program

_FOLDERS = ("/usr/sbin", "/usr/local/sbin")
_SETTINGS = (
    "--skip-networking", "--skip-grant-tables", "--character-set-server=utf8mb4",
    "--innodb-buffer-pool-size=32M",
    "--innodb-log-file-size=8M", "--innodb-flush-log-at-trx-commit=0", "--innodb-file-per-table=0",
    "--innodb-doublewrite=0", "--innodb-stats-persistent=0", "--skip-sync-frm", "--debug-no-sync",
)  # fmt: skip


class Server:
    def __init__(self, folder):
        self.socket = os.path.join(folder, "socket")
        self.numbers = itertools.count()

    def run(self, name, *arguments, text=""):
        """Run a client program, such as mariadb-dump, and return its output."""
        options = ["--no-defaults", "--protocol=socket", f"--socket={self.socket}", "--user=root"]
        command = [program(name), *options, "--default-character-set=utf8mb4", *arguments]
        done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    def database(self, script):
        """Return the name of a new database in which the script has run without an error."""
        name = f"test{next(self.numbers)}"
        self.run("mariadb", text=f"CREATE DATABASE {name}")
        self.query(name, script)
        return name

    def query(self, database, script):
        return self.run("mariadb", "--batch", "--skip-column-names", database, text=script)


@contextlib.contextmanager
def server():
    if os.name == "nt":
        pytest.skip("MariaDB has no Unix sockets here")
    daemon, install = program("mariadbd", *_FOLDERS), program("mariadb-install-db", *_FOLDERS)
    with tempfile.TemporaryDirectory() as folder:
        running, log = Server(folder), os.path.join(folder, "log")
        common = [
            "--no-defaults",
            f"--datadir={folder}/data",
            f"--tmpdir={folder}",  # servers that start together must not share temporary files
            *(["--user=root"] if os.geteuid() == 0 else []),
        ]
        subprocess.run([install, *common, "--skip-test-db", *_SETTINGS[2:]], check=True, capture_output=True)
        command = [
            daemon,
            *common,
            f"--socket={running.socket}",
            f"--log-error={log}",
            *_SETTINGS,
        ]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            try:
                while not os.path.exists(running.socket):
                    assert process.poll() is None, Path(log).read_text()
                    time.sleep(0.05)
                yield running
            finally:
                process.kill()
