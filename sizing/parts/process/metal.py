"""Where a part has material, before its teeth and threads are cut. Lengths are mm."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.core.arrays import distinct
from gearwright.sizing.parts.blanks import as_turned
from gearwright.sizing.parts.bodies import bodies_of
from gearwright.sizing.parts.regions import Floats, Region
from gearwright.sizing.parts.shapes import Shape, Vector, adds_material

Flags = NDArray[np.bool_]

SKIN = 0.05  # how far to one side of a surface a probe lies
_TURNS = np.exp(1j * math.tau * (np.arange(8) + 0.13) / 8)


@dataclass(frozen=True)
class Rays:
    """Parallel lines through a part. Stretch i of each lies between `edges[i]` and `edges[i + 1]`.

    The edges are distances from the origin along the lines. The last axis of `filled` is the stretch's.
    """

    edges: Floats
    filled: Flags

    @property
    def middles(self) -> Floats:
        """Of each stretch."""
        return (self.edges[:-1] + self.edges[1:]) / 2


class Metal:
    """A shape that says which points lie in it."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self._regions = [
            (Region(body), adds_material(feature), number)
            for number, feature in enumerate(as_turned(shape))
            for body in bodies_of(feature)
        ]
        self._boxes = np.array([region.box for region, _, _ in self._regions])
        self._levels: dict[Vector, list[Floats]] = {}

    def holds(self, points: Floats, without: int | None = None) -> Flags:
        """Of each point, whose x, y and z are the last axis. `without` numbers a feature to leave out."""
        flat = np.ascontiguousarray(points.reshape(-1, 3).T)
        filled = np.zeros(flat.shape[1], dtype=bool)
        for index in self._near(flat.min(axis=1), flat.max(axis=1)):
            region, adds, number = self._regions[index]
            if number != without:
                filled[region.holding(flat, filled != adds)] = adds
        return filled.reshape(points.shape[:-1])

    def rays(self, points: Floats, direction: Vector) -> Rays:
        """The lines through the points along a unit vector, from one end of the part to the other."""
        along = np.array(direction)
        if direction not in self._levels:
            self._levels[direction] = [each.corners(along[None]).ravel() for each, _, _ in self._regions]
        flat = points.reshape(-1, 3)
        slack = np.where(abs(along) > 1e-9, np.inf, 0.0)
        near = self._near(flat.min(axis=0) - slack, flat.max(axis=0) + slack)
        levels = [self._levels[direction][index] for index in (0, *near)]
        edges = distinct(np.concatenate(levels).round(3))
        feet = points - (points @ along)[..., None] * along
        middles = (edges[:-1] + edges[1:]) / 2
        return Rays(edges, self.holds(feet[..., None, :] + middles[:, None] * along))

    def _near(self, low: Floats, high: Floats) -> list[int]:
        """The regions whose boxes meet a box."""
        meets = ((self._boxes[:, 0] <= high) & (self._boxes[:, 1] >= low)).all(axis=1)
        return [int(index) for index in np.flatnonzero(meets)]


@cache
def spokes(direction: Vector) -> Floats:
    """Unit vectors evenly round an axis, as rows."""
    x, y, z = direction
    across = np.array([1.0, 0.0, 0.0] if abs(z) > 1 - 1e-9 else [-y, x, 0.0] / np.hypot(x, y))
    return np.asarray(np.outer(_TURNS.real, across) + np.outer(_TURNS.imag, np.cross(direction, across)))


@dataclass(frozen=True)
class Way:
    """A tool's way to a wall from one end: `sign` is 1 where it comes from far along the rays, and else −1.

    `depth` is the wall's own length, and `reach` how far the tool stands out of its holder. `beyond` is the
    clear length past the wall, in which the tool can run out.
    """

    sign: int
    clear: bool
    depth: float
    reach: float
    beyond: float


def ways(edges: Floats, tool: Flags, wall: Flags, holder: Flags) -> list[Way]:
    """Both ways to a wall; none if there is no wall.

    The flags say, for each stretch, whether there is material in the tool's path, in the wall that it
    makes, and in its holder's path.
    """
    found = []
    for sign, order in ((-1, slice(None)), (1, slice(None, None, -1))):
        ends, cut = -sign * edges[order], np.flatnonzero(wall[order])
        if not len(cut):
            return []
        first, last = cut[0], cut[-1]
        held = min([first, *np.flatnonzero(holder[order])[:1]])
        stop = np.flatnonzero(tool[order][last + 1 :])
        beyond = ends[last + 1 + stop[0]] - ends[last + 1] if len(stop) else math.inf
        depth, reach = ends[last + 1] - ends[first], ends[last + 1] - ends[held]
        found.append(Way(sign, not tool[order][:first].any(), float(depth), float(reach), float(beyond)))
    return found
