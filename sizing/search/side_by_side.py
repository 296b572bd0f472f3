"""Parts of a search that do not depend on each other, which a program may share between its cores."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Result = TypeVar("Result")
Runner = Callable[[Sequence[Callable[[], Any]]], list[Any]]

_RUNNER: ContextVar[Runner | None] = ContextVar("runner", default=None)


def side_by_side(tasks: Sequence[Callable[[], Result]]) -> list[Result]:
    """Each task's result. Results must pickle, and a task must change nothing that another can see."""
    runner = _RUNNER.get()
    return runner(tasks) if runner and tasks[1:] else [task() for task in tasks]


def first_found(tasks: Sequence[Callable[[], Result | None]]) -> Result | None:
    """The first result that is not None. Later tasks run ahead of their turn only if a runner is given."""
    results = side_by_side(tasks) if _RUNNER.get() else (task() for task in tasks)
    return next((each for each in results if each is not None), None)


@contextmanager
def searches_run_by(runner: Runner) -> Iterator[None]:
    """Within this, the `runner` is given such tasks. Else they run in turn."""
    token = _RUNNER.set(runner)
    try:
        yield
    finally:
        _RUNNER.reset(token)
