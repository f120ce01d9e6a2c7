"""`tplgen clean`: a run that generates nothing, so that the chosen outputs are removed as orphans."""

from collections.abc import Set

from tplgen.diagnostics import Location, warning
from tplgen.engine.deps.deps_log import save_records
from tplgen.engine.pipeline.apply import apply
from tplgen.engine.pipeline.plan import plan_clean
from tplgen.engine.pipeline.report import report_of
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace


def clean(workspace: Workspace, paths: Set[str], *, dry_run: bool = False) -> Status:
    """Remove these outputs and their lines in the lock, except those that were edited by hand."""
    plan = plan_clean(workspace, paths)
    if not dry_run:
        apply(plan)
        if not plan.entries:
            save_records(workspace.cache, {})
    report, console = report_of(plan), workspace.console
    hint = "delete it yourself if you do not need the edit"
    kept = [warning("kept, as it was edited by hand", Location(path), hint) for path in report.edited]
    console.show([*plan.diagnostics, *kept])
    if report.removed or report.written:
        console.say("\n".join(report.change_lines(console)))
    return Status.FINE if report.status is Status.OUT_OF_DATE else report.status
