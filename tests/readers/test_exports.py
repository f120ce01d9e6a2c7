import pytest

from tests.languages.clarion.symbols.samples import DCTX, DICTIONARY, TXA, TXD, WHOLE
from tests.languages.clarion.symbols.support import Reader, complaints, lint, load, read
from tplgen.readers.clarion.extras import without_defaults
from tplgen.readers.export import export_text


def symbols(files):
    seen = Reader(load(files)).everything()
    for _, table in seen["File"]:
        del table["FileSource"]
    return {**seen, "DictionaryFile": ""}


def contents(model):
    """What the symbols do not show: prompts, extensions and embeds."""
    entries = [model.application_entry, *model.modules(), *model.procedures()]
    return [
        without_defaults(type(entry.read()), {**entry.data(), "name": entry.read().name}) for entry in entries
    ]


def test_a_txd():
    pets = read({"m.txd": TXD}, File="Pets", Field="Id")
    assert pets["FileStatement"] == ("FILE,DRIVER('TOPSPEED','/X'),OWNER(Secret),NAME('pets.tps'),PRE(PET)")
    assert (pets["FileDescription"], pets["FileUserOptions"]) == ("Café animals", "SHOWN(yes)")
    assert pets["FieldScreenControl"] == ["PROMPT('Id:'),USE(?PET:Id:Prompt)", "ENTRY(@n5),USE(PET:Id)"]
    assert pets.each("Key", "KeyStatement", "KeyAuto") == [
        ("PET:ById", "KEY(PET:Id),NOCASE,OPT,PRIMARY", "PET:Id"),
        ("PET:ByKind", "KEY(-PET:Kind,PET:Id),DUP", ""),
        ("PET:Scratch", "INDEX,NOCASE", ""),
    ]
    assert [statement for _, statement in pets.each("Field", "FieldStatement")] == [
        *("BLOB,BINARY", "LONG", "STRING(3)", "GROUP", "DECIMAL(5,2),DIM(12)", "END")
    ]
    assert pets.fix(File="Meals").each("Relation", "FileKey", "FileKeyField", "RelationKeyField") == [
        ("Pets", "MEA:ByPet", ["MEA:PetId"], ["PET:Id", ""]),
        ("Mothers", "", ["MEA:PetId"], []),
    ]


def test_both_dictionary_formats_give_one_model():
    assert lint({"m.dctx": DCTX}) == lint({"m.txd": TXD}) == []
    assert symbols({"m.dctx": DCTX}) == symbols({"m.txd": TXD})


@pytest.mark.parametrize(("control", "low"), [("SPIN(@n2),RANGE(0,20)", "0"), ("ENTRY(@n2)", "")])
def test_a_dctx_range_starts_at_zero_if_its_control_does(control, low):
    text = f"""<Dictionary><Table Name="T"><Field Name="Age" DataType="BYTE" WindowControl="{control}">
        <Validity Check="INRANGE" RangeHigh="20"/></Field></Table></Dictionary>"""
    age = read({"m.dctx": text}, File="T", Field="Age")
    assert (age["FieldRangeLow"], age["FieldRangeHigh"]) == (low, "20")


def test_a_long_description_is_joined_where_it_was_cut():
    text = f"[DICTIONARY]\n[LONGDESC]\n!{'x' * 73} a\n!bc\n!\n!next\n"
    assert read({"m.txd": text})["DictionaryLongDesc"] == f"{'x' * 73} abc\nnext"


def test_a_txas_answers():
    application = load({"kennel.txa": TXA}).application()
    assert dict(application.prompts) == {
        "Title": "Café ---\r\nit's",
        "Colour": -1,
        "Editor": "Edit:Pet",
        "Source": "",
        "Tags": ["big, very", "small"],
        "Toys": {"2": {"": [1, 2]}, "1": {}},
    }
    assert application.prompt_types["Toys"] == "DEPEND %Pens DEPEND %Boxes MULTI LONG"
    assert (application.persist, application.todo_template) == ({"Done": {"kennel.clw": "1"}}, "ToDo(Pets)")


def test_a_txas_embeds_and_additions():
    model = load({"kennel.txa": TXA})
    feed = model.procedure("Feed").read()
    assert [(it.instances, it.priority, it.label, it.source, it.call, it.instance) for it in feed.embeds] == [
        (["Cat"], 4200, True, "  Bowls += 1\n\n[Bowls]\n", "", 0),
        (["Cat"], 6000, False, "", "Wash()", 0),
        (["Cat"], 7000, False, "", "", 2),
    ]
    assert [(it.template, it.parent, dict(it.prompts), dict(it.field_prompts)) for it in feed.extensions] == [
        ("Bell(Pets)", 0, {}, {"Loud": {}}),
        ("Bell(Pets)", 1, {"Times": 2}, {}),
    ]
    lines = TXA.split("\n")
    assert lines[model.locate(feed.embeds[2]).line - 1] == "[GROUP]"
    assert lines[model.locate(feed.extensions[1], "prompts", "Times").line - 1] == "%Times LONG  (2)"


def test_a_txas_symbols():
    feed = read({"apps/kennel.apv": TXA, "m.txd": TXD}, Procedure="Feed")
    assert feed["Module"] == ["kennel.clw", "kenne007.clw", "wash.lib"]
    assert (feed["Prototype"], feed["ProcedureLongDescription"]) == ("(<LONG>)", "Cut in the middle")
    assert feed.each("GlobalData", "GlobalDataStatement") == [("Bowls", "LONG(3),THREAD")]
    assert feed.each("Control", "ControlStatement", "ControlTemplate") == [
        ("?Ring", "BUTTON('Ring'),USE(?Ring)", "Bell(Pets)")
    ]
    assert feed.each("Formula", "FormulaClass", "FormulaExpression") == [
        ("Bowls", "After Lookups", ["Bowls * 2"])
    ]
    feed.instances = [2, 1]
    assert feed.each("Secondary", "SecondaryType", "SecondaryCustomText") == [
        ("Pets", "1:MANY", "PET:Id = 1")
    ]
    assert feed.each("Procedure", "ProcedureToDo", "ProcedureExported") == [("Feed", "", ""), ("Wash", 1, 1)]


@pytest.mark.parametrize(
    ("path", "text", "old", "new", "complaint"),
    [
        ("m.txd", TXD, "     END\n   END\n END\nMeals", "Meals", "m.txd:8:1: this FILE has no END"),
        (
            "m.txd",
            TXD,
            "KEY(PET:Id),",
            "KEY(PET:Idd),",
            "m.txd:12:1: table Pets has no field Idd; did you mean Id?",
        ),
        (
            "m.txd",
            TXD,
            "[ALIASES]",
            "[ALIAS]",
            "m.txd:38:1: expected [FILES] or [ALIASES] or [RELATIONS], not [ALIAS]",
        ),
        (
            "m.txd",
            TXD,
            "PICTURE(@n5)",
            "PICTUR(@n5)",
            "m.txd:21:1: PICTUR is not known, and is passed over; did",
        ),
        ("m.dctx", DCTX, "</Table>", "</Tabel>", "m.dctx:32:5: this is not valid XML: mismatched tag"),
        ("m.dctx", DCTX, 'FieldId="{4}"', 'FieldId="{0}"', "m.dctx:24:7: no element has the GUID '{0}'"),
        ("m.dctx", DCTX, "Dim1", "Dim9", "m.dctx:20:7: the attribute dim9 of field is not known"),
        ("m.dctx", DCTX, "<Dictionary", "<!DOCTYPE d [<!ENTITY a 'b'>]><Dictionary", "cannot have a DOCTYPE"),
        ("m.dctx", DCTX, "<Comment", "<a>" * 500 + "<Comment", "this is nested more than 100 levels deep"),
        (
            "m.txa",
            TXA,
            "TIMES 2",
            "TIMES 3",
            "m.txa:21:1: expected another WHEN, as TIMES announces, not [PERSIST]",
        ),
        ("m.txa", TXA, "it''s", "it's", "m.txa:10:1: this is not one string"),
        ("m.txa", TXA, "[CALLS]", "[CALS]", "not [CALS]; did you mean [CALLS]?"),
        ("m.txa", TXA, "BUTTON(", "BUTON(", "m.txa:101:1: BUTON cannot stand here"),
        (
            "m.txa",
            TXA,
            "NAME Wash\n[END]",
            "NAME Wash",
            "this module has no [END]; the file may have been cut",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_export_says_where_and_why(path, text, old, new, complaint):
    assert old in text
    (found,) = complaints({path: text.replace(old, new)})
    assert complaint in found


AWKWARD = """
tables:
  - name: order line
    description: "two\\nlines"
    long_description: "!> trailing blank "
    fields:
      - {name: 2nd día, type: STRING(9), choices: [a|b, "it's"], kind: uuid}
      - {name: END, type: BLOB, screen_controls: ["ENTRY(  @s9)"]}
    keys: [{name: by day, fields: [-2nd día], primary: true}]
relations: [{one: order line, many: order line, link: {2nd día: END}}]
"""


@pytest.mark.parametrize("files", [{"m.txd": TXD}, {"m.dctx": DCTX}, DICTIONARY, AWKWARD], ids=range(4))
def test_an_exported_dictionary_reads_back_equal(files):
    exported = {"copy.txd": export_text(load(files), "dictionary").encode()}
    assert lint(exported) == []
    assert symbols(exported) == symbols(files)


@pytest.mark.parametrize(
    ("application", "dictionary"), [({"m.txa": TXA}, {"m.txd": TXD}), (WHOLE, {})], ids=range(2)
)
def test_an_exported_application_reads_back_equal(application, dictionary):
    model = load(application | dictionary)
    exported = {
        "copy.txa": export_text(model, None).encode(),
        "copy.txd": export_text(model, "dictionary").encode(),
    }
    assert lint(exported) == []
    assert symbols(exported) == symbols(application | dictionary)
    assert contents(load(exported)) == contents(model)


def test_what_came_from_clarion_needs_no_extras():
    model = load({"m.txa": TXA, "m.txd": TXD})
    assert "TplgenExtras" not in export_text(model, "dictionary") + export_text(model, model.program_entry())
    assert export_text(model, model.procedure("Wash")) == "[PROCEDURE]\nNAME Wash\n[COMMON]\n"


def test_a_module_or_a_procedure_is_exported_alone():
    model = load({"m.txa": TXA})
    assert read({"p.txa": export_text(model, model.procedure("Wash"))})["Module"] == ["p.clw", "p001.clw"]
    assert read({"p.txa": export_text(model, model.module("wash.lib"))})["Module"] == ["p.clw", "wash.lib"]
