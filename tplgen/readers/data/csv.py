"""Reads CSV and TSV as spreadsheets and people save them. docs/reference/data.md lists what is accepted.

The standard library's reader takes only a tidy file: it cannot tell a quoted cell's blanks from padding, and
it reads on to the end of the file after a quote that is never closed.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.text import Source

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "vertical bars"}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*+(?:\n|$)', re.IGNORECASE)
_QUOTED = re.compile(r' *+"([^"]*+(?:""[^"]*+)*+)" *+')
_QUOTED_CELL = re.compile(rf"(?<![^,;\t|\n]){_QUOTED.pattern}(?![^,;\t|\n])")
_TOTAL = re.compile(r"(?:grand |sub)?(?:totals?|sum):?", re.IGNORECASE)
_NUMBERED_NAME = re.compile(r"(?:19|20)\d\d\b|(?!0x)\d+[ -]?[^\W\d]")
_NUMERIC = re.compile(r"[-+]?[.,]?\d")
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 100, 20_000
_MOST_TITLE_ROWS = 20
_MOST_ERRORS = 20


class Table(NamedTuple):
    columns: list[str]
    rows: list[dict[str, str]]
    header_line: int
    lines: list[int]  # where each row starts


class _Row(NamedTuple):
    line: int
    cells: list[str]

    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


def read_table(source: Source, warnings: list[Diagnostic]) -> Table:
    """Return the rows of a file as mappings from column name to text."""
    if source.text.startswith("PK\x03\x04"):
        raise error("this is a spreadsheet, not text", Location(source.path), "export it as CSV")
    declared = _SEPARATOR_LINE.match(source.text)
    separator = declared[1] if declared else _guess_separator(source)
    tidy_rows = None if declared else _tidy_rows(source.text, separator)
    rows = tidy_rows or list(_rows(source, separator, declared.end() if declared else 0))
    if not any(any(row.cells) for row in rows):
        raise error("this table is blank", Location(source.path), "give it a row of column names at least")
    start = _find_header(source, rows, warnings)
    header = rows[start]
    body = [row for row in rows[start + 1 :] if any(row.cells)]
    if "# " in source.text:
        body = [row for row in body if not _is_remark(row, header)]
    columns = _column_names(source, header, body)
    if errors := list(islice(_row_errors(source, separator, header, body), _MOST_ERRORS)):
        raise TplgenError(*errors)
    mappings = [dict(zip(columns, row.cells)) for row in body]  # noqa: B905 (a keyword slows this hot call)
    if "" in columns:
        for mapping in mappings:
            mapping.pop("", None)
    hint = "delete it, unless the templates are meant to see it as a row"
    if len(body) > 2 and _is_units(body):
        warnings.append(warning("this row looks like units", Location(source.path, body[0].line), hint))
    if len(body) > 2 and _is_total(body):
        warnings.append(warning("this row looks like a total", Location(source.path, body[-1].line), hint))
    return Table(list(filter(None, columns)), mappings, header.line, [row.line for row in body])


# Splitting the text


def _tidy_rows(text: str, separator: str) -> list[_Row] | None:
    """Return what `_rows` would, faster; or None if a cell is padded or spans lines, or a quote is odd."""
    pieces = text.split('"')
    unquoted = '"'.join(pieces[::2]).replace("\n", separator)
    padded = f"{separator}{unquoted}{separator}"
    if len(pieces) % 2 == 0 or f" {separator}" in padded or f"{separator} " in padded:
        return None
    other = f'[^"{re.escape(separator)}]'
    if not unquoted.replace(separator, "").isprintable() or re.search(
        f'"(?:(?<={other}")|{other})', unquoted
    ):
        return None
    lines = text.removesuffix("\n").split("\n")
    try:
        rows = [
            _Row(line, cells or [""]) for line, cells in enumerate(csv.reader(lines, delimiter=separator), 1)
        ]
    except csv.Error:  # a cell beyond its limit
        return None
    return rows if len(rows) == len(lines) else None


def _rows(source: Source, separator: str, offset: int = 0) -> Iterator[_Row]:
    """Yield the rows from `offset` on. A cell loses the blanks around it, unless they are inside quotes."""
    text, strip = source.text, str.strip
    line = text.count("\n", 0, offset) + 1
    while offset < len(text):
        end = _line_end(text, offset)
        written = text[offset:end]
        if '"' in written:
            cells, end = _quoted_row(source, separator, offset)
            yield _Row(line, cells)
            line += text.count("\n", offset, end)
        else:
            yield _Row(line, list(map(strip, written.split(separator))))
        line, offset = line + 1, end + 1


def _quoted_row(source: Source, separator: str, offset: int) -> tuple[list[str], int]:
    """Return the cells of the row at `offset`, and where it ends. A quoted cell may span lines."""
    text, cells = source.text, []
    is_comment = text.startswith("# ", offset)
    while True:
        quoted = _QUOTED.match(text, offset)
        if quoted and text[quoted.end() : quoted.end() + 1] in (separator, "\n", ""):
            cells.append(quoted[1].replace('""', '"'))
            end = quoted.end()
        else:
            line_end = _line_end(text, offset)
            end = text.find(separator, offset, line_end)
            end = line_end if end < 0 else end
            cells.append(text[offset:end].strip())
            # Programs that write TSV often quote nothing, so a quote there may be plain text.
            if cells[-1].startswith('"') and separator != "\t" and not is_comment:
                raise _quote_error(source, text.index('"', offset), quoted)
        if not text.startswith(separator, end):
            return cells, end
        offset = end + 1


def _line_end(text: str, offset: int) -> int:
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def _quote_error(source: Source, opening: int, quoted: re.Match[str] | None) -> TplgenError:
    hint = 'a quoted cell ends with " just before the separator, and a quote inside it is written ""'
    if quoted and "\n" not in quoted[1]:
        return error("there is text after this cell's closing quote", source.locate(quoted.end()), hint)
    return error("this quote is not closed", source.locate(opening), hint)


def _guess_separator(source: Source) -> str:
    """Return the separator that gives most rows the same number of cells."""
    usual = "\t" if source.path.lower().endswith(".tsv") else ","
    unquoted = _QUOTED_CELL.sub("", source.text[:_SAMPLE_CHARACTERS])
    if usual == "\t" and usual in unquoted:
        return usual
    scores = {separator: _score(source, separator) for separator in _SEPARATORS if separator in unquoted}
    best = max(scores.values(), default=(0, 0))
    found = [separator for separator, score in scores.items() if score == best]
    if not best[0]:
        return usual
    if len(found) > 1:
        message = f"the cells may be separated by {' or by '.join(_SEPARATORS[each] for each in found)}"
        raise error(message, Location(source.path, 1), f"say which in a first line, as in sep={found[-1]}")
    return found[0]


def _score(source: Source, separator: str) -> tuple[int, int]:
    """Return how many of the first rows have the commonest number of cells above one, and that number."""
    widths: list[int] = []
    try:
        rows = (row for row in _rows(source, separator) if any(row.cells))
        widths.extend(len(row.cells) for row in islice(rows, _SAMPLE_ROWS))
    except TplgenError:
        pass  # reported if this separator is chosen
    split = Counter(width for width in widths if width > 1)
    if not split or (widths[0] == 1 and widths[-1] == 1 and split.total() * 2 <= len(widths)):
        return 0, 0  # one column, some of whose values hold the character
    return max((count, width) for width, count in split.items())


# The header


def _find_header(source: Source, rows: list[_Row], warnings: list[Diagnostic]) -> int:
    """Return the index of the row of column names, which may follow comments, a title or an export's details.

    Where the rows above it could also be part of the table, add a warning.
    """
    used = list(islice((index for index, row in enumerate(rows) if any(row.cells)), _MOST_TITLE_ROWS))
    width = next((len(rows[index].cells) for index in used if not rows[index].cells[0].startswith("#")), 0)
    while len(used) > 1 and _is_comment(rows[used[0]], width):
        del used[0]
    first = rows[used[0]]
    widest = first.filled()
    for above, index in pairwise(used):
        row, follows_gap = rows[index], index > above + 1
        is_wider = row.filled() > widest and (follows_gap or widest == 1)
        if is_wider and _may_be_names(row, below_title=widest == 1) and (widest == 1 or index != used[-1]):
            if widest > 1 or not follows_gap:
                message = (
                    f"the column names are taken from line {row.line}, and the lines above it are skipped"
                )
                hint = "if that is right, start those lines with # or delete them"
                warnings.append(warning(message, Location(source.path, first.line), hint))
            return index
        widest = max(widest, row.filled())
    if widest == 1 and len(used) > 2 and used[1] > used[0] + 1:
        hint = "if it is a title, start it with # or delete it; else delete the empty row below it"
        location = Location(source.path, first.line)
        warnings.append(warning("this is taken as the name of the only column", location, hint))
    return used[0]


def _is_comment(row: _Row, width: int) -> bool:
    """Return whether a row above the header is a comment, as `#,name` and `#id,name` are not."""
    return row.cells[0].startswith("#") and (
        len(row.cells) != width or (row.filled() == 1 and (width > 1 or row.cells[0].startswith("# ")))
    )


def _is_remark(row: _Row, header: _Row) -> bool:
    """Return whether a row below the header is a comment."""
    return len(row.cells) < len(header.cells) and row.cells[0].startswith("# ")


def _may_be_names(row: _Row, *, below_title: bool = False) -> bool:
    """Return whether no cell starts with a digit. Below a title, `2024` and `3rd party` are names too."""
    numbered = [cell for cell in row.cells if cell[:1].isdigit()]
    return not numbered or (below_title and all(map(_NUMBERED_NAME.match, numbered)))


def _column_names(source: Source, header: _Row, body: list[_Row]) -> list[str]:
    """Return the name of each column, or "" for one with neither name nor values."""
    names, location = list(header.cells), Location(source.path, header.line)
    seen: dict[str, int] = {}
    for index, name in enumerate(names):
        if name and (first := seen.setdefault(name.casefold(), index)) != index:
            message = f"columns {first + 1} and {index + 1} are both called {name}"
            raise error(message, location, "rename one; letter case does not count")
        if not name and any(any(row.cells[index : index + 1]) for row in body):
            if index:
                hint = "name it; the header is one row with no merged cells, and a title may start with #"
                raise error(f"column {index + 1} has values but no name", location, hint)
            names[0] = "column 1"  # the index of a data frame
    return names


# The rows


def _row_errors(source: Source, separator: str, header: _Row, body: list[_Row]) -> Iterator[Diagnostic]:
    width = len(header.cells)
    needed = max(index for index, name in enumerate(header.cells, 1) if name)
    for line, cells in body:
        if len(cells) != width and (len(cells) < needed or any(cells[width:])):
            count = f"{len(cells)} cell{'s' * (len(cells) > 1)}"
            message = f"this row has {count}, but the header on line {header.line} has {needed}"
            hint = f"add {_SEPARATORS.get(separator, 'separators')} for its empty cells"
            if len(cells) > width:
                hint = f"put a cell that holds {separator!r} in quotes, or remove a title above the header"
            yield Diagnostic(message, Location(source.path, line), hint)
        elif width > 1 and cells[-1] == header.cells[-1] and _repeats(cells, header.cells):
            message = f"this row repeats the header on line {header.line}"
            yield Diagnostic(message, Location(source.path, line), "delete it")


def _repeats(cells: list[str], header: list[str]) -> bool:
    """Return whether a row is the header again, as it is when two exports are joined."""
    return [cells[0].removeprefix("\ufeff"), *cells[1:]] == header


def _is_units(body: Sequence[_Row]) -> bool:
    """Return whether the first row alone lacks a first cell, and has words only above columns of numbers."""
    first, others = body[0], body[1:_SAMPLE_ROWS]
    if first.cells[0].strip("-") or not all(row.cells[0] for row in others) or not _may_be_names(first):
        return False
    filled = (index for index, cell in enumerate(first.cells) if cell.strip("-"))
    columns = [[cell for row in others for cell in row.cells[index : index + 1] if cell] for index in filled]
    return bool(columns) and all(column and all(map(_NUMERIC.match, column)) for column in columns)


def _is_total(body: Sequence[_Row]) -> bool:
    """Return whether the last row is labelled as a total, and holds the sum of a column."""
    *others, last = body
    if not any(map(_TOTAL.fullmatch, last.cells)):
        return False
    sums = (sum(_number(row.cells[index : index + 1]) for row in others) for index in range(len(last.cells)))
    return any(
        total and abs(total - _number([cell])) < 0.01 for total, cell in zip(sums, last.cells, strict=True)
    )


def _number(cells: list[str]) -> float:
    try:
        return float(cells[0].replace(",", "."))
    except (IndexError, ValueError):
        return 0
