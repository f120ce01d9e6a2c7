"""Every word of the language has a golden case and a place in the manual."""

import re
from pathlib import Path
from typing import get_args

from tests.support.golden import read_case
from tplgen.languages.entirex.runtime.sequences import VALUES
from tplgen.languages.entirex.template import nodes
from tplgen.languages.entirex.template.parser import parse_template
from tplgen.languages.entirex.template.vocabulary import FLAGS, LOOP_NEEDS, SEQUENCES, USING_TARGETS
from tplgen.text import Source

HERE = Path(__file__).parent


def nodes_in(value):
    if isinstance(value, tuple):
        yield value
        for item in value:
            yield from nodes_in(item)


def test_every_sequence_has_a_value():
    assert VALUES.keys() == SEQUENCES.keys()


def test_every_word_is_in_a_golden_case():
    cases = [*HERE.glob("cases/statements/*.case"), *HERE.glob("cases/sequences/*.case")]
    blocks = (block for case in cases for block in read_case(case.read_text(encoding="utf-8"))[1])
    templates = (block for block in blocks if block.kind == "input" and block.path.endswith(".tpl"))
    found = [node for block in templates for node in nodes_in(parse_template(Source("", block.body), ()))]

    def used(kind, field):
        return {getattr(node, field) for node in found if isinstance(node, kind)}

    assert set(get_args(nodes.Statement)) <= set(map(type, found))
    assert used(nodes.Substitution, "word") == set(SEQUENCES)
    assert used(nodes.Using, "target") == set(USING_TARGETS)
    assert used(nodes.Flag, "name") == set(FLAGS)
    assert used(nodes.Loop, "over") == set(LOOP_NEEDS)
    assert used(nodes.Report, "word") == {"message", "error", "unsupportedprogram"}


def test_every_sequence_and_flag_is_in_the_manual():
    manual = (HERE.parents[2] / "docs/reference/entirex.md").read_text(encoding="utf-8")
    assert {*SEQUENCES, *FLAGS} - set(re.findall(r"%(\w+)", manual)) == set()


def test_the_examples_of_the_manual(folder):
    manual = (HERE.parents[2] / "docs/reference/entirex.md").read_text(encoding="utf-8")
    idl, template, session, job, full_idl = re.findall(
        r"^```\w*\n(.*?)^```$", manual, re.MULTILINE | re.DOTALL
    )
    command, output = session.split("\n", 1)
    folder.write({"harbour.idl": idl, "struct.tpl": template, "tplgen.toml": job, "idl/full.idl": full_idl})
    assert folder.tplgen(*command.split()[2:]).stdout == output
    assert folder.generate()["written"] == ["include/full.h"]
    assert folder.tplgen("lint").stdout == "0 errors, 0 warnings\n"
