"""Which gearboxes are printed reducers, and the stages that each may have."""

from collections.abc import Iterator
from typing import Any

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.coaxial import Tier
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.motors.hubs import THICKEST_IN_FLAT_GEAR, takes_flat_gear
from gearwright.sizing.kinds.gearbox.design import MOST_STAGES, GearboxDesign
from gearwright.sizing.kinds.gearbox.printed.stage_types import STACKED, Stacked
from gearwright.sizing.kinds.gearbox.stage_line import with_stage_types
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.stages.table import STAGE_TYPES


def is_printed_reducer(design: GearboxDesign) -> bool:
    """Whether it is to be printed in plastic, and is a line of stages about one axis."""
    tables = [keys.model_dump(exclude_defaults=True) for keys in design.stages or ()]
    if design.process != "print" or not tables or design.housing.style:
        return False
    coaxial = all(each.get("type") in (*STACKED, "auto") for each in tables)
    named = design.gear_material, design.shaft_material, design.housing.material
    plastic = all(material(each).family == "plastic" for each in named if each)
    return coaxial and plastic


def stacked_stages(design: GearboxDesign) -> list[Stacked[Any]]:
    """Those of a design in which none is "auto"."""
    stages, topology = stages_of(design, design.stages or ())
    for link in topology.links:
        if link.shafts != (link.number, link.number + 1):
            raise DesignError(
                f"stages.{link.number}.driver", "a printed reducer cannot branch", "Leave it out"
            )
    return [STACKED[each.keys.type](design, each) for each in stages]


def tier_of(design: GearboxDesign, number: int) -> Tier:
    """That of a stage, but for any input shaft."""
    return Tier(number, design.housing.min_wall, sun_motor(design) if number == 1 else None)


def sun_motor(design: GearboxDesign) -> Motor | None:
    """The motor, whose shaft takes the first sun. Raises DesignError for one that cannot."""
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

    A lone one becomes each count of planetary stages that suits the ratio, and each other type that does.
    """
    stages, ratio = design.stages or (), design.ratio or 0.0
    trains = [tuple("planetary" if keys.type == "auto" else keys.type for keys in stages)]
    if len(stages) == 1 and stages[0].type == "auto" and ratio:
        stages_of(design, stages)  # It refuses the keys of any one type.
        most = STAGE_TYPES["planetary"].ratios.most
        least = next((n for n in range(1, MOST_STAGES + 1) if ratio <= most**n), MOST_STAGES)
        trains = [trains[0] * n for n in (least, least + 1)[: 1 + (least < MOST_STAGES and ratio > 7**least)]]
        ranges = {(name,): STAGE_TYPES[name].ratios for name in STACKED}
        trains += [
            name for name, own in ranges.items() if own.least <= ratio <= own.most and name not in trains
        ]
    return (with_stage_types(design, stages, names) for names in trains)
