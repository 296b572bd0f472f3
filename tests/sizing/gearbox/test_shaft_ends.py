"""The ends, bores, hubs and bearings of a gearbox's shafts."""

import math
from functools import cache

import numpy as np
import pytest

import gearwright
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.elements.bearings.catalogue import bearing, special_bearings, standard_bearings
from gearwright.sizing.kinds.gearbox.unit import lay_out
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.metal import Metal
from gearwright.sizing.parts.shapes import Bore, Keyseat, Step, Turned
from support.layouts import ARRANGEMENTS, failing, laid_out, light
from support.trains import design_of, pair

STAGES = [pair(25, 60, 2, 20, efficiency=1)]
TORQUE = 30 * 60 / 25


@cache
def with_output(**keys):
    return laid_out(STAGES, **light(30), shafts=[{}, keys])


@pytest.mark.parametrize("end", ["spline", "hex", "hollow", "flange"])
def test_each_end_passes_and_is_held_by_its_resolved_keys(end):
    sized = with_output(end=end)
    assert failing(sized) == set()
    assert lay_out(sized.resolved, sized.record.train).record == sized.record


def test_a_hexagon_is_sized_across_its_flats_and_its_corners_pass_the_bearing():
    sized = with_output(end="hex", end_diameter=19.05, end_length=20)
    values, factor = sized.findings.values, sized.resolved.rating.shaft_factor
    assert sized.record.shafts[1].bearings[1].bore > 19.05 / math.cos(math.radians(30))
    # Three flats, each with a triangle of pressure on its outer half.
    flat = 19.05 * math.tan(math.radians(30))
    moment = 3 * values["shafts.2.end-1.hexagon.pressure"] * 20 * (flat / 4) * (flat / 3)
    assert moment == pytest.approx(1000 * factor * TORQUE)


@pytest.mark.parametrize(
    ("end", "code"), [("hex", "hexagon.pressure"), ("spline", "spline.shear"), ("hollow", "key.")]
)
def test_too_small_an_end_fails(end, code):
    checks = with_output(end=end, end_diameter=8.0).findings.checks
    assert any(check.code.startswith(code) and not check.ok for check in checks)


def test_a_hollow_end_is_sealed_on_both_sides():
    layout = with_output(end="hollow").record
    assert all(seat.seal_diameter for seat in layout.interior.seats if seat.shaft == 2)


@pytest.mark.parametrize("bore", [None, 16, 25, 40])
def test_a_hollow_end_behind_a_bevel_is_blind_and_can_be_slotted(bore):
    keys = {"end": "hollow", "direction": "+x"} | ({"end_diameter": bore} if bore else {})
    stage = {"type": "bevel", "module": 3, "pinion": {"teeth": 20}, "wheel": {"teeth": 50}, "face_width": 22}
    sized = laid_out([stage], **light(15), shafts=[{}, keys])
    shaft = sized.record.shafts[1]
    assert failing(sized) == set()
    assert lay_out(sized.resolved, sized.record.train).record == sized.record
    assert any("its bore is blind" in warning for warning in sized.findings.warnings)
    assert not Part("shaft", shaft.shape, shaft.material).route.faults

    metal, key, mouth = Metal(shaft.shape), shaft.hollow.key, shaft.turned.start
    floor = shaft.hollow.diameter / 2 + key.section.hub_depth
    along = np.linspace(mouth + 2.5, mouth + key.length, 20)
    assert not metal.holds(np.array([(0, floor - 0.1, z) for z in along])).any()
    assert metal.holds(np.array([(0, floor + 1.5, z) for z in along])).all()
    assert metal.holds(np.array([(0, 0, mouth + shaft.hollow.depth + z) for z in (0.1, 8)])).all()


def test_a_lightly_loaded_hollow_shaft_is_wide_enough_to_ream():
    stage = {"type": "bevel", "module": 2, "pinion": {"teeth": 20}, "wheel": {"teeth": 30}, "face_width": 10}
    shafts = [{"bearing": "7208B"}, {"end": "hollow"}]
    shaft = laid_out([stage], **light(0.7), shafts=shafts).record.shafts[1]
    assert not Part("shaft", shaft.shape, shaft.material).route.faults


def test_a_hollow_end_that_has_no_room_fails_again_from_its_resolved_keys():
    sized = laid_out([pair(25, 15, 2, 20)], **light(5), shafts=[{}, {"end": "hollow", "end_diameter": 25}])
    assert "shafts.2.bore" in failing(sized)
    assert (sized.resolved.shafts[1].end_diameter, sized.resolved.shafts[1].end_length) == (25, None)


def test_an_automatic_bore_lightens_the_shaft_and_keeps_the_oil_in():
    solid, bored = (with_output(**keys).record.shafts[1] for keys in ({"bore": 0}, {"bore": "auto"}))
    hole = bored.hollow
    assert failing(with_output(bore="auto")) == set()
    assert hole.side == -bored.ends[0].way and hole.depth < bored.length - bored.ends[0].step.length
    saved = solid.weights()["shaft"].mass - bored.weights()["shaft"].mass
    assert saved == pytest.approx(7.85e-6 * math.pi / 4 * hole.diameter**2 * hole.depth, rel=0.01)


def test_a_bore_that_leaves_a_pinion_no_rim_fails():
    sized = laid_out([pair(17, 60, 2, 20)], **light(10), shafts=[{"bore": 20}])
    assert "shafts.1.bore" in failing(sized)


def test_a_splined_hub_is_shorter_than_a_keyed_one():
    def hub(joint):
        sized = laid_out([pair(25, 60, 3, 10)], **light(60), shafts=[{}, {"hubs": joint}])
        return sized.findings.values["shafts.2.wheel-1.hub_length"]

    assert hub("spline") < hub("key")


def test_the_side_that_a_belt_pulls_gets_the_heavier_bearing():
    sized = laid_out(STAGES, **light(30), shafts=[{"radial_force": 1500}])
    near, far = sized.record.shafts[0].bearings
    assert failing(sized) == set() and far.mass < 0.85 * near.mass
    assert sized.resolved.shafts[0].second_bearing == far.designation
    assert lay_out(sized.resolved, sized.record.train).record == sized.record


def test_a_bevel_between_bearings_is_not_cut_where_its_cutter_would_strike():
    stages, keys = ARRANGEMENTS["take-off"]
    assert laid_out(stages, **keys).findings.values["shafts.2.pinion-3.held"] in ("keyed", "splined")


def test_a_hob_clears_the_shoulders_beside_a_small_pinion():
    shaft = laid_out([pair(15, 90, 2, 20)], **light(20), shafts=[{"bearing": "6205"}]).record.shafts[0]
    (mount,), hob = shaft.cut, 63 / 2
    centre = mount.gear.root_diameter / 2 + hob
    beside = [(a, b, step.diameter / 2) for a, b, step in shaft.spans() if b <= mount.start or a >= mount.end]
    assert max(radius for *_, radius in beside) > mount.gear.root_diameter / 2
    for low, high, radius in beside:
        assert math.hypot(max(low - mount.end, mount.start - high), centre - radius) >= hob


def test_a_gearbox_chooses_from_the_users_table_and_saves_the_rows_that_it_uses(tmp_path):
    table = tmp_path / "own.csv"
    table.write_text("designation,d,D,B,C,C0\nA25,25,52,15,15000,8000\nA90,90,160,30,96000,71000\n")
    first = gearwright.size(design_of(STAGES, **light(30), bearing_table=str(table)))
    table.unlink()
    assert {keys.bearing for keys in first.resolved.shafts} == {"A25"}
    assert [row.designation for row in first.resolved.bearings] == ["A25"]
    assert gearwright.size(first.resolved).record == first.record


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"end": "spline", "end_diameter": 20.1}, "end_diameter"),
        ({"end": "hollow", "bore": 10}, "bore"),
        ({"second_bearing": "6205"}, "second_bearing"),
        ({"bearing": "6205", "second_bearing": "30205"}, "bearing"),
        ({"bearing": "F6904"}, "bearing"),
        ({"bearing": "NA4905"}, "bearing"),
    ],
)
def test_keys_that_cannot_be_met_are_named(keys, key):
    with pytest.raises(DesignError) as raised:
        with_output(**keys)
    assert raised.value.key == f"shafts.2.{key}"


def test_the_special_series_are_found_by_name_and_a_flange_changes_no_rating():
    assert bearing("608-2RS").bore == 8 and bearing("FR8").outside_diameter == pytest.approx(1.125 * 25.4)
    plain = {entry.designation: entry for entry in (*standard_bearings(), *special_bearings())}
    for entry in (entry for entry in special_bearings() if entry.flange_width):
        base = plain[entry.designation[1:]]
        assert (entry.dynamic_rating, entry.bore) == (base.dynamic_rating, base.bore)
        assert entry.flange_diameter > entry.outside_diameter


@pytest.mark.parametrize(("diameter", "length"), [(28, 50), (28, 45), (25, 40), (12, 24), (18, 36)])
def test_a_keyseat_never_just_touches_the_edge_of_a_relief(diameter, length):
    turned, *cuts = with_output(end_diameter=diameter, end_length=length).record.shafts[1].shape
    edges, start = [], turned.start
    for step in turned.steps:
        edges += [start + step.undercut_width, start + step.length - step.undercut_width] * bool(
            step.undercut
        )
        start += step.length
    ends = [at for cut in cuts if isinstance(cut, Keyseat) for at in (cut.start, cut.start + cut.length)]
    assert min(abs(end - edge) for end in ends for edge in edges) >= 0.1


def test_a_long_and_narrow_hollow_shaft_is_reamed():
    steps = (Step(35, 158),), (Step(22, 158, "bore", "H7"),)
    route = Part("shaft", (Turned(steps[0]), Bore(steps[1])), material("AISI 4140")).route
    assert not route.faults and "drill and reamer" in {cut.tool for cut in route.cuts}
