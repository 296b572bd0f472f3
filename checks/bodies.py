"""Closed meshes as bodies that can be intersected.

Facets make an exact fit look like an overlap. So each body has a core, its mesh drawn in by the
meshing tolerance, which lies inside the exact solid: parts overlap only where their cores do.
"""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
import trimesh
from manifold3d import Manifold, ManifoldError, Mesh64
from scipy.sparse import csc_array

from gearwright.assemblies.motion import inverse
from gearwright.assemblies.placement import Matrix
from gearwright.geometry.facets import Facets, cross, dot
from gearwright.geometry.tolerance import CHORD_ERROR
from gearwright.sizing.parts.regions import Floats

LEAST_DEPTH = 2 * CHORD_ERROR  # mm; a shallower overlap cannot be told from facets
CREASE = 0.72  # rad; facets that meet at more than this are on different faces

_FILM = 1e-9  # mm³; a sliver of a flat face may fold over as it is drawn in, and has no thickness
_SHARPEST = 0.002  # damps the move of a vertex along directions in which its faces hardly differ


class Body:
    """A part's mesh and its core, in the part's own frame. Each may be given as a function that makes it."""

    def __init__(
        self, whole: Manifold | Callable[[], Manifold], core: Manifold | Callable[[], Manifold]
    ) -> None:
        self._whole, self._core = whole, core

    @cached_property
    def whole(self) -> Manifold:
        """The solid inside the mesh, which only gears in mesh and parts that overlap need."""
        return self._whole() if callable(self._whole) else self._whole

    @cached_property
    def core(self) -> Manifold:
        """What surely lies inside the exact solid."""
        return self._core() if callable(self._core) else self._core

    @cached_property
    def facets(self) -> Facets:
        """Those of its core."""
        return facets_of(self.core)


def closed_body(mesh: trimesh.Trimesh) -> Body | None:
    """The body inside a mesh; None if the mesh is open or inside out, and so cannot be checked."""
    return body_in(mesh) if Facets.of(mesh).is_closed else None


def body_in(mesh: trimesh.Trimesh, inset: float | Floats = CHORD_ERROR) -> Body | None:
    """The body inside a mesh that faces outward. Its core is `inset` mm in, which may differ by vertex."""
    try:
        core = manifold_of(mesh, mesh.vertices - inset * outward_moves(mesh))
    except ManifoldError:
        return None
    return None if core.is_empty() else Body(partial(manifold_of, mesh), core)


def overlap(first: Body, second: Body, placement: Matrix) -> float:
    """The volume in mm³ that two bodies share, `placement` putting the second in the first's frame.

    It is 0 unless they overlap by more than `LEAST_DEPTH`.
    """
    if common(first.core, second.core, placement).volume() < _FILM:
        return 0.0
    return float(common(first.whole, second.whole, placement).volume())


def placed(solid: Manifold, matrix: Matrix) -> Manifold:
    """The solid, moved rigidly."""
    return solid.transform(matrix[:3])


def moved_points(points: Floats, matrix: Matrix) -> Floats:
    """Points, along the last axis, moved rigidly."""
    rows = matrix[:3, :3] @ points.reshape(-1, 3).T + matrix[:3, 3:]  # Long rows are far quicker to add to.
    return rows.T.reshape(points.shape)


def facets_of(solid: Manifold) -> Facets:
    """The solid's vertices and triangles."""
    mesh = solid.to_mesh64()
    return Facets(
        np.array(mesh.vert_properties.T, order="C"), np.array(mesh.tri_verts.T, np.int64, order="C")
    )


def manifold_of(mesh: trimesh.Trimesh, vertices: Floats | None = None) -> Manifold:
    """The solid inside a closed mesh, or inside its triangles on other `vertices`."""
    points = np.array(mesh.vertices if vertices is None else vertices, dtype=np.float64, order="C")
    return Manifold(Mesh64(points, np.array(mesh.faces, dtype=np.uint64, order="C")))


def mesh_of(solid: Manifold) -> trimesh.Trimesh:
    """The solid's mesh."""
    mesh = solid.to_mesh64()
    return trimesh.Trimesh(np.array(mesh.vert_properties), np.array(mesh.tri_verts), process=False)


def bounds_of(solid: Manifold) -> Floats:
    """The lowest and highest corner of the box round a solid."""
    return np.reshape(solid.bounding_box(), (2, 3))


def box_round(points: Floats) -> Floats:
    """The lowest and highest corner of the box round some points."""
    rows = np.ascontiguousarray(points.T)  # Long rows are far quicker to search than many short ones.
    return np.array([rows.min(axis=1), rows.max(axis=1)])


def common(first: Manifold, second: Manifold, placement: Matrix) -> Manifold:
    """The intersection, in the frame of the larger mesh: moving a mesh costs more than searching it."""
    if first.num_tri() < second.num_tri():
        return second ^ placed(first, inverse(placement))
    return first ^ placed(second, placement)


def outward_moves(mesh: trimesh.Trimesh, shares: float | Floats = 1.0) -> Floats:
    """For each vertex, the move that best carries every face round it outward by one, or by its share."""
    facets, count = Facets.of(mesh), len(mesh.vertices)
    x, y, z = facets.normals
    terms = np.array([*(facets.normals * np.transpose(shares)), x * x, y * y, z * z, x * y, y * z, z * x])
    # Weighting by angle makes the result independent of how the faces were divided.
    weights = facets.corner_angles().T.ravel(), facets.corners.T.ravel(), np.arange(0, 3 * len(x) + 1, 3)
    sums = np.ascontiguousarray((csc_array(weights, (count, len(x))) @ terms.T).T)
    (xx, yy, zz), (xy, yz, zx) = sums[3:6] + _SHARPEST, sums[6:]
    first, second, third = np.array([[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]])
    cofactors = cross(second, third), cross(third, first), cross(first, second)  # Cramer's rule
    return np.column_stack([dot(each, sums) for each in cofactors]) / dot(first, cofactors[0])[:, None]
