"""Gearboxes at the edges of what a housing's usual proportions serve: very heavy, or very small."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearwright
from gearwright.assemblies.shaft import spacer_part
from gearwright.checks.making import making_findings
from gearwright.pipeline import assembled
from gearwright.sizing.drivetrain.shaft_assembly.assembly import Spacer
from gearwright.sizing.elements.joints.screws import Screw

SPUR, BEVEL, WORM = ({"type": name} for name in ("spur", "bevel", "worm"))


def gearbox(stages, ratio, duty, output=None, **keys):
    keys |= {"shafts": [{}] * len(stages) + [output]} if output else {}
    duty = {"speed": 1420, "life": 5000} | duty
    return gearwright.load({"kind": "gearbox", "stages": stages, "ratio": ratio, "duty": duty, **keys})


def failing(findings):
    return [check.name for check in findings.checks if not check.ok]


@given(st.integers(10, 120), st.floats(0.3, 11))
def test_a_spacer_of_up_to_eleven_bores_can_be_made_and_is_centred(bore, bores):
    part = spacer_part(Spacer(0.0, 1, round(bore * bores, 1), bore, bore + 8))
    assert not part.route.faults
    steps = part.shape[1].steps
    assert sum(step.length for step in steps) == pytest.approx(round(bore * bores, 1))
    assert steps[-1].fit and steps[-1].diameter == bore and steps[-1].length >= min(bores, 2) * bore - 0.1


@pytest.mark.slow
def test_a_long_cartridge_takes_standard_screws_and_its_holes_can_be_drilled():
    duty = {"torque": 178.5, "speed": 1000, "life": 100}
    sized = gearwright.size(gearbox([SPUR, BEVEL], 19.9, duty, housing={"mount": "lugs"}))
    assert not failing(sized.findings + making_findings(assembled(sized.resolved, sized.record)))
    (seat,) = (each for each in sized.record.layout.interior.seats if each.cartridge)
    screws = [piece.item for piece in sized.record.housing.pieces if isinstance(piece.item, Screw)]
    assert max(screw.length for screw in screws) <= 200 < seat.depth


@pytest.mark.slow
def test_a_plate_whose_bevel_lies_behind_a_shaft_goes_in_with_the_shafts():
    stages = [SPUR | {"center_distance": 110, "direction": -50}, BEVEL | {"ratio": 4, "module": 3}]
    design = gearbox(stages, 12, {"power": 1.5}, {"direction": "-x"}, housing={"style": "plates"})
    built = gearwright.build(design)
    assert not failing(built.findings)
    assert any("in mesh, with plate-left" in step for step in built.machine.assembly_steps)


@pytest.mark.slow
def test_a_lid_whose_bevel_lies_under_a_shaft_is_refused_with_a_change_that_cures_it():
    def failed(first, style, run=gearwright.build):
        stages = [SPUR | {"center_distance": 110} | first, BEVEL | {"ratio": 4, "module": 3}]
        design = gearbox(stages, 12, {"power": 1.5}, {"direction": "+z"}, housing={"style": style})
        return failing(run(design).findings)

    assert failed({"direction": -140}, "plates") == ["housing.trapped_plates", "assembly.blocked_paths"]
    assert not failed({}, "plates", gearwright.size)
    assert not failed({"direction": -140}, "contoured", gearwright.size)


@pytest.mark.slow
def test_low_plates_grow_until_their_dowels_have_room_beside_the_ports():
    duty, housing = {"power": 0.18, "life": 20000}, {"down": "-y", "style": "plates"}
    design = gearbox([BEVEL], 3.8, duty, {"direction": "+z"}, motor="IEC 63 B14", housing=housing)
    assert not failing(gearwright.build(design).findings)


@pytest.mark.slow
def test_a_worm_that_stands_on_its_end_is_drained_beside_its_lower_bearing():
    housing = {"mount": "flange", "down": "+x"}
    design = gearbox([WORM], 39.9, {"power": 3}, {"end": "flange"}, motor="IEC 100 B14", housing=housing)
    built = gearwright.build(design)
    assert not failing(built.findings)
    (drain,) = (piece for piece in built.record.housing.pieces if piece.name == "drain-plug")
    assert drain.frame.origin[0] + 7 > built.record.layout.interior.cavity.high[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("torque", "output", "housing", "count"),
    [
        (1100, {}, {"mount": "flange"}, "housing.feet.holes"),
        (6000, {"end": "flange"}, {"style": "split"}, "shafts.2.end-1.flange.screws.count"),
    ],
)
def test_a_flange_takes_as_many_screws_as_its_torque_needs(torque, output, housing, count):
    sized = gearwright.size(gearbox([SPUR], 4, {"torque": torque, "speed": 100}, output, housing=housing))
    assert not failing(sized.findings)
    assert sized.findings.values[count] > 8


@pytest.mark.slow
@pytest.mark.parametrize(("wall", "down"), [(15, "-z"), (20, "-z"), (12, "+x")])
def test_a_thick_wall_leaves_the_faces_of_a_worms_covers_free(wall, down):
    housing = {"style": "contoured", "wall": wall, "down": down}
    assert not failing(gearwright.build(gearbox([WORM], 20, {"power": 0.5}, housing=housing)).findings)


@pytest.mark.slow
def test_a_small_worm_in_narrow_plates_dips_in_its_oil_and_has_room_for_its_covers():
    duty = {"torque": 0.7, "speed": 4500, "life": 40}
    stage = WORM | {"module": 2, "wheel": {"teeth": 36}, "worm": {"starts": 4, "pitch_diameter": 20}}
    design = gearbox([stage], 9, duty, {"direction": "+x"}, motor="NEO", housing={"style": "plates"})
    assert not failing(gearwright.build(design).findings)


@pytest.mark.slow
def test_an_open_frames_first_wheel_keeps_its_bearing_out_of_a_wide_pilot():
    design = gearbox([SPUR], 2.2, {"power": 0.18}, motor="IEC 63 B5", housing={"style": "open"})
    built = gearwright.build(design)
    assert not failing(built.findings)
    assert built.findings.values["stages.1.center_distance"] > (95 + 22) / 2
