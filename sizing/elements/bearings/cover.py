"""A bolted cover whose spigot stops a bearing's outer ring. In mm, N and N·m."""

import math
from dataclasses import dataclass
from functools import lru_cache

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import Quantity, mm, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.mounting import flange_check, flange_thickness
from gearwright.sizing.elements.bearings.seals import Seal
from gearwright.sizing.elements.joints.fastening import Screwed, rate_screw
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.parts.contours import hull, polar
from gearwright.sizing.parts.shapes import Bore, Corner, Pad, Shape, Step, Turned, Vector

# Each screw, and the largest bore that it is in proportion to.
_SCREWS = {"M4": 35, "M5": 62, "M6": 90, "M8": 140, "M10": 215, "M12": 300, "M16": math.inf, "M20": math.inf}
_MOST_FOR_FOUR = 140.0
_FOUR = (45, 135, 225, 315)
# Away from the axes, so that the covers of neighbouring shafts can stand close.
_EIGHT = (30, 60, 120, 150, 210, 240, 300, 330)


@dataclass(frozen=True)
class CoverDuty:
    """What a cover must do.

    Its spigot is `spigot` long, and recessed by `relief` to clear what turns. Its screws stand round a
    bore of `wall_bore`, and may pass through a `spacer` of that length, which `moment` tilts.
    """

    bearing: Bearing
    spigot: float
    relief: float
    thrust: float
    wall_bore: float
    seal: Seal | None = None
    spacer: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True)
class Cover:
    """A cover on Z, with its joint face at z = 0, its spigot below, and any seal flush with its top.

    `points` are its screws' centres on the joint face, and `least_wall` is its thinnest metal.
    """

    shape: Shape
    outline: tuple[Corner, ...]
    thickness: float
    screws: Screwed
    points: tuple[Vector, ...]
    least_wall: float
    bending_safety: Quantity
    findings: Findings

    @property
    def half_side(self) -> float:
        """Half the side of the square that it fits in."""
        return max(corner.x + corner.radius for corner in self.outline)


def spigot_bevel(bearing: Bearing, min_wall: float) -> float:
    """The chamfer that keeps a spigot whose wall is thicker than the outer ring from touching more."""
    wanted = min_wall - (bearing.outside_diameter - bearing.outer_ring_bore) / 2
    most = (bearing.outer_ring_bore - bearing.inner_ring_diameter) / 2
    return max(math.ceil(10 * min(wanted, most) - 1e-9) / 10, 0.0)


@lru_cache(maxsize=64)  # Most of the walls that a housing tries take the same covers.
def size_cover(duty: CoverDuty, alloy: Material, min_wall: float, min_safety: float) -> Cover:
    """The cover with the smallest screws that hold, or the nearest miss. It and its seat are of `alloy`."""
    names = [name for name, bore in _SCREWS.items() if duty.wall_bore <= bore]
    return first_passing(_rated(duty, name, alloy, min_wall, min_safety) for name in names)


def _rated(duty: CoverDuty, name: str, alloy: Material, min_wall: float, min_safety: float) -> Cover:
    size, bearing, seal = screw_size(name), duty.bearing, duty.seal
    core = max(duty.wall_bore, seal.outside_diameter if seal else 0) / 2
    circle = math.ceil(2 * (core + min_wall) + size.clearance_hole) / 2
    lobe = math.ceil(max(size.head_diameter + 1, size.clearance_hole + 2 * min_wall)) / 2
    land = math.ceil(duty.wall_bore / 2 + min(max(0.04 * duty.wall_bore, 4), 8))
    land = max(land, math.ceil(seal.outside_diameter / 2 + min_wall) if seal else 0)
    lobes = [polar(circle, angle, lobe) for angle in (_FOUR if duty.wall_bore <= _MOST_FOR_FOUR else _EIGHT)]
    outline, count = hull([*lobes, Corner(0, 0, land)]), len(lobes)

    # Each screw's share of the flange is a cantilever from the spigot, spreading at 45°.
    arm = circle - (bearing.outside_diameter + bearing.outer_ring_bore) / 4
    breadth = min(2 * (lobe + arm), math.pi * bearing.outside_diameter / count)
    bending = duty.thrust / count * arm / breadth
    # What lies between the seal's floor and the joint face, or the spigot's recess if the seal is within it.
    within = seal and seal.outside_diameter + 2 * min_wall <= bearing.outside_diameter
    sunk = (seal.width if seal else 0) - (duty.spigot - duty.relief if within else 0)
    strong = flange_thickness(bending, alloy, min_safety)
    thickness = float(math.ceil(max(strong, size.diameter, min_wall, sunk + min_wall) - 1e-9))
    tension = duty.thrust / count + 2000 * duty.moment / (count * circle)
    screws = rate_screw(name, thickness + duty.spacer, alloy, tension, min_safety)

    points = tuple((corner.x, corner.y, 0.0) for corner in lobes)
    bevel = spigot_bevel(bearing, min_wall)
    recess = round(bearing.outer_ring_bore - 2 * bevel, 6)
    steps = [Step(recess, duty.relief, "clears the inner ring", chamfer=bevel)]
    if seal:
        shoulder = math.floor(min((seal.shaft + seal.outside_diameter) / 2, recess))
        steps.append(Step(shoulder, round(duty.spigot + thickness - duty.relief - seal.width, 6)))
    spigot = Step(bearing.outside_diameter, duty.spigot, "spigot", "h8", role="locating")
    shape: Shape = (
        Pad(outline, 0, thickness, "flange"),
        Turned((spigot,), -duty.spigot),
        Bore(tuple(steps), (0, 0, -duty.spigot)),
        *_seal_seat(seal, thickness),
        Screwed(screws.screw, thickness).clearance_holes(points, (0, 0, 1)),
    )
    texts = "the longest of ISO 4762", "Use a stronger housing material"
    checks = (
        flange_check(bending, thickness, alloy, min_safety),
        Check("screws.length", mm(screws.screw.length), size.longest, "max", *texts, code="bolt.length"),
    )
    hole = size.clearance_hole / 2
    least = min(
        thickness - max(sunk, 0), lobe - hole, circle - hole - core, (bearing.outside_diameter - recess) / 2
    )
    findings = screws.findings.under("screws") + Findings(checks=checks)
    return Cover(shape, outline, thickness, screws, points, least, pure(checks[0].value), findings)


def _seal_seat(seal: Seal | None, top: float) -> Shape:
    if seal is None:
        return ()
    seat = Step(seal.outside_diameter, seal.width, "seal", "H8", chamfer=0.5, role="seal seat")
    return (Bore((seat,), (0, 0, top), (0, 0, -1)),)
