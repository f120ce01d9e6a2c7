"""What a run saw, so that a watcher can ask whether any of it has changed since."""

import os
import posixpath
from functools import cached_property

from tplgen.config import FILE_NAMES
from tplgen.diagnostics import TplgenError
from tplgen.engine.deps.overlay import Pending, View, files_read
from tplgen.engine.fs.disk import KIT_FOLDER
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.workspace import Session
from tplgen.text import digest


class Baseline:
    """Made before the configuration is read, so that an edit at any later moment is noticed."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._digests = {name: self._digest(name) for name in (*FILE_NAMES, LOCK_FILE)}
        self._views: list[tuple[View, Pending]] = []  # each with what must lie over the disk to repeat it
        self._inputs: set[str] = set()

    def take_in(self, proposal: Proposal) -> None:
        """Add what the run read, and the outputs as it left them."""
        left = {change.path: change.before for change in proposal.refused}
        for change in proposal.changes:
            left[change.path] = change.after if proposal.is_carried_out else change.before
        if proposal.lock_is_written and (lock_change := proposal.lock_change()):
            left[LOCK_FILE] = lock_change.after
        for path in {*proposal.entries, *(claim.path for claim in proposal.claims)} - left.keys():
            self._digests[path] = self._digest(path)
        self._digests |= {path: "" if content is None else digest(content) for path, content in left.items()}
        for run in proposal.runs.values():
            own = dict.fromkeys(change.path for change in run.changes if change.path in proposal.entries)
            self._views.append((run.view, {**run.view.pending, **own}))
            self._inputs.update(files_read(run.view.answers))

    def has_changed(self) -> bool:
        for earlier, pending in self._views:
            now = View(earlier.job, earlier.disk, self._session.digests, pending, self._session.version)
            if earlier.differs_from(now):
                return True
        return any(self._digest(path) != known for path, known in self._digests.items())

    def lost_an_input(self) -> bool:
        return not all(map(self._session.disk.exists, self._inputs))

    def had(self, path: str) -> bool:
        return bool(self._digests.get(path))

    @cached_property
    def files(self) -> set[str]:
        """The absolute paths of the files whose content matters."""
        return {
            os.path.normpath(self._session.disk.absolute(path)) for path in {*self._inputs, *self._digests}
        }

    @cached_property
    def folders(self) -> set[str]:
        """The folders, from the project's root, in which a change may matter."""
        folders = {folder for view, _ in self._views for folder in view.listings}
        folders.update(posixpath.dirname(path) or "." for path in {*self._inputs, *self._digests})
        return {folder for folder in folders if not folder.startswith(KIT_FOLDER)}

    def _digest(self, path: str) -> str:
        try:
            return self._session.digests.of(path)
        except TplgenError:
            return "unreadable"
