"""The SQL project that is measured: PostgreSQL tables of 20 columns, each with a foreign key and an index.

Names and types are drawn with a fixed seed, and few columns are alike, so that no cache is flattered.
"""

import random
from pathlib import Path

from benchmarks.workload import Workload

COLUMNS = 20
WORDS = """
    account amount author balance batch budget carrier channel city code colour comment country credit
    customer deadline depot discount driver email grade height invoice label level limit margin member note
    origin owner parcel phone price quota rank rate reason region route score season shelf size status
    street supplier tariff ticket title total vendor volume weight width zone
""".split()  # noqa: SIM905
TYPES = (
    *("integer NOT NULL", "integer", "bigint NOT NULL DEFAULT 0", "smallint", "double precision"),
    *("text", "text NOT NULL", "varchar({size}) NOT NULL", "varchar({size})", "numeric(12, 2) NOT NULL"),
    *("boolean NOT NULL DEFAULT false", "date", "timestamptz NOT NULL DEFAULT now()", "uuid", "jsonb"),
)


def configuration(kit: str = "pydantic") -> str:
    return f'[jobs.rows]\ntemplates = ["kit:{kit}"]\nmodels = ["db/*.sql"]\nout_dir = "by_tplgen"\n'


def migrations(tables: int) -> dict[str, str]:
    files = {f"db/{number:05}_create.sql": _table(number) for number in range(tables)}
    return {"tplgen.toml": configuration(), **files}


def dump(tables: int) -> dict[str, str]:
    return {"tplgen.toml": configuration(), "db/schema.sql": "".join(map(_table, range(tables)))}


def add_migration(workload: Workload) -> tuple[Path, str]:
    """Add a column in a new migration. Return the output, and a text that it will then hold."""
    number = workload.next_edit()
    statement = f"ALTER TABLE record_7 ADD COLUMN edit_{number} integer;\n"
    (workload.root / f"db/9{number:04}_alter.sql").write_text(statement)
    return workload.root / "by_tplgen/record_7.py", f"edit_{number}:"


def edit_dump(workload: Workload) -> tuple[Path, str]:
    """Add a column to a table near the start of the dump, which moves every later line."""
    path, number = workload.root / "db/schema.sql", workload.next_edit()
    heading = "CREATE TABLE record_7 (\n"
    path.write_text(path.read_text().replace(heading, f"{heading}    edit_{number} integer,\n"))
    return workload.root / "by_tplgen/record_7.py", f"edit_{number}:"


def _table(number: int) -> str:
    draw = random.Random(number)
    names = draw.sample(
        [f"{first}_{second}" for first in draw.sample(WORDS, 8) for second in WORDS], COLUMNS - 2
    )
    columns = [
        "id bigserial PRIMARY KEY",
        f"parent_id bigint REFERENCES record_{number // 2} (id)",
        *(f"{name} {draw.choice(TYPES).format(size=draw.randrange(10, 260, 10))}" for name in names),
    ]
    body = ",\n".join(f"    {column}" for column in columns)
    index = f"CREATE INDEX record_{number}_parent ON record_{number} (parent_id);"
    return f"CREATE TABLE record_{number} (\n{body}\n);\n{index}\n"
