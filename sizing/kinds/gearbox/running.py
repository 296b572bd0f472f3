"""How a laid-out train runs: what it loses beside its teeth, and how far its shafts bend its gears apart."""

import cmath
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM
from gearwright.sizing.drivetrain.losses import Drag, Heat, churning_loss, seal_loss
from gearwright.sizing.drivetrain.shaft_assembly.rating import bent
from gearwright.sizing.drivetrain.shaft_assembly.supports import support_loads
from gearwright.sizing.drivetrain.stage_type import Alignment
from gearwright.sizing.drivetrain.train import Run
from gearwright.sizing.elements.bearings.friction import load_torque
from gearwright.sizing.elements.shafts.beam import Load
from gearwright.sizing.housings.oil import dip_share
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.motor_pinions import PlacedPinions
from gearwright.sizing.kinds.gearbox.shaft_rating import tooth_loads


def heat_of(
    design: GearboxDesign, shafts: Sequence[GearShaft], duties: Mapping[int, ShaftDuty], level: float | None
) -> Heat:
    """The losses of shafts in oil up to a height, or in grease if there is none.

    A stage's given efficiency takes in its own churning, and the shafts that no other stage shares.
    """
    train = duties[shafts[0].number].train
    open_stages = [s.link for s in train.stages if not (design.stages or ())[s.link.number - 1].efficiency]
    counted = [shaft for shaft in shafts if any(shaft.number in link.shafts for link in open_stages)]
    mounts = [(s, m) for s in counted for m in s.mounts if m.stage in {link.number for link in open_stages}]

    def drag(run: Run) -> Drag:
        loaded, seals, bearings = 0.0, 0.0, []
        for shaft in counted:
            speed, keys = abs(run.shafts[shaft.number].speed), duties[shaft.number].keys
            loads = _gear_loads(shaft, run)
            pull = cmath.rect(keys.radial_force, cmath.phase(sum(complex(*each.force[:2]) for each in loads)))
            loads += [Load(end.at, (pull.real, pull.imag, end.way * keys.thrust)) for end in shaft.ends[:1]]
            for each in support_loads(shaft, loads):
                bearing = shaft.bearings[each.seat.support - 1]
                loaded += load_torque(bearing, abs(each.radial), each.axial) * speed
                bearings.append((bearing, speed))
            seals += 0 if level is None else len(shaft.ends) * seal_loss(shaft.bearing.bore, speed)
        churning = 0.0
        for shaft, mount in mounts if level is not None else ():
            body, speed = mount.teeth(shaft.axis), abs(mount.running(run).speed)
            churning += churning_loss(
                body.diameter,
                body.length,
                mount.gear.module,
                speed,
                dip_share(body, design.housing.up, level or 0),
            )
        teeth = sum(stage.loss for stage in run.stages.values())
        return Drag(
            teeth, loaded * KILOWATTS_PER_NEWTON_METRE_RPM, tuple(bearings), seals, churning, level is None
        )

    grade = duties[shafts[0].number].lubrication.oil.grade
    share = train.load.mean_power / train.load.power
    return Heat(tuple(map(drag, train.runs)), grade, share)


def alignments(
    shafts: Sequence[GearShaft], duties: Mapping[int, ShaftDuty], motors: PlacedPinions | None
) -> dict[int, Alignment]:
    """By the number of each stage on parallel shafts, its worst in any run and any of its meshes."""
    train = duties[shafts[0].number].train
    mounts = {(mount.stage, mount.place): (shaft, mount) for shaft in shafts for mount in shaft.mounts}
    found = {}
    slopes = [dict(_slopes(shafts, run)) for run in train.runs]
    pulled = dict(_pulled_slopes(shafts, duties))
    for stage in (stage for stage in train.stages if not stage.crossed):
        number, angle, offset = stage.link.number, 0.0, 0.0
        if motors and motors.mount.stage == number:
            wheel = max(abs(run[number, 1, each]) for run in slopes for each in range(motors.pinions.count))
            found[number] = Alignment(round(1000 * (motors.slope + wheel + pulled[number, 1]), 6), 0.5)
            continue
        for index, mesh in enumerate(stage.meshes):
            # An idler's loads are in the order of its meshes.
            ends = [(number, place, index if place == mesh.places[0] else 0) for place in mesh.places]
            outside = sum(pulled[end[:2]] for end in ends)
            angle = max(angle, outside + max(abs(sum(run[end] for end in ends)) for run in slopes))
            shaft, pinion = min(
                (mounts[end[:2]] for end in ends), key=lambda each: each[1].gear.pitch_diameter
            )
            low, high = (seat.load_center for seat in shaft.supports)
            offset = max(offset, min(abs(pinion.at - (low + high) / 2) / (high - low), 0.5))
        found[number] = Alignment(round(1000 * angle, 6), round(offset, 6))
    return found


def _gear_loads(shaft: GearShaft, run: Run) -> list[Load]:
    return [replace(load, torque=0.0) for mount in shaft.mounts for load in tooth_loads(mount, run)]


def _slopes(shafts: Sequence[GearShaft], run: Run) -> Iterator[tuple[tuple[int, int, int], float]]:
    """By stage, place and mesh: how steeply, in radians along +Z, each gear gives way to that force."""
    for shaft in shafts:
        beam = bent(shaft, _gear_loads(shaft, run))
        for mount in shaft.mounts:
            slope = np.interp(mount.at, beam.stations, beam.slopes)
            for index, load in enumerate(tooth_loads(mount, run)):
                force = complex(*load.force[:2])
                yield (
                    (mount.stage, mount.place, index),
                    float((slope / force).real * abs(force)) if force else 0.0,
                )


def _pulled_slopes(
    shafts: Sequence[GearShaft], duties: Mapping[int, ShaftDuty]
) -> Iterator[tuple[tuple[int, int], float]]:
    """By stage and place: the slope that a force on the shaft's end gives, in any direction."""
    for shaft in shafts:
        force = duties[shaft.number].keys.radial_force
        beams = [bent(shaft, [Load(end.at, (force, 0.0, 0.0))]) for end in shaft.ends if force]
        for mount in shaft.mounts:
            yield (mount.stage, mount.place), max((beam.slope_at(mount.at) for beam in beams), default=0.0)
