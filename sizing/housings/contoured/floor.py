"""The shells' floors: how high and how wide their ribs must be to hold the bores true. In mm and N."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from gearwright.sizing.core.materials import Material
from gearwright.sizing.housings.contoured.casing import Casing, Half, block_strip
from gearwright.sizing.housings.contoured.grillage import Grillage
from gearwright.sizing.housings.contoured.mounting import Mounting
from gearwright.sizing.housings.contoured.ribs import Ribs, joined, spread_to
from gearwright.sizing.housings.covers import Closure
from gearwright.sizing.housings.interior import Interior
from gearwright.sizing.housings.plan import Strip, circle, in_plan
from gearwright.sizing.housings.rating import Flexure, tilt_limit

_HIGHER = (0, 4, 9, 15, 22)  # than the bosses need
_WIDER = (1.0, 1.2, 1.5)  # ribs, before the whole wall is thickened
_WIDER_IF_LOW = (1.0, 1.5, 2.0, 2.5)  # those that cannot be raised
_SLENDEREST = 8.0  # a rib's height over its width
# Fitted to finite elements, to lie above them at each bore that is near its limit: benchmarks/housings.py.
# A bore's tilt takes in these shares of its own floor's and of the opposite one's. Its shaft tilts further by
# so many times F/(E·t·span). Under its own thrust and the greatest on another shaft, t is the wall. Under
# unequal forces within the floors, t is the ribs' height; and so under a motor's moment, which skews a wide,
# low housing by F = M·width²/height³, and its own shaft by `_ON_MOTOR` times that.
_OWN_FLOOR, _OTHER_FLOOR = 0.75, 0.15
_OWN_THRUST, _OTHER_THRUST, _IN_PLANE, _UNDER_MOTOR = 1.25, 0.55, 2.3, 170.0
_ON_MOTOR = 2.3
_WITH_ROCKING = 0.4  # of all that, which adds to the tilt of a housing that a motor rocks on its legs
_WITH_POD = 1.25  # times all of that, since the ribs are low and the pod's ring breaks them


@dataclass(frozen=True)
class Floor:
    """Ribs and bosses that end `top` beyond the floor's inner face."""

    half: Half
    ribs: Ribs
    top: float
    flexures: tuple[Flexure, ...]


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


class _Ribbing:
    """The ways in which one floor can be ribbed, each rated when it is first asked for."""

    def __init__(self, casing: Casing, half: Half, mounting: Mounting, made_of: Material) -> None:
        self.casing, self.half = casing, half
        bare, least = spine(half, casing.wall, casing.fillet), max(least_top(half), mounting.least_top(half))
        # Motors lie on a pad, and a pod's cartridge passes over the ribs. Both shells then stay shallow.
        most = least if half.pad else casing.pod.ring.height if casing.pod else math.inf
        widths = sorted(
            {float(math.ceil(each * bare.width)) for each in (_WIDER if most == math.inf else _WIDER_IF_LOW)}
        )
        # Each a width and a top. The last is the stiffest.
        self.choices = [
            (width, least + more)
            for width in widths
            for more in _HIGHER
            if not more or least + more <= min(casing.wall + _SLENDEREST * width, most)
        ]
        ribs, obstacles = (
            replace(bare, width=widths[-1]),
            [*standing(half, casing.closures), *mounting.obstacles],
        )
        self._ribs = ribs if half.pad else spread_to(ribs, casing.body, obstacles).without_crowded(widths)
        self._grillage = Grillage(half.pockets, self._ribs, casing.body, casing.wall, made_of)
        self._floors: dict[tuple[float, float], Floor] = {}

    def floor(self, width: float, top: float) -> Floor:
        """Its flexures are those that it would have alone."""
        if (width, top) not in self._floors:
            flexures = tuple(self._grillage.flexures(top - self.casing.wall, width))
            self._floors[width, top] = Floor(self.half, replace(self._ribs, width=width), top, flexures)
        return self._floors[width, top]

    def volume(self, width: float, top: float) -> float:
        """About that of its ribs and bosses."""
        bosses = sum(math.pi * (each.radius**2 - each.seat.bore**2 / 4) for each in self.half.pockets)
        return (top - self.casing.wall) * (bosses + width * self.casing.body.length / 2)


def size_floors(
    interior: Interior, casing: Casing, mounting: Mounting, made_of: Material, min_safety: float
) -> list[Floor]:
    """The front one and the back, with the lightest ribs that will do; or else with the stiffest."""
    front, back = (_Ribbing(casing, half, mounting, made_of) for half in casing.halves)
    shifts = _shifts(interior, casing, mounting, made_of)

    def rated(first: tuple[float, float], second: tuple[float, float]) -> list[Floor]:
        pair = front.floor(*first), back.floor(*second)
        return [_beside(own, other, shifts) for own, other in (pair, pair[::-1])]

    def holds(floors: list[Floor]) -> bool:
        return all(
            1000 * each.tilt <= tilt_limit(each.seat) and min_safety * each.stress <= made_of.yield_strength
            for floor in floors
            for each in floor.flexures
        )

    if not holds(stiffest := rated(front.choices[-1], back.choices[-1])):
        return stiffest
    pairs = sorted(
        product(front.choices, back.choices), key=lambda p: front.volume(*p[0]) + back.volume(*p[1])
    )
    return next(filter(holds, (rated(*each) for each in pairs)))


class _Shift(NamedTuple):
    """A shaft tilts by `ribbed` over the ribs' height and by `plain`, in radians.

    If it reaches into a pod, it tilts by the share `opposite` of that pod's tilt too. A motor alone may
    tilt it by `rocked`.
    """

    ribbed: float
    plain: float
    opposite: float
    rocked: float


def _beside(own: Floor, other: Floor, shifts: Sequence[_Shift]) -> Floor:
    """A floor whose bores' tilts take in those of the opposite floor, and the tilts of their shafts."""
    flexures, podded = [], any(each.seat.sheltered for each in (*own.flexures, *other.flexures))
    for each, mate, shift in zip(own.flexures, other.flexures, shifts, strict=True):
        opposite = shift.opposite if mate.seat.sheltered else _OTHER_FLOOR
        tilt = _OWN_FLOOR * each.tilt + opposite * mate.tilt + shift.ribbed / own.top + shift.plain
        tilt *= _WITH_POD if podded else 1
        flexures.append(each._replace(tilt=max(each.tilt, tilt, _WITH_ROCKING * tilt + shift.rocked)))
    return replace(own, flexures=tuple(flexures))


def _shifts(interior: Interior, casing: Casing, mounting: Mounting, made_of: Material) -> list[_Shift]:
    """Of each parallel shaft. A pod that rocks swings its shaft, by its share of that shaft's span."""
    front, back = ([pocket.seat for pocket in half.pockets] for half in casing.halves)
    back = [casing.pod.pocket.seat if casing.pod and seat.sheltered else seat for seat in back]
    _, width, height = interior.cavity.sides
    motor = 1000 * max((seat.bell.moment for seat in front if seat.bell), default=0.0)
    skewing = _UNDER_MOTOR * motor * width**2 / height**3
    rocked = mounting.rocking * motor / (made_of.elastic_modulus * casing.wall * width * height)
    shifts = []
    for one, two in zip(front, back, strict=True):
        unequal = max(abs(in_plan(a) - in_plan(b)) for a, b in zip(one.forces, two.forces, strict=True))
        other = max((seat.axial_force for seat in (*front, *back) if seat.shaft != one.shaft), default=0)
        own = max(one.axial_force, two.axial_force)
        twisting = _OWN_THRUST * own + _OTHER_THRUST * other
        shearing = _IN_PLANE * (unequal + mounting.strain + mounting.thrust_share * own)
        shearing += skewing * (_ON_MOTOR if one.bell else 1)
        between = two.axis.origin[1] - one.axis.origin[1]
        span = max(between + sum(seat.depth - seat.bearing.load_center for seat in (one, two)), width / 2)
        give = 1 / (made_of.elastic_modulus * span)
        swing = max(1 - width / between, _OTHER_FLOOR)
        shifts.append(_Shift(shearing * give, twisting * give / casing.wall, swing, rocked))
    return shifts
