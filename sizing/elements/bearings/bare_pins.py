"""A greased gear that runs directly on a steel pin. In mm, N and rpm."""

import math

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mpa_metres_per_second
from gearwright.sizing.core.results import Check
from gearwright.sizing.elements.gears.rating.mesh import Values


def sliding_friction(gear: Material) -> float:
    """An estimate of the coefficient, for plastic or for metal."""
    return 0.09 if gear.family == "plastic" else 0.05


def most_rubbing(gear: Material) -> float:
    """Likewise of the MPa·m/s that it bears."""
    return 0.1 if gear.family == "plastic" else 0.5


def rubbing(force: Values, speed: Values, width: Values) -> Values:
    """The pressure on a plain bore times its sliding speed, in which the pin's diameter cancels.

        pv = π*F*n/(60000*b)

    Units: N, rpm and mm; MPa·m/s.
    Range: a plain bearing.
    Source: the force over the projected area, as bushes are rated.

    >>> print(f"{rubbing(100, 600, 10):.3f}")
    0.314
    """
    return math.pi * force * speed / (60_000 * width)


def rubbing_check(name: str, force: float, speed: float, width: float, gear: Material, remedy: str) -> Check:
    """Of a bore of that width."""
    value, method = rubbing(force, speed, width), "pressure times sliding speed, against an estimate"
    return Check(
        name, mpa_metres_per_second(value), most_rubbing(gear), "max", method, remedy, code="bush.pv"
    )
