"""Which gearboxes are laminated, and the search for their sheet and their gears. In mm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.selection import held_or
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.stage_type import StageKeys, StageType
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.bearings.bare_pins import most_rubbing, rubbing
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.motors.hubs import hub_findings
from gearwright.sizing.kinds.gearbox.design import MOST_STAGES, GearboxDesign
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR
from gearwright.sizing.kinds.gearbox.laminated.frame import under_motor
from gearwright.sizing.kinds.gearbox.laminated.shafts import CORNERS, likely_flats
from gearwright.sizing.kinds.gearbox.printed.stages import takes_drive
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.search.cylindrical import pair_space
from gearwright.sizing.search.ranking import Candidates, filled
from gearwright.sizing.search.space import USUAL
from gearwright.sizing.stages.epicyclic.search import Space
from gearwright.sizing.stages.epicyclic.stage import Planetary
from gearwright.sizing.stages.gear_stage import GearTeethType
from gearwright.sizing.stages.table import STAGE_TYPES, AnyStageKeys

SHEETS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0)
_MOST_LAYERS = 4  # of a gear that is searched
_MODULES = np.array([1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6])
_THICKEST = 4.0  # modules, beyond which a beam's taper spoils the teeth
_BOUNDS = replace(USUAL, teeth=range(14, 51), mates=2, narrowest=2, widest=16, width_steps=9)
_SPLIT_TOLERANCE = 0.05
_SURE = 1.01  # The arrays know no bores, and their tips differ by a trace.
_PLACING = {"driver", "driven", "speed", "loose", "direction", "floating", "stock_teeth"}
_SHAFT_KEYS = {"material", "bearing", "end", "end_diameter", "end_length", "radial_force", "tilting_moment"}


def is_laminated(design: GearboxDesign) -> bool:
    """Whether it is for a laser, and is a line of spur stages or of simple planetary ones on plain shafts."""
    if design.process != "laser" or design.housing.style or design.motor_count > 1:
        return False
    tables = [keys.model_dump(exclude_defaults=True) for keys in design.stages or ()]
    types = {each.get("type", "spur") for each in tables}
    simple = not any(each.keys() & _PLACING or each.get("fixed") == "carrier" for each in tables)
    plain = all(
        keys.model_dump(exclude_defaults=True).keys() <= _SHAFT_KEYS and keys.end in ("key", "hex")
        for keys in design.shafts or ()
    )
    special = design.center_distance or design.stock_teeth or design.bearings or design.bearing_table
    driven = not design.motor or takes_drive(motor_of(design.motor))
    return (
        (types <= {"spur"} or types <= {"planetary", "auto"}) and simple and plain and driven and not special
    )


class Choice(NamedTuple):
    """A stage with all its sizes. `shortfall` is 0 if it passes, and `tip` is its largest gear's diameter."""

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
    """The design with its own stages; or, with none or one "auto", with each count that suits the ratio."""
    stages = tuple(
        k.model_copy(update={"type": "planetary"}) if k.type == "auto" else k for k in design.stages or ()
    )
    if design.stages and [keys.type for keys in design.stages] != ["auto"]:
        yield design.model_copy(update={"stages": stages})
        return
    if not design.ratio:
        raise DesignError("ratio", "missing", "Give it, or give [[stages]] with their teeth")
    keys, spread = stages[0] if stages else AnyStageKeys(), max(design.ratio, 1 / design.ratio)
    ratios = STAGE_TYPES[keys.type].ratios
    least = next((n for n in range(1, MOST_STAGES) if spread <= ratios.most**n), MOST_STAGES)
    for count in (least, least + 1)[: 1 + (least < MOST_STAGES and spread > 1.2 * ratios.usual**least)]:
        if count + 1 == len(design.shafts or range(count + 1)) or count == least:
            yield design.model_copy(update={"stages": (keys,) * count})


@dataclass
class SheetSearch:
    """The rated candidates of one design, which serve for every sheet."""

    design: GearboxDesign
    spaces: dict[str, Candidates] = field(default_factory=dict)

    def plans(self, reserve: float) -> list[Plan]:
        """One for each sheet and count of stages, the best first. All has that `reserve` to spare."""
        found = []
        for design in arrangements(self.design):
            stages = stages_of(design, design.stages or ())[0]
            widths = [width for each in stages if (width := each.keys.face_width)]
            whole = [t for t in SHEETS if all(abs(math.remainder(width, t)) < 1e-6 for width in widths)]
            for thickness in held_or(
                design.sheet, whole or [math.gcd(*(round(10 * w) for w in widths)) / 10]
            ):
                found.append(self._plan(design.model_copy(update={"sheet": thickness}), stages, reserve))
        return sorted(found, key=lambda plan: plan.rank)

    def _plan(self, design: GearboxDesign, stages: list[StageType[Any]], reserve: float) -> Plan:
        """The stages share the ratio equally, and the last that is free makes up for the others' errors."""
        fixed = [each.held_ratio or each.keys.ratio for each in stages]
        if not (all(fixed) or design.ratio):
            raise DesignError("ratio", "missing", "Give it, or give [[stages]] with their teeth")
        load, chosen = duty_load(design.duty), list[Choice]()
        for index, stage in enumerate(stages):
            before, free = math.prod(each.ratio for each in chosen), fixed[index:].count(None)
            rest = (design.ratio or 1.0) / before / math.prod(filter(None, fixed[index:]))
            tolerance = design.ratio_tolerance if fixed[index] or free == 1 else _SPLIT_TOLERANCE
            asked = {"ratio": fixed[index] or rest ** (1 / free), "ratio_tolerance": max(tolerance, 1e-9)}
            duty = duty_at(design.duty, load.torque * before, load.speed / before)
            with within_stage(index + 1):
                assert isinstance(stage, GearTeethType)
                chosen.append(
                    self._chosen(design, stage, self._space(stage, duty, asked), duty, chosen, reserve)
                )
        rank = round(sum(each.shortfall for each in chosen), 3), sum(each.cost for each in chosen)
        return Plan(design.model_copy(update={"stages": tuple(each.keys for each in chosen)}), rank)

    def _space(self, stage: GearTeethType[Any, Any], duty: Duty, asked: dict[str, float]) -> Candidates:
        own = stage.design.model_copy(update={**asked, "duty": duty})
        if (name := repr(own)) not in self.spaces:
            if isinstance(stage, Planetary):
                assert stage.keys.planet
                counts = tuple(held_or(stage.keys.planet.count, (3, 4, 5)[: 1 if stage.teeth else None]))
                space = Space(
                    own, tuple(stage.members), counts, (False,), (2, 2.4, 3, 4, 5, 6, 8, 10, 12, 16)
                )
                held = space.brief.module or space.brief.center_distance
                rated = space.rated(space.modules(None) if held else _MODULES[:, None], 0.0, False)
                self.spaces[name] = replace(rated, shown={**rated.shown, "sharing": space.sharing})
            else:
                self.spaces[name] = pair_space(own, _BOUNDS)
        return self.spaces[name]

    @staticmethod
    def _chosen(
        design: GearboxDesign,
        stage: GearTeethType[Any, Any],
        space: Candidates,
        duty: Duty,
        before: list[Choice],
        reserve: float,
    ) -> Choice:
        """The candidate that takes the least sheet, once its face is made up to whole layers."""
        sizes, thickness, made_of = (
            dict(space.keys),
            design.sheet or 0.0,
            material(design.gear_material or ""),
        )
        sizes.pop("floating", None)
        width = sizes["face_width"] = np.ceil(sizes["face_width"] / thickness - 1e-6) * thickness
        module, load, ratio = sizes["module"], duty_load(duty), space.shown["ratio"]
        first, *_, last = (module * sizes[f"{name}.teeth"] for name in stage.members)
        torque = reserve**3 * load.torque * max(design.rating.shaft_factor, load.peak or 0.0)
        hub = np.minimum(width, before[-1].width) if before else width
        bores = [
            CORNERS * likely_flats(design, each, hub, made_of)
            for each in (torque, torque * float(np.median(ratio)))
        ]
        motor = motor_of(design.motor) if design.motor and not before else None
        rims = [np.maximum(bore + 5.4 * module, bore + 5) for bore in (_bore_of(motor) or bores[0], bores[1])]
        shift = sizes.get(f"{next(iter(stage.members))}.profile_shift", 0.0)
        room: Values = (first + (2 * shift - 2.5) * module >= rims[0]) & (last - 2.5 * module >= rims[1])
        room = room & (bool(stage.keys.face_width) | (width <= _MOST_LAYERS * thickness))
        room = room & (
            bool(stage.keys.module or stage.keys.diametral_pitch) | (module >= max(thickness / _THICKEST, 1))
        )
        reserves = {name: each / (_SURE * reserve) for name, each in space.reserves.items()}
        if motor:
            room = room & (
                width
                <= min(
                    motor.flat_length or math.inf, motor.shaft_length - 2 * thickness - under_motor(motor) - 1
                )
            )
            joint = hub_findings(motor, torque, thickness, made_of, design.rating.min_key_safety).checks
            reserves["hub"] = min(each.value / each.limit for each in joint) * width / thickness
        if isinstance(stage, Planetary):
            planet, count = module * sizes["planet.teeth"], sizes["planet.count"]
            force = (
                4000
                * load.torque
                * max(step.torque for step in load.steps)
                * space.shown["sharing"]
                / (count * first)
            )
            spin = load.speed * load.top_speed * first / planet * last / (first + last)
            reserves["pins"] = most_rubbing(made_of) / rubbing(force, spin, width) / reserve
            cost = (last + 22) ** 2 * (width + 5 * thickness)
        else:
            distance, seats = (first + last) / 2, [bore + 16 for bore in bores]
            room = room & (distance >= ((motor.widest if motor else seats[0]) + seats[1]) / 2 + 2)
            if motor:
                reserves["motor"] = motor.radial_force * first / (2150 * torque)
            if before:
                room = room & (distance >= before[-1].tip / 2 + (bores[1] + 8) / 2 + CLEAR)
            cost = (first**2 + last**2) * width + 3 * thickness * (distance + 30) * (last + 30)
        asked = stage.held_ratio or stage.keys.ratio
        cost = cost * (1 + 3 * np.abs(ratio / (asked or np.median(ratio)) - 1))
        judged = replace(space, cost=cost, reserves=reserves, sound=space.sound & room)
        index = int(judged.passing[0] if judged.passing.size else judged.nearest()[0])
        figures = {
            "ratio": ratio,
            "width": width,
            "tip": last + 3 * module,
            "cost": cost,
            "sound": judged.sound,
        }
        found, picked = judged.pick(figures, index), judged.pick(sizes, index)
        if stage.keys.diametral_pitch:
            del picked["module"]
        lack = max(1 - float(judged.reserve[index]), 0) + (not found.pop("sound"))
        return Choice(filled(stage.keys, picked), **found, shortfall=lack)


def _bore_of(motor: Motor | None) -> float:
    """Round its shaft and any key."""
    return motor.shaft_diameter + (2 * motor.key.hub_depth if motor.key else 0.0) if motor else 0.0
