"""The models that every kit is tried on."""

import json
from pathlib import Path

HERE = Path(__file__).parent
MODELS = {
    "library": HERE.parents[1] / "models/library.yaml",
    "bakery": HERE.parents[1] / "models/bakery.sql",
    "awkward": HERE / "awkward.yaml",
    "lengthy": HERE / "lengthy.sql",
}


def job(name, kit, model, *more_templates, extra="", **defines):
    """A job that writes to the folder of its own name."""
    answers = ", ".join(f"{key} = {json.dumps(value)}" for key, value in defines.items())
    return (
        f"[jobs.{name}]\ntemplates = {json.dumps([f'kit:{kit}', *more_templates])}\n"
        f'models = ["{MODELS[model].name}"]\nout_dir = "{name}"\ndefines = {{{answers}}}\n{extra}\n'
    )


def set_up(folder, *jobs):
    folder.write({path.name: path.read_bytes() for path in MODELS.values()})
    return folder.write({"tplgen.toml": "".join(jobs)})


def generated(folder, *jobs):
    set_up(folder, *jobs).tplgen("generate")
    return folder
