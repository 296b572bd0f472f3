"""Yield and fatigue of one round section, by the stress-life method as Shigley and Norton give it."""

import math
from collections.abc import Sequence
from functools import lru_cache
from statistics import NormalDist
from typing import Literal

from gearwright.sizing.core.duty import LoadStep
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm, mpa, newton_metres, pure
from gearwright.sizing.core.safety import UNRECORDED, safety_factor
from gearwright.sizing.core.working import Working, formula

Criterion = Literal["goodman", "asme-elliptic", "soderberg"]
Surface = Literal["ground", "machined", "hot-rolled", "forged"]

_SURFACES = {
    "ground": (1.58, -0.085),
    "machined": (4.51, -0.265),
    "hot-rolled": (57.7, -0.718),
    "forged": (272, -0.995),
}
# The endurance limit of a polished specimen: (share of Sut, at most in MPa, the cycles at which it holds).
_ENDURANCE = {
    "steel": (0.5, 700, 1e6),
    "cast iron": (0.4, 160, 1e6),
    "aluminium": (0.4, 130, 5e8),
    "bronze": (0.4, 100, 5e8),
    "plastic": (0.2, 20, 1e7),
}
_KSI = 6.894757  # MPa


@formula(mpa, M=newton_metres, d=mm, d_i=mm)
def bending_stress(moment: float, diameter: float, bore: float) -> float:
    """The bending stress at the surface of a plain round section.

        σ_b = 32000*M*d/(π*(d**4 - d_i**4))

    Units: M in N·m, diameters in mm, the stress in MPa.
    Range: elastic.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(bending_stress(100, 20, 0), 1)
    127.3
    """
    return 32_000 * moment * diameter / (math.pi * (diameter**4 - bore**4))


@formula(mpa, T=newton_metres, d=mm, d_i=mm)
def torsional_stress(torque: float, diameter: float, bore: float) -> float:
    """The shear stress at the surface of a plain round section.

        τ = 16000*T*d/(π*(d**4 - d_i**4))

    Units: T in N·m, diameters in mm, the stress in MPa.
    Range: elastic.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(torsional_stress(100, 20, 0), 1)
    63.7
    """
    return 16_000 * torque * diameter / (math.pi * (diameter**4 - bore**4))


def nominal_stresses(
    moment: float, torque: float, force: float, diameter: float, bore: float, working: Working = UNRECORDED
) -> tuple[float, float, float]:
    """The sizes of the (bending, torsional, axial) stresses in MPa, from N·m, N·m, N and mm."""
    return (
        working.of(bending_stress)(abs(moment), diameter, bore),
        working.of(torsional_stress)(abs(torque), diameter, bore),
        abs(force) / (math.pi / 4 * (diameter**2 - bore**2)),
    )


def von_mises(bending: float, torsion: float, axial: float = 0.0) -> float:
    """The tensile stress that is as near to yield as these stresses together.

        σ = sqrt((σ_b + σ_x)**2 + 3*τ**2)

    Units: MPa.
    Range: ductile materials.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(von_mises(30, 40), 1)
    75.5
    """
    return math.hypot(bending + axial, math.sqrt(3) * torsion)


def section_safety(
    moment: float,
    torque: float,
    diameter: float,
    bore: float,
    yield_strength: float,
    axial_force: float = 0.0,
) -> float:
    """Yield strength over the von Mises stress of a plain section; N·m, mm, MPa and N.

    >>> round(section_safety(0, 245.17, 13, 0, 1462), 3)
    1.485
    """
    return safety_factor(
        yield_strength, von_mises(*nominal_stresses(moment, torque, axial_force, diameter, bore))
    )


def surface_factor(tensile_strength: float, surface: Surface = "machined") -> float:
    """Marin's factor on the endurance limit for the finish, whose a and b are in `_SURFACES`.

        k_a = min(a*S_ut**b, 1)

    Units: S_ut in MPa.
    Range: steels.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(surface_factor(814, "machined"), 2)
    0.76
    """
    a, b = _SURFACES[surface]
    return min(a * math.pow(tensile_strength, b), 1.0)


def size_factor(diameter: float) -> float:
    """Marin's factor on the endurance limit for the size of a turning shaft.

        k_b = min(a*d**b, 1)

    Units: d in mm.
    Range: a = 1.24 and b = −0.107 up to 51 mm; 1.51 and −0.157 up to 254 mm.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(size_factor(32), 3)
    0.856
    """
    a, b = (1.24, -0.107) if diameter <= 51 else (1.51, -0.157)
    return min(a * math.pow(diameter, b), 1.0)


@lru_cache
def reliability_factor(reliability: float) -> float:
    """Marin's factor on the endurance limit for a reliability, of which z is the normal deviate.

        k_e = 1 - 0.08*z

    Units: none.
    Range: endurance limits that scatter by 8 % or less.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(reliability_factor(0.99), 3)
    0.814
    """
    return 1 - 0.08 * NormalDist().inv_cdf(reliability)


def endurance_limit(material: Material) -> float:
    """Se′ in MPa, by Norton: 0.5·Sut for steel, at most 700; 0.4·Sut for iron, aluminium and bronze.

    Those three end at 160, 130 and 100. A plastic's 0.2·Sut is our own cautious estimate.
    """
    share, greatest, _ = _ENDURANCE[material.family]
    return min(share * material.tensile_strength, greatest)


@formula(mpa, S_e0=mpa, k_a=pure, k_b=pure, k_d=pure, k_e=pure, k_f=pure)
def corrected_endurance_limit(
    specimen: float, surface: float, size: float, temperature: float, reliability: float, other: float
) -> float:
    """A part's endurance limit, from a polished specimen's and Marin's factors.

        S_e = S_e0*k_a*k_b*k_d*k_e*k_f

    Units: MPa.
    Range: reversed bending.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(corrected_endurance_limit(400, 0.76, 0.86, 1, 0.814, 1), 1)
    212.8
    """
    return specimen * surface * size * temperature * reliability * other


@formula(mpa, S_1000=mpa, S_e=mpa, N=pure, N_e=pure)
def finite_life_strength(
    at_1000_cycles: float, endurance_limit: float, cycles: float, cycles_at_limit: float
) -> float:
    """The fatigue strength on a straight line, in logarithms, from 10³ cycles to the endurance limit.

        S_f = S_1000*(S_e/S_1000)**(log(N/1000)/log(N_e/1000))

    Units: MPa.
    Range: 10³ cycles or more; for steel and iron, up to N_e.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(finite_life_strength(660, 240, 10**4.5, 10**6))
    398
    """
    return at_1000_cycles * math.pow(
        endurance_limit / at_1000_cycles, math.log(cycles / 1e3) / math.log(cycles_at_limit / 1e3)
    )


def fatigue_strength(material: Material, limit: float, cycles: float, working: Working = UNRECORDED) -> float:
    """The fully reversed strength in MPa at a number of cycles, from the corrected endurance `limit`.

    Steel and iron reach it at 10⁶ and stay; aluminium and bronze pass it at 5·10⁸, and plastics at 10⁷.
    """
    knee = _ENDURANCE[material.family][2]
    if math.isinf(cycles) or (material.family in ("steel", "cast iron") and cycles >= knee):
        return limit
    return working.of(finite_life_strength)(_short_life_strength(material), limit, max(cycles, 1e3), knee)


def _short_life_strength(material: Material) -> float:
    """At 10³ cycles, in MPa."""
    ksi = min(max(material.tensile_strength / _KSI, 70), 200)
    return min(1.06 - 2.8e-3 * ksi + 6.9e-6 * ksi**2, 0.9) * material.tensile_strength


def damage_share(material: Material, limit: float, levels: Sequence[LoadStep], steady: float = 0.0) -> float:
    """By Miner's rule, the share of all cycles that does the harm of the levels at the highest load.

    Their torques are fractions of the highest, and the part `steady` of the stress does not follow them.
    The line of `fatigue_strength` runs on below the endurance limit, so that every level does harm.
    """
    fall = math.log(_short_life_strength(material) / limit)
    exponent = math.log(_ENDURANCE[material.family][2] / 1e3) / max(fall, 0.01)
    return sum(level.share * math.pow(steady + (1 - steady) * level.torque, exponent) for level in levels)


def notch_sensitivity(material: Material, radius: float, *, torsion: bool = False) -> float:
    """The share of a notch's stress concentration that acts in fatigue; all of it, but in steel.

        q = 1/(1 + sqrt(a/r))

    Units: the radius in mm.
    Range: Neuber's a is fitted for tensile strengths of 345 to 1720 MPa; in torsion, to 1520.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(notch_sensitivity(Material("steel", "steel", 7850, 207_000, 0.3, 580, 690), 3), 2)
    0.85
    """
    if material.family != "steel":
        return 1.0
    ksi = min(max(material.tensile_strength / _KSI, 50), 220 if torsion else 250)
    if torsion:
        root_a = 0.190 - 2.51e-3 * ksi + 1.35e-5 * ksi**2 - 2.67e-8 * ksi**3
    else:
        root_a = 0.246 - 3.08e-3 * ksi + 1.51e-5 * ksi**2 - 2.67e-8 * ksi**3
    return 1 / (1 + root_a / math.sqrt(radius / 25.4))


@formula(mpa, K_f=pure, σ_b=mpa, K_fs=pure, τ=mpa, K_fa=pure, σ_x=mpa, r_a=pure, k_c=pure)
def alternating_stress(
    bending_notch_factor: float,
    bending: float,
    torsion_notch_factor: float,
    torsion: float,
    axial_notch_factor: float,
    axial: float,
    share: float,
    axial_load_factor: float,
) -> float:
    """The von Mises amplitude at a notch: all the bending, and the `share` of the rest that alternates.

        σ_a = sqrt((K_f*σ_b + r_a*K_fa*σ_x/k_c)**2 + 3*(r_a*K_fs*τ)**2)

    Units: MPa.
    Range: a turning shaft, with its stresses in phase.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(alternating_stress(2, 50, 1.5, 40, 2, 0, 0.5, 0.85), 1)
    112.7
    """
    return von_mises(
        bending_notch_factor * bending,
        share * torsion_notch_factor * torsion,
        share * axial_notch_factor * axial / axial_load_factor,
    )


@formula(mpa, K_fs=pure, τ=mpa, K_fa=pure, σ_x=mpa, r_m=pure)
def mean_stress(
    torsion_notch_factor: float, torsion: float, axial_notch_factor: float, axial: float, share: float
) -> float:
    """The mean von Mises stress at a notch, from the `share` of torsion and tension that is steady.

        σ_m = r_m*sqrt((K_fa*σ_x)**2 + 3*(K_fs*τ)**2)

    Units: MPa.
    Range: a turning shaft, whose bending has no mean.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(mean_stress(1.5, 40, 2, 0, 0.5), 1)
    52.0
    """
    return share * von_mises(0.0, torsion_notch_factor * torsion, axial_notch_factor * axial)


@formula(pure, σ_a=mpa, σ_m=mpa, S_f=mpa, S=mpa)
def linear_fatigue_safety(
    alternating: float, mean: float, fatigue_strength: float, static_strength: float
) -> float:
    """The safety factor on Goodman's line, where S is the tensile strength, or Soderberg's, the yield.

        n = 1/(σ_a/S_f + σ_m/S)

    Units: MPa.
    Range: a tensile mean stress that grows in step with the amplitude.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(linear_fatigue_safety(100, 200, 250, 800), 2)
    1.54
    """
    return safety_factor(1, alternating / fatigue_strength + mean / static_strength)


@formula(pure, σ_a=mpa, σ_m=mpa, S_f=mpa, S_y=mpa)
def elliptic_fatigue_safety(
    alternating: float, mean: float, fatigue_strength: float, yield_strength: float
) -> float:
    """The safety factor on the ASME ellipse.

        n = 1/sqrt((σ_a/S_f)**2 + (σ_m/S_y)**2)

    Units: MPa.
    Range: a tensile mean stress that grows in step with the amplitude.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(elliptic_fatigue_safety(100, 200, 250, 500), 2)
    1.77
    """
    return safety_factor(1, math.hypot(alternating / fatigue_strength, mean / yield_strength))
