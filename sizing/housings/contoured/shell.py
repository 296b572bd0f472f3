"""A shell's features from the joint outwards, and where that joint lies. In mm."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearwright.sizing.drivetrain.space.axes import Axis, Z
from gearwright.sizing.housings.contoured.casing import Casing, before_block, block_corners
from gearwright.sizing.housings.contoured.floor import Floor
from gearwright.sizing.housings.contoured.mounting import Mounting
from gearwright.sizing.housings.contoured.rim import Joint
from gearwright.sizing.parts.shapes import Feature, Holes, Pad, Pocket, Role, Shape, Vector
from gearwright.sizing.parts.stock import plate_for

_MOST_SHIFT = 9  # of the joint from the middle


def parted_for_plates(
    casing: Casing, floors: Sequence[Floor], mounting: Mounting
) -> tuple[Casing, list[Floor]]:
    """With the joint moved to where the two shells take the thinnest plates, unless a shaft lies in it."""
    heights = []
    for floor in floors:
        half = floor.half
        tops = [pocket.top(floor.top) + (pocket.nose.length if pocket.nose else 0) for pocket in half.pockets]
        soles = (each.top for each in mounting.added(half, casing.wall) if isinstance(each, Pad))
        heights.append(max([half.depth + max(floor.top, *tops), *soles]))
    reach = (
        0 if casing.closures else math.floor(min(_MOST_SHIFT, *(half.depth / 3 for half in casing.halves)))
    )

    def plates(shift: int) -> tuple[float, int]:
        return sum(
            plate_for(height + way * shift) for height, way in zip(heights, (1, -1), strict=True)
        ), abs(shift)

    shift = min(range(-reach, reach + 1), key=plates)
    halves = tuple(
        replace(
            half,
            side=replace(half.side, plane=half.side.plane + shift),
            depth=half.depth - half.side.way * shift,
        )
        for half in casing.halves
    )
    return replace(casing, halves=halves), [
        replace(each, half=half) for each, half in zip(floors, halves, strict=True)
    ]


def shell_shape(casing: Casing, floor: Floor, joint: Joint, mounting: Mounting, tapped: bool) -> Shape:
    """A shell with its joint at z = 0. The joint's screws are `tapped` into one shell."""
    return (*_metal(casing, floor, joint, mounting), *_cuts(casing, floor, joint, mounting, tapped))


def _metal(casing: Casing, floor: Floor, joint: Joint, mounting: Mounting) -> Iterator[Feature]:
    half, wall, grip = floor.half, casing.wall, joint.screws.grip
    side, outside = half.side, half.depth + wall
    height = min(grip, outside)
    rim = casing.rim.with_lobes(joint.rim.lobes, casing.fillet)
    yield Pad(side.outline(rim), 0, height, "rim")
    for closure in casing.closures:
        # The line from an ear's fillet may pass a block by, a hair before its face.
        if not {*block_corners(closure)[1:3]} <= {*rim}:
            yield Pocket(side.outline(before_block(closure)), 0, height, "face of the block")
    blocks = min(max((each.half_width for each in casing.closures), default=0), outside)
    for contour, top, label in ((casing.shoulder, blocks, "shoulder"), (casing.body, outside, "body")):
        if top > height:
            yield Pad(
                side.outline(contour.with_lobes(mounting.legs(contour), casing.fillet)), height, top, label
            )
            height = top
    for closure in (each for each in casing.closures if each.half_width > outside):
        yield Pad(side.outline(block_corners(closure)), outside, closure.half_width, "block")
    outline, label = (
        (half.pad.outline.corners, "pad") if half.pad else (floor.ribs.outline, "bosses and ribs")
    )
    yield Pad(side.outline(outline), outside, half.depth + floor.top, label)
    for pocket in half.pockets:
        yield from pocket.seal_boss(side, half.depth, floor.top)
    for port in half.ports:
        yield from port.pad(side, half.depth, wall)
    yield from mounting.added(half, wall)


def _cuts(casing: Casing, floor: Floor, joint: Joint, mounting: Mounting, tapped: bool) -> Iterator[Feature]:
    half, screws = floor.half, joint.screws
    side, frame = half.side, half.side.frame
    yield Pocket(side.outline(casing.cavity.corners), 0, half.depth, "cavity", houses=True)
    for pocket in half.pockets:
        yield from (*pocket.bores(side, half.depth, floor.top), *pocket.oilways(side, half.depth, floor.top))
    yield from half.pad.cuts(side, half.depth) if half.pad else ()
    mouths, pins = ([side.point(at, 0) for at in each] for each in (joint.screw_points, joint.dowel_points))
    yield screws.tapped_holes(mouths, Z, screws.grip) if tapped else screws.clearance_holes(mouths, Z)
    yield joint.dowels.holes(pins, Z, screws.grip)
    if joint.jack_points and not tapped:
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
