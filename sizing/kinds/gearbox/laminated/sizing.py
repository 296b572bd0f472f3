"""A laminated gearbox: its gears found or given, rated with their shafts, and stacked. In mm, N and N·m."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import kw, mm, pure
from gearwright.sizing.core.results import Findings, Output, Sized, Value
from gearwright.sizing.core.selection import first_passing, has_room, held_or, room
from gearwright.sizing.drivetrain.coaxial import Loose, Measures
from gearwright.sizing.drivetrain.measures import wall_measures
from gearwright.sizing.elements.gears.cylindrical.keys import GEAR_STEEL
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_size
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.reducers.bearings import PLAIN
from gearwright.sizing.inputs.validation import validate
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.given import envelope_findings
from gearwright.sizing.kinds.gearbox.laminated.coaxial import FlatStage
from gearwright.sizing.kinds.gearbox.laminated.cycloids import cycloid_stage
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame
from gearwright.sizing.kinds.gearbox.laminated.kit import Kit, Sheet, Spindle
from gearwright.sizing.kinds.gearbox.laminated.planets import PlanetStage, planet_stage
from gearwright.sizing.kinds.gearbox.laminated.search import (
    SheetSearch,
    arrangements,
    driver_of,
    is_given,
    sheet_of,
)
from gearwright.sizing.kinds.gearbox.laminated.shafts import CORNERS, likely_flats, size_hex_shaft
from gearwright.sizing.kinds.gearbox.laminated.stacking import Train
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import (
    Line,
    LineStage,
    OnMotor,
    first_sound,
    load_factors,
    motor_findings,
    shaft_tables,
    size_line,
)
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.fitting import FittingStep
from gearwright.sizing.parts.part import Part
from gearwright.sizing.stages.cycloidal.stage import Cycloidal
from gearwright.sizing.stages.cylindrical.sizing import GearPair, size_gear_pair
from gearwright.sizing.stages.epicyclic.sizing import size_pinned
from gearwright.sizing.stages.epicyclic.stage import Planetary
from gearwright.sizing.stages.gear_stage import GearTeethType

_RESERVES = (1.0, 1.1, 1.3, 1.7)  # asked of the gears and their shafts, one after another, until all passes
_BOLTS = ("M4", "M5", "M6", "M8", "M10", "M12")
_CARRIERS = 8  # thicknesses that are tried
_GUARD = "The gears run in the open, on grease: fit a guard, and grease the teeth as they run dry."

Keys = dict[str, object]
Stage = GearPair | FlatStage


@dataclass(frozen=True)
class Laminated:
    """Every piece in its place, the pairs that mesh with the input's turns for a tooth, and the steps."""

    pieces: tuple[Loose, ...]
    contacts: tuple[tuple[str, str, float], ...]
    steps: tuple[FittingStep, ...]
    chains: tuple[Chain, ...]


class _Framed(NamedTuple):
    frame: Frame
    findings: Findings


def size_laminated(design: GearboxDesign) -> Sized[Laminated]:
    """Finds what the design leaves out, and rates all of it. If nothing passes, the nearest miss."""
    made_of, housing = design.gear_material or GEAR_STEEL, design.housing
    housing.require_sound()
    if housing.oiled:
        key = "lubricant" if housing.lubricant == "oil" else "cooling"
        raise DesignError(f"housing.{key}", "flat plates hold no oil", "Leave it out, or leave out `process`")
    if "material" not in housing.model_fields_set and design.process == "laser":
        housing = housing.model_copy(update={"material": made_of})
    design = design.model_copy(update={"gear_material": made_of, "housing": housing})
    first = next(arrangements(design))
    given = map(is_given, stages_of(first, first.stages or ())[0])
    if (design.sheet or design.process == "print") and all(given):
        return _sized(first)
    search = SheetSearch(_in_open_air(design))
    plans = (plan for reserve in _RESERVES for plan in search.plans(reserve))
    return first_sound(
        ((p.design.model_copy(update={"rating": design.rating}), Findings()) for p in plans), _sized
    )


def _in_open_air(design: GearboxDesign) -> GearboxDesign:
    """The design with its gears rated in the air round it, unless it holds their temperature."""
    if design.rating.temperature is not None:
        return design
    rating = design.rating.model_copy(update={"temperature": design.housing.ambient_temperature})
    return design.model_copy(update={"rating": rating})


def _sized(design: GearboxDesign) -> Sized[Laminated]:
    """The gears give the shafts their loads, and are then rated with the bores that those shafts need."""
    sheet, motor = sheet_of(design), motor_of(design.motor) if design.motor else None
    tables = shaft_tables(design, design.stages or ())
    line = _line(design, sheet, {})
    peak = load_factors(design, line.loads[0])[1]
    train = Train([each.record for each in line.stages], line.loads, sheet, motor)
    spindles = dict(_spindles(design, tables, line, train))
    line = _line(design, sheet, spindles)
    train = replace(train, stages=[each.record for each in line.stages])
    torque = peak * (line.loads[0].torque + line.loads[-1].torque)
    side = sum(keys.radial_force for keys in tables)

    def framed(size: ScrewSize) -> _Framed:
        frame = train.stacked(spindles, size, material(design.housing.material))
        return _Framed(
            frame, frame.close(torque, side, design.rating.min_shaft_safety).under("housing", "housing")
        )

    frame, findings = first_passing(map(framed, map(screw_size, held_or(design.housing.screw, _BOLTS))))
    kit = frame.kit
    findings = _train_findings(line, train, spindles) + findings + envelope_findings(design, frame.sides)
    if motor:
        findings += _motor_findings(design, motor, train, frame.motor_reach)
    for bay in {each.shafts: each for each in train.bays.values()}.values():
        findings += bay.room_findings(spindles)
    findings += Findings(warnings=(_GUARD,)) + _sheet_findings(kit)
    keys = (
        spindles[n].shaft.keys if n in spindles and (n > 1 or not motor) else own
        for n, own in enumerate(tables, 1)
    )
    record = Laminated(tuple(kit.pieces), tuple(kit.contacts), tuple(kit.steps), tuple(kit.chains))
    return Sized(
        design.model_copy(update={"shafts": tuple(keys)}), record if has_room(findings) else None, findings
    )


def _line(design: GearboxDesign, sheet: Sheet, spindles: Mapping[int, Spindle]) -> Line[Stage]:
    """Its stages, bored for its bars once those are sized."""
    types, topology = stages_of(_in_open_air(design), design.stages or ())
    bores: dict[int, Keys] = {n: {"bore": e.shaft.flats, "bore_shape": "hex"} for n, e in spindles.items()}
    if spindles and design.motor:
        motor = motor_of(design.motor)
        bores[1] = {"bore": motor.shaft_diameter, "keyway": bool(motor.key)}

    def stage(number: int, duty: Duty) -> LineStage[Stage]:
        own = types[number - 1]
        if isinstance(own, Cycloidal):
            driver = driver_of(design, number)._replace(shaft=spindles[number].shaft if spindles else None)
            return cycloid_stage(design, own, sheet, duty, driver)
        assert isinstance(own, GearTeethType)
        given = _layered(design, own, sheet)
        if isinstance(own, Planetary):
            return _planets(design, own, given | {"sun": given["sun"] | bores.get(number, {})}, sheet, duty)
        given |= {name: given[name] | bores.get(shaft, {}) for shaft, name in enumerate(own.members, number)}
        sized = size_gear_pair(validate(own.design_model, given).model_copy(update={"duty": duty}))
        pair = sized.record
        assert pair
        measures = wall_measures(own.stage(topology.links[number - 1], pair), duty_load(duty).speed)
        findings = sized.findings + measures.findings
        return LineStage(pair, pair.mesh.wheel_turns, pair.rated.efficiency, measures, findings)

    return size_line(design, [each.keys for each in types], stage)


def _layered(design: GearboxDesign, own: GearTeethType[Any, Any], sheet: Sheet) -> dict[str, Any]:
    """The tables of a stage as a design of its own. Raises DesignError for a width that no layers give."""
    given, width = own.design_keys(), own.keys.face_width or 0.0
    second = (list(own.members)[-1], "planet_2") if "planet_2" in own.members else ()
    widths = {name: given[name].get("face_width") for name in second}
    step = next(filter(None, widths.values()), width)
    for key, each in (("face_width", width), *((f"{n}.face_width", w) for n, w in widths.items() if w)):
        if not sheet.solid and not math.isclose(whole := sheet.made_up(each), each):
            raise DesignError(
                key, f"the gears are stacked from a sheet of {sheet.thickness:g}", f"Use {whole:g}"
            )
    for name in own.members:
        if given[name].get("face_width", wanted := step if name in second else width) != wanted:
            raise DesignError(f"{name}.face_width", "gears that mesh are equally wide", "Leave it out")
        given[name] |= {"face_width": step} if name in second else {}
    return given | {"process": design.process, "printer": design.printer, "kerf": sheet.kerf}


def _planets(
    design: GearboxDesign, own: Planetary, given: dict[str, Any], sheet: Sheet, duty: Duty
) -> LineStage[Stage]:
    """On the thinnest carrier that holds its pins, and that does not call for a thicker bar."""
    if given["planet"].get("bearing", PLAIN) != PLAIN:
        raise DesignError("planet.bearing", "flat planets run on their pins", "Leave it out")
    width, load = own.keys.face_width or 0.0, duty_load(duty)
    torque = load_factors(design, load)[1] * load.torque * (own.held_ratio or 1.0)
    bar, least = (
        likely_flats(design, torque, 1.5 * width, sheet.material),
        max(round(width / 2 / sheet.thickness), 1),
    )
    found, refusals = list[LineStage[PlanetStage]](), list[DesignError]()
    for thickness in (sheet.thickness * count for count in range(least, least + _CARRIERS)):
        carrier = {
            "sheet": sheet.thickness,
            "carrier": {"material": design.gear_material, "thickness": thickness},
        }
        try:
            alone = validate(own.design_model, given | carrier).model_copy(update={"duty": duty})
            found.append(
                planet_stage(size_pinned(alone, own.setting), sheet, load, load_factors(design, load)[1])
            )
        except DesignError as error:
            refusals.append(error)
            continue
        thin = likely_flats(design, torque, thickness, sheet.material) <= bar
        if thin and found[-1].record.gears.carrier.plates.pinning.findings.ok:
            break
    if not found:
        raise refusals[0]
    return found[-1]


def _spindles(
    design: GearboxDesign, tables: Sequence[ShaftKeys], line: Line[Stage], train: Train
) -> Iterator[tuple[int, Spindle]]:
    """Each shaft but a motor's, by its number."""
    for number, (keys, (at, angle)) in enumerate(zip(tables, train.places(), strict=True), 1):
        if number > 1 or not train.on_motor:
            try:
                shaft = size_hex_shaft(design, keys, train.loading(number), train.sheet.material)
            except DesignError as error:
                raise error.under(f"shafts.{number}") from None
            turns = math.prod(each.turns for each in line.stages[: number - 1])
            yield number, Spindle(shaft, number, at, angle, turns)


def _train_findings(line: Line[Stage], train: Train, spindles: Mapping[int, Spindle]) -> Findings:
    """Of each stage and each shaft; and the backlash, stiffness and losses of the whole."""
    findings, (first, *_, last), measures = line.findings, line.loads, dict[int, Measures]()
    for number, each in spindles.items():
        loading = train.loading(number)
        measures[number] = each.shaft.measures(
            loading.span + 30 * abs(loading.end) + loading.hub, bool(loading.span)
        )
        findings += each.shaft.findings.under(f"shafts.{number}", "shaft")
    for number, stage in train.sets.items():
        for joint, bar in ((stage.driver, spindles.get(number)), (stage.driven, spindles[number + 1])):
            if bar and math.isfinite(joint.bore):
                texts = "round its bar", "Use a larger stage, or less load on that shaft"
                spare = joint.bore - CORNERS * bar.shaft.flats
                findings += room(f"stages.{number}.{joint.name}", spare, 0, *texts)
    drag = sum(own.drag * abs(spindles[number].turns) for number, own in measures.items())
    efficiency = max(last.power / first.power - drag / first.torque, 0.0)
    values = {
        "efficiency": pure(efficiency),
        "power": kw(first.power),
        "power_loss": kw(first.power * (1 - efficiency)),
    }
    output = Output(efficiency * first.torque * first.speed / last.speed, last.speed)
    return findings + line.measures(measures).of_train + Findings(values) + output.findings


def _motor_findings(design: GearboxDesign, motor: Motor, train: Train, reach: float) -> Findings:
    """Its shaft must `reach` through every layer of its gear, and bear that gear's force."""
    loading, stage = train.loading(1), train.stages[0]
    if isinstance(stage, GearPair):
        force = sum(abs(each) for _, each in loading.forces)
        drive = OnMotor("pinion-1", stage.pinion.material, loading.hub, force, reach - loading.hub / 2)
    else:
        joint = stage.driver
        drive = OnMotor(
            f"{joint.name}-1", joint.material, joint.engaged or joint.length, 0.0, reach - joint.length / 2
        )
    remedy = "Use a narrower first stage, a thinner sheet, or a motor with a longer shaft"
    long_enough = room("motor.shaft", motor.shaft_length - reach, 0, "beyond its gear", remedy)
    return long_enough + motor_findings(design, motor, drive, loading.load)


def _sheet_findings(kit: Kit) -> Findings:
    """What is to be cut."""
    sheet = kit.sheet
    if sheet.solid:
        return Findings()
    made = sum(isinstance(each.item, Part) and not each.item.bought for each in kit.pieces)
    values: dict[str, Value] = {
        "material": sheet.material.name,
        "thickness": mm(sheet.thickness),
        "pieces": made,
    }
    return Findings(values).under("sheet")
