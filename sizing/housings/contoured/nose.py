"""The boss before the input's seal, to which a motor's bell is screwed. In mm, N and N·m."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.space.axes import DOWN, Axis, Z
from gearwright.sizing.elements.bearings.mounting import flange_check, flange_thickness
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.housings.fasteners import BellFoot, Piece, screw_pieces
from gearwright.sizing.housings.mounts import BellLoad
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Shape, Step, Turned, Vector

_SPIGOT = 3.0
_PATTERNS = (("M5", 4), ("M5", 6), ("M6", 6), ("M8", 6), ("M8", 8), ("M10", 8), ("M12", 8), ("M16", 8))


@dataclass(frozen=True)
class Nose:
    """A `bore` that centres the bell and lets the seal in, and `count` screws on a `circle` round it."""

    bore: float
    circle: float
    count: int
    screws: Screwed
    radius: float
    findings: Findings

    @property
    def length(self) -> float:
        """Beyond the seal."""
        return self.screws.tapped_depth + 1

    @property
    def screw_names(self) -> list[str]:
        return [f"screw-bell-{number}" for number in range(1, self.count + 1)]

    def _points(self) -> tuple[Vector, ...]:
        return circle_points(self.circle, ((number + 0.5) * 360 / self.count for number in range(self.count)))

    def cuts(self, face: Vector) -> Shape:
        """In a shell, in which its face has that centre."""
        seat = Step(self.bore, self.length, "seat of the bell", "H7", chamfer=0.5, role="locating")
        mouths = [(round(face[0] + x, 6), round(face[1] + y, 6), face[2]) for x, y, _ in self._points()]
        return Bore((seat,), face, DOWN), self.screws.tapped_holes(mouths, DOWN)

    def pieces(self, face: Axis, made_of: Material) -> Iterator[Piece]:
        """The bell's foot, on which its cup is yet to be sized, and its screws."""
        grip, size = self.screws.grip, self.screws.screw.size
        spigot = Step(self.bore, _SPIGOT, "spigot", "h7", chamfer=0.5, role="locating")
        cut = (
            Bore((Step(self.bore - 5, _SPIGOT + grip),), (0.0, 0.0, -_SPIGOT)),
            self.screws.clearance_holes(self._points(), Z),
        )
        inside = self.circle + size.counterbore + 1
        foot = BellFoot(face, inside, 0.0, grip, grip + size.head_height, (), cut, self.findings)
        yield Piece("bell", Part("bell", (Turned((spigot,), -_SPIGOT),), made_of), face, foot)
        yield from screw_pieces("screw-bell", self.screws, self._points(), face)


def size_nose(seal: float, load: BellLoad, made_of: Material, min_wall: float, min_safety: float) -> Nose:
    """Before a seal of that diameter, with the smallest and fewest screws that hold."""

    def trial(name: str, count: int) -> Nose:
        size, bore = screw_size(name), float(math.ceil(seal + 2))
        circle = float(
            math.ceil(max(bore + size.clearance_hole + 2 * min_wall, count * size.counterbore / 2.7))
        )
        tension, shear = 4000 * load.moment / (count * circle), 2000 * load.torque / (count * circle)
        # The foot bends between its screws and the cup, which may stand well outside them.
        bending = tension * size.counterbore / (math.pi * circle / count)
        grip = float(math.ceil(max(flange_thickness(bending, made_of, min_safety), size.diameter)))
        joint = BoltedJoint(screw_of_length(size, grip + 1.6 * size.diameter), grip, made_of, made_of)
        screws = screwed(joint, tension, shear, min_safety=min_safety)
        foot = Findings({"count": count}, (flange_check(bending, grip, made_of, min_safety),))
        radius = math.ceil(circle + size.diameter + 2 * min_wall) / 2
        return Nose(
            bore, circle, count, screws, radius, (foot + screws.findings.under("screws")).under("foot")
        )

    return first_passing(trial(*each) for each in _PATTERNS)
