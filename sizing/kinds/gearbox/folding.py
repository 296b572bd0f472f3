"""Folds a line of parallel shafts into a V or a triangle. In mm; a point of the plan is X + iZ.

The shafts before one of them swing about it as a whole: to make the gearbox shorter, to put the input at a
given distance from the output, or to free a side for a shaft at right angles.
"""

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.housings.oil import LEAST_SPLASH
from gearwright.sizing.housings.plan import from_segment, in_plan
from gearwright.sizing.kinds.gearbox.axial_placement import LEAST_GAP, cartridge_diameter
from gearwright.sizing.kinds.gearbox.shaft_places import ShaftPlaces

_SWINGS = range(5, 175, 5)  # degrees
_WORTH_FOLDING = 0.04  # of the length
_AROUND_BEARING = 8.0
_FAR = 1e4


@dataclass(frozen=True)
class _Fold:
    """The shafts `swung`, turned by `angle` degrees anticlockwise about the shaft `hinge`."""

    hinge: int
    swung: frozenset[int]
    angle: float

    def points(self, level: Mapping[int, complex]) -> dict[int, complex]:
        turn, pivot = cmath.rect(1, math.radians(self.angle)), level[self.hinge]
        return {n: pivot + (at - pivot) * turn if n in self.swung else at for n, at in level.items()}


@dataclass(frozen=True)
class Folding:
    """How a train may be folded. `span` is the distance that is asked from its input to its first output."""

    train: Train
    level: ShaftPlaces
    span: float | None
    shortens: bool
    """Whether it may be folded for no reason but its length."""
    headroom: float = 0.0
    """By how much the swung shafts must then stay under the top."""

    def places(self, bearings: Mapping[int, Bearing]) -> ShaftPlaces:
        """The best fold that has room for those bearings; the nearest, if none gives the span."""
        level = {number: in_plan(point) for number, point in self.level.parallel.items()}
        forced = bool(self.span) or not self._clears_crossings(level, bearings)
        folds = [_Fold(next(iter(level)), frozenset(), 0.0)]
        for hinge, swung in self._hinges():
            if forced or (self.shortens and len(swung) == 1 and self._is_oiled_aloft(min(swung), bearings)):
                up = math.copysign(1, (level[min(swung)] - level[hinge]).real)
                senses = (up, -up) if len(swung) == 1 else (-up, up)  # a wheel that is lifted leaves the oil
                angles = [*self._spanning(level, hinge), *_SWINGS]
                folds += [_Fold(hinge, swung, way * each) for way in senses[: 1 + forced] for each in angles]
        if len(folds) == 1:
            return self.level
        length, _ = self._box(level, bearings)

        def rank(fold: _Fold) -> tuple[float, ...]:
            points = fold.points(level)
            long, high = self._box(points, bearings)
            miss = abs(self._span(points) - self.span) if self.span else 0.0
            shorter = round(long) if not fold.swung or long < (1 - _WORTH_FOLDING) * length else math.inf
            size = (
                round(long * high, -2)
                if forced
                else shorter
                if self._is_low(fold, points, bearings)
                else math.inf
            )
            return not self._clears_crossings(points, bearings), round(miss, 3), len(fold.swung), size

        def cost(fold: _Fold) -> tuple[float, ...]:
            *needs, swung, size = rank(fold)
            return (*needs, swung, size) if forced else (size,)

        best = min((each for each in folds if self._has_room(each, level, bearings)), key=cost)
        return self.level.folded(self.train, best.swung, best.angle)

    def _hinges(self) -> Iterator[tuple[int, frozenset[int]]]:
        """Each shaft that the shafts before it may swing about, where no stage among them has a direction."""
        links = [stage.link for stage in self.train.stages if not stage.crossed]
        crossed = {each.parallel for each in self.level.crossings.values()}
        swung: set[int] = set()
        for index, link in enumerate(links):
            own = {*link.shafts[:-1]}
            if (
                link.direction is not None
                or own & crossed
                or (swung and not own & {links[index - 1].driven, *swung})
            ):
                return
            swung |= own
            later = [each for each in links[index + 1 :] if each.shafts != link.shafts]
            if any(swung & {*each.shafts} or each.driven == link.driven for each in later):
                return
            if later or link.driven in crossed:
                yield link.driven, frozenset(swung)

    def _is_oiled_aloft(self, number: int, bearings: Mapping[int, Bearing]) -> bool:
        """Whether a shaft's bearings can be had sealed, or else its gears are fast enough to throw oil."""
        speed = self.train.load.top_speed * abs(self.train.runs[0].shafts[number].speed)
        return (
            not bearings[number].paired or math.tau * self._tips[number] * speed / 60_000 > 1.2 * LEAST_SPLASH
        )

    def _span(self, points: Mapping[int, complex]) -> float:
        return abs(points[self.train.outputs[0]] - points[self.train.inputs[0]])

    def _spanning(self, level: Mapping[int, complex], hinge: int) -> list[float]:
        """The swing that gives the span, by the law of cosines."""
        if not self.span:
            return []
        first, second = (abs(level[n[0]] - level[hinge]) for n in (self.train.inputs, self.train.outputs))
        cosine = (self.span**2 - first**2 - second**2) / (2 * first * second) if second else 2.0
        return [round(math.degrees(math.acos(cosine)), 6)] if abs(cosine) <= 1 else []

    @cached_property
    def _tips(self) -> dict[int, float]:
        """The radius of each shaft's largest gear."""
        tips: dict[int, float] = {}
        for stage in self.train.stages:
            for shaft, wheel in zip(stage.link.shafts, stage.wheels, strict=True):
                tips[shaft] = max(tips.get(shaft, 0.0), wheel.gear.tip_diameter / 2)
        return tips

    def _radius(self, number: int, bearings: Mapping[int, Bearing]) -> float:
        return max(self._tips[number], bearings[number].outside_diameter / 2 + 2)

    def _is_low(self, fold: _Fold, points: Mapping[int, complex], bearings: Mapping[int, Bearing]) -> bool:
        tops = {number: at.imag + self._radius(number, bearings) for number, at in points.items()}
        highest = max(tops[number] for number in tops.keys() - fold.swung)
        return all(tops[number] <= highest - self.headroom + 1e-6 for number in fold.swung)

    def _box(self, points: Mapping[int, complex], bearings: Mapping[int, Bearing]) -> tuple[float, float]:
        radii = {number: self._radius(number, bearings) for number in points}
        long, high = (
            sum(max((at / way).real + radii[n] for n, at in points.items()) for way in (along, -along))
            for along in (1, 1j)
        )
        return long, high

    def _has_room(self, fold: _Fold, level: Mapping[int, complex], bearings: Mapping[int, Bearing]) -> bool:
        """Whether the swung shafts' gears and bosses clear those of the shafts beyond the hinge."""
        points = fold.points(level)
        for one, two in product(fold.swung, points.keys() - fold.swung - {fold.hinge}):
            gears = self._tips[one], self._tips[two]
            shafts = [bearings[n].shaft_shoulder / 2 + 3 for n in (one, two)]
            bosses = (bearings[one].outside_diameter + bearings[two].outside_diameter) / 2
            least = max(
                max(gears[0], shafts[0]) + max(gears[1], shafts[1]) + 2 * LEAST_GAP,
                bosses + self.level.spacing.bridge + _AROUND_BEARING,
            )
            if abs(points[one] - points[two]) < least:
                return False
        return True

    def _clears_crossings(self, points: Mapping[int, complex], bearings: Mapping[int, Bearing]) -> bool:
        """Whether no parallel shaft lies in the way of an overhung one's cartridge, or of its wall."""
        for own in self.level.crossings.values():
            if own.crossing in self.level.overhung and not self.level.pod:
                start, half = points[own.parallel], cartridge_diameter(bearings[own.crossing]) / 2
                for number in points.keys() - {own.parallel}:
                    gap = from_segment(points[number], start, start + _FAR * in_plan(own.away))
                    if gap < half + bearings[number].shaft_shoulder / 2 + 3 * LEAST_GAP:
                        return False
        return True
