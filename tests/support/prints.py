"""What the tests of printed parts measure."""

import re
import zipfile

import numpy as np
import trimesh


def read(path):
    model = zipfile.ZipFile(path).read("3D/3dmodel.model").decode()
    points = np.array(re.findall(r'x="(\S+)" y="(\S+)" z="(\S+)"', model), dtype=float)
    return trimesh.Trimesh(
        points, np.array(re.findall(r'v1="(\d+)" v2="(\d+)" v3="(\d+)"', model), dtype=int)
    )


def hanging(mesh):
    """The share of its area that faces down by more than 45°, off the bed."""
    raised = mesh.triangles[:, :, 2].max(axis=1) > 1e-3
    return mesh.area_faces[raised & (mesh.face_normals[:, 2] < -np.sqrt(0.5))].sum() / mesh.area


def signed_ratio(keys):
    """By Willis's equation, from a stage's teeth."""
    if keys.lobes:
        return -keys.lobes
    sun, planet, ring = keys.sun.teeth, keys.planet.teeth, keys.ring.teeth
    if keys.ring_2:
        return (1 + ring / sun) / (1 - ring * keys.planet_2.teeth / (planet * keys.ring_2.teeth))
    return (keys.fixed != "carrier") + (1 - 2 * (keys.fixed == "carrier")) * ring / sun * (
        planet / keys.planet_2.teeth if keys.planet_2 else 1
    )
