"""`tplgen preprocess`"""

import argparse
import os
import sys

from tplgen.cli.arguments import add_encoding_option, definitions, parser_for
from tplgen.config import XBASE_DIALECTS
from tplgen.diagnostics import Location
from tplgen.engine.one_off import one_off_inputs, run_one_off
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
        dialect=options.dialect,
        encoding=options.encoding,
        newline=options.newline,
    )
    job = job._replace(templates=tuple(_rule_file(name, job) for name in options.rule_files))
    run_one_off(job, lambda job, *_: XbasePlan(job, _show_rewrite if options.trace else None))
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
    add(
        "--dialect",
        choices=XBASE_DIALECTS,
        type=str.lower,
        help="the compiler to follow where the two differ",
    )
    add_encoding_option(parser)
    add("--newline", choices=("lf", "crlf"), help="of the output (default: lf)")
    add("--trace", action="store_true", help="show each rewrite and its rule on standard error")
    return parser


def _rule_file(name: str, job: Job) -> str:
    """Return the path of a rule file, looking in the include folders too, as the compilers do."""
    if os.path.exists(name):
        return name
    job, inputs = one_off_inputs(job)
    return inputs.find(name, job.include_dirs) or name


def _show_rewrite(location: Location, rewrite: Rewrite) -> None:
    rule = rewrite.rule
    lines = (f"{location}: {rule.title} at {rule.location}", f"  - {rewrite.before}", f"  + {rewrite.after}")
    print(*(line.rstrip() for line in lines), sep="\n", file=sys.stderr)
