"""Passing outputs through their job's formatter: one by one on standard input, or with `{paths}` all at once.

The formatter must see its own files as the job does. They differ from the disk when another job is about to
rewrite one, or when the hook judges a commit that leaves out an edit to one. The formatter then works in a
scratch copy of the project, as it always does with `{paths}`.
"""

import contextlib
import os
import posixpath
import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from tplgen.diagnostics import TplgenError, error
from tplgen.engine.deps.formatter_files import named_paths, program_name, settings_paths
from tplgen.engine.deps.overlay import Overlay
from tplgen.engine.fs.disk import Disk
from tplgen.engine.fs.snapshot import stamp
from tplgen.engine.pipeline.executables import command_line
from tplgen.job import Job
from tplgen.text import encode_output

_PATHS = "{paths}"
_LONGEST_COMMAND = 7_000 if os.name == "nt" else 100_000  # within cmd.exe's limit, and that of `sh -c`

# These match their ignore files against paths from the working folder, so they must run inside the copy.
_RUN_IN_THE_COPY = {"prettier", "biome", "dprint", "eslint"}
# These would take a copy for a new project, and install into it, so they must not.
_LAUNCHERS = {"uv", "poetry", "pdm", "pipenv", "hatch", "pixi", "rye", "pnpm", "yarn", "cargo", "dotnet"}


class _Place(NamedTuple):
    """Where the formatter runs, and where the outputs are from there."""

    working_folder: str
    prefix: str = ""


def takes_paths(job: Job) -> bool:
    return _PATHS in job.format


def formatted(overlay: Overlay, path: str, text: str) -> str:
    """Return the text with LF line ends, after the job's formatter."""
    job, text = overlay.job, _with_lf(text)
    if not job.format:
        return text
    if takes_paths(job):
        return formatted_together(overlay, {path: text})[path]
    with _place(overlay, {}, [path]) as place:
        command = [argument.replace("{path}", place.prefix + path) for argument in job.format]
        result = _run(job, command, place, path, encode_output(text, path, "utf-8", None))
    hint = f"it must read standard input and write UTF-8 to standard output, or else take {_PATHS}"
    return _result_text(job, path, text, result, hint)


def formatted_together(overlay: Overlay, texts: Mapping[str, str]) -> dict[str, str]:
    """Return the texts by path with LF line ends, after the job's formatter, which takes `{paths}`."""
    job = overlay.job
    copies = {path: encode_output(_with_lf(text), path, "utf-8", None) for path, text in texts.items()}
    with _place(overlay, copies, texts) as place:
        printed = b""
        for batch in _batches(place.prefix + path for path in texts):
            command = [part for word in job.format for part in (batch if word == _PATHS else [word])]
            printed += _run(job, command, place, batch[0] if len(batch) == 1 else f"{len(batch)} files", b"")
        disk = Disk(place.working_folder)
        hint = f"with {_PATHS} it must rewrite each file in place, in UTF-8"
        results = {path: disk.read(place.prefix + path) or b"" for path in texts}
    if results == copies and _has_every_word(printed, b" ".join(copies.values())):
        raise _error(job, "the formatter printed its result", f"{hint}; it may need --write or -i")
    return {path: _result_text(job, path, text, results[path], hint) for path, text in texts.items()}


def _has_every_word(printed: bytes, texts: bytes) -> bool:
    words = set(re.findall(rb"\w+", texts.lower())) if printed else set()
    return len(words) > 3 and words <= set(re.findall(rb"\w+", printed.lower()))


@contextlib.contextmanager
def _place(overlay: Overlay, copies: Mapping[str, bytes], outputs: Collection[str]) -> Iterator[_Place]:
    """Yield the place for formatting these outputs, with `copies` written there."""
    job, root = overlay.job, overlay.disk.root
    folders = {posixpath.dirname(path) or "." for path in outputs}
    replaced = _files_that_differ_from_the_disk(overlay, folders)
    is_on_disk = os.path.isdir(root)  # not so if the hook judges a project outside a sparse checkout
    if is_on_disk and not (copies or replaced):
        yield _Place(root)
        return
    from tplgen.engine.fs.scratch import scratch_copy

    program = program_name(job.format[0])
    is_known = program_name(job.format[program == "npx" and len(job.format) > 1]) in _RUN_IN_THE_COPY
    runs_in_copy = not is_on_disk or is_known or (bool(replaced) and program not in _LAUNCHERS)
    unseen = (path for path, content in overlay.pending.items() if content is None)
    files = dict.fromkeys(path for path in unseen if (posixpath.dirname(path) or ".") in folders)
    try:
        with scratch_copy(root, {**files, **replaced, **copies}, in_project=not runs_in_copy) as copy:
            yield _Place(copy) if runs_in_copy else _Place(root, f"{overlay.disk.relative(copy)}/")
    except OSError as failure:
        message = f"cannot make scratch copies for the formatter: {failure.strerror}"
        raise error(message, job.locate("format"), "see that the temporary folder has room") from None


def _files_that_differ_from_the_disk(overlay: Overlay, folders: Collection[str]) -> dict[str, bytes | None]:
    """Return the formatter's files that the job sees otherwise than a program would, as the job sees them."""
    command, disk, real = overlay.job.format, overlay.disk, Disk(overlay.disk.root)
    paths = {*named_paths(command), *overlay.resolve("formatter:").split("\n")}
    paths.update(path for folder in folders for path in settings_paths(command, folder, disk.root))
    differing = {}
    for path in (path for path in paths if path and not os.path.isabs(path)):
        if path in overlay.pending:
            differing[path] = overlay.pending[path]
        elif _stamp(disk, path) != _stamp(real, path):
            differing[path] = disk.read(path)
    return differing


def _stamp(disk: Disk, path: str) -> str:
    return stamp(status) if (status := disk.status(path)) else ""


def _batches(paths: Iterator[str]) -> Iterator[list[str]]:
    """Yield the paths as arguments, in as few lists as the length of a command line allows."""
    batch: list[str] = []
    length = 0
    for path in paths:
        if batch and length + len(path) > _LONGEST_COMMAND:
            yield batch
            batch, length = [], 0
        batch.append(f"./{path}" if path.startswith(("-", "@")) else path)
        length += len(os.fsencode(path)) + 3
    if batch:
        yield batch


def _run(job: Job, command: list[str], place: _Place, subject: str, given: bytes) -> bytes:
    import subprocess

    try:
        done = subprocess.run(
            command_line(command, place.working_folder),
            input=given,
            capture_output=True,
            cwd=place.working_folder,
        )
    except OSError as failure:
        hint = "install it; for the pre-commit hook, list it under additional_dependencies"
        raise _error(job, f"cannot start the formatter {command[0]}: {failure.strerror}", hint) from None
    if done.returncode:
        said = (done.stderr or done.stdout).decode(errors="replace").strip()
        message = f"the formatter failed on {subject} with status {done.returncode}\n{said}".strip()
        hint = "to see what it was given, generate once without `format`"
        raise _error(job, message.replace(place.prefix, ""), hint)
    return done.stdout


def _result_text(job: Job, path: str, given: str, result: bytes, hint: str) -> str:
    if given.strip() and not result:
        raise _error(job, f"the formatter gave nothing back for {path}", hint)
    try:
        return _with_lf(result.decode())
    except UnicodeDecodeError:
        raise _error(job, f"the formatter's result for {path} is not UTF-8", hint) from None


def _error(job: Job, message: str, hint: str) -> TplgenError:
    return error(message, job.locate("format"), hint)


def _with_lf(text: str) -> str:
    return re.sub(r"(?<!\r)\r+\n", "\n", text) if "\r" in text else text
