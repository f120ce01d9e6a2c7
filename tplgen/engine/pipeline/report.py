"""What a run did, or would do, for people and for programs."""

import json
import posixpath
from collections.abc import Iterator
from typing import Any, NamedTuple

from tplgen.diagnostics import Diagnostic, Location
from tplgen.engine.console import Console, Verbosity, counted
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.status import Status
from tplgen.text import decode

_JSON_LISTS = ("rendered", "written", "removed", "edited", "failed")
_VERBS = {  # as done, and as planned
    "written": ("wrote", "would write"),
    "removed": ("removed", "would remove"),
}


class Report(NamedTuple):
    """The outcome of a run. Make one with `report_of`."""

    plan: BuildPlan
    status: Status
    module_count: int
    rendered: list[str]  # as JOB:MODULE
    failed_modules: list[str]
    failed_jobs: list[str]  # those that could not be loaded
    written: list[str]
    removed: list[str]
    edited: list[str]  # files left alone because of a hand edit
    lock_changed: bool
    diagnostics: list[Diagnostic]

    @property
    def failed(self) -> list[str]:
        return sorted(self.failed_modules + self.failed_jobs)

    @property
    def has_changes(self) -> bool:
        return bool(self.written or self.removed or self.lock_changed)

    def left_nothing_to_do(self) -> bool:
        """Return whether an immediate second run is sure to find everything up to date.

        It is not after #RUN, nor after a file was adopted or released, as jobs do not see their own outputs.
        """
        plan = self.plan
        if self.status is not Status.FINE or (self.rendered and not plan.is_applied):
            return False
        created = {change.path for change in plan.changes if change.before is None}
        has_same_outputs = plan.entries.keys() == plan.workspace.ownership.owners.keys() | created
        written = {path for change in plan.changes if change.after is not None for path in change.outputs()}
        has_other_effects = any(result.programs for result in plan.results.values())
        return has_same_outputs and plan.entries.keys() >= written and not has_other_effects

    def unfinished(self) -> set[str]:
        """Return the jobs and modules that failed, or that stopped at a hand edit."""
        results = self.plan.results.items()
        return {*self.failed, *(f"{job}:{module}" for job, result in results for module in result.blocked)}

    def show(self, console: Console, *, as_json: bool = False, with_diff: bool = False) -> None:
        console.show(self.diagnostics)
        if as_json:
            console.say(json.dumps(self._as_json(with_diff), indent=2))
            return
        diff = _coloured(console, self.diff()) if with_diff else ()
        console.say("\n".join([*self.change_lines(console), *diff]))
        console.inform(self.summary())

    def change_lines(self, console: Console) -> Iterator[str]:
        """Yield a line for each file that changes; on a terminal, one line for many."""
        if console.verbosity is Verbosity.QUIET:
            return
        for key, style in (("removed", "removed"), ("written", "added")):
            verb = console.paint(_VERBS[key][not self.plan.is_applied], style)
            paths = getattr(self, key)
            if console.should_summarise(len(paths)):
                folder = console.where(Location(posixpath.commonpath(paths) or "."))
                yield f"{verb} {len(paths)} files in {folder}/ (-v lists them)"
            else:
                yield from (f"{verb} {console.where(Location(path))}" for path in paths)

    def summary(self) -> str:
        if self.plan.has_fatal_error:
            return "nothing is written"
        modules = counted(self.module_count, "module")
        if self.status is Status.FINE and not (self.has_changes or (self.rendered and self.plan.is_applied)):
            return f"{modules} up to date"
        tense = "" if self.plan.is_applied else "to be "
        counts = {
            f"{tense}written": self.written,
            f"{tense}removed": self.removed,
            "stopped at a hand edit": self.edited,
            "failed": self.failed_modules,
        }
        parts = [
            f"{len(self.rendered)} rendered",
            *(f"{len(items)} {what}" for what, items in counts.items() if items),
        ]
        if self.lock_changed and not (self.written or self.removed):
            parts.append(f"{LOCK_FILE} {tense}updated")
        parts += (f"job {job} failed" for job in self.failed_jobs)
        advice = "; run `tplgen generate`" if self.status is Status.OUT_OF_DATE else ""
        return f"{modules}: {', '.join(parts)}{advice}"

    def diff(self) -> Iterator[str]:
        for change in sorted(self.plan.changes + self.plan.refused, key=lambda change: change.path):
            yield from unified_diff(change)

    def _as_json(self, with_diff: bool) -> dict[str, Any]:
        report = {key: getattr(self, key) for key in _JSON_LISTS}
        report["lock_changed"] = self.lock_changed
        report["diagnostics"] = [diagnostic_as_json(found) for found in dict.fromkeys(self.diagnostics)]
        report["collected"] = self.collected()
        return report | ({"diff": "".join(f"{line}\n" for line in self.diff())} if with_diff else {})

    def collected(self) -> dict[str, dict[str, list[Any]]]:
        collected: dict[str, dict[str, list[Any]]] = {}
        for job, result in self.plan.results.items():
            for module in result.record.modules.values() if result.record else ():
                for topic, values in module.collected.items():
                    known = collected.setdefault(job, {}).setdefault(topic, [])
                    known += [value for value in values if value not in known]
        return collected


def report_of(plan: BuildPlan) -> Report:
    results = plan.results.items()
    lock_changed = plan.lock_is_written if plan.is_applied else plan.lock_is_wrong()
    if plan.has_errors():
        status = Status.ERROR
    elif plan.refused:
        status = Status.HAND_EDIT
    else:
        status = Status.OUT_OF_DATE if (plan.changes or lock_changed) and not plan.is_applied else Status.FINE
    return Report(
        plan=plan,
        status=status,
        module_count=sum(result.module_count for _, result in results),
        rendered=sorted({f"{job}:{module}" for job, result in results for module in result.rendered}),
        failed_modules=sorted({f"{job}:{module}" for job, result in results for module in result.failed}),
        failed_jobs=[job for job, result in results if result.has_load_error],
        written=sorted(change.path for change in plan.changes if change.after is not None),
        removed=sorted(change.path for change in plan.changes if change.after is None),
        edited=sorted(change.path for change in plan.refused),
        lock_changed=lock_changed,
        diagnostics=plan.diagnostics + [found for change in plan.refused for found in change.hand_edits],
    )


def failure_as_json(diagnostics: tuple[Diagnostic, ...]) -> str:
    """Return the JSON report of a run that could not start."""
    report: dict[str, Any] = {key: [] for key in _JSON_LISTS}
    report |= {
        "lock_changed": False,
        "diagnostics": list(map(diagnostic_as_json, diagnostics)),
        "collected": {},
    }
    return json.dumps(report, indent=2)


def diagnostic_as_json(found: Diagnostic) -> dict[str, Any]:
    place = found.location._asdict() if found.location else {}
    return {"severity": found.severity, "message": found.message, "hint": found.hint, **place}


def unified_diff(change: Change) -> Iterator[str]:
    import difflib

    def lines(content: bytes | None) -> list[str]:
        *whole, rest = decode(content or b"", change.path).split("\n")
        return [*whole, f"{rest}\n\\ No newline at end of file"] if rest else whole

    old_name = "/dev/null" if change.before is None else f"a/{change.path}"
    new_name = "/dev/null" if change.after is None else f"b/{change.path}"
    return difflib.unified_diff(lines(change.before), lines(change.after), old_name, new_name, lineterm="")


def _coloured(console: Console, diff: Iterator[str]) -> Iterator[str]:
    styles = {"+": "added", "-": "removed", "@": "quiet"}
    return (console.paint(line, styles[line[0]]) if line[:1] in styles else line for line in diff)
