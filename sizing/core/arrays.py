"""Helpers for the arrays that searches work on."""

import pickle
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])


def remembered(count: int) -> Callable[[Function], Function]:
    """As `lru_cache`, for arguments that hold arrays. Callers share a result, and must not change it."""

    def decorated(function: Function) -> Function:
        @lru_cache(maxsize=count)
        def unpacked(packed: bytes) -> Any:
            arguments, named = pickle.loads(packed)
            return function(*arguments, **named)

        @wraps(function)
        def packing(*arguments: Any, **named: Any) -> Any:
            return unpacked(pickle.dumps((arguments, named)))

        return cast(Function, packing)

    return decorated


def distinct(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each value once, in rising order. `np.unique` loads all of numpy's masked arrays to do this.

    >>> distinct(np.array([2.0, 1.0, 2.0])).tolist()
    [1.0, 2.0]
    """
    return np.array(sorted(set(values.tolist())))
