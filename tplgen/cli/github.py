"""`--format github`: results as the workflow commands that GitHub Actions shows as annotations.

A line of the log that starts with `::` is a command, so the user's text is printed only escaped, inside one.
"""

import contextlib
import os
from collections.abc import Iterable, Iterator

from tplgen.config import find_root
from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.console import Console
from tplgen.engine.fs.disk import KIT_FOLDER, Disk
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.report import Report, unified_diff
from tplgen.engine.status import Status

_LEVELS = {"error": "error", "warning": "warning", "note": "notice"}
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})
_ADVICE = "run `tplgen generate`, and commit the result"


def annotate(diagnostics: Iterable[Diagnostic], root: str) -> None:
    """Print an annotation for each diagnostic. Their paths are relative to `root`."""
    project, repository = Disk(root), Disk(os.environ.get("GITHUB_WORKSPACE") or os.getcwd())
    console = Console(root)
    for found in dict.fromkeys(diagnostics):
        lines = [found.message, *console.calls(found.calls), *([f"hint: {found.hint}"] if found.hint else [])]
        # GitHub can show an annotation only in a file of the repository.
        places = filter(None, [found.location, *(call.location for call in found.calls)])
        location = next((place for place in places if not place.path.startswith(KIT_FOLDER)), None)
        if found.location != location:
            lines[0] = f"{found.location}: {found.message}"
        properties: dict[str, object] = {"title": "tplgen"}
        if location:
            properties["file"] = repository.relative(project.absolute(location.path))
        if location and location.line:
            properties |= {"line": location.line, "col": location.column}
        listed = ",".join(f"{key}={str(value).translate(_IN_PROPERTY)}" for key, value in properties.items())
        message = "\n".join(lines).translate(_IN_MESSAGE)
        console.say(f"::{_LEVELS[found.severity]} {listed}::{message}")


def annotate_failure(failure: TplgenError) -> Status:
    """Annotate the errors of a command that could not start. Their paths are relative to the project."""
    root = None
    with contextlib.suppress(TplgenError):
        root = find_root()
    annotate(failure.diagnostics, root or os.getcwd())
    return Status.ERROR


def annotate_check(report: Report, *, with_diff: bool) -> None:
    """Print an annotation for each diagnostic and each file that is out of date, and then the summary."""
    workspace = report.plan.workspace
    annotate([*report.diagnostics, *_out_of_date(report, with_diff)], workspace.disk.root)
    workspace.console.inform(report.summary())


def _out_of_date(report: Report, with_diff: bool) -> Iterator[Diagnostic]:
    for change in sorted(report.plan.changes, key=lambda change: change.path):
        state = "missing" if change.before is None else "no longer generated" if change.after is None else ""
        lines = [f"{change.path} is {state or 'out of date'}", *(unified_diff(change) if with_diff else ())]
        yield Diagnostic("\n".join(lines), Location(change.path, _first_changed_line(change)), _ADVICE)
    if report.lock_changed and not report.plan.changes:
        yield Diagnostic(f"{LOCK_FILE} is out of date", Location(LOCK_FILE), _ADVICE)


def _first_changed_line(change: Change) -> int:
    """Return a line of the file as it is now; 0 if the whole file comes or goes."""
    if change.before is None or change.after is None:
        return 0
    before, after = change.before.splitlines(), change.after.splitlines()
    differing = (
        number for number, (old, new) in enumerate(zip(before, after, strict=False), 1) if old != new
    )
    return next(differing, min(len(before), len(after) + 1))
