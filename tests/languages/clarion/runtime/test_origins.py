"""Every output line is traced to the template line that wrote it, whatever way it took."""

import re

import pytest

from tests.languages.clarion.runtime.support import job

# Each output line starts with the number of its own template line, filled in for `N`.
ROUTES = {
    "group": "N\n  #INSERT(%G)\nN\n#GROUP(%G)\nN\n",
    "embed": "N\n#EMBED(%P)\nN\n#AT(%P),LAST\nN\n#ENDAT\n#AT(%P),FIRST\nN\n#ENDAT\n",
    "dropped": "#SUSPEND\n#?N\n#RESUME\nN\n",
    "released": "#SUSPEND\n#?N\n#SUSPEND\n#?N\n#RESUME\nN\n#RESUME\nN\n",
    "continued": "N %|\nrest\nN\n",
    "value of several lines": "%('N<10>N<13,10>N')\nN\n",
    "appended": "#CREATE('a.$$$')\nN\nN\n#CLOSE\nN\n#APPEND('a.$$$')\nN\n",
    "empty embed with notes": "#PREEMBED('never')\n#EMBED(%P)\nN\n",
}


@pytest.mark.parametrize("route", ROUTES)
def test_a_line_is_traced_to_its_template_line(folder, route):
    lines = enumerate(ROUTES[route].splitlines(keepends=True), 1)
    template = "".join(re.sub(r"\bN\b", str(number), line) for number, line in lines)
    folder.write({"tplgen.toml": job(output="x.txt"), "t.tpl": template, "m.yaml": "tables: []"}).generate()
    traced = re.findall(r"(?m)^t\.tpl:(\d+) +\d+ \| +(\d+)", folder.tplgen("blame", "out/x.txt").stdout)
    assert len(traced) == len(folder.read("out/x.txt").splitlines()) > 0
    assert [origin for origin, _ in traced] == [written for _, written in traced]
