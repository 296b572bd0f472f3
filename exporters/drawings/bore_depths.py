"""How far from the datum face each floor of a milled part lies. One section shows many of them at once."""

from collections.abc import Sequence

from gearwright.exporters.drawings.datums import Datums, axis_of
from gearwright.exporters.drawings.diameters import diameter_size
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.linked import is_axial
from gearwright.exporters.drawings.marks import Block, SheetStyle, Size
from gearwright.exporters.drawings.tables import table
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.surfaces import Round


def _joint_level(datums: Datums) -> float | None:
    """The height of datum A, if it lies across Z."""
    return next((each.level for each in list(datums.planes)[:1] if each.axis == 2), None)


def depth_from_datum(
    surfaces: Sequence[Round], datums: Datums, part: DrawnPart, style: SheetStyle
) -> list[str]:
    """For the note of a blind hole that starts in a cavity, where its depth alone would mislead."""
    first, last, level = surfaces[0], surfaces[-1], _joint_level(datums)
    if level is None or axis_of(first) != 2 or not isinstance(first.feature, shapes.Holes):
        return []
    if first.feature.through or min(abs(first.origin[2] - z) for z in (level, part.bottom, part.top)) < SAME:
        return []
    return [f"(its floor {style.length(abs(last.at(last.designed[1])[2] - level))} from A)"]


def bore_table(
    part: DrawnPart, tagged: Sequence[tuple[str, Sequence[Round]]], datums: Datums, style: SheetStyle
) -> list[Block]:
    """Every step of the `tagged` bores along Z and of those on it, if they lie on several axes."""
    on_axis = [each for each in part.rounds if each.coaxial and isinstance(each.feature, shapes.Bore)]
    known = {each for _, surfaces in tagged for each in surfaces}
    bores = [("on Z", [each for each in on_axis if each not in known]), *tagged]
    axes = {each.origin[:2] for _, surfaces in bores for each in surfaces}
    floored = sum(len(surfaces) > 1 for _, surfaces in bores)
    if (level := _joint_level(datums)) is None or len(axes) < 2 or floored < 2:
        return []
    rows = []
    for tag, surfaces in bores:
        for surface in (each for each in surfaces if not each.taper):
            near, far = sorted(surface.heights, key=lambda z: abs(z - level))
            depths = (_depth(part, level, z).text(style) for z in (near, far))
            rows.append((tag, diameter_size(surface).text(style), *depths, surface.step.label))
    return table("BORES, from face A, as in the sections", rows, ("Bore", "Size", "From", "To", "For"))


def _depth(part: DrawnPart, level: float, z: float) -> Size:
    """With the limits of a link that has those ends."""
    ends = sorted((level, z))
    for link in filter(is_axial, part.links):
        if all(abs(a - b) < SAME for a, b in zip(ends, sorted((link.start[2], link.end[2])), strict=True)):
            return Size("", abs(z - level), limits=link.limits)
    return Size("", abs(z - level))
