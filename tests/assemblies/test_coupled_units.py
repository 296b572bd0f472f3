"""Trains that mix stages about one axis with others, as coupled units."""

import math

import pytest

import gearwright

SPUR = {"module": 1.5, "face_width": 12, "pinion": {"teeth": 20}, "wheel": {"teeth": 50}}
PLANETARY = {
    "type": "planetary",
    "module": 1.5,
    "face_width": 20,
    "sun": {"teeth": 15},
    "planet": {"teeth": 15},
}
TRAIN = {"kind": "gearbox", "duty": {"torque": 2, "speed": 300, "life": 200}, "stages": [SPUR, PLANETARY]}


def failing(result):
    return [check.name for check in result.findings.checks if not check.ok]


def test_the_last_table_is_the_outputs_and_the_jacket_is_the_round_units():
    keys = {"shafts": [{}, {}, {"end": "flange", "radial_force": 50}], "housing": {"cooling": "jacket"}}
    result = gearwright.size(gearwright.load(TRAIN | keys))
    assert result.ok and [each.end for each in result.resolved.shafts] == ["key", "key", "key", "flange"]
    assert [part["name"] for part in result.report["parts"] if "jacket" in part["name"]] != []


def test_the_bed_is_smaller_than_what_stands_on_it_and_no_unit_covers_its_screws():
    record = gearwright.size(gearwright.load(TRAIN)).record
    rooms = [unit.block.carried(frame) for unit, frame in zip(record.units, record.frames, strict=True)]
    bed = record.baseplate.pieces[0].item
    holes = next(each for each in bed.shape if hasattr(each, "mouths"))
    for x, y, _ in holes.mouths:
        apart = (max(e.low[0] - x, x - e.high[0], e.low[1] - y, y - e.high[1]) for e in rooms)
        assert min(apart) > 0.75 * holes.diameter
    assert math.prod(record.baseplate.block.sides[:2]) < 0.9 * math.prod(record.block.sides[:2])


@pytest.mark.slow
def test_a_hot_cycloid_behind_a_belt_gets_bearings_that_last_and_reports_its_own_measures():
    stages = [{"type": "belt", "drive": {"belt": "HTD"}}, {"type": "cycloidal"}]
    duty = {"torque": 0.8, "speed": 3000, "life": 2000}
    design = {"kind": "gearbox", "ratio": 40, "gear_material": "AISI 8620", "duty": duty, "stages": stages}
    result = gearwright.size(gearwright.load(design))
    values = result.findings.values
    assert failing(result) == []
    assert values["gears.output_backlash"] >= values["stages.2.output_backlash"]
    assert values["gears.back_drive_torque"] > 0 and "output_backlash" not in values
    assert gearwright.size(result.resolved).record == result.record


def test_a_plastic_suns_shaft_gets_a_coupling_as_thick_as_it_needs():
    keys = {
        "process": "print",
        "housing": {"style": "open"},
        "duty": {"torque": 0.25, "speed": 300, "life": 20},
    }
    found, thin = (
        gearwright.size(gearwright.load(TRAIN | keys | {"shafts": [{}, held]}))
        for held in ({}, {"end_diameter": 8})
    )
    assert "shafts.3.fatigue_safety" in set(failing(thin)) - set(failing(found))
    assert found.resolved.shafts[1].end_diameter == found.resolved.shafts[2].end_diameter > 8


@pytest.mark.slow
@pytest.mark.parametrize("stages", [[SPUR, PLANETARY], [PLANETARY, SPUR]])
def test_an_open_frame_and_a_round_unit_can_be_put_on_their_bed(stages):
    design = TRAIN | {"stages": stages, "housing": {"style": "open"}}
    assert failing(gearwright.build(gearwright.load(design))) == []


@pytest.mark.slow
def test_discs_stay_on_their_eccentric_when_their_unit_is_turned_to_suit_its_coupling():
    design = TRAIN | {"ratio": 30, "stages": [SPUR, {"type": "cycloidal"}]}
    assert failing(gearwright.build(gearwright.load(design))) == []
