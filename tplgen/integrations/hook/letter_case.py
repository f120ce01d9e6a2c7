"""Outputs that git would commit under another spelling, on a disk that ignores letter case.

git takes `Gen/Barn.py` for `gen/barn.py` there and reports no change, but a Linux clone lacks the output.
"""

from tplgen.diagnostics import Location, error
from tplgen.engine.fs.letter_case import Spellings
from tplgen.engine.fs.paths import fold
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.integrations.hook.index_disk import IndexDisk


def refuse_misspelled_folders(plan: BuildPlan, disk: IndexDisk) -> None:
    """Raise an error if an output lies in a folder that a run cannot rename, as it holds other files."""
    spellings = plan.workspace.ownership.spellings
    renamed = {fold(path) for path in plan.renames}
    unstaged = (path for path in plan.entries if not disk.is_plain_file(path))
    misspelled = {path: spelled for path in unstaged if (spelled := spellings.of(path)) != path}
    for path in sorted(misspelled.keys() - disk.ignored(misspelled)):
        asked, found = path.split("/"), misspelled[path].split("/")
        for end in range(1, len(asked)):
            folder = "/".join(found[:end])
            if asked[end - 1] != found[end - 1] and fold(folder) not in renamed:
                hint = "rename the folder with `git mv`, or spell it alike in the job"
                raise error(f"{path} would be committed as {misspelled[path]}", Location(folder), hint)


def staged_under_other_names(plan: BuildPlan, disk: IndexDisk) -> dict[str, str]:
    """Return the index's name for each output that it has only in another letter case."""
    places = {path: disk.place(path) for path in plan.entries if not disk.is_plain_file(path)}
    names = {
        path: fold(place.name)
        for path, place in places.items()
        if place.files is disk.files and not place.staged()
    }
    by_folded = {fold(name): name for name in disk.files.paths()} if names else {}
    others = {path: by_folded[name] for path, name in names.items() if name in by_folded}
    spellings = Spellings(disk.files.git.top)
    return {
        path: other
        for path, other in others.items()
        if spellings.of(places[path].name) == spellings.of(other)
    }
