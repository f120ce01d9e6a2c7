"""The symbols of a procedure, with its formulas and its file schematic."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from tplgen.diagnostics import TplgenError
from tplgen.languages.clarion.symbols.fields import variable_symbols
from tplgen.languages.clarion.symbols.table import Row, Scope, flag, listing, stamp_rows, values
from tplgen.model.application import Formula, Join, Schematic, Unit
from tplgen.model.model import Model
from tplgen.model.procedures import Heading, ProcedureEntry

if TYPE_CHECKING:
    from tplgen.notation.prototypes import Parameter, Prototype


def _prototype(text: str) -> "Prototype":
    from tplgen.notation.prototypes import parse_prototype

    text = text.strip()
    return parse_prototype(f"Procedure{text if text[:1] in ('', '(', ',') else f'({text})'}")


class _Argument(NamedTuple):
    name: str
    declared: "Parameter"


def _parameters(procedure: ProcedureEntry, key: str) -> "list[Parameter]":
    """They are checked only here: in another language's syntax they are fine until taken apart."""
    from tplgen.notation.prototypes import parse_parameter

    try:
        return list(map(parse_parameter, _prototype(getattr(procedure.heading(), key)).parameters))
    except TplgenError as failure:
        location = procedure.place.locate(key) if procedure.place else None
        raise TplgenError(*(it._replace(location=location) for it in failure.diagnostics)) from None


def _arguments(procedure: ProcedureEntry) -> list[_Argument]:
    # The parameter list may give names alone, which read as types.
    names = [parameter.name or parameter.type for parameter in _parameters(procedure, "parameters")]
    declared = _parameters(procedure, "prototype")
    return [
        _Argument(names[index] if index < len(names) else parameter.name or f"p{index + 1}", parameter)
        for index, parameter in enumerate(declared)
    ]


def _result(heading: Heading) -> str:
    return _prototype(heading.prototype).result if heading.prototype else ""


_HEADING_ROWS: list[Row] = [
    ("ProcedureTemplate", "template_name", "The procedure's template."),
    ("ProcedureToDo", flag("is_to_do"), "1 if it has none yet."),
    ("ProcedureDescription", "description", "Its description."),
    ("ProcedureCategory", "category", "Its category."),
    ("Prototype", "prototype", "Its prototype."),
    ("Parameters", "parameters", "Its parameter list."),
    (
        "ProcedureType",
        lambda heading: "FUNCTION" if _result(heading) else "PROCEDURE",
        "FUNCTION or PROCEDURE.",
    ),
    ("ProcedureReturnType", _result, "The type of its result."),
    ("ProcedureIsGlobal", flag("declare_globally"), "1 if it is declared in the global map."),
    ("ProcedureExported", flag("export"), "1 if a library exports it."),
]

_BODY_ROWS: list[Row] = [
    ("ProcedureLongDescription", "long_description", "Its long description."),
    ("ProcedureReadOnly", flag("read_only"), "1 if it is marked read-only."),
    *stamp_rows("Procedure"),
]

_PARAMETER_ROWS: list[Row] = [
    ("ProcedureParameterName", "name", "The parameter's name."),
    ("ProcedureParameterOrigName", "declared.name", "Its name in the prototype."),
    ("ProcedureParameterType", lambda argument: argument.declared.type.upper(), "Its type."),
    ("ProcedureParameterDefault", "declared.default", "Its default."),
    ("ProcedureParameterOmitted", flag("declared.omittable"), "1 if it may be left out."),
    ("ProcedureParameterByReference", flag("declared.by_reference"), "1 if it is marked with `*`."),
    ("ProcedureParameterConstant", flag("declared.constant"), "1 if it is `CONST`."),
    ("ProcedureParameterDIMs", "declared.dimensions", "Its number of dimensions."),
]

_FORMULA_ROWS: list[Row] = [
    ("FormulaDescription", "description", "The formula's description."),
    ("FormulaClass", "class_name", "Where it is to be computed."),
    ("FormulaInstance", "instance", "The number of the extension that computes it, or 0."),
]

_STEP_ROWS: list[Row] = [
    ("FormulaExpressionType", "kind", "The line's keyword: `=`, IF, CASE, OF or ELSE."),
    ("FormulaExpressionTrue", "when_true", "For IF, the number of the line that applies when it holds."),
    ("FormulaExpressionFalse", "when_false", "The same for when it does not."),
    ("FormulaExpressionCase", "next_case", "For CASE and OF, the number of the next OF or ELSE."),
    ("FormulaExpressionOf", "result", "For OF and ELSE, the number of the line that applies."),
]


def _formula_fields(formula: Formula) -> Sequence[str]:
    from tplgen.model.formulas import names_in

    return names_in(formula.steps)


def _unit(scope: Scope) -> Unit:
    procedure = scope.current("Procedure")
    unit: Unit = procedure.read() if procedure else scope.model.application()
    return unit


def _schematic(scope: Scope) -> Schematic | None:
    """That of the extension being generated, else of the one that it requires, else of the procedure."""
    schematics = {schematic.instance: schematic for schematic in reversed(_unit(scope).files)}
    return next((schematics[number] for number in (*scope.instances, 0) if number in schematics), None)


def _spelling(model: Model, table: str) -> str:
    entry = model.tables.named(table)
    return entry.name if entry else table


def _primary(scope: Scope) -> str:
    schematic = _schematic(scope)
    return _spelling(scope.model, schematic.primary) if schematic else ""


def _primary_key(scope: Scope) -> str:
    schematic = _schematic(scope)
    if schematic is None or not schematic.key:
        return ""
    table = scope.model.tables.named(schematic.primary)
    key = table.read().key(schematic.key) if table else None
    return key.label if key else schematic.key


class _Secondary(NamedTuple):
    model: Model
    join: Join
    name: str
    to: str

    def relation_type(self) -> str:
        parent = self.model.tables.named(self.to)
        sides = self.model.relations.of(parent) if parent else ()
        is_one = next((side.is_one for side in sides if side.there.entry.name == self.name), False)
        return "MANY:1" if is_one else "1:MANY"


def _secondaries(scope: Scope) -> list[_Secondary]:
    schematic, model = _schematic(scope), scope.model
    if schematic is None:
        return []
    return [
        _Secondary(model, join, _spelling(model, join.table), _spelling(model, join.to or schematic.primary))
        for join in schematic.secondary
    ]


_PRIMARY_ROWS: list[Row] = [
    ("Primary", _primary, "The primary table of the procedure, or of the extension being generated."),
    ("PrimaryKey", _primary_key, "The key that it is read by."),
]

_SECONDARY_ROWS: list[Row] = [
    ("SecondaryTo", "to", "The table that it is joined to."),
    ("SecondaryType", _Secondary.relation_type, "MANY:1 if that table has many rows of it, else 1:MANY."),
    ("SecondaryInner", flag("join.inner"), "1 for an inner join."),
    ("SecondaryCustomJoin", flag("join.on"), "1 if it is joined by a condition of its own."),
    ("SecondaryCustomText", "join.on", "That condition."),
]

PROCEDURE_SYMBOLS = [
    listing(
        "Procedure",
        None,
        lambda scope: scope.model.procedures(),
        "The procedures.",
        "name",
        shortcut=lambda scope, name: scope.model.procedure(name),
    ),
    *values("Procedure", _HEADING_ROWS, of=ProcedureEntry.heading),
    *values("Procedure", _BODY_ROWS, of=ProcedureEntry.read),
    listing("ProcedureParameters", "Procedure", _arguments, "The names of its parameters.", "name"),
    *values("ProcedureParameters", _PARAMETER_ROWS),
    listing(
        "ProcedureCalled", "Procedure", lambda entry: entry.read().called, "The procedures that it calls."
    ),
    *variable_symbols("LocalData", "Procedure", lambda entry: entry.read().variables, "Its variables."),
    listing(
        "Formula", "Procedure", lambda entry: entry.read().formulas, "What its formulas assign to.", "assign"
    ),
    *values("Formula", _FORMULA_ROWS),
    listing("FormulaField", "Formula", _formula_fields, "The fields and variables that it mentions."),
    listing("FormulaExpression", "Formula", "steps", "The expression on each of its lines.", "expression"),
    *values("FormulaExpression", _STEP_ROWS),
    *values(None, _PRIMARY_ROWS),
    *values(
        None, [("PrimaryInstance", "instance", "The number of the extension that has it.")], of=_schematic
    ),
    listing("Secondary", None, _secondaries, "The tables joined to the primary one.", "name"),
    *values("Secondary", _SECONDARY_ROWS),
    listing(
        "OtherFiles",
        None,
        lambda scope: [_spelling(scope.model, name) for name in _unit(scope).other_files],
        "The other tables that the procedure opens.",
    ),
]
