"""What a design needs for several motors: a plain pair that gathers them, and a housing that seats them."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.housings.table import STYLES
from gearwright.sizing.kinds.gearbox.design import MOST_STAGES, GearboxDesign
from gearwright.sizing.kinds.gearbox.given import Record
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.stages.table import AnyStageKeys

_GATHERED = (
    "The first stage has one input, so a spur stage was put before it to gather the motors. "
    "Every stage and shaft has moved up one number."
)


def size_with_motors(design: GearboxDesign, size: Callable[[GearboxDesign], Sized[Record]]) -> Sized[Record]:
    """Sizes it in the first housing in which it passes."""
    gathered, errors = _with_gathering_stage(design), []

    def trials() -> Iterator[Sized[Record]]:
        sized = None
        for each in seating_motors(gathered):
            try:
                sized = size(each)
            except DesignError as error:
                errors.append(error)
            else:
                yield sized
        if sized is None:
            raise errors[0]

    best = first_passing(trials())
    return replace(best, findings=best.findings + Findings(warnings=(_GATHERED,) * (gathered is not design)))


def _with_gathering_stage(design: GearboxDesign) -> GearboxDesign:
    """The design with a spur stage before a first one that cannot take a pinion from each motor."""
    if not design.motor:
        raise DesignError("motor_count", "no motor is named", "Give `motor`, or leave this out")
    if design.center_distance:
        raise DesignError("center_distance", "several motors have no one axis", "Leave it out")
    if not design.stages:
        return design
    stages, topology = stages_of(design, design.stages)
    first, on_input = stages[0], [link for link in topology.links if link.driver == 1]
    if first.site == "outside":
        cause = "a belt or a chain before the gears takes one motor"
        raise DesignError(
            "motor_count", cause, "Put that drive last, behind the gears that gather the motors"
        )
    plain = first.site == "walls" and first.shaft_count == 2 and not (first.turns_corner or first.keys.speed)
    if plain and len(on_input) == 1:
        return design
    if len(stages) == MOST_STAGES:
        cause = f"a stage to gather them would make more than {MOST_STAGES}"
        raise DesignError("motor_count", cause, "Leave a stage out")
    # It shares the ratio with the others, unless each of those has its own.
    shares = design.ratio and not all(each.held_ratio or each.keys.ratio for each in stages)
    moved = (
        keys.model_copy(update={name: n + 1 for name in ("driver", "driven") if (n := getattr(keys, name))})
        for keys in design.stages
    )
    shafts = (ShaftKeys(), *design.shafts) if design.shafts else None
    gathering = AnyStageKeys() if shares else AnyStageKeys(ratio=1)
    return design.model_copy(update={"stages": (gathering, *moved), "shafts": shafts})


def seating_motors(design: GearboxDesign) -> Iterator[GearboxDesign]:
    """The design in each housing that it allows and that seats several motors, the usual one first.

    A motor's shaft has no seal, so a closed housing is greased unless oil is asked for.
    """
    keys, suited = design.housing, [name for name, style in STYLES.items() if "motor_seats" in style.holds]
    if keys.style and keys.style not in suited:
        remedy = "Use " + " or ".join(f'"{name}"' for name in suited)
        raise DesignError("housing.style", f'"{keys.style}" carries one motor', remedy)
    for name in [keys.style] if keys.style else suited[:: -1 if design.process in ("print", "laser") else 1]:
        lubricant = keys.lubricant or (None if STYLES[name].greased else "grease")
        yield design.model_copy(
            update={"housing": keys.model_copy(update={"style": name, "lubricant": lubricant})}
        )
