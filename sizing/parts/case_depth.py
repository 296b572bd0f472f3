"""How deep the hard case of a gear's teeth must be: for their size, and for the stress under their flanks."""

import math

from gearwright.sizing.core.quantities import mm, mpa
from gearwright.sizing.core.working import formula

# AGMA 2001's UH in MPa. A nitrided case is given a carburised one's: 3.3 times as deep as the peak shear.
_PROCESS_FACTORS = {"carburised": 44_000.0, "induction": 30_000.0, "nitrided": 44_000.0}
_DEEPEST_NITRIDING = 0.6  # mm that can be asked for at least, which takes some four days in gas
_LEAST_SHARE = 0.8  # of the most depth: a heat treater needs the rest


@formula(mm, m_n=mm)
def depth_for_module(module: float) -> float:
    """The usual least effective case depth of carburised or induction hardened teeth.

        h_e = 3.046*(m_n/25.4)**0.86105

    Units: mm.
    Range: modules of about 0.5 to 25.
    Source: AGMA 2001, the curve of normal case depth; ISO 6336-5 advises 0.15 modules.

    >>> print(f"{depth_for_module(5):.2f}")
    0.75
    """
    return float(3.046 * (module / 25.4) ** 0.86105)


@formula(mm, σ_H=mpa, ρ=mm, U_H=mpa)
def depth_for_stress(contact_stress: float, relative_radius: float, process_factor: float) -> float:
    """The case depth that takes in the greatest shear stress under a flank, so that the core holds.

        h_e = 2*σ_H*ρ/U_H

    Units: MPa and mm. ρ is the flanks' relative radius of curvature at the pitch point, square to the tooth.
    Range: contact stresses up to about 1,400 MPa.
    Source: AGMA 2001, with 2ρ for its d·sin(φt)·CG/cos(ψb); a Ø100 pinion in a ratio of 3, at 20°.

    >>> print(f"{depth_for_stress(1300, 12.826, 44_000):.2f}")
    0.76
    """
    return 2 * contact_stress * relative_radius / process_factor


def needed_depth(method: str, module: float, contact_stress: float, relative_radius: float) -> float:
    """The greater of the depths for the module and for the stress, in mm."""
    usual = min(depth_for_module(module), 0.15 * math.sqrt(module) if method == "nitrided" else math.inf)
    return max(usual, depth_for_stress(contact_stress, relative_radius, _PROCESS_FACTORS[method]))


def deepest_case(method: str, module: float) -> float:
    """In mm: 0.4 modules, beyond which the tips harden through and chip (AGMA 2001 and ISO 6336-5).

    The time in the furnace bounds only the least depth of a nitrided case, so its most lies above that bound.
    """
    return min(0.4 * module, _DEEPEST_NITRIDING / _LEAST_SHARE if method == "nitrided" else math.inf)


def depth_limits(needed: float, deepest: float) -> tuple[float, float]:
    """The least and most depth to ask for, in round figures that a heat treater can hold."""
    step = 0.05 if deepest > 0.25 else 0.01
    least = step * max(
        1, min(math.ceil(needed / step - 1e-6), math.floor(_LEAST_SHARE * deepest / step + 1e-6))
    )
    most = min(step * math.ceil(1.5 * least / step - 1e-6), step * math.floor(deepest / step + 1e-6))
    return round(least, 2), round(max(most, least + step), 2)
