"""The events that a window or a control can raise, in the order in which Clarion lists them."""

from tplgen.model.windows import Control

_INPUT = ("Accepted", "Selected", "Selecting")
_TEXT_INPUT = ("Accepted", "Rejected", "Selected", "Selecting")
_DROP_DOWN = ("DroppingDown", "DroppedDown")
_SCROLLING = (
    *("ScrollUp", "ScrollDown", "PageUp", "PageDown", "ScrollTop", "ScrollBottom"),
    *("Locate", "ScrollDrag", "ScrollTrack"),
)
_KEYS = ("AlertKey", "PreAlertKey")
_TREE = ("Expanding", "Expanded", "Contracting", "Contracted")
_MOUSE = ("MouseDown", "MouseUp", "MouseIn", "MouseOut", "MouseMove")

_BY_TYPE = {
    "BUTTON": _INPUT,
    "CHECK": _INPUT,
    "OPTION": _INPUT,
    "RADIO": _INPUT,
    "TEXT": _INPUT,
    "ENTRY": _TEXT_INPUT,
    "SPIN": (*_TEXT_INPUT, "NewSelection"),
    "COMBO": (*_TEXT_INPUT, "NewSelection"),
    "LIST": (*_INPUT, "NewSelection"),
    "SLIDER": (*_INPUT, "NewSelection"),
    "SHEET": (*_INPUT, "NewSelection", "TabChanging"),
    "ITEM": ("Accepted",),
    "REGION": ("Accepted",),
    "OLE": _INPUT,
    "CUSTOM": (*_INPUT, "VBXevent"),
    "VBX": (*_INPUT, "VBXevent"),
}
_WHEN_IMMEDIATE = {
    "ENTRY": ("NewSelection",),
    "TEXT": ("NewSelection",),
    "LIST": (*_SCROLLING, *_KEYS),
    "COMBO": (*_SCROLLING, *_KEYS),
    "REGION": _MOUSE,
}
_BY_ATTRIBUTE: dict[str, tuple[str, ...]] = {
    "DROP": _DROP_DOWN,
    "ALRT": _KEYS,
    "DRAGID": ("Drag", "Dragging"),
    "DROPID": ("Drop",),
}

_RESIZING = ("Move", "Size", "Restore", "Maximize", "Iconize")
_RESIZED = ("Moved", "Sized", "Restored", "Maximized", "Iconized", "DoResize")
_WINDOW = (
    *("CloseWindow", "CloseDown", "OpenWindow", "LoseFocus", "GainFocus", *_KEYS, "Notify", "Completed"),
    *_RESIZING,
    *_RESIZED,
)
_WINDOW_BY_ATTRIBUTE: dict[str, tuple[str, ...]] = {
    "TIMER": ("Timer",),
    "DROPID": ("Drop",),
    "DOCK": ("Docked", "Undocked"),
}


def control_events(control: Control) -> list[str]:
    events = list(_BY_TYPE.get(control.type, ()))
    if control.attribute("IMM"):
        events += _WHEN_IMMEDIATE.get(control.type, ())
    events += _for_attributes(control, _BY_ATTRIBUTE)
    if any("T" in column.modifiers for column in control.columns):
        events += _TREE
    if control.columns:
        events += ("ColumnResize", "HeaderPressed")
    return list(dict.fromkeys(events))


def window_events(window: Control) -> list[str]:
    return [*_WINDOW, *_for_attributes(window, _WINDOW_BY_ATTRIBUTE)]


def _for_attributes(control: Control, table: dict[str, tuple[str, ...]]) -> list[str]:
    return [event for name, events in table.items() if control.attribute(name) for event in events]
