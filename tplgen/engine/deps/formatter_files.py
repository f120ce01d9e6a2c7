"""The files that a job's formatter may read: those that its command names, and its settings.

tplgen cannot see what another program opens. So it lists the likely paths, and those that exist become
dependencies. A job's `format_inputs` adds the rest.
"""

import os
import posixpath
import re

from tplgen.engine.fs.git import work_tree_top

_SCRIPT_ENDINGS = ("js", "cjs", "mjs", "ts", "cts", "mts")
_PYTHON = ("pyproject.toml", "setup.cfg", "tox.ini")

SETTINGS = {
    "autopep8": (*_PYTHON, ".pep8", ".flake8", ".pycodestyle"),
    "biome": ("biome.json", "biome.jsonc", ".editorconfig"),
    "black": ("pyproject.toml",),
    "clang-format": (".clang-format", "_clang-format", ".clang-format-ignore"),
    "csharpier": (".csharpierrc", ".csharpierrc.json", ".csharpierrc.yaml", ".editorconfig"),
    "deno": ("deno.json", "deno.jsonc"),
    "dprint": ("dprint.json", "dprint.jsonc", ".dprint.json", ".dprint.jsonc"),
    "eslint": tuple(f"eslint.config.{ending}" for ending in _SCRIPT_ENDINGS),
    "gofmt": (),
    "isort": (*_PYTHON, ".isort.cfg", ".editorconfig"),
    "ktlint": (".editorconfig",),
    "mdformat": (".mdformat.toml",),
    "prettier": (
        *("package.json", "package.yaml", ".prettierrc", ".prettierignore", ".editorconfig"),
        *(f".prettierrc.{ending}" for ending in ("json", "json5", "yaml", "yml", "toml", *_SCRIPT_ENDINGS)),
        *(f"prettier.config.{ending}" for ending in _SCRIPT_ENDINGS),
    ),
    "ruff": ("ruff.toml", ".ruff.toml", "pyproject.toml"),
    "rustfmt": ("rustfmt.toml", ".rustfmt.toml"),
    "shfmt": (".editorconfig",),
    "sqlfluff": (*_PYTHON, ".sqlfluff", ".sqlfluffignore"),
    "stylua": ("stylua.toml", ".stylua.toml", ".editorconfig"),
    "taplo": ("taplo.toml", ".taplo.toml"),
    "yapf": (*_PYTHON, ".style.yapf"),
}
"""The names of each well-known formatter's settings files."""


def program_name(word: str) -> str:
    """Return a program's name without its folder, ending or version: `bin/clang-format-18.exe`."""
    return re.sub(r"(-\d+)?([.@].*)?$", "", re.split(r"[/\\]", word)[-1].lower())


def named_paths(command: tuple[str, ...]) -> list[str]:
    """Return each argument that may be a path, and each such word in `--config=x` or in a shell's script."""
    words = (word for word in (*command, *_words(command)) if re.fullmatch(r"[^-{}\n][^{}\n]*", word))
    return sorted({posixpath.normpath(word.replace("\\", "/")) for word in words})


def settings_paths(command: tuple[str, ...], folder: str, root: str) -> list[str]:
    """Return where settings for an output in `folder` may be: there or above, up to the repository's top.

    A command that names no known formatter may be a script that calls any of them.
    """
    formatters = SETTINGS.keys() & map(program_name, _words(command)) or SETTINGS.keys()
    names = sorted({name for formatter in formatters for name in SETTINGS[formatter]})
    folders = [folder]
    while folders[-1] != ".":
        folders.append(posixpath.dirname(folders[-1]) or ".")
    folders += ("/".join([".."] * (level + 1)) for level in range(_levels_above(root)))
    return [name if folder == "." else f"{folder}/{name}" for folder in folders for name in names]


def _levels_above(root: str) -> int:
    root = os.path.realpath(root)
    top = work_tree_top(root) or os.path.abspath(os.sep)
    return root.rstrip(os.sep).count(os.sep) - top.rstrip(os.sep).count(os.sep)


def _words(command: tuple[str, ...]) -> list[str]:
    return [word for argument in command for word in re.findall(r"""[^\s='"|&;<>()]+""", argument)]
