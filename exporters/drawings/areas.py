"""The areas that a closed mesh shows to a camera: where it is cut, and what it covers."""

import numpy as np
import shapely
from manifold3d import CrossSection
from shapely.geometry.base import BaseGeometry

from gearwright.assemblies.placement import Matrix
from gearwright.exporters.drawings.projection import OFF_SEAM, Camera
from gearwright.geometry.facets import Facets, Indices
from gearwright.sizing.parts.regions import Floats

_AS_IT_IS = np.eye(4)
_NEXT = [1, 2, 0]


def cut_face(facets: Facets, camera: Camera, placement: Matrix = _AS_IT_IS) -> BaseGeometry:
    """The material in the camera's cutting plane."""
    points, level = seen_from(facets, camera, placement), (camera.cut or 0.0) - OFF_SEAM
    before = (points[2] > level).take(facets.corners)
    cut = ((before[0] != before[1]) | (before[1] != before[2])).nonzero()[0]
    starts, before = facets.corners.T[cut], before.T[cut]
    ends, after = starts[:, _NEXT], before[:, _NEXT]
    # The outline enters each triangle by the side that runs away from the viewer, and leaves by the other.
    away, towards = before & ~after, after & ~before
    near, far = points.take(starts[away], axis=1), points.take(ends[away], axis=1)
    share = (level - far[2]) / (near[2] - far[2])
    crossings = far[:2] + (near[:2] - far[:2]) * share
    return _enclosed(crossings.T, starts[away] << 32 | ends[away], ends[towards] << 32 | starts[towards])


def shadow(facets: Facets, camera: Camera, placement: Matrix) -> BaseGeometry:
    """Its outline, filled in: the borders of the triangles that face the camera."""
    facing = facets.corners.compress(camera.axes[2] @ placement[:3, :3] @ facets.normals > 1e-9, axis=1)
    starts, ends = facing.ravel(), facing[_NEXT].ravel()
    # A side that two of them share is no border. The last bit keeps its direction.
    sides = np.sort(np.maximum(starts, ends) << 32 | np.minimum(starts, ends) << 1 | (starts > ends))
    alone = np.diff(sides >> 1, prepend=-1, append=-1) != 0
    sides = sides[alone[1:] & alone[:-1]]
    pairs = np.array([sides >> 1 & 0x7FFFFFFF, sides >> 32])
    starts, ends = np.where(sides & 1, pairs[::-1], pairs)
    return _enclosed(seen_from(facets, camera, placement)[:2].T[starts], starts, ends)


def seen_from(facets: Facets, camera: Camera, placement: Matrix) -> Floats:
    """The vertices in rows: right, up, and towards the viewer."""
    matrix = camera.axes @ placement[:3]
    return np.asarray(matrix[:, :3] @ facets.points + matrix[:, 3:])


def _enclosed(points: Floats, starts: Indices, ends: Indices) -> BaseGeometry:
    """What lies to the left of segments, each from a point. One follows another if it starts as that ends."""
    order = np.empty_like(starts)
    order[ends.argsort()] = starts.argsort()
    following, rings = dict(enumerate(order.tolist())), []
    while following:
        first, index = following.popitem()
        ring = [first]
        while index != first:
            ring.append(index)
            index = following.pop(index)
        rings.append(points[ring])
    pieces = (
        sorted(map(shapely.linearrings, piece.to_polygons()), key=lambda ring: not ring.is_ccw)
        for piece in CrossSection(rings).decompose()
    )
    polygons = [shapely.polygons(rings[0], rings[1:] or None) for rings in pieces if rings]
    return shapely.make_valid(shapely.MultiPolygon(polygons), method="structure", keep_collapsed=False)
