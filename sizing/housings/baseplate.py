"""The welded baseplate of several housings: a plate, with rails under feet and an upright for each other.

In mm. Z is up.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import DOWN, Axis, Y, Z
from gearwright.sizing.drivetrain.space.blocks import SIDES, TINY, Block, bounds_of, bounds_of_points
from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.elements.joints.screws import Screw
from gearwright.sizing.housings.fasteners import Piece
from gearwright.sizing.housings.mounts import Footing
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.parts.contours import rectangle
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Feature, Holes, Pad, Step

_UNDER_FLANGES = 5.0
_ADJUSTMENT = 0.5
_NOTE = "Weld the rails and uprights to the plate, relieve the stress, and then machine their faces."
_SPOTTED = "Leave the threads for unit {} undrilled: they are spotted through it, once it is aligned."


@dataclass(frozen=True)
class Stand:
    """All the room that a unit takes and how it is held, both in its own `frame` on the baseplate."""

    block: Block
    footing: Footing
    frame: Axis

    @property
    def room(self) -> Block:
        """Its block, on the baseplate."""
        return self.block.carried(self.frame)

    def posts(self) -> Iterator[Block]:
        """The upright at a flange or a frame, or a rail under each foot; in its own frame, with no bottom."""
        points, screws = self.footing.points, self.footing.screws
        if self.footing.bore:
            yield self.block.spanning(2, self.footing.height - screws.grip, self.footing.height)
            return
        if self.footing.openings:
            yield self.block.spanning(1, points[0][1], points[0][1] + upright_thickness(screws))
            return
        for foot in (points[: len(points) // 2], points[len(points) // 2 :]):
            yield bounds_of_points(foot).grown(dict.fromkeys(SIDES, screws.screw.size.head_diameter / 2 + 1))


def upright_thickness(screws: Screwed) -> float:
    """Of one that is tapped right through for them."""
    return float(max(10, math.ceil(screws.engagement + 1)))


def adjustment(later: int) -> float:
    """How far a unit can be moved either way, with so many units after it. Feet stand on shims that thick."""
    return _ADJUSTMENT * later


def _least_plan(posts: Block, rooms: Sequence[Block], margin: float) -> Block:
    """The least block round the posts whose corners leave a screw its `margin` from every unit, in plan."""
    clear = [each.grown(dict.fromkeys(SIDES, margin / 2)) for each in (posts, *rooms)]
    reaches = [{max(face[1] * (each.at(face) - clear[0].at(face)), 0.0) for each in clear} for face in SIDES]

    def is_free(plan: Block) -> bool:
        corners = [(plan.at(x), plan.at(y), 0.0) for x in SIDES[:2] for y in SIDES[2:]]
        return all(max(each.beyond(at, face) for face in SIDES) > -TINY for each in clear for at in corners)

    plans = (clear[0].grown(dict(zip(SIDES, each, strict=True))) for each in product(*map(sorted, reaches)))
    return min(filter(is_free, plans), key=lambda plan: plan.sides[0] * plan.sides[1])


def size_baseplate(stands: Sequence[Stand]) -> Housing:
    """The plate lies low enough for every unit and every tapped hole.

    It is no larger than its posts need, and a hole at each corner that a key can reach from above.
    """
    reaches = [adjustment(later) for later in reversed(range(len(stands)))]
    shims = [0.0 if stand.footing.upright else reach for stand, reach in zip(stands, reaches, strict=True)]
    spares = (
        _UNDER_FLANGES if s.footing.upright else s.footing.screws.tapped_depth + shim
        for s, shim in zip(stands, shims, strict=True)
    )
    top = math.floor(min(stand.room.low[2] - spare for stand, spare in zip(stands, spares, strict=True)))
    size = max((stand.footing.screws.screw.size for stand in stands), key=lambda each: each.diameter)
    plan, margin = bounds_of(stand.room for stand in stands), size.head_diameter + 2
    thickness = math.ceil(max(10, size.diameter, max(plan.sides[:2]) / 60))
    posts = [(p.carried(s.frame), shim) for s, shim in zip(stands, shims, strict=True) for p in s.posts()]
    held = _least_plan(bounds_of(post for post, _ in posts), [stand.room for stand in stands], margin)
    blocks = [held.grown(dict.fromkeys(SIDES, margin / 2 + 1)).spanning(2, top - thickness, top)]
    blocks += [post.spanning(2, top, post.high[2] - shim) for post, shim in posts]
    shape: list[Feature] = [
        Pad(rectangle(b.low[0], b.high[0], b.low[1], b.high[1], 0), b.low[2], b.high[2]) for b in blocks
    ]
    mouths = [(held.at(x), held.at(y), float(top)) for x in SIDES[:2] for y in SIDES[2:]]
    shape.append(Screwed(Screw(size, thickness), thickness).clearance_holes(mouths, DOWN))
    pieces = []
    for unit, (stand, reach) in enumerate(zip(stands, reaches, strict=True), 1):
        screws, bore = stand.footing.screws, stand.footing.bore
        points = stand.frame.points(stand.footing.points)
        outward = stand.frame.vector(
            DOWN if bore else axes.reversed_direction(Y) if stand.footing.openings else Z
        )
        heads = [axes.along(point, outward, screws.grip) for point in points]
        pieces += [
            Piece(f"screw-bed-{unit}-{n}", screws.screw, Axis(at, outward)) for n, at in enumerate(heads, 1)
        ]
        if bore:
            seat = Step(bore, screws.grip, "seat of the housing", "H8", chamfer=1.0, role="locating")
            seat = Step(bore + 2 * reach, screws.grip, "round the housing", chamfer=1.0) if reach else seat
            holes = screws.clearance_holes(heads, stand.frame.direction)
            shape.append(Bore((seat,), stand.frame.point(stand.footing.height), outward))
            shape.append(replace(holes, diameter=holes.diameter + 2 * reach))
        elif stand.footing.openings:
            inward, through = axes.reversed_direction(outward), upright_thickness(screws)
            shape.append(screws.tapped_holes(points, inward, through))
            shape += [
                Holes(tuple(stand.frame.points([center])), inward, diameter, through, "opening", through=True)
                for center, diameter in stand.footing.openings
            ]
        else:
            shape.append(screws.tapped_holes([axes.along(point, DOWN, reach) for point in points], DOWN))
    spotted = (unit for unit, stand in enumerate(stands[:-1], 1) if not stand.footing.bore)
    notes = _NOTE, *map(_SPOTTED.format, spotted)
    weldment = Part("bed", tuple(shape), material("steel"), notes=notes, welded=True)
    return Housing((Piece("bed", weldment), *pieces), bounds_of(blocks))
