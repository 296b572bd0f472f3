"""What turns in a round casing, on a motor's shaft or with an input shaft."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gearwright.assemblies.chains.casing import Casing
from gearwright.assemblies.cores import core_engagements, loose_instances, named_steps
from gearwright.assemblies.gearbox.coaxial_chains import coaxial_chains
from gearwright.assemblies.gearbox.shafts import flange_instances, naming_mates, piece_names
from gearwright.assemblies.machine import Engagement, Instance, Machine
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.assemblies.placement import moved
from gearwright.assemblies.shaft import fitted_instances, placed_shaft
from gearwright.assemblies.shaft_steps import shaft_steps
from gearwright.sizing.drivetrain.coaxial import CASING, DRIVEN, DRIVER, Core
from gearwright.sizing.drivetrain.space.axes import DOWN, ORIGIN, Z, along
from gearwright.sizing.drivetrain.stage import Link
from gearwright.sizing.elements.motors.bodies import motor_part, motor_shaft_part
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.housings.style import Steps
from gearwright.sizing.kinds.gearbox.coaxial_layout import CoaxialLayout
from gearwright.sizing.kinds.gearbox.coaxial_shafts import CoaxialShaft
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.parts.consumables import RETAINING_COMPOUND
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part

_KEY_ROOM = 10.0  # mm


def assemble_coaxial(layout: CoaxialLayout, housing: Steps, pieces: Sequence[Instance]) -> Machine:
    """The shafts, and the loose pieces of each stage. What stands still of a stage is the housing's."""
    train, motor = layout.train, layout.interior.motor
    instances: list[Instance] = _motor_instances(motor.bought) if motor else []
    engagements: list[Engagement] = []
    for stage, core, origin, joint in zip(
        train.stages, layout.cores, layout.origins, layout.joints, strict=True
    ):
        names, turns = _names(stage.link, core), train.turns(stage.link.driver)
        for each in loose_instances((*joint.pieces, *core.pieces), origin, turns, names):
            instances.append(
                replace(each, part=replace(each.part, shape=naming_mates(each.part.shape, names)))
            )
        engagements += core_engagements(core, turns, names)
    for own in layout.placed:
        instances += _shaft_instances(own, train.turns(own.shaft.number), bool(layout.interior.seals))
    shafts = {shaft.number: _placed(shaft, instances) for shaft in layout.shafts}
    chains = tuple(coaxial_chains(layout, shafts, (*instances, *pieces), Casing(pieces)))
    return Machine(
        tuple(instances), tuple(engagements), tuple(_steps(layout, housing, shafts)), chains=chains
    )


def _names(link: Link, core: Core) -> dict[str, str]:
    names = {DRIVER: f"shaft-{link.driver}", DRIVEN: f"shaft-{link.driven}", CASING: f"casing-{link.driven}"}
    return names | ({core.drive.name: names[DRIVER]} if core.drive.mounting == "cut" else {})


def _placed(shaft: GearShaft, instances: Sequence[Instance]) -> PlacedShaft:
    names, frame = piece_names(shaft, f"retainer-{shaft.number}"), moved(*shaft.axis.origin)
    flanges = {seat: each.name for seat, each in flange_instances(shaft, frame).items()}
    return placed_shaft(shaft, names, frame, f"shaft-{shaft.number}", instances, flanges)


def _shaft_instances(own: CoaxialShaft, turns: float, oiled: bool) -> list[Instance]:
    shaft, notes = own.shaft, own.above.head.notes if own.above else ()
    name, frame = f"shaft-{shaft.number}", moved(*shaft.axis.origin)
    names = piece_names(shaft, f"retainer-{shaft.number}")
    return [
        Instance(
            name,
            Part(name, own.shape, shaft.material, notes=notes),
            frame @ moved(z=shaft.turned.start),
            turns,
        ),
        *fitted_instances(shaft, names, frame, name, sealed="" if oiled else "-2rs"),
        *flange_instances(shaft, frame).values(),
    ]


def _motor_instances(motor: Motor) -> list[Instance]:
    """The motor on z = 0, with its shaft downwards."""
    shaft = Instance("shaft-1", motor_shaft_part(motor, "shaft-1"), moved(z=-motor.shaft_length), 1.0)
    return [Instance("motor", motor_part(motor), moved()), shaft]


def _steps(layout: CoaxialLayout, housing: Steps, shafts: Mapping[int, PlacedShaft]) -> Iterator[str]:
    """The bench's work, each shaft in its body, and then each stage from the output up."""
    stages = list(zip(layout.train.stages, layout.cores, strict=True))
    for stage, core in stages:
        yield from named_steps(core.preparing, _names(stage.link, core))
    for number, shaft in shafts.items():
        body, casing, (lower, _) = shaft.body.name, f"casing-{number}", shaft.assembly.supports
        assert lower.bearing
        yield FittingStep(
            f"Press a bearing {lower.bearing.designation} into each side of {casing}, push {body} "
            f"through both up to its collar, and fit ring {shaft.assembly.rings[0].designation}.",
            *one_by_one((shaft.parts[seat.name].name for seat in shaft.assembly.supports), casing),
            Move((body,), casing, DOWN),
            Move((shaft.retainers[lower.name, -1].name,), casing, Z, manner="sprung"),
        )
    if motor := layout.interior.motor:
        side, way = ("outside", DOWN) if motor.bought.flange_thickness else ("inside", Z)
        screws = (f"motor-screw-{number}" for number in range(1, motor.bought.holes + 1))
        yield FittingStep(
            f"Screw casing-1 to the motor, from {side}.",
            *one_by_one(["shaft-1", "casing-1"], "motor", Z),
            *one_by_one(screws, "motor", way),
        )
    for index, closing in zip(reversed(range(len(stages))), housing.closing, strict=True):
        stage, core = stages[index]
        yield from named_steps(core.steps, _names(stage.link, core))
        yield from _driving_steps(layout, index, shafts)
        yield closing
    yield "Turn the input through a whole revolution of the output: it must run without a tight spot."
    yield from housing.sealing
    for each in layout.shafts:
        yield from shaft_steps(shafts[each.number], each.ends)


def _from_below(move: Move) -> Move:
    """A key goes up beside its shaft, within the skirt of its body, and then into its seat."""
    assert move.direction
    return replace(move, direction=None, approach=(along(ORIGIN, move.direction, _KEY_ROOM),))


def _driving_steps(
    layout: CoaxialLayout, index: int, shafts: Mapping[int, PlacedShaft]
) -> Iterator[FittingStep]:
    """What is done to a stage's sun or eccentric before the body above comes down.

    An eccentric is in its discs.
    """
    link, drive, joint = layout.train.stages[index].link, layout.cores[index].drive, layout.joints[index]
    shaft, casing = f"shaft-{link.driver}", f"casing-{link.driven}"
    if drive.mounting == "floating":
        sleeve = joint.pieces[1].name
        yield FittingStep(
            f"Bond {sleeve} on to the spline of {shaft}, up to its shoulder, with a retaining compound. "
            f"Stand {drive.name} between the planets, with its own spline greased.",
            Move((sleeve,), shaft, Z),
            Move((drive.name,), casing, DOWN),
            uses=(RETAINING_COMPOUND,),
        )
    elif drive.mounting == "keyed" and joint.seat:
        for step in shaft_steps(shafts[link.driver], [shafts[link.driver].assembly.seat(joint.seat.name)]):
            yield FittingStep(step, *map(_from_below, step.moves), uses=step.uses)
    elif drive.mounting == "motor" and not drive.bore:
        yield FittingStep(
            f"Push {drive.name} on to the motor's shaft, hub first, until its end stands "
            f"{-layout.origins[index] - drive.height:g} ±0.3 mm from the motor's face.",
            Move((drive.name,), "motor", Z),
        )
