"""The order in which what turns between walls is put together."""

from collections.abc import Iterator, Sequence

from gearwright.assemblies.chains.casing import Casing
from gearwright.assemblies.chains.shaft import GROUND_PLAY
from gearwright.assemblies.chains.stack import as_vector
from gearwright.assemblies.gearbox.selector import fork_steps, shifting_step
from gearwright.assemblies.gearbox.settings import (
    backlash_step,
    gauged_float,
    marking_steps,
    measured_float,
    placing_steps,
)
from gearwright.assemblies.gearbox.shafts import PlacedGearShaft
from gearwright.assemblies.shaft_steps import from_the_core, shaft_steps
from gearwright.sizing.housings.style import Steps
from gearwright.sizing.kinds.gearbox.shaft_layout import Layout
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one


def assembly_steps(
    layout: Layout, housing: Steps, shafts: Sequence[PlacedGearShaft], casing: Casing, chains: Sequence[Chain]
) -> Iterator[str]:
    """Each shaft is built up and measured, the housing closes round them, and all is proved and sealed."""
    yield from placing_steps(shafts, chains)
    yield from housing.preparing
    for shaft in shafts:
        yield from _overhung_steps(shaft, casing) if shaft.assembly.overhung else _spanning_steps(shaft)
    hidden = {name for step in housing.measuring if isinstance(step, FittingStep) for name in step.sets}
    blind = [shaft for shaft in shafts if shaft.shims[shaft.end_float.setting].name in hidden]
    gauged = [shaft for shaft in shafts if shaft not in blind]
    yield from (*housing.measuring, *map(measured_float, blind))
    yield from _shimming(blind, measured=True)
    if not housing.covering:
        yield from _shimming(gauged, measured=False)
    before, after = fork_steps(layout, casing) if layout.fork else ((), ())
    yield from (*before, *housing.opening, *marking_steps(shafts), *housing.closing, *after)
    if housing.covering:
        yield from (*_shimming(gauged, measured=False), *housing.covering)
    yield from (gauged_float(shaft, covered=bool(housing.covering)) for shaft in gauged)
    yield backlash_step(layout.train)
    yield from housing.sealing
    for shaft in shafts:
        yield from shaft_steps(shaft, shaft.assembly.ends)
    if layout.fork:
        yield shifting_step(layout.fork)


def _shimming(shafts: Sequence[PlacedGearShaft], *, measured: bool) -> Iterator[FittingStep]:
    """A pack that sets the float starts thinnest, so that nothing binds, unless it has been `measured`."""
    clauses, moves = [], []
    for shaft in shafts:
        for index, pack in shaft.shims.items():
            if not (shaft.assembly.overhung and index):
                own, bearing = shaft.end_float.packs[index], shaft.parts[shaft.assembly.supports[index].name]
                assert own
                unset = index == shaft.end_float.setting and not measured
                start = f", only {own.thickness - own.spread:.3g} mm thick at first," * unset
                clauses.append(
                    f"{pack.name}{start} to {bearing.name} of {shaft.body.name}{_side(shaft, index)}"
                )
                moves.append(Move((pack.name,), shaft.body.name))
    if moves:
        yield FittingStep(f"Stick each pack to its outer ring with grease: {'; '.join(clauses)}.", *moves)


def _side(shaft: PlacedGearShaft, index: int) -> str:
    """Which of two equal bearings is meant."""
    first, second = (shaft.parts[seat.name].part.name for seat in shaft.assembly.supports)
    if first != second:
        return ""
    return ", the outer one" if shaft.assembly.overhung else f", at its {('left', 'right')[index]} end"


def _spanning_steps(shaft: PlacedGearShaft) -> Iterator[str]:
    if shaft.assembly.selector:
        yield FittingStep(
            f"Slide the selector on to the spline of {shaft.body.name}.", Move(("selector",), shaft.body.name)
        )
    yield from shaft_steps(shaft, (seat for seat in from_the_core(shaft) if seat not in shaft.assembly.ends))


def _overhung_steps(shaft: PlacedGearShaft, casing: Casing) -> Iterator[str]:
    """An overhung shaft is built up in its cartridge, with its spacer ground to suit."""
    lower, upper = shaft.assembly.supports
    body, pack, spacer = shaft.body.name, shaft.shims[1].name, shaft.retainers[upper.name, upper.way].name
    place = casing.seat(shaft.stack, upper.middle, "")
    holder = place[0].pieces[0].name if place else body
    yield FittingStep(
        f"Measure {body} from its bearings' shoulder to the far wall of their ring's groove. Grind {spacer} "
        f"to that length, less both inner rings and the retaining ring, less {GROUND_PLAY[0]:g} to "
        f"{GROUND_PLAY[1]:g} mm. Lay {pack} on the lip inside {holder}, and pass {body} through the lip "
        "from the other side, so that the gear's seat stays outside. For the bearings, stand the shaft on "
        f"that end, oil it, warm {holder} to 80 °C, and press with a tube that reaches the inner ring.",
        *one_by_one([pack], holder),
        Move((body,), holder, as_vector(-shaft.stack.frame[:3, 2])),
        sets=(spacer,),
    )
    yield from shaft_steps(shaft, (upper, lower, *(gear.seat for gear in shaft.assembly.gears)), housed=True)
