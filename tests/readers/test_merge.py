import pytest

from tests.languages.clarion.symbols.samples import TXA
from tests.languages.clarion.symbols.support import Reader, load
from tplgen.diagnostics import TplgenError
from tplgen.readers.merge import import_application
from tplgen.text import Source

SHOP = """
application: {name: Shop, prompts: {Title: Mine}}
modules: [{name: a.clw, procedures: [{name: Feed, description: Old}, {name: Sell}]}]
"""
NEW_FEED = Source("new.txa", "[PROCEDURE]\nNAME feed\n[COMMON]\nDESCRIPTION 'New'\n[PROCEDURE]\nNAME Buy\n")


def layout(model):
    return Reader(model).each("Module", "ModuleProcedure")


def test_a_clash_is_an_error_unless_the_import_says_what_to_do():
    with pytest.raises(TplgenError, match=r"new\.txa:2:1: error: there is a procedure feed already"):
        import_application(load(SHOP), NEW_FEED)


def test_replace_keeps_the_place_and_leaves_the_first_model_alone():
    model = load(SHOP)
    merged = import_application(model, NEW_FEED, "REPLACE")
    assert layout(merged) == [("Shop.clw", []), ("a.clw", ["feed", "Sell"]), ("Shop001.clw", ["Buy"])]
    assert [it.procedure("Feed").read().description for it in (model, merged)] == ["Old", "New"]
    assert layout(model) == [("Shop.clw", []), ("a.clw", ["Feed", "Sell"])]


def test_rename_keeps_both():
    assert Reader(import_application(load(SHOP), NEW_FEED, "RENAME"))["Procedure"] == [
        "Feed",
        "Sell",
        "feed2",
        "Buy",
    ]


def test_a_whole_application_adds_what_is_missing():
    merged = import_application(load(SHOP), Source("kennel.txa", TXA), "REPLACE")
    prompts = merged.application().prompts
    assert (merged.application().name, prompts["Title"], prompts["Colour"]) == ("Shop", "Mine", -1)
    assert (Reader(merged)["GlobalData"], layout(merged)[-1]) == (["Bowls"], ("wash.lib", ["Wash"]))


def test_a_model_without_an_application_takes_the_imported_one():
    merged = import_application(load("tables: [{name: T}]"), Source("kennel.txa", TXA))
    assert [Reader(merged)[name] for name in ("Application", "Procedure", "File")] == [
        "kennel",
        ["Feed", "Wash"],
        ["T"],
    ]


def test_reads_of_the_merged_model_are_recorded_by_the_first():
    model, facts = load(SHOP), set()
    merged = import_application(model, NEW_FEED, "REPLACE")
    model.record = facts.add
    merged.procedure("Sell").read()
    assert facts == {"heading:SELL", "procedure:SELL"}
