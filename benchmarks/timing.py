"""Timing whole processes, and printing the results."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROUNDS = 15
SCALE_ROUNDS = 3
MAXRSS_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10

BIN = Path(sys.executable).parent
TPLGEN = [str(BIN / "tplgen"), "generate"]
DOIT = [str(BIN / "doit"), "generate"]


class Sample(NamedTuple):
    seconds: float
    megabytes: float = 0.0


Samples = dict[str, list[Sample]]

Edit = Callable[[], tuple[Path, str]]
"""Edits an input. Returns the output that must change, and a text that it will then hold."""


def measure(command: list[str], folder: Path) -> Sample:
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    assert process.stderr
    with process.stderr:
        messages = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = status
    if status:
        raise SystemExit(f"{messages.decode(errors='replace')}{command} failed")
    # A child starts with its parent's peak, so a smaller one cannot be seen.
    is_own_peak = usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Sample(seconds, usage.ru_maxrss / MAXRSS_A_MEGABYTE if is_own_peak else 0.0)


def measure_edit(edit: Edit, folder: Path) -> Sample:
    output, expected = edit()
    sample = measure(TPLGEN, folder)
    if expected not in output.read_text():
        raise SystemExit(f"the edit did not reach {output}")
    return sample


def watch_latencies(edit: Edit, folder: Path) -> list[Sample]:
    samples = []
    with subprocess.Popen([TPLGEN[0], "watch"], cwd=folder, stdout=subprocess.PIPE, text=True) as watcher:
        try:
            next(line for line in watcher.stdout or () if line.startswith("watching"))
            for _ in range(ROUNDS):
                time.sleep(0.5)
                output, expected = edit()
                start = time.perf_counter()
                while expected not in output.read_text():
                    if watcher.poll() is not None:
                        raise SystemExit("the watcher ended")
                    time.sleep(0.001)
                samples.append(Sample(time.perf_counter() - start))
        finally:
            watcher.terminate()
    return samples


def median_seconds(samples: list[Sample]) -> float:
    return median(sample.seconds for sample in samples)


def show(title: str, samples: Samples, unit: float) -> None:
    print(f"\n{title}")
    for label, runs in samples.items():
        seconds, peak = median_seconds(runs), max(run.megabytes for run in runs)
        memory = f"{peak:5.0f} MB" if peak else ""
        print(f"  {label:56} {seconds:7.3f} s {memory:8} {seconds / unit:7.3f}", flush=True)
