"""Laminated gearboxes: every made part flat, cut from one sheet or printed, and all else bought."""

import math
import tomllib

import ezdxf
import ezdxf.path
import pytest
import shapely
import trimesh

import gearwright
from gearwright.checks.bodies import manifold_of
from gearwright.exporters.resolved import design_toml
from gearwright.pipeline import assembled
from gearwright.sizing.elements.bearings.catalogue import bearing
from support.worst_limits import links_off_the_sheets

SPUR = {"kind": "gearbox", "process": "laser", "ratio": 9, "duty": {"torque": 0.5, "speed": 300, "life": 100}}
ON_MOTOR = {"motor": "NEMA 17", "gear_material": "POM", "duty": {"torque": 0.2, "speed": 200, "life": 100}}
PLANETARY = {"type": "planetary"}
DESIGNS = {
    "spur": SPUR,
    "spur on a motor": SPUR | ON_MOTOR | {"ratio": 3, "kerf": 0.2},
    "planetary on a motor": SPUR | ON_MOTOR | {"ratio": 4, "stages": [PLANETARY]},
    "two planetaries": SPUR | {"ratio": 16, "stages": [PLANETARY, PLANETARY], "sheet": 4},
    "spur before a turning ring": SPUR
    | {"ratio": 24, "stages": [PLANETARY, {}, PLANETARY | {"fixed": "carrier"}]},
}
PRINTED = (
    SPUR
    | ON_MOTOR
    | {
        "process": "print",
        "gear_material": "PETG",
        "ratio": 12,
        "stages": [{}, PLANETARY],
        "shaft_material": "AISI 1018",
    }
)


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
@pytest.mark.parametrize("name", ["spur on a motor", "two planetaries", "spur before a turning ring"])
def test_it_turns_and_goes_together_and_the_sheet_holds_every_piece(name, tmp_path):
    result = gearwright.build(gearwright.load(DESIGNS[name]))
    assert [check.name for check in result.findings.checks if not check.ok] == []
    result.export(tmp_path, "dxf")
    assert links_off_the_sheets(result, tmp_path) == set()
    assert [path.name for path in tmp_path.glob("laser/sheet*")] == ["sheet.dxf"]
    paths = map(ezdxf.path.make_path, ezdxf.readfile(tmp_path / "laser" / "sheet.dxf").modelspace())
    loops = [shapely.LinearRing([each.vec2 for each in path.flattening(0.002)][:-1]) for path in paths]
    pieces = shapely.get_parts(shapely.build_area(shapely.MultiLineString(loops)))
    made, design = [part for part in result.report["parts"] if not part["bought"]], result.resolved
    wanted = sorted(part["volume"] / design.sheet for part in made for _ in range(part["quantity"]))
    assert sorted(shapely.area(shapely.buffer(pieces, -design.kerf / 2))) == pytest.approx(wanted, rel=0.015)


def chains(design):
    result = gearwright.size(gearwright.load(design))
    return {chain.name: chain for chain in assembled(result.resolved, result.record).chains}


@pytest.mark.parametrize("design", [*DESIGNS.values(), PRINTED])
def test_every_mesh_and_bar_has_a_chain_that_closes(design):
    found = chains(design)
    assert [name for name, chain in found.items() if not chain.ok] == []
    assert {name.rpartition(".")[2] for name in found} >= {"center_distance", "end_float"}


@pytest.mark.parametrize(("backlash", "closes"), [(0.06, False), (0.08, True)])
def test_teeth_need_the_backlash_that_a_hole_out_of_place_takes_up(backlash, closes):
    # 0.1 mm on the centres takes 2 × 0.1 × tan 20° = 0.073.
    teeth = {"pinion": {"teeth": 20, "profile_shift": 0}, "wheel": {"teeth": 60, "profile_shift": 0}}
    stage = {"module": 1.5, "face_width": 6, "backlash": backlash, **teeth}
    chain = chains(SPUR | {"ratio": 3, "stages": [stage], "sheet": 3})["stages.1.center_distance"]
    assert (chain.minimum, chain.maximum, chain.ok) == (59.9, 60.1, closes)


def test_a_printed_train_with_a_spur_stage_needs_no_machining_and_has_each_gear_in_one_piece():
    result = gearwright.size(gearwright.load(PRINTED))
    parts = {part["name"]: part for part in result.report["parts"]}
    assert result.ok and {part["process"] for part in parts.values()} == {"print", "buy"}
    assert [parts[name]["quantity"] for name in ("pinion-1", "wheel-1", "sun-2", "ring-2")] == [1] * 4
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(result.resolved))))
    assert (again.record, again.resolved) == (result.record, result.resolved)


@pytest.mark.slow
def test_a_printed_one_turns_and_has_the_allowance_once_on_each_wall_that_fits(tmp_path):
    result = gearwright.build(gearwright.load(PRINTED | {"print_allowance": 0.15}))
    assert [check.name for check in result.findings.checks if not check.ok] == []
    result.export(tmp_path, "stl")

    def loops(name):
        mesh = manifold_of(trimesh.load_mesh(tmp_path / "parts" / f"{name}.stl"))
        return sorted(map(shapely.Polygon, mesh.slice(1).to_polygons()), key=lambda each: each.area)

    keys = result.resolved.shafts[-1]
    entry, flats = bearing(keys.bearing), keys.end_diameter
    hole, rim = loops(
        next(name for name in result.parts if name.startswith(f"bush-{flats:g}x{entry.bore:g}"))
    )
    assert hole.area == pytest.approx(math.sqrt(3) / 2 * (flats + 0.3) ** 2)
    across = [2 * shapely.minimum_bounding_radius(each) for each in (rim, loops("plate-output")[-2])]
    assert across == pytest.approx([entry.bore - 0.3, entry.outside_diameter + 0.3], abs=0.01)


def test_printed_spur_gears_keep_turned_shafts_for_a_keyed_end():
    stage = {"module": 1.5, "face_width": 10, "pinion": {"teeth": 20}, "wheel": {"teeth": 60}}
    keys = {"process": "print", "ratio": 3, "stages": [stage], "shafts": [{"end": "key"}]}
    assert gearwright.size(gearwright.load(SPUR | keys)).resolved.housing.style == "open"


def test_the_envelope_is_held_against_the_box_round_the_plates_and_the_gears():
    values = gearwright.size(gearwright.load(SPUR)).report["values"]
    assert values["envelope.longest"] == pytest.approx(values["size.x"], abs=0.5)


def test_plastic_gears_are_rated_in_the_air_round_them():
    resolved = gearwright.size(gearwright.load(DESIGNS["spur on a motor"])).resolved
    tables = tomllib.loads(design_toml(resolved))
    cool, warm = (
        gearwright.size(gearwright.load(tables, {"housing.ambient_temperature": t})) for t in (20, 70)
    )
    name = "stages.1.pinion.bending_safety"
    assert warm.findings.values[name] < 0.9 * cool.findings.values[name]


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
        ({"process": "print", "kerf": 0.2}, "kerf"),
        ({"housing": {"cooling": "cooler"}}, "housing.cooling"),
    ],
)
def test_what_no_stack_of_sheets_can_have_is_refused_by_its_key(keys, key):
    with pytest.raises(gearwright.DesignError) as caught:
        gearwright.size(gearwright.load(SPUR | keys))
    assert caught.value.key == key
