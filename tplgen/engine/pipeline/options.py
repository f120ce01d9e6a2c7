"""What the caller of a run asks for."""

from typing import NamedTuple


class Options(NamedTuple):
    jobs: tuple[str, ...] = ()  # none means all
    ignore_cache: bool = False  # treat every module as dirty
    force: bool = False  # replace hand edits, keeping a backup of each
    hidden_files: frozenset[str] = frozenset()  # files that no job may see
    kept_orphans: frozenset[str] = frozenset()  # orphans that stay, with their lines in the lock
