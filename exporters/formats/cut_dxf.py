"""Writes a part's cut outline: closed polylines of lines and arcs, life size, in mm."""

from collections.abc import Sequence
from pathlib import Path

import shapely
from ezdxf.document import Drawing
from shapely.geometry.base import BaseGeometry

from gearwright.exporters.formats.cut_outline import SAG, cut_outline
from gearwright.exporters.formats.dxf_file import DxfFile, blank_dxf, polyline
from gearwright.sizing.parts.arcs import as_points, fit_arcs
from gearwright.sizing.parts.part import Part

# With the sag of the points and of the kerf's corners, these keep the arcs within 5 µm of the solid.
_FIT_TOLERANCE = 0.002
_ARC_SAG = 3 * SAG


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

    def set_up(document: Drawing) -> None:
        document.layers.add("CUT")
        document.modelspace().reset_extents((left, bottom, 0), (right, top, 0))
        document.set_modelspace_vport(
            1.1 * max(right - left, top - bottom), ((left + right) / 2, (bottom + top) / 2)
        )

    file = DxfFile(blank_dxf(set_up))
    for polygon in shapely.get_parts(shapely.orient_polygons(outlines)):
        for ring in (*polygon.interiors, polygon.exterior):
            vertices = fit_arcs(as_points(ring.coords).tolist(), _FIT_TOLERANCE, _ARC_SAG)[:-1]
            file.add(polyline("CUT", vertices, closed=True))
    file.save(path)
