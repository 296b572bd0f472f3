"""The order in which a CVT drive is put together."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gearwright.assemblies.chains.take_up import SLOTS
from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.assemblies.shaft_steps import from_the_core, shaft_steps
from gearwright.sizing.drivetrain.space.axes import along
from gearwright.sizing.elements.chains.run import ChainRun
from gearwright.sizing.kinds.cvt_drive.sizing import CvtDrive
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one


def cvt_steps(drive: CvtDrive, shafts: Sequence[PlacedShaft], instances: Sequence[Instance]) -> Iterator[str]:
    """Each shaft is built up in its blocks and bolted down, and the chains and belts go on last."""
    if drive.freewheels:
        yield FittingStep(
            "Press the freewheels into low-driven and secondary-driven, so that each drives shaft-3 "
            "anticlockwise, seen from the secondary's side.",
            Move(("chain-freewheel",), "low-driven"),
            Move(("cvt-freewheel",), "secondary-driven"),
        )
    bolts: list[Move] = []
    for number, line, shaft in zip((2, 3, 4), drive.shafts, shafts, strict=True):
        for side, seat, housing in zip("ab", line.shaft.supports, line.housings, strict=True):
            block, bearing = f"block-{number}{side}", shaft.parts[seat.name].name
            yield FittingStep(
                f"Press {bearing} into {block} by its outer ring, and fit the block's ring.",
                Move((bearing,), block),
                Move((f"{block}-ring",), block, manner="sprung"),
            )
            bolts += one_by_one((f"{block}-{piece.name}" for piece in housing.pieces[2:]), block)
        yield from shaft_steps(shaft, from_the_core(shaft))
    places = "; ".join("{} at X {:.1f}, Y {:.1f}".format(s.body.name, *s.stack.point(0)) for s in shafts)
    yield FittingStep(
        f"Bolt the blocks to the frame with the engine's axis as the origin: {places}. "
        f"Slot its holes, and the engine's, by {SLOTS:g} mm either way, to set the CVT's centres.",
        *(
            Move((shaft.body.name,), "shaft-2", along(before.stack.point(0), shaft.stack.point(0), -1))
            for before, shaft in pairwise(shafts)
        ),
        *bolts,
    )
    for name, stage, wheel in (("low", drive.low, "low-driven"), ("final", drive.final, "final-driven")):
        yield FittingStep(
            f"Join {stage.run.links} links of {stage.run.chain.designation} on the {name} sprockets. "
            f"{_taking_up(stage.run, tensioned=name == 'low' and bool(drive.secondary))} "
            f"Oil: {stage.lubrication}.",
            *one_by_one((each.name for each in instances if wheel in each.runs_on), wheel, manner="wrapped"),
        )
    if drive.secondary and drive.freewheels:
        yield FittingStep(
            "Spread the sheaves of secondary-driven, and roll on secondary-belt.",
            Move(("secondary-belt",), "shaft-2", manner="wrapped"),
        )
    yield FittingStep(
        "Hang primary-belt in primary-driver. Slide that on to the engine, and roll the belt on to its mate.",
        *(Move(("primary-belt",), onto, manner="wrapped") for onto in ("primary-driver", "shaft-2")),
    )
    yield "Guard the pulleys and chains before running the engine."


def _taking_up(run: ChainRun, *, tensioned: bool) -> str:
    travel = math.ceil(run.take_up.travel[1])
    if tensioned:
        return f"The secondary fixes these centres: fit a tensioner that takes up {2 * travel} mm of chain."
    return f"Leave its driven shaft {travel} mm of travel, to take up wear."
