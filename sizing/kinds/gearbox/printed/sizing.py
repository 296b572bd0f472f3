"""A printed reducer: its gears found or given, stacked in their casing, and rated. In mm, N·m and kW."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gearwright.sizing.core.design import dotted
from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM, Load, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import kg, kg_square_metres, kw, mm, newton_metres, pure, rpm
from gearwright.sizing.core.results import Findings, Output, Search, Sized, Value
from gearwright.sizing.core.selection import ratio_findings
from gearwright.sizing.drivetrain.coaxial import STACK_GAP, Drive, Measures
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.losses import Drag, Heat
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.bearings.friction import load_torque
from gearwright.sizing.elements.bearings.lubrication import GREASE_GRADE
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_findings
from gearwright.sizing.elements.motors.rating import shaft_findings
from gearwright.sizing.housings.oil import WARMEST_PLASTIC, heat_balance
from gearwright.sizing.kinds.gearbox.coaxial_layout import loose_weight
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.gear_bodies import Weight
from gearwright.sizing.kinds.gearbox.given import envelope_findings
from gearwright.sizing.kinds.gearbox.misses import nearest_miss
from gearwright.sizing.kinds.gearbox.printed.casing import Casing, Contents, motor_plate, size_casing
from gearwright.sizing.kinds.gearbox.printed.rotors import Level, Rotor, rotors
from gearwright.sizing.kinds.gearbox.printed.search import GearSearch, Plan
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft, ShaftLoad, size_shaft
from gearwright.sizing.kinds.gearbox.printed.stage_types import Built, Stacked
from gearwright.sizing.kinds.gearbox.printed.stages import arrangements, stacked_stages, sun_motor, tier_of
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.parts.part import Part
from gearwright.sizing.search.ranking import RUNNERS_UP

_RESERVES = (1.0, 1.02, 1.1, 1.4, 2.0)  # asked of the teeth, one after another, until the whole passes
_HEADROOM = 2.0  # over the first drive, for an input shaft's shoulder
_LINES = 4  # of the nozzle, in the least wall
_HOT_MOTOR = (
    "A motor's face can reach 80 °C, which softens a print. Keep it under 50 °C, by less current or a fan."
)


@dataclass(frozen=True)
class PrintedReducer:
    """The stages from the top, what turns on their axis, their casing with its shafts, and its plastic."""

    levels: tuple[Level, ...]
    rotors: tuple[Rotor, ...]
    casing: Casing
    material: Material


def size_printed_reducer(design: GearboxDesign) -> Sized[PrintedReducer]:
    """Finds what the design leaves out, and rates all of it. If nothing passes, the nearest miss."""
    design.housing.require_sound()
    if "min_wall" not in design.housing.model_fields_set:
        least = max(round(_LINES * design.printer.nozzle, 6), 1.0)
        design = design.model_copy(update={"housing": design.housing.model_copy(update={"min_wall": least})})
    first = next(arrangements(design))
    if all(stage.is_given for stage in stacked_stages(first)):
        return _sized(first)
    search, misses, errors = GearSearch(design), list[Sized[PrintedReducer]](), list[DesignError]()
    for reserve in _RESERVES:
        plans = search.plans(reserve)
        for place in range(min(len(plans), 1 + (reserve > 1))):
            try:
                sized = _sized(plans[place].design)
            except DesignError as error:
                errors.append(error)
                continue
            sized = replace(sized, findings=sized.findings + _runners_up(search, plans[place:]))
            if sized.findings.ok:
                return sized
            misses.append(sized)
    if not misses:
        raise errors[0]
    return nearest_miss(misses)


def _runners_up(search: GearSearch, plans: Sequence[Plan]) -> Findings:
    rows: list[dict[str, Value]] = [
        {
            f"relative_{'size' if plan.design.minimize == 'size' else 'mass'}": pure(
                round(plan.cost / plans[0].cost, 3)
            ),
            **{f"stage-{number}": each.summary for number, each in enumerate(plan.choices, 1)},
        }
        for plan in plans[: 1 + RUNNERS_UP]
    ]
    tables = {"stages", "shafts"}
    holds = [
        dotted(each.design.model_dump(mode="json", include=tables, exclude_none=True))
        for each in plans[: len(rows)]
    ]
    rated, legend = sum(each.rated for plan in plans for each in plan.choices), "Stages: teeth, and m in mm."
    return Search(rated, sum(not plan.rank[0] for plan in plans), rows, legend, holds=holds).findings


def _sized(design: GearboxDesign) -> Sized[PrintedReducer]:
    """A design whose stages are given. Plastics that count their own heat are rated in the casing's air."""
    sized, warmth = _in_air(design, design.housing.ambient_temperature)
    assert sized.record
    parts = (each.item for level in sized.record.levels for each in level.core.pieces)
    made = (*sized.record.rotors[:1], *(level.core.anchor for level in sized.record.levels))
    if any(
        isinstance(part, Part) and part.material.gear_plastic for part in (*parts, *(e.part for e in made))
    ):
        return _in_air(design, warmth)[0]
    return sized


def _in_air(design: GearboxDesign, temperature: float) -> tuple[Sized[PrintedReducer], float]:
    """The reducer with its gears rated at that temperature, and the one that it does reach."""
    motor, plastic, shafts = sun_motor(design), material(design.housing.material), list(design.shafts or ())
    for number in range(1 if motor else 2, len(shafts)):
        if shafts[number - 1] != ShaftKeys():
            cause = "it is the motor's" if number == 1 else "it is a plate that floats inside"
            raise DesignError(f"shafts.{number}", cause, "Leave its table empty")
    rating = design.rating.model_copy(update={"temperature": temperature})
    stages = stacked_stages(
        design.model_copy(update={"rating": rating}) if design.rating.temperature is None else design
    )
    built, loads, findings = _stages(design, stages)
    factor = max(design.rating.shaft_factor * max(step.torque for step in loads[0].steps), loads[0].peak or 0)

    head, first = built[-1].core.head, built[0].core
    assert head.material
    arm = head.arm + head.plate.length + STACK_GAP + 1000 * head.couple / head.force
    output = _shaft(
        design, len(shafts), head.material, ShaftLoad(loads[-1], head.force * loads[-2].torque, arm)
    )
    findings += output.findings.under(f"shafts.{len(shafts)}", "shaft")
    shafts[-1], plate = output.keys, 0.0
    driver: Motor | PrintedShaft
    if motor:  # Its shaft ends inside the drive.
        driver, plate = (
            motor,
            max(motor_plate(motor), motor.shaft_length + first.drive.height - first.anchor.ceiling),
        )
        findings += _motor_findings(design, motor, first.drive, factor * loads[0].torque)
    else:
        height, force = first.drive.forces[0] if first.drive.forces else (0.0, 0.0)
        arm = first.anchor.ceiling - height + _HEADROOM
        driver = _shaft(design, 1, first.drive.material, ShaftLoad(loads[0], force * loads[0].torque, arm))
        shafts[0], findings = driver.keys, findings + driver.findings.under("shafts.1", "shaft")
        tier = replace(tier_of(design, 1), shoulder=driver.bearing.shaft_shoulder)
        built[0] = stages[0].size(duty_at(design.duty, loads[0].torque, loads[0].speed), tier)
    rings = [each.core.anchor for each in built]
    contents = Contents(
        rings,
        round(sum(each.thickness for each in rings), 6),
        output,
        driver,
        factor * loads[-1].torque,
        plate,
    )
    casing = size_casing(contents, design.housing, plastic, design.printer.nozzle)
    length = round(casing.plate + contents.length + max(output.nose, casing.cover + 1), 6)
    warmth, running = _running(design, casing, length, loads)
    levels = tuple(_levels(built, -casing.plate))
    record = PrintedReducer(
        levels, tuple(rotors(levels, driver, output, design.print_allowance)), casing, plastic
    )
    findings += (casing.findings + Findings({"length": mm(length)})).under("casing").about(
        "housing"
    ) + running
    findings += _measures(record, loads) + _turning(record)
    findings += envelope_findings(design, (casing.diameter, casing.diameter, length))
    return Sized(design.model_copy(update={"shafts": tuple(shafts)}), record, findings), warmth


def _stages(
    design: GearboxDesign, stages: Sequence[Stacked[Any]]
) -> tuple[list[Built], list[Load], Findings]:
    """Each stage, the load on each shaft, and the findings of both."""
    built, loads, findings = list[Built](), [duty_load(design.duty)], Findings()
    for number, stage in enumerate(stages, 1):
        load, keys = loads[-1], stage.own.keys
        with within_stage(number):
            built.append(stage.size(duty_at(design.duty, load.torque, load.speed), tier_of(design, number)))
        efficiency = keys.efficiency or built[-1].efficiency
        loads.append(load.geared(1 / abs(built[-1].turns), efficiency))
        values: dict[str, Value] = {"type": keys.type, "efficiency": pure(efficiency)}
        own = built[-1].findings + Findings(
            values | {"torque": newton_metres(load.torque), "speed": rpm(load.speed)}
        )
        own += ratio_findings(1 / abs(built[-1].turns), keys.ratio, design.ratio_tolerance)
        warnings = tuple(f"Stage {number}: {text}" for text in own.warnings)
        findings += replace(own, warnings=warnings).under(f"stages.{number}", "stage")
    for number, load in enumerate(loads, 1):
        shaft = {"speed": rpm(load.speed), "torque": newton_metres(load.torque)}
        findings += Findings({f"shafts.{number}.{name}": value for name, value in shaft.items()})
    remedy = "Leave out some teeth, add a stage, or widen ratio_tolerance"
    ratio = ratio_findings(loads[0].speed / loads[-1].speed, design.ratio, design.ratio_tolerance, remedy)
    return built, loads, ratio + findings


def _levels(stages: Sequence[Built], top: float) -> Iterator[Level]:
    turns = 1.0
    for stage in stages:
        level = Level(
            stage.record, stage.core, round(top - stage.core.anchor.ceiling, 6), turns, turns * stage.turns
        )
        top, turns = level.bottom, level.after
        yield level


def _shaft(design: GearboxDesign, number: int, made_of: Material, loading: ShaftLoad) -> PrintedShaft:
    try:
        return size_shaft(design, (design.shafts or ())[number - 1], made_of, loading)
    except DesignError as error:
        raise error.under(f"shafts.{number}") from None


def _measures(reducer: PrintedReducer, loads: Sequence[Load]) -> Findings:
    """The backlash and stiffness of all stages and both shafts, and the torque that back-drives them."""
    driver, whole = reducer.casing.contents.driver, Measures.of_shaft(0.0, 0.0)
    if isinstance(driver, PrintedShaft):
        whole = driver.measures(reducer.rotors[0].part.material)
    for level, load in zip(reducer.levels, loads, strict=False):
        ratio = abs(level.turns / level.after)
        whole = level.core.measures.idling(load.torque, ratio).behind(whole, ratio)
    return reducer.casing.contents.output.measures(reducer.rotors[-1].part.material).behind(whole).of_train


def _turning(reducer: PrintedReducer) -> Findings:
    """Roughly, the mass of the printed parts that turn, and their inertia at the input."""
    weight = Weight()
    for level in reducer.levels:
        weight += loose_weight(level.core.pieces, level.turns, level.after / level.turns)
    for part, _, _, turns in reducer.rotors:
        weight += Weight(part.mass, 0.35 * part.mass * (turns * float(part.bounds[1, 0]) / 1000) ** 2)
    return Findings({"inertia": kg_square_metres(weight.inertia), "turning_mass": kg(weight.mass)})


def _motor_findings(design: GearboxDesign, motor: Motor, drive: Drive, torque: float) -> Findings:
    """The drive's flat or key, and the motor's shaft, which takes no force across it."""
    engaged = (motor.flat_length or motor.shaft_length - motor.pilot_length) - STACK_GAP
    joint = hub_findings(motor, torque, engaged, drive.material, design.rating.min_key_safety)
    named = Findings(
        {"name": motor.name, "count": 1, "mounting": f"with {drive.name} on its shaft"}, (), (_HOT_MOTOR,)
    )
    return joint.under(drive.name) + (
        named + shaft_findings(motor, torque, design.rating.min_shaft_safety)
    ).under("motor")


def _running(
    design: GearboxDesign, casing: Casing, length: float, loads: Sequence[Load]
) -> tuple[float, Findings]:
    """The temperature in the casing; and its findings, with the losses and what the output gives."""
    first, last, contents = loads[0], loads[-1], casing.contents
    shafts = [
        (each, load)
        for each, load in ((contents.driver, first), (contents.output, last))
        if isinstance(each, PrintedShaft)
    ]
    loaded = sum(
        load.speed * load_torque(each.bearing, force, 0.0) for each, load in shafts for force in each.forces
    )
    turning = tuple((each.bearing, load.speed) for each, load in shafts for _ in each.forces)
    drag = Drag(first.power - last.power, loaded * KILOWATTS_PER_NEWTON_METRE_RPM, turning, 0.0, 0.0, True)
    keys = design.housing.model_copy(
        update={"max_oil_temperature": min(design.housing.max_oil_temperature, WARMEST_PLASTIC)}
    )
    area = math.pi * casing.diameter * (casing.diameter / 2 + length) / 1e6
    heat = Heat((drag,), GREASE_GRADE, first.mean_power / first.power)
    wall = max(ring.radius - ring.inside / 2 for ring in contents.rings)
    _, warmth, findings = heat_balance(keys, area, wall, heat, greased=True)
    lost, nominal = heat.most(warmth), sum(replace(heat, mean_share=1.0).most(warmth))
    efficiency = max(1 - nominal / first.power, 0.0)
    values = {"efficiency": pure(efficiency), "power": kw(first.power), "power_loss": kw(sum(lost))}
    values |= {f"losses.{name}": kw(each) for name, each in lost._asdict().items()}
    output = Output(efficiency * first.torque * first.speed / last.speed, last.speed)
    return warmth, findings.under("casing") + Findings(values) + output.findings
