"""The splined bore of a gear, sprocket or pulley: involute or straight-sided. Lengths are mm."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.elements.bodies.spline_form import PRESSURE_ANGLE, SplineForm
from gearwright.sizing.elements.joints.fits import limits
from gearwright.sizing.parts.data_rows import DataRow
from gearwright.sizing.parts.shapes import Broached

_ANGLE = math.radians(PRESSURE_ANGLE)
_ARCS = 2  # to an involute flank, which they follow within a thousandth of a module
_PIN = 1.7  # modules
_LEAST_LAND = 0.1


def involute_bore(spline: SplineForm, allowance: float) -> Broached:
    """The hub of ISO 4156's 30° flat-root spline, with `allowance` off each wall."""
    module, pitch = spline.module, spline.pitch_diameter
    base = pitch * math.cos(_ANGLE)
    minor = round(spline.hub_bore + 2 * allowance, 2)
    major = round(module * (spline.teeth + 1.5) + 2 * allowance, 2)
    nominal = math.pi * module / 2 + 2 * allowance / math.cos(_ANGLE)
    space, widest = nominal + spline.backlash / 2, nominal + max(_space_tolerance(spline), spline.backlash)

    def flank(diameter: float) -> complex:
        roll = _involute(math.acos(base / diameter))
        return cmath.rect(diameter / 2, space / pitch + _involute(_ANGLE) - roll)

    start = minor - 0.1 * module
    points = [flank(start + (major - start) * step / (2 * _ARCS)) for step in range(2 * _ARCS + 1)]
    pin = round(_PIN * module + 2 * allowance, 2)

    def between_pins(width: float) -> float:
        wanted, angle = width / pitch + _involute(_ANGLE) - pin / base, _ANGLE
        for _ in range(20):  # Newton's method
            angle -= (_involute(angle) - wanted) / math.tan(angle) ** 2
        return base / math.cos(angle) * math.cos(spline.teeth % 2 * math.pi / 2 / spline.teeth) - pin

    rows = (
        DataRow("Spline", f"INT {spline.designation}, centred on its flanks"),
        DataRow("Spline's fit", "sliding; to the sizes here" + ", which are near class 6H" * (not allowance)),
        DataRow.length("Spline's pitch diameter", pitch),
        DataRow.between("Spline's major diameter", major, major + limits(major, "H12")[1]),
        DataRow.between("Spline's space width", space, widest),
        DataRow.between(f"Spline between Ø{pin:g} pins", between_pins(space), between_pins(widest), pin),
    )
    return Broached(spline.teeth, minor, major, _outline(spline.teeth, points), rows)


def straight_bore(teeth: int, minor: float, major: float, width: float, allowance: float) -> Broached:
    """A hub with parallel-sided grooves and the sliding fit of ISO 14, with `allowance` off each wall."""
    if not max(0.5 * major, width) < minor <= major - 4 * _LEAST_LAND:
        remedy = f"Use {max(0.5 * major, width):g} to {major - 4 * _LEAST_LAND:g}"
        raise DesignError("spline.minor_diameter", f"{minor:g} does not suit a bore of {major:g}", remedy)
    name = f"{teeth} × {minor:g} × {major:g}, straight-sided, centred on its minor diameter"
    minor, major, width = (size + 2 * allowance for size in (minor, major, width))
    start = max(minor - _LEAST_LAND, width)
    ends = [complex(math.sqrt(diameter**2 - width**2), width) / 2 for diameter in (start, major)]
    rows = (
        DataRow("Spline", name),
        DataRow.between("Spline's major diameter", major, major + limits(major, "H10")[1]),
        DataRow.between("Spline's space width", width, width + limits(width, "H9")[1]),
    )
    return Broached(teeth, minor, major, _outline(teeth, (ends[0], sum(ends) / 2, ends[1])), rows)


def _involute(angle: float) -> float:
    return math.tan(angle) - angle


def _space_tolerance(spline: SplineForm) -> float:
    """The total tolerance of ISO 4156's class 6: 25 units of the diameter and 100 of the space, in µm."""
    diameter, space = (
        0.45 * math.cbrt(size) + 0.001 * size for size in (spline.pitch_diameter, math.pi * spline.module / 2)
    )
    return (25 * diameter + 100 * space) / 1000


def _outline(teeth: int, flank: Sequence[complex]) -> tuple[tuple[float, float, float], ...]:
    """All the spaces, with a tooth between two of them on +X.

    `flank` runs outwards on the +Y side of a space about +X: the ends and middles of its arcs in turn.
    """
    if abs(flank[0]) * 2 * (math.pi / teeth - cmath.phase(flank[0])) < _LEAST_LAND:
        cause = "its spaces leave no teeth between them"
        raise DesignError("spline", cause, "Use fewer or narrower teeth, or less print_allowance")
    ends = flank[::2]
    bulges = [
        round(math.tan(cmath.phase((end - middle) / (middle - start)) / 2), 9)
        for (start, end), middle in zip(pairwise(ends), flank[1::2], strict=True)
    ]
    root = math.tan(cmath.phase(ends[-1]) / 2)
    rising = zip((end.conjugate() for end in ends), (*(-bulge for bulge in bulges), root), strict=True)
    falling = zip(ends[::-1], (*(-bulge for bulge in bulges[::-1]), 0.0), strict=True)
    space = (*rising, *falling)
    turns = (cmath.rect(1, math.tau * (index + 0.5) / teeth) for index in range(teeth))
    placed = ((point * turn, bulge) for turn in turns for point, bulge in space)
    return tuple((point.real, point.imag, bulge) for point, bulge in placed)
