"""The bytes of a string never change in silence."""

import pytest

MIXED = {
    "old.prg": b'#include "new.ch"\r\nc := "th\xe9\x81" + SIGN\r\n',
    "new.ch": '\ufeff// \u00e9\n#define SIGN "\u0141\u00e0"\n'.encode(),
    "comment.prg": "// \u00e9\nc := 1\n".encode(),
}


def mixed_job(folder, *lines):
    job = ["[jobs.code]", 'language = "xbase"', 'models = ["*.prg"]', *lines]
    return folder.write({**MIXED, "tplgen.toml": "\n".join(job)})


@pytest.mark.parametrize("dialect", ["harbour", "xbase++"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "cp850"])
def test_a_dialect_keeps_the_bytes_of_every_file(folder, dialect, encoding):
    mixed_job(folder, f'dialect = "{dialect}"', f'encoding = "{encoding}"')
    assert folder.generate()["diagnostics"] == []
    assert b'c := "th\xe9\x81" + "\xc5\x81\xc3\xa0"\n' in (folder / "old.ppo").read_bytes()
    folder.tplgen("check", "--fresh")
    assert "old.prg:2" in folder.tplgen("blame", "old.ppo:3").stdout


def test_without_a_dialect_a_conversion_of_code_is_reported(folder):
    (found,) = mixed_job(folder).generate()["diagnostics"]
    assert (found["path"], found["line"], found["column"]) == ("old.prg", 2, 9)
    assert found["message"] == "old.prg is converted to utf-8, which changes the bytes of its strings"


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        ('c := "\u00e9"'.encode("utf-16"), ["--dialect", "harbour"]),
        (b"text Out, Done\n\xe9\nENDTEXT", []),
        (b'#pragma __streaminclude "a.txt" | c := %s', []),
    ],
)
def test_other_conversions_are_reported(preprocess, source, flags):
    assert "changes the bytes" in preprocess(source, *flags, files={"a.txt": b"\xe9"}).stderr


def test_a_header_is_found_by_a_name_in_another_encoding(code):
    files = {"caf\u00e9.ch": "#define K 7"}
    assert code(b'#include "caf\xe9.ch"\nK', "--dialect", "harbour", files=files) == ["7"]
