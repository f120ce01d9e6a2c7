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
    mistakes: list[tuple[int, str, str]]  # line, message and hint


class _Statement(NamedTuple):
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
    header = Header(category=(mark[1] or "").strip().upper() or "ABC", types=[], procedures=[], mistakes=[])
    statements = _statements(source.text)
    for statement in statements:
        if statement.label and statement.keyword in ("CLASS", "INTERFACE"):
            members = [member for member, depth in _body(statement, statements, header) if not depth]
            header["types"].append(_type(statement, members, header))
        elif not statement.label and statement.keyword == "MAP":
            # Like Clarion, pass over prototypes in the short form, which has no label.
            header["procedures"] += _methods(
                [each for each, _ in _body(statement, statements, header)], header
            )
    return header


def _body(
    opening: _Statement, statements: Iterator[_Statement], header: Header
) -> list[tuple[_Statement, int]]:
    """The statements up to the matching END, each with its depth."""
    body: list[tuple[_Statement, int]] = []
    depth = 0
    for statement in statements:
        if statement.keyword != "END":
            body.append((statement, depth))
            depth += statement.keyword in _STRUCTURES
        elif depth:
            depth -= 1
        else:
            return body
    hint = "close it, and each GROUP or MODULE inside it, with END"
    header["mistakes"].append((opening.line, f"this {opening.keyword} is never closed", hint))
    return body


def _type(statement: _Statement, members: list[_Statement], header: Header) -> Type:
    head, *others = statement.attributes
    data = [each for each in members if each.label and not each.is_procedure]
    return Type(
        is_class=head.name == "CLASS",
        name=statement.label,
        parent=head.parameters[0] if head.parameters else "",
        implements=[
            name for other in others if other.name == "IMPLEMENTS" for name in other.parameters or ()
        ],
        methods=_methods(members, header),
        properties=[_property(each) for each in data if each.keyword not in _STRUCTURES],
        line=statement.line,
    )


def _methods(statements: list[_Statement], header: Header) -> list[Member]:
    methods = []
    for statement in statements:
        try:
            if statement.is_procedure:
                methods.append(_method(statement))
        except TplgenError as failure:
            [mistake] = failure.diagnostics
            message = f"{statement.label} is left out: {mistake.message}"
            header["mistakes"].append((statement.line, message, mistake.hint))
    return methods


def _method(statement: _Statement) -> Member:
    prototype = parse_prototype(f"{statement.label} {','.join(each.text for each in statement.attributes)}")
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


def _property(statement: _Statement) -> Member:
    names = {attribute.name for attribute in statement.attributes}
    shown = (each for each in statement.attributes if each.name not in ("PRIVATE", "PROTECTED", "AUTO"))
    return Member(
        name=statement.label,
        prototype=",".join(each.name + each.text[len(each.name) :] for each in shown),
        facts={"Private": int("PRIVATE" in names), "Protected": int("PROTECTED" in names)},
    )


def _statements(text: str) -> Iterator[_Statement]:
    """A period stands for END. The comments `!,FINAL` and `!,EXTENDS` are attributes meant for the IDE."""
    for line, code, comment in _logical_lines(text):
        bare = code.rstrip(". \t")
        pseudo_attributes = _PSEUDO_ATTRIBUTES.match(comment)
        if bare.strip():
            yield _Statement(
                *parse_statement(bare + (pseudo_attributes[1] if pseudo_attributes else "")), line
            )
        for _ in range(code.count(".", len(bare))):
            yield _Statement(*parse_statement("END"), line)


def _logical_lines(text: str) -> Iterator[tuple[int, str, str]]:
    """The first line's number, the code and the comment of each statement, with continued lines joined."""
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
