"""A housing's feet: its floor, carried on past two opposite walls. In mm, N and N·m."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.space.axes import ORIGIN
from gearwright.sizing.drivetrain.space.blocks import Block, placed
from gearwright.sizing.elements.bearings.mounting import flange_check, flange_thickness
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import Screw, ScrewSize, screw_size
from gearwright.sizing.housings.interior import Interior
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.style import Style
from gearwright.sizing.parts.shapes import Vector

_SIZES = ("M6", "M8", "M10", "M12", "M16", "M20", "M24")
_MOST_HOLES = 12  # in one foot
_RESERVE = 1.25  # for holes that must move in to clear a cover or a shaft


@dataclass(frozen=True)
class Feet:
    """Two ledges that stand `ledge` beyond the walls along the axis `index`, with holes at `points` in plan.

    `arm` is from a hole to the thinnest wall that it may bend the floor under.
    """

    index: int
    size: ScrewSize
    points: tuple[Vector, ...]
    ledge: float
    arm: float
    thickness: float = 0.0
    findings: Findings = field(default_factory=Findings)

    def screw(self, grip: float) -> Screw:
        """One that passes through so much of a foot into a steel base."""
        return screw_of_length(self.size, grip + 1.5 * self.size.diameter)

    def bending(self, tension: float) -> float:
        """The ledge's N·mm per mm, over a breadth that spreads at 45° from a screw, as far as the next."""
        return tension * self.arm / min(self.arm + self.size.head_diameter, math.dist(*self.points[:2]))

    def screws(self, style: Style[HousingKeys], points: Sequence[Vector], min_safety: float) -> Screwed:
        """At those points, which hold the ledges to a steel base against the torque and the end loads."""
        joint = BoltedJoint(self.screw(self.thickness), self.thickness, style.material, material("steel"))
        return screwed(joint, *_loads(style.interior, points), min_safety=min_safety)

    def rated(self, style: Style[HousingKeys], points: Sequence[Vector], min_safety: float) -> Findings:
        """The ledges, and their screws at those points."""
        tension, _ = _loads(style.interior, points)
        ledge = flange_check(self.bending(tension), self.thickness, style.material, min_safety)
        screws = self.screws(style, points, min_safety).findings.under("screws")
        holes = Findings({"holes": len(points), "hole_diameter": mm(self.size.clearance_hole)}, (ledge,))
        return holes + screws


def size_feet(style: Style[HousingKeys], outer: Block, overhang: float) -> Feet:
    """The feet of a housing that may overhang its thinnest wall; at its sides if its ends have a seat."""
    keys, min_safety = style.keys, _RESERVE * style.min_safety
    index = int(any(seat.face[0] == 0 for seat in style.interior.seats))
    sizes = [size for size in map(screw_size, _SIZES) if size.diameter >= min(outer.sides[0] / 50 + 2, 24)]
    most = int(min(max(outer.sides[1 - index] // (2 * sizes[-1].head_diameter), 2), _MOST_HOLES))
    choices = [(size, 2) for size in sizes] + [(sizes[-1], count) for count in range(3, most + 1)]

    def trial(size: ScrewSize, count: int) -> Feet:
        out = math.ceil(keys.tool_over(size) / 2 + 2)
        edge = math.ceil(max(size.head_diameter / 2 + 1, size.clearance_hole / 2 + keys.min_wall + 1))
        first, span = outer.low[1 - index] + edge, outer.sides[1 - index] - 2 * edge
        points = tuple(
            placed(placed(ORIGIN, index, line), 1 - index, first + round(span * number / (count - 1), 1))
            for line in (outer.low[index] - out, outer.high[index] + out)
            for number in range(count)
        )
        feet = Feet(index, size, points, out + edge, overhang + out)
        strong = flange_thickness(feet.bending(_loads(style.interior, points)[0]), style.material, min_safety)
        feet = replace(feet, thickness=float(math.ceil(max(strong, size.diameter))))
        return replace(feet, findings=feet.rated(style, points, min_safety))

    return first_passing(trial(size, count) for size, count in choices)


def tipping_moment(interior: Interior) -> float:
    """That of the loads on the shafts' ends about the floor, in N·mm."""
    height = max(seat.axis.origin[2] for seat in interior.seats) - interior.cavity.low[2]
    return 1000 * interior.moment + interior.side_force * height


def _loads(interior: Interior, points: Sequence[Vector]) -> tuple[float, float]:
    """The most tension and shear on one screw, with all the torque about any shaft that leaves it.

    The loads on the shafts' ends tip it the way that harms most.
    """
    torque = 1000 * interior.torque
    middle = [sum(point[index] for point in points) / len(points) for index in (0, 1)]
    arms = [[point[index] - middle[index] for point in points] for index in (0, 1)]
    about = {seat.face[0] for seat in interior.seats if seat.seal_diameter}
    levers = [sum(arm**2 for arm in each) / max(map(abs, each)) for each in arms]
    tension = max((torque / levers[1 - index] for index in about - {2}), default=0.0)
    shear = torque / sum(map(math.hypot, *arms)) if 2 in about else 0.0
    share = interior.side_force / len(points)
    return tension + tipping_moment(interior) / min(levers) + share, shear + share
