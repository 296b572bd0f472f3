import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.drivetrain.shaft_assembly.supports import support_loads
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import Envelope
from gearwright.sizing.kinds.gearbox.duties import shaft_duties
from gearwright.sizing.kinds.gearbox.shaft_rating import load_cases
from gearwright.sizing.kinds.gearbox.unit import lay_out
from support.layouts import (
    ARRANGEMENTS,
    BOXES,
    ROW,
    SPEEDS,
    WORM,
    arrangement,
    failing,
    laid_out,
    light,
)
from support.trains import pair


def spans(shaft):
    """Each step, and each set of cut teeth, as (start, end, diameter)."""
    ends = shaft.turned.start + np.cumsum([step.length for step in shaft.turned.steps])
    steps = [
        (end - step.length, end, step.diameter) for step, end in zip(shaft.turned.steps, ends, strict=True)
    ]
    return steps + [(mount.start, mount.end, mount.gear.tip_diameter) for mount in shaft.cut]


def thickest_beyond(shaft, height, way):
    return max((d for a, b, d in spans(shaft) if way * ((a + b) / 2 - height) > 0), default=0.0)


def assert_goes_together(box):
    for shaft in box.shafts:
        gap = box.interior.clearance - 1e-6
        assert gap > 2.9
        assert all(
            shaft.walls[0] + gap < each.start < each.end < shaft.walls[1] - gap for each in shaft.mounts
        )
        for gear in shaft.gears:
            assert thickest_beyond(shaft, gear.mount.at, gear.seat.way) <= gear.seat.diameter
        for start, way in zip(
            (seat.start for seat in shaft.supports), (-1, -1 if shaft.overhung else 1), strict=True
        ):
            assert thickest_beyond(shaft, start + shaft.bearing.width / 2, way) <= shaft.bearing.bore
            beside = [d for a, b, d in spans(shaft) if a < start + shaft.bearing.width + 1 and b > start - 1]
            assert max(beside) < shaft.bearing.outer_ring_bore
    low, high, clearance = box.interior.cavity.low, box.interior.cavity.high, box.interior.clearance
    for body in (body for body in box.interior.envelopes if body.tooth_depth):
        if any(seat.sheltered for seat in box.interior.seats) and body.start[1] > high[1]:
            assert axes.extent(body, 1)[0] >= high[1] + clearance  # It lies in the pod.
            continue
        for index in range(3):
            start, end = axes.extent(body, index)
            assert low[index] + clearance - 1e-6 <= start < end <= high[index] - clearance + 1e-6


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_every_arrangement_passes_and_its_resolved_design_gives_the_same(name):
    sized = arrangement(name)
    assert not failing(sized)
    assert lay_out(sized.resolved, sized.record.train).record == sized.record


@pytest.mark.parametrize("name", BOXES)
def test_every_part_reaches_its_seat_from_an_end_and_the_gears_clear_the_walls(name):
    assert_goes_together(arrangement(name).record)


@settings(max_examples=6)
@given(
    st.sampled_from([2, 3, 5, 8]),
    st.integers(22, 40),
    st.floats(2.5, 4),
    st.floats(0.05, 0.6),
    st.booleans(),
)
def test_trains_of_any_size_go_together(module, teeth, ratio, load, helical):
    kind = {"type": "helical" if helical else "spur"}
    stages = [pair(teeth, round(ratio * teeth), m, 11 * m, **kind) for m in (module, 1.5 * module)]
    sized = laid_out(stages, **light(load * 0.2 * teeth * module**3, 500))
    assert sized.record, failing(sized)
    assert_goes_together(sized.record)


@pytest.mark.parametrize("name", BOXES)
def test_the_forces_on_the_housing_balance_the_torques_on_the_ends(name):
    """Every mesh force must act along one line on both of its shafts, whatever their directions."""
    sized = arrangement(name)
    stages, keys = ARRANGEMENTS[name]
    lossless = laid_out([stage | {"efficiency": 1} for stage in stages], **(keys | {"shafts": None}))
    box = lossless.record
    duties = shaft_duties(lossless.resolved, box.train, {s.number for s in box.shafts if s.overhung})
    assert box.train.runs and box.shafts
    for index, run in enumerate(box.train.runs):
        force, moment = np.zeros(3), np.zeros(3)
        for shaft in box.shafts:
            case = load_cases(shaft, duties[shaft.number])[index]
            found, axis = support_loads(shaft, case.times(1)), shaft.axis
            frame = np.array([axis.across, np.cross(axis.direction, axis.across), axis.direction])
            for load, way in zip(found, (-1, 1), strict=True):
                at = load.seat.load_center
                on_wall = np.array([load.radial.real, load.radial.imag, way * load.axial]) @ frame
                force, moment = force + on_wall, moment + np.cross(axis.point(at), on_wall) / 1000
            moment -= run.shafts[shaft.number].end_torque * frame[2]
        assert force == pytest.approx(np.zeros(3), abs=1e-3)
        assert moment == pytest.approx(np.zeros(3), abs=1e-6 * sized.record.interior.torque)


def test_a_lone_spur_pair_loads_each_bearing_with_half_its_normal_force():
    values = laid_out([pair(30, 60, 2, 20)], **light(30)).findings.values
    for bearing in (1, 2):
        force = values[f"shafts.1.bearings.{bearing}.radial_force"]
        assert force == pytest.approx(30_000 / 30 / math.cos(math.radians(20)) / 2)


def test_a_belt_is_rated_in_the_worse_of_its_two_directions():
    sized = laid_out([pair(30, 60, 2, 20)], **light(30), shafts=[{"radial_force": 800}])
    shaft = sized.record.shafts[0]
    near, far = (seat.load_center for seat in shaft.supports)
    lever = 800 * (far - shaft.ends[0].at) / (far - near)
    worst = max(
        check.value for check in sized.findings.checks if check.name == "shafts.1.bearings.1.static_safety"
    )
    teeth = 1000 / math.cos(math.radians(20)) * (far - shaft.mounts[0].at) / (far - near)
    assert worst == pytest.approx(shaft.bearings[0].static_rating / (teeth + lever))


def test_small_pinions_are_cut_on_their_shafts_and_large_wheels_have_webs():
    values, box = arrangement("row").findings.values, arrangement("row").record
    assert (
        values["shafts.1.pinion-1.held"] == "cut on the shaft"
        and values["shafts.3.wheel-2.held"] == "splined"
    )
    assert box.shafts[0].material.name == "AISI 8620" and box.shafts[2].material.name == "AISI 1045"
    wheel = box.shafts[2].gears[0].mount.gear
    solid = 7.85e-6 * math.pi / 4 * wheel.pitch_diameter**2 * wheel.face_width
    assert box.shafts[2].weights()["wheel-2"].mass < 0.65 * solid


def test_held_sizes_are_kept_and_rated():
    sized = laid_out(ROW, shafts=[{"end_diameter": "0.75 in"}, {}, {"bearing": "6204"}])
    assert sized.record.shafts[0].ends[0].diameter == pytest.approx(19.05)
    assert sized.record.shafts[2].bearing.designation == "6204"
    assert {"shafts.3.fatigue_safety", "shafts.3.end-1.key.crushing_safety"} <= failing(sized)


def test_more_load_never_gives_thinner_shafts():
    bores = [
        [
            shaft.bearing.bore
            for shaft in laid_out(ROW, rating={"shaft_application_factor": factor}).record.shafts
        ]
        for factor in (1, 1.8)
    ]
    assert all(first <= second for first, second in zip(*bores, strict=True)) and bores[0] != bores[1]


def test_a_wheel_that_reaches_the_next_shaft_builds_nothing():
    sized = laid_out([pair(20, 140, 2, 20), pair(20, 60, 3, 30)], **light(10))
    assert sized.record is None and "room.shafts.2.3.gap" in failing(sized)


def test_bearings_that_run_into_each_other_build_nothing():
    sized = laid_out([pair(20, 30, 1, 10)], **light(1))
    assert sized.record is None and "room.shafts.1.2.bridge" in failing(sized)


def test_the_selector_is_made_of_the_same_parts_in_both_speeds():
    low, high = (arrangement(name).record.fork for name in ("low", "high"))
    assert high.middle - low.middle == pytest.approx(2 * low.selector.travel)
    assert (low.rail(), low.fork(), low.selector.sleeve()) == (
        high.rail(),
        high.fork(),
        high.selector.sleeve(),
    )


def test_the_d_flat_limits_a_printed_sun():
    stages, keys = ARRANGEMENTS["printed"]
    # The flat is 3 mm wide and 19.7 mm of it bears, against PETG's 40 MPa.
    assert arrangement("printed").findings.values["sun-1.flat_pressure"] == pytest.approx(
        12 * 250 / (9 * 19.7)
    )
    assert "sun-1.flat_safety" in failing(laid_out(stages, **(keys | light(0.45, 200))))


@pytest.mark.parametrize(
    ("stages", "keys", "key"),
    [
        ([ROW[0], pair(20, 40, 3, 18, type="bevel"), ROW[1]], {}, "stages.3.driver"),
        ([*SPEEDS, pair(37, 30, 2.5, 18, speed="top")], {}, "stages.3.speed"),
        (ROW, {"motor": "NEMA 99"}, "motor"),
        (ROW, {"shafts": [{}, {"thrust": 100}]}, "shafts.2.thrust"),
        (ROW, {"shafts": [{"bearing": "6205x"}]}, "shafts.1.bearing"),
        (ROW, {"shafts": [{"bearing": "6204", "end_diameter": 22}]}, "shafts.1.bearing"),
        ([WORM], {"shafts": [{"bearing": "6205"}]}, "shafts.1.bearing"),
    ],
)
def test_what_cannot_be_laid_out_is_refused_by_its_key(stages, keys, key):
    with pytest.raises(DesignError) as raised:
        laid_out(stages, **keys)
    assert raised.value.key == key


def test_the_gap_between_crossed_cylinders():
    disc = Envelope("disc", (0, -5, 0), axes.Y, 10, 100)
    assert axes.gap(disc, Envelope("over", (-90, 0, 70), axes.X, 180, 20)) == pytest.approx(10, abs=0.02)
    assert axes.gap(disc, Envelope("beside", (-90, 22, 0), axes.X, 180, 20)) == pytest.approx(7, abs=0.02)
    # Its lowest edge, at (60, 45), is 75 from the disc's axis; its nearest face grows towards the disc too.
    corner = Envelope("corner", (60, 0, 55), axes.X, 50, 20)
    assert 25 / 1.21 < axes.gap(disc, corner) <= 25
    assert axes.gap(disc, replace(corner, start=(30, 0, 35))) < 0
