"""Whether a mesh that travels in a straight line strikes another. In mm.

Both are seen along the travel and sampled on one grid of rays. On a ray, the traveller strikes where one of
its leading faces has passed a face of the obstacle that looks towards it. Depths are exact on every ray, so
a path has no steps to slip between; what can be missed is an overlap smaller than one cell of the grid.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.parts.regions import Floats

_RAYS = 20_000  # at most, through the area that two meshes share
_FINEST = 0.15  # between rays
_SKEW = 0.4137  # rad; a grid that lies along no edge cannot miss a long, thin overlap
_FAR = 1e5  # more than any machine is long


def looking_along(direction: Floats) -> Floats:
    """The rotation, as rows, into a frame whose Z is that direction."""
    z = direction / np.linalg.norm(direction)
    x = np.cross(z, np.eye(3)[np.abs(z).argmin()])
    x /= np.linalg.norm(x)
    x = math.cos(_SKEW) * x + math.sin(_SKEW) * np.cross(z, x)
    return np.array([x, np.cross(z, x), z])


@dataclass(frozen=True, eq=False)
class Seen:
    """A closed mesh in a frame whose Z is the travel, with `points` and `faces` indexed as in `Facets`.

    Only its `leading` faces count, or else only those that look back.
    """

    points: Floats
    faces: NDArray[np.intp]
    leading: bool

    @cached_property
    def box(self) -> Floats:
        """Its lowest and its highest corner."""
        return np.array([self.points.min(axis=1), self.points.max(axis=1)])

    @cached_property
    def _triangles(self) -> tuple[Floats, Floats, Floats]:
        """Those that count, by coordinate, corner and triangle; and the corners of the box round each."""
        x, y = self.points[0].take(self.faces), self.points[1].take(self.faces)
        areas = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
        # A wall along the travel strikes nothing that the faces at its ends do not.
        counted = self.faces.compress((areas if self.leading else -areas) > 1e-7, axis=1)
        corners = self.points.take(counted, axis=1)
        return corners, corners.min(axis=1), corners.max(axis=1)

    def within(self, low: Floats, high: Floats) -> Floats:
        """The triangles that count and reach into a box."""
        corners, lows, highs = self._triangles
        return corners.compress(((lows < high[:, None]) & (highs > low[:, None])).all(axis=0), axis=2)


def strikes(traveller: Seen, obstacle: Seen, distance: float = math.inf) -> bool:
    """Whether the traveller passes through the obstacle in the last `distance` of its way to where it is."""
    low = np.array([*np.maximum(traveller.box[0], obstacle.box[0])[:2], traveller.box[0, 2] - distance])
    high = np.array([*np.minimum(traveller.box[1], obstacle.box[1])[:2], traveller.box[1, 2]])
    if (low >= high).any() or obstacle.box[0, 2] >= high[2]:
        return False
    facing = obstacle.within(low, high)
    if not facing.size:
        return False
    low = np.array([*np.maximum(low[:2], facing[:2].min(axis=(1, 2))), facing[2].min()])
    high = np.array([*np.minimum(high[:2], facing[:2].max(axis=(1, 2))), math.inf])
    leading = traveller.within(low, high)
    if not leading.size:
        return False
    low = np.maximum(low[:2], leading[:2].min(axis=(1, 2)))
    sides = np.minimum(high[:2], leading[:2].max(axis=(1, 2))) - low
    pitch = max(math.sqrt(max(sides.prod(), 0.0) / _RAYS), _FINEST)
    met = _hits(facing, low, sides, pitch)
    if not met.size:
        return False
    met.sort()
    fronts = _hits(leading, low, sides, pitch)
    behind = met.searchsorted(fronts) - 1
    passed = fronts - met[behind]
    return bool(((behind >= 0) & (passed < min(distance, _FAR / 2))).any())


def _hits(corners: Floats, low: Floats, sides: Floats, pitch: float) -> Floats:
    """Where the rays meet the triangles, each as the ray's number times `_FAR`, plus its depth."""
    columns, rows = (int(side / pitch) + 1 for side in sides)
    x, y, z = (corners[0] - low[0]) / pitch - 0.5, (corners[1] - low[1]) / pitch - 0.5, corners[2]
    triangle, row = _runs(y.min(axis=0), y.max(axis=0), rows)
    starts = np.diff(triangle, prepend=-1) > 0  # Most triangles lie between two rows.
    crossed = _upward(*(each.take(triangle[starts], axis=1) for each in (x, y, z)))
    (x0, x1, x2), (y0, y1, y2), (z0, z1, z2) = crossed.take(starts.cumsum() - 1, axis=2)
    # Each row crosses the triangle's longest side, and one of the other two.
    upper = row > y1
    xa, ya, za = np.where(upper, x2, x0), np.where(upper, y2, y0), np.where(upper, z2, z0)
    long, short = (
        (row - first) / np.where(last == first, 1.0, last - first) for first, last in ((y0, y2), (ya, y1))
    )
    start, end = x0 + long * (x2 - x0), xa + short * (x1 - xa)
    near, far = z0 + long * (z2 - z0), za + short * (z1 - za)
    span, column = _runs(np.minimum(start, end), np.maximum(start, end), columns)
    rate = (far - near) / np.where(end == start, 1.0, end - start)
    return np.asarray(
        (row[span] * columns + column) * _FAR + near[span] + (column - start[span]) * rate[span]
    )


def _upward(x: Floats, y: Floats, z: Floats) -> Floats:
    """Triangles by coordinate, corner and triangle, with their corners in the order of their Y."""
    first, second, third = np.array([x, y, z]).swapaxes(0, 1)

    def in_order(one: Floats, other: Floats) -> tuple[Floats, Floats]:
        wrong = one[1] > other[1]
        return np.where(wrong, other, one), np.where(wrong, one, other)

    first, second = in_order(first, second)
    second, third = in_order(second, third)
    return np.stack([*in_order(first, second), third], axis=1)


def _runs(starts: Floats, ends: Floats, count: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Each whole number below `count` that lies in one of some intervals, after that interval's index."""
    first = np.ceil(starts).clip(0, count).astype(np.intp)
    lengths = np.maximum(np.floor(ends).clip(-1, count - 1).astype(np.intp) + 1 - first, 0)
    owners = np.arange(len(first)).repeat(lengths)
    return owners, np.arange(len(owners)) + (first - lengths.cumsum() + lengths)[owners]
