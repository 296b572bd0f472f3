"""A printed reducer: its gears found or given, stacked in their casing, and rated. In mm, N·m and kW."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gearwright.sizing.core.design import dotted
from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM, Load, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import kg, kg_square_metres, kw, mm, newton_metres, pure, rpm
from gearwright.sizing.core.results import Findings, Output, Search, Sized, Value
from gearwright.sizing.core.selection import ratio_findings
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.losses import Drag, Heat
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.bearings.friction import load_torque
from gearwright.sizing.elements.bearings.lubrication import GREASE_GRADE
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import PLANET_PLAY, DoweledCarrier
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_findings
from gearwright.sizing.elements.motors.rating import shaft_findings
from gearwright.sizing.housings.oil import WARMEST_PLASTIC, heat_balance
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.given import envelope_findings
from gearwright.sizing.kinds.gearbox.misses import nearest_miss
from gearwright.sizing.kinds.gearbox.printed.casing import Casing, Contents, motor_plate, size_casing
from gearwright.sizing.kinds.gearbox.printed.measures import measure_findings
from gearwright.sizing.kinds.gearbox.printed.search import GearSearch, Plan
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft, ShaftLoad, size_shaft
from gearwright.sizing.kinds.gearbox.printed.stages import arrangements, stage_design, sun_motor
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.parts.shapes import Teeth, Turned
from gearwright.sizing.parts.volumes import shape_volume
from gearwright.sizing.search.ranking import RUNNERS_UP
from gearwright.sizing.stages.planetary.sizing import Planetary, size_planetary

GAP = 0.8  # along the axis, between what turns and what does not turn with it
_RESERVES = (1.0, 1.1, 1.4, 2.0)  # asked of the teeth, one after another, until the whole passes
_UNBALANCE = 0.2  # of one planet's force, that the others do not cancel
_LINES = 4  # of the nozzle, in the least wall
_HOT_MOTOR = (
    "A motor's face can reach 80 °C, which softens a print. Keep it under 50 °C, by less current or a fan."
)


@dataclass(frozen=True)
class Level:
    """A stage whose ring begins at the height `top`. Its sun makes `turns` for one of the input."""

    stage: Planetary
    carrier: DoweledCarrier
    top: float
    length: float
    turns: float

    @property
    def face(self) -> float:
        """The height of its carrier's plate, towards the planets."""
        return round(self.top - GAP - self.carrier.pinning.cheek - self.carrier.reach, 6)

    @property
    def planet(self) -> float:
        """The height of the planets' lower faces."""
        return round(self.face + PLANET_PLAY / 2, 6)

    @property
    def bottom(self) -> float:
        """The height at which its ring ends."""
        return round(self.top - self.length, 6)


@dataclass(frozen=True)
class PrintedReducer:
    """The stages from the top, their casing with its shafts, its plastic, and the print allowance."""

    levels: tuple[Level, ...]
    casing: Casing
    material: Material
    allowance: float


def size_printed_reducer(design: GearboxDesign) -> Sized[PrintedReducer]:
    """Finds what the design leaves out, and rates all of it. If nothing passes, the nearest miss."""
    design.housing.require_sound()
    if "min_wall" not in design.housing.model_fields_set:
        least = max(round(_LINES * design.printer.nozzle, 6), 1.0)
        design = design.model_copy(update={"housing": design.housing.model_copy(update={"min_wall": least})})
    first = next(arrangements(design))
    if all(_is_given(first, index) for index in range(len(first.stages or ()))):
        return _sized(first)
    search, misses, errors = GearSearch(design), list[Sized[PrintedReducer]](), list[DesignError]()
    for reserve in _RESERVES:
        plans = search.plans(reserve)
        for place in range(min(len(plans), 2)):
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


def _is_given(design: GearboxDesign, index: int) -> bool:
    with within_stage(index + 1):
        own = stage_design(design, (design.stages or ())[index], design.duty, None)
    counts = sum(bool(each.teeth) for each in (own.sun, own.planet, own.ring))
    return bool(counts > 1 and own.face_width and (own.module or own.diametral_pitch))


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
    rated, legend = (
        sum(each.count for each in search.spaces.values()),
        "Planetary stages: teeth, and m in mm.",
    )
    return Search(rated, sum(not plan.rank[0] for plan in plans), rows, legend, holds=holds).findings


def _sized(design: GearboxDesign) -> Sized[PrintedReducer]:
    """A design whose stages are given. Plastics that count their own heat are rated in the casing's air."""
    sized, warmth = _in_air(design, design.housing.ambient_temperature)
    stages = (level.stage for level in sized.record.levels) if sized.record else ()
    if any(gear.material.gear_plastic for stage in stages for gear in (stage.sun, stage.planet, stage.ring)):
        return _in_air(design, warmth)[0]
    return sized


def _in_air(design: GearboxDesign, temperature: float) -> tuple[Sized[PrintedReducer], float]:
    """The reducer with its gears rated at that temperature, and the one that it does reach."""
    motor, plastic, shafts = sun_motor(design), material(design.housing.material), list(design.shafts or ())
    for number in range(1 if motor else 2, len(shafts)):
        if shafts[number - 1] != ShaftKeys():
            cause = "it is the motor's" if number == 1 else "it is a carrier that floats inside"
            raise DesignError(f"shafts.{number}", cause, "Leave its table empty")
    stages, loads, findings = _stages(design, motor, temperature)
    factor = max(design.rating.shaft_factor * max(step.torque for step in loads[0].steps), loads[0].peak or 0)

    made_of = stages[-1].carrier.material
    arm = stages[-1].carrier.reach / 2 + stages[-1].carrier.thickness + GAP
    output = _shaft(
        design, len(shafts), made_of, ShaftLoad(loads[-1], 2 * _unbalance(stages[-1], loads[-2]), arm)
    )
    findings += output.findings.under(f"shafts.{len(shafts)}")
    shafts[-1], plate = output.keys, 0.0
    driver: Motor | PrintedShaft
    levels = tuple(_levels(stages, 0.0))
    if motor:  # Its shaft ends inside the sun.
        driver, plate = motor, max(motor_plate(motor), motor.shaft_length + levels[0].face + GAP)
        findings += _motor_findings(design, motor, stages[0], factor * loads[0].torque)
    else:
        loading = ShaftLoad(
            loads[0], _unbalance(stages[0], loads[0]), -levels[0].face - stages[0].carrier.reach / 2
        )
        driver = _shaft(design, 1, stages[0].sun.material, loading)
        shafts[0], findings = driver.keys, findings + driver.findings.under("shafts.1")
    rings, length = [stage.ring.gear for stage in stages], -levels[-1].bottom
    contents = Contents(rings, length, output, driver, factor * loads[-1].torque, plate)
    casing = size_casing(contents, design.housing, plastic, design.printer.nozzle)
    length = round(casing.plate + length + max(output.nose, casing.cover + 1), 6)
    warmth, running = _running(design, casing, length, loads)
    findings += (casing.findings + Findings({"length": mm(length)})).under("casing") + running
    findings += measure_findings(design, stages, loads, contents)
    findings += _turning(levels, output) + envelope_findings(
        design, (casing.diameter, casing.diameter, length)
    )
    record = PrintedReducer(tuple(_levels(stages, -casing.plate)), casing, plastic, design.print_allowance)
    return Sized(design.model_copy(update={"shafts": tuple(shafts)}), record, findings), warmth


def _stages(
    design: GearboxDesign, motor: Motor | None, temperature: float
) -> tuple[list[Planetary], list[Load], Findings]:
    """Each stage, the load on each shaft, and the findings of both."""
    if design.rating.temperature is None:
        design = design.model_copy(
            update={"rating": design.rating.model_copy(update={"temperature": temperature})}
        )
    stages, loads, findings = [], [duty_load(design.duty)], Findings()
    for number, keys in enumerate(design.stages or (), 1):
        load = loads[-1]
        with within_stage(number):
            duty = duty_at(design.duty, load.torque, load.speed)
            sized = size_planetary(stage_design(design, keys, duty, motor if number == 1 else None))
        assert sized.record
        stages.append(sized.record)
        efficiency = keys.efficiency or sized.record.efficiency
        loads.append(load.geared(sized.record.ratio, efficiency))
        values: dict[str, Value] = {"type": "planetary", "efficiency": pure(efficiency)}
        own = sized.findings + Findings(
            values | {"torque": newton_metres(load.torque), "speed": rpm(load.speed)}
        )
        warnings = tuple(f"Stage {number}: {text}" for text in own.warnings)
        findings += replace(own, warnings=warnings).under(f"stages.{number}")
    for number, load in enumerate(loads, 1):
        shaft = {"speed": rpm(load.speed), "torque": newton_metres(load.torque)}
        findings += Findings({f"shafts.{number}.{name}": value for name, value in shaft.items()})
    remedy = "Leave out some teeth, add a stage, or widen ratio_tolerance"
    ratio = ratio_findings(loads[0].speed / loads[-1].speed, design.ratio, design.ratio_tolerance, remedy)
    return stages, loads, ratio + findings


def _levels(stages: Sequence[Planetary], top: float) -> Iterator[Level]:
    """A middle carrier ends level with its ring, and the last a gap short of the cover."""
    turns = 1.0
    for stage in stages:
        carrier = stage.carrier
        assert isinstance(carrier, DoweledCarrier)
        length = GAP + carrier.pinning.cheek + carrier.reach + carrier.thickness + GAP * (stage is stages[-1])
        yield Level(stage, carrier, round(top, 6), round(length, 6), turns)
        top, turns = top - length, turns / stage.ratio


def _shaft(design: GearboxDesign, number: int, made_of: Material, loading: ShaftLoad) -> PrintedShaft:
    try:
        return size_shaft(design, (design.shafts or ())[number - 1], made_of, loading)
    except DesignError as error:
        raise error.under(f"shafts.{number}") from None


def _unbalance(stage: Planetary, at_sun: Load) -> float:
    """The part of one planet's tangential force that the others do not cancel, in N."""
    return _UNBALANCE * 2000 * at_sun.torque / (stage.count * stage.sun.gear.pitch_diameter)


def _turning(levels: Sequence[Level], output: PrintedShaft) -> Findings:
    """Roughly, the mass of what turns and its inertia at the input."""
    mass = inertia = 0.0
    for level in levels:
        stage, carrier, orbit = level.stage, level.carrier, level.stage.sun_mesh.center_distance
        slow = level.turns / stage.ratio
        spin = slow + (level.turns - slow) * stage.sun_mesh.wheel_turns
        pin, plates = carrier.pinning.pin, shape_volume(carrier.plate) + shape_volume(carrier.cheek)
        # A material, a volume, a diameter, the turns about its own axis, and the radius of its orbit.
        bodies = [
            (
                stage.sun.material,
                _cylinder(stage.sun.gear.pitch_diameter, level.top - level.face),
                stage.sun.gear.pitch_diameter,
                level.turns,
                0.0,
            ),
            (carrier.material, plates, 2 * orbit + pin.diameter, slow, 0.0),
            (
                stage.planet.material,
                stage.count * shape_volume((Teeth(stage.planet.gear), *stage.planet.body)),
                stage.planet.gear.pitch_diameter,
                spin,
                orbit,
            ),
            (carrier.pin_material, stage.count * _cylinder(pin.diameter, pin.length), 0.0, 0.0, orbit),
        ]
        if level is levels[-1]:
            bodies.append(
                (carrier.material, shape_volume((Turned(output.steps),)), output.bearing.bore, slow, 0.0)
            )
        for made_of, volume, diameter, turns, radius in bodies:
            mass += (own := 1e-9 * made_of.density * volume)
            inertia += 1e-6 * own * ((diameter * turns) ** 2 / 8 + (radius * slow) ** 2)
    return Findings({"inertia": kg_square_metres(inertia), "turning_mass": kg(mass)})


def _cylinder(diameter: float, length: float) -> float:
    return math.pi / 4 * diameter**2 * length


def _motor_findings(design: GearboxDesign, motor: Motor, stage: Planetary, torque: float) -> Findings:
    """The sun's flat or key, and the motor's shaft, on which the planets' forces cancel."""
    engaged = (motor.flat_length or motor.shaft_length - motor.pilot_length) - GAP
    joint = hub_findings(motor, torque, engaged, stage.sun.material, design.rating.min_key_safety)
    named = Findings(
        {"name": motor.name, "count": 1, "mounting": "with the sun on its shaft"}, (), (_HOT_MOTOR,)
    )
    return joint.under("sun-1") + (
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
    wall = 3.5 * max(ring.module for ring in contents.rings)
    _, warmth, findings = heat_balance(keys, area, wall, heat, greased=True)
    lost, nominal = heat.most(warmth), sum(replace(heat, mean_share=1.0).most(warmth))
    efficiency = max(1 - nominal / first.power, 0.0)
    values = {"efficiency": pure(efficiency), "power": kw(first.power), "power_loss": kw(sum(lost))}
    values |= {f"losses.{name}": kw(each) for name, each in lost._asdict().items()}
    output = Output(efficiency * first.torque * first.speed / last.speed, last.speed)
    return warmth, findings.under("casing") + Findings(values) + output.findings
