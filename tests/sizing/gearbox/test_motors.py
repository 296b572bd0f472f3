"""Motors: their table, each way of bolting one on, and the load on their shafts."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearwright
from gearwright.checks.making import making_findings
from gearwright.kinds import find_kind
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.elements.motors.catalogue import CustomMotor, motor_names, motor_of
from gearwright.sizing.elements.motors.pinions import MotorPinions
from gearwright.sizing.kinds.gearbox.shaft_rating import tooth_loads

PAIR = {"module": 1.25, "face_width": 10, "pinion": {"teeth": 18}, "wheel": {"teeth": 60}}
OPEN = {"housing": {"style": "open"}}


def design(motor, torque=1.5, stage=PAIR, **keys):
    duty = {"torque": torque, "speed": 1400, "life": 50}
    own = {"kind": "gearbox", "motor": motor, "duty": duty, "gear_material": "AISI 8620", "stages": [stage]}
    return gearwright.load(own | keys)


def assembled(result):
    return find_kind("gearbox").assemble(result.record)


def failing(result):
    return {check.name for check in result.findings.checks if not check.ok}


@pytest.mark.parametrize(
    ("name", "shaft", "length", "circle", "pilot", "outside"),
    [
        # Motovario's catalogue
        ("IEC 90 B5", 24, 50, 165, 130, 200),
        ("iec112b5", 28, 60, 215, 180, 250),
        ("IEC 112 B14", 28, 60, 130, 110, 160),
        # In inches: 5/8, 2 1/16, 5 7/8, 4 1/2 and 6 1/2
        ("NEMA 56C", 15.875, 52.39, 149.225, 114.3, 165.1),
        # A square of 31 mm
        ("NEMA 17", 5, 24, 31 * math.sqrt(2), 22, 42.3),
    ],
)
def test_a_motor_has_its_published_sizes(name, shaft, length, circle, pilot, outside):
    own = motor_of(name)
    found = own.shaft_diameter, own.shaft_length, own.bolt_circle, own.pilot_diameter, own.flange_diameter
    assert found == pytest.approx((shaft, length, circle, pilot, outside), abs=0.01)


def test_every_motor_of_the_table_could_be_a_users_own():
    frames = 56, 63, 71, 80, 90, 100, 112, 132, 160, 180
    assert {f"IEC {frame} {form}" for frame in frames for form in ("B5", "B14")} <= {*motor_names()}
    for name in motor_names():
        assert motor_of(CustomMotor(base=name)) == motor_of(name)


@settings(max_examples=50, derandomize=True)
@given(st.sampled_from(motor_names()), st.integers(2, 4), st.floats(1, 5))
def test_motors_round_a_wheel_clear_each_other(name, count, roomier):
    pinions = MotorPinions(motor_of(name), count)
    distance = roomier * pinions.least_distance
    places = distance * np.exp(1j * np.array(pinions.fan(distance)))
    apart = np.abs(places[:, None] - places)[np.triu_indices(count, 1)]
    assert apart.min() == pytest.approx(pinions.motor.widest + 2)


@pytest.mark.parametrize(
    ("motor", "keys", "key"),
    [
        ("IEC 85 B5", {}, "motor"),
        ({"shaft_diameter": 8}, {}, "motor.shaft_length"),
        ({"base": "NEO", "bolt_circle": 20}, {}, "motor.bolt_circle"),
        ({"base": "NEO", "screw": "M7.3"}, {}, "motor.screw"),
        (None, {"motor_count": 2}, "motor_count"),
        ("NEO", {"motor_count": 2, "housing": {"style": "split"}}, "housing.style"),
        ("NEO", {"motor_count": 2, "ratio": 90, "stages": [{"type": "planetary"}] * 4}, "motor_count"),
        ("NEO", OPEN | {"shafts": [{"end_diameter": 10}]}, "shafts.1"),
        ("NEO", {"shafts": [{"both_ends": True}]}, "shafts.1.both_ends"),
    ],
)
def test_what_cannot_be_bolted_on_is_refused_by_its_key(motor, keys, key):
    with pytest.raises(DesignError) as error:
        gearwright.size(design(motor, **keys))
    assert error.value.key == key


@pytest.mark.parametrize(
    ("motor", "keys", "shaft"),
    [
        ("IEC 71 B14", {}, "motor-shaft"),
        ("56C", {"housing": {"style": "split"}}, "motor-shaft"),
        ("CIM", OPEN, "shaft-1"),
        ("NEO", {"motor_count": 2}, "shaft-1"),
        ("NEO", OPEN | {"motor_count": 2}, "shaft-1"),
    ],
)
def test_a_motor_is_bought_centred_and_left_out_of_one_mass(motor, keys, shaft):
    result = gearwright.size(design(motor, **keys))
    machine = assembled(result)
    assert not failing(result)
    assert making_findings(machine).ok
    assert all(chain.ok for chain in machine.chains)
    assert any("motor" in chain.name and "spigot" in chain.name for chain in machine.chains)
    assert machine.parts["motor"].bought
    assert machine.parts[shaft].bought
    own = sum(each.part.mass for each in machine.instances if each.part.name not in ("motor", shaft))
    assert result.report["values"]["mass_without_motors"] == pytest.approx(own, rel=1e-3)
    assert gearwright.size(result.resolved).record == result.record


def test_two_motors_share_the_torque_and_both_push_the_wheel():
    result = gearwright.size(design("NEO", 3, motor_count=2))
    values = result.report["values"]
    force = 2000 * 1.5 / (18 * 1.25) / math.cos(math.radians(20))
    pinions = result.record.layout.motors
    assert pinions.force == pytest.approx(force, rel=1e-6)
    assert values["motor.count"] == 2

    wheel, run = result.record.shafts[0].mounts[0], result.record.train.runs[0]
    loads = list(tooth_loads(wheel, run))
    assert abs(sum(each.torque for each in loads)) == pytest.approx(3 * 60 / 18, rel=0.03)
    # Their bodies, Ø60, stand 2 mm apart on a circle of the centre distance.
    half = math.asin(31 / 48.75)
    assert abs(sum(complex(*each.force[:2]) for each in loads)) == pytest.approx(
        2 * force * math.cos(half), rel=0.03
    )


def test_a_motors_shaft_fails_where_it_is_overloaded():
    assert not failing(gearwright.size(design("NEO", 1.5, **OPEN)))
    weak = {"base": "NEO", "radial_force": 100}
    assert failing(gearwright.size(design(weak, 1.5, **OPEN))) == {"motor.radial_force"}
    assert "motor.shaft_safety" in failing(gearwright.size(design("NEO", 10, **OPEN)))
    short = {"base": "NEO", "shaft_length": 14}
    assert "motor.room.hub" in failing(gearwright.size(design(short, 1.5, **OPEN)))


@pytest.mark.slow
@pytest.mark.parametrize(("motor", "keys"), [("NEO", {"motor_count": 3}), ("IEC 71 B5", {})])
def test_a_geared_motor_turns_and_can_be_put_together(motor, keys):
    result = gearwright.build(design(motor, **keys))
    assert result.ok, failing(result)
    parts = [each["part"] for each in result.report["instances"]]
    assert parts.count("motor") == keys.get("motor_count", 1)


@pytest.mark.slow
@pytest.mark.parametrize(("then", "ratio"), [("planetary", 12), ("bevel", 9)])
def test_several_motors_drive_any_stage_through_the_pair_that_joins_them(then, ratio):
    stages = [PAIR, {"type": then}]
    result = gearwright.build(design("NEO", 3, motor_count=2, ratio=ratio, stages=stages))
    assert [check.remedy for check in result.findings.checks if not check.ok] == []
    assert [each.part.name for each in result.machine.instances].count("motor") == 2
    assert result.report["values"]["output.speed"] == pytest.approx(1400 / ratio, rel=0.02)
    assert ("bed" in result.parts) == (then == "planetary")  # A bevel shares the motors' housing.
    if bed := result.parts.get("bed"):
        assert bed.route.stock.form == "plate" and bed.mass < bed.route.stock.mass < 2 * bed.mass


def test_several_motors_stand_on_a_greased_shell_that_is_milled_in_two_set_ups():
    result = gearwright.size(design("NEO", 3, motor_count=2))
    machine = assembled(result)
    assert not failing(result) and result.resolved.housing.style == "contoured"
    assert [each.station for each in machine.parts["shell-front"].route.setups] == ["mill", "mill"]
    assert not {"drain-plug", "breather"} & {each.name for each in machine.instances}
    assert all("-2" in part.designation for part in machine.parts.values() if part.name.startswith("bearing"))


@pytest.mark.parametrize("count", [2, 3])
def test_a_foot_s_screw_and_its_key_go_in_under_the_motors(count):
    unit = gearwright.size(design("NEO", 3, motor_count=count)).record
    footing, seats = unit.housing.footing, unit.layout.interior.motor_seats
    screw = footing.screws.screw
    lifted = footing.screws.grip + screw.length + screw.size.head_height + 20  # with a key's short arm
    for x, _, z in footing.points:
        for seat in seats:
            across, _, height = seat.axis.origin
            apart = math.hypot(across - x, max(height - z - lifted, 0))
            assert apart > (seat.motor.widest + screw.size.head_diameter) / 2


def test_a_pinion_reaches_back_to_a_shaft_that_is_too_short_for_its_teeth():
    result = gearwright.size(design({"base": "NEO", "shaft_length": 24}, 1.5, motor_count=2))
    low, high = assembled(result).parts["pinion-1"].bounds[:, 2]
    assert not failing(result) and result.resolved.housing.style == "contoured"
    assert low < -8 and high == result.record.layout.motors.mount.gear.face_width


@pytest.mark.slow
@pytest.mark.parametrize(("first", "ratio"), [("bevel", 6), ("worm", 40), ("planetary", 15), ("idler", 6)])
def test_a_first_stage_with_one_input_gets_a_pair_that_gathers_the_motors(first, ratio):
    shafts = [{}] * (2 if first == "idler" else 1) + [{"end_length": 31}]
    asked = design("NEO", 1, motor_count=2, ratio=ratio, stages=[{"type": first}], shafts=shafts)
    result = gearwright.size(asked)
    assert not failing(result) and any("gather the motors" in each for each in result.findings.warnings)
    assert [each.type for each in result.resolved.stages] == ["spur", first]
    assert result.resolved.shafts[len(shafts)].end_length == 31
    assert result.report["values"]["output.speed"] == pytest.approx(1400 / ratio, rel=0.021)
    assert gearwright.size(result.resolved).record == result.record
