"""The project's own tasks. `./do list` shows them."""

import subprocess
import sys
from typing import Any

from tplgen.tasks import task_generate, task_watch

__all__ = ["task_generate", "task_watch"]

DOIT_CONFIG = {"default_tasks": ["generate"]}


def _commands(*commands: str, takes_arguments: bool = False) -> dict[str, Any]:
    task = {"actions": list(commands), "verbosity": 2, "io": {"capture": False}}
    return task | ({"pos_arg": "arguments"} if takes_arguments else {})


def _script(path: str) -> dict[str, Any]:
    def run(arguments: list[str]) -> bool:  # no shell, so folder names and globs arrive as typed
        return subprocess.call([sys.executable, path, *arguments]) == 0

    return _commands(takes_arguments=True) | {"actions": [run]}


def task_test() -> dict[str, Any]:
    """Run the tests, or those under the given paths."""
    return _commands("pytest -q -n auto %(arguments)s", takes_arguments=True)


def task_test_windows() -> dict[str, Any]:
    """Run the engine's and the commands' tests on Windows, or under Wine; or `quick`, or the given paths."""
    return _script("scripts/wine.py") | {"basename": "test-windows"}


def task_coverage() -> dict[str, Any]:
    """Run the tests, or those under the given paths, with coverage. The engine must reach 90%."""
    return _commands(
        "coverage erase",
        "coverage run -m pytest -q -n auto %(arguments)s",
        "coverage combine --quiet",
        'coverage report "--include=tplgen/*" "--omit=tplgen/engine/*"',
        'coverage report "--include=tplgen/engine/*" --fail-under=90',
        takes_arguments=True,
    )


def task_lint() -> dict[str, Any]:
    """Check style, formatting, types, the direction of imports, and that generated/ is up to date."""
    return _commands(
        "ruff check", "ruff format --check", "mypy", "lint-imports --no-cache", "tplgen check --diff"
    )


def task_bench() -> dict[str, Any]:
    """Measure tplgen beside scripts and other generators; name parts or a folder of migrations."""
    return _commands("python -m benchmarks.compare %(arguments)s", takes_arguments=True)


def task_vsix() -> dict[str, Any]:
    """Package the VS Code extension as editors/vscode/dist/tplgen.vsix. It needs Node.js."""
    return _commands("cd editors/vscode && npm install --no-package-lock && npm run package")


def task_clarion_match() -> dict[str, Any]:
    """Compare generated source with Clarion's own: ./do clarion_match GENERATED REFERENCE."""
    return _script("scripts/clarion_match.py")


def task_harbour_match() -> dict[str, Any]:
    """Compare the xBase preprocessor with Harbour's: ./do harbour_match FOLDER... -I DIR."""
    return _script("scripts/harbour_match.py")
