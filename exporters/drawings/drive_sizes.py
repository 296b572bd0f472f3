"""The sizes of what passes torque: keyseats, keyways, hexagons, clutch teeth and gear teeth."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.lettering import INCH, angle_text, number
from gearwright.exporters.drawings.marks import Block, Control, SheetStyle, Size, line
from gearwright.exporters.drawings.part_views import PartViews
from gearwright.exporters.drawings.seats import is_spline
from gearwright.exporters.drawings.tables import table
from gearwright.exporters.drawings.tolerances import (
    FLAT_ALLOWANCE,
    fitted,
    key_depth_allowance,
    key_root_radius,
    key_symmetry,
)
from gearwright.exporters.drawings.view import Callout, View
from gearwright.sizing.core.materials import Material
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.data_rows import DataRow, DataRows
from gearwright.sizing.parts.treatment import flank_roughness

Slot = shapes.Keyseat | shapes.Keyway


def add_drive_sizes(
    views: PartViews, style: SheetStyle, cited: tuple[str, ...]
) -> tuple[list[Block], list[Size]]:
    """Dimensions each feature on the end that it reaches, or on a section of its own.

    Keys' slots are held to the datums `cited`. Gives tables, and the sizes that only frames state.
    """
    slots: dict[Slot, list[float]] = {}
    tables, sizes = [], []
    for feature in views.part.shape:
        match feature:
            case shapes.Keyseat() | shapes.Keyway():
                slots.setdefault(replace(feature, angle=0.0), []).append(feature.angle)
            case shapes.Hexagon():
                _add_hexagon(_view_of(views, feature.start, feature.length), feature)
            case shapes.Broached():
                _view_of(views, feature.start, feature.length)  # Its table gives its sizes.
            case shapes.DogTeeth():
                tables += _add_dog_teeth(views.face(feature.facing), feature, style)
            case shapes.Pad() if flat := flat_in_bore(views.part, feature):
                view = _view_of(views, feature.bottom, feature.top - feature.bottom)
                (radius, reach), outwards = flat, _towards(view, 0)
                size = Size("flat, across the bore", radius + reach, limits=(0.0, FLAT_ALLOWANCE))
                view.measure(size, -radius * outwards, reach * outwards, outwards, -1j * outwards)
            case shapes.Teeth(Rack() as rack):
                views.face(1).strokes.append(line(0j, complex(rack.length), layer="CENTER"))
    for slot, angles in slots.items():
        if isinstance(slot, shapes.Keyseat):
            view = views.cross_section(slot.start + slot.length / 2)
        else:
            view = _view_of(views, slot.start, slot.length)
        _add_slot(view, slot, angles, len({each[0] for each in slots.values()}) > 1)
        if slot.fit and cited:
            sizes.append(_hold_slot(view, slot, angles, cited, style))
    return tables, sizes


def flat_in_bore(part: DrawnPart, feature: shapes.Pad | shapes.Pocket) -> tuple[float, float] | None:
    """If a feature is the flat of a turned part's D-shaped bore: the bore's radius and the flat's X."""
    first, last = feature.corners[0], feature.corners[-1]
    upright_edge = not first.radius and (first.x, first.y) == (last.x, -last.y)
    if part.milled or isinstance(feature, shapes.Pocket) or not upright_edge:
        return None
    radii = (surface.diameter / 2 for surface in part.rounds if surface.coaxial and surface.internal)
    corner = math.hypot(first.x, first.y)
    return next(((radius, first.x) for radius in radii if 0 < first.x < radius < corner + SAME), None)


def _view_of(views: PartViews, start: float, length: float) -> View:
    part = views.part
    reached = {1: start + length > part.top - SAME, -1: start < part.bottom + SAME}
    sides = sorted((side for side in reached if reached[side]), key=lambda side: side not in views.faces)
    if sides:
        return views.face(sides[0])
    return views.cross_section((part.within_heights(start) + part.within_heights(start + length)) / 2)


def _towards(view: View, degrees: float) -> complex:
    unit = view.camera.point((math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0))
    return complex(round(unit.real, 12), round(unit.imag, 12))


def _add_slot(view: View, slot: Slot, angles: Sequence[float], with_angle: bool) -> None:
    """The width, and the depth as it is gauged: to the far side, or to the floor of the slot opposite."""
    in_shaft = isinstance(slot, shapes.Keyseat)
    name, sense = ("keyseat", -1) if in_shaft else ("keyway", 1)
    radius = (slot.shaft_diameter if isinstance(slot, shapes.Keyseat) else slot.bore_diameter) / 2
    floor = radius + sense * slot.depth
    outwards = _towards(view, angles[0])
    corner = complex(math.sqrt(radius**2 - slot.width**2 / 4) if in_shaft else floor, slot.width / 2)
    count = f"{len(angles)}× " if len(angles) > 1 else ""
    width = fitted(f"{name}, width", slot.width, count, slot.fit)
    reach = (view.outline_points / outwards).real
    side = -outwards if reach.max() > -3 * reach.min() else outwards
    view.measure(width, corner.conjugate() * outwards, corner * outwards, 1j * outwards, side)

    opposite = any(abs((angle - angles[0]) % 360 - 180) < 1e-6 for angle in angles)
    far = floor if opposite else radius
    allowance = key_depth_allowance(slot.width) * (2 if opposite else 1)
    limits = (-allowance, 0.0) if in_shaft else (0.0, allowance)
    depth = Size(f"{name}, over its floor", floor + far, limits=limits)
    view.measure(depth, -far * outwards, floor * outwards, outwards, -1j * outwards)
    if with_angle:
        view.callouts.append(Callout((angle_text(angles[0]),), (floor * outwards,)))
        view.mark_origin()
    for angle in angles[1:]:
        apart = abs((angle - angles[0] + 180) % 360 - 180)
        view.callouts.append(Callout((f"same {name} at {number(apart)}°",), (floor * _towards(view, angle),)))


def _hold_slot(
    view: View, slot: Slot, angles: Sequence[float], cited: tuple[str, ...], style: SheetStyle
) -> Size:
    """Points to its walls, with their symmetry and the radius at their roots."""
    in_shaft = isinstance(slot, shapes.Keyseat)
    radius = (slot.shaft_diameter if isinstance(slot, shapes.Keyseat) else slot.bore_diameter) / 2
    wall = complex(radius + slot.depth * (-0.7 if in_shaft else 0.4), slot.width / 2)
    anchors = tuple(at * _towards(view, angles[0]) for at in (wall, wall.conjugate()))
    control = Control("symmetry", key_symmetry(slot.width), cited, combined=len(angles) > 1)
    words = f"root R{style.length(key_root_radius(slot.width))} max"
    view.callouts.append(Callout((words,), anchors, controls=(control,)))
    return control.size("keyseat" if in_shaft else "keyway")


def _add_hexagon(view: View, hexagon: shapes.Hexagon) -> None:
    sides, half = hexagon.sides, 180 / hexagon.sides
    normals = (_towards(view, hexagon.angle + half * (2 * flat + 1)) for flat in range(sides // 2))
    normal = max(normals, key=lambda unit: max(abs(unit.real), abs(unit.imag)))
    name = f"{hexagon.label or 'hexagon'}, across flats"
    size = Size(name, hexagon.across_flats, "hex " if sides == 6 else "square ", limits=hexagon.limits)
    corner = cmath.rect(hexagon.across_corners / 2, math.radians(half))
    view.measure(size, -corner.conjugate() * normal, corner * normal, normal, 1j * normal)


def _add_dog_teeth(view: View, teeth: shapes.DogTeeth, style: SheetStyle) -> list[Block]:
    radius = (teeth.inner_diameter + teeth.outer_diameter) / 4
    angles = [teeth.angle + 360 * index / teeth.count for index in range(teeth.count)]
    flanks = tuple(radius * _towards(view, angle) for angle in angles)
    view.callouts.append(Callout(("top begins" if teeth.rise else "square flank",), flanks))
    # A ramp leaves the top and meets the base at too slight an angle to show as an edge of the mesh.
    edges = teeth.land, teeth.land + teeth.ramp, *((0, -teeth.rise) if teeth.rise else ())
    for angle, back in product(angles, edges):
        spoke = _towards(view, angle - teeth.facing * back) / 2
        view.strokes.append(line(teeth.inner_diameter * spoke, teeth.outer_diameter * spoke, layer="OUTLINE"))
    rows = (
        ("Teeth, equally spaced", str(teeth.count)),
        ("Diameters", f"{style.length(teeth.inner_diameter)} to {style.length(teeth.outer_diameter)}"),
        ("Height", style.length(teeth.height)),
        *[("Helical rise from the base", f"{number(teeth.rise)}° wide")] * bool(teeth.rise),
        ("Top begins" if teeth.rise else "Square flank, radial", f"the first {angle_text(teeth.angle)}"),
        ("Flat top", f"{number(teeth.land)}° wide"),
        ("Helical ramp to the base", f"{number(teeth.ramp)}° wide"),
        ("Facing the teeth, clockwise", f"{'rise' if teeth.rise else 'flank'}, top, ramp"),
    )
    view.mark_origin()
    return table("CLUTCH TEETH", rows)


def tooth_rows(teeth: shapes.Teeth, material: Material, *, soft: bool) -> DataRows:
    """The gear's own rows, then those of its mesh, each title once. `soft` flanks get their finish later."""
    first_gap = [DataRow("First gap", "centred on X 0 at mid-face")] if isinstance(teeth.gear, Rack) else []
    roughness = flank_roughness(teeth, material)
    finish = [DataRow("Flank finish", f"Ra {roughness:g} µm")] if roughness and not soft else []
    rows = [*teeth.gear.data_rows(), *first_gap, *finish]
    for index, row in enumerate(teeth.mesh_data):  # An idler has two meshes.
        again = any(other.title == row.title for other in teeth.mesh_data[:index])
        rows.append(replace(row, title=f"{row.title}, second mesh") if again else row)
    return tuple({row.title: row for row in rows}.values())


def tooth_tables(part: DrawnPart, data: Sequence[DataRows], style: SheetStyle) -> list[Block]:
    """One for all the teeth that are alike, which says where they lie if the part has several sets."""
    places: dict[tuple[str, DataRows], list[str]] = {}
    for teeth, rows in zip(part.features(shapes.Teeth), data, strict=True):
        splined = any(each.feature is teeth and is_spline(part, each) for each in part.rounds)
        own = places.setdefault(("SPLINE DATA" if splined else "TOOTH DATA", rows), [])
        own.append(style.length(teeth.start - part.bottom))
    tables = []
    for (heading, rows), own in places.items():
        where = f", {' and '.join(own)} from the left end" * (len(data) > 1)
        tables += tooth_table(rows, style, heading + where)
    return tables


def tooth_table(rows: DataRows, style: SheetStyle, heading: str = "TOOTH DATA") -> list[Block]:
    """In mm, as the cutter's data are. A sheet in inches has each length in inches beside it."""
    if style.units == "mm":
        return table(heading, [(row.title, row.text) for row in rows])
    return table(heading, [(row.title, row.text, _in_inches(row)) for row in rows], ("", "mm", "inch"))


def _in_inches(row: DataRow) -> str:
    if row.nominal is None or row.unit != "mm" or row.is_module:
        return ""
    sizes = " to ".join(f"{value / INCH:.4f}" for value in row.limits or (row.nominal,))
    return f"{sizes}, on Ø{row.pin / INCH:.4f}" if row.pin else sizes
