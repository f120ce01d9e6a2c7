import unicodedata

from hypothesis import given
from hypothesis import strategies as st

from tplgen.languages.clarion.functions.names import identifier
from tplgen.languages.clarion.functions.prose import wrap


@given(st.text(min_size=1))
def test_any_text_gives_an_identifier_that_python_keeps_as_it_is(text):
    name = identifier(text)
    assert name.isidentifier()
    assert unicodedata.normalize("NFKC", name) == name


@given(st.text("ab \t\n\r\f\x1c\x85\u2028"), st.integers(3, 12))
def test_wrapped_text_keeps_its_words_and_stays_in_its_comment(text, width):
    lines = wrap(text, width, "# ").splitlines()
    assert all(line.startswith("#") and line == line.rstrip() for line in lines)
    assert all(len(line) <= width or line.count(" ") == 1 for line in lines)
    assert [word for line in lines for word in line[1:].split()] == text.split()
