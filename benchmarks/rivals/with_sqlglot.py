"""What a team would write in place of tplgen: parse every migration, and rewrite every Pydantic module."""

import sys
from pathlib import Path

import jinja2
import sqlglot
from sqlglot import exp

TYPES = {
    **dict.fromkeys(("INT", "BIGINT", "SMALLINT", "BIGSERIAL"), "int"),
    **dict.fromkeys(("TEXT", "VARCHAR"), "str"),
    "DECIMAL": "Decimal",
    "BOOLEAN": "bool",
    "DOUBLE": "float",
    "UUID": "UUID",
    "DATE": "datetime.date",
    "TIMESTAMPTZ": "datetime.datetime",
}
TEMPLATE = jinja2.Template(
    """\
import datetime
from decimal import Decimal
from typing import Any
from uuid import UUID

from pydantic import BaseModel


class {{ table.title().replace("_", "") }}(BaseModel):
{% for name, type, required in columns %}
    {{ name }}: {{ type }}{{ "" if required else " | None = None" }}
{% endfor %}
""",
    trim_blocks=True,
)
REQUIRED = (exp.NotNullColumnConstraint, exp.PrimaryKeyColumnConstraint)

tables = {}
for path in sorted(Path(sys.argv[1]).glob("*.sql")):
    for statement in sqlglot.parse(path.read_text(), "postgres"):
        if isinstance(statement, exp.Create | exp.Alter) and statement.kind == "TABLE":
            columns = tables.setdefault(statement.this.find(exp.Table).name, [])
            for column in statement.find_all(exp.ColumnDef):
                required = any(isinstance(it.kind, REQUIRED) for it in column.constraints)
                columns.append((column.name, TYPES.get(column.kind.this.name, "Any"), required))
Path("by_script").mkdir(exist_ok=True)
for table, columns in tables.items():
    Path("by_script", f"{table}.py").write_text(TEMPLATE.render(table=table, columns=columns))
