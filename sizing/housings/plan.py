"""A housing seen along its parallel shafts: the taut line round some circles, and lobes that stand on it.

A point is a complex number, X + iZ, in mm.
"""

import cmath
import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import Axis, Envelope
from gearwright.sizing.parts.arcs import Points, sample_loop
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.outlines import belt_outline, tangent_normal
from gearwright.sizing.parts.shapes import Corner, Vector

STAND_OFF = 0.25  # of a fillet from what it joins, which leaves a short straight between their arcs
_WAYS = np.exp(1j * np.radians(np.arange(0, 360, 5)))


def in_plan(point: Vector) -> complex:
    """Where a point or a direction lies."""
    return complex(point[0], point[2])


def circle(center: complex, radius: float) -> Corner:
    """As a corner of an outline; concave if the radius is negative."""
    return Corner(round(center.real, 6) + 0.0, round(center.imag, 6) + 0.0, radius)


def center_of(corner: Corner) -> complex:
    """That of a corner's circle."""
    return complex(corner.x, corner.y)


def from_segment(point: complex, start: complex, end: complex) -> float:
    """The distance from a point to a straight stretch."""
    along = ((point - start) / (end - start)).real if end != start else 0.0
    return abs(point - start - min(max(along, 0), 1) * (end - start))


@dataclass(frozen=True)
class Strip:
    """All that lies within `radius` of a straight stretch; a disc if that has no length."""

    start: complex
    end: complex
    radius: float

    def gap(self, other: "Strip") -> float:
        """To another; negative if they overlap."""

        def straddles(one: Strip, two: Strip) -> bool:
            way = (one.end - one.start).conjugate()
            return ((two.start - one.start) * way).imag * ((two.end - one.start) * way).imag < 0

        ends = ((self, other), (other, self))
        apart = min(
            from_segment(end, two.start, two.end) for one, two in ends for end in (one.start, one.end)
        )
        return (0 if all(straddles(*each) for each in ends) else apart) - self.radius - other.radius

    def gaps(self, points: Points) -> np.ndarray:
        """To each of many points; negative within it."""
        run, own = self.end - self.start, points - self.start
        along = np.clip((own / run).real, 0, 1) if run else 0.0
        return np.asarray(np.abs(own - along * run) - self.radius)

    def turned(self, turn: complex) -> "Strip":
        """The same, multiplied by a number of size 1."""
        return Strip(self.start * turn, self.end * turn, self.radius)


def disc(center: complex, radius: float) -> Strip:
    """A strip of no length."""
    return Strip(center, center, radius)


def swept_circles(body: Envelope, clearance: float, least: float) -> Iterator[Corner]:
    """Circles of at least the radius `least`, whose hull clears a body."""
    if body.direction[1]:
        yield circle(in_plan(body.start), max(math.ceil(2 * (body.diameter / 2 + clearance)) / 2, least))
        return
    inset = 0.7 * max(least - clearance, 0)
    (left, right), (low, high) = (axes.extent(body, index) for index in (0, 2))
    for x in (left + inset, right - inset):
        for z in (low + inset, high - inset):
            yield circle(complex(x, z), max(least, clearance))


@dataclass(frozen=True)
class Lobe:
    """Convex `corners`, anticlockwise, that stand on a contour at `station`.

    A fillet beside it has its centre where `clear`, a point's distance from the lobe, is its radius.
    """

    station: float
    corners: tuple[Corner, ...]
    clear: Callable[[complex], float]


@dataclass(frozen=True)
class Contour:
    """A convex outline. A station is the distance along it, anticlockwise."""

    corners: tuple[Corner, ...]

    @classmethod
    def round(cls, circles: Iterable[Corner]) -> "Contour":
        """The taut line round them."""
        return cls(hull(list(dict.fromkeys(circles))))

    def grown(self, distance: float) -> "Contour":
        """The parallel contour."""
        return Contour(tuple(Corner(each.x, each.y, each.radius + distance) for each in self.corners))

    def turned(self, turn: complex) -> "Contour":
        """The same, multiplied by a number of size 1."""
        return Contour(tuple(circle(center_of(each) * turn, each.radius) for each in self.corners))

    @cached_property
    def _arcs(self) -> list[tuple[float, float, float]]:
        """Of each corner: the station and the normal at which its arc begins, and its sweep, in radians."""
        if len(self.corners) == 1:
            return [(0.0, 0.0, math.tau), (math.tau * self.corners[0].radius, 0.0, 0.0)]
        following = [*self.corners[1:], self.corners[0]]
        leaving = [tangent_normal(*pair) for pair in zip(self.corners, following, strict=True)]
        arcs, station = [], 0.0
        for index, (corner, after) in enumerate(zip(self.corners, following, strict=True)):
            sweep = (leaving[index] - leaving[index - 1] + 1e-9) % math.tau - 1e-9
            arcs.append((station, leaving[index - 1], sweep))
            straight = abs(center_of(after) - center_of(corner)) ** 2 - (after.radius - corner.radius) ** 2
            station += corner.radius * sweep + math.sqrt(max(straight, 0))
        return [*arcs, (station, 0.0, 0.0)]

    @property
    def length(self) -> float:
        """All the way round."""
        return self._arcs[-1][0]

    def at(self, station: float, offset: float = 0.0) -> complex:
        """The point that lies `offset` outside it at a station."""
        station %= self.length
        index = min(bisect_right(self._arcs, (station, math.inf)), len(self.corners)) - 1
        (start, normal, sweep), corner = self._arcs[index], self.corners[index]
        turned = min((station - start) / corner.radius, sweep)
        straight = station - start - turned * corner.radius
        return center_of(corner) + cmath.rect(1, normal + turned) * (corner.radius + offset + 1j * straight)

    @cached_property
    def points(self) -> Points:
        """At about every millimetre of station, from 0."""
        stations = np.linspace(0, self.length, min(math.ceil(self.length), 720), endpoint=False)
        index = np.searchsorted([arc[0] for arc in self._arcs[:-1]], stations, "right") - 1
        start, normal, sweep = np.array(self._arcs)[index].T
        x, y, radius = np.array([(each.x, each.y, each.radius) for each in self.corners])[index].T
        turned = np.minimum((stations - start) / radius, sweep)
        return np.asarray(
            x + 1j * y + np.exp(1j * (normal + turned)) * (radius + 1j * (stations - start - turned * radius))
        )

    @cached_property
    def _closed(self) -> Points:
        return np.append(self.points, self.points[0])

    def station_of(self, index: int) -> float:
        """That of one of its `points`."""
        return index * self.length / len(self.points)

    def underside(self, x: float) -> tuple[float, float]:
        """The station and the height at which it passes under that X."""
        rising = np.roll(self.points, -1).real > self.points.real
        index = int(np.where(rising, np.abs(self.points.real - x), np.inf).argmin())
        return self.station_of(index), float(self.points[index].imag)

    def reach(self, way: complex) -> float:
        """How far it reaches in a direction."""
        return max((center_of(each) * way.conjugate()).real + each.radius for each in self.corners)

    def beyond(self, points: Points) -> np.ndarray:
        """How far each point lies outside it; negative within."""
        ways = np.append(_WAYS, np.exp(1j * np.array([normal for _, normal, _ in self._arcs])))
        reaches = [self.reach(way) for way in ways.tolist()]
        return np.asarray(((points[:, None] * ways.conj()).real - reaches).max(axis=1))

    def hit(self, start: complex, way: complex) -> complex:
        """Where a ray from a point within, along a direction of size 1, meets it."""
        own = (self._closed - start) * way.conjugate()
        left = own.imag > 0
        index = int((left[1:] > left[:-1]).argmax())
        first, second = own[index : index + 2].tolist()
        return complex(
            start + way * (first.real - first.imag * (second - first).real / (second - first).imag)
        )

    def area(self, below: float = math.inf) -> float:
        """Of the part of it that lies under a height."""
        loop = sample_loop(belt_outline(self.corners), 0.02)
        points = np.linspace(loop[:-1], loop[1:], 16, endpoint=False).T.ravel()
        x, z = points.real, np.minimum(points.imag, below)
        return float(np.sum(x * np.roll(z, -1) - np.roll(x, -1) * z) / 2)

    def with_lobes(self, lobes: Sequence[Lobe], fillet: float) -> tuple[Corner, ...]:
        """The outline with lobes on it, each between two fillets of that radius."""
        if not lobes:
            return self.corners
        lobes = sorted(lobes, key=lambda lobe: lobe.station % self.length)
        feet = [[self.fillet_station(lobe, way, fillet) for way in (-1, 1)] for lobe in lobes]
        fillets = [[circle(self.at(each, fillet + STAND_OFF), -fillet) for each in both] for both in feet]
        corners: list[Corner] = []
        for index, lobe in enumerate(lobes):
            after = (index + 1) % len(lobes)
            between = self._corners_between(feet[index][1], feet[after][0])
            line = [each for each, _ in groupby([fillets[index][1], *between, fillets[after][0]])]
            # A line that wraps most of a lone circle turns as far as one that passes it by.
            wraps = len(line) == 3 and (feet[after][0] - feet[index][1]) % self.length > self.length / 2
            corners += [fillets[index][0], *lobe.corners, *(line if wraps else _taut(line))[:-1]]
        return tuple(
            each for each, before in zip(corners, corners[-1:] + corners, strict=False) if each != before
        )

    def fillet_station(self, lobe: Lobe, way: int, fillet: float) -> float:
        """That of the fillet before (−1) or after (1) a lobe, by false position."""

        def spare(distance: float) -> float:
            return lobe.clear(self.at(lobe.station + way * distance, fillet + STAND_OFF)) - fillet

        high = float(next(step for step in range(4, math.ceil(self.length), 4) if spare(step) >= 0))
        low = high - 4
        under, over = spare(low), spare(high)
        middle, miss = (low, 0.0) if under >= 0 else (high, over)
        while abs(miss) > 1e-10:
            miss = spare(middle := (low * over - high * under) / (over - under))
            if miss < 0:
                low, under, over = middle, miss, over * max(1 - miss / under, 0.5)
            else:
                high, over, under = middle, miss, under * max(1 - miss / over, 0.5)
        return lobe.station + way * middle

    def _corners_between(self, start: float, end: float) -> list[Corner]:
        """Those whose arcs lie at least partly between two stations."""
        start %= self.length
        end = start + (end - start) % self.length
        return [
            corner
            for lap in (0.0, self.length)
            for corner, (station, _, sweep) in zip(self.corners, self._arcs, strict=False)
            if station + lap < end and station + lap + sweep * corner.radius > start
        ]


def _taut(corners: list[Corner]) -> list[Corner]:
    """Without any corner between the first and the last that the line passes by, or that is repeated."""
    corners = [each for each, _ in groupby(corners)]
    for index in range(1, len(corners) - 1):
        arriving, leaving = (tangent_normal(*corners[at : at + 2]) for at in (index - 1, index))
        if (leaving - arriving) % math.tau > 1.75 * math.pi:
            return _taut(corners[:index] + corners[index + 1 :])
    return corners


@dataclass(frozen=True)
class Side:
    """The frame of a part on the front (`way` −1) or the back (1): its Z points outwards, and its Y up.

    Its origin lies at the point `origin` of the plan, in the plane y = `plane`.
    """

    way: int
    origin: complex
    plane: float

    @property
    def name(self) -> str:
        """What a part there is called."""
        return "back" if self.way > 0 else "front"

    @property
    def frame(self) -> Axis:
        """In the housing."""
        return self.axis(self.origin)

    def axis(self, point: complex, height: float = 0.0) -> Axis:
        """The parallel frame at a point of the plan, and a height."""
        origin = point.real, self.plane + self.way * height, point.imag
        return Axis(origin, (0.0, float(self.way), 0.0), (-float(self.way), 0.0, 0.0))

    def point(self, point: complex, height: float) -> Vector:
        """A point of the plan at a height, in its own frame."""
        own = point - self.origin
        return round(-self.way * own.real, 6) + 0.0, round(own.imag, 6) + 0.0, round(height, 6)

    def outline(self, corners: Sequence[Corner]) -> tuple[Corner, ...]:
        """An outline of the plan, in its own frame."""
        own = (Corner(*self.point(center_of(each), 0)[:2], each.radius) for each in corners)
        return tuple(own)[:: -self.way]
