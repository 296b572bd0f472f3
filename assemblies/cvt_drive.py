"""A CVT drive in low ratio: the engine's axis is Z, Y is up, and the pillow blocks stand upright."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gearwright.assemblies.chain_drive import made_sprocket, placed_links, sprocket_placements
from gearwright.assemblies.chains.shaft import bore_ring_chain, shaft_chains
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.chains.take_up import set_centres, take_up_chain
from gearwright.assemblies.cvt_steps import cvt_steps
from gearwright.assemblies.housing import housing_instances
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.assemblies.placement import FLIPPED, Matrix, moved, turned
from gearwright.assemblies.shaft import fitted_instances, numbered_pieces, placed_shaft, shaft_part
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.drivetrain.shaft_assembly.assembly import hub_bore
from gearwright.sizing.elements.joints.retaining_rings import retaining_rings
from gearwright.sizing.kinds.cvt_drive.converters import BELT_DEPTH, PULLEY_MASS, SHEAVE
from gearwright.sizing.kinds.cvt_drive.freewheels import Freewheel
from gearwright.sizing.kinds.cvt_drive.line_shaft import LineShaft
from gearwright.sizing.kinds.cvt_drive.sizing import CvtDrive, Stage
from gearwright.sizing.kinds.cvt_drive.wheels import Belted
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Pad, Pocket, Step, Teeth, Turned

_RUBBER = Material("rubber and cord", "plastic", 1200, 100, 0.45, 20, 20)
_ZINC, _BLACK, _BRONZE = (0.8, 0.74, 0.52), (0.12, 0.12, 0.13), (0.55, 0.42, 0.3)


def assemble_cvt_drive(drive: CvtDrive) -> Machine:
    """Everything but the engine and the frame, as the vehicle moves off: the low chain drives."""
    angles, low, final = drive.directions, drive.low, drive.final
    frames = [turned(angles.primary)]
    for distance, angle in (
        (drive.primary.loop.center_distance, angles.low_chain),
        (low.run.loop.center_distance, angles.final_chain),
    ):
        frames.append(_axis(frames[-1] @ moved(distance)) @ turned(angle))
    low_frame, final_frame = frames[1] @ moved(z=low.plane), frames[2] @ moved(z=final.plane)
    low_places = sprocket_placements(low.run, low_frame)
    final_places = sprocket_placements(final.run, final_frame)
    # Each shaft is turned with the sprocket that is keyed to it.
    axes = (low_places[0] @ moved(z=-low.plane), *(place @ moved(z=-final.plane) for place in final_places))
    second = 1 / drive.primary.converter.low_ratio
    turns = (second, second / low.run.ratio, second / low.run.ratio / final.run.ratio)

    instances = _primary(drive.primary, frames[0], axes[0])
    for number, line, axis, rate in zip((2, 3, 4), drive.shafts, axes, turns, strict=True):
        teeth = Teeth(low.run.driver, low.plane - line.start) if number == 2 and not low.driver else None
        instances += _shaft(number, line, axis, rate, teeth) + _blocks(number, line, _axis(axis))
    instances += _chain("low", low, low_frame, low_places, ("shaft-2", "shaft-3"))
    instances += _chain("final", final, final_frame, final_places, ("shaft-3", "shaft-4"))
    if drive.secondary and drive.freewheels:
        instances += _secondary(
            drive.secondary, frames[1] @ moved(z=drive.outboard), axes[0] @ moved(z=drive.outboard)
        )
        for name, hub, freewheel in zip(
            ("chain", "cvt"), ("low_chain", "secondary"), drive.freewheels, strict=True
        ):
            instances.append(_freewheel(f"{name}-freewheel", freewheel, drive.shafts[1], hub, axes[1]))
    shafts = [_placed(*each, instances) for each in zip((2, 3, 4), drive.shafts, axes, strict=True)]
    chains = tuple(
        chain
        for each in zip((2, 3, 4), drive.shafts, shafts, strict=True)
        for chain in _chains(*each, instances)
    )
    chains += tuple(_centres(drive, {each.name: each for each in instances}))
    return Machine(tuple(instances), assembly_steps=tuple(cvt_steps(drive, shafts, instances)), chains=chains)


def _centres(drive: CvtDrive, named: Mapping[str, Instance]) -> Iterator[Chain]:
    """A secondary CVT fixes the centres that it shares with the low chain, which then needs a tensioner."""
    means = "a tensioner" if drive.secondary else "moving a shaft"
    yield take_up_chain("low_chain.center_distance", drive.low.run.take_up, named["low-roller-link-1"], means)
    yield take_up_chain("final_chain.center_distance", drive.final.run.take_up, named["final-roller-link-1"])
    for name, cvt in (("primary", drive.primary), ("secondary", drive.secondary)):
        if cvt:
            rated, within = cvt.converter.center_distance, drive.center_tolerance
            yield set_centres(f"{name}.center_distance", cvt.loop.center_distance, rated, within)


def _placed(number: int, line: LineShaft, axis: Matrix, instances: Sequence[Instance]) -> PlacedShaft:
    """Each hub is the piece that rides on the shaft with its bore over the middle of that seat."""
    name, stack = f"shaft-{number}", Stack(axis @ moved(z=line.start))
    hubs = {}
    for piece in (each for each in instances if each.rides_on == name):
        low, high = sorted(stack.height((piece.matrix @ (0, 0, z, 1))[:3]) for z in piece.part.bounds[:, 2])
        for seat in (seat for seat in line.shaft.seats if seat.joint):
            if low < seat.start + 0.01 and seat.end - 0.01 < high:
                hubs[seat.name] = piece.name
    return placed_shaft(line.shaft, numbered_pieces(f"{name}-"), stack.frame, name, instances, hubs)


def _chains(
    number: int, line: LineShaft, shaft: PlacedShaft, instances: Sequence[Instance]
) -> Iterator[Chain]:
    """Along the shaft, and of each bearing in its block."""
    yield from shaft_chains(shaft, f"shafts.{number}.")
    named = {each.name: each for each in instances}
    for side, seat in zip("ab", line.shaft.supports, strict=True):
        assert seat.bearing
        block, ring = f"block-{number}{side}", retaining_rings("bore")[seat.bearing.outside_diameter]
        pieces = named[block], named[f"{block}-ring"], shaft.parts[seat.name]
        yield bore_ring_chain(f"shafts.{number}.{seat.name}.play_in_block", pieces, ring, seat.bearing)


def _axis(frame: Matrix) -> Matrix:
    """The upright frame on the same axis, at z = 0."""
    return moved(frame[0, 3], frame[1, 3])


def _shaft(number: int, line: LineShaft, axis: Matrix, turns: float, teeth: Teeth | None) -> list[Instance]:
    """The shaft with its bearings, keys, rings and end screws."""
    name, frame = f"shaft-{number}", axis @ moved(z=line.start)
    part = shaft_part(name, line.shaft)
    part = replace(part, shape=(part.shape[0], teeth, *part.shape[1:])) if teeth else part
    return [
        Instance(name, part, frame, turns),
        *fitted_instances(line.shaft, numbered_pieces(f"{name}-"), frame, name, sealed="-2rs"),
    ]


def _blocks(number: int, line: LineShaft, upright: Matrix) -> list[Instance]:
    """Both pillow blocks, mouth to mouth, with rings and screws. Their bearings come with the shaft."""
    instances = []
    frame = upright @ moved(z=line.start)
    for side, housing in zip("ab", line.housings, strict=True):
        name, (body, *fitted) = f"block-{number}{side}", housing_instances(housing)
        instances.append(Instance(name, replace(body.part, name=name), frame @ body.matrix))
        instances += [replace(one, name=f"{name}-{one.name}", matrix=frame @ one.matrix) for one in fitted]
    return instances


def _chain(
    name: str, stage: Stage, frame: Matrix, places: tuple[Matrix, Matrix], shafts: tuple[str, str]
) -> list[Instance]:
    instances, wheels = [], []
    for member, made, place, shaft in zip(
        ("driver", "driven"), (stage.driver, stage.driven), places, shafts, strict=True
    ):
        wheels.append(f"{name}-{member}" if made else shaft)
        if made:
            instances.append(
                Instance(wheels[-1], made_sprocket(wheels[-1], made, stage.run), place, rides_on=shaft)
            )
    return instances + placed_links(stage.run, frame, (wheels[0], wheels[1]), f"{name}-")


def _primary(cvt: Belted, frame: Matrix, shaft: Matrix) -> list[Instance]:
    """The pulleys are turned end for end, so that their own Z points outboard."""
    driver, driven, belt = _converter_parts("primary", cvt)
    return [
        Instance(driver.name, driver, frame @ FLIPPED, turns=-1.0),
        Instance(driven.name, driven, shaft @ FLIPPED, rides_on="shaft-2"),
        Instance(belt.name, belt, frame @ FLIPPED),
    ]


def _secondary(cvt: Belted, frame: Matrix, shaft: Matrix) -> list[Instance]:
    """Until it engages, its belt and its driven pulley stand still."""
    driver, driven, belt = _converter_parts("secondary", cvt)
    return [
        Instance(driver.name, driver, shaft, rides_on="shaft-2"),
        Instance(driven.name, driven, frame @ moved(cvt.loop.center_distance)),
        Instance(belt.name, belt, frame),
    ]


def _converter_parts(name: str, cvt: Belted) -> tuple[Part, Part, Part]:
    keys, loop, steel = cvt.converter.keys, cvt.loop, material("steel")
    model, mass = keys.model or "CVT", PULLEY_MASS * keys.mass

    def ring(offset: float) -> tuple[Corner, Corner]:
        return Corner(0.0, 0.0, (loop.driver_diameter + offset) / 2), Corner(
            loop.center_distance, 0.0, (loop.driven_diameter + offset) / 2
        )

    heights = SHEAVE, SHEAVE + keys.belt_width
    belt = (Pad(ring(BELT_DEPTH), *heights), Pocket(ring(-BELT_DEPTH), *heights))
    called = f"{model} belt for {cvt.converter.center_distance:g} mm centres"
    return (
        Part(f"{name}-driver", cvt.driver, steel, f"{model} driving pulley", mass, color=_ZINC),
        Part(f"{name}-driven", cvt.driven, steel, f"{model} driven pulley", mass, color=_ZINC),
        Part(f"{name}-belt", belt, _RUBBER, called, keys.mass - 2 * mass, color=_BLACK),
    )


def _freewheel(name: str, freewheel: Freewheel, line: LineShaft, hub: str, axis: Matrix) -> Instance:
    """Both rings as one body, which turns with the shaft."""
    seat, steel = line.shaft.seat(hub), material("bearing steel")
    shape = (
        Turned((Step(freewheel.outside_diameter, freewheel.width),)),
        *hub_bore(seat, (0, freewheel.width)),
    )
    part = Part(name, shape, steel, f"freewheel {freewheel.model}", freewheel.mass, color=_BRONZE)
    return Instance(name, part, axis @ moved(z=line.start + seat.start), rides_on="shaft-3")
