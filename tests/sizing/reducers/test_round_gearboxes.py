"""Gearboxes in a round casing, mostly with their teeth held: what they report, and what they refuse."""

import math
import tomllib

import pytest

import gearwright
from gearwright.exporters.resolved import design_toml
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.drivetrain.measures import wall_measures


def stage(kind, **teeth):
    tables = {name: {"teeth": count} for name, count in teeth.items()}
    return {"type": kind, "module": 1, "face_width": 12, **tables}


SIMPLE = stage("planetary", sun=18, planet=27, ring=72)
STEPPED = stage("stepped-planetary", sun=18, planet=45, planet_2=18, ring=81)
WOLFROM = stage("wolfrom", sun=18, planet=27, planet_2=24, ring=72, ring_2=69)
DUTY = {"torque": 0.5, "speed": 1500, "life": 1000}
HOT = {"torque": 6, "speed": 12_000, "life": 100}


def sized(*stages, **keys):
    held = {"kind": "gearbox", "gear_material": "AISI 8620", "duty": DUTY, "stages": list(stages)}
    return gearwright.size(gearwright.load(held | keys))


def failing(result):
    return {check.code for check in result.findings.checks if not check.ok}


def warned(result, words):
    return any(words in warning for warning in result.findings.warnings)


def assert_sized_the_same_again(first):
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(first.resolved))))
    assert (again.record, again.resolved, again.ok) == (first.record, first.resolved, first.ok)


@pytest.fixture(scope="module")
def simple():
    return sized(SIMPLE | {"backlash": 0.1, "planet": {"teeth": 27, "bearing": "K10x13x13"}})


def test_the_published_wolfrom_loses_a_share_of_what_circulates():
    result = sized(WOLFROM)
    values = result.findings.values
    assert result.ok and values["ratio"] == pytest.approx(69) and not warned(result, "self-locks")
    # Seen from the carrier, which makes a fifth of a turn, the output turns 1/5 − 1/69.
    rolling = 69 * (1 / 5 - 1 / 69) * values["power"]
    assert 0.85 * rolling < values["stages.1.circulating_power"] < 1.05 * rolling
    assert 0.7 < values["stages.1.reverse_efficiency"] < values["stages.1.efficiency"] < 0.93
    assert values["stages.1.ring_2_mesh.tangential_force"] * 3 * 0.0345 >= values["output.torque"]
    assert_sized_the_same_again(result)


def test_a_wolfrom_whose_rings_hardly_differ_is_said_to_self_lock():
    result = sized(
        stage("wolfrom", sun=12, planet=60, planet_2=59, ring=132, ring_2=131),
        duty=DUTY | {"torque": 0.05},
        gear_material="POM",
    )
    assert result.findings.values["ratio"] == pytest.approx(1310)
    assert result.findings.values["back_drive_torque"] == "self-locking" and warned(result, "self-locks")


def test_a_wolfrom_that_may_brake_is_warned_of_its_greater_load():
    assert warned(sized(WOLFROM, duty=DUTY | {"reversing": True}), "While the input brakes")


def test_backlash_is_the_play_of_a_mesh_at_the_radius_of_the_planets(simple):
    values = simple.findings.values
    assert values["stages.1.output_backlash"] == pytest.approx(60 * math.degrees(0.1 / 22.5))
    assert values["stages.1.output_backlash"] <= values["output_backlash"] < values["output_backlash_most"]


def test_stiffness_is_less_than_that_of_the_teeth_or_the_output_shaft_alone(simple):
    values, minute = simple.findings.values, math.radians(1 / 60)
    # Two meshes in series for each planet, each of 20 N/(mm·µm) at the most, work at twice its pin's speed.
    teeth = 3 * 2 * 20e6 * 12 * 0.0225**2 * minute
    assert 0.1 * teeth < values["stages.1.torsional_stiffness"] < teeth
    shaft = simple.record.shafts[-1]
    between = abs(shaft.supports[1].at - shaft.supports[0].at)
    thickest, thinnest = (
        80 * math.pi * diameter**4 / 32 * minute for diameter in (shaft.bearing.bore, shaft.ends[0].diameter)
    )
    assert thinnest / shaft.length / 1.5 < values["torsional_stiffness"] < thickest / between


def test_a_stages_stiffness_is_that_of_its_teeth_by_iso_6336_and_of_its_pins_as_beams():
    plain = SIMPLE | {"planet": {"teeth": 27, "bearing": "plain"}, "backlash": 0}
    rigid = {"base": "AISI 1045", "elastic_modulus": 1e9}
    result = sized(plain, duty={"torque": 40, "speed": 10, "life": 10}, shaft_material=rigid)
    values, radius, cosine = result.findings.values, 22.5, math.cos(math.radians(20))

    def mesh(flexibility, name):
        """N/mm along the line of action: c′ = 0.8·C_B/q′, and cγ = c′·(0.75·ε + 0.25)."""
        pairs = 0.75 * values[f"stages.1.{name}.contact_ratio"] + 0.25
        return 1000 * 12 * 0.8 * 0.975 / flexibility * pairs * 207 / 206

    meshes = (
        mesh(0.04723 + 0.15551 / 18 + 0.25791 / 27, "sun_mesh"),
        mesh(0.04723 + 0.15551 / 27, "ring_mesh"),
    )
    # Each mesh takes half of a pin's force. The planet of 15 mm bears on its pin 2.5 mm from each end.
    teeth = sum(1 / (2 * cosine) ** 2 / each for each in meshes)
    span, arm, inertia = 16.3, 3.15, math.pi * values["stages.1.pin.diameter"] ** 4 / 64
    pin = arm**2 * (3 * span - 4 * arm) / (12 * 208_000 * inertia)
    stiffness = 3 * radius**2 / (teeth + pin) / 1000 * math.radians(1 / 60)
    assert values["stages.1.torsional_stiffness"] == pytest.approx(stiffness, rel=0.01)


def test_an_output_shaft_adds_its_twist_step_by_step():
    result = sized(SIMPLE, motor="NEMA 17")
    values, shaft = result.findings.values, result.record.shafts[-1]
    low, high, start, slender = shaft.seats[0].at, shaft.seats[-1].at, shaft.turned.start, 0.0
    for step in shaft.turned.steps:
        slender += max(min(start + step.length, high) - max(start, low), 0) / (
            math.pi * step.diameter**4 / 32
        )
        start += step.length
    added = 1 / values["torsional_stiffness"] - 1 / values["stages.1.torsional_stiffness"]
    assert added == pytest.approx(60 * math.degrees(1000 * slender / (207_000 / 2.6)), rel=0.01)


SPUR = {"module": 2, "face_width": 20, "backlash": 0.12, "pinion": {"teeth": 20}, "wheel": {"teeth": 60}}


def test_coupled_units_report_the_whole_train(simple):
    values, alone = sized(SIMPLE | {"backlash": 0.1}, SPUR).findings.values, simple.findings.values
    play = alone["output_backlash"] / 3 + 60 * math.degrees(0.12 / 60)
    assert (
        values["output_backlash"] == pytest.approx(play, rel=0.02) and play < values["output_backlash_most"]
    )
    teeth = 20 * 20 * (60 * math.cos(math.radians(20))) ** 2 * math.radians(1 / 60)
    assert (
        0 < values["torsional_stiffness"] < 1 / (1 / teeth + 1 / (9 * values["stages.1.torsional_stiffness"]))
    )
    assert values["back_drive_torque"] > 3 * alone["back_drive_torque"]


def test_the_teeth_of_a_pair_give_as_one_spring_on_the_base_circle():
    measures = wall_measures(sized(SPUR).record.train.stages[0], 1500)
    radius = 0.060 * math.cos(math.radians(20))
    assert 1 / measures.compliance == pytest.approx(20e6 * 20 * 207 / 206 * radius**2)
    assert measures.backlash[0] == pytest.approx(0.12 / 60)


@pytest.mark.slow
def test_a_flat_worm_locks_the_whole_train():
    worm = {"type": "worm", "module": 2, "worm": {"starts": 1, "pitch_diameter": 44}, "wheel": {"teeth": 40}}
    slow = {"torque": 0.1, "speed": 100, "life": 100}
    assert sized(SIMPLE, worm, duty=slow).findings.values["back_drive_torque"] == "self-locking"


def test_a_stage_before_another_counts_by_the_ratio_between(simple):
    values = sized(SIMPLE, SIMPLE).findings.values
    play = values["stages.2.output_backlash"] + values["stages.1.output_backlash"] / 5
    assert values["output_backlash"] == pytest.approx(play, rel=0.02)
    assert values["back_drive_torque"] > 4 * simple.findings.values["back_drive_torque"] > 0


@pytest.mark.parametrize(
    ("keys", "turns"), [(SIMPLE, -1 / 4), (STEPPED, -1 / 11.25)], ids=["simple", "stepped"]
)
def test_a_fixed_carrier_turns_the_ring_backwards(keys, turns):
    result = sized(keys | {"fixed": "carrier"})
    assert result.ok and result.record.train.turns(2) == pytest.approx(turns)
    assert result.findings.values["stages.1.planet.centrifugal_force"] == pytest.approx(0, abs=1e-9)


def test_a_floating_sun_shares_the_load_better(simple):
    floating = sized(SIMPLE | {"backlash": 0.1, "floating": True})
    key = "stages.1.sun_mesh.load_sharing_factor"
    assert floating.findings.values[key] == 1.05 < simple.findings.values[key]
    assert "sleeve-1" in {part["name"] for part in floating.report["parts"]}


def test_planets_are_rated_on_their_bearings_or_on_their_bare_pins(simple):
    # Each pin takes both meshes' forces: the torque of the carrier at its radius.
    values = simple.findings.values
    force = 1000 * 0.5 * 5 / 22.5 / 3 * values["stages.1.sun_mesh.load_sharing_factor"]
    borne = values["stages.1.planet.bearing.radial_force"] * values["stages.1.planet.bearing.rows"]
    assert borne == pytest.approx(force, rel=0.01)
    plain = SIMPLE | {"planet": {"teeth": 27, "bearing": "plain"}}
    assert "bush.pv" in failing(sized(plain, duty=HOT))


def test_a_cooler_takes_the_heat_that_the_casing_cannot_shed():
    keys = {"cooling": "cooler", "max_oil_temperature": 60}
    values = sized(SIMPLE, duty=HOT, housing=keys).findings.values
    shed = values["casing.heat_transfer"] * values["casing.area"] * (60 - 20) / 1000
    assert values["casing.cooling"] == "cooler" and values["casing.oil.volume"] > 0
    assert values["casing.cooler.power"] == pytest.approx(values["casing.heat"] - shed)


def test_a_jacket_keeps_the_oil_between_its_water_and_what_air_alone_would():
    jacket = sized(SIMPLE, duty=HOT, housing={"cooling": "jacket", "coolant_temperature": 30})
    values = jacket.findings.values
    in_air = 20 + 1000 * values["casing.heat"] / (17 * values["casing.area"])
    assert 30 < values["casing.oil.temperature"] < (30 + in_air) / 2
    assert "jacket-1" in {part["name"] for part in jacket.report["parts"]}


def test_a_flange_has_bearings_for_its_tilting_moment():
    result = sized(SIMPLE, shafts=[{}, {"end": "flange", "tilting_moment": 60}])
    values, shaft = result.findings.values, result.record.shafts[-1]
    span = abs(shaft.supports[1].at - shaft.supports[0].at) / 1000
    assert result.ok and values["shafts.2.rated_tilting_moment"] >= 60
    assert values["shafts.2.static_tilting_moment"] == pytest.approx(shaft.bearing.static_rating * span)
    held = {"end": "flange", "tilting_moment": 600, "bearing": shaft.bearing.designation}
    assert "bearing.static" in failing(sized(SIMPLE, shafts=[{}, held]))


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        (stage("planetary", sun=19, planet=21, ring=61), "stages.1.planet.count", "19/20/59"),
        (STEPPED | {"planet": {"teeth": 45, "count": 5}}, "stages.1.planet.count", "3 planets"),
        (WOLFROM | {"fixed": "carrier"}, "stages.1.fixed", "wolfrom"),
        (SIMPLE | {"planet": {"teeth": 27, "bearing": "6205"}}, "stages.1.planet.bearing", "none fits"),
    ],
    ids=["teeth", "count", "fixed", "bearing"],
)
def test_what_cannot_be_built_is_refused_by_its_key(keys, key, words):
    with pytest.raises(DesignError, match=words) as refusal:
        sized(keys)
    assert refusal.value.key == key


@pytest.mark.slow
def test_auto_takes_the_lightest_type_and_lists_the_others():
    result = sized({"type": "auto"}, ratio=40)
    values = result.findings.values
    listed = {values[key].split()[0] for key in values if key.startswith("search.") and "stage-1" in key}
    assert result.ok and {"wolfrom", "cycloidal"} <= listed
    masses = [sized({"type": kind}, ratio=40).report["mass"] for kind in ("wolfrom", "cycloidal")]
    assert result.report["mass"] <= 1.02 * min(masses)
    assert_sized_the_same_again(result)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "across", "mass"), [("servo-planetary", 70, 1.1), ("wheel-hub", 140, 3)])
def test_an_example_meets_its_target(name, across, mass):
    report = gearwright.size(gearwright.load(name)).report
    assert report["ok"] and report["mass"] <= mass
    assert max(report["values"]["size.x"], report["values"]["size.y"]) <= across + 1e-6
