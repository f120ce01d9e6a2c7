"""The package, installed away from the checkout."""

import os
import shutil
import sys
from pathlib import Path

import pytest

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


def wheel(scratch):
    scratch.run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", "dist", ROOT)
    (built,) = (scratch / "dist").iterdir()
    return built


def git_url(scratch):
    """A new repository, so that uncommitted work is tested too. What .gitignore hides stays out of it."""
    source = Folder(scratch / "source")
    for path in ROOT.iterdir():
        if path.is_file() and path.name != ".git":
            shutil.copy(path, source.root)
    for name in ("tplgen", "templates"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    source.git("init")
    source.git("add", "-A")
    source.git("commit", "-m", "source")
    return f"git+{source.root.as_uri()}"


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_the_installed_package_has_the_grammars_and_the_kits(tmp_path, folder, origin):
    scratch = Folder(tmp_path)
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    scratch.run(sys.executable, "-m", "pip", "install", *offline, "--target", "site", origin(scratch))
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
