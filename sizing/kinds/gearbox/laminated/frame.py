"""The frame of a laminated gearbox: plates and rings on four bolts, held apart by tubes. In mm, N and N·m."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.joints.fastening import screw_of_length
from gearwright.sizing.elements.joints.screws import Screw, ScrewSize
from gearwright.sizing.elements.motors.bodies import motor_part, motor_shaft_part
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.kinds.gearbox.laminated.kit import Kit, Spindle, nut, tube
from gearwright.sizing.kinds.gearbox.printed.casing import LONGEST_SCREW
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Holes, Role

_SEATED = 0.7  # of a bearing's length beyond its flange, at least, lies in its plate
_SNUG = 0.1  # on a bolt's diameter, since the bolts also place the plates


def boss(size: ScrewSize) -> float:
    """The radius of a plate round a bolt."""
    return size.diameter + 1.5


@dataclass
class Frame:
    """Bolts of that `size` stand at the `posts`, and the bottom plate has holes at the `mounts`.

    Each plate covers the `core` too. `top` is the height that the frame has reached.
    """

    kit: Kit
    made_of: Material
    size: ScrewSize
    posts: Sequence[complex]
    mounts: Sequence[complex]
    core: Sequence[Corner]
    top: float = 0.0
    longest: float = 0.0
    """Of its tubes."""

    def outline(self, *more: complex) -> tuple[Corner, ...]:
        return hull([*self.core, *(Corner(at.real, at.imag, boss(self.size)) for at in (*self.posts, *more))])

    def holes(self, places: Sequence[complex], diameter: float, label: str, role: Role = "free") -> Holes:
        mouths = tuple(standing(0.0, at).origin for at in places)
        return Holes(mouths, Z, round(diameter, 3), self.kit.sheet.thickness, label, through=True, role=role)

    def bolt_holes(self, turn: complex = 1) -> Holes:
        """In a part that is turned by that unit number."""
        return self.holes(
            [at / turn for at in self.posts], self.size.diameter + _SNUG, "for the bolts", "locating"
        )

    def layers(self, spindles: Sequence[Spindle]) -> int:
        """Of a plate: enough to seat its bearings, and to be stiff across its bolts, by a rule of thumb."""
        span = max(abs(one - other) for one in self.posts for other in self.posts)
        seats = (_SEATED * (each.shaft.bearing.width - each.shaft.bearing.flange_width) for each in spindles)
        return self.kit.sheet.layers(max([span / (30 if self.made_of.family == "plastic" else 70), *seats]))

    def plate(self, name: str, spindles: Sequence[Spindle], *more: Holes) -> Part:
        """With a seat for the bearing of each. The first is the bottom one."""
        mounts = self.mounts if not self.kit.pieces else ()
        seats = (
            self.holes(
                [each.at],
                each.shaft.bearing.outside_diameter,
                f"seat of {each.shaft.bearing.designation}",
                "locating",
            )
            for each in spindles
        )
        own = [self.holes(mounts, self.size.clearance_hole, "mounting", "screw holes")] * bool(mounts)
        shape = self.kit.sheet.pad(self.outline(*mounts)), *seats, self.bolt_holes(), *own, *more
        return replace(self.kit.sheet.part(name, *shape, made_of=self.made_of), of_housing=True)

    def tubes(self, height: float) -> None:
        """Over each bolt, from the frame's top up to that height."""
        length, size = round(height - self.top, 2), self.size
        if length > 0:
            part = tube("tube", size.clearance_hole, math.ceil(size.head_diameter), length, "spacer tube {}")
            for at in self.posts:
                self.kit.put(Loose("tube", part, standing(self.top, at)))
        self.top, self.longest = round(self.top + length, 6), max(self.longest, length)

    def lay(self, part: Part, height: float, count: int, angle: float = 0.0) -> list[str]:
        """So many layers on tubes, from that height."""
        self.tubes(height)
        names = self.kit.stack(Loose(part.name, part, standing(self.top, 0j, angle)), count)
        self.top = round(self.top + count * self.kit.sheet.thickness, 6)
        return names

    def lay_with_motor(
        self, part: Part, height: float, count: int, motor: Motor, gear: Loose, layers: int
    ) -> list[str]:
        """The top plate, with the motor at 0 on it and so many layers of its gear. Gives their names."""
        kit, size, thickness = self.kit, motor.screw_size, count * self.kit.sheet.thickness
        self.tubes(height)
        kit.step("Put a tube on each bolt.")
        face = self.top = round(height + thickness, 6)
        if motor.flange_thickness:
            screw = screw_of_length(size, motor.flange_thickness + thickness + size.diameter)
        else:
            fitting = (each for each in size.lengths if each <= thickness + motor.thread_depth - 0.2)
            screw = Screw(size, max(fitting, default=size.lengths[0]))
        kit.put(Loose("motor", motor_part(motor, screw), standing(face)), onto="motor", alone=True)
        shaft = Loose(
            "shaft-1", motor_shaft_part(motor, "shaft-1"), standing(face - motor.shaft_length), None, 1.0
        )
        kit.put(shaft, Z, "motor", alone=True)
        kit.stack(Loose(part.name, part, standing(height)), count, Z, "motor")
        for x, y, _ in motor.screw_points(0.0):
            kit.put(Loose("motor-screw", screw, standing(height, complex(x, y), 0.0, -1)), Z, "motor")
            if motor.flange_thickness:
                place = standing(face + motor.flange_thickness, complex(x, y))
                kit.put(Loose("motor-nut", nut(size), place), DOWN, "motor")
        names = kit.stack(gear, layers, Z, "motor")
        kit.move("motor")
        kit.step(
            f"Screw {count} × {part.name} to the motor. Bond {layers} × {gear.name} on its shaft, the last "
            f"{face - gear.frame.origin[2]:g} mm from its face, and lower it all on to the bolts."
        )
        return names

    def motor_holes(self, motor: Motor) -> tuple[Holes, Holes]:
        places = [complex(x, y) for x, y, _ in motor.screw_points(0.0)]
        pilot = self.holes([0j], motor.pilot_diameter + _SNUG, "for the motor's pilot", "locating")
        return pilot, self.holes(places, motor.screw_size.clearance_hole, "for the motor")

    def close(self, torque: float, side_force: float, least: float) -> Findings:
        """Adds the bolts and nuts, and rates them under the peak that the frame passes on.

        Friction is not counted: each bolt is a beam across the longest tube, and bears on one layer.
        """
        kit, size = self.kit, self.size
        screw = screw_of_length(size, self.top + size.diameter)
        for at in self.posts:
            kit.put(Loose("bolt", screw, standing(0.0, at, 0.0, -1)), Z)
            kit.put(Loose("nut", nut(size), standing(self.top, at)))
        kit.step("Push each bolt fully home, and tighten its nut while the shafts turn freely.")
        middle = sum(self.posts) / len(self.posts)
        force = 1000 * torque / sum(abs(at - middle) for at in self.posts) + side_force / len(self.posts)
        bending = force * self.longest / 2 / (math.pi * size.pitch_diameter**3 / 32)
        pressure, larger = force / (size.diameter * kit.sheet.thickness), "Use a larger housing.screw"
        rows = (
            ("yield_safety", screw.material.yield_strength, bending, least, "a guided beam", "shaft.yield"),
            (
                "bearing_safety",
                self.made_of.yield_strength,
                pressure,
                CREEP_SAFETY,
                "Sy over F/(d·t)",
                "dowel.pressure",
            ),
        )
        checks = [
            Check(name, pure(safety_factor(a, b)), limit, "min", how, larger, code=code)
            for name, a, b, limit, how, code in rows
        ]
        longest = LONGEST_SCREW * size.diameter
        checks.append(
            Check("length", mm(screw.length), longest, "max", "as commonly sold", larger, code="bolt.length")
        )
        return Findings({"designation": screw.designation, "count": len(self.posts)}, tuple(checks)).under(
            "bolts"
        )


def under_motor(motor: Motor) -> float:
    """What its screws' heads need within the plate."""
    return motor.screw_size.head_height + 0.5
