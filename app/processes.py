"""Processes that load the CAD kernel once, then run one task after another.

They are started afresh, not forked, so they work on any system and from any thread, a Dask worker's too.
"""

import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar, cast

from gearwright.geometry.kernel import load_kernel
from gearwright.sizing.core.errors import DesignError
from gearwright.tuning import on_roomy_stack, tune_process

Result = TypeVar("Result")

_LOADING = 600.0  # s
_GRACE = 10.0  # s past its time, after which a process whose parent is gone ends itself
_MOST_TASKS = 500  # of one process; the kernel never gives back all the memory that it takes


class Processes:
    """As many processes as there are tasks running at once. Any thread may call `run`."""

    def __init__(self, prepare: Callable[[], None] = load_kernel) -> None:
        self._prepare = prepare
        self._lock = threading.Lock()
        self._idle: list[_Process] = []
        self._all: set[_Process] = set()
        self._closed = False

    def run(self, task: Callable[[], Result], seconds: float) -> Result:
        """The task's result or error. Raises ChildProcessError if it crashes, TimeoutError if it hangs."""
        with self._lock:
            if self._closed:
                raise ChildProcessError("it was stopped")
            process = self._idle.pop() if self._idle else _Process()
            self._all.add(process)
        fit = False
        try:
            if not process.tasks:
                process.call(self._prepare, _LOADING)
            try:
                result = process.call(task, seconds)
            except DesignError:  # Unlike any other error, it casts no doubt on the process.
                fit = True
                raise
            fit = True
            return result
        finally:
            if fit and process.tasks <= _MOST_TASKS:
                with self._lock:
                    self._idle.append(process)
            else:
                self._end(process)

    def end_idle(self) -> None:
        """Ends the processes that have no task."""
        with self._lock:
            idle, self._idle = self._idle, []
        for process in idle:
            self._end(process)

    def close(self) -> None:
        """Stops every task, and takes no more."""
        with self._lock:
            self._closed = True
            for process in self._all:
                process.kill()
        self.end_idle()

    def _end(self, process: "_Process") -> None:
        process.end()
        with self._lock:
            self._all.discard(process)


class _Process:
    def __init__(self) -> None:
        self.tasks = 0
        # It finds what its parent does, and nothing that merely lies in the working folder.
        settings = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("GEARWRIGHT_TRACEBACK") else subprocess.DEVNULL,
            env=os.environ | settings,
        )
        self._requests = cast(IO[bytes], self._child.stdin)
        self._replies = cast(IO[bytes], self._child.stdout)

    def call(self, task: Callable[[], Result], seconds: float) -> Result:
        self.tasks += 1
        late = threading.Event()

        def stop() -> None:
            late.set()
            self.kill()

        alarm = threading.Timer(seconds, stop)
        alarm.start()
        try:
            _send(self._requests, (task, seconds))
            result, error = pickle.load(self._replies)
        except (EOFError, OSError, pickle.UnpicklingError):
            result, error = None, ChildProcessError(_ending(self._child.wait()))
        finally:
            alarm.cancel()
            alarm.join()
        if late.is_set():
            raise TimeoutError(f"it was stopped after {seconds:g} s")
        if error is not None:
            raise error
        return cast(Result, result)

    def kill(self) -> None:
        self._child.kill()

    def end(self) -> None:
        self.kill()
        self._child.wait()
        for stream in (self._requests, self._replies):
            with suppress(OSError):  # Closing flushes what the process did not live to read.
                stream.close()


@on_roomy_stack
def serve() -> None:
    """Runs the tasks that come on standard input, until that closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C does.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # The kernel may print.
    tune_process()
    with suppress(EOFError, BrokenPipeError):
        while True:
            task, seconds = pickle.load(sys.stdin.buffer)
            faulthandler.dump_traceback_later(seconds + _GRACE, exit=True)
            try:
                reply: tuple[Any, Exception | None] = task(), None
            except Exception as error:  # The parent raises it again.
                if not isinstance(error, DesignError):
                    traceback.print_exc()
                reply = None, _portable(error)
            faulthandler.cancel_dump_traceback_later()
            _send(replies, reply)
            del task, reply
            # Meshes refer to themselves, and are too few for the collector to notice. What outlives a task
            # is modules and caches, which need not be searched again.
            gc.collect()
            gc.freeze()


def _portable(error: Exception) -> Exception:
    """The kernel's own errors do not pickle."""
    try:
        return cast(Exception, pickle.loads(pickle.dumps(error)))
    except (pickle.PickleError, TypeError, AttributeError, ImportError):
        return RuntimeError(f"{type(error).__name__}: {error}")


def _send(stream: IO[bytes], message: Any) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def _ending(status: int) -> str:
    if status >= 0:
        return f"its process ended with status {status}"
    hint = ", as when memory runs out" if signal.Signals(-status).name == "SIGKILL" else ""
    return f"its process ended ({signal.strsignal(-status)}){hint}"
