"""Passing an output through its job's formatter."""

import re

from tplgen.diagnostics import error
from tplgen.engine.pipeline.executables import command_line
from tplgen.job import Job
from tplgen.language import Output
from tplgen.text import encode_output


def formatted(output: Output, job: Job, root: str) -> str:
    """Return the text with LF line ends, after the job's formatter."""
    text = _with_lf(output.text)
    return _with_lf(_run_formatter(text, output.path, job, root)) if job.format else text


def _with_lf(text: str) -> str:
    return re.sub(r"(?<!\r)\r+\n", "\n", text) if "\r" in text else text


def _run_formatter(text: str, path: str, job: Job, root: str) -> str:
    import subprocess

    command = [argument.replace("{path}", path) for argument in job.format]
    location = job.locate("format")
    try:
        done = subprocess.run(
            command_line(command, root),
            input=encode_output(text, path, "utf-8", None),
            capture_output=True,
            cwd=root,
        )
    except OSError as failure:
        hint = "install it; for the pre-commit hook, list it under additional_dependencies"
        raise error(f"cannot start the formatter {command[0]}: {failure.strerror}", location, hint) from None
    if done.returncode:
        stderr = (done.stderr or done.stdout).decode(errors="replace").strip()
        message = f"the formatter failed on {path} with status {done.returncode}\n{stderr}".strip()
        raise error(message, location, "to see what it was given, generate once without `format`")
    hint = "it must read standard input and write UTF-8 to standard output"
    if text.strip() and not done.stdout:
        raise error(f"the formatter gave nothing back for {path}", location, hint)
    try:
        return done.stdout.decode()
    except UnicodeDecodeError:
        raise error(f"the formatter's result for {path} is not UTF-8", location, hint) from None
