import os

import pytest

from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.globs import expand

NAMES = ["m/b.yaml", "m/A.YAML", "m/.hidden.yaml", "m/deep/er/c.yaml", "m/[x].yaml", "m/x.yaml", "m/é.txt"]


@pytest.mark.parametrize(
    ("pattern", "paths"),
    [
        ("M/*.yaml", ["m/A.YAML", "m/[x].yaml", "m/b.yaml", "m/x.yaml"]),
        ("m/**/[bc].yaml", ["m/b.yaml", "m/deep/er/c.yaml"]),
        ("m/deep/**", ["m/deep/er/c.yaml"]),
        ("m/.*", ["m/.hidden.yaml"]),
        ("m/[x].yaml", ["m/[x].yaml"]),
        ("m/E\u0301.txt", ["m/é.txt"]),
        ("../project/m/?.txt", ["../project/m/é.txt"]),
        ("m/deep", []),
    ],
)
def test_patterns(folder, pattern, paths):
    folder.write(dict.fromkeys(NAMES, ""))
    if os.name != "nt":
        folder.link("m/deep/loop", "..")
    disk = Disk(str(folder.root))
    assert expand(pattern, disk.entries, disk.is_link) == paths
