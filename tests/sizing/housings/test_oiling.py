"""The oil in each mounting position: its level, its ports, and its way to every bearing."""

import math
from dataclasses import replace

import numpy as np
import pytest

import gearwright
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.housings.oil import block_sump, oil_bath
from gearwright.sizing.parts.process.metal import Metal
from support.layouts import ARRANGEMENTS, ROW, failing, light
from support.trains import design_of

POSITIONS = ["-z", "+z", "-x", "+x", "-y", "+y"]


def sized(stages=ROW, speed=1400, **housing):
    return gearwright.size(design_of(stages, **light(15, speed), housing=housing))


def upwards(down):
    return np.eye(3)["xyz".index(down[1])] * (1 if down[0] == "-" else -1)


def heights(body, up):
    return sorted(up.sum() * each for each in axes.extent(body, int(abs(up).argmax())))


@pytest.mark.parametrize("style", ["contoured", "split", "plates"])
@pytest.mark.parametrize("down", POSITIONS)
def test_in_any_position_each_stage_dips_and_the_ports_lie_in_order(style, down):
    found, up = sized(style=style, down=down), upwards(down)
    assert not failing(found)
    level = found.findings.values["housing.oil.level"]
    gears = [body for body in found.record.layout.interior.envelopes if body.tooth_depth]
    for stage in (1, 2):
        assert any(heights(gear, up)[0] + gear.tooth_depth <= level for gear in gears if gear.stage == stage)
    pieces = {each.name: each for each in found.record.housing.pieces}
    drain, breather = (up @ pieces[name].frame.origin for name in ("drain-plug", "breather"))
    assert drain < min(heights(gear, up)[0] for gear in gears) + 12 and drain < level < breather
    if "sight-glass" in pieces:
        assert up @ pieces["sight-glass"].frame.origin == pytest.approx(level)
    else:
        dipstick = pieces["breather"]
        assert 2 <= level - up @ dipstick.frame.point(dipstick.item.bounds[0, 2]) <= 5


@pytest.mark.parametrize("down", ["-z", "+x"])
def test_a_bearing_above_the_oil_has_an_open_way_past_its_outer_ring(down):
    found, up = sized(down=down), upwards(down)
    fed = [
        seat
        for seat in found.record.layout.interior.seats
        if found.findings.values[f"housing.oil.bearing-{seat.name}"] == "feed"
    ]
    assert len(fed) >= 4 and not found.record.housing.dry
    for seat in fed:
        shell = found.record.housing.pieces[int(seat.axis.direction[1] > 0)]
        outside, behind = seat.bore / 2 + 1, seat.depth + seat.end_float + 0.7
        way = [(outside, depth) for depth in np.linspace(0.1, behind, 20)]
        way += [(radius, behind) for radius in np.linspace(0, outside, 40)]
        for side, blocked in ((up, False), (-up, False), (np.cross(up, (0, 1, 0)), True)):
            points = [shell.frame.own_point(seat.axis.point(depth) + radius * side) for radius, depth in way]
            assert Metal(shell.item.shape).holds(np.array(points)).any() == blocked
        assert not shell.item.route.faults


def test_gears_too_slow_to_splash_get_oil_up_to_their_bearings():
    found = sized(speed=100)
    assert found.findings.values["housing.oil.splash"] < 2
    assert {seat.shaft for seat in found.record.housing.dry} <= {1}  # The input may be folded up.


def test_only_the_upper_bearings_of_upright_shafts_are_greased():
    assert {seat.name for seat in sized(down="+y").record.housing.dry} == {"1-a", "2-a", "3-a"}


def test_a_cartridge_above_the_oil_has_a_gutter_and_a_hole_between_its_bearings():
    stages, keys = ARRANGEMENTS["bevel-first"]
    found = gearwright.size(design_of(stages, **keys, housing={"style": "split"}))
    (seat,) = (each for each in found.record.layout.interior.seats if each.cartridge)
    (piece,) = (each for each in found.record.housing.pieces if each.name.startswith("cartridge"))
    assert found.findings.values[f"housing.oil.bearing-{seat.name}"] == "feed"
    depths = np.arange(seat.cartridge.depth + seat.bearing.width, seat.depth - seat.bearing.width, 0.5)
    radii = np.linspace(0, seat.bore / 2, 30)[:, None] * (0, 0, 1)
    metal = Metal(piece.item.shape)
    lines = (np.array([piece.frame.own_point(each) for each in seat.axis.point(at) + radii]) for at in depths)
    assert any(not metal.holds(line).any() for line in lines) and not piece.item.route.faults


def test_the_checks_fail_on_a_starved_bearing_and_on_a_housing_that_is_full():
    found = sized(style="plates", down="-y")
    interior, up, level = found.record.layout.interior, (0, 1, 0), found.findings.values["housing.oil.level"]

    def failed(seats, level):
        bath = oil_bath(replace(interior, seats=seats), block_sump(interior.cavity, up, level), 0)
        return {check.code for check in bath.findings.checks if not check.ok}

    racing = tuple(replace(seat, speed=0.9 * seat.bearing.greatest_speed) for seat in interior.seats)
    assert failed(interior.seats, level) == set()
    assert failed(racing, level) == {"oil.bearings"}
    assert failed(interior.seats, math.floor(interior.cavity.high[1] - 1)) == {"oil.air"}


def test_coupled_units_have_one_position():
    stages = [ROW[0], ARRANGEMENTS["planetary"][0][1]]
    with pytest.raises(DesignError) as raised:
        gearwright.size(design_of(stages, **light(3), housing={"down": "+x"}))
    assert raised.value.key == "housing.down"
