"""Real rows go from each database through its driver, SQLAlchemy, Pydantic and zod, and back."""

import contextlib
import dataclasses
import json
import re
import warnings

import pytest
import sqlalchemy as sa
from sqlalchemy.orm import Session

from tests.kits.support import ALL_MODELS, DIALECTS, generated, importing, job, link_node_modules, tsc
from tests.support import mariadb, postgres
from tests.support.project import Folder

WIRE = {"Binary": "base64", "BigIntegers": "bigint", "NonFinite": True}
SHARED = {"Index": True, "SharedEnums": True, "NullableElements": True}

CLIENT = """\
import { z } from "zod";
import * as schemas from "./SCHEMAS/index.js";

declare const require: (path: string) => { [name: string]: unknown[] };
const result: { [name: string]: unknown } = {};
for (const [name, rows] of Object.entries(require("../rows.json"))) {
  const schema = (schemas as unknown as { [name: string]: z.ZodType })[name];
  result[name] = rows.map((row) => z.encode(schema, schema.parse(row)));
}
console.log(JSON.stringify(result));
"""


@dataclasses.dataclass
class Server:
    """`create` runs a script in a new database and returns its URL; `dump` returns that database's DDL."""

    create: object
    dump: object


@contextlib.contextmanager
def postgres_server(folder):
    with postgres.cluster() as cluster:

        def create(script):
            name = cluster.database(script)
            return sa.make_url(f"postgresql+psycopg://postgres@/{name}?host={cluster.folder}")

        def dump(url):
            text = cluster.run("pg_dump", "--schema-only", url.database)
            text = re.sub(r"(?m)^(--|\\).*", "", text)
            return sorted(" ".join(statement.split()) for statement in text.split(";"))

        yield Server(create, dump)


@contextlib.contextmanager
def mysql_server(folder):
    with mariadb.server() as server:

        def create(script):
            return sa.make_url(f"mysql+pymysql://root@/{server.database(script)}?unix_socket={server.socket}")

        def dump(url):
            text = server.run("mariadb-dump", "--no-data", "--compact", url.database)
            return sorted(line.rstrip(",") for line in text.splitlines())

        yield Server(create, dump)


@contextlib.contextmanager
def sqlite_server(folder):
    def create(script):
        url = sa.make_url(f"sqlite:///{folder.root}/{len(list(folder.root.glob('*.db')))}.db")
        with connected(url) as connection:
            connection.connection.executescript(script)
        return url

    def dump(url):
        """SQLite keeps a statement's text, so ask what it understood."""
        with connected(url) as connection:
            inspector = sa.inspect(connection)
            parts = ("columns", "pk_constraint", "foreign_keys", "indexes", "check_constraints")
            found = [getattr(inspector, f"get_multi_{part}")() for part in parts]
        plain = json.dumps([sorted(part.items()) for part in found], default=str)
        return re.sub(r'"name": (null|"\w+_(pkey|fkey|check)")|\\"|\'', "", plain).split("}")

    yield Server(create, dump)


@contextlib.contextmanager
def connected(url):
    engine = sa.create_engine(url, poolclass=sa.NullPool)
    with warnings.catch_warnings(action="error"), engine.begin() as connection:
        yield connection


class Stack:
    def __init__(self, dialect, folder, server, load):
        self.dialect, self.folder, self.server = dialect, folder, server
        self.schema, _, self.rows = ALL_MODELS[dialect].read_text(encoding="utf-8").rpartition("-- rows")
        self.url = server.create(self.schema + self.rows)
        self.orm, self.models, self.records = load("orm"), load("models"), load("records")
        tables = [*self.orm.Base.metadata.tables.values(), *self.orm.ViewBase.metadata.tables.values()]
        self.tables = {table.name.title().replace("_", ""): table for table in tables}

    def driver_rows(self, name, url=None):
        """Return the table's rows as dicts, with no conversion by SQLAlchemy."""
        with connected(url or self.url) as connection:
            cursor = connection.connection.cursor()
            cursor.execute(f"SELECT * FROM {self.tables[name].fullname}")
            keys = [column[0] for column in cursor.description]
            return [dict(zip(keys, row, strict=True)) for row in cursor.fetchall()]

    def as_json(self, name, rows):
        model = getattr(self.models, name)
        return sorted(model.model_validate(row).model_dump_json(by_alias=True) for row in rows)


@pytest.fixture(scope="module", params=DIALECTS)
def stack(request, tmp_path_factory):
    dialect = request.param
    folder = generated(
        Folder(tmp_path_factory.mktemp(dialect)),
        job("orm", "sqlalchemy", dialect, **SHARED),
        job("records", "python", dialect, **SHARED),
        job("models", "pydantic", dialect, FromAttributes=True, CreateAndUpdate=True, **SHARED, **WIRE),
        job("plain", "zod", dialect, **SHARED, **WIRE),
        job("rich", "zod", dialect, Names="camel", Dates="Date", Frozen=True, **SHARED, **WIRE),
    )
    servers = {"postgres": postgres_server, "mysql": mysql_server, "sqlite": sqlite_server}
    with servers[dialect](folder) as server, importing(folder) as load:
        yield Stack(dialect, folder, server, load)


def test_the_driver_and_the_orm_give_the_models_the_same_rows(stack):
    assert len(stack.tables) >= 2
    with connected(stack.url) as connection, Session(connection) as session:
        for name in stack.tables:
            mapped = getattr(stack.orm, name)
            result = session.execute(sa.select(mapped))
            objects = list(result if isinstance(mapped, sa.Table) else result.scalars())
            assert objects
            assert stack.as_json(name, objects) == stack.as_json(name, stack.driver_rows(name))


def test_literal_defaults_are_those_that_the_database_fills_in(stack):
    compared = 0
    for name, table in stack.tables.items():
        model, record = getattr(stack.models, name), getattr(stack.records, name)
        rows = [model.model_validate(row) for row in stack.driver_rows(name)]
        for attribute, field in model.model_fields.items():
            if not field.is_required() and field.default is not None:
                values = [getattr(row, attribute) for row in rows]
                assert field.default in [it.rstrip() if attribute == "state" and it else it for it in values]
                compared += 1
        defaults = [field.default for field in model.model_fields.values() if not field.is_required()]
        assert defaults == [
            field.default_factory() if callable(field.default_factory) else field.default
            for field in dataclasses.fields(record)
            if field.default is not field.default_factory
        ], table
    assert compared == {"postgres": 21, "mysql": 10, "sqlite": 6}[stack.dialect]


@pytest.mark.parametrize("schemas", ["plain", "rich"])
def test_json_comes_back_from_zod_intact(stack, schemas):
    folder = stack.folder
    if not (folder / "node_modules").exists():
        link_node_modules(folder)
    sent = {name: stack.as_json(name, stack.driver_rows(name)) for name in stack.tables}
    text = ", ".join(f'"{name}": [{", ".join(rows)}]' for name, rows in sent.items())
    folder.write({"rows.json": f"{{{text}}}", "client.ts": CLIENT.replace("SCHEMAS", schemas)})
    tsc(folder, "--outDir", "build", "client.ts")
    returned = json.loads(folder.run("node", "build/client.js", env={"TZ": "Asia/Kolkata"}).stdout)

    for name, rows in sent.items():
        model = getattr(stack.models, name)
        before = [model.model_validate_json(row) for row in rows]
        after = [model.model_validate(row) for row in returned[name]]
        assert list(map(comparable, after)) == list(map(comparable, before))


def comparable(row):
    """NaN equals nothing, and a JavaScript date has milliseconds only."""
    return {
        key: "NaN" if value != value
        else value.replace(microsecond=value.microsecond // 1000 * 1000) if hasattr(value, "timestamp")
        else value
        for key, value in row
    }  # fmt: skip


def test_create_all_gives_the_catalogue_that_the_schema_gave(stack):
    original = stack.server.create(re.sub(r"CREATE VIEW .*", "", stack.schema))
    rebuilt = stack.server.create("SELECT 1;")
    with connected(rebuilt) as connection:
        stack.orm.Base.metadata.create_all(connection)
        if stack.dialect == "postgres":  # SQLAlchemy ties only a primary key's sequence to its column
            connection.exec_driver_sql("ALTER SEQUENCE numbers_ticket_seq OWNED BY numbers.ticket")
    found, wanted = (set(stack.server.dump(url)) for url in (rebuilt, original))
    assert len(wanted) > 20
    assert not found ^ wanted, "\n".join(["rebuilt:", *found - wanted, "original:", *wanted - found])


def test_the_orm_inserts_what_the_create_models_took_from_json(stack):
    empty = stack.server.create(stack.schema)
    names = {table: name for name, table in stack.tables.items()}
    for table in stack.orm.Base.metadata.sorted_tables:
        name = names[table]
        mapped, create = getattr(stack.orm, name), getattr(stack.models, f"{name}Create")
        rows = stack.as_json(name, stack.driver_rows(name))
        with connected(empty) as connection, Session(connection) as session:
            for row in rows:
                values = create.model_validate_json(row).model_dump(exclude_unset=True)
                session.execute(sa.insert(mapped).execution_options(render_nulls=True), [values])
        assert without_ids(stack.as_json(name, stack.driver_rows(name, empty))) == without_ids(rows)


def without_ids(rows):
    return sorted(re.sub(r'^\{"id":"[0-9]+",', "", row) for row in rows)
