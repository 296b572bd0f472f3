"""The two shells before anything is fixed to them: their cavity, walls, bearing pockets and ports. In mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from gearwright.sizing.housings.contoured.motor_pad import MotorPad, motor_circles
from gearwright.sizing.housings.contoured.pockets import BearingPocket
from gearwright.sizing.housings.contoured.pod import Pod
from gearwright.sizing.housings.contoured.ports import Port
from gearwright.sizing.housings.covers import Closure
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.plan import Contour, Side, Strip, circle, in_plan, swept_circles
from gearwright.sizing.parts.shapes import Corner

_SEALING_FACE = 5.0  # the least width for an anaerobic sealant
_BLOCK_CORNER = 3.0
_ROUND_BORE = 1.0
_FAR = 2000.0


@dataclass(frozen=True)
class Half:
    """One shell. The inner face of its floor lies `depth` from the joint."""

    side: Side
    depth: float
    pockets: tuple[BearingPocket, ...]
    ports: tuple[Port, ...] = ()
    pad: MotorPad | None = None

    @property
    def name(self) -> str:
        """Of its part."""
        return f"shell-{self.side.name}"


@dataclass(frozen=True)
class Casing:
    """The front shell and the back. `closures` are those of a shaft that lies in their joint.

    Inside corners have the radius `fillet`.
    """

    cavity: Contour
    wall: float
    fillet: float
    halves: tuple[Half, ...]
    closures: tuple[Closure, ...]
    pod: Pod | None = None

    @property
    def covered(self) -> tuple[Closure, ...]:
        """The closures, with that of any pod."""
        return (self.pod.closure,) if self.pod else self.closures

    @property
    def band(self) -> float:
        """How much wider the joint is than the wall."""
        return max(_SEALING_FACE - self.wall, 1.0)

    @property
    def cutter_gap(self) -> float:
        """What a cutter needs between two things that stand on a floor."""
        return 2 * self.fillet + 0.5

    @cached_property
    def body(self) -> Contour:
        """The outside of the side wall."""
        return self.cavity.grown(self.wall)

    @cached_property
    def shoulder(self) -> Contour:
        """The same, with the blocks that carry the closures."""
        return self._with_blocks(self.body)

    @cached_property
    def rim(self) -> Contour:
        """The outside of the joint."""
        return self._with_blocks(self.body.grown(self.band))

    def _with_blocks(self, contour: Contour) -> Contour:
        corners = [corner for closure in self.closures for corner in block_corners(closure)]
        return Contour.round([*contour.corners, *corners]) if corners else contour


def block_corners(closure: Closure) -> list[Corner]:
    """Of the block in the side wall that a closure is screwed to, anticlockwise."""
    origin, way = in_plan(closure.seat.axis.origin), in_plan(closure.seat.axis.direction)
    near, far, half = _BLOCK_CORNER, closure.wall - _BLOCK_CORNER, closure.half_width
    own = complex(near, -half), complex(far, -half), complex(far, half), complex(near, half)
    return [circle(origin + way * each, _BLOCK_CORNER) for each in own]


def before_block(closure: Closure) -> list[Corner]:
    """The path of a cutter that skims that block's face."""
    axis = closure.seat.axis
    middle, across = in_plan(axis.point(closure.wall + _BLOCK_CORNER)), 1j * in_plan(axis.direction)
    return [circle(middle + way * closure.half_width * across, _BLOCK_CORNER) for way in (-1, 1)]


def block_strip(closure: Closure) -> Strip:
    """About what that block covers."""
    axis, half = closure.seat.axis, closure.half_width + _BLOCK_CORNER
    middle, across = in_plan(axis.point(closure.wall / 2)), 1j * in_plan(axis.direction)
    return Strip(middle - half * across, middle + half * across, closure.wall / 2)


def beyond_block(closure: Closure, spare: float = 0.0) -> Strip:
    """All that lies further out than that block's middle, by `spare`, where nothing may draw the outline."""
    axis = closure.seat.axis
    middle, across = in_plan(axis.point(closure.wall / 2 + spare + _FAR)), 1j * _FAR * in_plan(axis.direction)
    return Strip(middle - across, middle + across, _FAR)


def cavity_circles(
    interior: Interior,
    pockets: Sequence[BearingPocket],
    crossing: Sequence[BearingSeat],
    wall: float,
    corner: float,
) -> Iterator[Corner]:
    """What the cavity must take in, with corners of that radius. It ends at the wall of a `crossing` seat."""
    limits: Mapping[complex, float] = {
        (way := in_plan(seat.axis.direction)): (in_plan(seat.axis.origin) / way).real for seat in crossing
    }
    sleeves = [
        seat.axis.cylinder(
            "", min(seat.cartridge.depth - seat.cartridge.lip, 0) if seat.cartridge else 0, 0, seat.bore
        )
        for seat in crossing
    ]
    within = (body for body in interior.envelopes if body.start[1] < interior.cavity.high[1])  # not in a pod
    swept = [each for body in within for each in swept_circles(body, interior.clearance, corner)]
    swept += [each for body in sleeves for each in swept_circles(body, corner, corner)]
    for each in swept:
        center = complex(each.x, each.y)
        for way, limit in limits.items():
            center -= way * max((center / way).real + each.radius - limit, 0)
        yield circle(center, each.radius)
    yield from motor_circles(interior.motor_seats, wall)
    for pocket in pockets:
        yield circle(
            pocket.center,
            math.ceil(
                max(pocket.seat.bore / 2 + _ROUND_BORE, pocket.opening + 0.5, pocket.radius - wall + 0.5)
            ),
        )
