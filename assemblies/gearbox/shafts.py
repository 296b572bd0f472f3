"""The shafts between two walls with their gears, keys, spacers, rings and bearings, placed and phased."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from gearwright.assemblies import hardware
from gearwright.assemblies.gearbox.phasing import phase_angles
from gearwright.assemblies.gearbox.selector import selector_instances
from gearwright.assemblies.machine import Engagement, Instance
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.assemblies.placement import FLIPPED, Matrix, axis_frame, moved, turned
from gearwright.assemblies.shaft import Naming, Piece, fitted_instances, placed_shaft
from gearwright.sizing.drivetrain.shaft_assembly.end_float import EndFloat
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.shaft_layout import Layout
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Shape, Teeth

_LIGHTENED = "The bore only saves weight. A shaft that is left solid needs a centre hole in its place."


@dataclass(frozen=True, eq=False)
class PlacedGearShaft(PlacedShaft):
    """A shaft between walls, with the `shims` behind its lower (0) and its upper (1) bearing."""

    assembly: GearShaft
    end_float: EndFloat
    shims: Mapping[int, Instance]


def placed_gear_shaft(shaft: GearShaft, instances: Sequence[Instance]) -> PlacedGearShaft:
    """Finds a shaft's pieces among those that `turning_instances` gave."""
    frame, named = axis_frame(shaft.axis), {each.name: each for each in instances}
    hubs = {gear.seat.name: gear.mount.name for gear in shaft.gears}
    hubs |= {seat: each.name for seat, each in flange_instances(shaft, frame).items()}
    placed = placed_shaft(shaft, piece_names(shaft), frame, f"shaft-{shaft.number}", instances, hubs)
    assert shaft.end_float
    shims = {n: named[_shims_name(shaft, n)] for n, pack in enumerate(shaft.end_float.packs) if pack}
    return PlacedGearShaft(**vars(placed), end_float=shaft.end_float, shims=shims)


def flange_instances(shaft: GearShaft, frame: Matrix) -> dict[str, Instance]:
    """The flange on each of a shaft's ends that has one, by the name of its seat."""
    name, instances = f"shaft-{shaft.number}", {}
    for flange in shaft.flanges:
        seat, part = flange.seat, Part(f"flange-{shaft.number}", shaft.flanges[0].shape, flange.material)
        # Turned end for end about X, it keeps its keyway there.
        place = frame @ moved(z=seat.shoulder) @ (moved() if seat.way > 0 else FLIPPED)
        instances[seat.name] = Instance(f"{name}-{seat.name}-flange", part, place, rides_on=name)
    return instances


def _shims_name(shaft: GearShaft, index: int) -> str:
    return f"shims-{shaft.number}-{'ab'[index]}"


def turning_instances(layout: Layout) -> list[Instance]:
    """Everything that turns between the walls, its bearings, and its selector's fork and rail."""
    angles = phase_angles(layout)
    return [instance for shaft in layout.shafts for instance in _shaft_instances(layout, shaft, angles)]


def mesh_engagements(layout: Layout) -> list[Engagement]:
    """Every mesh between its shafts, also one that idles. Teeth cut on a shaft mesh as that shaft."""
    names = {
        (mount.stage, mount.place): f"shaft-{shaft.number}" if mount.hold == "cut" else mount.name
        for shaft in layout.shafts
        for mount in shaft.mounts
    }
    engagements = []
    for stage in layout.train.stages:
        number = stage.link.number
        for mesh in stage.meshes if (number, 0) in names else ():
            driver, driven = mesh.places
            speed = layout.train.runs[0].stages[number].wheels[driver].speed
            cycle = layout.train.load.speed / abs(speed * mesh.teeth)
            engagements.append(Engagement(names[number, driver], names[number, driven], cycle))
    return engagements


def _shaft_instances(layout: Layout, shaft: GearShaft, angles: Mapping[str, float]) -> list[Instance]:
    number, name, still = shaft.number, f"shaft-{shaft.number}", axis_frame(shaft.axis)
    frame, turns = still @ turned(angles[name]), layout.train.turns(number)
    part = Part(
        name,
        _naming_mates(layout, shaft.shape_from(shaft.turned.start)),
        shaft.material,
        notes=(_LIGHTENED,) * bool(shaft.hollow and not shaft.hollow.key),
    )
    instances = [Instance(name, part, frame @ moved(z=shaft.turned.start), turns)]
    for gear in shaft.gears:
        mount = gear.mount
        notes = ("The chamfered end of the bore goes towards the shaft's shoulder.",)
        part = Part(mount.name, _naming_mates(layout, gear.shape), mount.material, notes=notes)
        if mount.name in angles:
            idling = mount.running(layout.train.runs[0]).speed / layout.train.load.speed
            instances.append(
                Instance(mount.name, part, still @ turned(angles[mount.name]) @ moved(z=mount.base), idling)
            )
        else:
            instances.append(Instance(mount.name, part, frame @ moved(z=mount.base), turns))
    instances += fitted_instances(shaft, piece_names(shaft), frame, name, still=still)
    instances += flange_instances(shaft, frame).values()
    assert shaft.end_float
    for index, pack in enumerate(shaft.end_float.packs):
        if pack:
            stop = shaft.supports[index].stop_face(2 * index - 1) + (2 * index - 1) * shaft.end_float.room(
                index
            )
            place = still @ moved(z=stop - index * pack.thickness)
            instances.append(Instance(_shims_name(shaft, index), hardware.shim_part(pack), place))
    if shaft.selector and layout.fork:
        instances += selector_instances(layout.fork, still, angles[name], name)
    return instances


def _naming_mates(layout: Layout, shape: Shape) -> Shape:
    """The shape, whose tables call a mate that is cut on its shaft by that shaft's name."""
    cut = {m.name: f"shaft-{s.number}" for s in layout.shafts for m in s.mounts if m.hold == "cut"}
    return naming_mates(shape, cut)


def naming_mates(shape: Shape, names: Mapping[str, str]) -> Shape:
    """The shape, with new names for the mates in its tables."""
    return tuple(
        replace(each, mesh_data=tuple(row.renamed(names) for row in each.mesh_data))
        if isinstance(each, Teeth)
        else each
        for each in shape
    )


def piece_names(shaft: GearShaft, ring: str = "") -> Naming:
    """Names such as bearing-2-a, spacer-2-1 and key-wheel-1-1. A shaft's only ring may be named `ring`."""

    def name(piece: Piece, seat: Seat, number: int) -> str:
        if piece == "key":
            return f"key-{f'shaft-{shaft.number}-' * (seat in shaft.ends)}{seat.name}-{number}"
        if piece in ("washer", "screw"):
            return f"shaft-{shaft.number}-{seat.name}-{piece}"
        if piece == "bearing":
            return f"bearing-{shaft.number}-{'ab'[number - 1]}"
        return ring or f"{piece}-{shaft.number}-{number}"

    return name
