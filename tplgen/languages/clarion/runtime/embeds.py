"""Embed points: what goes there, and in which order."""

from collections.abc import Sequence
from typing import NamedTuple

from tplgen import regions
from tplgen.languages.clarion.outline import Hook
from tplgen.languages.clarion.registry import Site
from tplgen.languages.clarion.runtime.run import Component, ModelCode, Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.syntax.expressions import StringLiteral
from tplgen.languages.clarion.syntax.nodes import EMBED_NOTES
from tplgen.model.application import DEFAULT_PRIORITY
from tplgen.notation.values import Value, is_true, to_integer, to_text


class Point(NamedTuple):
    """An #EMBED line."""

    name: str
    description: str
    margin: str
    is_label: bool  # its code starts in column 1


class _Piece:
    """A hook of one component, with what can be known before it runs."""

    __slots__ = ("component", "computed", "constant", "hook", "is_auto", "preserves", "priority", "where")

    def __init__(self, run: Run, component: Component, hook: Hook) -> None:
        at = hook.at.statement
        self.component = component
        self.hook = hook
        self.priority = DEFAULT_PRIORITY
        if hook.priority is not None:
            self.priority = to_integer(run.evaluate(hook.at, hook.priority, component.scope))
        self.where = at.setting("WHERE")
        self.is_auto = at.has("AUTO")
        self.preserves = at.has("PRESERVE")
        wanted = [(index, each) for index, each in enumerate(at.arguments[1:]) if each is not None]
        self.constant = [
            (index, _key(each.text)) for index, each in wanted if isinstance(each, StringLiteral)
        ]
        self.computed = [(index, each) for index, each in wanted if not isinstance(each, StringLiteral)]


def _key(instance: Value) -> str:
    return to_text(instance).strip().upper()


def _pieces(run: Run, unit: Component, point: str) -> list[_Piece | ModelCode]:
    pieces: list[_Piece | ModelCode] | None = unit.pieces.get(point)
    if pieces is None:
        pieces = [piece for component in unit.participants(point) for piece in _own(run, component, point)]
        pieces += unit.code_at(point)
        pieces.sort(key=lambda piece: piece.priority)
        unit.pieces[point] = pieces
    return pieces


def _own(run: Run, component: Component, point: str) -> list[_Piece]:
    """One component's pieces, in the order that settles equal priorities."""
    pieces = [_Piece(run, component, hook) for hook in component.outline.hooks.get(point, ())]
    if component.section.kind == "PLAIN":
        return pieces
    # Clarion takes the block that starts earlier, then those with a WHERE, then the one written later.
    ranks: dict[int, tuple[int, bool, int]] = {}
    for position, piece in enumerate(pieces):
        ranks.setdefault(id(piece.hook.at), (piece.priority, piece.where is None, -position))
    return sorted(pieces, key=lambda piece: ranks[id(piece.hook.at)])


def embed(
    run: Run,
    scope: Scope,
    point: Point,
    instances: Sequence[Value],
    priorities: tuple[Value, Value] | None,
    comment: tuple[Value, Value] | None,
) -> None:
    """`comment` is the opener and closer for the markers of an editable point."""
    assert run.unit
    pieces = _pieces(run, run.unit, point.name.upper())
    if priorities:
        lowest, highest = map(to_integer, priorities)
        pieces = [piece for piece in pieces if lowest <= piece.priority <= highest]
    notes = _notes(run, run.unit)
    if not (pieces or comment or notes):
        return
    run.enter_call()
    writer, outer_point = run.files.current, run.embed_point
    texts = [to_text(instance) for instance in instances]
    run.embed_point = (f"%{point.name}", point.description, ",".join(texts))
    run.fallbacks.embed_scopes.append(scope)
    writer.push_indent(point.margin)
    outdent = len(writer.indent) if point.is_label else 0
    if outdent:
        writer.shift(-outdent)
    begin, end = regions.markers(".".join([point.name, *texts])) if comment else ("", "")
    if comment:
        _write_marker(run, begin, comment)
    if notes:
        _fill_with_notes(run, scope, pieces, texts, notes)
    else:
        _fill(run, scope, pieces, texts)
    if comment:
        _write_marker(run, end, comment)
    writer.shift(outdent - len(point.margin))
    run.fallbacks.embed_scopes.pop()
    run.embed_point = outer_point
    run.depth -= 1


def _fill(run: Run, scope: Scope, pieces: Sequence[_Piece | ModelCode], instances: Sequence[str]) -> None:
    keys = [_key(instance) for instance in instances]
    auto_scopes: dict[tuple[int, int], Scope] = {}  # the pieces of one AUTO block share theirs
    run.budget.step(len(pieces) // 16)
    for piece in pieces:
        if not isinstance(piece, _Piece):
            if [_key(instance) for instance in piece.instances] == keys[: len(piece.instances)]:
                piece.write(scope)
            continue
        for index, key in piece.constant:
            if index < len(keys) and keys[index] != key:
                break
        else:
            entered = piece.component.enter()
            _run_hook(run, piece, keys, auto_scopes)
            piece.component.leave(entered)


def _run_hook(
    run: Run, piece: _Piece, keys: Sequence[str], auto_scopes: dict[tuple[int, int], Scope]
) -> None:
    at, scope = piece.hook.at, piece.component.scope
    for index, expression in piece.computed:
        if index < len(keys) and _key(run.evaluate(at, expression, scope)) != keys[index]:
            return
    if piece.where is not None and not is_true(run.evaluate(at, piece.where, scope)):
        return
    if piece.is_auto:
        scope = auto_scopes.setdefault((id(piece.component), id(at)), scope.inner())
    saved = run.cursors.save() if piece.preserves else None
    run.execute(piece.hook.lines, scope)
    if saved is not None:
        run.cursors.restore(saved)


def _write_marker(run: Run, words: str, comment: tuple[Value, Value]) -> None:
    opener, closer = (to_text(part).strip() for part in comment)
    run.files.current.line("", f"{opener} {words} {closer}".strip())
    run.files.current.editable = True


# #PREEMBED, #POSTEMBED and #EMPTYEMBED

_Notes = list[tuple[Component, Site]]


def _notes(run: Run, unit: Component) -> _Notes:
    """Those that are switched on."""
    notes: _Notes | None = unit.pieces.get("")
    if notes is None:
        notes = unit.pieces[""] = [
            (component, site)
            for component in unit.commenting()
            for directive in EMBED_NOTES
            for site in component.outline.sites(directive)
        ]
    return [
        (component, site)
        for component, site in notes
        if (condition := site.statement.argument(1)) is None
        or is_true(run.evaluate(site, condition, component.scope))
    ]


def _fill_with_notes(
    run: Run, scope: Scope, pieces: Sequence[_Piece | ModelCode], instances: Sequence[str], notes: _Notes
) -> None:
    writer = run.files.current

    def write_notes(directive: str) -> None:
        for component, site in notes:
            if site.statement.name == directive:
                text = to_text(run.evaluate(site, site.statement.required(0), component.scope))
                writer.write("", text, True, "\n")

    start = writer.mark()
    write_notes("PREEMBED")
    size = writer.size
    _fill(run, scope, pieces, instances)
    if writer.size > size:
        write_notes("POSTEMBED")
    else:
        writer.undo(start)
        write_notes("EMPTYEMBED")
