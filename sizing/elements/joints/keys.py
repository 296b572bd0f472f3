"""Parallel keys to DIN 6885-1 and ASME B17.1: sizes, seats and strength."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import mm, mpa, newton_metres, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import loaded_steps, safety_against_yield, safety_factor
from gearwright.sizing.core.table import read_table
from gearwright.sizing.core.working import Working, formula
from gearwright.sizing.parts.shapes import Keyseat, Keyway

KeyStandard = Literal["DIN 6885", "ASME B17.1"]

KEY_STEEL = "AISI 1045"
INCH = 25.4
# A shaft twists, so a key carries nothing beyond this many diameters of its length.
USEFUL_LENGTH = 1.5
# Two keys never share evenly: each is counted at 75 % (DIN 6892).
EFFECTIVE_KEYS = {1: 1.0, 2: 1.5}
_METRIC_LENGTHS = (
    *(6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90),
    *(100, 110, 125, 140, 160, 180, 200, 220, 250, 280, 320, 360, 400),
)


@dataclass(frozen=True)
class KeySection:
    """A key's section on one shaft, in mm.

    `shaft_depth` (t₁) and `hub_depth` (t₂) are measured from the shaft's surface on the key's centre line.
    `bearing_height` is the height of flank that carries the load.
    """

    standard: str
    shaft_diameter: float
    width: float
    height: float
    shaft_depth: float
    hub_depth: float
    bearing_height: float
    lengths: tuple[float, ...]


@dataclass(frozen=True)
class Key:
    """One round-ended key, or two opposite each other. `length` is overall, in mm."""

    section: KeySection
    length: float
    count: Literal[1, 2] = 1

    @property
    def designation(self) -> str:
        """The name to order it by."""
        section = self.section
        if section.standard == "DIN 6885":
            return f"DIN 6885 A {section.width:g}×{section.height:g}×{self.length:g}"
        sizes = "×".join(f"{size / INCH:.5g}" for size in (section.width, section.height, self.length))
        return f"{section.standard} {sizes} in, round ends"

    @property
    def bearing_length(self) -> float:
        """The length of straight flank that carries load, in mm."""
        return min(self.length - self.section.width, USEFUL_LENGTH * self.section.shaft_diameter)

    def _fit(self, metric: str) -> str:
        """Metric keys are made under size. Inch key stock need not be, so its slots never are."""
        return metric if self.section.standard == "DIN 6885" else "H9"

    def keyseats(self, start: float, angle: float = 0.0) -> tuple[Keyseat, ...]:
        """The slots in the shaft, from z = `start`."""
        s = self.section
        return tuple(
            Keyseat(
                s.shaft_diameter,
                s.width,
                s.shaft_depth,
                start,
                self.length,
                angle + 180 * index,
                self._fit("N9"),
            )
            for index in range(self.count)
        )

    def keyways(self, start: float, length: float, angle: float = 0.0) -> tuple[Keyway, ...]:
        """The slots through a hub that runs from z = `start` for `length`."""
        s = self.section
        return tuple(
            Keyway(
                s.shaft_diameter, s.width, s.hub_depth, start, length, angle + 180 * index, self._fit("JS9")
            )
            for index in range(self.count)
        )


@dataclass(frozen=True)
class RatedKey:
    """A key under a peak `torque` in N·m. `safety` is the lesser of those in shear and in crushing."""

    key: Key
    torque: float
    safety: float
    findings: Findings


def key_section(shaft_diameter: float, standard: KeyStandard = "DIN 6885") -> KeySection:
    """The standard section for a shaft of that diameter in mm.

    >>> section = key_section(25)
    >>> section.width, section.height, section.shaft_depth, section.hub_depth
    (8.0, 7.0, 4.0, 3.3)
    """
    metric = standard == "DIN 6885"
    rows = read_table("parallel_keys" if metric else "inch_keys")
    unit, smallest = (1.0, 6.0) if metric else (INCH, 5 / 16 * INCH)
    row = next((row for row in rows if shaft_diameter <= float(row["shaft"]) * unit + 1e-6), None)
    if row is None or shaft_diameter < smallest:
        raise DesignError(
            "key",
            f"{standard} has no key for a diameter of {shaft_diameter:g} mm",
            f"Use a diameter of {smallest:.3g} to {float(rows[-1]['shaft']) * unit:g} mm",
        )
    width = float(row["width"]) * unit
    if metric:
        height, depth = float(row["height"]), float(row["shaft_depth"])
        lengths = tuple(float(n) for n in _METRIC_LENGTHS if int(row["shortest"]) <= n <= int(row["longest"]))
        hub_depth = float(row["hub_depth"])
        return KeySection(standard, shaft_diameter, width, height, depth, hub_depth, height - depth, lengths)
    return square_key(shaft_diameter, width)


def square_key(shaft_diameter: float, width: float) -> KeySection:
    """A square key as ASME B17.1 seats it: sunk half its height at its sides, with 0.005 in above it."""
    chord_height = (shaft_diameter - math.sqrt(shaft_diameter**2 - width**2)) / 2
    lengths = tuple(n * INCH / 8 for n in range(2, 121) if 2 * width <= n * INCH / 8 <= 12 * width)
    depths = width / 2 + chord_height, width / 2 - chord_height + 0.005 * INCH
    return KeySection("ASME B17.1", shaft_diameter, width, width, *depths, width / 2, lengths)


def crushing_length(torque: float, diameter: float, height: float, strength: float, safety: float) -> float:
    """The length of flank that carries a torque with a safety factor S.

        L = 2000*T*S/(d*k*S_y)

    Units: T in N·m, S_y in MPa, the rest in mm.
    Range: an even pressure, so L up to 1.5 d.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(crushing_length(245.17, 20, 2.6, 531, 1.5), 2)
    26.64
    """
    return 2000 * abs(torque) * safety / (diameter * height * strength)


@formula(mpa, T=newton_metres, d=mm, b=mm, L=mm, n=pure, φ=pure)
def key_shear(torque: float, diameter: float, width: float, length: float, count: int, share: float) -> float:
    """The shear stress in n keys, of which each counts for the share φ.

        τ = 2000*T/(d*b*L*n*φ)

    Units: T in N·m, the stress in MPa, the rest in mm.
    Range: L up to 1.5 d.
    Source: Shigley's Mechanical Engineering Design, with φ from DIN 6892.

    >>> key_shear(100, 25, 8, 20, 1, 1)
    50.0
    """
    return 2000 * torque / (diameter * width * length * count * share)


@formula(mpa, T=newton_metres, d=mm, k=mm, L=mm, n=pure, φ=pure)
def key_pressure(
    torque: float, diameter: float, height: float, length: float, count: int, share: float
) -> float:
    """The pressure on the flanks, k high, of n keys, of which each counts for the share φ.

        p = 2000*T/(d*k*L*n*φ)

    Units: T in N·m, the pressure in MPa, the rest in mm.
    Range: L up to 1.5 d.
    Source: DIN 6892.

    >>> round(key_pressure(150, 25, 3, 20, 2, 0.75), 1)
    133.3
    """
    return 2000 * torque / (diameter * height * length * count * share)


@formula(pure, S_y=mpa, τ=mpa)
def shear_safety(yield_strength: float, shear_stress: float) -> float:
    """The safety factor against yield in pure shear.

        S_τ = S_y/(sqrt(3)*τ)

    Units: MPa.
    Range: ductile materials.
    Source: Shigley's Mechanical Engineering Design.

    >>> round(shear_safety(520, 50), 1)
    6.0
    """
    return safety_factor(yield_strength / math.sqrt(3), shear_stress)


def least_key_length(
    section: KeySection,
    torque: float,
    shaft: Material,
    hub: Material,
    *,
    count: Literal[1, 2] = 1,
    key_material: Material | None = None,
    min_safety: float = 1.5,
) -> float:
    """The least overall length in mm, round ends included; infinite if no length is enough."""
    steel = key_material or material(KEY_STEEL)
    weakest = min(part.yield_strength for part in (steel, shaft, hub))
    share, diameter = torque / EFFECTIVE_KEYS[count], section.shaft_diameter
    flank = max(
        crushing_length(share, diameter, section.bearing_height, weakest, min_safety),
        crushing_length(share, diameter, section.width, steel.yield_strength / math.sqrt(3), min_safety),
    )
    return flank + section.width if flank <= USEFUL_LENGTH * diameter else math.inf


def choose_key(
    shaft_diameter: float,
    torque: float,
    shaft: Material,
    hub: Material,
    *,
    max_length: float = math.inf,
    max_count: Literal[1, 2] = 2,
    key_material: Material | None = None,
    min_safety: float = 1.5,
    standard: KeyStandard = "DIN 6885",
) -> Key | None:
    """The shortest standard key that carries a torque in N·m: one if it can, else two, else None."""
    section = key_section(shaft_diameter, standard)
    counts: tuple[Literal[1, 2], ...] = (1, 2)
    for count in counts[:max_count]:
        least = least_key_length(
            section, torque, shaft, hub, count=count, key_material=key_material, min_safety=min_safety
        )
        for length in section.lengths:
            if least <= length <= max_length:
                return Key(section, length, count)
    return None


def rate_key(
    key: Key,
    torque: float,
    shaft: Material,
    hub: Material,
    *,
    key_material: Material | None = None,
    min_safety: float = 1.5,
    load_share: float | None = None,
) -> Findings:
    """Shear of the key, and crushing of the weakest of key, shaft and hub, at a peak torque in N·m.

    `load_share` is the fraction at which each key counts: 1 for one, and 0.75 for each of two.
    """
    return key_rating(
        key, torque, shaft, hub, key_material=key_material, min_safety=min_safety, load_share=load_share
    ).findings


@lru_cache(maxsize=256)  # Each draft of a shaft sizes the same keys again.
def key_rating(
    key: Key,
    torque: float,
    shaft: Material,
    hub: Material,
    *,
    key_material: Material | None = None,
    min_safety: float = 1.5,
    load_share: float | None = None,
) -> RatedKey:
    """What `rate_key` finds, with the results as fields."""
    section, share = key.section, load_share or EFFECTIVE_KEYS[key.count] / key.count
    if key.length <= section.width:
        raise DesignError("length", "the key is no longer than its round ends", "Use a longer key")
    torque, diameter, working = abs(torque), section.shaft_diameter, Working()
    loaded = key.bearing_length, key.count, share
    shear = working.of(key_shear)(torque, diameter, section.width, *loaded)
    pressure = working.of(key_pressure)(torque, diameter, section.bearing_height, *loaded)
    warnings: tuple[str, ...] = ()
    if key.bearing_length < key.length - section.width:
        warnings = (f"Only {USEFUL_LENGTH:g} shaft diameters of the key {key.designation} count as loaded.",)
    values: dict[str, Value] = {
        "designation": key.designation,
        "count": key.count,
        "torque": newton_metres(torque),
        "shaft_diameter": mm(diameter),
        "width": mm(section.width),
        "bearing_height": mm(section.bearing_height),
        "load_share": pure(share),
        "bearing_length": mm(key.bearing_length),
    }
    flanks = rate_flanks(shear, pressure, (key_material or material(KEY_STEEL), shaft, hub), min_safety)
    safety = min(check.value for check in flanks.checks)
    return RatedKey(key, torque, safety, Findings(values, (), warnings, steps=working.steps) + flanks)


def rate_flanks(
    shear_stress: float, pressure: float, parts: tuple[Material, Material, Material], min_safety: float
) -> Findings:
    """The two checks of any key, from its stresses in MPa and the materials of (key, shaft, hub)."""
    strengths, working = [part.yield_strength for part in parts], Working()
    strength, weakest = min(zip(strengths, ("key", "shaft", "hub"), strict=True))
    shear = pure(working.of(shear_safety)(strengths[0], shear_stress))
    crushing = pure(working.of(safety_against_yield)(strength, pressure))
    values: dict[str, Value] = {
        "shear_stress": mpa(shear_stress),
        "pressure": mpa(pressure),
        "weakest": weakest,
        "key_strength": mpa(strengths[0]),
        "weakest_strength": mpa(strength),
    }
    across, on_flank = "Sy/√3 of the key over 2T/(d·b·L)", f"Sy of the {weakest} over 2T/(d·k·L)"
    remedy = "Use a longer key, a larger shaft or less torque"
    checks = (
        Check("shear_safety", shear, min_safety, "min", across, remedy, code="key.shear"),
        Check("crushing_safety", crushing, min_safety, "min", on_flank, remedy, code="key.pressure"),
    )
    return Findings(values, checks, steps=loaded_steps(working))
