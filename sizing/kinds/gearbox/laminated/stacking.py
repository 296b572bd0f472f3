"""A laminated gearbox from its output up: its bays, planetary stages between them, and its frame. In mm."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.materials import Material
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.joints.screws import ScrewSize
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.reducers.pinned_carrier import DoweledRing
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR, Bay, Sun, spur_bay, stack_bay
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame, boss
from gearwright.sizing.kinds.gearbox.laminated.kit import Kit, Sheet, Spindle
from gearwright.sizing.kinds.gearbox.laminated.planets import Planets, PlanetSet, rim_of, turning_ring
from gearwright.sizing.kinds.gearbox.laminated.shafts import Loading
from gearwright.sizing.parts.shapes import Corner
from gearwright.sizing.stages.cylindrical.sizing import GearPair

_UNBALANCE = 0.2  # of one planet's force, that the others do not cancel
_PAST_BEARING = 24.0  # a bearing, its collar and the spacers on that


@dataclass(frozen=True)
class Train:
    """Its stages from the input, and the load on each shaft. Spur stages step along X."""

    stages: Sequence[GearPair | Planets]
    loads: Sequence[Load]
    sheet: Sheet
    motor: Motor | None
    peak: float
    """The factor on the loads, for joints."""

    @cached_property
    def pairs(self) -> dict[int, GearPair]:
        return {number: each for number, each in enumerate(self.stages, 1) if isinstance(each, GearPair)}

    @cached_property
    def sets(self) -> dict[int, Planets]:
        return {number: each for number, each in enumerate(self.stages, 1) if not isinstance(each, GearPair)}

    @cached_property
    def turning_rings(self) -> dict[int, DoweledRing]:
        found = {}
        for number, each in self.sets.items():
            if each.teeth.fixed == "carrier":
                with within_stage(number):
                    found[number] = turning_ring(each, self.sheet, self.peak * self.loads[number].torque)
        return found

    @cached_property
    def bays(self) -> dict[int, Bay]:
        """That of each shaft which has one. One between two planetary stages floats in their planets."""
        found, first = dict[int, Bay](), 1
        for last in (*self.sets, len(self.loads)):
            shafts, motor = range(first, last + 1), self.motor if first == 1 else None
            if shafts[1:]:
                found |= dict.fromkeys(shafts, spur_bay(shafts, self.pairs, self.sheet, motor))
            elif last == len(self.loads) or (first == 1 and not motor):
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

        What planets leave uncancelled acts beyond the bearings.
        """
        bay, load, forces, hubs = self.bays.get(number), self.loads[number - 1], [], []
        for stage, side in ((number - 1, 1), (number, -1)):
            if bay and (pair := self.pairs.get(stage)):
                mesh = pair.mesh
                force = 1000 * self.loads[stage - 1].torque * (1 + mesh.ratio) / mesh.center_distance
                across = force * complex(side * math.tan(mesh.working_angle), 1)
                forces.append((bay.lows[stage] + mesh.face_width / 2, across))
                hubs.append(mesh.face_width)
            elif own := self.sets.get(stage):
                planets, sun = own.carrier.planets, own.gears["sun"].gear
                hubs.append(own.carrier.plates.thickness if side > 0 else planets.length)
                radius = planets.distance if side > 0 else sun.pitch_diameter / 2
                force = _UNBALANCE * 1000 * load.torque / planets.count / radius
                beyond = _PAST_BEARING + hubs[-1] + planets.length / 2
                forces += [(bay.length + beyond if side > 0 else -beyond, force * 1j)] if bay else []
        end = (number == 1) - (number == len(self.loads))
        return Loading(load, forces, bay.length if bay else 0.0, end, min(hubs))

    def stacked(self, spindles: Mapping[int, Spindle], size: ScrewSize, plates: Material) -> Frame:
        """All but its bolts."""
        frame = self._frame(spindles, size, plates)
        number, sun, kit = len(self.loads), None, frame.kit
        while number:
            number = self.bays[number].shafts[0] if (bay := self.bays.get(number)) else number
            above = self.sets.get(number - 1)
            carrier = above.carrier.plates.thickness if above else 0.0
            if bay:
                height = stack_bay(frame, bay, spindles, sun, carrier)
            elif above and sun:
                height = self._floated(kit, spindles[number], sun, carrier)
            if above:
                own = PlanetSet(
                    above, number - 1, frame, spindles[number], self.turning_rings.get(number - 1)
                )
                sun = own.stack(height, spindles.get(number - 1), self.motor)
            number -= 1
        return frame

    @staticmethod
    def _floated(kit: Kit, spindle: Spindle, sun: Sun, carrier: float) -> float:
        """A bar from a sun up into a `carrier` of that thickness. Gives the carrier's height."""
        gap = kit.sheet.made_up(sun.carrier - sun.high + 1)
        spacers = kit.spacers(spindle, sun.high, gap)
        kit.bar(spindle, sun.low, sun.high + gap + carrier - 0.5)
        kit.step(f"Lay {spacers} on the sun, and push {spindle.name} through.")
        return round(sun.high + gap, 6)

    def _frame(self, spindles: Mapping[int, Spindle], size: ScrewSize, plates: Material) -> Frame:
        """Its bolts stand round planetary stages alone, and else beside both ends of the line."""
        xs, motor = [at.real for at, _ in self.places()], self.motor
        core = [Corner(each.at.real, 0.0, each.widest / 2 + 3) for each in spindles.values()]
        core += [Corner(0, 0, motor.bolt_circle / 2 + 2 * motor.screw_size.diameter)] if motor else []
        rings = [
            Corner(xs[number], 0.0, rim_of(each, self.turning_rings.get(number)) / 2)
            for number, each in self.sets.items()
        ]
        swept = [Corner(0, 0, motor.widest / 2)] if motor else []
        for number, pair in self.pairs.items():
            gears = zip(xs[number - 1 :], (pair.mesh.pinion, pair.mesh.wheel), strict=False)
            swept += [Corner(x, 0.0, gear.tip_diameter / 2) for x, gear in gears]
        swept += [Corner(xs[n], 0.0, each.outside / 2 + CLEAR) for n, each in self.turning_rings.items()]
        if self.pairs:
            posts, mounts = _beside([*core, *swept, *rings], boss(size))
        else:
            roots = [each.gears["ring"].gear.root_diameter / 2 for each in self.sets.values()]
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
