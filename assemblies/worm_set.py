"""A worm and its wheel, placed and phased."""

from gearwright.assemblies.machine import Engagement, Instance, Machine
from gearwright.assemblies.placement import Matrix, moved, turned
from gearwright.sizing.elements.gears.play import MOUNTING_ERROR, worm_play
from gearwright.sizing.elements.gears.worm.gear import WormPair
from gearwright.sizing.parts.fitting import FittingStep, Move
from gearwright.sizing.parts.part import Part
from gearwright.sizing.stages.worm.sizing import WormSet


def assemble_worm_set(record: WormSet) -> Machine:
    """The wheel on Z, and the worm that drives it along X on its +Y side."""
    pair = record.pair
    ends = ("File back the feather edges where the thread runs out.",)
    worm = Part("worm", record.worm_shape, record.worm_material, notes=ends, kerf=record.kerf)
    wheel = Part("wheel", record.wheel_shape, record.wheel_material, kerf=record.kerf)
    distance, play = pair.center_distance, worm_play(pair)
    return Machine(
        (
            Instance("worm", worm, worm_placement(pair), 1.0),
            Instance("wheel", wheel, moved(), pair.wheel_turns),
        ),
        (Engagement("worm", "wheel", 1 / pair.worm.starts),),
        (
            FittingStep(
                f"Mount the shafts at right angles, {distance - play.closer:.3f} to "
                f"{distance + play.further:.3f} mm apart, both held axially.",
                Move(("worm",), "wheel", (0.0, -1.0, 0.0)),
            ),
            f"Shim the wheel until the worm's axis lies within {MOUNTING_ERROR:g} mm of its middle.",
            "Hold the worm and check for {:.3f} to {:.3f} mm of play at the wheel's pitch circle.".format(
                *play.extremes
            ),
        ),
    )


def worm_placement(pair: WormPair, bearing: float = 90.0) -> Matrix:
    """Takes the worm's own frame to the wheel's, in mesh and with the play shared between the flanks.

    The middle of the worm lies in the wheel's mid-plane, `bearing` degrees about the wheel's Z from its X.
    At 90 the worm is on the +Y side, and its own Z points along +X.
    """
    beside = turned(bearing) @ moved(x=pair.center_distance, z=pair.wheel.face_width / 2)
    facing = turned(180) @ turned(-90, "x")
    return beside @ facing @ turned(-bearing / pair.wheel_turns) @ moved(z=-pair.worm.length / 2)
