"""After any edits to a dump and its migrations, a run leaves the bytes of a build from nothing."""

import contextlib
import copy
import json
import shutil

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import rule

from tests.support.edits import EditedProject
from tests.support.project import Folder, until
from tests.support.watcher import patched_watcher, watching

TABLES = ["ape", "bat", "cod", "doe"]
NAMES = st.sampled_from(TABLES)
POSITIONS = st.integers(0, 9)
STATEMENTS = st.builds(
    lambda form, table, other: form.format(table=table, other=other),
    st.sampled_from(
        [
            "ALTER TABLE IF EXISTS {table} ADD COLUMN IF NOT EXISTS {other}_id int REFERENCES {other}",
            "ALTER TABLE IF EXISTS {table} DROP COLUMN IF EXISTS mood CASCADE",
            "ALTER TABLE IF EXISTS {table} RENAME TO old_{other}",
            "CREATE TABLE IF NOT EXISTS young_{table} (id int PRIMARY KEY, mood mood, weight weight)",
            "DROP TABLE IF EXISTS {table} CASCADE",
            "ALTER TYPE mood ADD VALUE IF NOT EXISTS '{other}'",
            "ALTER DOMAIN weight SET NOT NULL",
            "CREATE OR REPLACE VIEW all_{table} AS SELECT id, weight FROM {table}",
        ]
    ),
    NAMES,
    NAMES,
)
OPTIONS = {"views": [False, True], "exclude_tables": [[], ["bat"]], "exclude_columns": [[], ["*.weight"]]}
CONFIGURATION = """\
[jobs.rows]
templates = ["kit:pydantic"]
models = ["dump.sql", "migrations/*.sql"]
out_dir = "rows"
defines = {Index = true, SharedEnums = true}
"""


class SqlEdits(EditedProject):
    def __init__(self):
        super().__init__()
        self.state = {
            "moods": ["calm"],
            "weight": "int",
            "columns": dict.fromkeys(TABLES, ""),
            "migrations": [["start", "COMMENT ON TABLE ape IS 'An ape'"]],
            "options": {key: values[0] for key, values in OPTIONS.items()},
        }
        self.edit()

    def inputs(self):
        state = self.state
        dump = [
            f"CREATE TYPE mood AS ENUM ({', '.join(map(repr, state['moods']))})",
            f"CREATE DOMAIN weight AS {state['weight']}",
            *(
                f"CREATE TABLE {name} (\n  id serial PRIMARY KEY,{more}\n  mood mood, weight weight\n)"
                for name, more in state["columns"].items()
            ),
        ]
        options = "".join(f"{key} = {json.dumps(value)}\n" for key, value in state["options"].items())
        migrations = enumerate(state["migrations"])
        return {
            "tplgen.toml": CONFIGURATION + options,
            "dump.sql": "".join(f"{statement};\n" for statement in dump),
            **{f"migrations/{number}_{name}.sql": f"{text};\n" for number, (name, text) in migrations},
        }

    def save(self):
        inputs = self.inputs()
        self.folder.write({path: text for path, text in inputs.items() if self.folder.read(path) != text})
        for path in self.folder.tree("migrations").keys() - inputs.keys():
            (self.folder / path).unlink()

    def edit(self):
        """Run after an edit. One that makes an error must do so in a clean build too, and is then undone."""
        shutil.rmtree(f"{self.scratch}/clean", ignore_errors=True)
        clean = Folder(f"{self.scratch}/clean").write(self.inputs())
        expected = clean.tplgen("generate", status=None)
        self.save()
        self.catch_up(expected, clean)
        if expected.status:
            self.state = self.history.pop()
            self.edit()
        else:
            self.history.append(copy.deepcopy(self.state))

    def catch_up(self, expected, clean):
        assert self.folder.tplgen("generate", status=expected.status).stderr in (expected.stderr, "")
        assert expected.status or self.folder.tree() == clean.tree()

    def generate(self):
        self.folder.tplgen("check")

    @rule(statement=STATEMENTS)
    def add_migration(self, statement):
        self.state["migrations"].append(["change", statement])
        self.edit()

    @rule(at=POSITIONS, statement=STATEMENTS | st.none())
    def edit_or_delete_migration(self, at, statement):
        migrations = self.state["migrations"]
        if statement or migrations[1:]:
            migrations[at % len(migrations) : at % len(migrations) + 1] = [["edited", statement]] * bool(
                statement
            )
        self.edit()

    @rule(at=POSITIONS, to=POSITIONS)
    def rename_and_move_migration(self, at, to):
        migrations = self.state["migrations"]
        migrations.insert(to, ["moved", migrations.pop(at % len(migrations))[1]])
        self.edit()

    @rule(table=NAMES, more=st.sampled_from(["", "\n  fur text,", "\n  ape_id int REFERENCES ape,"]))
    def edit_table_in_dump(self, table, more):
        self.state["columns"][table] = more
        self.edit()

    @rule(
        moods=st.sampled_from([["calm"], ["calm", "wild"]]), weight=st.sampled_from(["int", "numeric(5,1)"])
    )
    def edit_shared_types_in_dump(self, moods, weight):
        self.state.update(moods=moods, weight=weight)
        self.edit()

    @rule(key=st.sampled_from(list(OPTIONS)), choice=st.integers(0, 1))
    def set_option(self, key, choice):
        self.state["options"][key] = OPTIONS[key][choice]
        self.edit()

    @rule()
    def damage_the_cache(self):
        for path in (self.folder / ".tplgen").glob("update-*"):
            path.write_bytes(path.read_bytes()[:-9])
        self.folder.tplgen("generate", "--json")


class WatchedSqlEdits(SqlEdits):
    """The same edits, with a watcher that keeps the replay in memory."""

    watcher = None

    def catch_up(self, expected, clean):
        if self.watcher is None:
            self.watcher = contextlib.ExitStack()
            impatient = patched_watcher(("tplgen.integrations.watch.watcher.GRACE_SECONDS", "0.05"))
            self.watcher.enter_context(watching(self.folder, *impatient))
        until(lambda: expected.status or self.folder.tree() == clean.tree())

    def teardown(self):
        try:
            self.watcher.close()
        finally:
            super().teardown()


QUICK = {"suppress_health_check": list(HealthCheck)}
TestSqlEdits = SqlEdits.TestCase
TestSqlEdits.settings = settings(max_examples=4, stateful_step_count=12, **QUICK)
TestWatchedSqlEdits = WatchedSqlEdits.TestCase
TestWatchedSqlEdits.settings = settings(max_examples=2, stateful_step_count=12, **QUICK)
