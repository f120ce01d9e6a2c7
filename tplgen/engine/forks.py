"""Sharing work between this process and forked copies of it.

`multiprocessing` takes longer to import and start than a thousand small modules take to render, and it leaves
the parent idle. Here every process takes the next batch from one pipe, so none waits while work is left.
"""

import contextlib
import os
import pickle
import select
import signal
from collections.abc import Callable, Generator, Sequence
from typing import Generic, NoReturn, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_MOST_BATCHES = 2000  # their numbers must fit in the smallest pipe
_NUMBER_BYTES, _LENGTH_BYTES = 2, 8
_RESULT_PIPE_BYTES = 1 << 20


def map_in_forks(
    work: Callable[[T], R], items: Sequence[T], processes: int, batch_size: int
) -> Generator[R, None, None]:
    """Yield `work` of each item, in order. What a child fails to deliver, this process does itself."""
    size = max(batch_size, -(-len(items) // _MOST_BATCHES))
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    with contextlib.closing(_Forks(work, batches)) as forks:
        with contextlib.suppress(OSError):  # no more processes to be had
            for _ in range(processes - 1):
                forks.add_child()
        for number in range(len(batches)):
            yield from forks.result(number)


class _Forks(Generic[T, R]):
    def __init__(self, work: Callable[[T], R], batches: Sequence[Sequence[T]]) -> None:
        self._work = work
        self._batches = batches
        self._results: dict[int, list[R]] = {}
        self._children: dict[int, int] = {}  # process ids, by the pipe of their results
        self._poll = select.poll()
        self._queue, queue_end = os.pipe()
        os.write(queue_end, b"".join(number.to_bytes(_NUMBER_BYTES) for number in range(len(batches))))
        os.close(queue_end)

    def add_child(self) -> None:
        import fcntl

        parent, (pipe, child_end) = os.getpid(), os.pipe()
        try:
            with contextlib.suppress(OSError):  # with room, a child need not wait for its results to be read
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _RESULT_PIPE_BYTES)
            self._children[pipe] = os.fork() or self._work_in_child(parent, pipe, child_end)
        except OSError:
            os.close(pipe)
            raise
        finally:
            os.close(child_end)
        self._poll.register(pipe, select.POLLIN)

    def result(self, number: int) -> list[R]:
        """Return a batch's results. Until they are there, collect others and do the next batches."""
        while number not in self._results:
            if self._receive(wait=False):
                continue
            if (taken := self._take()) is None and self._children:
                self._receive(wait=True)
            else:
                own = number if taken is None else taken
                self._results[own] = list(map(self._work, self._batches[own]))
        return self._results.pop(number)

    def close(self) -> None:
        os.close(self._queue)
        for pipe in list(self._children):
            self._end_child(pipe)

    def _take(self) -> int | None:
        taken = os.read(self._queue, _NUMBER_BYTES)
        return int.from_bytes(taken) if taken else None

    def _receive(self, *, wait: bool) -> bool:
        """Read one message from each child that has sent one or ended. Return whether any had."""
        ready = self._poll.poll(None if wait else 0)
        for pipe, _ in ready:
            try:
                number, results = pickle.loads(_read(pipe, int.from_bytes(_read(pipe, _LENGTH_BYTES))))
                self._results[number] = results
            except EOFError:
                self._end_child(pipe)
        return bool(ready)

    def _end_child(self, pipe: int) -> None:
        child = self._children.pop(pipe)
        self._poll.unregister(pipe)
        os.close(pipe)
        with contextlib.suppress(ProcessLookupError, ChildProcessError):  # the caller may ignore SIGCHLD
            os.kill(child, signal.SIGKILL)  # it holds nothing, and may be deep in a batch that nobody wants
            os.waitpid(child, 0)

    def _work_in_child(self, parent: int, parent_end: int, pipe: int) -> NoReturn:
        try:
            for unused in (parent_end, *self._children):
                os.close(unused)
            with open(pipe, "wb") as messages:
                while (number := self._take()) is not None:
                    results = [self._work(item) for item in self._batches[number] if os.getppid() == parent]
                    message = pickle.dumps((number, results), pickle.HIGHEST_PROTOCOL)
                    messages.write(len(message).to_bytes(_LENGTH_BYTES) + message)
                    messages.flush()
        finally:
            os._exit(0)


def _read(pipe: int, length: int) -> bytes:
    chunks = []
    while length:
        chunks.append(os.read(pipe, length))
        if not chunks[-1]:
            raise EOFError
        length -= len(chunks[-1])
    return b"".join(chunks)
