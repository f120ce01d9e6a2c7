"""Headless Neovim, set up as the docs say, on a project made by `tplgen init`."""

import json
import re
from pathlib import Path

from tests.support.programs import library, missing, program

GUIDE = Path(__file__).parents[3] / "docs/guides/editors.md"


def test_neovim_sees_a_diagnostic_completes_previews_and_jumps_from_a_generated_line(folder, tmp_path):
    library("pygls")
    nvim = program("nvim")
    if int(re.match(r"NVIM v0\.(\d+)|", folder.run(nvim, "--version").stdout)[1] or 99) < 11:
        missing("Neovim 0.11 or newer")
    folder.tplgen("init")
    folder.edit("tplgen.toml", '"kit:python"', '"kit:python", "extra.tpl"')
    folder.write({"extra.tpl": "#AT(%AfterClass)\nTABLE = 1\n#ENDAT\n"}).generate()
    settings = tmp_path / "init.lua"
    settings.write_text(re.search(r"```lua\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)[1], "utf-8")
    homes = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CACHE", "CONFIG", "DATA", "STATE")}
    script = Path(__file__).with_name("neovim.lua")

    seen = json.loads(folder.run(nvim, "--headless", "-n", "-u", settings, "-S", script, env=homes).stdout)

    assert seen["diagnostic"] == [2, "%FilePrefx"]
    assert seen["completed"] == "TABLE = %FileDescription"
    assert "TABLE = Someone who buys from us." in seen["preview"]
    assert "name: Email" in seen["jumps"].pop("shop.yaml")
    ((kit_file, line),) = seen["jumps"].items()
    assert kit_file.endswith((".tpl", ".tpw")) and "%" in line
