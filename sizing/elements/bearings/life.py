"""Rolling bearings rated by ISO 281 (life) and ISO 76 (static safety), and chosen for a duty."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearwright.sizing.core.duty import STEADY, LoadStep, turning_speed
from gearwright.sizing.core.quantities import hours, newtons, pure, rpm
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import UNLOADED, UNRECORDED, loaded_steps, safety_factor
from gearwright.sizing.core.working import Working, formula
from gearwright.sizing.elements.bearings.catalogue import Bearing, BearingType, standard_bearings
from gearwright.sizing.elements.bearings.factors import BearingFactors
from gearwright.sizing.elements.bearings.lubrication import (
    LEAST_RATIO,
    Lubrication,
    fatigue_load_limit,
    film_of,
)

# ISO 281, deep-groove ball bearings of normal clearance: e and Y against f0·Fa/C0.
_RELATIVE_THRUST = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_E = (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44)
_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)
_STATIC_FACTORS = {
    "deep-groove": (0.6, 0.5),
    "angular-contact": (0.5, 0.26),
    "cylindrical": (1.0, 0.0),
    "needle": (1.0, 0.0),
}
_LARGER = "Use a larger bearing, or lighten its load"
LONGEST_LIFE = 1e9  # h; what an unloaded bearing reports


@dataclass(frozen=True)
class BearingDuty:
    """Forces in N, speed in rpm and the wanted life in hours; without a speed, only the static check is made.

    The static check takes the forces times `peak_factor`. `reliability` is a fraction, 0.9 to 0.9995.
    The least static safety is by default ISO 76's for normal running: 1.5 for rollers that turn, else 1.
    `top_speed` is held against the limiting speed, where the bearing at times turns faster than `speed`.
    Over the `levels`, the forces run in a straight line from `idle_forces` (radial, axial) to those given.
    """

    radial_force: float
    axial_force: float = 0.0
    speed: float = 0.0
    life: float = 10_000.0
    min_static_safety: float | None = None
    peak_factor: float = 1.0
    reliability: float = 0.9
    factors: BearingFactors | None = None
    top_speed: float | None = None
    levels: tuple[LoadStep, ...] = STEADY
    idle_forces: tuple[float, float] = (0.0, 0.0)
    lubrication: Lubrication | None = None


@dataclass(frozen=True)
class BearingRating:
    """The equivalent load in N and the life in hours, which are 0 and infinite for a bearing at rest.

    `within_range` says whether ISO 281 covers the load: at most half of C, and at most C₀.
    """

    equivalent_load: float
    life: float
    static_safety: float
    within_range: bool
    findings: Findings


def load_factors(
    bearing: Bearing, axial_force: float, given: BearingFactors | None = None
) -> tuple[float, float, float]:
    """ISO 281's e, X and Y of a radial bearing, or those `given`. X and Y apply where Fa/Fr exceeds e."""
    e, x, y = math.inf, 1.0, 0.0
    if bearing.type == "deep-groove":
        thrust = bearing.f0 * abs(axial_force) / bearing.static_rating
        e, y = (float(np.interp(thrust, _RELATIVE_THRUST, column)) for column in (_E, _Y))
        x = 0.56
    elif bearing.type == "angular-contact":
        e, x, y = 1.14, 0.35, 0.57
    elif bearing.type == "tapered":
        tangent = math.tan(math.radians(bearing.contact_angle))
        e, x, y = 1.5 * tangent, 0.4, 0.4 / tangent
    return (given.e or e, given.x or x, given.y or y) if given else (e, x, y)


@formula(newtons, X=pure, F_r=newtons, Y=pure, F_a=newtons)
def combined_load(
    radial_factor: float, radial_force: float, axial_factor: float, axial_force: float
) -> float:
    """The radial load that gives a bearing the same life as a radial and an axial force together.

        P = max(F_r, X*F_r + Y*F_a)

    Units: N.
    Range: F_a/F_r above e; below it P is F_r.
    Source: ISO 281.

    >>> round(combined_load(0.56, 2000, 1.45, 1000))
    2570
    """
    return max(radial_force, radial_factor * radial_force + axial_factor * axial_force)


def equivalent_load(
    bearing: Bearing, radial: float, axial: float, factors: tuple[float, float, float], working: Working
) -> float:
    """The dynamic equivalent load in N, from the sizes of the forces and the factors (e, X, Y)."""
    if bearing.type == "thrust":
        return axial
    e, x, y = factors
    return working.of(combined_load)(x, radial, y, axial) if axial > e * radial else radial


def _static_factors(bearing: Bearing, given: BearingFactors | None) -> tuple[float, float]:
    """ISO 76's X₀ and Y₀ of a radial bearing."""
    if bearing.type == "tapered":
        x, y = 0.5, 0.22 / math.tan(math.radians(bearing.contact_angle))
    else:
        x, y = _STATIC_FACTORS[bearing.type]
    return (given.x0 or x, given.y0 or y) if given else (x, y)


def static_equivalent_load(
    bearing: Bearing, radial_force: float, axial_force: float, factors: BearingFactors | None = None
) -> float:
    """The radial load that dents the raceways as much as a radial and an axial force together.

        P_0 = max(F_r, X_0*F_r + Y_0*F_a)

    Units: N.
    Range: radial bearings; for a thrust bearing P_0 is F_a.
    Source: ISO 76.

    >>> static_equivalent_load(bearings_of_bore(25, "deep-groove")[0], 2000, 3000)
    2700.0
    """
    radial, axial = abs(radial_force), abs(axial_force)
    if bearing.type == "thrust":
        return axial
    x, y = _static_factors(bearing, factors)
    return max(radial, x * radial + y * axial)


@formula(pure, C_0=newtons, P_0=newtons)
def static_safety(static_rating: float, static_load: float) -> float:
    """The safety factor against lasting dents in the raceways.

        s_0 = C_0/P_0

    Units: N.
    Range: bearings at rest, and the peak loads of those that turn.
    Source: ISO 76.

    >>> static_safety(7800, 2600)
    3.0
    """
    return safety_factor(static_rating, static_load)


def reliability_factor(reliability: float) -> float:
    """The share of the basic life that a fraction R of like bearings reaches.

        a_1 = 0.95*(log(R)/log(0.9))**(2/3) + 0.05

    Units: none.
    Range: R from 0.9 to 0.9995.
    Source: ISO 281.

    >>> round(reliability_factor(0.99), 2)
    0.25
    """
    return 0.95 * math.pow(math.log(reliability) / math.log(0.9), 2 / 3) + 0.05


@formula(hours, C=newtons, P=newtons, p=pure, n=rpm)
def rating_life(dynamic_rating: float, equivalent_load: float, exponent: float, speed: float) -> float:
    """The life that 90 % of like bearings reach.

        L_10h = (C/P)**p*10**6/(60*n)

    Units: C and P in N, n in rpm, the life in hours.
    Range: P up to half of C; p is 3 for balls and 10/3 for rollers.
    Source: ISO 281.

    >>> round(rating_life(14_000, 1400, 3, 1000))
    16667
    """
    return math.pow(dynamic_rating / equivalent_load, exponent) * 1e6 / (60 * speed)


@formula(hours, a_1=pure, a_ISO=pure, L_10h=hours)
def modified_life(reliability_factor: float, life_factor: float, basic_life: float) -> float:
    """The life at another reliability, and with the lubricant and the dirt allowed for.

        L_h = a_1*a_ISO*L_10h

    Units: hours.
    Range: a_ISO up to 50.
    Source: ISO 281.

    >>> modified_life(0.25, 2, 16_000)
    8000.0
    """
    return reliability_factor * life_factor * basic_life


def induced_thrust(bearing: Bearing, radial_force: float) -> float:
    """The thrust with which a radial force parts a bearing's rings.

        F_a = 0.5*F_r/Y

    Units: N.
    Range: angular-contact and tapered bearings without play or preload; 0 for the others.
    Source: the bearing makers' rule for opposed pairs, with ISO 281's Y.

    >>> round(induced_thrust(bearings_of_bore(25, "angular-contact")[0], 1140))
    1000
    """
    return 0.5 * abs(radial_force) / load_factors(bearing, 0)[2] if bearing.paired else 0.0


def paired_axial_forces(
    first: Bearing, second: Bearing, radial_forces: tuple[float, float], thrust: float
) -> tuple[float, float]:
    """The axial forces in N on two opposed angular-contact or tapered bearings, set without play or preload.

    A positive `thrust` is carried by `second`. Each must hold the thrust that the other induces.
    """
    induced = induced_thrust(first, radial_forces[0]), induced_thrust(second, radial_forces[1])
    return max(induced[0], induced[1] - thrust), max(induced[1], induced[0] + thrust)


def rate_bearing(bearing: Bearing, duty: BearingDuty) -> Findings:
    """Static safety, life if it turns, and whether its type can take the direction of the load."""
    return bearing_rating(bearing, duty).findings


@lru_cache(maxsize=1024)  # Shafts that differ only in their steps load their bearings alike.
def bearing_rating(bearing: Bearing, duty: BearingDuty) -> BearingRating:
    """What `rate_bearing` finds, with the results as fields."""
    radial, axial, speed = abs(duty.radial_force), abs(duty.axial_force), abs(duty.speed)
    given, working, rollers = duty.factors, Working(), bearing.has_rollers
    combined = axial and bearing.type != "thrust" and not bearing.radial_only
    static_load = duty.peak_factor * static_equivalent_load(bearing, radial, axial, given)
    safety = pure(working.of(static_safety)(bearing.static_rating, static_load))
    values: dict[str, Value] = {
        "designation": bearing.designation,
        "dynamic_rating": newtons(bearing.dynamic_rating),
        "static_rating": newtons(bearing.static_rating),
        "radial_force": newtons(radial),
        "axial_force": newtons(axial),
        "static_equivalent_load": newtons(static_load),
        "static_safety": safety,
    }
    if combined:
        values["x0"], values["y0"] = map(pure, _static_factors(bearing, given))
    least = duty.min_static_safety or (1.5 if speed and rollers else 1.0)
    checks = [Check("static_safety", safety, least, "min", "ISO 76: C₀/P₀", _LARGER, code="bearing.static")]
    checks += _direction_checks(bearing, radial * duty.peak_factor, axial * duty.peak_factor)
    highest, load, life, oiled = 0.0, 0.0, math.inf, Findings()
    if speed:
        factors = load_factors(bearing, axial, given)
        highest = equivalent_load(bearing, radial, axial, factors, working)
        load, modification, oiled = _over_levels(bearing, duty)
        speed *= turning_speed(duty.levels)
        a1 = (given and given.reliability_factor) or reliability_factor(duty.reliability)
        counted = max(load, bearing.dynamic_rating / UNLOADED)
        basic = working.of(rating_life)(bearing.dynamic_rating, counted, 10 / 3 if rollers else 3, speed)
        if duty.lubrication and not duty.lubrication.counted and oiled.values:
            oiled += _shortened(bearing, duty, a1 * basic, modification)
            modification = 1.0
        life = working.of(modified_life)(a1, modification, min(basic, LONGEST_LIFE))
        values |= {"speed": rpm(speed), "equivalent_load": newtons(load), "life": hours(life)}
        values |= pure.each({"reliability_factor": a1, "life_factor": modification})
        if combined:
            values["e"], values["x"], values["y"] = map(pure, factors)
        checks += _running_checks(bearing, duty, life)
    within_range = highest <= min(bearing.dynamic_rating / 2, bearing.static_rating)
    name, warnings = bearing.designation, []
    if not bearing.confirmed:
        warnings.append(f"The table's ratings of bearing {name} have no second source: confirm them.")
    if not within_range:
        warnings.append(f"Bearing {name} carries over C/2 or C₀, beyond ISO 281's range.")
    findings = Findings(values, tuple(checks), tuple(warnings), steps=loaded_steps(working))
    return BearingRating(load, life, safety, within_range, findings + oiled)


def _over_levels(bearing: Bearing, duty: BearingDuty) -> tuple[float, float, Findings]:
    """The one load and aISO that do the damage of all the levels, and the film of the most harmful."""
    exponent, given = 10 / 3 if bearing.has_rollers else 3, duty.factors and duty.factors.life_factor
    ends = list(zip(duty.idle_forces, (abs(duty.radial_force), abs(duty.axial_force)), strict=True))
    loads = []
    for level in duty.levels:
        radial, axial = (idle * (1 - level.torque) + full * level.torque for idle, full in ends)
        factors = load_factors(bearing, axial, duty.factors)
        loads.append(equivalent_load(bearing, radial, axial, factors, UNRECORDED))
    shared = list(zip(duty.levels, loads, strict=True))
    mean = sum(level.share * load**exponent for level, load in shared) ** (1 / exponent)
    if given or not duty.lubrication:
        return mean, given or 1.0, Findings()
    harms = []
    for level, load in shared:
        counted = max(load, bearing.dynamic_rating / UNLOADED)
        film = film_of(bearing, duty.lubrication, counted, abs(duty.speed) * level.speed)
        harms.append((level.share * counted**exponent / film.life_factor, film))
    modification = sum(harm * film.life_factor for harm, film in harms) / sum(harm for harm, _ in harms)
    _, film = max(harms, key=lambda pair: pair[0])
    values = {
        "viscosity_ratio": pure(film.viscosity_ratio),
        "contamination_factor": pure(film.contamination_factor),
        "fatigue_load_limit": newtons(fatigue_load_limit(bearing)),
    }
    warning = (
        f"Bearing {bearing.designation} turns too slowly for its oil: κ is under {LEAST_RATIO:g}, where the "
        "aISO of ISO 281 ends. It takes the least, 0.1, and wear is not rated. Use a thicker, EP oil."
    )
    return mean, modification, Findings(values, (), (warning,) if film.viscosity_ratio < LEAST_RATIO else ())


def _shortened(bearing: Bearing, duty: BearingDuty, life: float, modification: float) -> Findings:
    """The aISO that is not counted, with a warning if the life would then fall short."""
    warning = (
        f"Bearing {bearing.designation} is checked by its basic life, and would fall short with ISO 281's "
        "aISO for its oil. Give rating.oil_cleanliness to count that, and use a larger one."
    )
    values = {"uncounted_life_factor": pure(modification)}
    return Findings(values, (), (warning,) if life * modification < duty.life <= life else ())


def choose_bearing(
    bore: float,
    duty: BearingDuty,
    bearing_type: BearingType = "deep-groove",
    *,
    max_outside_diameter: float = math.inf,
    catalogue: Sequence[Bearing] | None = None,
) -> Bearing | None:
    """The lightest bearing of a type and bore that meets the duty, or None."""
    for candidate in bearings_of_bore(bore, bearing_type, catalogue):
        if candidate.outside_diameter <= max_outside_diameter and rate_bearing(candidate, duty).ok:
            return candidate
    return None


def bearings_of_bore(
    bore: float, bearing_type: BearingType = "deep-groove", catalogue: Sequence[Bearing] | None = None
) -> list[Bearing]:
    """Every bearing of a type and bore, lightest first."""
    entries = catalogue or standard_bearings()
    found = (entry for entry in entries if entry.type == bearing_type and abs(entry.bore - bore) < 1e-3)
    return sorted(found, key=lambda entry: entry.mass)


def _running_checks(bearing: Bearing, duty: BearingDuty, life: float) -> list[Check]:
    lasting = "ISO 281: a₁·aISO·(C/P)^p·10⁶/(60·n)" + ", by Miner's rule" * (duty.levels != STEADY)
    method = "the table's limiting speed" if bearing.limiting_speed else "n·dm typical of the type, in grease"
    remedy = "Use a smaller bearing, or a lower speed"
    fastest = rpm(abs(duty.top_speed or duty.speed))
    return [
        Check("life", hours(life), duty.life, "min", lasting, _LARGER, code="bearing.life"),
        Check("speed", fastest, bearing.greatest_speed, "max", method, remedy, code="bearing.speed"),
    ]


def _direction_checks(bearing: Bearing, radial: float, axial: float) -> list[Check]:
    if bearing.type == "thrust" and radial:
        texts = "a thrust bearing takes none", "Use a radial type"
        return [Check("radial_force", newtons(radial), 0.0, "max", *texts, code="bearing.radial_force")]
    if not axial or not (bearing.radial_only or bearing.type == "deep-groove"):
        return []
    most, method = 0.0, "an NU or a needle roller bearing takes none"
    if bearing.type == "deep-groove":
        # Beyond this the balls ride over the edge of the groove, sooner in the thin series.
        share = 0.25 if bearing.outside_diameter < 1.4 * bearing.bore + 15 or bearing.bore <= 12 else 0.5
        most, method = share * bearing.static_rating, f"{share:g}·C₀"
    remedy = "Use angular-contact or tapered bearings"
    return [Check("axial_force", newtons(axial), most, "max", method, remedy, code="bearing.axial_force")]
