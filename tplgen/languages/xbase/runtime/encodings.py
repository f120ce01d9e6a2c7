"""Sources in another encoding than the output's. A compiler takes a string's bytes as they are.

With a dialect, such a file's bytes are copied. Without one, or where that is impossible, its text is
converted, and the first line of code that this changes gets a warning.
"""

import codecs

from tplgen.languages.xbase.runtime.cursor import Cursor
from tplgen.text import Source, decode, decode_characters, encode, with_plain_line_ends


class Encodings:
    """Prepares the files of one module."""

    def __init__(self, encoding: str, *, keeps_bytes: bool) -> None:
        self.converted: set[str] = set()  # the paths that have had no warning yet
        self._encoding = encoding
        self._keeps_bytes = keeps_bytes
        self._prepared: dict[str, Source] = {}

    def prepare(self, source: Source) -> Source:
        """Return the source to preprocess. Bytes to be copied are lone surrogates in its text."""
        if source.text.isascii():
            return source
        if source.path not in self._prepared:
            self._prepared[source.path] = self._prepare(source)
        return self._prepared[source.path]

    def readable(self, name: str) -> str:
        """Return a file name from a prepared source as ordinary text."""
        if not any("\udc80" <= character <= "\udcff" for character in name):
            return name
        return decode(name.encode("utf-8", "surrogateescape"), name, self._encoding)

    def warn_if_changed(self, path: str, code: str, cursor: Cursor) -> None:
        """Warn, once for each file, if `code` comes from a converted file and is not ASCII."""
        if path not in self.converted or code.isascii():
            return
        self.converted.remove(path)
        hint = "name its encoding in `encoding` or --encoding"
        if not self._keeps_bytes:
            hint += "; or set `dialect` or --dialect, which keeps the bytes of every file"
        message = f"{path} is converted to {self._encoding}, which changes the bytes of its strings"
        cursor.warn(message, hint, near=next(character for character in code if not character.isascii()))

    def _prepare(self, source: Source) -> Source:
        content = source.content.removeprefix(codecs.BOM_UTF8)
        characters = decode_characters(source.content, source.path, self._encoding)
        try:
            if encode(characters, self._encoding).removeprefix(codecs.BOM_UTF8) == content:
                return source
        except UnicodeEncodeError:
            pass
        is_wide = content.count(0) > characters.count("\0") or self._encoding.startswith(("utf-16", "utf-32"))
        if self._keeps_bytes and not is_wide:
            return source._replace(text=with_plain_line_ends(content.decode("ascii", "surrogateescape")))
        self.converted.add(source.path)
        return source
