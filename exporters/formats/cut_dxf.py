"""Writes a part's cut outline: closed polylines of lines and arcs, life size, in mm."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import shapely
from ezdxf.document import Drawing
from shapely.geometry.base import BaseGeometry

from gearwright.exporters.formats.cut_outline import SAG, cut_outline
from gearwright.exporters.formats.dxf_file import Blank, DxfFile, blank_dxf, polyline
from gearwright.sizing.parts.arcs import as_points, fit_arcs
from gearwright.sizing.parts.part import Part

# With the sag of the points and of the kerf's corners, these keep the arcs within 5 µm of the solid.
_FIT_TOLERANCE = 0.002
_ARC_SAG = 3 * SAG
# In the blank that all files share, these hold the places of the extents and of the opening view.
_STAND_INS = (1e31, 2e31, 3e31, 4e31, 5e31, 6e31, 7e31)


def write_cut_dxf(part: Part, path: Path) -> None:
    """Writes the paths that cut one part."""
    write_paths([cut_paths(part)], path)


def cut_paths(part: Part) -> BaseGeometry:
    """The part's outline, half the kerf off the material."""
    outline, segments = cut_outline(part), 2 + int(0.4 * (part.kerf / SAG) ** 0.5)
    return outline.buffer(part.kerf / 2, quad_segs=segments) if part.kerf else outline


def write_paths(outlines: Sequence[BaseGeometry], path: Path) -> None:
    """Writes DXF R2010, in the order of cutting: each outline's holes, and then its outside."""
    left, bottom, right, top = shapely.total_bounds(outlines).tolist()
    view = 1.1 * max(right - left, top - bottom), (left + right) / 2, (bottom + top) / 2
    text = _blank().text
    for stand_in, value in zip(_STAND_INS, (left, bottom, right, top, *view), strict=True):
        text = text.replace(f"\n{stand_in}\n", f"\n{value}\n")
    file = DxfFile(_blank()._replace(text=text))
    for polygon in shapely.get_parts(shapely.orient_polygons(outlines)):
        for ring in (*polygon.interiors, polygon.exterior):
            vertices = fit_arcs(as_points(ring.coords).tolist(), _FIT_TOLERANCE, _ARC_SAG)[:-1]
            file.add(polyline("CUT", vertices, closed=True))
    file.save(path)


@cache
def _blank() -> Blank:
    left, bottom, right, top, height, x, y = _STAND_INS

    def set_up(document: Drawing) -> None:
        document.layers.add("CUT")
        document.modelspace().reset_extents((left, bottom, 0), (right, top, 0))
        document.set_modelspace_vport(height, (x, y))

    return blank_dxf(set_up)
