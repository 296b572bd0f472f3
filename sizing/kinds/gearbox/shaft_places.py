"""Where the parallel shafts lie in the plane of X and Z, and which way the others leave them. In mm."""

import cmath
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import DOWN, X, Y, Z, reversed_direction
from gearwright.sizing.drivetrain.space.walls import WITH_COVERS, Spacing
from gearwright.sizing.drivetrain.stage import Stage
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.kinds.gearbox.bevel_pod import PodRoom
from gearwright.sizing.parts.shapes import Vector

DIRECTIONS = {"+x": X, "-x": reversed_direction(X), "+z": Z, "-z": DOWN}
_SAME_DISTANCE = 0.002


@dataclass(frozen=True)
class Crossing:
    """A right-angle stage. Its shaft `crossing` lies in the direction `away` from its `parallel` one."""

    parallel: int
    crossing: int
    away: Vector


@dataclass(frozen=True)
class ShaftPlaces:
    """A point of each parallel shaft's axis, and the right-angle stages, both by number."""

    parallel: Mapping[int, Vector]
    crossings: Mapping[int, Crossing]
    upright: frozenset[int]
    """The shafts that stand along Z."""
    overhung: frozenset[int]
    """The shafts that end at their gear, and have both bearings behind it."""
    below: frozenset[int] = frozenset()
    """The shafts that have a bearing in the housing's underside."""
    end_ways: Mapping[int, int] = field(default_factory=dict)
    """Of each shaft that must stand out at its lower (−1) or its upper (1) end."""
    spacing: Spacing = WITH_COVERS
    directions: Mapping[int, float] = field(default_factory=dict)
    """Those of the stages that were swung off the level, by their numbers."""
    lip: float = 0.0
    """The room for a cartridge's lip and the shims on it."""
    pod: PodRoom | None = None

    @property
    def held_directions(self) -> dict[int, str]:
        """Those that overhung shafts must keep, by their numbers, once the stages' `directions` are held."""
        names = {way: name for name, way in DIRECTIONS.items()}
        own = (each for each in self.crossings.values() if self.directions and each.crossing in self.overhung)
        return {each.crossing: names[each.away] for each in own}

    def folded(self, train: Train, swung: Collection[int], angle: float) -> "ShaftPlaces":
        """With some shafts turned about the next by so many degrees, anticlockwise from the input's end."""
        points, directions = dict([next(iter(self.parallel.items()))]), {}
        for stage in (stage for stage in train.stages if not stage.crossed):
            link = stage.link
            if link.driver in swung:
                (x, _, z), (to_x, _, to_z) = self.parallel[link.driver], self.parallel[link.driven]
                level = math.degrees(cmath.phase(complex(to_x - x, to_z - z))) - 90
                directions[link.number] = round((level + angle + 180) % 360 - 180, 6)
                link = replace(link, direction=directions[link.number])
            points |= _next_points(replace(stage, link=link), points)
        return replace(self, parallel=points, directions=directions)


def place_shafts(
    train: Train,
    directions: Mapping[int, Vector] = {},
    spacing: Spacing = WITH_COVERS,
    swings: bool = False,
    level: bool = False,
) -> ShaftPlaces:
    """The shafts follow each other along X, unless a stage has a direction. Raises DesignError.

    `directions` are those asked of shafts at right angles. One may take the place of an input that `swings`.
    Where the housing has no bearing in its underside, a worm stage's shafts lie `level` unless asked not to.
    """
    first, start = train.stages[0], train.inputs[0]
    alone = sum(stage.link.driver == start for stage in train.stages) == 1
    # Of a first stage at right angles the input leaves the others, unless it is the output that is asked to.
    leaves = alone and first.crossed and (train.stages[1:] or first.link.driven not in directions)
    points: dict[int, Vector] = {first.link.driven if leaves else start: (0.0, 0.0, 0.0)}
    for stage in (stage for stage in train.stages if not stage.crossed):
        points |= _next_points(stage, points)
    _require_two_speeds([stage for stage in train.stages if stage.link.speed])
    swung = {start} if alone and (directions if first.link.direction is not None else swings) else set()
    crossings: dict[int, Crossing] = {}
    upright, overhung, below, end_ways = set(), set(), set(), {}
    for stage in (stage for stage in train.stages if stage.crossed):
        own = crossings[stage.link.number] = _crossing(
            stage, points, list(crossings.values()), directions, swung, level
        )
        # A shaft that meets its mate points along `away`; one that passes its mate points across it.
        if bool(own.away[2]) == stage.overhangs:
            upright.add(own.crossing)
            below |= set() if stage.overhangs and own.away == Z else {own.crossing}
        if stage.overhangs:
            overhung.add(own.crossing)
        elif own.crossing in directions:
            end_ways[own.crossing] = round(axes.dot(axes.cross(own.away, Y), directions[own.crossing]))
    if parallel := sorted(directions.keys() & points.keys()):
        raise DesignError(
            f"shafts.{parallel[0]}.direction", "it is one of the parallel shafts", "Leave it out"
        )
    return ShaftPlaces(
        points, crossings, frozenset(upright), frozenset(overhung), frozenset(below), end_ways, spacing
    )


def _next_points(stage: Stage, points: Mapping[int, Vector]) -> dict[int, Vector]:
    """Of a stage's shafts, in a line from the one that is placed."""
    link, key = stage.link, f"stages.{stage.link.number}"
    distances = [0.0, *(mesh.distance for mesh in stage.meshes)]
    if link.driver in points and link.driven in points:
        if (
            abs((distance := math.dist(points[link.driver], points[link.driven])) - sum(distances))
            > _SAME_DISTANCE
        ):
            cause = "both speeds must have one centre distance"
            raise DesignError(f"{key}.center_distance", cause, f"Use {distance:.3f}")
        return {}
    placed, sign = (link.driver, 1) if link.driver in points else (link.driven, -1)
    if placed not in points:
        raise _in_mid_train(stage)
    if link.direction is not None:
        angle = math.radians(link.direction)
        way = axes.along((0.0, 0.0, 0.0), (-math.sin(angle), 0.0, math.cos(angle)), sign)
    elif ways := _open_sides(placed, points):
        way = ways[0]
    else:
        cause = f"shaft {placed} has a parallel shaft on each side already"
        remedy = "Give this stage a direction, or join it to an outermost shaft"
        raise DesignError(f"{key}.{'driver' if sign > 0 else 'driven'}", cause, remedy)
    offset = 0.0 if sign > 0 else sum(distances)
    return {
        shaft: axes.along(points[placed], way, abs(sum(distances[: place + 1]) - offset))
        for place, shaft in enumerate(link.shafts)
    }


def _open_sides(shaft: int, points: Mapping[int, Vector]) -> list[Vector]:
    """The directions along X in which no other parallel shaft lies beyond this one."""
    x, _, z = points[shaft]
    level = [point[0] - x for point in points.values() if abs(point[2] - z) <= abs(point[0] - x)]
    return [way for way in (X, reversed_direction(X)) if max(way[0] * each for each in level) <= 0]


def _require_two_speeds(stages: Sequence[Stage]) -> None:
    links = [stage.link for stage in stages]
    if len(links) > 2:
        raise DesignError(f"stages.{links[2].number}.speed", "the selector has two speeds", "Leave it out")
    if links and links[0].loose != links[1].loose:
        cause = "both loose gears must be on the selector's shaft"
        raise DesignError(f"stages.{links[1].number}.loose", cause, "Leave it out")
    if links and links[1].direction not in (None, links[0].direction):
        cause = "both speeds join the same two shafts"
        raise DesignError(
            f"stages.{links[1].number}.direction", cause, f"Give it for stage {links[0].number}"
        )


def _crossing(
    stage: Stage,
    points: Mapping[int, Vector],
    before: Sequence[Crossing],
    directions: Mapping[int, Vector],
    swung: Collection[int],
    level: bool,
) -> Crossing:
    link = stage.link
    parallel, crossing = (link.driver, link.driven) if link.driver in points else (link.driven, link.driver)
    if parallel not in points:
        raise _in_mid_train(stage)
    ways = _open_sides(parallel, points)[:: -1 if crossing == link.driver else 1]
    if stage.overhangs:
        staying = {n: point for n, point in points.items() if n == parallel or n not in swung}
        ways += [*_open_sides(parallel, staying), Z]
    upwards = (DOWN, Z) if crossing == link.driver else (Z, DOWN)  # A worm lies under its wheel, in the oil.
    if asked := directions.get(crossing):
        ways = [
            way
            for way in (*ways, *upwards)
            if (way == asked if stage.overhangs else not axes.dot(way, asked))
        ]
        if not ways:
            cause = f"another shaft lies on that side of shaft {parallel}"
            remedy = "Use another, or give the stage beside it a direction"
            raise DesignError(f"shafts.{crossing}.direction", cause, remedy)
    elif not stage.overhangs and level:
        ways = [*upwards]
    elif not stage.overhangs and crossing == link.driven:
        ways = [way for way in ways if way == X]  # on the other side, the wheel's shaft would point down
    elif not stage.overhangs and len(points) == 1:
        # Beside several shafts a worm stands upright instead, for the housing is less high than long.
        ways = [reversed_direction(Z)]
    free = [way for way in ways if (parallel, way) not in [(other.parallel, other.away) for other in before]]
    if not free:
        cause = f"there is no free side of shaft {parallel} for a shaft at right angles"
        raise DesignError(f"stages.{link.number}.driver", cause, "Drive it from an outermost shaft")
    return Crossing(parallel, crossing, free[0])


def _in_mid_train(stage: Stage) -> DesignError:
    cause = f"shaft {stage.link.driver} lies at right angles to the others, and can only be an output"
    remedy = "Put the bevel or worm stage first or last, or use a train without branches"
    return DesignError(f"stages.{stage.link.number}.driver", cause, remedy)
