"""Finds what stands in the way of placed pieces as they travel to their places. In mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from gearwright.assemblies.machine import Instance, Machine
from gearwright.checks.assembly.sweeps import Seen, looking_along, strikes
from gearwright.checks.assembly.yielding import without_its_teeth
from gearwright.checks.bodies import Body
from gearwright.sizing.parts.blanks import Straight, tooth_lines
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.shapes import Teeth

Strike = tuple[str, str]  # the piece that travels, and the one that it strikes


@dataclass(frozen=True, eq=False)
class Stretch:
    """A straight part of a path, `length` long, that ends at `offset` from where the pieces belong."""

    direction: Floats
    length: float
    offset: Floats


def path_of(direction: Floats, approach: Sequence[Floats] = ()) -> list[Stretch]:
    """From afar along a direction, and then along each leg of the approach."""
    stretches, offset = [], np.zeros(3)
    for leg in reversed(approach):
        stretches.append(Stretch(leg, float(np.linalg.norm(leg)), offset))
        offset = offset - leg
    return [*stretches, Stretch(direction, math.inf, offset)]


class Paths:
    """The pieces of a machine as the cores of their meshes, so that faces which only touch can slide."""

    def __init__(self, machine: Machine, bodies: Mapping[str, Body]) -> None:
        self.points = {name: body.facets.points for name, body in bodies.items()}
        self._faces = {name: body.facets.corners for name, body in bodies.items()}
        self._corners = {
            name: np.array([*product(*zip(own.min(axis=1), own.max(axis=1), strict=True))]).T
            for name, own in self.points.items()
        }
        self._engaged = {frozenset((each.first, each.second)) for each in machine.engagements}
        self._seen: dict[tuple[object, ...], Seen] = {}
        self._boxes: dict[tuple[object, ...], Floats] = {}

    def engaged(self, one: Instance, other: Instance) -> bool:
        """Whether their teeth mesh."""
        return frozenset((one.name, other.name)) in self._engaged

    def first_strike(
        self,
        travellers: Sequence[Instance],
        obstacles: Sequence[Instance],
        path: Sequence[Stretch],
        deformed: Floats | None = None,
    ) -> Strike | None:
        """None if the way is free. `deformed` replaces the vertices of the first traveller."""
        obstacles = [each for each in obstacles if each.part.name in self.points]
        for stretch in path if obstacles else ():
            view = looking_along(stretch.direction)
            boxes = np.array([self._box(each, view) for each in obstacles])
            for piece in (each for each in travellers if each.part.name in self.points):
                own = deformed if piece is travellers[0] else None
                seen = self._view(piece, view, True, own, stretch.offset)
                low, high = seen.box
                near = (boxes[:, 0] < high).all(axis=1) & (boxes[:, 1, :2] > low[:2]).all(axis=1)
                for other in (obstacles[index] for index in np.flatnonzero(near)):
                    if any(
                        strikes(*pair, stretch.length)
                        for pair in self._pairs(piece, other, view, seen, stretch)
                    ):
                        return piece.name, other.name
        return None

    def _pairs(
        self, piece: Instance, other: Instance, view: Floats, seen: Seen, stretch: Stretch
    ) -> Iterator[tuple[Seen, Seen]]:
        """Gears in mesh turn as they meet, so each need only clear the other's roots, and all else of it.

        The teeth of a herringbone cannot do that along their axis.
        """
        obstacle = self._view(other, view, False)
        own = _teeth_in_mesh(piece, other) if self.engaged(piece, other) else None
        mating = own and _teeth_in_mesh(other, piece)
        axial = abs(view[2] @ piece.matrix[:3, 2]) > 1e-6
        if not own or not mating or (axial and getattr(own.gear, "herringbone", False)):
            yield seen, obstacle
        else:
            bare = without_its_teeth(own, self.points[piece.part.name])
            yield self._view(piece, view, True, bare, stretch.offset), obstacle
            yield (
                seen,
                self._view(other, view, False, without_its_teeth(mating, self.points[other.part.name])),
            )

    def _box(self, piece: Instance, view: Floats) -> Floats:
        if (key := (piece, view.tobytes())) not in self._boxes:
            corners = view @ (piece.matrix[:3, :3] @ self._corners[piece.part.name] + piece.matrix[:3, 3:])
            self._boxes[key] = np.array([corners.min(axis=1), corners.max(axis=1)])
        return self._boxes[key]

    def _view(
        self,
        piece: Instance,
        view: Floats,
        leading: bool,
        own: Floats | None = None,
        offset: Floats | None = None,
    ) -> Seen:
        key, name = (piece, view.tobytes()), piece.part.name
        kept = not leading and own is None  # An obstacle is met again and again.
        if kept and key in self._seen:
            return self._seen[key]
        origin = piece.matrix[:3, 3] + (0 if offset is None else offset)
        points = view @ piece.matrix[:3, :3] @ (self.points[name] if own is None else own)
        seen = Seen(points + (view @ origin)[:, None], self._faces[name], leading)
        if kept:
            self._seen[key] = seen
        return seen


def _teeth_in_mesh(gear: Instance, mate: Instance) -> Teeth | None:
    """Of the teeth on a piece, those whose pitch circle comes nearest to one of its mate's."""

    def circles(piece: Instance) -> Iterator[tuple[Teeth, float, float]]:
        for teeth in piece.part.shape:
            if isinstance(teeth, Teeth) and not isinstance(teeth.gear, Straight):
                radius, height = np.mean(tooth_lines(teeth).pitch, axis=0)
                yield teeth, radius, height

    turn = np.linspace(0, math.tau, 72, endpoint=False)
    into_mate, found = np.linalg.inv(mate.matrix) @ gear.matrix, []
    for (teeth, radius, height), (_, mate_radius, mate_height) in product(circles(gear), circles(mate)):
        x, y, z, _ = into_mate @ [
            radius * np.cos(turn),
            radius * np.sin(turn),
            height + 0 * turn,
            1 + 0 * turn,
        ]
        found.append((np.hypot(np.hypot(x, y) - mate_radius, z - mate_height).min(), teeth))
    return min(found, key=lambda each: each[0])[1] if found else None
