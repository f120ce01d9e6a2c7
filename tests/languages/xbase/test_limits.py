"""Runaway and damaged input ends in an error at a line."""

import re
import tempfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.project import Folder
from tplgen import limits
from tplgen.languages.xbase.rewriting import budget
from tplgen.languages.xbase.syntax import scanner
from tplgen.languages.xbase.syntax.tokens import as_written, spell, tokenize

CIRCULAR = "is circular, or multiplies past the limit"
RUNAWAYS = {
    "#define A A\nA": f"#define A {CIRCULAR}",
    "#command GROW <x> => Grow( <x> )\nGROW 1": f"#command GROW <x> {CIRCULAR}",
    "#define K\n#command A => A K\nA": f"#command A {CIRCULAR}",
    "#command A => f() ; A\nA": CIRCULAR,
    "#command A => #undef B ; A\nA": CIRCULAR,
    "#xtranslate D( <x> ) => D( <x> + <x> )\nD( 1 )": CIRCULAR,
    "#xcommand D <x> => D <x><x>\nD a": CIRCULAR,
    "#xcommand D <x> => D #<x>\nD 'a' + b[1]": CIRCULAR,
    "#define A A\n#if A\n#endif": CIRCULAR,
    "#xtranslate <a> IS <b> => 1\nIS, " + "a + " * 400 + "a": "this line takes too many steps",
    '#include "main.prg"\n#include "main.prg"': "includes nest more than 100 deep",
    "#command A " + "[B " * 200 + "]" * 200 + " => 1": "clauses nest more than 100 deep",
    "#if " + "(" * 200 + "\n#endif": "the condition nests more than 100 deep",
    "f( {||\n" * 200: "code blocks nest more than 100 deep",
    "x := '" + "a" * scanner.LONGEST_LINE + "'": "this line is longer than the limit",
    f"#define S '{'s' * 100_000}'\n#xtranslate M( <x> ) => {'<x> ' * 200}\nM( S )": "a line longer than",
}


@pytest.fixture
def small_budget(monkeypatch):
    monkeypatch.setattr(budget, "LINE_STEPS", 50_000)
    monkeypatch.setattr(limits, "LOOP_STEPS", 200_000)


@pytest.mark.parametrize("source", RUNAWAYS, ids=lambda source: source[:40])
def test_runaways(preprocess, small_budget, source):
    result = preprocess(source, status=2)
    assert re.match(rf"main\.prg:\d+:\d+: error: .*{re.escape(RUNAWAYS[source])}", result.stderr)
    assert result.stdout == ""


def test_includes_that_multiply(preprocess, small_budget):
    files = {f"{level}.ch": f'#include "{level + 1}.ch"\n' * 2 for level in range(40)} | {"40.ch": ""}
    assert (
        "more than the limit of 200,000 steps" in preprocess('#include "0.ch"', files=files, status=2).stderr
    )


def test_too_much_output(preprocess, monkeypatch):
    monkeypatch.setattr(limits, "OUTPUT_CHARACTERS", 1 << 20)
    stderr = preprocess(f"#define S '{'s' * 100_000}'\n" + "S\n" * 20, status=2).stderr
    assert stderr.startswith("main.prg:12:1: error: the output is larger than the limit of 1 MiB")


def test_size_alone_is_no_runaway(code, small_budget):
    source = "#define K 1 + 2\n#command P <x> => f( <x> )\n{" + "K, " * 5000 + "}\n" + "P K ; " * 2000 + "z"
    assert code(source) == ["{" + "1 + 2, " * 5000 + "}", "f( 1 + 2 ) ; " * 2000 + "z"]


SOUND = r"""#include "h.ch"
#define TWO( a ) ( a * 2 )
#command PUT <a,...> [AT <(b)> [<c: HERE, &>]] => f( <{a}> [, <"b">, <.c.>], #<a>, x\[ 1 ] ) ;;
   g()
#xcommand TEXT TO <v> => #pragma __text|<v> += %s|h()|<v> := ''
#if defined( TWO ) .AND. 1 << 2 > 3
PUT TWO( 1 ), [a], &m.x AT a.b HERE /* c */
#else
#uncommand PUT <a> =>
#endif
TEXT TO c
it's
ENDTEXT
e := {| x |
   RETURN "a" + `b'
   }
"""
SPLINTERS = [
    *"\n;#<>[](){}|\\'\"`&*/,:=.% \0é²",
    "=>",
    "/*",
    "...",
    "ENDTEXT",
    "#endif\n",
    "#if ",
    "PUT ",
    "\n#",
]
EDITS = st.lists(
    st.tuples(st.integers(0, len(SOUND)), st.integers(0, 6), st.sampled_from(["", *SPLINTERS])), max_size=5
)


@settings(max_examples=150)
@given(EDITS)
def test_damaged_input_gives_output_or_a_located_error(edits):
    text = SOUND
    for position, length, splinter in edits:
        text = text[:position] + splinter + text[position + length :]
    with tempfile.TemporaryDirectory() as root:
        folder = Folder(root).write({"main.prg": text, "h.ch": "#define H\n"})
        for command in (["preprocess"], ["lint", "--syntax-only", "--language", "xbase"]):
            result = folder.tplgen(*command, "main.prg", status=None if edits else 0)
            is_located = re.search(r"^main\.prg:\d+:\d+: error: ", result.stderr, re.MULTILINE)
            assert (result.status, bool(is_located)) in [(0, False), (2, True)]


@given(st.lists(st.sampled_from([*SPLINTERS[1:], "a", "1", ".t.", "+", "-"]), max_size=12).map("".join))
def test_tokens_lose_nothing(text):
    text = text.replace("\n", " ")
    assert as_written(tokenize(text)) == spell(tokenize(text)) == text.rstrip()
