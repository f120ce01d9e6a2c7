"""A CSV of 10,000 rows with one module a row, beside a script that uses csv and Jinja2."""

import shutil
import sys
from collections import defaultdict
from itertools import count
from pathlib import Path

from benchmarks.timing import (
    ROUNDS,
    SCALE_ROUNDS,
    TPLGEN,
    Samples,
    measure,
    measure_edit,
    median_seconds,
    show,
    watch_latencies,
)

ROWS = 10_000
SCRIPT = [sys.executable, str(Path(__file__).parent / "rivals/csv_with_jinja2.py")]
CONFIGURATION = """\
[jobs.faults]
templates = ["fault.tpl"]
data = {Fault = "faults.csv"}
each = "%Fault"
output = "by_tplgen/%(LOWER(%Fault)).py"
"""
TEMPLATE = '''\
from faults.base import Fault


class %Fault(Fault):
    """%FaultMessage"""

    code = %FaultCode
    area = "%(LOWER(%FaultArea))"
#IF(%FaultRetryAfter)
    retry_after = %FaultRetryAfter
#ENDIF
'''


def write_rows(folder: Path, edited_message: str = "Not edited.") -> None:
    """Write the CSV. Every third message needs quotes, and one row has the message given."""
    lines = ["name,code,area,message,retry_after"]
    for number in range(ROWS):
        message = f"Unit {number} has stopped." if number % 3 else f'"Unit {number} is hot, so wait."'
        message = edited_message if number == ROWS // 2 else message
        lines.append(f"Fault{number},0x{number:04X},Area{number % 40},{message},{number % 7 or ''}")
    (folder / "faults.csv").write_text("\n".join(lines) + "\n")


def write_project(folder: Path) -> None:
    (folder / "tplgen.toml").write_text(CONFIGURATION)
    (folder / "fault.tpl").write_text(TEMPLATE)
    write_rows(folder)


def loop(scratch: Path) -> None:
    write_project(scratch)
    edits = count()

    def edit() -> tuple[Path, str]:
        message = f"Edit {next(edits)}."
        write_rows(scratch, message)
        return scratch / f"by_tplgen/fault{ROWS // 2}.py", message

    samples: Samples = defaultdict(list)
    for _ in range(SCALE_ROUNDS):
        for name in ("by_jinja2", "by_tplgen", ".tplgen"):
            shutil.rmtree(scratch / name, ignore_errors=True)
        (scratch / "tplgen.lock").unlink(missing_ok=True)
        samples["script, from nothing"].append(measure(SCRIPT, scratch))
        samples["tplgen, from nothing"].append(measure(TPLGEN, scratch))
    for _ in range(ROUNDS):
        samples["tplgen, one row edited"].append(measure_edit(edit, scratch))
        samples["script, one row edited"].append(measure(SCRIPT, scratch))
        samples["tplgen, nothing to do"].append(measure(TPLGEN, scratch))
    if _files(scratch / "by_tplgen") != _files(scratch / "by_jinja2"):
        raise SystemExit("tplgen and the script wrote different bytes")
    samples["watch, from save to output"] = watch_latencies(edit, scratch)
    title = f"{ROWS:,} rows of a CSV; the last column is the share of the script's time after an edit"
    show(title, samples, median_seconds(samples["script, one row edited"]))


def _files(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}
