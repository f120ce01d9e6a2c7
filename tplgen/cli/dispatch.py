"""Finds the command, and turns whatever it raises into a message and an exit status."""

import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING

from tplgen import __version__
from tplgen.diagnostics import Diagnostic, TplgenError, did_you_mean, error
from tplgen.engine.console import Console, Verbosity, escape_unencodable_output
from tplgen.engine.status import Status

if TYPE_CHECKING:
    from argparse import ArgumentParser

COMMANDS = {
    "generate": "render what changed, and write what differs",
    "check": "say what generate would change",
    "watch": "generate, then again after each edit",
    "hook": "generate, and fail until the result is staged (for pre-commit)",
    "explain": "say why a module is stale or was last rendered, and what it reads",
    "blame": "show the template line and the model element behind a generated line",
    "lint": "report every error in templates and models",
    "model": "show the tables, columns, keys and relations that tplgen understood",
    "prompts": "list the prompts that a job's templates ask",
    "init": "set up a project in this folder",
    "clean": "remove the outputs that nobody edited",
    "render": "render one Clarion template to standard output",
    "idl": "run an EntireX template, with the IDL compiler's flags",
    "preprocess": "preprocess an xBase source to standard output",
    "lsp": "run the language server, for an editor",
    "completion": "print the script that completes tplgen's command line in a shell",
    "help": "show a command's options",
}

_GLOBAL_FLAGS = ("-q", "--quiet", "-v", "--verbose")

_HELP = """\
usage: tplgen [-C FOLDER] [-q | -v] COMMAND [OPTION...]

Keeps generated code in step with its templates and models.

{}

`tplgen help COMMAND` shows a command's options, and `tplgen --version` the version."""


class HelpRequested(Exception):
    """`--help` was given. It carries the command's parser, which `help` and completion need too."""

    def __init__(self, parser: "ArgumentParser") -> None:
        self.parser = parser


def dispatch(arguments: list[str]) -> int:
    """Run the command that `arguments` name and return its exit status. No error escapes as a traceback."""
    escape_unencodable_output()
    try:
        return _run(arguments)
    except TplgenError as failure:
        Console().show(failure.diagnostics)
    except KeyboardInterrupt:
        return Status.INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # so the flush at exit cannot fail
    except Exception as unexpected:
        if os.environ.get("TPLGEN_DEBUG"):
            raise
        hint = "this is a fault in tplgen; please report it, with what TPLGEN_DEBUG=1 prints"
        Console().show([Diagnostic(f"internal error: {unexpected!r}", hint=hint)])
    finally:
        Console.verbosity = Verbosity.NORMAL
    return Status.ERROR


def run_command(command: str, arguments: list[str]) -> int:
    status: int = import_module(f"tplgen.cli.{command}").run(arguments)
    return status


def check_command(command: str) -> None:
    if command not in COMMANDS:
        kind = "option" if command.startswith("-") else "command"
        hint = did_you_mean(command, [*COMMANDS, "--help", "--version"], "see `tplgen --help`")
        raise error(f"there is no {kind} {command}", hint=hint)


def overview() -> str:
    return _HELP.format("\n".join(f"  {name:12}{summary}" for name, summary in COMMANDS.items()))


def split_global_options(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Return the global options that stand before the command, and the rest."""
    index = 0
    while index < len(arguments) and (arguments[index] in _GLOBAL_FLAGS or arguments[index][:2] == "-C"):
        index += 2 if arguments[index] == "-C" else 1
    return arguments[:index], arguments[index:]


def _run(arguments: list[str]) -> int:
    if not arguments and "_ARGCOMPLETE" in os.environ:
        import_module("tplgen.cli.completion").complete()
    options, words = split_global_options(arguments)
    command, *rest = words or ["--help"]
    if command in ("--version", "-V"):
        print(f"tplgen {__version__}")
    elif command in ("--help", "-h"):
        print(overview())
    else:
        check_command(command)
        try:
            return run_command(command, options + rest)
        except HelpRequested as request:
            print(request.parser.format_help(), end="")
    return Status.FINE if words else Status.ERROR
