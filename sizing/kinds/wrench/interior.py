"""What the wrench asks of its housing. In mm, N and N·m."""

import math
from collections.abc import Iterator

from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.space.axes import DOWN, UPRIGHT, Axis, Envelope, X, Z
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.worm.gear import WormPair
from gearwright.sizing.housings.interior import BearingSeat, BushSeat, Interior
from gearwright.sizing.kinds.wrench.central_shaft import CentralShaft
from gearwright.sizing.kinds.wrench.design import WrenchDesign
from gearwright.sizing.kinds.wrench.elements import CLEARANCE, END_FLOAT, WORM_FLOAT
from gearwright.sizing.kinds.wrench.spindle import Spindle
from gearwright.sizing.kinds.wrench.worm_search import WormForces, break_away_forces
from gearwright.sizing.kinds.wrench.worm_shaft import WormShaft
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.shapes import Vector
from gearwright.sizing.parts.volumes import shape_volume

_HEAD_WEIGHT = 0.12  # N of the worm set in its case, for each N·m on the wheel


def wrench_interior(
    design: WrenchDesign,
    pair: CylindricalPair,
    spindle: Spindle,
    worms: WormPair,
    central: CentralShaft,
    shaft: WormShaft,
) -> Interior:
    """Every seat with its forces, and all that turns. The hand and the head's weight bend it."""
    layout, (floor, ceiling), count = central.layout, spindle.inside, design.nuts.count
    forces, bushes, envelopes = break_away_forces(worms, central.wheel_torque), [], []
    angles = [360 * index / count for index in range(count)]
    for number, (x, y, _) in enumerate(circle_points(2 * pair.center_distance, angles), 1):
        name, ends = f"spindle-{number}", (Axis((x, y, floor), DOWN), Axis((x, y, ceiling), Z))
        for seat, force, end in zip(spindle.shaft.supports, spindle.case_forces, ends, strict=True):
            assert seat.bush
            push = force * complex(x, y) / pair.center_distance
            bushes.append(BushSeat(name, end, ((push.real, push.imag, seat.thrust / count),), seat.bush))
        envelopes.append(Envelope(name, (x, y, floor), Z, ceiling - floor, pair.wheel.tip_diameter))

    wheel, plane, (front, middle, rear) = layout.wheel, layout.wheel_plane, layout.bushes
    hub = plane - wheel.hub_length / 2, plane + wheel.hub_length / 2
    # Loosening pushes the wheel to the rear, and tightening to the front.
    forward = forces.tangential * design.nuts.tighten_torque / design.nuts.torque
    places = (
        (front, Axis((0, 0, floor), DOWN), 0.0),
        (middle, Axis((0, 0, hub[0] - END_FLOAT / 2 - middle.flange_thickness), DOWN), -forward),
        (rear, Axis((0, 0, hub[1] + END_FLOAT / 2 + rear.flange_thickness), Z), forces.tangential),
    )
    for (bush, axis, thrust), radial in zip(places, central.bush_forces, strict=True):
        bushes.append(BushSeat("sun", axis, ((radial, 0.0, thrust),), bush, any_direction=True))
    worm, axis, face = worms.worm, Axis((0, worms.center_distance, plane), X), worms.wheel.face_width / 2
    envelopes += [
        UPRIGHT.cylinder("sun", floor, ceiling, pair.pinion.tip_diameter),
        UPRIGHT.cylinder("shaft", ceiling, hub[0], middle.bore),
        UPRIGHT.cylinder("hub", *hub, wheel.hub_diameter),
        UPRIGHT.cylinder("wheel", plane - face, plane + face, worms.wheel.tip_diameter),
        axis.cylinder("worm", -worm.length / 2, worm.length / 2, worm.tip_diameter),
    ]
    overhang, crank = plane - ceiling, design.operator.crank_length
    hand = 1000 * shaft.crank_torque / crank
    return Interior(
        _worm_seats(axis, shaft, forces),
        tuple(bushes),
        envelopes=tuple(envelopes),
        clearance=CLEARANCE,
        masses=tuple(_masses(design, spindle, central, shaft, axis)),
        torque=central.wheel_torque,
        moment=(hand * (overhang + crank) + _HEAD_WEIGHT * central.wheel_torque * overhang) / 1000,
        side_force=design.operator.max_force,
    )


def _worm_seats(axis: Axis, shaft: WormShaft, forces: WormForces) -> tuple[BearingSeat, ...]:
    """Either bearing takes the whole thrust. The worm leaves at −X."""
    bearing = shaft.bearing
    return tuple(
        BearingSeat(
            name,
            Axis(axis.point(way * shaft.bearing_face), axis.outward(way)),
            ((way * forces.axial, forces.separating / 2, forces.tangential / 2),),
            bearing,
            depth=bearing.width,
            end_float=WORM_FLOAT / 2,
            seal_diameter=land,
        )
        for name, way, land in (("closed-cap", 1, None), ("open-cap", -1, bearing.bore - 1))
    )


def _masses(
    design: WrenchDesign, spindle: Spindle, central: CentralShaft, worm: WormShaft, axis: Axis
) -> Iterator[tuple[float, Vector]]:
    """The parts that turn, in kg at points. The crank is left out, as it is taken off for lifting."""

    def steps(shaft: ShaftAssembly, line: Axis, count: int = 1) -> Iterator[tuple[float, Vector]]:
        for start, end, step in shaft.spans():
            volume = math.pi / 4 * step.diameter**2 * step.length
            yield count * 1e-9 * shaft.material.density * volume, line.point((start + end) / 2)

    count, layout, stack = design.nuts.count, central.layout, spindle.clutch.stack
    yield from steps(layout.shaft, UPRIGHT)
    yield from steps(worm.shaft, Axis(axis.origin, axis.outward(-1)))
    yield from steps(spindle.shaft, UPRIGHT.at(spindle.origin), count)
    yield 2 * worm.bearing.mass, axis.origin
    planets = spindle.origin + spindle.shaft.seat("planet").middle
    springs = stack.count * stack.spring.thickness * math.pi / 4 * stack.spring.outer_diameter**2
    bodies = (
        (shape_volume(layout.wheel.shape), design.wheel.material, layout.wheel_plane),
        (count * (shape_volume(spindle.planet) + springs), design.planet.material, planets),
        (count * spindle.socket.part.volume, "steel", spindle.socket.length / 2),
    )
    yield from ((1e-9 * material(name).density * volume, UPRIGHT.point(z)) for volume, name, z in bodies)
