"""How many processes a run may use."""

import os
import sys

CAN_FORK = sys.platform == "linux"  # elsewhere system libraries are not safe after a fork


def usable_cores(wanted: int | None) -> int:
    """`wanted`, or one for each core; but just one while other threads run, as a fork would not copy them."""
    threading = sys.modules.get("threading")
    if CAN_FORK and threading and threading.active_count() > 1:
        return 1
    if wanted:
        return wanted
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
