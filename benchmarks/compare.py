"""tplgen beside what it replaces: `python -m benchmarks.compare [PART | MIGRATION_FOLDER]...`.

Whole processes are timed, in turn, so that a slow spell of the machine falls on all of them alike.
"""

import compileall
import subprocess
import sys
import tempfile
from collections import defaultdict
from functools import partial
from pathlib import Path

from benchmarks import daily_loop, data, sql
from benchmarks.editor import editor
from benchmarks.timing import (
    DOIT,
    ROUNDS,
    SCALE_ROUNDS,
    TPLGEN,
    Sample,
    Samples,
    measure,
    measure_edit,
    median_seconds,
    show,
    watch_latencies,
)
from benchmarks.workload import MILLION_LINES, Workload, dictionary

RIVALS = ("jinja2", "mako")


def run_rival(name: str, workload: Workload) -> Sample:
    workload.forget(name)
    return measure([sys.executable, str(Path(__file__).parent / f"rivals/with_{name}.py")], workload.root)


def run_tplgen(workload: Workload, samples: Samples, label: str) -> None:
    workload.forget("tplgen")
    samples[f"{label}, from nothing"].append(measure(TPLGEN, workload.root))
    samples[f"{label}, nothing to do"].append(measure(TPLGEN, workload.root))
    if (workload.root / "models").exists():
        samples[f"{label}, one table edited"].append(measure_edit(workload.edit_one_table, workload.root))


def check_same_bytes(workload: Workload) -> None:
    for name in RIVALS:
        run_rival(name, workload)
        if workload.outputs(name) != workload.outputs("tplgen"):
            raise SystemExit(f"tplgen and the {name} script wrote different bytes")


def loop(scratch: Path) -> None:
    workload = Workload(scratch, dictionary(1000, 100))
    samples: Samples = defaultdict(list)
    for _ in range(ROUNDS):
        for name in RIVALS:
            samples[f"{name} script"].append(run_rival(name, workload))
        run_tplgen(workload, samples, "tplgen")
        samples["doit, nothing to do"].append(measure(DOIT, workload.root))
    samples["watch, from save to output"] = watch_latencies(workload.edit_one_table, workload.root)
    check_same_bytes(workload)
    faster = min(median_seconds(samples[f"{name} script"]) for name in RIVALS)
    show(
        "1,000 tables in 100 files; the last column is the share of the faster script's time", samples, faster
    )


def scale(scratch: Path) -> None:
    workloads = {
        "1,000 tables in 100 files": Workload(scratch / "small", dictionary(1000, 100)),
        "10,000 tables in 1,000 files": Workload(scratch / "large", dictionary(10_000, 1000)),
        "1,000 tables in one file": Workload(scratch / "single", dictionary(1000, 1)),
        "10,000 tables in one file": Workload(scratch / "large-single", dictionary(10_000, 1)),
        "a million lines": Workload(scratch / "long", MILLION_LINES),
    }
    samples: Samples = defaultdict(list)
    for _ in range(SCALE_ROUNDS):
        for label, workload in workloads.items():
            run_tplgen(workload, samples, label)
    first = median_seconds(next(iter(samples.values())))
    show("Scale; the last column is the multiple of the first row's time", samples, first)


def render(scratch: Path) -> None:
    Workload(scratch, dictionary(1000, 100))
    # In a process of its own: this one must stay small, as its memory counts towards its children's peaks.
    subprocess.run([sys.executable, "-m", "benchmarks.rendering", scratch], check=True)


PARTS = {
    "sql": sql.loop,
    "sql-scale": sql.scale,
    "kits": sql.kits,
    "generators": sql.generators,
    "loop": loop,
    "scale": scale,
    "data": data.loop,
    "render": render,
    "hook": daily_loop.hook,
    "prettier": daily_loop.prettier,
    "editor": editor,
}

if __name__ == "__main__":
    if unknown := [part for part in sys.argv[1:] if part not in PARTS and not Path(part).is_dir()]:
        raise SystemExit(f"{unknown[0]} is no folder and no part; the parts are {', '.join(PARTS)}")
    compileall.compile_dir(Path(__file__).parents[1] / "tplgen", quiet=1)  # as installing does
    for part in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            PARTS.get(part, partial(sql.real_folder, Path(part).resolve()))(Path(folder))
