"""The models that every kit is tried on."""

import contextlib
import importlib
import json
import sys
from pathlib import Path

import pytest

from tests.support.programs import missing, program

HERE = Path(__file__).parent
MODELS = {
    "library": HERE.parents[1] / "models/library.yaml",
    "bakery": HERE.parents[1] / "models/bakery.sql",
    "awkward": HERE / "awkward.yaml",
    "lengthy": HERE / "lengthy.sql",
}
# These have types and foreign keys of every sort. The first three are named after their dialect.
DIALECTS = ("postgres", "mysql", "sqlite")
ALL_MODELS = (
    MODELS | {name: HERE / f"databases/{name}.sql" for name in DIALECTS} | {"related": HERE / "related.sql"}
)


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_key(key)} = {toml(inner)}" for key, inner in value.items()) + "}"
    return json.dumps(value)


def _key(key):
    return key if key.isidentifier() else json.dumps(key)


def job(name, kit, model, *more_templates, extra="", **defines):
    """A job that writes to the folder of its own name."""
    extra += f'\ndialect = "{model}"\nviews = true' if model in DIALECTS else ""
    return (
        f"[jobs.{name}]\ntemplates = {json.dumps([f'kit:{kit}', *more_templates])}\n"
        f'models = ["{ALL_MODELS[model].name}"]\nout_dir = "{name}"\ndefines = {toml(defines)}\n{extra}\n'
    )


def set_up(folder, *jobs):
    folder.write({path.name: path.read_bytes() for path in ALL_MODELS.values()})
    return folder.write({"tplgen.toml": "".join(jobs)})


def generated(folder, *jobs):
    set_up(folder, *jobs).tplgen("generate")
    return folder


def from_sql(folder, kit, schema, *more_templates, dialect="postgres", extra="", **defines):
    """Set up one job, which writes to out/."""
    templates = json.dumps([f"kit:{kit}", *more_templates])
    keys = (
        f'models = ["schema.sql"]\ndialect = "{dialect}"\nout_dir = "out"\ndefines = {toml(defines)}\n{extra}'
    )
    return folder.write(
        {"schema.sql": schema, "tplgen.toml": f"[jobs.out]\ntemplates = {templates}\n{keys}\n"}
    )


@contextlib.contextmanager
def importing(folder):
    """Yield a function that imports the folder's packages, and forget them afterwards."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder.root)
        patch.setattr(sys, "dont_write_bytecode", True)
        try:
            yield importlib.import_module
        finally:
            packages = {path.stem for path in folder.root.iterdir() if path.is_dir()}
            for name in [name for name in sys.modules if name.partition(".")[0] in packages]:
                del sys.modules[name]


def link_node_modules(folder):
    """Make zod importable in the folder. `.ci/run` installs it into the virtual environment."""
    program("node")
    modules = Path(sys.prefix, "node/node_modules")
    if not (modules / "zod").is_dir():
        missing("zod (`npm install --prefix .venv/node zod typescript`)")
    (folder / "node_modules").symlink_to(modules, target_is_directory=True)


def tsc(folder, *arguments):
    program("node")
    compiler = program("tsc", f"{sys.prefix}/node/node_modules/.bin")
    return folder.run(compiler, "--strict", "--skipLibCheck", "--module", "nodenext", *arguments)
