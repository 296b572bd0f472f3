"""Pairs, racks and planetaries, read back from STEP and turned as their reports say."""

import math

import numpy as np
import pytest

import gearwright
from gearwright.assemblies.motion import chains_of, pose
from support.cutting import exported, outline

BASE = {"module": 2, "face_width": 10, "backlash": 0.1}
PAIR, RACK, STAGE = (BASE | {"kind": kind} for kind in ("gear-pair", "rack-pinion", "planetary"))
SUN = {"sun": {"teeth": 15}, "planet": {"teeth": 18}}
DESIGNS = {
    "spur": PAIR | {"pinion": {"teeth": 18}, "wheel": {"teeth": 25}},
    "no-backlash": PAIR
    | {
        "backlash": 0,
        "pinion": {"teeth": 12, "profile_shift": 0.6},
        "wheel": {"teeth": 24, "profile_shift": 0.36},
    },
    "given-distance": PAIR | {"center_distance": 31, "pinion": {"teeth": 13}, "wheel": {"teeth": 17}},
    "undercut": PAIR | {"pinion": {"teeth": 11}, "wheel": {"teeth": 30}},
    "helical": PAIR | {"helix_angle": 25, "hand": "left", "pinion": {"teeth": 13}, "wheel": {"teeth": 16}},
    "herringbone": PAIR
    | {"helix_angle": 30, "herringbone": True, "pinion": {"teeth": 12}, "wheel": {"teeth": 13}},
    "internal": PAIR | {"helix_angle": 15, "pinion": {"teeth": 16}, "wheel": {"teeth": 35, "internal": True}},
    "printed": PAIR | {"print_allowance": 0.05, "pinion": {"teeth": 18}, "wheel": {"teeth": 19}},
    "rack": RACK
    | {"pressure_angle": 14.5, "pinion": {"teeth": 21, "profile_shift": 0.4}, "rack": {"length": 60}},
    "helical-rack": RACK | {"helix_angle": 30, "pinion": {"teeth": 14}, "rack": {"teeth": 9}},
    "herringbone-rack": RACK
    | {"helix_angle": 20, "herringbone": True, "hand": "left", "pinion": {"teeth": 15}, "rack": {"teeth": 8}},
    "planetary": STAGE | SUN,
    "shifted-planetary": STAGE
    | {
        "sun": {"teeth": 14},
        "planet": {"teeth": 15, "count": 4},
        "ring": {"teeth": 46},
        "fixed": "sun",
        "input": "carrier",
    },
}
TOUCHING = 2e-5  # mm² of overlap, which is a depth of about 0.5 µm


def placed(section, matrix):
    return section.transform(matrix[:2][:, [0, 1, 3]])


def play(first, second, nudged):
    """The mm that `second` moves each way before it touches; `nudged(section, mm)` moves it."""
    sides = []
    for sense in (-1, 1):
        free, blocked = 0.0, 0.4
        for _ in range(9):
            trial = (free + blocked) / 2
            touches = (first ^ nudged(second, sense * trial)).area() > TOUCHING
            free, blocked = (free, trial) if touches else (trial, blocked)
        sides.append((free + blocked) / 2)
    return sides


@pytest.mark.slow
@pytest.mark.parametrize("name", DESIGNS)
def test_a_mesh_turns_through_a_tooth_without_overlap_and_has_its_backlash(name, tmp_path):
    keys = DESIGNS[name]
    sized, machine, solids = exported(keys, tmp_path)
    assert sized.findings.ok
    expected = keys["backlash"] + 4 * keys.get("print_allowance", 0) / math.cos(math.radians(20))
    chains, instances = chains_of(machine.instances), {item.name: item for item in machine.instances}
    # The phase is set at mid-face, so a wrong hand or lead shows at the ends.
    for height in (0, 10) if "helix_angle" in keys else (0,):
        sections = {}
        for mesh in machine.engagements[-4:]:
            first, second = instances[mesh.first], instances[mesh.second]
            for item in (first, second):
                if item.part.name not in sections:
                    sections[item.part.name] = outline(solids[item.part.name], height)
            for step in range(5):
                poses = [pose(chains[item.name], mesh.cycle * step / 5) for item in (first, second)]
                fixed = placed(sections[first.part.name], np.linalg.inv(poses[1]) @ poses[0])
                moving = sections[second.part.name]
                assert (fixed ^ moving).area() < TOUCHING
            radius = sized.findings.values.get(f"{second.part.name}.pitch_diameter", 0) / 2

            def nudged(section, mm, radius=radius):
                return section.rotate(math.degrees(mm / radius)) if radius else section.translate((mm, 0))

            assert play(fixed, moving, nudged) == pytest.approx([expected / 2] * 2, abs=0.002)


@pytest.mark.parametrize(
    ("fixed", "driver", "output", "turns"),
    [
        ("ring", "sun", "carrier", 15 / 66),
        ("ring", "carrier", "sun", 66 / 15),
        ("sun", "ring", "carrier", 51 / 66),
        ("carrier", "sun", "ring", -15 / 51),
    ],
)
def test_a_planetary_turns_as_willis_says(fixed, driver, output, turns):
    design = gearwright.load(STAGE | SUN | {"fixed": fixed, "input": driver})
    sized = gearwright.size(design)
    assert sized.record.turns == pytest.approx({fixed: 0, driver: 1, output: turns})
    assert sized.findings.values["ratio"] == pytest.approx(1 / abs(turns))


def test_a_helical_planetary_with_unequal_faces_passes_every_check():
    keys = STAGE | {"helix_angle": 20, "fixed": "carrier", "sun": {"teeth": 15, "face_width": 13}}
    build = gearwright.build(gearwright.load(keys | {"planet": {"teeth": 18}}))
    assert build.ok
    assert [build.machine.quantity(name) for name in ("planet", "pin", "carrier")] == [3, 3, 1]


def test_tips_that_fail_the_interference_check_do_collide(tmp_path):
    keys = PAIR | {"backlash": 0, "pinion": {"teeth": 30}, "wheel": {"teeth": 35, "internal": True}}
    sized, machine, solids = exported(keys, tmp_path)
    pinion, wheel = (placed(outline(solids[item.name]), item.matrix) for item in machine.instances)
    assert [check.name for check in sized.findings.checks if not check.ok] == ["interference"]
    assert (pinion ^ wheel).area() > 0.01
