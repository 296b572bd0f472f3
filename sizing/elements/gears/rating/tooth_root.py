"""The critical section of a tooth's root, on the fillet that a rack cutter's tip generates.

Everything is in modules, on the virtual spur gear. AGMA 908 and ISO 6336-3 differ only in where on the
fillet they put the section. An internal tooth is replaced by a rack's of the same heights and thickness,
which is thinner at the root than the true one.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gearwright.sizing.elements.gears.rating.mesh import RACK_TEETH, Tooth, Values, roll_length

_ITERATIONS = 8
_LEAST_LENGTH = 0.01  # modules; keeps a sharp fillet or a cut-through root finite


@dataclass(frozen=True)
class RootSection:
    """The section's chord, the load's arm above it and angle to it (radians), and two radii of the fillet."""

    chord: Values
    arm: Values
    load_angle: Values
    fillet_radius: Values
    least_fillet_radius: Values


def root_section(
    tooth: Tooth, virtual_teeth: Values, load_roll: Values, angle: float, rule: Literal["parabola", "30°"]
) -> RootSection:
    """The section under a load at the radius of curvature `load_roll`; `angle` is αn in radians.

    It lies where the Lewis parabola, or a tangent at 30° to the centre line, touches the fillet.
    """
    radius = virtual_teeth / 2
    load_height = np.sign(radius) * np.hypot(load_roll, radius * np.cos(angle)) - radius
    radius = np.where(radius < 0, RACK_TEETH / 2, radius)
    base = radius * np.cos(angle)
    half_angle_at_base = tooth.thickness / (2 * radius) + np.tan(angle) - angle
    load_angle = roll_length(radius + load_height, base) / base - half_angle_at_base
    apex = base / np.cos(load_angle)

    # The centre of the cutter's tip radius: its height over the rolling line, and its distance along it.
    tip = tooth.tool_tip_radius
    height = tip - tooth.dedendum
    along = tooth.thickness / 2 + tooth.dedendum * np.tan(angle) + tip * (1 - np.sin(angle)) / np.cos(angle)

    theta: Values = np.pi / 4  # the cutter's normal at the cutting point, from the radial
    for _ in range(_ITERATIONS):
        secant = 1 / np.cos(theta)
        turn = (along - height * np.tan(theta)) / radius
        normal, reach = theta + turn, height * secant - tip
        half_chord = radius * np.sin(turn) + reach * np.sin(normal)
        arm = apex - radius * np.cos(turn) - reach * np.cos(normal)
        wanted = np.arctan2(2 * arm, half_chord) if rule == "parabola" else np.pi / 3
        slope = np.maximum(1 - height * secant**2 / radius, 0.5)
        theta = np.minimum(np.maximum(theta - (normal - wanted) / slope, 0), np.pi / 2 - angle)

    def fillet_radius(cosine: Values) -> Values:
        curve = height**2 / (cosine * np.maximum(radius * cosine**2 - height, _LEAST_LENGTH))
        return np.maximum(tip + curve, _LEAST_LENGTH)

    chord, arm = np.maximum(2 * half_chord, _LEAST_LENGTH), np.maximum(arm, _LEAST_LENGTH)
    return RootSection(chord, arm, load_angle, fillet_radius(np.cos(theta)), fillet_radius(1.0))
