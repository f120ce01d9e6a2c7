"""Finds the classes, interfaces and procedures that a Clarion header declares, and skips all else.

The result is plain data, so that it can be cached.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypedDict

from tplgen.diagnostics import TplgenError
from tplgen.languages.clarion.functions.linkname import external_name
from tplgen.notation.attributes import STRING, Attribute, parse_statement
from tplgen.notation.prototypes import CALLING_CONVENTIONS, parse_parameter, parse_prototype
from tplgen.notation.values import Value
from tplgen.text import Source

_MARK = re.compile(r"^[ \t]*+!ABCIncludeFile(?:[ \t]*+\(([^)\n]*+)\))?", re.IGNORECASE | re.MULTILINE)
_PUNCTUATION = re.compile(rf"{STRING}|[!|;]")
_OMIT = re.compile(r"\s*+OMIT\s*+\(\s*+'([^']++)'\s*+\)", re.IGNORECASE)
_PSEUDO_ATTRIBUTES = re.compile(r"!((?:\s*+,\s*+(?:EXTENDS|FINAL)\b)++)", re.IGNORECASE)
_STRUCTURES = ("CLASS", "GROUP", "ITEMIZE", "MODULE", "QUEUE")


class Member(TypedDict):
    name: str
    prototype: str  # of a method, its parameters and result; of a property, its type
    facts: dict[str, Value]  # by the end of the name of the symbol that shows each


class Type(TypedDict):
    is_class: bool  # or an interface
    name: str
    parent: str
    implements: list[str]
    methods: list[Member]
    properties: list[Member]
    line: int


class Header(TypedDict):
    category: str
    types: list[Type]
    procedures: list[Member]
    problems: list[tuple[int, str, str]]  # line, message and hint


class _Declaration(NamedTuple):
    label: str
    attributes: list[Attribute]
    line: int

    @property
    def keyword(self) -> str:
        return self.attributes[0].name if self.attributes else ""

    @property
    def is_procedure(self) -> bool:
        return bool(self.label) and self.keyword in ("PROCEDURE", "FUNCTION")


def parse_header(source: Source) -> Header | None:
    """None unless the comment `!ABCIncludeFile` or `!ABCIncludeFile(category)` puts it in the library."""
    mark = _MARK.search(source.text)
    if mark is None:
        return None
    header = Header(category=(mark[1] or "").strip().upper() or "ABC", types=[], procedures=[], problems=[])
    declarations = _declarations(source.text)
    for declaration in declarations:
        if declaration.label and declaration.keyword in ("CLASS", "INTERFACE"):
            members = [member for member, depth in _body(declaration, declarations, header) if not depth]
            header["types"].append(_type(declaration, members, header))
        elif not declaration.label and declaration.keyword == "MAP":
            # Like Clarion, pass over prototypes in the short form, which has no label.
            header["procedures"] += _methods(
                [each for each, _ in _body(declaration, declarations, header)], header
            )
    return header


def _body(
    opening: _Declaration, declarations: Iterator[_Declaration], header: Header
) -> list[tuple[_Declaration, int]]:
    """The declarations up to the matching END, each with its depth."""
    body: list[tuple[_Declaration, int]] = []
    depth = 0
    for declaration in declarations:
        if declaration.keyword != "END":
            body.append((declaration, depth))
            depth += declaration.keyword in _STRUCTURES
        elif depth:
            depth -= 1
        else:
            return body
    hint = "close it, and each GROUP or MODULE inside it, with END"
    header["problems"].append((opening.line, f"this {opening.keyword} is never closed", hint))
    return body


def _type(declaration: _Declaration, members: list[_Declaration], header: Header) -> Type:
    head, *others = declaration.attributes
    data = [each for each in members if each.label and not each.is_procedure]
    return Type(
        is_class=head.name == "CLASS",
        name=declaration.label,
        parent=head.parameters[0] if head.parameters else "",
        implements=[
            name for other in others if other.name == "IMPLEMENTS" for name in other.parameters or ()
        ],
        methods=_methods(members, header),
        properties=[_property(each) for each in data if each.keyword not in _STRUCTURES],
        line=declaration.line,
    )


def _methods(declarations: list[_Declaration], header: Header) -> list[Member]:
    methods = []
    for declaration in declarations:
        try:
            if declaration.is_procedure:
                methods.append(_method(declaration))
        except TplgenError as failure:
            [problem] = failure.diagnostics
            message = f"{declaration.label} is left out: {problem.message}"
            header["problems"].append((declaration.line, message, problem.hint))
    return methods


def _method(declaration: _Declaration) -> Member:
    prototype = parse_prototype(
        f"{declaration.label} {','.join(each.text for each in declaration.attributes)}"
    )
    has = prototype.attributes
    arguments = ",".join(parse_parameter(parameter).name for parameter in prototype.parameters)
    call = f"{prototype.name}({arguments})" if prototype.parameters or prototype.result else prototype.name
    return Member(
        name=prototype.name,
        prototype=f"({','.join(prototype.parameters)}),{prototype.result}".removesuffix(","),
        facts={
            "Private": int("PRIVATE" in has),
            "Protected": int("PROTECTED" in has),
            "Virtual": int("VIRTUAL" in has or "DERIVED" in has),
            "Final": int("FINAL" in has),
            "Extends": int("EXTENDS" in has),
            "ProcAttribute": int("PROC" in has),
            "ReturnType": prototype.result,
            "ParentCall": "" if "PRIVATE" in has else f"PARENT.{call}",
            "Dll": ",".join(has["DLL"].parameters or ["1"]) if "DLL" in has else "",
            "ExtName": external_name(prototype),
            "CallConv": next((name for name in CALLING_CONVENTIONS if name in has), ""),
        },
    )


def _property(declaration: _Declaration) -> Member:
    names = {attribute.name for attribute in declaration.attributes}
    shown = (each for each in declaration.attributes if each.name not in ("PRIVATE", "PROTECTED", "AUTO"))
    return Member(
        name=declaration.label,
        prototype=",".join(each.name + each.text[len(each.name) :] for each in shown),
        facts={"Private": int("PRIVATE" in names), "Protected": int("PROTECTED" in names)},
    )


def _declarations(text: str) -> Iterator[_Declaration]:
    """A period stands for END. The comments `!,FINAL` and `!,EXTENDS` are attributes meant for the IDE."""
    for line, code, comment in _logical_lines(text):
        bare = code.rstrip(". \t")
        pseudo_attributes = _PSEUDO_ATTRIBUTES.match(comment)
        if bare.strip():
            yield _Declaration(
                *parse_statement(bare + (pseudo_attributes[1] if pseudo_attributes else "")), line
            )
        for _ in range(code.count(".", len(bare))):
            yield _Declaration(*parse_statement("END"), line)


def _logical_lines(text: str) -> Iterator[tuple[int, str, str]]:
    """The first line's number, the code and the comment of each declaration, with continued lines joined."""
    pending: list[str] = []
    for number, line in _compiled_lines(text):
        start, end = 0, len(line)
        for mark in _PUNCTUATION.finditer(line):
            if mark[0] == ";":
                yield number - len(pending), " ".join([*pending, line[start : mark.start()]]), ""
                pending, start = [], mark.end()
            elif mark[0] in "!|":
                end = mark.start()
                break
        pending.append(line[start:end].strip())
        if not line.startswith("|", end):
            yield number - len(pending) + 1, " ".join(pending), line[end:]
            pending = []


def _compiled_lines(text: str) -> Iterator[tuple[int, str]]:
    """No compiler flag has a value here, so only an OMIT without a condition omits."""
    terminator = ""
    for number, line in enumerate(text.split("\n"), 1):
        if terminator:
            terminator = "" if terminator in line.upper() else terminator
        elif omit := _OMIT.match(line):
            terminator = omit[1].upper()
        else:
            yield number, line
