"""The pad on the front shell that several motors are screwed to, each with a pinion on its shaft. In mm.

It takes in the front bearings' bosses, and is as high as they are, since the motors lie over them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import room
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.elements.motors.bodies import closest_fit
from gearwright.sizing.elements.motors.rating import flange_screws
from gearwright.sizing.housings.contoured.pockets import BearingPocket
from gearwright.sizing.housings.interior import MotorSeat
from gearwright.sizing.housings.open_frame.motor_holes import MotorHoles
from gearwright.sizing.housings.plan import Contour, Side, center_of, circle, in_plan
from gearwright.sizing.parts.shapes import Corner, Holes, Shape

_LEAST_BRIDGE = 1.5  # between two holes, neither of which is loaded towards the other
_REMEDY = 'Use a larger first wheel, or housing.style = "open"'


@dataclass(frozen=True)
class MotorPad:
    """Under the motors of those `seats`, and round the `pockets` of their shell, `thickness` in all."""

    seats: Sequence[MotorSeat]
    pockets: Sequence[BearingPocket]
    thickness: float
    material: Material
    min_wall: float
    min_safety: float

    @property
    def _holes(self) -> MotorHoles:
        return MotorHoles(self.seats, self.thickness, self.material, self.min_safety)

    @cached_property
    def screws(self) -> Screwed:
        """Those that come from within have their heads sunk."""
        motor = self.seats[0].motor
        sunk = 0.0 if motor.flange_thickness else math.ceil(motor.screw_size.head_height + 0.5)
        return flange_screws(
            motor, self.thickness - sunk, self.material, self.seats[0].torque, self.min_safety
        )

    @property
    def outline(self) -> Contour:
        """Round the motors' screws and the bosses."""
        radius = math.ceil(_screwed_radius(self.seats[0]) + self.min_wall)
        motors = (circle(in_plan(seat.axis.origin), radius) for seat in self.seats)
        return Contour.round([*motors, *(circle(each.center, each.radius) for each in self.pockets)])

    @cached_property
    def shadow(self) -> Contour:
        """Round the pad and the motors' bodies."""
        bodies = (circle(in_plan(seat.axis.origin), seat.motor.widest / 2) for seat in self.seats)
        return Contour.round([*self.outline.corners, *bodies])

    def cuts(self, side: Side, floor: float) -> Shape:
        """In a floor whose inner face is at that height."""
        motor, screws, count = self.seats[0].motor, self.screws, len(self.seats)
        points = [side.point(at, floor) for at, _ in self._holes.circles]
        pilots = Holes(tuple(points[:count]), Z, motor.pilot_diameter, self.thickness, "motor's pilot")
        if motor.flange_thickness:
            mouths = [(x, y, z + self.thickness) for x, y, z in points[count:]]
            holes = screws.tapped_holes(mouths, DOWN, self.thickness)
        else:
            sunk = motor.screw_size.counterbore, self.thickness - screws.grip
            holes = replace(
                screws.clearance_holes(points[count:], Z), depth=self.thickness, counterbore=sunk, role="free"
            )
        return replace(pilots, fit=closest_fit(motor), through=True, role="locating"), holes

    def findings(self, side_wall: Contour) -> Findings:
        """Of the pad and the screws under the motors' loads, and of the room for both."""
        motor, count = self.seats[0].motor, len(self.seats)
        screw = motor.screw_size.diameter if motor.flange_thickness else motor.screw_size.counterbore
        holes = [(at, (size if n < count else screw) / 2) for n, (at, size) in enumerate(self._holes.circles)]
        gaps = [abs(at - each.center) - size - each.opening for at, size in holes for each in self.pockets]
        gaps += [abs(a - b) - one - two for (a, one), (b, two) in combinations(holes[count:], 2)]
        gaps += [
            abs(in_plan(seat.axis.origin) - each.center) - motor.widest / 2 - each.radius + _LEAST_BRIDGE
            for seat in self.seats
            for each in self.pockets
            if each.seal
        ]
        rated = self._holes.findings([center_of(each) for each in side_wall.corners], self.screws)
        return rated + room("holes", min(gaps), _LEAST_BRIDGE, "from a motor's holes to the next", _REMEDY)


def _screwed_radius(seat: MotorSeat) -> float:
    return (seat.motor.bolt_circle + seat.motor.screw_size.counterbore) / 2


def motor_circles(seats: Sequence[MotorSeat], wall: float) -> list[Corner]:
    """What the cavity must take in: their screws, and enough to keep their bodies off the joint's screws."""
    radii = (max(_screwed_radius(seat) + 1, seat.motor.widest / 2 - wall) for seat in seats)
    return [
        circle(in_plan(seat.axis.origin), math.ceil(each)) for seat, each in zip(seats, radii, strict=True)
    ]
