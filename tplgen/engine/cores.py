"""How many processes a run may use."""

import os
import sys

CAN_FORK = sys.platform == "linux"  # elsewhere system libraries are not safe after a fork


def usable_cores(wanted: int | None) -> int:
    """Return `wanted`, or the number of cores; but 1 while other threads run, as forking is then unsafe."""
    threading = sys.modules.get("threading")
    if CAN_FORK and threading and threading.active_count() > 1:
        return 1
    if wanted:
        return wanted
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
