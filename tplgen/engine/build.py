"""The one path that `doit generate`, the commands, the hook and the watcher share."""

from tplgen.build.jobrun import Options
from tplgen.build.proposal import Proposal
from tplgen.build.report import Report
from tplgen.build.session import Session
from tplgen.build.writing import carry_out
from tplgen.config import Project


def run(session: Session, project: Project, options: Options, *, write: bool) -> Report:
    with session.turn(project) as workspace:
        return conclude(Proposal(workspace, options), write=write)


def conclude(proposal: Proposal, *, write: bool) -> Report:
    if write:
        carry_out(proposal)
    return Report(proposal)
