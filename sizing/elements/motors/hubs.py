"""The bore of a gear that sits on a motor's own shaft, and the joint there. In mm and N·m."""

import math
from dataclasses import replace

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mpa, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.elements.bodies.bores import Opening, opening
from gearwright.sizing.elements.bodies.keys import GearBody
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.rating import key_findings

_BOND = 10.0  # MPa in shear: a retaining compound's 25, less what a short, warm joint on steel loses
_THICKEST_SHAFT = 8.0
THICKEST_IN_FLAT_GEAR = 14.0


def hub_opening(motor: Motor, allowance: float) -> Opening:
    """With the shaft's flat or keyway towards +X. `allowance` opens each wall."""
    flat = GearBody(bore=motor.shaft_diameter, bore_shape="d-flat", bore_flat=motor.across_flat or None)
    bore = opening(flat if motor.across_flat else GearBody(bore=motor.shaft_diameter), allowance)
    assert bore
    return replace(bore, key=motor.key)


def hub_findings(motor: Motor, torque: float, engaged: float, hub: Material, min_safety: float) -> Findings:
    """Of the key, the flat or the bond that passes a peak torque over the length `engaged`.

    A flat's pressure rises from its middle to one edge.
    """
    diameter = motor.shaft_diameter
    length = f"The motor's shaft is taken as {motor.shaft_length:g} mm long"
    length += f", with {motor.flat_length:g} mm of flat" * bool(motor.across_flat)
    found = Findings(warnings=(f"{length}: measure yours.",))
    if motor.key:
        return found + key_findings(motor, torque, engaged, hub, min_safety)
    if not motor.across_flat:
        safety = safety_factor(_BOND, 2000 * torque / (math.pi * diameter**2 * engaged))
        texts = f"a retaining compound of {_BOND:g} MPa", "Use a wider face, or less torque"
        return found + Findings(
            checks=(Check("bond_safety", pure(safety), min_safety, "min", *texts, code="motor.bond"),)
        )
    width = 2 * math.sqrt(motor.across_flat * (diameter - motor.across_flat))
    pressure = 12_000 * torque / (width**2 * engaged)
    texts = "Sy over 12·T/(w²·L)", "Use a stronger gear, or less torque"
    check = Check(
        "flat_safety",
        pure(safety_factor(hub.yield_strength, pressure)),
        min_safety,
        "min",
        *texts,
        code="shaft.flat",
    )
    return found + Findings({"flat_pressure": mpa(pressure)}, (check,))


def takes_gear(motor: Motor, root: float, least_rim: float) -> bool:
    """Whether a sun or an eccentric of that root diameter goes straight on its shaft, and needs no coupling.

    That takes a thin shaft with a flat or a key. A stepper with a tapped face is always used so.
    """
    if (
        motor.shaft_diameter > _THICKEST_SHAFT
        or not (motor.across_flat or motor.key_width)
        or motor.holes > 4
    ):
        return False
    return bool(motor.square and motor.thread_depth) or rim_on(motor, root) >= least_rim


def takes_flat_gear(motor: Motor) -> bool:
    """Whether a printed or a cut gear can go straight on its shaft."""
    driving = bool(motor.across_flat or motor.key)
    return driving and motor.shaft_diameter <= THICKEST_IN_FLAT_GEAR and motor.holes == 4


def rim_on(motor: Motor, root: float) -> float:
    """The metal that its shaft and key leave within that diameter."""
    return (root - motor.shaft_diameter) / 2 - (motor.key.hub_depth if motor.key else 0)
