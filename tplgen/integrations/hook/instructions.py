"""What the hook asks the user to type. Each command must work at the first try."""

import os
import shlex
from collections.abc import Iterator

from tplgen.integrations.hook.git import Git

_MOST_NAMES = 200  # on one command line


def add(git: Git, paths: list[str]) -> str:
    return _message(
        "Generated files are not staged. Stage them:", [*_batches(git, "git add", paths)], _again()
    )


def generate_and_add(git: Git, paths: list[str]) -> str:
    folder = git.from_top(".")
    generate = "tplgen generate" if folder == "." else f"(cd {shlex.quote(folder)} && tplgen generate)"
    commands = [generate, *_batches(git, "git add", paths)]
    return _message("Generated files are out of date. Generate and stage them:", commands, _again())


def respell(git: Git, staged_names: dict[str, str]) -> str:
    """Return how to stage outputs in place of the entries that name them in another letter case."""
    commands = [
        *_batches(git, "git rm --cached --force --quiet", sorted(staged_names.values())),
        *_batches(git, "git add", sorted(staged_names)),
    ]
    return _message("Generated files are staged in another letter case. Rename them:", commands, _again())


def restore(git: Git, paths: list[str], tree: str) -> str:
    """Return how to stage files from `tree`, for when `git add` would stage the outputs of unstaged edits."""
    request = (
        "The staged generated files do not match the staged part of your work.\n"
        "Stage the ones that do; your own files stay as they are:"
    )
    commands = [*_batches(git, f"git restore --staged --source={tree}", paths)]
    if _index_name().endswith(".lock"):  # git made an index for this commit, from the work tree
        return _message(
            request, commands, "Then stage your own changes, and commit with no -a and no file names."
        )
    return _message(request, commands, _again())


def _again() -> str:
    if _index_name().startswith("next-index"):  # as `git commit FILE` calls it
        return "Then commit again, naming these files as well as your own."
    return "Then commit again."


def _index_name() -> str:
    return os.path.basename(os.environ.get("GIT_INDEX_FILE", ""))


def _message(request: str, commands: list[str], then: str) -> str:
    return "\n".join([request, *(f"  {command}" for command in commands), then])


def _batches(git: Git, command: str, paths: list[str]) -> Iterator[str]:
    names = [shlex.quote(_as_pathspec(git.from_top(path))) for path in paths]
    for start in range(0, len(names), _MOST_NAMES):
        yield " ".join([command, *names[start : start + _MOST_NAMES]])


def _as_pathspec(path: str) -> str:
    return f":(literal){path}" if path.startswith("-") or "[" in path else path
