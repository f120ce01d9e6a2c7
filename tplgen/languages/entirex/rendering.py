"""One run: a template over an IDL file."""

import posixpath

from tplgen.diagnostics import Location, TplgenError, warning
from tplgen.language import Host
from tplgen.languages.entirex.loading import Templates, load_idl
from tplgen.languages.entirex.runtime.outputs import Outputs
from tplgen.languages.entirex.runtime.renderer import Renderer
from tplgen.languages.entirex.runtime.state import State
from tplgen.languages.entirex.settings import Settings
from tplgen.limits import room_to_recurse


@room_to_recurse()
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
    state = State(idl, idl_path, settings, outputs, host.warn)
    Renderer(state, templates, with_origins=host.tracing).render()
    for finished in outputs.finish():
        host.write(finished)
    if state.wanted_server_mapping:
        _warn_of_server_mapping(host, idl_path)


def _warn_of_server_mapping(host: Host, idl_path: str) -> None:
    for ending in (".svm", ".cvm"):
        if path := host.find(posixpath.splitext(idl_path)[0] + ending):
            host.warn(
                warning("server mapping files are not read", Location(path), "%SVM sequences are empty")
            )
