"""A run, from top to bottom. `doit generate`, the commands, the hook and the watcher all use it."""

from tplgen.diagnostics import TplgenError
from tplgen.engine.pipeline.apply import apply
from tplgen.engine.pipeline.dirty import find_dirty_modules, load_if_changed
from tplgen.engine.pipeline.job_build import compare_job, failed_job, render_dirty_modules
from tplgen.engine.pipeline.options import Options
from tplgen.engine.pipeline.plan import BuildPlan, plan_build
from tplgen.engine.pipeline.schedule import Schedule
from tplgen.engine.workspace import Workspace


def build(workspace: Workspace, options: Options, *, write: bool) -> BuildPlan:
    """Work out what must change for the outputs to be up to date, and with `write` change it.

    Nothing is written before the last step. A caller that wants to see the plan first passes `write=False`,
    and calls `apply` itself.
    """
    schedule = Schedule(workspace, options)
    for overlay in schedule.jobs():
        try:
            loaded = load_if_changed(workspace, overlay, always=options.ignore_cache)
            reasons = find_dirty_modules(workspace, overlay, loaded, ignore_cache=options.ignore_cache)
            rendered = render_dirty_modules(workspace, loaded, reasons, ignore_cache=options.ignore_cache)
            result = compare_job(workspace, overlay, loaded, reasons, rendered, force=options.force)
        except TplgenError as failure:
            result = failed_job(workspace, overlay, failure)
        schedule.finish(result)
    plan = plan_build(workspace, options, schedule.results, schedule.errors)
    if write:
        apply(plan)
    return plan
