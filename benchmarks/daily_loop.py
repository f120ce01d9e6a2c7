"""The hook beside `git status`, and prettier through `{paths}` beside prettier alone."""

import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

from benchmarks.timing import BIN, ROUNDS, TPLGEN, Samples, measure, median_seconds, show
from benchmarks.workload import Workload, dictionary

HOOK = [str(BIN / "tplgen"), "hook"]
STATUS = ["git", "status", "--porcelain"]
OTHER_FILES = 50_000
FORMATTED_FILES = 200

INTERFACES = """\
[jobs.interfaces]
templates = ["kit:typescript"]
models = ["models/*.yaml"]
out_dir = "by_tplgen"
"""


def hook(scratch: Path) -> None:
    others = {f"src/part{number // 100}/file{number}.txt": "x\n" for number in range(OTHER_FILES)}
    project = dictionary(1000, 100)
    in_subfolder = {f"api/{name}": text for name, text in project.items()}
    repositories = {
        "1,000 modules": (project, "."),
        "10,000 modules": (dictionary(10_000, 1000), "."),
        f"1,000 modules, with {OTHER_FILES:,} other files in the project's folder": (project | others, "."),
        f"1,000 modules in a subfolder, among {OTHER_FILES:,} other files": (in_subfolder | others, "api"),
    }
    for label, (files, folder) in repositories.items():
        root = Workload(scratch / "repository", files).root
        measure(TPLGEN, root / folder)
        _stage_an_unrelated_change(root)
        samples: Samples = defaultdict(list)
        for _ in range(ROUNDS):
            samples["git status"].append(measure(STATUS, root))
            samples["tplgen hook"].append(measure(HOOK, root))
        title = f"An unrelated commit; {label}; the last column is the multiple of git's time"
        show(title, samples, median_seconds(samples["git status"]))
        shutil.rmtree(root)


def _stage_an_unrelated_change(root: Path) -> None:
    git = ["git", "-c", "user.name=bench", "-c", "user.email=bench@example.org", "-c", "gc.auto=0"]
    for command in (["init", "-q"], ["add", "-A"], ["commit", "-q", "--no-verify", "-m", "start"]):
        subprocess.run([*git, *command], cwd=root, check=True)
    (root / "notes.txt").write_text("unrelated\n")
    subprocess.run([*git, "add", "notes.txt"], cwd=root, check=True)


def prettier(scratch: Path) -> None:
    program = shutil.which("prettier")
    if program is None:
        print("\nprettier is not on the PATH, so it is not measured")
        return
    files = dictionary(FORMATTED_FILES, 10) | {".prettierrc": '{"useTabs": true}\n'}
    command = 'format = ["prettier", "--write", "{paths}"]\n'
    plain = Workload(scratch / "plain", files | {"tplgen.toml": INTERFACES})
    formatted = Workload(scratch / "formatted", files | {"tplgen.toml": INTERFACES + command})
    samples: Samples = defaultdict(list)
    for _ in range(ROUNDS):
        plain.forget("tplgen")
        formatted.forget("tplgen")
        samples["tplgen generate without a formatter"].append(measure(TPLGEN, plain.root))
        paths = [f"by_tplgen/{name}" for name in plain.outputs("tplgen")]
        samples["prettier alone, in one call"].append(measure([program, "--write", *paths], plain.root))
        samples["tplgen generate with {paths}"].append(measure(TPLGEN, formatted.root))
    if plain.outputs("tplgen") != formatted.outputs("tplgen"):
        raise SystemExit("prettier wrote other bytes through tplgen")
    title = (
        f"{FORMATTED_FILES} TypeScript files from nothing; the last column is the multiple of prettier's time"
    )
    show(title, samples, median_seconds(samples["prettier alone, in one call"]))
