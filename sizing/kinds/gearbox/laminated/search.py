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
from gearwright.sizing.elements.motors.catalogue import motor_of
from gearwright.sizing.elements.motors.hubs import takes_flat_gear
from gearwright.sizing.kinds.gearbox.design import MOST_STAGES, GearboxDesign
from gearwright.sizing.kinds.gearbox.laminated.candidates import SURE, Choice, Judge
from gearwright.sizing.kinds.gearbox.laminated.cycloid_sizing import Driver, size_flat_cycloid
from gearwright.sizing.kinds.gearbox.laminated.kit import Sheet
from gearwright.sizing.kinds.gearbox.laminated.shafts import flanged_bearings
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import (
    SPLIT_TOLERANCE,
    fixed_ratio,
    shaft_tables,
    shared_ratio,
    with_stage_types,
)
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.search.cylindrical import pair_space
from gearwright.sizing.search.ranking import Candidates, filled
from gearwright.sizing.search.space import USUAL
from gearwright.sizing.stages.cycloidal.stage import Cycloidal
from gearwright.sizing.stages.epicyclic.search import Space
from gearwright.sizing.stages.epicyclic.stage import Planetary
from gearwright.sizing.stages.gear_stage import GearTeethType, StageGear
from gearwright.sizing.stages.table import STAGE_TYPES, AnyStageKeys

SHEETS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0)
_MODULES = np.array([1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6])
_BOUNDS = replace(USUAL, teeth=range(14, 51), mates=2, narrowest=2, widest=16, width_steps=9)
_PRINTED_LAYER = 3.0  # the thinnest plate, and the gap between two gears
_LEAST_STEP = 20  # teeth, within which dowels have room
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
                chosen.append(
                    Judge(design, sheet_of(design), stage, space, duty_load(duty), chosen, reserve).best(
                        ratio
                    )
                )
        rank = round(sum(each.shortfall for each in chosen), 3), sum(each.cost for each in chosen)
        return Plan(design.model_copy(update={"stages": tuple(each.keys for each in chosen)}), rank)

    def _space(self, stage: GearTeethType[Any, Any], own: Any, reserve: float) -> Candidates:
        stepped = "planet_2" in stage.members
        if stepped and own.planet_2.face_width:
            own = filled(own, {f"{list(stage.members)[-1]}.face_width": own.planet_2.face_width})
        enough = 1.001 * SURE * (reserve if stepped else 1.0)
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
