"""Lays out a train between walls: every shaft starts thin, and grows until it and its bearings last."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check, Findings, Sized
from gearwright.sizing.core.selection import has_room
from gearwright.sizing.drivetrain.shaft_assembly.rating import RatedAssembly, sparing_reliefs
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import Envelope
from gearwright.sizing.drivetrain.space.blocks import Block
from gearwright.sizing.drivetrain.space.walls import LEAST_BRIDGE, Reaches, cover_reach
from gearwright.sizing.drivetrain.stage_type import Alignment
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.housings.interior import Interior, Passage
from gearwright.sizing.housings.oil import oil_level
from gearwright.sizing.housings.table import STYLES
from gearwright.sizing.kinds.gearbox.axial_placement import (
    LEAST_GAP,
    Station,
    cavity,
    outside_pod,
    place_stages,
    pod_walls,
    wall_clearance,
)
from gearwright.sizing.kinds.gearbox.bearing_choice import bearing_growth, held_sides, lighter_bearings
from gearwright.sizing.kinds.gearbox.bevel_pod import PodRoom, pod_room, without_pod
from gearwright.sizing.kinds.gearbox.clearances import (
    bearing_seats,
    cartridge_lip,
    room_findings,
    shaft_envelopes,
)
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import (
    ShaftDuty,
    lightened_duty,
    shaft_duties,
    shaft_keys,
    with_shafts,
)
from gearwright.sizing.kinds.gearbox.folding import Folding
from gearwright.sizing.kinds.gearbox.gear_bodies import ring_weight, teeth_weight
from gearwright.sizing.kinds.gearbox.gear_shaft import (
    SETBACK,
    GearShaft,
    resolved_keys,
    shaft_sizes,
    shaped_shaft,
)
from gearwright.sizing.kinds.gearbox.hollow_shafts import bored, lighter_bores
from gearwright.sizing.kinds.gearbox.housing_choice import housed_places
from gearwright.sizing.kinds.gearbox.motor_pinions import PlacedPinions, require_pinions_fit
from gearwright.sizing.kinds.gearbox.running import alignments, heat_of
from gearwright.sizing.kinds.gearbox.selector import FORK_BOSS, GUIDE, RAIL, Fork
from gearwright.sizing.kinds.gearbox.shaft_places import ShaftPlaces
from gearwright.sizing.kinds.gearbox.shaft_rating import load_cases, rate_gear_shaft
from gearwright.sizing.parts.shapes import Vector

_MOST_ROUNDS = 30
_UNDER_EARS = 25.0  # mm
_SAME_SPAN = 0.01  # mm


@dataclass(frozen=True)
class Layout:
    """What turns in one housing, what that must hold, and the name of its style.

    `mass` is that of gears, shafts and spacers in kg; `inertia` is theirs at the input in kg·m².
    `alignments` are those of the stages on parallel shafts, by their numbers.
    """

    train: Train
    shafts: tuple[GearShaft, ...]
    interior: Interior
    style: str
    mass: float
    inertia: float
    fork: Fork | None
    alignments: Mapping[int, Alignment]
    motors: PlacedPinions | None = field(default=None, kw_only=True)
    """The pinions that sit on motors' shafts, in place of a shaft 1."""


@dataclass(frozen=True)
class _Draft:
    stations: Mapping[int, Station]
    corners: tuple[Vector, Vector]
    shafts: tuple[GearShaft, ...]
    rail_height: float
    clearance: float
    shaped: Callable[[Station, ShaftDuty], GearShaft]
    motors: PlacedPinions | None
    pod: PodRoom | None


def lay_out_between_walls(
    design: GearboxDesign, train: Train, reaches: Reaches, splined: bool = True
) -> Sized[Layout]:
    """The shafts of a train whose stages all run between walls. No record if the parts have no room.

    In a light housing, hubs whose joint is left out are `splined` where that pays.
    """
    style, places = housed_places(design, train)
    places = replace(places, lip=cartridge_lip(design.housing.min_wall))
    duties = shaft_duties(design, train, places.overhung, places.end_ways)
    duties = {n: replace(duty, flanged=STYLES[style].flanged_bearings) for n, duty in duties.items()}
    on_motors = [duty for duty in duties.values() if duty.pinions]
    for duty in on_motors:
        require_pinions_fit(duty)
    if STYLES[style].follows_gears:
        duties = {
            n: lightened_duty(duty, splined, overhung=n in places.overhung) for n, duty in duties.items()
        }
    if STYLES[style].has_pods:
        places = replace(places, pod=pod_room(design, train, places.parallel, duties))
    # A wheel on the input needs the room that a fold would take, if the output stands out beside it.
    beside = any(duties[number].keys.both_ends for number in (*train.inputs, *train.outputs))
    shortens = STYLES[style].swings(False) and not beside and not on_motors
    folding = (
        Folding(train, places, design.center_distance, shortens, _UNDER_EARS * bool(design.housing.flush))
        if STYLES[style].swings(True)
        else None
    )
    growths = {number: bearing_growth(duty, duties.values(), places) for number, duty in duties.items()}
    bearings = {number: growth.options[0] for number, growth in growths.items()}
    rated: dict[int, RatedAssembly] = {}
    before: tuple[GearShaft, ...] = ()
    for _ in range(_MOST_ROUNDS):
        places = folding.places(bearings) if folding else places
        draft = _draft(train, places, duties, bearings, reaches)
        for shaft in draft.shafts:
            if shaft not in before:
                duty = duties[shaft.number]
                rated[shaft.number] = rate_gear_shaft(shaft, duty, load_cases(shaft, duty))
        before = draft.shafts
        following = bearings | {number: growths[number].following(each) for number, each in rated.items()}
        if following == bearings:
            break
        bearings = following

    shafts = []
    for shaft in draft.shafts:
        shaft, rated[shaft.number] = _lightened(
            shaft, rated[shaft.number], duties[shaft.number], places, draft
        )
        shafts.append(shaft)
    draft = replace(draft, shafts=tuple(shafts))
    findings = room_findings(
        draft.stations, draft.shafts, places.spacing.bridge, places.lip
    ) + _span_findings(design, train, places)
    if draft.motors:
        findings += draft.motors.room_findings(draft.stations, draft.shafts)
    if splined and places.overhung and STYLES[style].follows_gears and not has_room(findings):
        # A stack of splines thickens a shaft, which may then strike the bevel beside it.
        return lay_out_between_walls(design, train, reaches, splined=False)
    for shaft in draft.shafts:
        findings += (shaft_sizes(shaft) + rated[shaft.number].findings).under(
            f"shafts.{shaft.number}", "shaft"
        )
    if pod := places.pod:
        findings += pod.cutter_findings(draft.stations[pod.parallel].mounts, bearings[pod.parallel])
    if places.pod and not (design.housing.pod or findings.ok):
        return lay_out_between_walls(without_pod(design), train, reaches)
    resolved = with_shafts(design, {s.number: resolved_keys(s, duties[s.number]) for s in draft.shafts})
    for number, name in places.held_directions.items():
        resolved = with_shafts(
            resolved, {number: shaft_keys(resolved, number).model_copy(update={"direction": name})}
        )
    stages = tuple(
        keys.model_copy(update={"direction": places.directions.get(number, keys.direction)})
        for number, keys in enumerate(design.stages or (), 1)
    )
    housing = design.housing.model_copy(update={"style": style} | ({"pod": True} if places.pod else {}))
    resolved = resolved.model_copy(update={"stages": stages, "housing": housing})
    record = _layout(resolved, train, duties, draft, reaches) if has_room(findings) else None
    return Sized(resolved, record, findings)


def _span_findings(design: GearboxDesign, train: Train, places: ShaftPlaces) -> Findings:
    """The distance from the input to the first output, where the two are parallel."""
    ends = [places.parallel.get(each[0]) for each in (train.inputs, train.outputs)]
    if not ends[0] or not ends[1] or design.motor_count > 1:
        return Findings()
    span = mm(round(math.dist(ends[0], ends[1]), 4))
    if not design.center_distance:
        return Findings({"center_distance": span})
    texts = (
        "between the input's axis and the output's, from that asked for",
        "Ask for the distance that was found",
    )
    miss = mm(round(abs(span - design.center_distance), 4))
    check = Check("center_distance_error", miss, _SAME_SPAN, "max", *texts, code="layout.center_distance")
    return Findings({"center_distance": span}, (check,))


def _draft(
    train: Train,
    places: ShaftPlaces,
    duties: Mapping[int, ShaftDuty],
    bearings: Mapping[int, Bearing],
    reaches: Reaches,
) -> _Draft:
    stations = place_stages(train, places, duties, bearings)
    stations = {n: replace(station, sides=held_sides(duties[n], places)) for n, station in stations.items()}
    fixtures, height = [], 0.0
    for station in stations.values():
        if station.selector:
            height = _rail_height(station, list(stations.values()))
            fixtures.append(_rail(station, height, FORK_BOSS + 2 * LEAST_GAP))
    clearance = wall_clearance(train, places)
    corners = cavity(outside_pod(stations, places.pod), clearance, fixtures)
    motors = None
    for number in (number for number, station in stations.items() if station.fan):
        (x, wall, z), (right, far, top) = corners
        motors = PlacedPinions(duties[number], stations[number], wall).behind_heads(stations)
        corners = (x, motors.wall, z), (right, motors.far_wall(far), top)
    if (beyond := places.spacing.beyond_bearing) is not None:
        widest = max(each.width for number in places.parallel for each in stations[number].bearings)
        reach = float(math.ceil(SETBACK + widest + beyond))
        reaches = {axes.Y: reach, axes.reversed_direction(axes.Y): reach, **reaches}
    largest = max(bearings.values(), key=lambda entry: entry.outside_diameter)

    in_pod = pod_walls(stations, places, clearance, corners[0][1])

    def shaped(station: Station, duty: ShaftDuty) -> GearShaft:
        walls = in_pod.get(duty.number) or station.axis.heights(*corners)
        return bored(shaped_shaft(duty, station, walls, largest, reaches), duty)

    shafts = tuple(shaped(station, duties[number]) for number, station in stations.items() if not station.fan)
    return _Draft(stations, corners, shafts, height, clearance, shaped, motors, places.pod)


def _lightened(
    shaft: GearShaft, rated: RatedAssembly, duty: ShaftDuty, places: ShaftPlaces, draft: _Draft
) -> tuple[GearShaft, RatedAssembly]:
    """A shaft that passes, with a lighter bearing on one side and then any automatic bore that pass."""

    def first_passing(trials: Iterable[GearShaft]) -> tuple[GearShaft, RatedAssembly]:
        ratings = ((each, rate_gear_shaft(each, duty, load_cases(each, duty))) for each in trials)
        return next((each for each in ratings if each[1].ok), (shaft, rated))

    rated = sparing_reliefs(rated, lambda each: rate_gear_shaft(each, duty, load_cases(each, duty)))
    shaft = cast(GearShaft, rated.shaft)
    if rated.ok and not (duty.keys.bearing or shaft.overhung):
        station, own = draft.stations[shaft.number], shaft.bearing
        pairs = [(entry, own) for entry in lighter_bearings(rated, 0, duty, places)]
        pairs += [(own, entry) for entry in lighter_bearings(rated, 1, duty, places)]
        pairs.sort(key=lambda pair: pair[0].mass + pair[1].mass)
        pairs = [pair for pair in pairs if max(each.width for each in pair) == own.width]
        shaft, rated = first_passing(draft.shaped(replace(station, sides=pair), duty) for pair in pairs)
    if rated.ok and duty.keys.bore == "auto":
        holes = (
            replace(duty, keys=duty.keys.model_copy(update={"bore": each})) for each in lighter_bores(shaft)
        )
        shaft, rated = first_passing(bored(shaft, each) for each in holes)
    return shaft, rated


def _rail(
    station: Station, height: float, diameter: float, walls: tuple[float, float] = (-1e4, 1e4)
) -> Envelope:
    x, _, z = station.axis.origin
    return Envelope("rail", (x, walls[0], z + height), axes.Y, walls[1] - walls[0], diameter)


def _rail_height(station: Station, stations: Sequence[Station]) -> float:
    """The least that clears the gears, the sleeve, and the covers of the selector's own shaft."""
    assert station.selector
    sleeve = (station.selector.outside_diameter + FORK_BOSS) / 2 + LEAST_GAP
    height = float(math.ceil(max(sleeve, (station.bearing.outside_diameter + GUIDE) / 2 + LEAST_BRIDGE + 6)))
    swept = [body for each in stations for body in each.envelopes()]
    while any(axes.gap(_rail(station, height, RAIL), body) < LEAST_GAP for body in swept):
        height += 1
    return height


def _overhang(shaft: GearShaft) -> float:
    """From the middle of the cavity to that of its furthest end."""
    return max(abs(end.at - sum(shaft.walls) / 2) for end in shaft.ends)


def _layout(
    design: GearboxDesign, train: Train, duties: Mapping[int, ShaftDuty], draft: _Draft, reaches: Reaches
) -> Layout:
    run, mass, inertia, style = train.runs[0], 0.0, 0.0, str(design.housing.style)
    envelopes: list[Envelope] = []
    seats, fork = [], None
    passages: tuple[Passage, ...] = ()
    for shaft in draft.shafts:
        duty, station = duties[shaft.number], draft.stations[shaft.number]
        speeds = {m.name: m.running(run).speed for m in shaft.mounts}
        for name, weight in shaft.weights().items():
            mass += weight.mass
            speed = speeds.get(name, run.shafts[shaft.number].speed)
            inertia += weight.inertia * (speed / train.load.speed) ** 2
        bodies = (*station.envelopes(), *shaft_envelopes(shaft))
        envelopes += [replace(body, speed=duty.top_speed) for body in bodies]
        seats += bearing_seats(shaft, duty, load_cases(shaft, duty))
        if shaft.selector:
            largest = max((each.bearing for each in draft.shafts), key=lambda entry: entry.outside_diameter)
            reach = reaches.get(axes.Y) or cover_reach(largest, SETBACK + shaft.bearing.width)
            reach = max(reach, math.ceil(2 * shaft.selector.travel + 14))
            fork = Fork(shaft.selector, draft.rail_height, shaft.walls, reach)
            rail = _rail(station, draft.rail_height, FORK_BOSS, shaft.walls)
            envelopes.append(rail)
            passages = fork.passages((rail.start, axes.along(rail.start, axes.Y, rail.length)))
    seats = list(map(draft.pod.holding, seats)) if draft.pod else seats
    dip, up = STYLES[style].spacing.dip, design.housing.up
    level = (
        oil_level(envelopes, up, dip, seats if dip else ())
        if STYLES[style].holds_oil(design.housing)
        else None
    )
    on_ends = (sum(abs(each.shafts[number].end_torque) for number in duties) for each in train.runs)
    interior = Interior(
        tuple(seats),
        passages=passages,
        envelopes=tuple(envelopes),
        clearance=draft.clearance,
        cavity=Block("the cavity", *draft.corners),
        torque=duties[train.inputs[0]].peak * max(on_ends),
        moment=sum(duties[s.number].keys.radial_force * _overhang(s) for s in draft.shafts if s.ends) / 1000,
        side_force=sum(math.hypot(each.keys.radial_force, each.keys.thrust) for each in duties.values()),
        heat=heat_of(design, draft.shafts, duties, level),
    )
    if motors := draft.motors:
        mount, count = motors.mount, motors.pinions.count
        width = mount.gear.face_width
        weight = teeth_weight(mount.body, mount.material)
        weight += ring_weight(0, motors.motor.shaft_diameter, -width, mount.material)
        mass, inertia = mass + count * weight.mass, inertia + count * weight.inertia
        interior = motors.carried_by(interior)
    return Layout(
        train,
        draft.shafts,
        interior,
        style,
        mass,
        inertia,
        fork,
        alignments(draft.shafts, duties, motors),
        motors=motors,
    )
