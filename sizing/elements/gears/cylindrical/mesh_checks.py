"""Whether a cylindrical pair runs: contact ratio, root clearance and interference."""

import math
from functools import lru_cache

import numpy as np

from gearwright.sizing.core.quantities import degrees, mm, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.working import Working
from gearwright.sizing.elements.gears import involute
from gearwright.sizing.elements.gears.cylindrical import profile
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair, reference_distance
from gearwright.sizing.elements.gears.cylindrical.soundness import gear_findings

INTERFERENCE_LIMIT = 0.0005  # modules; the accuracy to which the roots are modelled, with room
LEAST_CLEARANCE = 0.05  # modules
LOW_CONTACT_RATIO = 1.1


@lru_cache(maxsize=64)  # A search rates the same pair under many loads.
def pair_findings(pair: CylindricalPair, members: tuple[str, str] = ("pinion", "wheel")) -> Findings:
    """The geometry of both gears and of their mesh."""
    gears = gear_findings(pair.pinion, members[0]) + gear_findings(pair.wheel, members[1])
    return system_findings(pair.pinion, pair.face_width, pair.backlash) + gears + mesh_findings(pair, members)


def system_findings(gear: CylindricalGear, face_width: float, backlash: float) -> Findings:
    """What all the gears of a set share."""
    lengths = mm.each({"module": gear.module, "face_width": face_width, "backlash": backlash})
    return Findings(
        lengths | degrees.each({"pressure_angle": gear.pressure_angle, "helix_angle": gear.helix_angle})
    )


def contact_findings(contact_ratio: float, overlap_ratio: float, members: tuple[str, str]) -> Findings:
    """The contact ratios, their check, and a warning if they are low."""
    remedy = "Use more teeth, a longer addendum, less profile shift or a smaller pressure angle"
    check = contact_ratio_check(contact_ratio, "ISO 21771, transverse", remedy)
    warning = (
        f"The contact ratio of {members[0]} and {members[1]} is only {contact_ratio:.2f}, which leaves "
        f"little for errors of pitch and mounting. {remedy}."
    )
    low = check.ok and contact_ratio + overlap_ratio < LOW_CONTACT_RATIO
    values = {
        "contact_ratio": contact_ratio,
        "overlap_ratio": overlap_ratio,
        "total_contact_ratio": contact_ratio + overlap_ratio,
    }
    return Findings(pure.each(values), (check,), (warning,) if low else ())


def contact_ratio_check(contact_ratio: float, method: str, remedy: str) -> Check:
    """The check that one pair of teeth takes over before the last lets go."""
    return Check("contact_ratio", pure(contact_ratio), 1.0, "min", method, remedy, code="gear.contact_ratio")


def interference_check(depth: float, module: float, remedy: str) -> Check:
    """The check of the depth in mm to which a tip digs into its mate."""
    limit, method = INTERFERENCE_LIMIT * module, "depth of a tip's path in the mate's tooth, flanks touching"
    return Check("interference", mm(depth), limit, "max", method, remedy, code="gear.interference")


def clearance_check(clearance: float, module: float) -> Check:
    """The check of the least radial gap between a tip and the mate's root."""
    least, remedy = LEAST_CLEARANCE * module, "Use a larger dedendum or a smaller addendum"
    return Check("root_clearance", mm(clearance), least, "min", "ISO 21771", remedy, code="gear.clearance")


def mesh_findings(pair: CylindricalPair, members: tuple[str, str] = ("pinion", "wheel")) -> Findings:
    """The values and checks of the mesh alone."""
    pinion, wheel = pair.pinion, pair.wheel
    distance = wheel.sign * pair.center_distance
    clearance = min(
        distance - (pinion.tip_diameter + wheel.sign * wheel.root_diameter) / 2,
        distance - (pinion.root_diameter + wheel.sign * wheel.tip_diameter) / 2,
    )
    remedy = (
        "Make the tooth counts differ by more, give the internal gear a negative profile shift, "
        "or use a smaller addendum"
        if wheel.internal
        else "Use more teeth or profile shift, a smaller tool_tip_radius or a larger pressure angle"
    )
    depth = max(_penetration(pair, pinion, wheel), _penetration(pair, wheel, pinion))
    checks = interference_check(depth, pinion.module, remedy), clearance_check(clearance, pinion.module)
    working, tips = Working(), pair.active_tip_diameters
    angle = working.of(involute.working_angle)(
        pair.center_distance, reference_distance(pinion, wheel), pinion.transverse_angle
    )
    path = working.of(involute.path_of_contact)(
        tips[0], pinion.base_diameter, wheel.sign * tips[1], wheel.sign * wheel.base_diameter, distance, angle
    )
    contact = working.of(involute.contact_ratio)(
        max(float(path), 0), pinion.module, pinion.transverse_angle, pinion.helix
    )
    values = {
        "ratio": pure(pair.ratio),
        "center_distance": mm(pair.center_distance),
        "working_pressure_angle": degrees(math.degrees(angle)),
        "root_clearance": mm(clearance),
        f"{members[0]}.specific_sliding": pure(pair.specific_sliding[0]),
        f"{members[1]}.specific_sliding": pure(pair.specific_sliding[1]),
    }
    findings = contact_findings(float(contact), pair.overlap_ratio, members)
    findings += Findings(values, checks, steps=working.steps)
    return findings + _radial_assembly(pair, members) if wheel.internal else findings


def tip_corners(gear: CylindricalGear) -> list[complex]:
    """The corners of the tooth's anticlockwise side, in the gear's plane: two if it is chamfered."""
    radii = np.array([gear.tip_form_diameter, gear.tip_diameter]) / 2
    angles = profile.flank_angle(gear, radii) - [0, gear.tip_chamfer / radii[1]]
    return list(dict.fromkeys((radii * np.exp(1j * angles)).tolist()))


def depth_in_teeth(gear: CylindricalGear, points: np.typing.NDArray[np.complex128]) -> float:
    """How far the deepest of some points in the gear's plane lies within a tooth; 0 if none does."""
    radius, pitch = np.abs(points), math.tau / gear.teeth
    below_tip = gear.sign * (gear.tip_diameter / 2 - radius)
    from_middle = np.abs((np.angle(points) + pitch / 2) % pitch - pitch / 2)
    behind_flank = (profile.half_angle(gear, radius) - from_middle) * radius
    return round(max(float(np.minimum(below_tip, behind_flank).max()), 0.0), 9)


def _penetration(pair: CylindricalPair, gear: CylindricalGear, mate: CylindricalGear) -> float:
    """How deep one gear's tips dig into the other. This finds involute, fillet and tip interference alike."""
    internal = pair.wheel.internal
    # The gear's tooth points along +X into the mate's gap; `center` is the mate's axis.
    center = pair.center_distance * (-1 if mate.internal else 1)
    tip, mate_tip = gear.tip_diameter / 2, mate.tip_diameter / 2
    reach = math.acos(min(max((tip**2 + center**2 - mate_tip**2) / (2 * tip * center), -1), 1))
    turn = np.linspace(-1, 1, 2001) * (reach + math.pi / gear.teeth)
    mate_turn = turn * gear.teeth / mate.teeth * (1 if internal else -1)
    gap = (0 if internal else math.pi) + math.pi / mate.teeth
    taken_up = np.exp(1j * (turn + pair.backlash / gear.pitch_diameter))
    return max(
        depth_in_teeth(mate, (corner * taken_up - center) * np.exp(-1j * (mate_turn + gap)))
        for corner in tip_corners(gear)
    )


def _radial_assembly(pair: CylindricalPair, members: tuple[str, str]) -> Findings:
    """Trimming interference: whether the pinion can move from the ring's middle straight into mesh."""
    pinion, ring = pair.pinion, pair.wheel
    teeth = np.exp(1j * math.tau * np.arange(pinion.teeth) / pinion.teeth)
    path = tip_corners(pinion)[-1] * teeth[:, None] + np.linspace(0, pair.center_distance, 200)
    depth = depth_in_teeth(ring, path * np.exp(1j * math.pi / ring.teeth))
    limit = INTERFERENCE_LIMIT * pinion.module
    if pinion.herringbone:
        method = "depth of the pinion's tips in the ring's teeth as it moves radially into mesh"
        remedy = "A herringbone cannot slide in along its axis: make the tooth counts differ by more"
        check = Check(
            "trimming_interference", mm(depth), limit, "max", method, remedy, code="gear.interference"
        )
        return Findings(checks=(check,))
    warning = f"The {members[0]}'s tips foul the {members[1]}'s if it goes in radially. Slide it in axially."
    return Findings(warnings=(warning,) if depth > limit else ())
