"""A seeded state machine: two people edit, generate, stage, commit and share their work through a remote.

After every step, in the clone that took it:

- the hook passes the index if, and only if, `tplgen check` passes in a checkout of that index;
- no run of tplgen has lost a typed line, or changed a file that is a person's.

TPLGEN_GAMES sets the number of games, each with its own seed. A failure prints the steps that led to it.
"""

import contextlib
import json
import os
import random
import re
import shutil

import pytest

from tests.support.faults import Killed, killed_after
from tests.support.project import Folder
from tests.support.repository import Repository, printed_commands
from tests.support.zoo import CONFIGURATION, TEMPLATE, tables
from tplgen.engine.fs.disk import Disk
from tplgen.engine.state.stat_cache import StatCache

STEPS = 100
TABLES = ("Ape", "Bat", "Cow", "Elk", "Fox")
LIST_JOB = '[jobs.{0}]\ntemplates = ["templates/list.tpl"]\nmodels = ["models/*.yaml"]\noutput = "{0}.txt"\n'
FILES = {
    ".gitignore": "ignored.txt\n",
    "tplgen.toml": CONFIGURATION + LIST_JOB.format("list") + LIST_JOB.format("ignored"),
    "templates/record.tpl": TEMPLATE + "#EMBED(%Own,'Yours'),EDITABLE('#')\n",
    "templates/list.tpl": "#FOR(%File)\n%File\n#ENDFOR\n",
    "templates/gift.tpl": "a gift\n",
    "models/base.yaml": tables(Base="Id"),
    **{f"models/{name}.yaml": tables(**{name: "Id"}) for name in TABLES[:3]},
}


def typed_lines(content):
    return set(re.findall(rb"typed_\d+\b", content))


class Person:
    """One clone, and what its owner may do next. Each method in `WEIGHTS` is a step."""

    def __init__(self, clone, chance):
        self.clone = clone
        self.chance = chance
        self.verdicts = {}

    def edit_model(self):
        name = self.chance.choice(TABLES)
        if self.chance.random() < 0.2:
            (self.clone / f"models/{name}.yaml").unlink(missing_ok=True)
        else:
            self.clone.write({f"models/{name}.yaml": tables(**{name: f"Id F{self.chance.randrange(4)}"})})

    def edit_template(self):
        text = FILES["templates/record.tpl"].replace("int", self.chance.choice(["int", "str", "int "]))
        self.clone.write({"templates/record.tpl": text})

    def type_code(self):
        """Type a line: mostly into a region, sometimes outside one or into a file that was handed over."""
        path = self.chance.choice([*self.clone.tree("gen"), *self.clone.tree("gifts"), "notes.txt"])
        text, line = self.clone.read(path) or "", f"typed_{self.chance.randrange(10**9)}\n"
        is_in_region = "# tplgen:end" in text and self.chance.random() < 0.9
        self.clone.write(
            {path: text.replace("# tplgen:end", f"{line}# tplgen:end") if is_in_region else text + line}
        )

    def generate(self):
        if self.tplgen("generate").status == 3 and self.chance.random() < 0.7:
            assert self.tplgen("generate", "--force").status == 0

    def kill(self):
        with contextlib.suppress(Killed), self.losing_nothing(), killed_after(self.chance.randrange(8)):
            self.clone.tplgen("generate", status=None)

    def delete_cache(self):
        for path in (self.clone / ".tplgen").glob("*"):
            if path.is_file() and (path.name != "journal" or self.chance.random() < 0.3):
                path.unlink()

    def stage_part(self):
        changed = [
            line[3:] for line in self.git("status", "--porcelain", "--no-renames", "-uall").splitlines()
        ]
        for path in changed:
            if self.chance.random() < 0.5:
                self.git("add", "--", path)

    def commit(self):
        """Commit through the real hook. If it prints commands, they must work at the first try."""
        flags = self.chance.choice([[], [], ["-a"], ["-a"], ["models"]])
        with self.losing_nothing():
            said = self._commit(flags)
            if said and (printed_commands(said) or "with no -a" in said):
                self.clone.follow(said)
                named = said.split("git add ")[-1].split("\n")[0].split() if "naming these" in said else []
                is_plain = "with no -a" in said
                again = self._commit([] if is_plain else flags + named)
                # Without the path, what was staged before joins the commit, which makes it another commit.
                assert not again or (is_plain and flags == ["models"]), said + again

    def commit_all(self):
        self.generate()
        self.git("add", "-A")
        with self.losing_nothing():
            self._commit([])

    def stash(self):
        if self.git("stash", "list") and self.is_clean():
            self.git("stash", "pop")
            self.resolve()
        else:
            self.git("stash", *self.chance.choice([[], ["--keep-index"], ["-u"]]))

    def branch(self):
        name = self.chance.choice(["main", "side"])
        self.git("switch", *([name] if self.git("branch", "--list", name) else ["-c", name]))

    def merge(self):
        self.combine("merge", self.chance.choice(["main", "side"]))

    def rebase(self):
        self.combine("rebase", self.chance.choice(["main", "side"]))

    def pull(self):
        self.combine("pull", self.chance.choice(["--rebase", "--no-rebase"]), "origin", "main")
        self.git("push", "origin", "HEAD:main")

    def hand_over(self):
        """Add a job; or take over the output of one by the documented steps."""
        configuration = self.clone.read("tplgen.toml")
        if "[jobs.gift]" not in configuration:
            output = f"gifts/{self.chance.randrange(10**6)}.txt"
            job = f'[jobs.gift]\ntemplates = ["templates/gift.tpl"]\noutput = "{output}"\n'
            self.clone.write({"tplgen.toml": configuration + job})
        else:
            self.clone.write({"tplgen.toml": configuration + "once = true\n"})
            self.tplgen("generate")
            self.clone.write({"tplgen.toml": configuration.partition("[jobs.gift]")[0]})
        self.commit_all()

    def combine(self, *command):
        if not self.is_clean():
            self.commit_all()
        if self.is_clean():
            self.git(*command)
            while self.resolve() and (self.clone / ".git/rebase-merge").exists():
                self.git("rebase", "--continue")
            self.git("rebase", "--abort")  # if it could not start a pick
            if (self.clone / ".git/MERGE_HEAD").exists():
                self.git("commit", "--no-verify", "-m", "merge")

    def resolve(self):
        """Resolve conflicts as the guide says, and return whether there were any."""
        conflicted = self.git("diff", "--name-only", "--diff-filter=U").split()
        for path, content in self.clone.tree("models").items():
            # git may take a model for a renamed one, and leave markers in a file that it calls merged.
            if path in conflicted or b"<<<<<<<" in content:
                self.clone.write({path: tables(**{path[7:-5].replace("base", "Base"): "Id Resolved"})})
        for path in conflicted:
            if path.endswith((".tpl", ".toml")):
                self.git("checkout", "--ours", "--", path)
        if conflicted:
            assert self.tplgen("generate", "--force").status == 0
            self.git("add", "-A")
        return bool(conflicted)

    def check_the_hooks_rule(self):
        before = self.clone.tree(), self.git("write-tree").strip()
        verdict = self.clone.tplgen("hook", "--check", status=None)
        assert (self.clone.tree(), self.git("write-tree").strip()) == before
        assert (verdict.status == 0) == self.passes_in_a_clone(before[1]), verdict

    def passes_in_a_clone(self, tree):
        """Return whether `tplgen check` passes in a checkout of the tree, ignored outputs aside."""
        if tree not in self.verdicts:
            self.verdicts[tree] = self._check_out_and_check(tree)
        return self.verdicts[tree]

    def _check_out_and_check(self, tree):
        checkout = self.clone.root.parent / "checkout"
        shutil.rmtree(checkout, ignore_errors=True)
        self.git("archive", "-o", f"{checkout}.tar", tree)
        shutil.unpack_archive(f"{checkout}.tar", checkout, filter="data")
        result = Folder(checkout).tplgen("check", "--json", status=None)
        report = json.loads(result.stdout)
        changes = {*report["written"], *report["removed"]} - {"ignored.txt"}
        return result.status < 2 and not changes and not report["lock_changed"]

    @contextlib.contextmanager
    def losing_nothing(self, *, is_forced=False):
        before, tracked = self.clone.tree(), self.git("ls-files").split()
        listed = {line.split(" ")[0] for line in (self.clone.read("tplgen.lock") or "").splitlines()}
        try:
            yield
        finally:
            after = self.clone.tree()
            backups = b"".join(self.clone.tree(".tplgen/overwritten").values()) if is_forced else b""
            for path, content in before.items():
                assert typed_lines(content) <= typed_lines(after.get(path, b"") + backups), path
                is_output = path in ("tplgen.lock", "list.txt", "ignored.txt") or path.startswith("gen/")
                is_gift = path.startswith("gifts/") and (path in listed or path not in tracked)
                assert (
                    after.get(path) == content or is_output or is_gift or (is_forced and content in backups)
                ), path

    def tplgen(self, *arguments):
        with self.losing_nothing(is_forced="--force" in arguments):
            return self.clone.tplgen(*arguments, status=None)

    def _commit(self, flags):
        """Return what the hook said if it stopped the commit, else ""."""
        result = self.clone.git("commit", "--allow-empty", "-m", "step", *flags, status=None)
        assert result.status or self.passes_in_a_clone(self.git("rev-parse", "HEAD^{tree}").strip())
        return result.stdout + result.stderr if result.status else ""

    def is_clean(self):
        return not self.git("status", "--porcelain")

    def git(self, *arguments):
        """Return a git command's output. git may refuse, as it does a person."""
        return self.clone.git(*arguments, status=None).stdout


WEIGHTS = {
    Person.edit_model: 8,
    Person.edit_template: 2,
    Person.type_code: 4,
    Person.generate: 6,
    Person.kill: 2,
    Person.delete_cache: 1,
    Person.stage_part: 6,
    Person.commit: 5,
    Person.commit_all: 1,
    Person.stash: 2,
    Person.branch: 2,
    Person.merge: 1,
    Person.rebase: 1,
    Person.pull: 3,
    Person.hand_over: 2,
}


@pytest.mark.parametrize("seed", range(int(os.environ.get("TPLGEN_GAMES", "1"))))
def test_two_clones_and_a_remote(tmp_path, monkeypatch, seed):
    monkeypatch.setenv("GIT_EDITOR", "true")
    version = StatCache(Disk(str(tmp_path))).tplgen_version()  # once, as it takes a third of a small run
    monkeypatch.setattr(StatCache, "tplgen_version", lambda self: version)
    first = Repository(tmp_path / "first").write(FILES)
    first.generate()
    first.start().git("clone", "--bare", ".", "../remote")
    chance = random.Random(seed)
    people = []
    for name in ("one", "two"):
        first.git("clone", "../remote", f"../{name}")
        people.append(Person(Repository(tmp_path / name), chance))
        people[-1].clone.script("exec tplgen hook")
    for step in chance.choices(list(WEIGHTS), list(WEIGHTS.values()), k=STEPS):
        person = chance.choice(people)
        print(person.clone.root.name, step.__name__)
        step(person)
        person.check_the_hooks_rule()
