"""The bell that carries a motor before a housing's input, round their coupling. In mm, N and N·m.

It is a cup on a foot, which the housing's style provides, with a flange at its mouth. A motor whose screws or
pilot lie within the cup is screwed to a plate first, and the plate to the flange.
"""

import math
from dataclasses import dataclass, replace

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.space.axes import DOWN, Axis, Z
from gearwright.sizing.elements.bearings.mounting import flange_check, flange_thickness
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import SCREW_SIZES, Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.rating import DEEPEST_SCREW, flange_screws, overhung_moment
from gearwright.sizing.housings.fasteners import BellFoot, Piece, screw_pieces
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Holes, Shape, Step, Turned

PILOT_FIT = "F7"
_ROUND_COUPLING = 2.0
_SPIGOT = 2.0


@dataclass(frozen=True)
class Bell:
    """Its features in its foot's frame; the plate and the screws as pieces; and the motor's frame.

    `motor_screws` are the names of those that hold the motor, and `plate_screws` those of any plate.
    """

    shape: Shape
    pieces: tuple[Piece, ...]
    face: Axis
    screws: Screwed
    motor_screws: tuple[str, ...]
    plate_screws: tuple[str, ...]
    length: float
    diameter: float
    findings: Findings


@dataclass(frozen=True)
class BellDuty:
    """A motor of that peak `torque`, a `coupling` of that diameter, and the metal of the bell."""

    motor: Motor
    torque: float
    coupling: float
    foot: BellFoot
    material: Material
    min_wall: float
    min_safety: float

    @property
    def inside(self) -> float:
        """The diameter of the cup's bore."""
        return float(math.ceil(max(self.foot.inside, self.coupling + 2 * _ROUND_COUPLING)))

    @property
    def outside(self) -> float:
        return self.inside + 2 * math.ceil(max(self.min_wall, 1 + self.inside / 30))

    @property
    def has_plate(self) -> bool:
        """Whether the motor is too small to be screwed to the cup's own flange."""
        motor, size = self.motor, self.motor.screw_size
        if motor.flange_thickness:
            clear = motor.bolt_circle - size.diameter - 1 >= self.outside
        else:
            clear = motor.bolt_circle - size.head_diameter - 1 >= self.outside
        return not clear or motor.pilot_diameter < self.inside + 1

    @property
    def plate(self) -> float:
        """The thickness of that plate, with its spigot."""
        size = self.motor.screw_size
        # Heads that lie outside the cup's bore must be sunk below the spigot too.
        sunk = size.head_height + 0.3 + _SPIGOT * (self.motor.bolt_circle + size.counterbore > self.inside)
        holding = DEEPEST_SCREW * size.diameter + _SPIGOT if self.motor.flange_thickness else self.grip + sunk
        return float(math.ceil(max(holding, self.motor.pilot_length + 2, 4 + _SPIGOT)))

    @property
    def grip(self) -> float:
        """Of a wall that a tapped motor's screws pass: such that a standard one goes nearly home."""
        motor, size = self.motor, self.motor.screw_size
        arm = max(motor.bolt_circle - self.outside, size.diameter) / 2
        least = max(
            flange_thickness(self._bending(arm), self.material, self.min_safety), 0.75 * size.diameter, 3
        )
        least = least if self.has_plate else max(least, motor.pilot_length + 3)
        reach = min(motor.thread_depth - 0.5, 2 * size.diameter)
        return math.ceil(10 * (screw_of_length(size, least + reach).length - reach) - 1e-6) / 10

    @property
    def hidden(self) -> float:
        """How much of the motor's shaft no hub can reach."""
        return self.plate if self.has_plate and not self._hub_enters else self.motor.pilot_length + 0.5

    @property
    def _hub_enters(self) -> bool:
        """Whether a plate can be bored out to pass the coupling."""
        motor, bore = self.motor, self.coupling + _ROUND_COUPLING
        holes = motor.bolt_circle - motor.screw_size.counterbore
        return bore <= min(motor.pilot_diameter - 1, min(holes, self.inside) - 2 * self.min_wall)

    def _bending(self, arm: float) -> float:
        """Of the flange at its most loaded screw, for each mm of breadth."""
        motor = self.motor
        tension = 4000 * overhung_moment(motor, 0.0) / (motor.holes * motor.bolt_circle)
        return tension * arm / (2 * arm + motor.screw_size.head_diameter)

    def size(self, face: float) -> Bell:
        """With the motor's face at that height above the foot."""
        return self._with_plate(face) if self.has_plate else self._plain(face)

    def _cup(self, top: float, flange: float, rim: float, seat: tuple[Step, ...]) -> Shape:
        """Up to `top`, with a flange so thick and of the diameter `rim`. The `seat` is bored in its mouth."""
        foot = self.foot
        flange = min(flange, top - foot.base - 2)
        outside = (
            Step(self.outside, round(top - flange - foot.base, 9), fillet=1.0),
            Step(rim, flange, "flange", chamfer=0.5),
        )
        cup = Step(
            self.inside, round(top - foot.floor - sum(each.length for each in seat), 9), "round the coupling"
        )
        return (*foot.added, Turned(outside, foot.base), Bore((*seat, cup), (0.0, 0.0, top), DOWN), *foot.cut)

    def _seat(self) -> Step:
        motor = self.motor
        return Step(
            motor.pilot_diameter, motor.pilot_length + 0.5, "motor's pilot", PILOT_FIT, role="locating"
        )

    def _fixing(self, face: float, wall: float) -> tuple[Screwed, Holes, list[Piece]]:
        """The motor's screws and their holes, in a wall so thick. They are sunk down to their grip."""
        motor, frame = self.motor, self.foot.frame
        points = motor.screw_points()
        if motor.flange_thickness:
            screws = flange_screws(motor, wall, self.material, self.torque, self.min_safety)
            holes = screws.tapped_holes(motor.screw_points(face), DOWN, wall)
            return screws, holes, screw_pieces("motor-screw", screws, points, frame.at(face))
        screws = flange_screws(motor, self.grip, self.material, self.torque, self.min_safety)
        sunk = (
            (screws.screw.size.counterbore, round(wall - self.grip, 9)) if wall > self.grip + 1e-6 else None
        )
        holes = screws.clearance_holes(motor.screw_points(face - wall), Z)
        under = replace(frame.at(face), direction=frame.outward(-1), own_x=frame.across)
        pieces = screw_pieces("motor-screw", screws, [(x, -y, 0.0) for x, y, _ in points], under)
        return screws, replace(holes, depth=wall, counterbore=sunk, role="free"), pieces

    def _plain(self, face: float) -> Bell:
        motor, size = self.motor, self.motor.screw_size
        arm = (motor.bolt_circle - self.outside) / 2
        strong = flange_thickness(self._bending(arm), self.material, self.min_safety)
        tapped = math.ceil(max(1.4 * size.diameter, strong, motor.pilot_length + 3))
        flange = float(tapped) if motor.flange_thickness else self.grip
        rim = math.ceil(
            motor.bolt_circle + max(size.head_diameter + 1, size.clearance_hole + 2 * self.min_wall)
        )
        screws, holes, pieces = self._fixing(face, flange)
        check = flange_check(self._bending(arm), flange, self.material, self.min_safety)
        findings = (
            screws.findings.under("screws")
            + self._findings(face, rim)
            + Findings(checks=(check,)).under("bell")
        )
        shape = (*self._cup(face, flange, rim, (self._seat(),)), holes)
        names = tuple(each.name for each in pieces)
        return Bell(
            shape,
            tuple(pieces),
            self.foot.frame.at(face),
            screws,
            names,
            (),
            face - self.foot.base,
            rim,
            findings,
        )

    def _with_plate(self, face: float) -> Bell:
        motor, frame, thick = self.motor, self.foot.frame, self.plate - _SPIGOT
        top = face - thick

        def joint(name: str) -> Screwed:
            size = screw_size(name)
            radius, screw = self._plate_circle(name) / 2, screw_of_length(size, thick + 1.5 * size.diameter)
            loads = 500 * overhung_moment(motor, thick) / radius, 250 * self.torque / radius
            return screwed(
                BoltedJoint(screw, thick, self.material, self.material), *loads, min_safety=self.min_safety
            )

        own = first_passing(map(joint, ("M4", *SCREW_SIZES)))
        size = own.screw.size
        circle, flange = self._plate_circle(size.name), float(math.ceil(own.engagement))
        rim = math.ceil(circle + max(size.head_diameter + 1, size.clearance_hole + 2 * self.min_wall))
        points = circle_points(circle, (0, 90, 180, 270))
        screws, holes, pieces = self._fixing(face, self.plate)
        spigot = Step(self.inside, _SPIGOT, "spigot", "h7", role="locating")
        passage = Step(
            self.coupling + _ROUND_COUPLING
            if self._hub_enters
            else min(motor.pilot_diameter - 1, motor.shaft_diameter + motor.key_width + 3),
            self.plate - self._seat().length,
        )
        plate = (
            Turned((spigot, Step(rim, thick, chamfer=0.5)), face - self.plate),
            Bore((self._seat(), passage), (0.0, 0.0, face), DOWN),
            holes,
            own.clearance_holes([(x, y, top) for x, y, _ in points], Z),
        )
        mouth = Step(self.inside, _SPIGOT + 1, "seat of the plate", "H7", role="locating")
        tapped = own.tapped_holes([(x, y, top) for x, y, _ in points], DOWN, flange)
        outer = screw_pieces("motor-plate-screw", own, points, frame.at(top))
        return Bell(
            (*self._cup(top, flange, rim, (mouth,)), tapped),
            (Piece("motor-plate", Part("motor-plate", plate, self.material), frame), *pieces, *outer),
            frame.at(face),
            screws,
            tuple(each.name for each in pieces),
            tuple(each.name for each in outer),
            face - self.foot.base,
            rim,
            screws.findings.under("screws") + own.findings.under("plate.screws") + self._findings(face, rim),
        )

    def _plate_circle(self, screw: str) -> float:
        """Outside the motor's body, the heads of its own screws and the cup."""
        motor, size = self.motor, screw_size(screw)
        body = max(motor.body_diameter, motor.flange_diameter)
        return float(math.ceil(max(body + size.head_diameter + 2, self.outside + size.diameter + 3)))

    def _findings(self, face: float, rim: float) -> Findings:
        return Findings(mm.each({"length": face - self.foot.base, "diameter": rim})).under("bell")
