"""The output. Each line stands where its source line stood, and `#line` markers say where that breaks."""

from tplgen import limits
from tplgen.language import Origin
from tplgen.languages.xbase.errors import FatalError
from tplgen.languages.xbase.syntax.tokens import string_token

_MARKER = "#line "


class Listing:
    def __init__(self, path: str, number: int = 1, characters: int = 0) -> None:
        """A code block has a listing of its own, which starts with the `characters` written so far."""
        self.lines: list[str] = []
        self.origins: dict[int, Origin] = {}  # by the index of a line
        self._path = path
        self._number = number  # of the source line that the next output line stands for
        self.characters = characters
        self._would_continue = False

    @property
    def has_code(self) -> bool:
        return any(line and not line.startswith(_MARKER) for line in self.lines)

    def write(self, number: int, text: str, origin: Origin | None, *, is_raw: bool = False) -> None:
        if number > self._number:
            self.pad(number)
        elif number < self._number or self._would_continue:
            self.mark(self._path, number)
        if origin:
            self.origins[len(self.lines)] = origin
        self.lines.append(text)
        self._number = number + 1
        # A rule may leave a `;` last. The compiler would join the next line on, so that must be a blank one.
        self._would_continue = text.endswith(";") and not is_raw
        self._count(len(text) + 1)

    def pad(self, number: int) -> None:
        """Blank lines for the source lines before this one that gave nothing."""
        if number > self._number:
            self.extend([""] * (number - self._number))
            self._number = number

    def mark(self, path: str, number: int) -> None:
        self.extend([f"{_MARKER}{number} {string_token(path).text}"])
        self._path, self._number = path, number

    def extend(self, lines: list[str]) -> None:
        """Add lines that stand for no source line of the present file."""
        if self._would_continue and lines[0]:
            self.lines.append("")
        self._would_continue = False
        self.lines += lines
        self._count(len(lines) + sum(map(len, lines)))

    def text(self) -> str:
        return "\n".join([*self.lines, ""])

    def _count(self, characters: int) -> None:
        self.characters += characters
        if self.characters > limits.OUTPUT_CHARACTERS:
            message = f"the output is larger than the limit of {limits.OUTPUT_CHARACTERS >> 20} MiB"
            raise FatalError(message, "look for rules or includes that multiply")
