"""The holes by which a plate carries motors, and what those do to it. In mm, N and N·mm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import milliradians, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.elements.motors.bodies import closest_fit
from gearwright.sizing.elements.motors.rating import flange_screws, overhung_moment
from gearwright.sizing.housings.interior import BearingSeat, MotorSeat
from gearwright.sizing.housings.plan import Side, in_plan
from gearwright.sizing.housings.rating import Wall, hub_under_moment
from gearwright.sizing.parts.shapes import Holes

_MOST_TILT = 1.0  # mrad, as of a ball bearing's bore
_UNDER_MOTOR = 0.5
_ROUND_SHAFT = 2.0


def least_plate(motors: Sequence[MotorSeat], bearings: Sequence[BearingSeat]) -> float:
    """The thinnest from which no pilot stands out, nor any bearing or shaft that lies under a motor."""
    covered = (
        max(seat.depth, seat.shaft_end) + _UNDER_MOTOR
        for seat in bearings
        if any(each.covers(seat) for each in motors)
    )
    return max((0.0, *covered, *(each.motor.pilot_length for each in motors)))


@dataclass(frozen=True)
class MotorHoles:
    """Like motors on the outer face of a plate."""

    seats: Sequence[MotorSeat]
    thickness: float
    material: Material
    min_safety: float

    @property
    def screws(self) -> Screwed:
        seat = self.seats[0]
        return flange_screws(seat.motor, self.thickness, self.material, seat.torque, self.min_safety)

    @property
    def circles(self) -> list[tuple[complex, float]]:
        """The place and the diameter of each hole, with the screws' last."""
        motor = self.seats[0].motor
        pilots = [(in_plan(seat.axis.origin), motor.pilot_diameter) for seat in self.seats]
        points = (in_plan(each) for seat in self.seats for each in seat.axis.points(motor.screw_points()))
        return pilots + [(each, motor.screw_size.clearance_hole) for each in points]

    def passages(self, between: float) -> list[tuple[complex, float]]:
        """The holes in which the shafts pass a plate that lies so far from theirs."""
        motor = self.seats[0].motor
        if motor.shaft_length - self.thickness <= between - _ROUND_SHAFT:
            return []
        diameter = motor.shaft_diameter + motor.key_width + 2 * _ROUND_SHAFT
        return [(in_plan(seat.axis.origin), diameter) for seat in self.seats]

    def features(self, side: Side, between: float) -> Iterator[Holes]:
        """Those of one of two plates that lie so far apart. The far one may have to pass the shafts."""
        motor, thickness, count = self.seats[0].motor, self.thickness, len(self.seats)
        points = tuple(side.point(at, 0) for at, _ in self.circles)
        pilots = Holes(points[:count], Z, motor.pilot_diameter, thickness, through=True)
        if side.frame.direction != self.seats[0].axis.direction:
            yield from (replace(pilots, diameter=diameter) for _, diameter in self.passages(between)[:1])
            return
        yield replace(pilots, label="motor's pilot", fit=closest_fit(motor), role="locating")
        for first in range(count, len(points), motor.holes):
            own = points[first : first + motor.holes]
            if motor.flange_thickness:
                yield self.screws.tapped_holes([(x, y, thickness) for x, y, _ in own], DOWN, thickness)
            else:
                yield replace(self.screws.clearance_holes(own, Z), role="free")

    def findings(self, posts: Sequence[complex], screws: Screwed | None = None) -> Findings:
        """A motor's flange is a rigid hub in a disc that reaches the furthest of the `posts`."""
        stresses, tilts = [], []
        for seat in self.seats:
            span = max(abs(each - in_plan(seat.axis.origin)) for each in posts)
            wall = Wall(self.material, self.thickness, seat.motor.bolt_circle / 2, span)
            moment = 1000 * overhung_moment(seat.motor, self.thickness / 2)
            moment += seat.radial_force * (seat.arm + self.thickness / 2)
            tilt, bending = hub_under_moment(wall.hub_ratio, self.material.poisson_ratio)
            stresses.append(6 * bending * moment / span / self.thickness**2)
            tilts.append(1000 * tilt * moment / wall.rigidity)
        safety = pure(safety_factor(self.material.yield_strength, max(stresses)))
        texts = "of the plate under a motor, at the peak load", "Use a thicker housing.wall"
        checks = (
            Check("stress_safety", safety, self.min_safety, "min", *texts, code="housing.stress"),
            Check("tilt", milliradians(max(tilts)), _MOST_TILT, "max", *texts, code="housing.tilt"),
        )
        return Findings(checks=checks) + (screws or self.screws).findings.under("screws")
