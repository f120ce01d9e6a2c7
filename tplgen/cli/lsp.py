"""`tplgen lsp`"""

import argparse
from importlib.util import find_spec

from tplgen.cli.arguments import parser_for
from tplgen.diagnostics import error
from tplgen.engine.status import Status


def run(arguments: list[str]) -> int:
    parser = parser_for("lsp")
    add = parser.add_argument
    add("--run-functions", action="store_true", help="run the Python files that jobs name in `functions`")
    add("--run-formatters", action="store_true", help="pass the preview through the job's `format`")
    add("--stdio", action="store_true", help=argparse.SUPPRESS)  # many clients add it; there is no other way
    options = parser.parse_args(arguments)
    if find_spec("pygls") is None:
        hint = "install tplgen with its `lsp` extra, tplgen[lsp], or add it with `pip install pygls`"
        raise error("the language server needs pygls, which is not installed", hint=hint)
    from tplgen.integrations.lsp.analysis.projects import Permissions
    from tplgen.integrations.lsp.server import serve

    serve(Permissions(options.run_functions, options.run_formatters))
    return Status.FINE
