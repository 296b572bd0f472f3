"""Sizes and rates a sun, evenly spaced planets on a carrier, and a ring."""

import cmath
import math
from dataclasses import dataclass, field, replace
from typing import Any

from gearwright.sizing.core.duty import Load, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import degrees, kw, mm, pure
from gearwright.sizing.core.results import Check, Findings, Sized, Value
from gearwright.sizing.core.selection import ratio_findings
from gearwright.sizing.elements.bearings.bare_pins import rubbing_check, sliding_friction
from gearwright.sizing.elements.bodies.body import SizedBody
from gearwright.sizing.elements.gears.cylindrical import doweled_carrier as doweled
from gearwright.sizing.elements.gears.cylindrical import epicyclic, members
from gearwright.sizing.elements.gears.cylindrical.carrier import (
    Carrier,
    CarrierKeys,
    rate_pins,
    size_carrier,
    usual_pin,
)
from gearwright.sizing.elements.gears.cylindrical.designs import PlanetaryDesign, PlanetKeys
from gearwright.sizing.elements.gears.cylindrical.epicyclic import Shaft
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.mesh_checks import mesh_findings, system_findings
from gearwright.sizing.elements.gears.cylindrical.modifications import size_in_full
from gearwright.sizing.elements.gears.cylindrical.pair import (
    CylindricalPair,
    distance_for_shifts,
    meshed_beside,
    require_room,
)
from gearwright.sizing.elements.gears.cylindrical.rating import load_sharing, rate_planetary
from gearwright.sizing.elements.gears.cylindrical.soundness import gear_findings
from gearwright.sizing.elements.gears.rating.results import UNRATED, RatedTeeth
from gearwright.sizing.elements.gears.rating.settings import application_factor
from gearwright.sizing.search.cylindrical import search_planetary

_SUN_MESH, _RING_MESH = ("sun", "planet"), ("planet", "ring")


@dataclass(frozen=True)
class Planetary:
    """Both meshes, the parts, which member stands and which drives, and the cut outlines' kerf in mm."""

    sun_mesh: CylindricalPair
    ring_mesh: CylindricalPair
    sun: members.GearPart
    planet: members.GearPart
    ring: members.GearPart
    carrier: Carrier
    count: int
    fixed: Shaft
    driver: Shaft
    kerf: float
    rated: RatedTeeth = field(default=UNRATED, compare=False, repr=False)
    efficiency: float = 1.0
    """Of the teeth, and of the planets on their pins."""

    @property
    def turns(self) -> dict[Shaft, float]:
        """The signed revolutions of sun, ring and carrier for one of the driver."""
        return epicyclic.shaft_turns(self.sun.gear.teeth, self.ring.gear.teeth, self.fixed, self.driver)

    @property
    def ratio(self) -> float:
        """The input's speed over the output's, unsigned."""
        return epicyclic.stage_ratio(self.sun.gear.teeth, self.ring.gear.teeth, self.fixed, self.driver)

    @property
    def ring_angle(self) -> float:
        """The degrees by which the ring is turned to mesh, while the sun and the carrier are not turned."""
        return self.ring_mesh.wheel_angle(180, self.sun_mesh.wheel_angle())


def size_planetary(design: PlanetaryDesign) -> Sized[Planetary]:
    """The stage's dimensions and, with a duty, its rating."""
    design = with_third_count(design if design.duty else _with_ratio(design))
    return search_planetary(design, lambda given: size_in_full(given, _size))


def with_third_count(design: PlanetaryDesign) -> PlanetaryDesign:
    """The design with the third count of teeth, if two are given."""
    sun, planet, ring = design.sun.teeth, design.planet.teeth, design.ring.teeth
    if sun and planet:
        ring = ring or sun + 2 * planet
    elif ring:
        sun, planet = (sun, (ring - sun) // 2) if sun else (ring - 2 * planet if planet else None, planet)
    return _with_teeth(design, sun, planet, ring)


def _with_teeth(design: PlanetaryDesign, *teeth: int | None) -> PlanetaryDesign:
    keys = zip(("sun", "planet", "ring"), (design.sun, design.planet, design.ring), teeth, strict=True)
    return design.model_copy(update={name: table.model_copy(update={"teeth": n}) for name, table, n in keys})


def _with_ratio(design: PlanetaryDesign) -> PlanetaryDesign:
    """The design with the fewest teeth that give its ratio, if they are left out."""
    given, wanted = (design.sun.teeth, design.planet.teeth, design.ring.teeth), design.ratio
    if not wanted or sum(teeth is not None for teeth in given) > 1:
        return design
    counts = design.stock_teeth or range(members.USUAL_PINION, 200)
    options = [
        (sun, planet, sun + 2 * planet)
        for sun in ([given[0]] if given[0] else counts)
        for planet in ([given[1]] if given[1] else counts)
        if given[2] in (None, sun + 2 * planet) and epicyclic.assembles(sun, planet, design.planet.count)
    ]
    if not options:
        raise DesignError(
            "planet.count", "no teeth assemble with those given", "Use another count of planets"
        )

    def rank(teeth: tuple[int, int, int]) -> tuple[float, int]:
        ratio = epicyclic.stage_ratio(teeth[0], teeth[2], design.fixed, design.driver)
        return max(abs(ratio / wanted - 1), design.ratio_tolerance), teeth[2]

    return _with_teeth(design, *min(options, key=rank))


def meshed_set(design: PlanetaryDesign) -> tuple[CylindricalPair, CylindricalPair, float]:
    """The sun's mesh and the ring's at one centre distance, and the backlash asked of each."""
    sun = members.plain_gear(design, design.sun, "sun")
    planet = members.plain_gear(design, design.planet, "planet", sun)
    ring = members.plain_gear(design, design.ring, "ring", planet)
    require_room(planet, ring, _RING_MESH)
    count, remedy = design.planet.count, epicyclic.nearest_remedy
    if abs(ring.teeth - sun.teeth - 2 * planet.teeth) > 4:
        cause = f"a ring of {ring.teeth} teeth does not reach round this sun and these planets"
        raise DesignError("ring.teeth", cause, remedy(sun.teeth, planet.teeth, count))
    if (sun.teeth + ring.teeth) % count:
        cause = f"{sun.teeth} + {ring.teeth} teeth of sun and ring do not divide among {count} planets"
        raise DesignError("planet.count", cause, remedy(sun.teeth, planet.teeth, count))
    given = [keys.profile_shift is not None for keys in (design.sun, design.planet, design.ring)]
    distance = design.center_distance
    if not distance and not any(given) and ring.teeth > sun.teeth + 2 * planet.teeth:
        distance = distance_for_shifts(planet, ring)  # A mesh spreads much further than it closes.
    elif given[2] and not given[0]:
        planet, ring, distance = members.shifted_pair((planet, ring), (given[1], True), distance)
        given[1] = True
    elif given[2] and not given[1] and not distance and ring.teeth == sun.teeth + 2 * planet.teeth:
        # Both meshes then have one working pressure angle, and so one centre distance.
        planet = replace(planet, profile_shift=0 - (sun.profile_shift + ring.profile_shift) / 2)
    shifted = members.shifted_pair((sun, planet), (given[0], given[1]), distance)
    sun_mesh, backlash = members.sized_pair(design, shifted, _SUN_MESH)
    planet, distance = sun_mesh.wheel, sun_mesh.center_distance
    _, ring, _ = members.shifted_pair((planet, ring), (True, given[2]), distance)
    if abs(distance_for_shifts(planet, ring) - distance) > 0.005 * sun.module:
        cause = "the shifts give the sun's mesh and the ring's different centre distances"
        raise DesignError("ring.profile_shift", cause, "Leave it out")
    return sun_mesh, meshed_beside(sun_mesh, ring, distance, _RING_MESH), backlash


def _planet_keys(design: PlanetaryDesign, mesh: CylindricalPair) -> PlanetKeys:
    keys = design.planet
    for key, present in (
        ("hub", keys.hub),
        ("keyway", keys.keyway),
        ("bore_shape", keys.bore_shape != "round"),
    ):
        if present:
            raise DesignError(f"planet.{key}", "a planet turns freely on a round pin", "Leave it out")
    return keys.model_copy(update={"bore": keys.bore or usual_pin(mesh.wheel)})


def _carried(
    design: PlanetaryDesign, mesh: CylindricalPair, ring: CylindricalGear, centers: tuple[complex, ...]
) -> tuple[members.SizedMember[PlanetKeys], Carrier, SizedBody[CarrierKeys]]:
    """The planet and its carrier: on turned pins, or for a printer or a laser on bought dowels."""
    keys, sun, gear = _planet_keys(design, mesh), mesh.pinion, mesh.wheel
    width = max(sun.face_width, gear.face_width)
    if design.process not in ("print", "laser"):
        planet, width = members.sized_member(design, keys, gear, "planet"), max(width, ring.face_width)
        journal = members.required(keys.bore, "planet.bore")
        return planet, *size_carrier(design.carrier, gear, journal, centers, width, design.print_allowance)
    force = _pin_force(design, sun.teeth, ring.teeth, mesh.center_distance)
    pinning = doweled.choose_pinning(design, gear, width, force)
    running = keys.model_copy(update={"bore": pinning.pin.diameter + doweled.running_clearance(design)})
    planet = members.sized_member(design, running, gear, "planet")
    planet = replace(planet, resolved=planet.resolved.model_copy(update={"bore": pinning.pin.diameter}))
    return planet, *doweled.doweled_carrier(design, pinning, centers, (sun.tip_diameter, ring.tip_diameter))


def _pin_force(design: PlanetaryDesign, sun: int, ring: int, distance: float, peak: bool = True) -> float:
    """The most on one pin in N, at the duty's `peak` or else in running; 0 without a duty."""
    if not design.duty:
        return 0.0
    load, count = duty_load(design.duty), design.planet.count
    torque = load.torque * (sun + ring) / {"sun": sun, "ring": ring, "carrier": sun + ring}[design.driver]
    highest = max(step.torque for step in load.steps)
    highest = (load.peak or highest * application_factor(design.rating)) if peak else highest
    return (
        1000
        * torque
        * highest
        * (design.rating.load_sharing_factor or load_sharing(count))
        / count
        / distance
    )


def _size(design: PlanetaryDesign) -> Sized[Planetary]:
    output, count = epicyclic.output_shaft(design.fixed, design.driver), design.planet.count
    sun_mesh, ring_mesh, backlash = meshed_set(design)
    distance, gear = sun_mesh.center_distance, sun_mesh.wheel
    gap = epicyclic.planet_gap(distance, gear.tip_diameter, count)
    if gap < epicyclic.LEAST_PLANET_GAP * gear.module:
        remedy = epicyclic.nearest_remedy(sun_mesh.pinion.teeth, gear.teeth, count)
        raise DesignError("planet.count", f"the tips of {count} planets run into each other", remedy)
    sun = members.sized_member(design, design.sun, sun_mesh.pinion, "sun")
    ring = members.sized_member(design, design.ring, ring_mesh.wheel, "ring")
    ring_mesh = replace(ring_mesh, wheel=ring.part.gear)
    centers = tuple(cmath.rect(distance, math.tau * n / count) for n in range(count))
    planet, carrier, plate = _carried(design, sun_mesh, ring.part.gear, centers)
    parts, journal = (sun.part, planet.part, ring.part), members.required(planet.resolved.bore, "planet.bore")
    record = Planetary(sun_mesh, ring_mesh, *parts, carrier, count, design.fixed, design.driver, design.kerf)

    findings = _geometry_findings(record, gap) + members.allowance_findings(design, gear, backlash)
    findings += ratio_findings(record.ratio, design.ratio, design.ratio_tolerance)
    findings += sun.findings + planet.findings + ring.findings + plate.findings
    findings += Findings(
        {"output": output, "pin.diameter": mm(journal), "carrier.thickness": mm(carrier.thickness)}
    )
    if design.duty:
        teeth, pins = _rating(design, record, duty_load(design.duty), (sun.rim, planet.rim))
        lost = _pin_loss(record, teeth, journal)
        gears: dict[str, Any] = {part.name: part.under(teeth) for part in parts}
        record = replace(
            record, **gears, rated=teeth, efficiency=teeth.efficiency - lost / duty_load(design.duty).power
        )
        findings += teeth + pins + Findings({"pin.loss": kw(lost)})
    sized = {"sun": sun.resolved, "planet": planet.resolved, "ring": ring.resolved, "carrier": plate.resolved}
    keys = members.system_keys(design, gear, backlash) | {"center_distance": distance, "input": design.driver}
    return Sized(design.model_copy(update=keys | sized), record, findings)


def _geometry_findings(stage: Planetary, gap: float) -> Findings:
    """The plain names of a pair are the sun mesh's, but `contact_ratio`, which is the lesser of the two."""
    sun_mesh, ring_mesh, gear = stage.sun_mesh, stage.ring_mesh, stage.planet.gear
    values: dict[str, Value] = {
        "center_distance": mm(sun_mesh.center_distance),
        "working_pressure_angle": degrees(math.degrees(sun_mesh.working_angle)),
        "contact_ratio": pure(min(sun_mesh.contact_ratio, ring_mesh.contact_ratio)),
        "fixed": stage.fixed,
        "input": stage.driver,
        "planet.count": stage.count,
    }
    method, least = "between the tips of neighbouring planets", epicyclic.LEAST_PLANET_GAP * gear.module
    check = Check("planet.gap", mm(gap), least, "min", method, "Use fewer planets", code="gear.clearance")
    findings = system_findings(gear, min(sun_mesh.face_width, ring_mesh.face_width), sun_mesh.backlash)
    findings += Findings(values, (check,) if stage.count > 1 else ())
    findings += mesh_findings(sun_mesh, _SUN_MESH).under("sun_mesh")
    findings += mesh_findings(ring_mesh, _RING_MESH).under("ring_mesh")
    for part in (stage.sun, stage.planet, stage.ring):
        findings += gear_findings(part.gear, part.name)
    if gear.herringbone and stage.count > 1:
        warning = (
            "Herringbone planets cannot be slid in: print the stage assembled, or split the sun and the ring."
        )
        findings += Findings(warnings=(warning,))
    return findings


def _pin_loss(stage: Planetary, teeth: RatedTeeth, journal: float) -> float:
    """In kW. Each pin carries twice the force of a mesh, and rubs at the planet's speed on the carrier."""
    softer = min(stage.planet.material, stage.carrier.pin_material, key=lambda each: each.elastic_modulus)
    friction = sliding_friction(softer) * 2 * journal / stage.planet.gear.pitch_diameter
    return friction * stage.count * float(teeth.meshes[0].load.power)


def _rating(
    design: PlanetaryDesign, stage: Planetary, load: Load, rims: tuple[float, float]
) -> tuple[RatedTeeth, Findings]:
    """Of the teeth, and of the planets' pins."""
    materials = stage.sun.material, stage.planet.material, stage.ring.material
    meshes = stage.sun_mesh, stage.ring_mesh, stage.count
    teeth = rate_planetary(*meshes, materials, load, design.rating, rims, stage.fixed, stage.driver)
    sizes = stage.sun.gear.teeth, stage.ring.gear.teeth, stage.sun_mesh.center_distance
    if not isinstance(stage.carrier, doweled.DoweledCarrier):
        return teeth, rate_pins(stage.carrier, _pin_force(design, *sizes))
    spin = float(teeth.meshes[1].load.speed) * load.top_speed
    loading = _pin_force(design, *sizes, peak=False), spin, stage.planet.gear.face_width
    check = rubbing_check("pin.pv", *loading, stage.planet.material, "Use a wider face, or less speed")
    rubbing = Findings({"pin.pv": check.value}, (check,))
    unrated = Findings(
        warnings=("The planets run directly on their pins, which is not rated for wear or heat.",)
    )
    return teeth, stage.carrier.pinning.findings + (
        rubbing if stage.planet.material.family == "plastic" else unrated
    )
