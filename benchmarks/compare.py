"""tplgen beside the scripts that it replaces: `python -m benchmarks.compare [loop] [scale] [render]`.

Whole processes are timed, in turn, so that a slow spell of the machine falls on all of them alike.
"""

import compileall
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.workload import MILLION_LINES, Workload, dictionary

ROUNDS = 9
SCALE_ROUNDS = 3
RIVALS = ("jinja2", "mako")
MAXRSS_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10

BIN = Path(sys.executable).parent
TPLGEN = [str(BIN / "tplgen"), "generate"]
DOIT = [str(BIN / "doit"), "generate"]


class Sample(NamedTuple):
    seconds: float
    megabytes: float = 0.0


Samples = dict[str, list[Sample]]


def measure(command: list[str], folder: Path) -> Sample:
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = status
    if status:
        raise SystemExit(f"{command} failed")
    # A child starts with its parent's peak, so a smaller one cannot be seen.
    is_own_peak = usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Sample(seconds, usage.ru_maxrss / MAXRSS_A_MEGABYTE if is_own_peak else 0.0)


def run_rival(name: str, workload: Workload) -> Sample:
    workload.forget(name)
    return measure([sys.executable, str(Path(__file__).parent / f"rivals/with_{name}.py")], workload.root)


def run_tplgen(workload: Workload, samples: Samples, label: str) -> None:
    workload.forget("tplgen")
    samples[f"{label}, from nothing"].append(measure(TPLGEN, workload.root))
    samples[f"{label}, nothing to do"].append(measure(TPLGEN, workload.root))
    if (workload.root / "models").exists():
        workload.edit_one_table()
        samples[f"{label}, one table edited"].append(measure(TPLGEN, workload.root))


def watch_latencies(workload: Workload) -> list[Sample]:
    output = workload.root / "by_tplgen/table0.py"
    samples = []
    with subprocess.Popen(
        [TPLGEN[0], "watch"], cwd=workload.root, stdout=subprocess.PIPE, text=True
    ) as watcher:
        try:
            next(line for line in watcher.stdout or () if line.startswith("watching"))
            for _ in range(ROUNDS):
                time.sleep(0.5)
                expected = workload.edit_one_table()
                start = time.perf_counter()
                while expected not in output.read_text() and watcher.poll() is None:
                    time.sleep(0.001)
                samples.append(Sample(time.perf_counter() - start))
        finally:
            watcher.terminate()
    return samples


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
    samples["watch, from save to output"] = watch_latencies(workload)
    check_same_bytes(workload)
    faster = min(median(sample.seconds for sample in samples[f"{name} script"]) for name in RIVALS)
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
    first = median(sample.seconds for sample in next(iter(samples.values())))
    show("Scale; the last column is the multiple of the first row's time", samples, first)


def render(scratch: Path) -> None:
    Workload(scratch, dictionary(1000, 100))
    # In a process of its own: this one must stay small, as its memory counts towards its children's peaks.
    subprocess.run([sys.executable, "-m", "benchmarks.rendering", scratch], check=True)


def show(title: str, samples: Samples, unit: float) -> None:
    print(f"\n{title}")
    for label, runs in samples.items():
        seconds, peak = median(run.seconds for run in runs), max(run.megabytes for run in runs)
        memory = f"{peak:5.0f} MB" if peak else ""
        print(f"  {label:56} {seconds:7.3f} s {memory:8} {seconds / unit:7.3f}", flush=True)


PARTS = {"loop": loop, "scale": scale, "render": render}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        raise SystemExit(f"no part is called {min(unknown)}; the parts are {', '.join(PARTS)}")
    compileall.compile_dir(Path(__file__).parents[1] / "tplgen", quiet=1)  # as installing does
    for part in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[part](Path(folder))
