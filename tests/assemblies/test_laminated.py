"""Gearboxes for a laser: every made part flat, from one sheet, and all else bought."""

import math
import tomllib

import ezdxf
import ezdxf.path
import pytest
import shapely

import gearwright
from gearwright.exporters.resolved import design_toml

SPUR = {"kind": "gearbox", "process": "laser", "ratio": 9, "duty": {"torque": 0.5, "speed": 300, "life": 100}}
ON_MOTOR = {"motor": "NEMA 17", "gear_material": "POM", "duty": {"torque": 0.2, "speed": 200, "life": 100}}
DESIGNS = {
    "spur": SPUR,
    "spur on a motor": SPUR | ON_MOTOR | {"ratio": 3, "kerf": 0.2},
    "planetary on a motor": SPUR | ON_MOTOR | {"ratio": 4, "stages": [{"type": "planetary"}]},
    "two planetaries": SPUR | {"ratio": 16, "stages": [{"type": "auto"}], "sheet": 4},
}


@pytest.mark.parametrize("name", DESIGNS)
def test_all_is_cut_from_one_sheet_or_bought_and_is_sized_the_same_again(name):
    result = gearwright.size(gearwright.load(DESIGNS[name]))
    made = [part for part in result.report["parts"] if not part["bought"]]
    assert result.ok and {(part["process"], len(part["setups"])) for part in made} == {("laser", 1)}
    assert len({part["material"] for part in made}) == 1
    assert result.findings.values["ratio"] == pytest.approx(DESIGNS[name]["ratio"], rel=0.02)
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(result.resolved))))
    assert (again.record, again.resolved) == (result.record, result.resolved)


@pytest.mark.slow
@pytest.mark.parametrize("name", DESIGNS)
def test_it_turns_and_goes_together_and_the_sheet_holds_every_piece(name, tmp_path):
    result = gearwright.build(gearwright.load(DESIGNS[name]))
    assert [check.name for check in result.findings.checks if not check.ok] == []
    result.export(tmp_path, "dxf")
    assert [path.name for path in tmp_path.glob("laser/sheet*")] == ["sheet.dxf"]
    paths = map(ezdxf.path.make_path, ezdxf.readfile(tmp_path / "laser" / "sheet.dxf").modelspace())
    loops = [shapely.LinearRing([each.vec2 for each in path.flattening(0.002)][:-1]) for path in paths]
    pieces = shapely.get_parts(shapely.build_area(shapely.MultiLineString(loops)))
    made, design = [part for part in result.report["parts"] if not part["bought"]], result.resolved
    wanted = sorted(part["volume"] / design.sheet for part in made for _ in range(part["quantity"]))
    assert sorted(shapely.area(shapely.buffer(pieces, -design.kerf / 2))) == pytest.approx(wanted, rel=0.015)


def test_a_bars_bearings_share_the_force_of_its_teeth():
    stage = {"module": 1.5, "face_width": 6, "pinion": {"teeth": 20}, "wheel": {"teeth": 60}}
    result = gearwright.size(gearwright.load(SPUR | {"ratio": 3, "stages": [stage], "sheet": 3}))
    values, factor = result.findings.values, result.resolved.rating.shaft_factor
    # The gears lie midway between the plates.
    force = factor * 500 / 15 / math.cos(math.radians(20)) / 2
    assert [values[f"shafts.2.bearings.{n}.radial_force"] for n in (1, 2)] == pytest.approx([force] * 2)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"sheet": 4, "stages": [{"face_width": 6}, {}]}, "stages.1.face_width"),
        ({"shafts": [{"end": "hex", "end_diameter": 9}]}, "shafts.1.end_diameter"),
        ({"sheet": 4, "stages": [{"type": "worm"}]}, "sheet"),
    ],
)
def test_what_no_stack_of_sheets_can_have_is_refused_by_its_key(keys, key):
    with pytest.raises(gearwright.DesignError) as caught:
        gearwright.size(gearwright.load(SPUR | keys))
    assert caught.value.key == key
