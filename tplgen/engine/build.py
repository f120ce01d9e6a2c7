"""The one path that `doit generate`, the commands, the hook and the watcher share."""

from tplgen.config import Project
from tplgen.engine.pipeline.apply import carry_out
from tplgen.engine.pipeline.job_build import Options
from tplgen.engine.pipeline.plan import Proposal
from tplgen.engine.pipeline.report import Report
from tplgen.engine.workspace import Session


def run(session: Session, project: Project, options: Options, *, write: bool) -> Report:
    with session.turn(project) as workspace:
        return conclude(Proposal(workspace, options), write=write)


def conclude(proposal: Proposal, *, write: bool) -> Report:
    if write:
        carry_out(proposal)
    return Report(proposal)
