"""Finds the way through a housing of any style, from its parts' features alone. In mm.

Two parts touch where the holes of a screw meet, or a spigot's shoulder meets the mouth of its hole. They are
located on each other by a dowel or a spigot.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from gearwright.assemblies.chains.cylinders import SAME, Cylinder, cylinders_of, on_axis
from gearwright.assemblies.chains.routes import Leg
from gearwright.assemblies.chains.stack import Stack, as_vector, own_point
from gearwright.assemblies.machine import Instance
from gearwright.sizing.drivetrain.space.axes import along
from gearwright.sizing.elements.joints.fits import limits
from gearwright.sizing.parts.shapes import Holes, Vector

_MATES = {"dowel hole": "dowel hole", "spigot": "bore", "bore": "spigot"}
_PRINTED_PLAY = 0.5  # on the diameter of a spigot that is drawn with a print allowance


@dataclass(frozen=True)
class Place:
    """A face of the housing, or an axis in it, which any of some `pieces` has. `name` is for the sheets."""

    pieces: tuple[Instance, ...]
    point: Vector
    name: str
    is_axis: bool = False
    means: str = ""  # what a piece has at a joint that locates it

    @property
    def words(self) -> str:
        """What the name of a size calls it."""
        if not self.is_axis:
            return self.name
        return f"its {self.means} for {self.name}" if self.means else f"the axis of {self.name}"


class Casing:
    """The made pieces of one housing."""

    def __init__(self, pieces: Sequence[Instance]) -> None:
        self._pieces = [piece for piece in pieces if not piece.part.bought]
        self._cylinders = cylinders_of(self._pieces)
        # Pairs of pieces, each with a point of their joint and its axis, and what locates them there.
        self._joints: list[tuple[Instance, Instance, Vector, Vector, str]] = []
        self._twins: defaultdict[Instance, set[str]] = defaultdict(set)
        for line, own in self._cylinders.items():
            for one, other in combinations(own, 2):
                if one.piece is other.piece or one.overlap(other) < -SAME:
                    continue
                pair, point = (one.piece, other.piece), line.point(max(one.ends[0], other.ends[0]))
                drilled = isinstance(one.feature, Holes) and isinstance(other.feature, Holes)
                roles = {one.step.role, other.step.role}
                alike = abs(one.step.diameter - other.step.diameter) < _PRINTED_PLAY
                if one.overlap(other) > SAME and one.internal and other.internal:
                    if roles == {"bearing seat"} and np.array_equal(one.piece.matrix, other.piece.matrix):
                        self._twins[one.piece].add(other.piece.part.name)
                        self._twins[other.piece].add(one.piece.part.name)
                    continue
                if drilled:
                    self._joints.append((*pair, point, line.direction, ""))
                if alike and (roles == {"locating"} or ("locating" in roles and not drilled)):
                    pair = pair[::-1] if one.internal else pair  # The one with the spigot comes first.
                    self._joints.append((*pair, point, line.direction, "dowel hole" if drilled else "spigot"))
                    for height in _shoulders(one, other):
                        self._joints.append((*pair, line.point(height), line.direction, ""))

    def face(self, stack: Stack, height: float, name: str) -> Place | None:
        """The face at which something turned or bored on a stack's axis ends, if there is one."""
        point = stack.point(height)
        own = self._on(stack)
        pieces = [c.piece for c in own if min(abs(end - _height(c, point)) for end in c.ends) < SAME]
        return Place(tuple(dict.fromkeys(pieces)), point, name) if pieces else None

    def seat(self, stack: Stack, height: float, name: str) -> tuple[Place, float] | None:
        """The axis of the bearing's seat at a height, and by how much that may be bored over size."""
        point = stack.point(height)
        seats = [c for c in self._on(stack) if c.internal and c.step.role == "bearing seat"]
        seats = [c for c in seats if c.ends[0] - SAME < _height(c, point) < c.ends[1] + SAME]
        if not seats:
            return None
        step = seats[0].step
        over = (step.diameter_limits or (limits(step.diameter, step.fit) if step.fit else (0.0, 0.0)))[1]
        return Place(tuple(each.piece for each in seats), point, name, is_axis=True), max(over, 0.0)

    def drilled_at(self, point: Vector) -> tuple[Instance, ...]:
        """The pieces that have a hole or an open slot with an end at a point."""
        return tuple(
            piece
            for piece in self._pieces
            if any(
                math.dist(along(mouth, holes.direction, depth), own_point(piece, point)) < 0.02
                for holes in (*piece.part.shape, *piece.part.slots)
                if isinstance(holes, Holes)
                for mouth, depth in product(holes.mouths, (0.0, holes.depth))
            )
        )

    def route(self, stack: Stack, start: Place, end: Place) -> list[Leg] | None:
        """Along a stack, through the fewest pieces. None if nothing fixes one place to the other that way."""
        steps: defaultdict[Instance, list[Place]] = defaultdict(list)
        for one, other, point, axis, located in self._joints:
            slant = abs(float(stack.frame[:3, 2] @ axis))
            if slant < 1e-5 if located else slant > 1 - 1e-5:
                for here, there, means in ((one, other, located), (other, one, _MATES.get(located, ""))):
                    steps[here].append(Place((there,), point, there.name, bool(means), means))
        for piece in (each for each in start.pieces if each in end.pieces):
            if joint := _joint_before(stack, start, end, steps[piece]):
                return [self._leg(stack, piece, start, joint), self._leg(stack, piece, joint, end)]
        ways: list[tuple[list[Leg], Instance, Place]] = [([], piece, start) for piece in start.pieces]
        seen = set(start.pieces)
        for legs, piece, entry in ways:
            if piece in end.pieces:
                return [*legs, self._leg(stack, piece, entry, end)]
            for joint in steps[piece]:
                if (following := joint.pieces[0]) not in seen:
                    seen.add(following)
                    entered = Place(
                        joint.pieces, joint.point, piece.name, joint.is_axis, _MATES.get(joint.means, "")
                    )
                    ways.append(([*legs, self._leg(stack, piece, entry, joint)], following, entered))
        return None

    def _leg(self, stack: Stack, piece: Instance, start: Place, end: Place) -> Leg:
        places = start, end
        holders = ({each.part.name for each in place.pieces} for place in places if place.is_axis)
        first, last = (each.words for each in places)
        return Leg(
            piece,
            stack.height(start.point),
            stack.height(end.point),
            (first, last),
            kind="centres" if start.is_axis or end.is_axis else "length",
            twins=tuple(sorted(self._twins[piece].intersection(*holders))),
        )

    def _on(self, stack: Stack) -> list[Cylinder]:
        return on_axis(self._cylinders, stack.point(0.0), as_vector(stack.frame[:3, 2]))


def _joint_before(stack: Stack, start: Place, end: Place, joints: Sequence[Place]) -> Place | None:
    """The joint that the floors of two bores are each gauged from, since no gauge spans them."""
    apart = np.cross(np.subtract(end.point, start.point), stack.frame[:3, 2])
    if start.is_axis or end.is_axis or np.linalg.norm(apart) < SAME:
        return None
    heights = [stack.height(each.point) for each in (start, end)]
    faces = (each for each in joints if not each.is_axis)
    return next((f for f in faces if math.prod(z - stack.height(f.point) for z in heights) > SAME), None)


def _shoulders(one: Cylinder, other: Cylinder) -> list[float]:
    """The heights at which a spigot's shoulder lies on the mouth of its hole."""
    spigot, hole = (other, one) if one.internal else (one, other)
    ends = zip(spigot.ends, spigot.edges, hole.ends, strict=True)
    return [end for end, edge, mouth in ends if edge == 1 and hole.internal and abs(end - mouth) < SAME]


def _height(cylinder: Cylinder, point: Vector) -> float:
    return float(np.dot(point, cylinder.line.direction))
