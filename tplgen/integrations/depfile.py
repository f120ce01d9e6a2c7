"""The depfile of `tplgen generate --depfile`: a Makefile rule, which ninja reads too, with a run's inputs.

Neither tool can depend on a pattern or on a file's absence. So the rule also lists each folder in which a new
file would matter, as a folder's time changes when a file is added to it.
"""

import os
import posixpath
import re
from collections.abc import Iterator

from tplgen.diagnostics import Location, warning
from tplgen.engine.deps.overlay import files_read
from tplgen.engine.fs import globs
from tplgen.engine.fs.disk import KIT_FOLDER, Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.plan import BuildPlan

# make takes these for syntax, as with the recipe after a `;`, and has no escape for them that ninja reads.
_UNWRITABLE = re.compile(r"[;=|%*?\[\\\x00-\x1f]|^~|[)&]$")
_ALWAYS_MISSING = "tplgen-always-out-of-date"


def write_depfile(plan: BuildPlan, path: str, target: str | None) -> None:
    """Write the inputs of a finished run. Paths are relative to the working folder, where the tool runs."""
    project, here = Disk(plan.workspace.disk.root), Disk(os.getcwd(), has_local_folder=False)

    def name(path: str) -> str:
        absolute = os.path.normpath(project.absolute(path))
        is_elsewhere = path.startswith(KIT_FOLDER) or os.path.isabs(path)
        return absolute.replace(os.sep, "/") if is_elsewhere else here.relative(absolute)

    names = set(map(name, _inputs(plan, project)))
    if unwritable := sorted(filter(_UNWRITABLE.search, names)):
        message = "a depfile cannot name this input, so the build tool will start tplgen every time"
        hint = f"rename it without {_UNWRITABLE.findall(unwritable[0])[0]!r}"
        plan.workspace.console.show([warning(message, Location(unwritable[0]), hint)])
        names = names.difference(unwritable) | {_ALWAYS_MISSING}
    inputs = sorted(map(_escaped, names))
    rule = " \\\n  ".join([f"{_escaped(target or name(LOCK_FILE))}:", *inputs])
    # With a rule of its own, an input that has been deleted is no error to make.
    text = "".join([f"{rule}\n", *(f"\n{each}:\n" for each in inputs)])
    here.write(path.replace(os.sep, "/"), os.fsencode(text))


def _inputs(plan: BuildPlan, disk: Disk) -> set[str]:
    paths = {plan.workspace.project.configuration.path}
    for record in filter(None, (result.record for result in plan.results.values())):
        reads = record.shared | record.models
        for module in record.modules.values():
            reads |= module.reads
        paths.update(files_read(reads))
        for dependency, value in reads.items():
            paths.update(_existing(folder, disk) for folder in _searched_folders(dependency, value, disk))
    return paths - {claim.path for claim in plan.claims}


def _searched_folders(dependency: str, value: str, disk: Disk) -> Iterator[str]:
    kind, _, subject = dependency.partition(":")
    if kind == "glob" and globs.has_wildcard(subject) and not subject.startswith(("!", KIT_FOLDER)):
        yield from _folders_of_pattern(subject, disk)
    elif kind == "list":
        yield subject
    elif kind in ("file", "code") and not value:
        yield posixpath.dirname(subject)
    elif kind == "find":
        name, *folders = subject.split("\n")
        for folder in folders:
            candidate = posixpath.normpath(posixpath.join(folder, name.replace("\\", "/")))
            if candidate.lower() == value.lower():
                break
            yield posixpath.dirname(candidate)


def _folders_of_pattern(pattern: str, disk: Disk) -> list[str]:
    """Return the folders whose entries a wildcard is matched against."""
    listed = []

    def entries(folder: str) -> dict[str, bool]:
        listed.append(folder)
        return disk.entries(folder)

    globs.expand(pattern, entries, disk.is_link)
    fixed = globs.fixed_folder(pattern)
    depth = 0 if fixed == "." else len(fixed.split("/"))
    return [folder for folder in listed if (0 if folder == "." else len(folder.split("/"))) >= depth]


def _existing(folder: str, disk: Disk) -> str:
    """Return the folder or the nearest above it that exists. A missing input would rebuild every time."""
    while not os.path.isdir(disk.absolute(folder)) and folder != posixpath.dirname(folder):
        folder = posixpath.dirname(folder)
    return folder or "."


def _escaped(path: str) -> str:
    return re.sub(r"([ #:])", r"\\\1", path).replace("$", "$$")
