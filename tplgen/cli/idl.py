"""`tplgen idl`: the command line of the EntireX IDL compiler."""

import argparse
from collections.abc import Iterable, Iterator

from tplgen.cli.arguments import add_encoding_option, definitions, parser_for
from tplgen.diagnostics import error
from tplgen.engine.one_off import run_one_off
from tplgen.engine.status import Status
from tplgen.job import Job
from tplgen.languages.entirex.language import CommandLinePlan
from tplgen.languages.entirex.settings import Settings


def run(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_intermixed_args(list(_with_idl_apart(arguments)))
    job = Job(
        "idl",
        "entirex",
        templates=tuple(options.templates),
        models=(*options.named_idl, *options.bare_idl),
        include_dirs=tuple(options.include_dirs),
        out_dir=options.out_dir,
        encoding=options.encoding,
    )
    run_one_off(job, lambda job, *_: _plan(job, options))
    return Status.FINE


def _plan(job: Job, options: argparse.Namespace) -> CommandLinePlan:
    template = _only(job.templates, "template", "-t FILE")
    idl = _only(job.models, "IDL file", "-idl FILE, or as the last argument")
    settings = Settings(
        options=definitions(options.defines),
        switches=frozenset(options.switches),
        include_dirs=job.include_dirs,
        base_name=options.base_name,
        trace_level=options.trace_level,
        deprecated=options.deprecated,
    )
    return CommandLinePlan(template, idl, settings)


def _parser() -> argparse.ArgumentParser:
    parser = parser_for("idl")
    add = parser.add_argument

    def add_list(flag: str, name: str, value: str, meaning: str) -> None:
        add(flag, dest=name, action="append", default=[], metavar=value, help=meaning)

    add("bare_idl", nargs="*", metavar="IDL", help="the IDL file")
    add_list("-t", "templates", "TEMPLATE", "the template, or a kit such as kit:idl-c")
    add_list("-idl", "named_idl", "IDL", "the IDL file, if it is not the last argument")
    add_list("-D", "defines", "NAME=VALUE", "set the option $(NAME)")
    add_list("-P", "switches", "NAME", "make #ifdef NAME true")
    add_list("-I", "include_dirs", "DIR", "look for included and executed templates here")
    add("-F", dest="base_name", metavar="BASE", help="the value of %%Format (default: the IDL file's name)")
    add("-o", dest="out_dir", default=".", metavar="DIR", help="where the files of %%file go")
    add("-T", dest="trace_level", type=int, default=0, metavar="LEVEL", help="trace: 1 loops, 2 statements")
    add("-deprecated", action="store_true", help="allow %%size")
    add_encoding_option(parser)
    add("-help", action="help", help=argparse.SUPPRESS)
    return parser


def _with_idl_apart(arguments: Iterable[str]) -> Iterator[str]:
    """Split `-idlFILE` in two. argparse does that only for flags of one letter."""
    for argument in arguments:
        if argument.startswith("-idl") and argument[4:5] not in ("", "="):
            yield from ("-idl", argument[4:])
        else:
            yield argument


def _only(paths: tuple[str, ...], what: str, how: str) -> str:
    if not paths:
        raise error(f"there is no {what}", hint=f"give it with {how}")
    if len(paths) > 1:
        hint = "run it once for each, or make them a job of tplgen.toml"
        raise error(f"tplgen idl takes one {what}, but got {', '.join(paths)}", hint=hint)
    return paths[0]
