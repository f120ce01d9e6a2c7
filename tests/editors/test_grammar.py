"""The TextMate grammar, run by the engine that VS Code uses."""

import json
from pathlib import Path

import pytest

from tests.support.programs import missing, program
from tplgen.integrations.lsp.clarion.vocabulary import FUNCTIONS, SYMBOLS
from tplgen.languages.clarion.syntax.directives import DIRECTIVES

GRAMMAR = Path(__file__).parents[2] / "editors/vscode/syntaxes/clarion-template.tmLanguage.json"

LINES = {
    "#! note %File": "[comment #! note %File]",
    "#for(%File),WHERE(LEN(%Mine) > 10) #! why": (
        "[keyword #for]([support %File]),[storage WHERE]([support LEN]([variable %Mine]) "
        "[keyword >] [constant 10]) [comment #! why]"
    ),
    "#PROMPT('It''s #! (',@S20),%Name": (
        "[keyword #PROMPT]([string 'It''s #! ('],[constant @S20]),[variable %Name]"
    ),
    "#IF(%Check(1) AND (": "[keyword #IF]([entity %Check]([constant 1]) [keyword AND] (",
    "it's UPPER(x) 100%% %File_x %20Mine)": (
        "it's UPPER(x) 100[constant %%] [support %File]_x [variable %20Mine])"
    ),
    "f(%(UPPER('a)')))": "f([punctuation %(][support UPPER]([string 'a)'])[punctuation )])",
    "#NONSENSE": "[invalid #NONSENSE]",
    "## Heading %|": "## Heading [keyword %|]",
    "#VERBATIM": "[keyword #VERBATIM]",
    "#IF %File": "[string #IF %File]",
    "#ENDVERBATIM": "[keyword #ENDVERBATIM]",
}


@pytest.fixture
def marked(folder):
    """Return a function that gives lines back with each coloured token as `[scope text]`."""
    node = program("node")
    if folder.run(node, "-e", "require('vscode-textmate'); require('vscode-oniguruma')", status=None).status:
        missing("the Node module vscode-textmate")

    def mark(text, scope):
        kind = scope.partition(".")[0]
        return text if kind in ("source", "meta") else f"[{kind} {text}]"

    def tokenize(lines):
        folder.write({"sample.tpl": "\n".join(lines)})
        said = folder.run(node, Path(__file__).with_name("scopes.js"), GRAMMAR, "sample.tpl").stdout
        return ["".join(mark(*token) for token in tokens) for tokens in json.loads(said)]

    return tokenize


def test_directives_expressions_and_output_get_their_scopes(marked):
    assert marked(LINES) == list(LINES.values())


def test_every_word_of_the_products_tables_is_known(marked):
    expected = {f"#{name}": f"[keyword #{name}]" for name in DIRECTIVES if name != "VERBATIM"}
    expected |= {f"%{each.name}": f"[support %{each.name}]" for each in SYMBOLS.values()}
    expected |= {f"%({name}(": f"[punctuation %(][support {name}](" for name in FUNCTIONS}
    assert marked(expected) == list(expected.values())
