"""`tplgen preprocess`"""

import sys

from tplgen.build.console import Console
from tplgen.build.oneoff import OneOff
from tplgen.build.status import Status
from tplgen.cli.arguments import definitions, parser_for
from tplgen.diagnostics import Location
from tplgen.job import Job
from tplgen.xbase.expander import Rewrite
from tplgen.xbase.language import XbasePlan


def run(arguments: list[str]) -> int:
    parser = parser_for("preprocess")
    parser.add_argument("source", metavar="FILE")
    for flag, name, metavar, meaning in (
        ("-I", "include_dirs", "DIR", "look for includes here"),
        ("-D", "defines", "NAME[=VALUE]", "define a constant"),
        ("-u", "rule_files", "RULES", "read this header first; no rules are built in"),
    ):
        parser.add_argument(flag, dest=name, action="append", default=[], metavar=metavar, help=meaning)
    parser.add_argument(
        "--trace", action="store_true", help="show each rewrite and its rule on standard error"
    )
    options = parser.parse_args(arguments)
    one_off = OneOff(
        Job(
            "preprocess",
            language="xbase",
            templates=tuple(options.rule_files),
            models=(options.source,),
            defines=definitions(pair if "=" in pair else f"{pair}=" for pair in options.defines),
            include_dirs=tuple(options.include_dirs),
        )
    )
    plan = XbasePlan(one_off.job, _show_rewrite if options.trace else None)
    host = one_off.host()
    for module in plan.modules():
        plan.render(module.name, host)
    Console().show(host.warnings)
    one_off.deliver(host.outputs)
    return Status.FINE


def _show_rewrite(location: Location, rewrite: Rewrite) -> None:
    rule = rewrite.rule
    lines = (f"{location}: {rule.title} at {rule.location}", f"  - {rewrite.before}", f"  + {rewrite.after}")
    print(*(line.rstrip() for line in lines), sep="\n", file=sys.stderr)
