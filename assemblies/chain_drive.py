"""A driver on the Z axis, the driven sprocket towards +X, and every link of the chain round them."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

from gearwright.assemblies.chains.take_up import take_up_chain
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.placement import Matrix, moved, turned
from gearwright.sizing.core.materials import material
from gearwright.sizing.elements.chains.catalogue import Chain
from gearwright.sizing.elements.chains.rating import SAG
from gearwright.sizing.elements.chains.run import ChainRun, SprocketPart
from gearwright.sizing.parts.consumables import Consumable
from gearwright.sizing.parts.contours import valley
from gearwright.sizing.parts.data_rows import DataRow, DataRows
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Holes, Pad, Shape, Teeth
from gearwright.sizing.stages.chain.sizing import ChainDrive

_SIDE_PLAY = 0.06  # mm, between a roller link and the plates beside it
_HARD_TEETH = 25  # on a sprocket with fewer, each tooth works so often that it should be hardened
_DARK, _BRIGHT = (0.3, 0.31, 0.34), (0.62, 0.64, 0.68)


def assemble_chain_drive(drive: ChainDrive) -> Machine:
    """Both sprockets with their teeth from z = 0, and the chain taut on both spans."""
    run = drive.run
    driver, driven = sprocket_placements(run, moved())
    instances = (
        Instance("driver", made_sprocket("driver", drive.driver, run, drive.kerf), driver, turns=1.0),
        Instance(
            "driven", made_sprocket("driven", drive.driven, run, drive.kerf), driven, turns=1 / run.ratio
        ),
        *placed_links(run, moved(), ("driver", "driven")),
    )
    steps = _steps(run, drive.lubrication, instances[2:])
    centres = take_up_chain("center_distance", run.take_up, instances[2])
    return Machine(instances, assembly_steps=steps, chains=(centres,))


def made_sprocket(name: str, made: SprocketPart, run: ChainRun | None, kerf: float = 0.0) -> Part:
    """The part, with its teeth from z = 0. Its sheet tells of any `run` that it is in."""
    soft = made.sprocket.teeth < _HARD_TEETH and made.material.family == "steel"
    notes = ("For a long life, harden the teeth to 35 HRC or more.",) if soft else ()
    rows: DataRows = ()
    if run:
        mate = run.driven if made.sprocket == run.driver else run.driver
        rows = (
            DataRow("Mates with", f"{mate.teeth} teeth, by {run.links} links"),
            DataRow.length("Centre distance", run.loop.center_distance, ".2f"),
        )
    return Part(
        name, (Teeth(made.sprocket, mesh_data=rows), *made.body), made.material, notes=notes, kerf=kerf
    )


def sprocket_placements(run: ChainRun, frame: Matrix) -> tuple[Matrix, Matrix]:
    """The driver's and the driven one's. `frame` is on the driver's axis and face, with X to the other."""
    return frame @ turned(run.angles[0]), frame @ moved(run.loop.center_distance) @ turned(run.angles[1])


def placed_links(
    run: ChainRun, frame: Matrix, sprockets: tuple[str, str], prefix: str = ""
) -> list[Instance]:
    """Every link, in the frame of `sprocket_placements`. `sprockets` names the instances that they run on."""
    chain, middle = run.chain, run.driver.tooth_width / 2
    roller_link, pin_link = _link_parts(chain, prefix)
    joining = f"{chain.designation} connecting link, as one pin link of the chain of {run.links} links"
    pin_link = replace(pin_link, needs=(Consumable(joining, 1, "pieces", 2 + chain.mass),))
    links = []
    for index, (here, ahead) in enumerate(zip(run.rollers, (*run.rollers[1:], run.rollers[0]), strict=True)):
        place = frame @ moved(here.real, here.imag, middle) @ turned(math.degrees(cmath.phase(ahead - here)))
        part, count = (pin_link, 1) if index % 2 else (roller_link, chain.strands)
        for strand in range(count):
            name = f"{part.name}-{index // 2 * count + strand + 1}"
            links.append(
                Instance(name, part, place @ moved(z=strand * chain.strand_pitch), runs_on=sprockets)
            )
    return links


def _steps(run: ChainRun, lubrication: str, links: Sequence[Instance]) -> tuple[str, ...]:
    """How to mount the chain."""
    return (
        FittingStep(
            f"Mount the sprockets in one plane, on parallel shafts {run.mounting_distance:.1f} mm apart.",
            Move(("driven",), "driver"),
        ),
        FittingStep(
            f"Join {run.links} links of {run.chain.designation} on a sprocket, "
            "the clip's closed end leading.",
            *one_by_one((each.name for each in links), "driver", manner="wrapped"),
        ),
        f"Move a shaft until the slack span sags by {SAG * run.loop.span:.0f} mm; leave "
        f"{math.ceil(run.take_up.travel[1])} mm of travel to take up wear.",
        *((f"Oil the chain: {lubrication}.",) if lubrication else ()),
    )


def _link_parts(chain: Chain, prefix: str) -> tuple[Part, Part]:
    """The roller link of one strand and the pin link of all, from the origin towards +X.

    The first strand is centred on z = 0. Bush and roller are one body, and each pin fills its hole.
    """
    inner, outer = chain.inner_width / 2, chain.link_width / 2
    holes = Holes(((0.0, 0.0, outer), (chain.pitch, 0.0, outer)), (0.0, 0.0, -1.0), chain.pin, 2 * outer)
    plates = (_plate(chain, 1.0, -outer, -inner), _plate(chain, 1.0, inner, outer))
    roller_link = (*plates, *_studs(chain, chain.roller, -inner, inner), holes)

    side, end = outer + _SIDE_PLAY, chain.pin_length / 2
    thickness = min(outer - inner, 0.8 * (end - side))
    spans = [(-side - thickness, -side), (chain.spread + side, chain.spread + side + thickness)]
    spans += [
        (n * chain.strand_pitch + side, (n + 1) * chain.strand_pitch - side) for n in range(chain.strands - 1)
    ]
    pins = _studs(chain, chain.pin, -end, chain.spread + end)
    pin_link = (*(_plate(chain, 0.87, *span) for span in spans), *pins)

    steel, mass = material("steel"), chain.mass * chain.pitch / 1000
    return (
        Part(
            f"{prefix}roller-link", roller_link, steel, f"{chain.name} roller link", 1.1 * mass, color=_DARK
        ),
        Part(
            f"{prefix}pin-link",
            pin_link,
            steel,
            f"{chain.designation} pin link",
            0.9 * mass * chain.strands,
            color=_BRIGHT,
        ),
    )


def _plate(chain: Chain, share: float, bottom: float, top: float) -> Pad:
    """A waisted plate, `share` of the inner plates' height."""
    first, second = (Corner(x, 0.0, share * chain.plate_height / 2) for x in (0.0, chain.pitch))
    return Pad(
        (first, valley(first, second, chain.pitch / 2), second, valley(second, first, chain.pitch / 2)),
        bottom,
        top,
    )


def _studs(chain: Chain, diameter: float, bottom: float, top: float) -> Shape:
    return tuple(Pad((Corner(x, 0.0, diameter / 2),), bottom, top) for x in (0.0, chain.pitch))
