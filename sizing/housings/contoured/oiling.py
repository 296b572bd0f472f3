"""The oil of a contoured housing as it is mounted: its level, its sump and its ports. In mm."""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearwright.sizing.housings.contoured.casing import Casing
from gearwright.sizing.housings.contoured.ports import Port, place_level_ports, place_ports
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.keys import MountedKeys
from gearwright.sizing.housings.milled.plugs import plugs_for
from gearwright.sizing.housings.oil import (
    Bath,
    Sump,
    dip_share,
    oil_bath,
    oil_level,
    splash_speed,
    submerged_volume,
    wants_feed,
)
from gearwright.sizing.housings.plan import Contour, Strip, center_of, circle, disc, in_plan, swept_circles
from gearwright.sizing.parts.shapes import Corner

_OIL_FOR_LOSS = 2.5  # litres for each kW, the least that Niemann advises for a bath
_FREE = 0.6  # about the share of the bath that the gears leave
_LEAST_SUMP, _DEEPEST_SUMP = 3.0, 0.12  # in mm, and over the radius
_WETTED = 3.0  # of a dipstick


class Oiling:
    """A bath in which slow gears `dip` by that share of their radius."""

    def __init__(self, interior: Interior, keys: MountedKeys, dip: float) -> None:
        self.interior, self.keys, self.up = interior, keys, keys.up
        self.level = oil_level(interior.envelopes, self.up, dip, interior.seats)
        self._splash = splash_speed(interior.envelopes, self.up, self.level)
        self._floor, self._ceiling = sorted(self.up[1] * interior.cavity.at((1, way)) for way in (-1, 1))

    def feeds(self, seat: BearingSeat) -> bool:
        """Whether that seat needs oilways, and splash comes to them."""
        return wants_feed(seat, self.up, self.level, self._splash)

    def sump(self, cavity: Contour) -> list[Corner]:
        """The lowest corner, lowered for dirt to settle in, and further if the bath is small for its heat."""
        if self.up[1]:
            return []
        turn, width = 1j / in_plan(self.up), self.interior.cavity.sides[1]
        cavity = cavity.turned(turn)
        lowest = min(cavity.corners, key=lambda each: each.y - each.radius)
        loss = sum(self.interior.heat.most(self.keys.max_oil_temperature))
        lack = 1e6 * _OIL_FOR_LOSS * loss - _FREE * width * cavity.area(self.level)
        deeper = min(lack / (1.6 * lowest.radius * width), _DEEPEST_SUMP * lowest.radius)
        drop = 1 if self.keys.flush else math.ceil(max(deeper, _LEAST_SUMP))
        return [circle((center_of(lowest) - 1j * drop) / turn, lowest.radius)]

    def ports(
        self, casing: Casing, obstacles: Sequence[Sequence[Strip]], free: int, cooler: bool
    ) -> list[list[Port | None]]:
        """Those of each shell, among its `obstacles`. With level shafts, only shell `free` has any."""
        plugs, gaps = (
            plugs_for(max(self.interior.cavity.sides) / 1.3),
            (casing.cutter_gap, self.keys.min_wall),
        )
        if not self.up[1]:
            found = place_ports(
                casing.cavity, in_plan(self.up), self.level, plugs, cooler, obstacles[free], *gaps
            )
            return [found if index == free else [] for index in (0, 1)]
        rod = math.ceil(self._ceiling - self.level + _WETTED + max(casing.wall - plugs.breather.length, 0))
        lower = {"drain-plug": plugs.drain} | ({"suction-plug": plugs.drain} if cooler else {})
        upper = {"breather": replace(plugs.breather, rod=rod)} | (
            {"return-plug": plugs.drain} if cooler else {}
        )
        gears = []
        for body in self.interior.envelopes:
            if dip_share(body, self.up, self.level - 2 * _WETTED) < 1:
                corners = [center_of(each) for each in swept_circles(body, 0.0, 0.0)]
                middle = sum(corners) / len(corners)
                gears.append(disc(middle, abs(corners[0] - middle) or body.diameter / 2))
        return [
            place_level_ports(casing.cavity, wanted, own, gears, *gaps)
            for wanted, own in zip((lower, upper)[:: round(self.up[1])], obstacles, strict=True)
        ]

    def bath(self, casing: Casing) -> Bath:
        """The oil that those shells hold."""
        cavity, level, width = casing.cavity, self.level, self.interior.cavity.sides[1]
        whole = width * cavity.area()
        if self.up[1]:
            sump = Sump(self.up, self._floor, level, whole * min((level - self._floor) / width, 1), whole)
        else:
            cavity = cavity.turned(1j / in_plan(self.up))
            sump = Sump(self.up, -cavity.reach(-1j), level, width * cavity.area(level), whole)
        if pod := casing.pod:
            filled, empty = (submerged_volume(pod.cavity, self.up, each) for each in (level, math.inf))
            sump = sump._replace(filled=sump.filled + filled, whole=whole + empty)
        fed = [pocket.seat.name for half in casing.halves for pocket in half.pockets if pocket.feed]
        fed += [closure.seat.name for closure in casing.closures if closure.gallery]
        return oil_bath(self.interior, sump, casing.rim.length, fed)
