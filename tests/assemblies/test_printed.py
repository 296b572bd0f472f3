"""Reducers and lone parts for a printer or a laser, measured on the files that go to it, and sliced."""

import json
import re
import shutil
import subprocess
import tomllib
from functools import cache
from itertools import combinations

import ezdxf
import ezdxf.path
import numpy as np
import pytest
import shapely
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import CrossSection

import gearwright
from gearwright.checks.bodies import manifold_of, mesh_of
from gearwright.checks.printing import on_bed, overhang
from gearwright.exporters.formats.print_files import allowance_test
from gearwright.exporters.resolved import design_toml
from gearwright.geometry.meshing.first_layer import with_foot_chamfer
from support.prints import hanging, read, signed_ratio
from support.sheets import sheet_faults
from support.worst_limits import WorstLimits, links_off_the_sheets

TARGETS = {"printed-nema17": (70, 0.25), "printed-joint": (100, 0.6)}
GEAR = {"kind": "gear", "module": 2, "teeth": 20, "face_width": 10, "bore": 8, "process": "print"}
REDUCER = {
    "kind": "gearbox",
    "process": "print",
    "ratio": 4,
    "duty": {"torque": 0.15, "speed": 400, "life": 100},
    "stages": [{"type": "planetary"}],
}


def holes(mesh, height):
    """The diameters of the holes in one layer, from the smallest."""
    loops = [shapely.LinearRing(each) for each in manifold_of(mesh).slice(height).to_polygons()]
    return sorted(2 * np.sqrt(shapely.Polygon(each).area / np.pi) for each in loops if not each.is_ccw)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def build(name):
        folder, result = tmp_path_factory.mktemp(name), gearwright.build(gearwright.load(name))
        result.export(folder, "stl,3mf,dxf")
        return result, folder

    return build


def test_an_overhang_is_the_area_that_hangs_and_the_better_end_is_chosen():
    stem, cap = trimesh.creation.box((10, 10, 10)), trimesh.creation.box((30, 10, 2))
    tee = mesh_of(manifold_of(stem) + manifold_of(cap).translate((0, 0, 6)))
    assert overhang(tee) == pytest.approx(200 / (500 + 760 - 100))
    assert overhang(on_bed(tee)) == 0 and on_bed(tee).bounds[0].tolist() == [0, 0, 0]


@settings(max_examples=15)
@given(st.lists(st.floats(3, 12), min_size=3, max_size=24), st.floats(0.3, 1.2))
def test_any_foot_is_drawn_in_by_its_chamfer_and_stays_closed(radii, hole):
    turns = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    section = CrossSection([np.column_stack([radii * np.cos(turns), radii * np.sin(turns)])])
    section -= CrossSection.circle(hole, 24)
    foot = with_foot_chamfer(mesh_of(section.extrude(5)), 0.3, 0.4)
    assert foot.is_volume and foot.bounds[0, 2] == 0
    assert manifold_of(foot).slice(0.41).area() == pytest.approx(section.area(), rel=1e-6)
    assert manifold_of(foot).slice(1e-6).area() == pytest.approx(section.offset(-0.3).area(), rel=0.03)


def test_the_holes_of_the_allowance_test_grow_by_a_step_for_each_notch():
    assert holes(allowance_test(), 2) == pytest.approx(5 + 0.1 * np.arange(7), abs=0.003)


def test_a_lone_gear_has_a_clearance_a_chamfer_and_its_web_on_the_bed(tmp_path):
    result = gearwright.build(gearwright.load(GEAR | {"teeth": 26, "web": {"thickness": 4}}))
    result.export(tmp_path, "3mf,dxf")
    mesh = read(tmp_path / "print" / "gear.3mf")
    assert result.ok and mesh.is_volume and mesh.bounds[0, 2] == 0 and hanging(mesh) < 0.002
    assert holes(mesh, 3.9) == pytest.approx([8.2], abs=0.01) and len(holes(mesh, 4.1)) == 2
    assert holes(mesh, 1e-3) == pytest.approx([8.8], abs=0.02)
    assert np.ptp(mesh.vertices[mesh.vertices[:, 2] == 0, 0]) < 56 - 0.59
    grams = 1.27e-3 * mesh.volume
    assert result.report["values"]["print.filament"] == pytest.approx(grams, rel=0.02)
    assert [each["name"] for each in result.report["consumables"]] == ["PETG filament"]
    assert not re.search(r"H7|\bRa |\bRz ", (tmp_path / "drawings" / "gear.dxf").read_text())


def test_one_printed_gear_gets_its_allowance_and_its_mate_keeps_its_fit():
    gear = {"teeth": 20, "bore": 8, "bore_shape": "d-flat"}
    pair = {"kind": "gear-pair", "module": 2, "pinion": gear | {"process": "print"}, "wheel": gear}
    result = gearwright.build(gearwright.load(pair))
    (printed, bore, _), (machined, fitted, _) = (result.parts[name].shape for name in ("pinion", "wheel"))
    assert (machined.gear.thickness - printed.gear.thickness) * np.cos(np.radians(20)) == pytest.approx(0.2)
    assert [(each.steps[0].diameter, each.steps[0].fit) for each in (bore, fitted)] == [(8.2, ""), (8, "H7")]
    assert result.ok and result.parts["pinion"].material.name == "PETG"


def test_a_thread_takes_an_insert_where_it_has_a_wall_and_else_is_warned_of():
    roomy = GEAR | {"bolt_circle": {"count": 3, "screw": "M3", "tapped": True, "diameter": 20}}
    supplies = gearwright.size(gearwright.load(roomy)).report["consumables"]
    assert {"name": "heat-set insert M3×5.7, for a Ø4 hole", "quantity": 3, "unit": "pieces"} in supplies
    tight = gearwright.size(gearwright.load(roomy, {"bolt_circle.diameter": 12})).report
    assert len(tight["consumables"]) == 1 and "No insert has room" in " ".join(tight["warnings"])


def test_a_part_that_needs_support_fails_unless_supports_are_allowed():
    pulley = {
        "kind": "pulley",
        "belt": "V",
        "section": "A",
        "pitch_diameter": 80,
        "bore": 12,
        "process": "print",
    }
    result = gearwright.build(gearwright.load(pulley))
    assert [each.code for each in result.findings.checks if not each.ok] == ["print.overhang"]
    allowed = gearwright.build(gearwright.load(pulley, {"printer.supports": True}))
    assert allowed.ok and "Print pulley with supports" in " ".join(allowed.findings.warnings)


def test_a_printed_shaft_is_rated_across_its_layers():
    loads = [{"at": 50, "force": [10, 0, 0]}]
    shaft = {"kind": "shaft", "material": "PETG", "steps": [{"diameter": 12, "length": 100}], "loads": loads}
    shaft |= {"supports": [{"at": 10}, {"at": 90}]}
    solid, printed = (gearwright.size(gearwright.load(shaft | each)) for each in ({}, {"process": "print"}))
    assert printed.findings.values["yield_safety"] == pytest.approx(solid.findings.values["yield_safety"] / 2)


def test_a_printed_bevel_is_weaker_the_more_its_teeth_stand_across_the_layers():
    pair = {
        "kind": "bevel-pair",
        "process": "print",
        "ratio": 3,
        "duty": {"torque": 0.2, "speed": 300, "life": 100},
    }
    result = gearwright.size(gearwright.load(pair))
    values = result.findings.values
    for name in ("pinion", "wheel"):
        lean = np.sin(np.radians(values[f"{name}.pitch_angle"])) ** 2
        assert values[f"{name}.bending_strength"] == pytest.approx(3 / (1 + lean))
    assert result.ok


def test_a_reducer_follows_its_nozzle_and_is_sized_the_same_again():
    coarse = gearwright.size(gearwright.load(REDUCER, {"printer.nozzle": 0.6}))
    values = coarse.findings.values
    assert coarse.ok and values["stages.1.module"] >= 1.5 and coarse.resolved.housing.min_wall == 2.4
    assert values["ratio"] == 1 + values["stages.1.ring.teeth"] / values["stages.1.sun.teeth"]
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(coarse.resolved))))
    assert (again.record, again.resolved) == (coarse.record, coarse.resolved)


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ({"housing.cooling": "jacket"}, "housing.cooling", "greased"),
        ({"motor": "IEC 90 B14"}, "motor", "input shaft"),
        ({"shafts": [{}, {"end": "spline"}]}, "shafts.2.end", '"flange"'),
        ({"stages.1.sun.teeth": 14, "stages.1.planet.teeth": 15}, "stages.1.planet.count", "teeth of"),
    ],
)
def test_what_a_printed_reducer_cannot_have_is_refused_by_its_key(keys, key, words):
    given = {"stages.1.module": 1.5, "stages.1.face_width": 12, "stages.1.sun.teeth": 15}
    with pytest.raises(gearwright.DesignError, match=words) as caught:
        gearwright.size(gearwright.load(REDUCER, given | {"stages.1.planet.teeth": 15} | keys))
    assert caught.value.key == key


def test_a_planetary_for_a_laser_is_all_flat_and_nested_on_one_sheet(tmp_path):
    stage = {
        "kind": "planetary",
        "module": 2,
        "face_width": 6,
        "sun": {"teeth": 12, "bore": 6},
        "planet": {"teeth": 12},
    }
    result = gearwright.build(gearwright.load(stage | {"process": "laser", "kerf": 0.2}))
    result.export(tmp_path, "dxf")
    made = [part for part in result.report["parts"] if not part["bought"]]
    assert result.ok and {(part["process"], len(part["setups"])) for part in made} == {("laser", 1)}
    assert [path.name for path in tmp_path.glob("laser/sheet*")] == ["sheet.dxf"]
    paths = map(ezdxf.path.make_path, ezdxf.readfile(tmp_path / "laser" / "sheet.dxf").modelspace())
    loops = [shapely.LinearRing([each.vec2 for each in path.flattening(0.002)]) for path in paths]
    pieces = shapely.get_parts(shapely.build_area(shapely.MultiLineString(loops)))
    wanted = sorted(part["volume"] / 6 for part in made for _ in range(part["quantity"]))
    assert sorted(shapely.area(shapely.buffer(pieces, -0.1))) == pytest.approx(wanted, rel=0.01)
    assert min(one.distance(other) for one, other in combinations(pieces, 2)) >= 3
    # Small parts lie inside the ring, and are cut before it.
    ring = max(pieces, key=lambda each: each.envelope.area)
    assert any(ring.convex_hull.contains(each) for each in pieces if each is not ring)
    assert shapely.Polygon(loops[-1]).area == pytest.approx(shapely.Polygon(ring.exterior).area)


@pytest.mark.slow
@pytest.mark.parametrize("name", TARGETS)
def test_a_target_is_met_and_every_part_prints_without_support(name, built):
    (result, folder), (across, mass) = built(name), TARGETS[name]
    report, reach, weight = json.loads((folder / "report.json").read_text()), 0.0, 0.0
    parts = {each["name"]: each for each in report["parts"]}
    for piece in (each for each in report["instances"] if each["part"] != "motor"):
        mesh = trimesh.load_mesh(folder / "parts" / f"{piece['part']}.stl").apply_transform(piece["matrix"])
        reach, weight = (
            max(reach, np.hypot(*mesh.vertices[:, :2].T).max()),
            weight + parts[piece["part"]]["mass"],
        )
    values, mesh = report["values"], result.record.levels[-1].stage.meshes["sun_mesh"]
    # The last stage's own play: half of each mesh's and all of a pin's, on the planets' circle.
    play = np.degrees((mesh.backlash + 0.4) / mesh.center_distance) * 60
    assert values["output_backlash"] < play * 0.999 < values["output_backlash_most"] < 1.4 * play
    assert report["ok"] and 2 * reach <= across and weight <= mass
    assert {each["process"] for each in parts.values()} == {"print", "buy"}
    laid = {path.stem: read(path) for path in (folder / "print").glob("*.3mf")}
    assert set(laid) == {"allowance-test", *(n for n, each in parts.items() if not each["bought"])}
    for part, mesh in laid.items():
        assert mesh.is_volume and mesh.bounds[0, 2] == 0 and hanging(mesh) <= 0.03, part
    for sheet in (folder / "drawings").glob("*.dxf"):
        assert not re.search(r"\b[hHk][6-9]\b|\bRa \d", sheet.read_text()), sheet.name
    assert sheet_faults(result, folder) == [] == WorstLimits(result).faults()
    assert links_off_the_sheets(result, folder) == set()


@pytest.mark.slow
@pytest.mark.parametrize("name", TARGETS)
def test_a_slicer_takes_each_part_with_our_settings_and_uses_the_filament_that_we_say(name, built, tmp_path):
    slicer = shutil.which("prusa-slicer")
    assert slicer, "Install it with tests/support/install_slicer.sh"
    (result, folder), grams = built(name), 0.0
    for part in (each for each in result.report["parts"] if each["process"] == "print"):
        code, source = tmp_path / "part.gcode", folder / "print" / f"{part['name']}.3mf"
        options = [
            "--load",
            folder / "print" / "settings.ini",
            "--filament-density",
            "1.27",
            "--layer-height",
            "0.4",
            "--output",
            code,
        ]
        subprocess.run([slicer, "--export-gcode", *options, source], check=True, capture_output=True)
        text = code.read_text()
        grams += part["quantity"] * float(re.search(r"filament used \[g\] = (\S+)", text)[1])
        assert "; fill_density = 100%" in text and ";TYPE:Support" not in text
        # The slicer's own view: it finds few moves that have nothing under them.
        moves = dict.fromkeys(("hanging", "all"), 0)
        for kind, block in re.findall(r";TYPE:([^\n]+)\n(.*?)(?=;TYPE:|\Z)", text, re.DOTALL):
            count = len(re.findall(r"^G1 X\S+ Y\S+ E", block, re.MULTILINE))
            moves["all"] += count
            moves["hanging"] += count * (kind in ("Overhang perimeter", "Bridge infill"))
        assert moves["hanging"] < 0.03 * moves["all"], part["name"]
    assert grams == pytest.approx(result.report["values"]["print.filament"], rel=0.05)


ON_MOTOR = REDUCER | {"motor": "NEMA 17", "duty": {"torque": 0.1, "speed": 300, "life": 100}}
TYPES = {
    "cycloidal": ON_MOTOR
    | {"ratio": 15, "stages": [{"type": "cycloidal"}], "shafts": [{}, {"end": "flange"}]},
    "wolfrom": ON_MOTOR | {"ratio": 30, "stages": [{"type": "wolfrom"}]},
    "stepped": ON_MOTOR | {"ratio": 9, "stages": [{"type": "stepped-planetary"}]},
    "turning ring": REDUCER | {"stages": [{"type": "planetary", "fixed": "carrier"}]},
    "steel pins behind a stage": ON_MOTOR
    | {
        "ratio": 32,
        "duty": {"torque": 0.02, "speed": 300, "life": 100},
        "stages": [{"type": "planetary"}, {"type": "cycloidal", "lobes": 8, "ring_pins": "steel"}],
    },
}


@pytest.mark.parametrize("name", TYPES)
def test_every_type_of_stage_is_printed_or_bought_and_is_sized_the_same_again(name):
    result = gearwright.size(gearwright.load(TYPES[name]))
    assert result.ok and {part["process"] for part in result.report["parts"]} == {"print", "buy"}
    assert result.record.levels[-1].after == pytest.approx(
        1 / np.prod([*map(signed_ratio, result.resolved.stages)])
    )
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(result.resolved))))
    assert (again.record, again.resolved) == (result.record, result.resolved)


@pytest.mark.slow
@pytest.mark.parametrize("name", TYPES)
def test_every_type_of_stage_turns_goes_together_and_prints_without_support(name, tmp_path):
    result = gearwright.build(gearwright.load(TYPES[name]))
    assert [check.name for check in result.findings.checks if not check.ok] == []
    result.export(tmp_path, "3mf")
    laid = {path.stem: read(path) for path in (tmp_path / "print").glob("*.3mf")}
    assert set(laid) == {"allowance-test", *(n for n, part in result.parts.items() if not part.bought)}
    for part, mesh in laid.items():
        assert mesh.is_volume and mesh.bounds[0, 2] == 0 and hanging(mesh) <= 0.03, part


def test_a_printed_cycloid_takes_common_ball_bearings_and_refuses_rollers():
    parts = gearwright.size(gearwright.load(TYPES["cycloidal"])).report["parts"]
    bearings = [part["name"] for part in parts if part["name"].startswith("bearing")]
    assert len(bearings) >= 3 and all(re.fullmatch(r"bearing-6\d+(_2rs)?", name) for name in bearings)
    with pytest.raises(gearwright.DesignError, match="bare pins") as caught:
        gearwright.size(gearwright.load(TYPES["cycloidal"], {"stages.1.rollers": True}))
    assert caught.value.key == "stages.1.rollers"


def test_plastic_discs_are_flagged_as_estimates_and_what_holds_for_two_stages_is_said_once():
    assert "discs of PETG" in " ".join(gearwright.size(gearwright.load(TYPES["cycloidal"])).findings.warnings)
    warnings = gearwright.size(gearwright.load("printed-joint")).findings.warnings
    assert [each.split(":")[0] for each in warnings if "The sun is PETG" in each] == ["Stages 1, 2"]


def test_a_small_stages_ring_clears_the_shoulder_of_a_flange_or_is_not_built():
    small = REDUCER | {"shafts": [{}, {"end": "flange"}], "printer": {"nozzle": 0.25}}
    found = gearwright.size(gearwright.load(small, {"duty.torque": 0.02}))
    shoulder = found.record.casing.contents.output.bearing.shaft_shoulder
    assert found.ok and found.record.levels[0].stage.gears["ring"].gear.tip_diameter > shoulder + 1
    teeth = {"module": 0.7, "face_width": 8, "sun.teeth": 15, "planet.teeth": 15}
    held = gearwright.size(gearwright.load(small, {f"stages.1.{key}": each for key, each in teeth.items()}))
    assert held.record is None and "room.stages.1.plate" in [c.name for c in held.findings.checks if not c.ok]
