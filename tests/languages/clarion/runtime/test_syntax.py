"""The grammar is sound, and how a file was saved or spelt makes no difference."""

import codecs
import logging
import re

import lark
import pytest

from tests.languages.clarion.runtime.support import rendered
from tplgen.languages.clarion.syntax.grammar import GRAMMAR

TEMPLATE = """\
#DECLARE(%Dish),MULTI
#ADD(%Dish,'crème')
#ADD(%Dish,'tea')
#FOR(%Dish),WHERE(NOT %Dish = '' AND LEN(%Dish) > 1)
  #CASE(INSTANCE(%Dish))
  #OF(1)
first: %Dish
  #ELSE
    #INSERT(%Later,UPPER(%Dish))
  #ENDCASE
#ENDFOR
#GROUP(%Later,%Text)
then: %Text
"""
MENU = "first: crème\n    then: TEA\n"


def in_directives(change):
    return re.sub(r"(?m)#.*$", lambda line: change(line[0]), TEMPLATE).encode()


def outside_strings(change):
    return in_directives(
        lambda line: re.sub(r"('.*?')|([^']+)", lambda part: part[1] or change(part[2]), line)
    )


SAVED = {
    "utf-8": TEMPLATE.encode(),
    "utf-8 with a mark": TEMPLATE.encode("utf-8-sig"),
    "utf-16": TEMPLATE.encode("utf-16"),
    "big-endian": codecs.BOM_UTF16_BE + TEMPLATE.encode("utf-16-be"),
    "windows-1252": TEMPLATE.encode("cp1252"),
    "crlf": TEMPLATE.replace("\n", "\r\n").encode(),
    "ctrl-z": TEMPLATE.encode() + b"\x1a",
    "no last line end": TEMPLATE.rstrip().encode(),
    "tabs before directives": re.sub(r"(?m)^  #", "\t#", TEMPLATE).encode(),
    "trailing blanks": in_directives(lambda line: f"{line} \t "),
    "comments": in_directives(lambda line: f"{line}  #! it's (fine"),
    "lower case": outside_strings(str.lower),
    "upper case": outside_strings(str.upper),
    "blanks around punctuation": outside_strings(lambda text: re.sub(r"[(),]", r" \g<0>\t", text)),
    "plain #END": in_directives(lambda line: re.sub(r"#END\w+", "#END", line)),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_template_reads_alike_however_it_was_saved(folder, form):
    assert rendered(folder, SAVED[form])[1:] == (MENU, "")


def test_the_grammar_has_no_conflict_for_lark_to_settle(caplog):
    with caplog.at_level(logging.DEBUG, logger="lark"):
        lark.Lark(GRAMMAR.read_text(), parser="lalr", lexer="basic", start=["line", "expression"], debug=True)
    assert not [message for message in caplog.messages if "conflict" in message.lower()]


@pytest.mark.parametrize("text", ['"""', "\\", "{0}", "'); import os; ('", "\\N{DASH}", "__class__"])
def test_text_that_looks_like_python_stays_text(folder, text):
    literal = text.replace("'", "''").replace("{", "{{")
    assert rendered(folder, f"{text}\n%('{literal}')\n").stdout == f"{text}\n{text}\n"


def test_blocks_nest_deeper_than_python_allows(folder):
    template = "#LOOP,TIMES(1)\n#IF(1)\n" * 45 + "deep\n" + "#ENDIF\n#ENDLOOP\n" * 45
    template = template.replace("deep", "%(" + "LOWER(" * 95 + "'DEEP'" + ")" * 96)
    assert rendered(folder, template).stdout == "deep\n"
    assert folder.tplgen("lint", "t.tpl").stderr == ""


@pytest.mark.parametrize(
    ("leave", "lines"), [("#BREAK", "a b end"), ("#CYCLE", "a a b end"), ("#RETURN", "a end")]
)
@pytest.mark.parametrize("depth", [0, *range(5, 24), 60])
def test_a_loop_is_left_alike_at_any_depth(folder, leave, lines, depth):
    inner = f"#LOOP,TIMES(2)\na\n#IF(1)\n{leave}\n#ENDIF\nnever\n#ENDLOOP\nb\n"
    template = (
        "#INSERT(%Deep)\nend\n#GROUP(%Deep)\n" + "#LOOP,TIMES(1)\n" * depth + inner + "#ENDLOOP\n" * depth
    )
    assert rendered(folder, template).stdout.split() == lines.split()


@pytest.mark.parametrize(
    "template",
    [
        "#IF(" + " OR ".join(f"{number} = 499" for number in range(500)) + ")\nlast\n#ENDIF\n",
        "#CASE(1499)\n"
        + "".join(f"#OF({number})\nno\n" for number in range(1499))
        + "#OF(1499)\nlast\n#END\n",
        "#IF(0)\n" + "#ELSIF(0)\nno\n" * 1500 + "#ELSE\nlast\n#ENDIF\n",
        "%(" + "'' & " * 1500 + "'last')\n",
    ],
    ids=["OR", "#OF", "#ELSIF", "&"],
)
def test_a_long_chain_is_not_nesting(folder, template):
    assert rendered(folder, template).stdout == "last\n"
