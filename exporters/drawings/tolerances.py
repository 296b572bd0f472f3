"""Limits and finishes that follow from a feature's fit by drafting practice."""

from string import ascii_letters

from gearwright.exporters.drawings.marks import Size
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.elements.joints.fits import limits
from gearwright.sizing.parts.shapes import Step

GENERAL_TOLERANCE = "ISO 2768-mK"
FLAT_ALLOWANCE = 0.1  # mm by which the flat of a D-shaped bore may lie further out
GENERAL_ROUGHNESS = 3.2  # Ra, µm
CROWN_LIMITS = (-0.08, 0.0)  # mm, from a bevel's back to its tips at the heel
POSITION_TOLERANCE = 0.02  # mm either way, for the centres of fitted bores and holes

# ISO 2768-1, class m: up to this length, this much either way.
_MEDIUM = ((6, 0.1), (30, 0.2), (120, 0.3), (400, 0.5), (1000, 0.8), (2000, 1.2), (float("inf"), 2.0))
_MEDIUM_EDGES = ((3, 0.2), (6, 0.5), (float("inf"), 1.0))  # for radii and chamfers
_MEDIUM_ANGLES = ((10, 60), (50, 30), (120, 20), (400, 10), (float("inf"), 5))  # minutes, by the shorter leg


def fitted(
    feature: str, nominal: float, symbol: str = "", fit: str = "", given: tuple[float, float] | None = None
) -> Size:
    """A size with the `given` limits, or else its fit's. A fit beyond the table keeps only its class."""
    try:
        return Size(feature, nominal, symbol, fit, given or (limits(nominal, fit) if fit else None))
    except DesignError:  # The size lies beyond the table of fits.
        return Size(feature, nominal, symbol, fit)


def general_limits(nominal: float, kind: str = "length") -> tuple[float, float]:
    """The deviations that the general tolerance allows a length, a radius or a chamfer."""
    ranges = _MEDIUM_EDGES if kind in ("radius", "chamfer") else _MEDIUM
    deviation = next(deviation for longest, deviation in ranges if abs(nominal) <= longest)
    return -min(deviation, nominal), deviation


def angle_size(feature: str, degrees: float, leg: float) -> Size:
    """An angle with the limits that the general tolerance allows over a `leg` of that length."""
    deviation = next(minutes for longest, minutes in _MEDIUM_ANGLES if leg <= longest) / 60
    return Size(feature, degrees, fit=GENERAL_TOLERANCE, limits=(-deviation, deviation), kind="angle")


def run_out(diameter: float, fit: str) -> float | None:
    """The width of the fit's own tolerance, but no more than that of grade 7."""
    limits = fitted("", diameter, fit=f"h{min(_grade(fit), 7)}").limits
    return round(limits[1] - limits[0], 6) if limits else None


def screw_position(step: Step) -> float:
    """The diameter of the zone for a screw's hole: half the play of ISO 273's medium clearance hole.

    A tapped hole and its clearance hole can then both be at their worst, and still take the screw.
    """
    size = step.major_diameter or step.diameter
    return 0.2 if size < 3.5 else 0.25 if size < 5.6 else 0.3 if size < 6.7 else 0.5


def flatness(extent: float) -> float:
    """Of a joint's face of that extent, in mm."""
    return 0.02 if extent <= 100 else 0.03 if extent <= 400 else 0.05


def _grade(fit: str) -> int:
    return int(fit.lstrip(ascii_letters) or 99)


def roughness(step: Step) -> float:
    """Ra in µm, as the step asks or else as its fit needs.

    That is ground for grade 6 and finer; finely turned or reamed for 7, and for a bore of 8.
    """
    grade = _grade(step.fit)
    needed = 0.8 if grade <= 6 else 1.6 if grade <= (8 if step.fit.isupper() else 7) else GENERAL_ROUGHNESS
    return min(needed, step.roughness or needed)


def is_fitted(step: Step) -> bool:
    """Whether a surface holds or centres another part closely."""
    return is_fine(step) or (step.role == "locating" and bool(step.fit or step.diameter_limits))


def is_fine(step: Step) -> bool:
    """Whether a surface must be smoother than the rest."""
    return roughness(step) < GENERAL_ROUGHNESS


def key_depth_allowance(width: float) -> float:
    """How much deeper than nominal DIN 6885-1 lets a keyseat or keyway be."""
    return 0.1 if width <= 6 else 0.2 if width <= 32 else 0.3


def key_symmetry(width: float) -> float:
    """The zone about the axis for the middle of a key's slot: twice the tolerance of its width."""
    return 0.05 if width <= 3 else 0.06 if width <= 6 else 0.07 if width <= 10 else 0.09


def key_root_radius(width: float) -> float:
    """The largest in a slot that clears the chamfer of DIN 6885-1's key."""
    return 0.16 if width <= 4 else 0.25 if width <= 8 else 0.4 if width <= 18 else 0.6


def thread_size(feature: str, step: Step, internal: bool) -> Size:
    """A thread, which is inspected with gauges of its class."""
    return Size(
        feature, step.major_diameter or step.diameter, "M", thread_text(step, internal), kind="thread"
    )


def thread_text(step: Step, internal: bool) -> str:
    """A thread with its ISO 965 class, medium unless it names one."""
    if "-" in step.thread or not step.major_diameter:
        return step.thread
    return f"{step.thread}-{'6H' if internal else '6g'}"
