"""Outputs whose line ends git converts, although their job asks for one kind with `newline`.

No `git add` can mend that. If only this user's `core.autocrlf` converts them, the commit itself is right.
"""

import posixpath

from tplgen.diagnostics import error
from tplgen.engine.pipeline.diff import Change
from tplgen.engine.pipeline.plan import BuildPlan
from tplgen.integrations.hook.index_disk import IndexDisk

_SAMPLES = {"lf": b"line\n", "crlf": b"line\r\n"}
_DEFAULT_SETTINGS = ("-c", "core.autocrlf=false", "-c", "core.eol=lf")


def refuse_converted_line_ends(plan: BuildPlan, disk: IndexDisk) -> None:
    """Raise an error if a clone would get other line ends. One output of each job and ending is tried."""
    for job, claims in ((result.job, result.claims) for result in plan.results.values()):
        if job.newline is None or job.encoding.startswith(("utf-16", "utf-32")):
            continue
        sample = _SAMPLES[job.newline]
        paths = (claim.path for claim in claims if claim.path in plan.entries)
        for path in {posixpath.splitext(path)[1]: path for path in paths}.values():
            place = disk.place(path)
            if not (place.files and place.staged()):
                continue
            git = place.files.git
            check_out = "cat-file", "--filters", f"--path={place.name}", git.store(place.name, sample)
            if git.run(*check_out) != sample and git.run(*_DEFAULT_SETTINGS, *check_out) != sample:
                hint = f"give the job's outputs `eol={job.newline}` in .gitattributes, or remove `newline`"
                raise error(f"git would check out {path} with other line ends", job.locate("newline"), hint)


def is_staged_but_converted(change: Change, disk: IndexDisk) -> bool:
    """Return whether the change is only to line ends, and staging it would change nothing."""
    if change.before is None or change.after is None or change.before == change.after:
        return False
    place = disk.place(change.path)
    if change.before.replace(b"\r\n", b"\n") != change.after.replace(b"\r\n", b"\n") or not place.files:
        return False
    staged = place.staged()
    return staged is not None and staged.object_id == place.files.git.store(place.name, change.after)
