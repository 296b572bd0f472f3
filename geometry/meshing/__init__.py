"""A solid's surface as a watertight triangle mesh of bounded chord error."""

from contextlib import suppress

import cadquery
import numpy as np
import trimesh
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.ShapeFix import ShapeFix_Shape
from OCP.Standard import Standard_Failure, Standard_NullObject
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE
from OCP.TopExp import TopExp_Explorer

from gearwright.geometry.facets import Facets
from gearwright.geometry.meshing.edges import divided_edges
from gearwright.geometry.meshing.faces import filled_faces
from gearwright.geometry.meshing.refinement import UnsettledError
from gearwright.geometry.tolerance import CHORD_ERROR
from gearwright.geometry.topology import sub_shapes

# The bindings do not derive one from the other.
KERNEL_FAULTS = (Standard_Failure, Standard_NullObject)
# Inside a triangle the error reaches 4/3 of that along its sides.
_SIDE_ERROR = 0.74 * CHORD_ERROR
_EDGE_ERROR = 0.68 * CHORD_ERROR


def mesh_solid(solid: cadquery.Shape) -> trimesh.Trimesh:
    """The mesh of a solid, in mm, within `CHORD_ERROR` of it. It is watertight if the solid is closed.

    Faces that are copies about or along Z, as teeth are, are meshed once and repeated. A solid whose faces
    are not properly bounded, as some from other programs are, is left to the kernel's slower mesher.
    """
    return finer_mesh(solid, 1.0)


def finer_mesh(solid: cadquery.Shape, fineness: float) -> trimesh.Trimesh:
    """The same, within `CHORD_ERROR / fineness`."""
    if _is_bounded(solid):
        with suppress(UnsettledError, *KERNEL_FAULTS):  # The kernel raises if an edge lacks a curve.
            mesh = _own_mesh(solid, fineness)
            if Facets.of(mesh).is_watertight:
                return mesh
    return _kernel_mesh(solid, fineness)


def _is_bounded(solid: cadquery.Shape) -> bool:
    """Whether it has faces, and each has edges. Some programs write a whole sphere or torus without any."""
    faces = list(sub_shapes(solid.wrapped, TopAbs_FACE))
    return bool(faces) and all(TopExp_Explorer(face, TopAbs_EDGE).More() for face in faces)


def _own_mesh(solid: cadquery.Shape, fineness: float) -> trimesh.Trimesh:
    skeleton = divided_edges(solid.wrapped, _EDGE_ERROR, fineness)
    points, triangles = filled_faces(solid.wrapped, skeleton, _SIDE_ERROR / fineness)
    first, second, third = triangles.T
    whole = (first != second) & (second != third) & (third != first)  # Those at a pole are not.
    return trimesh.Trimesh(points, triangles.compress(whole, axis=0), process=False)


def _kernel_mesh(solid: cadquery.Shape, fineness: float) -> trimesh.Trimesh:
    # Triangles left on the original would stand in for its surfaces in later measurements.
    copy = solid.copy()
    if not _is_bounded(copy):
        repair = ShapeFix_Shape(copy.wrapped)  # It gives a whole sphere or torus its seam.
        repair.Perform()
        copy = cadquery.Shape.cast(repair.Shape())
    BRepMesh_IncrementalMesh(copy.wrapped, CHORD_ERROR / 2 / fineness, False, 0.5, False)
    vertices, triangles = copy.tessellate(1.0)
    points = np.array([vertex.toTuple() for vertex in vertices]).reshape(-1, 3)
    mesh = trimesh.Trimesh(points, np.array(triangles, dtype=np.int64).reshape(-1, 3))
    mesh.update_faces((mesh.faces != mesh.faces[:, [1, 2, 0]]).all(axis=1))
    return mesh
