"""The chains of a line of stages in a round casing, whose shafts rest on their collars.

Heights are mm on Z.
"""

from collections.abc import Iterator, Mapping, Sequence

from gearwright.assemblies.chains.casing import Casing, Place
from gearwright.assemblies.chains.routes import Leg, backwards, links_of, shifted
from gearwright.assemblies.chains.shaft import ring_leg, shaft_chains
from gearwright.assemblies.chains.spigots import SPIGOT_FIT
from gearwright.assemblies.chains.stack import Stack, own_point
from gearwright.assemblies.cores import centres_chains, through_legs
from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.assemblies.placement import moved
from gearwright.sizing.drivetrain.coaxial import DRIVEN, DRIVER, Core, Face
from gearwright.sizing.elements.bearings.tolerances import ring_width_limits
from gearwright.sizing.elements.joints.fits import clearance
from gearwright.sizing.kinds.gearbox.coaxial_layout import CoaxialLayout
from gearwright.sizing.parts.chains import Chain, Link
from gearwright.sizing.parts.linked_sizes import LinkedSize

_AXIS = Stack(moved())
_LEAST_FLOAT, _MADE_FLOAT = 0.05, 0.2  # the second is what made sizes may add to that of the bought ones


def coaxial_chains(
    layout: CoaxialLayout, shafts: Mapping[int, PlacedShaft], instances: Sequence[Instance], casing: Casing
) -> Iterator[Chain]:
    """Each shaft's end float, and each stage's gaps and centres."""
    floats = {number: _end_float(number, shaft, casing) for number, shaft in shafts.items()}
    yield from floats.values()
    for number, shaft in shafts.items():
        yield from shaft_chains(shaft, f"shafts.{number}.")
    for stage, core, origin in zip(layout.train.stages, layout.cores, layout.origins, strict=True):
        link, named = stage.link, {each.name: each for each in instances}
        numbers = {DRIVEN: link.driven, DRIVER: link.driver}
        numbers |= {core.drive.name: link.driver} if core.drive.mounting == "cut" else {}
        own = {role: shafts[number] for role, number in numbers.items() if number in shafts}
        named |= {role: shaft.body for role, shaft in own.items()}
        rising = {role: floats[numbers[role]].most for role in own}
        yield from _stage_chains(f"stages.{link.number}.", core, origin, (own, rising), named, casing)


def _stage_chains(
    prefix: str,
    core: Core,
    origin: float,
    moving: tuple[Mapping[str, PlacedShaft], Mapping[str, float]],
    named: Mapping[str, Instance],
    casing: Casing,
) -> Iterator[Chain]:
    """`moving` has the stage's shafts and their end floats, by the names that its core gives them."""
    (shafts, floats), anchor = moving, named[core.anchor.part.name]
    lip, _ = _from_lip(shafts[DRIVEN], casing, origin, "")

    def from_lip(face: Face) -> list[Leg]:
        """From the lip under the driven shaft."""
        height, seat = origin + face.height, origin + core.anchor.height
        if face.piece in shafts:
            start, legs = _from_lip(shafts[face.piece], casing, height, face.name)
        else:
            start = Place((anchor,), _AXIS.point(seat), "its face")
            legs = [Leg(anchor, seat, height, ("the flange's lower face", face.name))]
        return [*(casing.route(_AXIS, lip, start) or []), *legs]

    for gap in core.gaps:
        lower, upper = gap.lower, gap.upper
        if lower.piece == upper.piece:
            between = [
                Leg(
                    named[lower.piece], origin + lower.height, origin + upper.height, (lower.name, upper.name)
                )
            ]
        else:
            between = [*backwards(from_lip(lower)), *from_lip(upper)]
        below, above = (through_legs(face, origin, named) for face in (lower, upper))
        links = links_of(_AXIS, [*backwards(below), *between, *above])
        yield _AXIS.chain(prefix + gap.name, links, gap.least + floats.get(gap.rising, 0.0), gap.most)
    centres = core.centres
    bodies = (
        _from_lip(shafts[role], casing, 0.0, "")[0].pieces[0] for role in centres.shafts if role in shafts
    )
    offsets = [_offset(body, anchor) for body in bodies]
    loose = clearance(min(2 * float(anchor.part.bounds[1, 0]), 500.0), "H7", SPIGOT_FIT)[1]
    yield from centres_chains(prefix, centres, named, offsets, loose * len(centres.shafts) / 2)


def _from_lip(shaft: PlacedShaft, casing: Casing, height: float, name: str) -> tuple[Place, list[Leg]]:
    """The housing's face under a shaft's upper bearing, and the way from there to a face of the shaft."""
    seat, origin = shaft.assembly.supports[1], _AXIS.height(shaft.stack.point(0.0))
    piece = shaft.parts[seat.name]
    lip = casing.face(shaft.stack, seat.start, piece.name)
    assert lip and seat.bearing
    route = [
        Leg(piece, seat.start, seat.end, limits=ring_width_limits(seat.bearing), feature="width"),
        Leg(shaft.body, seat.end, height - origin, (piece.name, name)),
    ]
    return lip, shifted(route, origin)


def _end_float(number: int, shaft: PlacedShaft, casing: Casing) -> Chain:
    lower, (ring,) = shaft.assembly.supports[0], shaft.assembly.rings
    piece, holder, origin = (
        shaft.parts[lower.name],
        shaft.retainers[lower.name, -1],
        _AXIS.height(shaft.stack.point(0.0)),
    )
    assert lower.bearing
    back, top = origin + lower.start - ring.groove_width, origin + lower.end + lower.shift
    lip, down = _from_lip(shaft, casing, back, f"the groove of {holder.name}")
    under = casing.face(_AXIS, top, piece.name)
    route = [
        *backwards(down),
        *((under and casing.route(_AXIS, lip, under)) or []),
        Leg(piece, top, top - lower.bearing.width, limits=ring_width_limits(lower.bearing), feature="width"),
        ring_leg(holder, ring, origin + lower.start, -1).reversed(),
    ]
    links = links_of(_AXIS, route)
    most = sum(link.extremes[1] for link in links) + _MADE_FLOAT
    return _AXIS.chain(f"shafts.{number}.end_float", links, _LEAST_FLOAT, round(most, 2))


def _offset(body: Instance, rim: Instance) -> Link:
    point = own_point(body, rim.matrix[:3, 3])
    size = LinkedSize(f"seat of {rim.name}, off the bearings' axis", 0.0, None, "offset", point, point)
    return Link(body.part.name, size, 1, instance=body.name)
