"""Which gearboxes are printed reducers, and the stages that each may have."""

import math
from collections.abc import Iterator
from typing import Any

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.coaxial import Tier
from gearwright.sizing.drivetrain.stage import Link
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.motors.hubs import THICKEST_IN_FLAT_GEAR, takes_flat_gear
from gearwright.sizing.kinds.gearbox.design import MOST_STAGES, GearboxDesign
from gearwright.sizing.kinds.gearbox.printed.offset_stages import OFFSET
from gearwright.sizing.kinds.gearbox.printed.stage_types import STACKED, Stacked
from gearwright.sizing.kinds.gearbox.stage_line import fixed_ratio, with_stage_types
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.stages.table import STAGE_TYPES

_USUAL_OFFSET = 3.0  # the ratio of a stage beside the axis


def is_printed_reducer(design: GearboxDesign) -> bool:
    """Whether it is to be printed in plastic, and is a line of stages about one axis.

    A pair of gears or a belt may lead to that axis, and another from it.
    """
    tables = [keys.model_dump(exclude_defaults=True) for keys in design.stages or ()]
    if design.process != "print" or not tables or design.housing.style:
        return False
    stack = _stack(design)
    coaxial = bool(stack) and all(tables[n].get("type") in (*STACKED, "auto") for n in stack)
    coaxial &= not any(each.keys() & {"speed", "loose"} for each in tables)
    named = design.gear_material, design.shaft_material, design.housing.material
    plastic = all(material(each).family == "plastic" for each in named if each)
    return coaxial and plastic


def has_offset(design: GearboxDesign) -> bool:
    """Whether a printed reducer has a stage beside its axis."""
    return len(_stack(design)) < len(design.stages or ())


def _stack(design: GearboxDesign) -> range:
    """The indices of its stages, but for an offset one at either end."""
    stages = design.stages or ()
    return range(stages[0].type in OFFSET, len(stages) - (stages[-1].type in OFFSET))


def stacked_stages(design: GearboxDesign) -> list[Stacked[Any]]:
    """Those of a design in which none is "auto"."""
    stages, topology = stages_of(design, design.stages or ())
    first = topology.links[0].driver
    for link in topology.links:
        if link.shafts != (first + link.number - 1, first + link.number):
            raise DesignError(
                f"stages.{link.number}.driver", "a printed reducer cannot branch", "Leave it out"
            )
    types = {**STACKED, **OFFSET}
    return [
        types[each.keys.type](design, each, link) for each, link in zip(stages, topology.links, strict=True)
    ]


def tier_of(design: GearboxDesign, link: Link) -> Tier:
    """That of a stage, but for any input shaft."""
    motor = sun_motor(design) if link.number == 1 else None
    return Tier(link.gear_number, design.housing.min_wall, motor, stacked=link.number > _stack(design)[0] + 1)


def sun_motor(design: GearboxDesign) -> Motor | None:
    """The motor, whose shaft takes the first gear or pulley. Raises DesignError for one that cannot."""
    if design.motor_count > 1:
        raise DesignError("motor_count", "a printed reducer takes one motor", "Leave it out")
    motor = motor_of(design.motor) if design.motor else None
    if motor and not takes_flat_gear(motor):
        shaft = f"a flat or a key up to Ø{THICKEST_IN_FLAT_GEAR:g}"
        cause = f"a printed reducer takes one with four screws, and {shaft}"
        raise DesignError("motor", cause, "Leave it out for an input shaft, or leave out `process`")
    return motor


def arrangements(design: GearboxDesign) -> Iterator[GearboxDesign]:
    """The design with a type for each "auto", which is planetary.

    One that is alone on the axis becomes each count of planetary stages that suits its ratio, and each other
    type that does.
    """
    stages, stack = design.stages or (), _stack(design)
    names = ["planetary" if keys.type == "auto" else keys.type for keys in stages]
    stacks, at = [tuple(names[stack.start : stack.stop])], stack.start
    if len(stack) == 1 and stages[at].type == "auto" and design.ratio:
        others, _ = stages_of(design, stages)  # It refuses the keys of any one type.
        del others[at]
        ratio = design.ratio / math.prod(fixed_ratio(each) or _USUAL_OFFSET for each in others)
        most, room = STAGE_TYPES["planetary"].ratios.most, MOST_STAGES - len(others)
        least = next((n for n in range(1, room + 1) if ratio <= most**n), room)
        stacks = [stacks[0] * n for n in (least, least + 1)[: 1 + (least < room and ratio > 7**least)]]
        ranges = {(name,): STAGE_TYPES[name].ratios for name in STACKED}
        stacks += [
            name for name, own in ranges.items() if own.least <= ratio <= own.most and name not in stacks
        ]
    return (with_stage_types(design, stages, (*names[:at], *own, *names[stack.stop :]), at) for own in stacks)
