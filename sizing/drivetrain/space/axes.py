"""Frames, and the room between cylinders that lie along X, Y or Z. In mm."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from gearwright.sizing.parts.shapes import Vector

ORIGIN: Vector = (0.0, 0.0, 0.0)
X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)
DOWN: Vector = (0.0, 0.0, -1.0)


@dataclass(frozen=True)
class Envelope:
    """The cylinder that something sweeps or fills, from `start` along `direction`.

    `speed` is the greatest rpm that it turns at. A gear has a `tooth_depth`, and the number of its `stage`.
    """

    name: str
    start: Vector
    direction: Vector
    length: float
    diameter: float
    speed: float = 0.0
    tooth_depth: float = 0.0
    stage: int = 0


def along(point: Vector, direction: Vector, distance: float) -> Vector:
    """The point that lies a distance further along a direction."""
    (x, y, z), (a, b, c) = point, direction
    return (
        round(x + distance * a, 9) + 0.0,
        round(y + distance * b, 9) + 0.0,
        round(z + distance * c, 9) + 0.0,
    )


def reversed_direction(direction: Vector) -> Vector:
    """The opposite direction."""
    return along(ORIGIN, direction, -1.0)


def dot(first: Vector, second: Vector) -> float:
    """The scalar product."""
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def cross(first: Vector, second: Vector) -> Vector:
    """The vector product."""
    (a, b, c), (d, e, f) = first, second
    return b * f - c * e + 0.0, c * d - a * f + 0.0, a * e - b * d + 0.0


@dataclass(frozen=True)
class Axis:
    """A frame: its own Z is `direction`, and heights along it count from `origin`."""

    origin: Vector
    direction: Vector
    own_x: Vector | None = None

    @property
    def across(self) -> Vector:
        """Its own X."""
        return self.own_x or (Y if self.direction[0] else X)

    @property
    def directions(self) -> tuple[Vector, Vector, Vector]:
        """Its own X, Y and Z."""
        return self.across, cross(self.direction, self.across), self.direction

    def vector(self, own: Vector) -> Vector:
        """A vector that is given in this frame."""
        x, y, z = (round(dot(own, row), 9) + 0.0 for row in zip(*self.directions, strict=True))
        return x, y, z

    def points(self, own: Iterable[Vector]) -> tuple[Vector, ...]:
        """Points that are given in this frame."""
        return tuple(along(self.origin, self.vector(point), 1) for point in own)

    def own_vector(self, vector: Vector) -> Vector:
        """The same vector, in this frame."""
        x, y, z = (dot(vector, direction) + 0.0 for direction in self.directions)
        return x, y, z

    def own_point(self, point: Vector) -> Vector:
        """The same point, in this frame."""
        return self.own_vector(along(point, self.origin, -1))

    def carrying(self, own: "Axis") -> "Axis":
        """A frame that is given in this one."""
        return Axis(self.shifted(own.origin).origin, self.vector(own.direction), self.vector(own.across))

    def shifted(self, own: Vector) -> "Axis":
        """The parallel frame at one of its own points."""
        return Axis(along(self.origin, self.vector(own), 1), self.direction, self.own_x)

    def at(self, height: float) -> "Axis":
        """The parallel frame at a height."""
        return self.shifted((0.0, 0.0, height))

    def point(self, height: float) -> Vector:
        """The point of the axis at a height."""
        return along(self.origin, self.direction, height)

    def outward(self, way: int) -> Vector:
        """The direction towards its lower (−1) or upper (1) end."""
        return along(ORIGIN, self.direction, way)

    def azimuth(self, direction: Vector) -> float:
        """The angle in radians of a direction about the axis, from its own X."""
        x, y, _ = self.own_vector(direction)
        return math.atan2(y, x)

    def heights(self, low: Vector, high: Vector) -> tuple[float, float]:
        """The heights at which the axis enters and leaves a block."""
        first, second = sorted(self.own_point(corner)[2] for corner in (low, high))
        return first, second

    def cylinder(self, name: str, start: float, end: float, diameter: float) -> Envelope:
        """The cylinder between two heights."""
        return Envelope(name, self.point(start), self.direction, end - start, diameter)


UPRIGHT = Axis(ORIGIN, Z)


def extent(body: Envelope, index: int) -> tuple[float, float]:
    """How far a cylinder reaches along X, Y or Z (`index` 0, 1 or 2)."""
    start, way = body.start[index], body.direction[index]
    if not way:
        return start - body.diameter / 2, start + body.diameter / 2
    return (start, start + body.length) if way > 0 else (start - body.length, start)


def bounds(bodies: Iterable[Envelope], index: int) -> tuple[float, float]:
    """How far some cylinders reach together."""
    lows, highs = zip(*(extent(body, index) for body in bodies), strict=True)
    return min(lows), max(highs)


def index_of(direction: Vector) -> int:
    """0, 1 or 2 for a direction along X, Y or Z."""
    return 0 if direction[0] else 1 if direction[1] else 2


def _apart(first: Envelope, second: Envelope, index: int) -> float:
    (low, high), (start, end) = extent(first, index), extent(second, index)
    return max(low - end, start - high)


def gap(first: Envelope, second: Envelope) -> float:
    """By how much one cylinder could grow on every side before it met the other; negative if they overlap."""
    own, other = index_of(first.direction), index_of(second.direction)
    if own == other:
        offset = math.hypot(*(first.start[i] - second.start[i] for i in range(3) if i != own))
        return max(_apart(first, second, own), offset - (first.diameter + second.diameter) / 2)
    lengths = (first, other, extent(second, other)), (second, own, extent(first, own))

    def meet(growth: float) -> bool:
        # Each circle reaches furthest along the common normal where the other's length lies nearest to it.
        reach = 0.0
        for body, index, (low, high) in lengths:
            aside = max(low - body.start[index] - growth / 2, body.start[index] - high - growth / 2, 0.0)
            radius = (body.diameter + growth) / 2
            if aside > radius:
                return False
            reach += math.sqrt(radius**2 - aside**2)
        normal = 3 - own - other
        return reach >= abs(first.start[normal] - second.start[normal])

    low = max(_apart(first, second, index) for index in range(3))
    high = low + (first.diameter + second.diameter)
    if meet(low + 1e-9):
        return low
    while high - low > 0.01:
        middle = (low + high) / 2
        low, high = (low, middle) if meet(middle) else (middle, high)
    return low
