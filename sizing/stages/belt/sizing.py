"""A belt stage: V, flat or timing belts on two pulleys."""

import math
from dataclasses import dataclass
from typing import ClassVar

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import degrees, hertz, kw, metres_per_second, mm, newtons, pure, rpm
from gearwright.sizing.core.results import Findings, Sized, Value
from gearwright.sizing.core.working import Working
from gearwright.sizing.elements.belts import running as belting
from gearwright.sizing.elements.belts.choice import MEMBERS, Choice, ranked_choices
from gearwright.sizing.elements.belts.design import BeltDriveDesign, PulleyKeys
from gearwright.sizing.elements.belts.pulley import Pulley, size_pulley
from gearwright.sizing.elements.belts.running import Running, Tensions, smaller
from gearwright.sizing.elements.belts.timing_belts import TimingBelt
from gearwright.sizing.elements.belts.timing_teeth import pulley_angles
from gearwright.sizing.elements.belts.v_belts import VBelt
from gearwright.sizing.parts.loops import Loop, TakeUp
from gearwright.sizing.parts.shapes import Band

_LONG_SPAN = 8  # diameters of the smaller timing pulley; beyond it the larger has flanges too
_MOST_RATIO = 8  # a rule of thumb


@dataclass(frozen=True)
class BeltDrive:
    """The driver at the origin, the driven pulley on +X, and equal belts round both.

    `angles` are the degrees by which the pulleys are turned to hold a timing belt's teeth.
    `band` is the lowest belt, of `belt_mass` kg, and `levels` say how far above it each one lies, in mm.
    A drive without a duty has no `tensions`.
    """

    loop: Loop
    driver: Pulley
    driven: Pulley
    angles: tuple[float, float]
    band: Band
    levels: tuple[float, ...]
    designation: str
    belt_mass: float
    take_up: TakeUp
    tensions: Tensions | None
    span_frequency: float | None
    kerf: float
    efficiency: float = 1.0
    lubrication: ClassVar[str] = ""

    @property
    def ratio(self) -> float:
        """Driver speed over driven speed."""
        return self.loop.driven_diameter / self.loop.driver_diameter

    @property
    def shaft_load(self) -> float:
        """The force on each shaft at the design power, in N; 0 without a duty."""
        return abs(self.tensions.shaft_load(self.loop)) if self.tensions else 0.0

    @property
    def loop_mass(self) -> float:
        """The mass of all the belts, in kg."""
        return self.belt_mass * len(self.levels)


def size_belt_drive(design: BeltDriveDesign) -> Sized[BeltDrive]:
    """Chooses what the design leaves out and, with a duty, rates the belts."""
    factor = design.service_factor or design.usual_service_factor
    running = running_at(design.duty, factor) if design.duty else None
    choice = _with_room_for_bodies(design, ranked_choices(design, running))
    belt, loop, tensions = choice.belt, choice.loop, choice.tensions
    (driver, driver_keys, first), (driven, driven_keys, second) = (
        _pulley(design, choice, m) for m in MEMBERS
    )
    sections = belt.sections(loop, choice.size)
    mass = belt.mass(choice.size)
    room = loop.center_distance - (loop.driver_diameter + loop.driven_diameter) / 2 - 2 * belt.overhang()
    record = BeltDrive(
        loop,
        driver,
        driven,
        pulley_angles(loop, belt.pitch) if isinstance(belt, TimingBelt) else (0.0, 0.0),
        Band(loop, sections[0], belt.inside(loop) if isinstance(belt, TimingBelt) else ()),
        tuple(section[0][1] - sections[0][0][1] for section in sections),
        belt.designation(choice.length, choice.size),
        mass / len(sections) * choice.length / 1000,
        TakeUp(loop, *belt.length_errors(choice.length), belt.travel(choice.length), room),
        tensions,
        math.sqrt(tensions.static / mass) * 500 / loop.span if tensions else None,
        design.kerf,
        belt.efficiency,
    )
    sized: dict[str, Value] = {
        **({"pitch": mm(belt.pitch)} if isinstance(belt, TimingBelt) else {"section": belt.name}),
        **({"belts": int(choice.size)} if isinstance(belt, VBelt) else {"width": mm(choice.size)}),
        "length": mm(choice.length),
    }
    findings = Findings({"belt": design.belt, "section": belt.name} | sized) + _layout_values(choice, record)
    findings += first + second + choice.findings + Findings(warnings=_warnings(design, choice))
    if design.duty and running:
        findings += Findings({"service_factor": pure(factor)}) + _load_values(record, design.duty, running)
    plain = {key: float(size) if isinstance(size, float) else size for key, size in sized.items()}
    resolved = {**plain, "service_factor": factor, "driver": driver_keys, "driven": driven_keys}
    return Sized(design.model_copy(update=resolved), record, findings)


def _with_room_for_bodies(design: BeltDriveDesign, choices: list[Choice]) -> Choice:
    """The first whose pulleys take their bores and holes with a sound rim, or else with any rim."""
    thin, errors = [], []
    for choice in choices:
        try:
            driver, driven = (_pulley(design, choice, member)[0] for member in MEMBERS)
            if not (driver.thin_rim or driven.thin_rim):
                return choice
            thin.append(choice)
        except DesignError as error:
            errors.append(error)
    if not thin:
        raise DesignError(errors[0].key, errors[0].cause, errors[0].remedy.replace("gear", "pulley"))
    return thin[0]


def running_at(duty: Duty, service_factor: float) -> Running:
    """The highest torque of the duty at its highest speed."""
    load = duty_load(duty)
    most = max(service_factor * max(step.torque for step in load.steps), load.peak or 0)
    return Running(most * load.torque, load.speed * load.top_speed, duty.life)


def _pulley(design: BeltDriveDesign, choice: Choice, member: str) -> tuple[Pulley, PulleyKeys, Findings]:
    """The pulley, its keys with every size written in, and its values."""
    keys: PulleyKeys = getattr(design, member)
    belt, loop = choice.belt, choice.loop
    diameter = loop.driver_diameter if member == "driver" else loop.driven_diameter
    guides = diameter == smaller(loop) or loop.center_distance > _LONG_SPAN * smaller(loop)
    pulley, keys, findings = size_pulley(keys, belt, diameter, choice.size, member, design, guides)
    wrap = Findings({"wrap_angle": degrees(loop.wraps[MEMBERS.index(member)])}).under(member)
    return pulley, keys, findings + wrap


def _layout_values(choice: Choice, record: BeltDrive) -> Findings:
    belt, loop, working = choice.belt, choice.loop, Working()
    driver, driven = loop.driver_diameter, loop.driven_diameter
    working.of(belting.open_belt_length)(loop.center_distance, driver, driven, *loop.wraps)
    values: dict[str, Value] = {
        "designation": record.designation,
        "span": mm(loop.span),
        "least_center_distance": mm(loop.center_distance - record.take_up.travel[0]),
        "greatest_center_distance": mm(loop.center_distance + record.take_up.travel[1]),
        "efficiency": pure(belt.efficiency),
    }
    if isinstance(belt, TimingBelt):
        values |= {"belt_teeth": round(choice.length / belt.pitch), "teeth_in_mesh": belt.teeth_in_mesh(loop)}
    if isinstance(belt, VBelt):
        values["ratio_at_rims"] = pure((driven + 2 * belt.rise) / (driver + 2 * belt.rise))
    return Findings(values, steps=working.steps)


def _load_values(record: BeltDrive, duty: Duty, running: Running) -> Findings:
    """The nominal pull, and the tensions of one belt and the load on each shaft at the design power."""
    load, loop, tensions, belts = duty_load(duty), record.loop, record.tensions, len(record.levels)
    assert tensions and record.span_frequency
    working, slack = Working(), tensions.slack / belts
    speed = working.of(belting.belt_speed)(loop.driver_diameter, running.speed)
    values = {
        "design_power": kw(running.power),
        "belt_speed": metres_per_second(speed),
        "driven.speed": rpm(load.speed / record.ratio),
        "pull": newtons(2000 * load.torque / loop.driver_diameter),
        "tight_tension": newtons(working.of(belting.tight_tension)(slack, running.power, speed, belts)),
        "slack_tension": newtons(slack),
        "centrifugal_tension": newtons(tensions.centrifugal / belts),
        "static_tension": newtons(tensions.static / belts),
        "span_frequency": hertz(record.span_frequency),
        "shaft_load": newtons(record.shaft_load),
        "static_shaft_load": newtons(abs(loop.pull(tensions.static, tensions.static))),
    }
    return Findings(values, steps=working.steps)


def _warnings(design: BeltDriveDesign, choice: Choice) -> tuple[str, ...]:
    belt, loop, warnings = choice.belt, choice.loop, []
    if design.center_distance and abs(loop.center_distance - design.center_distance) > 0.005:
        warnings.append(
            f"The belt's length puts the centres {loop.center_distance:.2f} mm apart, "
            f"not {design.center_distance:g}."
        )
    if not design.length and not belt.is_standard(choice.length):
        warnings.append(
            f"Not every maker stocks a length of {choice.length:g} mm. "
            "Give `length` to use one that you can buy."
        )
    if smaller(loop) < belt.usual_diameter:
        warnings.append(
            f"A pulley under Ø{belt.usual_diameter:.4g} bends a belt of {belt.title} sharply, and shortens "
            "its life."
        )
    if max(loop.driver_diameter, loop.driven_diameter) > _MOST_RATIO * smaller(loop):
        warnings.append(
            f"A ratio over {_MOST_RATIO} takes a very large pulley, and is better made in two stages."
        )
    return tuple(warnings)
