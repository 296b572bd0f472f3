"""The frame of a laminated gearbox: plates and rings on four bolts, held apart by tubes. In mm, N and N·m."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.joints.fastening import screw_of_length
from gearwright.sizing.elements.joints.screws import LONGEST_SCREW, Screw, ScrewSize
from gearwright.sizing.elements.motors.bodies import motor_part, motor_shaft_part
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.kinds.gearbox.laminated.kit import Kit, Layer, Sheet, Spindle, Stack, nut, tube
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Holes, Role

TOP_PLATE = "plate-input"
_SEATED = 0.7  # of a bearing's length beyond its flange, at least, lies in its plate
SNUG = 0.1  # on a bolt's diameter, since the bolts also place the plates


def boss(size: ScrewSize) -> float:
    """The radius of a plate round a bolt."""
    return size.diameter + 1.5


def holes(places: Sequence[complex], diameter: float, label: str, role: Role = "free") -> Holes:
    """Through any layer. A printer opens those that locate by its allowance."""
    mouths, fit = tuple(standing(0.0, at).origin for at in places), "H7" * (role == "locating")
    return Holes(mouths, Z, round(diameter, 3), 1.0, label, fit, through=True, role=role)


class Gear(NamedTuple):
    """Its layers, from the height `low`."""

    layer: Layer
    low: float
    width: float


@dataclass
class Frame:
    """Bolts of that `size` stand at the `posts`, and the bottom plate has holes at the `mounts`.

    Each plate covers the `core` too, and the gears fill the circles `swept`. `top` is the height that it has
    reached, with so many `plates`.
    """

    kit: Kit
    made_of: Material
    size: ScrewSize
    posts: Sequence[complex]
    mounts: Sequence[complex]
    core: Sequence[Corner]
    swept: Sequence[Corner]
    top: float = 0.0
    plates: int = 0
    lengths: list[float] = field(default_factory=list)
    """Of its tubes, from the lowest."""
    motor_reach: float = 0.0
    """From a motor's face to the end of its gear."""

    def outline(self, *more: complex) -> tuple[Corner, ...]:
        return hull([*self.core, *(Corner(at.real, at.imag, boss(self.size)) for at in (*self.posts, *more))])

    def bolt_holes(self, centre: complex = 0j, turn: complex = 1) -> Holes:
        """In a part that stands at a `centre`, turned by that unit number."""
        places = [(at - centre) / turn for at in self.posts]
        return holes(places, self.size.diameter + SNUG, "for the bolts", "locating")

    def thickness(self, spindles: Sequence[Spindle]) -> float:
        """Of a plate: enough to seat its bearings, and to be stiff across its bolts."""
        sheet, span = self.kit.sheet, max(abs(one - other) for one in self.posts for other in self.posts)
        seats = (_SEATED * (each.shaft.bearing.width - each.shaft.bearing.flange_width) for each in spindles)
        return sheet.made_up(max([plate_for(span, self.made_of), sheet.thickness, *seats]))

    def plate(self, spindles: Sequence[Spindle], *more: Holes, name: str = "") -> Layer:
        """The next, with a seat for the bearing of each. The first has the mounting holes."""
        name = name or (f"plate-{self.plates + 1}" if self.plates else "plate-output")
        mounts, self.plates = () if self.plates else self.mounts, self.plates + 1
        bearings = ((each.at, each.shaft.bearing) for each in spindles)
        drilled = [
            *(holes([at], b.outside_diameter, f"seat of {b.designation}", "locating") for at, b in bearings),
            self.bolt_holes(),
            *[holes(mounts, self.size.clearance_hole, "mounting", "screw holes")] * bool(mounts),
            *more,
        ]

        def layer(sheet: Sheet) -> Part:
            outline = sheet.pad(self.outline(*mounts))
            part = sheet.part(name, outline, *map(sheet.holes, drilled), made_of=self.made_of)
            return replace(part, of_housing=True)

        return layer

    def tubes(self, height: float) -> None:
        """Over each bolt, from the frame's top up to that height."""
        length, size = round(height - self.top, 2), self.size
        if length > 0:
            part = tube("tube", size.clearance_hole, math.ceil(size.head_diameter), length, "spacer tube {}")
            for at in self.posts:
                self.kit.put(Loose("tube", part, standing(self.top, at)))
            self.lengths.append(length)
        self.top = round(self.top + length, 6)

    @property
    def last_tubes(self) -> str:
        """As the fitter is told of them."""
        return f"tubes of {self.lengths[-1]:g} mm"

    def lay(
        self, layer: Layer, height: float, length: float, at: complex = 0j, angle: float = 0.0, onto: str = ""
    ) -> Stack:
        """A plate or a ring on tubes, from that height."""
        self.tubes(height)
        stack = self.kit.stack(layer, length, standing(self.top, at, angle), onto=onto)
        self.top = round(self.top + length, 6)
        return stack

    def lay_with_motor(
        self, spindles: Sequence[Spindle], height: float, motor: Motor, gear: Gear, name: str = "shaft-1"
    ) -> tuple[Stack, Stack]:
        """The top plate from that height, with the motor at 0 on it. Gives that, and the motor's gear.

        The motor's shaft has that `name`.
        """
        kit, size, thickness = self.kit, motor.screw_size, self.thickness(spindles)
        if height > self.top:
            self.tubes(height)
            kit.step(f"Put {self.last_tubes} on the bolts.")
        face = self.top = round(height + thickness, 6)
        self.motor_reach = face - gear.low
        if motor.flange_thickness:
            screw = screw_of_length(size, motor.flange_thickness + thickness + size.diameter)
        else:
            fitting = (each for each in size.lengths if each <= thickness + motor.thread_depth - 0.2)
            screw = Screw(size, max(fitting, default=size.lengths[0]))
        kit.put(Loose("motor", motor_part(motor, screw), standing(face)), onto="motor", alone=True)
        shaft = motor_shaft_part(motor, name)
        kit.put(
            Loose(shaft.name, shaft, standing(face - motor.shaft_length), None, 1.0), Z, "motor", alone=True
        )
        places = [complex(x, y) for x, y, _ in motor.screw_points(0.0)]
        pilot = holes([0j], motor.pilot_diameter + SNUG, "for the motor's pilot", "locating")
        layer = self.plate(
            spindles, pilot, holes(places, size.clearance_hole, "for the motor"), name=TOP_PLATE
        )
        plate = kit.stack(layer, thickness, standing(height), way=Z, onto="motor")
        for at in places:
            kit.put(Loose("motor-screw", screw, standing(height, at, 0.0, -1)), Z, "motor")
            if motor.flange_thickness:
                kit.put(
                    Loose("motor-nut", nut(size), standing(face + motor.flange_thickness, at)), DOWN, "motor"
                )
        stack = kit.stack(gear.layer, gear.width, standing(gear.low), (shaft.name, 0.0), Z, "motor")
        kit.move("motor")
        kit.step(
            f"Screw {plate} to the motor. {kit.sheet.fixing} {stack} on its shaft, ending "
            f"{self.motor_reach:g} mm from its face, and lower it all on to the bolts.",
            fixes=True,
        )
        return plate, stack

    @property
    def sides(self) -> tuple[float, float, float]:
        """Of the box round its plates and all that turns."""
        circles = (*self.outline(*self.mounts), *self.swept)
        x = max(c.x + c.radius for c in circles) - min(c.x - c.radius for c in circles)
        return x, 2 * max(c.y + c.radius for c in circles), self.top

    def close(self, torque: float, side_force: float, least: float) -> Findings:
        """Adds the bolts and nuts, and rates them under the peak that the frame passes on.

        Friction is not counted: each bolt is a beam across the longest tube, and bears on one layer.
        """
        kit, size = self.kit, self.size
        reach = self.top + size.diameter
        screw = screw_of_length(size, reach if reach <= 70 else 10 * math.ceil(reach / 10))
        for at in self.posts:
            kit.put(Loose("bolt", screw, standing(0.0, at, 0.0, -1)), Z)
            kit.put(Loose("nut", nut(size), standing(self.top, at)))
        kit.step("Push each bolt fully home, and tighten its nut while the shafts turn freely.")
        kit.step(
            f"Mount it by {len(self.mounts)} screws {size.name} through plate-output, on spacers or a "
            "bracket that clears the bolts' heads and the collars under it."
        )
        middle = sum(self.posts) / len(self.posts)
        force = 1000 * torque / sum(abs(at - middle) for at in self.posts) + side_force / len(self.posts)
        bending = force * max(self.lengths) / 2 / (math.pi * size.pitch_diameter**3 / 32)
        pressure, larger = force / (size.diameter * kit.sheet.thickness), "Use a larger housing.screw"
        stiff = pure(safety_factor(screw.material.yield_strength, bending))
        seated, longest = (
            pure(safety_factor(self.made_of.yield_strength, pressure)),
            LONGEST_SCREW * size.diameter,
        )
        checks = (
            Check("yield_safety", stiff, least, "min", "a guided beam", larger, code="shaft.yield"),
            Check(
                "bearing_safety",
                seated,
                CREEP_SAFETY,
                "min",
                "Sy over F/(d·t)",
                larger,
                code="dowel.pressure",
            ),
            Check("length", mm(screw.length), longest, "max", "as commonly sold", larger, code="bolt.length"),
        )
        return Findings({"designation": screw.designation, "count": len(self.posts)}, checks).under("bolts")


def plate_for(span: Values, made_of: Material) -> Values:
    """The thickness that is stiff across bolts so far apart, by a rule of thumb."""
    return span / (30 if made_of.family == "plastic" else 70)


def under_motor(motor: Motor) -> float:
    """What its screws' heads need within the plate."""
    return motor.screw_size.head_height + 0.5
