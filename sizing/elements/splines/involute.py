"""Involute splines with the proportions of ISO 4156 (30°, flat root, side fit): teeth, hub and strength."""

import math
from dataclasses import dataclass, replace

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm, mpa, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.elements.bodies.spline_form import PRESSURE_ANGLE, SplineForm, form_on
from gearwright.sizing.elements.gears.cylindrical.dimensions import BasicRack
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.parts.data_rows import DataRow
from gearwright.sizing.parts.shapes import Teeth

# Spacing errors leave this share of the teeth to carry the load (SAE).
LOADED_SHARE = 0.25
# The shaft twists, so the teeth carry nothing beyond this many pitch diameters of their length.
USEFUL_LENGTH = 1.5
_RACK = BasicRack(addendum=0.5, dedendum=0.75, tip_radius=0.2)


@dataclass(frozen=True)
class Spline(SplineForm):
    """A splined joint. `length` is that of the engaged teeth; all in mm."""

    length: float

    def _fit_rows(self, grade: str) -> tuple[DataRow, ...]:
        return (
            DataRow("Fit", f"sliding, on the flanks; to the sizes here, which are near class {grade}"),
            DataRow("Lead-in", f"chamfer the ends of the teeth {0.4 * self.module:.2g} × 45°"),
        )

    def shaft_teeth(self, start: float) -> Teeth:
        """The shaft's teeth from z = `start`, one of them centred on +X."""
        gear = CylindricalGear(
            self.teeth, self.module, self.length, PRESSURE_ANGLE, thinning=self.backlash / 2, rack=_RACK
        )
        return Teeth(gear, start, (DataRow("Spline", f"EXT {self.designation}"), *self._fit_rows("6h")))

    def hub_teeth(self, length: float, outside_diameter: float) -> Teeth:
        """A splined hub from z = 0. Turned by half a pitch, it slides on to the shaft."""
        gear = CylindricalGear(
            self.teeth,
            self.module,
            length,
            PRESSURE_ANGLE,
            internal=True,
            tip_shortening=(self.hub_bore - self.module * (self.teeth - 1)) / 2,
            thinning=self.backlash / 2,
            rack=_RACK,
            rim_diameter=outside_diameter,
        )
        return Teeth(gear, 0.0, (DataRow("Spline", f"INT {self.designation}"), *self._fit_rows("6H")))


def spline_on(diameter: float, length: float, module: float | None = None) -> Spline | None:
    """As `form_on`, for a joint of that length."""
    form = form_on(diameter, module)
    return Spline(form.teeth, form.module, length) if form else None


def balanced_length(root_diameter: float, pitch_diameter: float, bore: float = 0.0) -> float:
    """The length at which the teeth are as strong as the shaft.

        L = d_r**3*(1 - d_i**4/d_r**4)/d_p**2

    Units: mm.
    Range: a quarter of the teeth carry the load.
    Source: SAE.

    >>> round(balanced_length(25.8, 27.3), 2)
    23.04
    """
    return root_diameter**3 * (1 - (bore / root_diameter) ** 4) / pitch_diameter**2


def shear_safety(
    torque: float, pitch_diameter: float, length: float, yield_strength: float, share: float = LOADED_SHARE
) -> float:
    """The safety of the teeth against shearing at the pitch line, when a `share` of them carry the torque.

        S = S_y/sqrt(3)/(4000*T/(π*d_p**2*L*φ))

    Units: T in N·m, mm and MPa.
    Range: lengths up to 1.5 pitch diameters.
    Source: SAE.

    >>> round(shear_safety(100, 20, 20, 400), 2)
    3.63
    """
    stress = 4000 * abs(torque) / (math.pi * pitch_diameter**2 * length * share)
    return safety_factor(yield_strength / math.sqrt(3), stress)


def hub_stress(spline: Spline, torque: float, outside_diameter: float) -> float:
    """The von Mises stress in MPa in a hub's wall, which the teeth burst while it carries T in N·m."""
    bore = spline.module * (spline.teeth + 1.5)
    separating = 2000 * abs(torque) / spline.pitch_diameter * math.tan(math.radians(PRESSURE_ANGLE))
    pressure = separating / (math.pi * bore * spline.length)
    hoop = pressure * (outside_diameter**2 + bore**2) / (outside_diameter**2 - bore**2)
    shear = 16_000 * abs(torque) * outside_diameter / (math.pi * (outside_diameter**4 - bore**4))
    return math.sqrt(hoop**2 + hoop * pressure + pressure**2 + 3 * shear**2)


def hub_diameter(spline: Spline) -> float:
    """A hub's usual outside diameter in mm: one and a half times the spline's."""
    return float(math.ceil(max(1.5 * spline.major_diameter, spline.major_diameter + 8)))


def rate_spline(
    spline: Spline,
    torque: float,
    shaft: Material,
    hub: Material,
    *,
    outside_diameter: float | None = None,
    min_safety: float = 1.5,
    load_share: float | None = None,
) -> Findings:
    """Shear and crushing of the weaker member's teeth, and bursting of the hub, at a peak torque in N·m.

    `load_share` is the fraction of the teeth that carry it.
    """
    length, share = spline.length, load_share or LOADED_SHARE
    spline = replace(spline, length=min(length, USEFUL_LENGTH * spline.pitch_diameter))
    strength = min(shaft.yield_strength, hub.yield_strength)
    depth = (spline.major_diameter - spline.hub_bore) / 2
    area = share * spline.teeth * depth * spline.length
    pressure = 2000 * abs(torque) / spline.pitch_diameter / area
    wall = hub_stress(spline, torque, outside_diameter or hub_diameter(spline))
    shear = shear_safety(torque, spline.pitch_diameter, spline.length, strength, share)
    remedy = "Use a longer or larger spline"
    safeties = (
        ("shear_safety", shear, "SAE: Sy/√3 over 4T/(π·dp²·L·share)", "spline.shear"),
        (
            "crushing_safety",
            safety_factor(strength, pressure),
            "Sy over 2T/(dp·z·h·L·share)",
            "spline.pressure",
        ),
        (
            "hub_safety",
            safety_factor(hub.yield_strength, wall),
            "von Mises, hoop and torsion",
            "spline.bursting",
        ),
    )
    checks = tuple(
        Check(name, pure(safety), min_safety, "min", method, remedy, code=code)
        for name, safety, method, code in safeties
    )
    values: dict[str, Value] = {
        "designation": spline.designation,
        "length": mm(length),
        "bearing_length": mm(spline.length),
        "load_share": pure(share),
        "balanced_length": mm(balanced_length(spline.root_diameter, spline.pitch_diameter)),
        "pressure": mpa(pressure),
        "hub_stress": mpa(wall),
    }
    warning = f"Only {USEFUL_LENGTH:g} pitch diameters of the spline {spline.designation} count as loaded."
    return Findings(values, checks, (warning,) if spline.length < length else ())
