"""Print how many xBase sources tplgen preprocesses as Harbour does.

Each .prg file below the folders goes to Harbour's compiler and to tplgen, with the same rules and defines.
The outputs are compared token by token, and strings byte by byte. Nothing is written in the folders.
The exit status is 0 if all the sources that Harbour accepts agree, 1 if not, 2 for a bad call.
"""

import argparse
import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from tplgen import cli

# Constants that depend on the compiler's version, the clock or the folder get one value on both sides.
FIXED = {
    "__HARBOUR__": "0x030200",
    "__FILE__": '"file"',
    "__DATE__": '"20000101"',
    "__TIME__": '"00:00:00"',
    "__TIMESTAMP__": 't"2000-01-01"',
}

# The outputs are read without tplgen's scanner, so that a fault in it cannot hide on both sides.
TOKEN = re.compile(
    rb"""(?P<dump> ^[ \t]*\#\s*pragma\s+BEGINDUMP\b .*? (?:^[ \t]*\#\s*pragma\s+ENDDUMP\b[^\n]*|\Z) )
    | (?P<directive> ^[ \t]*\#[^\n]* | \#line\ \d+\ "[^\n]* )
    | (?P<escaped> e"(?:[^"\\\n]|\\.)*" )
    | (?P<string> "[^"\n]*" | ['`][^'\n]*' )
    | (?P<operand> \.[TFYN]\. | [\w\x80-\xff]+ | [)\]}] )
    | \.(?:AND|OR|NOT)\. | \*\* | [-+*/%^:=!<>]= | <> | -> | \+\+ | -- | \n | \S""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE | re.DOTALL,
)
BRACKET_STRING = re.compile(rb"\[([^]\n]*)]")
SUBSCRIPT = re.compile(rb"""\[(?:[^]"'\n]|"[^"\n]*"|'[^'\n]*')*]""")  # all its quotes are paired
C_TOKEN = re.compile(rb"""/\*.*?\*/|//[^\n]*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[{}]""", re.DOTALL)
ESCAPE = re.compile(rb"\\(?:x([0-9A-Fa-f]{1,2})|([0-7]{1,3})|(.))")
CONTROLS = {b"a": b"\a", b"b": b"\b", b"f": b"\f", b"n": b"\n", b"r": b"\r", b"t": b"\t", b"v": b"\v"}
SPELLINGS = {b".Y.": b".T.", b".N.": b".F.", b".NOT.": b"!", b"!=": b"<>", b"**": b"^"}
LINE_END = b"\n"


class Comparison(NamedTuple):
    """The result for one source."""

    source: Path
    accepted: bool  # by Harbour
    difference: str  # the first one, or Harbour's reason to refuse; empty if they agree


def tokens(output: bytes) -> Iterator[bytes]:
    """Yield the tokens of preprocessed code, each in one spelling. Names are in upper case.

    Directives are left out, and so are the bodies of HB_INLINE, which Harbour moves to its C output.
    """
    position, after_operand = 0, False
    inline_depth: int | None = None  # of parentheses, between HB_INLINE and its body
    while found := TOKEN.search(output, position):
        text, kind, position = found[0], found.lastgroup, found.end()
        inside = BRACKET_STRING.match(output, found.start())
        if inside and not (after_operand and SUBSCRIPT.match(output, found.start())):
            text, kind, position = inside[0], "string", inside.end()
        after_operand = kind in ("escaped", "string", "operand")
        if kind == "dump":
            yield from (line.strip() for line in text.splitlines() if is_c_code(line))
        elif kind == "escaped":
            yield b'"' + ESCAPE.sub(unescaped, text[2:-1]) + b'"'
        elif kind == "string":
            yield b'"' + text[1:-1] + b'"'
        elif re.fullmatch(rb"HB_INLINE(_\d+)?", text, re.IGNORECASE):
            inline_depth = 0
            yield b"HB_INLINE"
            if re.compile(rb"\s*\{").match(output, position):
                yield from (b"(", b")")
        elif text == b"{" and inline_depth == 0:
            position, inline_depth, after_operand = end_of_c_block(output, position), None, True
        elif kind != "directive":
            if inline_depth is not None:
                inline_depth = None if text == LINE_END else inline_depth + (text == b"(") - (text == b")")
            yield SPELLINGS.get(text.upper(), text.upper())


def unescaped(escape: re.Match[bytes]) -> bytes:
    hexadecimal, octal, letter = escape.groups()
    if letter:
        return CONTROLS.get(letter, letter)
    return bytes([int(hexadecimal, 16) if hexadecimal else int(octal, 8) & 0xFF])


def is_c_code(line: bytes) -> bool:
    return bool(line.strip()) and not re.match(rb"\s*#\s*(pragma\s+(BEGIN|END)DUMP|line)\b", line, re.I)


def end_of_c_block(output: bytes, position: int) -> int:
    depth = 1
    for found in C_TOKEN.finditer(output, position):
        depth += (found[0] == b"{") - (found[0] == b"}")
        if not depth:
            return found.end()
    return len(output)


def statements(output: bytes) -> list[list[bytes]]:
    """Split preprocessed code into its statements, without the empty ones."""
    found: list[list[bytes]] = [[]]
    for token in tokens(output.replace(b"\r\n", b"\n")):
        if token in (LINE_END, b";"):
            found.append([])
        else:
            found[-1].append(token)
    return [statement for statement in found if statement]


def first_difference(theirs: bytes, ours: bytes) -> str:
    """Show the first statement that differs, from a few tokens before the difference."""
    for expected, actual in zip_longest(statements(theirs), statements(ours), fillvalue=[b"(the end)"]):
        if expected != actual:
            index = next(index for index, (a, b) in enumerate(zip_longest(expected, actual)) if a != b)
            shown = [b" ".join(side[max(index - 6, 0) : index + 6]) for side in (expected, actual)]
            harbour, tplgen = (side.decode("ascii", "backslashreplace")[:160] for side in shown)
            return f"Harbour: {harbour}\n  tplgen:  {tplgen}"
    return ""


def prelude(options: argparse.Namespace) -> str:
    """Return the header that both sides read first: the defines, and then the rule files."""
    defines = FIXED | {name: value for name, _, value in (pair.partition("=") for pair in options.defines)}
    lines = [f"#undef {name}\n#define {name} {value}\n" for name, value in defines.items()]
    return "".join([*lines, *(f'#include "{name}"\n' for name in options.rule_files or ["std.ch"])])


def first_error(status: int, said: bytes) -> str:
    """Return the reason why a program failed, or nothing if it did not."""
    lines = said.decode("ascii", "backslashreplace").splitlines()
    errors = [line for line in lines if "error" in line.lower()]
    return [*errors, *lines, f"exit status {status}"][0].strip() if status else ""


def run_harbour(source: Path, rules: Path, options: argparse.Namespace) -> tuple[bytes, str]:
    """Compile a file that includes the rules and the source. With -u, Harbour would reset the clock."""
    with tempfile.TemporaryDirectory() as scratch:
        main_file, output = Path(scratch, "main.prg"), Path(scratch, "main.ppo")
        main_file.write_bytes(b"".join(b'#include "%s"\n' % bytes(path) for path in (rules, source)))
        flags = ["-s", "-m", "-n2", "-q0", "-w0", "-u", "-i-", "-undef:.ARCH.", f"-p{output}"]
        include_flags = [f"-i{path}" for path in (source.parent, *options.include_dirs)]
        command = [options.harbour, main_file, *flags, *include_flags]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
        failure = first_error(done.returncode, done.stderr + done.stdout)
        return b"" if failure else output.read_bytes(), failure


def run_tplgen(source: Path, rules: Path, options: argparse.Namespace) -> tuple[bytes, str]:
    """Run `tplgen preprocess` in this process, where the rules that it has parsed stay cached."""
    flags = ["-u", str(rules), "--dialect", "harbour"]
    include_flags = [f"-I{path}" for path in (source.parent, *options.include_dirs)]
    stdout, stderr = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with contextlib.redirect_stdout(stdout), contextlib.redirect_stderr(stderr):
        status = cli.main(["preprocess", str(source), *flags, *include_flags])
    return stdout.buffer.getvalue(), first_error(status, stderr.buffer.getvalue())


def compare(source: Path, rules: Path, options: argparse.Namespace) -> Comparison:
    theirs, failure = run_harbour(source.resolve(), rules, options)
    if failure:
        return Comparison(source, False, f"Harbour refuses it: {failure}")
    ours, failure = run_tplgen(source.resolve(), rules, options)
    difference = f"tplgen refuses it: {failure}" if failure else first_difference(theirs, ours)
    return Comparison(source, True, difference)


def compare_folders(options: argparse.Namespace) -> dict[Path, list[Comparison]]:
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        rules = Path(scratch, "prelude.ch")
        rules.write_bytes(os.fsencode(prelude(options)))
        compare_source = partial(compare, rules=rules, options=options)
        return {folder: list(pool.map(compare_source, find_sources(folder))) for folder in options.folders}


def find_sources(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() == ".prg" and path.is_file())


def table_row(label: str, sources: Sequence[Comparison]) -> str:
    accepted = sum(each.accepted for each in sources)
    agree = sum(each.accepted and not each.difference for each in sources)
    share = "-" if not accepted else "100%" if agree == accepted else f"{1000 * agree // accepted / 10}%"
    return f"| {label} | {len(sources):,} | {accepted:,} | {agree:,} | {share} |"


def report(folders: dict[Path, list[Comparison]], *, list_refused: bool) -> Iterator[str]:
    """Yield a Markdown table with a row for each folder, and then the sources that differ."""
    everything = [each for sources in folders.values() for each in sources]
    yield "| folder | sources | Harbour accepts | agree | share |"
    yield "|---|--:|--:|--:|--:|"
    yield from (table_row(folder.resolve().name, sources) for folder, sources in folders.items())
    yield table_row("all", everything)
    for each in everything:
        if each.difference and (each.accepted or list_refused):
            yield f"\n{each.source}\n  {each.difference}"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="FOLDER", help="holds .prg files, at any depth")
    add("--harbour", default="harbour", metavar="PROGRAM", help="Harbour's compiler (default: harbour)")
    add("-I", dest="include_dirs", action="append", type=Path, default=[], metavar="DIR", help="for headers")
    add("-D", dest="defines", action="append", default=[], metavar="NAME[=VALUE]", help="define a constant")
    add("-u", dest="rule_files", action="append", metavar="RULES", help="in an -I folder (default: std.ch)")
    add("--refused", action="store_true", help="also list the sources that Harbour refuses")
    options = parser.parse_args(arguments)
    for folder in (*options.folders, *options.include_dirs):
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    if not (harbour := shutil.which(options.harbour)):
        parser.error(f"cannot find {options.harbour}; name Harbour's compiler with --harbour")
    options.harbour, options.include_dirs = harbour, [path.resolve() for path in options.include_dirs]
    folders = compare_folders(options)
    everything = [each for sources in folders.values() for each in sources]
    if not any(each.accepted for each in everything):
        reason = everything[0].difference if everything else "there is no .prg file"
        parser.error(f"nothing to compare: {reason}")
    print("\n".join(report(folders, list_refused=options.refused)))
    return int(any(each.accepted and each.difference for each in everything))


if __name__ == "__main__":
    sys.exit(main())
