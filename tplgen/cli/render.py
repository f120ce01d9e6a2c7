"""`tplgen render`"""

from collections.abc import Iterable

from tplgen.cli.arguments import add_encoding_option, definitions, parser_for
from tplgen.config import SQL_DIALECTS, why_not_data_names
from tplgen.diagnostics import error
from tplgen.engine.one_off import run_one_off
from tplgen.engine.status import Status
from tplgen.job import Job


def run(arguments: list[str]) -> int:
    parser = parser_for("render")
    parser.add_argument("template", metavar="TEMPLATE")
    parser.add_argument("models", nargs="*", metavar="MODEL")
    parser.add_argument(
        "--data", action="append", metavar="NAME=FILE", help="make a symbol of a YAML, JSON, TOML or CSV file"
    )
    parser.add_argument(
        "--functions", action="append", metavar="FILE", help="let the template call this Python"
    )
    parser.add_argument("-D", dest="defines", action="append", metavar="NAME=VALUE", help="answer a prompt")
    parser.add_argument(
        "-I", dest="include_dirs", action="append", metavar="DIR", help="look for includes here"
    )
    parser.add_argument(
        "--each", metavar="SYMBOL", help="render once for each instance, as a job's `each` does"
    )
    parser.add_argument("--dialect", choices=SQL_DIALECTS, help="of SQL models (default: guessed)")
    parser.add_argument("--out-dir", metavar="DIR", help="write the files that the template creates here")
    add_encoding_option(parser)
    options = parser.parse_intermixed_args(arguments)
    job = Job(
        "render",
        templates=(options.template,),
        models=tuple(options.models),
        data=_data_files(options.data or ()),
        functions=tuple(options.functions or ()),
        defines=definitions(options.defines or ()),
        include_dirs=tuple(options.include_dirs or ()),
        each=options.each,
        encoding=options.encoding,
        dialect=options.dialect,
        out_dir=options.out_dir or ".",
    )
    run_one_off(job, write_files=options.out_dir is not None)
    return Status.FINE


def _data_files(pairs: Iterable[str]) -> dict[str, str]:
    """Return the files of `--data NAME=FILE` flags by name."""
    files = []
    for pair in pairs:
        name, _, path = pair.partition("=")
        if not path:
            raise error(f"--data {pair} lacks a name or a file", hint="write it as --data Fault=faults.csv")
        files.append((name.removeprefix("%"), path))
    if why := why_not_data_names(name for name, _ in files):
        raise error(why, hint="write it as --data Fault=faults.csv")
    return dict(files)
