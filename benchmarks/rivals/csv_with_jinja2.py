"""What a team would write in place of tplgen for a CSV: read every row, and rewrite every file."""

import csv
from pathlib import Path

import jinja2

TEMPLATE = jinja2.Template(
    '''\
from faults.base import Fault


class {{ row["name"] }}(Fault):
    """{{ row["message"] }}"""

    code = {{ row["code"] }}
    area = "{{ row["area"] | lower }}"
{% if row["retry_after"] %}
    retry_after = {{ row["retry_after"] }}
{% endif %}
''',
    trim_blocks=True,
    keep_trailing_newline=True,
)

if __name__ == "__main__":
    Path("by_jinja2").mkdir(exist_ok=True)
    with open("faults.csv", newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            Path("by_jinja2", f"{row['name'].lower()}.py").write_text(TEMPLATE.render(row=row))
