"""Closed outlines in one plane, divided where they meet. Points are complex numbers, in mm."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.parts.arcs import Points, arc_center
from gearwright.sizing.parts.outlines import Vertex
from gearwright.sizing.parts.regions import Floats

SAME = 1e-5  # mm; corners are rounded to a tenth of it
_NEAR = 1e-3  # mm; where paths meet at a slight angle, the place is no better known
_PROBE = 0.4637  # of an edge's length: where nothing is likely to be by design


class IrregularError(Exception):
    """A shape that only the kernel's booleans can build."""


class Path(NamedTuple):
    """A circle about `origin`; or, with no `radius`, a line through it along the unit vector `way`.

    A place on a line is its distance from the origin, and on a circle its angle from +X in rad.
    """

    origin: complex
    radius: float = 0.0
    way: complex = 0j

    def at(self, place: float) -> complex:
        """The point at a place."""
        return self.origin + (cmath.rect(self.radius, place) if self.radius else self.way * place)

    def place_of(self, point: complex) -> float:
        """The place nearest to a point; on a circle, from 0 to 2π."""
        offset = point - self.origin
        return cmath.phase(offset) % math.tau if self.radius else (offset / self.way).real

    def distance(self, point: complex) -> float:
        """From a point."""
        offset = point - self.origin
        return abs(abs(offset) - self.radius if self.radius else (offset / self.way).imag)


class Edge(NamedTuple):
    """A stretch of a path from one node to the next, and the outlines round what lies on each side."""

    path: Path
    start: int
    end: int
    first: float
    last: float
    left: frozenset[int]
    right: frozenset[int]


@dataclass(frozen=True)
class Plan:
    """Edges meet only at `nodes`. A circle runs anticlockwise, and none of its edges passes the angle 0."""

    nodes: list[complex]
    edges: list[Edge]


class _Span(NamedTuple):
    """A side of an outline, which runs `forward` if from the `first` place to the `last`."""

    path: Path
    first: float
    last: float
    outline: int
    forward: bool

    def holds(self, point: complex) -> bool:
        """Whether a point of its path lies between its ends."""
        return self.first < self.path.place_of(point) < self.last


def divided(outlines: Sequence[Sequence[Vertex]]) -> Plan:
    """The plan of anticlockwise outlines. One that runs out along a line and back encloses nothing."""
    spans = [*_spans(outlines)]
    ends = [(each.path.at(each.first), each.path.at(each.last)) for each in spans]
    boxes = np.array([_box(span, *pair) for span, pair in zip(spans, ends, strict=True)])
    points = [point for pair in ends for point in pair]
    for one, other in np.argwhere(np.triu(_touching(boxes, boxes))).tolist():
        if spans[one].outline != spans[other].outline and spans[one].path != spans[other].path:
            points += _crossings(spans[one], spans[other], ends[one] + ends[other])
    nodes, numbers = _gathered(points)

    stops = [{numbers[2 * n]: span.first, numbers[2 * n + 1]: span.last} for n, span in enumerate(spans)]
    spots = np.array([(node.real, node.imag) * 2 for node in nodes])
    for index, node in np.argwhere(_touching(boxes, spots)).tolist():
        span = spans[index]
        if node not in stops[index] and span.path.distance(nodes[node]) < SAME and span.holds(nodes[node]):
            stops[index][node] = span.path.place_of(nodes[node])
    stretches: dict[tuple[Path, int, int], tuple[float, float, list[_Span]]] = {}
    for span, places in zip(spans, stops, strict=True):
        for start, end in pairwise(sorted(places, key=places.__getitem__)):
            stretches.setdefault((span.path, start, end), (places[start], places[end], []))[2].append(span)
    return Plan(nodes, [*_edges(stretches, outlines)])


def encloses(outline: Sequence[Vertex], points: Points) -> NDArray[np.bool_]:
    """Whether an outline winds round each point."""
    starts, bulges = (
        np.array([complex(x, y) for x, y, _ in outline]),
        np.array([each.bulge for each in outline]),
    )
    rays = starts - points[:, None]
    turns = np.angle(np.roll(rays, -1, axis=1) * rays.conj())
    # From within its circle an arc turns its own way, and is seen under more than half its sweep.
    own_way = (turns * np.sign(bulges)) % math.tau
    half_sweeps = 2 * np.arctan(np.abs(bulges))
    within = (bulges != 0) & (own_way > half_sweeps) & (own_way < half_sweeps + math.pi)
    return np.asarray(np.abs(np.where(within, own_way * np.sign(bulges), turns).sum(axis=1)) > math.pi)


def signed_area(outline: Sequence[Vertex]) -> float:
    """In mm², positive if it runs anticlockwise."""
    area = 0.0
    for (x, y, bulge), (next_x, next_y, _) in pairwise([*outline, outline[0]]):
        area += (x * next_y - y * next_x) / 2
        if bulge:
            sweep = 4 * math.atan(bulge)
            area += (
                ((next_x - x) ** 2 + (next_y - y) ** 2)
                * (sweep - math.sin(sweep))
                / (4 - 4 * math.cos(sweep))
            )
    return area


def _spans(outlines: Sequence[Sequence[Vertex]]) -> Iterator[_Span]:
    """Sides that lie on one line or circle share its path."""
    sides = [
        (complex(*one[:2]), complex(*other[:2]), one.bulge, index)
        for index, outline in enumerate(outlines)
        for one, other in pairwise([*outline, outline[0]])
        if one[:2] != other[:2]
    ]
    sides.sort(key=lambda side: -abs(side[1] - side[0]))  # The longest knows its path best.
    lines, arcs = [side for side in sides if not side[2]], [side for side in sides if side[2]]

    starts, ends = (np.array([side[n] for side in lines], complex) for n in (0, 1))
    ways = (ends - starts) / np.abs(ends - starts)
    off = [np.abs(((each[:, None] - starts) / ways).imag) for each in (starts, ends)]
    for (start, end, _, index), leader in zip(lines, _leaders(np.maximum(*off) < SAME), strict=True):
        path = Path(lines[leader][0], way=complex(ways[leader]))
        first, last = path.place_of(start), path.place_of(end)
        yield _Span(path, min(first, last), max(first, last), index, first < last)

    centers = np.array([arc_center(*side[:3]) for side in arcs], complex)
    radii = np.abs(centers - [side[0] for side in arcs])
    alike = np.abs(centers[:, None] - centers) + np.abs(radii[:, None] - radii) < SAME
    for (start, end, bulge, index), leader in zip(arcs, _leaders(alike), strict=True):
        path = Path(complex(centers[leader]), float(radii[leader]))
        first = path.place_of(start if bulge > 0 else end)
        last = first + 4 * math.atan(abs(bulge))
        for low, high in ((first, min(last, math.tau)), (0.0, last - math.tau)):
            if (high - low) * path.radius > SAME:
                yield _Span(path, low, high, index, bulge > 0)


def _leaders(alike: NDArray[np.bool_]) -> list[int]:
    """For each row, the first column that it is like, or whatever that follows in turn."""
    leaders: list[int] = alike.argmax(axis=1).tolist() if alike.size else []
    for index, leader in enumerate(leaders):
        leaders[index] = leaders[leader]
    return leaders


def _box(span: _Span, start: complex, end: complex) -> tuple[float, float, float, float]:
    """The least x and y of a span, and the greatest, with a margin."""
    points = [start, end]
    if span.path.radius:
        points += [
            span.path.at(n * math.pi / 2) for n in (1, 2, 3) if span.first < n * math.pi / 2 < span.last
        ]
    xs, ys = [each.real for each in points], [each.imag for each in points]
    return min(xs) - SAME, min(ys) - SAME, max(xs) + SAME, max(ys) + SAME


def _touching(boxes: Floats, others: Floats) -> NDArray[np.bool_]:
    left, low, right, high = boxes.T[:, :, None]
    others = np.ascontiguousarray(others.T)
    return np.asarray((left <= others[2]) & (low <= others[3]) & (right >= others[0]) & (high >= others[1]))


def _crossings(one: _Span, other: _Span, ends: Sequence[complex]) -> list[complex]:
    """Where two spans cross or touch, unless one of their `ends` stands for that."""

    def is_an_end(point: complex) -> bool:
        near = (end for end in ends if abs(end - point) < _NEAR)
        return any(one.path.distance(end) + other.path.distance(end) < SAME for end in near)

    points = _meetings(one.path, other.path)
    return [each for each in points if one.holds(each) and other.holds(each) and not is_an_end(each)]


def _meetings(one: Path, other: Path) -> list[complex]:
    """The points that two paths share."""
    if one.radius < other.radius:
        one, other = other, one
    offset = other.origin - one.origin
    if not one.radius:
        sine = (other.way / one.way).imag
        return [other.at(-(offset / one.way).imag / sine)] if sine else []
    # They lie on a chord of the larger circle, at `reach` from its centre along `normal`.
    if not other.radius:
        normal, reach = 1j * other.way, (offset / other.way).imag
        depth = one.radius - abs(reach)
    elif distance := abs(offset):
        normal, reach = offset / distance, (distance**2 + one.radius**2 - other.radius**2) / (2 * distance)
        depth = other.radius - abs(distance - one.radius)
    else:
        return []
    if depth < SAME:
        return [one.origin + normal * math.copysign(one.radius, reach)] if depth > -SAME else []
    half = math.sqrt(max(one.radius**2 - reach**2, 0.0))
    return [one.origin + normal * complex(reach, side) for side in (half, -half)]


def _gathered(points: list[complex]) -> tuple[list[complex], list[int]]:
    """The distinct points, and which of those each point is."""
    nodes: list[complex] = []
    numbers, squares = [], dict[tuple[int, int], int]()
    for point in points:
        x, y = round(point.real / SAME), round(point.imag / SAME)
        if (number := squares.get((x, y))) is None:
            number = len(nodes)
            nodes.append(point)
            squares.update({(x + across, y + up): number for across in (-1, 0, 1) for up in (-1, 0, 1)})
        numbers.append(number)
    return nodes, numbers


def _edges(
    stretches: dict[tuple[Path, int, int], tuple[float, float, list[_Span]]],
    outlines: Sequence[Sequence[Vertex]],
) -> Iterator[Edge]:
    """Each stretch, with the outlines that it lies in, and those that run along it."""
    probes = np.array(
        [key[0].at(first + _PROBE * (last - first)) for key, (first, last, _) in stretches.items()]
    )
    around: list[set[int]] = [set() for _ in probes]
    for index, outline in enumerate(outlines):
        for edge in np.flatnonzero(encloses(outline, probes)).tolist():
            around[edge].add(index)
    for ((path, start, end), (first, last, spans)), inside in zip(stretches.items(), around, strict=True):
        left, right = ({span.outline for span in spans if span.forward == way} for way in (True, False))
        inside -= left | right
        yield Edge(
            path, start, end, first, last, frozenset(inside | left - right), frozenset(inside | right - left)
        )
