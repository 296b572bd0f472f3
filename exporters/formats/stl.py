"""Binary STL, in mm."""

from pathlib import Path

import numpy as np
import trimesh

from gearwright.geometry.facets import Facets, dot
from gearwright.sizing.parts.regions import Floats

_MIXING = np.sqrt([1.0, 2e7, 3e14])  # equal places have equal sums, and others hardly ever
_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])


def write_stl(mesh: trimesh.Trimesh, path: Path) -> None:
    """A mesh that is as watertight when read back as it was."""
    facets = Facets(np.array(single_precision(mesh.vertices).T, order="C"), np.array(mesh.faces.T, order="C"))
    rows = np.zeros(len(mesh.faces), dtype=_TRIANGLE)
    rows["normal"], rows["corners"] = facets.normals.T, facets.places.T
    path.write_bytes(bytes(80) + len(rows).to_bytes(4, "little") + rows.tobytes())


def single_precision(vertices: Floats) -> Floats:
    """The vertices at places that single precision holds exactly, no two at the same one.

    Readers join triangles by their corners' places, so two vertices rounded together would tear the mesh.
    """
    step = 2.0 * float(np.spacing(np.float32(max(np.abs(vertices).max(), 1.0))))
    places = np.round(vertices / step) + 0.0
    if np.diff(np.sort(dot(_MIXING, places.T))).all():
        return places * step
    while True:
        order = np.lexsort(places.T)
        repeated = order[1:][~np.diff(places[order], axis=0).any(axis=1)]
        if not len(repeated):
            return places * step
        places[repeated, 0] += 1
