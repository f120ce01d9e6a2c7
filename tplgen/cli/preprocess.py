"""`tplgen preprocess`"""

import argparse
import os
import sys

from tplgen.cli.arguments import add_encoding_option, definitions, parser_for
from tplgen.diagnostics import Location
from tplgen.engine.console import Console
from tplgen.engine.one_off import OneOff
from tplgen.engine.status import Status
from tplgen.job import Job
from tplgen.languages.xbase.language import XbasePlan
from tplgen.languages.xbase.rewriting.expander import Rewrite


def run(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    job = Job(
        "preprocess",
        language="xbase",
        models=(options.source,),
        defines=definitions(pair if "=" in pair else f"{pair}=" for pair in options.defines),
        include_dirs=tuple(options.include_dirs),
        encoding=options.encoding,
        newline=options.newline,
    )
    one_off = OneOff(job._replace(templates=tuple(_rule_file(name, job) for name in options.rule_files)))
    plan = XbasePlan(one_off.job, _show_rewrite if options.trace else None)
    host = one_off.host()
    try:
        for module in plan.modules():
            plan.render(module.name, host)
    finally:  # a doubt about the encoding may explain the error
        Console().show(host.warnings)
    one_off.deliver(host.outputs)
    return Status.FINE


def _parser() -> argparse.ArgumentParser:
    parser = parser_for("preprocess")
    add = parser.add_argument
    add("source", metavar="FILE")
    for flag, name, metavar, meaning in (
        ("-I", "include_dirs", "DIR", "look for includes here"),
        ("-D", "defines", "NAME[=VALUE]", "define a constant"),
        ("-u", "rule_files", "RULES", "read this header first; no rules are built in"),
    ):
        add(flag, dest=name, action="append", default=[], metavar=metavar, help=meaning)
    add_encoding_option(parser)
    add("--newline", choices=("lf", "crlf"), help="of the output (default: lf)")
    add("--trace", action="store_true", help="show each rewrite and its rule on standard error")
    return parser


def _rule_file(name: str, job: Job) -> str:
    """As the compilers do, look in the include folders for one that is not where it is said to be."""
    if os.path.exists(name):
        return name
    search = OneOff(job)
    return search.host().find(name, search.job.include_dirs) or name


def _show_rewrite(location: Location, rewrite: Rewrite) -> None:
    rule = rewrite.rule
    lines = (f"{location}: {rule.title} at {rule.location}", f"  - {rewrite.before}", f"  + {rewrite.after}")
    print(*(line.rstrip() for line in lines), sep="\n", file=sys.stderr)
