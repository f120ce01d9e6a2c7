"""Files as people save them, and damaged ones."""

import re
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.project import Folder
from tplgen import limits
from tplgen.languages.entirex.idl.parser import parse_idl
from tplgen.languages.entirex.template.parser import parse_template
from tplgen.text import Source

ROOT = Path(__file__).parents[3]
IDL = """\
Library 'Kaj' Is
  Program 'Løft' Is Define Data Parameter
    1 Vægt (P5.2/V3) In Out  /* på kroken
    1 Last ('Kasse') Out
  End-Define
  Struct 'Kasse' Is Define Data Parameter 1 Nr (I4) End-Define
"""
TEMPLATE = """\
; café
%using P "%before.%after"
%using %direction "in" "ud" "både"
#ifdef NEVER
  "no"
#endif
%library %program %name
  "%program:%name:%type:%direction:%SameLineComment\\n"
"""
EXPECTED = "Løft:vægt:5.2:både:på kroken\nLøft:last::ud:\n"
KEYWORD = re.compile(
    r"^\s*[%#]\w+|\b(Library|Program|Struct|Is|Define|Data|Parameter|End|In|Out|P5|V3)\b", re.M
)

SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "ctrl-z": lambda text: text + "\x1a",
    "tabs": lambda text: text.replace("  ", "\t"),
    "no-break-spaces": lambda text: text.replace("  ", "\xa0"),
    "trailing-blanks": lambda text: text.replace("\n", " \t\n"),
    "no-final-line-end": str.rstrip,
    "upper-case": lambda text: KEYWORD.sub(lambda word: word[0].upper(), text),
    "lower-case": lambda text: KEYWORD.sub(lambda word: word[0].lower(), text),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_reads_the_same_however_it_is_saved(folder, saving):
    folder.write({"på kaj/t.tpl": SAVINGS[saving](TEMPLATE), "på kaj/M.IDL": SAVINGS[saving](IDL)})
    assert folder.tplgen("idl", "-t", "på kaj/t.tpl", "på kaj/M.IDL") == (0, EXPECTED, "")


def test_a_code_page_is_read_and_written(folder):
    folder.write({"t.tpl": ('%file "o.txt"' + TEMPLATE).encode("cp865"), "m.idl": IDL.encode("cp865")})
    folder.tplgen("idl", "-t", "t.tpl", "m.idl", "--encoding", "cp865")
    assert (folder / "o.txt").read_bytes() == EXPECTED.encode("cp865")
    assert "is no encoding" in folder.tplgen("idl", "--encoding", "dos", status=2).stderr


@st.composite
def damaged(draw, text):
    """The text with a few pieces cut out, or replaced by marks or by other pieces of it."""
    positions = st.integers(0, len(text))
    marks = st.text("\"'(){}[]%#&?$\\/*:;,.0 \nV\0é", max_size=3)
    for _ in range(draw(st.integers(1, 4))):
        start, other = draw(positions), draw(positions)
        piece = draw(marks | st.just(text[other : other + 30]))
        text = text[:start] + piece + text[start + draw(st.integers(0, 30)) :]
    return text


def assert_located(diagnostics, text):
    lines = text.split("\n")
    for diagnostic in diagnostics:
        _, line, column = diagnostic.location
        assert 1 <= line <= len(lines)
        assert 1 <= column <= len(lines[line - 1]) + 1
        assert diagnostic.hint


@settings(max_examples=200)
@given(damaged((ROOT / "models/lending.idl").read_text(encoding="utf-8")))
def test_damaged_idl_gives_located_errors(text):
    idl = parse_idl(Source("m.idl", text))
    assert idl.libraries or idl.diagnostics
    assert_located(idl.diagnostics, text)


@settings(max_examples=200)
@given(damaged(TEMPLATE + (ROOT / "templates/idl/cobol-entry.tpl").read_text(encoding="utf-8")))
def test_a_damaged_template_gives_located_errors(text):
    assert_located(parse_template(Source("t.tpl", text), ()).diagnostics, text)


@settings(max_examples=100)
@given(template=damaged(TEMPLATE + '%while "&i" < "3" { %compute i "&i + 1" %assign A[&i] "??A[0]" }'))
def test_running_a_damaged_template_ends_well_or_at_a_line(tmp_path_factory, template):
    folder = Folder(tmp_path_factory.getbasetemp() / "damaged").write({"t.tpl": template, "m.idl": IDL})
    with mock.patch.object(limits, "LOOP_STEPS", 2000):
        status, _, stderr = folder.tplgen("idl", "-t", "t.tpl", "m.idl", status=None)
    assert status == (2 if re.search(r"^t\.tpl:\d+:\d+: error: ", stderr, re.MULTILINE) else 0)
