"""Sections and shadows of meshes, against closed forms and against manifold's own."""

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from manifold3d import Manifold

from gearwright.checks.bodies import facets_of
from gearwright.exporters.drawings.areas import cut_face, shadow
from gearwright.exporters.drawings.projection import OFF_SEAM, Camera

X, Y = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)
# A square tube on a floor, with a post standing in it.
TRAY = (
    Manifold.cube((20, 20, 10))
    - Manifold.cube((12, 12, 10)).translate((4, 4, 2))
    + Manifold.cube((2, 3, 8)).translate((9, 9, 0))
)


@pytest.mark.parametrize(("level", "areas"), [(1, [400]), (5, [6, 256]), (9, [256]), (11, []), (-1, [])])
def test_a_section_keeps_its_holes_and_the_islands_in_them(level, areas):
    face = cut_face(facets_of(TRAY), Camera(X, Y, level))
    assert sorted(piece.area for piece in getattr(face, "geoms", [face]) if piece.area) == pytest.approx(
        areas
    )


@given(st.tuples(*[st.integers(0, 359)] * 3), st.floats(-12, 12))
def test_a_placed_solid_has_the_section_and_the_shadow_that_manifold_finds(degrees, level):
    solid = TRAY.translate((-10, -10, -5)) - Manifold.cylinder(20, 1.5, 1.5, 24, True).translate((-4, -4, 0))
    placement = trimesh.transformations.euler_matrix(*np.radians(degrees))
    placement[:3, 3] = 7, -3, 1
    camera, placed = Camera(X, Y, level), solid.transform(placement[:3])
    for found, expected in (
        (cut_face(facets_of(solid), camera, placement), placed.slice(level - OFF_SEAM)),
        (shadow(facets_of(solid), camera, placement), placed.project()),
    ):
        assert found.area == pytest.approx(expected.area(), abs=1e-5)
        assert expected.area() < 1e-3 or found.bounds == pytest.approx(expected.bounds(), abs=1e-5)
