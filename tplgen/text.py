"""Decodes input files and encodes outputs: byte-order marks, code pages and line ends."""

import codecs
import re
from hashlib import sha256
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, error, warning

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)

# Windows maps the five bytes that Python's cp1252 refuses to the control codes of the same number.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_TO_WINDOWS_1252 = codecs.charmap_build(_WINDOWS_1252)


class Source(NamedTuple):
    """An input file as text: decoded, with LF line ends, and without byte-order mark or final Ctrl-Z."""

    path: str
    text: str
    digest: str = ""
    content: bytes = b""  # as on disk, if it came from there

    def locate(self, offset: int) -> Location:
        """Return the line and column of an offset in the text."""
        line_start = self.text.rfind("\n", 0, offset) + 1
        return Location(self.path, self.text.count("\n", 0, offset) + 1, offset - line_start + 1)


def digest(content: bytes | str) -> str:
    """Return the first 128 bits of SHA-256, in hexadecimal."""
    if isinstance(content, str):
        content = content.encode("utf-8", "surrogatepass")
    return sha256(content).hexdigest()[:32]


def encoding_named(name: str) -> str | None:
    """Return Python's canonical name for an encoding, or None if `name` is not a text encoding."""
    try:
        "".encode(name)
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


def decode(content: bytes, path: str, encoding: str = "utf-8") -> str:
    """Decode a file to text with LF line ends and no final Ctrl-Z.

    The encoding is the one its byte-order mark names, else UTF-8, else `encoding`, else Windows-1252.
    """
    return with_plain_line_ends(decode_characters(content, path, encoding))


def with_plain_line_ends(text: str) -> str:
    """Return the text with LF line ends and no final Ctrl-Z."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\n").rstrip("\x1a") if text.endswith(("\x1a", "\x1a\n")) else text


def encoding_warning(content: bytes, path: str, encoding: str) -> Diagnostic | None:
    """Return a warning if `decode` falls back to Windows-1252 for a file that looks like something else."""
    if content.isascii() or not encoding.startswith("utf") or unicode_encoding(content):
        return None
    try:
        content.decode("utf-8")
        return None
    except UnicodeDecodeError as failure:
        offset = failure.start
    if re.search(rb"(?<![\x80-\xff])(\xc3[\x80-\xbf]|\xe2[\x80-\xbf]{2})+(?![\x80-\xff])", content):
        message, hint = "this byte is not UTF-8, though others in the file are", "retype the character"
    elif run := re.search(rb"[\x80-\xff]{4}", content):  # no Western word has four accents in a row
        message, hint = (
            "this does not look like Western text",
            "name its code page in `encoding` or --encoding",
        )
        offset = run.start()
    else:
        return None
    location = Source(path, content.decode("latin-1")).locate(offset)
    return warning(f"{message}; the file is read as Windows-1252", location, f"{hint}, or save it as UTF-8")


def encode(text: str, encoding: str, errors: str = "strict") -> bytes:
    """Encode text as Windows would. Raise UnicodeEncodeError for a character that the encoding lacks."""
    if codecs.lookup(encoding).name == "cp1252":
        return codecs.charmap_encode(text, errors, _TO_WINDOWS_1252)[0]
    return text.encode(encoding, errors)


def encode_output(
    text: str, path: str, encoding: str, newline: str | None, *, has_raw_bytes: bool = False
) -> bytes:
    """Return the bytes of an output's text. Raise an error that names a character the encoding lacks."""
    errors = "surrogateescape" if has_raw_bytes else "strict"
    try:
        return encode(text.replace("\n", "\r\n") if newline == "crlf" else text, encoding, errors)
    except UnicodeEncodeError as failure:
        character = failure.object[failure.start]
        line = Source(path, text).locate(text.index(character)).line
        message = f"line {line} would hold {character!a}, which {encoding} lacks"
        hint = "choose utf-8 in `encoding` or --encoding"
        raise error(message, Location(path or "standard output"), hint) from None


def decode_characters(content: bytes, path: str, encoding: str) -> str:
    """Decode a file as `decode` does, but leave its line ends and Ctrl-Z as they are."""
    if detected := unicode_encoding(content):
        return _decode_strictly(content, path, detected).removeprefix("\ufeff")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        name = codecs.lookup(encoding).name
    if name == "cp1252" or name.startswith(("utf", "ascii")):
        return codecs.charmap_decode(content, "strict", _WINDOWS_1252)[0]
    return _decode_strictly(content, path, encoding)


def decode_as(content: bytes, encoding: str) -> str:
    """Decode a part of a file whose encoding is known. Bytes that are not valid in it are replaced."""
    if encoding == "cp1252":
        return codecs.charmap_decode(content, "strict", _WINDOWS_1252)[0]
    return content.decode(encoding, "replace")


def unicode_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte-order mark or the zeros of UTF-16 show, or None."""
    marked = (encoding for mark, encoding in _BYTE_ORDER_MARKS if content.startswith(mark))
    return next(marked, None) or _unmarked_utf16(content)


def _unmarked_utf16(content: bytes) -> str | None:
    """Detect UTF-16 without a byte-order mark: mostly Latin text has a zero in every other byte."""
    head = content[:512]
    if b"\0" not in head or len(content) % 2:
        return None
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 <= len(head) or min(even, odd) * 16 > len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_strictly(content: bytes, path: str, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as failure:
        readable = Source(path, content[: failure.start].decode(encoding, "replace").removeprefix("\ufeff"))
        location = readable.locate(len(readable.text))
        raise error(f"this is not valid {encoding} text", location, "save the file as UTF-8") from None
