"""Completion, hover, signatures and navigation in Clarion templates."""

from pathlib import Path

import pytest

from tests.support.editor import types
from tplgen.integrations.lsp.clarion.tokens import tokens
from tplgen.languages.clarion.syntax.expressions import GroupCall, SymbolName, subexpressions
from tplgen.languages.clarion.syntax.nodes import Text
from tplgen.languages.clarion.syntax.parser import parse
from tplgen.text import Source

RECORD, SHARED = "templates/record.tpl", "templates/shared.tpw"
SHARED_TEXT = """\
#PROMPT('Style',DROP('plain|fancy')),%Style
#DECLARE(%Total)
#EMBED(%Footer,'At the end')
#! Writes a heading.
#GROUP(%Heading,%Title,%Depth = MAX(1,2))
%Title %Total
#GROUP(%Other,%Title)
%Title
"""
INCLUDE = "#INCLUDE('shared.tpw')\n"
BROKEN = "#IF(((\n#ENDCASE\n#NONSENSE\n"


@pytest.fixture
def editor(editor, zoo):
    """On a busy machine, the first requests are answered before the job's files have been read."""
    zoo.write({SHARED: SHARED_TEXT})
    editor.until(lambda: editor.at_cursor("definition", RECORD, f"{INCLUDE}%Sty‸le"))
    return editor


def offered(editor, text, path=RECORD):
    items = editor.at_cursor("completion", path, text).items
    return {item.label: item for item in sorted(items, key=lambda item: item.sort_text)}


@pytest.mark.parametrize(
    ("line", "label", "result", "absent"),
    [
        ("  #‸", "#FOR", "  #FOR", "%File"),
        ("#DECLARE(%X),‸", "MULTI", "#DECLARE(%X),MULTI", "WHERE"),
        ("#FOR(%File),WH‸", "WHERE", "#FOR(%File),WHERE", "UPPER"),
        ("#FOR(%‸)", "%Field", "#FOR(%Field)", "%FieldID"),
        ("#IF(UP‸", "UPPER", "#IF(UPPER", "#FOR"),
        ("#IF %Fi‸", "%File", "#IF %File", "UPPER"),
        ("#SET(%Total,1 + To‸)", "%Total", "#SET(%Total,1 + %Total)", "%Title"),
        ("#PROMPT('Size',‸", "CHECK", "#PROMPT('Size',CHECK", "UPPER"),
        ("#INSERT(%‸", "%Heading", "#INSERT(%Heading", "%File"),
        ("#AT(‸)", "%Footer", "#AT(%Footer)", "%Heading"),
        ("class %FieldI‸:", "%FieldID", "class %FieldID:", "%Heading"),
        ("it's %[9]St‸", "%Style", "it's %[9]Style", "UPPER"),
        ("x %(ITEMS(%File) & %He‸", "%Heading", "x %(ITEMS(%File) & %Heading", "%Footer"),
        ("%(‸)", "ITEMS", "%(ITEMS)", "MULTI"),
    ],
)
def test_completion_fits_the_place_even_in_broken_text(editor, line, label, result, absent):
    items = offered(editor, INCLUDE + BROKEN + line)
    assert editor.edited(RECORD, items[label].text_edit) == result and absent not in items


@pytest.mark.parametrize("line", ["plain wo‸", "100%%‸", "#! see %‸", "#SET(%Total,'%‸", "%(1) wo‸", "a #‸"])
def test_nothing_is_offered_in_text_comments_and_strings(editor, line):
    assert offered(editor, line) == {}


def test_what_the_surrounding_blocks_make_likely_comes_first(editor):
    assert next(iter(offered(editor, "#FOR(%Key)\n#IF(1)\n#ENDIF\n#‸"))) == "#ENDFOR"
    labels = list(offered(editor, "#FOR(%Key)\n%‸\n#ENDFOR\n"))
    assert max(labels.index("%KeyID"), labels.index("%FilePrefix")) < labels.index("%Application")
    assert labels.index("%Application") < labels.index("%FieldID")
    assert "%Size" in offered(editor, "#GROUP(%A,%Size)\n%‸\n#GROUP(%B)\n")
    assert "%Size" not in offered(editor, "#GROUP(%A,%Size)\n#GROUP(%B)\n%‸\n")


def test_a_long_list_is_narrowed_by_what_is_typed(editor):
    declarations = "".join(f"#DECLARE(%Name{number})\n" for number in range(1200))
    result = editor.at_cursor("completion", RECORD, f"{declarations}%Name119‸")
    assert result.is_incomplete and len(result.items) == 11


def test_a_new_text_that_is_no_file_yet_has_completion(editor):
    position = editor.type("untitled:1", "#DECLARE(%Mine)\n%‸", "clarion-template")
    items = editor.ask("completion", "untitled:1", position=position).items
    assert {"%Mine", "%File"} <= {item.label for item in items}


def test_a_kits_embed_points_are_offered_and_found(editor, zoo):
    zoo.edit("tplgen.toml", '["templates', '["kit:typescript", "templates')
    editor.type(RECORD, "#AT(%")
    editor.until(
        lambda: (
            "%Imports"
            in [item.label for item in editor.ask("completion", RECORD, position=types.Position(0, 5)).items]
        )
    )
    (place,) = editor.places(editor.at_cursor("definition", RECORD, "#AT(%Impo‸rts)\n#ENDAT\n"))
    assert "/typescript.tpw:" in place and place.endswith("#EMBED")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("#F‸OR(%File)", ["#FOR(%list) ... #ENDFOR", "Repeats for each instance", "REVERSE"]),
        ("#FOR(%File),WH‸ERE(1)", ["WHERE(condition)"]),
        ("%(UP‸PER(%File))", ["UPPER(text)", "The text in capitals."]),
        ("#INSERT(%Head‸ing,'x')", ["#! Writes a heading.\n#GROUP(%Heading,"]),
        (BROKEN + "%Field‸ID", ["for each %Field", "'Id'   %File Ape", "'Age'  %File Ape"]),
        ("‸%File", ["a list", "'Ape'\n'Bat'\n'Vet'"]),
        ("%Sty‸le", ["#PROMPT('Style'", "'plain'"]),
    ],
)
def test_hover_describes_a_name_with_values_from_the_model(editor, line, expected):
    def has_all():  # a busy machine may leave the values to a later hover
        shown = editor.at_cursor("hover", RECORD, INCLUDE + line).contents.value
        return all(text in shown for text in expected)

    editor.until(has_all)


def test_the_jobs_data_is_completed_and_shown(editor, zoo):
    zoo.write({"meals.csv": "name,feed_time\nhay,dawn\n"})
    editor.type("tplgen.toml", zoo.read("tplgen.toml") + "data = {Meal = 'meals.csv'}\n")
    editor.type("meals.csv", "name,feed_time\nhay,dusk\n")
    position = editor.type(RECORD, BROKEN + "%MealFeed‸Time")

    def shown():
        result = editor.ask("hover", RECORD, position=position)
        return result.contents.value if result else ""

    editor.until(lambda: "'dusk'  %Meal hay" in shown())
    assert "%MealFeedTime" in offered(editor, "%Me‸")


def test_a_models_text_cannot_leave_its_code_block(editor):
    editor.type("models/staff.yaml", "tables: [{name: Vet, description: '``` [x](y)'}]")

    def shown():
        return editor.at_cursor("hover", RECORD, "%FileDesc‸ription").contents.value

    editor.until(lambda: "````text\n'``` [x](y)'" in shown())


@pytest.mark.parametrize(
    ("line", "signature", "parameter"),
    [
        ("#ADD(%List,‸", "#ADD(%list, value, [position])", "value"),
        ("%(SUB('a,b',LEN('x'),‸", "SUB(text, start[, length])", "length"),
        ("#IF(SUB(LEN(‸", "LEN(text)", "text"),
        ("#LOOP,FOR(%N,1,‸", "FOR(%counter, first, last)", "last"),
        ("#INSERT(%Heading,'a',(‸", "%Heading(%Title, %Depth = MAX(1,2))", "%Depth = MAX(1,2)"),
        ("%(%Heading(‸", "%Heading(%Title, %Depth = MAX(1,2))", "%Title"),
    ],
)
def test_signature_help_follows_the_arguments(editor, line, signature, parameter):
    result = editor.at_cursor("signatureHelp", RECORD, INCLUDE + line)
    (shown,) = result.signatures
    assert (shown.label, shown.parameters[result.active_parameter].label) == (signature, parameter)


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("#INSERT(%head‸ing)", [f"{SHARED}:5 #GROUP"]),
        (BROKEN + "%Tot‸al", [f"{SHARED}:2 #DECLARE"]),
        ("#AT(%Foo‸ter)", [f"{SHARED}:3 #EMBED"]),
        ("#GROUP(%Mine,%Total)\n%Tot‸al", [f"{RECORD}:2 #GROUP"]),
        ("#INCLUDE('sha‸red.tpw')", [f"{SHARED}:1 {SHARED_TEXT.splitlines()[0]}"]),
        ("%Fi‸le", []),
    ],
)
def test_go_to_definition_crosses_includes(editor, text, places):
    assert editor.places(editor.at_cursor("definition", RECORD, INCLUDE + text)) == places


def test_references_cross_includes_and_respect_a_groups_parameters(editor):
    def references(path, text, with_definitions=True):
        context = types.ReferenceContext(with_definitions)
        return editor.places(editor.at_cursor("references", path, text, context=context))

    text = INCLUDE + "#SET(%Tot‸al,1) #! %Total\n%%Total %total\n#GROUP(%Mine,%Total)\n%Total\n"
    uses = [f"{RECORD}:2 Total", f"{RECORD}:3 total", f"{SHARED}:6 Total"]
    editor.until(lambda: references(RECORD, text, False) == uses)
    assert set(references(RECORD, text)) == {*uses, f"{SHARED}:2 Total"}
    local = references(SHARED, SHARED_TEXT.replace("%Title %", "%Ti‸tle %"))
    assert local == [f"{SHARED}:5 Title", f"{SHARED}:6 Title"]


BLOCKS = """\
#PROMPT('Size',@N3),%Size
#FOR(%Field)
  #IF(%Size)
  #EMBED(%Inside)
  #ELSE
  small
  #ENDIF

#ENDFOR
#! About the group.
#GROUP(%Last,%Count)
#DECLARE(%Local)
#IF(%Count
unclosed
"""


def test_the_outline_nests_names_in_their_sections(editor):
    def names(symbols):
        return [(each.name, each.range.end.line + 1, *names(each.children or [])) for each in symbols]

    editor.type(RECORD, BLOCKS)
    expected = [("Size", 1), ("Inside", 4), ("Last", 14, ("Local", 12))]
    assert names(editor.ask("documentSymbol", RECORD)) == expected


def test_blocks_branches_and_sections_fold(editor):
    editor.type(RECORD, BLOCKS)
    folds = [(each.start_line + 1, each.end_line + 1) for each in editor.ask("foldingRange", RECORD)]
    assert folds == [(2, 8), (3, 4), (5, 6), (11, 14), (13, 14)]


def parsed_symbols(body):
    """Yield the line and the name of each symbol and group that the parser sees."""
    for node in body:
        is_text = isinstance(node, Text)
        pending = [*node.pieces, *(node.comment or ())] if is_text else [*node.arguments, *node.attributes]
        while pending:
            expression = pending.pop()
            pending += subexpressions(expression) if expression else ()
            if isinstance(expression, SymbolName | GroupCall):
                yield node.line, expression.name
        yield from () if is_text else parsed_symbols(node.body)


def test_the_scanner_finds_the_symbols_that_the_parser_finds():
    kits = (Path(__file__).parents[3] / "templates").glob("*.tp?")
    awkward = "%'A %20B %[%C + 1]D %@N4@E %%F %#G 5%H_x %(%I & '%J)') %[2](%K) #<%L #!%M\n#?%N %|\n# %O"
    for text in [awkward, *(kit.read_text("utf-8") for kit in kits if not kit.name.startswith("idl"))]:
        lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if "#GROUP" not in line]
        scanned = {(n, each.name) for n, line in lines for each in tokens(line) if each.kind == "symbol"}
        parsed = set(parsed_symbols(parse(Source("kit", text)).top_level))
        assert {each for each in scanned if each[1]} == {each for each in parsed if each[0] in dict(lines)}
