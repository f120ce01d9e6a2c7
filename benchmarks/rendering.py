"""Rendering alone, in lines a second: models are loaded, templates compiled, and nothing is written."""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import yaml

from benchmarks.rivals import with_jinja2, with_mako
from tplgen.config import find_project
from tplgen.engine.one_off import load_one_off

ROUNDS = 9


def renderers() -> dict[str, Callable[[], list[str]]]:
    loaded = load_one_off(find_project().jobs["records"])
    models = (yaml.load(Path(path).read_bytes(), yaml.CSafeLoader) for path in loaded.job.models)
    tables = [table for model in models for table in model["tables"]]

    return {
        "tplgen": lambda: [loaded.run(module).outputs[0].text for module in loaded.modules],
        "jinja2": lambda: [with_jinja2.render(table) for table in tables],
        "mako": lambda: [with_mako.render(table) for table in tables],
    }


def main(folder: str) -> None:
    os.chdir(folder)
    tools = renderers()
    first, *others = (render() for render in tools.values())
    if any(texts != first for texts in others):
        raise SystemExit("the tools rendered different text")
    lines = sum(text.count("\n") for text in first)
    seconds: dict[str, list[float]] = {name: [] for name in tools}
    for _ in range(ROUNDS):
        for name, render in tools.items():
            start = time.perf_counter()
            render()
            seconds[name].append(time.perf_counter() - start)
    print(f"\nRendering alone, {lines:,} lines")
    for name in tools:
        print(f"  {name:8} {lines / median(seconds[name]):12,.0f} lines a second")


if __name__ == "__main__":
    main(sys.argv[1])
