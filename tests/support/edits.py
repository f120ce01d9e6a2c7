"""The part that the state machines for "incremental equals clean" share."""

import shutil
import tempfile

from hypothesis.stateful import RuleBasedStateMachine

from tests.support.project import Folder


class EditedProject(RuleBasedStateMachine):
    """A subclass has the rules, `inputs()` for the files of its state, and `save()` to write them."""

    def __init__(self):
        super().__init__()
        self.scratch = tempfile.mkdtemp()
        self.folder = Folder(f"{self.scratch}/incremental")
        self.history = []

    def teardown(self):
        try:
            self.generate()
        finally:
            shutil.rmtree(self.scratch)

    def generate(self):
        self.save()
        self.folder.generate()
        shutil.rmtree(f"{self.scratch}/clean", ignore_errors=True)
        clean = Folder(f"{self.scratch}/clean").write(self.inputs())
        clean.generate()
        assert self.folder.tree() == clean.tree()
        assert self.folder.generate()["rendered"] == []
