"""GenReadABCFiles: the class library in a job's `include_dirs`, as the ABC chain's %pClass... symbols."""

import posixpath
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tplgen import limits
from tplgen.diagnostics import Location, error, warning
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.languages.clarion.services.headers import Header, Member, Type, parse_header
from tplgen.notation.values import Value, sort_key
from tplgen.text import Source


class Row(NamedTuple):
    """One instance of a list, with the values and lists that depend on it, by their symbols' names."""

    value: Value
    children: Mapping[str, "Value | Sequence[Row]"]


_Children = Mapping[str, Value | Sequence[Row]]


class _File(NamedTuple):
    source: Source
    header: Header

    def facts(self, prefix: str) -> dict[str, Value]:
        # The chain cuts folders off at a backslash, so it is given the name alone.
        name = posixpath.basename(self.source.path)
        return {prefix + "Category": self.header["category"], prefix + "IncFile": name}


class _Held(NamedTuple):
    """A member as one type has it."""

    member: Member
    inherited_from: str

    def facts(self, prefix: str) -> dict[str, Value]:
        origin: dict[str, Value] = {
            "Inherited": int(bool(self.inherited_from)),
            "Defined": self.inherited_from,
        }
        return {prefix + name: value for name, value in (self.member["facts"] | origin).items()}


def read_class_library(job: Job, inputs: Inputs) -> Mapping[str, Sequence[Row]]:
    files = _library_files(job, inputs)
    if not files:
        hint = "add the folder of .inc files marked !ABCIncludeFile (Clarion's LibSrc) to include_dirs"
        inputs.warn(warning("GenReadABCFiles found no class header", job.locate("include_dirs"), hint))
    for source, header in files:
        for line, message, hint in header["problems"]:
            inputs.warn(warning(message, Location(source.path, line), hint))
    return inputs.memo(("class library", *(file.source for file in files)), lambda: _rows(files))


def _library_files(job: Job, inputs: Inputs) -> list[_File]:
    """Of two headers with one name, the one in the earlier folder counts."""
    paths: dict[str, str] = {}
    for folder in job.include_dirs:
        for path in inputs.list_files(folder):
            if path.lower().endswith((".inc", ".int")):
                paths.setdefault(posixpath.basename(path).lower(), path)
    sources = map(inputs.read, paths.values())
    parsed = ((source, inputs.parsed(source, "clarion header", parse_header)) for source in sources)
    return [_File(source, header) for source, header in parsed if header is not None]


def _rows(files: Sequence[_File]) -> Mapping[str, Sequence[Row]]:
    homes: dict[str, _File] = {}
    types: dict[str, Type] = {}
    for file in files:
        for declared in file.header["types"]:
            homes.setdefault(declared["name"].upper(), file)
            types.setdefault(declared["name"].upper(), declared)
    classes, interfaces = [], []
    for name, declared in types.items():
        lineage = _lineage(declared, types, homes[name])
        if declared["is_class"]:
            classes.append(_class_row(lineage, homes[name]))
        else:
            interfaces.append(_interface_row(lineage, homes[name]))
    return {
        "pClassName": _unique(classes),
        "pInterface": _unique(interfaces),
        "pProcedure": _unique(row for file in files for row in _procedure_rows(file)),
    }


def _lineage(declared: Type, types: Mapping[str, Type], home: _File) -> list[Type]:
    """The type and those of its ancestors that are in the library, nearest first."""
    lineage = [declared]
    while parent := types.get(lineage[-1]["parent"].upper()):
        if len(lineage) > limits.NESTING:
            raise error(
                f"{declared['name']} has a circle of ancestors, or more than {limits.NESTING} of them",
                Location(home.source.path, declared["line"]),
                "check the names in brackets after CLASS or INTERFACE",
            )
        lineage.append(parent)
    return lineage


def _class_row(lineage: Sequence[Type], home: _File) -> Row:
    declared = lineage[0]
    properties = _held([(each["name"], each["properties"]) for each in lineage])
    children: _Children = {
        "pClassParent": declared["parent"],
        "pClassImplements": _unique(Row(name, {}) for name in declared["implements"]),
        "pClassMethod": _method_rows(_methods(lineage), "pClassMethod"),
        "pClassProperty": _unique(map(_property_row, properties)),
    }
    return Row(declared["name"], {**home.facts("pClass"), **children})


def _interface_row(lineage: Sequence[Type], home: _File) -> Row:
    children: _Children = {
        "pInterfaceParent": lineage[0]["parent"],
        "pInterfaceMethod": _method_rows(_methods(lineage), "pInterfaceMethod"),
    }
    return Row(lineage[0]["name"], {**home.facts("pInterface"), **children})


def _procedure_rows(file: _File) -> list[Row]:
    rows = _method_rows([_Held(member, "") for member in file.header["procedures"]], "pProcedure")
    return [Row(row.value, {**file.facts("pProcedure"), **row.children}) for row in rows]


def _property_row(held: _Held) -> Row:
    facts = held.facts("pClassProperty")
    return Row(held.member["name"], {"pClassPropertyPrototype": held.member["prototype"], **facts})


def _method_rows(methods: Iterable[_Held], symbol: str) -> list[Row]:
    """As in Clarion, a method hides an inherited one only if their prototypes are spelt alike."""
    prototypes: dict[str, list[Row]] = {}
    for held in methods:
        prototypes.setdefault(held.member["name"], []).append(
            Row(held.member["prototype"], held.facts(symbol))
        )
    return _unique(Row(name, {symbol + "Prototype": _unique(rows)}) for name, rows in prototypes.items())


def _methods(lineage: Sequence[Type]) -> list[_Held]:
    return _held([(each["name"], each["methods"]) for each in lineage])


def _held(members_by_owner: Sequence[tuple[str, list[Member]]]) -> list[_Held]:
    """A type's own members, then those of its ancestors that are not private."""
    (_, own), *ancestors = members_by_owner
    held = [_Held(member, "") for member in own]
    for owner, members in ancestors:
        held += [_Held(member, owner) for member in members if not member["facts"]["Private"]]
    return held


def _unique(rows: Iterable[Row]) -> list[Row]:
    """In the order of a UNIQUE list, keeping the first row of each value."""
    first: dict[Value, Row] = {}
    for row in rows:
        first.setdefault(row.value, row)
    return sorted(first.values(), key=lambda row: sort_key(row.value))
