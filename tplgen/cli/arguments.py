"""The argument parser and the options that several commands share."""

import argparse
from collections.abc import Iterable
from functools import partial

from tplgen.cli.dispatch import COMMANDS
from tplgen.diagnostics import error
from tplgen.text import encoding_named


def parser_for(command: str) -> argparse.ArgumentParser:
    """Return a parser for `command` that has no options yet."""
    summary = COMMANDS[command]
    return argparse.ArgumentParser(
        formatter_class=partial(argparse.HelpFormatter, width=100),  # the default width imports shutil
        prog=f"tplgen {command}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        allow_abbrev=False,  # an abbreviation would break when a release adds a similar flag
    )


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


def _encoding(name: str) -> str:
    if known := encoding_named(name):
        return known
    raise argparse.ArgumentTypeError(f"{name} is no encoding; try cp850, cp1252 or utf-8")


def _positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("must be a whole number, 1 or more")
    return int(text)
