"""The symbols of a table that is a view."""

from collections.abc import Sequence
from typing import NamedTuple

from tplgen.languages.clarion.symbols.table import Row, listing, through, values
from tplgen.model.declarations import FILE_END, RECORD_END, attribute, joined, literal
from tplgen.model.dictionary import View, ViewJoin
from tplgen.model.tables import TableEntry, Tables


class _Member(NamedTuple):
    """The view's own table, or one that is joined to it."""

    tables: Tables
    owner: str  # the view's name
    view: View
    part: View | ViewJoin

    @property
    def name(self) -> str:
        return self.table(self.part.table).name

    @property
    def joined_to(self) -> str:
        return self.table(self.part.to or self.view.table).name if isinstance(self.part, ViewJoin) else ""

    def table(self, name: str) -> TableEntry:
        entry = self.tables.named(name)
        assert entry is not None  # checked when the model was loaded
        return entry

    def fields(self) -> list[str]:
        known = self.table(self.part.table).read().fields_by_name
        return [known[name.upper()].label for name in self.part.fields]

    def statement(self) -> str:
        if isinstance(self.part, ViewJoin):
            return f"JOIN({self.part.on or self._relation()})"
        return joined(
            [f"VIEW({self.name})", attribute("FILTER", self.view.filter and literal(self.view.filter))]
        )

    def _relation(self) -> str:
        parent = self.table(self.joined_to)
        for side in self.tables.relations.of(self.table(self.part.table)):
            if side.there.entry is parent and (key := side.here.key()):
                return joined(
                    [key.label, *(link.source.label for link in side.here.links(side.there) if link.source)]
                )
        return self.name


def _primary(entry: TableEntry) -> _Member | None:
    view = entry.read().view
    return _Member(entry.tables, entry.name, view, view) if view else None


def _joined(primary: _Member) -> Sequence[_Member]:
    return [primary._replace(part=join) for join in primary.view.joins]


_VIEW_ROWS: list[Row] = [
    ("View", "owner", "The table's name, if it is a view."),
    ("ViewPrimary", "name", "The table that the view starts from."),
    ("ViewFilter", "view.filter", "Its filter."),
    ("ViewStatement", _Member.statement, "Its `VIEW` statement without the name."),
    ("ViewStruct", lambda view: f"{view.owner:<22} {view.statement()}", "Its `VIEW` statement."),
    ("ViewStructEnd", lambda view: FILE_END, "The `END` of that."),
]

_JOIN_ROWS: list[Row] = [
    ("ViewFile", "name", "That table."),
    ("ViewJoinedTo", "joined_to", "The table that it is joined to."),
    (
        "ViewFileStruct",
        lambda join: RECORD_END.removesuffix("END") + join.statement(),
        "Its `JOIN` statement.",
    ),
    ("ViewFileStructEnd", lambda join: RECORD_END, "The `END` of that."),
]

VIEW_SYMBOLS = [
    *values("File", _VIEW_ROWS, of=_primary),
    listing(
        "ViewPrimaryFields", "File", through(_primary, _Member.fields, ()), "The fields from that table."
    ),
    *values("ViewPrimaryFields", [("ViewPrimaryField", str, "One of them.")]),
    listing("ViewFiles", "File", through(_primary, _joined, ()), "The tables joined in the view.", "name"),
    *values("ViewFiles", _JOIN_ROWS),
    listing("ViewFileFields", "ViewFiles", _Member.fields, "The fields taken from it."),
    *values("ViewFileFields", [("ViewFileField", str, "One of them.")]),
]
