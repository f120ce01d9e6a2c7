"""A process that runs the functions of `analysis/`, one at a time, and keeps its caches between them.

Calls and replies are pickles on the process's standard input and output. Each call gets exactly one reply.
A call that is no longer wanted is interrupted, which keeps the caches; the process is killed only if that
fails, and the next call starts another.
"""

import _thread
import asyncio
import contextlib
import gc
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from types import FrameType
from typing import IO, Any, Concatenate, ParamSpec, TypeVar, cast

from tplgen.integrations.lsp.analysis.projects import EditorState, Projects

P = ParamSpec("P")
T = TypeVar("T")

_HEADER_BYTES = 8  # a message's length
_INTERRUPT = b""
_SECONDS_BETWEEN_INTERRUPTS = 0.05
_INTERRUPTS_BEFORE_KILL = 100
_ALLOCATIONS_BETWEEN_COLLECTIONS = 500_000


class WorkerError(Exception):
    """The worker ended, or the function raised an exception. The message has the traceback."""


class Worker:
    """The server's end. The process starts at the first call."""

    def __init__(self, editor_state: Callable[[], EditorState]) -> None:
        self._editor_state = editor_state
        self._process: asyncio.subprocess.Process | None = None
        self._lock = asyncio.Lock()

    async def call(
        self, function: Callable[Concatenate[Projects, P], T], *arguments: P.args, **keywords: P.kwargs
    ) -> T:
        """Return `function(projects, ...)` for the editor's current text. Cancelling this interrupts it."""
        async with self._lock:
            process = self._process = self._process or await _start()
            _send(process, pickle.dumps((self._editor_state(), function, arguments, keywords)))
            reply = asyncio.create_task(self._receive(process))
            try:
                succeeded, result = await asyncio.shield(reply)
            except asyncio.CancelledError:
                await self._interrupt(process, reply)
                raise
        if not succeeded:
            raise WorkerError(result)
        return cast(T, result)

    async def stop(self) -> None:
        if process := self._process:
            self._kill(process)
            await process.wait()

    async def _receive(self, process: asyncio.subprocess.Process) -> tuple[bool, Any]:
        assert process.stdout
        try:
            length = int.from_bytes(await process.stdout.readexactly(_HEADER_BYTES))
            return cast(tuple[bool, Any], pickle.loads(await process.stdout.readexactly(length)))
        except asyncio.IncompleteReadError:
            self._kill(process)
            return False, "the worker process ended"

    async def _interrupt(self, process: asyncio.subprocess.Process, reply: "asyncio.Task[Any]") -> None:
        """Wait for the reply, so that the next call does not take it for its own."""
        for _ in range(_INTERRUPTS_BEFORE_KILL):
            if reply.done():
                return
            _send(process, _INTERRUPT)
            with contextlib.suppress(asyncio.CancelledError):  # the caller is being cancelled already
                await asyncio.wait([reply], timeout=_SECONDS_BETWEEN_INTERRUPTS)
        self._kill(process)

    def _kill(self, process: asyncio.subprocess.Process) -> None:
        if self._process is process:
            self._process = None
        with contextlib.suppress(ProcessLookupError):
            process.kill()


async def _start() -> asyncio.subprocess.Process:
    # Without -P, Python would import modules from the working folder, which is the user's project.
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipe = asyncio.subprocess.PIPE
    return await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", __name__, stdin=pipe, stdout=pipe, env=environment
    )


def _send(process: asyncio.subprocess.Process, message: bytes) -> None:
    assert process.stdin
    process.stdin.write(_with_header(message))


def _with_header(message: bytes) -> bytes:
    return len(message).to_bytes(_HEADER_BYTES) + message


class _Service:
    """The worker's end. A thread reads the messages, so that an interrupt arrives while a call runs."""

    def __init__(self) -> None:
        self._calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._projects = Projects()
        self._is_interruptible = False

    def serve(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        signal.signal(signal.SIGINT, self._on_interrupt)
        threading.Thread(target=self._read, args=[requests], daemon=True).start()
        while True:
            message = self._calls.get()
            try:
                self._is_interruptible = True
                reply = self._run(message)
                self._is_interruptible = False
            except KeyboardInterrupt:
                reply = pickle.dumps((False, "interrupted"))
            replies.write(_with_header(reply))
            replies.flush()

    def _run(self, message: bytes) -> bytes:
        try:
            state, function, arguments, keywords = pickle.loads(message)
            self._projects.update(state)
            return pickle.dumps((True, function(self._projects, *arguments, **keywords)))
        except Exception:
            return pickle.dumps((False, traceback.format_exc()))

    def _read(self, requests: IO[bytes]) -> None:
        while header := requests.read(_HEADER_BYTES):
            message = requests.read(int.from_bytes(header))
            if message == _INTERRUPT:
                _thread.interrupt_main()
            else:
                self._calls.put(message)
        os._exit(0)  # the server has ended

    def _on_interrupt(self, _signal: int, frame: FrameType | None) -> None:
        # A package that was half imported might never work again. The server repeats the interrupt.
        is_importing = any("importlib" in each.f_code.co_filename for each, _ in traceback.walk_stack(frame))
        if self._is_interruptible and not is_importing:
            self._is_interruptible = False
            raise KeyboardInterrupt


def _main() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a `functions` file prints goes to the editor's log
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    _Service().serve(requests, replies)


if __name__ == "__main__":
    _main()
