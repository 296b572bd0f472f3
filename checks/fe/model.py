"""A housing as the solver takes it: its parts, its loaded bores, and where it is held. In mm and N."""

import math

import numpy as np

from gearwright.checks.fe.job import Clamp, LoadedBore
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.housings.fasteners import Piece
from gearwright.sizing.housings.interior import BearingSeat, Interior, MotorSeat
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.part import Part

_ON_AXIS = 0.01
_FAR = 1e4


def structure(housing: Housing, interior: Interior) -> list[tuple[Part, axes.Axis]]:
    """The parts that carry the load, each with its frame: not covers, cartridges, plugs or seals."""
    parts = ((piece.item, piece.frame) for piece in housing.pieces if isinstance(piece.item, Part))
    return [
        (part, frame)
        for part, frame in parts
        if (not part.bought or part.of_housing) and not any(_closes(part, frame, s) for s in interior.seats)
    ]


def loaded_bores(interior: Interior) -> tuple[LoadedBore, ...]:
    """The seats in their order, then any motors' pilots, and any ring gears, each under its own torque."""
    count = max(len(seat.forces) for seat in interior.seats)
    bores = [_seat_bore(seat, count) for seat in interior.seats]
    bores += [_pilot_bore(seat, count) for seat in interior.motor_seats]
    above = 0.0
    for ring in interior.rings:
        twists = ((0.0, 0.0, 1000 * (ring.torque - above)),) * count
        bores.append(LoadedBore(axes.ORIGIN, axes.Z, *ring.bore, (axes.ORIGIN,) * count, twists))
        above = ring.torque
    return tuple(bores)


def clamps(housing: Housing, parts: list[tuple[Part, axes.Axis]]) -> tuple[Clamp, ...]:
    """Round the screws of its footing, or else round both ends of each screw's hole that nothing fills."""
    if footing := housing.footing:
        return tuple(Clamp(point, footing.screws.screw.size.head_diameter) for point in footing.points)
    found = []
    for part, frame in parts:
        for holes in (each for each in part.shape if isinstance(each, shapes.Holes)):
            if holes.role != "screw holes" and not (holes.thread and holes.role == "free"):
                continue
            direction = frame.vector(holes.direction)
            for mouth in frame.points(holes.mouths):
                if not any(_lies_on(piece, mouth, direction) for piece in housing.pieces if _fills(piece)):
                    ends = (mouth, axes.along(mouth, direction, holes.depth))[: 1 + holes.through]
                    found += [Clamp(end, 1.5 * holes.diameter) for end in ends]
    return tuple(found)


def _fills(piece: Piece) -> bool:
    return not isinstance(piece.item, Part) or piece.item.bought


def _lies_on(piece: Piece, point: shapes.Vector, direction: shapes.Vector) -> bool:
    return math.hypot(*np.cross(np.subtract(piece.frame.origin, point), direction)) < _ON_AXIS


def _closes(part: Part, frame: axes.Axis, seat: BearingSeat) -> bool:
    """Whether the part's spigot stands in the seat's bore, and it is small or lies on a cartridge.

    A motor's bell on a cartridge does not touch the wall. Its moment is among the seat's loads.
    """
    steps = (step for each in part.shape if isinstance(each, shapes.Turned) for step in each.steps)
    bores = seat.bore, seat.bearing.outside_diameter
    spigot = any(step.role == "locating" and step.diameter in bores for step in steps)
    small = np.ptp(part.bounds[:, :2], axis=0).max() < 1.5 * seat.bore + 30
    on_axis = math.hypot(*seat.axis.own_point(frame.origin)[:2]) < _ON_AXIS
    return bool(spigot and on_axis and (small or seat.cartridge))


def _pilot_bore(seat: MotorSeat, count: int) -> LoadedBore:
    """A motor brings the force on its pinion to its pilot, and the torque of that about its own axis."""
    axis, forces = seat.axis, tuple(seat.forces[case * len(seat.forces) // count] for case in range(count))
    # Its X points to the wheel. The mesh lies that way, and the stator holds the torque that it takes.
    twists = (math.copysign(1000 * seat.torque, axis.own_vector(each)[1]) for each in forces)
    moments = tuple(axes.along(axes.ORIGIN, axis.direction, each) for each in twists)
    pinion = axis.point(-seat.arm)
    return LoadedBore(pinion, axis.direction, seat.motor.pilot_diameter, seat.arm, _FAR, forces, moments)


def _seat_bore(seat: BearingSeat, count: int) -> LoadedBore:
    """A bearing presses on its own width, through its load centre. A cartridge presses on the whole wall."""
    # A shaft with a load on its end has more cases in each run, and the others' are repeated to match.
    cases = [case * len(seat.forces) // count for case in range(count)]
    axis, bearing, forces = seat.axis, seat.bearing, tuple(seat.forces[case] for case in cases)
    motor = axes.along(
        axes.ORIGIN, axes.cross(axis.direction, axes.DOWN), 1000 * seat.bell.moment if seat.bell else 0
    )
    if seat.cartridge:
        in_mm = tuple(axes.along(motor, seat.cartridge.moments[case], 1000) for case in cases)
        return LoadedBore(axis.origin, axis.direction, seat.bore, 0.0, _FAR, forces, in_mm)
    center = axis.point(seat.depth - bearing.load_center)
    span = bearing.load_center - bearing.width, bearing.load_center
    return LoadedBore(center, axis.direction, seat.bore, *span, forces, (motor,) * count)
