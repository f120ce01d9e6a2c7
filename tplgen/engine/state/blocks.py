"""Generated blocks: the lines between two markers, in a file that belongs to a person.

A block is owned as a file is, under the path `FILE:NAME`; no output's own name may hold a colon. Its *body*
is its text with LF line ends and without the first marker's indentation. Only the body is fingerprinted, so
the person may edit, re-indent or re-encode the rest. A new body is spliced into the file's bytes, which are
never decoded and encoded again.
"""

import re
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, did_you_mean, error
from tplgen.job import BLOCK_NAME
from tplgen.text import decode_as, digest, encode_output, encoding_warning, unicode_encoding

BEGIN, END = "tplgen:block", "tplgen:endblock"

# Before the words there is only a comment opener: signs, perhaps around REM, dnl or a COBOL sequence number.
_MARKER = (
    r"(?P<indent>[ \t]*+)(?:[^\w\r\n`]*?(?:(?i:rem|dnl|c|comment)\b|\d++)[^\w\r\n`]++|[^\w\r\n`]*+)"
    rf"(?P<word>{BEGIN}|{END})[ \t]++(?P<name>{BLOCK_NAME})[^\r\n]*+(?P<newline>\r\n|\r|\n|)"
)
_OUTSIDE_INDENT = "\0"  # starts a line of a body that lacks the marker's indentation, which is an edit
_COMMENTS = {
    "<!-- {} -->": "md markdown html htm xml svg vue xaml csproj",
    "// {}": "c h cc cpp hpp cs dart go java js jsx kt php proto rs scala swift ts tsx prg adoc",
    "/* {} */": "css scss",
    "-- {}": "sql lua hs",
    "! {}": "clw inc f90",
    ".. {}": "rst",
    "% {}": "tex erl",
    "REM {}": "bat cmd",
}


class Block(NamedTuple):
    """A block as a file holds it now. Make one with `find_block`."""

    path: str  # of the file
    before: bytes  # up to the end of the first marker's line
    inside: bytes
    after: bytes
    line: int  # of the first marker
    indent: str
    newline: str
    encoding: str
    unclear: Diagnostic | None  # why the encoding is only a guess

    def body(self) -> str:
        lines = re.split(r"\r\n|\r|\n", decode_as(self.inside, self.encoding))[:-1]
        return "".join(f"{self._dedented(line)}\n" for line in lines)

    def file_with(self, body: str) -> bytes:
        """Return the file's bytes with this body in the block."""
        if not body.isascii() and self.unclear:
            hint = "name its code page in the job's `encoding`"
            raise error("the encoding of this file is not clear", self.unclear.location, hint)
        text = "".join(f"{self.indent if line else ''}{line}{self.newline}" for line in body.split("\n")[:-1])
        try:
            return self.before + encode_output(text, self.path, self.encoding, None) + self.after
        except TplgenError as failure:
            message = f"in this block, {failure.diagnostics[0].message}"
            raise error(message, Location(self.path, self.line), "save the file as UTF-8") from None

    def _dedented(self, line: str) -> str:
        if line.startswith(self.indent):
            return line[len(self.indent) :]
        return _OUTSIDE_INDENT + line if line.strip() else ""


def find_block(content: bytes, path: str, name: str, encoding: str) -> Block:
    """Return a file's block, or raise an error that shows the markers to paste. `encoding` is the job's."""
    unclear = encoding_warning(content, path, encoding)
    encoding = _encoding_of(content, encoding)
    # Latin-1 gives one character for each byte, whatever the code page.
    carrier = encoding if encoding.startswith(("utf-16", "utf-32")) else "latin-1"
    try:
        text = content.decode(carrier, "surrogatepass")
    except UnicodeDecodeError:
        raise error(f"this is not valid {encoding} text", Location(path), "save the file as UTF-8") from None
    markers = find_markers(text)
    begin, end = _pair(markers, text, path, name)
    start, stop = (
        len(text[:offset].encode(carrier, "surrogatepass")) for offset in (begin.end(), end.start())
    )
    parts = content[:start], content[start:stop], content[stop:]
    return Block(path, *parts, _line_of(text, begin), begin["indent"], begin["newline"], encoding, unclear)


def find_markers(text: str) -> list[re.Match[str]]:
    marker = re.compile(_MARKER, re.ASCII)
    first = next((len(mark) for mark in ("\ufeff", "\xef\xbb\xbf") if text.startswith(mark)), 0)
    starts = (
        max(text.rfind("\n", 0, word.start()) + 1, text.rfind("\r", 0, word.start()) + 1, first)
        for word in re.finditer(f"{BEGIN}|{END}", text)
    )
    return [found for start in dict.fromkeys(starts) if (found := marker.match(text, start))]


def block_fingerprint(body: str) -> str:
    """Return `EXACT~TIDIED`. TIDIED ignores the blank lines that formatters put beside a marker."""
    tidied = "\n".join(line.rstrip(" \t") for line in body.split("\n")).strip("\n")
    return f"{digest(body)}~{digest(tidied)}"


def what_to_paste(path: str, name: str) -> str:
    """Return a hint with the two markers, in the comments of the file's language if that is known."""
    ending = path.rpartition(".")[2].lower()
    comment = next((form for form, endings in _COMMENTS.items() if ending in endings.split()), "# {}")
    lines = "".join(f"\n    {comment.format(f'{word} {name}')}" for word in (BEGIN, END))
    return f"the file needs these two lines, once, in any kind of comment:{lines}"


def _pair(
    markers: list[re.Match[str]], text: str, path: str, name: str
) -> tuple[re.Match[str], re.Match[str]]:
    def wrong(message: str, marker: re.Match[str] | None, hint: str = "") -> TplgenError:
        line = _line_of(text, marker) if marker else 0
        return error(message, Location(path, line), hint + what_to_paste(path, name))

    begins, ends = (
        [it for it in markers if (it["word"], it["name"]) == (word, name)] for word in (BEGIN, END)
    )
    if not (begins or ends):
        near = did_you_mean(name, (marker["name"] for marker in markers))
        raise wrong(f"this file has no block {name}", None, near and f"{near} Otherwise ")
    for found in (begins, ends):
        if len(found) > 1:
            raise wrong(f"{found[0]['word']} {name} is on line {_line_of(text, found[0])} already", found[1])
    if not ends:
        raise wrong(f"the block {name} begins here, but its end marker is missing", begins[0])
    if not begins or begins[0].start() > ends[0].start():
        raise wrong(f"the block {name} ends here, but it has not begun", ends[0])
    position = markers.index(begins[0])
    if (inner := markers[position + 1]) is not ends[0]:
        raise wrong(f"this marker is inside the block {name}", inner, "blocks cannot nest or overlap; ")
    ended_later = {it["name"] for it in markers[position + 2 :] if it["word"] == END}
    still_open = {it["name"]: it["word"] for it in markers[:position]}
    if outer := next(
        (other for other, word in still_open.items() if word == BEGIN and other in ended_later), None
    ):
        raise wrong(f"this marker is inside the block {outer}", begins[0], "blocks cannot nest or overlap; ")
    return begins[0], ends[0]


def _line_of(text: str, marker: re.Match[str]) -> int:
    return len(re.findall(r"\r\n|\r|\n", text[: marker.start()])) + 1


def _encoding_of(content: bytes, encoding: str) -> str:
    """Return the file's encoding, found as for an input. The job's decides for a file of plain ASCII."""
    if marked := unicode_encoding(content):
        return marked
    is_code_page = not encoding.startswith(("utf", "ascii"))
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return encoding if is_code_page else "cp1252"
    return encoding if is_code_page and content.isascii() else "utf-8"
