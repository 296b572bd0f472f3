import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearwright.assemblies.machine import Engagement, Machine
from gearwright.assemblies.motion import chains_of, pose
from gearwright.assemblies.placement import moved, turned
from gearwright.checks.inspection import inspect_machine
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Keyseat, Step
from support.machines import STEEL, at, block, overlaps, pin, tube

CRANK = block("crank", (0, 250), (-4, 4), (0, 8))
POST = pin("post", 3, 20)


def stages(*instances):
    return {pair: stage for pair, (stage, _) in overlaps(*instances).items()}


def test_a_rider_turns_on_its_carrier_and_a_rack_slides_along_itself():
    chains = chains_of(
        (
            at(CRANK, turns=0.25),
            at(POST, moved(40), rides_on="crank", turns=-0.75),
            at(POST, moved(y=5) @ turned(90), "rack", travel=30),
        )
    )
    np.testing.assert_allclose(pose(chains["post"], 1), moved(y=40) @ turned(180), atol=1e-12)
    np.testing.assert_allclose(pose(chains["rack"], 0.5), moved(y=20) @ turned(90), atol=1e-12)


@pytest.mark.parametrize("carriers", [("crank", "post"), (None, "nothing")])
def test_a_rider_needs_a_carrier_that_reaches_the_frame(carriers):
    with pytest.raises(ValueError, match="cannot ride"):
        chains_of((at(POST, rides_on=carriers[0]), at(CRANK, rides_on=carriers[1])))


@settings(max_examples=8)
@given(st.floats(20, 340), st.floats(30, 248))
def test_a_crank_strikes_a_thin_post_wherever_it_stands(angle, radius):
    post = at(POST, turned(angle) @ moved(radius))
    assert stages(at(CRANK, turns=1), post) == {("crank", "post"): "in_motion"}


@pytest.mark.parametrize("place", [moved(-252), moved(-100, z=8), moved(-100, z=-20)])
def test_a_crank_clears_a_post_beyond_above_or_below_it(place):
    assert not stages(at(CRANK, turns=1), at(POST, place))


def test_parts_that_turn_together_stay_clear_and_at_other_speeds_do_not():
    crank, other = at(CRANK, turns=0.1), turned(180)
    assert not stages(crank, at(CRANK, other, "other", turns=0.1))
    assert not stages(crank, at(CRANK, other @ moved(z=8) @ turned(180, "x"), "other", turns=-0.1))
    assert stages(crank, at(CRANK, other, "other", turns=0.11)) == {("crank", "other"): "in_motion"}


def test_a_round_part_is_swept_unless_it_is_round_about_the_axis_of_motion():
    hub = at(pin("hub", 10, 5), moved(z=-30), turns=1)
    assert stages(hub, at(POST, moved(-100), rides_on="hub"), at(POST, moved(y=100), "fixed")) == {
        ("post", "fixed"): "in_motion"
    }
    drilled = Part("drilled", (*pin("", 30, 10).shape, Bore((Step(8, 10),), (6, 0, 0))), STEEL)
    assert stages(at(drilled, turns=1), at(POST, moved(6))) == {("drilled", "post"): "in_motion"}


def test_a_key_sweeps_round_with_its_shaft():
    shaft = at(Part("shaft", (*pin("", 20, 40).shape, Keyseat(20, 6, 3.5, 5, 30)), STEEL), turns=1)
    key = at(block("key", (6.5, 12.5), (-3, 3), (10, 30)), rides_on="shaft")
    assert not stages(shaft, key, at(tube("bush", 30, 20, 10)))
    assert stages(shaft, key, at(block("wall", (-20, -12), (-20, 20), (0, 40)))) == {
        ("key", "wall"): "in_motion"
    }


@pytest.mark.parametrize(("distance", "expected"), [(41, {}), (36, {("one", "two"): "in_motion"})])
def test_arms_on_two_axes(distance, expected):
    arm = block("arm", (0, 20), (-2, 2), (0, 5))
    slant = turned(45)
    one, two = at(arm, slant @ turned(180), "one", turns=1), at(arm, slant @ moved(distance), "two", turns=-1)
    assert stages(one, two) == expected


@pytest.mark.parametrize(("bore", "expected"), [(102, {}), (98, {("arm", "case"): "in_motion"})])
def test_a_planet_in_its_case(bore, expected):
    carrier = at(pin("carrier", 80, 5), moved(z=-5), turns=0.2)
    arm = at(block("arm", (-20, 0), (-1, 1), (0, 5)), moved(30), rides_on="carrier", turns=-0.7)
    assert stages(carrier, arm, at(tube("case", 120, bore, 5))) == expected


def test_a_rack_is_followed_along_its_travel():
    rack = block("rack", (0, 50), (0, 10), (0, 10))
    assert not stages(at(rack, travel=-20), at(POST, moved(60, 5)))
    assert stages(at(rack, travel=20), at(POST, moved(60, 5))) == {("rack", "post"): "in_motion"}


def cam_findings(distance):
    """A square whose corners, √200 from its axis, pass a wall."""
    cam = at(block("cam", (-10, 10), (-10, 10), (0, 5)), turns=1)
    wall = at(block("wall", (distance, distance + 5), (-30, 30), (0, 5)))
    return inspect_machine(Machine((cam, wall), (Engagement("cam", "wall", 0.25),))).findings


@pytest.mark.parametrize("gap", [0.01, 0.3, 0.9])
def test_the_least_clearance_of_a_cycle(gap):
    findings = cam_findings(200**0.5 + gap)
    assert findings.ok
    assert findings.values["clearance.cam.wall"] == pytest.approx(gap)


@pytest.mark.parametrize(("distance", "name"), [(14, "interference.in_mesh"), (16, "meshes_apart")])
def test_a_mesh_that_binds_or_never_meets_fails(distance, name):
    assert [check.name for check in cam_findings(distance).checks if not check.ok] == [name]
