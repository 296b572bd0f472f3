"""What a mesh's triangles measure. It needs no kernel, and is several times as quick as trimesh's own."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import trimesh
from numpy.typing import NDArray

from gearwright.sizing.parts.regions import Floats

Indices = NDArray[np.int64]

_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


class Hinges(NamedTuple):
    """Each edge between two facets: its two `ends`, its two `facets`, and the angle (rad) between those.

    `widths` are how far each of the two reaches from it, in mm.
    """

    ends: Indices
    facets: Indices
    lengths: Floats
    widths: Floats
    angles: Floats
    convex: NDArray[np.bool_]


class Integrals(NamedTuple):
    """A solid's volume (mm³), its centre, and its inertia tensor about that at unit density (mm⁵)."""

    volume: float
    center: Floats
    inertia: Floats


@dataclass(frozen=True, eq=False)
class Facets:
    """`points` are indexed [coordinate, vertex] and `corners` [corner, triangle], as long rows are quick."""

    points: Floats
    corners: Indices

    @classmethod
    def of(cls, mesh: trimesh.Trimesh) -> Self:
        """Those of a mesh."""
        return cls(np.array(mesh.vertices.T, order="C"), np.array(mesh.faces.T, order="C"))

    @cached_property
    def places(self) -> Floats:
        """Where the corners are, indexed [coordinate, corner, triangle]."""
        return self.points.take(self.corners, axis=1)

    @cached_property
    def sides(self) -> Floats:
        """From each corner to the next, indexed likewise."""
        return self.places[:, _NEXT] - self.places

    @cached_property
    def doubled_areas(self) -> Floats:
        """Twice each triangle's area."""
        return np.sqrt(dot(self._crossed, self._crossed))

    @cached_property
    def normals(self) -> Floats:
        """Of unit length, or none for a triangle without area; indexed [coordinate, triangle]."""
        return self._crossed / np.where(self.doubled_areas > 1e-13, self.doubled_areas, np.inf)

    @cached_property
    def _crossed(self) -> Floats:
        return cross(self.sides[:, 0], self.sides[:, 1])

    @cached_property
    def is_watertight(self) -> bool:
        """Whether each side is run along once in each direction."""
        starts, ends = self.corners, self.corners[_NEXT]
        # The last bit keeps a side's direction, so sorted sides must come in pairs that differ in it alone.
        keys = (np.maximum(starts, ends) * self.points.shape[1] + np.minimum(starts, ends)) << 1
        keys |= starts > ends
        keys = np.sort(keys.astype(np.min_scalar_type(2 * self.points.shape[1] ** 2)), axis=None)
        return bool(len(keys) % 2 == 0 and ((keys[::2] ^ keys[1::2]) == 1).all())

    @property
    def is_closed(self) -> bool:
        """Whether the mesh is watertight and faces outward."""
        return bool(self.corners.size and self.is_watertight and self.integrals.volume > 0)

    @cached_property
    def integrals(self) -> Integrals:
        """Summed over the tetrahedra between each triangle and a point nearby."""
        origin = self.points.mean(axis=1)
        places = self.places - origin[:, None, None]
        volumes, sums = dot(places[:, 0], self._crossed) / 6, places.sum(axis=1)
        volume = float(volumes.sum())
        center = sums @ volumes / 4 / (volume or np.inf)
        squares = sum((each * volumes) @ each.T for each in (sums, *places.swapaxes(0, 1))) / 20
        squares -= volume * np.outer(center, center)
        return Integrals(volume, origin + center, np.trace(squares) * np.eye(3) - squares)

    def within(self, box: Floats) -> Floats:
        """The `places` of the triangles whose bounds reach into the box between two corners."""
        lows, highs = self._bounds
        return self.places.compress(
            ((lows <= box[1, :, None]) & (highs >= box[0, :, None])).all(axis=0), axis=2
        )

    @cached_property
    def _bounds(self) -> tuple[Floats, Floats]:
        return self.places.min(axis=1), self.places.max(axis=1)

    def hinges(self) -> Hinges:
        """In the order of their ends."""
        starts, ends = self.corners.ravel(), self.corners[_NEXT].ravel()
        keys = np.maximum(starts, ends) << 32 | np.minimum(starts, ends)
        order = keys.argsort()
        keys = keys[order]
        pairs = np.flatnonzero(keys[1:] == keys[:-1])
        one, other, keys = order[pairs], order[pairs + 1], keys[pairs]
        facets = np.array([one, other]) % self.corners.shape[1]
        first, second = (self.normals.take(each, axis=1) for each in facets)
        along, turn = self.sides.reshape(3, -1).take(one, axis=1), cross(first, second)
        lengths = np.sqrt(dot(along, along))
        return Hinges(
            np.column_stack([keys & 0xFFFFFFFF, keys >> 32]),
            facets.T,
            lengths,
            (self.doubled_areas[facets] / np.maximum(lengths, 1e-12)).T,
            np.arccos(dot(first, second).clip(-1, 1)),
            dot(turn, along) > -1e-9 * lengths,
        )

    def corner_angles(self) -> Floats:
        """In rad, indexed [corner, triangle]; none in a triangle without area."""
        angles = np.arctan2(self.doubled_areas, -dot(self.sides, self.sides[:, _LAST]))
        return np.asarray(angles * (angles.min(axis=0) > 1e-8))


def dot(first: Floats, second: Floats) -> Floats:
    """Of vectors whose coordinates run down the first axis."""
    return np.asarray(first[0] * second[0] + first[1] * second[1] + first[2] * second[2])


def cross(first: Floats, second: Floats) -> Floats:
    """Of vectors whose coordinates run down the first axis."""
    (a, b, c), (x, y, z) = first, second
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x])
