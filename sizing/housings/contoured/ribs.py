"""The bosses and ribs on the outside of a shell, as one outline that a cutter can follow. In mm."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from gearwright.sizing.housings.plan import STAND_OFF, Contour, Strip, center_of, circle, disc
from gearwright.sizing.parts.contours import valley
from gearwright.sizing.parts.shapes import Corner

_ANGLES = sorted(range(0, 360, 15), key=lambda angle: (angle % 45 > 0, angle % 90 == 0))
_APART = math.radians(55)  # between two ribs of a boss
_LONGEST = 1.6  # times half the height of the shell


class Rib(NamedTuple):
    """From the boss of index `start` to the point `end` of the side wall, or to the boss of index `to`."""

    start: int
    end: complex
    to: int | None = None


@dataclass(frozen=True)
class Ribs:
    """Bosses, and ribs of one `width` that join them to each other and to the side wall."""

    bosses: tuple[Corner, ...]
    ribs: tuple[Rib, ...]
    width: float
    fillet: float

    def strip(self, rib: Rib) -> Strip:
        """What a rib covers outside its boss."""
        boss = self.bosses[rib.start]
        root = center_of(boss) + cmath.rect(boss.radius, self._angle(rib.start, rib))
        return Strip(root, rib.end, self.width / 2)

    @property
    def strips(self) -> list[Strip]:
        """All that it covers."""
        return [*(disc(center_of(each), each.radius) for each in self.bosses), *map(self.strip, self.ribs)]

    def _angle(self, boss: int, rib: Rib) -> float:
        far = rib.end if rib.start == boss else center_of(self.bosses[rib.start])
        return cmath.phase(far - center_of(self.bosses[boss]))

    def _far_boss(self, boss: int, rib: Rib) -> int | None:
        return rib.to if rib.start == boss else rib.start

    def _fillet(self, boss: int, rib: Rib, side: int) -> Corner:
        """Where a rib leaves a boss, on its right (−1) or its left (1). Near bosses share one."""
        own, far = self.bosses[boss], self._far_boss(boss, rib)
        aside = self.width / 2 + self.fillet

        def along(corner: Corner) -> float:
            return math.sqrt((corner.radius + self.fillet + STAND_OFF) ** 2 - aside**2)

        if far is not None:
            other = self.bosses[far]
            if along(own) + along(other) + 1 > abs(center_of(other) - center_of(own)):
                return self._valley(*((own, other) if side < 0 else (other, own)))
        way = cmath.rect(1, self._angle(boss, rib))
        return circle(center_of(own) + way * complex(along(own), side * aside), -self.fillet)

    def _valley(self, start: Corner, end: Corner) -> Corner:
        """Wide enough to leave a rib's width between the bosses."""
        spare = abs(center_of(end) - center_of(start)) - start.radius - end.radius
        return valley(start, end, max(self.fillet, spare / 2 + self.width / 2))

    def _spread(self, boss: int, rib: Rib) -> float:
        """The radians of a boss that a rib and its fillet take on each side."""
        fillet = center_of(self._fillet(boss, rib, 1)) - center_of(self.bosses[boss])
        return abs(cmath.phase(fillet * cmath.rect(1, -self._angle(boss, rib))))

    def _arms(self, boss: int) -> list[Rib]:
        return [rib for rib in self.ribs if boss in (rib.start, rib.to)]

    def is_taken(self, boss: int, angle: float) -> bool:
        """Whether a rib leaves that boss too near that direction, in radians, for another."""
        aparts = (math.remainder(self._angle(boss, arm) - angle, math.tau) for arm in self._arms(boss))
        return any(abs(apart) < _APART for apart in aparts)

    def has_room(self, rib: Rib, obstacles: Sequence[Strip]) -> bool:
        """Whether the cutter passes between one more rib to the wall and everything else."""
        angle, strip = self._angle(rib.start, rib), self.strip(rib)
        if abs(strip.end - strip.start) < self.fillet + 2 or self.is_taken(rib.start, angle):
            return False
        for arm in self._arms(rib.start):
            apart = abs(cmath.phase(cmath.rect(1, self._angle(rib.start, arm) - angle)))
            if apart < self._spread(rib.start, rib) + self._spread(rib.start, arm) + 0.1:
                return False
        others = [disc(center_of(each), each.radius) for n, each in enumerate(self.bosses) if n != rib.start]
        others += [self.strip(each) for each in self.ribs if each not in self._arms(rib.start)]
        return all(strip.gap(each) >= 2 * self.fillet + 0.5 for each in (*others, *obstacles))

    @property
    def outline(self) -> tuple[Corner, ...]:
        """Anticlockwise round them all."""
        if not self.ribs:
            return self.bosses[:1]
        corners = list(self._round(0, None))
        return tuple(
            each for each, before in zip(corners, corners[-1:] + corners, strict=False) if each != before
        )

    def without_crowded(self, widths: Sequence[float]) -> "Ribs":
        """Less its last ribs to the wall, until at no such width the end of one runs into a fillet."""
        outlines = (replace(self, width=width).outline for width in widths)
        pairs = (pair for each in outlines for pair in zip(each, each[1:] + each[:1], strict=True))
        crowded = any(abs(center_of(a) - center_of(b)) < abs(a.radius - b.radius) - 1e-6 for a, b in pairs)
        if crowded and self.ribs[-1].to is None:
            return replace(self, ribs=self.ribs[:-1]).without_crowded(widths)
        return self

    def _round(self, boss: int, arrival: Rib | None) -> Iterator[Corner]:
        """Round a boss and all beyond it, from the rib that leads to it."""
        start = self._angle(boss, arrival) if arrival else 0.0
        others = (arm for arm in self._arms(boss) if arm != arrival)
        arms = sorted(others, key=lambda arm: (self._angle(boss, arm) - start) % math.tau)
        before = arrival or arms[-1]
        for arm in arms:
            yield from self._between(boss, before, arm)
            far, before = self._far_boss(boss, arm), arm
            yield from [circle(arm.end, self.width / 2)] if far is None else self._round(far, arm)
        if arrival:
            yield from self._between(boss, before, arrival)

    def _between(self, boss: int, before: Rib, after: Rib) -> tuple[Corner, ...]:
        """From one rib of a boss to its next. Fillets that are near hide the boss, and then become one."""
        own, first, second = self.bosses[boss], self._fillet(boss, before, 1), self._fillet(boss, after, -1)
        angle = (self._angle(boss, after) - self._angle(boss, before) - 1e-9) % math.tau
        free = angle - self._spread(boss, before) - self._spread(boss, after)
        if free > 1.2 * sum(
            math.sqrt(2 * STAND_OFF / (own.radius - each.radius)) for each in (first, second)
        ):
            return first, own, second
        return (
            (first, second)
            if free > 0.02 and first.radius == second.radius
            else (min(first, second, key=lambda each: each.radius),)
        )


def joined(bosses: Sequence[Corner], width: float, fillet: float) -> Ribs:
    """The bosses with the shortest ribs that join them all."""
    centers, reached, ribs = [center_of(each) for each in bosses], {0}, []
    pairs = sorted(
        combinations(range(len(bosses)), 2),
        key=lambda pair: abs(centers[pair[0]] - centers[pair[1]]) - sum(bosses[n].radius for n in pair),
    )
    while len(reached) < len(bosses):
        start, to = next(pair for pair in pairs if len(reached & {*pair}) == 1)
        ribs.append(Rib(start, centers[to], to))
        reached |= {start, to}
    return Ribs(tuple(bosses), tuple(ribs), width, fillet)


def spread_to(ribs: Ribs, outside: Contour, obstacles: Sequence[Strip]) -> Ribs:
    """With as many more ribs out to the side wall as have room; the largest boss's first."""
    tips = outside.grown(-ribs.width / 2 - 0.5)
    order = sorted(range(len(ribs.bosses)), key=lambda index: -ribs.bosses[index].radius)
    longest = _LONGEST * (outside.reach(1j) + outside.reach(-1j)) / 2
    for angle in _ANGLES:
        for boss in order:
            if ribs.is_taken(boss, math.radians(angle)):
                continue
            center = center_of(ribs.bosses[boss])
            rib = Rib(boss, tips.hit(center, cmath.rect(1, math.radians(angle))))
            if ribs.bosses[boss].radius < abs(rib.end - center) < longest and ribs.has_room(rib, obstacles):
                ribs = Ribs(ribs.bosses, (*ribs.ribs, rib), ribs.width, ribs.fillet)
    return ribs
