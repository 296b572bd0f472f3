"""The walls and floors of a terraced shape, as loops of edges that neighbouring faces share."""

import cmath
import math
import operator
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gearwright.geometry.terraces.levels import Columns, Level, Stack, combined, flat
from gearwright.geometry.terraces.plan import SAME, Edge, IrregularError, Path, Plan, encloses, signed_area
from gearwright.sizing.parts.outlines import Vertex

_SEAM = math.tau - 1e-4  # rad; beyond it a round surface has come back to where it started

# A node of the plan, and a height.
Corner = tuple[int, float]
# A wall along a path, or a floor.
Surface = Path | Level


@dataclass(frozen=True, eq=False)
class Rim:
    """An edge in space: over a path, from its `first` place to its `last`; or upright, with no `track`."""

    start: Corner
    end: Corner
    track: tuple[Path, Level] | None = None
    first: float = 0.0
    last: float = 0.0


class Side(NamedTuple):
    """A rim as one face uses it, and where it starts and ends on that face's chart, in its own order.

    The chart of a flat is the plan. That of a wall or a cone has the place or the angle across, and Z upward.
    """

    rim: Rim
    forward: bool
    start: complex
    end: complex

    @property
    def tail(self) -> complex:
        """Where the face's loop comes to it, on the chart."""
        return self.start if self.forward else self.end

    @property
    def head(self) -> complex:
        """Where the loop leaves it."""
        return self.end if self.forward else self.start

    @property
    def corners(self) -> tuple[Corner, Corner]:
        """Those at its tail and at its head."""
        return (self.rim.start, self.rim.end) if self.forward else (self.rim.end, self.rim.start)


class Face(NamedTuple):
    """It lies to the left of its loops on the chart, and is `outward` if the chart is seen from outside."""

    surface: Surface
    outward: bool
    loops: list[list[Side]]


def is_round(surface: Surface) -> bool:
    """Whether it is a cylinder or a cone."""
    return bool(surface.radius) if isinstance(surface, Path) else not surface.is_flat


def faces_of(plan: Plan, columns: Columns) -> list[Face]:
    """Each as large as it can be, and with as few edges."""
    found = {key: _loops(sides, key[0]) for key, sides in _Skin(plan, columns).sides.items()}
    meeting: dict[Corner, set[Rim]] = defaultdict(set)
    for rim, uses in Counter(side.rim for loops in found.values() for loop in loops for side in loop).items():
        if uses != 2:
            raise IrregularError("two bodies touch along an edge")
        meeting[rim.start].add(rim)
        meeting[rim.end].add(rim)
    idle = {at for at, rims in meeting.items() if len(rims) == 2 and len({rim.track for rim in rims}) == 1}
    joined: dict[Rim, Rim] = {}
    return [
        Face(surface, outward, nest)
        for (surface, outward), loops in found.items()
        for nest in _nested([_fewest_sides(loop, idle, joined) for loop in loops], surface)
    ]


class _Skin:
    """The `sides` on each surface. It is covered in scraps, and a side between two of those cancels."""

    def __init__(self, plan: Plan, columns: Columns) -> None:
        self.sides: dict[tuple[Surface, bool], dict[tuple[Rim, bool], Side]] = defaultdict(dict)
        self._nodes = plan.nodes
        self._uprights: dict[Corner, Rim] = {}
        stacks = [(edge, columns.stack(edge.left), columns.stack(edge.right)) for edge in plan.edges]
        self._heights: list[set[float]] = [set() for _ in plan.nodes]
        for edge, left, right in stacks:
            for node in (edge.start, edge.end):
                self._heights[node].update(level.height(plan.nodes[node]) for level in left + right)
        for edge, left, right in stacks:
            self._cover(edge, left, right)

    def _cover(self, edge: Edge, left: Stack, right: Stack) -> None:
        start, end = self._nodes[edge.start], self._nodes[edge.end]
        # Round its own axis a cone is as level as a flat.
        along = {
            level: flat(level.height(start))
            if not level.is_flat and edge.path.radius and abs(edge.path.origin - level.center) < SAME
            else level
            for level in left + right
        }
        rims = {
            level: Rim(
                (edge.start, level.height(start)),
                (edge.end, level.height(end)),
                (edge.path, level),
                edge.first,
                edge.last,
            )
            for level in along.values()
        }
        for on_left, own, other in ((True, left, right), (False, right, left)):
            for index, level in enumerate(own):
                rim, top = rims[along[level]], index % 2 == 1
                if not level.is_flat:
                    self._add_cone(level, top, edge.path, rim, on_left)
                elif level not in other[top::2]:
                    self._add(level, top, Side(rim, on_left, start, end))
            bare = combined(
                tuple(along[each] for each in own), tuple(along[each] for each in other), operator.gt
            )
            for low, high in zip(bare[::2], bare[1::2], strict=True):
                self._add_wall(edge.path, on_left, rims[low], rims[high])

    def _add_cone(self, cone: Level, top: bool, path: Path, rim: Rim, on_left: bool) -> None:
        tapers = cone.flare < 0  # Else its chart is the plan seen from below.
        beside = path.at((rim.first + rim.last) / 2) - cone.center
        if not path.radius and abs(beside.imag) < SAME and abs(path.way.imag) < SAME and beside.real > 0:
            middle = 0.0 if on_left == (path.way.real > 0) else math.tau  # on the seam
        else:
            middle = cmath.phase(beside) % math.tau
        start, end = (
            complex(middle + cmath.phase((self._nodes[node] - cone.center) / beside), z)
            for node, z in (rim.start, rim.end)
        )
        self._add(cone, top == tapers, Side(rim, on_left == tapers, start, end))

    def _add_wall(self, path: Path, outward: bool, low: Rim, high: Rim) -> None:
        for rim in (low, high):
            side = Side(rim, rim is low, complex(rim.first, rim.start[1]), complex(rim.last, rim.end[1]))
            self._add(path, outward, side)
        for rising, place, (node, bottom), (_, top) in (
            (False, low.first, low.start, high.start),
            (True, low.last, low.end, high.end),
        ):
            for below, above in pairwise(sorted(z for z in self._heights[node] if bottom <= z <= top)):
                if (node, below) not in self._uprights:
                    self._uprights[node, below] = Rim((node, below), (node, above))
                rim = self._uprights[node, below]
                self._add(path, outward, Side(rim, rising, complex(place, below), complex(place, above)))

    def _add(self, surface: Surface, outward: bool, side: Side) -> None:
        sides = self.sides[surface, outward]
        other = sides.get((side.rim, not side.forward))
        if other and abs(other.start - side.start) < math.pi:
            del sides[side.rim, other.forward]
        else:
            sides[side.rim, side.forward] = side


def _loops(sides: dict[tuple[Rim, bool], Side], surface: Surface) -> list[list[Side]]:
    """A round surface keeps its seam only if a face goes all the way round it."""
    loops = _traced([side for side in sides.values() if (side.rim, not side.forward) not in sides], False)
    if not is_round(surface):
        return loops
    if any(abs(sum(side.head.real - side.tail.real for side in loop)) > math.pi for loop in loops):
        return _traced([*sides.values()], True)
    return [[*_unwound(loop)] for loop in loops]


def _traced(sides: list[Side], seamed: bool) -> list[list[Side]]:
    """The sides, head to tail."""
    leaving = {(side.corners[0], seamed and side.tail.real > _SEAM): side for side in sides}
    if len(leaving) < len(sides):
        raise IrregularError("a face is pinched to a point")
    loops = []
    while leaving:
        loop, start = [], next(iter(leaving))
        corner = start
        while side := leaving.pop(corner, None):
            loop.append(side)
            corner = side.corners[1], seamed and side.head.real > _SEAM
        if corner != start:
            raise IrregularError("a face is not closed")
        loops.append(loop)
    return loops


def _unwound(loop: list[Side]) -> Iterator[Side]:
    """Its angles count on where it passes the seam."""
    reached = loop[0].tail
    for side in loop:
        if shift := math.tau * round((reached - side.tail).real / math.tau):
            side = side._replace(start=side.start + shift, end=side.end + shift)
        reached = side.head
        yield side


def _fewest_sides(loop: list[Side], idle: set[Corner], joined: dict[Rim, Rim]) -> list[Side]:
    """Rims that meet at an `idle` corner become one, which is `joined` under the first of them."""
    breaks = [n for n, side in enumerate(loop) if side.corners[0] not in idle]
    sides = []
    for start, stop in pairwise([*breaks, breaks[0] + len(loop)]):
        run = [loop[n % len(loop)] for n in range(start, stop)][:: 1 if loop[start].forward else -1]
        side = run[0]
        if len(run) > 1:
            rim = side.rim
            if rim not in joined:
                last = rim.first + sum(each.rim.last - each.rim.first for each in run)
                joined[rim] = Rim(rim.start, run[-1].rim.end, rim.track, rim.first, last)
            side = Side(joined[rim], side.forward, side.start, run[-1].end)
        sides.append(side)
    return sides


def _nested(loops: list[list[Side]], surface: Surface) -> list[list[list[Side]]]:
    """For each face, its outer loop and then its holes."""
    if len(loops) == 1:
        return [loops]
    is_floor = isinstance(surface, Level) and surface.is_flat
    outlines = [[corner for side in loop for corner in _charted(side, is_floor)] for loop in loops]
    areas = [*map(signed_area, outlines)]
    holes = [n for n, area in enumerate(areas) if area < 0]
    nests = []
    for outer in sorted((n for n, area in enumerate(areas) if area >= 0), key=areas.__getitem__):
        inside = encloses(outlines[outer], np.array([loops[n][0].tail for n in holes])) if holes else ()
        nests.append([loops[outer], *(loops[n] for n, within in zip(holes, inside, strict=True) if within)])
        holes = [n for n, within in zip(holes, inside, strict=True) if not within]
    if holes:
        raise IrregularError("a hole lies in no face")
    return nests


def _charted(side: Side, is_floor: bool) -> list[Vertex]:
    """A side as part of an outline. An arc comes in halves, since it may be a whole circle."""
    rim, tail = side.rim, side.tail
    if not (is_floor and rim.track and rim.track[0].radius):
        return [Vertex(tail.real, tail.imag)]
    bulge = math.tan((rim.last - rim.first) / 8) * (1 if side.forward else -1)
    return [
        Vertex(each.real, each.imag, bulge) for each in (tail, rim.track[0].at((rim.first + rim.last) / 2))
    ]
