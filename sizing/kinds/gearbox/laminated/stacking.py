"""A laminated gearbox from its output up: its bays, the other stages between them, and its frame. In mm."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.materials import Material
from gearwright.sizing.elements.joints.screws import ScrewSize
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR, Bay, Sun, spur_bay, stack_bay
from gearwright.sizing.kinds.gearbox.laminated.coaxial import PAST_BEARING, FlatStage, Site
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame, boss
from gearwright.sizing.kinds.gearbox.laminated.kit import Kit, Sheet, Spindle
from gearwright.sizing.kinds.gearbox.laminated.shafts import Loading
from gearwright.sizing.parts.shapes import Corner
from gearwright.sizing.stages.cylindrical.sizing import GearPair


@dataclass(frozen=True)
class Train:
    """Its stages from the input, and the load on each shaft. Spur stages step along X."""

    stages: Sequence[GearPair | FlatStage]
    loads: Sequence[Load]
    sheet: Sheet
    motor: Motor | None

    @cached_property
    def pairs(self) -> dict[int, GearPair]:
        return {number: each for number, each in enumerate(self.stages, 1) if isinstance(each, GearPair)}

    @cached_property
    def sets(self) -> dict[int, FlatStage]:
        return {number: each for number, each in enumerate(self.stages, 1) if not isinstance(each, GearPair)}

    @cached_property
    def borne(self) -> dict[int, FlatStage]:
        """The stages that hold their drivers' bearings, which those behind a spur stage do not."""
        return {n: each for n, each in self.sets.items() if each.span and n - 1 not in self.pairs}

    @property
    def on_motor(self) -> bool:
        """Whether shaft 1 is the motor's own."""
        return bool(self.motor) and 1 not in self.borne

    @cached_property
    def bays(self) -> dict[int, Bay]:
        """That of each shaft which has one. One between two planetary stages floats in their planets."""
        found, first = dict[int, Bay](), 1
        for last in (*self.sets, len(self.loads)):
            shafts, motor = range(first, last + 1), self.motor if first == 1 else None
            steadies = last - 1 in self.sets and self.sets[last - 1].span  # Its carrier holds a bearing.
            if shafts[1:]:
                found |= dict.fromkeys(shafts, spur_bay(shafts, self.pairs, self.sheet, motor))
            elif last not in self.borne and (
                last == len(self.loads) or steadies or (first == 1 and not motor)
            ):
                found[last] = Bay(
                    shafts, {}, {}, self.sheet.made_up(8 + 3 * math.cbrt(self.loads[last - 1].torque))
                )
            first = last + 1
        return found

    def places(self) -> Iterator[tuple[complex, float]]:
        """The place and the angle of each shaft."""
        at, angle = 0j, 0.0
        for number in range(1, len(self.loads) + 1):
            yield at, angle
            if pair := self.pairs.get(number):
                at, angle = at + pair.mesh.center_distance, pair.mesh.wheel_angle(0.0, angle)

    def loading(self, number: int) -> Loading:
        """In a line, the two meshes of a shaft push it the same way round, and opposite ways along the line.

        What a stage about one axis leaves uncancelled acts beyond the bearings, unless they are its own.
        """
        bay, load, forces, hubs = self.bays.get(number), self.loads[number - 1], [], []
        span = bay.length if bay else self.borne[number].span if number in self.borne else 0.0
        for stage, side in ((number - 1, 1), (number, -1)):
            if bay and (pair := self.pairs.get(stage)):
                mesh = pair.mesh
                force = 1000 * self.loads[stage - 1].torque * (1 + mesh.ratio) / mesh.center_distance
                across = force * complex(side * math.tan(mesh.working_angle), 1)
                forces.append((bay.lows[stage] + mesh.face_width / 2, across))
                hubs.append(mesh.face_width)
            elif own := self.sets.get(stage):
                joint = own.driven if side > 0 else own.driver
                start = span + PAST_BEARING if side > 0 else -PAST_BEARING if bay else span
                hubs.append(joint.length)
                forces += [(start + side * depth, force) for depth, force in joint.forces] if span else []
        if (own := self.sets.get(number)) and own.span:  # Its carrier turns back, with one of the bearings.
            faster = 1 + self.loads[number].speed / load.speed
            load = replace(load, speed=faster * load.speed, revolutions=faster * load.revolutions)
        end = (number == 1 and not self.motor) - (number == len(self.loads))
        return Loading(load, forces, span, end, min(hubs))

    def stacked(self, spindles: Mapping[int, Spindle], size: ScrewSize, plates: Material) -> Frame:
        """All but its bolts."""
        frame = self._frame(spindles, size, plates)
        number, sun, kit = len(self.loads), None, frame.kit
        while number:
            number = self.bays[number].shafts[0] if (bay := self.bays.get(number)) else number
            above = self.sets.get(number - 1)
            carrier = above.driven.length if above else 0.0
            if bay:
                height = stack_bay(frame, bay, spindles, sun, carrier)
            elif sun and number in self.borne:
                height = sun.high
            elif above and sun:
                height = self._floated(kit, spindles[number], sun, carrier)
            if above:
                driver, motor = spindles.get(number - 1), self.motor if number == 2 else None
                site = Site(
                    number - 1, height, spindles[number], driver, motor, self._rise(driver), number == 2
                )
                sun = above.stack(frame, site)
            number -= 1
        return frame

    def _rise(self, bar: Spindle | None) -> float | None:
        """Of a bar that its stage bears, beyond its collar: into the stage before, or out of the gearbox."""
        if not bar or bar.number not in self.borne:
            return None
        before = self.sets.get(bar.number - 1)
        return before.driven.length - 0.5 if before else bar.shaft.keys.end_length or 0.0

    @staticmethod
    def _floated(kit: Kit, spindle: Spindle, sun: Sun, carrier: float) -> float:
        """A bar from a sun up into a `carrier` of that thickness. Gives the carrier's height."""
        gap = kit.sheet.made_up(sun.carrier - sun.high + 1)
        spacers = kit.spacers(spindle, sun.high, gap)
        kit.bar(spindle, sun.low, sun.high + gap + carrier - 0.5)
        kit.step(f"Lay {spacers} on the sun, and push {spindle.name} through.")
        return round(sun.high + gap, 6)

    def _frame(self, spindles: Mapping[int, Spindle], size: ScrewSize, plates: Material) -> Frame:
        """Its bolts stand round stages about one axis alone, and else beside both ends of the line."""
        xs, motor = [at.real for at, _ in self.places()], self.motor
        core = [Corner(each.at.real, 0.0, each.widest / 2 + 3) for each in spindles.values()]
        core += [Corner(0, 0, motor.bolt_circle / 2 + 2 * motor.screw_size.diameter)] if motor else []
        rings = [Corner(xs[number], 0.0, each.radii.fixed) for number, each in self.sets.items()]
        swept = [Corner(0, 0, motor.widest / 2)] if motor else []
        for number, pair in self.pairs.items():
            gears = zip(xs[number - 1 :], (pair.mesh.pinion, pair.mesh.wheel), strict=False)
            swept += [Corner(x, 0.0, gear.tip_diameter / 2) for x, gear in gears]
        swept += [Corner(xs[n], 0.0, each.radii.swept) for n, each in self.sets.items() if each.radii.swept]
        if self.pairs:
            posts, mounts = _beside([*core, *swept, *rings], boss(size))
        else:
            roots = [each.radii.inside for each in self.sets.values()]
            circle = math.ceil(max(roots + [each.radius for each in (*core, *swept)]) + boss(size))
            posts = [circle * way for way in (1, 1j, -1, -1j)]
            mounts = [at * cmath.rect(1, math.pi / 4) for at in posts]
        return Frame(Kit(self.sheet), plates, size, posts, mounts, [*core, *rings], swept[bool(motor) :])


def _beside(circles: Sequence[Corner], radius: float) -> tuple[list[complex], list[complex]]:
    """Places for bolts, and for mounting screws within those, whose bosses of a radius clear the circles."""

    def nearest(x: float) -> list[complex]:
        rooms = ((each.radius + CLEAR + radius) ** 2 - (x - each.x) ** 2 for each in circles)
        y = math.ceil(max(math.sqrt(max(*rooms, 0.0)), 2 * radius))
        return [complex(x, y), complex(x, -y)]

    ends = {way: way * round(max(way * c.x + 0.6 * c.radius for c in circles)) for way in (-1, 1)}
    mounts = [each for way, x in ends.items() for each in nearest(x - way * math.ceil(2.2 * radius))]
    return [each for x in ends.values() for each in nearest(x)], mounts
