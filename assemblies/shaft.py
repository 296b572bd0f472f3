"""Places what is fitted to a shaft, in any machine; and puts together the kind `shaft`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Literal

from gearwright.assemblies import hardware
from gearwright.assemblies.chains.shaft import shaft_chains
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.placed_shaft import PlacedShaft
from gearwright.assemblies.placement import FLIPPED, Matrix, moved, turned
from gearwright.assemblies.shaft_steps import shaft_steps
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.shaft_assembly.assembly import EndScrew, ShaftAssembly, Spacer
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.elements.joints.keys import Key
from gearwright.sizing.elements.joints.retaining_rings import RetainingRing
from gearwright.sizing.elements.joints.woodruff import WoodruffKey
from gearwright.sizing.elements.splines.involute import Spline, hub_diameter
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Step, Turned

Piece = Literal["bearing", "bush", "key", "ring", "spacer", "washer", "screw"]
# Names a piece from its kind, its seat and its number: that of its support, of a key in its joint, or of a
# ring or a spacer on its shaft.
Naming = Callable[[Piece, Seat, int], str]


def fitted_instances(
    shaft: ShaftAssembly,
    name: Naming,
    frame: Matrix,
    rides_on: str,
    *,
    still: Matrix | None = None,
    sealed: str = "",
) -> list[Instance]:
    """A shaft's bearings, bushes, keys, rings, spacers and end screws, but not the hubs that it carries.

    `frame` places the shaft's heights, and what turns `rides_on` that instance. Bearings and bushes are
    placed by `still`, where that differs. `sealed` ends the name of bearings with two seals.
    """
    instances, still = [], frame if still is None else still
    for seat in shaft.supports:
        if seat.bearing:
            place = still @ _pointing(seat.middle - seat.facing * seat.bearing.width / 2, seat.facing)
            part = hardware.bearing_part(seat.bearing)
            if sealed and not seat.bearing.sealed:
                part = replace(part, name=part.name + sealed, designation=f"{part.designation}-2RS")
            instances.append(Instance(name("bearing", seat, seat.support), part, place))
        elif seat.bush:
            place = still @ _pointing(seat.middle - seat.facing * seat.bush.length / 2, seat.facing)
            instances.append(Instance(name("bush", seat, seat.support), hardware.bush_part(seat.bush), place))
    return instances + [
        Instance(name(piece, seat, number), part, frame @ place, rides_on=rides_on)
        for piece, seat, number, part, place in (*_keys(shaft), *_retainers(shaft))
    ]


def placed_shaft(
    shaft: ShaftAssembly,
    name: Naming,
    frame: Matrix,
    body: str,
    instances: Iterable[Instance],
    hubs: Mapping[str, str],
) -> PlacedShaft:
    """Finds among `instances` the shaft `body`, what `fitted_instances` gave it, and its `hubs` by seat."""
    named = {each.name: each for each in instances}
    parts = {seat: named[hub] for seat, hub in hubs.items()}
    for seat in shaft.supports:
        if seat.bearing or seat.bush:
            parts[seat.name] = named[name("bearing" if seat.bearing else "bush", seat, seat.support)]
    keys: dict[str, tuple[Instance, ...]] = {}
    for piece, seat, number, *_ in _keys(shaft):
        keys[seat.name] = (*keys.get(seat.name, ()), named[name(piece, seat, number)])
    fitted = [
        (piece, seat, named[name(piece, seat, number)]) for piece, seat, number, *_ in _retainers(shaft)
    ]
    stops = ((stop.seat.name, stop.side) for stop in shaft.stops if stop.piece)
    retainers = dict(zip(stops, (each for piece, _, each in fitted if piece != "screw"), strict=True))
    screws = {seat.name: each for piece, seat, each in fitted if piece == "screw"}
    return PlacedShaft(shaft, Stack(frame), named[body], parts, retainers, keys, screws)


def spacer_part(spacer: Spacer) -> Part:
    """A spacer or a bush, named by its size so that equal ones share a line of the parts list."""
    size = "x".join(f"{each:.4g}".replace(".", "-") for each in (spacer.bore, spacer.diameter, spacer.length))
    if spacer.journal:
        return Part(f"bush-{size}", spacer.shape, material("C95400"))
    return Part(f"spacer-{size}", spacer.shape, material("AISI 1045"), spacer=True)


def _pointing(height: float, way: int) -> Matrix:
    """The frame at a height whose Z points that way along the shaft."""
    return moved(z=height) if way > 0 else moved(z=height) @ FLIPPED


def _keys(shaft: ShaftAssembly) -> Iterator[tuple[Piece, Seat, int, Part, Matrix]]:
    for seat in shaft.seats:
        if isinstance(key := seat.joint, Key):
            part = hardware.key_part(key, key_material=shaft.key_material)
            for index in range(key.count):
                yield "key", seat, index + 1, part, hardware.key_placement(key, seat.joint_start, 180 * index)
        elif isinstance(key, WoodruffKey):
            part = hardware.woodruff_key_part(key, key_material=shaft.key_material)
            yield "key", seat, 1, part, hardware.woodruff_key_placement(key, seat.middle)


def _retainers(shaft: ShaftAssembly) -> Iterator[tuple[Piece, Seat, int, Part, Matrix]]:
    rings = spacers = 0
    for stop in shaft.stops:
        seat, piece = stop.seat, stop.piece
        if isinstance(piece, RetainingRing):
            rings += 1
            place = moved(z=stop.height - piece.thickness * (stop.side < 0))
            yield "ring", seat, rings, hardware.retaining_ring_part(piece), place
        elif isinstance(piece, Spacer):
            spacers += 1
            yield "spacer", seat, spacers, spacer_part(piece), _pointing(piece.start, piece.way)
        elif isinstance(piece, EndScrew):
            face, thickness = _pointing(stop.height, stop.side), piece.washer_thickness
            hole = Bore((Step(piece.screw.size.clearance_hole, thickness),))
            shape = Turned((Step(piece.washer_diameter, thickness),)), hole
            washer = Part(f"end-washer-{piece.washer_diameter:g}", shape, material("steel"))
            yield "washer", seat, 1, washer, face
            yield "screw", seat, 1, hardware.screw_part(piece.screw), face @ moved(z=thickness)


def assemble_shaft(shaft: ShaftAssembly) -> Machine:
    """The shaft and what is fitted to it, in its own frame. A keyed hub is the user's, and is left out."""
    instances = [
        Instance("shaft", shaft_part("shaft", shaft), moved(), turns=1),
        *fitted_instances(shaft, numbered_pieces(), moved(), "shaft"),
    ]
    hubs = {}
    for seat in shaft.seats:
        if isinstance(spline := seat.joint, Spline) and seat.joint_duty:
            shape = (spline.hub_teeth(seat.step.length, hub_diameter(spline)),)
            part, place = Part(f"hub-{seat.number}", shape, seat.joint_duty.hub), moved(z=seat.start)
            instances.append(Instance(part.name, part, place @ turned(180 / spline.teeth), rides_on="shaft"))
            hubs[seat.name] = part.name
    placed = placed_shaft(shaft, numbered_pieces(), moved(), "shaft", instances, hubs)
    chains = tuple(shaft_chains(placed))
    return Machine(tuple(instances), assembly_steps=tuple(shaft_steps(placed)), chains=chains)


def shaft_part(name: str, shaft: ShaftAssembly) -> Part:
    """A shaft whose sheet says how the hubs on it must be bored."""
    hubs = (seat for seat in shaft.seats if not seat.support and not isinstance(seat.joint, Spline))
    notes = (
        f"Hub on Ø{s.diameter:g}: bore H7, its edge chamfered to clear R{s.step.fillet:g}." for s in hubs
    )
    return Part(name, shaft.shape, shaft.material, notes=tuple(dict.fromkeys(notes)))


def numbered_pieces(prefix: str = "") -> Naming:
    """Names such as bearing-1, ring-3, end-a-screw, and key-2 or key-2a and key-2b for the second load."""

    def name(piece: Piece, seat: Seat, number: int) -> str:
        if piece in ("washer", "screw"):
            return f"{prefix}end-{'ab'[seat.way > 0]}-{piece}"
        if piece == "key":
            two = isinstance(seat.joint, Key) and seat.joint.count == 2
            return f"{prefix}key-{seat.number}{'ab'[number - 1] * two}"
        return f"{prefix}{piece}-{number}"

    return name
