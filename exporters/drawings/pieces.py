"""A machine's instances in its own frame, and their outlines."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from gearwright.assemblies.machine import Instance
from gearwright.checks.bodies import moved_points
from gearwright.exporters.drawings.areas import seen_from, shadow
from gearwright.exporters.drawings.projection import Body, Camera, prepare
from gearwright.geometry.facets import Facets
from gearwright.sizing.parts.arcs import as_coordinates
from gearwright.sizing.parts.regions import Floats

# Right and up, by the axis that each looks along.
_CAMERAS = (
    ((0.0, 1.0, 0.0), (0.0, 0.0, 1.0)),
    ((1.0, 0.0, 0.0), (0.0, 0.0, 1.0)),
    ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0)),
)


@dataclass(frozen=True, eq=False)
class Piece:
    """An instance with its part's facets, and the corners of the box around it in the machine's frame."""

    instance: Instance
    item: int
    facets: Facets
    low: Floats
    high: Floats
    _shadows: dict[int, tuple[Camera, BaseGeometry]] = field(default_factory=dict)  # by the axis looked along

    def place(self, point: tuple[float, float, float] | Floats) -> Floats:
        """A point of the part in the machine's frame."""
        return np.asarray(self.instance.matrix[:3, :3] @ point + self.instance.matrix[:3, 3])

    def surrounds(self, point: Floats) -> bool:
        """Whether a point lies in the box around it."""
        return bool((self.low < point).all() and (point < self.high).all())

    def box(self, camera: Camera) -> shapely.Polygon:
        """The rectangle around it, as a camera that looks along an axis sees it."""
        return shapely.box(*as_coordinates([camera.point(self.low), camera.point(self.high)]).ravel())

    def disc(self, camera: Camera) -> shapely.Polygon:
        """A polygon round the circle around it, about the middle of its box."""
        x, y, _ = seen_from(self.facets, camera, self.instance.matrix)
        middle = camera.point(self.low + self.high) / 2
        radius = np.sqrt(((x - middle.real) ** 2 + (y - middle.imag) ** 2).max())
        return shapely.Point(middle.real, middle.imag).buffer(radius / np.cos(np.pi / 64), quad_segs=16)

    def shadow(self, camera: Camera) -> BaseGeometry:
        """Its outline, filled in, as a camera that looks along an axis sees it."""
        if (axis := int(np.abs(camera.axes[2]).argmax())) not in self._shadows:
            self._shadows[axis] = camera, shadow(self.facets, camera, self.instance.matrix)
        first, area = self._shadows[axis]
        return shapely.transform(area, lambda points: points @ first.axes[:2] @ camera.axes[:2].T)


def extents_of(pieces: Sequence[Piece]) -> Floats:
    """The sides of the box round them all."""
    return np.asarray(np.ptp([corner for piece in pieces for corner in (piece.low, piece.high)], axis=0))


def camera_along(axis: int, level: float, pieces: Sequence[Piece]) -> Camera:
    """Looks along an axis, and cuts at a level. A machine that is long in Z lies on its side."""
    (right, up), extents = _CAMERAS[axis], extents_of(pieces)
    if axis != 2 and extents[2] > 1.3 * np.dot(right, extents):
        right, up = up, right
    return Camera(right, up, float(np.cross(right, up)[axis] * level))


def silhouette(pieces: list[Piece], camera: Camera) -> BaseGeometry:
    """What the pieces cover together, without its holes."""
    area: BaseGeometry = shapely.Polygon()
    boxes = {piece: piece.box(camera) for piece in pieces}
    for piece in sorted(pieces, key=lambda piece: -boxes[piece].area):
        if not (area.covers(boxes[piece]) or area.covers(piece.disc(camera))):
            joined = area.union(piece.shadow(camera).simplify(0.003))
            area = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(joined))))
            shapely.prepare(area)
    return area


def body_of(pieces: Sequence[Piece]) -> Body:
    """The pieces in their places, as one body to draw."""
    bodies = {facets: prepare(facets) for facets in {piece.facets for piece in pieces}}
    columns, vertices, facets = [], 0, 0
    for piece in pieces:
        body, matrix = bodies[piece.facets], piece.instance.matrix
        points, normals = moved_points(body.vertices, matrix), body.normals @ matrix[:3, :3].T
        edges, neighbours = body.edges + vertices, body.neighbours + facets
        columns.append((points, body.triangles + vertices, normals, edges, neighbours, body.creases))
        vertices, facets = vertices + len(points), facets + len(normals)
    return Body(*map(np.concatenate, zip(*columns, strict=True)))
