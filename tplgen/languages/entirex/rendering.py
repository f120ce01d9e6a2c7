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
    """Render and write all outputs. Text outside any %file goes to `output`; "" is standard output."""
    idl = load_idl(host, idl_path)
    templates = Templates(host, template_path, settings)
    errors = []
    for found in (*idl.diagnostics, *templates.errors(templates.main)):
        if found.severity == "error":
            errors.append(found)
        else:
            host.warn(found)
    if errors:
        raise TplgenError(*errors)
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
