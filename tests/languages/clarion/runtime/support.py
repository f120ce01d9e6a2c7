"""Ways to run a template, for the engine's tests."""

import json

from tests.support.project import Folder


def rendered(folder, template, model=None, status=0):
    """The result of `tplgen render`."""
    folder.write({"t.tpl": template} | ({"m.yaml": model} if model else {}))
    return folder.tplgen("render", "t.tpl", *(["m.yaml"] if model else []), status=status)


def job(**keys):
    """A configuration with one job, called app."""
    keys = {"templates": ["t.tpl"], "models": ["m.yaml"], "out_dir": "out"} | keys
    return "[jobs.app]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())


def assert_as_from_nothing(folder):
    """The outputs are those of a project that has only ever seen today's inputs."""
    clean = Folder(folder.root.with_name(f"clean{len(list(folder.root.parent.iterdir()))}"))
    inputs = {path: data for path, data in folder.tree().items() if not path.startswith("out/")}
    del inputs["tplgen.lock"]
    clean.write(inputs).generate()
    assert folder.tree("out") == clean.tree("out")
