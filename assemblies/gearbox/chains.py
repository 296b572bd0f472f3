"""The chains of a train between walls, in a housing of any style. In mm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearwright.assemblies.chains.casing import Casing, Place
from gearwright.assemblies.chains.meshes import overhang_chains
from gearwright.assemblies.chains.routes import Leg, backwards, joined, links_of, shifted
from gearwright.assemblies.chains.shaft import shaft_chains, to_shaft
from gearwright.assemblies.chains.stack import Stack, as_vector
from gearwright.assemblies.gearbox.shafts import PlacedGearShaft
from gearwright.assemblies.placement import axis_frame
from gearwright.sizing.drivetrain.shaft_assembly.assembly import LOOSE_PLAY
from gearwright.sizing.drivetrain.space.axes import Axis
from gearwright.sizing.drivetrain.stage import Stage
from gearwright.sizing.elements.bearings.tolerances import SHIM_STEP, radial_play, width_limits
from gearwright.sizing.elements.gears.play import MOUNTING_ERROR, Play
from gearwright.sizing.kinds.gearbox.mounts import Mount
from gearwright.sizing.parts.chains import Backlash, Chain, Link
from gearwright.sizing.parts.linked_sizes import LinkedSize


@dataclass(frozen=True)
class _Geared:
    """A gear of a mesh, and its shaft."""

    shaft: PlacedGearShaft
    mount: Mount


def train_chains(
    stages: Sequence[Stage], shafts: Sequence[PlacedGearShaft], casing: Casing
) -> Iterator[Chain]:
    """Each shaft's end float and stacks; and each mesh's centres, and where its gears stand on their axes."""
    for shaft in shafts:
        yield _end_float(shaft, casing)
        yield from shaft_chains(shaft, f"shafts.{shaft.assembly.number}.")
    for stage in stages:
        number = stage.link.number
        gears = {m.place: _Geared(s, m) for s in shafts for m in s.assembly.mounts if m.stage == number}
        for index, mesh in enumerate(stage.meshes if len(gears) > 1 else (), 1):
            name = f"stages.{number}" + f".mesh_{index}" * (len(stage.meshes) > 1)
            first, second = (gears[place] for place in mesh.places)
            if mesh.distance:
                yield from _centres(name, first.shaft, second.shaft, mesh.play, casing)
            if not mesh.crossed:
                yield from _overhangs(name, first, second, casing)
            for own, other, rate in zip((first, second), (second, first), mesh.play.rates * 2, strict=False):
                if own.mount.body.placed_by:
                    backlash = None if mesh.distance else _backlash(name, mesh.play, rate, own.shaft)
                    yield replace(_mounting(name, own, other.shaft, casing), backlash=backlash)


def _to_stop(shaft: PlacedGearShaft, index: int, casing: Casing) -> tuple[Place | None, list[Leg]]:
    """The face that stops the lower (0) or the upper (1) bearing, and the way from there to the shaft."""
    seat, way, floating = shaft.assembly.supports[index], 2 * index - 1, shaft.end_float
    piece, outer, pack = shaft.parts[seat.name], seat.stop_face(way), floating.packs[index]
    assert seat.bearing
    route = to_shaft(shaft, seat, seat.face(-way), piece.name)
    feature = "width over both rings" if outer == seat.face(way) else "from its flange to its inner ring"
    across = Leg(piece, outer, seat.face(-way), limits=width_limits(seat.bearing), feature=feature)
    route = [across, *route[seat.way == way :]]
    if pack:
        given = -pack.spread, pack.spread
        route.insert(
            0, Leg(shaft.shims[index], outer + way * pack.thickness, outer, limits=given, feature="thickness")
        )
    return casing.face(shaft.stack, outer + way * floating.room(index), route[0].piece.name), route


def _through(casing: Casing, stack: Stack, start: Place | None, end: Place | None) -> list[Leg]:
    """No legs where the housing does not fix both places. The chain then fails by their whole distance."""
    return (start and end and casing.route(stack, start, end)) or []


def _chosen(route: Sequence[Leg], shaft: PlacedGearShaft, index: int) -> list[Leg]:
    return [replace(leg, step=SHIM_STEP) if leg.piece is shaft.shims[index] else leg for leg in route]


def _end_float(shaft: PlacedGearShaft, casing: Casing) -> Chain:
    (lower, from_lower), (upper, from_upper) = (_to_stop(shaft, index, casing) for index in (0, 1))
    if shaft.assembly.overhung:  # Its upper bearing is met from below, by the spacer.
        stack = [*from_upper[:2], *backwards(from_lower[:-2])]
    else:
        stack = joined(from_upper, from_lower)
    floating = shaft.end_float
    route = _chosen([*stack, *_through(casing, shaft.stack, lower, upper)], shaft, floating.setting)
    name = f"shafts.{shaft.assembly.number}.end_float"
    return shaft.stack.chain(name, links_of(shaft.stack, route), floating.least, floating.most)


def _from_stop(gear: _Geared, height: float, face: str, casing: Casing) -> tuple[Place | None, list[Leg]]:
    """The stop that places a shaft, and the way from there to a face of one of its gears."""
    shaft, seat = gear.shaft, gear.shaft.assembly.seat(gear.mount.name)
    stop, route = _to_stop(shaft, 1 - shaft.end_float.setting, casing)
    return stop, joined(route, to_shaft(shaft, seat, height, face))


def _overhangs(name: str, first: _Geared, second: _Geared, casing: Casing) -> Iterator[Chain]:
    narrow, wide = sorted((first, second), key=lambda each: each.mount.gear.face_width)
    stack = narrow.shaft.stack
    (start, to_wide), (end, to_narrow) = (
        _from_stop(each, each.mount.base, f"the teeth of {each.mount.name}", casing)
        for each in (wide, narrow)
    )
    to_wide = shifted(to_wide, stack.height(wide.shaft.stack.point(0.0)))
    route = [*backwards(to_wide), *_through(casing, stack, start, end), *to_narrow]
    faces = tuple(
        Leg(leg.piece, at, at + each.mount.gear.face_width, feature=f"face width of {each.mount.name}")
        for each, leg, at in ((wide, route[0], route[0].start), (narrow, route[-1], route[-1].end))
    )
    loose = sum(each.mount.hold == "loose" for each in (wide, narrow)) * 1.5 * LOOSE_PLAY
    floats = wide.shaft.end_float.most + loose, narrow.shaft.end_float.most + loose
    return overhang_chains(name, stack, route, (faces[0], faces[1]), floats)


def bearing_axis(shaft: PlacedGearShaft, index: int, casing: Casing) -> tuple[Place | None, Link]:
    """The axis of a bearing's seat, and the play by which the teeth can push the shaft off it."""
    seat = shaft.assembly.supports[index]
    piece = shaft.parts[seat.name]
    place, over = casing.seat(shaft.stack, seat.middle, piece.name) or (None, 0.0)
    assert seat.bearing
    size = LinkedSize(
        "radial play, within it and in its seat", 0.0, (0.0, radial_play(seat.bearing, over)), "offset"
    )
    return place, Link(piece.part.name, size, 1, instance=piece.name, bought=True)


def _centres(
    name: str, first: PlacedGearShaft, second: PlacedGearShaft, play: Play, casing: Casing
) -> list[Chain]:
    """A chain at each end of the shafts, or one if both ends pass through the same parts."""
    own, other = (each.stack.frame[:3, 2] for each in (first, second))
    apart = np.subtract(second.stack.point(0.0), first.stack.point(0.0))
    for direction in (own, other - (other @ own) * own):
        apart -= (apart @ direction) * direction
    distance = float(np.linalg.norm(apart))
    found: dict[tuple[str, ...], tuple[Stack, list[Link]]] = {}
    for index in (0, 1):
        (start, one), (end, another) = (bearing_axis(each, index, casing) for each in (first, second))
        origin = first.stack.point(first.assembly.supports[index].middle)
        stack = Stack(axis_frame(Axis(origin, as_vector(apart / distance), as_vector(own))))
        links = links_of(stack, _through(casing, stack, start, end))
        found.setdefault(tuple(link.part for link in links), (stack, [one, *links, another]))
    span = distance - play.closer, distance + play.further
    backlash = Backlash(name, play.least, play.most, play.rates[0] / len(found), play.reserve)
    return [
        stack.chain(f"{name}.center_distance" + f".{side}" * (len(found) > 1), links, *span, backlash)
        for side, (stack, links) in zip("ab", found.values(), strict=False)
    ]


def _backlash(name: str, play: Play, rate: float, shaft: PlacedGearShaft) -> Backlash:
    """A bevel's thrust draws it back by its shaft's end float, where it is set from the other end."""
    return Backlash(name, play.least, play.most + rate * shaft.end_float.most * shaft.assembly.overhung, rate)


def _mounting(name: str, gear: _Geared, mate: PlacedGearShaft, casing: Casing) -> Chain:
    """From a bevel's mounting face, or the middle of a worm wheel, to the axis of its mate."""
    shaft, mount = gear.shaft, gear.mount
    assert mount.body.placed_by
    height, face = mount.base + mount.body.placed_by[0], f"{mount.body.placed_by[1]} of {mount.name}"
    stop, route = _from_stop(gear, height, face, casing)
    route = [*backwards(route), *_through(casing, shaft.stack, stop, bearing_axis(mate, 0, casing)[0])]
    links = links_of(shaft.stack, _chosen(route, shaft, 1 - shaft.end_float.setting))
    distance = shaft.stack.height(mate.stack.point(0.0)) - height
    span = distance - MOUNTING_ERROR, distance + MOUNTING_ERROR
    return shaft.stack.chain(f"{name}.{mount.name}.mounting_distance", links, *span)
