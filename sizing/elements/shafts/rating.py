"""A whole shaft rated for yield and fatigue, at every notch and along its plain lengths."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from gearwright.sizing.core.duty import STEADY, LoadStep
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm, mpa, newton_metres, newtons, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import UNRECORDED, loaded_steps, safety_against_yield
from gearwright.sizing.core.working import Working
from gearwright.sizing.elements.shafts import strength
from gearwright.sizing.elements.shafts.beam import Beam, Load, solve_beams
from gearwright.sizing.elements.shafts.diagrams import shaft_diagrams
from gearwright.sizing.elements.shafts.notches import GREATEST_FACTOR, Notch, find_notches
from gearwright.sizing.elements.shafts.profile import Span, shaft_profile
from gearwright.sizing.parts.shapes import Shape

TorqueCycle = Literal["steady", "pulsating", "reversing"]

_BRITTLE = 450  # HB
_TORQUE_RATIOS = {"steady": 1.0, "pulsating": 0.0, "reversing": -1.0}
# Of the fields of `RatedSection`; the rest are pure numbers.
_SECTION_UNITS = {
    **{"moment": newton_metres, "torque": newton_metres, "axial_force": newtons},
    **dict.fromkeys(("fatigue_strength", "alternating_stress", "mean_stress", "peak_stress"), mpa),
    **dict.fromkeys(("nominal_bending_stress", "nominal_torsional_stress", "nominal_axial_stress"), mpa),
}
_METHODS = {
    "goodman": "Goodman: 1/n = σa/Se + σm/Sut",
    "asme-elliptic": "ASME elliptic: 1/n² = (σa/Se)² + (σm/Sy)²",
    "soderberg": "Soderberg: 1/n = σa/Se + σm/Sy",
}


@dataclass(frozen=True)
class Service:
    """How a shaft is used. Bending reverses once in each of its `revolutions`.

    Torque and axial force are steady, rise from zero ("pulsating") or reverse, `torque_cycles` times
    (by default once a revolution); a number from −1 to 1 is the least torque over the greatest.
    Yield is checked at the loads times `peak_factor`.
    The fields from `criterion` on are those of a design's `[fatigue]`, where None is computed, but for
    `levels`: the fractions of the loads that share the revolutions.
    """

    revolutions: float = math.inf
    torque_cycle: TorqueCycle | float = "steady"
    torque_cycles: float | None = None
    peak_factor: float = 1.0
    min_safety: float = 1.5
    criterion: strength.Criterion = "goodman"
    surface: strength.Surface = "machined"
    reliability: float = 0.99
    temperature_factor: float = 1.0
    surface_factor: float | None = None
    size_factor: float | None = None
    reliability_factor: float | None = None
    miscellaneous_factor: float = 1.0
    axial_load_factor: float = 0.85
    endurance_limit: float | None = None
    levels: tuple[LoadStep, ...] = STEADY


class ShaftCase(NamedTuple):
    """One way in which a shaft is loaded, as `rate_shaft` takes it."""

    loads: tuple[Load, ...]
    service: Service
    locating: int = 0
    steady: tuple[Load, ...] = ()


class RatedSection(NamedTuple):
    """One notch with its loads (N·m, N), factors, stresses (MPa) and safeties."""

    notch: Notch
    moment: float
    torque: float
    axial_force: float
    kf: float
    kfs: float
    kfa: float
    size_factor: float
    fatigue_strength: float
    alternating_stress: float
    mean_stress: float
    fatigue_safety: float
    yield_safety: float
    notch_yield_safety: float
    nominal_bending_stress: float
    nominal_torsional_stress: float
    nominal_axial_stress: float
    alternating_share: float
    mean_share: float
    peak_stress: float
    steady_share: float
    damage_share: float


@dataclass(frozen=True)
class RatedShaft:
    """The solved beam and every rated section in order along the shaft, with what they were rated for."""

    beam: Beam
    sections: tuple[RatedSection, ...]
    material: Material
    supports: tuple[float, ...]
    case: ShaftCase

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Those of its `findings`, and all that a search needs of them."""
        return _checks(self.sections, self.material, self.case.service)

    @cached_property
    def findings(self) -> Findings:
        """The report's numbers, working and diagrams."""
        diagrams = Findings(plots=shaft_diagrams(self.beam, self.supports, self.case.loads))
        return _findings(self.beam, self.sections, self.material, self.case.service) + diagrams

    @property
    def fatigue_safety(self) -> float:
        """The least safety factor against fatigue of any section."""
        return min(section.fatigue_safety for section in self.sections)

    @property
    def yield_safety(self) -> float:
        """The least safety factor against yield of any section."""
        return min(section.yield_safety for section in self.sections)

    @property
    def max_deflection(self) -> float:
        """The greatest deflection along the shaft, in mm."""
        return float(np.abs(self.beam.deflections).max())


def rate_shaft(
    shape: Shape,
    material: Material,
    supports: Sequence[float],
    loads: Sequence[Load],
    service: Service,
    *,
    locating: int = 0,
    notches: Sequence[Notch] | None = None,
    steady: Sequence[Load] = (),
) -> RatedShaft:
    """Rate the shaft that a shape describes, on supports at the given z in mm.

    The support of index `locating` takes the axial force. `notches` replaces those found in the shape.
    `steady` are those of the loads that stay as they are at every level of the service.
    The findings name the weakest section only; `section_values` lists them all.
    """
    notches = find_notches(shape, shaft_profile(shape)) if notches is None else notches
    case = ShaftCase(tuple(loads), service, locating, tuple(steady))
    return rate_cases(shaft_profile(shape), material, tuple(supports), tuple(notches), (case,))[0][0]


@lru_cache(maxsize=128)  # A search lays out many of the same shafts again.
def rate_cases(
    profile: tuple[Span, ...],
    material: Material,
    supports: tuple[float, ...],
    notches: tuple[Notch, ...],
    cases: tuple[ShaftCase, ...],
    unrated: tuple[tuple[Load, ...], ...] = (),
) -> tuple[tuple[RatedShaft, ...], tuple[Beam, ...]]:
    """The shaft rated in each case, and solved under each of the `unrated` sets of loads."""
    stepped = [
        case.steady
        for case in cases
        if case.service.levels != STEADY and any(any((*load.force, *load.couple)) for load in case.steady)
    ]
    beams = solve_beams(
        *(profile, material.elastic_modulus, supports),
        [*((case.loads, case.locating) for case in cases), *((loads, 0) for loads in (*unrated, *stepped))],
        [edge for notch in notches for edge in (notch.start, notch.end)],
    )
    unchanging, shafts = dict(zip(stepped, beams[len(cases) + len(unrated) :], strict=True)), []
    for case, beam in zip(cases, beams, strict=False):
        rated, steady = [], unchanging.get(case.steady)
        for notch in sorted([*notches, *_plain_sections(beam)], key=lambda notch: notch.start):
            moment, torque, axial = beam.greatest_loads(notch.start, notch.end)
            share = (
                min(steady.greatest_loads(notch.start, notch.end)[0] / moment, 1.0)
                if steady and moment
                else 0.0
            )
            rated.append(
                rate_section(notch, moment, torque, axial, material, case.service, steady_share=share)
            )
        shafts.append(RatedShaft(beam, tuple(rated), material, supports, case))
    return tuple(shafts), tuple(beams[len(cases) : len(cases) + len(unrated)])


def rate_section(
    notch: Notch,
    moment: float,
    torque: float,
    axial_force: float,
    material: Material,
    service: Service,
    working: Working = UNRECORDED,
    steady_share: float = 0.0,
) -> RatedSection:
    """Fatigue and first yield with the notch's Kf = 1 + q·(Kt − 1), and yield of its whole net section.

    `steady_share` is the part of the moment that stays as it is at every level of the service.
    """
    nominal = strength.nominal_stresses(moment, torque, axial_force, notch.diameter, notch.bore, working)
    bending, torsion, axial = nominal
    kf, kfs, kfa = _fatigue_factors(notch, material)

    size = service.size_factor or strength.size_factor(notch.diameter)
    specimen, surface, reliability = _endurance(material, service)
    limit = working.of(strength.corrected_endurance_limit)(
        specimen, surface, size, service.temperature_factor, reliability, service.miscellaneous_factor
    )
    harm = strength.damage_share(material, limit, service.levels, steady_share)
    cycles = service.revolutions * max(harm, 1e-30)
    endurance = strength.fatigue_strength(material, limit, cycles, working)
    # Stresses that alternate with the torque are scaled to the strength at the bending's number of cycles.
    own = service.torque_cycles
    scale = endurance / strength.fatigue_strength(material, limit, own) if own else 1.0
    share = (1 - torque_ratio(service.torque_cycle)) / 2
    alternating = working.of(strength.alternating_stress)(
        kf, bending, kfs, torsion, kfa, axial, scale * share, service.axial_load_factor
    )
    mean = working.of(strength.mean_stress)(kfs, torsion, kfa, axial, 1 - share)
    elliptic = service.criterion == "asme-elliptic"
    criterion = strength.elliptic_fatigue_safety if elliptic else strength.linear_fatigue_safety
    static = material.tensile_strength if service.criterion == "goodman" else material.yield_strength

    net = (stress / left for stress, left in zip(nominal, notch.net_section, strict=True))
    peak = service.peak_factor * strength.von_mises(*net)
    at_root = service.peak_factor * strength.von_mises(kf * bending, kfs * torsion, kfa * axial)
    return RatedSection(
        *(notch, moment, torque, axial_force, kf, kfs, kfa, size, endurance, alternating, mean),
        fatigue_safety=working.of(criterion)(alternating, mean, endurance, static),
        yield_safety=working.of(safety_against_yield)(material.yield_strength, peak),
        notch_yield_safety=working.of(safety_against_yield)(material.yield_strength, at_root),
        nominal_bending_stress=bending,
        nominal_torsional_stress=torsion,
        nominal_axial_stress=axial,
        alternating_share=scale * share,
        mean_share=1 - share,
        peak_stress=peak,
        steady_share=steady_share,
        damage_share=harm,
    )


def least_notch_safety(material: Material, min_safety: float) -> float:
    """Against first yield in a notch: 1 for a ductile shaft, which has a reserve beyond that."""
    brittle = material.yield_strength >= material.tensile_strength or (material.hardness or 0) > _BRITTLE
    return max(min_safety, 1.0) if brittle else 1.0


def _fatigue_factors(notch: Notch, material: Material) -> list[float]:
    """Kf in bending, torsion and tension."""
    pulled, twisted = (strength.notch_sensitivity(material, notch.radius, torsion=t) for t in (False, True))
    # What a hole takes away weakens in full; only the peak on what is left is softened by the sensitivity.
    nets = notch.net_section if notch.kind == "cross hole" else (1.0, 1.0, 1.0)
    modes = zip(notch.fatigue_factors, notch.factors, (pulled, twisted, pulled), nets, strict=True)
    return [given or (1 + sensitivity * (kt * net - 1)) / net for given, kt, sensitivity, net in modes]


def torque_ratio(cycle: TorqueCycle | float) -> float:
    """The least torque of a cycle over the greatest."""
    return _TORQUE_RATIOS[cycle] if isinstance(cycle, str) else cycle


def section_values(section: RatedSection) -> dict[str, Value]:
    """Everything needed to follow one section's rating by hand."""
    notch, numbers = section.notch, (name for name in section._fields if name != "notch")
    return {
        "kind": notch.kind,
        "at": mm((notch.start + notch.end) / 2),
        **mm.each({"diameter": notch.diameter, "bore": notch.bore, "radius": notch.radius}),
        **pure.each(dict(zip(("kt", "kts", "kta"), notch.factors, strict=True))),
        **{name: _SECTION_UNITS.get(name, pure)(getattr(section, name)) for name in numbers},
    }


def _endurance(material: Material, service: Service) -> tuple[float, float, float]:
    """A specimen's endurance limit in MPa, and the factors for surface and reliability: given or computed."""
    return (
        service.endurance_limit or strength.endurance_limit(material),
        service.surface_factor or strength.surface_factor(material.tensile_strength, service.surface),
        service.reliability_factor or strength.reliability_factor(service.reliability),
    )


def _plain_sections(beam: Beam) -> list[Notch]:
    """The plain sections with the greatest bending stress and the greatest von Mises stress, and between.

    Fatigue weighs torque less than yield does, so the worst section for one need not be so for the other.
    """
    modulus = np.pi * (beam.diameters**4 - beam.bores**4) / (32_000 * beam.diameters)
    bending = beam.moments.max(axis=0) / modulus
    axial = np.abs(beam.tensions) / (np.pi / 4 * (beam.diameters**2 - beam.bores**2))
    torsion = np.sqrt(0.75) * np.abs(beam.torques) / modulus
    measures = [np.hypot(bending + axial, torsion)]
    measures += [bending + weight * np.hypot(axial, torsion) for weight in (0.15, 0.4, 1.0)]
    z, diameters, bores = beam.stations.tolist(), beam.diameters.tolist(), beam.bores.tolist()
    worst = sorted({int(measure.argmax()) for measure in measures})
    return [Notch("plain", z[i], z[i + 1], diameters[i], bores[i], 1.0, (1, 1, 1)) for i in worst]


def _findings(beam: Beam, sections: Sequence[RatedSection], material: Material, service: Service) -> Findings:
    values: dict[str, Value] = {}
    for number, (radial, reaction) in enumerate(zip(beam.radial_forces, beam.reactions, strict=True), 1):
        values[f"supports.{number}.radial_force"] = newtons(radial)
        values[f"supports.{number}.axial_force"] = newtons(abs(reaction[2]))
    values |= {
        "max_bending_moment": newton_metres(beam.moments.max()),
        "max_torque": newton_metres(np.abs(beam.torques).max()),
        "max_deflection": mm(np.abs(beam.deflections).max()),
    }
    return Findings(values) + section_findings(sections, material, service)


def _checks(sections: Sequence[RatedSection], material: Material, service: Service) -> tuple[Check, ...]:
    tired = min(sections, key=lambda section: section.fatigue_safety)
    strained = min(sections, key=lambda section: section.yield_safety)
    notched = min(sections, key=lambda section: section.notch_yield_safety)
    fatigue, yielding = pure(tired.fatigue_safety), pure(strained.yield_safety)
    remedy, least = "Use a larger diameter there, or a stronger material", service.min_safety
    fatigue_method = f"{_METHODS[service.criterion]}, {_place(tired.notch)}"
    fatigue_method += ", by Miner's rule" * (service.levels != STEADY)
    yield_method = f"von Mises on the net section, {_place(strained.notch)}"
    return (
        Check("fatigue_safety", fatigue, least, "min", fatigue_method, remedy, code="shaft.fatigue"),
        Check("yield_safety", yielding, least, "min", yield_method, remedy, code="shaft.yield"),
        Check(
            "notch_yield_safety",
            pure(notched.notch_yield_safety),
            least_notch_safety(material, least),
            "min",
            f"first yield: von Mises with Kf, {_place(notched.notch)}",
            remedy,
            code="shaft.yield",
        ),
    )


def section_findings(sections: Sequence[RatedSection], material: Material, service: Service) -> Findings:
    """The checks of the weakest of some rated sections, and its working."""
    tired = min(sections, key=lambda section: section.fatigue_safety)
    checks = _checks(sections, material, service)
    specimen, surface, reliability = _endurance(material, service)
    values: dict[str, Value] = {
        **{check.name: check.value for check in checks},
        "tensile_strength": mpa(material.tensile_strength),
        "yield_strength": mpa(material.yield_strength),
        "endurance_limit": mpa(specimen),
        "axial_load_factor": pure(service.axial_load_factor),
        "surface_factor": pure(surface),
        "reliability_factor": pure(reliability),
        "temperature_factor": pure(service.temperature_factor),
        "miscellaneous_factor": pure(service.miscellaneous_factor),
    }
    warnings = []
    if material.family != "steel" and not service.endurance_limit:
        warnings.append(f"The fatigue strength of a shaft of {material.name} is a rough estimate.")
    if tired.notch.kind in ("shoulder", "groove") and tired.notch.factors[0] > GREATEST_FACTOR:
        warnings.append(f"The notch {_place(tired.notch)} is sharper than the formula for Kt covers.")
    if tired.notch.kind == "keyseat" and tired.notch.bore > tired.notch.diameter / 2:
        warnings.append("A keyseat in a thin-walled shaft is rated by scaling a solid shaft's factors.")
    if tired.notch.diameter > 254:
        warnings.append("The shaft is thicker than the 254 mm that the size factor covers.")
    # Only the weakest section is worked through, so it is rated once more with its steps recorded.
    working = Working()
    loads = tired.moment, tired.torque, tired.axial_force
    rate_section(tired.notch, *loads, material, service, working, tired.steady_share)
    weakest = Findings(section_values(tired), steps=loaded_steps(working)).under("weakest")
    return Findings(values, checks, tuple(warnings)) + weakest


def _place(notch: Notch) -> str:
    kind = "plain section" if notch.kind == "plain" else notch.kind
    return f"at the Ø{notch.diameter:.4g} {kind} at z = {(notch.start + notch.end) / 2:.4g}"
