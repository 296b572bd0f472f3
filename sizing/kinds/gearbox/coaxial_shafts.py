"""The shafts of a line of stages in a round casing. Power flows down the Z axis. In mm.

A shaft has the head of a stage, or the input's end, at the top. Both bearings go on from below, one on each
side of a lip in the casing, and a ring holds them. So they pass over whatever drives the next stage.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import cast

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.coaxial import Core
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.duty import LoadCase
from gearwright.sizing.drivetrain.shaft_assembly.layout import SLIDING, core_step, lay_out, ring_room
from gearwright.sizing.drivetrain.shaft_assembly.rating import sparing_reliefs
from gearwright.sizing.drivetrain.shaft_assembly.seats import (
    CHAMFER,
    Seat,
    bearing_seat,
    bearing_slope,
    seal_land,
)
from gearwright.sizing.drivetrain.space.axes import DOWN, UPRIGHT, Axis
from gearwright.sizing.drivetrain.stage import Link
from gearwright.sizing.drivetrain.train import Run
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.seals import Seal, has_seal, shaft_seal
from gearwright.sizing.elements.joints.retaining_rings import retaining_rings
from gearwright.sizing.elements.shafts.beam import Load
from gearwright.sizing.elements.shafts.finishing import centre_hole
from gearwright.sizing.kinds.gearbox.bearing_choice import suited_bearings
from gearwright.sizing.kinds.gearbox.coaxial_drives import Joined, joined
from gearwright.sizing.kinds.gearbox.coaxial_flange import Flange, flange_on, rated_moments
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft, shaft_sizes
from gearwright.sizing.kinds.gearbox.hollow_shafts import bored, lighter_bores
from gearwright.sizing.kinds.gearbox.mounts import Mount
from gearwright.sizing.kinds.gearbox.shaft_ends import flanges_on, least_bearing_bore, shaft_end
from gearwright.sizing.kinds.gearbox.shaft_rating import load_cases, rate_gear_shaft
from gearwright.sizing.parts.shapes import Bore, Holes, Shape, Step, Teeth, adds_material

END_PLAY = 0.1
_COLLAR = 2.5
_UNDER_CENTRE = 1.5  # of metal below a head's centre hole, which keeps the lubricant in
_BEYOND_SEAL = 1.0  # of its land, at each side


@dataclass(frozen=True)
class CoaxialShaft:
    """A rated shaft, whose upper bearing has its top at height 0.

    It is `joined` to the stage below, whose core has its own 0 at the height `origin`. A shaft that stands
    out of oil has a `seal`, whose frame is at the side that faces the oil.
    """

    shaft: GearShaft
    above: Core | None = field(repr=False)
    joined: Joined | None
    origin: float
    flange: Flange | None
    seal: tuple[Seal, Axis] | None
    cases: Sequence[LoadCase] = field(default=(), compare=False)
    findings: Findings = field(default_factory=Findings, compare=False)

    @property
    def shape(self) -> Shape:
        """From z = 0 at its lower end."""
        shaft = self.shaft
        own = _hollowed(self.flange, shaft, self.above, 0.0)
        shape = replace(shaft, features=own).shape_from(shaft.turned.start)
        if not self.above:
            return shape
        # The centre hole in a head suits the shaft under it, and leaves a face for a sun to stand on.
        centre = centre_hole(min(shaft.bearing.bore, self.above.drive.root), shaft.length, 1)
        shape = tuple(
            centre
            if isinstance(each, Bore) and each.start == centre.start and each.steps[0].role == "centre hole"
            else each
            for each in shape
        )
        shape = tuple(each for each in shape if each is not centre or not self.above.head.bored)
        count = sum(map(adds_material, shape))
        return *shape[:count], *self.above.head.features(shaft.length), *shape[count:]


@dataclass(frozen=True)
class _Place:
    """A shaft between the stage `above`, whose head it has, and the one `below`, which it drives."""

    duty: ShaftDuty
    above: Core | None
    below: Core | None
    oiled: bool

    @property
    def steel(self) -> Material:
        """That of any teeth that are cut on it."""
        cut = [self.above.head.material] if self.above and self.above.head.material else []
        cut += [self.below.drive.material] if self.below and self.below.drive.mounting == "cut" else []
        if len(set(cut)) > 1:
            cause = f"it is cut on shaft {self.duty.number} with a ring of {cut[0].name}"
            raise DesignError(
                f"stages.{self.link(0).number}.sun.material", cause, "Use that, or floating = true"
            )
        return cut[0] if cut else self.duty.material

    def link(self, place: int) -> Link:
        """Of the stage that has the shaft as its driver (0) or as its driven shaft (1)."""
        return next(s.link for s in self.duty.train.stages if s.link.shafts[place] == self.duty.number)

    @property
    def flanged(self) -> bool:
        return self.duty.keys.end == "flange" and not self.below


def lightest_shaft(duty: ShaftDuty, above: Core | None, below: Core | None, oiled: bool) -> CoaxialShaft:
    """The shaft from the stage above to the stage below, or to an end."""
    place = _Place(duty, above, below, oiled)
    found = first_passing(_candidates(place))
    if duty.keys.bore != "auto" or not found.findings.ok or place.flanged:
        return found
    held = ({"bearing": found.shaft.bearing.designation, "bore": each} for each in lighter_bores(found.shaft))
    places = (replace(place, duty=replace(duty, keys=duty.keys.model_copy(update=each))) for each in held)
    return next((each for own in places for each in _candidates(own) if each.findings.ok), found)


def _candidates(place: _Place) -> Iterator[CoaxialShaft]:
    duty = place.duty
    joint = joined(place.below, duty, place.steel) if place.below else None
    least = max(least_bearing_bore(duty), joint.passes if joint else 0, 17 * place.flanged)
    wanted = f"a deep-groove bearing of at least {least:.1f} mm bore, to pass over the sun or the end"

    def fault(entry: Bearing) -> str:
        suits = (
            entry.type == "deep-groove"
            and not entry.flange_width
            and entry.bore >= least
            and entry.bore in retaining_rings("shaft")
            and (has_seal(entry.bore) or not place.oiled)
        )
        return "" if suits else f"is not {wanted}"

    weak, entries = 0.0, suited_bearings(duty, fault, f"It needs {wanted}. Use a smaller sun, or spur stages")
    for entry in (entry for entry in entries if entry.bore > weak):
        flange = flange_on(entry, duty, place.steel) if place.flanged else None
        if flange and not flange.findings.ok and entry.bore < entries[-1].bore:
            weak = entry.bore
            continue
        own = _shaped(place, entry, joint, flange)
        shaft = own.shaft if flange else bored(own.shaft, duty)
        cases = list(load_cases(shaft, duty, partial(_stage_loads, place, own)))
        rated = rate_gear_shaft(shaft, duty, cases)
        if duty.keys.bearing:
            rated = sparing_reliefs(rated, partial(rate_gear_shaft, duty=duty, cases=cases))
            shaft = cast(GearShaft, rated.shaft)
        weak = weak if rated.shaft_ok else entry.bore
        findings = shaft_sizes(shaft) + rated.findings
        if flange:
            findings += flange.findings + rated_moments(
                entry, shaft.supports[1].at - shaft.supports[0].at, duty
            )
        yield replace(own, shaft=shaft, cases=cases, findings=findings)


def _hollowed(flange: Flange | None, shaft: ShaftAssembly, above: Core | None, face: float) -> Shape:
    """A flange's bore and holes.

    The bore ends under the head, or within it if that clears the pins' seats.
    """
    if not flange or not above:
        return ()
    diameter, plate = shaft.supports[0].diameter, above.head.plate
    holes = (each for each in above.head.shape if isinstance(each, Holes))
    clear = all(2 * math.hypot(*each.mouths[0][:2]) - each.diameter > 0.9 * diameter for each in holes)
    floor = (
        max(plate.length / 2, 3.0)
        if clear and plate.diameter > diameter and not above.head.bored
        else plate.length + _COLLAR
    )
    centre = centre_hole(min(diameter, above.drive.root), 0.0, 1)
    floor = max(floor, sum(step.length for step in centre.steps) + _UNDER_CENTRE)
    return flange.features(face, shaft.length - floor, diameter)


def _seal(least: float, entry: Bearing, duty: ShaftDuty) -> Seal:
    """For a land of at least that diameter. The bearing goes in through its seat."""
    land = next((size for size in range(math.ceil(least), 301) if has_seal(size)), least)
    seal = shaft_seal(float(land), duty.top_speed, duty.lubrication.oil.temperature + 15)
    return replace(seal, outside_diameter=max(seal.outside_diameter, entry.outside_diameter))


def _shaped(place: _Place, entry: Bearing, joint: Joined | None, flange: Flange | None) -> CoaxialShaft:
    duty, above, steel = place.duty, place.above, place.steel
    bent = duty.keys.radial_force or duty.keys.tilting_moment
    lip = math.ceil(0.6 * entry.bore if bent or not (joint or flange) else 0.15 * entry.bore + 2)
    low, fitted = -2 * entry.width - lip - END_PLAY, Step(entry.bore, 0, fit=SLIDING, chamfer=CHAMFER)
    lower, upper = (
        bearing_seat(number, entry, start, 0.0, way=-1, max_slope=bearing_slope(entry))
        for number, start in ((1, low), (2, -entry.width))
    )
    # The ring leaves the lower bearing its end play. One ground length runs through both bearings.
    lower = replace(lower, shift=END_PLAY, retainer="ring", ring_thrust=0.0, lead=fitted)
    upper, land = replace(upper, lead=upper.step), low - ring_room(lower)
    collar = Step(math.ceil(entry.shaft_shoulder), 0, fillet=1.0, chamfer=0.3)
    seats, ends, cut, seal, origin = [], [], [], None, 0.0
    if above:
        seats.append(Seat("carrier", _COLLAR, above.head.plate))
    elif place.oiled:
        seal = _seal(entry.shaft_shoulder, entry, duty), UPRIGHT.at(3 + _BEYOND_SEAL)
        collar = replace(seal_land(seal[0].shaft), chamfer=0.3)
        ends.append(shaft_end(duty, 1, seal[1].origin[2] + seal[0].width + _BEYOND_SEAL, entry, steel))
    else:
        ends.append(shaft_end(duty, 1, _COLLAR, entry, steel))
    if joint and joint.seat:
        origin, seat = round(land - joint.land, 9), joint.seat
        teeth = seat.teeth and replace(seat.teeth, start=seat.start + origin)
        seats.append(seat := replace(seat, start=seat.start + origin, teeth=teeth))
        if isinstance(teeth, Teeth):
            lower = replace(lower, lead=replace(core_step(seat.necks[1]), chamfer=CHAMFER))
            heights = seat.start, seat.end, seat.start, seat.at
            cut.append(Mount(seat.name, place.link(0).number, 0, teeth.gear, steel, "cut", *heights, 0.0))  # type: ignore[arg-type]
    else:
        if place.oiled:
            seal = _seal(entry.bore, entry, duty), Axis((0.0, 0.0, round(land, 9)), DOWN)
            lower, land = replace(lower, lead=seal_land(entry.bore)), land - seal[0].width - _BEYOND_SEAL
        end = Seat("end-1", land - flange.spigot.length, flange.spigot, -1) if flange else None
        ends.append(end or shaft_end(duty, -1, land, entry, steel))
    assembly = lay_out(steel, [*seats, *ends, lower, upper], collar)
    assembly = replace(assembly, features=_hollowed(flange, assembly, above, assembly.turned.start))
    shaft = GearShaft(
        **vars(assembly),
        number=duty.number,
        axis=UPRIGHT,
        bearing=entry,
        walls=(low, 0.0),
        cut=tuple(cut),
        ends=tuple(ends),
        flanges=flanges_on(ends, duty),
        overhung=True,
    )
    return CoaxialShaft(shaft, above, joint, origin, flange, seal)


def _stage_loads(place: _Place, own: CoaxialShaft, run: Run) -> Iterator[Load]:
    """The torques of both stages, and what they leave across the shaft."""
    if place.above:
        head, (driver, driven) = place.above.head, run.stages[place.link(1).number].wheels
        force = head.force * abs(driver.torque)
        couple = force * head.arm / 1000 + head.couple * abs(driver.torque)
        yield Load(_COLLAR + head.plate.length, (force, 0.0, 0.0), driven.torque, (0.0, couple))
    if place.below and own.joined and own.joined.seat:
        torque = run.stages[place.link(0).number].wheels[0].torque
        yield from (
            Load(own.origin + at, (force * abs(torque), 0.0, 0.0)) for at, force in place.below.drive.forces
        )
        if not own.shaft.cut:
            yield Load(own.origin + own.joined.seat.at, torque=torque)
