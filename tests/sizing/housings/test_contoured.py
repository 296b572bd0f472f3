"""The contoured housing: its outlines, its rating, and the shells that come of any train."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import gearwright
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.space.axes import ORIGIN, Axis, Y
from gearwright.sizing.elements.bearings.catalogue import bearing
from gearwright.sizing.housings.contoured.grillage import Grillage
from gearwright.sizing.housings.contoured.pockets import BearingPocket
from gearwright.sizing.housings.contoured.ribs import Rib, Ribs
from gearwright.sizing.housings.contoured.rim import Rim
from gearwright.sizing.housings.interior import BearingSeat
from gearwright.sizing.housings.plan import Contour, circle
from gearwright.sizing.housings.rating import Wall, plain_flexure
from gearwright.sizing.parts.arcs import sample_loop
from gearwright.sizing.parts.outlines import belt_outline
from gearwright.sizing.parts.process.metal import Metal
from gearwright.sizing.parts.shapes import Holes, Pad
from support.layouts import ARRANGEMENTS, ROW, WORM, failing, light
from support.trains import design_of, pair


def turning(corners):
    """The degrees through which an outline turns; 360 unless it loops."""
    return sum(math.degrees(4 * math.atan(vertex.bulge)) for vertex in belt_outline(corners))


def test_a_contour_has_the_length_and_the_area_of_a_stadium():
    stadium = Contour.round([circle(0, 30), circle(100, 30), circle(50, 10)])
    assert stadium.length == pytest.approx(200 + math.tau * 30)
    assert stadium.area() == pytest.approx(6000 + math.pi * 900, rel=1e-3)
    assert stadium.area(below=0) == pytest.approx(stadium.area() / 2, rel=1e-3)
    assert stadium.hit(50, 1j) == pytest.approx(50 + 30j)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.integers(0, 200), st.integers(0, 90), st.integers(12, 90)), min_size=1, max_size=4),
    st.lists(st.floats(0, 1), min_size=1, max_size=8),
)
@example([(75, 75, 75)], [0.5, 0.5])
def test_ears_anywhere_on_any_rim_leave_an_outline_that_does_not_loop(circles, shares):
    rim = Rim(Contour.round(circle(complex(x, z), radius) for x, z, radius in circles), 1.0, 4.0)
    for share in shares:
        rim.ear(share * rim.contour.length, 6.0, 8.5, 30.0)
    outline = rim.contour.with_lobes(rim.lobes, rim.fillet)
    assert turning(outline) == pytest.approx(360)
    beyond = rim.contour.beyond(sample_loop(belt_outline(outline), 0.05))
    assert beyond.min() > -0.2 and beyond.max() == pytest.approx(8.5 / 2 + 0.5 - 1 + 6, abs=0.2)


def test_a_floor_without_ribs_is_rated_no_stiffer_than_the_plate_that_it_is():
    seat = BearingSeat("a", Axis(ORIGIN, Y), ((3000.0, 500.0, 0.0),), bearing("6205"), depth=17.0)
    alloy, pocket = material("6061-T6"), BearingPocket(seat, 31.0, 4.0, None)
    floor = Grillage([pocket], Ribs((circle(0, 31),), (), 4, 4), Contour((circle(0, 90),)), 4.0, alloy)
    (beams,) = floor.flexures(15.0)
    plate = plain_flexure(
        BearingSeat("a", seat.axis, ((3000.0, 0.0, 0.0),), seat.bearing, depth=17.0), Wall(alloy, 4, 31, 90)
    )
    assert plate.tilt < beams.tilt < 4 * plate.tilt
    assert plate.stress < beams.stress


def shells(sized):
    return [piece.item for piece in sized.record.housing.pieces if piece.name.startswith("shell")]


@settings(max_examples=8, deadline=None, derandomize=True)
@given(
    st.sampled_from([1, 1.5, 2, 4]),
    st.lists(st.floats(2, 4), min_size=1, max_size=2).map(sorted),
    st.sampled_from(["foot", "lugs", "flange"]),
)
def test_the_shells_of_any_train_are_milled_from_plate_in_two_set_ups(module, ratios, mount):
    stages = [
        pair(25, round(25 * ratio), module * 1.6**n, round(10 * module * 1.6**n))
        for n, ratio in enumerate(ratios)
    ]
    sized = gearwright.size(design_of(stages, **light(0.5 * module**3, 900), housing={"mount": mount}))
    assert not failing(sized) and sized.findings.values["housing.style"] == "contoured"
    for shell in shells(sized):
        assert [each.station for each in shell.route.setups if each.station != "saw"] == ["mill", "mill"]
        assert not shell.route.faults
        assert all(
            turning(each.corners) == pytest.approx(360) for each in shell.shape if isinstance(each, Pad)
        )


def test_a_wall_that_is_held_too_thin_fails_by_the_tilt_of_its_bores():
    stages, keys = ARRANGEMENTS["helical"]
    thin = gearwright.size(design_of(stages, **keys, housing={"wall": 1, "min_wall": 1}))
    assert "housing.bore_tilt" in failing(thin)
    assert not failing(gearwright.size(design_of(stages, **keys, housing={"min_wall": 1})))


def test_a_worm_reducer_on_feet_has_a_place_for_its_drain():
    found = gearwright.size(design_of([WORM], **light(5), housing={"style": "contoured", "mount": "foot"}))
    assert not failing(found)


def test_it_gives_every_name_that_a_split_housing_gives():
    def names(style):
        findings = gearwright.size(design_of(ROW, housing={"style": style})).findings
        return {name for name in (*findings.values, *(c.name for c in findings.checks)) if "housing." in name}

    assert names("split") <= names("contoured")


def test_a_gearbox_too_small_for_the_plugs_of_a_shell_gets_a_split_housing():
    keys = {
        "kind": "gearbox",
        "ratio": 20,
        "duty": {"power": 0.09, "speed": 1350},
        "stages": [{"type": "worm"}],
    }
    sized = gearwright.size(gearwright.load(keys))
    assert sized.ok and sized.findings.values["housing.style"] == "split"


def places(sized):
    return [complex(shaft.axis.origin[0], shaft.axis.origin[2]) for shaft in sized.record.shafts]


def test_the_input_swings_up_to_shorten_the_gearbox_and_stays_there_when_resolved():
    sized = gearwright.size(design_of(ROW))
    level = gearwright.size(design_of([ROW[0] | {"direction": -90}, ROW[1]]))
    first, second, _ = places(sized)
    assert first.imag > second.imag + 20
    assert sized.record.block.sides[0] < 0.95 * level.record.block.sides[0]
    assert gearwright.size(sized.resolved).record == sized.record


@pytest.mark.parametrize(("style", "distance"), [("contoured", 150), ("plates", 180), ("contoured", 197.25)])
def test_the_output_lies_as_far_from_the_input_as_is_asked(style, distance):
    sized = gearwright.size(design_of(ROW, **light(15), center_distance=distance, housing={"style": style}))
    first, _, last = places(sized)
    assert not failing(sized) and abs(last - first) == pytest.approx(distance, abs=1e-3)


def test_a_distance_that_given_gears_cannot_reach_fails():
    assert failing(gearwright.size(design_of(ROW, **light(15), center_distance=260))) == {
        "center_distance_error"
    }


TAKE_OFF = ARRANGEMENTS["take-off"][0]


@pytest.mark.parametrize(
    ("stages", "shaft", "direction"),
    [
        *((TAKE_OFF, 4, each) for each in ("-x", "+z", "-z")),
        *(([WORM], 1, each) for each in ("+x", "-x", "+z")),
    ],
)
def test_a_shaft_at_right_angles_stands_out_where_it_is_asked_to(stages, shaft, direction):
    shafts = [{}] * (shaft - 1) + [{"direction": direction}]
    sized = gearwright.size(design_of(stages, **light(5), shafts=shafts))
    own = sized.record.shafts[shaft - 1]
    wanted = np.eye(3)["xyz".index(direction[1])] * (-1 if direction[0] == "-" else 1)
    assert not failing(sized) and own.axis.outward(own.ends[0].way) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("stages", "keys", "key"),
    [
        (ROW, {"shafts": [{"direction": "+x"}]}, "shafts.1.direction"),
        (
            TAKE_OFF,
            {"shafts": [{}, {}, {}, {"direction": "-x"}], "housing": {"style": "split"}},
            "shafts.4.direction",
        ),
        (ROW, {"housing": {"style": "split", "mount": "lugs"}}, "housing.mount"),
        (ARRANGEMENTS["low"][0], {"housing": {"style": "contoured"}}, "housing.style"),
        (ROW, {"housing": {"style": "contoured", "pod": True}}, "housing.pod"),
        ([WORM], {"center_distance": 80}, "center_distance"),
        ([WORM], {"housing": {"style": "open"}}, "housing.style"),
    ],
)
def test_what_a_style_cannot_do_is_refused_by_its_key(stages, keys, key):
    with pytest.raises(DesignError) as raised:
        gearwright.size(design_of(stages, **light(5), **keys))
    assert raised.value.key == key


@pytest.mark.slow
def test_a_pod_halves_the_shells_and_leaves_them_two_set_ups():
    podded, whole = (
        gearwright.size(design_of(TAKE_OFF, **light(5), housing={"pod": pod})) for pod in (None, False)
    )
    assert not failing(podded) and gearwright.size(podded.resolved).record == podded.record
    for shell in shells(podded):
        assert [each.station for each in shell.route.setups if each.station != "saw"] == ["mill", "mill"]
        assert shell.route.stock.form == "plate" and not shell.route.faults
    assert podded.record.layout.interior.cavity.sides[1] < 0.55 * whole.record.layout.interior.cavity.sides[1]


def test_jacking_threads_lie_in_one_shell_over_the_plain_face_of_the_other():
    front, back = gearwright.size(design_of(ROW)).record.housing.pieces[:2]
    (jacks,) = (each for each in front.item.shape if isinstance(each, Holes) and each.role == "jacking")
    assert jacks.thread and jacks.through and len(jacks.mouths) == 2
    under = [
        back.frame.own_point(front.frame.point(0) + np.array(front.frame.vector((x, y, -1))))
        for x, y, _ in jacks.mouths
    ]
    assert Metal(back.item.shape).holds(np.array(under)).all()


@pytest.mark.slow
def test_shells_too_deep_for_plate_give_way_to_bolted_plates():
    stages = [pair(21, 42, 5, 290)]
    asked, unasked = (
        gearwright.size(design_of(stages, **light(50), housing=keys)) for keys in ({"style": "contoured"}, {})
    )
    assert {shell.route.stock.form for shell in shells(asked)} == {"billet"}
    assert unasked.findings.values["housing.style"] == "plates"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "housing"),
    [
        ("helical", {"mount": "flange"}),
        ("worm", {"mount": "foot"}),
        ("bevel-last", {"mount": "lugs"}),
        ("gentle-row", {"flush": True}),
        ("gentle-row", {"down": "+y"}),
    ],
)
def test_it_builds_and_weighs_what_sizing_said(name, housing):
    stages, keys = ARRANGEMENTS.get(name, (ROW, light(20)))
    built = gearwright.build(design_of(stages, **keys, housing=housing))
    assert built.ok and built.report["interferences"] == []
    for shell in (built.machine.parts[f"shell-{side}"] for side in ("front", "back")):
        assert shell.solid.Volume() == pytest.approx(shell.volume, rel=0.03)


def test_a_short_wide_rib_beside_the_next_boss_is_left_out():
    bosses = circle(complex(-1049.27, 173.13), 92.5), circle(-904, 122.5)
    crowded = Ribs(bosses, (Rib(0, -904, 1), Rib(0, complex(-1114.77, 59.67))), 64, 18)
    with pytest.raises(ValueError, match="no tangent"):
        belt_outline(crowded.outline)
    assert turning(crowded.without_crowded([64]).outline) == pytest.approx(360)
