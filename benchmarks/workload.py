"""The project that is measured: tables of 20 fields, and one dataclass module for each."""

import re
import shutil
from pathlib import Path

FIELDS = 20
TYPES = ("LONG", "STRING", "REAL", "BYTE")

CONFIGURATION = """\
[jobs.records]
templates = ["record.tpl"]
models = ["models/*.yaml"]
each = "%File"
output = "by_tplgen/%(LOWER(%File)).py"
"""

TEMPLATE = '''\
from dataclasses import dataclass


@dataclass
class %File:
    """%FileDescription"""

#FOR(%Field)
  #CASE(%FieldType)
  #OF('LONG')
    %(LOWER(%FieldID)): int
  #OF('STRING')
    %(LOWER(%FieldID)): str
  #OF('REAL')
    %(LOWER(%FieldID)): float
  #OF('BYTE')
    %(LOWER(%FieldID)): bool
  #ENDCASE
#ENDFOR
'''

MILLION_LINES = {
    "tplgen.toml": '[jobs.long]\ntemplates = ["long.tpl"]\noutput = "by_tplgen/long.txt"\n',
    "long.tpl": "#DECLARE(%N)\n#LOOP,FOR(%N,1,1000000)\nvalue_%N = %(%N * 2)\n#ENDLOOP\n",
}


class Workload:
    def __init__(self, root: Path, files: dict[str, str]) -> None:
        self.root = root
        self._edits = 0
        for name, text in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)

    def forget(self, tool: str) -> None:
        """Remove all that a tool has left, so that it starts from nothing."""
        shutil.rmtree(self.root / f"by_{tool}", ignore_errors=True)
        if tool == "tplgen":
            shutil.rmtree(self.root / ".tplgen", ignore_errors=True)
            (self.root / "tplgen.lock").unlink(missing_ok=True)

    def next_edit(self) -> int:
        self._edits += 1
        return self._edits

    def edit_one_table(self) -> tuple[Path, str]:
        """Rename a field of the first table. Return its output, and a text that it will then hold."""
        model, new = self.root / "models/part0.yaml", f"Edit{self.next_edit()}"
        model.write_text(re.sub(r"\{name: \w+", f"{{name: {new}", model.read_text(), count=1))
        return self.root / "by_tplgen/table0.py", f"{new.lower()}:"

    def outputs(self, tool: str) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.root / f"by_{tool}").iterdir()}


def dictionary(tables: int, files: int) -> dict[str, str]:
    texts = {
        "tplgen.toml": CONFIGURATION,
        "record.tpl": TEMPLATE,
        "dodo.py": "from tplgen.tasks import task_generate\n",
    }
    each = tables // files
    for part in range(files):
        numbers = range(part * each, (part + 1) * each)
        texts[f"models/part{part}.yaml"] = "tables:\n" + "".join(map(_table, numbers))
    return texts


def _table(number: int) -> str:
    lines = [f"  - name: Table{number}", f"    description: The rows of table {number}", "    fields:"]
    for field in range(FIELDS):
        kind = TYPES[(number + field) % len(TYPES)]
        size = ", size: 40" if kind == "STRING" else ""
        lines.append(
            f"      - {{name: Field{field}, type: {kind}{size}, description: Value {field} of {number}}}"
        )
    return "\n".join(lines) + "\n"
