import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import Manifold

from gearwright.assemblies.machine import Machine
from gearwright.assemblies.placement import moved, turned
from gearwright.checks import bodies
from gearwright.checks.inspection import inspect_machine
from gearwright.geometry.meshing import mesh_solid
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Keyway, Pad, Revolved
from support.machines import STEEL, at, block, overlaps, pin, tube

diameters = st.floats(2, 300)
angles = st.floats(0, 360)


def anywhere(tilt):
    return moved(400, -70, 13) @ turned(tilt, "x") @ turned(2 * tilt, "y")


@settings(max_examples=10)
@given(diameters, angles, angles)
def test_an_exact_fit_is_clear(diameter, twist, tilt):
    shaft = at(pin("shaft", diameter, 30), anywhere(tilt) @ turned(twist), turns=1)
    assert not overlaps(shaft, at(tube("bush", diameter + 6, diameter, 10), anywhere(tilt)))


@settings(max_examples=10)
@given(diameters, angles, angles)
def test_a_press_fit_of_five_hundredths_overlaps(diameter, twist, tilt):
    shaft = at(pin("shaft", diameter + 0.05, 30), anywhere(tilt) @ turned(twist))
    found = overlaps(shaft, at(tube("bush", diameter + 6, diameter, 10), anywhere(tilt)))
    assert found == {("shaft", "bush"): ("at_rest", pytest.approx(math.pi * diameter * 0.025 * 10, rel=0.1))}


@pytest.mark.parametrize("tilt", [0, 37])
def test_touching_faces_are_clear_and_a_little_further_is_not(tilt):
    cube = block("cube", (0, 10), (0, 10), (0, 10))
    lower = at(cube, anywhere(tilt), "lower")
    assert not overlaps(lower, at(cube, anywhere(tilt) @ moved(z=10), "upper"))
    found = overlaps(lower, at(cube, anywhere(tilt) @ moved(z=9.97), "upper"))
    assert found == {("lower", "upper"): ("at_rest", pytest.approx(3))}


def test_a_cone_in_its_seat_is_clear():
    cone = Part("cone", (Revolved(((0, 0), (5, 0), (15, 10), (0, 10))),), STEEL)
    seat = Part("seat", (Revolved(((5, 0), (20, 0), (20, 10), (15, 10))),), STEEL)
    assert not overlaps(at(cone, turned(11), turns=1), at(seat))


def test_a_small_deep_overlap_is_not_lost_in_a_large_exact_fit():
    key = block("", (0, 50.2), (-0.5, 0.5), (0, 1)).shape
    shaft = Part("shaft", pin("", 100, 200).shape + key, STEEL)
    assert list(overlaps(at(shaft), at(tube("hub", 120, 100, 200), turned(1)))) == [("shaft", "hub")]


@pytest.mark.parametrize("order", [1, -1])
def test_a_part_wholly_inside_another_overlaps_by_its_volume(order):
    pieces = at(block("small", (1, 3), (1, 4), (1, 5))), at(pin("large", 40, 40))
    assert list(overlaps(*pieces[::order]).values()) == [("at_rest", pytest.approx(24))]


def test_two_pieces_in_the_same_place_overlap():
    cube = block("cube", (0, 10), (0, 10), (0, 10))
    assert overlaps(at(cube, name="a"), at(cube, name="b")) == {("a", "b"): ("at_rest", pytest.approx(1000))}


def test_one_misplaced_piece_is_found_among_its_like():
    hub = Part("hub", (*tube("", 30, 20, 10).shape, Keyway(20, 6, 2.8, 0, 10)), STEEL)
    key = block("key", (7, 12.8), (-3, 3), (0, 10))
    pieces = []
    for number in range(4):
        place = turned(90 * number) @ moved(50)
        pieces += [
            at(hub, place, f"hub-{number}"),
            at(key, place @ turned(0.3 * (number == 2)), f"key-{number}"),
        ]
    assert list(overlaps(*pieces)) == [("hub-2", "key-2")]


@pytest.mark.parametrize("damage", [lambda mesh: mesh.update_faces(range(1, 12)), lambda mesh: mesh.invert()])
def test_a_mesh_that_is_not_closed_fails_as_unchecked(damage):
    cube, far = block("cube", (5, 10), (5, 10), (5, 10)), pin("far", 2, 10)
    meshes = {part.name: mesh_solid(part.solid) for part in (cube, far)}
    damage(meshes["cube"])
    findings = inspect_machine(Machine((at(cube), at(far))), meshes).findings
    (failing,) = (check for check in findings.checks if not check.ok)
    assert failing.name == "interference.unchecked_parts"
    assert "Could not check cube" in failing.remedy


def test_a_solid_that_crosses_itself_fails_as_invalid():
    bow_tie = Part("bow-tie", (Pad((Corner(0, 0), Corner(20, 0), Corner(0, 9), Corner(5, 9)), 0, 5),), STEEL)
    findings = inspect_machine(Machine((at(bow_tie),))).findings
    assert "invalid_solids" in [check.name for check in findings.checks if not check.ok]


@pytest.mark.parametrize(("depth", "volume"), [(1e-6, 0.0), (1e-4, 0.0201 * 0.03**2)])
def test_cores_that_share_a_film_of_no_thickness_do_not_overlap(depth, volume):
    whole, core = Manifold.cube((1, 1, 1), True), Manifold.cube((0.98, 0.98, 0.98), True)
    body = bodies.Body(whole, core)
    assert bodies.overlap(body, body, moved(0.98 - depth, 0.97, 0.97)) == pytest.approx(volume)
