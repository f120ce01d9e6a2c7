"""The three databases behind one interface. `catalog` yields facts, as `compare.facts` does."""

import contextlib
import re
import sqlite3

from tests.support import mariadb, postgres
from tests.support.programs import library


def column_fact(table, position, name, kind, nullable, numbered, computed=False, choices=()):
    flags = [
        "null" if nullable else "not null",
        *["numbered"] * bool(numbered),
        *["computed"] * bool(computed),
    ]
    return f"{table} column {position}: {name} {kind} {' '.join(flags)} {'|'.join(choices)}".strip()


def key_fact(table, name, columns, primary, unique):
    sort = "primary key" if primary else "unique key" if unique else "index"
    return f"{table} {sort} {name}({','.join(columns)})"


def relation_fact(table, name, columns, target, target_columns, on_delete):
    action = on_delete if on_delete in ("CASCADE", "SET NULL") else ""
    ends = f"({','.join(columns)}) -> {target}({','.join(target_columns)})"
    return f"{table} foreign key {name}{ends} {action}".strip()


def _kinds(**names):
    return {name: kind for kind, listed in names.items() for name in listed.split()}


class Postgres:
    """Each sequence runs in a transaction that is rolled back."""

    dialect = "postgres"
    KINDS = _kinds(
        integer="int2 int4 int8", decimal="numeric", float="float4 float8", boolean="bool", binary="bytea",
        text="text varchar bpchar inet name", date="date", time="time timetz",
        datetime="timestamp timestamptz", uuid="uuid", json="json jsonb", other="interval",
    )  # fmt: skip
    OWN = "c.oid >= 16384 AND c.relkind IN ('r', 'p', 'v', 'm') AND NOT c.relispartition"
    TABLE = "c.relnamespace::regnamespace || '.' || c.relname"

    def __init__(self, connection, refusal):
        self.connection = connection
        self.refusal = refusal
        self.sequences = 0
        self.types = {}  # by oid; the built-in ones are read once

    @classmethod
    @contextlib.contextmanager
    def start(cls):
        psycopg = library("psycopg")
        with (
            postgres.cluster() as server,
            psycopg.connect(host=server.folder, user="postgres", autocommit=True) as link,
        ):
            link.execute("SET jit = off; SET enable_seqscan = off; SET log_min_messages = panic")
            yield cls(link, psycopg.Error)

    def rows(self, query, *parameters):
        return self.connection.execute(query, parameters or None).fetchall()

    def reset(self):
        self.connection.execute("ROLLBACK")
        self.sequences += 1
        if self.sequences % 100 == 0:
            self.connection.execute("VACUUM")
        self.connection.execute("BEGIN; SAVEPOINT step", prepare=False)

    def accepts(self, statement):
        try:
            self.connection.execute(f"{statement}; RELEASE step; SAVEPOINT step", prepare=False)
        except self.refusal:
            self.connection.execute("ROLLBACK TO step", prepare=False)
            return False
        return True

    def tables(self):
        query = f"SELECT oid::regclass::text FROM pg_class c WHERE {self.OWN} AND relkind = 'r' ORDER BY oid"
        return [name for (name,) in self.rows(query)]

    def views(self):
        query = f"SELECT oid::regclass::text FROM pg_class c WHERE {self.OWN} AND relkind <> 'r' ORDER BY oid"
        return [name for (name,) in self.rows(query)]

    def columns(self, table):
        query = """SELECT quote_ident(attname) FROM pg_attribute
            WHERE attrelid = to_regclass(%s) AND attnum > 0 AND NOT attisdropped ORDER BY attnum"""
        return [name for (name,) in self.rows(query, table)]

    def constraints(self, table):
        query = "SELECT quote_ident(conname) FROM pg_constraint WHERE conrelid = to_regclass(%s) ORDER BY oid"
        return [name for (name,) in self.rows(query, table)]

    def not_nulls(self, table):
        query = """SELECT quote_ident(conname) FROM pg_constraint
            WHERE conrelid = to_regclass(%s) AND contype = 'n'"""
        return [name for (name,) in self.rows(query, table)]

    def children(self, table):
        return self.rows("SELECT inhrelid FROM pg_inherits WHERE inhparent = to_regclass(%s)", table)

    def indexes(self, table):
        query = "SELECT indexrelid::regclass::text FROM pg_index WHERE indrelid = to_regclass(%s) ORDER BY 1"
        return [name for (name,) in self.rows(query, table)]

    def catalog(self):
        types = self.types
        types |= {oid: rest for oid, *rest in self.rows(f"""
            SELECT oid, typname, typbasetype, CASE WHEN typcategory = 'A' THEN typelem END, typnotnull,
                ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder)
            FROM pg_type t WHERE oid >= {16384 if types else 0}""")}  # fmt: skip
        for table, is_view, position, name, oid, not_null, numbered, computed in self.rows(f"""
            SELECT {self.TABLE}, relkind IN ('v', 'm'),
                row_number() OVER (PARTITION BY c.oid ORDER BY attnum), attname, atttypid, attnotnull,
                attidentity <> '' OR pg_get_expr(adbin, adrelid) LIKE 'nextval%', attgenerated <> ''
            FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
            LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum) WHERE {self.OWN}"""):  # fmt: skip
            is_array = False
            while types[oid][1] or types[oid][2]:
                _, base, element, domain_not_null, _ = types[oid]
                not_null |= domain_not_null and not is_array
                oid, is_array = base or element, is_array or not base
            type_name, *_, labels = types[oid]
            kind = ("text" if labels else self.KINDS[type_name]) + "[]" * is_array
            yield column_fact(
                table, position, name, kind, is_view or not not_null, numbered, computed, labels
            )
        names = """ARRAY(SELECT {} FROM unnest({}) WITH ORDINALITY k(number, n)
            JOIN pg_attribute ON attrelid = {} AND attnum = number {} ORDER BY n)"""
        signed = "repeat('-', indoption[n - 1] & 1) || attname"
        for fact in self.rows(f"""
            SELECT {self.TABLE}, i.relname, {names.format(signed, "indkey", "c.oid", "AND n <= indnkeyatts")},
                indisprimary, indisunique AND indpred IS NULL
            FROM pg_class c JOIN pg_index ON indrelid = c.oid JOIN pg_class i ON i.oid = indexrelid
            WHERE {self.OWN} AND indexprs IS NULL"""):  # fmt: skip
            yield key_fact(*fact)
        for fact in self.rows(f"""
            SELECT {self.TABLE}, conname, {names.format("attname::text", "conkey", "c.oid", "")},
                t.relnamespace::regnamespace || '.' || t.relname,
                {names.format("attname::text", "confkey", "t.oid", "")},
                CASE confdeltype WHEN 'c' THEN 'CASCADE' WHEN 'n' THEN 'SET NULL' END
            FROM pg_class c JOIN pg_constraint ON conrelid = c.oid JOIN pg_class t ON t.oid = confrelid
            WHERE {self.OWN} AND NOT t.relispartition"""):  # fmt: skip
            yield relation_fact(*fact)


class MariaDB:
    dialect = "mysql"
    KINDS = _kinds(
        integer="tinyint smallint mediumint int bigint year", decimal="decimal", float="float double",
        date="date", text="char varchar tinytext text mediumtext longtext enum set",
        binary="binary varbinary blob", time="time", datetime="datetime timestamp", uuid="uuid",
    )  # fmt: skip

    def __init__(self, connection, refusal):
        self.cursor = connection.cursor()
        self.refusal = refusal

    @classmethod
    @contextlib.contextmanager
    def start(cls):
        pymysql = library("pymysql")
        with (
            mariadb.server() as server,
            pymysql.connect(unix_socket=server.socket, user="root", autocommit=True) as link,
        ):
            yield cls(link, pymysql.Error)

    def rows(self, query):
        self.cursor.execute(query)
        return self.cursor.fetchall()

    def reset(self):
        for statement in ("DROP DATABASE IF EXISTS zoo", "CREATE DATABASE zoo", "USE zoo"):
            self.cursor.execute(statement)

    def accepts(self, statement):
        try:
            self.cursor.execute(statement)
        except self.refusal:
            return False
        return True

    def tables(self):
        return [name for (name,) in self.rows("SHOW TABLES")]

    def columns(self, table):
        return [row[0] for row in self.rows(f"SHOW COLUMNS FROM {table}")]

    def constraints(self, table):
        return re.findall(r"CONSTRAINT `(\w+)`", self.rows(f"SHOW CREATE TABLE {table}")[0][1])

    def indexes(self, table):
        return list(dict.fromkeys(f"`{row[2]}`" for row in self.rows(f"SHOW INDEX FROM {table}")))

    def catalog(self):
        for table in self.tables():
            for position, (name, written, null, _, default, extra) in enumerate(
                self.rows(f"SHOW COLUMNS FROM {table}"), 1
            ):
                numbered = "auto_increment" in extra
                is_boolean = written == "tinyint(1)" and default in (None, "0", "1") and not numbered
                kind = "boolean" if is_boolean else self.KINDS[re.match(r"\w+", written)[0]]
                labels = re.findall("'(.*?)'", written) if written.startswith("enum") else ()
                yield column_fact(
                    table, position, name, kind, null == "YES", numbered, "GENERATED" in extra, labels
                )
            keys = {}
            for _, repeats, name, _, column, order, *_ in self.rows(f"SHOW INDEX FROM {table}"):
                keys.setdefault((name, not repeats), []).append("-" * (order == "D" and repeats) + column)
            for (name, unique), columns in keys.items():
                yield key_fact(table, "" if name == "PRIMARY" else name, columns, name == "PRIMARY", unique)
            definition = self.rows(f"SHOW CREATE TABLE {table}")[0][1].replace("`", "").replace(", ", ",")
            pattern = r"CONSTRAINT (\w+) FOREIGN KEY \((.*?)\) REFERENCES (\w+) \((.*?)\)"
            pattern += r"(?: ON DELETE (CASCADE|SET NULL))?"
            for name, columns, target, target_columns, action in re.findall(pattern, definition):
                yield relation_fact(table, name, [columns], target, [target_columns], action)


class SQLite:
    """SQLite reports a type as it was written, so a kind is taken from its affinity."""

    dialect = "sqlite"

    def __init__(self):
        self.connection = sqlite3.connect(":memory:")

    @classmethod
    @contextlib.contextmanager
    def start(cls):
        database = cls()
        try:
            yield database
        finally:
            database.connection.close()

    def rows(self, query):
        return self.connection.execute(query).fetchall()

    def reset(self):
        self.connection.close()
        self.connection = sqlite3.connect(":memory:", isolation_level=None)

    def accepts(self, statement):
        try:
            self.connection.execute(statement)
        except sqlite3.Error:
            return False
        return True

    def tables(self):
        return [
            name
            for (name,) in self.rows(
                "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
            )
        ]

    def columns(self, table):
        return [row[1] for row in self.rows(f"PRAGMA table_xinfo({table})")]

    def indexes(self, table):
        return [row[1] for row in self.rows(f"PRAGMA index_list({table})") if row[3] == "c"]

    def _primary_key(self, table):
        return [
            row[1]
            for row in sorted(self.rows(f"PRAGMA table_xinfo({table})"), key=lambda row: row[5])
            if row[5]
        ]

    def catalog(self):
        affinities = _kinds(integer="INT", text="CHAR TEXT", float="REAL", decimal="NUM")
        for table in self.tables():
            indexes, primary = self.rows(f"PRAGMA index_list({table})"), self._primary_key(table)
            is_rowid = bool(primary) and all(row[3] != "pk" for row in indexes)
            for number, name, written, not_null, _, in_key, hidden in self.rows(
                f"PRAGMA table_xinfo({table})"
            ):
                kind = next((kind for part, kind in affinities.items() if part in written.upper()), "binary")
                yield column_fact(
                    table, number + 1, name, kind, not (not_null or in_key), in_key and is_rowid, hidden
                )
            if is_rowid:
                yield key_fact(table, "", primary, True, True)
            for _, name, unique, origin, partial in indexes:
                parts = [row for row in self.rows(f"PRAGMA index_xinfo({name})") if row[5]]
                if all(row[2] for row in parts):
                    columns = ["-" * (row[3] and origin == "c") + row[2] for row in parts]
                    yield key_fact(
                        table, name if origin == "c" else "", columns, origin == "pk", unique and not partial
                    )
            yield from self._relations(table)

    def _relations(self, table):
        """Leave out those that refer to nothing, as the reader does with a warning."""
        keys = {}
        for number, _, target, column, target_column, _, on_delete, _ in self.rows(
            f"PRAGMA foreign_key_list({table})"
        ):
            keys.setdefault((number, target, on_delete), []).append((column, target_column))
        for (_, target, on_delete), pairs in keys.items():
            columns, named = zip(*pairs, strict=True)
            target_columns = named if named[0] else self._primary_key(target)
            if len(columns) == len(target_columns) and set(target_columns) <= set(self.columns(target)):
                yield relation_fact(table, "", columns, target, target_columns, on_delete)


DATABASES = {"postgres": Postgres, "mariadb": MariaDB, "sqlite": SQLite}
