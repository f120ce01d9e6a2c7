"""Each row is a name, some rules, and what they make of some statements. None means: left as it is."""

import pytest

MATCHING = [
    (
        "a regular marker takes one expression",
        "#translate Within( <n>, <low>, <high> ) => ( <n> >= <low> .AND. <high> >= <n> )",
        {
            "IF Within( nAge + 1, 18, Cap( 1, 2 ) )": "IF ( nAge + 1 >= 18 .AND. Cap( 1, 2 ) >= nAge + 1 )",
            "Within( 1, 2 )": None,
            "Within( 1, , 3 )": None,
        },
    ),
    (
        "an expression ends at the next operand",
        "#command PAIR <a> <b> => Two( <a>, <b> )",
        {
            "PAIR x + y z": "Two( x + y, z )",
            "PAIR n++ m": "Two( n++, m )",
            "PAIR f (1) 'b'": "Two( f (1), 'b' )",
            "PAIR &a &b.c": "Two( &a, &b.c )",
            "PAIR {| p, q | p } o:x[ 1, 2 ]": "Two( {| p, q | p }, o:x[ 1, 2 ] )",
            "PAIR f (1)": None,
        },
    ),
    (
        "a required keyword ends an expression even after an operator, and an optional one does not",
        "#command MOVE <a> ONTO <b> [BY <c>] => Go( <a>, <b>, <c> )",
        {
            "MOVE a + ONTO b": "Go( a +, b, )",
            "MOVE a ONTO b + BY": "Go( a, b + BY, )",
            "MOVE ONTO ONTO b": None,
        },
    ),
    (
        "the keyword after a clause ends the markers in it",
        "#command ASK [<prompt>] INTO <v> => <v> := Input( <prompt> )",
        {"ASK INTO c": "c := Input( )", "ASK 'Name' INTO c": "c := Input( 'Name' )"},
    ),
    (
        "a variable that is named like a command is left alone",
        "#command TALLY <x> => Add( <x> )",
        {
            "tally := 1": None,
            "tally += 1": None,
            "tally:reset()": None,
            "tally:&m": None,
            "TALLY ::n": "Add( ::n )",
        },
    ),
    (
        "a command must be the whole statement",
        "#command RING <x> => Bell( <x> )",
        {"x := RING 1": None, "RING 1 2": None, "RING 1 ; RING 2": "Bell( 1 ) ; Bell( 2 )"},
    ),
    (
        "a list may have empty items",
        "#command ?! [<items,...>] => Shout( <items> )",
        {
            "?! 'a', 2, Now(), .f.": "Shout( 'a', 2, Now(), .f. )",
            "?! 1,,3": "Shout( 1,,3 )",
            "?!": "Shout( )",
        },
    ),
    (
        "a restricted marker takes the word as it was typed",
        "#command LAMP <state: LIGHTED, VERY DIM, &> => Set( <(state)> )",
        {
            "LAMP ligh": 'Set( "ligh" )',
            "LAMP Very Dim": 'Set( "Very Dim" )',
            "LAMP &cHow": "Set( cHow )",
            "LAMP &( a + b )": "Set( ( a + b ) )",
            "LAMP VERY": None,
            "LAMP": None,
        },
    ),
    (
        "an empty entry lets a restricted marker take nothing, but a last comma does not",
        "#command FAN <how: FAST,, SLOW> ON => Spin( <.how.> )\n#command TAP <how: HOT, > => Run( #<how> )",
        {
            "FAN FAST ON": "Spin( .T. )",
            "FAN ON": "Spin( .F. )",
            "FAN SLOW ON": None,
            "TAP HOT": 'Run( "HOT" )',
            "TAP": None,
        },
    ),
    (
        "a wild marker leaves a directive that follows it",
        "#command JOT <*text*> => Pad( #<text> )\n#command SIGN => JOT a ; b ; #define BY 1 ; By( BY )",
        {"SIGN": 'Pad( "a ; b" ) ; By( 1 )'},
    ),
    (
        "a string in brackets may follow a keyword",
        "#command TELL <x> => Out( <x> )",
        {
            "TELL [one two]": "Out( [one two] )",
            "TELL [one;two] + c": "Out( [one;two] + c )",
            "TELL [ftp:": None,
        },
    ),
    (
        "a rule may start with a restricted marker",
        "#command <verb: SOW, PLANT> <seed> => Bed( <seed>, #<verb> )",
        {"plant 3": 'Bed( 3, "plant" )', "REAP 3": None},
    ),
    (
        "a wild marker takes the rest of the line",
        "#command ENDLOOP <*remark*> => NEXT\n#command JOT <n> <*text*> => Pad( <n>, #<text> )",
        {"ENDLOOP over ) rows": "NEXT", "ENDLOOP": None, "JOT 1 a ; b // c": 'Pad( 1, "a ; b" )'},
    ),
    (
        "a wild marker can be stringified",
        "#command ROOT IS <*path*> => Home( <(path)> )\n#command TINT IS [<*hue*>] => Hue( #<hue> )",
        {
            r"ROOT IS e:\my files\new": r'Home( "e:\my files\new" )',
            "ROOT IS (cRoot)": "Home( (cRoot) )",
            "TINT IS G+/N,R/W": 'Hue( "G+/N,R/W" )',
            "TINT IS": 'Hue( "" )',
        },
    ),
    (
        "a single marker takes all up to a blank",
        "#command SWEEP <#mask> INTO <v> => <v> := Glob( #<mask> )",
        {"SWEEP *.b?k,~* INTO a": 'a := Glob( "*.b?k,~*" )', "SWEEP a b INTO a": None},
    ),
    (
        "an extended marker takes a name or an expression in parentheses",
        "#command LINK <(old)> AS <(new)> => Alias( <(old)>, <(new)> )",
        {
            r"LINK ..\a-1.dat AS b.2": r'Alias( "..\a-1.dat", "b.2" )',
            "LINK ( cDir + 'a' ) AS b": "Alias( ( cDir + 'a' ), \"b\" )",
            "LINK a,b AS c": None,
            "LINK a AS )": None,
        },
    ),
    (
        "an identifier marker takes one word",
        "#xtranslate NEW <!class!> => <class>():new",
        {"o := NEW Cart( 1 )": "o := Cart():new( 1 )", "o := NEW 1": None},
    ),
    (
        "a translate may start with a marker or a sign",
        "#xtranslate <a> AMONG <b> => Has( <b>, <a> )\n#xtranslate .width => \\[ 3 ]",
        {"f( x + 1 AMONG aAll )": "f( Has( aAll, x + 1 ) )", "n := aBox.width": "n := aBox[ 3 ]"},
    ),
    (
        "clauses come in any order, but do not cross a required keyword",
        "#command SHIP [BOXES <n>] TO <port> [VIA <sea>] [INSURED] => Send( <n>, <port>, <sea> )",
        {
            "SHIP BOXES 2 TO p INSURED VIA s": "Send( 2, p, s )",
            "SHIP TO p": "Send(, p, )",
            "SHIP TO p BOXES 2": None,
            "SHIP TO p VIA s VIA t": None,
        },
    ),
    (
        "a nested clause needs its parent",
        "#command NAP [HOURS <h> [MINUTES <m>]] => Doze( <h>, <m> )",
        {"NAP HOURS 1 MINUTES 5": "Doze( 1, 5 )", "NAP HOURS 1": "Doze( 1, )", "NAP MINUTES 5": None},
    ),
    (
        "a clause without a keyword is tried last",
        "#command DUMP [<what>] [<all: ALL>] => Out( <what>, <.all.> )",
        {"DUMP ALL": "Out(, .T. )", "DUMP ALL x": "Out( x, .T. )"},
    ),
    (
        "keywords may be cut to four letters",
        "#command MEASURE <x> => Ruler( <x> )\n#translate Perimeter() => 4",
        {"meas 1": "Ruler( 1 )", "MEA 1": None, "MEASX 1": None, "MEASURES 1": None, "n := PERI()": "n := 4"},
    ),
    (
        "the x-variants need whole words, and the y-variants their case too",
        "#xcommand MEASURE <x> => Ruler( <x> )\n#ytranslate Tau => 6.28",
        {"measure 1": "Ruler( 1 )", "MEAS 1": None, "n := Tau + TAU": "n := 6.28 + TAU"},
    ),
    (
        "spellings of one operator or literal match each other",
        "#xtranslate Odd( != 'a' .Y. ) => yes",
        {'Odd( <> "a" .t. )': "yes", 'Odd( <> "A" .t. )': None},
    ),
    (
        "blanks are allowed in markers, the arrow and the directive's name",
        "  #  xTrans Half( < n , . . . > ) = > < n > / 2",
        {"x := Half( 8 )": "x := 8 / 2"},
    ),
]

RESULTS = [
    (
        "the three ways to stringify a list",
        '#command COLS [<c,...>] => f( #<c>; <"c">; <(c)> )',
        {
            "COLS a, (b), 'c'": 'f( "a, (b), \'c\'"; "a", "(b)", "\'c\'"; "a", (b), \'c\' )',
            "COLS": 'f( "";; )',
        },
    ),
    (
        "stringifying picks quotes that the text lacks",
        "#command QUOTE <x> => #<x>",
        {
            'QUOTE a=="b"': "'a==\"b\"'",
            "QUOTE \"a\"+'b'": "[\"a\"+'b']",
            "QUOTE \"a\"+'b'+c[1]": 'e"\\"a\\"+\'b\'+c[1]"',
        },
    ),
    (
        "a macro is a string already",
        '#command FILE <x> => f( <"x">, <(x)>, #<x> )',
        {
            "FILE &c.": 'f( c, c, "&c." )',
            "FILE &(c)": 'f( (c), (c), "&(c)" )',
            "FILE &c.txt": 'f( "&c.txt", "&c.txt", "&c.txt" )',
        },
    ),
    (
        "blockify wraps each item that is not a block yet",
        "#command ONLY [<tests,...>] => Keep( <{tests}> )",
        {
            "ONLY a > 1, {| x | x }, f( 1, 2 )": "Keep( {|| a > 1}, {| x | x }, {|| f( 1, 2 )} )",
            "ONLY": "Keep( )",
        },
    ),
    (
        "logify says whether a marker matched, whatever its name",
        "#command LOG TO <(f)> [<n: APPENDING>] => Open( <(f)>, <.n.> )",
        {"LOG TO a.txt": 'Open( "a.txt", .F. )', "LOG TO (c) APPENDING": "Open( (c), .T. )"},
    ),
    (
        "the empty marker only decides whether its clause is written",
        "#command SEAL [<twice: TWICE>] => Wax() [<-twice->; Wax()]",
        {"SEAL": "Wax()", "SEAL TWICE": "Wax(); Wax()"},
    ),
    (
        "a result clause repeats",
        "#command FILL <a> [, <b>] WITH <v> => <a> := [<b> :=] <v>",
        {"FILL x, y, z WITH 0": "x := y := z := 0", "FILL x WITH 0": "x := 0"},
    ),
    (
        "one value serves every repetition, and several run out",
        "#command ROWS <t> [ROW <r> [AS <n>]] => [f( <t>, <r>, <n> )]",
        {
            "ROWS t ROW 1 AS a ROW 2": "f( t, 1, a ) f( t, 2, a )",
            "ROWS t ROW 1 ROW 2 AS b ROW 3 AS c": "f( t, 1, b ) f( t, 2, c ) f( t, 3, )",
        },
    ),
    (
        "escapes give the plain signs",
        r"#xtranslate Early( <a> \< <i> ) => <a>\[ <i> \] \< 0 .AND. <i> <= 9 .AND. <i> \# <a>",
        {"Early( x < 2 )": "x[ 2 ] < 0 .AND. 2 <= 9 .AND. 2 # x"},
    ),
    (
        "words that touch fuse, and operators do not",
        "#define GetAge 7\n#xtranslate Of( <x> ) => Get<x>\n#xtranslate Less( <x> ) => 1-<x>",
        {"Of( Age )": "7", "Less( -1 )": "1- -1"},
    ),
    (
        "a string in brackets does not become a subscript",
        "#xtranslate Give( <x> ) => RETURN <x>",
        {"Give( [so] )": 'RETURN "so"'},
    ),
    ("markers in strings are text", '#command ECHO <x> => f( "<x>", <x> )', {"ECHO 1": 'f( "<x>", 1 )'}),
    (
        "a result may be several statements",
        "#command LOOPING => DO WHILE .T.\n#command TILL <x> => IF <x> ;;\n  EXIT ;;\n  ENDIF ;;\n  ENDDO",
        {"LOOPING": "DO WHILE .T.", "TILL n > 3": "IF n > 3 ; EXIT ; ENDIF ; ENDDO"},
    ),
]

ORDER = [
    (
        "the newest rule is tried first",
        "#command WALK <to> => Go( <to> )\n#command <who> BACK => Undo()\n#command WALK HOME => Rest()",
        {"WALK HOME": "Rest()", "WALK BACK": "Undo()", "WALK north": "Go( north )"},
    ),
    (
        "defines come before translates, and translates before commands",
        '#command SHOW <x> => Out( <"x"> )\n#translate Big( <x> ) => <x> * 9\n#define Big( x ) x * 2',
        {"SHOW Big( 1 ) + BIG( 1 )": 'Out( "1 * 2 + 1 * 9" )'},
    ),
    (
        "a family of rules finishes before the defines get another turn",
        '#define CAP 9\n#command SHOW <x> => Out( <"x">, <x> )\n#command BRAG => SHOW CAP',
        {"BRAG": 'Out( "CAP", 9 )'},
    ),
    (
        "results are searched again",
        "#translate AnyOf( <v>, <a> ) => <v> == <a>\n"
        "#translate AnyOf( <v>, <a>, <more,...> ) => <v> == <a> .OR. AnyOf( <v>, <more> )",
        {"CASE AnyOf (n, 1, 2, 3 )": "CASE n == 1 .OR. n == 2 .OR. n == 3"},
    ),
    (
        "a constant in a result has the value of the moment of use",
        "#define PACE 1\n#command RUN => Step( PACE )\n#undef PACE\n#define PACE 2",
        {"RUN": "Step( 2 )"},
    ),
    ("#undef does not remove a command", "#command HALT => Stop()\n#undef HALT", {"HALT": "Stop()"}),
    (
        "removing a rule uncovers the one before it",
        "#command BEEP <n> => Old( <n> )\n#command BEEP <n> => New( <n> )\n#uncommand BEEP <count> =>\n"
        "#xtranslate Pi => 3\n#xuntranslate Pi => 3",
        {"BEEP Pi": "Old( Pi )"},
    ),
    (
        "constants are whole words in their own case, outside strings and macros",
        "#define TOP 9",
        {
            "f( TOP, top, TOP2, o:TOP, 'TOP' )": "f( 9, top, TOP2, o:9, 'TOP' )",
            "f( &TOP, x&TOP, &( TOP ) )": "f( &TOP, x&TOP, &( 9 ) )",
        },
    ),
    (
        "a pseudo-function needs just its arguments",
        "#define AT( a, i ) a[ i ]\n#define NOW() 0\n#define SUM (1 + 2)",
        {"AT ( { 1, 2 }, NOW() ) + SUM": "{ 1, 2 }[ 0 ] + (1 + 2)", "AT( 1 ) + AT( , 2 ) + AT + NOW": None},
    ),
    (
        "a result may be a directive",
        "#command CONST <n> IS <v> => #undef <n> ; #define <n> <v>\nCONST GAP IS 4\n"
        r"#command VERB <v> => #xcommand <v> \<x> \[, \<y>] => Do<v>( \<x> \[, \<y>] )"
        "\nVERB Jump",
        {"JUMP GAP, 2": "DoJump( 4, 2 )"},
    ),
    (
        "a result may hold a condition",
        "#command PROBE => #ifdef TRACING ; Log() ; #else ; Idle() ; #endif ; Done()",
        {"PROBE": "Idle() ; Done()"},
    ),
]

ROWS = MATCHING + RESULTS + ORDER


@pytest.mark.parametrize(("rules", "statements"), [row[1:] for row in ROWS], ids=[row[0] for row in ROWS])
def test_rewriting(code, rules, statements):
    expected = [result or statement for statement, result in statements.items()]
    assert code("\n".join([rules, *statements])) == expected


def test_rules_with_one_first_word_come_and_go(code):
    rules = "".join(
        f"#command TUNE {word} => {word}()\n" for word in ("Bass", "Alto", "Mids", "Tops", "Echo")
    )
    uses = "TUNE Echo\nTUNE Gain\n"
    source = rules + uses + "#command TUNE Gain => Gain()\n" + uses + "#uncommand TUNE Echo =>\n" + uses
    assert code(source) == ["Echo()", "TUNE Gain", "Echo()", "Gain()", "TUNE Echo", "Gain()"]


def test_a_rule_holds_from_its_line_on(code):
    assert code("HUM\n#command HUM => Tune()\nHUM\n") == ["HUM", "Tune()"]


def test_a_separator_at_the_end_of_a_rule_pulls_in_the_next_line(code):
    assert code("#command HUM => One() ;;\nTwo()\nHUM\n") == ["One() ; Two()"]
