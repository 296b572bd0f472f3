"""A printed reducer: its gears found or given, stacked in their casing, and rated. In mm, N·m and kW."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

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
from gearwright.sizing.kinds.gearbox.printed.casing import Arm, Casing, Contents, motor_plate, size_casing
from gearwright.sizing.kinds.gearbox.printed.offset_stages import Offset
from gearwright.sizing.kinds.gearbox.printed.offsets import Carried, Ends, Outrigger, build, carry
from gearwright.sizing.kinds.gearbox.printed.rotors import Level, Rotor, room_findings, rotors
from gearwright.sizing.kinds.gearbox.printed.search import GearSearch, Plan
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft, ShaftLoad, numbered_shaft
from gearwright.sizing.kinds.gearbox.printed.stage_types import Built, Room, Stacked
from gearwright.sizing.kinds.gearbox.printed.stages import (
    arrangements,
    has_offset,
    stacked_stages,
    sun_motor,
    tier_of,
)
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import (
    Line,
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
_MOST_FITTINGS = 4
_LINES = 4  # of the nozzle, in the least wall


@dataclass(frozen=True)
class PrintedReducer:
    """The stages from the top, what turns on their axis, their casing with its shafts, and its plastic.

    The `outriggers` are any stages that lead to that axis and from it.
    """

    levels: tuple[Level, ...]
    rotors: tuple[Rotor, ...]
    casing: Casing
    material: Material
    outriggers: tuple[Outrigger, ...] = ()


def size_printed_reducer(design: GearboxDesign) -> Sized[PrintedReducer]:
    """Finds what the design leaves out, and rates all of it. If nothing passes, the nearest miss."""
    design.housing.require_sound()
    for key in (
        "mount",
        *["lubricant" if design.housing.lubricant == "oil" else "cooling"] * design.housing.oiled,
    ):
        if getattr(design.housing, key) not in (None, "flange"):
            cause = "a printed casing is greased, and mounted by the inserts round its output"
            raise DesignError(f"housing.{key}", cause, "Leave it out, or leave out `process`")
    if "min_wall" not in design.housing.model_fields_set:
        least = max(round(_LINES * design.printer.nozzle, 6), 1.0)
        design = design.model_copy(update={"housing": design.housing.model_copy(update={"min_wall": least})})
    sun_motor(design)  # It refuses one that no printed gear fits.
    first = next(arrangements(design))
    stages = stacked_stages(first)
    if design.center_distance and sum(each.link.site == "walls" for each in stages) != 1:
        cause = "a printed reducer has one only if it has one pair of gears beside its axis"
        raise DesignError("center_distance", cause, "Leave it out, or give it for a stage")
    if all(stage.is_given for stage in stages):
        return _sized(first)
    search = GearSearch(design)
    attempts = (
        _fitted(search, plans[place:])
        for reserve in _RESERVES
        for plans in [search.plans(reserve)]
        for place in range(min(len(plans), 1 + (reserve > 1)))
    )
    return first_sound(attempts, _sized)


def _runners_up(plans: Sequence[Plan], least: float) -> Findings:
    """The others are compared with the `least` cost, which the first had when they were ranked."""
    rows: list[dict[str, Value]] = [
        {
            f"relative_{'size' if plan.design.minimize == 'size' else 'mass'}": pure(
                1.0 if plan is plans[0] else round(plan.cost / least, 3)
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


class _Trial(NamedTuple):
    """A reducer, the temperature that it reaches, and the room that it leaves each offset stage."""

    sized: Sized[PrintedReducer]
    warmth: float
    rooms: dict[int, Room]


def _fitted(search: GearSearch, plans: Sequence[Plan]) -> tuple[GearboxDesign, Findings]:
    """The first of them, with its offset stages chosen again until they suit its casing."""
    plan, known = plans[0], dict[int, Room]()
    for _ in range(_MOST_FITTINGS * has_offset(plan.design)):
        try:
            rooms = _in_air(plan.design, plan.design.housing.ambient_temperature).rooms
            known = {n: Room(*map(max, room, known.get(n, room))) for n, room in rooms.items()}
            plan, before = search.refitted(plan, known), plan
        except DesignError:  # It is met again, and told, when the plan is sized.
            break
        if plan.design == before.design:
            break
    return plan.design, _runners_up([plan, *plans[1:]], plans[0].cost)


def _sized(design: GearboxDesign) -> Sized[PrintedReducer]:
    """A design whose stages are given. Plastics that count their own heat are rated in the casing's air."""
    sized, warmth, _ = _in_air(design, design.housing.ambient_temperature)
    if not sized.record:
        return sized
    levels = sized.record.levels
    parts = [each.item for level in levels for each in level.core.pieces if isinstance(each.item, Part)]
    parts += [*(level.core.anchor.part for level in levels), *(each.part for each in sized.record.rotors)]
    parts += [wheel.part for each in sized.record.outriggers for wheel in (each.near, each.far)]
    if any(part.material.gear_plastic for part in parts):
        return _in_air(design, warmth).sized
    return sized


def _in_air(design: GearboxDesign, temperature: float) -> _Trial:
    """The reducer with its gears rated at that temperature."""
    rating = design.rating.model_copy(update={"temperature": temperature})
    stages = stacked_stages(
        design.model_copy(update={"rating": rating}) if design.rating.temperature is None else design
    )
    stack, tables = [each for each in stages if not isinstance(each, Offset)], list(design.shafts or ())
    for number in (each.link.driver for each in stack[1:] if tables[each.link.driver - 1] != ShaftKeys()):
        raise DesignError(f"shafts.{number}", "it is a plate that floats inside", "Leave its table empty")
    line = size_line(
        design,
        [each.own.keys for each in stages],
        lambda number, duty: stages[number - 1].size(duty, tier_of(design, stages[number - 1].link)),
    )
    plates = 0.0, 0.0
    while True:  # A nose that carries a wheel must stand beyond its plate, whose thickness follows from it.
        housed = _housed(design, stack, line, plates)
        casing, before = housed.casing, plates
        plates = max(plates[0], casing.plate), max(plates[1], casing.cover)
        if plates == before or not housed.offsets:
            break
    contents, findings, rooms, outriggers = casing.contents, line.findings + housed.findings, {}, []
    for number, own in housed.shafts.items():
        findings += own.findings.under(f"shafts.{number}", "shaft")
        tables[number - 1] = own.keys
    turns = list(accumulate((each.turns for each in line.stages), mul, initial=1.0))
    for number, carried in housed.offsets.items():
        near = turns[number - 1 + carried.leads]
        outrigger, rooms[number], own_findings = build(design, number, carried, casing, near)
        outriggers.append(outrigger)
        findings += own_findings
    levels = tuple(_levels(stack, housed.built, turns, -casing.plate))
    turning = tuple(rotors(levels, contents.driver, contents.output, design.print_allowance))
    record = PrintedReducer(levels, turning, casing, material(design.housing.material), tuple(outriggers))
    length = round(casing.plate + contents.length + max(contents.output.nose, casing.cover + 1), 6)
    loads = {number: line.loads[number - stages[0].link.driver] for number in housed.shafts}
    warmth, running = _running(
        design, casing, length, line.loads, [(housed.shafts[n], loads[n]) for n in loads]
    )
    findings += (casing.findings + Findings({"length": mm(length)})).under("casing").about("housing")
    findings += running + room_findings(levels, contents.output)
    findings += _measures(record, line, housed.shafts, stages[0].link.driver) + _turning(record)
    findings += envelope_findings(design, _sides(record, length))
    resolved = design.model_copy(update={"shafts": tuple(tables)})
    return _Trial(Sized(resolved, record if has_room(findings) else None, findings), warmth, rooms)


class _Housed(NamedTuple):
    """A casing, the stages in it, and its shafts on bearings and its offset stages by their numbers."""

    casing: Casing
    built: list[Built]
    shafts: dict[int, PrintedShaft]
    offsets: dict[int, Carried]
    findings: Findings


def _housed(
    design: GearboxDesign, stack: Sequence[Stacked[Any]], line: Line[Any], plates: tuple[float, float]
) -> _Housed:
    """The `stack` of a line in its casing, whose top plate and cover are at least as thick as `plates`."""
    top, bottom, motor = stack[0].link, stack[-1].link, sun_motor(design)
    built: list[Built] = [each.record for each in line.stages[top.number - 1 : bottom.number]]
    loads, head, first = line.loads[top.number - 1 : bottom.number + 1], built[-1].core.head, built[0].core
    inside, offsets = max(each.core.anchor.inside for each in built), dict[int, Carried]()

    def shaft(number: int, beyond: int, made_of: Material, loading: ShaftLoad) -> PrintedShaft:
        """That at one end of the stack, with any stage of the number `beyond`."""
        if not 1 <= beyond <= len(line.stages):
            return numbered_shaft(design, number, made_of, loading)
        leads, pairing = beyond == 1, line.stages[beyond - 1].record
        ends = Ends((number, number + (-1 if leads else 1)), line.loads[0 if leads else -1], made_of, loading)
        offsets[beyond] = carry(design, pairing, ends, motor if leads else None, inside, plates[not leads])
        return offsets[beyond].near

    assert head.material
    arm = head.arm + head.plate.length + STACK_GAP + 1000 * head.couple / head.force
    loading = ShaftLoad(loads[-1], head.force * loads[-2].torque, arm)
    shafts = {bottom.driven: shaft(bottom.driven, bottom.number + 1, head.material, loading)}
    driver: Motor | PrintedShaft
    findings, plate = Findings(), 0.0
    if motor and top.number == 1:  # Its shaft ends inside the drive.
        driver = motor
        plate = max(motor_plate(motor), motor.shaft_length + first.drive.height - first.anchor.ceiling)
        engaged = (motor.flat_length or motor.shaft_length - motor.pilot_length) - STACK_GAP
        drive = OnMotor(first.drive.name, first.drive.material, engaged)
        findings = motor_findings(design, motor, drive, loads[0])
    else:
        height, force = first.drive.forces[0] if first.drive.forces else (0.0, 0.0)
        loading = ShaftLoad(loads[0], force * loads[0].torque, first.anchor.ceiling - height + _HEADROOM)
        driver = shafts[top.driver] = shaft(top.driver, top.number - 1, first.drive.material, loading)
        tier = replace(tier_of(design, top), shoulder=driver.bearing.shaft_shoulder)
        built[0] = stack[0].size(duty_at(design.duty, loads[0].torque, loads[0].speed), tier).record
    arms: list[Arm | None] = [None, None]
    for each in offsets.values():
        arms[not each.leads] = each.arm
        if isinstance(each.far, PrintedShaft):
            shafts[each.ends.numbers[1]] = each.far
        elif each.arm:
            plate = each.arm.depth
    rings, torque = (
        [each.core.anchor for each in built],
        load_factors(design, loads[-1])[1] * loads[-1].torque,
    )
    length, output = round(sum(each.thickness for each in rings), 6), shafts[bottom.driven]
    contents = Contents(rings, length, output, driver, torque, plate, (arms[0], arms[1]))
    casing = size_casing(contents, design.housing, material(design.housing.material), design.printer.nozzle)
    return _Housed(casing, built, shafts, dict(sorted(offsets.items())), findings)


def _levels(
    stack: Sequence[Stacked[Any]], built: Sequence[Built], turns: Sequence[float], top: float
) -> Iterator[Level]:
    for link, (stage, core) in zip((each.link for each in stack), built, strict=True):
        own = turns[link.number - 1], turns[link.number]
        level = Level(link, stage, core, round(top - core.anchor.ceiling, 6), *own)
        top = level.bottom
        yield level


def _sides(reducer: PrintedReducer, length: float) -> tuple[float, float, float]:
    """Of the box round a casing of that length, with its arms and the wheels that it carries."""
    casing = reducer.casing
    circles = [(0.0, casing.diameter / 2)]
    for each in reducer.outriggers:
        (near, far), arm = each.carried.wheels, each.carried.arm
        circles.append((0.0, near.outside / 2))
        circles += [(arm.x, max(far.outside, arm.width) / 2)] if arm else []
        within = casing.plate if each.carried.leads else max(casing.contents.output.nose, casing.cover + 1)
        length += max(each.near.height, each.far.height * bool(arm)) - within
    along = max(x + radius for x, radius in circles) - min(x - radius for x, radius in circles)
    return along, 2 * max(radius for _, radius in circles), length


def _measures(
    reducer: PrintedReducer, line: Line[Any], shafts: Mapping[int, PrintedShaft], first: int
) -> Findings:
    """The backlash and stiffness of all stages and shafts, and the torque that back-drives them.

    The input is the shaft of the number `first`.
    """
    made_of = {reducer.levels[0].link.driver: reducer.rotors[0].part.material}
    made_of[reducer.levels[-1].link.driven] = reducer.rotors[-1].part.material
    made_of |= {each.carried.ends.numbers[1]: each.far.part.material for each in reducer.outriggers}
    own = {number: each.measures(made_of[number]) for number, each in shafts.items()}
    for each in reducer.outriggers:
        number = each.carried.ends.numbers[0]
        own[number] = own[number]._replace(backlash=(0.0, each.play))
    return line.measures({number + 1 - first: each for number, each in own.items()}).of_train


def _turning(reducer: PrintedReducer) -> Findings:
    """Roughly, the mass of the printed parts that turn, and their inertia at the input."""
    weight = Weight()
    for level in reducer.levels:
        weight += loose_weight(level.core.pieces, level.turns, level.after / level.turns)
    parts = [(each.part, each.turns) for each in reducer.rotors]
    parts += [
        own
        for each in reducer.outriggers
        for own in ((each.near.part, each.turns), (each.far.part, each.far_turns))
    ]
    for part, turns in parts:
        weight += Weight(part.mass, 0.35 * part.mass * (turns * float(part.bounds[1, 0]) / 1000) ** 2)
    return Findings({"inertia": kg_square_metres(weight.inertia), "turning_mass": kg(weight.mass)})


def _running(
    design: GearboxDesign,
    casing: Casing,
    length: float,
    loads: Sequence[Load],
    shafts: Sequence[tuple[PrintedShaft, Load]],
) -> tuple[float, Findings]:
    """The temperature in the casing; and its findings, with the losses and what the output gives."""
    first, last, contents = loads[0], loads[-1], casing.contents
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
