"""One run: a template over an IDL file."""

import contextlib
import sys
from collections.abc import Iterator

from tplgen import limits
from tplgen.diagnostics import TplgenError
from tplgen.entirex.loading import Templates, load_idl
from tplgen.entirex.runtime.outputs import Outputs
from tplgen.entirex.runtime.renderer import Renderer
from tplgen.entirex.runtime.state import State
from tplgen.entirex.settings import Settings
from tplgen.language import Host

_FRAMES_A_LEVEL = 4  # of Python's, for each statement that is inside another


def render(host: Host, template_path: str, idl_path: str, settings: Settings, output: str = "") -> None:
    """`output` receives what no %file claims; the empty path is standard output."""
    idl = load_idl(host, idl_path)
    templates = Templates(host, template_path, settings)
    mistakes = []
    for found in (*idl.diagnostics, *templates.mistakes(templates.main)):
        if found.severity == "error":
            mistakes.append(found)
        else:
            host.warn(found)
    if mistakes:
        raise TplgenError(*mistakes)
    outputs = Outputs(output)
    with room_to_recurse():
        state = State(idl, idl_path, settings, outputs, host.warn)
        Renderer(state, templates, with_origins=host.tracing).render()
    for finished in outputs.finish():
        host.write(finished)


@contextlib.contextmanager
def room_to_recurse() -> Iterator[None]:
    """Let tplgen's limits be met before Python's. Calls from Python to Python use no C stack."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(usual + (limits.CALL_DEPTH + 1) * (limits.NESTING + 2) * _FRAMES_A_LEVEL)
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)
