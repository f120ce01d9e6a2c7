"""The wheel, installed away from the checkout."""

import os
import sys
from pathlib import Path

from tests.support.project import Folder
from tests.support.zoo import FILES
from tplgen import __version__

ROOT = Path(__file__).parents[1]
JOBS = """
[jobs.header]
language = "entirex"
templates = ["kit:idl-c"]
models = ["calls.idl"]
out_dir = "c"
"""
IDL = "Library 'L' Is Program 'P' Is Define Data Parameter 1 X (I4) End-Define\n"


def test_the_wheel_has_the_grammars_and_the_kits(tmp_path, folder):
    scratch = Folder(tmp_path)
    scratch.run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", "dist", ROOT)
    (wheel,) = (tmp_path / "dist").iterdir()
    scratch.run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", "site", wheel)
    assert (tmp_path / "site/tplgen/py.typed").is_file()
    installed = {
        "PYTHONPATH": str(tmp_path / "site"),
        "PATH": f"{tmp_path}/site/bin{os.pathsep}{os.environ['PATH']}",
    }
    folder.write(FILES | {"tplgen.toml": FILES["tplgen.toml"] + JOBS, "calls.idl": IDL})
    folder.write(
        {"dodo.py": "import tplgen\nfrom tplgen.tasks import task_generate\nprint(tplgen.__file__)\n"}
    )

    assert str(tmp_path / "site") in folder.run("doit", "generate", env=installed).stdout
    assert folder.read("gen/bat.py") == "class Bat:\n    Id: int\n" and folder.tree("c")
    assert folder.run("tplgen", "--version", env=installed).stdout == f"tplgen {__version__}\n"
