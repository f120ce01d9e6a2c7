"""TXA, an application as text. A partial export holds only modules or procedures."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from tplgen.diagnostics import Diagnostic, warning
from tplgen.notation.attributes import STRING
from tplgen.readers.clarion.declarations import read_moment, read_variables
from tplgen.readers.clarion.lines import END_OF_FILE, EXTRAS, Lines
from tplgen.readers.clarion.txa_embeds import read_embeds
from tplgen.readers.clarion.txa_prompts import read_answers
from tplgen.readers.document import Node
from tplgen.text import Source

Keyword = tuple[str, Callable[[Lines, str], Any]]
"""The key that a keyword sets, and how the rest of its line gives the value."""

_JOIN = re.compile(rf"(\S++)\s++(\S++)(\s++INNER\b)?(?:\s++CUSTOM\s*+\(\s*+({STRING})\s*+\))?", re.IGNORECASE)
_COMPILED = re.compile(
    r'^\s*#compile\s+"?([^"\n]*?\d{3}\.\w+)\b.*--\s*GENERATED', re.IGNORECASE | re.MULTILINE
)


def _as_written(_lines: Lines, rest: str) -> str:
    return rest


def _word_or_text(lines: Lines, rest: str) -> str:
    return lines.text(rest) if rest.startswith("'") else rest


def _template(_lines: Lines, rest: str) -> str:
    """Convert `Set Name` to `Name(Set)`."""
    words = rest.split()
    return f"{words[1]}({words[0]})" if len(words) == 2 else rest


def _present(_lines: Lines, _rest: str) -> bool:
    return True


def _absent(_lines: Lines, _rest: str) -> bool:
    return False


_APPLICATION: dict[str, Keyword] = {
    "VERSION": ("version", Lines.integer),
    "TODO": ("todo_template", _template),
    "HLP": ("help_file", Lines.text),
    "DICTIONARY": ("dictionary", Lines.text),
    "PROCEDURE": ("first_procedure", _as_written),
}
_MODULE: dict[str, Keyword] = {
    "NAME": ("name", _word_or_text),
    "INCLUDE": ("include", Lines.text),
    "NOPOPULATE": ("populate", _absent),
}
_PROCEDURE: dict[str, Keyword] = {
    "NAME": ("name", _word_or_text),
    "PROTOTYPE": ("prototype", Lines.text),
    "PARAMETERS": ("parameters", Lines.text),
    "GLOBAL": ("declare_globally", _present),
    "NOEXPORT": ("export", _absent),
}
_COMMON: dict[str, Keyword] = {
    "DESCRIPTION": ("description", Lines.text),
    "LONG": ("long_description", Lines.text),
    "FROM": ("template", _template),
    "CATEGORY": ("category", Lines.text),
    "CREATED": ("created", read_moment),
    "MODIFIED": ("modified", read_moment),
    "READONLY": ("read_only", _present),
}
_INSTANCE: dict[str, Keyword] = {
    "INSTANCE": ("instance", Lines.integer),
    "PARENT": ("parent", Lines.integer),
    "OWNER": ("owner_instance", Lines.integer),
    "PROCPROP": ("show", _present),
}
_FORMULA: dict[str, Keyword] = {
    "DEFINE": ("name", _as_written),
    "ASSIGN": ("assign", _as_written),
    "CLASS": ("class_name", _as_written),
    "INSTANCE": ("instance", Lines.integer),
    "DESCRIPTION": ("description", _as_written),
}


def read_document(source: Source, warnings: list[Diagnostic]) -> Node:
    lines = Lines(source, warnings)
    document = Node(lines.location)
    if lines.accept("APPLICATION"):
        document["application"] = read_application(lines)
    while True:
        if "program" not in document and lines.accept("PROGRAM"):
            document["program"] = read_module(lines)
        elif lines.accept("MODULE"):
            document.add("modules", read_module(lines))
        elif lines.accept("PROCEDURE"):
            document.add("procedures", read_procedure(lines))
            lines.accept("END")
        elif document and lines.header() == END_OF_FILE:
            _name_modules(document)
            _move_global_extensions(document)
            return document
        else:
            raise lines.unexpected(["[MODULE]", "[PROCEDURE]"] if document else ["[APPLICATION]"])


def _move_global_extensions(document: Node) -> None:
    """Give the application the extensions listed under [PROGRAM], as the IDE does. Code templates stay."""
    application, program = document.get("application"), document.get("program")
    if not (application and program and program.get("exported")):
        return
    staying = {
        each.get("instance") for each in (*program.get("embeds", ()), *application.get("extensions", ()))
    }
    extensions = program.pop("extensions", ())
    for extension in extensions:
        (program if extension.get("instance") in staying else application).add("extensions", extension)


def _name_modules(document: Node) -> None:
    """Name the modules that were exported without a name, from the project's list of files."""
    modules = document.get("modules", ())
    given = {str(module.get("name")).upper() for module in modules}
    project = str(document.get("application", {}).get("project", ""))
    files = [name for name in _COMPILED.findall(project) if name.upper() not in given]
    unnamed = [module for module in modules if "name" not in module]
    if len(files) == len(unnamed):
        for module, name in zip(unnamed, files, strict=True):
            module["name"] = name


def _read_keywords(lines: Lines, node: Node, known: Mapping[str, Keyword]) -> Node:
    for keyword, rest in lines.keywords():
        if keyword not in known:
            lines.pass_over(keyword, known)
            continue
        key, convert = known[keyword]
        node.marks[key] = lines.location
        value = convert(lines, rest)
        node[key] = node.get(key, "") + value if keyword == "LONG" else value
    return node


def _start(lines: Lines, known: Mapping[str, Keyword]) -> Node:
    """Return a new element, located at the header that was just read."""
    at = lines.location
    return _read_keywords(lines, Node(at._replace(line=max(at.line - 1, 1)), exported=True), known)


def _finish(lines: Lines, node: Node) -> Node:
    if EXTRAS in node.get("prompts", ()):
        del node["prompt_types"][EXTRAS]
        lines.merge_extras(node, node["prompts"].pop(EXTRAS))
    return node


def read_application(lines: Lines) -> Node:
    application = _start(lines, _APPLICATION)
    _read_sections(lines, application, _APPLICATION_SECTIONS)
    return _finish(lines, application)


def read_module(lines: Lines) -> Node:
    module = _start(lines, _MODULE)
    _read_sections(lines, module, _SECTIONS)
    while lines.accept("PROCEDURE"):
        module.add("procedures", read_procedure(lines))
    if lines.header() == END_OF_FILE:
        lines.warnings.append(
            warning("this module has no [END]", module.at, "the file may have been cut short")
        )
    elif lines.header() != "MODULE":
        lines.expect("END")
    return _finish(lines, module)


def read_procedure(lines: Lines) -> Node:
    procedure = _start(lines, _PROCEDURE | _COMMON)
    _read_sections(lines, procedure, _PROCEDURE_SECTIONS)
    if lines.header() not in ("PROCEDURE", "MODULE", "END", END_OF_FILE):
        raise lines.unexpected(f"[{header}]" for header in (*_PROCEDURE_SECTIONS, "END"))
    return _finish(lines, procedure)


def _read_sections(lines: Lines, unit: Node, sections: Mapping[str, Callable[[Lines, Node], object]]) -> None:
    while (header := lines.header() or "") in sections:
        lines.index += 1
        sections[header](lines, unit)


def _names(lines: Lines) -> list[str]:
    return [line.strip() for line in lines.verbatim() if line.strip()]


def _block(key: str) -> Callable[[Lines, Node], None]:
    def read(lines: Lines, unit: Node) -> None:
        at = lines.location
        unit.marks[key] = at._replace(line=at.line - 1)
        unit.put(key, "\n".join(line.rstrip() for line in lines.verbatim()).rstrip())

    return read


def _read_files(lines: Lines, unit: Node) -> None:
    while lines.accept("PRIMARY"):
        schematic = Node(lines.location, primary=lines.peek() and lines.take())
        if lines.accept("INSTANCE"):
            schematic.put("instance", lines.integer(lines.peek()))
            lines.index += 1
        if lines.accept("KEY"):
            schematic.put("key", lines.peek() and lines.take())
        while lines.accept("SECONDARY"):
            while lines.peek():
                schematic.add("secondary", _read_join(lines))
        if schematic["primary"]:
            unit.add("files", schematic)
    if lines.accept("OTHERS"):
        unit.put("other_files", _names(lines))


def _read_join(lines: Lines) -> Node:
    written = _JOIN.fullmatch(lines.peek())
    if written is None:
        raise lines.unexpected(["a table and the table that it is joined to"])
    join = Node(lines.location, table=written[1], to=written[2])
    join.put("inner", bool(written[3]))
    join.put("on", written[4] and lines.text(written[4]))
    lines.index += 1
    return join


def read_addition(lines: Lines) -> list[Node]:
    """Read an [ADDITION]. Its first instance holds the answers to #FIELD prompts, which all share."""
    shared = _start(lines, {"NAME": ("template", _template)})
    if lines.accept("FIELDPROMPT"):
        read_answers(lines, shared, "field_prompts", "field_prompt_types")
    extensions = []
    while lines.accept("INSTANCE"):
        extension = _start(lines, _INSTANCE)
        extension.update(shared)
        extension.marks["template"] = shared.marks.get("template", shared.at)
        shared.pop("field_prompts", None)
        shared.pop("field_prompt_types", None)
        if lines.accept("PROMPTS"):
            read_answers(lines, extension, "prompts", "prompt_types")
        extensions.append(_finish(lines, extension))
    return extensions


def _read_formulas(lines: Lines, procedure: Node) -> None:
    formula = None
    for keyword, rest in lines.keywords():
        if formula is None or keyword == "DEFINE":
            formula = Node(lines.location)
            procedure.add("formulas", formula)
        if keyword in _FORMULA and "code" not in formula:
            key, convert = _FORMULA[keyword]
            formula.put(key, convert(lines, rest))
        else:
            formula["code"] = f"{formula.get('code', '')}{lines.lines[lines.index].rstrip()}\n"


_SECTIONS: dict[str, Callable[[Lines, Node], object]] = {
    "COMMON": lambda lines, unit: _read_keywords(lines, unit, _COMMON),
    "DATA": lambda lines, unit: unit.put("data", unit.get("data", []) + read_variables(lines)),
    "FILES": _read_files,
    "PROMPTS": lambda lines, unit: read_answers(lines, unit, "prompts", "prompt_types"),
    "EMBED": lambda lines, unit: unit.put("embeds", unit.get("embeds", []) + read_embeds(lines)),
    "ADDITION": lambda lines, unit: unit.put("extensions", unit.get("extensions", []) + read_addition(lines)),
}
_APPLICATION_SECTIONS = {
    **_SECTIONS,
    "PERSIST": lambda lines, unit: read_answers(lines, unit, "persist", "persist_types"),
    "PROJECT": _block("project"),
}
_PROCEDURE_SECTIONS = {
    **_SECTIONS,
    "CALLS": lambda lines, unit: unit.put("calls", _names(lines)),
    "WINDOW": _block("window"),
    "REPORT": _block("report"),
    "FORMULA": _read_formulas,
}
