"""`tplgen prompts --ask` on a pseudo-terminal, and how the answers are saved."""

import tomllib

import pytest

from tests.support.terminal import finish, terminal
from tests.support.zoo import CONFIGURATION
from tplgen.cli.ask.saving import with_defines

RECORD = "templates/record.tpl"
DOWN, CLEAR, ENTER = "\x1b[B", "\x15", "\r"
TEMPLATE = """\
#PROMPT('&Style',DROP('Plain[p]|Fancy[f]')),%Style
#PROMPT('Width:',SPIN(@N3,10,99)),%Width,DEFAULT(40)
#VALIDATE(%Width % 2 = 0,'the width must be even')
#PROMPT('Signed',CHECK),%Signed
#ENABLE(%Signed)
  #PROMPT('Signer',@S20),%Signer,REQ
#ENDENABLE
#ENABLE(%Style = 'p')
  #PROMPT('Never asked',@S20),%Hidden
#ENDENABLE
#PROMPT('Caption',@S20),%Caption,DEFAULT('by ' & %Signer)
#PROMPT('Opened',@D10),%Opened
#PROMPT('Main table',FILE),%Main
#PROMPT('Tags',@S20),%Tags,MULTI
%Style %Width %Caption %@D12@Opened %Main %(ITEMS(%Tags))
"""
CONTAINERS = """\
#BUTTON('Tables'),FROM(%File,%File)
  #PROMPT('Nickname',@S20),%Nickname
#ENDBUTTON
#BUTTON('Meals'),MULTI(%Meal,%Food)
  #PROMPT('Food',@S20),%Food
  #PROMPT('Hour',@N2),%Hour
  #PROMPT('Warm',CHECK),%Warm
#ENDBUTTON
%Nickname
#FOR(%Meal)
%Food at %Hour
#ENDFOR
"""


def answer(folder, *steps, status=0):
    """Wait for each text, and press its keys. Return what is printed after the last."""
    with terminal(folder, "tplgen", "prompts", "--ask") as child:
        for text, keys in steps:
            child.expect_exact(text)
            child.send(keys)
        return finish(child, status)


def test_answers_are_checked_and_saved_among_the_comments(zoo):
    before = f"# Our jobs.\n{CONFIGURATION}\n[jobs.zoo.defines]\nwidth = 20  # fits the cage\n"
    zoo.write({RECORD: TEMPLATE, "tplgen.toml": before})
    said = answer(
        zoo,
        ("Fancy", DOWN + ENTER),
        ("Width", "0" + ENTER),
        ("answer from 10 to 99", CLEAR + "31" + ENTER),
        ("the width must be even", CLEAR + "32" + ENTER),
        ("Signed", "y" + ENTER),
        ("Signer", ENTER),
        ("it needs an answer", 'A "B"' + ENTER),
        ("Caption", ENTER),
        ("Opened", "2024/02/29" + ENTER),
        ("Vet", DOWN + DOWN + ENTER),
        ("Tags", 'x, "y, z"' + ENTER),
    )
    assert "saved 7 answers in tplgen.toml" in said
    assert zoo.read("tplgen.toml") == before.replace("20", "32") + (
        'Style = "Fancy"\nSigned = true\nSigner = "A \\"B\\""\nOpened = "2024/02/29"\n'
        'Main = "Bat"\nTags = ["x", "y, z"]\n'
    )
    zoo.generate()
    assert zoo.read("gen/ape.py") == 'f 32 by A "B" 20240229 Bat 2\n'


def test_prompts_in_buttons_are_asked_for_chosen_instances_and_for_rows(zoo):
    defines = "defines = {Nickname = {Vet = 'Doc'}, Meal = [{Food = 'hay'}, {Food = 'figs', Hour = 9}]}\n"
    zoo.write({RECORD: CONTAINERS, "tplgen.toml": CONFIGURATION + defines})
    answer(
        zoo,
        ("Vet", DOWN + " " + ENTER),
        ("Bat: Nickname", "Flap" + ENTER),
        ("Meals: hay", DOWN + DOWN + ENTER),
        ("Meals: figs", ENTER),
        ("add a row?", "y" + ENTER),
        ("row 2: Food", "moths" + ENTER),
        ("row 2: Hour", CLEAR + "23" + ENTER),
        ("row 2: Warm", ENTER),
        ("add a row?", ENTER),
    )
    zoo.generate()
    assert zoo.read("gen/bat.py") == "Flap\nfigs at 9\nmoths at 23\n"
    assert zoo.read("gen/vet.py").startswith("Doc\n")


@pytest.mark.parametrize(("last_keys", "status"), [(ENTER, 0), ("\x03", 130)])
def test_the_file_is_untouched_when_nothing_changes_or_after_ctrl_c(zoo, last_keys, status):
    zoo.write({RECORD: "#PROMPT('First',@S9),%First\n#PROMPT('Second',@S9),%Second\n"})
    answer(zoo, ("First", ("new" if status else "") + ENTER), ("Second", last_keys), status=status)
    assert zoo.read("tplgen.toml") == CONFIGURATION


def test_without_a_terminal_it_says_so(zoo):
    assert "--ask needs a terminal" in zoo.run("tplgen", "prompts", "--ask", status=2).stderr


@pytest.mark.parametrize(
    "text",
    [
        "[jobs.a]  # first\ntemplates = ['a']\n\n# second\n[jobs.b]\ntemplates = ['b']\n",
        "[jobs.a]\ndefines = {'%size' = 1, Kept = 2}  # inline\ntemplates = ['a']",
        "[jobs.a]\ndefines.Size = 1  # dotted\ndefines.Kept = 2\ntemplates = ['a']\n",
        "[jobs]\na = {templates = ['a']}  # all inline\n",
        "jobs.a.templates = ['a']  # all dotted\njobs.b.templates = ['b']\n",
        "[jobs.a]\n[jobs.b]\n# apart\n[jobs.a.defines.Names]\nApe = 'x'  # stays\nOld = 'y'\n",
        "\ufeff[jobs.a]\r\n# Windows\r\ntemplates = ['a']\r\n",
    ],
)
@pytest.mark.parametrize("length", [1, 100])
def test_saving_changes_only_the_answers_however_the_job_is_written(text, length):
    answers = {"Size": 5, "Names": {"Ape": "x", "a.b": "é\n" * length}, "Rows": [{"On": True}]}
    saved = with_defines(text.encode(), "tplgen.toml", "a", answers).decode()
    expected, actual = (tomllib.loads(each.removeprefix("\ufeff")) for each in (text, saved))
    defines = expected["jobs"]["a"].setdefault("defines", {})
    defines |= {"%size" if name == "Size" and "%size" in text else name: answers[name] for name in answers}
    assert actual == expected
    assert all(f"#{line.partition('#')[2]}" in saved for line in text.split("\n") if "#" in line)
    assert saved[0] == text[0] and saved.count("\r") == (saved.count("\n") if "\r" in text else 0)
