"""A laid-out gearbox's bent shafts, losses and oil, against closed forms and its own heat balance."""

import math
from functools import cache

import pytest

import gearwright
from gearwright.kinds import KINDS
from support import examples
from support.trains import TWO_SPUR, design_of, pair

POWER = 44.28 * 866.67 * math.pi / 30_000


def sized(stages=TWO_SPUR, **keys):
    return gearwright.size(design_of(stages, **keys))


@cache
def two_spur():
    return sized()


def test_the_misalignment_lies_between_those_of_plain_beams_of_the_thinnest_and_thickest_steps():
    result = two_spur()
    values, (_, lay, output) = result.report["values"], result.record.shafts
    mounts = {mount.name: mount for shaft in (lay, output) for mount in shaft.mounts}
    forces = {number: values[f"stages.{number}.tangential_force"] for number in (1, 2)}
    angle = math.radians(20)

    def slope(shaft, at, loads):
        """Of a simply supported beam whose E·I is 1, under (place, force) along the line of action."""
        low, high = (seat.load_center for seat in shaft.supports)
        span, x, total = high - low, at - low, 0.0
        for place, force in loads:
            b = high - place
            total += (
                force * b * (span**2 - b**2 - 3 * x**2) / (6 * span) + force * max(at - place, 0) ** 2 / 2
            )
        return total

    # The first mesh pushes the lay shaft at twice the pressure angle from the second.
    at, first, second = mounts["pinion-2"].at, *(force / math.cos(angle) for force in forces.values())
    unit = {
        lay.number: slope(lay, at, [(at, second), (mounts["wheel-1"].at, first * math.cos(2 * angle))]),
        output.number: slope(output, mounts["wheel-2"].at, [(mounts["wheel-2"].at, second)]),
    }
    bounds = [
        1000 * abs(sum(unit[s.number] / (207_000 * math.pi / 64 * size(s) ** 4) for s in (lay, output)))
        for size in (lambda s: max(step.diameter for step in s.turned.steps), lambda s: s.bearing.bore)
    ]
    assert bounds[0] < values["stages.2.shaft_misalignment"] < bounds[1] < 12 * bounds[0]


@pytest.mark.parametrize("method", ["agma", "iso"])
def test_an_offset_pinion_loads_one_end_of_its_face_whatever_a_default_says(method):
    rating = {"method": method, "pinion_offset": 0.0, "shaft_misalignment": 0.0}
    laid_out = sized(rating=rating).report["values"]
    steel = {"material": "AISI 8620"}
    alone = {"kind": "gear-pair", **TWO_SPUR[0], "rating": rating, "duty": {"torque": 44.28, "speed": 866.67}}
    alone |= {name: alone[name] | steel for name in ("pinion", "wheel")}
    centred = gearwright.size(gearwright.load(alone)).report["values"]["load_distribution_factor"]
    assert laid_out["stages.1.pinion_offset"] > 0.1
    assert laid_out["stages.1.load_distribution_factor"] > centred + 0.05


def test_a_centred_pair_is_not_misaligned_until_its_shaft_is_pulled():
    stages = [pair(21, 66, 2.5, 30)]
    centred = sized(stages).report["values"]["stages.1.shaft_misalignment"]
    pulled = sized(stages, shafts=[{"radial_force": 1500}]).report["values"]
    assert centred < 0.01 and pulled["stages.1.shaft_misalignment"] > 2 * centred


def test_auto_crowning_answers_the_bending_and_is_held_afterwards():
    crowned = [TWO_SPUR[0] | {"pinion": {"teeth": 19, "crowning": "auto"}}, TWO_SPUR[1]]
    first, plain = sized(crowned), two_spur().report["values"]
    values = first.report["values"]
    assert 0.002 <= first.resolved.stages[0].pinion.crowning < 0.02
    assert values["stages.1.load_distribution_factor"] < plain["stages.1.load_distribution_factor"] - 0.05
    assert gearwright.size(first.resolved).report["values"] == values


def test_the_losses_add_up_heat_the_oil_and_come_off_the_output():
    values = two_spur().report["values"]
    parts = [values[f"losses.{name}"] for name in ("teeth", "bearings", "seals", "churning")]
    assert all(part > 0 for part in parts)
    assert sum(parts) == pytest.approx(values["power_loss"]) == pytest.approx(values["housing.heat"])
    assert parts[0] == pytest.approx(values["stages.1.mesh_loss"] + values["stages.2.mesh_loss"])
    assert values["efficiency"] == pytest.approx(1 - values["power_loss"] / POWER)
    assert values["output.torque"] == pytest.approx(44.28 * values["ratio"] * values["efficiency"])
    shed = values["housing.heat_transfer"] * values["housing.area"] * (values["housing.oil.temperature"] - 20)
    assert shed == pytest.approx(1000 * values["power_loss"], rel=1e-5)
    assert 0 <= values["oil.rated_temperature"] - values["housing.oil.temperature"] <= 10
    assert 0.95 < values["efficiency"] < 0.98  # Catalogues give 0.96 to 0.97 for two stages.


def test_given_efficiencies_are_the_whole_loss():
    values = sized([stage | {"efficiency": 0.95} for stage in TWO_SPUR]).report["values"]
    assert values["efficiency"] == pytest.approx(0.95**2)
    assert values["power_loss"] == pytest.approx(POWER * (1 - 0.95**2))


def test_a_thicker_oil_drags_more_and_a_given_oil_is_held():
    thin, thick = (
        sized(TWO_SPUR[1:], rating={"oil_viscosity": grade}).report["values"] for grade in (68, 680)
    )
    assert (thin["oil.grade"], thick["oil.grade"]) == ("ISO VG 68", "ISO VG 680")
    assert thick["losses.churning"] > 3 * thin["losses.churning"]
    assert thick["stages.1.film_thickness"] > 2 * thin["stages.1.film_thickness"]


def test_faster_gears_get_a_thinner_oil_and_a_worm_a_thick_one():
    def grade(stages, speed):
        return sized(stages, duty={"torque": 10, "speed": speed, "life": 500}).resolved.rating.oil_viscosity

    worm = [{"type": "worm", "ratio": 10}]
    assert grade([pair(25, 50, 2, 20)], 9000) < grade([pair(25, 50, 2, 20)], 300) < grade(worm, 900) == 460


def test_a_held_temperature_that_the_oil_exceeds_is_named():
    assert any(
        "rated in oil at 20 °C" in each for each in sized(rating={"temperature": 20}).report["warnings"]
    )


def test_a_spectrum_heats_the_oil_as_its_mean_torque_does():
    levels = [{"torque": 44.28, "share": 1}, {"torque": 4.428, "share": 99}]
    values = sized(duty={"speed": 866.67, "life": 1000, "spectrum": levels}).report["values"]
    assert values["losses.teeth"] == pytest.approx(
        0.109 * (values["stages.1.mesh_loss"] + values["stages.2.mesh_loss"])
    )
    assert values["housing.heat"] == pytest.approx(values["power_loss"])


def test_a_further_output_gives_its_share_of_the_power_less_its_stages_losses():
    values = examples.sized("baja").report["values"]
    first, bevel = (values[f"stages.{n}.wheel.teeth"] / values[f"stages.{n}.pinion.teeth"] for n in (1, 3))
    assert values["outputs.2.speed"] == pytest.approx(866.67 / first / bevel)
    assert values["outputs.2.torque"] == pytest.approx(0.37 * 44.28 * first * bevel * 0.9554 * 0.9652)
    assert "outputs.2.torque" in KINDS["gearbox"].answer
    assert "outputs.2.torque" not in two_spur().report["values"]
