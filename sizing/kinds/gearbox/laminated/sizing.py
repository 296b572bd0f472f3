"""A laminated gearbox: its gears found or given, rated with their shafts, and stacked. In mm, N and N·m."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from gearwright.sizing.core.duty import Load, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import kw, mm, newton_metres, pure, rpm
from gearwright.sizing.core.results import Findings, Output, Sized, Value
from gearwright.sizing.core.selection import first_passing, has_room, held_or, ratio_findings, room
from gearwright.sizing.drivetrain.coaxial import Loose, Measures
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.measures import wall_measures
from gearwright.sizing.drivetrain.stage import Link
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.gears.cylindrical.keys import GEAR_STEEL
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.motors.hubs import hub_findings
from gearwright.sizing.elements.motors.rating import shaft_findings
from gearwright.sizing.housings.fasteners import Piece, bounds_of_pieces
from gearwright.sizing.inputs.validation import validate
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.given import envelope_findings
from gearwright.sizing.kinds.gearbox.laminated import bays
from gearwright.sizing.kinds.gearbox.laminated.kit import Kit, Sheet, Spindle
from gearwright.sizing.kinds.gearbox.laminated.search import SheetSearch
from gearwright.sizing.kinds.gearbox.laminated.shafts import COLLARS, Loading, size_hex_shaft
from gearwright.sizing.kinds.gearbox.misses import nearest_miss
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.parts.fitting import FittingStep
from gearwright.sizing.parts.part import Part
from gearwright.sizing.stages.cylindrical.sizing import GearPair, size_gear_pair
from gearwright.sizing.stages.epicyclic.sizing import size_pinned
from gearwright.sizing.stages.epicyclic.stage import Planetary
from gearwright.sizing.stages.gear_stage import GearTeethType

_RESERVES = (1.0, 1.1, 1.3, 1.7)  # asked of the gears and their shafts, one after another, until all passes
_BOLTS = ("M4", "M5", "M6", "M8", "M10", "M12")
_MOST_CARRIER_LAYERS = 6
_UNBALANCE = 0.2  # of one planet's force, that the others do not cancel
_GUARD = "The gears run in the open, on grease: fit a guard, and grease the teeth as they run dry."


@dataclass(frozen=True)
class Laminated:
    """Every piece in its place, the pairs that mesh with the input's turns for a tooth, and the steps."""

    pieces: tuple[Loose, ...]
    contacts: tuple[tuple[str, str, float], ...]
    steps: tuple[FittingStep, ...]
    findings: Findings = field(compare=False, repr=False)


class _Stage(NamedTuple):
    record: Any
    turns: float
    efficiency: float
    measures: Measures
    findings: Findings


def size_laminated(design: GearboxDesign) -> Sized[Laminated]:
    """Finds what the design leaves out, and rates all of it. If nothing passes, the nearest miss."""
    design.housing.require_sound()
    made_of, housing = design.gear_material or GEAR_STEEL, design.housing
    if "material" not in housing.model_fields_set:
        housing = housing.model_copy(update={"material": made_of})
    design = design.model_copy(update={"gear_material": made_of, "housing": housing})
    types = {keys.type for keys in design.stages or ()}
    if (
        design.sheet
        and types
        and "auto" not in types
        and all(e.is_given for e in stages_of(design, design.stages or ())[0])
    ):
        return _sized(design)
    search, misses, errors = SheetSearch(design), dict[str, Sized[Laminated]](), list[DesignError]()
    for reserve in _RESERVES:
        for plan in search.plans(reserve)[:2]:
            if (name := repr(plan.design)) in misses:
                continue
            try:
                misses[name] = _sized(plan.design)
            except DesignError as error:
                errors.append(error)
                continue
            if misses[name].findings.ok:
                return misses[name]
    if not misses:
        raise errors[0]
    return nearest_miss(list(misses.values()))


def _sized(design: GearboxDesign) -> Sized[Laminated]:
    """The gears give the shafts their loads, and are then rated with the bores that those shafts need."""
    sheet = Sheet(material(design.gear_material or ""), design.sheet or 0.0, design.kerf)
    motor, types = motor_of(design.motor) if design.motor else None, stages_of(design, design.stages or ())[0]
    keys, count = list(design.shafts or ()), len(types) + 1
    if len(keys) > count:
        raise DesignError("shafts", f"the train has {count} shafts", "Leave the others out")
    keys += [ShaftKeys()] * (count - len(keys))
    if motor and keys[0] != ShaftKeys():
        raise DesignError("shafts.1", "it is the motor's", "Leave its table empty")
    coaxial = isinstance(types[0], Planetary)
    stages, loads = _stages(design, types, sheet, [{}] * count)
    loadings = (_planetary_loads if coaxial else _spur_loads)(
        [each.record for each in stages], loads, sheet, motor
    )
    spindles, at, angle, turns = list[Spindle](), 0j, 0.0, 1.0
    for number, loading in enumerate(loadings, 1):
        if number > 1:
            turns *= stages[number - 2].turns
            if isinstance(pair := stages[number - 2].record, GearPair):
                at, angle = at + pair.mesh.center_distance, pair.mesh.wheel_angle(0.0, angle)
        if number > 1 or not motor:
            try:
                shaft = size_hex_shaft(design, keys[number - 1], loading, sheet.material)
            except DesignError as error:
                raise error.under(f"shafts.{number}") from None
            spindles.append(Spindle(shaft, number, at, angle, turns))
            keys[number - 1] = shaft.keys
    bores: list[dict[str, object]] = (
        [{"bore": motor.shaft_diameter, "keyway": bool(motor.key)}] if motor else []
    )
    stages, _ = _stages(
        design, types, sheet, bores + [{"bore": e.shaft.flats, "bore_shape": "hex"} for e in spindles]
    )

    records, findings = (
        [each.record for each in stages],
        _train_findings(design, stages, loads, spindles, loadings),
    )
    peak = max(design.rating.shaft_factor * max(step.torque for step in loads[0].steps), loads[0].peak or 0)

    def stacked() -> Iterator[Laminated]:
        for size in map(screw_size, held_or(design.housing.screw, _BOLTS)):
            kit, plates = Kit(sheet), material(design.housing.material)
            if coaxial:
                noses = {number: sheet.layers(each.span) for number, each in enumerate(loadings, 1)}
                frame = bays.stack_planetary(kit, records, spindles, motor, size, plates, noses)
            else:
                frame = bays.stack_spur(kit, records, spindles, motor, size, plates)
            side = sum(each.radial_force for each in keys)
            rated = frame.close(
                peak * (loads[0].torque + loads[-1].torque), side, design.rating.min_shaft_safety
            )
            yield Laminated(
                tuple(kit.pieces), tuple(kit.contacts), tuple(kit.steps), rated.under("housing", "housing")
            )

    record = first_passing(stacked())
    if motor:
        findings += _motor_findings(design, motor, record, loadings[0], peak)
    if not coaxial:
        findings += _spur_room(records, spindles, motor)
    made = [
        Piece(e.name, e.item, e.frame)
        for e in record.pieces
        if isinstance(e.item, Part) and not e.item.bought
    ]
    values = {
        "sheet.material": sheet.material.name,
        "sheet.thickness": mm(sheet.thickness),
        "sheet.pieces": len(made),
    }
    findings += (
        record.findings
        + Findings(values, (), (_GUARD,))
        + envelope_findings(design, bounds_of_pieces(made).sides)
    )
    return Sized(
        design.model_copy(update={"shafts": tuple(keys)}), record if has_room(findings) else None, findings
    )


def _stages(
    design: GearboxDesign, types: Sequence[Any], sheet: Sheet, bores: Sequence[dict[str, object]]
) -> tuple[list[_Stage], list[Load]]:
    """Each stage with those keys for the bore on each shaft, and the load on each shaft."""
    stages, loads = list[_Stage](), [duty_load(design.duty)]
    links = stages_of(design, design.stages or ())[1].links
    for number, own in enumerate(types, 1):
        with within_stage(number):
            stages.append(
                _stage(design, own, links[number - 1], sheet, loads[-1], bores[number - 1 : number + 1])
            )
        loads.append(
            loads[-1].geared(1 / abs(stages[-1].turns), own.keys.efficiency or stages[-1].efficiency)
        )
    return stages, loads


def _stage(
    design: GearboxDesign,
    own: GearTeethType[Any, Any],
    link: Link,
    sheet: Sheet,
    load: Load,
    bores: Sequence[dict[str, object]],
) -> _Stage:
    given, width = own.design_keys() | {"process": "laser", "kerf": sheet.kerf}, own.keys.face_width
    if not width or abs(math.remainder(width, sheet.thickness)) > 1e-6:
        whole = sheet.thickness * sheet.layers(width or 0.0)
        raise DesignError(
            "face_width", f"the gears are stacked from a sheet of {sheet.thickness:g}", f"Use {whole:g}"
        )
    for name in (name for name in own.members if given[name].get("face_width", width) != width):
        raise DesignError(f"{name}.face_width", "the gears of a stage have the same layers", "Leave it out")
    duty = {"duty": duty_at(design.duty, load.torque, load.speed)}
    if not isinstance(own, Planetary):
        given |= {name: given[name] | bore for name, bore in zip(own.members, bores, strict=True)}
        pair = size_gear_pair(validate(own.design_model, given).model_copy(update=duty))
        assert pair.record
        measures = wall_measures(own.stage(link, pair.record), load.speed)
        return _Stage(
            pair.record,
            pair.record.mesh.wheel_turns,
            pair.record.rated.efficiency,
            measures,
            pair.findings + measures.findings,
        )
    if given["planet"].get("bearing", "plain") != "plain":
        raise DesignError("planet.bearing", "cut planets run on their pins", "Leave it out")
    given |= {"sun": given["sun"] | bores[0], "sheet": sheet.thickness}
    found, refusals = list[Sized[Any]](), list[DesignError]()
    for layers in range(max(sheet.layers(width) // 2, 1), _MOST_CARRIER_LAYERS + 1):
        carrier = {"carrier": {"material": design.gear_material, "thickness": layers * sheet.thickness}}
        try:
            found.append(
                size_pinned(validate(own.design_model, given | carrier).model_copy(update=duty), own.setting)
            )
        except DesignError as error:
            refusals.append(error)
            continue
        if found[-1].record and found[-1].record.carrier.plates.pinning.findings.ok:
            break
    if not found:
        raise (
            refusals[0]
            if refusals
            else DesignError("face_width", "it has too many layers", "Use a thicker sheet")
        )
    stage = found[-1].record
    assert stage
    return _Stage(stage, float(stage.teeth.turns), stage.efficiency, stage.measures, found[-1].findings)


def _spur_loads(
    pairs: Sequence[Any], loads: Sequence[Load], sheet: Sheet, motor: Motor | None
) -> list[Loading]:
    """In a line, the two meshes of a shaft push it the same way round, and opposite ways along the line."""
    firsts, layers = bays.spur_levels(pairs, sheet, motor)
    forces: list[list[tuple[float, complex]]] = [[] for _ in loads]
    for index, (pair, first) in enumerate(zip(pairs, firsts, strict=True)):
        mesh = pair.mesh
        force = 1000 * loads[index].torque * (1 + mesh.ratio) / mesh.center_distance
        for side in (0, 1):
            across = force * complex((2 * side - 1) * math.tan(mesh.working_angle), 1)
            forces[index + side].append((first * sheet.thickness + mesh.face_width / 2, across))
    ends, widths = {0: 1, len(pairs): -1}, [pair.mesh.face_width for pair in pairs]
    return [
        Loading(load, own, layers * sheet.thickness, ends.get(n, 0), min(widths[max(n - 1, 0) : n + 1]))
        for n, (load, own) in enumerate(zip(loads, forces, strict=True))
    ]


def _planetary_loads(
    stages: Sequence[Any], loads: Sequence[Load], sheet: Sheet, motor: Motor | None
) -> list[Loading]:
    """What the planets leave uncancelled acts beyond the bearings of the input and of the output."""
    loadings = []
    for index, load in enumerate(loads):
        above, below = stages[index - 1] if index else None, stages[index] if stages[index:] else None
        hubs = [above.carrier.plates.thickness] if above else []
        hub, planets = (
            min(hubs + ([below.carrier.planets.length] if below else [])),
            (above or below).carrier.planets,
        )
        span = sheet.thickness * sheet.layers(8 + 3 * math.cbrt(load.torque)) * (not (above and below))
        radius = planets.distance if above else stages[0].gears["sun"].gear.pitch_diameter / 2
        beyond = 24 + hub + planets.length / 2  # past a bearing, a collar and two spacers or the carrier
        force = complex(_UNBALANCE * 1000 * load.torque / planets.count / radius)
        forces = [(span + beyond if above else -beyond, force)] * bool(span and (above or not motor))
        loadings.append(Loading(load, forces, span, (not above) - (not below), hub))
    return loadings


def _train_findings(
    design: GearboxDesign,
    stages: Sequence[_Stage],
    loads: Sequence[Load],
    spindles: Sequence[Spindle],
    loadings: Sequence[Loading],
) -> Findings:
    """Of the ratio, each stage and each shaft; and the backlash, stiffness and losses of the whole."""
    remedy, first, last = "Leave out some teeth, add a stage, or widen ratio_tolerance", loads[0], loads[-1]
    findings = ratio_findings(first.speed / last.speed, design.ratio, design.ratio_tolerance, remedy)
    whole, shafts, drag = Measures.of_shaft(0.0, 0.0), {each.number: each.shaft for each in spindles}, 0.0
    for number, (load, loading) in enumerate(zip(loads, loadings, strict=True), 1):
        running: dict[str, Value] = {"speed": rpm(load.speed), "torque": newton_metres(load.torque)}
        findings += Findings(running).under(f"shafts.{number}")
        if shaft := shafts.get(number):
            own = shaft.measures(loading.span + 30 * abs(loading.end) + loading.hub, bool(loading.span))
            whole, drag = own.behind(whole), drag + own.drag * load.speed / first.speed
            findings += shaft.findings.under(f"shafts.{number}", "shaft")
        if stages[number - 1 :]:
            stage, keys = stages[number - 1], (design.stages or ())[number - 1]
            whole = stage.measures.idling(load.torque, 1 / abs(stage.turns)).behind(
                whole, 1 / abs(stage.turns)
            )
            rated = stage.findings + Findings(
                running | {"type": keys.type, "efficiency": pure(stage.efficiency)}
            )
            warnings = tuple(f"Stage {number}: {text}" for text in rated.warnings)
            findings += replace(rated, warnings=warnings).under(f"stages.{number}", "stage")
    efficiency = max(last.power / first.power - drag / first.torque, 0.0)
    values = {
        "efficiency": pure(efficiency),
        "power": kw(first.power),
        "power_loss": kw(first.power * (1 - efficiency)),
    }
    output = Output(efficiency * first.torque * first.speed / last.speed, last.speed)
    return findings + whole.of_train + Findings(values) + output.findings


def _motor_findings(
    design: GearboxDesign, motor: Motor, record: Laminated, loading: Loading, peak: float
) -> Findings:
    """Its shaft must reach through every layer of its gear, and bear that gear's force."""
    face = next(
        each for each in record.pieces if isinstance(each.item, Part) and each.item.of_motor
    ).frame.origin[2]
    layers = [each for each in record.pieces if each.rides_on == "shaft-1"]
    gear, torque, depth = (
        layers[0].item,
        peak * loading.load.torque,
        face - min(e.frame.origin[2] for e in layers),
    )
    assert isinstance(gear, Part)
    remedy = "Use a narrower first stage, a thinner sheet, or a motor with a longer shaft"
    findings = room("motor.shaft", motor.shaft_length - depth, 0, "beyond its gear", remedy)
    findings += hub_findings(motor, torque, loading.hub, gear.material, design.rating.min_key_safety).under(
        gear.name
    )
    named = Findings({"name": motor.name, "count": 1, "mounting": f"with {gear.name} on its shaft"})
    force = sum(abs(each) for _, each in loading.forces)
    running = design.rating.shaft_factor * max(step.torque for step in loading.load.steps)
    return findings + (
        named
        + shaft_findings(
            motor,
            torque,
            design.rating.min_shaft_safety,
            (running * force, peak * force),
            depth - loading.hub / 2,
        )
    ).under("motor")


def _spur_room(pairs: Sequence[GearPair], spindles: Sequence[Spindle], motor: Motor | None) -> Findings:
    """Neighbouring bearings, collars and a motor must clear each other, and each gear every other shaft."""
    widths = {e.number: max(e.shaft.bearing.flange_diameter, COLLARS[e.shaft.flats][1]) for e in spindles}
    bars = {each.number: each.spacer for each in spindles}
    if motor:
        widths[1], bars[1] = motor.widest, motor.shaft_diameter
    findings = Findings()
    for number, pair in enumerate(pairs, 1):
        needs = [(widths[number] + widths[number + 1]) / 2]
        needs += [
            (each.mesh.wheel.tip_diameter + bars[number + 1]) / 2
            for each in pairs[max(number - 2, 0) : number - 1]
        ]
        needs += [(each.mesh.pinion.tip_diameter + bars[number]) / 2 for each in pairs[number : number + 1]]
        spare = pair.mesh.center_distance - max(needs)
        findings += room(
            f"stages.{number}.shafts", spare, bays.CLEAR, "between its shafts' fittings", "Use larger gears"
        )
    return findings
