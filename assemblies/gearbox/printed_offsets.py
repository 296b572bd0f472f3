"""The offset stages of a printed reducer: their wheels, their belts, and a motor beside the casing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearwright.assemblies import hardware
from gearwright.assemblies.belt_drive import belt_part, tensioning
from gearwright.assemblies.chains.take_up import take_up_chain
from gearwright.assemblies.machine import Engagement, Instance
from gearwright.assemblies.placement import FLIPPED, Matrix, moved, turned
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.motors.bodies import motor_part, motor_shaft_part
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.kinds.gearbox.laminated.chains import centres_chain
from gearwright.sizing.kinds.gearbox.laminated.kit import nut
from gearwright.sizing.kinds.gearbox.printed.casing import PILOT_PLAY, arm_screw
from gearwright.sizing.kinds.gearbox.printed.offsets import Outrigger
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.stages.belt.sizing import BeltDrive


def far_name(own: Outrigger) -> str:
    """That of the far wheel, which goes by its shaft's if they are one piece."""
    carried = own.carried
    return f"shaft-{carried.ends.numbers[1]}" if isinstance(carried.far, PrintedShaft) else own.far.part.name


def _belt_name(own: Outrigger) -> str:
    return f"stage-{own.number}-belt"


def _motor_shaft(own: Outrigger) -> str:
    return "shaft-1" if own.carried.ends.numbers[1] else "motor-shaft"


def offset_mates(own: Outrigger) -> dict[str, str]:
    """The machine's name for what the near wheel's sheet calls its mate."""
    return {own.far.part.name: far_name(own)}


def offset_instances(own: Outrigger, plate: Matrix) -> Iterator[Instance]:
    """Outside the end plate whose inner face has that frame."""
    carried, near, far = own.carried, own.near, own.far
    pairing, way = carried.pairing, -plate[2, 2]
    beside, shaft = moved(pairing.distance * (-1 if carried.leads else 1)), f"shaft-{carried.ends.numbers[0]}"
    wheel = plate @ moved(z=near.height) @ FLIPPED @ turned(near.angle)
    yield Instance(near.part.name, near.part, wheel, rides_on=shaft)
    head = wheel @ moved(z=own.seat) @ FLIPPED
    yield Instance(f"wheel-screw-{own.number}", hardware.screw_part(own.screw.screw), head, rides_on=shaft)
    name, mate = far_name(own), plate @ beside @ moved(z=far.height) @ FLIPPED @ turned(far.angle)
    yield Instance(name, replace(far.part, name=name), mate, way * own.far_turns)
    for index, point in enumerate(own.points, 1):
        assert own.insert
        place = mate @ moved(*point) @ FLIPPED
        yield Instance(
            f"joint-insert-{own.number}-{index}", hardware.insert_part(own.insert), place, rides_on=name
        )
    if isinstance(pairing.record, BeltDrive):
        place = (plate @ beside if carried.leads else plate) @ moved(z=own.face) @ FLIPPED
        belt = replace(belt_part(pairing.record), name=_belt_name(own))
        yield Instance(belt.name, belt, place, runs_on=(near.part.name, name))
    if isinstance(motor := carried.far, Motor):
        face, screws, spindle = plate @ beside @ FLIPPED, arm_screw(motor), _motor_shaft(own)
        yield Instance("motor", motor_part(motor, screws.screw), face)
        place = face @ moved(z=-motor.shaft_length) @ turned(far.angle)
        yield Instance(spindle, motor_shaft_part(motor, spindle), place, way * own.far_turns)
        for index, point in enumerate(motor.screw_points(0.0), 1):
            place = face @ moved(*point)
            head = place @ moved(z=-screws.grip) @ FLIPPED
            yield Instance(f"motor-screw-{index}", hardware.screw_part(screws.screw), head)
            if motor.flange_thickness:
                yield Instance(
                    f"motor-nut-{index}", nut(motor.screw_size), place @ moved(z=motor.flange_thickness)
                )


def offset_engagements(own: Outrigger) -> list[Engagement]:
    """That of its gears."""
    if isinstance(pair := own.carried.pairing.record, BeltDrive):
        return []
    teeth = (pair.mesh.wheel if own.carried.leads else pair.mesh.pinion).teeth
    return [Engagement(own.near.part.name, far_name(own), 1 / abs(own.turns * teeth))]


def offset_chain(own: Outrigger, pieces: Mapping[str, Instance]) -> Chain:
    """Of its centres."""
    carried, name = own.carried, f"stages.{own.number}"
    if isinstance(record := carried.pairing.record, BeltDrive):
        slots = ("sliding the motor", "the motor's slots") if carried.arm else ()
        return take_up_chain(f"{name}.center_distance", record.take_up, pieces[_belt_name(own)], *slots)
    assert carried.arm
    cover, play = "casing-1" if carried.leads else "casing-2", PILOT_PLAY / 2 * isinstance(carried.far, Motor)
    places, feature = (0j, complex(carried.arm.x)), "from its axis to that in its arm"
    return centres_chain(name, record.mesh, (cover, cover), places, feature, play)


def offset_steps(own: Outrigger) -> Iterator[str]:
    """Once the casing is closed."""
    carried, near, far = own.carried, own.near.part.name, far_name(own)
    record, shaft = carried.pairing.record, f"shaft-{carried.ends.numbers[0]}"
    inwards, belted = DOWN if carried.leads else Z, isinstance(record, BeltDrive)
    if isinstance(motor := carried.far, Motor):
        screws = [f"motor-screw-{index + 1}" for index in range(motor.holes)]
        nuts = [f"motor-nut-{index + 1}" for index in range(motor.holes) if motor.flange_thickness]
        glue = ", with a drop of glue against its thrust" * bool(carried.pairing.thrust)
        yield FittingStep(
            f"Screw the motor under the arm of casing-1{', loosely' * belted}. Push {far} on to its shaft, "
            f"hub first{glue}, until its end stands {own.far.height:g} ±0.3 mm from the motor's face.",
            Move((_motor_shaft(own),), "motor", DOWN),
            Move(("motor",), "casing-1", Z),
            *one_by_one(screws, "casing-1", DOWN),
            *one_by_one(nuts, "casing-1", Z),
            Move((far,), "casing-1", DOWN),
        )
    yield FittingStep(
        f"Push {near} on to the hexagon of {shaft} until it bottoms, and tighten its screw gently."
        + " Grease the teeth." * (not belted),
        *one_by_one((near, f"wheel-screw-{own.number}"), shaft, inwards),
    )
    if isinstance(record, BeltDrive):
        if not carried.arm:
            distance, (closing, opening) = record.loop.center_distance, record.take_up.travel
            yield FittingStep(
                f"Mount {far} on your own shaft, in line with {near} and {distance:.2f} mm from its axis. "
                f"The reducer or that shaft must slide from {distance - closing:.1f} to "
                f"{distance + opening:.1f} mm.",
                Move((far,), shaft, inwards),
            )
        yield FittingStep(
            "Close the centres and lay on the belt by hand, without levering.",
            Move((_belt_name(own),), shaft, manner="wrapped"),
        )
        yield tensioning(record) + " Then tighten the motor's screws." * bool(carried.arm)
    if own.insert:
        yield (
            f"Screw your load to the face of {far} by {len(own.points)} screws {own.insert.thread}, which "
            f"may enter by {own.insert.length:g} mm."
        )
    yield f"Fit a guard over {near} and {far}."
