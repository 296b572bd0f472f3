"""How far another program's facets may stand proud of the surface that they stand for.

A facet's corners lie on the true surface. So facets of a shaft lie within it, and those of a bore stand
in the hole: only hollow curves can make an exact fit look like an overlap.
"""

from dataclasses import dataclass

import numpy as np
import trimesh
from manifold3d import Manifold
from numpy.typing import NDArray

from gearwright.assemblies.motion import inverse
from gearwright.assemblies.placement import Matrix
from gearwright.checks.bodies import (
    CREASE,
    body_in,
    bounds_of,
    common,
    manifold_of,
    moved_points,
    outward_moves,
)
from gearwright.checks.foreign.shells import linked_groups
from gearwright.geometry.tolerance import CHORD_ERROR
from gearwright.sizing.parts.regions import Floats

COARSEST = 0.3  # mm; a facet that would stand prouder than this is taken to be meant

_FLAT, _TRULY_FLAT = 0.01, 1e-4  # rad; the second in a mesh that has not been rounded
_RULED, _DOUBLY_CURVED = 1.15, 3.0  # times the rise of an arc over its chord


@dataclass(frozen=True, eq=False)
class Sure:
    """What lies inside the exact part however coarse its mesh: a core, and the edges along its bores."""

    core: Manifold
    edges: Floats


def sure_part(mesh: trimesh.Trimesh, core: Manifold) -> Sure:
    """The mesh's `core`, drawn in further wherever coarse facets stand for a bore or another hollow."""
    rises, ruled = _rises(mesh)
    insets = np.maximum(_at_vertices(mesh, rises), CHORD_ERROR)
    coarse = body_in(mesh, insets[:, None]) if insets.max() > CHORD_ERROR else None
    if coarse is None:
        return Sure(core, np.zeros((0, 2, 3)))
    return Sure(coarse.core, np.array(mesh.vertices[mesh.face_adjacency_edges[(rises > 0) & ruled]]))


def eased(mesh: trimesh.Trimesh, error: float | None, times: float) -> Manifold:
    """The solid with only its hollow curves drawn back, by so many times as far as their facets stand proud.

    `error` is how far that is in mm, if it is known.
    """
    if error is None:
        rises = _rises(mesh)[0]
    else:
        bends = mesh.face_adjacency_angles
        rises = error * ((bends > _TRULY_FLAT) & (bends < CREASE) & ~mesh.face_adjacency_convex)
    curved = np.zeros((len(mesh.faces), 1))
    curved[mesh.face_adjacency[rises > 0]] = 1
    moves = times * _at_vertices(mesh, rises)[:, None] * outward_moves(mesh, curved)
    return manifold_of(mesh, mesh.vertices - moves)


def _at_vertices(mesh: trimesh.Trimesh, rises: Floats) -> Floats:
    most = np.zeros(len(mesh.vertices))
    np.maximum.at(most, mesh.face_adjacency_edges, rises[:, None])
    return most


def _rises(mesh: trimesh.Trimesh) -> tuple[Floats, NDArray[np.bool_]]:
    """For each edge: how far its facets may stand proud, in mm, and whether they curve one way only."""
    bends, ends, sides = mesh.face_adjacency_angles, mesh.face_adjacency_edges, mesh.face_adjacency
    soft = (bends > _FLAT) & (bends < CREASE)
    hollow = soft & ~mesh.face_adjacency_convex
    # A curve has one bend after another; a lone bend is a corner that was meant.
    count, facet = linked_groups(len(mesh.faces), *sides[bends <= _FLAT].T)
    hollow &= np.bincount(facet[sides[hollow]].ravel(), minlength=count)[facet[sides]].max(axis=1) > 1
    ruled = np.bincount(ends[soft].ravel(), minlength=len(mesh.vertices))[ends].max(axis=1) == 1

    lengths = np.linalg.norm(np.diff(mesh.vertices[ends], axis=1)[:, 0], axis=1)
    widths = 2 * mesh.area_faces[sides] / np.maximum(lengths, 1e-12)[:, None]
    rises = np.minimum(widths.max(axis=1), 2 * widths.min(axis=1)) * bends / 8
    hollow &= rises < COARSEST
    return hollow * rises * np.where(ruled, _RULED, _DOUBLY_CURVED), ruled


def surely_overlap(first: Sure, second: Sure, placement: Matrix) -> bool:
    """Whether two parts overlap by more than their facets explain."""
    return (
        not common(first.core, second.core, placement).is_empty()
        or _pierce(moved_points(second.edges, placement), first.core)
        or _pierce(moved_points(first.edges, inverse(placement)), second.core)
    )


def _pierce(edges: Floats, core: Manifold) -> bool:
    low, high = bounds_of(core)
    near = edges[((edges.max(axis=1) > low) & (edges.min(axis=1) < high)).all(axis=1)]
    if not len(near):
        return False
    starts = np.ascontiguousarray(near[:, 0])
    return any(core.winding_number(starts)) or any(core.ray_cast(*ends) for ends in near.tolist())
