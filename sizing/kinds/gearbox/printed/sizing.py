"""A printed reducer: its gears found or given, stacked in their casing, and rated. In mm, N·m and kW."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gearwright.sizing.core.design import dotted
from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM, Load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import kg, kg_square_metres, kw, mm, pure
from gearwright.sizing.core.results import Findings, Output, Search, Sized, Value
from gearwright.sizing.core.selection import has_room
from gearwright.sizing.drivetrain.coaxial import STACK_GAP
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.losses import Drag, Heat
from gearwright.sizing.elements.bearings.friction import load_torque
from gearwright.sizing.elements.bearings.lubrication import GREASE_GRADE
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.housings.oil import WARMEST_PLASTIC, heat_balance
from gearwright.sizing.kinds.gearbox.coaxial_layout import loose_weight
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.gear_bodies import Weight
from gearwright.sizing.kinds.gearbox.given import envelope_findings
from gearwright.sizing.kinds.gearbox.printed.casing import Casing, Contents, motor_plate, size_casing
from gearwright.sizing.kinds.gearbox.printed.rotors import Level, Rotor, room_findings, rotors
from gearwright.sizing.kinds.gearbox.printed.search import GearSearch, Plan
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft, ShaftLoad, size_shaft
from gearwright.sizing.kinds.gearbox.printed.stage_types import Built
from gearwright.sizing.kinds.gearbox.printed.stages import arrangements, stacked_stages, sun_motor, tier_of
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import (
    Line,
    LineStage,
    OnMotor,
    first_sound,
    load_factors,
    motor_findings,
    size_line,
)
from gearwright.sizing.parts.part import Part
from gearwright.sizing.search.ranking import RUNNERS_UP

_RESERVES = (1.0, 1.02, 1.1, 1.4, 2.0)  # asked of the teeth, one after another, until the whole passes
_HEADROOM = 2.0  # over the first drive, for an input shaft's shoulder
_LINES = 4  # of the nozzle, in the least wall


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
    search = GearSearch(design)
    attempts = (
        (plans[place].design, _runners_up(plans[place:]))
        for reserve in _RESERVES
        for plans in [search.plans(reserve)]
        for place in range(min(len(plans), 1 + (reserve > 1)))
    )
    return first_sound(attempts, _sized)


def _runners_up(plans: Sequence[Plan]) -> Findings:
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
    if not sized.record:
        return sized
    levels = sized.record.levels
    parts = [each.item for level in levels for each in level.core.pieces if isinstance(each.item, Part)]
    parts += [*(level.core.anchor.part for level in levels), *(each.part for each in sized.record.rotors)]
    if any(part.material.gear_plastic for part in parts):
        return _in_air(design, warmth)[0]
    return sized


def _in_air(design: GearboxDesign, temperature: float) -> tuple[Sized[PrintedReducer], float]:
    """The reducer with its gears rated at that temperature, and the one that it does reach."""
    motor, plastic, shafts = sun_motor(design), material(design.housing.material), list(design.shafts or ())
    for number in (number for number, keys in enumerate(shafts[1:-1], 2) if keys != ShaftKeys()):
        raise DesignError(f"shafts.{number}", "it is a plate that floats inside", "Leave its table empty")
    rating = design.rating.model_copy(update={"temperature": temperature})
    stages = stacked_stages(
        design.model_copy(update={"rating": rating}) if design.rating.temperature is None else design
    )
    tables = [each.own.keys for each in stages]
    line = size_line(
        design, tables, lambda number, duty: stages[number - 1].size(duty, tier_of(design, number))
    )
    built, loads, findings = line
    head, first = built[-1].record.core.head, built[0].record.core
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
        engaged = (motor.flat_length or motor.shaft_length - motor.pilot_length) - STACK_GAP
        findings += motor_findings(
            design, motor, OnMotor(first.drive.name, first.drive.material, engaged), loads[0]
        )
    else:
        height, force = first.drive.forces[0] if first.drive.forces else (0.0, 0.0)
        arm = first.anchor.ceiling - height + _HEADROOM
        driver = _shaft(design, 1, first.drive.material, ShaftLoad(loads[0], force * loads[0].torque, arm))
        shafts[0], findings = driver.keys, findings + driver.findings.under("shafts.1", "shaft")
        tier = replace(tier_of(design, 1), shoulder=driver.bearing.shaft_shoulder)
        built[0] = stages[0].size(duty_at(design.duty, loads[0].torque, loads[0].speed), tier)
    rings = [each.record.core.anchor for each in built]
    contents = Contents(
        rings,
        round(sum(each.thickness for each in rings), 6),
        output,
        driver,
        load_factors(design, loads[-1])[1] * loads[-1].torque,
        plate,
    )
    casing = size_casing(contents, design.housing, plastic, design.printer.nozzle)
    length = round(casing.plate + contents.length + max(output.nose, casing.cover + 1), 6)
    warmth, running = _running(design, casing, length, loads)
    levels = tuple(_levels(built, -casing.plate))
    record = PrintedReducer(
        levels, tuple(rotors(levels, driver, output, design.print_allowance)), casing, plastic
    )
    findings += (casing.findings + Findings({"length": mm(length)})).under("casing").about("housing")
    findings += running + room_findings(levels, output)
    findings += _measures(record, line) + _turning(record)
    findings += envelope_findings(design, (casing.diameter, casing.diameter, length))
    return Sized(
        design.model_copy(update={"shafts": tuple(shafts)}), record if has_room(findings) else None, findings
    ), warmth


def _levels(stages: Sequence[LineStage[Built]], top: float) -> Iterator[Level]:
    turns = 1.0
    for each in stages:
        stage, core = each.record
        level = Level(stage, core, round(top - core.anchor.ceiling, 6), turns, turns * each.turns)
        top, turns = level.bottom, level.after
        yield level


def _shaft(design: GearboxDesign, number: int, made_of: Material, loading: ShaftLoad) -> PrintedShaft:
    try:
        return size_shaft(design, (design.shafts or ())[number - 1], made_of, loading)
    except DesignError as error:
        raise error.under(f"shafts.{number}") from None


def _measures(reducer: PrintedReducer, line: Line[Built]) -> Findings:
    """The backlash and stiffness of all stages and both shafts, and the torque that back-drives them."""
    contents, (first, *_, last) = reducer.casing.contents, (each.part.material for each in reducer.rotors)
    shafts = {len(line.loads): contents.output.measures(last)}
    if isinstance(contents.driver, PrintedShaft):
        shafts[1] = contents.driver.measures(first)
    return line.measures(shafts).of_train


def _turning(reducer: PrintedReducer) -> Findings:
    """Roughly, the mass of the printed parts that turn, and their inertia at the input."""
    weight = Weight()
    for level in reducer.levels:
        weight += loose_weight(level.core.pieces, level.turns, level.after / level.turns)
    for part, _, _, turns in reducer.rotors:
        weight += Weight(part.mass, 0.35 * part.mass * (turns * float(part.bounds[1, 0]) / 1000) ** 2)
    return Findings({"inertia": kg_square_metres(weight.inertia), "turning_mass": kg(weight.mass)})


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
