import json
import tomllib

import pytest
import trimesh

import gearwright
from gearwright.design_file import examples
from gearwright.exporters.resolved import design_toml
from gearwright.kinds import KINDS
from support.examples import sized
from support.sheets import sheet_faults
from support.step_text import step_faults
from support.worst_limits import WorstLimits, links_off_the_sheets

# The tests of their assemblies build these, and check their sheets.
BUILT_ELSEWHERE = {"wrench", "gearbox", "baja", "aircraft", "worm-reducer", "printed-nema17", "printed-joint"}
_WRITTEN = set()  # shapes whose STEP has been read


def sound(name):
    """An example that holds a published design shows that design's faults."""
    return "published" not in name


def test_every_kind_has_an_example_of_its_name():
    assert [gearwright.load(kind).kind for kind in KINDS] == list(KINDS)


@pytest.mark.parametrize("name", examples())
def test_the_resolved_design_gives_the_same_record(name):
    first = sized(name)
    assert first.ok == sound(name)
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(first.resolved))))
    assert again.record == first.record
    assert again.resolved == first.resolved
    assert again.ok == first.ok


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in examples() if name not in BUILT_ELSEWHERE])
def test_an_example_builds_with_sound_solids_and_sheets(name, tmp_path):
    result = gearwright.build(sized(name).resolved)
    assert [check for check in result.inspection.findings.checks if not check.ok] == []
    assert result.ok == sound(name)
    assert WorstLimits(result).faults() == []
    written = result.export(tmp_path, ["stl", "dxf"])
    assert sheet_faults(result, tmp_path) == []
    assert not result.machine.chains or links_off_the_sheets(result, tmp_path) == set()
    assert json.loads((tmp_path / "report.json").read_text()) == result.report
    assert {path.stem for path in written if path.suffix == ".stl"} == set(result.parts)
    assert [child.name for child in result.assembly.children] == [
        i["name"] for i in result.report["instances"]
    ]
    for part in result.report["parts"]:
        assert trimesh.load_mesh(tmp_path / "parts" / f"{part['name']}.stl").is_volume, part["name"]
        exact = result.parts[part["name"]].solid.Volume()
        assert part["volume"] == pytest.approx(exact, rel=0.003), part["name"]
        if (shape := result.parts[part["name"]].shape) not in _WRITTEN:
            _WRITTEN.add(shape)
            assert step_faults(result.parts[part["name"]], tmp_path) == [], part["name"]
