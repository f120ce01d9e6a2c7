"""What a team would write in place of tplgen: load every model, and rewrite every file."""

from pathlib import Path
from typing import Any

import yaml
from mako.template import Template

TYPES = {"LONG": "int", "STRING": "str", "REAL": "float", "BYTE": "bool"}
TEMPLATE = Template('''\
from dataclasses import dataclass


@dataclass
class ${table["name"]}:
    """${table["description"]}"""

% for field in table["fields"]:
    ${field["name"].lower()}: ${types[field["type"]]}
% endfor
''')


def render(table: dict[str, Any]) -> str:
    return TEMPLATE.render(table=table, types=TYPES)


if __name__ == "__main__":
    Path("by_mako").mkdir(exist_ok=True)
    for path in sorted(Path("models").glob("*.yaml")):
        for table in yaml.load(path.read_bytes(), yaml.CSafeLoader)["tables"]:
            Path("by_mako", f"{table['name'].lower()}.py").write_text(render(table))
