"""Printed reducers with a belt or a pair of gears before their axis or after it."""

import json
import math
import tomllib

import numpy as np
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st

import gearwright
from gearwright.exporters.resolved import design_toml
from support.prints import hanging, read, signed_ratio
from support.sheets import sheet_faults
from support.worst_limits import WorstLimits, links_off_the_sheets

PRINTED = {"kind": "gearbox", "process": "print", "duty": {"torque": 0.12, "speed": 300, "life": 100}}
PLANETS = {"type": "planetary", "module": 1, "face_width": 20, "sun": {"teeth": 18}, "planet": {"teeth": 18}}
BELT, SPUR, HELICAL = {"type": "belt"}, {"type": "spur"}, {"type": "helical"}


def train(ratio, *stages, **keys):
    return {"motor": "NEMA 17", **PRINTED, "ratio": ratio, "stages": list(stages), **keys}


def whole_ratio(design):
    """With its sign, from the teeth."""

    def own(keys):
        if keys.drive:
            return keys.drive["driven"]["teeth"] / keys.drive["driver"]["teeth"]
        return -keys.wheel.teeth / keys.pinion.teeth if keys.pinion else signed_ratio(keys)

    return math.prod(map(own, design.stages))


def sound(design):
    """Sized: it passes, is all printed or bought, has its ratio, and is sized the same again."""
    result = gearwright.size(gearwright.load(design))
    assert [check.name for check in result.findings.checks if not check.ok] == []
    assert {part["process"] for part in result.report["parts"]} == {"print", "buy"}
    assert abs(whole_ratio(result.resolved)) == pytest.approx(design["ratio"], rel=0.02)
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(result.resolved))))
    assert (again.record, again.resolved) == (result.record, result.resolved)
    return result


def test_a_motor_beside_the_casing_drives_it_by_a_belt_and_gears_lead_on_to_a_joint():
    result = sound(train(16, BELT | {"ratio": 2}, PLANETS, SPUR))
    values = result.report["values"]
    assert values["mass_without_motors"] < 0.7
    assert values["stages.1.center_distance"] > values["casing.diameter"] / 2 + 42.3 / 2
    # Each stage's play and give reach the output through the ratio after it.
    after = {1: values["ratio"] / values["stages.1.ratio"], 2: values["stages.3.ratio"], 3: 1}
    play = sum(values[f"stages.{n}.output_backlash"] / ratio for n, ratio in after.items())
    give = sum(1 / values[f"stages.{n}.torsional_stiffness"] / ratio**2 for n, ratio in after.items())
    assert values["output_backlash"] == pytest.approx(play, rel=1e-3)
    assert 0 < values["torsional_stiffness"] < 1 / give and values["back_drive_torque"] > 0
    assert values["shafts.3.end"] == "flange" and values["shafts.2.end"] == "hex"


@pytest.mark.slow
def test_the_pulleys_that_makers_own_are_held_and_get_a_belt_that_clears_the_casing():
    belt = BELT | {"drive": {"driver": {"teeth": 20}, "driven": {"teeth": 60}, "pitch": 2}}
    values = sound(train(12, belt, PLANETS, duty=PRINTED["duty"] | {"torque": 0.05})).findings.values
    assert values["stages.1.ratio"] == pytest.approx(3) and values["stages.1.center_distance"] > 50


def test_centres_that_put_the_motor_in_the_casing_are_not_built():
    gears = SPUR | {"module": 1, "face_width": 8, "pinion": {"teeth": 20}, "wheel": {"teeth": 50}}
    result = gearwright.size(gearwright.load(train(10, gears | HELICAL, PLANETS)))
    assert result.record is None
    assert "room.stages.1.centres" in [check.name for check in result.findings.checks if not check.ok]


@pytest.mark.parametrize(
    ("design", "key"),
    [
        (train(8, BELT | {"drive": {"belt": "V"}}, PLANETS), "stages.1.drive.belt"),
        (train(8, BELT | {"drive": {"driven": {"bore": 8}}}, PLANETS), "stages.1.drive.driven.bore"),
        (train(8, HELICAL | {"direction": 90}, PLANETS), "stages.1.direction"),
        (train(8, PLANETS, BELT, shafts=[{}, {"end": "flange"}]), "shafts.2.end"),
        (train(8, BELT, PLANETS, center_distance=80), "center_distance"),
    ],
)
def test_what_an_offset_stage_cannot_have_is_refused_by_its_key(design, key):
    with pytest.raises(gearwright.DesignError) as caught:
        gearwright.size(gearwright.load(design))
    assert caught.value.key == key


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [{"stages": [{"type": "bevel"}, PLANETS]}, {"stages": [{"type": "bevel"}, PLANETS], "process": "laser"}],
)
def test_a_train_with_no_form_for_its_process_says_so_first(keys):
    design = PRINTED | {"ratio": 8} | keys
    assert gearwright.size(gearwright.load(design)).findings.warnings[0].startswith("This is no design for a")


@pytest.mark.slow
@settings(max_examples=6)
@given(st.sampled_from([BELT, HELICAL]), st.booleans(), st.floats(7, 18), st.floats(0.03, 0.2))
def test_any_small_duty_gets_a_light_print(stage, leads, ratio, torque):
    stages = [stage, {"type": "planetary"}][:: 1 if leads else -1]
    result = sound(train(ratio, *stages, duty=PRINTED["duty"] | {"torque": torque}))
    assert result.report["values"]["mass_without_motors"] < 1


JOINT = {"end": "flange", "tilting_moment": 2, "radial_force": 30}
OWN_SHAFT = BELT | {"ratio": 1.5, "drive": {"driven": {"bore": 8}}}
BUILT = {
    "belt, cycloid": train(20, BELT, {"type": "cycloidal"}, duty=PRINTED["duty"] | {"torque": 0.06}),
    "gears at both ends": train(24, HELICAL, {"type": "planetary"}, SPUR, shafts=[{}, {}, {}, JOINT]),
    "no motor": PRINTED | {"ratio": 12, "stages": [HELICAL, {"type": "planetary"}, OWN_SHAFT]},
}


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT)
def test_it_turns_goes_together_and_prints_without_support(name, tmp_path):
    result = gearwright.build(gearwright.load(BUILT[name]))
    assert [check.name for check in result.findings.checks if not check.ok] == []
    result.export(tmp_path, "stl,3mf,dxf")
    laid = {path.stem: read(path) for path in (tmp_path / "print").glob("*.3mf")}
    assert set(laid) == {"allowance-test", *(n for n, part in result.parts.items() if not part.bought)}
    for part, mesh in laid.items():
        assert mesh.is_volume and mesh.bounds[0, 2] == 0 and hanging(mesh) <= 0.03, part
    assert sheet_faults(result, tmp_path) == [] == WorstLimits(result).faults()
    assert links_off_the_sheets(result, tmp_path) == set()

    pieces = {each["name"]: each for each in json.loads((tmp_path / "report.json").read_text())["instances"]}
    about_z = [each.turns * each.matrix[2, 2] for each in result.machine.instances if each.turns]
    assert any(each == pytest.approx(1) for each in about_z)
    assert any(each == pytest.approx(1 / whole_ratio(result.resolved)) for each in about_z)
    if belt := result.resolved.stages[0].drive:
        # The belt's length, from the exported pulleys' axes and the usual approximation.
        ends = [pieces[f"stage-1-{side}"] for side in ("driver", "driven")]
        files = (
            trimesh.load_mesh(tmp_path / "parts" / f"{e['part']}.stl").apply_transform(e["matrix"])
            for e in ends
        )
        centres = np.linalg.norm(np.subtract(*(each.bounds.mean(axis=0)[:2] for each in files)))
        small, large = (belt[side]["teeth"] * belt["pitch"] / math.pi for side in ("driver", "driven"))
        length = 2 * centres + math.pi * (small + large) / 2 + (large - small) ** 2 / (4 * centres)
        assert length == pytest.approx(belt["length"], abs=0.3)
