"""A whole gearbox: one gear unit or several coupled ones, and any belts or chains on their shafts."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING, Any

from gearwright.assemblies.chains.casing import Casing
from gearwright.assemblies.gearbox.alignment import alignment_chains
from gearwright.assemblies.gearbox.chains import train_chains
from gearwright.assemblies.gearbox.coaxial import assemble_coaxial
from gearwright.assemblies.gearbox.drives import with_drive
from gearwright.assemblies.gearbox.motor_pinions import with_motor_pinions
from gearwright.assemblies.gearbox.motors import with_coupled_motor
from gearwright.assemblies.gearbox.selector import fork_chain
from gearwright.assemblies.gearbox.shafts import mesh_engagements, placed_gear_shaft, turning_instances
from gearwright.assemblies.gearbox.steps import assembly_steps
from gearwright.assemblies.housing import housing_instances, with_greased_bearings, with_mounting
from gearwright.assemblies.machine import Engagement, Instance, Machine
from gearwright.assemblies.motion import chains_of, pose
from gearwright.assemblies.placement import FLIPPED, axis_frame, moved
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import DOWN
from gearwright.sizing.elements.joints.keys import KEY_STEEL
from gearwright.sizing.housings.mounts import Footing
from gearwright.sizing.housings.style import Steps
from gearwright.sizing.kinds.gearbox.coaxial_layout import CoaxialLayout
from gearwright.sizing.kinds.gearbox.coupled_units import (
    MISALIGNMENT,
    SLEEVE_PLAY,
    Coupling,
    Tandem,
    travel_into_upright,
)
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.given import DrivenGearbox, Record
from gearwright.sizing.kinds.gearbox.shaft_layout import Layout
from gearwright.sizing.kinds.gearbox.unit import Gearbox
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.fitting import FittingStep, Move, carried, one_by_one
from gearwright.sizing.parts.part import Part

if TYPE_CHECKING:
    from gearwright.sizing.kinds.gearbox.unmachined import Unmachined


def assemble_gearbox(record: "Record | Unmachined") -> Machine:
    """Every part in its place, with the selected speed engaged and every mesh's play shared by its flanks."""
    if not isinstance(record, Record):
        from gearwright.assemblies.gearbox.unmachined import assemble_unmachined  # It is slow to load.

        return assemble_unmachined(record)
    if isinstance(record, DrivenGearbox):
        return reduce(with_drive, record.drives[::-1], assemble_gearbox(record.gears))
    if isinstance(record, Tandem):
        return _with_one_class(_assemble_coupled(record))
    housing = record.housing
    machine = _with_one_class(_assemble_unit(record))
    return with_mounting(machine, housing.footing.bolting if housing.footing else housing.bolting)


def _with_one_class(machine: Machine) -> Machine:
    """Screws of one size are all of the strongest class that any needs, so that none can be mistaken."""
    bought = (each.part for each in machine.instances if each.part.bought)
    strongest = {part.name: part for part in sorted(bought, key=lambda part: part.material.yield_strength)}

    def chosen(part: Part) -> Part:
        other = strongest.get(part.name, part)
        return other if other.material != part.material and other.shape == part.shape else part

    return replace(machine, instances=tuple(replace(i, part=chosen(i.part)) for i in machine.instances))


def _assemble_unit(record: Gearbox) -> Machine:
    pieces = housing_instances(record.housing)
    inside = _LAYOUTS[type(record.layout)](record.layout, record.housing.steps, pieces)
    inside = with_greased_bearings(inside, record.housing)
    machine = replace(inside, instances=(*inside.instances, *pieces))
    if wall := record.housing.motor_wall:
        return with_motor_pinions(machine, record.layout, wall, pieces)
    if record.motor:
        return with_coupled_motor(machine, record.motor, record.shafts[0], pieces[record.motor.host].name)
    return machine


def _assemble_between_walls(layout: Layout, housing: Steps, pieces: Sequence[Instance]) -> Machine:
    instances = turning_instances(layout)
    shafts = [placed_gear_shaft(shaft, instances) for shaft in layout.shafts]
    casing = Casing(pieces)
    chains = [*train_chains(layout.train.stages, shafts, casing)]
    chains += [fork_chain(layout.fork, instances)] if layout.fork else []
    steps = tuple(assembly_steps(layout, housing, shafts, casing, chains))
    return Machine(tuple(instances), tuple(mesh_engagements(layout)), steps, chains=tuple(chains))


# What turns in each layout, with the housing's steps among its own and its pieces in the chains.
_LAYOUTS: Mapping[type, Callable[[Any, Steps, Sequence[Instance]], Machine]] = {
    Layout: _assemble_between_walls,
    CoaxialLayout: assemble_coaxial,
}


def _assemble_coupled(record: Tandem) -> Machine:
    """The units on their baseplate, each turned until its keyway lines up with the sleeve that drives it."""
    instances, steps = housing_instances(record.baseplate), []
    engagements: list[Engagement] = []
    chains: list[Chain] = []
    units: list[list[Instance]] = []
    for index, (unit, frame) in enumerate(zip(record.units, record.frames, strict=True)):
        alone = _assemble_unit(unit)
        own = [replace(each, matrix=axis_frame(frame) @ each.matrix) for each in alone.instances]
        if index:
            driver = record.units[index - 1].shafts[-1]
            driving = _shaft(instances, driver)
            instances.append(_sleeve(record.couplings[index - 1], driver, driving))
            own = _lined_up(own, _shaft(own, unit.shafts[0]), driving)
        instances += own
        units.append(own)
        engagements += alone.engagements
        chains += [replace(c, direction=c.direction and frame.vector(c.direction)) for c in alone.chains]
        own_steps = *_screws_first(unit, index + 1), *alone.assembly_steps
        steps += [carried(step, turn=frame.vector, before=f"Unit {index + 1}: ") for step in own_steps]
    steps += _bedding_steps(record)
    chains += alignment_chains(record, instances[0], units)
    return Machine(tuple(instances), tuple(engagements), tuple(steps), chains=tuple(chains))


def _bed_screws(footing: Footing, number: int) -> list[str]:
    return [f"screw-bed-{number}-{n}" for n in range(1, len(footing.points) + 1)]


def _screws_first(unit: Gearbox, number: int) -> Iterator[FittingStep]:
    """Those that may have no room to enter between a frame's plates."""
    if (footing := unit.housing.bedding) and footing.plate:
        plate = f"unit-{number}-{footing.plate}"
        yield FittingStep(
            f"Drop the screws for the bed into {plate} from inside, and leave them loose there.",
            *one_by_one(_bed_screws(footing, number), plate),
        )


def _bedding_steps(record: Tandem) -> Iterator[FittingStep]:
    """From the last unit, each is brought along its output's axis: into its coupling, or to its upright."""
    for number, (unit, frame) in reversed(list(enumerate(zip(record.units, record.frames, strict=True), 1))):
        output, footing = unit.shafts[-1], unit.housing.bedding
        assert footing
        name, along = f"shaft-{output.number}", frame.vector(output.axis.outward(output.ends[0].way))
        names = [] if footing.plate else _bed_screws(footing, number)
        # A foot's screw may lie under the housing, and then comes from the side.
        entering = (0.0, 0.0, -footing.screws.screw.length)
        screws = [Move((each,), "bed", None, each, approach=(entering,)) for each in names]
        bringing = Move((name,), "bed", along)
        if footing.upright and number > 1:  # The rails or the upright of the unit before stand in the way.
            sliding = axes.along(axes.ORIGIN, along, travel_into_upright(unit))
            bringing = Move((name,), "bed", DOWN, approach=(sliding,))
        if number == len(record.units):
            move = bringing if footing.upright else Move((name,), "bed", DOWN)
            yield FittingStep(f"Screw unit {number} to the bed.", move, *screws)
        else:
            sleeve, driven = f"coupling-{output.number}", f"shaft-{output.number + 1}"
            yield FittingStep(
                f"Slide {sleeve} on to {driven}, and unit {number} into it. "
                f"{_aligning(footing)}, and screw it to the bed.",
                Move((sleeve,), driven),
                bringing,
                *screws,
            )


def _aligning(footing: Footing) -> str:
    """How a unit is set to the next."""
    setting = (
        "Move that unit on its upright" if footing.upright else "Shim that unit's feet and move it sideways"
    )
    spotting = ". Spot the bed's threads through its holes, tap them" * (not footing.bore)
    return f"{setting} until a dial gauge shows the shafts in line within {MISALIGNMENT:g} mm{spotting}"


def _shaft(instances: Sequence[Instance], shaft: GearShaft) -> Instance:
    return next(each for each in instances if each.name == f"shaft-{shaft.number}")


def _sleeve(coupling: Coupling, shaft: GearShaft, driving: Instance) -> Instance:
    name, end = f"coupling-{coupling.driver}", shaft.ends[0]
    place = moved(z=end.shoulder - shaft.turned.start + end.way * SLEEVE_PLAY / 2)
    matrix = driving.matrix @ place @ (moved() if end.way > 0 else FLIPPED)
    return Instance(name, Part(name, coupling.shape, material(KEY_STEEL)), matrix, rides_on=driving.name)


def _lined_up(instances: Sequence[Instance], driven: Instance, driving: Instance) -> list[Instance]:
    """A unit, run on until the X of its input points the same way as that of the shaft before."""
    x, y, _ = driven.matrix[:3, :3].T @ driving.matrix[:3, 0]
    revolutions = math.atan2(y, x) / math.tau / driven.turns
    carriers = chains_of(instances)
    return [replace(each, matrix=pose(carriers[each.name], revolutions)) for each in instances]
