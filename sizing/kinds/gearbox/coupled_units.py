"""A train that fits no single housing, as gear units on one baseplate, joined by keyed sleeves.

A shaft that is coupled becomes two, and the shafts after it move up one number. In mm and N·m.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import mm, pure
from gearwright.sizing.core.results import Check, Findings, Sized
from gearwright.sizing.core.selection import has_room, room
from gearwright.sizing.drivetrain.shaft_assembly.hubs import hub_fillet
from gearwright.sizing.drivetrain.shaft_assembly.seats import STOCK_DIAMETERS, Seat
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import DOWN, ORIGIN, UPRIGHT, Axis, Y, Z
from gearwright.sizing.drivetrain.space.blocks import Block, bounds_of, gap
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.joints.keys import KEY_STEEL
from gearwright.sizing.elements.shafts.strength import section_safety
from gearwright.sizing.housings.baseplate import Stand, size_baseplate, upright_thickness
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.kinds.gearbox.coupled_measures import coupled_findings
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty, shaft_duties, shaft_keys, with_shafts
from gearwright.sizing.kinds.gearbox.gear_bodies import Weight, ring_weight
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.shaft_places import place_shafts
from gearwright.sizing.kinds.gearbox.stages import of_all_gears
from gearwright.sizing.kinds.gearbox.train_rating import shaft_findings
from gearwright.sizing.kinds.gearbox.unit import Gearbox, size_unit
from gearwright.sizing.parts.shapes import Bore, Shape, Step, Turned, Vector

SLEEVE_PLAY = 1.0  # between the shoulders of its two shafts
MISALIGNMENT = 0.03  # between the axes of the two shafts, that a rigid sleeve allows
_BETWEEN_ENDS = 2.0
_BETWEEN_UNITS = 10.0
_ROUND_OPENINGS = 6.0  # of an upright, beyond its frame
_STOUTER = 1.1  # beyond what its stress asks, since a thicker end has other notches
_OF_A_FREE_END = ("end", "both_ends", "radial_force", "tilting_moment", "thrust")
_ALIGNMENT = (
    "This train fits no single housing, so its units are coupled on a bed. The sleeves are rigid: align each "
    f"pair of shafts within {MISALIGNMENT:g} mm, or use flexible couplings. The bed is not rated: bolt it to "
    "a stiff base."
)


@dataclass(frozen=True)
class Coupling:
    """A sleeve from z = 0, on the end of the shaft `driver`."""

    driver: int
    shape: Shape
    diameter: float
    weight: Weight


@dataclass(frozen=True)
class Tandem:
    """The whole train, its units with the frame of each on the baseplate, and the couplings between them."""

    train: Train
    units: tuple[Gearbox, ...]
    frames: tuple[Axis, ...]
    couplings: tuple[Coupling, ...]
    baseplate: Housing

    @property
    def block(self) -> Block:
        """The block round all but the shafts' ends."""
        placed = (unit.block.carried(frame) for unit, frame in zip(self.units, self.frames, strict=True))
        return bounds_of([self.baseplate.block, *placed])

    @property
    def turning_mass(self) -> float:
        """Of the gears, shafts and sleeves, kg."""
        return sum(unit.turning_mass for unit in self.units) + sum(c.weight.mass for c in self.couplings)

    @property
    def inertia(self) -> float:
        """Of the same at shaft 1, kg·m²."""
        driving = zip(self.units, self.couplings, strict=False)
        sleeves = sum(each.weight.inertia * unit.train.turns(each.driver) ** 2 for unit, each in driving)
        return sum(unit.inertia for unit in self.units) + sleeves


def coupled_shafts(train: Train, framed: bool = False) -> tuple[int, ...]:
    """The fewest shafts to couple, the fastest preferred. A train that branches is never divided.

    The first unit of one that is `framed` has parallel shafts alone.
    """
    if len(train.inputs) > 1 or len(train.outputs) > 1:
        return ()
    inner = sorted({stage.link.driven for stage in train.stages})[:-1]
    choices = (shafts for count in range(len(inner) + 1) for shafts in combinations(inner, count))
    return next((shafts for shafts in choices if _can_be_housed(units_of(train, shafts), framed)), ())


def _can_be_housed(units: Sequence[Train], framed: bool) -> bool:
    """Whether each fits one housing, from which its coupled shafts stand out level."""
    if framed and any(stage.crossed for stage in units[0].stages):
        return False
    for unit in units:
        sites = {stage.link.site for stage in unit.stages}
        if sites == {"coaxial"}:
            continue
        if sites != {"walls"}:
            return False
        try:
            upright = place_shafts(unit).upright
        except DesignError:
            return False
        if upright - {*units[0].inputs, *units[-1].outputs}:
            return False
    return True


def units_of(train: Train, coupled: Sequence[int]) -> list[Train]:
    """The units of a train that does not branch."""
    units = []
    for count, (first, last) in enumerate(pairwise((*train.inputs, *coupled, *train.outputs))):
        own = (stage for stage in train.stages if first <= stage.link.driver < last)
        stages = [
            replace(s, link=replace(s.link, shafts=tuple(n + count for n in s.link.shafts))) for s in own
        ]
        units.append(train.part(stages))
    return units


def size_coupled_units(design: GearboxDesign, train: Train, coupled: Sequence[int]) -> Sized[Tandem]:
    """The units one after another, each with an input end as thick as the end that drives it."""
    units: list[Gearbox] = []
    findings, keys, sense = Findings(warnings=(_ALIGNMENT,)), design.housing, 1
    design, trains = _with_output_last(design, len(train.shafts), len(coupled)), units_of(train, coupled)
    asked = design
    jacketed = keys.cooling == "jacket" and any(map(_is_round, trains))
    for number, own in enumerate(trains, 1):
        if units:
            end = units[-1].shafts[-1].ends[0]
            design = _coupled(design, own.inputs[0], end)
            sense *= -end.way * (1 if _is_round(own) else -1)
            if design.motor_count > 1:  # Only the motors need their style, and grease.
                plain = {"style": None, "lubricant": "oil" if keys.lubricant == "oil" else None}
                design = design.model_copy(update={"housing": keys.model_copy(update=plain)})
        if jacketed and not _is_round(own):
            plain = {"cooling": None, "coolant_temperature": None}
            design = design.model_copy(update={"housing": design.housing.model_copy(update=plain)})
        unit = size_unit(design, own if sense > 0 else own.reversed(), f"unit-{number}")
        # Each housing finds its own wall, screws and cooling, unless the design holds them for all.
        assert isinstance(unit.resolved, GearboxDesign)
        design, findings = unit.resolved.model_copy(update={"housing": keys}), findings + unit.findings
        if units and (stouter := _stouter(asked, own.inputs[0], end.diameter, unit.findings)):
            return size_coupled_units(stouter, train, coupled)
        if not unit.record:
            return Sized(design, None, findings)
        units.append(unit.record)
        findings += shaft_findings(unit.record.train)

    stands, couplings = [_stand(units[0])], []
    for before, after in pairwise(units):
        driver, driven = before.shafts[-1], after.shafts[0]
        stand, length = _next_stand(driver, driven, stands, _stand(after), travel_into_upright(after))
        duty = shaft_duties(design, before.train, ())[driver.number]
        coupling, rated = _sleeve(driver, driven, length, duty)
        findings += rated + _sleeve_room(coupling, driver, stands[-1])
        stands[-1] = _opened(stands[-1], driver, coupling)
        stands.append(stand)
        couplings.append(coupling)
    findings += of_all_gears(design, train, coupled_findings(units))
    frames = tuple(stand.frame for stand in stands)
    record = Tandem(train, tuple(units), frames, tuple(couplings), size_baseplate(stands))
    return Sized(design, record if has_room(findings) else None, findings)


def _is_round(unit: Train) -> bool:
    return unit.stages[0].link.site == "coaxial"


def _with_output_last(design: GearboxDesign, shafts: int, coupled: int) -> GearboxDesign:
    """A table for the last of the `shafts` before any was `coupled` is the output's, if it has a free end."""
    tables = design.shafts or ()
    if len(tables) != shafts or all(
        getattr(tables[-1], n) == getattr(ShaftKeys(), n) for n in _OF_A_FREE_END
    ):
        return design
    return design.model_copy(update={"shafts": (*tables[:-1], *[ShaftKeys()] * coupled, tables[-1])})


def _stouter(design: GearboxDesign, number: int, diameter: float, rated: Findings) -> GearboxDesign | None:
    """With a thicker end to drive that shaft, if that is too weak for the end before it, as plastic is.

    None if it is strong enough, or if the design holds that end.
    """
    keys = shaft_keys(design, number - 1)
    own = (c for c in rated.checks if not c.ok and ("shaft", f"shafts.{number}") in c.about)
    lacks = [check.limit / check.value for check in own if check.code in ("shaft.fatigue", "shaft.yield")]
    if not lacks or keys.end_diameter or keys.bearing:
        return None
    least = _STOUTER * diameter * math.cbrt(max(lacks))
    size = next((each for each in STOCK_DIAMETERS if each >= least), None)
    return with_shafts(design, {number - 1: keys.model_copy(update={"end_diameter": size})}) if size else None


def _coupled(design: GearboxDesign, number: int, driving: Seat) -> GearboxDesign:
    """The design in which the end of that shaft suits the sleeve on the end before it."""
    for shaft in (number - 1, number):
        for name in _OF_A_FREE_END:
            if getattr(shaft_keys(design, shaft), name) != getattr(ShaftKeys(), name):
                cause = f"shafts {number - 1} and {number} are coupled, for the train fits no single housing"
                remedy = "Leave it out, or move it to the last shaft"
                raise DesignError(f"shafts.{shaft}.{name}", cause, remedy)
    keys = shaft_keys(design, number)
    if keys.end_diameter not in (None, driving.diameter):
        cause = f"it is coupled to an end of {driving.diameter:g} mm"
        raise DesignError(f"shafts.{number}.end_diameter", cause, f"Give it for shaft {number - 1} instead")
    return with_shafts(design, {number: keys.model_copy(update={"end_diameter": driving.diameter})})


def _stand(unit: Gearbox) -> Stand:
    """As the first unit stands: on its feet with any upright shaft ends, or lying level on its flange."""
    block, footing, motor = unit.block, unit.housing.bedding, unit.layout.interior.motor
    assert footing
    block = bounds_of([block, *unit.motor.envelopes]) if unit.motor else block
    if footing.bore:
        heads = footing.height - footing.screws.grip - footing.screws.screw.size.head_height
        block = block.spanning(
            2, min(block.low[2], heads), block.high[2] + (motor.bought.body_length if motor else 0)
        )
        return Stand(block, footing, _facing(Z, axes.reversed_direction(Y)))
    seats = unit.layout.interior.motor_seats
    motors = [each.axis.cylinder("", 0.0, each.motor.body_length, each.motor.widest) for each in seats]
    if footing.openings:
        beyond = footing.points[0][1] + upright_thickness(footing.screws)
        block = bounds_of([block, *motors]).grown(dict.fromkeys(((0, -1), (0, 1), (2, 1)), _ROUND_OPENINGS))
        return Stand(block.spanning(1, block.low[1], max(block.high[1], beyond)), footing, UPRIGHT)
    upright = (shaft for shaft in unit.shafts if shaft.axis.direction[2])
    ends = (s.axis.cylinder("", s.turned.start, s.turned.start + s.length, s.bearing.bore) for s in upright)
    return Stand(bounds_of([block, *ends, *motors]), footing, UPRIGHT)


def travel_into_upright(unit: Gearbox) -> float:
    """How far a unit with a flange or a frame is slid along its axis: all that stands beyond that face."""
    footing, output = unit.housing.bedding, unit.shafts[-1]
    if not (footing and footing.upright):
        return 0.0
    ends = [output.axis.point(output.turned.start + each) for each in (0.0, output.length)]
    if footing.bore:
        return float(math.ceil(footing.height - min(z for _, _, z in (*ends, unit.block.low)) + 0.5))
    return float(math.ceil(max(y for _, y, _ in (*ends, unit.block.high)) - footing.points[0][1] + 0.5))


def _facing(own: Vector, level: Vector) -> Axis:
    """The frame that turns a unit's `own` direction into a level one. Its Z stays up if it can."""
    before, after = Axis(ORIGIN, Y if own[2] else Z, own), Axis(ORIGIN, Z, level)
    return Axis(ORIGIN, after.vector(before.own_vector(Z)), after.vector(before.own_vector(axes.X)))


def _next_stand(
    driver: GearShaft, driven: GearShaft, stands: Sequence[Stand], stand: Stand, travel: float
) -> tuple[Stand, float]:
    """A stand as near as it clears the others in plan, and the gap between the shafts' shoulders.

    Its unit is lowered that `travel` short of its upright, where it must clear their rails and uprights.
    """
    out, into, last = driver.ends[0], driven.ends[0], stands[-1].frame
    way = last.vector(driver.axis.outward(out.way))
    turned = _facing(driven.axis.outward(into.way), axes.reversed_direction(way))
    shoulder = last.shifted(driver.axis.point(out.shoulder)).origin
    touching = axes.along(shoulder, turned.vector(driven.axis.point(into.shoulder)), -1)
    length = out.step.length + into.step.length + _BETWEEN_ENDS
    tops = (post.carried(each.frame) for each in stands for post in each.posts())
    posts = [each.spanning(2, -1e6, each.high[2]) for each in tops]
    bar = driven.axis.cylinder("", driven.turned.start, driven.turned.start + driven.length, into.diameter)
    bodies = stand.block, bounds_of([bar])
    while True:
        stand = replace(stand, frame=replace(turned, origin=axes.along(touching, way, length)))
        short = replace(turned, origin=axes.along(touching, way, length - travel))
        clear = not travel or all(gap(own.carried(short), post) >= 1 for own in bodies for post in posts)
        if clear and all(gap(stand.room, o.room.spanning(2, -1e6, 1e6)) >= _BETWEEN_UNITS for o in stands):
            return stand, length
        length += 5


def _sleeve(driver: GearShaft, driven: GearShaft, span: float, duty: ShaftDuty) -> tuple[Coupling, Findings]:
    """Of the steel that the ends' keys are rated against, and weakest over the keyway."""
    key = max((shaft.ends[0].key for shaft in (driver, driven)), key=lambda each: each.count)
    bore, steel, length = driver.ends[0].diameter, material(KEY_STEEL), span - SLEEVE_PLAY
    slotted = bore + 2 * key.section.hub_depth
    diameter = float(math.ceil(max(1.5 * bore, slotted + 0.3 * bore + 3)))
    half = Step(bore, length / 2, "bore", "H7", chamfer=hub_fillet(bore) + 0.1, role="hub bore")
    shape: Shape = (
        Turned((Step(diameter, length, chamfer=0.5),)),
        Bore((half,)),
        Bore((half,), (0.0, 0.0, length), DOWN),
        *key.keyways(0.0, length),
    )
    safety = section_safety(0, duty.peak * duty.torque, diameter, slotted, steel.yield_strength)
    method, remedy = "von Mises, in the tube outside the keyway", "Use a larger end_diameter"
    check = Check("yield_safety", pure(safety), duty.min_safety, "min", method, remedy, code="shaft.yield")
    findings = Findings({"diameter": mm(diameter), "length": mm(length)}, (check,))
    coupling = Coupling(driver.number, shape, diameter, ring_weight(bore, diameter, length, steel))
    return coupling, findings.under(f"coupling-{driver.number}")


def _opened(stand: Stand, driver: GearShaft, coupling: Coupling) -> Stand:
    """With the opening round its output wide enough for the sleeve."""
    x, _, z = driver.axis.origin
    openings = tuple(
        (at, max(size, coupling.diameter + 4) if math.dist((x, z), at[::2]) < 1 else size)
        for at, size in stand.footing.openings
    )
    return replace(stand, footing=replace(stand.footing, openings=openings))


def _sleeve_room(coupling: Coupling, driver: GearShaft, stand: Stand) -> Findings:
    """A flange's upright and its screws may reach beyond the shoulder of its output."""
    if not stand.footing.bore or stand.block.low[2] > driver.axis.point(driver.ends[0].shoulder)[2]:
        return Findings()
    spare, remedy = (stand.footing.bore - coupling.diameter) / 2, "Use a smaller end_diameter"
    return room(f"coupling-{driver.number}", spare, 1, "to the upright round it", remedy)
