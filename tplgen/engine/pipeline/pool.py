"""Rendering many modules: in this process, and on all cores once that is likely to be faster."""

import os
import time
from collections.abc import Generator, Iterator
from contextlib import closing, nullcontext
from functools import partial

from tplgen.diagnostics import Diagnostic, error
from tplgen.engine.cores import CAN_FORK, usable_cores
from tplgen.engine.deps.loaded_job import LoadedJob
from tplgen.engine.garbage import collecting_after
from tplgen.engine.pipeline.render import Rendered, RenderTask, render

_TRIAL_SECONDS = 0.005 if CAN_FORK else 0.05
_WORTHWHILE_SECONDS = 0.05 if CAN_FORK else 0.4  # of work left
_BATCH_SECONDS = 0.005 if CAN_FORK else 0.05
_GIVE_UP_SECONDS = 3.0
_MANY_MODULES = 100
_FEW_MODULES_OBJECTS = 5000  # their cycles are freed fastest while the processor has them cached

Timed = tuple[Rendered, float]

_worker_job: LoadedJob


def render_all(loaded: LoadedJob, tasks: list[RenderTask], workers: int | None) -> Iterator[Rendered]:
    """Yield the results in order. They end early if one slow error (an endless loop) keeps recurring."""
    seconds_lost: dict[Diagnostic, float] = {}
    collecting = collecting_after(_FEW_MODULES_OBJECTS) if len(tasks) > _MANY_MODULES else nullcontext()
    with collecting, closing(_timed_results(loaded, tasks, usable_cores(workers))) as results:
        for result, seconds in results:
            yield result
            if not result.succeeded:
                cause = result.diagnostics[-1]._replace(calls=())
                is_repeat = cause in seconds_lost
                seconds_lost[cause] = seconds_lost.get(cause, 0.0) + seconds
                if is_repeat and seconds_lost[cause] > _GIVE_UP_SECONDS:
                    return


def _timed_results(loaded: LoadedJob, tasks: list[RenderTask], workers: int) -> Generator[Timed, None, None]:
    spent = 0.0
    for done, task in enumerate(tasks):
        # The first module pays for compiling, so it says little about the rest.
        each = spent / (done - 1) if spent > _TRIAL_SECONDS else 0.0
        left = len(tasks) - done
        if workers > 1 and left > 1 and each * left > _WORTHWHILE_SECONDS:
            batch_size = max(1, round(_BATCH_SECONDS / each))
            in_processes = _in_forks if CAN_FORK else _in_new_processes
            yield from in_processes(loaded, tasks[done:], min(workers, left), batch_size)
            return
        result, seconds = _timed(loaded, task)
        spent += seconds if done else 0.0
        yield result, seconds


def _timed(loaded: LoadedJob, task: RenderTask) -> Timed:
    start = time.perf_counter()  # on Windows, monotonic() ticks only every 16 ms
    return render(loaded, task), time.perf_counter() - start


def _in_forks(loaded: LoadedJob, tasks: list[RenderTask], workers: int, batch_size: int) -> Iterator[Timed]:
    from tplgen.engine.forks import map_in_forks

    return map_in_forks(partial(_timed, loaded), tasks, workers, batch_size)


def _in_new_processes(
    loaded: LoadedJob, tasks: list[RenderTask], workers: int, batch_size: int
) -> Iterator[Timed]:
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, _start_worker, (loaded,))
    others = set(multiprocessing.active_children())
    try:
        yield from pool.map(_work, tasks, chunksize=batch_size)
    except BrokenProcessPool:
        raise error("a worker process died", loaded.location, "it may lack memory; try -j 1") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()  # it holds nothing, and may be deep in a batch that nobody waits for
        pool.shutdown(cancel_futures=True)


def _start_worker(loaded: LoadedJob) -> None:
    import multiprocessing
    import signal
    import threading

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(1)

    global _worker_job
    _worker_job = loaded
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()


def _work(task: RenderTask) -> Timed:
    return _timed(_worker_job, task)
