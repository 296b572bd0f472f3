"""Shares independent tasks between cores, and skips those whose results are stored."""

import gc
import multiprocessing
import os
import pickle
import selectors
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property, partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

if TYPE_CHECKING:
    from gearwright.store import Digests, Store

Result = TypeVar("Result")

_MOST_WORKERS = 4  # More would wait on the slowest part, and each takes memory.
_FEWEST_TASKS = 6  # Fewer are done before workers would pay.
_THREADS_END = 1.0  # s, at most


def all_cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def usable_cores() -> int:
    """How many workers are worth starting. Only Linux can fork the kernel safely."""
    return min(all_cores(), _MOST_WORKERS) if sys.platform == "linux" else 1


def on_all_cores(tasks: Sequence[Callable[[], Result]]) -> list[Result]:
    """Each task's result. This process runs the first, and forks of it the rest, so no task need pickle.

    If this raises, as it does when a signal's handler does, the forks are ended at once.
    """
    if usable_cores() == 1 or not _has_one_thread():
        return [task() for task in tasks]
    context, count = multiprocessing.get_context("fork"), min(len(tasks) - 1, usable_cores())
    with ExitStack() as forks:
        pipes = []
        for index in range(count):
            ours, theirs = map(forks.enter_context, context.Pipe(duplex=False))
            fork = context.Process(target=_send_outcomes, args=(tasks[1 + index :: count], theirs))
            forks.callback(_end, fork)
            fork.start()
            theirs.close()
            pipes.append(ours)
        return [tasks[0](), *(_outcome(pipes[index % count]) for index in range(len(tasks) - 1))]


class Workers:
    """Processes that are forked at their first use, so that they start with the kernel loaded.

    The kernel and manifold3d keep threads once they have run, and a fork would wait on those for ever.
    So a process that has any other thread does all the work itself. Workers that `remember` take results
    from the user's `Store`, and add to it.
    """

    def __init__(self, count: int = 1, remember: bool = False) -> None:
        self._count, self._remember = count, remember
        self._pool: ProcessPoolExecutor | None = None
        self._begun: dict[str, Future[bytes]] = {}
        self._digests: Digests = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
        if store := vars(self).get("_store"):
            store.trim()

    def beside(self, task: Callable[[], Result], meanwhile: Callable[[], object] | None = None) -> Result:
        """The result of a task that another core runs, if there is one, while this one does `meanwhile`."""
        if not self._can_fork:
            return task()
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), _start_worker) as pool:
            result = pool.submit(task)
            if meanwhile:
                with _all_kept(), suppress(ImportError):  # Whoever needs the module will meet this again.
                    meanwhile()
            threads, found = threading.enumerate(), result.result()
        # A thread that has been joined is still listed for a moment, and would rule out the next fork.
        ended = [Path(f"/proc/self/task/{each.native_id}") for each in threads if not each.is_alive()]
        deadline = time.monotonic() + _THREADS_END
        while any(map(Path.exists, ended)) and time.monotonic() < deadline:
            time.sleep(0.001)
        return found

    def run(
        self,
        tasks: Mapping[str, Callable[[], Result]],
        announce: Callable[[str], None],
        repeatable: bool = False,
        deliver: Callable[[Result], object] = id,
        afterwards: Iterable[Callable[[], object]] = (),
    ) -> dict[str, Result]:
        """Each task's result, by name. Tasks must pickle, and start in order: put the longest first.

        `repeatable` tasks depend on their arguments alone, and do nothing but give a result.
        `deliver` is given each result while later tasks are still running.
        Workers `begin` on the tasks `afterwards` as they run out of these. If this raises, none is running.
        """
        if repeatable and (self._store or self._begun):
            pending, stored = self._repeated(tasks)
        else:
            pending, stored = self._submitted(tasks), set()
        self.begin(afterwards)
        found = self._awaited(pending, lambda name: None if name in stored else announce(name), deliver)
        return {name: found[name] for name in tasks}

    def here(self, task: Callable[[], Result]) -> Result:
        """The result of a repeatable task, which this process runs unless it is stored."""
        from gearwright.store import recalled

        if not self._store or not (place := self._place(task)[1]):
            return task()
        result: Result = pickle.loads(recalled(place) or _filed(task, place))
        return result

    def begin(self, tasks: Iterable[Callable[[], object]]) -> None:
        """Sets any workers that are there to repeatable tasks, which `run` will be asked for later."""
        for task in tasks if self._pool else ():
            digest, place = self._place(task)
            if self._pool and digest and digest not in self._begun and not (place and place.exists()):
                # It is pickled now, since the caller goes on to use its arguments.
                self._begun[digest] = self._pool.submit(
                    _filed, partial(_unpickled, pickle.dumps(task)), place
                )

    @property
    def _can_fork(self) -> bool:
        return self._count > 1 and _has_one_thread()

    @cached_property
    def _store(self) -> "Store | None":
        from gearwright.store import Store

        return Store.of_user() if self._remember else None

    def _place(self, task: Callable[[], object]) -> tuple[str | None, Path | None]:
        """A task's digest, if it has one, and where its result is filed, if there is a store."""
        from gearwright.store import digest_of

        digest = digest_of(task, self._digests)
        return digest, self._store.place(digest) if self._store and digest else None

    def _repeated(
        self, tasks: Mapping[str, Callable[[], Result]]
    ) -> tuple[dict[str, Callable[[], Result]], set[str]]:
        """What to call for each result, and the names of those that are stored."""
        from gearwright.store import recalled

        stored: dict[str, Callable[[], bytes]] = {}
        begun, missing = {}, {}
        for name, task in tasks.items():
            digest, place = self._place(task)
            if digest in self._begun:
                begun[name] = self._begun.pop(digest).result
            elif place and (result := recalled(place)):
                stored[name] = partial(bytes, result)
            else:
                missing[name] = partial(_filed, task, place)
        pending = stored | begun | self._submitted(missing)
        return {name: partial(_loaded, each) for name, each in pending.items()}, set(stored)

    def _submitted(self, tasks: Mapping[str, Callable[[], Result]]) -> dict[str, Callable[[], Result]]:
        """What to call for each result: the task itself, unless a worker has it."""
        if self._pool is None and len(tasks) >= _FEWEST_TASKS and self._can_fork:
            self._pool = ProcessPoolExecutor(self._count, multiprocessing.get_context("fork"), _start_worker)
        pool = self._pool
        return {name: pool.submit(task).result if pool else task for name, task in tasks.items()}

    def _awaited(
        self,
        pending: Mapping[str, Callable[[], Result]],
        announce: Callable[[str], None],
        deliver: Callable[[Result], object],
    ) -> dict[str, Result]:
        try:
            results = {}
            for name, result in pending.items():
                announce(name)
                results[name] = result()
                deliver(results[name])
        except BaseException:
            self._stop()
            raise
        return results

    def _stop(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
            self._pool, self._begun = None, {}


@contextmanager
def _all_kept() -> Iterator[None]:
    """What is made within is there to stay, as modules are, and is never searched for garbage."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        if collecting:
            gc.enable()


def _filed(task: Callable[[], object], place: Path | None) -> bytes:
    from gearwright.store import remember

    result = pickle.dumps(task(), pickle.HIGHEST_PROTOCOL)
    if place:
        remember(place, result)
    return result


def _loaded(result: Callable[[], bytes]) -> Any:
    return pickle.loads(result())


def _unpickled(task: bytes) -> object:
    return pickle.loads(task)()


def _has_one_thread() -> bool:
    return len(list(Path("/proc/self/task").glob("*"))) == 1


def _start_worker() -> None:
    gc.freeze()  # Else it would search all that its parent loaded for garbage, and so copy it.
    # A worker stops at once and in silence; its parent tidies up.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _send_outcomes(tasks: Sequence[Callable[[], object]], pipe: Connection) -> None:
    """They are sent at the end, since a full pipe would hold up the later tasks."""
    _start_worker()
    outcomes = []
    for task in tasks:
        try:
            outcomes.append(pickle.dumps((task(), None)))
        except Exception as error:
            error.add_note(traceback.format_exc())
            outcomes.append(pickle.dumps((None, error)))
    for outcome in outcomes:
        pipe.send_bytes(outcome)


def _outcome(pipe: Connection) -> Any:
    # The wait is here and not in `recv`, within which the editor stops no job.
    with selectors.DefaultSelector() as waiting:
        waiting.register(pipe, selectors.EVENT_READ)
        waiting.select()
    try:
        result, error = pipe.recv()
    except EOFError:
        raise BrokenProcessPool("a process that shared the search has stopped") from None
    if error:
        raise error
    return result


def _end(fork: BaseProcess) -> None:
    if fork.pid:
        fork.kill()
        fork.join()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
