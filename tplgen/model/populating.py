"""Adds a control template's controls to a window or report, as Clarion's designer does."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count

from tplgen.diagnostics import TplgenError
from tplgen.model.windows import Control, Structure, parse_structure
from tplgen.notation.attributes import replace

_BANDS = ("HEADER", "FOOTER", "DETAIL", "BREAK", "FORM")
_LABEL_WIDTH = 6


def parse_controls(lines: str) -> Structure:
    """Parse what follows the word CONTROLS, which counts as line 1. Its END is optional, as in Clarion."""
    try:
        return parse_structure(f"WINDOW\n{lines}")
    except TplgenError:
        with suppress(TplgenError):
            return parse_structure(f"WINDOW\n{lines}\nEND")
        raise


def populated(text: str, controls: Sequence[Control], instance: int) -> str:
    """Return the structure with the controls appended, each marked with its template's instance number."""
    structure = parse_structure(text)
    equates = _free_names((it.equate for it in controls), (it.equate for it in structure.controls), 2)
    queues = _free_names(map(_queue, controls), map(_queue, structure.controls), 1)
    members: dict[Control | None, list[Control]] = {}
    for control in structure.controls:
        members.setdefault(control.parent, []).append(control)
    for control in controls:
        members.setdefault(control.parent or _home(control, structure), []).append(control)

    def lines(control: Control, inside: Sequence[Control], depth: int) -> Iterator[str]:
        code = _marked(control, instance, equates, queues) if control in controls else control.code
        yield f"{control.label:<{_LABEL_WIDTH + 2 * depth}} {code}"
        for member in inside:
            yield from lines(member, members.get(member, ()), depth + 1)
        if control.is_container:
            yield f"{'':<{_LABEL_WIDTH + 2 * depth}} END"

    return "\n".join(lines(structure.head, members.get(None, ()), 0))


def _home(control: Control, structure: Structure) -> Control | None:
    if control.type in ("MENU", "ITEM"):
        return structure.first("MENUBAR")
    return None if control.type in _BANDS else structure.first("DETAIL")


def _queue(control: Control) -> str:
    source = control.argument("FROM")
    return "" if source.startswith("'") else source


def _free_names(wanted: Iterable[str], present: Iterable[str], first_suffix: int) -> dict[str, str]:
    """Return a new name for each name that is taken, keyed by the old one in upper case."""
    taken = {name.upper() for name in present if name}
    renamed = {}
    for name in wanted:
        if name.upper() in taken:
            numbered = (f"{name}:{number}" for number in count(first_suffix))
            renamed[name.upper()] = next(each for each in numbered if each.upper() not in taken)
    return renamed


def _marked(control: Control, instance: int, equates: dict[str, str], queues: dict[str, str]) -> str:
    code = replace(control.code, "#SEQ", "")
    if equate := equates.get(control.equate.upper()):
        is_third = control.use or control.argument("USE", 2)  # USE(variable,number,?equate)
        code = replace(code, "USE", equate, 3 if is_third else 1)
    if linked := equates.get(control.argument("#LINK").upper()):
        code = replace(code, "#LINK", linked, 1)
    if queue := queues.get(_queue(control).upper()):
        code = replace(code, "FROM", queue, 1)
    if control.argument("USE") and not control.attribute("#ORIG"):
        code += f",#ORIG({control.argument('USE')})"
    return f"{code},#SEQ({instance})"
