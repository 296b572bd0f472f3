"""Which gearboxes are laminated, and the search for their sheet and their gears. In mm."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from gearwright.sizing.core.duty import Load, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.selection import held_or, shortfall
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.stage_type import StageKeys, StageType
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.bearings.bare_pins import most_rubbing, rubbing
from gearwright.sizing.elements.gears.cylindrical.carrier import PIN_SAFETY
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.joints.dowels import DOWEL_STEEL
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.motors.hubs import hub_findings, takes_flat_gear
from gearwright.sizing.elements.reducers.trains import Fixed, TeethSet
from gearwright.sizing.kinds.gearbox.design import MOST_STAGES, GearboxDesign
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR
from gearwright.sizing.kinds.gearbox.laminated.cycloid_sizing import Driver, size_flat_cycloid
from gearwright.sizing.kinds.gearbox.laminated.frame import plate_for, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import MOST_LAYERS, Sheet
from gearwright.sizing.kinds.gearbox.laminated.planet_steps import likely_to_hold
from gearwright.sizing.kinds.gearbox.laminated.shafts import CORNERS, flanged_bearings, likely_flats
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import (
    LEAST_MODULE,
    SPLIT_TOLERANCE,
    fixed_ratio,
    load_factors,
    shaft_tables,
    shared_ratio,
    with_stage_types,
)
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.search.cylindrical import pair_space
from gearwright.sizing.search.ranking import Candidates, filled
from gearwright.sizing.search.space import USUAL
from gearwright.sizing.stages.cycloidal.stage import Cycloidal
from gearwright.sizing.stages.epicyclic.loads import mesh_torques, step_heights
from gearwright.sizing.stages.epicyclic.search import Space
from gearwright.sizing.stages.epicyclic.stage import Planetary
from gearwright.sizing.stages.gear_stage import GearTeethType, StageGear
from gearwright.sizing.stages.table import STAGE_TYPES, AnyStageKeys

SHEETS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0)
_MODULES = np.array([1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6])
_THICKEST = 4.0  # modules, beyond which a beam's taper spoils the teeth
_BOUNDS = replace(USUAL, teeth=range(14, 51), mates=2, narrowest=2, widest=16, width_steps=9)
_PRINTED_LAYER = 3.0  # the thinnest plate, and the gap between two gears
_WIDEST_PRINT = 30.0
_PIN_AND_WALL = 4.5
_LEAST_STEP = 20  # teeth, within which dowels have room
_PINS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0)
_SURE = 1.01  # The arrays know no bores, and their tips differ by a trace.
_PLACING = {"driver", "driven", "speed", "loose", "direction", "floating", "stock_teeth"}
_FLAT_TYPES = {"print": ("planetary",), "laser": ("planetary", "stepped-planetary", "wolfrom", "cycloidal")}
_SHAFT_KEYS = {"material", "bearing", "end", "end_diameter", "end_length", "radial_force", "tilting_moment"}


def is_laminated(design: GearboxDesign) -> bool:
    """Whether it is a line of stages with flat forms on plain shafts, for a laser or a printer."""
    if design.process not in ("laser", "print") or design.housing.style or design.motor_count > 1:
        return False
    tables = [keys.model_dump(exclude_defaults=True) for keys in design.stages or ()]
    simple = all(
        each.get("type", "spur") in ("spur", "auto", *_FLAT_TYPES[design.process])
        and not each.keys() & _PLACING
        for each in tables
    )
    special = design.center_distance or design.stock_teeth or design.bearings or design.bearing_table
    driven = not design.motor or takes_flat_gear(motor_of(design.motor))
    printable = design.process == "laser" or _prints_flat(design)
    ends = (
        len(design.stages or ()) + 1 if design.stages else len(design.shafts or ()),
        int(not design.motor),
    )
    bars = all(_is_bar(keys, number in ends) for number, keys in enumerate(design.shafts or (), 1))
    return (
        simple
        and bars
        and driven
        and printable
        and not (special or design.housing.mount or design.housing.wall)
    )


def _is_bar(keys: ShaftKeys, outside: bool) -> bool:
    """Whether a length of hexagon bar in flanged bearings is all that a shaft's table asks for."""
    keyed = outside and (keys.end_diameter or "end" in keys.model_fields_set)
    hexagon = keys.end == "hex" or (keys.end == "key" and not keyed)
    flanged = not keys.bearing or any(each.designation == keys.bearing for each in flanged_bearings())
    return hexagon and flanged and keys.model_dump(exclude_defaults=True).keys() <= _SHAFT_KEYS


def _prints_flat(design: GearboxDesign) -> bool:
    """Whether its gears and plates are plastic, and its shafts metal."""
    gears = (each for keys in design.stages or () for _, each in keys if isinstance(each, StageGear))
    made = design.gear_material, design.housing.material, *(each.material for each in gears)
    bars = design.shaft_material, *(keys.material for keys in design.shafts or ())
    families = [{material(each).family for each in own if each} for own in (made, bars)]
    return (
        families[0] == {"plastic"}
        and "plastic" not in families[1]
        and not (design.processes or design.housing.oiled)
    )


def sheet_of(design: GearboxDesign) -> Sheet:
    """That of a design which gives its material, and for a laser its thickness."""
    made_of = material(design.gear_material or "")
    if design.process == "print":
        return Sheet(made_of, _PRINTED_LAYER, allowance=design.print_allowance, solid=True)
    return Sheet(made_of, design.sheet or 0.0, design.kerf, design.print_allowance)


def is_given(stage: StageType[Any]) -> bool:
    """Whether it leaves nothing to the search."""
    if isinstance(stage, Cycloidal):
        return stage.is_given and all(
            (stage.keys.pin_diameter, stage.keys.eccentricity, stage.keys.face_width)
        )
    return stage.is_given


def driver_of(design: GearboxDesign, number: int) -> Driver:
    """The bar that drives the stage of that number."""
    stages, motor = design.stages or (), motor_of(design.motor) if design.motor and number == 1 else None
    overhung = number > 1 and STAGE_TYPES[stages[number - 2].type].site != "coaxial"
    return Driver(shaft_tables(design, stages)[number - 1], overhung, motor)


class Choice(NamedTuple):
    """A stage with all its sizes. `shortfall` is 0 if it passes. The next shaft must clear its `tip`."""

    keys: StageKeys
    ratio: float
    width: float
    tip: float
    cost: float
    shortfall: float


class Plan(NamedTuple):
    """A design whose sheet and stages are given. The least `rank` is the best."""

    design: GearboxDesign
    rank: tuple[float, float]


def arrangements(design: GearboxDesign) -> Iterator[GearboxDesign]:
    """The design with each flat type for its stages that are "auto", if the ratio suits that type.

    With no stages, or with one "auto", it also has each count of spur or planetary stages that suits.
    """
    tables, (usual, *others) = design.stages or (AnyStageKeys(),), _FLAT_TYPES[design.process or ""]
    given = [keys.type for keys in tables]
    names = [usual if name == "auto" else name for name in given]
    if design.stages and given != ["auto"]:
        yield with_stage_types(design, tables, names)
    else:
        yield from _repeated(design, tables, names)
    for other in others if "auto" in given and design.ratio else ():
        names = [other if name == "auto" else name for name in given]
        ranges = [STAGE_TYPES[name].ratios for name in names]
        if math.prod(e.least for e in ranges) <= (design.ratio or 0) <= math.prod(e.most for e in ranges):
            yield with_stage_types(design, tables, names)


def _repeated(
    design: GearboxDesign, tables: Sequence[StageKeys], names: list[str]
) -> Iterator[GearboxDesign]:
    if not design.ratio:
        raise DesignError("ratio", "missing", "Give it, or give [[stages]] with their teeth")
    ratios, spread = STAGE_TYPES[names[0]].ratios, max(design.ratio, 1 / design.ratio)
    least = next((n for n in range(1, MOST_STAGES) if spread <= ratios.most**n), MOST_STAGES)
    counts = (least, least + 1)[: 1 + (least < MOST_STAGES and spread > 1.2 * ratios.usual**least)]
    if not design.stages and 2 < len(design.shafts or ()) <= MOST_STAGES + 1:
        counts = (len(design.shafts or ()) - 1,)
        tables = [*tables] * counts[0]
    yield from (with_stage_types(design, tables, names * count) for count in counts)


def _sheets(design: GearboxDesign) -> Iterable[float | None]:
    """The thicknesses that make up each width that is held."""
    if design.process == "print":
        return (None,)
    tables = [keys.model_dump() for keys in design.stages or ()]
    tables += [each for table in tables for each in table.values() if isinstance(each, dict)]
    widths = [width for table in tables if (width := table.get("face_width"))]
    whole = [t for t in SHEETS if all(abs(math.remainder(width, t)) < 1e-6 for width in widths)]
    return held_or(design.sheet, whole or [math.gcd(*(round(10 * width) for width in widths)) / 10])


@dataclass
class SheetSearch:
    """The rated candidates of one design, which serve for every sheet."""

    design: GearboxDesign
    spaces: dict[str, Candidates] = field(default_factory=dict)

    def plans(self, reserve: float) -> list[Plan]:
        """The best two, and then the best of each other arrangement. All has that `reserve` to spare."""
        found, refusals = [], []
        for design in arrangements(self.design):
            stages = stages_of(design, design.stages or ())[0]
            for thickness in _sheets(design):
                try:
                    found.append(self._plan(design.model_copy(update={"sheet": thickness}), stages, reserve))
                except DesignError as error:
                    refusals.append(error)
        if not found:
            raise refusals[0]
        found.sort(key=lambda plan: plan.rank)
        kinds = [[keys.type for keys in plan.design.stages or ()] for plan in found]
        return [
            plan for n, plan in enumerate(found) if n < 2 or (kinds[n] not in kinds[:n] and not plan.rank[0])
        ]

    def _plan(self, design: GearboxDesign, stages: list[StageType[Any]], reserve: float) -> Plan:
        """The stages share the ratio, and the last that is free makes up for the others' errors."""
        fixed = list(map(fixed_ratio, stages))
        if not (all(fixed) or design.ratio):
            raise DesignError("ratio", "missing", "Give it, or give [[stages]] with their teeth")
        load, chosen = duty_load(design.duty), list[Choice]()
        for index, stage in enumerate(stages):
            before, free = (
                math.prod(c.ratio for c in chosen),
                [s for s in stages[index:] if not fixed_ratio(s)],
            )
            rest = (design.ratio or 1.0) / before / math.prod(filter(None, fixed[index:]))
            tolerance = design.ratio_tolerance if fixed[index] or len(free) == 1 else SPLIT_TOLERANCE
            ratio = fixed[index] or shared_ratio(rest, free)[0]
            if not fixed[index] and isinstance(free[-1], Cycloidal) and len(free) == 2:
                # The last has whole lobes, and so can make up for no error.
                ratio, tolerance = rest / _lobes(rest / ratio), design.ratio_tolerance
            duty = duty_at(design.duty, load.torque * before, load.speed / before)
            asked = {"ratio": ratio, "ratio_tolerance": max(tolerance, 1e-9), "duty": duty}
            with within_stage(index + 1):
                if isinstance(stage, Cycloidal):
                    own = duty_load(duty)
                    chosen.append(
                        _cycloid(
                            design,
                            stage,
                            index + 1,
                            replace(own, torque=reserve**2 * own.torque),
                            ratio,
                            tolerance,
                        )
                    )
                    continue
                assert isinstance(stage, GearTeethType)
                space = self._space(stage, stage.design.model_copy(update=asked), reserve)
                chosen.append(_Judge(design, stage, space, duty_load(duty), chosen, reserve).best(ratio))
        rank = round(sum(each.shortfall for each in chosen), 3), sum(each.cost for each in chosen)
        return Plan(design.model_copy(update={"stages": tuple(each.keys for each in chosen)}), rank)

    def _space(self, stage: GearTeethType[Any, Any], own: Any, reserve: float) -> Candidates:
        stepped = "planet_2" in stage.members
        if stepped and own.planet_2.face_width:
            own = filled(own, {f"{list(stage.members)[-1]}.face_width": own.planet_2.face_width})
        enough = 1.001 * _SURE * (reserve if stepped else 1.0)
        if (name := repr((own, enough))) not in self.spaces:
            if isinstance(stage, Planetary):
                assert stage.keys.planet
                counts = tuple(held_or(stage.keys.planet.count, (3, 4, 5)[: 1 if stage.teeth else None]))
                widths = (2, 2.4, 3, 4, 5, 6, 8, 10, 12, 16)
                space = Space(
                    own,
                    tuple(stage.members),
                    counts,
                    (False,),
                    widths,
                    enough=enough,
                    least_step=_LEAST_STEP * stepped,
                )
                held = space.brief.module or space.brief.center_distance
                rated = space.rated(space.modules(None) if held else _MODULES[:, None], 0.0, False)
                self.spaces[name] = replace(rated, shown={**rated.shown, "sharing": space.sharing})
            else:
                self.spaces[name] = pair_space(own, _BOUNDS)
        return self.spaces[name]


def _lobes(ratio: float) -> int:
    return min(max(round(ratio), 5), 150)


def _cycloid(
    design: GearboxDesign, stage: Cycloidal, number: int, load: Load, ratio: float, tolerance: float
) -> Choice:
    """The stage of that number, sized in full."""
    keys = stage.keys.model_copy(update={"lobes": (lobes := stage.keys.lobes or _lobes(ratio))})
    own = size_flat_cycloid(
        design, Cycloidal(keys, stage.shared), sheet_of(design), load, driver_of(design, number)
    )
    held = ("pin_circle", "pin_diameter", "eccentricity", "face_width", "clearance", "discs")
    keys = keys.model_copy(update={name: getattr(own.drive.keys, name) for name in held})
    lack = shortfall(own.findings) + (abs(lobes / ratio - 1) > tolerance + 1e-9)
    return Choice(keys, lobes, own.hub, 0.0, own.bulk / own.drive.efficiency, lack)


class _Judge:
    """The candidates of a stage behind those `before`, with their faces made up to whole layers."""

    def __init__(
        self,
        design: GearboxDesign,
        stage: GearTeethType[Any, Any],
        space: Candidates,
        load: Load,
        before: Sequence[Choice],
        reserve: float,
    ) -> None:
        self.design, self.stage, self.space, self.load, self.before = design, stage, space, load, before
        self.sheet, self.reserve = sheet_of(design), reserve
        self.fixed: Fixed = stage.keys.fixed or "ring" if isinstance(stage, Planetary) else "ring"
        self.motor = motor_of(design.motor) if design.motor and not before else None
        self.sizes = {name: each for name, each in space.keys.items() if name != "floating"}
        self.widths = [name for name in self.sizes if name.endswith("face_width")]
        for name in () if stage.keys.face_width else self.widths:
            step = 1.0 if self.sheet.solid else self.sheet.thickness
            self.sizes[name] = (
                np.ceil(np.maximum(self.sizes[name], self.sheet.thickness) / step - 1e-6) * step
            )
        self.module, self.width = self.sizes["module"], self.sizes["face_width"]
        self.first, *_, self.last = (self.module * self.sizes[f"{name}.teeth"] for name in stage.members)
        self.torque = reserve**3 * load.torque * load_factors(design, load)[1]
        hub = np.minimum(self.width, before[-1].width) if before else self.width
        torques = self.torque, self.torque * float(np.median(space.shown["ratio"]))
        self.bores = [CORNERS * likely_flats(design, each, hub, self.sheet.material) for each in torques]

    def best(self, asked: float) -> Choice:
        """The one that takes the least sheet. An error of ratio costs about what it saves."""
        planetary, ratio = isinstance(self.stage, Planetary), self.space.shown["ratio"]
        cost, room, own = self._planetary() if planetary else self._spur()
        reserves = {name: each / (_SURE * self.reserve) for name, each in self.space.reserves.items()}
        judged = replace(
            self.space,
            cost=cost * (1 + 3 * np.abs(ratio / asked - 1)),
            reserves=reserves | own | self._on_motor(),
            sound=self.space.sound & room & self._can_be_made(),
        )
        index = int(judged.passing[0] if judged.passing.size else judged.nearest()[0])
        tip = (self.last + 3 * self.module) * (not planetary)
        figures = {
            "ratio": ratio,
            "width": self.width,
            "tip": tip,
            "cost": judged.cost,
            "sound": judged.sound,
        }
        found, picked = judged.pick(figures, index), judged.pick(self.sizes, index)
        if self.stage.keys.diametral_pitch:
            del picked["module"]
        lack = max(1 - float(judged.reserve[index]), 0) + (not found.pop("sound"))
        return Choice(filled(self.stage.keys, picked), **found, shortfall=lack)

    def _can_be_made(self) -> Values:
        """Whether there is a rim round each bore, and the teeth and layers suit the beam or the nozzle."""
        sheet, keys, module = self.sheet, self.stage.keys, self.module
        bores = _bore_of(self.motor) or self.bores[0], self.bores[1]
        rims = [bore + 2 * sheet.allowance + np.maximum(5.4 * module, 5) for bore in bores]
        shift = self.sizes.get(f"{next(iter(self.stage.members))}.profile_shift", 0.0)
        finest, widest = max(sheet.thickness / _THICKEST, 1), MOST_LAYERS * sheet.thickness
        if sheet.solid:
            finest, widest = LEAST_MODULE * self.design.printer.nozzle - 1e-9, _WIDEST_PRINT
        return (
            (self.first + (2 * shift - 2.5) * module >= rims[0])
            & (self.last - 2.5 * module >= rims[1])
            & (bool(keys.face_width) | (np.maximum(self.width, self.sizes[self.widths[-1]]) <= widest))
            & (bool(keys.module or keys.diametral_pitch) | (module >= finest))
        )

    def _on_motor(self) -> dict[str, Values]:
        """The reserves of a gear on a motor's shaft, which must reach through it."""
        if not (motor := self.motor):
            return {}
        joint = hub_findings(motor, self.torque, 1.0, self.sheet.material, self.design.rating.min_key_safety)
        thickness = self.sheet.thickness
        reach = motor.shaft_length - 2 * thickness - under_motor(motor) - 1
        reach -= thickness * (self.fixed == "carrier")
        if self.widths[
            1:
        ]:  # So wide a stage may need a thicker plate, and a Wolfrom's keeper lies under that.
            across = self.module * (self.sizes["sun.teeth"] + 2 * self.sizes["planet.teeth"]) + 30
            plate = plate_for(across, self.sheet.material)
            reach = reach - thickness * (np.ceil(plate / thickness) - 1)
            reach -= max(thickness - under_motor(motor), 0) * ("ring_2" in self.stage.members)
        return {
            "hub": min(each.value / each.limit for each in joint.checks) * self.width,
            "reach": np.minimum(motor.flat_length or math.inf, reach / self.reserve) / self.width,
        }

    def _planetary(self) -> tuple[Values, Values, dict[str, Values]]:
        """Its cost, whether it has room, and its own reserves."""
        if self.widths[1:]:
            return self._stepped()
        load, sun, ring, width = self.load, self.first, self.last, self.width
        planet, count = self.module * self.sizes["planet.teeth"], self.sizes["planet.count"]
        highest = load.torque * max(step.torque for step in load.steps)
        force = 4000 * highest * self.space.shown["sharing"] / (count * sun)
        spin = (
            load.speed
            * load.top_speed
            * sun
            / planet
            * (1.0 if self.fixed == "carrier" else ring / (sun + ring))
        )
        pins = most_rubbing(self.sheet.material) / rubbing(force, spin, width) / self.reserve
        # The carrier needs a wall between its pins and its bar.
        room = (sun + planet) / 2 >= self.bores[1] / 2 + _PIN_AND_WALL
        return (ring + 22) ** 2 * (width + 5 * self.sheet.thickness), room, {"pins": pins}

    def _stepped(self) -> tuple[Values, Values, dict[str, Values]]:
        """Likewise. Its pins, and the dowels round them, must have room in the smaller step."""
        load, sheet, module, count = self.load, self.sheet, self.module, self.sizes["planet.count"]
        teeth = TeethSet.of({name: self.sizes[f"{name}.teeth"] for name in self.stage.members}, self.fixed)
        widths = {"planet": self.width, "planet_2": self.sizes[self.widths[-1]]}
        heights, made_of = step_heights(widths, sheet.thickness), sheet.material
        span, highest = heights["planet"] + self.width, max(step.torque for step in load.steps)
        force = moment = own = 0.0
        for index, names in enumerate(teeth.meshes.values()):
            step, central = names if index else names[::-1]
            own = 2000 * np.sign(teeth.torques()[index]) * mesh_torques(teeth)[index] * highest * load.torque
            own = own * self.space.shown["sharing"] / count / (module * teeth.counts[central])
            across, height = own + 0.4j * np.abs(own) * (-1 if index else 1), heights[step] + widths[step] / 2
            force, moment = (
                force + across,
                moment + across * (span - height if self.fixed == "carrier" else height),
            )
        peak, pin = self.torque / load.torque / highest / self.reserve**2, np.array(np.inf)
        least = CREEP_SAFETY if made_of.family == "plastic" else PIN_SAFETY
        for size in reversed(_PINS):  # Each is seated 2.2 diameters deep, and sold up to 10 long.
            pressure = peak * (4 * np.abs(force) + 6 * np.abs(moment) / (2.2 * size)) / (2.2 * size**2)
            long_enough = span + sheet.thickness + 2.2 * size + 1 <= min(10 * size, 100)
            stiff = least * peak * np.abs(moment) / (0.098 * size**3) <= DOWEL_STEEL.yield_strength
            pin = np.where((least * pressure <= made_of.yield_strength) & long_enough & stiff, size, pin)
        within = module * (np.minimum(teeth.planet, teeth.counts["planet_2"]) / 2 - 4)
        twist = peak * np.abs(own) * module * teeth.counts["planet_2"] / 2
        room = likely_to_hold(twist, within, pin + 0.1, (self.width, widths["planet_2"]), sheet)
        circle = module * (teeth.sun + teeth.planet)
        room = room & (circle - module * (teeth.counts["planet_2"] + 3) - 5 >= self.bores[0])
        room = room & ((teeth.output != "carrier") | (circle - pin >= self.bores[1] + 2 * _PIN_AND_WALL))
        on_pin = np.abs(force) + 3 * np.abs(moment / span - force / 2)
        spin = load.speed * load.top_speed * np.abs(teeth.spin)
        pins = most_rubbing(made_of) / rubbing(on_pin, spin, span) / self.reserve
        across = np.maximum(circle + module * teeth.planet, self.last + 14 * (teeth.output != "carrier"))
        plates = (5 + 4 * (teeth.ring_2 is not None)) * sheet.thickness
        cost = (across + 22) ** 2 * (span + plates) / np.clip(self.space.efficiency, 0.05, 1)
        return cost, room, {"pins": pins}

    def _spur(self) -> tuple[Values, Values, dict[str, Values]]:
        """Likewise."""
        pinion, wheel, motor = self.first, self.last, self.motor
        distance, seats = (pinion + wheel) / 2, [bore + 16 for bore in self.bores]
        room = distance >= ((motor.widest if motor else seats[0]) + seats[1]) / 2 + 2
        if self.before:
            room = room & (distance >= self.before[-1].tip / 2 + (self.bores[1] + 8) / 2 + CLEAR)
        plates = 3 * self.sheet.thickness * (distance + 30) * (wheel + 30)
        own = {"motor": motor.radial_force * pinion / (2150 * self.torque)} if motor else {}
        return (pinion**2 + wheel**2) * self.width + plates, room, own


def _bore_of(motor: Motor | None) -> float:
    """Round its shaft and any key."""
    return motor.shaft_diameter + (2 * motor.key.hub_depth if motor.key else 0.0) if motor else 0.0
