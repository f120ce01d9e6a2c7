"""Makes up DDL. Names come from small pools and from the database itself, so that statements often collide.

A generator lists its choices as templates. `{name}` in one stands for the result of the method `name`, or for
one of the templates in the attribute `NAME`.
"""

import re


class Generator:
    TABLE_NAME = ("pen", "otter", "meal", "keeper", "toy")
    COLUMN_NAME = ("a", "b", "c", "d", "e", "id")
    KEY_NAME = ("k1", "k2", "k3", "k4", "k5", "k6")
    NAMED = ("", "", "CONSTRAINT {key_name} ")
    ACTION = ("", "", " ON DELETE CASCADE", " ON DELETE SET NULL", " ON UPDATE CASCADE ON DELETE RESTRICT")
    IF_EXISTS = ("", "", "IF EXISTS ")
    IF_NOT_EXISTS = ("", "", "IF NOT EXISTS ")
    COLUMN_WORD = ("", "COLUMN ")
    UNIQUE = ("", "UNIQUE ")
    DIRECTION = ("", "", " ASC", " DESC")
    COLUMNS = ("{column}", "{column}", "{column}, {second_column}")
    INDEX_COLUMNS = ("{column}{direction}", "{column}{direction}, {second_column}{direction}")
    DEFINITION = (
        "{new_column} {type}",
        "{new_column} {type} {clause}",
        "{new_column} {type} {clause} {clause}",
    )
    DEFINITIONS = tuple(", ".join(["{definition}"] * count) for count in (1, 2, 2, 3))
    CONSTRAINTS = ("", "", ", {constraint}", ", {constraint}, {constraint}")
    FIRST_COLUMN = (
        "{new_column} int PRIMARY KEY",
        "{new_column} int NOT NULL",
        "{new_column} int UNIQUE",
        "{new_column} int",
    )
    BODY = ("{first_column}, {definitions}{constraints}",)
    ACTIONS = ("{change}", "{change}", "{change}, {change}", "{change}, {change}, {change}")
    CONSTRAINT = (
        "{named}PRIMARY KEY ({columns})",
        "{named}UNIQUE ({columns})",
        "{named}CHECK ({column} IS NOT NULL)",
        "{named}FOREIGN KEY ({column}) {references}",
        "{named}FOREIGN KEY ({column}) {references}",
        "{named}FOREIGN KEY ({column}, {column}) REFERENCES {other} ({other_column}, {other_column})",
    )
    REFERENCES = ("REFERENCES {other}{action}", "REFERENCES {other} ({other_column}){action}")

    def __init__(self, database, chance):
        self.database = database
        self.chance = chance
        self.current = self.target = None  # the table of the statement, and the one that it refers to
        self.answers = {}
        self.last = None  # the column that was named last
        self.known = []  # the columns of the statement's table

    def ask(self, question, *arguments):
        """Return what the database says, without asking again until it has accepted a statement."""
        if (question, arguments) not in self.answers:
            self.answers[question, arguments] = getattr(self.database, question)(*arguments)
        return list(self.answers[question, arguments])

    def statement(self, is_early):
        self.current, self.known = None, []
        return self.expand(self.chance.choice(self.CREATE if is_early else self.STATEMENT))

    def expand(self, template):
        def fill(field):
            choices = getattr(self, field[1].upper(), None)
            return self.expand(self.chance.choice(choices)) if choices else getattr(self, field[1])()

        return re.sub(r"\{(\w+)\}", fill, template)

    def one_of(self, names, otherwise):
        """Return one of the names, and now and then one from the pool `otherwise`."""
        return self.chance.choice(names) if names and self.chance.random() < 0.92 else self.expand(otherwise)

    def table(self):
        tables = self.ask("tables")
        self.current = self.chance.choice(tables) if tables else None
        self.known = self.ask("columns", self.current) if tables else []
        return self.current or "pen"

    def same_table(self):
        return self.current or "pen"

    def other(self):
        self.target = self.chance.choice(self.ask("tables") or [None])
        return self.target or "pen"

    def other_column(self):
        columns = self.ask("columns", self.target) if self.target else []
        return self.one_of(columns[:1] * 2 + columns, "{column_name}")

    def column(self):
        self.last = self.one_of(self.known, "{column_name}")
        return self.last

    def second_column(self):
        return self.chance.choice([it for it in self.known if it != self.last] or ["none"])

    def new_column(self):
        name = self.one_of([it for it in self.COLUMN_NAME if it not in self.known], "{column_name}")
        self.known.append(name)
        return name

    def constraint_name(self):
        return self.one_of(self.ask("constraints", self.current) if self.current else [], "{key_name}")

    def index(self):
        return self.one_of(self.ask("indexes", self.current) if self.current else [], "{key_name}")

    def some_index(self):
        self.table()
        return self.index()


class PostgresGenerator(Generator):
    TABLE_NAME = (
        "pen", "otter", "meal", "Keeper", '"Toy"', "toy", "yard.pen", "yard.meal", "public.otter",
        "a_table_whose_name_is_so_long_that_made_up_names_are_cut",
    )  # fmt: skip
    BARE_NAME = ("pen", "otter", "meal", "Keeper", '"Toy"')
    COLUMN_NAME = (
        "a",
        "b",
        "c",
        "d",
        "id",
        "shelfCount",
        '"Door"',
        "door",
        "a_column_with_a_rather_long_name",
    )
    VIEW_NAME = ("seen", "counted", "yard.seen")
    SCHEMA = ("yard", "shed", "public")
    TYPE_NAME = ("mood", "label", "temper")
    LABEL = ("'calm'", "'wild'", "'shy'", "'bold'")
    CASCADE = ("", " CASCADE", " CASCADE")
    ONLY = ("", "", "", "ONLY ")
    TYPE = (
        *["int"] * 8, "bigint", "int2", "serial", "bigserial", "text", "varchar(9)", "character varying",
        "numeric(6, 2)", "double precision", "boolean", "bytea", "date", "time(3)",
        "timestamp with time zone", "uuid", "jsonb", "inet", "int[]", "interval", "{type_name}",
        "{type_name}", "{type_name}[]",
    )  # fmt: skip
    CLAUSE = (
        "{named}NOT NULL", "NOT NULL", "NULL", "DEFAULT NULL", "DEFAULT '1'", "{named}PRIMARY KEY",
        "{named}UNIQUE", "{named}{references}", "CHECK ({column} IS NOT NULL)",
        "GENERATED ALWAYS AS IDENTITY", "GENERATED BY DEFAULT AS IDENTITY (START 5)",
        "GENERATED ALWAYS AS ({column} + 1) STORED", "DEFAULT nextval('numbers')",
    )  # fmt: skip
    CONSTRAINT = (
        *Generator.CONSTRAINT,
        "{named}UNIQUE ({column}) INCLUDE ({column})",
        "{named}NOT NULL {column}",
    )
    LIKE_OPTION = (
        "",
        " INCLUDING ALL",
        " INCLUDING INDEXES",
        " INCLUDING DEFAULTS",
        " INCLUDING ALL EXCLUDING IDENTITY",
    )
    CHANGE = (
        "ADD {column_word}{if_not_exists}{definition}", "ADD {definition}",
        "DROP {column_word}{if_exists}{column}{cascade}", "ADD {constraint}", "ADD {constraint}",
        "DROP CONSTRAINT {if_exists}{constraint_name}{cascade}",
        "ALTER {column_word}{column} TYPE {type} USING NULL", "ALTER {column} SET NOT NULL",
        "ALTER {column} {drop} NOT NULL", "ALTER {column} SET DEFAULT '1'",
        "ALTER {column} SET DEFAULT nextval('numbers')", "ALTER {column} DROP DEFAULT",
        "ALTER {column} ADD GENERATED ALWAYS AS IDENTITY", "ALTER {column} DROP IDENTITY IF EXISTS",
        "ALTER {column} DROP EXPRESSION", "SET (fillfactor = 70)",
    )  # fmt: skip
    QUERY = (
        "SELECT * FROM {table}",
        "SELECT {source}t.{column} AS p, o.* FROM {same_table} t LEFT JOIN {other} o ON true",
        "SELECT {source}{column}, count(*) FROM {same_table} GROUP BY 1",
        "SELECT {source}{column} AS p FROM {same_table} WHERE {column} IS NULL UNION ALL SELECT NULL",
        "SELECT * FROM {table} JOIN {other} o USING ({column})",
    )
    ANY_QUERY = (*QUERY, "WITH w AS (SELECT * FROM {view_name}) SELECT * FROM w")
    CREATE = ("CREATE TABLE {if_not_exists}{table_name} ({body})",)
    ALTER = ("ALTER TABLE {if_exists}{only}{table} {actions}",)
    STATEMENT = (
        *CREATE * 3, *ALTER * 16, "CREATE TABLE {table_name} ({first_column}, LIKE {other}{like_option})",
        "CREATE TABLE {table_name} ({definitions}) INHERITS ({other})",
        "CREATE TABLE {table_name} AS {any_query}", "SELECT * INTO {table_name} FROM {table}",
        "DROP TABLE {table}{cascade}", "DROP TABLE IF EXISTS {table_name}, {table_name}{cascade}",
        "ALTER TABLE {table} RENAME TO {bare_name}", "ALTER TABLE {table} SET SCHEMA {schema}",
        "ALTER TABLE {table} RENAME {column_word}{column} TO {column_name}",
        "ALTER TABLE {table} RENAME {column} TO {column_name}",
        "ALTER TABLE {table} RENAME CONSTRAINT {constraint_name} TO {key_name}",
        "ALTER TABLE {table} ADD {named}PRIMARY KEY USING INDEX {index}",
        "ALTER TABLE {table} NO INHERIT {other}",
        "CREATE {unique}INDEX {if_not_exists}{key_name} ON {table} ({index_columns})",
        "CREATE {unique}INDEX ON {table} ({index_columns})",
        "CREATE {unique}INDEX ON {table} ({column}) WHERE {column} IS NULL",
        "CREATE INDEX ON {table} (({column} + 1), {column})", "CREATE INDEX ON {table} (abs({column}))",
        "DROP INDEX {if_exists}{some_index}{cascade}", "ALTER INDEX {some_index} RENAME TO {key_name}",
        "CREATE TYPE {type_name} AS ENUM ({label}, {label})",
        "ALTER TYPE {type_name} ADD VALUE {label} BEFORE {label}",
        "ALTER TYPE {type_name} RENAME VALUE {label} TO {label}",
        "ALTER TYPE {type_name} RENAME TO {type_name}", "CREATE DOMAIN {type_name} AS {type}",
        "ALTER DOMAIN {type_name} SET NOT NULL", "DROP TYPE {type_name}{cascade}", "CREATE SCHEMA {schema}",
        "RESET search_path; ALTER SCHEMA yard RENAME TO shed", "RESET search_path; DROP SCHEMA yard CASCADE",
        "SET search_path = {existing_schema}, public", "DROP SEQUENCE numbers CASCADE",
        "CREATE VIEW {view_name} AS {any_query}", "CREATE OR REPLACE VIEW {view_name} AS {query}",
        "CREATE MATERIALIZED VIEW {view_name} AS {any_query}", "CREATE INDEX ON {view} ({column})",
        "ALTER TABLE {view} RENAME TO {bare_name}", "ALTER VIEW {view} RENAME {column} TO {column_name}",
        "DROP VIEW {view}{cascade}", "DO $$ BEGIN {alter}; END $$",
        "DO $$ BEGIN EXECUTE $sql${alter}$sql$; END $$",
    )  # fmt: skip
    SETUP = (
        "CREATE SCHEMA yard", "CREATE SEQUENCE numbers", "CREATE TYPE mood AS ENUM ('calm', 'wild')",
        "CREATE DOMAIN label AS varchar(12) NOT NULL",
        "CREATE TABLE keeper (id serial PRIMARY KEY, a int UNIQUE)",
    )  # fmt: skip

    def source(self):
        """Choose the table of a query before its columns."""
        self.table()
        return ""

    def drop(self):
        """Spare a parent table's NOT NULL: whether a child's own goes with it depends on the version."""
        return "SET" if self.ask("children", self.current) else "DROP"

    def constraint_name(self):
        name = super().constraint_name()
        return (
            "none"
            if self.ask("children", self.current) and name in self.ask("not_nulls", self.current)
            else name
        )

    def existing_schema(self):
        query = "SELECT nspname FROM pg_namespace WHERE nspname IN ('yard', 'shed', 'public') ORDER BY 1"
        return self.chance.choice(self.ask("rows", query))[0]

    def view(self):
        self.current = self.chance.choice(self.ask("views") or ["seen"])
        self.known = self.ask("columns", self.current)
        return self.current


class MariaDBGenerator(Generator):
    TYPE = (
        *["int"] * 10, "bigint unsigned", "int8", "serial", "tinyint(1)", "boolean", "varchar(9)", "char(3)",
        "text", "decimal(6, 2)", "double", "blob", "date", "time", "datetime(3)", "timestamp",
        "enum('calm', 'wild')",
    )  # fmt: skip
    CLAUSE = (
        "NOT NULL", "NOT NULL", "NULL", "DEFAULT NULL", "DEFAULT 1", "DEFAULT '2'", "PRIMARY KEY", "UNIQUE",
        "UNIQUE KEY", "AUTO_INCREMENT", "AUTO_INCREMENT UNIQUE", "COMMENT 'a'", "{references}",
        "AS ({column} + 1) STORED",
    )  # fmt: skip
    REFERENCES = ("REFERENCES {other} ({other_column}){action}",)
    INDEX_NAME = ("", "", "{key_name} ")
    CONSTRAINT = (
        *Generator.CONSTRAINT,
        "{unique}KEY {index_name}({index_columns})",
        "INDEX {index_name}({columns})",
    )
    PLACE = ("", "", " FIRST", " AFTER {column}")
    REDEFINITION = ("{type}{place}", "{type} {clause}{place}")
    CHANGE = (
        "ADD {column_word}{definition}{place}", "ADD ({definitions})", "DROP {column_word}{column}",
        "ADD {constraint}", "ADD {constraint}", "DROP PRIMARY KEY", "DROP INDEX {index}",
        "DROP FOREIGN KEY {constraint_name}", "MODIFY {column_word}{old_column} {redefinition}",
        "RENAME COLUMN {old_column} TO {column_name}",
        "CHANGE {column_word}{old_column} {column_name} {redefinition}", "RENAME INDEX {index} TO {key_name}",
        "ALTER {column} SET DEFAULT 3", "ALTER {column} DROP DEFAULT", "COMMENT 'b'",
    )  # fmt: skip
    ALONE = (
        "ADD COLUMN IF NOT EXISTS {definition}", "DROP COLUMN IF EXISTS {column}",
        "DROP INDEX IF EXISTS {index}", "ADD INDEX IF NOT EXISTS {key_name} ({columns})",
        "MODIFY IF EXISTS {column} {redefinition}", "DROP FOREIGN KEY IF EXISTS {constraint_name}",
        "DROP CONSTRAINT {constraint_name}",
    )  # fmt: skip
    CREATE = ("CREATE TABLE {if_not_exists}{table_name} ({body})",)
    STATEMENT = (
        *CREATE * 2, *["ALTER TABLE {table} {actions}"] * 14, *["ALTER TABLE {table} {alone}"] * 2,
        "CREATE TABLE {table_name} LIKE {other}", "CREATE TABLE {table_name} AS SELECT * FROM {other}",
        "CREATE OR REPLACE TABLE {table_name} ({first_column})", "DROP TABLE {if_exists}{table}",
        "RENAME TABLE {table} TO {table_name}", "ALTER TABLE {table} RENAME TO {table_name}",
        "CREATE {unique}INDEX {if_not_exists}{key_name} ON {table} ({index_columns})",
        "DROP INDEX {some_index} ON {same_table}", 'EXECUTE IMMEDIATE "ALTER TABLE {table} {change}"',
    )  # fmt: skip
    SETUP = ("CREATE TABLE keeper (id int AUTO_INCREMENT PRIMARY KEY, a int, b int, UNIQUE (a, b))",)

    def old_column(self):
        return self.chance.choice(self.ask("columns", self.current)) if self.current else "a"


class SQLiteGenerator(Generator):
    TYPE = (
        "",
        "int",
        "integer",
        "INTEGER",
        "bigint",
        "unsigned big int",
        "text",
        "varchar(9)",
        "blob",
        "real",
        "numeric",
    )
    CLAUSE = (
        "NOT NULL", "NOT NULL DEFAULT 1", "NULL", "DEFAULT 'x'", "{named}PRIMARY KEY{direction}",
        "PRIMARY KEY AUTOINCREMENT", "{named}UNIQUE", "UNIQUE ON CONFLICT REPLACE", "{named}{references}",
        "CHECK ({column} > 0)", "AS ({column} + 1)",
    )  # fmt: skip
    FIRST_COLUMN = (
        *Generator.FIRST_COLUMN,
        "{new_column} integer PRIMARY KEY{direction}",
        "{new_column} integer",
    )
    CONSTRAINT = (*Generator.CONSTRAINT, "PRIMARY KEY ({index_columns})")
    OPTIONS = ("", "", "", " WITHOUT ROWID")
    CREATE = ("CREATE TABLE {if_not_exists}{table_name} ({body}){options}",)
    STATEMENT = (
        *CREATE * 3, *["ALTER TABLE {table} ADD {column_word}{definition}"] * 3,
        *["ALTER TABLE {table} DROP {column_word}{column}", "ALTER TABLE {table} RENAME TO {table_name}"] * 2,
        *["ALTER TABLE {table} RENAME {column_word}{column} TO {column_name}"] * 2,
        *["CREATE {unique}INDEX {if_not_exists}{key_name} ON {table} ({index_columns})"] * 2,
        "CREATE TABLE {table_name} AS SELECT * FROM {other}", "DROP TABLE {if_exists}{table}",
        "CREATE UNIQUE INDEX {key_name} ON {table} ({column}) WHERE {column} > 0",
        "CREATE INDEX {key_name} ON {table} ({column} + 1)", "DROP INDEX {if_exists}{some_index}",
        "PRAGMA legacy_alter_table = ON", "CREATE TEMP TABLE scratch (a)",
    )  # fmt: skip
    SETUP = ("CREATE TABLE keeper (id integer PRIMARY KEY, a int UNIQUE)",)


GENERATORS = {"postgres": PostgresGenerator, "mysql": MariaDBGenerator, "sqlite": SQLiteGenerator}
