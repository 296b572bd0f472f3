"""Places each stage across the gearbox, where it makes the housing narrowest, and finds the cavity. In mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from gearwright.sizing.drivetrain.shaft_assembly.assembly import LOOSE_PLAY
from gearwright.sizing.drivetrain.shaft_assembly.end_float import FLANGE_ROOM
from gearwright.sizing.drivetrain.shaft_assembly.seats import next_diameter
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import Axis, Envelope, Y
from gearwright.sizing.drivetrain.stage import Stage
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.motors.pinions import MotorPinions
from gearwright.sizing.kinds.gearbox.bevel_pod import PodRoom
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_holding import gear_mount
from gearwright.sizing.kinds.gearbox.mounts import (
    Mount,
    hub_diameter,
)
from gearwright.sizing.kinds.gearbox.selector import Selector, size_selector
from gearwright.sizing.kinds.gearbox.shaft_places import Crossing, ShaftPlaces
from gearwright.sizing.parts.shapes import Vector

LEAST_GAP = 2.0  # between things that move against each other
_STIFF_CORE = 1.5  # times the bore of the bearings
_ENDLESS = 1e5
_LEAST_NECK = 1.0  # that the usual gap to a wall or a hub leaves beside its collar


@dataclass(frozen=True)
class Station:
    """A shaft before it is shaped: its axis, its bearing, and its gears in order of height.

    An overhung shaft has both bearings below its gear, and the upper one's top at `overhung`.
    """

    axis: Axis
    bearing: Bearing
    mounts: tuple[Mount, ...] = ()
    selector: Selector | None = None
    overhung: float | None = None
    sides: tuple[Bearing, Bearing] | None = None
    """Its lower and its upper bearing, where they differ. `bearing` is then the larger."""
    core: float = 0.0
    """The least diameter between its gears and its bearings, where it is thickened to keep its teeth true."""
    fan: tuple[Axis, ...] = ()
    """Where it stands for motors' shafts: the axis of each, whose X points to the wheel."""

    @property
    def bearings(self) -> tuple[Bearing, Bearing]:
        """The lower and the upper."""
        return self.sides or (self.bearing, self.bearing)

    def envelopes(self) -> Iterator[Envelope]:
        """What its gears, their hubs and its selector sweep."""
        seat = next_diameter(self.bearing.bore)
        for mount in self.mounts:
            yield from (mount.teeth(each) for each in self.fan or (self.axis,))
            if hub := mount.body.hub_sweep(mount.end - mount.start, hub_diameter(mount, seat)):
                yield self.axis.cylinder(mount.name, mount.start, mount.start + hub[0], hub[1])
            if (neck := mount.hob_room - _LEAST_NECK) > 0:
                yield self.axis.cylinder(
                    mount.name, mount.start - neck, mount.end + neck, mount.body.least_root
                )
        if selector := self.selector:
            half = selector.length / 2 + selector.travel
            # The fork's prongs stand 5 mm round the sleeve.
            yield self.axis.cylinder(
                "selector", selector.middle - half, selector.middle + half, selector.outside_diameter + 10
            )


def cartridge_diameter(bearing: Bearing) -> float:
    """The outside of the sleeve that holds an overhung shaft's bearings."""
    return float(math.ceil(1.1 * bearing.outside_diameter + 6))


def wall_clearance(train: Train, places: ShaftPlaces) -> float:
    """Between the gears and the walls: more in a larger housing."""
    return places.spacing.round_gears(
        max(wheel.gear.tip_diameter for stage in train.stages for wheel in stage.wheels)
    )


def place_stages(
    train: Train, places: ShaftPlaces, duties: Mapping[int, ShaftDuty], bearings: Mapping[int, Bearing]
) -> dict[int, Station]:
    """Every shaft's station, by its number, for those bearings."""
    stations = {
        number: Station(Axis(point, Y), bearings[number]) for number, point in places.parallel.items()
    }
    spacing = wall_clearance(train, places) + 2
    speeds = [stage for stage in train.stages if stage.link.speed]
    placed: list[Envelope] = []
    podded = places.pod.stage if places.pod else None
    for stage in sorted(train.stages, key=lambda each: each.link.number == podded):
        if stage in speeds[1:]:
            continue
        if stage in speeds:
            group = _two_speeds(speeds, train, places, duties, bearings)
        else:
            mounts = _mounts(stage, places, duties, bearings)
            crossing = places.crossings.get(stage.link.number)
            group = (
                _crossed(stage, crossing, places, mounts, bearings)
                if crossing
                else _parallel(stage, places, mounts, bearings)
            )
            if pinions := duties[stage.link.driver].pinions:
                group = _fanned(group, stage, pinions)
        if places.pod and stage.link.number == podded:
            floor = math.ceil(axes.bounds(placed, 1)[1] + wall_clearance(train, places) - 1e-6)
            beside = [bearings[number] for number in places.parallel if number != places.pod.parallel]
            shift = floor + places.pod.stand_off(cartridge_diameter(bearings[places.pod.crossing]), beside)
        else:
            on_motors = any(each.fan for each in stations.values())
            shift = _clear_shift(tuple(_room_taken(group, places)), tuple(placed), spacing, beyond=on_motors)
        group = {number: _shifted(station, shift) for number, station in group.items()}
        placed += _room_taken(group, places)
        for number, station in group.items():
            known = stations.get(number, replace(station, mounts=()))
            mounts_in_order = tuple(sorted(known.mounts + station.mounts, key=lambda mount: mount.start))
            stations[number] = replace(
                known, mounts=mounts_in_order, fan=station.fan, selector=known.selector or station.selector
            )
    for number in places.parallel.keys() - {*train.outputs} if len(train.stages) > 1 else ():
        if not duties[number].stiffened:
            continue
        others = [body for n, station in stations.items() if n != number for body in station.envelopes()]
        others += _room_taken({n: stations[n] for n in stations.keys() - places.parallel.keys()}, places)
        stations[number] = replace(stations[number], core=_stiff_core(stations[number], others))
    return dict(sorted(stations.items()))


def _stiff_core(station: Station, others: Sequence[Envelope]) -> float:
    """A pinion off the middle of its shaft tilts as that bends, and thickness there weighs little."""
    line = station.axis.cylinder("", -_ENDLESS, _ENDLESS, 0.0)
    mates = {mount.stage for mount in station.mounts}
    free = (
        2 * (axes.gap(line, body) - LEAST_GAP)
        for body in others
        if body.stage not in mates or body.direction != Y
    )
    roots = (min(mount.body.least_root, mount.body.widest_hub) - 0.5 for mount in station.mounts)
    return (
        0.0 if station.selector else float(math.floor(min(_STIFF_CORE * station.bearing.bore, *roots, *free)))
    )


def cavity(
    stations: Sequence[Station], clearance: float, fixtures: Sequence[Envelope]
) -> tuple[Vector, Vector]:
    """The corners of the least block, in whole mm, round the gears, the bores in its walls and `fixtures`."""
    swept = [body for station in stations for body in station.envelopes()]
    corners = []
    for index in range(3):
        low, high = axes.bounds(swept, index)
        bores = [
            station.axis.cylinder(
                "bore",
                0,
                0,
                cartridge_diameter(station.bearing) if station.overhung else station.bearing.outside_diameter,
            )
            for station in stations
            if not station.axis.direction[index]
        ]
        across = [*bores, *(body for body in fixtures if not body.direction[index])]
        first, last = axes.bounds(across, index) if across else (low, high)
        flanges = (each.flange_width for s in stations if s.axis.direction[index] for each in s.bearings)
        free = clearance + max((width + FLANGE_ROOM for width in flanges if width), default=0.0)
        lowest, highest = min(low - free, first - LEAST_GAP), max(high + free, last + LEAST_GAP)
        corners.append((float(math.floor(lowest + 1e-6)), float(math.ceil(highest - 1e-6))))
    x, y, z = corners
    return (x[0], y[0], z[0]), (x[1], y[1], z[1])


def outside_pod(stations: Mapping[int, Station], pod: PodRoom | None) -> list[Station]:
    """The stations without what lies in a pod."""
    if not pod:
        return list(stations.values())
    return [
        replace(station, mounts=tuple(mount for mount in station.mounts if mount.stage != pod.stage))
        for number, station in stations.items()
        if number != pod.crossing
    ]


def pod_walls(
    stations: Mapping[int, Station], places: ShaftPlaces, clearance: float, front: float
) -> dict[int, tuple[float, float]]:
    """The heights of the walls on each shaft that reaches into a pod. One begins at the `front` floor."""
    if not (pod := places.pod):
        return {}
    crossing = stations[pod.crossing]
    (gear,) = (mount.gear for mount in stations[pod.parallel].mounts if mount.stage == pod.stage)
    end = crossing.axis.origin[1] + pod.bore(cartridge_diameter(crossing.bearing)) / 2 + clearance
    side = min(crossing.mounts[0].start, -gear.tip_diameter / 2) - clearance
    return {pod.parallel: (front, float(math.ceil(end))), pod.crossing: (float(math.floor(side)), 0.0)}


def _mounts(
    stage: Stage,
    places: ShaftPlaces,
    duties: Mapping[int, ShaftDuty],
    bearings: Mapping[int, Bearing],
) -> dict[int, Mount]:
    """The stage's gears by the numbers of their shafts, each about its own height 0."""
    return {
        number: gear_mount(stage, place, duties[number], bearings[number], overhung=number in places.overhung)
        for place, number in enumerate(stage.link.shafts)
    }


def _parallel(
    stage: Stage, places: ShaftPlaces, mounts: Mapping[int, Mount], bearings: Mapping[int, Bearing]
) -> dict[int, Station]:
    stations = {}
    for number, mount in mounts.items():
        axis = Axis(places.parallel[number], Y)
        meshes = (mesh.places for mesh in stage.meshes if mount.place in mesh.places)
        mates = (stage.link.shafts[place] for both in meshes for place in both if place != mount.place)
        azimuths = tuple(axis.azimuth(axes.along(places.parallel[mate], axis.origin, -1)) for mate in mates)
        stations[number] = Station(axis, bearings[number], (replace(mount, azimuths=azimuths),))
    return stations


def _fanned(group: Mapping[int, Station], stage: Stage, pinions: MotorPinions) -> dict[int, Station]:
    """The pair, with a pinion for each motor round its wheel."""
    (own, other), distance = (group[number] for number in stage.link.shafts), stage.meshes[0].distance
    wheel, fan = replace(other.mounts[0], fan=pinions.fan(distance)), []
    for angle in (wheel.azimuths[0] + offset for offset in wheel.fan):
        away = other.axis.vector((math.cos(angle), math.sin(angle), 0.0))
        fan.append(Axis(axes.along(other.axis.origin, away, distance), Y, axes.reversed_direction(away)))
    return {
        stage.link.driver: replace(own, fan=tuple(fan)),
        stage.link.driven: replace(other, mounts=(wheel,)),
    }


def _two_speeds(
    stages: Sequence[Stage],
    train: Train,
    places: ShaftPlaces,
    duties: Mapping[int, ShaftDuty],
    bearings: Mapping[int, Bearing],
) -> dict[int, Station]:
    """The first speed's gears below the selector, and the second's above it."""
    pairs = [_parallel(stage, places, _mounts(stage, places, duties, bearings), bearings) for stage in stages]
    number = stages[0].link.loose_shaft
    assert number
    duty, loose = duties[number], [pair[number].mounts[0] for pair in pairs]
    seat = next_diameter(bearings[number].bore)
    if sum(number in stage.link.shafts for stage in train.stages) > 2:
        seat = next_diameter(seat)
    weakest = min(duty.material, *(mount.material for mount in loose), key=lambda each: each.yield_strength)
    torque = max(duty.peak_torque(mount.stage, mount.place) for mount in loose)
    selector = size_selector(seat, torque, (weakest, loose[0].material), duty.min_key_safety)
    selector = replace(selector, side=-1 if stages[0].link.speed == train.runs[0].speed else 1)
    inner = (selector.length + LOOSE_PLAY) / 2
    group = {}
    for shaft, station in pairs[0].items():
        mounts = []
        for way, pair, own in zip((-1, 1), pairs, loose, strict=True):
            mount = pair[shaft].mounts[0].moved(way * (inner + selector.boss + own.end))
            if shaft == number:
                mount = replace(mount, start=inner) if way > 0 else replace(mount, end=-inner)
            mounts.append(mount)
        group[shaft] = replace(station, mounts=tuple(mounts), selector=selector if shaft == number else None)
    return group


def _crossed(
    stage: Stage,
    crossing: Crossing,
    places: ShaftPlaces,
    mounts: Mapping[int, Mount],
    bearings: Mapping[int, Bearing],
) -> dict[int, Station]:
    parallel, away = Axis(places.parallel[crossing.parallel], Y), crossing.away
    back, own, other = axes.reversed_direction(away), mounts[crossing.parallel], mounts[crossing.crossing]
    overhung = None
    if stage.overhangs:
        axis, toward = Axis(parallel.origin, back), axes.reversed_direction(Y)
        overhung = math.floor(min(other.start, -own.gear.tip_diameter / 2) - LEAST_GAP - places.lip)
    else:
        # As in a worm set, the worm's axis is the way to it from the wheel, crossed with the wheel's axis.
        axis, toward = (
            Axis(axes.along(parallel.origin, away, stage.meshes[0].distance), axes.cross(away, Y)),
            back,
        )
    own, other = (
        replace(own, azimuths=(parallel.azimuth(away),)),
        replace(other, azimuths=(axis.azimuth(toward),)),
    )
    return {
        crossing.parallel: Station(parallel, bearings[crossing.parallel], (own,)),
        crossing.crossing: Station(axis, bearings[crossing.crossing], (other,), overhung=overhung),
    }


def _room_taken(group: Mapping[int, Station], places: ShaftPlaces) -> list[Envelope]:
    """The gears, and the way out of the housing of any shaft that crosses the parallel ones."""
    bodies = [body for station in group.values() for body in station.envelopes()]
    for number, station in group.items():
        if station.overhung:
            sleeve = cartridge_diameter(station.bearing)
            bodies.append(
                station.axis.cylinder("cartridge", -_ENDLESS, station.overhung + places.lip, sleeve)
            )
        elif number not in places.parallel:
            bodies.append(
                station.axis.cylinder("shaft", -_ENDLESS, _ENDLESS, station.bearing.outer_ring_bore)
            )
    return bodies


def _shifted(station: Station, shift: float) -> Station:
    if station.axis.direction != Y:
        return replace(station, axis=replace(station.axis, origin=axes.along(station.axis.origin, Y, shift)))
    selector = station.selector and replace(station.selector, middle=station.selector.middle + shift)
    return replace(station, mounts=tuple(mount.moved(shift) for mount in station.mounts), selector=selector)


@lru_cache(maxsize=64)  # Other bearings leave most stages as they were.
def _clear_shift(
    bodies: tuple[Envelope, ...], placed: tuple[Envelope, ...], spacing: float, *, beyond: bool
) -> float:
    """The shift along Y that clears all that is placed, by `spacing` between faces, in the least width.

    If they must lie `beyond`, none comes before the first, whose pinions are on the motors' short shafts.
    """
    low, high = axes.bounds(bodies, 1)
    if not placed:
        return math.ceil(-2 * low - 1e-6) / 2
    first, last = axes.bounds(placed, 1)
    shifts = {first - low, last - high}
    for body in bodies:
        start, end = axes.extent(body, 1)
        for other in placed:
            shifts |= {axes.extent(other, 1)[1] + spacing - start, axes.extent(other, 1)[0] - spacing - end}

    # On a grid, so that what is measured from a bevel's apex comes out in round figures.
    shifts = {
        rounded(2 * shift + way * 1e-6) / 2
        for shift in shifts
        for rounded, way in ((math.floor, 1), (math.ceil, -1))
    }

    def clear(shift: float) -> bool:
        spare = spacing - LEAST_GAP
        for body in bodies:
            moved = replace(body, start=axes.along(body.start, Y, shift))
            longer = replace(moved, start=axes.along(moved.start, Y, -spare), length=body.length + 2 * spare)
            for other in placed:
                if (
                    axes.gap(longer if body.direction == other.direction == Y else moved, other)
                    < LEAST_GAP - 1e-6
                ):
                    return False
        return True

    by_width = sorted(
        shifts, key=lambda shift: (round(max(last, high + shift) - min(first, low + shift), 6), -shift)
    )
    return next(filter(clear, (each for each in by_width if not beyond or low + each > first - 1)))
