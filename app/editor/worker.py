"""A process that stays warm between jobs, drops one that is no longer wanted, and is replaced if it dies."""

import asyncio
import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import AsyncGenerator, Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from pkgutil import resolve_name
from types import FrameType
from typing import Any

from gearwright.geometry.kernel import missing_library
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.inputs.text_files import only_under
from gearwright.tuning import on_roomy_stack, tune_process

Event = dict[str, Any]
Tell = Callable[[Event], None]  # sends an event to the page

_IDLE, _DEAD = "idle", "dead"
_PATIENCE = 8.0  # s that a job has to stop, as the kernel cannot be interrupted within one of its steps
_REMINDER = 0.05  # s between the signals that tell it to
_NICENESS = 5  # which gives a third of an urgent process's share of a core
# Being stopped within these could leave a module, a model or a message half made.
_NOT_TO_BE_BROKEN = ("importlib", "_frozen_importlib", "pydantic", "pint", "multiprocessing")
_CRASHED = (
    "The process that does this work stopped, and a new one is ready. Try again, or change a dimension."
)


class Worker:
    """Runs one job at a time, named as `module:function` in this package. Its first argument is a `Tell`.

    One that is not `urgent` gives way to one that is, where the cores are too few.
    """

    def __init__(self, root: Path, warm_up: str, *, urgent: bool = False) -> None:
        self._settings = root, warm_up, urgent
        self._turn = asyncio.Lock()
        self._process: multiprocessing.process.BaseProcess | None = None
        self._stopping: asyncio.Task[None] | None = None

    def start(self) -> None:
        """Starts the process, unless it is running."""
        if self._process and self._process.is_alive():
            return
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, *self._settings))
        self._process.start()
        theirs.close()
        self._messages: asyncio.Queue[Event | str] = asyncio.Queue()
        self._warm = False
        arguments = (self._pipe, self._messages, asyncio.get_running_loop())
        threading.Thread(target=_listen, args=arguments, daemon=True).start()

    def close(self) -> None:
        """Ends the process."""
        if self._process:
            self._process.kill()
            self._process.join()
            self._process = None

    async def retire(self) -> None:
        """Ends the process once it has no job. The next job starts another."""
        async with self._turn:
            self.close()

    async def run(self, job: str, *arguments: object) -> AsyncGenerator[Event, None]:
        """The job's events. Closing this before its end stops the job."""
        await self._turn.acquire()
        busy = False
        try:
            self.start()
            message = _IDLE if self._warm else await self._messages.get()
            if message == _IDLE:
                self._warm = busy = True
                with suppress(OSError):  # If it has just died, the next message says so.
                    self._pipe.send((job, arguments))
                while isinstance(message := await self._messages.get(), dict):
                    yield message
                busy = False
            if message == _DEAD:
                self.close()
                self.start()
                yield {"error": {"key": "", "text": _CRASHED}}
        finally:
            if busy:
                self._stopping = asyncio.create_task(self._stop_job())
            else:
                self._turn.release()

    async def _stop_job(self) -> None:
        message: Event | str = {}
        try:
            with suppress(TimeoutError, ProcessLookupError):
                async with asyncio.timeout(_PATIENCE):
                    while self._process and self._process.pid and sys.platform != "win32":
                        os.kill(self._process.pid, signal.SIGUSR1)
                        with suppress(TimeoutError):
                            message = await asyncio.wait_for(self._messages.get(), _REMINDER)
                        if isinstance(message, str):
                            break
            if message != _IDLE:
                self.close()
        finally:
            self._turn.release()


def error_event(error: Exception) -> Event:
    """What the page shows of an error: the `key` at fault, if there is one, and a `text`."""
    if isinstance(error, DesignError):
        place = f"{error.file}: " if error.file else ""
        return {"error": {"key": error.key, "text": f"{place}{error.cause}. {error.remedy}."}}
    if os.environ.get("GEARWRIGHT_TRACEBACK"):
        traceback.print_exception(error)
    fault = f"{type(error).__name__}: {error}. This is a fault in gearwright: report it with the design."
    return {"error": {"key": "", "text": str(missing_library(error) or fault)}}


def _listen(pipe: Connection, messages: asyncio.Queue[Event | str], loop: asyncio.AbstractEventLoop) -> None:
    with suppress(RuntimeError):  # The server has ended.
        with suppress(EOFError, OSError):
            while True:
                loop.call_soon_threadsafe(messages.put_nowait, pipe.recv())
        loop.call_soon_threadsafe(messages.put_nowait, _DEAD)


class _Unwanted(BaseException):
    """Stops a job."""


@on_roomy_stack
def _work(pipe: Connection, root: Path, warm_up: str, urgent: bool) -> None:
    """The worker's own life. It ends when the server does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        signal.signal(signal.SIGUSR1, _interrupt)
        os.nice(0 if urgent else _NICENESS)
    tune_process()
    os.chdir(root)
    with suppress(Exception):  # A job will meet the same error, and tell of it.
        resolve_name(f"{__package__}.{warm_up}")()
    gc.freeze()
    only_under.set(root)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_IDLE)
            job, arguments = pipe.recv()
            try:
                _do(resolve_name(f"{__package__}.{job}"), arguments, pipe.send)
            except _Unwanted:
                pass
            except Exception as error:
                pipe.send(error_event(error))


def _do(job: Callable[..., None], arguments: tuple[object, ...], tell: Tell) -> None:
    job(tell, *arguments)


def _interrupt(_: int, frame: FrameType | None) -> None:
    """Stops the job if there is one, and this is a safe moment. Otherwise another signal follows."""
    if isinstance(sys.exception(), _Unwanted):
        return
    while frame and not str(frame.f_globals.get("__name__")).startswith(_NOT_TO_BE_BROKEN):
        if frame.f_code is _do.__code__:
            raise _Unwanted
        frame = frame.f_back
