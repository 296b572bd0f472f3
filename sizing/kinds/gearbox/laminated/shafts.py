"""A shaft of bought hexagon bar, which runs in flanged bearings on cut bushes. In mm, N and N·m."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import mm, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.drivetrain.coaxial import Measures
from gearwright.sizing.elements.bearings.catalogue import Bearing, bearing, special_bearings
from gearwright.sizing.elements.bearings.life import BearingDuty, rate_bearing
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.joints.hexagons import HexDrive, rate_hexagon
from gearwright.sizing.kinds.gearbox.coaxial_layout import sealed_drag
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import USUAL_STEEL
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import Section, load_factors, strength_findings


class Collar(NamedTuple):
    """A bought set collar."""

    bore: float
    outside: float
    width: float


CORNERS = 2 / math.sqrt(3)  # of a hexagon, over its flats
# By the size across the flats of bar that is sold: what goes over its corners.
COLLARS = {
    6.0: Collar(7, 12, 8),
    8.0: Collar(10, 20, 10),
    10.0: Collar(12, 22, 12),
    12.0: Collar(14, 25, 12),
    14.0: Collar(18, 32, 14),
    17.0: Collar(20, 32, 14),
    19.0: Collar(22, 36, 14),
    22.0: Collar(26, 40, 16),
}
_BUSH_WALL = 1.3  # at the corners


class Loading(NamedTuple):
    """A shaft's `load`, and the `forces` across it at heights above its lower bearing, as complex numbers.

    Its bearings' faces are `span` apart; it has none if that is 0. Its `end` stands out upwards (1) or
    downwards (−1), if at all. `hub` is the length of its shortest gear or carrier.
    """

    load: Load
    forces: Sequence[tuple[float, complex]]
    span: float
    end: int
    hub: float


@dataclass(frozen=True)
class HexShaft:
    """Bar of that size across its `flats`. `keys` have every size written in."""

    keys: ShaftKeys
    flats: float
    bearing: Bearing
    material: Material
    findings: Findings

    def measures(self, length: float, borne: bool = True) -> Measures:
        """Its twist over that length, with J = 0.115·s⁴; and the drag of its bearings."""
        rigidity = (
            self.material.elastic_modulus / (2 + 2 * self.material.poisson_ratio) * 0.115 * self.flats**4
        )
        return Measures.of_shaft(1000 * length / rigidity, sealed_drag(self.bearing) * borne)


def likely_flats(design: GearboxDesign, torque: float, hub: Values, sheet: Material) -> Values:
    """For a search: the bar that a peak torque needs, in itself and in a hub of that length."""
    steel, crushing = (
        material(design.shaft_material or USUAL_STEEL),
        12_000 * torque * design.rating.min_key_safety,
    )
    crushing /= min(sheet.yield_strength, steel.yield_strength)
    least = math.cbrt(
        max(crushing / 1.5, 30_000 * torque * design.rating.min_shaft_safety / steel.yield_strength)
    )
    sizes = np.array(list(COLLARS))
    return sizes[
        np.minimum(np.searchsorted(sizes, np.maximum(np.sqrt(crushing / hub), least)), sizes.size - 1)
    ]


def flanged_bearings() -> list[Bearing]:
    """The metric ones, by mass."""
    found = (each for each in special_bearings() if each.flange_width and each.bore % 1 == 0)
    return sorted(found, key=lambda each: each.mass)


def size_hex_shaft(design: GearboxDesign, keys: ShaftKeys, loading: Loading, sheet: Material) -> HexShaft:
    """The thinnest bar on the lightest bearings that pass, or the nearest miss."""
    if keys.end_diameter and keys.end_diameter not in COLLARS:
        sizes = ", ".join(f"{each:g}" for each in COLLARS)
        raise DesignError(
            "end_diameter", "the whole shaft is hexagon bar of that size", f"Use one of {sizes}"
        )
    entries = [bearing(keys.bearing)] if keys.bearing else flanged_bearings()

    def shafts() -> Iterator[HexShaft]:
        for flats in held_or(keys.end_diameter, COLLARS):
            least = CORNERS * flats + 2 * _BUSH_WALL
            for entry in [each for each in entries if each.bore >= least][:4]:
                yield _rated(design, keys, flats, entry, loading, sheet)

    try:
        return first_passing(shafts())
    except ValueError:
        cause = "it has no room for a bush over the bar"
        raise DesignError("bearing", cause, "Leave it out") from None


def _rated(
    design: GearboxDesign, keys: ShaftKeys, flats: float, entry: Bearing, loading: Loading, sheet: Material
) -> HexShaft:
    """The user's force and the gears' are each taken the worse way. The section is that within the flats."""
    load, rating = loading.load, design.rating
    steel = material(keys.material or design.shaft_material or USUAL_STEEL)
    running, highest = load_factors(design, load)
    peak, length = highest / running, keys.end_length or max(2 * flats, 15.0)
    low, high = -entry.width / 2, loading.span + entry.width / 2
    arm = entry.width + COLLARS[flats].width + length / 2
    outer = (keys.radial_force * arm + 1000 * keys.tilting_moment) * bool(loading.end)

    forces = [(height, running * force) for height, force in loading.forces]
    upper = sum((force * (height - low) for height, force in forces), 0j) / (high - low)
    lower = sum((force for _, force in forces), 0j) - upper
    forces += [(low, -lower), (high, -upper)]
    sections = []
    for at, _ in forces:
        bending = abs(sum(force * max(at - height, 0) for height, force in forces))
        sections.append(Section("hub", at, flats, (bending + outer) / 1000))
    findings = Findings({"across_flats": mm(flats)}) + strength_findings(design, sections, load, steel)
    hub = HexDrive(flats, loading.hub)
    findings += rate_hexagon(hub, peak * running * load.torque, steel, sheet, rating.min_key_safety).under(
        "hubs"
    )
    sizes: dict[str, object] = (
        {"end": "hex", "end_diameter": flats, "end_length": length} if loading.end else {}
    )
    if loading.span:
        sizes["bearing"] = entry.designation
        radial = [
            abs(own) + outer / (high - low) + keys.radial_force * (way == loading.end)
            for own, way in ((lower, -1), (upper, 1))
        ]
        for number, force in enumerate(radial, 1):
            duty = BearingDuty(force, 0.0, load.speed, design.duty.life, peak_factor=peak)
            findings += rate_bearing(entry, duty).under(f"bearings.{number}")
        safety = pure(safety_factor(sheet.yield_strength, 2 * peak * max(radial) / (flats * entry.width)))
        least = CREEP_SAFETY if sheet.family == "plastic" else rating.min_shaft_safety
        texts = "Sy over 2·F/(s·B)", "Use a larger bearing"
        findings += Findings(
            {"bearing": entry.designation},
            (Check("bush_safety", safety, least, "min", *texts, code="carrier.pressure"),),
        )
    return HexShaft(keys.model_copy(update=sizes), flats, entry, steel, findings)
