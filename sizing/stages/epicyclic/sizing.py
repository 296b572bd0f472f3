"""Sizes and rates the gears and the carrier of an epicyclic stage whose teeth are given."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar, cast

from gearwright.sizing.core.duty import Load, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import degrees, kw, mm, pure
from gearwright.sizing.core.results import Check, Findings, Sized, Value
from gearwright.sizing.drivetrain.coaxial import Measures
from gearwright.sizing.elements.gears.cylindrical import members
from gearwright.sizing.elements.gears.cylindrical.epicyclic import LEAST_PLANET_GAP, planet_gap
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.keys import Member
from gearwright.sizing.elements.gears.cylindrical.mesh_checks import mesh_findings, system_findings
from gearwright.sizing.elements.gears.cylindrical.modifications import size_in_full
from gearwright.sizing.elements.gears.cylindrical.pair import (
    CylindricalPair,
    distance_for_shifts,
    meshed,
    require_room,
)
from gearwright.sizing.elements.gears.cylindrical.rating import pair_mesh, stage_findings
from gearwright.sizing.elements.gears.cylindrical.soundness import gear_findings
from gearwright.sizing.elements.gears.play import backlash_rate, cylindrical_play
from gearwright.sizing.elements.gears.rating.deflection import mesh_stiffness
from gearwright.sizing.elements.gears.rating.results import RatedTeeth
from gearwright.sizing.elements.gears.rating.settings import MOST_MISALIGNMENT
from gearwright.sizing.elements.joints.fits import clearance
from gearwright.sizing.elements.reducers.bearings import PLAIN, inner_bearings
from gearwright.sizing.elements.reducers.carrier import (
    Carrier,
    Planets,
    best_carrier,
    plain_carrier,
    rolling_carriers,
)
from gearwright.sizing.elements.reducers.pinned_carrier import PinnedCarrier, pinned_carrier
from gearwright.sizing.elements.reducers.trains import (
    Fixed,
    TeethSet,
    nearest_teeth,
    require_assembly,
    sharing_factor,
)
from gearwright.sizing.stages.epicyclic.design import EpicyclicDesign, Setting
from gearwright.sizing.stages.epicyclic.loads import PlanetStep, mesh_torques, planets_of, rated_mesh
from gearwright.sizing.stages.planetary.sizing import meshed_set

_WALLS = 20.0  # mm that a ring adds to the diameter round its planets
_FINEST_CENTRES = 0.024  # mm either way: a pin's radius and two spigots' offsets, each at IT7


Holder = TypeVar("Holder", Carrier, PinnedCarrier)
Carrying = Callable[[Planets, Mapping[str, CylindricalGear]], Holder]


@dataclass(frozen=True)
class Epicyclic(Generic[Holder]):
    """The meshes and the gears by their names, and the carrier.

    `allowance` opens each wall of a bore, in mm.
    """

    teeth: TeethSet
    meshes: Mapping[str, CylindricalPair]
    gears: Mapping[str, members.GearPart]
    carrier: Holder = field(compare=False)
    floating: bool
    allowance: float
    efficiency: float
    measures: Measures = field(compare=False)
    rated: RatedTeeth = field(compare=False, repr=False)


def teeth_of(design: EpicyclicDesign) -> TeethSet:
    """Its counts of teeth, which are all given."""
    counts = {name: table.teeth for name, table in design if isinstance(table, Member)}
    return TeethSet.of(counts, cast(Fixed, design.fixed))


def size_epicyclic(design: EpicyclicDesign, setting: Setting) -> Sized[Epicyclic[Carrier]]:
    """The stage under its duty, in a machined carrier."""

    def carrying(planets: Planets, _: object) -> Carrier:
        return carrier_for(planets, design.planet.bearing, setting)

    return size_in_full(design, lambda given: _size(given, setting, carrying))


def size_pinned(design: EpicyclicDesign, setting: Setting) -> Sized[Epicyclic[PinnedCarrier]]:
    """The same on bought dowels, for a printer or a laser."""
    return size_in_full(design, lambda given: _size(given, setting, partial(pinned_carrier, given)))


def carrier_for(planets: Planets, choice: str | None, setting: Setting) -> Carrier:
    """With the bearings that are asked for. Left open, metal planets run plain only if no bearing serves."""
    if not choice and planets.material.family == "plastic":
        choice = PLAIN
    bearings = inner_bearings(choice, planets.material, "planet.bearing")
    options = list(rolling_carriers(planets, bearings, setting.carrier))
    if not options and choice not in (None, PLAIN):
        cause = f"none fits these planets, which may be bored {planets.bore:.3g} × {planets.length:g} mm"
        raise DesignError("planet.bearing", cause, "Leave it out, or use larger planets")
    if options and ((best := best_carrier(options)).findings.ok or choice):
        return best
    plain = plain_carrier(planets, setting.carrier)
    return best if options and not plain.findings.ok else plain


def _meshes(design: EpicyclicDesign, teeth: TeethSet) -> tuple[dict[str, CylindricalPair], float]:
    """Each at the one centre distance, and the backlash that is asked of each."""
    if not design.planet_2:
        *pairs, backlash = meshed_set(design)
        return dict(zip(teeth.meshes, pairs, strict=True)), backlash
    name, names = list(teeth.meshes.items())[-1]
    tables = design.planet_2, design.ring_2 or design.ring
    step = members.plain_gear(design, tables[0], names[0])
    ring = members.plain_gear(design, tables[1], names[1], step)
    require_room(step, ring, names)
    held = tables[0].profile_shift is not None, tables[1].profile_shift is not None
    if design.ring_2:
        sun_mesh, ring_mesh, backlash = meshed_set(design)
        meshes = {"sun_mesh": sun_mesh, "ring_mesh": ring_mesh}
    else:
        sun = members.plain_gear(design, design.sun, "sun")
        planet = members.plain_gear(design, design.planet, "planet", sun)
        given, distance = (
            (design.sun.profile_shift is not None, design.planet.profile_shift is not None),
            None,
        )
        if not all(given) and (all(held) or (not any(given) and teeth.ring > teeth.closed().ring)):
            distance = distance_for_shifts(step, ring)
        shifted = members.shifted_pair((sun, planet), given, design.center_distance or distance)
        sun_mesh, backlash = members.sized_pair(design, shifted, ("sun", "planet"))
        meshes = {"sun_mesh": sun_mesh}
    distance = sun_mesh.center_distance
    step, ring, _ = members.shifted_pair((step, ring), (held[0] or not held[1], held[1]), distance)
    if abs(distance_for_shifts(step, ring) - distance) > 0.005 * step.module:
        cause = "the shifts give the sun's mesh and this ring's different centre distances"
        raise DesignError(f"{names[1]}.profile_shift", cause, "Leave it out")
    return meshes | {name: meshed(step, ring, distance, sun_mesh.backlash, names)}, backlash


def _least_backlash(meshes: Mapping[str, CylindricalPair], floating: bool, setting: Setting) -> float:
    """What the casing's spigots and the finest limits of the centres can take up, which fine teeth lack."""
    sun_mesh = meshes["sun_mesh"]
    casing = (2 * sun_mesh.center_distance + sun_mesh.wheel.tip_diameter + _WALLS) * (
        1 if setting.last else 2
    )
    shift = clearance(min(casing, 500.0), "H7", "h6")[1] * (0.5 if floating else 1.0) + _FINEST_CENTRES
    return round(shift * max(backlash_rate(pair.working_angle) for pair in meshes.values()), 3)


def _size(design: EpicyclicDesign, setting: Setting, carrying: Carrying[Holder]) -> Sized[Epicyclic[Holder]]:
    assert design.duty
    teeth, count, load = teeth_of(design), design.planet.count, duty_load(design.duty)
    require_assembly(teeth, count)
    meshes, backlash = _meshes(design, teeth)
    least = 0.0 if design.process else _least_backlash(meshes, design.floating, setting)
    if design.backlash is None and least > backlash:
        meshes, backlash = _meshes(design.model_copy(update={"backlash": least}), teeth)
    gears: dict[str, CylindricalGear] = {}
    for name, pair in meshes.items():
        gears = dict(zip(teeth.meshes[name], (pair.pinion, pair.wheel), strict=True)) | gears
    distance, module = meshes["sun_mesh"].center_distance, gears["sun"].module
    steps = {
        name: PlanetStep(gear.root_diameter, gear.tip_diameter, gear.face_width, gear.full_rim)
        for name in ("planet", "planet_2")
        if (gear := gears.get(name))
    }
    gap = planet_gap(distance, max(step.tip for step in steps.values()), count)
    if count > 1 and gap < LEAST_PLANET_GAP * module:
        cause = f"the tips of {count} planets run into each other"
        raise DesignError("planet.count", cause, nearest_teeth(teeth, count))

    shared = count, design.rating.load_sharing_factor or sharing_factor(count, design.floating)
    ring_tip = min(gear.tip_diameter for gear in gears.values() if gear.internal)
    planets = planets_of(
        teeth,
        steps,
        (module, distance, gears["sun"].tip_diameter, ring_tip),
        [pair.working_angle for pair in meshes.values()],
        shared,
        (load, design.rating),
        material(design.planet.material),
        setting,
        design.sheet,
    )
    carrier = carrying(planets, gears)
    sized: dict[str, members.SizedMember[Any]] = {
        name: members.sized_member(design, getattr(design, name), gears[name], name) for name in teeth.counts
    }
    rims = {name: (step.root - carrier.bore) / 2 for name, step in steps.items()}
    tilt = min(carrier.misalignment, MOST_MISALIGNMENT)
    rating = design.rating.model_copy(
        update={"shaft_misalignment": max(design.rating.shaft_misalignment, tilt)}
    )
    ratings = {}
    for index, (name, (first, second)) in enumerate(teeth.meshes.items()):
        materials = sized[first].part.material, sized[second].part.material
        own = rims.get(first, sized[first].rim), rims.get(second, math.inf)
        mesh = pair_mesh(meshes[name], (first, second), materials, (0, 0), own)
        ratings[name] = rated_mesh(teeth, index, mesh, shared, load, rating)
    rated = stage_findings(ratings, load, rating, count)

    # The friction of the planet's bearing counts against the meshes whose forces load it.
    rubbing = [
        carrier.friction * carrier.pin / gears[names[not index]].pitch_diameter
        for index, names in enumerate(teeth.meshes.values())
    ]
    shares = tuple(1 - float(each.loss_share) - own for each, own in zip(rated.meshes, rubbing, strict=True))
    efficiency = float(teeth.efficiency(shares))
    measures = _measures(teeth, meshes, rated, carrier, (load, shared[1]), shares, design)
    parts = {name: each.part.under(rated) for name, each in sized.items()}
    record = Epicyclic(
        teeth, meshes, parts, carrier, design.floating, design.print_allowance, efficiency, measures, rated
    )

    rolling = [count * float(each.load.power) for each in rated.meshes]
    values: dict[str, Value] = {
        "planet.bore": mm(carrier.bore),
        **{f"{name}.rim_thickness": mm(rim) for name, rim in rims.items()},
        "pin.loss": kw(sum(power * own for power, own in zip(rolling, rubbing, strict=True))),
        "circulating_power": kw(max(rolling)),
    }
    findings = _geometry_findings(record, gap) + members.allowance_findings(design, gears["sun"], backlash)
    findings = sum((each.findings for each in sized.values()), findings)
    findings += rated + carrier.findings + Findings(values) + measures.of_stage
    findings += measures.braking(load, float(mesh_torques(teeth)[-1] / abs(teeth.torques()[-2])))
    return Sized(design, record, findings)


def _measures(
    teeth: TeethSet,
    meshes: Mapping[str, CylindricalPair],
    rated: RatedTeeth,
    carrier: Carrier | PinnedCarrier,
    loading: tuple[Load, float],
    shares: tuple[float, ...],
    design: EpicyclicDesign,
) -> Measures:
    """By virtual work: each mesh's play and give count by its force for a unit of torque at the output.

    The least backlash of a print is that of one which fills its allowance, and the most that of the solids.
    """
    (load, sharing), count, turns = loading, carrier.planets.count, abs(float(teeth.turns))
    least = most = compliance = 0.0
    for index, (pair, own) in enumerate(zip(meshes.values(), rated.meshes, strict=True)):
        central = pair.wheel if index else pair.pinion
        lever = 2 * turns * abs(float(teeth.torques()[index])) / central.pitch_diameter
        play = cylindrical_play(pair)
        plays = play.least, play.most
        if design.process == "print":
            plays = pair.backlash - members.modelled_backlash(design, central, 0.0), pair.backlash
        least, most = least + lever * plays[0], most + lever * plays[1]
        line_load = float(own.tangential_force) / pair.face_width
        stiffness = 1000 * float(mesh_stiffness(own.mesh, line_load)) * pair.face_width * count
        compliance += (lever / math.cos(pair.working_angle)) ** 2 / stiffness
    output = 1000 * load.torque * float(mesh_torques(teeth)[0]) / turns
    compliance += count * carrier.work / (sharing * output) ** 2
    tight, loose = (count * each / (sharing * output) for each in carrier.slack)
    return Measures((least + tight, most + loose), 1000 * compliance, float(teeth.efficiency(shares, -1)))


def _geometry_findings(stage: Epicyclic[Holder], gap: float) -> Findings:
    """The plain names of a pair are the sun mesh's, but `contact_ratio`, which is the least of all."""
    sun_mesh, teeth, count = stage.meshes["sun_mesh"], stage.teeth, stage.carrier.planets.count
    values: dict[str, Value] = {
        "ratio": pure(1 / abs(teeth.turns)),
        "center_distance": mm(sun_mesh.center_distance),
        "working_pressure_angle": degrees(math.degrees(sun_mesh.working_angle)),
        "contact_ratio": pure(min(pair.contact_ratio for pair in stage.meshes.values())),
        "fixed": teeth.fixed,
        "input": "sun",
        "output": teeth.output,
        "floating": "sun" if stage.floating else "none",
        "planet.count": count,
    }
    method, least = "between the tips of neighbouring planets", LEAST_PLANET_GAP * sun_mesh.pinion.module
    check = Check("planet.gap", mm(gap), least, "min", method, "Use fewer planets", code="gear.clearance")
    findings = system_findings(sun_mesh.wheel, sun_mesh.face_width, sun_mesh.backlash)
    findings += Findings(values, (check,) if count > 1 else ())
    for name, pair in stage.meshes.items():
        findings += mesh_findings(pair, teeth.meshes[name]).under(name)
    return sum((gear_findings(part.gear, name) for name, part in stage.gears.items()), findings)
