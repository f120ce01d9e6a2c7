"""Colour and the progress bar appear only on a terminal."""

import io
import sys

import pytest

from tplgen.diagnostics import Diagnostic, Location
from tplgen.engine import console


class Stream(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty = lambda: is_terminal


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")


@pytest.mark.parametrize(
    ("is_terminal", "no_color", "coloured"), [(True, "", True), (True, "1", False), (False, "", False)]
)
def test_colour(monkeypatch, is_terminal, no_color, coloured):
    monkeypatch.setenv("NO_COLOR", no_color)
    monkeypatch.setattr(sys, "stderr", Stream(is_terminal))
    console.Console().show([Diagnostic("wrong")])
    assert sys.stderr.getvalue() == (
        "tplgen: \x1b[1;31merror:\x1b[0m wrong\n" if coloured else "tplgen: error: wrong\n"
    )


@pytest.mark.parametrize("is_terminal", [True, False])
def test_long_work_shows_a_bar_and_takes_it_away(monkeypatch, is_terminal):
    monkeypatch.setattr(console, "_PROGRESS_DELAY_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", Stream(is_terminal))
    screen = console.Console()
    for done in (1, 2, 4):
        screen.progress("zoo", done, 4)
    bar = "\r[############------------] 2/4 zoo\x1b[K\r\x1b[K"
    assert sys.stderr.getvalue() == (bar if is_terminal else "")


def test_an_excerpt_is_cut_around_the_column_and_holds_no_control_codes(folder):
    folder.write({"long.txt": "x" * 500 + "\x1b!" + "y" * 500})
    described = console.Console(str(folder.root)).describe([Diagnostic("here", Location("long.txt", 1, 502))])
    _, excerpt, caret = described.split("\n")
    assert len(excerpt) < 130 and excerpt[caret.index("^") - 2 :].startswith("x !y")


@pytest.mark.parametrize(
    ("ending", "text", "label"),
    [("yaml", "tables: [{name: T#}]", "reading models"), ("sql", "CREATE TABLE t# (id int);", "reading SQL")],
)
def test_reading_shows_progress_as_rendering_and_writing_do(folder, monkeypatch, ending, text, label):
    job = f'[jobs.zoo]\ntemplates = ["kit:markdown"]\nmodels = ["*.{ending}"]\n'
    folder.write({"tplgen.toml": job} | {f"{n}.{ending}": text.replace("#", str(n)) for n in range(3)})
    shown = []
    monkeypatch.setattr(console.Console, "progress", lambda _, *progress: shown.append(progress))
    folder.generate()
    assert any(it == label and 0 < done < total for it, done, total in shown)
    last = {it: done == total for it, done, total in shown}
    assert last[label] and last["zoo"] and last["writing"]
