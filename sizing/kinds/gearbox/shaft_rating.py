"""The loads that a train puts on a shaft in every run, and the limits of that shaft. In mm, N and N·m."""

import cmath
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product

from gearwright.sizing.core.duty import by_size
from gearwright.sizing.core.quantities import radians
from gearwright.sizing.drivetrain.shaft_assembly.duty import AssemblyDuty, LoadCase, Station
from gearwright.sizing.drivetrain.shaft_assembly.rating import (
    RatedAssembly,
    rate_assembly,
    with_critical_speeds,
)
from gearwright.sizing.drivetrain.train import Run
from gearwright.sizing.elements.shafts.beam import Load, load_at_point
from gearwright.sizing.elements.shafts.rating import Service
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.mounts import Mount

_CRITICAL_RATIO = 1.5  # over the top speed
_REPORT_NAMES = {
    **{f"supports.{number}.bearing": f"bearings.{number}" for number in (1, 2)},
    **{f"supports.{number}.slope": "bearing_slope" for number in (1, 2)},
    "supports.1.ring": "ring",
    "selector.spline": "selector",
}


def rate_gear_shaft(shaft: GearShaft, duty: ShaftDuty, cases: Iterable[LoadCase]) -> RatedAssembly:
    """The shaft with its bearings, keys, rings and selector. It bends without the application factor."""
    cycle, weights = -duty.train.load.reversal or 1.0, shaft.weights()
    limits = AssemblyDuty(
        tuple(dict.fromkeys(cases)),  # Runs that differ elsewhere may load this shaft alike.
        Service(
            torque_cycle=cycle,
            peak_factor=duty.peak / duty.running,
            min_safety=duty.min_safety,
            levels=by_size(duty.train.load.steps),
        ),
        tuple(_station(mount, weights[mount.name].mass) for mount in shaft.mounts),
        fatigue_factor=duty.running,
        stiffness_factor=duty.running / duty.application_factor,
        top_speed=duty.top_speed,
        printed=duty.process == "print",
        min_critical_speed=_CRITICAL_RATIO * duty.top_speed,
        min_ring_safety=duty.min_key_safety,
        lubrication=duty.lubrication,
        report_names=_REPORT_NAMES,
    )
    rated = with_critical_speeds(rate_assembly(shaft, limits), torsional=False)
    return replace(
        rated, faults=sum((each.findings for each in shaft.flanges), rated.faults + shaft.findings)
    )


def load_cases(
    shaft: GearShaft, duty: ShaftDuty, further: Callable[[Run], Iterable[Load]] = lambda _: ()
) -> list[LoadCase]:
    """Every run, with the torque at each end in turn, and the end's own force with and against the gears'.

    `further` gives a run's loads besides those of the shaft's own teeth.
    """
    cases = []
    for run in duty.train.runs:
        own = run.shafts[shaft.number]
        geared = [load for mount in shaft.mounts for load in tooth_loads(mount, run)]
        case = LoadCase((*geared, *further(run)), abs(own.speed), own.revolutions)
        if not shaft.ends:
            cases.append(case)
        resultant = sum(complex(*load.force[:2]) for load in geared)
        pull = cmath.rect(duty.keys.radial_force, cmath.phase(resultant))
        for end in shaft.ends:
            loads = (*case.loads, Load(end.at, torque=own.end_torque))
            tilt = 1j * end.way * cmath.rect(duty.keys.tilting_moment, cmath.phase(resultant))
            for force, couple in dict.fromkeys(((pull, tilt), (-pull, -tilt))):
                along = end.way * duty.keys.thrust
                outside = Load(end.at, (force.real, force.imag, along), couple=(couple.real, couple.imag))
                cases.append(replace(case, loads=loads, unfactored=(outside,)))
    return cases


def tooth_loads(mount: Mount, run: Run) -> Iterator[Load]:
    """What each of a gear's meshes puts on its shaft in a run."""
    meshes, share = zip(mount.running(run).loads, mount.azimuths, strict=True), 1 / len(mount.fan)
    for (load, azimuth), offset in product(meshes, mount.fan):
        toward = cmath.rect(1.0, azimuth + offset)
        point, force = load.radius * toward, share * complex(load.radial, load.tangential) * toward
        at = point.real, point.imag, mount.at
        moved = load_at_point(at, (force.real, force.imag, share * load.axial))
        yield replace(moved, torque=share * load.torque)


def _station(mount: Mount, mass: float) -> Station:
    slope = mount.body.max_slope
    return Station(mount.name, mount.at, mount.body.max_deflection, radians(slope) if slope else None, mass)
