"""The text of files as the editor has it, and positions in the editor's units.

tplgen counts characters. An editor counts UTF-16 or UTF-8 code units, as agreed when it connects.
"""

import re
from typing import NamedTuple

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path
from pygls.workspace import PositionCodec

from tplgen.diagnostics import Location, TplgenError
from tplgen.engine.fs.disk import Disk
from tplgen.integrations.lsp.analysis.projects import Buffer, file_key
from tplgen.text import decode

_WORD = re.compile(r"""[#%]?\w+(?:[-:]\w+)*|'[^']*'|"[^"]*"|\S""")


class Document(NamedTuple):
    """A text. Its methods count lines and columns from 0, as the protocol does."""

    uri: str
    path: str  # empty if it is no file
    language_id: str
    lines: list[str]  # without line ends
    codec: PositionCodec

    def line(self, number: int) -> str:
        return self.lines[number] if number < len(self.lines) else ""

    def column(self, position: types.Position) -> int:
        """Return the index in its line of the character at an editor's position."""
        line, units = self.line(position.line), 0
        for index, character in enumerate(line):
            if units >= position.character:
                return index
            units += self.codec.client_num_units(character)
        return len(line)

    def range(self, line: int, start: int, end: int) -> types.Range:
        return types.Range(self._position(line, start), self._position(line, end))

    def range_of_lines(self, first: int, last: int) -> types.Range:
        return types.Range(self._position(first, 0), self._position(last, len(self.line(last))))

    def range_of_word(self, location: Location) -> types.Range:
        """Return the range of the word at a location; the first line, for a location without a line."""
        if not location.line:
            return self.range_of_lines(0, 0)
        line = min(location.line, len(self.lines)) - 1
        start = max(location.column - 1, 0)
        word = _WORD.match(self.lines[line], start)
        return self.range(line, start, word.end() if word else len(self.lines[line]))

    def _position(self, line: int, column: int) -> types.Position:
        return types.Position(line, self.codec.client_num_units(self.line(line)[:column]))


class Documents:
    """The open documents, and access to other files in the same form."""

    def __init__(self) -> None:
        self.open: dict[str, Document] = {}  # by URI
        self.codec = PositionCodec()

    def put(self, uri: str, language_id: str, text: str) -> None:
        # Not `splitlines`, which also breaks at a form feed and at Unicode's separators.
        lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        self.open[uri] = Document(uri, to_fs_path(uri) or "", language_id, lines, self.codec)

    def buffers(self) -> list[Buffer]:
        files = (document for document in self.open.values() if document.path)
        return [Buffer(file.path, file.language_id, "\n".join(file.lines)) for file in files]

    def at(self, path: str) -> Document:
        """Return the open document of an absolute path, else the file on disk, else an empty text."""
        key = file_key(path)
        for document in self.open.values():
            if document.path and file_key(document.path) == key:
                return document
        try:
            text = decode(Disk("").read(path) or b"", path)
        except TplgenError:
            text = ""
        return Document(from_fs_path(path) or path, path, "", text.split("\n"), self.codec)

    def locate(self, location: Location) -> types.Location:
        document = self.at(location.path)
        return types.Location(document.uri, document.range_of_word(location))
