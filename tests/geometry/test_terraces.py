"""Milled parts that are built face by face, measured on the exported STEP."""

import cmath
import math
from functools import reduce

import cadquery
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from gearwright.checks.bodies import manifold_of
from gearwright.exporters.formats.step import write_part_step
from gearwright.geometry import solids
from gearwright.geometry.meshing import finer_mesh
from gearwright.geometry.primitives import plain_solid
from gearwright.geometry.terraces.plan import IrregularError
from gearwright.geometry.terraces.solid import terraced_solid
from gearwright.sizing.core.materials import material
from gearwright.sizing.parts.bodies import bodies_of
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Corner, Holes, Pad, Pocket, Step, adds_material

UP, DOWN = (0, 0, 1), (0, 0, -1)


def box(left, right, low, high, radius=0.0):
    left, right, low, high = left + radius, right - radius, low + radius, high - radius
    return tuple(Corner(x, y, radius) for x, y in ((left, low), (right, low), (right, high), (left, high)))


PLATE = Pad(box(-30, 30, -20, 20), 0, 10)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    path = tmp_path_factory.mktemp("terraces") / "part.step"

    def read_back(*features):
        write_part_step(Part("part", features, material("AISI 1045")), path)
        (solid,) = cadquery.importers.importStep(str(path)).solids().vals()
        assert solid.isValid()
        return solid

    return read_back


@pytest.fixture
def no_booleans(monkeypatch):
    monkeypatch.delattr(solids, "_boolean")


def kinds(solid):
    return sorted(face.geomType() for face in solid.Faces())


def test_pads_that_make_a_block_have_its_six_faces_and_twelve_edges(exported, no_booleans):
    solid = exported(PLATE, Pad(box(10, 50, -20, 20), 0, 10), Pad(box(-30, 50, -20, 20), 4, 25))
    assert solid.Volume() == pytest.approx(80 * 40 * 25)
    assert (len(solid.Faces()), len(solid.Edges())) == (6, 12)


def test_a_boss_on_a_rounded_corner_shares_its_wall(exported, no_booleans):
    solid = exported(Pad(box(-30, 30, -20, 20, 8), 0, 10), Pad((Corner(22, 12, 8),), 10, 16))
    assert solid.Volume() == pytest.approx((60 * 40 - (4 - math.pi) * 64) * 10 + math.pi * 64 * 6)
    assert kinds(solid) == ["CYLINDER"] * 4 + ["PLANE"] * 7


def test_a_wall_is_one_face_where_it_passes_the_seam(exported, no_booleans):
    solid = exported(PLATE, Pad((Corner(30, 0, 9),), 0, 10))
    assert solid.Volume() == pytest.approx((60 * 40 + math.pi * 81 / 2) * 10)
    assert kinds(solid).count("CYLINDER") == 1


def test_an_island_in_a_pocket_keeps_its_own_hole(exported, no_booleans):
    island, hole = Pad((Corner(0, 0, 8),), 0, 10), Holes(((0, 0, 10),), DOWN, 6, 10, counterbore=(10, 3))
    solid = exported(PLATE, Pocket(box(-20, 20, -15, 15), 4, 10), island, hole)
    assert solid.Volume() == pytest.approx(24000 - 7200 + math.pi * (64 * 6 - 25 * 3 - 9 * 7))


@pytest.mark.parametrize("degrees", [0, 37, 90, 180])
@pytest.mark.parametrize(("mouth", "direction"), [(0, UP), (10, DOWN)])
def test_an_oil_hole_breaks_through_a_bores_chamfer(exported, no_booleans, degrees, mouth, direction):
    at = cmath.rect(11, math.radians(degrees))
    bore = Bore((Step(20, 10, chamfer=1),), (0, 0, mouth), direction)
    solid = exported(PLATE, bore, Holes(((at.real, at.imag, mouth),), direction, 6, 10))

    def both(radius):
        """The area of the bore at that radius and the hole together."""
        own, holes = (math.acos((121 + a * a - b * b) / (22 * a)) for a, b in ((radius, 3), (3, radius)))
        return (math.pi - own) * radius**2 + (math.pi - holes) * 9 + 11 * radius * math.sin(own)

    assert solid.Volume(1e-9) == pytest.approx(24000 - 9 * both(10) - quad(both, 10, 11)[0], abs=1e-3)
    assert kinds(solid) == ["CONE"] + ["CYLINDER"] * 2 + ["PLANE"] * 6


def test_a_cross_hole_is_drilled_afterwards(exported):
    solid = exported(PLATE, Holes(((30, 0, 5),), (-1, 0, 0), 4, 12), Pocket(box(-20, 0, -10, 10), 5, 10))
    assert solid.Volume() == pytest.approx(24000 - 2000 - math.pi * 4 * 12)


def test_a_chamfer_deeper_than_a_step_is_left_to_the_kernel(exported):
    shape = PLATE, Pocket(box(0, 30, -20, 20), 9, 10), Bore((Step(20, 10, chamfer=2),), (0, 0, 10), DOWN)
    with pytest.raises(IrregularError):
        terraced_solid(shape)
    upper, lower = (math.pi / 3 * (a * a + a * b + b * b) for a, b in ((11, 12), (10, 11)))
    assert exported(*shape).Volume() == pytest.approx(24000 - 1200 - math.pi * 800 - lower - upper / 2)


def test_a_part_that_is_cut_in_two_is_refused():
    with pytest.raises(ValueError, match="2 solids"):
        solids.build_solid((PLATE, Pocket(box(-5, 5, -25, 25), 0, 10)))


# Sizes in whole millimetres make edges coincide and touch, as they do in a design.
PLACES, SIZES, HEIGHTS = st.integers(-15, 15), st.integers(4, 14), st.sampled_from([0, 2, 5])


@st.composite
def features(draw, turn):
    def turned(x, y):
        point = complex(x, y) * cmath.rect(1, turn)
        return round(point.real, 6), round(point.imag, 6)

    x, y, size, (mouth, way) = (
        draw(PLACES),
        draw(PLACES),
        draw(SIZES),
        draw(st.sampled_from([(0, UP), (10, DOWN)])),
    )
    rounded = box(x - size, x + size, y - 5, y + draw(SIZES), draw(st.sampled_from([0, 3])))
    slot = Corner(x, y, 3), Corner(x + size, y + 4, 3)
    corners = draw(st.sampled_from([rounded, slot, (Corner(x, y, size),)]))
    corners = tuple(Corner(*turned(each.x, each.y), each.radius) for each in corners)
    steps = Step(size + 4, 4, chamfer=1), Step(size, 6, chamfer=0.5)
    choices = (
        Pad(corners, draw(HEIGHTS), 10 + draw(HEIGHTS)),
        Pocket(corners, draw(HEIGHTS), 15),
        Bore(steps, (*turned(x, y), mouth), way),
        Holes(((*turned(x, y), mouth),), way, size / 2, 5 + draw(HEIGHTS)),
    )
    return draw(st.sampled_from(choices))


@settings(max_examples=40)
@given(st.sampled_from([0, 0.4]).flatmap(lambda turn: st.lists(features(turn), min_size=2, max_size=6)))
def test_any_terraced_solid_is_what_its_bodies_meshes_add_up_to(others):
    shape = (Pad(box(-25, 25, -20, 20, 5), 0, 10), *others)
    try:
        solid = terraced_solid(shape)
    except IrregularError:
        assume(False)
    assume(solid.isValid())  # One that is hollow, or in pieces, is not.

    def applied(whole, feature):
        body = manifold_of(finer_mesh(plain_solid(bodies_of(feature)[0]), 3))
        return body if whole is None else whole + body if adds_material(feature) else whole - body

    expected = reduce(applied, shape, None)
    built = manifold_of(finer_mesh(solid, 3))
    assert (built - expected).volume() + (expected - built).volume() < 3  # of some 20,000 mm³
