"""Chooses a shaft's bearings, whose bore sets all of its other diameters."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.selection import room
from gearwright.sizing.drivetrain.proportions import rough_diameter
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.growth import BearingGrowth, lasts
from gearwright.sizing.drivetrain.shaft_assembly.rating import RatedAssembly
from gearwright.sizing.drivetrain.shaft_assembly.seats import next_diameter
from gearwright.sizing.elements.bearings.catalogue import (
    Bearing,
    bearing,
    special_bearings,
    standard_bearings,
)
from gearwright.sizing.elements.bearings.seals import has_seal
from gearwright.sizing.elements.joints.retaining_rings import retaining_rings
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.shaft_ends import least_bearing_bore
from gearwright.sizing.kinds.gearbox.shaft_places import ShaftPlaces

_STEEL = 7.85e-6  # kg/mm³
# A pair counts as this many times its mass, since it must be set finely and needs a stiffer housing; by
# whether its shaft has a thrust, for which ball bearings would have to be far larger.
_SHIMMED = {False: 2.5, True: 1.2}
_THINNEST_JOURNAL = 0.6  # of the other bearing's bore
_WORTH_A_PART = 0.85  # of its mass, under which a second size of bearing is worth stocking


class NoBearingError(Exception):
    """No bearing of the table suits a shaft. That is no fault of the input, so it is told as a check."""

    def __init__(self, shaft: str, remedy: str) -> None:
        super().__init__(shaft, remedy)
        self.findings = room(f"{shaft}.bearing", 0, 1, "bearings of the table that suit the shaft", remedy)


def suited_bearings(duty: ShaftDuty, fault: Callable[[Bearing], str], remedy: str) -> list[Bearing]:
    """The bearing that is held, or all without a `fault`, by bore. `remedy` is for when there is none."""
    key, held = f"shafts.{duty.number}", duty.keys.bearing
    try:
        entries: Sequence[Bearing] = [bearing(held, duty.catalogue)] if held else _table(duty)
    except DesignError as error:
        raise error.under(key) from None
    if suited := [entry for entry in entries if not fault(entry)]:
        return sorted(suited, key=lambda entry: (entry.bore, entry.mass))
    if held:
        raise DesignError(f"{key}.bearing", f"{held} {fault(entries[0])}", "Use another, or leave it out")
    raise NoBearingError(key, f"No bearing of the table suits it. {remedy}")


def _table(duty: ShaftDuty) -> Sequence[Bearing]:
    return special_bearings() if duty.flanged and duty.catalogue is standard_bearings() else duty.catalogue


def bearing_growth(duty: ShaftDuty, duties: Iterable[ShaftDuty], places: ShaftPlaces) -> BearingGrowth:
    """The search for the bearings that make the lightest shaft, within its share of the room if they can."""
    remedy = "Use a lighter duty, or a smaller end, worm or housing.min_wall"
    sides = held_sides(duty, places)
    options = [larger(sides)] if sides else suited_bearings(duty, _faults(duty, places), remedy)
    least = min(0.6 * float(rough_diameter(duty.running * duty.torque)), options[-1].bore)
    widest = _widest_bearing(duty.number, duties, places)

    meshes = (
        (stage.link, run.stages[stage.link.number])
        for stage in duty.train.stages
        for run in duty.train.runs[:1]
    )
    thrust = any(
        load.axial for link, run in meshes if duty.number in link.shafts for load in run.wheels[0].loads
    )

    def cost(shaft: ShaftAssembly, entry: Bearing) -> tuple[float, float]:
        steel = _STEEL * math.pi / 4 * (1.15 * entry.bore) ** 2 * shaft.length
        return max(entry.outside_diameter, widest), steel + 2 * entry.mass * (
            _SHIMMED[thrust] if entry.paired else 1
        )

    return BearingGrowth([entry for entry in options if entry.bore >= least], cost)


def larger(bearings: Iterable[Bearing]) -> Bearing:
    """The one that a shaft's diameters step up from."""
    return max(bearings, key=lambda entry: (entry.bore, entry.outside_diameter, entry.mass))


def held_sides(duty: ShaftDuty, places: ShaftPlaces) -> tuple[Bearing, Bearing] | None:
    """The lower and the upper bearing, where the design holds two."""
    names = {"bearing": duty.keys.bearing, "second_bearing": duty.keys.second_bearing}
    if not duty.keys.second_bearing:
        return None
    sides = {}
    for key, name in names.items():
        try:
            sides[key] = bearing(name or "", duty.catalogue)
        except DesignError as error:
            raise DesignError(f"shafts.{duty.number}.{key}", error.cause, error.remedy) from None
    lower, upper = sides.values()
    for way, (key, entry) in zip((-1, 1), sides.items(), strict=True):
        unlike = "cannot be set against the other bearing" * (lower.paired != upper.paired)
        if fault := _faults(duty, places, way)(entry) or unlike:
            raise DesignError(f"shafts.{duty.number}.{key}", f"{names[key]} {fault}", "Use another")
    return lower, upper


def lighter_bearings(rated: RatedAssembly, index: int, duty: ShaftDuty, places: ShaftPlaces) -> list[Bearing]:
    """For the lower (0) or the upper (1) end: the lightest that would last, and that of the same bore.

    An end that stands out keeps its bore. Rollers never replace balls, since they need a stiffer housing.
    """
    seat = rated.shaft.supports[index]
    now = seat.bearing
    assert now
    fault = _faults(duty, places, seat.way)
    least = now.bore if seat.way in duty.ends else _THINNEST_JOURNAL * now.bore
    options = [
        entry
        for entry in _table(duty)
        if entry.paired == now.paired
        and (now.has_rollers or not entry.has_rollers)
        and least <= entry.bore <= now.bore
        and entry.outside_diameter <= now.outside_diameter
        and entry.mass < _WORTH_A_PART * now.mass
        and not fault(entry)
    ]
    options.sort(key=lambda entry: (entry.mass, entry.bore))
    lasting = (entry for entry in options if lasts(rated, {seat.name: entry}))
    found = list(islice(lasting, 1))
    if found and found[0].bore != now.bore:
        alike = (entry for entry in options[options.index(found[0]) :] if entry.bore == now.bore)
        found += islice((entry for entry in alike if lasts(rated, {seat.name: entry})), 1)
    return found


def _faults(duty: ShaftDuty, places: ShaftPlaces, way: int = 0) -> Callable[[Bearing], str]:
    """Tells why a bearing cannot serve at the lower (−1) or the upper (1) end, or at both (0)."""
    stages = [stage for stage in duty.train.stages if duty.number in stage.link.shafts]
    wheels = [stage.wheels[stage.link.shafts.index(duty.number)] for stage in stages]
    overhung, worms = duty.number in places.overhung, [each.gear for each in wheels if each.form.passes_wall]
    outside = way in duty.ends if way else bool(duty.ends)
    crossed, least_bore = any(stage.crossed for stage in stages), least_bearing_bore(duty, outside=outside)

    def fault(entry: Bearing) -> str:
        if entry.type == "thrust" or entry.radial_only:
            return "cannot both carry and locate the shaft"
        if bool(entry.flange_width) != duty.flanged:
            return (
                "has no flange to hold it in its plate"
                if duty.flanged
                else "has a flange, which suits an open frame"
            )
        if outside and not duty.flanged and not has_seal(entry.bore):
            return "has no lip seal of its bore"
        if not entry.paired and crossed:
            return "has too much end play for a bevel or a worm stage, which needs a tapered or angular pair"
        if entry.bore < least_bore:
            return "does not pass over the shaft's end, or leaves no wall round its bore"
        if overhung and entry.bore not in retaining_rings("shaft"):
            return "has no retaining ring of its bore"
        if (
            entry.inner_ring_diameter
            < (entry.bore if overhung else next_diameter(entry.bore)) + 2 - duty.flanged
        ):
            return "has too thin an inner ring for a spacer to bear on"
        thin = entry.outside_diameter - entry.inner_ring_diameter < 2 * duty.min_wall
        if thin and not duty.keys.bearing and not duty.flanged:
            return "is too thin for the spigot of a cover"
        if any(entry.outside_diameter < worm.tip_diameter + 1 for worm in worms):
            return "has too small a bore in the wall for the worm to pass"
        return ""

    return fault


def _widest_bearing(number: int, duties: Iterable[ShaftDuty], places: ShaftPlaces) -> float:
    """The outside diameter that is this shaft's share of the room between it and its neighbours, in mm."""
    sizes = {duty.number: float(rough_diameter(duty.running * duty.torque)) + 7 for duty in duties}
    shares = (
        2
        * (math.dist(place, places.parallel[number]) - places.spacing.bridge)
        * sizes[number]
        / (sizes[number] + sizes[other])
        for other, place in places.parallel.items()
        if other != number and number in places.parallel
    )
    return min(shares, default=math.inf)
