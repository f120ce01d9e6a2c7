"""`tplgen completion`, and the answers to a shell's Tab key.

argcomplete derives the candidates from each command's own parser, so a new command or flag needs nothing
here. An argument's metavar says what it holds; one that is not listed below is a file.
"""

import argparse
import contextlib
import os
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import argcomplete
from argcomplete.completers import DirectoriesCompleter, FilesCompleter
from argcomplete.lexers import split_line

from tplgen.cli.arguments import add_global_options, parser_for, parser_of
from tplgen.cli.dispatch import COMMANDS, split_global_options
from tplgen.config import find_project
from tplgen.diagnostics import TplgenError
from tplgen.engine.status import Status

_SHELLS = ("bash", "zsh", "fish")


def run(arguments: list[str]) -> int:
    parser = parser_for("completion")
    parser.add_argument("shell", choices=_SHELLS)
    print(argcomplete.shellcode(["tplgen"], shell=parser.parse_args(arguments).shell))
    return Status.FINE


def complete() -> None:
    """Give the shell the candidates for the line that it has put in the environment, and exit."""
    line, point = os.environ["COMP_LINE"], int(os.environ["COMP_POINT"])
    *_, words, _ = split_line(line, point)
    _, rest = split_global_options(words[1:])
    parser = argparse.ArgumentParser(prog="tplgen", allow_abbrev=False)
    parser.add_argument("--version", action="store_true", help="show the version")
    add_global_options(parser)
    _add_completers(parser)
    commands = parser.add_subparsers()
    for name, summary in COMMANDS.items():
        parents = [parser_of(name)] if rest[:1] == [name] else []  # importing every command would be slow
        _add_completers(commands.add_parser(name, help=summary, parents=parents, add_help=False))
    for flag, folder in pairwise(words):
        if flag == "-C":
            with contextlib.suppress(OSError):
                os.chdir(os.path.expanduser(folder))
    argcomplete.autocomplete(parser, always_complete_options=False)


def _add_completers(parser: argparse.ArgumentParser) -> None:
    for action in parser._actions:
        if not action.choices and action.metavar in _COMPLETERS:
            action.completer = _COMPLETERS[action.metavar]  # type: ignore[attr-defined]


def _jobs(**_: object) -> dict[str, str]:
    try:
        return {name: ", ".join(job.templates) for name, job in find_project().jobs.items()}
    except TplgenError:
        return {}


_COMPLETERS: dict[Any, Callable[..., Iterable[str]]] = {
    "JOB": _jobs,
    "JOB|FILE": lambda **given: [*_jobs(), *FilesCompleter()(**given)],
    "COMMAND": lambda **_: COMMANDS,
    **dict.fromkeys(("DIR", "FOLDER"), DirectoriesCompleter()),
    **dict.fromkeys(("N", "LEVEL", "NAME", "NAME=VALUE", "NAME[=VALUE]", "SYMBOL"), lambda **_: ()),
}
