"""The chains along one shaft, in any machine: the play of what its rings hold, and what its spacers clamp."""

from collections.abc import Iterator
from dataclasses import replace

from gearwright.assemblies.chains.routes import Leg, joined, links_of
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.sizing.drivetrain.shaft_assembly.assembly import LOOSE_PLAY, EndScrew, Spacer, Stop
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.tolerances import ring_width_limits
from gearwright.sizing.elements.joints.retaining_rings import RetainingRing
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.linked_sizes import Limits

RING_PLAY = (0.02, 0.5)  # mm, of a part that a retaining ring holds
_BOUGHT_HUB = (-0.1, 0.0)  # a bought hub is faced to these limits if it is not within them
_USERS_HUB = 0.05  # either way, on the length of a hub that the user makes
_SHORT = (-0.5, -0.2)  # of a shaft's end within the hub that its washer clamps
_LOOSE_PLAY = (0.05, 0.3)
GROUND_PLAY = (0.0, 0.04)  # the play that a spacer leaves which is ground at assembly


def to_shaft(shaft: PlacedShaft, seat: Seat, height: float, name: str) -> list[Leg]:
    """From the face `name` of a seat's part, at a height, through all that it is pushed against."""
    route: list[Leg] = []
    while seat.way and (piece := shaft.parts.get(seat.name)):
        inner = shaft.behind(seat)
        spacer = shaft.retainers[inner.seat.name, inner.side] if inner else None
        off_shoulder = seat.way * LOOSE_PLAY / 2 * (seat.retainer == "bush")  # as a loose gear is drawn
        faces = name, (spacer or shaft.body).name
        route.append(_through(piece, seat, height, seat.shoulder + off_shoulder, faces))
        height, name = seat.shoulder, piece.name
        if not (inner and spacer and isinstance(inner.piece, Spacer)):
            break
        route.append(Leg(spacer, height, inner.piece.start, (name, inner.seat.name), feature="length"))
        seat, height, name = inner.seat, inner.piece.start, spacer.name
        if inner.piece.journal:
            break
    return [*route, Leg(shaft.body, height, height, (name, name))]


def _through(piece: Instance, seat: Seat, start: float, end: float, faces: tuple[str, str]) -> Leg:
    if not piece.part.bought:
        return Leg(piece, start, end, faces)
    given = ring_width_limits(seat.bearing) if seat.bearing else _BOUGHT_HUB
    return Leg(
        piece, start, end, faces, given, feature="width of its inner ring" if seat.bearing else "width"
    )


def shaft_chains(shaft: PlacedShaft, prefix: str = "") -> Iterator[Chain]:
    """A chain for each ring, spacer, bush and end screw, named after `prefix` and the seat of its part."""
    for stop in shaft.assembly.stops:
        seat, piece, name = stop.seat, stop.piece, f"{prefix}{stop.seat.name}"
        if stop.side != seat.way:
            continue
        if isinstance(piece, RetainingRing) and -stop.side in shaft.assembly.stops_of(seat):
            yield _ring_chain(shaft, stop, piece, name)
        elif isinstance(piece, Spacer):
            yield from _spacer_chains(shaft, stop, piece, name)
        elif isinstance(piece, EndScrew) and seat.name in shaft.parts:
            hub, end = (
                to_shaft(shaft, seat, stop.height, "the washer"),
                _on_shaft(shaft, stop.height, "its end"),
            )
            route = [
                replace(leg, limits=_SHORT) if leg.piece is shaft.body else leg for leg in joined(end, hub)
            ]
            yield _outwards(shaft, f"{name}.clamping", route, seat.way, 0.05, 1.0)


def _on_shaft(shaft: PlacedShaft, height: float, name: str) -> list[Leg]:
    return [Leg(shaft.body, height, height, (name, name))]


def _outwards(shaft: PlacedShaft, name: str, route: list[Leg], way: int, least: float, most: float) -> Chain:
    """The chain of a route whose gap runs towards the end `way` of the shaft."""
    route = route if way > 0 else [leg.reversed() for leg in reversed(route)]
    return shaft.stack.chain(name, links_of(shaft.stack, route), least, most)


def ring_leg(piece: Instance, ring: RetainingRing, face: float, way: int) -> Leg:
    """From a ring's back to the `face` of the part that it holds, which lies against `way` from it."""
    thinner = (
        0.05 if ring.thickness < 1 else 0.06 if ring.thickness < 2 else 0.08 if ring.thickness < 4 else 0.1
    )
    return Leg(piece, face + way * ring.thickness, face, limits=(-thinner, 0.0), feature="thickness")


def _ring_chain(shaft: PlacedShaft, stop: Stop, ring: RetainingRing, name: str) -> Chain:
    """Of a hub that the user brings, the gap is the room for it."""
    seat, way, (least, most) = stop.seat, stop.side, RING_PLAY
    holder = shaft.retainers[seat.name, way]
    held = to_shaft(shaft, seat, stop.height, holder.name)
    if seat.name not in shaft.parts:
        held = _on_shaft(shaft, seat.shoulder, f"the shoulder of {seat.name}")
        least, most = least + seat.step.length + _USERS_HUB, most + seat.step.length - _USERS_HUB
    inner = shaft.assembly.stops_of(seat).get(-way)
    if inner and isinstance(inner.piece, RetainingRing):
        other = shaft.retainers[seat.name, -way]
        wall = _on_shaft(shaft, seat.shoulder - way * inner.piece.groove_width, f"the groove of {other.name}")
        held[-1:] = ring_leg(other, inner.piece, seat.shoulder, -way).reversed(), *wall
        most += inner.piece.groove_width - inner.piece.thickness + 0.1
    groove = _on_shaft(shaft, stop.height + way * ring.groove_width, f"the groove of {holder.name}")
    route = joined([ring_leg(holder, ring, stop.height, way), *held], groove)
    slack = -sum(leg.limits[0] for leg in route if leg.limits)
    # Opposed bearings leave no play to spare, so a spacer between them is ground to suit.
    behind = shaft.behind(seat) if seat.paired else None
    spacers = {shaft.retainers[behind.seat.name, behind.side]} if behind else set()
    if not spacers:
        most += max(slack - 0.2, 0.0)  # Large bearings vary more.
        return _outwards(
            shaft, f"{name}.{'play' if seat.name in shaft.parts else 'room'}", route, way, least, most
        )
    lacking = ring.groove_width - ring.thickness
    given: Limits = round(lacking - 0.15, 2), round(lacking + slack + 0.15, 2)
    route = [
        replace(leg, limits=given, step=0.02, feature="length, ground at assembly")
        if leg.piece in spacers
        else leg
        for leg in route
    ]
    return _outwards(shaft, f"{name}.play", route, way, *GROUND_PLAY)


def _spacer_chains(shaft: PlacedShaft, stop: Stop, spacer: Spacer, name: str) -> Iterator[Chain]:
    """A loose gear's play on its bush; and how far a spacer stands over the shaft's step down."""
    seat, way, piece = stop.seat, stop.side, shaft.retainers[stop.seat.name, stop.side]
    if spacer.journal:
        face = spacer.start + way * spacer.journal
        hub = Leg(shaft.parts[seat.name], seat.face(way), seat.shoulder + way * LOOSE_PLAY / 2)
        journal = Leg(piece, spacer.start, face, feature="journal, length")
        yield _outwards(
            shaft, f"{name}.play", [replace(hub, feature="hub, length"), journal], way, *_LOOSE_PLAY
        )
    far = spacer.start + way * spacer.length
    outer = next(each for each in shaft.assembly.seats if each.way == way and abs(each.shoulder - far) < 1e-5)
    steps = shaft.assembly.spans()
    rises = [high if way > 0 else low for low, high, step in steps if step.diameter > outer.diameter]
    rise = min(rises, key=lambda height: abs(height - far))
    if outer.name in shaft.parts and spacer.span[0] < rise < spacer.span[1]:
        stack = to_shaft(shaft, outer, far, outer.name)[1:]
        route = joined(_on_shaft(shaft, rise, f"the step under {piece.name}"), stack)
        gap = abs(far - rise)
        yield _outwards(shaft, f"{name}.clamping", route, way, gap / 2, 2 * gap)


def bore_ring_chain(
    name: str, pieces: tuple[Instance, Instance, Instance], ring: RetainingRing, bearing: Bearing
) -> Chain:
    """The play of a bearing between a shoulder and a ring in a bore. `pieces` are body, ring and bearing."""
    body, holder, held = pieces
    stack, given = Stack(holder.matrix), ring_width_limits(bearing)
    route = [
        ring_leg(holder, ring, 0.0, 1),
        Leg(held, 0.0, -bearing.width, limits=given, feature="width of its inner ring"),
        Leg(body, -bearing.width, ring.groove_width, ("the shoulder", "the back of the groove")),
    ]
    return stack.chain(name, links_of(stack, route), RING_PLAY[0], RING_PLAY[1] - given[0] - 0.12)
