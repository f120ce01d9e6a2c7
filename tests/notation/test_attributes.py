from hypothesis import given
from hypothesis import strategies as st

from tplgen.notation.attributes import extract, parse_statement, replace, split, split_list, unsplit
from tplgen.notation.values import encode_string

LITERALS = st.text("ab ,'|&!()<\n", max_size=60).map(lambda text: f"'{encode_string(text)}'")
ATTRIBUTES = st.one_of(
    st.sampled_from(["REQ", "AT(,,4,5)", "ENTRY(@P(##,#)P)", "USE(Pens[1,2])"]),
    LITERALS.map("MSG({})".format),
)


def test_commas_inside_quotes_brackets_and_pictures_do_not_separate():
    assert split_list("'a,b', F(1,2),,X[1,2],@P#,#P") == ["'a,b'", "F(1,2)", "", "X[1,2]", "@P#,#P"]
    assert split_list("  ") == []


def test_a_statement_is_a_label_and_attributes():
    label, attributes = parse_statement("PET:Age  byte (3), |  ! years\n  Dim(2,4),#SEQ(1),static")
    assert label == "PET:Age"
    assert [(each.name, each.parameters) for each in attributes] == [
        ("BYTE", ["3"]),
        ("DIM", ["2", "4"]),
        ("#SEQ", ["1"]),
        ("STATIC", None),
    ]


def test_a_line_breaks_after_the_first_comma_at_the_column_even_in_brackets():
    assert (
        split("BOX,AT(10,20,30,40),FILL(1),ROUND", 13, 4)
        == "BOX,AT(10,20, |\n    30,40),FILL(1), |\n    ROUND"
    )


def test_a_literal_is_cut_only_into_pieces_of_ten_or_more():
    assert split("TIP('abcdefghijklmnopqrs')", 8) == "TIP('abcdefghijklmnopqrs')"
    assert split("TIP('abcdefghijklmnopqrst')", 8) == "TIP('abcdefghij' & |\n  'klmnopqrst')"
    assert split(f"TIP('{'x' * 95}')") == f"TIP('{'x' * 82}' & |\n  '{'x' * 13}')"


def test_an_escape_is_not_cut_apart():
    assert split("TIP('abcdefgh<13,10>ijklmnopqrst')", 8) == "TIP('abcdefgh<13,10>' & |\n  'ijklmnopqrst')"


@given(st.lists(ATTRIBUTES, min_size=1, max_size=6).map(",".join), st.integers(1, 60))
def test_line_breaks_change_no_meaning(statement, column):
    wrapped = split(statement, column)
    assert unsplit(wrapped) == statement
    assert extract(wrapped, "MSG", 1) == extract(statement, "MSG", 1)
    for name in ("REQ", "MSG"):
        assert unsplit(replace(wrapped, name, "")) == replace(statement, name, "")
