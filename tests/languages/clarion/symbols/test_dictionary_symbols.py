import pytest

from tests.languages.clarion.symbols.samples import DICTIONARY
from tests.languages.clarion.symbols.support import Reader, load, read
from tplgen.languages.clarion.symbols import SYMBOLS, TOPICS


@pytest.fixture(scope="module")
def model():
    return load(DICTIONARY)


@pytest.fixture
def zoo(model):
    return Reader(model)


def test_symbols_are_declared_once_and_under_a_list():
    assert len(SYMBOLS) == sum(map(len, TOPICS.values()))
    assert all(SYMBOLS[symbol.parent.upper()].multi for symbol in SYMBOLS.values() if symbol.parent)


def test_the_dictionary_describes_itself(zoo):
    assert (zoo["DictionaryFile"], zoo["DictionaryDescription"]) == ("m.yaml", "The zoo")
    assert (zoo["DictionaryDateCreated"], zoo["DictionaryTimeCreated"]) == (80051, 4710901)
    assert zoo["DictionaryDateChanged"] == 0


def test_only_real_tables_are_listed_but_all_can_be_fixed(zoo):
    assert zoo.each("File", "FileType", "AliasFile") == [
        ("Keeper", "FILE", ""),
        ("Boss", "ALIAS", "Keeper"),
        ("Pen", "FILE", ""),
        ("Rota", "VIEW", ""),
    ]
    assert zoo.fix(File="stock")["FileUsage"] == "POOL"


def test_declarations_have_clarions_columns(zoo):
    zoo.fix(File="Keeper")
    assert zoo["FileStruct"] == (
        "Keeper                 FILE,DRIVER('TOPSPEED'),OWNER('it''s secret'),ENCRYPT,NAME(Glo:KeeperFile),"
        "PRE(KEE)"
    )
    assert [struct for _, struct in zoo.each("Key", "KeyStruct")] == [
        "ById                     KEY(KEE:Id),NOCASE,OPT,PRIMARY",
        "ByWage                   KEY(-KEE:Wage,KEE:Name),DUP,NAME('wage_ix')",
        "Any                      INDEX,NOCASE",
    ]
    assert [struct for _, struct in zoo.each("Field", "FieldStruct")][3:] == [
        "Wage                        DECIMAL(9,2)",
        "Shift                       STRING(1)",
        "Home                        GROUP",
        "Street                        CSTRING(31)",
        "Lines                         STRING(10),DIM(3),OVER(KEE:Street)",
        "                            END",
    ]


def test_fields_say_what_other_languages_need(zoo):
    symbols = ("FieldKind", "FieldSize", "FieldNullable", "FieldPrimary", "FieldAuto", "FieldValidation")
    assert zoo.fix(File="Keeper").each("Field", *symbols)[:5] == [
        ("KEE:Id", "integer", "", "", 1, 1, "NONZERO"),
        ("KEE:Name", "text", 40, "", "", "", ""),
        ("KEE:Notes", "text", 500, 1, "", "", ""),
        ("KEE:Wage", "decimal", 9, "", "", "", "INRANGE"),
        ("KEE:Shift", "text", 1, "", "", "", "INLIST"),
    ]
    zoo.fix(Field="Shift")
    assert (zoo["FieldEnum"], zoo["FieldChoices"], zoo["FieldValues"]) == (
        "shift",
        ["Day", "Night"],
        ["D", "N"],
    )


def test_a_derived_field_takes_what_it_leaves_out(zoo):
    zoo.fix(File="Keeper", Field="KEE:Wage")
    assert [zoo[f"Field{name}"] for name in ("ID", "Picture", "JustType", "FormatWidth", "RangeHigh")] == [
        *("Wage", "@n12.2", "D", 48, "5000")
    ]


@pytest.mark.parametrize(
    ("written", "picture"),
    [("LONG", "@n-14"), ("CSTRING(21)", "@s20"), ("'DECIMAL(7,2)'", "@n-10.2"), ("STRING(@d6)", "@d6")],
)
def test_a_field_without_a_picture_gets_one_that_suits_it(written, picture):
    table = read(f"tables: [{{name: T, fields: [{{name: F, type: {written}}}]}}]", File="T", Field="F")
    assert table["FieldDisplayPicture"] == picture


def test_an_array_may_have_no_bound():
    tags = read(
        "tables: [{name: T, fields: [{name: F, type: STRING, dimensions: [0]}]}]", File="T", Field="F"
    )
    assert (tags["FieldRank"], tags["FieldDimension1"]) == (1, 0)


def test_an_alias_has_its_tables_fields_and_keys_under_its_own_prefix(zoo):
    zoo.fix(File="Boss", Key="ByWage")
    assert (zoo["FilePrimaryKey"], zoo["FileDriver"], zoo["Trigger"]) == ("BOS:ById", "TOPSPEED", [])
    assert zoo.each("KeyField", "KeyFieldSequence") == [("BOS:Wage", "DESCENDING"), ("BOS:Name", "ASCENDING")]
    assert zoo.fix(Field="Lines")["FieldStatement"] == "STRING(10),DIM(3),OVER(BOS:Street)"


def test_an_order_is_no_key(zoo):
    assert zoo.fix(File="Keeper")["KeyOrder"] == [*zoo["Key"], "KEE:Sorted"]
    assert zoo.fix(Key="Sorted").current("Key") is None


def test_a_relation_finds_its_keys_and_shows_both_sides(zoo):
    symbols = ("FileRelationType", "FileKey", "RelationKey", "RelationConstraintDelete", "RelationAlias")
    assert zoo.fix(File="Pen").each("Relation", *symbols) == [
        ("Keeper", "MANY:1", "PEN:ByKeeper", "KEE:ById", "RESTRICT", ""),
        ("Boss", "MANY:1", "", "BOS:ById", "", "Keeper"),
    ]
    assert zoo.each("FileKeyField", "FileKeyFieldLink") == [("PEN:BossId", "BOS:Id")]
    zoo.fix(File="Keeper", Relation="pen")
    assert zoo.each("FileKeyField", "FileKeyFieldLink") == [("KEE:Id", "PEN:KeeperId"), ("", "PEN:Number")]
    assert zoo.each("RelationKeyField", "RelationKeyFieldLinkID") == [("PEN:KeeperId", "Id")]


def test_a_table_related_to_itself_is_on_both_sides():
    staff = read(
        """
        tables: [{name: Staff, fields: [{name: Id, type: LONG}, {name: Chief, type: LONG}]}]
        relations: [{one: Staff, many: Staff, link: {Id: Chief}}]
        """,
        File="Staff",
    )
    assert staff.each("Relation", "FileRelationType", "FileKeyField") == [
        ("Staff", "1:MANY", ["Id"]),
        ("Staff", "MANY:1", ["Chief"]),
    ]


def test_find_fixes_the_table_too(zoo):
    assert zoo.find("Field", "bos:lines[2]") and (zoo["FieldFile"], zoo["FilePrefix"]) == ("Boss", "BOS")
    assert zoo.find("Key", "PEN:ByKeeper") and zoo["FilePrefix"] == "PEN"
    assert not zoo.find("Field", "Name")
    assert not zoo.find("Field", "")


def test_without_prefixes_find_prefers_the_current_table():
    two = read("tables: [{name: A, fields: &f [{name: Id, type: LONG}]}, {name: B, fields: *f}]")
    assert two.find("Field", "Id") and two["FieldFile"] == "A"
    assert two.fix(File="B").find("Field", "Id") and two["FieldFile"] == "B"


def test_triggers(zoo):
    assert zoo.fix(File="Keeper").each("Trigger", "TriggerType", "TriggerSourceLine", "TriggerData") == [
        ("AFTER_INSERT", 2, ["Count += 1", "Log()"], ["Seen"])
    ]
    assert (zoo["FileTriggerAfterInsert"], zoo["FileTriggerData"]) == ("Count += 1\nLog()", ["Count"])


def test_views(zoo):
    zoo.fix(File="Rota")
    assert (zoo["ViewStatement"], zoo["ViewPrimaryFields"]) == (
        "VIEW(Keeper),FILTER('KEE:Shift = ''D''')",
        ["KEE:Name"],
    )
    assert zoo.each("ViewFiles", "ViewJoinedTo", "ViewFileFields") == [("Pen", "Keeper", ["PEN:Number"])]
    assert zoo["ViewFileStruct"].strip() == "JOIN(PEN:ByKeeper,KEE:Id)"
    assert zoo.fix(File="Pen")["ViewFiles"] == []


def test_drivers(zoo):
    zoo.fix(Driver="topspeed")
    assert (zoo["DriverDLL"], zoo["DriverSQL"], zoo["DriverEncrypt"]) == ("ClaTPS.DLL", "", 1)
    assert "LOGOUT" in zoo["DriverOpcode"] and "LOGOUT" not in zoo.fix(Driver="ASCII")["DriverOpcode"]


def test_an_instance_explains_itself_for_blame(zoo, model):
    zoo.fix(File="Keeper", Field="Lines", Relation="Pen")
    assert [model.explain(zoo.current(symbol)) for symbol in ("File", "Field", "Relation")] == [
        "table Keeper (m.yaml:14)",
        "field Lines of field Home of table Keeper (m.yaml:35)",
        "relation of Keeper to Pen (m.yaml:60)",
    ]
    assert model.explain("a choice") == ""
