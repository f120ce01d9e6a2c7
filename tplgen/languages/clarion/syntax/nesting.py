"""Which directives may stand inside which blocks."""

from collections.abc import Sequence

from tplgen.diagnostics import UnlocatedError
from tplgen.languages.clarion.syntax.nodes import CONTAINERS, DECLARATIVE, TRANSPARENT, Node, Statement, Text

# Where a directive may stand: somewhere inside one of these.
_NEEDS = {
    "BREAK": ("FOR", "LOOP", "GROUP", "DEFINE"),
    "CYCLE": ("FOR", "LOOP", "GROUP", "DEFINE"),
    "PRIORITY": ("AT",),
}
_FLOW = ("IF", "CASE", "FOR", "LOOP")
_NOT_INSIDE = {"PRIORITY": _FLOW, **dict.fromkeys(("AT", "ATSTART", "ATEND"), (*_FLOW, "AT"))}
_FOR_THE_IDE = {"DISPLAY", "IMAGE", "CLASS", "HELP", "MESSAGE", "DEBUG"}
_AMONG_PROMPTS = DECLARATIVE | TRANSPARENT | _FOR_THE_IDE | {"INSERT", "CALL", "EXPAND", "INCLUDE", "DEFINE"}


def check_nesting(statement: Statement, blocks: Sequence[Statement], section: str) -> None:
    """Raises `UnlocatedError` where Clarion would refuse the template. `blocks` are those that are open."""
    needed = _NEEDS.get(statement.name)
    if needed and section not in needed and not any(block.name in needed for block in blocks):
        places = " or ".join(f"#{name}" for name in needed if name not in ("GROUP", "DEFINE"))
        raise UnlocatedError(f"#{statement.name} is outside any {places}", at=statement.offset)
    for block in blocks if statement.name in _NOT_INSIDE else ():
        if block.name in _NOT_INSIDE[statement.name]:
            message = f"#{statement.name} cannot stand inside the #{block.name} of line {block.line}"
            raise UnlocatedError(message, "give the #AT a WHERE(condition)", at=statement.offset)


def is_stray_decision(statement: Statement, blocks: Sequence[Statement], section: str) -> bool:
    """Return True for an #ACCEPT or #REJECT that no #RESTRICT can reach. Clarion loads such a template."""
    if statement.name not in ("ACCEPT", "REJECT") or section == "GROUP":
        return False
    return not any(block.name == "RESTRICT" for block in blocks)


def no_effect_warning(node: Node, blocks: Sequence[Statement]) -> UnlocatedError | None:
    """Why a line has no effect inside these blocks, if it has none."""
    around = next((block.name for block in reversed(blocks) if block.name not in TRANSPARENT), "DEFINE")
    if isinstance(node, Text):
        if around in CONTAINERS and not node.is_blank:
            return UnlocatedError(f"text in #{around} is never generated", "move it below", at=0)
    elif around in CONTAINERS:
        if node.name not in _AMONG_PROMPTS:
            return UnlocatedError(
                f"#{node.name} in #{around} never runs", "put it in a #PREPARE", at=node.offset
            )
    elif around != "DEFINE" and node.name in DECLARATIVE:
        return UnlocatedError(
            f"#{node.name} has no effect inside #{around}", "move it out of there", at=node.offset
        )
    return None
