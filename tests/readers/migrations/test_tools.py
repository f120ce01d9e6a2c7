"""Each tool's folder, laid out as the tool does it, and the files that run."""

import json
from pathlib import Path

import pytest

from tests.languages.clarion.symbols.support import MemoryInputs
from tplgen.config import MIGRATION_TOOLS
from tplgen.diagnostics import TplgenError, headline
from tplgen.job import Job
from tplgen.readers.migrations.selection import select_scripts
from tplgen.readers.migrations.tools import TOOLS

CREATE = "CREATE TABLE t (a int);"
FORMATTED = "--liquibase formatted sql\n"


def files_of(names, text="", others=None):
    return dict.fromkeys(names.split(), text) | (others or {})


def journal(*tags, dialect="postgresql"):
    return json.dumps({"dialect": dialect, "entries": [{"tag": tag} for tag in tags]})


def selected(files, **keys):
    inputs = MemoryInputs(files)
    paths = sorted(path for path in files if path.endswith(".sql"))
    return select_scripts(Job("test", **keys), paths, inputs), [headline(it) for it in inputs.warnings]


PLAN = """%syntax-version=1.0.0
%project=mill

wheel 2030-01-01T00:00:00Z A <a@example.org> # turns
@v1 2030-01-01T00:00:00Z A <a@example.org>
# a note
+ parts/axle [wheel] 2030-01-01T00:00:00Z A <a@example.org>
wheel [wheel@v1] 2030-01-01T00:00:00Z A <a@example.org>
"""
CHANGELOG = """<?xml version="1.0"?>
<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog">
  <include file="classpath:/db/sql/z.sql"/>
  <!-- <include file="db/sql/retired.sql"/> -->
  <changeSet id="1" author="a">
    <sqlFile path="sql/b.sql" relativeToChangelogFile="true"/>
    <rollback><sqlFile path="db/sql/b_back.sql"/></rollback>
  </changeSet>
  <include file="more.yaml" relativeToChangelogFile="true"/>
</databaseChangeLog>"""
PROJECT = r"""<Project><ItemGroup>
  <Build Include="dbo\Indexes\a.sql" /><Build Include="dbo\Tables\b.sql" />
  <Build Include="My%20Types\*.sql" />
  <PostDeploy Include="seed.sql" />
</ItemGroup></Project>"""
OBJECTS = {
    "dbo/Indexes/a.sql": "CREATE INDEX a ON dbo.b (c)",
    "dbo/Tables/b.sql": "-- CREATE INDEX later\nCREATE TABLE dbo.b (c Code)",
    "My Types/c.sql": "CREATE TYPE Code FROM int",
}

# The tool, its files, and those that run, in order.
CASES = [
    (
        "flyway",
        files_of("a/V1__x.sql b/V1.10__x.sql a/V1_9__x.sql b/V2.sql b/U2.undo.sql"),
        "a/V1__x a/V1_9__x b/V1.10__x b/V2",
    ),
    ("flyway", files_of("V1__x.sql B1__x.sql V2.0__x.sql B2__x.sql V3__x.sql U3__x.sql"), "B2__x V3__x"),
    ("flyway", files_of("a/R__b.sql b/R__a.sql b/V1__x.sql b/V2_misnamed.sql"), "b/V1__x b/R__a a/R__b"),
    (
        "flyway",
        files_of("V1__x.sql afterMigrate.sql afterClean.sql beforeMigrate__x.sql"),
        "beforeMigrate__x V1__x afterMigrate",
    ),
    (
        "flyway",
        files_of("a/V1__x.sql a/V3__x.sql b/V1__x.sql b/V2__x.sql"),
        "a/V1__x a/V3__x b/V1__x b/V2__x",
    ),
    (
        "golang-migrate",
        files_of("m/9_a.up.sql m/9_a.down.sql m/10_b.up.sql m/dump.sql m/test/1_c.up.sql"),
        "m/9_a.up m/10_b.up",
    ),
    ("goose", files_of("9_a.sql 10_b.sql", "-- +goose Up", {"seed.sql": ""}), "9_a 10_b"),
    ("dbmate", files_of("9_a.sql 10_b.sql", "-- migrate:up", {"schema.sql": ""}), "10_b 9_a"),
    ("sql-migrate", files_of("9-a.sql 10-b.sql views.sql", "-- +migrate Up"), "9-a 10-b views"),
    ("tern", files_of("001_a.sql 002_b.sql shared/1_c.sql tern.conf"), "001_a 002_b"),
    ("tern", files_of("001_a.sql", "---- create above / drop below ----"), "001_a"),
    ("atlas", files_of("1.sql 3_c.sql atlas.sum", "", {"2_b.sql": "-- atlas:checkpoint\n"}), "2_b 3_c"),
    (
        "supabase",
        files_of("supabase/migrations/20200101000000_init.sql supabase/migrations/3_a.sql"),
        "supabase/migrations/3_a",
    ),
    (
        "prisma",
        files_of("0_init/migration.sql 20300101_a/migration.sql 20300101_a/check.sql"),
        "0_init/migration 20300101_a/migration",
    ),
    (
        "prisma",
        files_of("10_x/migration.sql 1_Zoo/migration.sql 1_add/migration.sql 1-x/migration.sql"),
        "1_add/migration 1_Zoo/migration 1-x/migration 10_x/migration",
    ),
    (
        "diesel",
        files_of("2030-01-02-000000_b/up.sql 20300101000000_a/up.sql 20300101000000_a/down.sql"),
        "20300101000000_a/up 2030-01-02-000000_b/up",
    ),
    (
        "node-pg-migrate",
        files_of("20300101000000000_a.sql 1900000000000_b.sql", "-- Up Migration"),
        "20300101000000000_a 1900000000000_b",
    ),
    (
        "drizzle",
        files_of("0000_a.sql 0001_b.sql 0001_c.sql", "", {"meta/_journal.json": journal("0001_c", "0000_a")}),
        "0001_c 0000_a",
    ),
    ("drizzle", files_of("2030_a/migration.sql 2030_a/snapshot.json"), "2030_a/migration"),
    (
        "sqitch",
        files_of(
            "deploy/wheel.sql deploy/wheel@v1.sql deploy/parts/axle.sql deploy/draft.sql revert/old.sql",
            "",
            {"sqitch.plan": PLAN},
        ),
        "deploy/wheel@v1 deploy/parts/axle deploy/wheel",
    ),
    (
        "sqitch",
        files_of(
            "db/deploy/b.sql db/deploy/a.sql", "", {"sqitch.conf": "plan_file = x.plan", "x.plan": "b\na"}
        ),
        "db/deploy/b db/deploy/a",
    ),
    (
        "liquibase",
        files_of(
            "r/db/sql/z.sql r/db/sql/b.sql r/db/sql/b_back.sql r/db/sql/retired.sql "
            "r/db/all/10.sql r/db/all/9.sql",
            FORMATTED,
        )
        | {
            "r/db/master.xml": CHANGELOG,
            "r/db/more.yaml": "databaseChangeLog:\n- includeAll: {path: db/all/}",
        },
        "r/db/sql/z r/db/sql/b r/db/all/10 r/db/all/9",
    ),
    (
        "liquibase",
        files_of("a.sql b.sql", FORMATTED, {"main.sql": f"{FORMATTED}--include file:b.sql"}),
        "main b",
    ),
    ("liquibase", files_of("9.sql 10.sql", FORMATTED), "9 10"),
    (
        "sqlproj",
        OBJECTS | {"a.sqlproj": PROJECT, "seed.sql": "", "old.sql": ""},
        "My*Types/c dbo/Tables/b dbo/Indexes/a",
    ),
    (
        "sqlproj",
        OBJECTS | {"a.sqlproj": '<Project Sdk="x"><None Include="My Types/**"/>', "obj/a.sql": ""},
        "dbo/Tables/b dbo/Indexes/a",
    ),
    ("sqlproj", OBJECTS, "My*Types/c dbo/Tables/b dbo/Indexes/a"),
    (None, {"Tables/1.sql": "ALTER TABLE dbo.t", "Tables/2.sql": CREATE}, "Tables/1 Tables/2"),
    (None, files_of("1_a.sql 2_b.up.sql notes.sql"), "1_a 2_b.up notes"),
    (None, files_of("deploy/a.sql revert/a.sql verify/a.sql verify/b.sql"), "deploy/a verify/b"),
]


def stems(selection):
    return " ".join(path.removesuffix(".sql").replace(" ", "*") for path in selection.scripts)


@pytest.mark.parametrize(("tool", "files", "expected"), CASES)
def test_a_tool_is_recognised_and_its_files_run_in_its_order(tool, files, expected):
    selection, warnings = selected(files)
    assert (stems(selection), warnings) == (expected, [])
    assert {found for found, _ in selection.series} == ({TOOLS[tool]} if tool else set())
    assert {*selection.scripts, *selection.skipped} == {path for path in files if path.endswith(".sql")}
    assert stems(selected(files, migration_tool=tool)[0]) == expected


@pytest.mark.parametrize(
    ("tool", "expected"), [("sqlx", "9_a 10_b"), ("dbup", "10_b 9_a dump"), ("none", "9_a 10_b dump")]
)
def test_a_job_names_a_tool_that_leaves_no_trace(tool, expected):
    assert stems(selected(files_of("9_a.sql 10_b.sql dump.sql"), migration_tool=tool)[0]) == expected


def test_the_configuration_and_the_manual_have_every_tool():
    assert sorted(MIGRATION_TOOLS) == sorted([*TOOLS, "none"])
    page = (Path(__file__).parents[3] / "docs/reference/migrations.md").read_text()
    assert [name for name in TOOLS if f"| `{name}` |" not in page] == []


@pytest.mark.parametrize(
    ("files", "dialect"),
    [
        ({"0_a/migration.sql": "", "migration_lock.toml": '# note\nprovider = "mssql"'}, "sqlserver"),
        ({"0_a.sql": "", "meta/_journal.json": journal("0_a", dialect="turso")}, "sqlite"),
        ({"deploy/a.sql": "", "sqitch.plan": "a", "sqitch.conf": "[core]\n\tengine = pg"}, "postgres"),
        ({"supabase/migrations/1_a.sql": ""}, "postgres"),
        ({"1_a.sql": "-- Up Migration"}, None),
    ],
)
def test_a_tools_settings_tell_the_dialect(files, dialect):
    assert selected(files)[0].dialect == dialect
    assert selected(files, dialect="mysql")[0].dialect == "mysql"


@pytest.mark.parametrize(
    ("files", "keys", "message"),
    [
        (
            {"0_a.sql": "", "meta/_journal.json": "{\n<<<<<<<"},
            {},
            "_journal.json:2:1: error: this journal is not valid",
        ),
        ({"0_a.sql": "", "meta/_journal.json": "[]"}, {}, "no list of entries"),
        (
            {"0_a.sql": "", "meta/_journal.json": journal("0_a", "1_b")},
            {},
            "1_b.sql, and there is no such file",
        ),
        (
            {"deploy/a.sql": "", "sqitch.plan": "a\n<<<<<<< HEAD"},
            {},
            "sqitch.plan:2:1: error: this plan has a merge",
        ),
        ({"deploy/a.sql": "", "sqitch.plan": "a\nb"}, {}, "sqitch.plan:2:1: error: this lists"),
        (
            {"a.sql": FORMATTED, "master.xml": "<databaseChangeLog>\n<a"},
            {},
            "master.xml:2:1: error: this changelog",
        ),
        ({"deploy/a.sql": "", "sqitch.plan": ""}, {}, "this lists no migration"),
        ({"1.down.sql": ""}, {}, "it undoes a migration"),
        ({"a.sql": ""}, {"migration_tool": "flyway"}, "is a migration of Flyway"),
    ],
)
def test_what_the_tool_would_refuse_is_an_error(files, keys, message):
    with pytest.raises(TplgenError, match=message):
        selected(files, **keys)


def test_a_changelogs_own_changes_and_missing_files_are_reported():
    changes = """
        databaseChangeLog:
        - include: {file: a.sql}
        - include: {file: gone.sql}
        - changeSet: {dbms: h2, changes: [{sqlFile: {path: h2.sql}}, {dropTable: {tableName: t}}]}
        - changeSet: {changes: [{addColumn: {tableName: t}}, {sql: {sql: DROP TABLE t}}, {insert: {a: b}}]}
    """
    selection, warnings = selected(
        files_of("a.sql h2.sql", FORMATTED, {"root.yml": changes}), dialect="mysql"
    )
    assert selection.skipped == {"h2.sql": "it is for another database"}
    assert warnings == [
        "root.yml:3:3: warning: there is no gone.sql, so it is left out",
        "root.yml:5:26: warning: this change is not applied, nor are 1 more",
    ]


def changelog(*lines):
    return {"root.xml": "\n".join(["<databaseChangeLog>", *lines, "</databaseChangeLog>"])}


SQL_FILE = '<sqlFile path="a.sql"/></changeSet>'


@pytest.mark.parametrize(
    ("files", "line"),
    [
        (changelog(f'<changeSet context="test">{SQL_FILE}'), "root.xml:2:1"),
        (changelog(f'<changeSet labels="pro">{SQL_FILE}'), "root.xml:2:1"),
        (changelog(f'<changeSet><preConditions onFail="MARK_RAN"/>{SQL_FILE}'), "root.xml:2:12"),
        (changelog(f'<changeSet><preConditions onFail="HALT"/>{SQL_FILE}'), None),
        (changelog(f'<changeSet context="test">{SQL_FILE}') | {"a.sql": "INSERT INTO t VALUES (1)"}, None),
        (
            changelog('<include file="more.yaml" contextFilter="!test"/>')
            | {"more.yaml": "databaseChangeLog:\n- include: {file: a.sql}"},
            "root.xml:2:1",
        ),
        (
            {
                "root.yaml": "databaseChangeLog:\n- changeSet:\n    preConditions: [{onFail: CONTINUE}]\n"
                "    changes: [{sqlFile: {path: a.sql}}]"
            },
            "root.yaml:3:5",
        ),
        ({"a.sql": f"{FORMATTED}--changeset a:1\n--changeset a:2 context:test\n{CREATE}"}, "a.sql:3:1"),
        ({"a.sql": f"{FORMATTED}--changeset a:1\n--preconditions onFail:MARK_RAN\n{CREATE}"}, "a.sql:2:1"),
        ({"a.sql": f"{FORMATTED}--changeset a:1\n--preconditions onFail:HALT\n{CREATE}"}, None),
        ({"a.sql": f"{FORMATTED}--changeset a:1 context:test ignore:true\n{CREATE}"}, None),
        ({"a.sql": f"{FORMATTED}--changeset a:1 context:test\nSELECT 1;\n--rollback DROP TABLE t;"}, None),
    ],
)
def test_a_change_of_the_schema_that_liquibase_may_skip_is_applied_with_a_warning(files, line):
    selection, warnings = selected({"a.sql": CREATE} | files, migration_tool="liquibase")
    assert selection.scripts == ["a.sql"]
    message = "this context, label or precondition is not evaluated, so its changes are applied"
    assert warnings == ([f"{line}: warning: {message}"] if line else [])


@pytest.mark.parametrize("text", ["", '<Project><Build Include="gone.sql"/></Project>'])
def test_a_project_file_that_builds_nothing_is_ignored_with_a_warning(text):
    selection, warnings = selected(OBJECTS | {"a.sqlproj": text})
    assert stems(selection) == "My*Types/c dbo/Tables/b dbo/Indexes/a"
    assert warnings == ["a.sqlproj: warning: this project builds none of the job's files, so it is ignored"]


def project(folder, models, files):
    job = f'[jobs.a]\ntemplates = "kit:python"\nmodels = {json.dumps(models)}\n'
    return folder.write(files | {"tplgen.toml": job})


def test_a_file_that_the_tool_overlooks_gets_one_warning_unless_the_job_decides(folder):
    files = {"db/V1__a.sql": CREATE, "db/V2__b.sql": "", "db/base.sql": "CREATE TABLE u (a int);"}
    said = project(folder, ["db/*.sql"], files).tplgen("generate").stderr
    assert said.count("db/base.sql: warning: Flyway does not run this file") == 1
    assert folder.read("u.py") is None
    assert project(folder, ["db/*.sql", "!db/base.sql"], files).tplgen("generate").stderr == ""
    assert project(folder, ["db/base.sql", "db/*.sql"], files).tplgen("generate").stderr == ""
    assert folder.read("u.py")


def test_a_journal_is_a_dependency(folder):
    files = {"d/0_a.sql": CREATE, "d/1_b.sql": "ALTER TABLE t ADD b int;"}
    project(folder, ["d/*.sql"], files).generate()
    for tags in (["0_a"], ["0_a", "1_b"]):
        folder.write({"d/meta/_journal.json": journal(*tags)}).tplgen("check", status=1)
        assert folder.generate()["written"] == ["t.py"]
        assert ("b: int" in folder.read("t.py")) == (len(tags) == 2)
    folder.write({"d/meta/_journal.json": "{"}).tplgen("generate", status=2)
    assert folder.read("t.py")
