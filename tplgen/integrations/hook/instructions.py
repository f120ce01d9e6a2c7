"""What the hook asks the user to type. Each command must work at the first try, from where they committed."""

import os
import shlex
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from tplgen.integrations.hook.git import Git
from tplgen.integrations.hook.index_disk import IndexDisk
from tplgen.integrations.hook.staged_files import StagedFiles

_MOST_NAMES = 200  # on one command line

_Files = Mapping[str, bytes | None]


class Contents(NamedTuple):
    """What the index must hold."""

    files: _Files  # by the path in the project; None is for a file that must go
    misspelled: list[str]  # entries to drop first, as they name those files in another letter case


def add(disk: IndexDisk, contents: Contents) -> str:
    """Return the instructions for when the work tree holds the right files."""
    commands = [*_staging(disk, contents, from_work_tree=True)]
    return _text("Generated files are not staged. Stage them:", commands, _again(disk.files.git))


def generate_and_add(disk: IndexDisk, contents: Contents) -> str:
    """Return the instructions for when `tplgen generate` would put the right files there."""
    git = disk.files.git
    is_here = disk.root == git.top
    generate = "tplgen generate" if is_here else f"(cd {_folder(git, disk.root)} && tplgen generate)"
    commands = [generate, *_staging(disk, contents, from_work_tree=True)]
    return _text("Generated files are out of date. Generate and stage them:", commands, _again(git))


def restore(disk: IndexDisk, contents: Contents) -> str:
    """Return the instructions for when the work tree holds other work: `git add` would stage that."""
    request = (
        "The staged generated files do not match the staged part of your work.\n"
        "Stage the ones that do; your own files stay as they are:"
    )
    commands = [*_staging(disk, contents, from_work_tree=False)]
    if not commands:
        return (
            "Your generated files follow other work than this commit's. Commit with no -a and no file names."
        )
    then = "Then commit again."
    if disk.files.git.has_temporary_index():
        then = "That stages your own changes too. Then commit with no -a and no file names."
    return _text(request, commands, then)


def _staging(disk: IndexDisk, contents: Contents, *, from_work_tree: bool) -> Iterator[str]:
    """Yield the commands that stage the contents. A submodule's need a commit there, which is then staged."""
    git = disk.files.git
    groups: dict[StagedFiles | None, dict[str, bytes | None]] = {}
    for path, content in contents.files.items():
        place = disk.place(path)
        groups.setdefault(place.files, {})[place.name] = content
    yield from _batches("git rm --cached --force --quiet", sorted(contents.misspelled), _is_in_subfolder(git))
    moved_submodules: dict[StagedFiles, list[str]] = {}
    for files in reversed(list(disk.files.with_submodules())):
        group, submodules = groups.get(files, {}), moved_submodules.get(files, [])
        command = f"git -C {_folder(git, files.git.top)}" if files.parent else "git"
        from_top = not files.parent and _is_in_subfolder(git)
        if files.parent and from_work_tree and group:
            uncommitted = files.git.names("status", "--porcelain", "--no-renames", "--untracked-files=all")
            names = sorted(group.keys() & {line[3:] for line in uncommitted})
        else:
            names = sorted(group)
        if not from_work_tree and (group or files.git.has_temporary_index()):
            yield from _restore(files, command, group, from_top)
        elif names:
            yield from _add(files, command, {name: group[name] for name in names}, from_top)
        yield from _batches(f"{command} add", submodules, from_top)
        if files.parent and (names or submodules):
            yield f"{command} commit -m 'Update generated files'"
        if files.parent and (group or submodules):
            name = os.path.relpath(files.git.top, files.parent.git.top).replace(os.sep, "/")
            moved_submodules.setdefault(files.parent, []).append(name)


def _restore(files: StagedFiles, command: str, contents: _Files, from_top: bool) -> Iterator[str]:
    git = files.git
    modes = {name: staged.mode for name in contents if (staged := files.get(name))}
    tree = git.store_tree({name: (modes.get(name, "100644"), content) for name, content in contents.items()})
    names = set(contents)
    if git.has_temporary_index():
        names.update(git.names("diff", "--cached", "--name-only", "--no-renames", "--no-relative"))
    names.intersection_update(git.with_index(None).names("diff-index", "--cached", "--name-only", tree, "--"))
    is_sparse = git.is_sparse()
    options = f"--staged{' --ignore-skip-worktree-bits' if is_sparse else ''} --source={tree[:12]}"
    yield from _batches(f"{command} restore {options}", sorted(names), from_top)
    if is_sparse:
        yield f"{command} sparse-checkout reapply"


def _add(files: StagedFiles, command: str, contents: _Files, from_top: bool) -> Iterator[str]:
    written = [name for name, content in contents.items() if content is not None]
    removed = contents.keys() - written
    if removed:  # `git add` fails on a removal that the ordinary index has already
        removed.intersection_update(files.git.with_index(None).names("ls-files"))
    if files.git.is_sparse():
        yield from _batches(f"{command} add --sparse", written, from_top)
        yield from _batches(f"{command} rm --cached --sparse --quiet", sorted(removed), from_top)
    else:
        yield from _batches(f"{command} add", sorted([*written, *removed]), from_top)


def _again(git: Git) -> str:
    if git.index_name().startswith("next-index"):  # as `git commit FILE` calls it
        return "Then commit again, naming these files as well as your own."
    return "Then commit again."


def _is_in_subfolder(git: Git) -> bool:
    """Return whether the user's shell is below the top folder. git tells its hooks so in GIT_PREFIX."""
    return bool(os.environ.get("GIT_PREFIX", os.path.realpath(".") != git.top))


def _folder(git: Git, absolute: str) -> str:
    path = absolute if _is_in_subfolder(git) else os.path.relpath(absolute, git.top)
    return shlex.quote(path.replace(os.sep, "/"))


def _text(request: str, commands: list[str], then: str) -> str:
    return "\n".join([request, *(f"  {command}" for command in commands), then])


def _batches(command: str, paths: Collection[str], from_top: bool) -> Iterator[str]:
    names = [shlex.quote(_as_pathspec(path, from_top)) for path in paths]
    for start in range(0, len(names), _MOST_NAMES):
        yield " ".join([command, *names[start : start + _MOST_NAMES]])


def _as_pathspec(path: str, from_top: bool) -> str:
    if path.startswith(("-", ":", "!", "^")) or any(mark in path for mark in "[*?\\"):
        return f":(top,literal){path}"
    return f":/{path}" if from_top else path
