"""Files as people save them give the same model, and damaged ones a located error or a model that works."""

import codecs
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.clarion.symbols.samples import APPLICATION, DCTX, DICTIONARY, TXA, TXD
from tests.languages.clarion.symbols.support import Reader, lint, load
from tplgen.diagnostics import TplgenError
from tplgen.readers.yaml import read_document
from tplgen.text import Source

SAMPLES = {
    "m.yaml": DICTIONARY + APPLICATION,
    "m.json": json.dumps(read_document(Source("", DICTIONARY), []), indent=1),
    "m.txd": TXD,
    "m.dctx": DCTX,
    "m.txa": TXA,
}
SAVINGS = {
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "blank lines around": lambda text: f"\n\n{text}\n\n".encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "trailing blanks": lambda text: text.replace("\n", "  \n").encode(),
}
PIECES = [*"\n \t:-,()[]{}<>'\"!|%&*.@0é", "", "END", "[END]", "99999999999", "null"]


def symbols(path, content):
    return Reader(load({path: content})).everything()


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("path", SAMPLES)
def test_the_way_a_file_is_saved_makes_no_difference(path, saving):
    assert symbols(path, SAVINGS[saving](SAMPLES[path])) == symbols(path, SAMPLES[path].encode())


def test_keywords_may_be_in_lower_case_and_parted_by_tabs():
    changed = (
        TXD.replace("Pets FILE,DRIVER", "Pets\tfile,driver")
        .replace("[FILES]", "[files]")
        .replace("END", "end")
    )
    assert symbols("m.txd", changed) == symbols("m.txd", TXD)
    changed = TXA.replace("NAME ", "name\t").replace("[COMMON]", "[Common]").replace("WHEN  ", "when\t")
    assert symbols("m.txa", changed) == symbols("m.txa", TXA)


@pytest.mark.parametrize("path", SAMPLES)
@settings(max_examples=60)
@given(st.data())
def test_damage_gives_a_located_error_or_a_model_that_works(path, data):
    text = SAMPLES[path]
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, 10**6)) * 7919 % (len(text) + 1)
        removed = data.draw(st.sampled_from([0, 1, 1, 8, 60, len(text)]))
        text = text[:start] + data.draw(st.sampled_from(PIECES)) + text[start + removed :]
    found = lint({path: text.encode()})
    assert all(it.hint and it.location.path == path and it.location.line for it in found), found
    if not any(diagnostic.severity == "error" for diagnostic in found):
        try:
            assert "File" in symbols(path, text.encode())
        except TplgenError as fault:  # a prototype is only checked when it is taken apart
            assert fault.diagnostics[0].location.line
