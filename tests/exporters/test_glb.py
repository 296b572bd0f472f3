"""The animation in assembly.glb, against the checked motion."""

import numpy as np
import pytest
import trimesh

from gearwright.assemblies.machine import Machine
from gearwright.assemblies.motion import chains_of, pose
from gearwright.assemblies.placement import moved, turned
from gearwright.exporters.formats.glb import write_glb
from support.examples import built
from support.machines import at, pin
from support.played import Played

PART = pin("bar", 5, 5)
MESHES = {"bar": trimesh.creation.box((200, 5, 5))}


def written(instances, path, meshes=MESHES):
    write_glb(Machine(instances), meshes, path)
    return Played(path)


def assert_at(played, time, instances, revolutions):
    poses = played.poses(time)
    for name, chain in chains_of(instances).items():
        np.testing.assert_allclose(poses[name], pose(chain, revolutions), atol=2e-3, err_msg=name)


@pytest.mark.parametrize(("carrier_turns", "loop"), [(0.25, 4), (17 / 131, 131 / 17)])
def test_riders_turn_at_their_ratios_on_what_carries_them(tmp_path, carrier_turns, loop):
    tilt = moved(3, 4, 5) @ turned(35, "x")
    instances = (
        at(PART, tilt @ moved(30, 5) @ turned(180, "y"), "key", rides_on="planet"),
        at(PART, tilt @ moved(30) @ turned(11), "planet", turns=-2.75, rides_on="carrier"),
        at(PART, tilt @ turned(40), "carrier", turns=carrier_turns),
        at(PART, tilt, "sun", turns=1),
        at(PART, moved(9), "case"),
    )
    played = written(instances, tmp_path / "assembly.glb")
    for share in (0, 0.013, 0.37, 1):
        assert_at(played, share * played.duration, instances, share * loop)
    assert len(trimesh.load_scene(tmp_path / "assembly.glb").graph.nodes_geometry) == 5


def test_a_rack_goes_to_and_fro_within_its_length(tmp_path):
    instances = (at(PART, name="pinion", turns=1), at(PART, turned(30), "rack", travel=-35))
    played = written(instances, tmp_path / "assembly.glb")
    for share, revolutions in ((0.1, 0.8), (0.25, 2), (0.5, 0), (0.7, -1.6), (1, 0)):
        assert_at(played, share * played.duration, instances, revolutions)


def test_a_still_machine_has_no_animation(tmp_path):
    assert "animations" not in written((at(PART),), tmp_path / "assembly.glb").tree


def test_a_chains_rollers_stay_in_their_sprockets_gaps(tmp_path):
    result = built("chain-drive")
    values, machine = result.report["values"], result.machine
    played = written(machine.instances, tmp_path / "assembly.glb", result.inspection.meshes)
    links = [one.name for one in machine.instances if one.runs_on]
    for wheel in ("driver", "driven"):
        radius, teeth = values[f"{wheel}.pitch_diameter"] / 2, values[f"{wheel}.teeth"]
        phases = []
        for share in (0, 0.21, 0.83):
            poses = played.poses(share * played.duration)
            pins = np.array([complex(*np.linalg.solve(poses[wheel], poses[name])[:2, 3]) for name in links])
            seated = pins[np.abs(pins) < radius + 1e-3]
            assert len(seated) > 0.35 * teeth
            phases += list(np.exp(1j * teeth * np.angle(seated)))
        assert np.abs(np.angle(np.array(phases) / phases[0])).max() < 0.15
