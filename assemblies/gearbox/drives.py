"""Puts belts and chains on the ends of an assembled gearbox's shafts."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gearwright.assemblies.belt_drive import assemble_belt_drive
from gearwright.assemblies.chain_drive import assemble_chain_drive
from gearwright.assemblies.chains.stack import as_vector
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.placement import FLIPPED, Matrix, moved, turned
from gearwright.sizing.elements.motors.bodies import motor_part, motor_shaft_part
from gearwright.sizing.kinds.gearbox.end_drives import MountedDrive
from gearwright.sizing.kinds.gearbox.motor_drive import DrivingMotor
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.fitting import FittingStep, Move, carried
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Keyway
from gearwright.sizing.stages.belt.sizing import BeltDrive
from gearwright.sizing.stages.chain.sizing import ChainDrive

_ALONE: Mapping[type, Callable[[Any], Machine]] = {
    BeltDrive: assemble_belt_drive,
    ChainDrive: assemble_chain_drive,
}


def with_drive(machine: Machine, drive: MountedDrive) -> Machine:
    """The machine with that stage."""
    alone = _ALONE[type(drive.stage.record)](drive.stage.record)
    shaft = next(each for each in machine.instances if each.name == f"shaft-{drive.shaft}")
    wheel, other = sorted(
        (each for each in alone.instances if each.turns), key=lambda each: each.name != drive.stage.side
    )
    seat = shaft.matrix @ moved(z=drive.height) @ (moved() if drive.way > 0 else FLIPPED)
    frame = _frame(seat, wheel, other, drive)
    speed = drive.way * shaft.turns / wheel.turns
    parts = {name: _part(part, drive) for name, part in alone.parts.items()}
    added = (
        replace(
            each,
            name=_named(each.name, drive),
            part=parts[each.part.name],
            matrix=seat if each is wheel else frame @ each.matrix,
            turns=each.turns * speed,
            runs_on=tuple(_named(name, drive) for name in each.runs_on),
        )
        for each in alone.instances
    )
    fixing = FittingStep(
        f"Slide {_named(drive.stage.side, drive)} on to the end of shaft-{drive.shaft} over its key, "
        f"hub outwards, until its face is {drive.stage.stand_off:g} mm from the shoulder, and lock it "
        "with a set screw.",
        Move((_named(drive.stage.side, drive),), shaft.name),
    )
    # The wheel on the shaft now stands where the drive's own steps have their driver.
    names = {"driver": wheel.name, "driven": other.name}
    own = (carried(step, lambda name: _named(names.get(name, name), drive)) for step in alone.assembly_steps)
    instances, steps = (*machine.instances, *added), (*machine.assembly_steps, fixing)
    if drive.motor:
        driver = next(each for each in instances if each.name == _named(other.name, drive))
        motor, mounting = _motor_under(driver, drive.motor)
        instances, steps = (*instances, *motor), (*steps, mounting)
    chains = (*machine.chains, *(_chain(chain, parts, drive) for chain in alone.chains))
    return replace(machine, instances=instances, assembly_steps=(*steps, *own), chains=chains)


def _chain(chain: Chain, parts: Mapping[str, Part], drive: MountedDrive) -> Chain:
    """One of the drive's own, under the names that it and its parts have in the gearbox."""
    links = (
        replace(link, part=parts[link.part].name) if link.part in parts else link for link in chain.links
    )
    return replace(chain, name=f"stages.{drive.stage.link.number}.{chain.name}", links=tuple(links))


def _motor_under(wheel: Instance, placed: DrivingMotor) -> tuple[tuple[Instance, Instance], FittingStep]:
    """The motor and its shaft, and the step that puts the wheel on that."""
    face = wheel.matrix @ moved(z=placed.height) @ (moved() if placed.way > 0 else FLIPPED)
    spindle = face @ moved(z=-placed.motor.shaft_length)
    instances = (
        Instance("motor", motor_part(placed.motor), face),
        Instance(
            "motor-shaft", motor_shaft_part(placed.motor, "motor-shaft"), spindle, placed.way * wheel.turns
        ),
    )
    outward = as_vector(face[:3, 2])
    return instances, FittingStep(
        f"Slide {wheel.name} on to the motor's shaft, its hub {'towards' if placed.way > 0 else 'away from'} "
        f"the motor and {placed.stand_off:g} mm clear of its face, and lock it with its set screw.",
        Move(("motor-shaft",), "motor", outward),
        Move((wheel.name,), "motor", outward),
    )


def _named(name: str, drive: MountedDrive) -> str:
    return f"stage-{drive.stage.link.number}-{name}"


def _part(part: Part, drive: MountedDrive) -> Part:
    """The part under its name in the gearbox; the wheel on the shaft has a keyway for each key."""
    shape = part.shape
    if part.name == drive.stage.side and drive.keyways == 2:
        shape += tuple(replace(feature, angle=180.0) for feature in shape if isinstance(feature, Keyway))
    return replace(part, name=_named(part.name, drive), shape=shape)


def _frame(seat: Matrix, wheel: Instance, other: Instance, drive: MountedDrive) -> Matrix:
    """Takes the drive's own frame to the gearbox's, with the other wheel towards `direction`.

    The key holds the wheel's teeth, so a toothed drive can only be turned by whole pitches.
    """
    inverse = np.linalg.inv(wheel.matrix)
    x, y = (inverse @ other.matrix)[:2, 3]
    zero = seat[0, :2] if abs(seat[2, 2]) > 0.5 else seat[2, :2]
    angle = (drive.stage.link.direction or 0) + math.degrees(math.atan2(zero[1], zero[0]) - math.atan2(y, x))
    if teeth := drive.stage.wheel.teeth:
        angle = round(angle * teeth / 360) * 360 / teeth
    return np.asarray(seat @ turned(angle) @ inverse, dtype=np.float64)
