"""Print how closely the source that tplgen generated matches the source that Clarion generated.

Files are paired by name, in any letter case. Line ends are ignored, and nothing else is. A file that only
one side has counts as unmatched. The exit status is 0 if all files are identical, 1 if not, 2 for a bad call.
"""

import argparse
import difflib
import fnmatch
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

NOT_GENERATED = "(not generated)"


class Comparison(NamedTuple):
    """The result for one file."""

    application: str
    name: str
    lines: int  # of the longer version
    matched: int


def read_lines(path: Path | None) -> list[bytes]:
    return path.read_bytes().replace(b"\r\n", b"\n").split(b"\n") if path else []


def compare(application: str, name: str, ours: Path | None, theirs: Path | None) -> Comparison:
    """Count the lines of Clarion's file that difflib pairs with an equal line of ours."""
    expected, actual = read_lines(theirs), read_lines(ours)
    if expected == actual:
        return Comparison(application, name, len(expected), len(expected))
    blocks = difflib.SequenceMatcher(None, expected, actual).get_matching_blocks()
    return Comparison(application, name, max(len(expected), len(actual)), sum(block.size for block in blocks))


def find_files(folder: Path, patterns: Sequence[str], ignored: Sequence[str]) -> list[Path]:
    """Return the files at any depth whose names match one of `patterns` and none of `ignored`."""

    def matches(path: Path, globs: Sequence[str]) -> bool:
        return any(fnmatch.fnmatchcase(path.name.lower(), glob.lower()) for glob in globs)

    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return [path for path in files if matches(path, patterns) and not matches(path, ignored)]


def compare_folders(
    generated: Path, reference: Path, patterns: Sequence[str], ignored: Sequence[str]
) -> Iterator[Comparison]:
    """Compare every file. Each folder below `generated` is an application.

    Clarion's file is looked for at the same relative path, and then directly in `reference`.
    """
    theirs = {
        path.relative_to(reference).as_posix().lower(): path
        for path in find_files(reference, patterns, ignored)
    }
    paired = set()
    for path in find_files(generated, patterns, ignored):
        other = theirs.get(path.relative_to(generated).as_posix().lower()) or theirs.get(path.name.lower())
        paired.add(other)
        yield compare(path.resolve().parent.name, path.name, path, other)
    for path in theirs.values():
        if path not in paired:
            yield compare(NOT_GENERATED, path.name, None, path)


def table_row(label: str, files: Sequence[Comparison]) -> str:
    lines, matched = sum(file.lines for file in files), sum(file.matched for file in files)
    share = "100" if matched == lines else f"{min(100 * matched / lines, 99.99):.2f}"
    identical = sum(file.matched == file.lines for file in files)
    return f"| {label} | {lines:,} | {share}% | {identical} of {len(files)} |"


def report(files: Sequence[Comparison]) -> Iterator[str]:
    """Yield a Markdown table with a row for each application, and then the files that differ."""
    yield "| application | lines | matched | identical files |"
    yield "|---|--:|--:|--:|"
    for application in dict.fromkeys(file.application for file in files):
        yield table_row(application, [file for file in files if file.application == application])
    yield table_row("all", files)
    if different := [file for file in files if file.matched < file.lines]:
        yield ""
        for file in different:
            yield f"{file.application}/{file.name}: {file.matched:,} of {file.lines:,} lines match"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("generated", type=Path, help="tplgen's output, with a folder for each application")
    parser.add_argument("reference", type=Path, help="the source that Clarion generated")
    parser.add_argument("--files", action="append", metavar="GLOB", help="what to compare (default: *.clw)")
    parser.add_argument(
        "--ignore",
        action="append",
        metavar="GLOB",
        default=[],
        help="files to skip, such as hand-written ones",
    )
    options = parser.parse_args(arguments)
    for folder in (options.generated, options.reference):
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    patterns = options.files or ["*.clw"]
    files = list(compare_folders(options.generated, options.reference, patterns, options.ignore))
    if not files:
        parser.error(f"neither folder has a file that matches {' or '.join(patterns)}")
    print("\n".join(report(files)))
    return int(any(file.matched < file.lines for file in files))


if __name__ == "__main__":
    sys.exit(main())
