"""No package registry has Harbour, so a script stands in for it and answers with prepared output."""

import os
import sys

import pytest

from scripts.harbour_match import first_difference, main

STAND_IN = """\
import pathlib, sys
source = pathlib.Path(pathlib.Path(sys.argv[1]).read_text().split('"')[-2])
answer = source.with_suffix(".answer")
if not answer.exists():
    sys.exit(f"{source.name}(1) Error E0030  Syntax error")
output = next(flag[2:] for flag in sys.argv if flag.startswith("-p"))
pathlib.Path(output).write_bytes(answer.read_bytes())
"""


@pytest.fixture
def match(tmp_path, capsys, monkeypatch):
    if os.name == "nt":
        pytest.skip("the stand-in needs #!")
    monkeypatch.chdir(tmp_path)

    def run(files, *options):
        files |= {
            "harbour": f"#!{sys.executable}\n{STAND_IN}",
            "include/std.ch": "#command ? <x> => Out( <x> )",
        }
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content)
        (tmp_path / "harbour").chmod(0o755)
        status = main(["src", "--harbour", "./harbour", "-I", "include", *options])
        return status, capsys.readouterr().out.splitlines()[2:]

    return run


def test_a_source_that_harbour_refuses_does_not_count(match):
    files = {"src/a.PRG": "? DAYS\n", "src/a.answer": "Out(30)\n", "src/deep/b.prg": "?\n"}
    assert match(files, "-DDAYS=30") == (0, ["| src | 2 | 1 | 1 | 100% |", "| all | 2 | 1 | 1 | 100% |"])


def test_differences_and_errors_are_counted_and_shown(match):
    files = {"src/a.prg": "? 1\n", "src/a.answer": "Out(2)\n", "src/b.prg": "#error no\n", "src/b.answer": ""}
    status, lines = match(files)
    assert (status, lines[1]) == (1, "| all | 2 | 2 | 0 | 0.0% |")
    assert lines[3:6] == ["src/a.prg", "  Harbour: OUT ( 2 )", "  tplgen:  OUT ( 1 )"]
    assert lines[8] == "  tplgen refuses it: src/b.prg:1:1: error: no"


def test_nothing_to_compare_is_an_error(match):
    with pytest.raises(SystemExit, match="2"):
        match({"src/a.prg": ""})


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (b'x := "a" <> "b" .AND. ! .T.', b"x:='a' != [b] .and. .not. .y."),
        (b'#line 1 "a.prg"\n\nx := a[ "]" ]; y', b'#pragma -w3\nx := a["]"]\ny\n'),
        (b"STATIC c AS CHARACTER", b"STATIC c AS Character"),
        (b'x := e"a\\x41"', b'x := "aA"'),
        (b"x := HB_INLINE_001( {n} ) + 1", b'x := HB_INLINE( {n} ){\n if( n ) { f( "}" ); }\n} + 1'),
        (b"#pragma BEGINDUMP\nint n;\n#pragma ENDDUMP\n", b"#pragma begindump\r\nint n;\r\n"),
    ],
)
def test_spelling_does_not_count(theirs, ours):
    assert not first_difference(theirs, ours)


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (b'x := "th\xe9"', b'x := "th\xc3\xa9"'),
        (b'x := "a b"', b"x := [a  b]"),
        (b"Name", b"Names"),
        (b'"Name"', b'"NAME"'),
        (b"x := y", b"x : = y"),
        (b"a b", b"a ; b"),
        (b"a\nb", b"a"),
        (b"#pragma BEGINDUMP\n#define N 1\n", b"#pragma BEGINDUMP\n#define N 2\n"),
    ],
)
def test_bytes_of_strings_names_statements_and_c_code_count(theirs, ours):
    assert first_difference(theirs, ours)
