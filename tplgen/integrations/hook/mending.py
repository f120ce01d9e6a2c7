"""What the hook does about outputs that are stale: write them if it may, and say how to stage them."""

import os

from tplgen.engine.console import Console
from tplgen.engine.fs.paths import LOCK_FILE
from tplgen.engine.pipeline.apply import apply
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.engine.pipeline.report import report_of
from tplgen.engine.status import Status
from tplgen.integrations.hook import instructions
from tplgen.integrations.hook.index_disk import IndexDisk
from tplgen.integrations.hook.work_tree import WorkTree, load_work_tree


def write_ignored_outputs(plan: BuildPlan, disk: IndexDisk, ignored: list[Change]) -> bool:
    """Write them for a commit that passes, and return True; unless the work tree has other inputs."""
    work_tree = load_work_tree(disk, plan, has_untracked_inputs=False)
    update = work_tree.plan_for([], ignored) if work_tree.has_same_inputs() else None
    if update is None or (update.lock_change() and disk.place(LOCK_FILE).staged()):
        return False  # a runner would fail the commit for a change to a tracked file
    _write(update, plan.workspace.console)
    return True


def mend(
    work_tree: WorkTree, judged: list[Change], ignored: list[Change], misspelled: list[str], write: bool
) -> Status:
    """Deal with a stale commit, which needs the `judged` changes."""
    disk, console = work_tree.index_disk, work_tree.commit.workspace.console
    missing = [change for change in judged if not work_tree.holds(change)]
    if hand_edits := [found for change in missing for found in change.hand_edits]:
        console.show(hand_edits)
        return Status.HAND_EDIT
    contents = instructions.Contents({change.path: change.after for change in judged}, misspelled)
    is_ready = not (missing or work_tree.commit.renames)
    update = None if is_ready or not os.path.isdir(disk.root) else work_tree.plan_for(judged, ignored)
    if is_ready:
        console.say(instructions.add(disk, contents))
    elif update and write:
        if (status := _write(update, console)) is not Status.FINE:
            return status
        console.say(instructions.add(disk, contents))
    elif update and work_tree.has_same_inputs():
        console.say(instructions.generate_and_add(disk, contents))
    else:
        console.say(instructions.restore(disk, contents))
    return Status.OUT_OF_DATE


def _write(update: BuildPlan, console: Console) -> Status:
    apply(update)
    report = report_of(update)
    console.show(report.diagnostics)
    if report.written or report.removed:
        console.say("\n".join(report.change_lines(console)))
    return report.status
