"""The words of the language, and the loop that each of them needs around it."""

from typing import Literal

from tplgen.diagnostics import Diagnostic, Location
from tplgen.languages.entirex.idl.model import BASE_TYPES, GROUP, REFERENCE

# "owner" is a program or a structure. "name" is all that an executed template keeps of a parameter.
Scope = Literal["file", "library", "program", "structure", "owner", "name", "parameter"]

SEQUENCES: dict[str, Scope] = {
    "Count": "file",
    "file": "file",
    "Format": "file",
    "LibCount": "file",
    "Alias": "library",
    "library": "library",
    "ProgCount": "library",
    "Method": "program",
    "program": "program",
    "SVMFormatArea": "program",
    "SVMMetaData": "program",
    "SVMRpcProtocol": "program",
    "SVMStringArea": "program",
    "SVMValueArea": "program",
    "x_struct": "structure",
    "NameCount": "owner",
    "name": "name",
    "0_index": "parameter",
    "1_index": "parameter",
    "2_index": "parameter",
    "3_index": "parameter",
    "after": "parameter",
    "before": "parameter",
    "direction": "parameter",
    "eLength": "parameter",
    "Index": "parameter",
    "index": "parameter",
    "member": "parameter",
    "outBlank": "parameter",
    "OutputLevel": "parameter",
    "SameLineComment": "parameter",
    "size": "parameter",
    "type": "parameter",
    "TypeAttribute": "parameter",
    "TypeAttributes": "parameter",
    "u_struct": "parameter",
    "Xparent": "parameter",
}

LOOP_NEEDS: dict[str, Scope] = {
    "library": "file",
    "program": "library",
    "x_struct": "library",
    "name": "owner",
}

UNBOUNDED_ARRAY = "UnboundedArray"
NUMBER_FORMATS = ("%NumberLine", "%OutputLevel", "%Xparent")
USING_TARGETS = (
    *BASE_TYPES,
    GROUP,
    REFERENCE,
    UNBOUNDED_ARRAY,
    *NUMBER_FORMATS,
    "%direction",
    "%Format",
    "%Index",
    "%index",
    "%member",
    "%outBlank",
)

FLAGS = (
    "IMS",
    "IMSONLY",
    "LowerCase",
    "Sanitize",
    "SanitizeCamelCased",
    "SanitizeCobol",
    "SanitizeDCOMWrapper",
    "SanitizePascalCased",
    "SanitizePLI",
    "UpperCase",
    "UpperCasePgm",
    "verbose",
)

_LOOPS: dict[Scope, tuple[str, str]] = {
    "library": ("%library", "%library { ... }"),
    "program": ("%program", "%library %program { ... }"),
    "structure": ("%x_struct", "%library %x_struct { ... }"),
    "owner": ("%program or %x_struct", "%library %program { ... }"),
    "name": ("%name", "%library %program %name { ... }"),
    "parameter": ("%name", "%library %program %name { ... }"),
}


def outside_loop(word: str, needed: Scope, location: Location | None, *, inherited: bool) -> Diagnostic:
    """Return the error for a word outside its loop. `inherited`: a calling template is in a %name loop."""
    loop, example = _LOOPS[needed]
    hint = f"put it inside {example}"
    if inherited and needed == "parameter":
        hint = "an executed template knows only the parameter's %name; pass this as an argument"
    return Diagnostic(f"%{word} needs a {loop} loop around it", location, hint)


def deprecated_size(location: Location | None) -> Diagnostic:
    return Diagnostic("%size is deprecated", location, "write %eLength")
