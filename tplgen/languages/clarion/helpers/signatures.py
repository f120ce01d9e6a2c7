"""Finds the helpers in a job's Python files without running them, so that an editor can list them."""

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning, with_location
from tplgen.job import Job
from tplgen.language import Inputs, Json
from tplgen.text import Source


class Helper(NamedTuple):
    name: str
    signature: str  # as a template calls it
    meaning: str  # its docstring
    location: Location

    def takes(self, count: int) -> bool:
        """Return whether the function can be called with this many arguments."""
        required, _, optional = self.signature.partition("(")[2].partition("[")
        least, more = (len(re.findall(r"\w+", part)) for part in (required, optional))
        return least <= count and ("..." in self.signature or count <= least + more)


def find_helpers(job: Job, inputs: Inputs) -> tuple[dict[str, Helper], list[Diagnostic]]:
    """Return the job's helpers by their names in capitals, and the errors and warnings about its files."""
    helpers: dict[str, Helper] = {}
    diagnostics: list[Diagnostic] = []
    for path in job.functions:
        try:
            found = inputs.parsed(inputs.read(path), "helpers", _public_functions)
        except TplgenError as failure:
            diagnostics += with_location(failure, Location(path)).diagnostics
            continue
        if not found:
            hint = "define one with def, or list imported ones in __all__"
            diagnostics.append(warning("this file has no public function", Location(path), hint))
        for name, signature, meaning, line in found:
            helper = Helper(name, signature, meaning, Location(path, line))
            if (first := helpers.setdefault(name.upper(), helper)) is not helper:
                message = f"{name} and {first.name} at {first.location} are one name to a template"
                diagnostics.append(Diagnostic(message, helper.location, "rename one"))
    return helpers, diagnostics


def _public_functions(source: Source) -> Json:
    """Return the names in `__all__`, or else the functions that the file defines without a leading `_`."""
    try:
        statements = list(_top_level(ast.parse(source.text, source.path)))
    except (SyntaxError, ValueError) as failure:
        raise syntax_error(failure, source.path) from None
    defined = {
        node.name: (node.name, _signature(node), ast.get_docstring(node) or "", node.lineno)
        for node in statements
        if isinstance(node, ast.FunctionDef)
    }
    for node in statements:
        match node:
            case ast.Assign([ast.Name("__all__")], ast.List(items) | ast.Tuple(items)):
                names = [str(item.value) for item in items if isinstance(item, ast.Constant)]
                return [defined.get(name, (name, f"{name}(...)", "", node.lineno)) for name in names]
    return [found for name, found in defined.items() if not name.startswith("_")]


def syntax_error(failure: Exception, path: str) -> TplgenError:
    location = Location(path, getattr(failure, "lineno", 0) or 0, getattr(failure, "offset", 1) or 1)
    return error(f"this is not valid Python: {getattr(failure, 'msg', failure)}", location)


def _top_level(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the statements that run on import, including those under `if` and `try`."""
    for child in ast.iter_child_nodes(node):
        yield child
        if isinstance(child, ast.If | ast.Try | ast.ExceptHandler | ast.With):
            yield from _top_level(child)


def _signature(function: ast.FunctionDef) -> str:
    if function.decorator_list:  # it may take other arguments
        return f"{function.name}(...)"
    names = [parameter.arg for parameter in (*function.args.posonlyargs, *function.args.args)]
    count = len(names) - len(function.args.defaults)
    required, optional = ", ".join(names[:count]), [*names[count:], *["..."] * bool(function.args.vararg)]
    rest = f"[{', ' * bool(required)}{', '.join(optional)}]" if optional else ""
    return f"{function.name}({required}{rest})"
