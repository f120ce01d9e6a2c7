import tomllib

import pytest

from tests.support.programs import program
from tplgen.cli.init import JOB_NAMES

SCHEMA = "CREATE TABLE pen (id int PRIMARY KEY);\nCREATE TABLE otter (id int);\n"


def jobs(folder):
    return tomllib.loads(folder.read("tplgen.toml"))["jobs"]


def test_an_empty_folder_becomes_a_project_that_doit_generates(folder):
    folder.tplgen("init")
    folder.run("doit", "generate")
    assert list(folder.tree("generated")) == ["generated/records/customer.py", "generated/records/invoice.py"]
    folder.tplgen("check")
    folder.run(program("ruff"), "check", "--isolated", "dodo.py")


def test_git_sees_no_state_of_doit(folder):
    folder.git("init")
    folder.tplgen("init")
    folder.run("doit", "generate")
    assert ".doit.db" in folder.git("status", "--short", "--ignored").stdout
    assert ".doit.db" not in folder.git("status", "--short").stdout


def test_the_hook_works_as_it_is_written(folder, tmp_path):
    home = {"PRE_COMMIT_HOME": str(tmp_path / "pre-commit")}
    folder.git("init")
    folder.tplgen("init")
    folder.git("add", ".")
    assert "git add" in folder.run("pre-commit", "run", status=1, env=home).stdout
    folder.git("add", "generated", "tplgen.lock")
    folder.run("pre-commit", "run", env=home)


def test_every_kit_makes_a_job(folder):
    folder.write({"db/Mÿ [1] schema.SQL": SCHEMA})
    folder.tplgen("init", "--from", "db/Mÿ [1] schema.SQL", *(f"--kit={kit}" for kit in JOB_NAMES))
    assert {path.split("/")[1] for path in folder.generate()["written"]} == set(JOB_NAMES.values())
    assert folder.read("models/shop.yaml") is None


def test_a_folder_becomes_a_pattern_that_finds_later_migrations(folder):
    folder.write({"db/1_start/up.sql": SCHEMA, "db/meta/journal.json": "{}"})
    folder.tplgen("init", "--from", "db/", "--dialect", "sqlite")
    assert jobs(folder)["records"]["models"] == ["db/**/*.sql"]
    assert jobs(folder)["records"]["dialect"] == "sqlite"
    folder.write({"db/2_less/up.sql": "DROP TABLE otter;"})
    assert folder.generate()["written"] == ["generated/records/pen.py"]


def test_a_schema_may_lie_outside_the_project(folder, tmp_path):
    (tmp_path / "schema.sql").write_text(SCHEMA)
    folder.tplgen("init", "--from", tmp_path / "schema.sql")
    assert jobs(folder)["records"]["models"] == ["../schema.sql"]
    assert len(folder.generate()["rendered"]) == 2


def test_it_overwrites_nothing_and_says_what_to_add(folder):
    mine = {
        ".pre-commit-config.yaml": "repos: []\n",
        ".gitignore": "*.log\n",
        "dodo.py": "def task_mine(): ...\n",
        "pyproject.toml": '[tool.tplgen.jobs.mine]\ntemplates = ["t.tpl"]\n',
        "schema.sql": SCHEMA,
    }
    before = folder.write(mine).tree()
    said = folder.tplgen("init", "--from", "schema.sql").stdout
    assert folder.tree() == before
    assert "kept pyproject.toml; add this to it:\n\n[tool.tplgen.jobs.records]\n" in said
    assert "kept dodo.py; add this to it:\n\nfrom tplgen.tasks import task_generate\n" in said
    assert "add this under `repos:`:\n\n  - repo: local\n" in said


def test_a_second_run_has_nothing_to_add(folder):
    folder.write({"schema.sql": SCHEMA, "pyproject.toml": "[project]\n"}).tplgen(
        "init", "--from", "schema.sql"
    )
    before = folder.tree()
    for flags in ((), ("--from", "schema.sql")):
        assert "add this" not in folder.tplgen("init", *flags).stdout
    assert folder.tree() == before


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("schem.sql", "did you mean schema.sql?"),
        ("zoo.dct", "export it from Clarion"),
        ("notes", "no model in"),
    ],
)
def test_a_wrong_path_is_an_error_before_anything_is_written(folder, path, expected):
    before = folder.write({"schema.sql": SCHEMA, "zoo.dct": "", "notes/a.txt": ""}).tree()
    assert expected in folder.tplgen("init", "--from", path, status=2).stderr
    assert folder.tree() == before


SERIAL = "CREATE TABLE pen (id SERIAL PRIMARY KEY, tags text[]);"


@pytest.mark.parametrize(
    ("files", "said", "keys"),
    [
        (
            {"db/V1__a.sql": SERIAL, "db/V2__Fill.java": ""},
            "found 1 SQL file of Flyway, for postgres by its syntax\ntplgen cannot run 1 migration in code",
            {"models": ["db/**/*.sql"], "dialect": "postgres"},
        ),
        (
            {"db/0_a/migration.sql": SCHEMA, "db/migration_lock.toml": 'provider = "mysql"'},
            "of Prisma, for mysql\n",
            {"dialect": "mysql"},
        ),
        ({"db/a.sql": SCHEMA}, "in standard SQL; set `dialect`", {"dialect": None}),
        (
            {"db/up/1_a.sql": f"-- migrate:up\n{SCHEMA}", "db/schema.sql": SCHEMA},
            "left out 1 other SQL file, such as db/schema.sql",
            {"models": ["db/up/*.sql"]},
        ),
        ({"db/1_a.sql": SCHEMA, "db/schema.sql": SCHEMA}, "db/schema.sql", {"models": ["db/[0-9]*.sql"]}),
        ({"db/1_a.sql": SCHEMA, "db/z.sql": "DROP TABLE otter;"}, "2 SQL files", {"models": ["db/**/*.sql"]}),
        (
            {f"db/{name}/1_a.up.sql": SCHEMA for name in ("mysql", "oracle", "for_sqlite")},
            "--dialect chooses another database",
            {"models": ["db/**/*.sql", "!db/oracle", "!db/for_sqlite"], "dialect": "mysql"},
        ),
        (
            {"db/1_a.sql": SCHEMA, "App.csproj": '<PackageReference Include="dbup-sqlite"/>'},
            "of DbUp",
            {"migration_tool": "dbup"},
        ),
        ({"db/1_a.up.sql": SCHEMA, "Cargo.toml": 'sqlx = "0.8"'}, "of sqlx", {"migration_tool": "sqlx"}),
        (
            {"db/dump.sql": f"{SERIAL} CREATE TABLE public.goose_db_version (id int);"},
            "left out the migration tool's own goose_db_version",
            {"exclude_tables": ["goose_db_version"]},
        ),
    ],
)
def test_it_says_what_it_found_and_writes_it_down(folder, files, said, keys):
    assert said in folder.write(files).tplgen("init", "--from", "db").stdout
    assert {key: jobs(folder)["records"].get(key) for key in keys} == keys
    assert folder.tplgen("generate").stderr == ""
    assert folder.read("generated/records/pen.py")
    assert not folder.read("generated/records/goose_db_version.py")


def test_the_dialect_chooses_among_folders_for_several_databases(folder):
    folder.write({f"db/{name}/1_a.sql": SCHEMA for name in ("postgres", "sqlite")})
    folder.tplgen("init", "--from", "db", "--dialect", "sqlite")
    assert jobs(folder)["records"]["models"] == ["db/**/*.sql", "!db/postgres"]


def test_several_jobs_share_defaults(folder):
    arguments = ("init", "--from", "s.sql", "--kit", "python", "--kit", "sql")
    folder.write({"s.sql": SERIAL}).tplgen(*arguments)
    assert tomllib.loads(folder.read("tplgen.toml"))["defaults"] == {
        "models": ["s.sql"],
        "dialect": "postgres",
    }
    assert "add this" not in folder.tplgen(*arguments).stdout


def test_broken_sql_is_left_for_generate_to_report(folder):
    folder.write({"db/1_a.sql": "CREATE TABLE pen (a int,, b int);"}).tplgen("init", "--from", "db")
    assert "db/1_a.sql:1:25: error" in folder.tplgen("generate", status=2).stderr


def test_a_plan_may_lie_above_the_folder(folder):
    folder.write({"sqitch.plan": "b\na", "deploy/b.sql": SCHEMA, "deploy/a.sql": "DROP TABLE otter;"})
    assert "of Sqitch" in folder.tplgen("init", "--from", "deploy").stdout
    assert not any("otter" in path for path in folder.generate()["written"])
