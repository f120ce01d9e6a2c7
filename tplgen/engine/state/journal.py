"""The journal: the last few fingerprints that tplgen wrote to each path in this work tree.

After a crash, a stash or a branch switch, the lock may not match the files. The journal lets tplgen
recognise its own output all the same. An output is in one of these states:

    the file matches     meaning
    the lock             tplgen's, as usual
    the journal only     tplgen's; the run that wrote it was killed, or git has since replaced the lock
    neither              a hand edit, or a person's own file

The committed lock decides which of the files in git are tplgen's. So the journal says nothing about a tracked
file that the lock does not list: a colleague has taken that file over, and this clone has pulled the change.

Invariant: an entry is saved before its file is written, so no crash leaves an output in the third state.

The journal is state, not cache. Without it nothing is lost, but outputs in the second state are reported
as hand edits until `--force` replaces them.
"""

from collections.abc import Mapping, Set

from tplgen.engine.state.local_folder import LocalFolder
from tplgen.engine.state.lockfile import Entry

_NAME, _FORMAT = "journal", "1"
_DEPTH = 4


class Journal:
    def __init__(self, folder: LocalFolder, history: dict[str, list[list[str]]]) -> None:
        self._folder = folder
        self._history = history  # the entries of each path, oldest first
        self._has_forgotten = False

    def paths(self) -> Set[str]:
        return self._history.keys()

    def entries(self, path: str) -> list[Entry]:
        return [Entry(*entry) for entry in self._history.get(path, ())]

    def last_written(self, path: str) -> str:
        """Return the newest fingerprint of the path, or "" if there is none."""
        return self._history[path][-1][0] if path in self._history else ""

    def forget(self, path: str) -> None:
        """Drop the path's history. The next `write` saves that."""
        del self._history[path]
        self._has_forgotten = True

    def write(self, new: Mapping[str, Entry], replaced: Mapping[str, Entry], keep: Set[str]) -> None:
        """Add the `new` entries, and drop the history of paths outside `keep`.

        `replaced` describes files as they are before the run writes them. They stay in the history, since
        the run may be killed before it gets to them.
        """
        history = dict(self._history)
        for path in history.keys() - keep:
            del history[path]
        for path, entry in new.items():
            earlier = history.get(path, ())
            if not earlier or tuple(earlier[-1]) != entry:
                newest = [list(replaced[path]), list(entry)] if path in replaced else [list(entry)]
                history[path] = [*(old for old in earlier if old not in newest), *newest][-_DEPTH:]
        if history != self._history or self._has_forgotten:
            self._folder.write(_NAME, _FORMAT, history)
            self._history, self._has_forgotten = history, False


def load_journal(folder: LocalFolder) -> Journal:
    return Journal(folder, dict(folder.read_shared(_NAME, _FORMAT, lambda history: history or {})))
