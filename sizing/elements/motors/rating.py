"""The load on a motor's shaft, and the screws that hold its flange. In mm, N and N·m."""

import math

import numpy as np

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import mm, mpa, newton_metres, newtons, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.working import Working, formula
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screwed
from gearwright.sizing.elements.joints.keys import KEY_STEEL, Key, rate_key
from gearwright.sizing.elements.joints.screws import Screw
from gearwright.sizing.elements.motors.catalogue import Motor

GRAVITY = 9.81
MOTOR_STEEL = KEY_STEEL  # C45, as most motors' shafts are
_NOTCH = 2.0  # at the shoulder, the keyseat or the flat
DEEPEST_SCREW = 2.2  # diameters, by which a plain flange's screw enters a wall
_END_SHIELD = "6061-T6"


@formula(mpa, M=newton_metres, T=newton_metres, d=mm)
def shaft_stress(bending_moment: float, torque: float, diameter: float) -> float:
    """The von Mises stress at the surface of a round shaft.

        σ_v = 32000*sqrt(M**2 + 0.75*T**2)/(π*d**3)

    Units: N·m, mm and MPa.
    Range: a solid shaft, away from any notch.
    Source: Shigley's Mechanical Engineering Design; under bending alone it is M/Z.

    >>> round(shaft_stress(100, 0, 20), 1)
    127.3
    """
    return 32_000 * math.sqrt(bending_moment**2 + 0.75 * torque**2) / (math.pi * diameter**3)


def bearing_depth(motor: Motor) -> float:
    """How far behind its face the front bearing is taken to lie."""
    return 1.5 * motor.shaft_diameter


def force_at_middle(motor: Motor, force: Values, arm: Values) -> Values:
    """What bears as hard on its front bearing as a force so far from its face; never less than that force."""
    behind = bearing_depth(motor)
    return force * np.maximum(1.0, (arm + behind) / (motor.shaft_length / 2 + behind))


def shaft_findings(
    motor: Motor,
    peak_torque: float,
    min_safety: float,
    forces: tuple[float, float] = (0.0, 0.0),
    arm: float = 0.0,
) -> Findings:
    """One motor's shaft, under the running and the peak radial `forces`, `arm` from its flange's face.

    A force is compared with the maker's by the moment that it gives at the front bearing.
    """
    steel, working = material(MOTOR_STEEL), Working()
    running, peak = forces
    stress = working.of(shaft_stress)(peak * arm / 1000, peak_torque, motor.shaft_diameter)
    at_middle = float(force_at_middle(motor, running, arm))
    remedy = "Use a larger first pinion or pulley, more motors, or a motor with a thicker shaft"
    checks = (
        Check(
            "shaft_safety",
            pure(safety_factor(steel.yield_strength, _NOTCH * stress)),
            min_safety,
            "min",
            f"von Mises at the peak torque, with a notch factor of {_NOTCH:g}, in {steel.name}",
            remedy,
            code="motor.shaft",
        ),
        Check(
            "radial_force",
            newtons(at_middle),
            motor.radial_force,
            "max",
            "referred to the middle of its shaft, against a typical maker's limit",
            f"{remedy}; or give your maker's figure as motor.radial_force",
            code="motor.radial_force",
        ),
    )
    values = {"peak_torque": newton_metres(peak_torque), "shaft_stress": mpa(stress)}
    return Findings(values, checks, steps=working.steps)


def key_findings(motor: Motor, torque: float, engaged: float, hub: Material, min_safety: float) -> Findings:
    """Its key, of which a hub covers the length `engaged`; nothing if it has none."""
    if not motor.key:
        return Findings()
    key = Key(motor.key, max(min(engaged, 0.8 * motor.shaft_length - motor.key_width), 0.1) + motor.key_width)
    rated = rate_key(key, torque, material(MOTOR_STEEL), hub, min_safety=min_safety)
    return Findings({"bearing_length": mm(key.bearing_length)}, rated.checks).under("key")


def overhung_moment(motor: Motor, stand_off: float) -> float:
    """What its weight gives, in N·m, at a wall that lies so far before its face."""
    return 0.0 if motor.supported else GRAVITY * motor.mass * (stand_off + 0.45 * motor.body_length) / 1000


def flange_screws(motor: Motor, wall: float, made_of: Material, torque: float, min_safety: float) -> Screwed:
    """The screws between a motor and a wall, under its weight and a peak torque.

    They pass through the `wall` into a tapped flange, and are the longest that does not bottom; or through a
    plain flange into the wall.
    """
    size = motor.screw_size
    if motor.flange_thickness:
        grip, parts = motor.flange_thickness, (material(_END_SHIELD), made_of)
        room = min(wall, DEEPEST_SCREW * size.diameter)
    else:
        grip, parts, room = wall, (made_of, material(_END_SHIELD)), motor.thread_depth - 0.2
    length = max((each for each in size.lengths if each <= grip + room + 1e-6), default=size.lengths[0])
    radius = motor.bolt_circle / 2
    tension = 2000 * overhung_moment(motor, 0.0) / (motor.holes * radius)
    shear = 1000 * torque / radius / motor.holes  # Its pilot carries its weight.
    return screwed(BoltedJoint(Screw(size, length), grip, *parts), tension, shear, min_safety=min_safety)
