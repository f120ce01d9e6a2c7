"""A damaged template works, or gets an error that names a place in it."""

import re
import tempfile
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.clarion.runtime.samples import DRIVEN, FARM, PLAIN, SELF_DRIVEN
from tests.languages.clarion.runtime.support import job
from tests.support.project import Folder
from tplgen import limits

JOBS = {"plain": (PLAIN, job(output="stock.txt")), "driven": (DRIVEN, job()), "self": (SELF_DRIVEN, job())}
_TOKEN = re.compile(r"[#%]?\w+|'[^'\n]*'|\s+|.")
_STRAY = ["(", ")", ",", "'", "%", "#", "%(", "%[", "@", "\n", "\0", "-1", "1e999", "#END\n", "#LOOP\n", "é"]


@st.composite
def damaged(draw, text):
    """A few of its lines or tokens are dropped, swapped for others, or joined by strays."""
    pieces = draw(st.sampled_from([text.splitlines(keepends=True), _TOKEN.findall(text)])).copy()
    others = st.sampled_from(pieces.copy()) | st.sampled_from(_STRAY)
    chance = draw(st.randoms(use_true_random=False))
    for _ in range(draw(st.integers(1, 3))):
        start = chance.randrange(len(pieces))
        pieces[start : start + draw(st.integers(0, 1))] = draw(st.lists(others, max_size=1))
    return "".join(pieces)


@pytest.mark.parametrize("kind", JOBS)
def test_the_undamaged_sample_is_sound(folder, kind):
    template, configuration = JOBS[kind]
    folder.write({"tplgen.toml": configuration, "t.tpl": template, "m.yaml": FARM})
    assert folder.tplgen("lint").stderr == ""
    assert folder.generate()["written"]


@pytest.mark.parametrize("kind", JOBS)
@settings(max_examples=40)
@given(data=st.data())
def test_damage_is_located(kind, data):
    template, configuration = JOBS[kind]
    files = {"tplgen.toml": configuration, "t.tpl": data.draw(damaged(template)), "m.yaml": FARM}
    with tempfile.TemporaryDirectory() as root, mock.patch.object(limits, "LOOP_STEPS", 2_000):
        folder = Folder(root).write(files)
        for command in ("lint", "generate"):
            result = folder.tplgen(command, status=None)
            places = re.findall(r"(?m)^([\w.]+):(\d+)(?::\d+)?: error: ", result.stderr)
            assert bool(places) == bool(result.status), result.stderr
            for path, line in places:
                assert 1 <= int(line) <= files[path].count("\n") + 1
