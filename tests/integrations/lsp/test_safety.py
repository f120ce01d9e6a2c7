"""The server writes nothing, runs none of a project's code unasked, and survives whatever is typed."""

import random
import sys
from pathlib import Path

from tests.support.editor import CURSOR, Editor, types
from tests.support.zoo import CONFIGURATION, TEMPLATE

RECORD = "templates/record.tpl"
LEAVES_A_MARK = "open('mark', 'w').close()\n"
FORMATTER = LEAVES_A_MARK + "import sys\nprint(sys.stdin.read().upper(), end='')\n"
HELPERS = LEAVES_A_MARK + "print('noise')\ndef twice(text):\n    'Doubles it.'\n    return text * 2\n"
KITS = Path(__file__).parents[3] / "templates"


def everything_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.root.rglob("*")}


def with_programs(zoo):
    options = f"format = ['{sys.executable}', 'shout.py']\nallow_run = true\nfunctions = ['helpers.py']\n"
    zoo.write({"tplgen.toml": CONFIGURATION + options, "shout.py": FORMATTER, "helpers.py": HELPERS})
    return zoo.write({RECORD: f"#RUN('{sys.executable} shout.py')\n{TEMPLATE}"})


def test_opening_a_folder_writes_nothing_and_runs_nothing(zoo):
    with_programs(zoo).generate()
    (zoo / "mark").unlink()
    zoo.edit("gen/ape.py", "AGE", "MINE")
    zoo.write({f"{module}.py": LEAVES_A_MARK for module in ("lark", "pickle", "tplgen", "yaml")})
    before = everything_in(zoo)
    editor = Editor(cwd=zoo.root)
    editor.folder = zoo
    try:
        editor.type("tplgen.toml")
        assert editor.at_cursor("definition", "gen/ape.py", zoo.read("gen/ape.py").replace("ID", "I‸D"))
        assert editor.problems("gen/ape.py")
        editor.at_cursor("hover", RECORD, zoo.read(RECORD) + "%Fi‸le")
        assert editor.preview(RECORD)["files"][0]["text"].startswith("class Ape")

        position = editor.type(RECORD, "%(TWI‸CE(%File))")
        assert editor.places(editor.ask("definition", RECORD, position=position))[0].startswith(
            "helpers.py:3"
        )
        assert "Doubles it." in editor.ask("hover", RECORD, position=position).contents.value
        assert editor.problems(RECORD) == [] and editor.preview(RECORD)["errors"]
    finally:
        editor.quit()
    assert everything_in(zoo) == before


def test_git_runs_no_program_that_the_folders_repository_names(editor, built):
    (built / "tplgen.lock").unlink()  # git is asked about the outputs that only the journal lists
    built.run("git", "init")
    built.run("git", "add", "tplgen.toml")
    built.run("git", "config", "core.fsmonitor", "echo >mark")
    editor.type(RECORD)
    assert editor.problems(RECORD) == []
    assert editor.at_cursor("definition", "gen/ape.py", built.read("gen/ape.py").replace("Id", "I‸d"))
    assert not (built / "mark").exists()


def test_the_user_can_let_it_run_the_projects_code_as_it_is_saved(zoo):
    editor = Editor("--run-formatters", "--run-functions", cwd=zoo.root)
    editor.folder = with_programs(zoo)
    try:
        editor.type("helpers.py", HELPERS.replace("2", "3"))
        editor.type(RECORD, "%(TWICE(%File))\n")
        assert editor.preview(RECORD)["files"][0]["text"] == "APEAPE\n"

        # Only killing the worker ends this function.
        deaf = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n"
        zoo.write(
            {"helpers.py": f"{deaf}import time\ndef twice(text):\n    {LEAVES_A_MARK}    time.sleep(999)\n"}
        )
        (zoo / "mark").unlink()
        editor.type(RECORD, "%(TWICE(1))\n")
        editor.until((zoo / "mark").exists)
        editor.type(RECORD, "%Nothing\n")
        assert editor.problems(RECORD) == [(1, "%Nothing", "unknown symbol %Nothing")]
    finally:
        editor.quit()


def test_a_runaway_template_blocks_neither_requests_nor_the_next_check(editor):
    editor.type(RECORD, "#LOOP\n#ENDLOOP\n")
    assert editor.problems(RECORD) == []
    assert editor.at_cursor("completion", RECORD, "#PREPARE\n#LOOP\n%‸\n#ENDLOOP\n#ENDPREPARE\n").items
    editor.type(RECORD, "%Nothing\n")
    assert editor.problems(RECORD) == [(1, "%Nothing", "unknown symbol %Nothing")]
    editor.type(RECORD, "#LOOP\n#ENDLOOP\n")
    editor.until(lambda: any("more than the limit" in message for *_, message in editor.problems(RECORD)))


def test_without_pygls_the_command_says_what_to_install(folder, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygls", None)
    assert "tplgen[lsp]" in folder.tplgen("lsp", status=2).stderr


PIECES = [
    *"%#()[]',!|@ \n\r\t\0\f🦍é",
    "%(",
    "#IF(",
    "#END\n",
    "#GROUP(",
    "\n#FOR(%Field)\n",
    "#INCLUDE('",
    "...",
]
AT_CURSOR = ("completion", "hover", "signatureHelp", "definition", "references")


def damaged(text, chance):
    start = chance.randrange(len(text) + 1)
    end = start + chance.choice([0, 0, 1, 5, 80])
    return text[:start] + "".join(chance.choices(PIECES, k=chance.randrange(3))) + CURSOR + text[end:]


def use_at_random(editor, texts, chance, rounds):
    """Make random edits and requests. A request that fails in the server raises an error here."""
    for _ in range(rounds):
        path = chance.choice(list(texts))
        marked = damaged(texts[path], chance)
        position = editor.type(path, marked)
        if chance.random() < 0.7:
            texts[path] = marked.replace(CURSOR, "")
        if chance.random() < 0.1:
            position = types.Position(chance.randrange(400), chance.randrange(400))
        method = chance.choice(AT_CURSOR)
        more = {"context": types.ReferenceContext(True)} if method == "references" else {}
        editor.ask(method, path, position=position, **more)
        editor.ask(chance.choice(["documentSymbol", "foldingRange"]), path)
        if chance.random() < 0.15:
            editor.preview(path)
            for found in editor.diagnostics(path)[:3]:
                editor.ask("codeAction", path, range=found.range, context=types.CodeActionContext([found]))


def test_it_survives_random_edits_and_requests(editor, built):
    texts = {path: built.read(path) for path in ("tplgen.toml", "models/animals.yaml", "gen/ape.py", RECORD)}
    texts |= {f"templates/{name}": (KITS / name).read_text("utf-8") for name in ("common.tpw", "service.tpl")}
    use_at_random(editor, texts, random.Random(7), rounds=150)
    for path in ("tplgen.toml", "models/animals.yaml"):
        editor.type(path)
    editor.type(RECORD, "%Nothing\n")
    assert editor.problems(RECORD) == [(1, "%Nothing", "unknown symbol %Nothing")]
