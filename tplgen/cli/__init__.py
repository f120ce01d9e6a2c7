"""The `tplgen` command. Read the modules in this order:

__init__   `main`, which answers from the snapshot when no file has changed
dispatch   the table of commands; turns exceptions into messages and exit statuses
arguments  the options that several commands share
project    opens the project and runs a build, for the commands that need one
ask/       `prompts --ask`
github     `--format github`, for `check` and `lint`
discovery  works out a job's keys from a schema or a folder of migrations, for `init`

Every other module is the command of that name. It has `run(arguments) -> exit status`, and is imported
only when the command is used. `generate` is the shortest.
"""

import atexit
import gc
import os
import sys

from tplgen.engine.fs import snapshot

# A run makes millions of objects and few reference cycles, so frequent garbage collection only costs time.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 500_000


def main_and_exit() -> None:
    """Run the command line, and end the process without taking every module and object apart.

    That would take a twentieth of a short run. Threads and other exit handlers finish first, as usual.
    """
    statuses: list[int] = []
    atexit.register(_exit_at_once, statuses)  # handlers run in reverse order
    statuses.append(main())
    sys.exit(statuses[0])


def _exit_at_once(statuses: list[int]) -> None:
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except (AttributeError, OSError, ValueError):  # Python's own exit deals with a missing or broken stream
        return
    if statuses:
        os._exit(statuses[0])


def main(arguments: list[str] | None = None) -> int:
    """Run the command line and return the exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    words = [word for word in arguments if word not in ("-q", "--quiet")]
    if words in (["generate"], ["check"]) and (modules := snapshot.modules_up_to_date()) is not None:
        if words == arguments:
            print(f"{modules} module{'' if modules == 1 else 's'} up to date")
        return 0
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    from tplgen.cli.dispatch import dispatch

    return dispatch(arguments)
