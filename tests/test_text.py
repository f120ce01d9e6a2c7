import codecs

import pytest

from tplgen.diagnostics import TplgenError
from tplgen.text import decode, encode

TEXT = "déjà vu €\nend\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("tail", ["", "\x1a", "\x1a\r\n", "\x1a" * 40])
def test_text_as_people_save_it(encoding, newline, tail):
    assert decode((TEXT.replace("\n", newline) + tail).encode(encoding), "t") == TEXT


def test_a_named_code_page_comes_after_utf_8():
    assert decode("да".encode(), "t", "cp1251") == decode("да".encode("cp1251"), "t", "cp1251") == "да"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("one é\n".encode() + b"tw\xf6\n", "t.tpl:2:3: warning: this byte is not UTF-8"),
        ("имя\nлюди\n".encode("cp1251"), "t.tpl:2:1: warning: this does not look like Western text"),
        ("créée à São João, «Größe»\n".encode("cp1252"), ""),
    ],
)
def test_a_doubtful_guess_of_windows_1252_is_told(folder, content, cause):
    said = folder.write({"t.tpl": content}).tplgen("render", "t.tpl").stderr
    assert said.startswith(cause) and bool(said) == bool(cause)


def test_every_byte_survives_windows_1252():
    content = bytes(range(128, 256))
    assert encode(decode(content, "t"), "cp1252") == content


def test_a_stray_nul_is_not_taken_for_utf_16():
    assert decode(b"one\0two\n", "t") == "one\0two\n"


def test_bytes_that_contradict_the_mark_are_an_error_at_their_line():
    with pytest.raises(TplgenError, match=r"t:2:3: error: this is not valid utf-8"):
        decode(codecs.BOM_UTF8 + b"one\ntw\xf6\n", "t")
