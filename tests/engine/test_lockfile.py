"""The lock's format. Users store these files, so the expectations here never change."""

from hypothesis import given
from hypothesis import strategies as st

from tplgen.engine.state.fingerprint import fingerprint
from tplgen.engine.state.lockfile import Entry, lock_text, parse_lock

FORMAT_1 = """\
# tplgen.lock, format 1: the files that tplgen owns. Commit it.
# path fingerprint job module
"gen/two words.py" 0123 zoo "Two Words"
gen/zebra.py kept:45~67 zoo Zebra
"""


def test_format_1():
    entries = {
        "gen/zebra.py": Entry("kept:45~67", "zoo", "Zebra"),
        "gen/two words.py": Entry("0123", "zoo", "Two Words"),
    }
    assert lock_text(entries) == FORMAT_1.replace('\n"', '\n\n"').replace("\ngen", "\n\ngen")
    for text in (FORMAT_1, lock_text(entries)):
        for saved in (text.encode(), text.replace("\n", " \r\n").encode("utf-16")):
            assert parse_lock(saved).matches(entries)


def test_a_lock_without_blank_lines_is_up_to_date(built):
    built.write({"tplgen.lock": built.read("tplgen.lock").replace("\n\n", "\n")})
    built.tplgen("check")
    assert not built.generate()["lock_changed"]


def test_fingerprints_of_format_1():
    plain, empty = "87428fc522803d31065e7bce3cf03fe4", "e3b0c44298fc1c149afbf4c8996fb924"
    assert fingerprint(b"a\n") == fingerprint(b"a\r\n") == plain
    assert fingerprint(b"a") == f"ca978112ca1bbdcafac231b39a23dc4d~{plain}"
    assert fingerprint(b"") == empty
    editable = b"a\n  # tplgen:begin x\n  mine\n  # tplgen:end x 01234567\n"
    kept = "kept:8e55f4eed5341a05383fcd3b6d0a128f~b375de3d914c6d11b413f536b8bcb3cf"
    assert fingerprint(editable, editable=True) == kept


@given(st.dictionaries(st.text(), st.builds(Entry, st.text(), st.text(), st.text()), max_size=4))
def test_any_names_read_back(entries):
    assert parse_lock(lock_text(entries).encode()).matches(entries)


def test_paths_have_one_slash_and_one_order(folder):
    template = "".join(f"#CREATE('{name}')\nx\n#CLOSE\n" for name in ("é", "a\\b", "Z", ".\\a-b"))
    folder.write({"tplgen.toml": '[jobs.one]\ntemplates = ["t.tpl"]\n', "t.tpl": template}).generate()
    assert [line.split()[0] for line in folder.read("tplgen.lock").splitlines()[3::2]] == [
        "Z",
        "a-b",
        "a/b",
        "é",
    ]


def test_a_later_format_is_refused(built):
    built.edit("tplgen.lock", "format 1", "format 3")
    assert "upgrade tplgen" in built.tplgen("generate", status=2).stderr


def test_a_garbled_line_is_reported_and_mended(built):
    lock = built.read("tplgen.lock")
    built.write({"tplgen.lock": lock + "what is this\n"})
    assert "tplgen.lock:9:1: warning" in built.tplgen("generate").stderr
    assert built.read("tplgen.lock") == lock
