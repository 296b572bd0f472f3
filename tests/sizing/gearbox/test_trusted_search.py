"""The search finds a train wherever there is one, and each objective wins at its own measure."""

import math
import tomllib

import numpy as np
import pytest

import gearwright
from gearwright.sizing.kinds.gearbox import trials
from support import examples

pytestmark = pytest.mark.slow


def sized(**keys):
    return gearwright.size(gearwright.load({"kind": "gearbox", **keys}))


def duties(count):
    rng = np.random.default_rng(15)
    for ratio, torque, speed in np.exp(rng.uniform(np.log([3, 2, 100]), np.log([25, 200, 3000]), (count, 3))):
        yield float(round(ratio, 1)), {"torque": float(round(torque, 1)), "speed": float(round(speed))}


MEASURES = {
    "mass": lambda found: found.report["mass"],
    "size": lambda found: math.prod(found.record.block.sides),
    "inertia": lambda found: found.findings.values["inertia"],
    "cost": lambda found: found.report["cost"],
}


@pytest.mark.parametrize(
    "design",
    [
        "gearbox",  # Its cheapest train comes of mending a miss in the search for the smallest.
        *(
            {"kind": "gearbox", "ratio": ratio, "duty": duty}
            for ratio, duty in [(12, {"power": 3, "speed": 1450}), *duties(2)]
        ),
    ],
)
def test_each_objective_wins_at_its_own_measure(design):
    found = {each: gearwright.size(gearwright.load(design, {"minimize": each})) for each in MEASURES}
    assert all(each.ok for each in found.values())
    for objective, measure in MEASURES.items():
        assert measure(found[objective]) == min(map(measure, found.values())), objective


@pytest.mark.parametrize(("ratio", "duty"), list(duties(3))[1:])
def test_a_lighter_duty_passes_where_a_heavier_one_does(ratio, duty):
    assert all(
        sized(ratio=ratio, duty=duty | {"torque": share * duty["torque"]}).ok for share in (1, 0.8, 0.1)
    )


def test_held_gears_pass_a_lighter_duty_though_its_lightest_shafts_bend_more():
    tables = gearwright.size(gearwright.load("gearbox")).resolved.model_dump(by_alias=True, exclude_none=True)
    held = {key: tables[key] for key in ("stages", "gear_material")}
    for lighter in ({"duty.life": 8000}, {"duty.power": 2.9}):
        assert gearwright.size(gearwright.load("gearbox", held | lighter)).ok, lighter


def test_a_light_duty_before_a_chain_leaves_its_bearings_room():
    assert sized(
        ratio=7.3, duty={"torque": 2, "speed": 1750}, stages=[{"type": "spur"}, {"type": "chain"}]
    ).ok


def test_the_objective_does_not_decide_whether_held_centres_have_a_train():
    duty = {"torque": 75, "speed": 900, "life": 100, "peak_torque": 200}
    assert sized(
        ratio=7.5, duty=duty, stages=[{"center_distance": 75}, {"center_distance": 105}], minimize="size"
    ).ok


def test_the_smallest_box_is_an_envelope_that_has_a_train():
    keys = {"ratio": 9, "duty": {"power": 2, "speed": 1450}}
    sides = sized(**keys, minimize="size").record.block.sides
    assert sized(**keys, envelope=list(sides)).ok


def test_an_envelope_that_only_a_flush_housing_fits_has_a_train():
    keys = {"ratio": 9, "duty": {"power": 2, "speed": 1450}}
    stages = sized(**keys).resolved.model_dump(by_alias=True, exclude_none=True)["stages"]
    gears = [{key: stage[key] for key in ("module", "face_width", "pinion", "wheel")} for stage in stages]
    sides = sized(**keys, stages=gears, gear_material="AISI 8620", housing={"flush": True}).record.block.sides
    found = sized(**keys, envelope=[math.ceil(side) for side in sides])
    assert found.ok and found.resolved.housing.flush


def test_an_envelope_too_narrow_for_feet_has_a_train_on_lugs():
    assert sized(ratio=16, duty={"power": 7.5, "speed": 1450}, envelope=[409, 173, 228]).ok


@pytest.mark.parametrize(("style", "distance"), [("contoured", 130), ("contoured", 260), ("split", 200)])
def test_gears_are_found_for_a_distance_from_input_to_output(style, distance):
    found = sized(
        ratio=9, duty={"power": 2, "speed": 1450}, center_distance=distance, housing={"style": style}
    )
    first, *_, last = (shaft.axis.origin for shaft in found.record.shafts)
    assert found.ok and math.dist(first, last) == pytest.approx(distance, abs=0.01)


@pytest.mark.parametrize(("name", "most"), [("race-baja", 8), ("baja", 24), ("conveyor", 11.2), ("robot", 1)])
def test_the_examples_are_as_light_as_their_users_ask(name, most):
    report = examples.sized(name).report
    assert report["ok"] and report["values"].get("mass_without_motors", report["mass"]) <= most
    if name == "race-baja":
        assert report["values"]["housing.oil.volume"] <= 0.6


def cure(found):
    assert not found.ok
    return next(each for each in found.findings.warnings if "came nearest" in each).partition(
        "A train passes "
    )[2]


def test_a_small_envelope_is_told_one_that_has_a_train():
    keys = {"ratio": 6, "duty": {"power": 2, "speed": 1450}, "stages": [{}, {"type": "chain", "ratio": 2}]}
    told = cure(sized(**keys, envelope=[60, 60, 60])).removeprefix("with ").removesuffix(".")
    assert sized(**keys, **tomllib.loads(told)).ok


def test_an_overloaded_open_frame_is_told_to_be_a_closed_housing():
    keys = {"ratio": 4, "duty": {"torque": 600, "speed": 300, "life": 5000}, "stages": [{}]}
    assert cure(sized(**keys, housing={"style": "open"})) == "in a closed housing, without housing.style."
    assert sized(**keys).ok


OVERLOADED = {"ratio": 4, "duty": {"torque": 600, "speed": 300, "life": 5000}, "stages": [{}]}
GEARED_DOWN = {"ratio": 200, "duty": {"torque": 5, "speed": 3000, "life": 5000}, "stages": [{}, {}, {}]}


@pytest.mark.parametrize(
    "keys", [OVERLOADED | {"process": "machine"}, GEARED_DOWN | {"motor": "NEO", "motor_count": 2}]
)
def test_an_open_frame_that_its_user_chose_is_told_so_whatever_else_is_given(keys):
    assert cure(sized(**keys, housing={"style": "open"})) == "in a closed housing, without housing.style."
    assert sized(**keys).ok


def test_a_laser_is_not_told_to_leave_out_the_open_frame_that_it_would_choose_again():
    assert cure(sized(**OVERLOADED, process="laser", housing={"style": "open"})).startswith("with 15% of")


def test_a_train_with_no_rival_is_not_measured(monkeypatch):
    measured = []
    monkeypatch.setattr(trials, "measure", lambda *arguments: measured.append(arguments) or 1.0)
    assert gearwright.size(gearwright.load("gearbox")).ok and not measured


def test_a_held_size_that_binds_is_named():
    keys = {"ratio": 3, "duty": {"power": 5, "speed": 500}}
    assert cure(sized(**keys, stages=[{"center_distance": 40}])) == "without stages.1.center_distance."
    assert sized(**keys, stages=[{}]).ok


def test_a_shaft_end_that_no_gears_can_mend_is_named_after_a_few_layouts(monkeypatch):
    laid, real = [], trials.size_given_gearbox
    monkeypatch.setattr(trials, "size_given_gearbox", lambda *a, **k: laid.append(a) or real(*a, **k))
    found = sized(ratio=4, duty={"power": 4, "speed": 400}, stages=[{}], shafts=[{}, {"end_diameter": 15}])
    assert cure(found) == "without shafts.2.end_diameter." and len(laid) <= 10
