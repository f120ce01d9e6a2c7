import pytest

from tests.languages.clarion.symbols.support import Reader, load
from tplgen.diagnostics import Location, TplgenError
from tplgen.readers.defaults import Block, Supplier, read_block

DEFAULT = """\
NAME DefaultForm
PROTOTYPE '(LONG)'
[COMMON]
FROM Set Form
[DATA]
Message STRING(40)
[PROMPTS]
%Mode STRING  ('Normal')
%Save LONG  (1)
[ADDITION]
NAME Set SaveButton
[INSTANCE]
INSTANCE 1
[PROMPTS]
%Ask LONG  (1)
%Twice LONG  (0)
[WINDOW]
Form WINDOW
       BUTTON('OK'),USE(?OK),#SEQ(1)
     END
"""
BLOCKS = {
    "Form": [("DEFAULT", DEFAULT), ("LOCALDATA", "Action BYTE ! What to do\nMessage LONG\n")],
    "Dialog": [("WINDOWS", "A WINDOW\n  END\nB WINDOW\n  END\n"), ("PROTOTYPE", "(),BYTE")],
    "Log": [("LOCALDATA", "Lines QUEUE\nText STRING(9)\n .\n"), ("GLOBALDATA", "Logger &Journal\n")],
}


def supplied(procedure):
    model = load(f"procedures: [{{name: P, {procedure}}}]")
    at = Location("t.tpl", 10)
    Supplier(
        model, lambda role, template: [Block(*block, at) for block in BLOCKS.get(template, ())]
    ).install()
    return Reader(model).fix(Procedure="P"), model.procedure("P").read()


def test_a_procedure_starts_from_its_templates_default():
    reader, procedure = supplied("template: Form, prompts: {mode: Modal}")
    assert (procedure.prompts, procedure.prompt_types) == ({"mode": "Modal", "Save": 1}, {"Save": "LONG"})
    assert reader.each("LocalData", "LocalDataStatement", "LocalDataDescription") == [
        ("Message", "STRING(40)", ""),
        ("Action", "BYTE", "What to do"),
    ]
    assert (reader["Prototype"], reader.each("Control", "ControlTemplate")) == (
        "(LONG)",
        [("?OK", "SaveButton(Set)")],
    )


def test_the_defaults_controls_follow_their_renumbered_extension():
    reader, _ = supplied("template: Form, extensions: [{template: Log}]")
    assert reader.each("Control", "ControlInstance", "ControlTemplate") == [("?OK", 2, "SaveButton(Set)")]
    assert (reader["LocalData"], reader["GlobalData"]) == (
        ["Message", "Action", "Lines", "Text", ""],
        ["Logger"],
    )


def test_naming_a_default_extension_changes_its_answers():
    _, procedure = supplied("template: Form, extensions: [{template: savebutton, prompts: {Ask: no}}]")
    assert [extension.prompts for extension in procedure.extensions] == [{"Ask": "no", "Twice": 0}]


def test_a_window_of_ones_own_replaces_the_default_and_its_control_templates():
    reader, procedure = supplied('template: Form, window: "Mine WINDOW\\nEND"')
    assert (reader["Window"], list(procedure.extensions)) == ("Mine", [])


def test_the_first_of_several_windows_is_taken():
    reader, _ = supplied("template: Dialog")
    assert (reader["Window"], reader["ProcedureReturnType"]) == ("A", "BYTE")
    assert supplied("template: Dialog, prototype: (LONG)")[0]["Prototype"] == "(LONG)"


def test_an_exported_procedure_gets_nothing():
    reader, _ = supplied("template: Form, exported: true, extensions: [{template: Log}]")
    assert [reader[name] for name in ("Window", "Prototype", "LocalData", "GlobalData")] == ["", "", [], []]


@pytest.mark.parametrize(
    ("directive", "text", "line"),
    [
        ("DEFAULT", DEFAULT.replace("BUTTON('", "BUTON('"), 28),
        ("LOCALDATA", "A LONG\nG GROUP\n", 11),
        ("WINDOWS", "\nW WINDOW\n", 11),
    ],
    ids=range(3),
)
def test_a_mistake_in_a_block_is_placed_in_the_template(directive, text, line):
    with pytest.raises(TplgenError) as raised:
        read_block(Block(directive, text, Location("t.tpl", 10)))
    assert raised.value.diagnostics[0].location == Location("t.tpl", line)
