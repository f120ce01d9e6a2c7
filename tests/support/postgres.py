"""A throwaway PostgreSQL cluster, reached only through a Unix socket in its own folder."""

import contextlib
import itertools
import os
import shutil
import subprocess
import tempfile

import pytest

from tests.support.programs import program


class Cluster:
    def __init__(self, programs, folder):
        self.programs = programs
        self.folder = folder
        self.numbers = itertools.count()

    def run(self, program, *arguments, text="", as_server=False):
        # The server refuses to run as root.
        user = "postgres" if as_server and os.geteuid() == 0 else None
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        environment |= {"PGHOST": self.folder, "PGUSER": "postgres", "PGCLIENTENCODING": "UTF8"}
        command = [os.path.join(self.programs, program), *arguments]
        done = subprocess.run(
            command,
            input=text,
            capture_output=True,
            encoding="utf-8",
            env=environment,
            cwd=self.folder,
            user=user,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def database(self, script):
        """The name of a new database in which the script has run without a fault."""
        name = f"test{next(self.numbers)}"
        self.query("postgres", f"CREATE DATABASE {name}")
        self.query(name, script)
        return name

    def query(self, database, script):
        return self.run("psql", "-XqAt", "-v", "ON_ERROR_STOP=1", database, text=script)


@contextlib.contextmanager
def cluster():
    if os.name == "nt":
        pytest.skip("PostgreSQL has no Unix sockets here")
    found = program("initdb", "/usr/lib/postgresql/*/bin")
    with tempfile.TemporaryDirectory() as folder:
        if os.geteuid() == 0:
            shutil.chown(folder, "postgres")
        server = Cluster(os.path.dirname(os.path.realpath(found)), folder)
        setup = ["-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        server.run("initdb", *setup, as_server=True)
        settings = f"-c listen_addresses='' -c fsync=off -k {folder}"
        server.run("pg_ctl", "start", "-D", "data", "-l", "log", "-o", settings, as_server=True)
        try:
            yield server
        finally:
            server.run("pg_ctl", "stop", "-D", "data", "-m", "immediate", as_server=True)
