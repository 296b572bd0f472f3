"""Meshes against surfaces whose distance has a closed form, and a sample of the sweep of all gears."""

import cadquery
import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from OCP.BRep import BRep_Builder
from OCP.Geom import Geom_SphericalSurface
from OCP.gp import gp_Ax3
from OCP.TopoDS import TopoDS_Face

from gearwright.geometry import meshing
from gearwright.geometry.facets import Facets
from gearwright.geometry.meshing import CHORD_ERROR, mesh_solid
from support.gear_cases import build_case, gear_case

Solid = cadquery.Solid


def rounded_box(x, y, z):
    beyond = abs(np.array([x, y, z]).T) - [3, 4, 1]
    return np.linalg.norm(np.maximum(beyond, 0), axis=1) - 1.5


SHAPES = {
    "sphere": (
        lambda: Solid.makeSphere(3, angleDegrees1=-90),
        lambda x, y, z: np.sqrt(x**2 + y**2 + z**2) - 3,
    ),
    "torus": (lambda: Solid.makeTorus(30, 2), lambda x, y, z: np.hypot(np.hypot(x, y) - 30, z) - 2),
    "cone": (
        lambda: Solid.makeCone(30, 0, 40),
        lambda x, y, z: np.minimum(z, 24 - 0.8 * np.hypot(x, y) - 0.6 * z),
    ),
    "rounded box": (lambda: cadquery.Workplane().box(9, 11, 5).edges().fillet(1.5).val(), rounded_box),
    "drilled shaft": (
        lambda: cadquery.Workplane().cylinder(30, 10).cut(cadquery.Workplane("XZ").cylinder(30, 4)).val(),
        lambda x, y, z: np.min([10 - np.hypot(x, y), 15 - abs(z), np.hypot(x, z) - 4], axis=0),
    ),
}


@pytest.mark.parametrize("name", SHAPES)
def test_a_mesh_is_closed_and_uses_its_chord_error_without_passing_it(name):
    make, distance = SHAPES[name]
    place = cadquery.Location((5, -7, 3), (1, 2, 3), 40)
    mesh = mesh_solid(make().moved(place))
    inverse = place.inverse.wrapped.Transformation()
    mesh.apply_transform(
        [*([inverse.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)), (0, 0, 0, 1)]
    )
    weights = np.random.default_rng(0).dirichlet([1, 1, 1], 20)
    weights = np.vstack([weights, 0.495 - 0.485 * np.eye(3)])  # A fan strays most by the middle of its rim.
    points = np.einsum("wc,tcx->wtx", weights, mesh.triangles).reshape(-1, 3)
    assert mesh.is_volume
    assert CHORD_ERROR / 2 < abs(distance(*points.T)).max() < CHORD_ERROR


def test_faces_with_the_same_border_but_other_surfaces_are_not_taken_for_copies():
    dome, spike = Solid.makeSphere(5, (0, 0, 20)), Solid.makeCone(5, 0, 5)
    mesh = mesh_solid(cadquery.Compound.makeCompound([dome, spike]))
    assert mesh.volume == pytest.approx(np.pi * 125, rel=0.005)


def test_an_open_shell_gives_an_open_mesh():
    mesh = mesh_solid(cadquery.Shell.makeShell(Solid.makeBox(1, 2, 3).Faces()[1:]))
    assert len(mesh.faces) == 10
    assert not mesh.is_watertight


def test_a_face_without_edges_and_a_shape_without_faces_go_to_the_kernel(monkeypatch):
    monkeypatch.setattr(meshing, "_own_mesh", lambda solid: pytest.fail("it has no edges to divide"))
    face = TopoDS_Face()
    BRep_Builder().MakeFace(face, Geom_SphericalSurface(gp_Ax3(), 5), 1e-7)
    assert mesh_solid(cadquery.Face(face)).area == pytest.approx(100 * np.pi, rel=0.005)
    assert len(mesh_solid(cadquery.Compound.makeCompound([])).faces) == 0


@pytest.mark.parametrize("fault", [IndexError, ValueError, ZeroDivisionError])
def test_a_fault_in_our_own_mesher_is_not_hidden(monkeypatch, fault):
    def broken(*_):
        raise fault

    monkeypatch.setattr(meshing, "filled_faces", broken)
    with pytest.raises(fault):
        mesh_solid(Solid.makeBox(1, 2, 3))


def most_teeth(keys):
    return max(table.get("teeth", 0) for table in (keys, *keys.values()) if isinstance(table, dict))


SMALL = [seed for seed in range(200) if most_teeth(case := gear_case(seed)) < 30 and case["module"] < 10][:16]


@pytest.mark.slow
def test_the_cases_of_the_sweep_are_sound_or_refused_with_their_cause():
    refusals = [refusal for seed in SMALL if (refusal := build_case(gear_case(seed)))]
    assert all(refusal.key and refusal.cause and refusal.remedy for refusal in refusals)
    assert len(SMALL) - len(refusals) >= 8


@given(st.integers(0, 6), st.sampled_from(["whole", "lost", "turned", "doubled", "twinned"]), st.randoms())
def test_facets_are_watertight_only_if_each_side_is_run_once_each_way(divisions, fault, chance):
    sphere = trimesh.creation.icosphere(divisions)
    faces, index = np.array(sphere.faces), chance.randrange(len(sphere.faces))
    others, face = np.delete(faces, index, axis=0), faces[index]
    added = {
        "whole": [face],
        "lost": [],
        "turned": [face[::-1]],
        "doubled": [face, face],
        "twinned": [face, face, face[::-1]],
    }[fault]
    mesh = trimesh.Trimesh(sphere.vertices, np.vstack([others, *added]), process=False)
    assert Facets.of(mesh).is_watertight == (fault == "whole")
