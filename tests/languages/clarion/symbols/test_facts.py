"""Facts are fine, so that little is rendered again, and complete, so that nothing stale is kept."""

import re

import pytest

from tests.languages.clarion.symbols.samples import APPLICATION, DICTIONARY, WHOLE
from tests.languages.clarion.symbols.support import Reader, lint, load
from tplgen.readers.export import export_text


def under(symbol, name):
    def look(reader):
        return reader.fix(**{symbol: name}).current(symbol) and reader.everything(symbol)

    return look


def finding(label):
    return lambda reader: reader.find("Field", label) and reader.everything("Field")


def symbol_of(name, **fixed):
    def look(reader):
        for parent, value in fixed.items():
            if reader.fix(**{parent: value}).current(parent) is None:
                return None
        return reader[name]

    return look


LOOKS = {
    **{name: under("File", name) for name in ("Keeper", "Boss", "Pen", "Rota", "Missing")},
    **{name: under("Procedure", name) for name in ("Browse", "Report")},
    **{label: finding(label) for label in ("BOS:Wage", "PEN:Missing", "Glo:Count")},
    "lists.clw": under("Module", "lists.clw"),
    "tables": symbol_of("File"),
    "related": symbol_of("Relation", File="Pen"),
    "pen fields": symbol_of("Field", File="Pen"),
    "map": lambda reader: reader.each("Procedure", "Prototype"),
    "primary": symbol_of("Primary", Procedure="Browse"),
    "globals": lambda reader: reader.each("GlobalData", "GlobalDataStatement"),
    "name": symbol_of("Application"),
    "date": symbol_of("ProgramDateChanged"),
}


def observe(model, look):
    facts = set()
    model.record = facts.add
    return look(Reader(model)), facts


@pytest.fixture(scope="module")
def before():
    model = load(WHOLE)
    seen = {name: observe(model, look) for name, look in LOOKS.items()}
    return {
        name: (result, {fact: model.fact(fact) for fact in facts}) for name, (result, facts) in seen.items()
    }


def edited(old, new):
    assert old in DICTIONARY + APPLICATION
    return {path: text.replace(old, new) for path, text in WHOLE.items()}


def stale(before, model):
    return {name for name, (_, facts) in before.items() if any(model.fact(it) != facts[it] for it in facts)}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("tables:\n", "# moved down\ntables:\n\n", set()),
        ("{name: Number, type: SHORT}", "name: Number\n        type: 'short'", set()),
        ("relations:", "  - {name: Cage, prefix: CAG}\nrelations:", {"tables"}),
        ("relations:", "  - {name: missing, prefix: MIS}\nrelations:", {"tables", "Missing"}),
        ("'@n12.2'", "'@n13.2'", {"Keeper", "Boss", "Pen", "Rota", "BOS:Wage", "PEN:Missing", "Glo:Count"}),
        ("name: fk_pen", "name: fk", {"Keeper", "Pen", "Rota", "related"}),
        ("Total = 0", "Total = 1", {"Browse", "primary"}),
        ("2021-03-15", "2022-03-15", {"date"}),
    ],
)
def test_an_edit_makes_stale_only_what_read_it(before, old, new, expected):
    assert stale(before, load(edited(old, new))) == expected


def test_no_edit_of_a_word_changes_a_result_unnoticed(before):
    words = sorted(set(re.findall(r"[A-Z][a-z]+|\b[A-Z]{3}\b|\b\d\b", DICTIONARY + APPLICATION)))
    edits = [edited(word, "9" if word.isdigit() else word.swapcase()) for word in words[::2]]
    edits += [edited("BossId", "Missing"), edited("name: Boss,", "name: BOSS,"), edited("Keeper", "Missing")]
    noticed = 0
    for files in edits:
        if lint(files):
            continue
        model = load(files)
        found = stale(before, model)
        for name in LOOKS.keys() - found:
            assert observe(model, LOOKS[name])[0] == before[name][0], name
        noticed += bool(found)
    assert noticed > 30


def test_moving_a_table_to_another_file_matters_only_to_those_who_ask_where_it_is():
    model, moved = load({"a.yaml": DICTIONARY}), load({"b.yaml": DICTIONARY})
    for symbol, is_stale in (("Field", False), ("FileSource", True)):
        _, facts = observe(model, symbol_of(symbol, File="Pen"))
        assert any(model.fact(fact) != moved.fact(fact) for fact in facts) == is_stale
    assert Reader(moved).fix(File="Pen")["FileSource"] == "b.yaml"


def test_a_second_reader_records_the_same_facts():
    model = load(WHOLE)
    for look in LOOKS.values():
        assert observe(model, look)[1] == observe(model, look)[1]


@pytest.mark.parametrize(
    ("subject", "old"), [("dictionary", "fk_pen"), ("dictionary", "zoo"), (None, "Step")]
)
def test_an_export_reads_all_that_it_writes(subject, old):
    model, changed = load(WHOLE), load(edited(old, "other"))
    _, facts = observe(model, lambda reader: export_text(model, subject))
    assert any(model.fact(fact) != changed.fact(fact) for fact in facts)


def test_facts_are_described_in_the_users_words():
    model = load(WHOLE)
    assert [
        model.describe(fact) for fact in ("table:PEN", "table:GONE", "procedure:BROWSE", "tables:FILE")
    ] == [
        "table Pen in dictionary.yaml",
        "table GONE",
        "procedure Browse in application.yaml",
        "the list of tables",
    ]


def test_a_modules_digest_covers_its_procedures_and_no_others():
    model, changed = load(WHOLE), load(edited("Total = 0", "Total = 1"))
    pairs = zip(model.modules(), changed.modules(), strict=True)
    assert [old.name for old, new in pairs if model.module_digest(old) != changed.module_digest(new)] == [
        "lists.clw"
    ]
    assert model.dictionary_digest() == changed.dictionary_digest()
    assert model.dictionary_digest() != load(edited("fk_pen", "fk")).dictionary_digest()
