"""A git repository with the hook installed by one of the hook runners."""

import re
import shutil
import tempfile
from pathlib import Path

import yaml

from tests.support.programs import program
from tests.support.project import Folder

MANIFEST = yaml.safe_load((Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text())
HOOKS = {hook["id"]: hook | {"language": "system", "additional_dependencies": []} for hook in MANIFEST}
HOOKS |= {
    name: {"id": name, "name": name, "entry": entry, "language": "system", "types": [kind]}
    for name, entry, kind in (
        ("end-of-file-fixer", "end-of-file-fixer", "text"),
        ("trailing-whitespace-fixer", "trailing-whitespace-fixer", "text"),
        ("ruff-format", "ruff format --no-cache", "python"),
    )
}
GUIDE = (Path(__file__).parents[2] / "docs/guides/daily-loop.md").read_text("utf-8")
LEFTHOOK = re.search(r"```yaml\n(# lefthook.yml.*?)```", GUIDE, re.DOTALL)[1]
RUNNERS = ("plain", "pre-commit", "prek", "lefthook", "husky")


def printed_commands(said):
    """Return the commands that the hook asks the user to run."""
    return re.findall(r"^ {2,}((?:git|tplgen|\(cd) .*?)\r?$", said, re.MULTILINE)


class Repository(Folder):
    def start(self, *hooks, runner="plain"):
        """Commit everything, and install the hooks. Only pre-commit and prek take several."""
        self.git("init", "-b", "main")
        hooks = [HOOKS[hook] for hook in hooks or ["tplgen"]]
        command = hooks[0]["entry"]
        if runner == "plain":
            self.script(command)
        elif runner == "husky":
            self.write({".husky/pre-commit": f"{command}\n"})
        elif runner == "lefthook":
            script = ".lefthook/pre-commit/tplgen.sh"
            self.write({"lefthook.yml": LEFTHOOK, script: f"{command}\n"})
            (self / script).chmod(0o755)
        else:
            repos = [{"repo": "local", "hooks": hooks}]
            self.write({".pre-commit-config.yaml": yaml.safe_dump({"repos": repos})})
        self.save()
        if runner != "plain":
            self.run(program(runner), *(["install"] if runner != "husky" else []))
        return self

    def script(self, text):
        self.write({".git/hooks/pre-commit": f"#!/bin/sh\n{text}\n"})
        (self / ".git/hooks/pre-commit").chmod(0o755)

    def save(self):
        """Commit everything, without the hook."""
        self.git("add", "-A")
        self.git("commit", "--no-verify", "--allow-empty", "-m", "saved")

    def commit(self, *flags, status=0):
        result = self.git("commit", "-m", "step", *flags, status=status)
        return result.stdout + result.stderr

    def follow(self, said):
        assert (printed_commands(said) or "with no -a" in said) and "by hand" not in said, said
        for command in printed_commands(said):
            self.run("sh", "-c", command)

    def commit_with_the_remedy(self, *flags):
        """The commit must fail, and pass once the commands that the hook prints have been run."""
        said = self.commit(*flags, status=1)
        self.follow(said)
        self.commit(*(() if "with no -a" in said else flags))
        return said

    def committed(self, project="."):
        """Return a fresh clone, in which `tplgen check` has passed."""
        clone = Folder(tempfile.mkdtemp(dir=self.root.parent))
        self.git("-c", "protocol.file.allow=always", "clone", "--recurse-submodules", ".", clone.root)
        Folder(clone / project).tplgen("check")
        shutil.rmtree(clone / project / ".tplgen")
        return clone
