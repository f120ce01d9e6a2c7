"""What a run did, or would do, for people and for programs."""

import json
from collections.abc import Iterator
from typing import Any

from tplgen.diagnostics import Diagnostic, Location
from tplgen.engine.console import Console, counted
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.status import Status
from tplgen.text import decode

_JSON_LISTS = ("rendered", "written", "removed", "edited", "failed")
_VERBS = {  # as done, and as proposed
    "written": ("wrote", "would write"),
    "removed": ("removed", "would remove"),
}


class Report:
    def __init__(self, proposal: Proposal) -> None:
        runs = proposal.runs.items()
        self._proposal = proposal
        self._carried_out = proposal.is_carried_out
        self.module_count = sum(run.module_count for _, run in runs)
        self.rendered = sorted({f"{job}:{module}" for job, run in runs for module in run.rendered})
        self._failed_modules = {f"{job}:{module}" for job, run in runs for module in run.failed}
        self._broken_jobs = [job for job, run in runs if run.is_broken]
        self.failed = sorted([*self._failed_modules, *self._broken_jobs])
        self.written = sorted(change.path for change in proposal.changes if change.after is not None)
        self.removed = sorted(change.path for change in proposal.changes if change.after is None)
        self.edited = sorted(change.path for change in proposal.refused)
        self.lock_changed = proposal.lock_is_written if self._carried_out else proposal.lock_is_wrong()
        hand_edits = [found for change in proposal.refused for found in change.hand_edits]
        self.diagnostics = proposal.diagnostics + hand_edits

    @property
    def has_changes(self) -> bool:
        return bool(self.written or self.removed or self.lock_changed)

    @property
    def left_nothing_to_do(self) -> bool:
        """Not if a file was adopted or given up, as jobs do not see their own outputs; nor after #RUN."""
        proposal = self._proposal
        if self.status is not Status.FINE or (self.rendered and not self._carried_out):
            return False
        created = {change.path for change in proposal.changes if change.before is None}
        has_same_outputs = proposal.entries.keys() == proposal.workspace.ownership.owners.keys() | created
        has_other_effects = any(run.programs for run in proposal.runs.values())
        return has_same_outputs and proposal.entries.keys() >= set(self.written) and not has_other_effects

    @property
    def status(self) -> Status:
        if self._proposal.has_errors:
            return Status.ERROR
        if self.edited:
            return Status.HAND_EDIT
        return Status.OUT_OF_DATE if self.has_changes and not self._carried_out else Status.FINE

    def unfinished(self, everything: str) -> set[str]:
        """The jobs and modules that did not get through, or else the name that stands for all."""
        stopped = (f"{job}:{module}" for job, run in self._proposal.runs.items() for module in run.stopped)
        return {everything} if self._proposal.is_void else {*self.failed, *stopped}

    def show(self, console: Console, *, as_json: bool = False, with_diff: bool = False) -> None:
        console.show(self.diagnostics)
        if as_json:
            console.say(json.dumps(self._as_json(with_diff), indent=2))
            return
        diff = _coloured(console, self.diff()) if with_diff else ()
        console.say("\n".join([*self.change_lines(console), *diff, self.summary()]))

    def change_lines(self, console: Console) -> Iterator[str]:
        for key, style in (("removed", "removed"), ("written", "added")):
            verb = console.paint(_VERBS[key][not self._carried_out], style)
            yield from (f"{verb} {console.where(Location(path))}" for path in getattr(self, key))

    def summary(self) -> str:
        if self._proposal.is_void:
            return "nothing is written"
        modules = counted(self.module_count, "module")
        if self.status is Status.FINE and not (self.has_changes or (self.rendered and self._carried_out)):
            return f"{modules} up to date"
        tense = "" if self._carried_out else "to be "
        counts = {
            f"{tense}written": self.written,
            f"{tense}removed": self.removed,
            "stopped at a hand edit": self.edited,
            "failed": self._failed_modules,
        }
        parts = [
            f"{len(self.rendered)} rendered",
            *(f"{len(items)} {what}" for what, items in counts.items() if items),
        ]
        if self.lock_changed and not (self.written or self.removed):
            parts.append(f"{LOCK_FILE} {tense}updated")
        parts += (f"job {job} failed" for job in self._broken_jobs)
        advice = "; run `tplgen generate`" if self.status is Status.OUT_OF_DATE else ""
        return f"{modules}: {', '.join(parts)}{advice}"

    def diff(self) -> Iterator[str]:
        for change in sorted(self._proposal.changes + self._proposal.refused, key=lambda change: change.path):
            yield from _unified_diff(change)

    def _as_json(self, with_diff: bool) -> dict[str, Any]:
        report = {key: getattr(self, key) for key in _JSON_LISTS}
        report["lock_changed"] = self.lock_changed
        report["diagnostics"] = [diagnostic_as_json(found) for found in dict.fromkeys(self.diagnostics)]
        report["collected"] = self._collected()
        return report | ({"diff": "".join(f"{line}\n" for line in self.diff())} if with_diff else {})

    def _collected(self) -> dict[str, dict[str, list[Any]]]:
        collected: dict[str, dict[str, list[Any]]] = {}
        for job, run in self._proposal.runs.items():
            for module in run.record.modules.values() if run.record else ():
                for topic, values in module.collected.items():
                    known = collected.setdefault(job, {}).setdefault(topic, [])
                    known += [value for value in values if value not in known]
        return collected


def failure_as_json(diagnostics: tuple[Diagnostic, ...]) -> str:
    """The report of a run that could not start."""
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


def _unified_diff(change: Change) -> Iterator[str]:
    from difflib import unified_diff

    def lines(content: bytes | None) -> list[str]:
        *whole, rest = decode(content or b"", change.path).split("\n")
        return [*whole, f"{rest}\n\\ No newline at end of file"] if rest else whole

    old_name = "/dev/null" if change.before is None else f"a/{change.path}"
    new_name = "/dev/null" if change.after is None else f"b/{change.path}"
    return unified_diff(lines(change.before), lines(change.after), old_name, new_name, lineterm="")


def _coloured(console: Console, diff: Iterator[str]) -> Iterator[str]:
    styles = {"+": "added", "-": "removed", "@": "quiet"}
    return (console.paint(line, styles[line[0]]) if line[:1] in styles else line for line in diff)
