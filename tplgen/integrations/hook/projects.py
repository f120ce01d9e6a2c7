"""Which projects the hook judges. The index decides, as a project may be outside a sparse checkout."""

import contextlib
import os

from tplgen.config import FILE_NAMES, configures_tplgen, find_project, find_root
from tplgen.diagnostics import TplgenError
from tplgen.engine.fs.paths import is_within
from tplgen.integrations.hook.git import BlobReader, Git, find_git
from tplgen.text import Source, decode


def project_roots(folder: str | None) -> list[str]:
    """Return the project around the folder. With no folder that is the working one's, or else all there are.

    Hook runners start in the top folder, so projects further down have to be looked for.
    """
    start = os.path.realpath(folder or ".")
    git = find_git(start)
    if os.path.isdir(start):
        with contextlib.suppress(TplgenError):  # an unstaged edit may have broken the configuration
            if (root := find_root(start)) and is_within(root, git.top):
                return [root]
    staged = _staged_roots(git)
    around = [root for root in staged if is_within(start, root)]
    if around or (staged and not folder):
        return [max(around, key=len)] if around else staged
    return [find_project(start).root]


def _staged_roots(git: Git) -> list[str]:
    roots = set()
    with contextlib.closing(BlobReader(git)) as blobs:
        for line in git.names("ls-files", "--stage", "--", *(f":(glob)**/{name}" for name in FILE_NAMES)):
            entry, _, path = line.partition("\t")
            folder, name = os.path.split(os.path.normpath(os.path.join(git.top, path)))
            if name == "tplgen.toml" or configures_tplgen(
                Source(path, decode(blobs.read(entry.split()[1], path), path))
            ):
                roots.add(folder)
    return sorted(roots)
