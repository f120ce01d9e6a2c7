"""The table of migration tools. docs/reference/migrations.md says what each row was checked against."""

from typing import NamedTuple

from tplgen.readers.migrations import folders
from tplgen.readers.migrations.flyway import find_flyway
from tplgen.readers.migrations.folders import InFolder
from tplgen.readers.migrations.journals import find_drizzle, find_sqitch
from tplgen.readers.migrations.liquibase import find_liquibase
from tplgen.readers.migrations.series import Finder
from tplgen.readers.migrations.sqlproj import find_sql_server_project


class Tool(NamedTuple):
    """A migration tool."""

    title: str
    find: Finder
    tables: tuple[str, ...]  # where it records what has run
    pattern: str = "*.sql"  # matches its migrations below their folder
    dialect: str | None = None  # if it serves one database only
    code: str = (
        ""  # a regular expression for the names of migrations that are programs, which tplgen cannot run
    )
    package: tuple[str, str] | None = (
        None  # the ending of a project file that names it, and a word in that file
    )


_NUMBERED = r"[0-9]+_[^/]*\.sql"

# By the name that a job's `migration_tool` gives. A tool that is surer to recognise comes earlier.
TOOLS = {
    "drizzle": Tool("Drizzle", find_drizzle, ("__drizzle_migrations",), "**/*.sql"),
    "sqitch": Tool("Sqitch", find_sqitch, ("sqitch.*",), "deploy/**/*.sql"),
    "liquibase": Tool(
        "Liquibase", find_liquibase, ("databasechangelog", "databasechangeloglock"), "**/*.sql"
    ),
    "flyway": Tool(
        "Flyway", find_flyway, ("flyway_schema_history",), "**/*.sql", code=r"V[0-9].*__.*\.(?:java|kt)"
    ),
    "goose": Tool(
        "goose",
        InFolder(_NUMBERED, folders.by_number, marker=r"\+goose[ \t]+up").find,
        ("goose_db_version",),
        code=r"[0-9]+_.*(?<!_test)\.go",
    ),
    "dbmate": Tool(
        "dbmate",
        InFolder(r"[0-9][^/]*\.sql", folders.by_name, marker=r"--[ \t]*migrate:up").find,
        ("schema_migrations",),
    ),
    "sql-migrate": Tool(
        "sql-migrate",
        InFolder(r"[^/]*\.sql", folders.by_number, marker=r"\+migrate[ \t]+up").find,
        ("gorp_migrations",),
    ),
    "tern": Tool(
        "tern",
        InFolder(
            _NUMBERED, folders.by_number, marker="---- create above / drop below ----", beside="tern.conf"
        ).find,
        ("schema_version",),
        dialect="postgres",
    ),
    "supabase": Tool(
        "Supabase",
        InFolder(
            _NUMBERED, folders.by_name, folder="supabase/migrations", adjust=folders.without_old_init
        ).find,
        ("supabase_migrations.*",),
        dialect="postgres",
    ),
    "atlas": Tool(
        "Atlas",
        InFolder(
            r"[^/]*\.sql", folders.by_name, beside="atlas.sum", adjust=folders.from_last_checkpoint
        ).find,
        ("atlas_schema_revisions",),
    ),
    "prisma": Tool(
        "Prisma",
        InFolder(r"[^/]+/migration\.sql", folders.by_folder_name, adjust=folders.with_prisma_provider).find,
        ("_prisma_migrations",),
        "*/migration.sql",
    ),
    "diesel": Tool(
        "diesel",
        InFolder(r"(?:[0-9]{14}|[0-9]{4}-[0-9]{2}-[0-9]{2})[^/]*/up\.sql", folders.by_diesel_version).find,
        ("__diesel_schema_migrations",),
        "*/up.sql",
    ),
    "node-pg-migrate": Tool(
        "node-pg-migrate",
        InFolder(
            r"[0-9][^/]*\.sql",
            folders.by_milliseconds,
            marker=r"--[- \t]*up[ \t]+migration",
            adjust=folders.for_postgres_if_timestamped,
        ).find,
        ("pgmigrations",),
        code=r"[0-9].*\.[cm]?[jt]s",
    ),
    "golang-migrate": Tool(
        "golang-migrate",
        InFolder(r"[0-9]+_[^/]*\.up\.(?:[^/]*\.)?sql", folders.by_number).find,
        ("schema_migrations",),
    ),
    "sqlx": Tool(
        "sqlx",
        InFolder(_NUMBERED, folders.by_number, must_be_named=True).find,
        ("_sqlx_migrations",),
        package=("cargo.toml", "sqlx"),
    ),
    "sqlproj": Tool(
        "a SQL Server project", find_sql_server_project, ("__RefactorLog",), "**/*.sql", dialect="sqlserver"
    ),
    "dbup": Tool("DbUp", folders.find_dbup, ("SchemaVersions",), "**/*.sql", package=(".csproj", "dbup")),
}

OTHER_TOOLS_TABLES = (
    "ar_internal_metadata",  # Rails, which also has schema_migrations
    "alembic_version",
    "django_migrations",
    "knex_migrations",
    "knex_migrations_lock",
    "SequelizeMeta",
    "__EFMigrationsHistory",
)
"""The tables of tools whose migrations are not SQL, which a dump of their database holds."""
