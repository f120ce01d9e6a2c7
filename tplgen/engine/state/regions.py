"""Code that people keep in the editable regions of an output.

An end marker carries the checksum of the generated body, so the file alone tells whether a person has
typed there. A body that nobody touched follows the template; any other is carried over as it is.
"""

import re
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.engine.pipeline.formatter import encoded
from tplgen.job import Job
from tplgen.regions import BEGIN, END
from tplgen.text import decode_characters, digest, doubt_about

# A marker is alone on its line, but for a short comment opener and closer.
_MARKER = re.compile(
    rf"\s*+\S{{0,8}}?\s*+(?P<word>{BEGIN}|{END}) (?P<name>\S++)"
    r"(?: (?P<checksum>[0-9a-f]{8}))?(?:\s++\S{1,4})?\s*+"
)
_MEND = "put the marker back as it was (`git diff` may show how)"


class Region(NamedTuple):
    name: str
    begin: int  # the indexes of the marker lines
    end: int
    checksum: str


class MarkedText:
    """Raises an error if the markers do not pair up."""

    def __init__(self, text: str, path: str) -> None:
        self.path = path
        self.lines = text.split("\n")
        self.regions: dict[str, Region] = {}
        opened: tuple[str, int] | None = None
        for index, line in enumerate(self.lines):
            marker = _MARKER.fullmatch(line) if "tplgen:" in line else None
            if marker is None:
                continue
            name = marker["name"]
            if opened and (marker["word"], name) != (END, opened[0]):
                break
            if opened:
                self.regions[name] = Region(name, opened[1], index, marker["checksum"] or "")
                opened = None
            elif marker["word"] == END:
                raise self._damaged(f"the region {name} ends here, but its begin marker is missing", index)
            elif name in self.regions:
                raise self._damaged(f"there are two regions called {name}", index)
            else:
                opened = name, index
        if opened:
            raise self._damaged(
                f"the region {opened[0]} begins here, but its end marker is missing", opened[1]
            )

    def body(self, region: Region) -> list[str]:
        return self.lines[region.begin + 1 : region.end]

    def typed_regions(self) -> list[Region]:
        return [region for region in self.regions.values() if _checksum(self.body(region)) != region.checksum]

    def regions_with_code(self) -> list[Region]:
        return [region for region in self.typed_regions() if "".join(self.body(region)).strip()]

    def stamped(self) -> str:
        """Generated text, with the checksum of each body in its end marker."""
        lines = list(self.lines)
        for region in self.regions.values():
            words = f"{END} {region.name}"
            lines[region.end] = lines[region.end].replace(words, f"{words} {_checksum(self.body(region))}", 1)
        return "\n".join(lines)

    def skeleton(self) -> str:
        """All that tplgen owns: the text without the bodies."""
        return self._with_bodies({name: [] for name in self.regions})

    def with_code_from(self, present: "MarkedText") -> str:
        """This text with what people typed into `present`, for the regions that both have."""
        bodies = {}
        for old in present.typed_regions():
            if new := self.regions.get(old.name):
                indents = _indent(present.lines[old.begin]), _indent(self.lines[new.begin])
                bodies[old.name] = [_shifted(line, *indents) for line in present.body(old)]
        return self._with_bodies(bodies)

    def _with_bodies(self, bodies: dict[str, list[str]]) -> str:
        lines = list(self.lines)
        for region in reversed(self.regions.values()):
            if region.name in bodies:
                lines[region.begin + 1 : region.end] = bodies[region.name]
        return "\n".join(lines)

    def _damaged(self, message: str, index: int) -> TplgenError:
        return error(message, Location(self.path, index + 1, len(_indent(self.lines[index])) + 1), _MEND)


def carry_over(job: Job, path: str, before: bytes, after: bytes) -> tuple[bytes, tuple[Diagnostic, ...]]:
    """The new bytes with the code that people keep in the file, and what would be lost all the same."""
    try:
        present, generated = (_read(content, path, job.encoding) for content in (before, after))
        merged = encoded(generated.with_code_from(present), path, job.encoding, job.newline)
    except TplgenError as failure:
        return after, failure.diagnostics
    losses = [
        _stranded(region, path)
        for region in present.regions_with_code()
        if region.name not in generated.regions
    ]
    if doubt := doubt_about(before, path, job.encoding):
        losses.append(doubt._replace(severity="error"))
    return merged if generated.regions else after, tuple(losses)


def _read(content: bytes, path: str, encoding: str) -> MarkedText:
    return MarkedText(decode_characters(content, path, encoding).replace("\r\n", "\n"), path)


def _stranded(region: Region, path: str) -> Diagnostic:
    lines = f"lines {region.begin + 2} to {region.end}"
    message = f"the region {region.name} is no longer generated, but it holds your code ({lines})"
    hint = "cut the code out, generate, and paste it where it now belongs"
    return Diagnostic(message, Location(path, region.begin + 2), hint)


def _checksum(body: list[str]) -> str:
    """Blind to what white-space fixers change."""
    return digest("\n".join(line.rstrip() for line in body if line.strip()))[:8]


def _indent(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _shifted(line: str, old_indent: str, new_indent: str) -> str:
    return new_indent + line[len(old_indent) :] if line.strip() and line.startswith(old_indent) else line
