"""What a team would write in place of tplgen: load every model, and rewrite every file."""

from pathlib import Path
from typing import Any

import jinja2
import yaml

TYPES = {"LONG": "int", "STRING": "str", "REAL": "float", "BYTE": "bool"}
TEMPLATE = jinja2.Template(
    '''\
from dataclasses import dataclass


@dataclass
class {{ table["name"] }}:
    """{{ table["description"] }}"""

{% for field in table["fields"] %}
    {{ field["name"].lower() }}: {{ types[field["type"]] }}
{% endfor %}
''',
    trim_blocks=True,
    keep_trailing_newline=True,
)


def render(table: dict[str, Any]) -> str:
    return TEMPLATE.render(table=table, types=TYPES)


if __name__ == "__main__":
    Path("by_jinja2").mkdir(exist_ok=True)
    for path in sorted(Path("models").glob("*.yaml")):
        for table in yaml.load(path.read_bytes(), yaml.CSafeLoader)["tables"]:
            Path("by_jinja2", f"{table['name'].lower()}.py").write_text(render(table))
