"""The `tplgen` command. Each command is a module with `run(arguments) -> status`, imported when called."""

import atexit
import gc
import sys

from tplgen.engine.fs import snapshot as receipt

# A run makes millions of objects and hardly any cycles, so the collector would only look at them in vain.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 500_000


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments in (["generate"], ["check"]) and (modules := receipt.modules_up_to_date()) is not None:
        print(f"{modules} module{'' if modules == 1 else 's'} up to date")
        return 0
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # or Python would look at them all once more as it ends
    from tplgen.cli.dispatch import dispatch

    return dispatch(arguments)
