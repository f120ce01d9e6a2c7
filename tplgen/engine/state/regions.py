"""Code that people keep in the editable regions of an output.

An end marker carries the checksum of the generated body, so the file alone tells whether a person has
edited it. A body that nobody edited follows the template; any other is carried over as it is.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.job import Job
from tplgen.regions import BEGIN, END
from tplgen.text import decode_characters, digest, encode_output, encoding_warning

# A marker is alone on its line, but for a short comment opener and closer.
_MARKER = re.compile(
    rf"\s*+\S{{0,8}}?\s*+(?P<word>{BEGIN}|{END}) (?P<name>\S++)"
    r"(?: (?P<checksum>[0-9a-f]{8}))?(?:\s++\S{1,4})?\s*+"
)


class Region(NamedTuple):
    name: str
    begin: int  # the indexes of the marker lines
    end: int
    checksum: str


class MarkedText(NamedTuple):
    """A text and its regions. Make one with `parse_regions`."""

    lines: list[str]
    regions: dict[str, Region]

    def body(self, region: Region) -> list[str]:
        return self.lines[region.begin + 1 : region.end]

    def edited_regions(self) -> list[Region]:
        return [region for region in self.regions.values() if _checksum(self.body(region)) != region.checksum]

    def regions_with_code(self) -> list[Region]:
        return [region for region in self.edited_regions() if "".join(self.body(region)).strip()]

    def with_checksums(self) -> str:
        """Return generated text with the checksum of each body in its end marker."""
        lines = list(self.lines)
        for region in self.regions.values():
            words = f"{END} {region.name}"
            lines[region.end] = lines[region.end].replace(words, f"{words} {_checksum(self.body(region))}", 1)
        return "\n".join(lines)

    def skeleton(self) -> str:
        """Return the part that tplgen owns: the text without the bodies."""
        return self._with_bodies({name: [] for name in self.regions})

    def with_code_from(self, present: "MarkedText") -> str:
        """Return this text with the edited bodies of `present`, for the regions that both have."""
        bodies = {}
        for old in present.edited_regions():
            if new := self.regions.get(old.name):
                indents = _indent(present.lines[old.begin]), _indent(self.lines[new.begin])
                bodies[old.name] = [_shifted(line, *indents) for line in present.body(old)]
        return self._with_bodies(bodies)

    def with_spacing_from(self, present: "MarkedText") -> "MarkedText":
        """Return this text with the blank lines that `present` has around its edited regions.

        A formatter spaces a region to suit the code in it, which the generated text lacks. It puts those
        lines beyond any comments that adjoin a marker.
        """
        runs: dict[tuple[int, int], tuple[int, int]] = {}  # for each run of blank lines here, the one there
        for old in present.edited_regions():
            if new := self.regions.get(old.name):
                for ours, theirs, step in ((new.begin, old.begin, -1), (new.end, old.end, 1)):
                    runs.update(zip(self._spacing(ours, step), present._spacing(theirs, step), strict=False))
        lines = list(self.lines)
        for (start, end), (first, last) in sorted(runs.items(), reverse=True):
            if start > 0 and end < len(self.lines) and first > 0 and last < len(present.lines):
                lines[start:end] = present.lines[first:last]
        return parse_regions("\n".join(lines), "")

    def _spacing(self, marker: int, step: int) -> Iterator[tuple[int, int]]:
        """Yield the range of the blank lines before a marker, and of those before each comment above it.

        With a `step` of 1, do the same below the marker.
        """
        opener = self.lines[marker].partition("tplgen:")[0].strip()
        edge = marker
        while True:
            index = edge + step
            while 0 <= index < len(self.lines) and not self.lines[index].strip():
                index += step
            yield (index + 1, edge) if step < 0 else (edge + 1, index)
            line = self.lines[index].strip() if 0 <= index < len(self.lines) else ""
            if not (opener and line.startswith(opener)) or _MARKER.fullmatch(line):
                return
            edge = index

    def _with_bodies(self, bodies: dict[str, list[str]]) -> str:
        lines = list(self.lines)
        for region in reversed(self.regions.values()):
            if region.name in bodies:
                lines[region.begin + 1 : region.end] = bodies[region.name]
        return "\n".join(lines)


def parse_regions(text: str, path: str) -> MarkedText:
    """Find the regions of a text. Raise an error if their markers do not pair up."""
    lines = text.split("\n")
    regions: dict[str, Region] = {}

    def damaged(message: str, index: int) -> TplgenError:
        hint = "put the marker back as it was (`git diff` may show how)"
        return error(message, Location(path, index + 1, len(_indent(lines[index])) + 1), hint)

    opened: tuple[str, int] | None = None
    for index, line in enumerate(lines):
        marker = _MARKER.fullmatch(line) if "tplgen:" in line else None
        if marker is None:
            continue
        name = marker["name"]
        if opened and (marker["word"], name) != (END, opened[0]):
            break
        if opened:
            regions[name] = Region(name, opened[1], index, marker["checksum"] or "")
            opened = None
        elif marker["word"] == END:
            raise damaged(f"the region {name} ends here, but its begin marker is missing", index)
        elif name in regions:
            raise damaged(f"there are two regions called {name}", index)
        else:
            opened = name, index
    if opened:
        raise damaged(f"the region {opened[0]} begins here, but its end marker is missing", opened[1])
    return MarkedText(lines, regions)


def carry_over(job: Job, path: str, before: bytes, after: bytes) -> tuple[bytes, tuple[Diagnostic, ...]]:
    """Return `after` with the edited regions of `before`, and an error for any code that would be lost."""
    try:
        present, generated = (_read(content, path, job.encoding) for content in (before, after))
        if job.format:
            generated = generated.with_spacing_from(present)
        merged = encode_output(generated.with_code_from(present), path, job.encoding, job.newline)
    except TplgenError as failure:
        return after, failure.diagnostics
    losses = [
        _lost_region_error(region, path)
        for region in present.regions_with_code()
        if region.name not in generated.regions
    ]
    if problem := encoding_warning(before, path, job.encoding):
        losses.append(problem._replace(severity="error"))
    return merged if generated.regions else after, tuple(losses)


def _read(content: bytes, path: str, encoding: str) -> MarkedText:
    return parse_regions(decode_characters(content, path, encoding).replace("\r\n", "\n"), path)


def _lost_region_error(region: Region, path: str) -> Diagnostic:
    lines = f"lines {region.begin + 2} to {region.end}"
    message = f"the region {region.name} is no longer generated, but it holds your code ({lines})"
    hint = "cut the code out, generate, and paste it where it now belongs"
    return Diagnostic(message, Location(path, region.begin + 2), hint)


def _checksum(body: list[str]) -> str:
    """Return a body's checksum, which ignores what white-space fixers change."""
    return digest("\n".join(line.rstrip() for line in body if line.strip()))[:8]


def _indent(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _shifted(line: str, old_indent: str, new_indent: str) -> str:
    return new_indent + line[len(old_indent) :] if line.strip() and line.startswith(old_indent) else line
