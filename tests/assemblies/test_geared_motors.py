"""Geared motors as a catalogue offers them: each is sized from its duty, built, and can be put together."""

import numpy as np
import pytest

import gearwright
from gearwright.sizing.drivetrain.space.axes import Z

pytestmark = pytest.mark.slow


def design(types, ratio, power, motor=None, output=None, **housing):
    keys = {
        "kind": "gearbox",
        "ratio": ratio,
        "duty": {"power": power, "speed": 1450, "life": 20000},
        "stages": [{"type": each} for each in types.split()],
        "shafts": [*({} for _ in types.split()), output or {}],
        "housing": housing,
    }
    return gearwright.load(keys | ({"motor": motor} if motor else {}))


def failing(result):
    return {check.name: check.remedy for check in result.findings.checks if not check.ok}


@pytest.mark.parametrize(
    ("types", "ratio", "power", "motor"),
    [
        ("spur", 2, 22, "IEC 180 B5"),  # The key of the thinnest end would crush the coupling.
        ("helical", 4, 18.5, "IEC 180 B5"),  # The motor's weight would tilt the bores of any shells.
        ("planetary", 5, 15, "IEC 160 B5"),
    ],
)
def test_the_largest_motors_have_a_gearbox_at_their_rated_power(types, ratio, power, motor):
    found = gearwright.size(design(types, ratio, power, motor))
    assert not failing(found)
    assert gearwright.size(found.resolved).record == found.record


BUILT = {
    "ports behind a bell": ("helical", 4, 0.75, "IEC 80 B5", {}, {"mount": "flange"}),
    "a motor above plates": ("spur", 3, 7.5, "IEC 132 B5", {}, {"style": "plates", "down": "+y"}),
    "a long bell on a small casing": ("planetary", 4, 7.5, "IEC 132 B14", {}, {}),
    "a motor's screws over the bell's flange": ("bevel helical", 8.4, 0.6, "NEMA 34", {}, {}),
    "a bevel's key deep in its housing": ("spur bevel", 9, 2, None, {"direction": "-z"}, {}),
    "a long hollow shaft": ("bevel", 2.4, 0.1, None, {"end": "hollow", "end_diameter": 8}, {}),
    "a level wheel behind a worm": ("spur worm", 40, 0.12, None, {"direction": "+x"}, {}),
}


@pytest.mark.parametrize("name", BUILT)
def test_it_can_be_made_and_put_together(name):
    *keys, housing = BUILT[name]
    assert not failing(gearwright.build(design(*keys, **housing)))


def test_a_motor_that_hides_the_oil_ports_is_warned_of():
    def warned(**housing):
        found = gearwright.size(design("helical", 4, 0.75, "IEC 80 B5", **housing))
        return any("to change the oil" in each for each in found.findings.warnings)

    assert warned(mount="flange") and not warned()


def test_the_output_of_a_lone_bevel_stage_leaves_as_asked():
    found = gearwright.size(design("bevel", 3, 2, output={"direction": "+z"}))
    output = found.record.shafts[-1]
    assert not failing(found) and np.allclose(output.axis.outward(output.ends[0].way), Z)


def test_a_worm_before_a_spur_stage_lies_level_in_contoured_shells():
    found = gearwright.size(design("worm spur", 100, 0.37))
    assert not failing(found) and found.resolved.housing.style == "contoured"
    assert not any(shaft.axis.direction[2] for shaft in found.record.shafts)


def test_a_split_housing_refuses_a_wheel_that_could_not_be_laid_in():
    with pytest.raises(gearwright.DesignError, match="cannot be laid into") as caught:
        gearwright.size(design("helical worm", 100, 0.37, output={"direction": "+x"}, style="split"))
    assert caught.value.key == "shafts.3.direction"


def test_pinions_on_motors_stay_by_their_wall_before_a_bevel():
    duty, stages = {"torque": 1.2, "speed": 5000, "life": 30}, [{"type": "bevel"}]
    keys = {"kind": "gearbox", "motor": "NEO", "motor_count": 2, "ratio": 6, "duty": duty, "stages": stages}
    motors = gearwright.size(gearwright.load(keys)).record.layout.motors
    assert motors.stand_off(0) + motors.mount.gear.face_width < motors.motor.shaft_length
