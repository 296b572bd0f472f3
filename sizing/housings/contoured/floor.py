"""A shell's floor: how high its ribs must be, and the shell's features from the joint outwards. In mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.space.axes import Axis, Z
from gearwright.sizing.housings.contoured.casing import Casing, Half, block_corners, block_strip
from gearwright.sizing.housings.contoured.grillage import Grillage
from gearwright.sizing.housings.contoured.mounting import Mounting
from gearwright.sizing.housings.contoured.ribs import Ribs, joined, spread_to
from gearwright.sizing.housings.contoured.rim import Joint
from gearwright.sizing.housings.covers import Closure
from gearwright.sizing.housings.plan import Strip, circle, in_plan
from gearwright.sizing.housings.rating import Flexure, wall_findings
from gearwright.sizing.parts.shapes import Feature, Holes, Pad, Pocket, Role, Shape, Vector

_HIGHER = (0, 4, 9, 15, 22)  # than the bosses need
_WIDER = 1.5  # ribs, before the whole wall is thickened
# Fitted to finite elements: a bore gives so many times F/(E·t), under a force in its floor and under a
# thrust, which twists the whole housing; and so much of a floor's tilt adds to that.
_IN_PLANE, _UNDER_THRUST, _WITH_SHIFT = 0.9, 0.6, 0.75
_SLENDEREST = 8.0  # a rib's height over its width


@dataclass(frozen=True)
class Floor:
    """Ribs and bosses that end `top` beyond the floor's inner face."""

    half: Half
    ribs: Ribs
    top: float
    flexures: tuple[Flexure, ...]
    findings: Findings


def least_top(half: Half) -> float:
    """The depth at which the deepest blind pocket is closed."""
    return max(pocket.bottom + pocket.end for pocket in half.pockets)


def spine(half: Half, wall: float, fillet: float) -> Ribs:
    """Its bosses, and the ribs between them."""
    width = float(math.ceil(max(wall, least_top(half) / _SLENDEREST)))
    return joined([circle(pocket.center, pocket.radius) for pocket in half.pockets], width, fillet)


def standing(half: Half, closures: Sequence[Closure]) -> list[Strip]:
    """What stands on its floor beside bosses and ribs."""
    return [*(port.strip for port in half.ports), *map(block_strip, closures)]


def size_floors(casing: Casing, mounting: Mounting, made_of: Material, min_safety: float) -> list[Floor]:
    """The front one and the back. A pod that rocks on the back one tilts its shaft in the front one too."""
    shifts = _shifts(casing, mounting.strain, made_of)
    back = _size_floor(casing, casing.halves[1], mounting, shifts, made_of, min_safety)
    if pod := casing.pod:
        (ring,) = (each for each in back.flexures if each.seat == pod.ring.seat)
        height, width = pod.cavity.length, sum(half.depth for half in casing.halves)
        shifts[ring.seat.shaft] += ring.tilt * height / (height + width)
    return [_size_floor(casing, casing.halves[0], mounting, shifts, made_of, min_safety), back]


def _size_floor(
    casing: Casing,
    half: Half,
    mounting: Mounting,
    shifts: Mapping[int, float],
    made_of: Material,
    min_safety: float,
) -> Floor:
    """With the thinnest and lowest ribs that hold its bores true."""
    obstacles, bare = (
        [*standing(half, casing.closures), *mounting.obstacles],
        spine(half, casing.wall, casing.fillet),
    )
    least = max(least_top(half), mounting.least_top(half))
    most = min(pocket.most_top for pocket in half.pockets)

    def trials() -> Iterator[Floor]:
        for width in (bare.width, math.ceil(_WIDER * bare.width)):
            ribs = spread_to(replace(bare, width=width), casing.body, obstacles)
            grillage = Grillage(half.pockets, ribs, casing.body, casing.wall, made_of)
            for top in (least + more for more in _HIGHER):
                if top == least or top <= min(casing.wall + _SLENDEREST * width, most):
                    bent = grillage.flexures(top - casing.wall)
                    flexures = [
                        each._replace(tilt=max(each.tilt, _WITH_SHIFT * each.tilt + shifts[each.seat.shaft]))
                        for each in bent
                    ]
                    yield Floor(
                        half, ribs, top, tuple(flexures), wall_findings(flexures, made_of, min_safety)
                    )

    return first_passing(trials())


def _shifts(casing: Casing, strain: float, made_of: Material) -> dict[int, float]:
    """By shaft: the radians that it tilts in its bores as they give unequally within their floors."""
    shifts, width = {}, sum(half.depth for half in casing.halves)
    for one, two in zip(*([pocket.seat for pocket in half.pockets] for half in casing.halves), strict=True):
        two = casing.pod.pocket.seat if casing.pod and two.sheltered else two
        unequal = max(abs(in_plan(a) - in_plan(b)) for a, b in zip(one.forces, two.forces, strict=True))
        thrust = max(one.axial_force, two.axial_force)
        span = abs(two.axis.origin[1] - one.axis.origin[1]) + sum(seat.depth - seat.bearing.load_center for seat in (one, two))
        shifts[one.shaft] = (_IN_PLANE * unequal + _UNDER_THRUST * thrust + strain) / (
            made_of.elastic_modulus * casing.wall * max(span, width / 2)
        )
    return shifts


def shell_shape(casing: Casing, floor: Floor, joint: Joint, mounting: Mounting, tapped: bool) -> Shape:
    """A shell with its joint at z = 0. The joint's screws are `tapped` into one shell."""
    return (*_metal(casing, floor, joint, mounting), *_cuts(casing, floor, joint, mounting, tapped))


def _metal(casing: Casing, floor: Floor, joint: Joint, mounting: Mounting) -> Iterator[Feature]:
    half, wall, grip = floor.half, casing.wall, joint.screws.grip
    side, outside = half.side, half.depth + wall
    height = min(grip, outside)
    yield Pad(side.outline(casing.rim.with_lobes(joint.rim.lobes, casing.fillet)), 0, height, "rim")
    blocks = min(max((each.half_width for each in casing.closures), default=0), outside)
    for contour, top, label in ((casing.shoulder, blocks, "shoulder"), (casing.body, outside, "body")):
        if top > height:
            yield Pad(
                side.outline(contour.with_lobes(mounting.legs(contour), casing.fillet)), height, top, label
            )
            height = top
    for closure in (each for each in casing.closures if each.half_width > outside):
        yield Pad(side.outline(block_corners(closure)), outside, closure.half_width, "block")
    yield Pad(side.outline(floor.ribs.outline), outside, half.depth + floor.top, "bosses and ribs")
    for pocket in half.pockets:
        yield from pocket.seal_boss(side, half.depth, floor.top)
    for port in half.ports:
        yield from port.pad(side, half.depth, wall)
    yield from mounting.added(half, wall)


def _cuts(casing: Casing, floor: Floor, joint: Joint, mounting: Mounting, tapped: bool) -> Iterator[Feature]:
    half, screws = floor.half, joint.screws
    side, frame = half.side, half.side.frame
    yield Pocket(side.outline(casing.cavity.corners), 0, half.depth, "cavity")
    for pocket in half.pockets:
        yield from (*pocket.bores(side, half.depth, floor.top), *pocket.oilways(side, half.depth))
    mouths, pins = ([side.point(at, 0) for at in each] for each in (joint.screw_points, joint.dowel_points))
    yield screws.tapped_holes(mouths, Z, screws.grip) if tapped else screws.clearance_holes(mouths, Z)
    yield joint.dowels.holes(pins, Z, screws.grip)
    if not tapped:
        jacks = [side.point(at, 0) for at in joint.jack_points]
        yield replace(screws.tapped_holes(jacks, Z, screws.grip), label="for jacking", role="jacking")
    yield from (port.hole(side, half.depth, casing.wall) for port in half.ports)
    yield from mounting.cut(half, casing.wall, screws.grip, floor.top)
    if mounting.shackle:
        at, diameter = mounting.shackle
        yield Holes(
            (side.point(at, 0),), Z, diameter, screws.grip, "for a shackle", through=True, role="lifting"
        )
    for closure in casing.closures:
        seat, axis = closure.seat, closure.seat.axis
        inward, mouth = frame.own_vector(axis.outward(-1)), _on_outline(frame, axis.point(closure.wall))
        label = "cartridge" if seat.cartridge else f"bearing {seat.bearing.designation}"
        role: Role = "locating" if seat.cartridge else "bearing seat"
        yield Holes((mouth,), inward, seat.bore, closure.wall + 0.5, label, "H7", through=True, role=role)
        holes = [_on_outline(frame, axis.shifted(each).point(closure.wall)) for each in closure.cover.points]
        yield closure.cover.screws.tapped_holes([each for each in holes if each[2] > 0], inward)


def _on_outline(frame: Axis, point: Vector) -> Vector:
    """Rounded as the outline's corners are, so that no film of metal is left over a hole's mouth."""
    x, y, z = (round(each, 6) + 0.0 for each in frame.own_point(point))
    return x, y, z
