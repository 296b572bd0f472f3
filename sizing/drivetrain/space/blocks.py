"""Blocks and cylinders that lie along X, Y and Z, and the least gap among many of them. In mm."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import ORIGIN, Axis, Envelope
from gearwright.sizing.parts.shapes import Vector

# One side of a block: the index of its axis, and −1 or 1.
Face = tuple[int, int]
FACES: tuple[Face, ...] = ((0, -1), (0, 1), (1, -1), (1, 1), (2, -1), (2, 1))
SIDES, (FLOOR, LID) = FACES[:4], FACES[4:]
TINY = 1e-6


def face_of(outward: Vector) -> Face:
    """The side that looks in a direction."""
    index = axes.index_of(outward)
    return index, 1 if outward[index] > 0 else -1


def outward_of(face: Face) -> Vector:
    """The direction that a side looks in."""
    return placed(ORIGIN, face[0], face[1])


def across(index: int) -> list[int]:
    """The two other axes."""
    return [other for other in range(3) if other != index]


def placed(point: Vector, index: int, coordinate: float) -> Vector:
    """A point with one coordinate replaced."""
    x, y, z = (float(coordinate) if axis == index else point[axis] for axis in range(3))
    return x, y, z


@dataclass(frozen=True)
class Block:
    """A cuboid between two corners, whose upright edges are rounded by `radius`."""

    name: str
    low: Vector
    high: Vector
    radius: float = 0.0

    @property
    def sides(self) -> Vector:
        """Its lengths along X, Y and Z."""
        return axes.along(self.high, self.low, -1)

    @property
    def middle(self) -> Vector:
        """Its centre."""
        return axes.along(self.low, self.sides, 0.5)

    def at(self, face: Face) -> float:
        """The coordinate of a side."""
        return (self.high if face[1] > 0 else self.low)[face[0]]

    def spanning(self, index: int, first: float, second: float, name: str = "") -> "Block":
        """The same block between two other coordinates along one axis, under another name if one is given."""
        low, high = sorted((first, second))
        return Block(
            name or self.name, placed(self.low, index, low), placed(self.high, index, high), self.radius
        )

    def grown(self, distances: Mapping[Face, float], radius: float = 0.0) -> "Block":
        """The block with each of those sides moved out."""
        low, high = self.low, self.high
        for (index, way), distance in distances.items():
            if way < 0:
                low = placed(low, index, low[index] - distance)
            else:
                high = placed(high, index, high[index] + distance)
        return Block(self.name, low, high, radius)

    def carried(self, frame: Axis) -> "Block":
        """The block that is given in a frame."""
        return bounds_of_points(frame.points((self.low, self.high)))

    def beyond(self, point: Vector, face: Face) -> float:
        """How far a point lies outside a side; negative within it."""
        return face[1] * (point[face[0]] - self.at(face))

    def holds(self, point: Vector) -> bool:
        """Whether a point lies in it or on it."""
        (left, front, bottom), (x, y, z), (right, back, top) = self.low, point, self.high
        return max(left - x, x - right, front - y, y - back, bottom - z, z - top) <= TINY


Body = Block | Envelope


def bounds(body: Body) -> Block:
    """The least block round a body."""
    if isinstance(body, Block):
        return body
    x, y, z = (axes.extent(body, index) for index in range(3))
    return Block(body.name, (x[0], y[0], z[0]), (x[1], y[1], z[1]))


def bounds_of(bodies: Iterable[Body]) -> Block:
    """The least block round some bodies."""
    return bounds_of_points(corner for block in map(bounds, bodies) for corner in (block.low, block.high))


def bounds_of_points(points: Iterable[Vector]) -> Block:
    """The least block round some points."""
    x, y, z = zip(*points, strict=True)
    return Block("", (min(x), min(y), min(z)), (max(x), max(y), max(z)))


def gap(first: Body, second: Body) -> float:
    """At most the distance between two bodies; negative if they overlap. A block's rounding is ignored."""
    if isinstance(first, Envelope):
        return axes.gap(first, second) if isinstance(second, Envelope) else gap(second, first)
    box = bounds(second)
    apart = [max(first.low[i] - box.high[i], box.low[i] - first.high[i]) for i in range(3)]
    if isinstance(second, Block):
        return max(apart)
    index, radius = face_of(second.direction)[0], second.diameter / 2
    return max(apart[index], math.hypot(*(max(apart[i] + radius, 0) for i in across(index))) - radius)


class Crowd:
    """Bodies that others must keep their distance from. Gaps over `horizon` are not looked for."""

    def __init__(self, horizon: float, bodies: Iterable[Body] = ()) -> None:
        self._horizon = horizon
        self._bodies: list[tuple[list[float], list[float], Body]] = []
        self.add(*bodies)

    def add(self, *bodies: Body) -> None:
        """Takes in more bodies."""
        for body in bodies:
            box, room = bounds(body), self._horizon
            self._bodies.append(([each - room for each in box.low], [each + room for each in box.high], body))

    def nearest(self, *bodies: Body) -> tuple[float, str]:
        """The least gap to any of some other bodies, and words for where it is."""
        least = self._horizon, "nothing is nearer"
        for body in bodies:
            box = bounds(body)
            (left, front, bottom), (right, back, top) = box.low, box.high
            for low, high, other in self._bodies:
                if low[0] < right and high[0] > left and low[2] < top and high[2] > bottom:  # noqa: SIM102
                    if low[1] < back and high[1] > front:
                        least = min(least, (gap(body, other), f"between {body.name} and {other.name}"))
        return least
