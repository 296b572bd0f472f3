"""A body as numbers: its volume, its reach, and the points that lie in it. Lengths are mm."""

import math
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.parts.arcs import Points, sample_loop
from gearwright.sizing.parts.bodies import Body, Prism
from gearwright.sizing.parts.outlines import Vertex

Floats = NDArray[np.float64]

SAG = 0.002  # of the chords that stand for an arc
_AXES = np.eye(3)
# The powers of the root of x⁴ = x + 1 step through a cube more evenly than chance does (Roberts, 2018).
_SCATTER = (0.5 + np.outer(1.2207440846057596 ** -np.arange(1.0, 4.0), np.arange(16_000))) % 1
_AROUND = np.array([np.cos(math.tau * _SCATTER[2]), np.sin(math.tau * _SCATTER[2])])
_FEW_CROSSINGS = 6000  # sides times points, up to which trying them all is quicker than sorting


class Region:
    """A body as a closed polygon of points x + iy. Points in space are the columns of an array."""

    def __init__(self, body: Body) -> None:
        self.body, self.polygon = body, _polygon(tuple(body.outline))
        self.start = np.array(body.start)
        self.height = body.height if isinstance(body, Prism) else None
        x, y, z = (each / math.hypot(*body.direction) for each in body.direction)
        square = (1.0, 0.0, 0.0) if abs(z) == 1 else (-y / math.hypot(x, y), x / math.hypot(x, y), 0.0)
        a, b, c = body.across if isinstance(body, Prism) else square
        self.axes = np.array([(a, b, c), (y * c - z * b, z * a - x * c, x * b - y * a), (x, y, z)])

    @cached_property
    def volume(self) -> float:
        """The polygon's area times the height, or times the path of its centroid (Pappus)."""
        first, last = self.polygon[:-1], self.polygon[1:]
        paths = math.tau * (first + last).imag / 3 if self.height is None else self.height
        return abs(float(((first.conj() * last).imag / 2 * paths).sum()))

    @cached_property
    def box(self) -> Floats:
        """Its low and its high corner."""
        return self.extent(_AXES)

    def extent(self, directions: Floats) -> Floats:
        """How far it reaches against and along each of some unit vectors."""
        low, high = self._reach(directions, self.polygon)
        return np.array([low.min(axis=1), high.max(axis=1)])

    def corners(self, directions: Floats) -> Floats:
        """The same, of each edge that a vertex of its outline sweeps."""
        return self._reach(directions, np.array([complex(x, y) for x, y, _ in self.body.outline]))

    def _reach(self, directions: Floats, points: Points) -> Floats:
        across, up, along = (directions @ self.axes.T).T[:, :, None]
        x, y = points.real, points.imag
        if self.height is None:
            middle, spread = along * x, np.hypot(across, up) * y
        else:
            middle, spread = across * x + up * y + along * self.height / 2, abs(along * self.height / 2)
        return np.asarray(np.array([middle - spread, middle + spread]) + (directions @ self.start)[:, None])

    def scatter(self, count: float) -> Floats:
        """About so many points, spread evenly through it."""
        x, y = self.polygon.real, self.polygon.imag ** (2 if self.height is None else 1)
        left, low, width, depth = x.min(), y.min(), x.max() - x.min(), y.max() - y.min()
        box = width * depth * abs(math.pi if self.height is None else self.height)
        u, v, w = _SCATTER[:, : int(count * box / max(self.volume, 1e-12))]
        x, y = left + width * u, low + depth * v
        if self.height is None:
            y = np.sqrt(y)
            local = np.array([*(y * _AROUND[:, : len(y)]), x])
        else:
            local = np.array([x, y, self.height * w])
        kept = local.compress(_inside(self.polygon, x, y), axis=1)
        return np.asarray(self.axes.T @ kept + self.start[:, None])

    def holding(self, points: Floats, among: NDArray[np.bool_]) -> NDArray[np.intp]:
        """The indices of the points that lie in it, `among` those that are flagged."""
        (left, front, low), (right, back, high) = self.box.tolist()
        x, y, z = points
        boxed = (left < x) & (x < right) & (front < y) & (y < back) & (low < z) & (z < high)
        near = np.flatnonzero(boxed & among)
        if not len(near):
            return near
        x, y, z = self.axes @ (points.take(near, axis=1) - self.start[:, None])
        if self.height is None:
            return near[_inside(self.polygon, z, np.sqrt(x * x + y * y))]
        return near.compress(_inside(self.polygon, x, y) & (abs(2 * z - self.height) < abs(self.height)))


@lru_cache(maxsize=1024)  # A part's volume, its bounds and its route all ask, and equal holes share one.
def _polygon(outline: tuple[Vertex, ...]) -> Points:
    polygon = sample_loop(outline, SAG)
    polygon.flags.writeable = False
    return polygon


def _inside(polygon: Points, x: Floats, y: Floats) -> NDArray[np.bool_]:
    """Whether an odd number of sides lie beside each point."""
    if len(polygon) * len(x) <= _FEW_CROSSINGS:
        corner, run = polygon[:-1, None], (polygon[1:] - polygon[:-1])[:, None]
        below = polygon.imag[:, None] <= y
        left = ((x - corner.real) * run.imag < (y - corner.imag) * run.real) == below[:-1]
        return np.asarray(np.logical_xor.reduce(left & (below[:-1] != below[1:]), axis=0))
    # Sorted by y, a side's points are one run.
    order = y.argsort()
    ranks = y[order].searchsorted(polygon.imag)
    starts, counts = np.minimum(ranks[:-1], ranks[1:]), abs(ranks[1:] - ranks[:-1])
    sides = np.arange(len(counts)).repeat(counts)
    beside = order[np.arange(len(sides)) + (starts - counts.cumsum() + counts)[sides]]
    corner, run = polygon[sides], polygon[sides + 1] - polygon[sides]
    crossed = x[beside] < corner.real + (y[beside] - corner.imag) * run.real / run.imag
    return np.asarray(np.bincount(beside[crossed], minlength=len(x)) % 2 == 1)
