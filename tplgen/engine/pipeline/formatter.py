"""From the text that a module yielded to the bytes of its files: place, format, encode."""

import re

from tplgen import limits
from tplgen.config import configures_tplgen
from tplgen.diagnostics import Location, error
from tplgen.engine.fs.paths import Fence
from tplgen.job import Job
from tplgen.language import Output
from tplgen.text import Source, encode


def placed(outputs: list[Output], job: Job, fence: Fence) -> list[Output]:
    """The outputs with their paths from the project's root, each checked."""
    if sum(len(output.text) for output in outputs) > limits.OUTPUT_CHARACTERS:
        message = f"one module yields more than the limit of {limits.OUTPUT_CHARACTERS >> 20} MiB"
        raise error(message, outputs[-1].location, "look for a runaway loop, or split the module")
    return [output._replace(path=_place(output, job, fence)) for output in outputs]


def _place(output: Output, job: Job, fence: Fence) -> str:
    location = output.location or job.locate("output")
    if not output.path.strip():
        raise error("this output has no file name", location, "set the job's `output`")
    path = fence.place(output.path)
    fault = fence.fault(path)
    if path.lower().endswith("/pyproject.toml") and configures_tplgen(Source(path, output.text)):
        fault = "it would configure tplgen"
    if fault:
        raise error(f"cannot write {output.path}: {fault}", location, "choose another name for the output")
    if path in job.templates or path in job.models:
        hint = "give the output another name or out_dir, or narrow the pattern that matches it"
        raise error(f"cannot write {path}: it is an input of this job", location, hint)
    return path


def formatted(output: Output, job: Job, root: str) -> str:
    """The text with LF line ends, after the job's formatter."""
    text = _with_lf(output.text)
    return _with_lf(_run_formatter(text, output.path, job, root)) if job.format else text


def encoded(text: str, path: str, encoding: str, newline: str | None) -> bytes:
    try:
        return encode(text.replace("\n", "\r\n") if newline == "crlf" else text, encoding)
    except UnicodeEncodeError as fault:
        character = fault.object[fault.start]
        line = Source(path, text).locate(text.index(character)).line
        message = f"line {line} would hold {character!a}, which {encoding} lacks"
        raise error(
            message, Location(path or "standard output"), "choose utf-8 in `encoding` or --encoding"
        ) from None


def _with_lf(text: str) -> str:
    return re.sub(r"(?<!\r)\r+\n", "\n", text) if "\r" in text else text


def _run_formatter(text: str, path: str, job: Job, root: str) -> str:
    import subprocess

    command = [argument.replace("{path}", path) for argument in job.format]
    location = job.locate("format")
    try:
        done = subprocess.run(
            command, input=encoded(text, path, "utf-8", None), capture_output=True, cwd=root
        )
    except OSError as fault:
        hint = "install it; for the pre-commit hook, list it under additional_dependencies"
        raise error(f"cannot start the formatter {command[0]}: {fault.strerror}", location, hint) from None
    if done.returncode:
        said = (done.stderr or done.stdout).decode(errors="replace").strip()
        message = f"the formatter failed on {path} with status {done.returncode}\n{said}".strip()
        raise error(message, location, "to see what it was given, generate once without `format`")
    hint = "it must read standard input and write UTF-8 to standard output"
    if text.strip() and not done.stdout:
        raise error(f"the formatter gave nothing back for {path}", location, hint)
    try:
        return done.stdout.decode()
    except UnicodeDecodeError:
        raise error(f"the formatter's result for {path} is not UTF-8", location, hint) from None
