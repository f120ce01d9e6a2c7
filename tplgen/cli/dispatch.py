"""Finds the command, and turns whatever it raises into a message and an exit status."""

import os
import sys
from importlib import import_module

from tplgen import __version__
from tplgen.diagnostics import Diagnostic, TplgenError, did_you_mean, error
from tplgen.engine.console import Console, escape_unencodable_output
from tplgen.engine.status import Status

COMMANDS = {
    "generate": "render what changed, and write what differs",
    "check": "say what generate would change",
    "watch": "generate, then again after each edit",
    "hook": "generate, and fail until the result is staged (for pre-commit)",
    "explain": "say why a module is stale or was last rendered, and what it reads",
    "blame": "show the template line and the model element behind a generated line",
    "lint": "report every error in templates and models",
    "prompts": "list the prompts that a job's templates ask",
    "init": "set up a project in this folder",
    "clean": "remove the outputs that nobody edited",
    "render": "render one Clarion template to standard output",
    "idl": "run an EntireX template, with the IDL compiler's flags",
    "preprocess": "preprocess an xBase source to standard output",
}

_HELP = """\
usage: tplgen COMMAND [OPTION...]

Keeps generated code in step with its templates and models.

{}

`tplgen COMMAND --help` shows a command's options, and `tplgen --version` the version."""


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
    return Status.ERROR


def _run(arguments: list[str]) -> int:
    command, *rest = arguments or ["--help"]
    if command in COMMANDS:
        status: int = import_module(f"tplgen.cli.{command}").run(rest)
        return status
    if command in ("--version", "-V"):
        print(f"tplgen {__version__}")
    elif command in ("--help", "-h", "help"):
        print(_HELP.format("\n".join(f"  {name:12}{summary}" for name, summary in COMMANDS.items())))
    else:
        raise error(
            f"there is no command {command}", hint=did_you_mean(command, COMMANDS, "see `tplgen --help`")
        )
    return Status.FINE if arguments else Status.ERROR
