"""After any edits, lost caches and kills, blocks equal a clean build's, and no other byte changes."""

import contextlib
import re
import shutil

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import rule

from tests.support.edits import EditedProject
from tests.support.faults import Killed, killed_after

BLOCKS = st.sampled_from(["a", "b"])
RUNS = st.sampled_from(["whole", "whole", None]) | st.integers(0, 6)
BODY = re.compile(r"(tplgen:block \w\r?\n)(?s:.*?)(?=^ *# tplgen:endblock)", re.MULTILINE)
JOB = """
[jobs.{job}]
templates = ["list.tpl"]
data = {{Row = "{block}.json"}}
functions = ["helpers.py"]
output = "page.py"
block = "{block}"
"""


class BlockEdits(EditedProject):
    def __init__(self):
        super().__init__()
        self.jobs = {"a": "one", "b": "two"}  # by block
        self.rows = {"a": ["x"], "b": []}
        self.mark = "-"
        self.prose, self.indent, self.newline = "ours", "", "\n"
        self.folder.write({"page.py": self.page()})
        self.generate()

    def page(self, bodies=("", "")):
        blocks = (
            f"# tplgen:block {name}\n{body}# tplgen:endblock {name}\n"
            for name, body in zip("ab", bodies, strict=True)
        )
        lines = f"{self.prose}\n".join(["", *blocks, ""]).splitlines()
        return "".join(self.indent + line + self.newline for line in lines)

    def inputs(self):
        return {
            "tplgen.toml": "[jobs]\n"
            + "".join(JOB.format(job=job, block=block) for block, job in self.jobs.items()),
            "list.tpl": "#FOR(%Row)\n%(MARK())%Row\n#ENDFOR\n",
            "helpers.py": f"def mark():\n    return {self.mark!r}\n",
            "page.py": self.page(),
            **{f"{block}.json": str(rows).replace("'", '"') for block, rows in self.rows.items()},
        }

    def save(self):
        self.folder.write({path: text for path, text in self.inputs().items() if path != "page.py"})

    def edit(self, run):
        if run == "whole":
            self.generate()
        elif run is not None:
            self.save()
            self.was_killed = True
            with contextlib.suppress(Killed), killed_after(run):
                self.folder.generate()
        assert BODY.sub(r"\1", self.folder.read("page.py")) == self.page()

    @rule(block=BLOCKS, rows=st.lists(st.sampled_from("xyé"), max_size=2), run=RUNS)
    def edit_data(self, block, rows, run):
        self.rows[block] = rows
        self.edit(run)

    @rule(mark=st.sampled_from("-*"), run=RUNS)
    def edit_helper(self, mark, run):
        self.mark = mark
        self.edit(run)

    @rule(block=BLOCKS, suffix=st.sampled_from([None, "1", "2"]), run=RUNS)
    def add_rename_or_remove_job(self, block, suffix, run):
        self.jobs.pop(block, None)
        self.jobs |= {block: block + suffix} if suffix else {}
        self.edit(run)

    @rule(
        prose=st.sampled_from(["ours", "café "]),
        indent=st.sampled_from(["", "  "]),
        crlf=st.booleans(),
        run=RUNS,
    )
    def edit_the_rest_of_the_file(self, prose, indent, crlf, run):
        found = (match[0].splitlines()[1:] for match in BODY.finditer(self.folder.read("page.py")))
        bodies = ["".join(f"{line.strip()}\n" for line in lines) for lines in found]
        self.prose, self.indent, self.newline = prose, indent, "\r\n" if crlf else "\n"
        self.folder.write({"page.py": self.page(bodies)})
        self.edit(run)

    @rule()
    def drop_the_cache(self):
        if self.was_killed:  # only the journal knows what that run wrote
            self.generate()
        shutil.rmtree(self.folder / ".tplgen", ignore_errors=True)

    def generate(self):
        super().generate()
        self.was_killed = False


TestBlockEdits = BlockEdits.TestCase
TestBlockEdits.settings = settings(
    max_examples=12, stateful_step_count=14, suppress_health_check=list(HealthCheck)
)
