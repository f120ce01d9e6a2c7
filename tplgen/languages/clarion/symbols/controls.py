"""The symbols of a procedure's window and report."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tplgen.languages.clarion.symbols.table import Getter, Row, flag, listing, through, values
from tplgen.model.procedures import ProcedureEntry

if TYPE_CHECKING:
    from tplgen.model.windows import Control, Structure

# The letters by which a FORMAT string asks for each feature.
_COLUMN_FEATURES = {"Icon": "IJ", "Color": "*", "Style": "Y", "Tip": "P", "Tree": "T", "Locator": "?"}


def _window(procedure: ProcedureEntry) -> "Structure | None":
    return procedure.read().window_structure


def _report(procedure: ProcedureEntry) -> "Structure | None":
    return procedure.read().report_structure


def _window_events(window: "Structure") -> Sequence[str]:
    from tplgen.model.events import window_events

    return window_events(window.head)


def _control_events(control: "Control") -> Sequence[str]:
    from tplgen.model.events import control_events

    return control_events(control)


def _statement(control: "Control | None") -> str:
    return control.statement if control else ""


def _equate(control: "Control | None") -> str:
    return control.equate if control else ""


def _bar_that_it_opens(bar: str) -> Getter:
    return lambda control: (
        _statement(control.parent) if control.is_first and control.parent.type == bar else ""
    )


def _is_in(bar: str) -> Getter:
    return flag(lambda control: control.type == bar or control.within(bar))


def _alerts(control: "Control") -> list[str]:
    return [
        ",".join(attribute.parameters or ()) for attribute in control.attributes if attribute.name == "ALRT"
    ]


def _column_has(letters: str) -> Getter:
    return lambda column: any(letter in column.modifiers for letter in letters)


def _feature_rows(feature: str, letters: str) -> tuple[Row, Row]:
    has = _column_has(letters)
    words = f"formatted with {'an' if feature == 'Icon' else 'a'} {feature.lower()}"
    return (
        (
            f"ControlHas{feature}",
            flag(lambda control: any(map(has, control.columns))),
            f"1 if a column is {words}.",
        ),
        (f"ControlFieldHas{feature}", flag(lambda field: has(field.column)), f"1 if its column is {words}."),
    )


_FEATURE_ROWS = [_feature_rows(feature, letters) for feature, letters in _COLUMN_FEATURES.items()]


def _shared_rows(name: str) -> list[Row]:
    return [
        (f"{name}Type", "type", "The control's type, such as BUTTON."),
        (f"{name}Use", "use", "Its `USE` variable."),
        (f"{name}Statement", "statement", "Its declaration, continued over several lines if it is long."),
        (f"{name}UnsplitStatement", "unsplit_statement", "The same on one line."),
        (f"{name}Parameter", "parameter", "What stands in the brackets after its type."),
        (f"{name}Indent", lambda control: len(control.ancestors), "The number of controls around it."),
        (f"{name}Parent", lambda control: _equate(control.parent), "The control that it is in."),
        (
            f"{name}ParentType",
            lambda control: control.parent.type if control.parent else "",
            "The type of that.",
        ),
        (f"{name}Template", "template", "The control template that it came from."),
        (f"{name}Instance", "instance", "The number of that template's instance, or 0."),
        (f"{name}Original", lambda control: control.argument("#ORIG"), "Its name in that template."),
    ]


_WINDOW_ROWS: list[Row] = [
    ("Window", "head.label", "The name of the procedure's window."),
    ("WindowStatement", "head.statement", "Its `WINDOW` or `APPLICATION` statement."),
    ("MenuBarStatement", lambda window: _statement(window.first("MENUBAR")), "Its `MENUBAR` statement."),
    ("ToolbarStatement", lambda window: _statement(window.first("TOOLBAR")), "Its `TOOLBAR` statement."),
]

_CONTROL_ROWS: list[Row] = [
    *_shared_rows("Control"),
    ("ControlParentTab", lambda control: _equate(control.within("TAB")), "The tab that it is on."),
    ("ControlMenu", _is_in("MENUBAR"), "1 if it is part of the menu bar."),
    ("ControlTool", _is_in("TOOLBAR"), "1 if it is part of the toolbar."),
    (
        "ControlMenuBar",
        _bar_that_it_opens("MENUBAR"),
        "For the first control in the menu bar, its statement.",
    ),
    ("ControlToolBar", _bar_that_it_opens("TOOLBAR"), "For the first control in the toolbar, its statement."),
    ("ControlFrom", lambda control: control.argument("FROM"), "The argument of its `FROM`."),
    (
        "ControlDefaultWidth",
        lambda control: control.estimated_size()[0],
        "Its width, estimated from its text.",
    ),
    ("ControlDefaultHeight", lambda control: control.estimated_size()[1], "The usual height of its type."),
    *[of_control for of_control, _ in _FEATURE_ROWS],
]

_COLUMN_ROWS: list[Row] = [
    ("ControlFieldPicture", "column.picture", "The picture of the field's column."),
    ("ControlFieldHeader", "column.header", "Its heading."),
    ("ControlFieldFormat", "column.format", "Its part of the `FORMAT` string."),
    ("ControlFieldDefaultTip", "column.tip", "Its default tool tip."),
    *[of_field for _, of_field in _FEATURE_ROWS],
]

_REPORT_ROWS: list[Row] = [
    ("Report", "head.label", "The name of the procedure's report."),
    ("ReportStatement", "head.statement", "Its `REPORT` statement."),
]

CONTROL_SYMBOLS = [
    *values("Procedure", _WINDOW_ROWS, of=_window),
    listing("WindowEvent", "Procedure", through(_window, _window_events, ()), "The events of the window."),
    listing(
        "Control",
        "Procedure",
        through(_window, lambda window: window.controls, ()),
        "The window's controls, by their `?` names; empty for one without `USE`.",
        "equate",
    ),
    *values("Control", _CONTROL_ROWS),
    listing("ControlAlert", "Control", _alerts, "The keys in its `ALRT` attributes."),
    listing("ControlEvent", "Control", _control_events, "The events that it can raise."),
    listing("ControlField", "Control", "fields", "The fields in its columns.", "name"),
    *values("ControlField", _COLUMN_ROWS),
    *values("Procedure", _REPORT_ROWS, of=_report),
    listing(
        "ReportControl",
        "Procedure",
        through(_report, lambda report: report.controls, ()),
        "The report's bands and controls, by their `?` names.",
        "equate",
    ),
    *values("ReportControl", [("ReportControlLabel", "label", "Its label."), *_shared_rows("ReportControl")]),
    listing("ReportControlField", "ReportControl", "fields", "The fields in its columns.", "name"),
]
