"""Where Xbase++ and Harbour differ. Each row has rules, a statement, and its result in each dialect."""

import pytest

SAME = None  # the statement is left as it is

# name: rules, statement, without a dialect, xbase++, harbour
ROWS = {
    "an extended marker before a parenthesis": (
        "#xtranslate Vault( <(name)> ) => Open( <(name)> )",
        "o := Vault(a(1).dbf):top",
        *(SAME, 'o := Open( "a(1).dbf" ):top', SAME),
    ),
    "a marker before an optional parenthesis": (
        "#xcommand RING <bell>[(<how,...>)] => Peal( <(bell)>, {<how>} )",
        "RING Tenor(2, 3)",
        *('Peal( "Tenor(2, 3)", {} )', 'Peal( "Tenor", {2, 3} )', 'Peal( "Tenor(2, 3)", {} )'),
    ),
    "such a marker may itself start with one": (
        "#xcommand RING <bell>[(<how>)] => Peal( <(bell)>, {<how>} )",
        "RING (cBell)",
        *["Peal( (cBell), {} )"] * 3,
    ),
    "an escaped bracket after an operator": (
        r"#xtranslate <o>->\[<key>\] => Item( <o>, <key> )",
        "row->[cKey + 'x'] + [text]",
        *(SAME, "Item( row, cKey + 'x' ) + [text]", SAME),
    ),
    "an escaped bracket that starts a rule": (
        r"#xtranslate \[<a> UPTO <b>\] => Span( <a>, <b> )",
        "f( [1 UPTO 5], [it's] )",
        *(SAME, "f( Span( 1, 5 ), [it's] )", SAME),
    ),
    "escaped signs side by side": (r"#xcommand USE C\+\+ => Cpp()", "USE C++", SAME, "Cpp()", SAME),
    "the value of a restricted marker": (
        "#xcommand LAMP <state: On, OFF> => Switch( <(state)> )",
        "LAMP on",
        *('Switch( "on" )', 'Switch( "On" )', 'Switch( "on" )'),
    ),
    "a string in another case": (
        '#xtranslate Get( "DEPTH" ) => Depth()',
        "Get( 'Depth' )",
        SAME,
        SAME,
        "Depth()",
    ),
    "a string in the same case": (
        '#xtranslate Get( "Depth" ) => Depth()',
        "Get( [Depth] )",
        *["Depth()"] * 3,
    ),
    "a string cut short": ('#translate Get( "DEPTH" ) => Depth()', 'Get( "dept" )', SAME, SAME, "Depth()"),
    "a string in a y-rule": ('#ytranslate Get( "DEPTH" ) => Depth()', 'Get( "Depth" )', SAME, SAME, SAME),
    "the spelling of stringified text": (
        '#xcommand WHEN <x> => Guard( <"x"> )',
        "WHEN a != 'b' .and. .y.",
        *["Guard( \"a != 'b' .and. .y.\" )"] * 2,
        "Guard( 'a <> \"b\" .AND. .T.' )",
    ),
}


@pytest.mark.parametrize("name", ROWS)
def test_each_dialect(code, name):
    rules, statement, *results = ROWS[name]
    flags = [(), ("--dialect", "xbase++"), ("--dialect", "harbour")]
    assert [code(f"{rules}\n{statement}\n", *each) for each in flags] == [[it or statement] for it in results]


@pytest.mark.parametrize(
    ("statement", "result"),
    [
        ("LOAD", "Load(  )"),
        ("LOAD BAY a", "Load( {a } )"),
        ("LOAD BAY a WITH 1 WITH 2", "Load( {a, 1, 2 } )"),
        ("LOAD BAY a WITH 1 BAY b BAY c WITH 2 WITH 3", "Load( {a, 1 } {b } {c, 2, 3 } )"),
    ],
)
def test_an_inner_result_clause_stays_with_the_value_that_it_follows(code, statement, result):
    rule = "#xcommand LOAD [BAY <b> [WITH <w>]] => Load( [{<b> [, <w>] }] )"
    assert [line.split() for line in code(f"{rule}\n{statement}\n")] == [result.split()]


def test_the_arrow_may_start_the_next_line(code):
    assert code("#xcommand HUM <n>\n   =>;\n   Tune( <n> )\nHUM 1\n") == ["Tune( 1 )"]


def test_inline_c_is_copied_and_the_code_around_it_is_rewritten(preprocess):
    body = '{ // }\n#ifdef K\n\tif( a && b ) { f( "}", \'"\' ); }\n\n/* {\n */ K;\n#endif\n}'
    rules = "#define K 7\n#command GIVE <x> TO <y> => <y> := <x>\n"
    source = f"{rules}GIVE hb_inline( K, f( 1 ) ){body} + K TO n\nHB_INLINE {{ g(); }}\nK\n"
    expected = f"\n\nn := hb_inline( 7, f( 1 ) ){body} + 7\nHB_INLINE {{ g(); }}\n7\n"
    assert preprocess(source).stdout == expected


def test_inline_c_in_a_skipped_branch_hides_its_directives(code):
    assert code("#ifdef NO\nHB_INLINE(){\n#else\nchar c = '\"';\n}\n#else\nyes\n#endif\n") == ["yes"]


def test_inline_c_that_is_never_closed(preprocess):
    said = preprocess("x := HB_INLINE(){\n{ }\n", status=2).stderr
    assert said.startswith("main.prg:1:17: error: this C code is never closed")


def test_a_dump_ends_with_its_file(code, folder):
    lines = code('#define K 7\n#include "c.ch"\nK\n', files={"c.ch": "#pragma BEGINDUMP\nchar K = '\"';"})
    assert lines == ["#pragma BEGINDUMP", "char K = '\"';", "#pragma ENDDUMP", "7"]
    folder.tplgen("lint", "--syntax-only", "c.ch")


@pytest.mark.parametrize(("language", "dialect"), [("xbase", "mysql"), ("clarion", "harbour")])
def test_a_dialect_of_another_language_is_an_error(folder, language, dialect):
    job = f'[jobs.a]\nlanguage = "{language}"\ntemplates = ["t"]\nmodels = ["m"]\ndialect = "{dialect}"'
    said = folder.write({"tplgen.toml": job}).tplgen("generate", status=2).stderr
    assert said.startswith("tplgen.toml:5:1: error: dialect must be one of")
