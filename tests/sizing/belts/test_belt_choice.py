"""What a belt drive sizes, holds and refuses."""

import math

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.inputs.validation import validate
from gearwright.sizing.kinds.belt_drive import BeltDriveDesign, size_belt_drive

TEN_HORSEPOWER = {"ratio": 1.5, "center_distance": 1000, "duty": {"power": "10 hp", "speed": 1750}}


def sized(**keys):
    return size_belt_drive(validate(BeltDriveDesign, keys))


@pytest.mark.parametrize(("belt", "size"), [("V", "belts"), ("flat", "width"), ("HTD", "width")])
def test_ten_horsepower_is_carried_with_no_belt_to_spare(belt, size):
    found = sized(belt=belt, **TEN_HORSEPOWER)
    values = found.findings.values
    assert found.findings.ok
    assert values["pull"] == pytest.approx(
        7457 / (math.pi * values["driver.pitch_diameter"] * 1750 / 60_000), 1e-4
    )
    less = values[size] - 1 if belt == "V" else 0.55 * values[size]
    assert not size_belt_drive(found.resolved.model_copy(update={size: less})).findings.ok


@settings(max_examples=80)
@given(
    st.sampled_from(["V", "flat", "GT2", "HTD"]),
    st.floats(-1, 2).map(lambda x: 2.4**x),
    st.none() | st.floats(0, 1).map(lambda x: 60 * 50**x),
    st.none() | st.floats(-3, 2).map(lambda x: 10**x),
    st.floats(0, 1).map(lambda x: 20 * 400**x),
)
def test_any_duty_is_refused_or_gives_a_closed_loop_that_resolves(belt, ratio, distance, power, speed):
    duty = power and {"power": power, "speed": speed}
    try:
        found = sized(belt=belt, ratio=ratio, center_distance=distance, duty=duty)
    except DesignError as error:
        assert any(character.isdigit() for character in error.cause)
        reject()  # so that only the drives that are sized count as examples
    values = found.findings.values
    small, large = sorted((values["driver.pitch_diameter"], values["driven.pitch_diameter"]))
    apart, lean = values["center_distance"], math.asin((large - small) / 2 / values["center_distance"])
    assert values["length"] == pytest.approx(
        2 * apart * math.cos(lean) + math.pi * (large + small) / 2 + lean * (large - small)
    )
    assert 2 * apart > values["driver.outside_diameter"] + values["driven.outside_diameter"]
    if found.findings.ok:
        assert values["ratio"] == pytest.approx(ratio, rel=0.0201)
        assert apart == pytest.approx(distance or apart, rel=0.0301)
    if duty:
        carried = (values["tight_tension"] - values["slack_tension"]) * values.get("belts", 1)
        assert carried * values["belt_speed"] / 1000 == pytest.approx(power * values["service_factor"])
        assert values["slack_tension"] > values["centrifugal_tension"]
    again = sized(**found.resolved.model_dump(mode="json", exclude_none=True))
    assert again.record == found.record and again.findings.ok == found.findings.ok


def test_given_values_are_held_though_they_fail():
    found = sized(section="A", belts=1, driver={"pitch_diameter": 101}, **TEN_HORSEPOWER).findings
    assert [found.values[name] for name in ("section", "belts", "driver.pitch_diameter")] == ["A", 1, 101]
    assert "rated_power" in [check.name for check in found.checks if not check.ok]


def test_a_duty_beyond_every_belt_fails_on_its_power():
    found = sized(belt="GT2", ratio=2, duty={"power": 200, "speed": 1000}).findings
    assert [check.name for check in found.checks if not check.ok] == ["rated_power"]
    assert found.values["pitch"] == 5


def test_a_peak_or_a_spectrum_governs_where_it_is_higher():
    def design_power(**duty):
        return sized(ratio=2, duty={"speed": 30_000 / math.pi / 10} | duty).findings.values["design_power"]

    assert design_power(torque=10, peak_torque=12) == pytest.approx(1.3)
    assert design_power(torque=10, peak_torque=30) == pytest.approx(3)
    assert design_power(torque=10, spectrum=[{"torque": 20, "share": 1}]) == pytest.approx(2.6)


def test_a_pulley_grows_to_take_its_bore():
    assert sized(belt="GT2", ratio=2).findings.values["driver.teeth"] == 20
    values = sized(belt="GT2", ratio=2, driver={"bore": 14}).findings.values
    assert values["driver.root_diameter"] > 15.5


def test_a_length_that_misses_the_centres_fails():
    found = sized(belt="GT2", length=200, center_distance=80, driver={"teeth": 20}, driven={"teeth": 20})
    assert found.findings.values["center_distance"] == pytest.approx(80) and found.findings.ok
    assert not size_belt_drive(found.resolved.model_copy(update={"length": 220.0})).findings.ok


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ({"ratio": None}, "ratio", "missing"),
        ({"duty": {"power": 1, "speed": 9000}}, "duty.speed", "0 to 30 m/s"),
        ({"belt": "flat", "duty": {"power": 1, "speed": 20_000}}, "duty.speed", "0 to 30 m/s"),
        ({"belt": "HTD", "duty": {"power": 1, "speed": 90_000}}, "duty.speed", "0 to 33 m/s"),
        ({"section": "B", "driver": {"pitch_diameter": 90}}, "driver.pitch_diameter", "Ø120 to Ø2500"),
        ({"belt": "GT2", "driver": {"teeth": 8}}, "driver.teeth", "12 to 300"),
        ({"belt": "GT2", "ratio": 40}, "driven.teeth", "12 to 300"),
        ({"center_distance": 20_000}, "center_distance", "693 to 3284"),
        ({"center_distance": 50}, "center_distance", "or more"),
        ({"length": 300}, "length", "693 to 3284"),
        ({"belt": "GT2", "pitch": 2, "length": 201}, "length", "Use 200 or 202"),
        ({"belt": "GT2", "length": 70, "driver": {"teeth": 40}}, "length", "or more"),
        ({"belt": "HTD", "pitch": 2}, "pitch", "3, 5, 8"),
        ({"section": "F-1"}, "section", "A, B, C, D"),
        ({"width": 10}, "width", "this is V"),
        ({"belt": "flat", "driven": {"teeth": 10}}, "driven.teeth", "this is flat"),
        ({"belt": "GT2", "pitch": 2, "print_allowance": 0.5}, "print_allowance", "no tips"),
        ({"driver": {"pitch_diameter": 80, "bore": 70}}, "driver.bore", "pulley"),
    ],
)
def test_refusals_name_the_key_and_the_range(keys, key, words):
    with pytest.raises(DesignError) as caught:
        sized(**{"ratio": 2} | keys)
    assert caught.value.key == key and words in str(caught.value)


def test_the_output_is_the_nominal_torque_after_losses():
    keys = {"driver": {"pitch_diameter": 100}, "driven": {"pitch_diameter": 250}}
    found = size_belt_drive(validate(BeltDriveDesign, {**keys, "duty": {"torque": 10, "speed": 1500}}))
    assert found.findings.values["output.torque"] == pytest.approx(10 * 2.5 * 0.95)
    assert found.findings.values["output.speed"] == pytest.approx(600)
    assert "output.torque" not in size_belt_drive(validate(BeltDriveDesign, keys)).findings.values


def test_a_metric_keyway_in_an_inch_bore_is_not_taken_for_a_thin_rim():
    keys = {"driver": {"pitch_diameter": 200, "bore": 19.05, "keyway": True}, "ratio": 2}
    warnings = " ".join(size_belt_drive(validate(BeltDriveDesign, keys)).findings.warnings)
    assert "inch bore" in warnings and "under the rim" not in warnings


@pytest.mark.parametrize(("ratio", "warns"), [(6, False), (12, True), (1 / 12, True)])
def test_a_ratio_that_wants_two_stages_is_warned_of(ratio, warns):
    found = sized(ratio=ratio, duty={"power": 1.5, "speed": 1450 * min(ratio, 1)})
    assert any("two stages" in warning for warning in found.findings.warnings) == warns
