"""The steps that build up one shaft, in any machine: each part from its core outwards, and what holds it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from gearwright.assemblies.chains.stack import as_vector
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.sizing.drivetrain.shaft_assembly.assembly import EndScrew, Spacer
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.elements.joints.retaining_rings import RetainingRing
from gearwright.sizing.elements.joints.woodruff import WoodruffKey
from gearwright.sizing.elements.splines.involute import Spline
from gearwright.sizing.parts.consumables import THREAD_LOCKER
from gearwright.sizing.parts.fitting import FittingStep, Move
from gearwright.sizing.parts.shapes import Bore


def from_the_core(shaft: PlacedShaft) -> list[Seat]:
    """Its seats in the order of fitting: one end's from the thickest step outwards, and then the other's."""
    low, high, _ = max(shaft.assembly.spans(), key=lambda span: span[2].diameter)

    def order(seat: Seat) -> tuple[int, float]:
        way = seat.way or (1 if seat.at > (low + high) / 2 else -1)
        return way, way * seat.at

    return sorted(shaft.assembly.seats, key=order)


def shaft_steps(
    shaft: PlacedShaft, seats: Iterable[Seat] | None = None, *, housed: bool = False
) -> Iterator[FittingStep]:
    """A step for each of those seats that has something to fit; by default for all.

    A shaft that is `housed` may have walls beside its seats by then.
    """
    for seat in from_the_core(shaft) if seats is None else seats:
        if clauses := list(_clauses(shaft, seat, housed)):
            words = "; ".join(text for text, _ in clauses)
            moves = (move for _, own in clauses for move in own)
            uses = (THREAD_LOCKER,) * (seat.name in shaft.screws)
            yield FittingStep(f"{words[0].upper()}{words[1:]}.", *moves, uses=uses)


def _key_moves(shaft: PlacedShaft, seat: Seat, housed: bool) -> list[Move]:
    """Each key of a seat, straight into its keyseat. On an end, or within walls, it comes along the shaft."""
    moves = []
    for key in shaft.fixings.get(seat.name, ()):
        inwards = (-1.0, 0.0, 0.0) if isinstance(seat.joint, WoodruffKey) else (0.0, 0.0, -1.0)
        move = Move((key.name,), shaft.body.name, inwards, key.name)
        if housed or seat.step.role == "shaft end":  # A key's own X runs against the shaft's Z.
            move = replace(
                move, direction=(seat.way, 0.0, 0.0), approach=((0.0, 0.0, -seat.key.section.height),)
            )
        moves.append(move)
    return moves


def _clauses(shaft: PlacedShaft, seat: Seat, housed: bool) -> Iterator[tuple[str, list[Move]]]:
    body, part = shaft.body.name, shaft.parts.get(seat.name)
    stops = {side: stop.piece for side, stop in shaft.assembly.stops_of(seat).items()}
    inner, outer = (shaft.retainers.get((seat.name, side * seat.way)) for side in (-1, 1))
    inwards = as_vector(-seat.way * shaft.stack.frame[:3, 2]) if seat.way else None

    def pushed(name: str) -> Move:
        return Move((name,), body, inwards)

    if inner and isinstance(stops[-seat.way], RetainingRing):
        yield (
            f"fit {inner.name} in its groove",
            [Move((inner.name,), body, inwards, manner="sprung")],
        )
    if keys := _key_moves(shaft, seat, housed):
        yield f"lay {'two of ' * bool(keys[1:])}{keys[0].pieces[0]} in {body}", keys
    retainer = stops.get(seat.way)
    if part and outer and isinstance(retainer, Spacer) and retainer.journal:
        words = f"oil {outer.name}, put {part.name} on it, and press both on to {body}, spline first"
        yield words, [Move((part.name,), outer.name), pushed(outer.name)]
        return
    if part:
        bores = [each for each in part.part.shape if isinstance(each, Bore) and not seat.support]
        chamfered = seat.way and any(each.steps[0].chamfer for each in bores)
        words = _pushing(seat, part.name, body, _end(shaft, seat))
        words += ", over the seal's land, oiled" * _passes_a_land(shaft, seat)
        yield words + ", its bore's chamfer first" * bool(chamfered), [pushed(part.name)]
    elif not seat.support and seat.number:
        yield f"push your hub on to the Ø{seat.diameter:g} seat at z = {seat.at:g}", []
    if outer and isinstance(retainer, RetainingRing):
        yield (
            f"hold it with {outer.name}",
            [Move((outer.name,), body, inwards, manner="sprung")],
        )
    elif outer and isinstance(retainer, EndScrew):
        screw = shaft.screws[seat.name].name
        yield f"clamp it with {outer.name} and {screw}, on thread lock", [pushed(outer.name), pushed(screw)]
    elif outer:
        yield f"slide {outer.name} after it", [pushed(outer.name)]


def _passes_a_land(shaft: PlacedShaft, seat: Seat) -> bool:
    """Whether a bearing must cross a seal's land of its own size."""
    lands = (
        low
        for low, _, step in shaft.assembly.spans()
        if step.role == "seal land" and step.diameter == seat.diameter
    )
    return bool(seat.bearing) and any(seat.way * (low - seat.middle) > 0 for low in lands)


def _end(shaft: PlacedShaft, seat: Seat) -> str:
    """Tells the fitter which of a shaft's ends a seat is at, as the shaft lies on its sheet."""
    if not seat.way:
        return ""
    spans = list(shaft.assembly.spans())
    distance = spans[-1][1] - seat.shoulder if seat.way > 0 else seat.shoulder - spans[0][0]
    return f" from its {('left', 'right')[seat.way > 0]} end until it is home ({round(distance, 1):g} mm in),"


def _pushing(seat: Seat, name: str, body: str, end: str) -> str:
    if not seat.bearing:
        slides = seat.bush or isinstance(seat.joint, Spline)
        return f"{'slide' if slides else 'press'} {name} on to {body}{end.removesuffix(',')}"
    if seat.axial_only:
        return f"slide {name} on to {body}, its tighter washer first"
    facing = "first" if seat.facing == seat.way else "last"
    words = f"press {name} on to {body}{end} by its inner ring"
    return words + (f", the thick side of its outer ring {facing}" if seat.paired and seat.way else "")
