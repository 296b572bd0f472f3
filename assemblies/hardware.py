"""Bought parts: simplified solids of true outer size, with their true mass and standard designation.

Each function states its part's frame. A part's name is made from its size, so that equal
pieces share a line of the parts list.
"""

import math
from collections import Counter

from gearwright.assemblies.placement import Matrix, moved, turned
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.elements.bearings.bushes import Bush
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.tolerances import ShimPack
from gearwright.sizing.elements.joints.dowels import DOWEL_STEEL, Dowel
from gearwright.sizing.elements.joints.inserts import Insert
from gearwright.sizing.elements.joints.keys import KEY_STEEL, Key
from gearwright.sizing.elements.joints.retaining_rings import RetainingRing
from gearwright.sizing.elements.joints.screws import Screw, screw_size
from gearwright.sizing.elements.joints.woodruff import WoodruffKey
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Corner, Hexagon, Pad, Revolved, Step, Turned

_BUSH_STRIP = Material("steel, bronze and PTFE", "steel", 7400, 200000, 0.3, 250, 350)
_BRIGHT = (0.78, 0.8, 0.84)
_BLACKENED = (0.2, 0.2, 0.22)


def bearing_part(bearing: Bearing) -> Part:
    """A rolling bearing on Z, from z = 0 to its width: two rings, or washers, joined by a recessed web.

    Its corners are chamfered by the corner radius, so it clears any fillet that its seats may have.
    An angular-contact or tapered bearing carries a shaft that pushes it towards −Z. A flange is at z = 0.
    """
    inner, outer = bearing.bore / 2, bearing.outside_diameter / 2
    land, lip = bearing.inner_ring_diameter / 2, bearing.outer_ring_bore / 2
    corner, recess = bearing.corner_radius, bearing.width / 5
    face = [(inner, corner), (inner + corner, 0.0), (land, 0.0), (land, recess)]
    face += [(lip, recess), (lip, 0.0), (outer - corner, 0.0), (outer, corner)]
    if bearing.type == "thrust":
        washer, gap = 0.3 * bearing.width, (outer - inner) / 5
        face = [
            (inner + gap, washer),
            (inner, washer),
            *face[:2],
            *face[-2:],
            (outer, washer),
            (outer - gap, washer),
        ]
    points = (*face, *((radius, bearing.width - z) for radius, z in reversed(face)))
    if bearing.flange_width:  # It takes the place of the lower corner.
        flange, at = bearing.flange_diameter / 2, points.index((outer - corner, 0.0))
        rim = (flange, 0.0), (flange, bearing.flange_width), (outer, bearing.flange_width)
        points = (*points[:at], *rim, *points[at + 2 :])
    designation = f"{bearing.type} bearing {bearing.designation}"
    name = _name("bearing", bearing.designation)
    shape = (Revolved(points, role="bearing"),)
    return Part(name, shape, material("bearing steel"), designation, bearing.mass, color=_BRIGHT)


def shim_part(pack: ShimPack) -> Part:
    """A pack of shim rings as one, on Z from z = 0 to the thickness that it is drawn."""
    (bore, outside), thickness = pack.diameters, pack.thickness
    shape = Turned((Step(outside, thickness),)), Bore((Step(bore, thickness),))
    leaves = ", ".join(
        f"{count}× " * (count > 1) + f"{leaf:g}" for leaf, count in Counter(pack.leaves).items()
    )
    size = f"{bore:g}×{pack.bearing.outside_diameter if pack.standard_bore else outside:g}"
    rings = f"DIN 988 {size}" if pack.standard_bore else f"{size}, cut from shim steel"
    name = _name("shims", f"{size.replace('×', 'x')}x{thickness:g}" + "-fixed" * (len(pack.leaves) == 1))
    designation, gold = f"set of shim rings {rings}, one each: {leaves} thick", (0.8, 0.68, 0.3)
    return Part(
        name, shape, material("spring steel"), designation, color=gold, cut_to_order=not pack.standard_bore
    )


def bush_part(bush: Bush) -> Part:
    """A flanged bush on Z: the flange from z = 0 to its thickness, the sleeve on to z = its length."""
    bore, outside, flange = bush.bore / 2, bush.outside_diameter / 2, bush.flange_diameter / 2
    thickness = bush.flange_thickness
    # The chamfer stands for the bend of the flange, which clears a fillet on the shaft.
    points = ((bore, thickness), (bore + thickness, 0.0), (flange, 0.0), (flange, thickness))
    sleeve = ((outside, thickness), (outside, bush.length), (bore, bush.length))
    name = _name("bush", f"{bush.bore:g}x{bush.length:g}")
    return Part(
        name, (Revolved((*points, *sleeve)),), _BUSH_STRIP, bush.designation, color=(0.72, 0.55, 0.35)
    )


def key_part(key: Key, key_material: Material | None = None) -> Part:
    """A parallel key lying flat: its length on X from 0, its width centred on Y, its height on Z from 0.

    `key_placement` puts it in its seat.
    """
    section = key.section
    radius = section.width / 2
    outline = (Corner(radius, 0.0, radius), Corner(key.length - radius, 0.0, radius))
    name = _name("key", f"{section.width:.4g}x{section.height:.4g}x{key.length:.4g}")
    return Part(
        name, (Pad(outline, 0.0, section.height),), key_material or material(KEY_STEEL), key.designation
    )


def key_placement(key: Key, start: float, angle: float = 0.0) -> Matrix:
    """Places `key_part` in the shaft's frame, in the keyseat that begins at z = `start` and faces `angle`."""
    floor = key.section.shaft_diameter / 2 - key.section.shaft_depth
    return turned(angle) @ moved(floor, 0.0, start + key.length) @ turned(90, "y")


def woodruff_key_part(key: WoodruffKey, key_material: Material | None = None) -> Part:
    """A Woodruff key about its arc's centre: its width centred on Z, and its flat facing +X."""
    radius, side = key.diameter / 2, key.width / 2
    flat = key.height - radius
    outline = (Corner(flat, key.length / 2), Corner(0.0, 0.0, radius), Corner(flat, -key.length / 2))
    shape = (Pad(outline, -side, side),)
    name = _name("woodruff-key", f"{key.width:g}x{key.height:g}")
    return Part(name, shape, key_material or material(KEY_STEEL), key.designation)


def woodruff_key_placement(key: WoodruffKey, middle: float) -> Matrix:
    """Places `woodruff_key_part` in the shaft's frame, in the seat centred on z = `middle`."""
    return moved(key.center_offset, 0.0, middle) @ turned(90, "x")


def retaining_ring_part(ring: RetainingRing) -> Part:
    """A retaining ring as it sits in its groove, on Z from z = 0 to its thickness; closed, without lugs."""
    inner, outer = sorted((ring.groove_diameter / 2, ring.free_edge_diameter / 2))
    points = ((inner, 0.0), (outer, 0.0), (outer, ring.thickness), (inner, ring.thickness))
    name = _name(f"{ring.seat}-ring", f"{ring.diameter:g}")
    return Part(
        name, (Revolved(points),), material("spring steel"), ring.designation, ring.mass, color=_BLACKENED
    )


def screw_part(screw: Screw) -> Part:
    """A cap screw on Z: its head stands on z = 0, and its shank, at the tap drill's size, points to −Z."""
    size = screw.size
    shank = Step(size.tap_drill, screw.length, thread=size.name)
    head = Step(size.head_diameter, size.head_height)
    socket = Hexagon(size.socket, size.head_height - size.socket_depth, size.socket_depth, internal=True)
    name = _name("screw", f"{size.name}x{screw.length:g}")
    shape = (Turned((shank, head), -screw.length), socket)
    return Part(name, shape, screw.material, screw.designation, screw.mass, color=_BLACKENED)


def dowel_part(pin: Dowel) -> Part:
    """A dowel pin on Z, from z = 0 to its length, with its ends tapered at 15°."""
    radius = pin.diameter / 2
    tip = radius - pin.chamfer * math.tan(math.radians(15))
    end = [(0.0, 0.0), (tip, 0.0), (radius, pin.chamfer)]
    points = (*end, *((r, pin.length - z) for r, z in reversed(end)))
    name = _name("dowel", f"{pin.diameter:g}x{pin.length:g}")
    return Part(name, (Revolved(points, role="locating"),), DOWEL_STEEL, pin.designation, color=_BRIGHT)


def insert_part(insert: Insert) -> Part:
    """A heat-set insert on Z, from z = 0 down: as wide as its hole, and bored to the tap drill's size."""
    bore = Step(screw_size(insert.thread).tap_drill, insert.length, thread=insert.thread)
    shape = Turned((Step(insert.hole, insert.length),), -insert.length), Bore((bore,), (0, 0, -insert.length))
    return Part(
        _name("insert", insert.thread), shape, material("brass"), insert.designation, color=(0.8, 0.68, 0.3)
    )


def _name(kind: str, size: str) -> str:
    """A name that is safe for a file, whatever a user's table calls the size."""
    return f"{kind}-" + "".join(letter if letter.isalnum() else "_" for letter in size.lower())
