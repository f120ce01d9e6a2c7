"""The argument parser and the options that several commands share."""

import argparse
import os
from collections.abc import Iterable
from functools import partial
from typing import Any, NoReturn

from tplgen.cli.dispatch import COMMANDS, HelpRequested, run_command
from tplgen.diagnostics import did_you_mean, error
from tplgen.engine.console import Console, Verbosity
from tplgen.text import encoding_named


class _Parser(argparse.ArgumentParser):
    """Applies the global options once the whole line is understood, and suggests a flag's spelling."""

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        return self._finish(*self.parse_known_args(args, namespace))

    def parse_intermixed_args(self, args: Any = None, namespace: Any = None) -> Any:
        return self._finish(*self.parse_known_intermixed_args(args, namespace))

    def print_help(self, file: object = None) -> NoReturn:
        raise HelpRequested(self)

    def _finish(self, options: argparse.Namespace, unknown: list[str]) -> argparse.Namespace:
        if unknown:
            hint = did_you_mean(unknown[0].partition("=")[0], self._option_string_actions)
            self.error(f"unrecognized arguments: {' '.join(unknown)}" + (f"; {hint}" if hint else ""))
        for folder in options.working_folders or ():
            _change_folder(folder)
        Console.verbosity = options.verbosity
        return options


def parser_for(command: str) -> argparse.ArgumentParser:
    """Return a parser for `command` that has only the global options."""
    summary = COMMANDS[command]
    parser = _Parser(
        formatter_class=partial(argparse.HelpFormatter, width=100),  # the default width imports shutil
        prog=f"tplgen {command}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        allow_abbrev=False,  # an abbreviation would break when a release adds a similar flag
    )
    add_global_options(parser)
    return parser


def parser_of(command: str) -> argparse.ArgumentParser:
    """Return the command's complete parser. The command stops at `--help`, before it does anything."""
    try:
        run_command(command, ["--help"])
    except HelpRequested as request:
        return request.parser
    raise AssertionError(f"tplgen {command} does not use parser_for")


def add_global_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("global options").add_argument
    add("-C", dest="working_folders", action="append", metavar="FOLDER", help="run as if started in FOLDER")
    for flags, verbosity, meaning in (
        (("-q", "--quiet"), Verbosity.QUIET, "print no progress, file names or summary"),
        (("-v", "--verbose"), Verbosity.VERBOSE, "name every file, however many there are"),
    ):
        add(*flags, dest="verbosity", action="store_const", const=verbosity, help=meaning)
    parser.set_defaults(verbosity=Verbosity.NORMAL)


def add_format_option(parser: argparse.ArgumentParser) -> None:
    meaning = "github: annotations for GitHub Actions (default: text)"
    parser.add_argument("--format", choices=("text", "github"), default="text", help=meaning)


def add_build_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("jobs", nargs="*", metavar="JOB", help="the jobs to run (default: all)")
    parser.add_argument("--fresh", action="store_true", help="ignore the cache, and render every module")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    parser.add_argument(
        "-j", dest="workers", type=_positive_integer, metavar="N", help="processes (default: one a core)"
    )


def add_encoding_option(parser: argparse.ArgumentParser) -> None:
    meaning = "of the output, and of inputs that are not Unicode (default: utf-8)"
    parser.add_argument("--encoding", type=_encoding, default="utf-8", help=meaning)


def definitions(pairs: Iterable[str]) -> dict[str, str]:
    """Return the values of `-D NAME=VALUE` flags by name."""
    table = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not name or not equals:
            raise error(f"-D {pair} is not a definition", hint="write it as -D NAME=VALUE")
        table[name] = value
    return table


def _change_folder(folder: str) -> None:
    try:
        os.chdir(folder or ".")
    except OSError as failure:
        cause = (failure.strerror or "").lower()
        raise error(f"cannot change to the folder {folder}: {cause}", hint="check what follows -C") from None


def _encoding(name: str) -> str:
    if known := encoding_named(name):
        return known
    raise argparse.ArgumentTypeError(f"{name} is no encoding; try cp850, cp1252 or utf-8")


def _positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("must be a whole number, 1 or more")
    return int(text)
