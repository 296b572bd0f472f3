"""Places the motors that carry pinions on their own shafts, with their meshes, chains and steps."""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearwright.assemblies.chains.casing import Casing, Place
from gearwright.assemblies.chains.routes import links_of
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.gearbox.chains import bearing_axis
from gearwright.assemblies.gearbox.motors import from_the_side
from gearwright.assemblies.gearbox.phasing import phase_angles
from gearwright.assemblies.gearbox.shafts import PlacedGearShaft, naming_mates, placed_gear_shaft
from gearwright.assemblies.housing import placed_pieces
from gearwright.assemblies.machine import Engagement, Instance, Machine
from gearwright.assemblies.placement import axis_frame, moved, turned
from gearwright.sizing.drivetrain.space.axes import Axis
from gearwright.sizing.drivetrain.stage import Mesh
from gearwright.sizing.elements.joints.fits import limits
from gearwright.sizing.elements.motors.bodies import closest_fit, motor_part, motor_shaft_part, pilot_limits
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.housings.fasteners import screw_pieces
from gearwright.sizing.housings.mounts import MotorWall
from gearwright.sizing.kinds.gearbox.shaft_layout import Layout
from gearwright.sizing.parts.chains import Backlash, Chain, Link
from gearwright.sizing.parts.consumables import RETAINING_COMPOUND, THREAD_LOCKER
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.part import Part


def with_motor_pinions(
    machine: Machine, layout: Layout, wall: MotorWall, pieces: Sequence[Instance]
) -> Machine:
    """The machine with `motor`, `shaft-1` and their pinion; those of a second motor end in -2, and so on."""
    motors, plate = layout.motors, pieces[wall.piece]
    assert motors
    motor, mount, screws = motors.motor, motors.mount, wall.screws
    stage = next(each for each in layout.train.stages if each.link.number == mount.stage)
    mesh, shaft = stage.meshes[0], next(each for each in layout.shafts if each.number == stage.link.driven)
    wheel = next(each for each in shaft.mounts if each.stage == mount.stage)
    mate = f"shaft-{shaft.number}" if wheel.hold == "cut" else wheel.name
    pinion = Part(mount.name, naming_mates(motors.shape(wall.thickness), {wheel.name: mate}), mount.material)
    body, spindle = motor_part(motor, screws.screw), motor_shaft_part(motor, "shaft-1")
    wheel_angle, turns = phase_angles(layout)[f"shaft-{shaft.number}"], layout.train.turns(1)
    driven, casing = placed_gear_shaft(shaft, machine.instances), Casing(pieces)

    added, engagements, chains, fixing, pressing = [], [], [], [], []
    places = zip(motors.station.fan, motors.faces(wall.thickness), wheel.fan, strict=True)
    for number, (axis, face, offset) in enumerate(places, 1):
        names = [name + f"-{number}" * (number > 1) for name in ("motor", "shaft-1", mount.name)]
        meeting = math.degrees(wheel.azimuths[0] + offset) + mesh.phase[1]
        angle = (mesh.phase[0] + (wheel_angle - meeting) / mesh.turns) % 360
        heads = face if motor.flange_thickness else replace(face, direction=axis.direction)
        points = [heads.own_point(each) for each in face.points(motor.screw_points())]
        own = placed_pieces(screw_pieces(f"{names[0]}-screw", screws, points, heads))
        added += [
            housed := Instance(names[0], body, axis_frame(face)),
            Instance(names[1], spindle, axis_frame(face.at(-motor.shaft_length)) @ turned(-angle), -turns),
            Instance(names[2], pinion, axis_frame(axis) @ turned(angle) @ moved(z=mount.base), turns),
            *own,
        ]
        engagements.append(Engagement(names[2], mate, 1 / abs(turns * mesh.teeth)))
        name = f"stages.{mount.stage}" + f".mesh_{number}" * (len(wheel.fan) > 1)
        chains.append(_centres(name, motor, housed, face, plate, driven, mesh, casing))
        fixing += [Move((names[1],), names[0], face.direction), Move((names[0],), plate.name, axis.direction)]
        if motor.flange_thickness:
            fixing += [from_the_side(each, plate.name, face, screws.screw.length) for each in own]
        else:
            fixing += one_by_one((each.name for each in own), plate.name, face.direction)
        pressing.append(Move((names[2],), names[1], face.direction))
    each = "each" if len(wheel.fan) > 1 else "the"
    steps = (
        FittingStep(
            f"Screw {each} motor to {plate.name}, to {screws.tightening_torque:.2g} N·m, with thread locker.",
            *fixing,
            uses=(THREAD_LOCKER,),
        ),
        FittingStep(
            f"Bond a {mount.name} to {each} motor's shaft{', over its key,' * bool(motor.key)} with "
            f"retaining compound, its teeth {motors.stand_off(0.0):g} ±0.2 mm from {plate.name}. "
            "Do not press it on.",
            *pressing,
            uses=(RETAINING_COMPOUND,),
        ),
    )
    return replace(
        machine,
        instances=(*machine.instances, *added),
        engagements=(*engagements, *machine.engagements),
        chains=(*machine.chains, *chains),
        assembly_steps=(*steps, *machine.assembly_steps),
    )


def _centres(
    name: str,
    motor: Motor,
    housed: Instance,
    face: Axis,
    plate: Instance,
    driven: PlacedGearShaft,
    mesh: Mesh,
    casing: Casing,
) -> Chain:
    """From the motor's shaft through its pilot and the plate to the wheel's nearer bearing."""
    stack, play = Stack(axis_frame(Axis(face.origin, face.across, face.direction))), mesh.play
    loose = (limits(motor.pilot_diameter, closest_fit(motor))[1] - pilot_limits(motor)[0]) / 2
    size = LinkedSize("play of its pilot in the plate", 0.0, (0.0, round(loose, 4)), "offset")
    start, (end, bearing) = Place((plate,), face.origin, housed.name, True), bearing_axis(driven, 0, casing)
    links = links_of(stack, (end and casing.route(stack, start, end)) or [])
    links = [Link(housed.part.name, size, 1, instance=housed.name, bought=True), *links, bearing]
    span = mesh.distance - play.closer, mesh.distance + play.further
    return stack.chain(
        f"{name}.center_distance",
        links,
        *span,
        Backlash(name, play.least, play.most, play.rates[0], play.reserve),
    )
