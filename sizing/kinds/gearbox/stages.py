"""A gearbox's design as the stages and the topology of a drivetrain."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.stage_type import SharedKeys, StageKeys, StageType, Warming
from gearwright.sizing.drivetrain.topology import Topology, topology_of
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.bearings.lubrication import Lubrication
from gearwright.sizing.elements.gears.cylindrical.dimensions import Hand
from gearwright.sizing.elements.motors.catalogue import motor_of
from gearwright.sizing.elements.motors.hubs import THICKEST_IN_FLAT_GEAR, takes_gear
from gearwright.sizing.elements.motors.pinions import MotorPinions
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.oil import least_area
from gearwright.sizing.housings.table import STYLES
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.stages.table import STAGE_TYPES, AnyStageKeys, stage_of

_TURNED_WALL = 1.0  # mm

_WITHOUT_FITS = 0.2  # mm of backlash, for the centres of a housing that is printed or cut from sheet

_OWN_FORMS: dict[str | None, tuple[str, str]] = {
    "print": (
        "printer",
        "A printed reducer is all of plastic, has no housing.style, and takes at most one spur, helical or "
        "belt stage at each end. Change the stages so, or print the others as a gearbox of their own.",
    ),
    "laser": (
        "laser",
        "A gearbox of flat parts is a plain line of spur, planetary, stepped-planetary, wolfrom and "
        "cycloidal stages on hexagon bar, with no housing.style, .mount or .wall, and no motor whose shaft "
        f"is plain or over Ø{THICKEST_IN_FLAT_GEAR:g}. Change it so, or leave out `process`.",
    ),
}


def motor_pinions(design: GearboxDesign) -> MotorPinions | None:
    """Its motors, if they have pinions on their own shafts: on an open frame, or several on a shell."""
    style = STYLES[design.housing.style] if design.housing.style else None
    if design.motor and style and "motor_seats" in style.holds and (style.greased or design.motor_count > 1):
        return MotorPinions(motor_of(design.motor), design.motor_count, on_pad=not style.greased)
    return None


def round_lubrication(design: GearboxDesign) -> Lubrication:
    """That of whatever runs among the gears in a round casing: their oil, or a grease of that grade."""
    given, oiled = design.rating.oil_cleanliness, design.housing.oiled
    cleanliness = None if given == "not counted" else given
    return Lubrication(
        design.rating.oil, cleanliness if oiled and cleanliness else "clean", not oiled, bool(cleanliness)
    )


def with_round_walls(design: GearboxDesign) -> GearboxDesign:
    """A round casing that is all turned from metal can have thinner walls than the usual."""
    keys, (stages, _) = design.housing, stages_of(design, design.stages or [AnyStageKeys()])
    belled = design.motor and (keys.oiled or not takes_gear(motor_of(design.motor), math.inf, 0.0))
    if belled or "min_wall" in keys.model_fields_set or material(keys.material).family == "plastic":
        return design
    if any(stage.site == "walls" for stage in stages) or design.process not in (None, "machine"):
        return design
    return design.model_copy(update={"housing": keys.model_copy(update={"min_wall": _TURNED_WALL})})


def machined_findings(design: GearboxDesign) -> Findings:
    """For a train with a stage about one axis that has no form for the process that it asks for."""
    sites = [STAGE_TYPES[keys.type].site for keys in design.stages or ()]
    if design.process not in _OWN_FORMS or "coaxial" not in sites:
        return Findings()
    tool, rule = _OWN_FORMS[design.process]
    warning = (
        f"This is no design for a {tool}: its round casing and what turns in it are drawn as machined, and "
        f"any other unit is coupled to it on a bed. {rule}"
    )
    return Findings(warnings=(warning,))


def of_all_gears(design: GearboxDesign, train: Train, measures: Findings) -> Findings:
    """Those of a train that has all the design's gears; under `gears` if it lacks a belt or a chain."""
    sites = [STAGE_TYPES[keys.type].site for keys in design.stages or ()]
    if len(train.stages) != len(sites) - sites.count("outside"):
        return Findings()
    return measures.under("gears") if "outside" in sites else measures


def _warming(keys: HousingKeys) -> Warming:
    """It gets a fan only once still air is not enough, and a cooler only holds it at its limit."""
    area = least_area(keys.model_copy(update={"cooling": keys.cooling or "natural"}), 1.0)
    return Warming(keys.ambient_temperature, keys.max_oil_temperature, area or math.inf)


def stages_of(design: GearboxDesign, tables: Sequence[StageKeys]) -> tuple[list[StageType[Any]], Topology]:
    """Those stages in a design, with their defaults written in, and the shafts that they join."""
    rough = design.process_of("housing") == "print" or design.sheet
    shared = SharedKeys(
        design.duty,
        design.rating,
        design.rating.shaft_factor,
        design.ratio_tolerance,
        design.print_allowance,
        design.gear_material,
        design.shaft_material,
        least_area(design.housing, 1.0),
        round_lubrication(design),
        design.rating.min_shaft_safety,
        design.stock_teeth,
        process=design.process,
        backlash=_WITHOUT_FITS if rough and not design.print_allowance else None,
        warming=_warming(design.housing) if design.rating.temperature is None else None,
    )
    bare = design.motor and not design.housing.oiled  # A motor's own shaft has no seal against oil.
    motor = motor_of(design.motor) if design.motor and bare else None
    first = replace(shared, pinions=motor_pinions(design), motor=motor)
    given = [
        stage_of(keys, replace(shared if index else first, last=index == len(tables) - 1))
        for index, keys in enumerate(tables)
    ]
    topology = topology_of(given, design.selected_speed, design.load_cases)
    stages = []
    hands: dict[int, Hand] = {}
    for stage, link in zip(given, topology.links, strict=True):
        keys, hand = stage.completed(hands.get(link.driver))
        stages.append(stage_of(keys, stage.shared))
        if hand:
            hands[link.driven] = hand
    return stages, topology
