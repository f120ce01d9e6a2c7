"""Comments, strings, continued lines, and the place of each line in the output."""

import codecs

import pytest

LINES = {
    "x := K // K": "x := 1",
    "x := K && it's": "x := 1",
    "x := K/* a */K /* b */": "x := 1 1",
    "x := 'a // b' + \"/* K\" + K": "x := 'a // b' + \"/* K\" + 1",
    'x := `K\' + e"\\"K" + d"K"': 'x := `K\' + e"\\"K" + d"K"',
    "x := [K // 'a] + a[ K ] + f() [K]": "x := [K // 'a] + a[ 1 ] + f() [1]",
    'x := a["]" + K] + K': 'x := a["]" + 1] + 1',
    "SAY [K's] + 'K' + K": "SAY [K's] + 'K' + 1",
    "SAY [K;K] + a[ ';', K ]": "SAY \"K;K\" + a[ ';', 1 ]",
    "x := a[ K + ; // b[K]": "x := a[ 1 +",
    "x := y .and. [K]": "x := y .and. [K]",
    "x := .t. .Not. 1.50 != 0x1f ** .5": "x := .t. .Not. 1.50 != 0x1f ** .5",
    "x := K.AND.K": "x := 1.AND.1",
    "\tx :=\t'\t'  ": "    x :=    '\t'",
    "x ; * K ; note K": "x ; * 1 ; note 1",
    "notes := K": "notes := 1",
    "größe := K": "größe := 1",
}


@pytest.mark.parametrize("line", LINES)
def test_what_is_code(code, line):
    assert code(f"#define K 1\n{line}\n") == [LINES[line]]


@pytest.mark.parametrize("line", ["* it's ;", "  Note := 4", "// it's ;", "&& a", "/* a */ * b", "/*/ a */"])
def test_comment_lines(code, line):
    assert code(f"{line}\nnext\n") == ["next"]


def test_only_the_first_line_may_name_an_interpreter(preprocess):
    assert preprocess("#!/usr/bin/env hbrun\nnext\n").stdout == "\nnext\n"
    assert "there is no directive #!" in preprocess("\n#!/usr/bin/env hbrun\n", status=2).stderr


@pytest.mark.parametrize(
    ("source", "output"),
    [
        ("a := 1 + ; // more\n  2 ;\n  * 3\nb\n", "a := 1 + 2 * 3\n\n\nb\n"),
        ("a ;\n\nb\n", "a\n\nb\n"),
        ("a ;;\nb\nc ;", "a ; b\n\nc\n"),
        ("a /* one\n#error two\n*/ b\nc\n", "a b\n\n\nc\n"),
        ("f( a, ; /* one\n*/ b )\n", "f( a, b )\n\n"),
        ("/* one\n*/ a\n", "\n a\n"),
        ("#define A ;\n  1\nA\n\n", "\n\n1\n\n"),
        ("#ifdef A\na\n#else\nb\n#endif\n", "\n\n\nb\n\n"),
        ("", ""),
    ],
)
def test_lines_keep_their_numbers(preprocess, source, output):
    assert preprocess(source).stdout == output


def test_a_separator_left_at_the_end_does_not_continue_into_the_next_line(preprocess):
    output = preprocess("#command SKIP =>\na() ; SKIP\nb()\n").stdout
    assert output == '\na() ;\n\n#line 3 "main.prg"\nb()\n'


def test_a_code_block_of_several_lines_is_one_operand(preprocess):
    rule = "#command LATER <job> AFTER <n> => Queue( <n>, <job> )\n"
    source = rule + "LATER {| x |\n   LATER {||\n      f( { 1 } )\n   } AFTER 1\n\n} AFTER 2\nlast\n"
    assert (
        preprocess(source).stdout
        == "\nQueue( 2, {| x |\n   Queue( 1, {||\n      f( { 1 } )\n   } )\n\n} )\nlast\n"
    )


def test_a_code_block_that_is_written_twice_is_followed_by_a_marker(preprocess):
    source = "#xtranslate Both( <b> ) => f( <b>, <b> )\nBoth( {||\n   a\n   } )\nlast\n"
    assert preprocess(source).stdout == '\nf( {||\n   a\n   }, {||\n   a\n   } )\n#line 5 "main.prg"\nlast\n'


def test_one_line_may_close_a_code_block_and_open_the_next(preprocess):
    source = "f( {||\n   a\n   }, {| x, ... |\n   b\n   } )\n"
    assert preprocess(source).stdout == source


HEADER = '#define CAFE "café"\n#command POUR <x> ;\n   => Cup( <x>, CAFE )\n'
SOURCE = '#include "bar.ch"\nPOUR 1 + ;\n   2\n'
SAVED = {
    "marked UTF-8": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF and Ctrl-Z": lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    "trailing blanks": lambda text: text.replace("\n", " \t\n"),
    "no last line end": lambda text: text.rstrip("\n"),
    "capitals": lambda text: text.replace("#include", "#INCLUDE").replace("bar.ch", "BAR.CH"),
}


@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them(preprocess, way):
    output = preprocess(SAVED[way](SOURCE), files={"bar.ch": SAVED[way](HEADER)}).stdout
    assert output == '#line 1 "bar.ch"\n#line 2 "main.prg"\nCup( 1 + 2, "café" )\n\n'


@pytest.mark.parametrize(
    ("encoding", "text"), [("cp850", "╔═ Größe"), ("CP866", "Привет"), ("cp1252", "€ é")]
)
def test_a_code_page_is_read_and_written(folder, encoding, text):
    folder.write({"a.ch": f'#define TITLE "{text}"\n'.encode(encoding), "main.prg": "? TITLE\n"})
    printed = folder.tplgen(
        "preprocess", "main.prg", "-ua.ch", "--encoding", encoding, "--newline=crlf"
    ).stdout
    assert printed.encode(errors="surrogateescape") == f'? "{text}"\r\n'.encode(encoding)


@pytest.mark.parametrize("name", ["oem850", "hex", ""])
def test_an_unknown_encoding_is_refused(preprocess, name):
    assert "is no encoding; try cp850" in preprocess("", "--encoding", name, status=2).stderr
