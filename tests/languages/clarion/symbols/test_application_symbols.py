import pytest

from tests.languages.clarion.symbols.samples import WHOLE
from tests.languages.clarion.symbols.support import Reader, complaints, load, read
from tplgen.diagnostics import TplgenError


@pytest.fixture(scope="module")
def model():
    return load(WHOLE)


@pytest.fixture
def browse(model):
    return Reader(model).fix(Procedure="browse")


def test_the_project_settings(browse):
    names = (
        "ProgramExtension",
        "ProjectTarget",
        "ProjectNameSpace",
        "ApplicationDebug",
        "ApplicationLocalLibrary",
    )
    assert [browse[name] for name in names] == ["DLL", "Park.DLL", "Park", 1, 1]
    plain = read({"shop.yaml": "modules: [{name: a.py}]"})
    assert [plain[name] for name in names] == ["EXE", "shop.EXE", "", "", ""]


def test_modules_start_with_the_program_and_get_default_names(browse):
    assert browse.each("Module", "ModuleBase", "ModuleTemplate", "ModuleProcedure", "ModuleData") == [
        ("Zoo.clw", "Zoo", "", [], []),
        ("lists.clw", "lists", "Member(Set)", ["Browse"], ["Shared"]),
        ("Zoo001.clw", "Zoo001", "", ["Report"], []),
    ]


def test_a_default_name_avoids_those_that_are_given():
    assert read("{application: {name: A}, modules: [{}, {name: a001.CLW}]}")["Module"][1:] == [
        "A002.clw",
        "a001.CLW",
    ]


def test_global_data_is_the_dictionarys_and_then_the_programs(browse):
    assert browse.each("GlobalData", "GlobalDataStatement", "GlobalDataInDictionary", "GlobalDataLast") == [
        ("SET:Title", "STRING('Zoo {9}'),THREAD", 1, 1),
        ("SET:Rate", "DECIMAL(5,0,7)", 1, 1),
        ("Glo:Count", "LONG(5)", "", ""),
    ]


def test_local_data_lists_structures_with_their_ends(browse):
    assert browse.each("LocalData", "LocalDataFull", "LocalDataStatement", "LocalDataLevel") == [
        ("Total", "Total", "DECIMAL(7,2)", 0),
        ("Rows", "Rows", "QUEUE,PRE(ROW)", 0),
        ("Text", "ROW:Text", "STRING(20)", 1),
        ("", "", "END", 0),
        ("Point", "Point", "GROUP", 0),
        ("X", "Point.X", "LONG", 1),
        ("", "", "END", 0),
        ("Frame", "Frame", "&WINDOW", 0),
        ("Timer", "Timer", "StopWatch", 0),
    ]


@pytest.mark.parametrize("label", ["row:text", "Point.X", "Shared", "Glo:Count"])
def test_find_reaches_the_variables_in_scope(browse, label):
    assert browse.find("Field", label)
    assert (browse.current("File"), browse["FieldFile"]) == (None, "")


def test_find_does_not_reach_another_procedures_variables(browse):
    assert not browse.fix(Procedure="Report").find("Field", "Total")


def test_the_prototype_is_taken_apart(browse):
    assert browse.each("Procedure", "ProcedureType", "ProcedureReturnType", "ProcedureExported") == [
        ("Browse", "FUNCTION", "BYTE", 1),
        ("Report", "PROCEDURE", "", ""),
    ]
    parts = [f"ProcedureParameter{part}" for part in ("OrigName", "Type", "Default", "Omitted", "DIMs")]
    assert browse.fix(Procedure="Browse").each("ProcedureParameters", *parts) == [
        ("Id", "Id", "LONG", "1", "", 0),
        ("Found", "Names", "STRING", "", 1, 2),
    ]


@pytest.mark.parametrize(
    ("instances", "expected"),
    [
        ([], ("Pen", "", [("Keeper", "1:MANY", "", "KEE:Id = 1")])),
        ([1], ("Keeper", "KEE:ById", [("Pen", "MANY:1", 1, "")])),
        ([2, 1], ("Keeper", "KEE:ById", [("Pen", "MANY:1", 1, "")])),
        ([3], ("Pen", "", [("Keeper", "1:MANY", "", "KEE:Id = 1")])),
    ],
)
def test_an_extension_has_its_own_schematic_or_its_parents_or_the_procedures(browse, instances, expected):
    browse.instances = instances
    secondary = browse.each("Secondary", "SecondaryType", "SecondaryInner", "SecondaryCustomText")
    assert (browse["Primary"], browse["PrimaryKey"], secondary) == expected
    assert browse["OtherFiles"] == ["Boss"]


def test_controls(browse):
    assert (browse["Window"], browse["WindowStatement"]) == (
        "Main",
        "WINDOW('Keepers'),AT(,,200,100),TIMER(5)",
    )
    symbols = (
        "ControlType",
        "ControlIndent",
        "ControlParent",
        "ControlMenu",
        "ControlUse",
        "ControlTemplate",
    )
    assert browse.each("Control", *symbols) == [
        ("", "MENUBAR", 0, "", 1, "", ""),
        ("?Exit", "ITEM", 1, "", 1, "", ""),
        ("?Sheet", "SHEET", 0, "", "", "", ""),
        ("?All", "TAB", 1, "?Sheet", "", "", ""),
        ("?List", "LIST", 2, "?All", "", "", "List(Set)"),
        ("?Point:X", "ENTRY", 2, "?All", "", "Point.X", ""),
        ("?Ok", "BUTTON", 0, "", "", "", ""),
    ]
    assert browse.fix(Control="?Ok")["ControlParameter"] == "'&Ok!'"
    assert browse.fix(Control="?Exit")["ControlMenuBar"] == "MENUBAR"
    assert browse.fix(Control="?point:x")["ControlAlert"] == ["F2Key", "F3Key"]


def test_a_list_knows_its_columns(browse):
    browse.fix(Control="?List")
    assert browse["ControlUnsplitStatement"] == (
        "LIST,USE(?List),IMM,FROM(Rows),FORMAT('[40L|M*~Name~@s40@20R(2)IT~Wage~C(0)@n9.2@]~Both~')"
    )
    columns = [f"ControlField{part}" for part in ("Header", "Picture", "HasColor", "HasIcon", "HasTree")]
    assert browse.each("ControlField", *columns) == [
        ("KEE:Name", "Name", "@s40", 1, "", ""),
        ("KEE:Wage", "Wage", "@n9.2", "", 1, 1),
    ]
    assert (browse["ControlHasTree"], browse["ControlHasStyle"], browse["ControlOriginal"]) == (1, "", "?L")


def test_events_follow_from_type_and_attributes(browse):
    assert "Timer" in browse["WindowEvent"]
    assert {"ScrollUp", "AlertKey", "Expanded"} <= set(browse.fix(Control="?List")["ControlEvent"])
    assert browse.fix(Control="?Exit")["ControlEvent"] == ["Accepted"]
    assert browse.fix(Control="?All")["ControlEvent"] == []


def test_a_report(browse):
    browse.fix(Procedure="Report")
    assert (browse["Window"], browse["Control"], browse["Report"]) == ("", [], "Paper")
    assert browse.each("ReportControl", "ReportControlLabel", "ReportControlParentType") == [
        ("?Row", "Row", ""),
        ("?KEE:Name", "", "DETAIL"),
    ]


def test_a_formula_is_a_list_of_linked_lines(browse):
    links = [f"FormulaExpression{link}" for link in ("Type", "True", "False", "Case", "Of")]
    assert browse.fix(Formula="Total").each("FormulaExpression", *links) == [
        ("KEE:Shift", "CASE", 0, 0, 2, 0),
        ("'D'", "OF", 0, 0, 6, 3),
        ("KEE:Wage > 10", "IF", 4, 5, 0, 0),
        ("ROUND(KEE:Wage, 1)", "=", 0, 0, 0, 0),
        ("10", "=", 0, 0, 0, 0),
        ("", "ELSE", 0, 0, 0, 7),
        ("0", "=", 0, 0, 0, 0),
    ]
    assert browse["FormulaField"] == ["KEE:Shift", "KEE:Wage"]


def test_a_code_template_at_an_embed_point_becomes_an_extension(model):
    procedure = model.procedure("Browse").read()
    assert [(it.template, it.instance) for it in procedure.extensions] == [
        ("List(Set)", 1),
        ("Buttons(Set)", 2),
        ("Beep(Set)", 3),
    ]
    assert [(embed.at, embed.instance) for embed in procedure.embeds] == [
        ("Init", 0),
        ("Event", 0),
        ("Event", 3),
    ]


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        (["W WINDOW", "  BUTON('x')", "END"], "m.yaml:5:1: BUTON cannot stand here; did you mean BUTTON?"),
        (["W WINDOW", "  SHEET", "  TAB", "END"], "m.yaml:5:1: this SHEET has no END; add one"),
        (["W WINDOW", "END", "END"], "m.yaml:6:1: this END closes nothing; remove it"),
    ],
)
def test_a_mistake_in_a_window_names_its_line(lines, complaint):
    text = "procedures:\n  - name: P\n    window: |\n" + "".join(f"      {line}\n" for line in lines)
    assert complaints(text) == [complaint]


def test_a_foreign_prototype_is_an_error_only_when_taken_apart():
    procedure = read("procedures:\n  - name: P\n    prototype: '(x: list[int])'\n", Procedure="P")
    assert procedure["Prototype"] == "(x: list[int])"
    with pytest.raises(TplgenError, match=r"m\.yaml:3:16: .* is not a parameter"):
        procedure["ProcedureParameters"]


def test_a_procedure_calls_what_its_answers_and_embeds_name():
    procedure = read(
        """
        procedures:
          - name: P
            calls: [Wash, feed]
            embeds: [{at: A, call: Feed(1)}]
            prompts: {Edit: {'?Ok': Change, '?No': ''}, Title: Other}
            prompt_types: {Edit: DEPEND %Control PROCEDURE, Title: DEFAULT}
        """,
        Procedure="P",
    )
    assert procedure["ProcedureCalled"] == ["Change", "Feed", "Wash"]
