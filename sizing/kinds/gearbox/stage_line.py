"""What printed and laminated gearboxes share: a plain line of stages, each under the load of the one before.

In mm, N and N·m.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, Generic, NamedTuple, TypeVar

from gearwright.sizing.core.duty import Duty, Load, by_size, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mpa, newton_metres, pure, rpm
from gearwright.sizing.core.results import Findings, Sized, Value
from gearwright.sizing.core.selection import ratio_findings
from gearwright.sizing.drivetrain.coaxial import Measures
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.stage_type import StageKeys, StageType
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_findings
from gearwright.sizing.elements.motors.rating import shaft_findings
from gearwright.sizing.elements.shafts.notches import Notch
from gearwright.sizing.elements.shafts.rating import Service, rate_section, section_findings
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.misses import nearest_miss
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.stages.table import STAGE_TYPES

SPLIT_TOLERANCE = 0.05  # on the ratio of a stage whose error a later one makes up for
LEAST_MODULE = 2.5  # nozzles, at which a tooth still has two perimeters a side at its root
_NOTCH = (2.0, 2.0, 2.0)  # of a groove, a shoulder or a keyseat in a print, or of a hub's edge on bar
_NOTCH_RADIUS = 0.2
_HOT_MOTOR = (
    "A motor's face can reach 80 °C, which softens a print. Keep it under 50 °C, by less current or a fan."
)

Record = TypeVar("Record")
Made = TypeVar("Made", covariant=True)


class LineStage(NamedTuple, Generic[Made]):
    """A stage that is sized. What it drives makes so many signed `turns` for one of its driver."""

    record: Made
    turns: float
    efficiency: float
    measures: Measures
    findings: Findings


class Line(NamedTuple, Generic[Record]):
    """Its stages, the load on each shaft, and the findings of both."""

    stages: list[LineStage[Record]]
    loads: list[Load]
    findings: Findings

    def measures(self, shafts: dict[int, Measures]) -> Measures:
        """At the output, with those of some shafts by their numbers."""
        rigid = Measures.of_shaft(0.0, 0.0)
        whole = shafts.get(1, rigid)
        for number, (stage, load) in enumerate(zip(self.stages, self.loads, strict=False), 2):
            ratio = 1 / abs(stage.turns)
            whole = stage.measures.idling(load.torque, ratio).behind(whole, ratio)
            whole = shafts.get(number, rigid).behind(whole)
        return whole


def size_line(
    design: GearboxDesign,
    tables: Sequence[StageKeys],
    size: Callable[[int, Duty], LineStage[Record]],
) -> Line[Record]:
    """`size` takes a stage's number and its duty. A warning that holds for several stages is given once."""
    stages, loads, findings = list[LineStage[Record]](), [duty_load(design.duty)], Findings()
    warned: dict[str, list[str]] = {}
    for number, keys in enumerate(tables, 1):
        load = loads[-1]
        with within_stage(number):
            stages.append(stage := size(number, duty_at(design.duty, load.torque, load.speed)))
        efficiency, ratio = keys.efficiency or stage.efficiency, 1 / abs(stage.turns)
        loads.append(load.geared(ratio, efficiency))
        own = stage.findings + Findings({"type": keys.type, "efficiency": pure(efficiency), **_running(load)})
        own += ratio_findings(ratio, keys.ratio, design.ratio_tolerance)
        findings += replace(own, warnings=()).under(f"stages.{number}", "stage")
        for text in own.warnings:
            warned.setdefault(text, []).append(str(number))
    for number, load in enumerate(loads[_is_outside(tables[0]) :], 1):
        findings += Findings({f"shafts.{number}.{name}": value for name, value in _running(load).items()})
    warnings = (f"Stage{'s' * bool(own[1:])} {', '.join(own)}: {text}" for text, own in warned.items())
    remedy = "Leave out some teeth, add a stage, or widen ratio_tolerance"
    whole = ratio_findings(loads[0].speed / loads[-1].speed, design.ratio, design.ratio_tolerance, remedy)
    return Line(stages, loads, whole + findings + Findings(warnings=tuple(warnings)))


def _running(load: Load) -> dict[str, Value]:
    return {"torque": newton_metres(load.torque), "speed": rpm(load.speed)}


def load_factors(design: GearboxDesign, load: Load) -> tuple[float, float]:
    """On a shaft's nominal loads: for fatigue and life, and for yield, joints and static ratings."""
    running = design.rating.shaft_factor * max(step.torque for step in load.steps)
    return running, max(running, load.peak or 0.0)


def _is_outside(keys: StageKeys) -> bool:
    """Whether one of its shafts is no part of the gearbox, and so has no number and no table."""
    return STAGE_TYPES[keys.type].site == "outside"


def shaft_tables(design: GearboxDesign, stages: Sequence[StageKeys]) -> list[ShaftKeys]:
    """One for each shaft of those stages. Raises DesignError for more, and for keys on a motor's own."""
    tables, count = list(design.shafts or ()), 1 + sum(not _is_outside(keys) for keys in stages)
    if len(tables) > count:
        raise DesignError("shafts", f"the train has {count} shafts", "Leave the others out")
    if design.motor and not _is_outside(stages[0]) and tables and tables[0] != ShaftKeys():
        raise DesignError("shafts.1", "it is the motor's", "Leave its table empty")
    return tables + [ShaftKeys()] * (count - len(tables))


def with_stage_types(
    design: GearboxDesign, tables: Sequence[StageKeys], names: Sequence[str], repeated: int = 0
) -> GearboxDesign:
    """The design with stages of those types. The table of index `repeated` serves for any more than it has.

    The shafts before and after those keep their tables.
    """
    ends, more = shaft_tables(design, tables), len(names) - len(tables)
    paired = zip((*tables[:repeated], *[tables[repeated]] * more, *tables[repeated:]), names, strict=True)
    typed = tuple(keys.model_copy(update={"type": name}) for keys, name in paired)
    at = repeated + 1 - _is_outside(tables[0])
    return design.model_copy(
        update={"stages": typed, "shafts": (*ends[:at], *[ShaftKeys()] * more, *ends[at:])}
    )


def fixed_ratio(stage: StageType[Any]) -> float | None:
    """That of its teeth, or that which it asks for."""
    return stage.held_ratio or stage.keys.ratio


def shared_ratio(ratio: float, stages: Sequence[StageType[Any]]) -> list[float]:
    """Each stage's share of a ratio, as its type suits. Those that cannot go so low get their least."""
    weights = [math.log(each.ratios.usual) for each in stages]
    shares = [ratio ** (weight / sum(weights)) for weight in weights]
    for index, (stage, share) in enumerate(zip(stages, shares, strict=True)):
        if share < stage.ratios.least and stages[1:]:
            rest = shared_ratio(ratio / stage.ratios.least, [*stages[:index], *stages[index + 1 :]])
            return [*rest[:index], stage.ratios.least, *rest[index:]]
    return shares


def first_sound(
    attempts: Iterable[tuple[GearboxDesign, Findings]], size: Callable[[GearboxDesign], Sized[Record]]
) -> Sized[Record]:
    """The first of some given designs that passes, with the findings of its search; or the nearest miss."""
    misses, errors = dict[str, Sized[Record]](), list[DesignError]()
    for design, search in attempts:
        if (name := repr(design)) in misses:
            continue
        try:
            sized = size(design)
        except DesignError as error:
            errors.append(error)
            continue
        misses[name] = replace(sized, findings=sized.findings + search)
        if sized.findings.ok:
            return misses[name]
    if not misses:
        raise errors[0]
    return nearest_miss(list(misses.values()))


class Section(NamedTuple):
    """A notch of some `kind` in a shaft, `at` a height, and its running bending moment."""

    kind: str
    at: float
    diameter: float
    moment: float


def strength_findings(
    design: GearboxDesign, sections: Iterable[Section], load: Load, made_of: Material
) -> Findings:
    """At the worst of some sections. A plastic's endurance is an estimate for a whole part as it is."""
    running, peak = load_factors(design, load)
    service = Service(
        torque_cycle=-load.reversal or 1.0,
        peak_factor=peak / running,
        min_safety=design.rating.min_shaft_safety,
        levels=by_size(load.steps),
    )
    if made_of.family == "plastic":
        service = replace(service, surface_factor=1.0, size_factor=1.0, reliability_factor=1.0)
    rated = [
        rate_section(
            Notch(kind, at, at, diameter, 0.0, _NOTCH_RADIUS, _NOTCH, fatigue_factors=_NOTCH),
            *(moment, running * load.torque, 0.0, made_of, service),
        )
        for kind, at, diameter, moment in sections
    ]
    stress = mpa(made_of.yield_strength / min(each.notch_yield_safety for each in rated))
    return Findings({"stress": stress}) + section_findings(rated, made_of, service)


class OnMotor(NamedTuple):
    """A gear or an eccentric on a motor's shaft, which is `engaged` over that length.

    It has a nominal `force` across it, so far from the motor's face.
    """

    name: str
    material: Material
    engaged: float
    force: float = 0.0
    arm: float = 0.0


def motor_findings(design: GearboxDesign, motor: Motor, drive: OnMotor, load: Load) -> Findings:
    """Of the flat or the key that drives it, and of the motor's shaft."""
    (running, peak), rating = load_factors(design, load), design.rating
    joint = hub_findings(motor, peak * load.torque, drive.engaged, drive.material, rating.min_key_safety)
    values: dict[str, Value] = {"name": motor.name, "count": 1, "mounting": f"with {drive.name} on its shaft"}
    forces = running * drive.force, peak * drive.force
    shaft = shaft_findings(motor, peak * load.torque, rating.min_shaft_safety, forces, drive.arm)
    named = Findings(values, warnings=(_HOT_MOTOR,) * (design.process == "print"))
    return joint.under(drive.name) + (named + shaft).under("motor")
