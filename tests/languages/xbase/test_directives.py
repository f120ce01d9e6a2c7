"""Conditions, includes, pragmas and predefined constants."""

import pytest

CONDITIONS = {
    "LEVEL == 3 .AND. !defined( NOPE )": True,
    "defined( LEVEL ) .and. .NOT. LEVEL = 3": False,
    "DEFI( LEVEL ) || 0": True,
    "1 + 2 * 3 == 7 .OR. .F.": True,
    "( 1 + 2 ) * 3 <> 9": False,
    "-7 / 2 == -3 .AND. -7 % 2 == -1": True,
    "( 1 << 4 | 0x0F & 3 ^ 1 ) == 18": True,
    "8 >> 4": False,
    "0x7FFFFFFFFFFFFFFF + 1 < 0": True,
    "1.5 > 1 .AND. 010 == 10": True,
    "NAME == 'b' .AND. NAME < \"c\"": True,
    "TWICE( LEVEL ) # 6": False,
    "NOPE": False,
    "NOPE > 'a'": False,
    "!NOPE": True,
}


@pytest.mark.parametrize("condition", CONDITIONS)
def test_conditions(code, condition):
    source = (
        f'#define LEVEL 3\n#define NAME "b"\n#define TWICE(n) n*2\n#if {condition}\nyes\n#else\nno\n#endif\n'
    )
    assert code(source) == ["yes" if CONDITIONS[condition] else "no"]


@pytest.mark.parametrize(("level", "branch"), [("1", "one"), ("2", "two"), ("0", "other")])
def test_only_the_first_true_branch_is_read(code, level, branch):
    inner = "#if 0\nnever\n#else\ntwo\n#endif\n"
    source = f"#if N == 1\none\n#elif N > 0\n{inner}#elif N > 1\nlate\n#else\nother\n#endif\n"
    assert code(source, "-D", f"N={level}") == [branch]


def test_a_skipped_branch_may_hold_anything_that_scans(code):
    skipped = "#bogus\n#if 1 / 0\n#else\nno\n#endif\n#command broken\nTEXT\nit's prose\nENDTEXT\n"
    assert code(f"#ifdef NOPE\n{skipped}#endif\nyes\n") == ["yes"]


def test_defines_from_the_command_line(code):
    flags = ["-DBARE", "-D", "WHO='a=b'", "-D", "INC(n)=n + 1"]
    assert code("#ifdef BARE\nf( BARE WHO, INC( 2 ) )\n#endif\n", *flags) == ["f( 'a=b', 2 + 1 )"]


def test_rule_files_are_read_in_order_after_the_defines(preprocess):
    files = {"a.ch": "#ifdef LOUD\n#command HI => Shout( N )\n#endif\n", "b.ch": "#define N 2\n"}
    assert preprocess("HI\n", "-u", "a.ch", "-u", "b.ch", "-DLOUD", files=files).stdout == "Shout( 2 )\n"


def test_code_in_a_rule_file_is_kept(preprocess):
    output = preprocess("b\n", "-u", "a.ch", files={"a.ch": "\na\n"}).stdout
    assert output == '#line 1 "a.ch"\n\na\n#line 1 "main.prg"\nb\n'


@pytest.mark.parametrize(
    "name",
    ['"inc/sizes.ch"', r'"INC\Sizes.CH"', "'inc/sizes.ch'", "<inc/sizes.ch>", "\"inc/sizes.ch' // old"],
)
def test_ways_to_name_a_header(code, name):
    assert code(f"#include{name}\nWIDE\n", files={"inc/sizes.ch": "#define WIDE 80\n"}) == ["80"]


def test_a_header_is_looked_for_beside_its_includer_and_then_in_order(code):
    files = {
        "b/x.ch": '#include "y.ch"\n#include "z.ch"\n',
        "a/y.ch": "ay",
        "b/y.ch": "by",
        "a/z.ch": "az",
        "c/z.ch": "cz",
    }
    assert code('#include "x.ch"\n', "-Ia", "-Ib", "-Ic", files=files) == ["by", "az"]


def test_a_rule_may_include(code):
    source = "#command IMPORT <(name)> => #include <(name)>\nIMPORT n.ch\nN\n"
    assert code(source, files={"n.ch": "#define N 5"}) == ["5"]


def test_pragmas_go_to_the_compiler_untouched(preprocess):
    dump = "#pragma BEGINDUMP\n#include <stdio.h>\nchar quote = '\"';\n\tint K; /*\n#pragma ENDDUMP\n"
    passed = f'#PRAGMA Library( K )\n#require "zip"\n{dump}'
    assert preprocess(f"#define K 1\n{passed}K\n").stdout == f"\n{passed}1\n"


def test_predefined_constants(folder, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", str(86400 * 32 + 3723))
    folder.write({"src/a.prg": "#ifdef __LINE__\n__FILE__ __FILEPATH__ __LINE__ __DATE__ __TIME__\n#endif\n"})
    output = folder.tplgen("preprocess", "src/a.prg").stdout
    assert output == '\n"a.prg" "src/a.prg" 2 "19700202" "01:02:03"\n\n'


def test_a_compiler_setting_can_be_defined(code):
    assert code("#if __pragma( Level ) == 3\nyes\n#endif\n", "-D__pragma(setting)=3") == ["yes"]


PROSE = '  it\'s // kept\n\n#error "K"\n'
BLOCKS = {
    f"#command TEXT => text Put, Done\nTEXT\n{PROSE}  EndText // c\nK": [
        'Put( "  it\'s // kept" )',
        'Put( "" )',
        "Put( '#error \"K\"' )",
        "Done()",
        "1",
    ],
    "#command GRAB <v> => #pragma __text|<v> += %s + K|Show( <v> )|<v> := ''\nGRAB c\na\nENDTEXT": [
        "c := ''",
        'c += "a" + 1',
        "Show( c )",
    ],
    '#pragma __stream|c := %s|f( {|| c } )\na\\t\n"\n#pragma __endtext': [
        'c := e"a\\\\t\\n\\"\\n" ; f( {|| c } )'
    ],
    '#pragma __cstream|c := %s\na\\t"\nENDTEXT': ['c := e"a\\t\\"\\n"'],
    '#pragma __streaminclude "Page.txt" | RETURN %s': ['RETURN e"one\\ntwo\\n"'],
    f"TEXT INTO c WRAP\n{PROSE}ENDTEXT\nK": [
        "TEXT INTO c WRAP",
        "  it's // kept",
        '#error "K"',
        "ENDTEXT",
        "1",
    ],
    "TEXT\nK\nENDTEXT": ["TEXT", "1", "ENDTEXT"],
}


@pytest.mark.parametrize("source", BLOCKS)
def test_text_blocks(code, source):
    assert code(f"#define K 1\n{source}\n", files={"page.txt": "one\ntwo\n"}) == BLOCKS[source]


def test_streaming_a_binary_file_is_warned_of(preprocess):
    result = preprocess('#pragma __streaminclude "logo.bin" | c := %s', files={"logo.bin": b"GIF\0\r"})
    assert result.stderr.startswith("main.prg:1:26: warning: logo.bin is read as text")


def test_a_rule_file_is_looked_for_in_the_include_folders_too(code):
    assert code("WHERE", "-Iinc", "-ubase.ch", files={"inc/BASE.CH": "#define WHERE 1"}) == ["1"]
    assert code("WHERE", "-Iinc", "-ubase.ch", files={"base.ch": "#define WHERE 2"}) == ["2"]
