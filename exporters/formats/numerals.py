"""Spells long arrays of numbers as text, several times as fast as one by one.

A column is an array of byte strings of one width, in which a zero byte stands for nothing.
"""

import numpy as np
from numpy.typing import NDArray

from gearwright.geometry.facets import Indices
from gearwright.sizing.parts.regions import Floats

Column = NDArray[np.bytes_]

_GROUP = 10_000
_POWERS = 10 ** np.arange(3, -1, -1)
_NUMBERS = np.arange(_GROUP)[:, None]
_DIGITS = (_NUMBERS // _POWERS % 10 + ord("0")).astype(np.uint8)
# Each group of four digits: whole, without its leading zeros, and without its trailing zeros.
_WHOLE, _LEADING, _TRAILING = (
    np.ascontiguousarray(_DIGITS * kept).view(np.uint32).ravel()
    for kept in (True, _NUMBERS >= _POWERS, _NUMBERS % (10 * _POWERS) > 0)
)


def whole_numbers(values: Indices) -> Column:
    """Numbers of 0 or more."""
    return _joined(_whole_groups(values))


def decimals(values: Floats, groups: int) -> Column:
    """Numbers under 1e15, each with its point and up to four times `groups` decimals; at most 12."""
    sizes = np.abs(values)
    wholes = sizes.astype(np.int64)
    carried, rest = np.divmod(np.rint((sizes - wholes) * _GROUP**groups).astype(np.int64), _GROUP**groups)
    wholes += carried
    signs = ((values < 0) & (wholes + rest > 0)) * np.uint32(ord("-"))
    columns = [signs, *_whole_groups(wholes), np.full(len(values), ord("."), np.uint32)]
    for power in range(groups - 1, -1, -1):
        group, rest = np.divmod(rest, _GROUP**power)
        columns.append(np.where(rest > 0, _WHOLE[group], _TRAILING[group]))
    return _joined(columns)


def rows(*pieces: str | Column) -> str:
    """A row for each entry of the columns, with the same text between them."""
    count = max(len(piece) for piece in pieces if not isinstance(piece, str))
    columns = [np.broadcast_to(np.bytes_(each), count) if isinstance(each, str) else each for each in pieces]
    return np.rec.fromarrays(columns).tobytes().translate(None, b"\0").decode()


def _whole_groups(values: Indices) -> list[NDArray[np.uint32]]:
    columns, rest = list[NDArray[np.uint32]](), values
    while not columns or rest.any():
        rest, group = np.divmod(rest, _GROUP)
        columns.append(np.where(rest > 0, _WHOLE[group], _LEADING[group]))
    columns[0][values == 0] = ord("0")
    return columns[::-1]


def _joined(columns: list[NDArray[np.uint32]]) -> Column:
    return np.column_stack(columns).view(f"S{4 * len(columns)}").ravel()
