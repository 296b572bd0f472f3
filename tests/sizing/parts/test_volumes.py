"""Volumes, boxes and surfaces from features alone, against closed forms."""

import math
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearwright.assemblies.placement import moved, turned
from gearwright.sizing.core.materials import material
from gearwright.sizing.parts import regions
from gearwright.sizing.parts.contours import rectangle
from gearwright.sizing.parts.loops import Loop
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Band, Bore, Corner, Hexagon, Holes, Pad, Pocket, Step, Turned
from gearwright.sizing.parts.surfaces import round_surfaces
from gearwright.sizing.parts.volumes import shape_bounds, shape_volume

seeded = settings(max_examples=40, derandomize=True, deadline=None)
lengths, shares, angles = st.floats(5, 500), st.floats(0.1, 0.9), st.floats(-180, 180)


@seeded
@given(lengths, lengths, lengths)
def test_a_cone(first, last, length):
    volume = math.pi * length * (first**2 + first * last + last**2) / 12
    assert shape_volume((Turned((Step(first, length, end_diameter=last),)),)) == pytest.approx(volume)


@seeded
@given(lengths, lengths, st.floats(0.1, 0.99))
def test_a_tube_is_exact_however_thin(diameter, length, share):
    shape = Turned((Step(diameter, length),)), Bore((Step(share * diameter, length),))
    assert shape_volume(shape) == pytest.approx(math.pi / 4 * diameter**2 * (1 - share**2) * length)


@seeded
@given(lengths, lengths, angles)
def test_a_hexagon(flats, length, angle):
    volume = math.sqrt(3) / 2 * flats**2 * length
    assert shape_volume((Hexagon(flats, 0, length, angle=angle),)) == pytest.approx(volume)


@seeded
@given(lengths, lengths, shares)
def test_two_discs_that_overlap_count_their_lens_once(radius, height, share):
    lens = 2 * radius**2 * (math.acos(share) - share * math.sqrt(1 - share**2))
    shape = tuple(Pad((Corner(x, 0, radius),), 0, height) for x in (0, 2 * share * radius))
    assert shape_volume(shape) == pytest.approx((2 * math.pi * radius**2 - lens) * height, rel=0.005)


@seeded
@given(lengths, angles)
def test_a_cross_hole_as_wide_as_its_bar_takes_a_steinmetz_solid(diameter, angle):
    x, y = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    hole = Holes(((-x * diameter, -y * diameter, 0),), (x, y, 0), diameter, 2 * diameter)
    shape = Turned((Step(diameter, 2 * diameter),), -diameter), hole
    assert shape_volume(shape) == pytest.approx((math.pi / 2 - 2 / 3) * diameter**3, rel=0.01)


def test_features_apply_in_order():
    block, pocket = Pad(rectangle(0, 40, 0, 30, 0), 0, 20), Pocket(rectangle(5, 35, 5, 25, 0), 5, 20)
    boss = Pad(rectangle(10, 20, 10, 20, 0), 5, 20)
    assert shape_volume((block, boss, pocket)) == pytest.approx(24_000 - 9000)
    assert shape_volume((block, pocket, boss)) == pytest.approx(24_000 - 9000 + 1500)
    assert shape_volume((block, pocket, pocket)) == pytest.approx(24_000 - 9000)


def test_a_flat_belt_is_its_section_times_its_length():
    loop = Loop(80, 200, 400)
    belt = Band(loop, ((-1, 0), (1, 0), (1, 30), (-1, 30)))
    assert shape_volume((belt,)) == pytest.approx(60 * loop.length, rel=1e-3)


def test_a_bought_part_weighs_what_its_maker_says():
    steel, cube = material("steel"), (Pad(rectangle(0, 100, 0, 100, 0), 0, 100),)
    assert Part("cube", cube, steel).mass == pytest.approx(steel.density / 1000)
    assert Part("cube", cube, steel, "hollow", true_mass=0.5).mass == 0.5


@seeded
@given(lengths, lengths, angles)
def test_the_box_round_a_tilted_bar(diameter, length, angle):
    placement = moved(3, 4, 5) @ turned(angle, "y")
    low, high = shape_bounds((Turned((Step(diameter, length),), -length / 2),), placement[None])
    cosine, sine = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
    sides = [diameter * cosine + length * sine, diameter, diameter * sine + length * cosine]
    assert high - low == pytest.approx(sides)
    assert (high + low) / 2 == pytest.approx([3, 4, 5])


@seeded
@given(lengths, shares)
def test_a_bore_ends_where_it_breaks_out_of_a_cone(length, share):
    cone = Turned((Step(100, length, end_diameter=0),))
    outside, bore = round_surfaces((cone, Bore((Step(100 * share, 2 * length),))))
    assert np.array([outside.heights, bore.heights]) == pytest.approx(
        np.array([(0, (1 - share) * length)] * 2), abs=0.02
    )


def test_a_surface_that_is_turned_away_or_buried_is_gone():
    shape = Turned((Step(20, 30),)), Turned((Step(40, 10),)), Turned((Step(10, 30),)), Bore((Step(5, 8),))
    found = [(surface.diameter, surface.heights) for surface in round_surfaces(shape)]
    assert found == [(20, (10, 30)), (40, (0, 10)), (5, (0, 8))]


@seeded
@given(st.lists(st.integers(1, 4), min_size=4, max_size=40), st.sampled_from([1, -1]))
def test_both_ways_of_telling_points_inside_a_polygon_agree_with_their_winding_number(radii, sense):
    # Corners and points share their heights on a grid, so sides lie level and rays pass through corners.
    corners = np.round(
        10 * np.array(radii) * np.exp(1j * sense * math.tau * np.arange(len(radii)) / len(radii))
    )
    polygon = np.append(corners, corners[0])
    x, y = (each.ravel() for each in np.meshgrid(np.arange(-42, 42, 3) + math.pi / 10, np.arange(-42.0, 43)))
    rays = polygon[:, None] - (x + 1j * y)
    turns = np.angle(rays[1:] / rays[:-1])
    off_sides = (abs(turns) < math.pi - 1e-9).all(axis=0)
    inside = np.round(turns.sum(axis=0) / math.tau) % 2 == 1
    for few in (0, math.inf):
        with patch.object(regions, "_FEW_CROSSINGS", few):
            assert np.array_equal(regions._inside(polygon, x, y)[off_sides], inside[off_sides])
    assert inside.any() and not inside.all()
