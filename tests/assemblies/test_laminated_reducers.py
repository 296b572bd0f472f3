"""Cycloidal, stepped and Wolfrom stages of flat parts."""

import math
import tomllib

import ezdxf
import ezdxf.path
import numpy as np
import pytest
import shapely
import shapely.affinity
from hypothesis import given, settings
from hypothesis import strategies as st

import gearwright
from gearwright.exporters.resolved import design_toml
from gearwright.pipeline import assembled
from support.worst_limits import links_off_the_sheets

STEEL = {"kind": "gearbox", "process": "laser", "duty": {"torque": 0.5, "speed": 300, "life": 100}}
ON_MOTOR = STEEL | {
    "motor": "NEMA 17",
    "gear_material": "POM",
    "duty": {"torque": 0.2, "speed": 200, "life": 100},
}
CYCLOID, STEPPED, WOLFROM = ({"type": name} for name in ("cycloidal", "stepped-planetary", "wolfrom"))
DISCS = CYCLOID | {"lobes": 15, "pin_circle": 60, "pin_diameter": 5, "eccentricity": 1.25, "face_width": 8}
TEETH = {"sun": {"teeth": 15}, "planet": {"teeth": 33}, "module": 1.25, "face_width": 8}
GIVEN = {
    "cycloidal": (DISCS, 15),
    "stepped": (STEPPED | TEETH | {"planet_2": {"teeth": 21}}, 1 + 33 * 69 / (15 * 21)),
    "wolfrom": (WOLFROM | TEETH | {"planet_2": {"teeth": 27}}, (1 + 81 / 15) / (1 - 81 * 27 / (75 * 33))),
}
BUILT = {
    "cycloidal on a motor": ON_MOTOR | {"ratio": 11, "stages": [CYCLOID], "kerf": 0.2},
    "three discs between spur stages": STEEL | {"ratio": 60, "stages": [{}, CYCLOID | {"discs": 3}, {}]},
    "stepped twice": STEEL | {"ratio": 70, "stages": [STEPPED, STEPPED | {"fixed": "carrier"}]},
    "wolfrom on a motor": ON_MOTOR | {"ratio": 40, "stages": [WOLFROM]},
}


def sized(stage, **keys):
    return gearwright.size(gearwright.load(STEEL | {"sheet": 4, "stages": [stage]} | keys))


def require_flat_and_repeatable(result):
    made = [part for part in result.report["parts"] if not part["bought"]]
    assert result.ok and {(part["process"], len(part["setups"])) for part in made} == {("laser", 1)}
    assert [chain.name for chain in assembled(result.resolved, result.record).chains if not chain.ok] == []
    again = gearwright.size(gearwright.load(tomllib.loads(design_toml(result.resolved))))
    assert (again.record, again.resolved) == (result.record, result.resolved)


def pieces_of(path):
    paths = map(ezdxf.path.make_path, ezdxf.readfile(path).modelspace())
    loops = [shapely.LinearRing([each.vec2 for each in path.flattening(0.002)][:-1]) for path in paths]
    return shapely.get_parts(shapely.build_area(shapely.MultiLineString(loops)))


@pytest.mark.parametrize(("stage", "ratio"), GIVEN.values(), ids=GIVEN)
def test_each_is_flat_and_has_the_ratio_of_its_teeth(stage, ratio):
    result = sized(stage)
    require_flat_and_repeatable(result)
    assert result.findings.values["ratio"] == pytest.approx(ratio)


@pytest.mark.slow
@settings(max_examples=8)
@given(
    st.sampled_from([(CYCLOID, 9, 40), (STEPPED, 8, 14), (WOLFROM, 30, 80), ({"type": "auto"}, 8, 60)]),
    st.floats(0, 1),
    st.floats(0.1, 0.8),
)
def test_any_modest_duty_gets_flat_parts(kind, share, torque):
    stage, least, most = kind
    ratio, duty = round(least + share * (most - least)), STEEL["duty"] | {"torque": torque}
    result = gearwright.size(gearwright.load(STEEL | {"ratio": ratio, "stages": [stage], "duty": duty}))
    require_flat_and_repeatable(result)
    assert result.findings.values["ratio"] == pytest.approx(ratio, rel=0.0201)


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT)
def test_it_turns_and_goes_together_and_one_sheet_holds_every_piece(name, tmp_path):
    result = gearwright.build(gearwright.load(BUILT[name]))
    assert [check.name for check in result.findings.checks if not check.ok] == []
    result.export(tmp_path, "dxf")
    assert links_off_the_sheets(result, tmp_path) == set()
    assert [path.name for path in tmp_path.glob("laser/sheet*")] == ["sheet.dxf"]
    made, design = [part for part in result.report["parts"] if not part["bought"]], result.resolved
    wanted = sorted(part["volume"] / design.sheet for part in made for _ in range(part["quantity"]))
    cut = shapely.buffer(pieces_of(tmp_path / "laser" / "sheet.dxf"), -design.kerf / 2)
    assert sorted(shapely.area(cut)) == pytest.approx(wanted, rel=0.015)


@pytest.mark.slow
def test_the_cut_disc_keeps_its_clearance_to_the_cut_rings_pins_all_the_way_round(tmp_path):
    gearwright.build(sized(DISCS).resolved).export(tmp_path, "dxf")
    (disc,), (ring,), (cam,) = (
        pieces_of(tmp_path / "cut" / f"{n}.dxf") for n in ("disc-1-a", "ring-1", "cam-1")
    )
    holes = map(shapely.Polygon, ring.interiors)
    pins = [each for each in holes if each.area == pytest.approx(math.pi * 2.5**2, rel=0.005)]
    offset = shapely.Polygon(cam.exterior).centroid.distance(shapely.Polygon(cam.interiors[0]).centroid)
    assert (len(pins), offset) == (16, pytest.approx(1.25, abs=0.005))
    for turn in np.linspace(0, math.tau, 13):
        turned = shapely.affinity.rotate(disc, -turn / 15, (0, 0), use_radians=True)
        placed = shapely.affinity.translate(turned, offset * math.cos(turn), offset * math.sin(turn))
        assert shapely.distance(placed, pins) == pytest.approx([0.2] * 16, abs=0.01)


@pytest.mark.parametrize(("clearance", "closes"), [(0.15, False), (0.2, True)])
def test_a_disc_needs_the_clearance_that_a_cam_and_a_pin_out_of_place_take_up(clearance, closes):
    result = sized(DISCS | {"clearance": clearance})
    chains = {chain.name: chain for chain in assembled(result.resolved, result.record).chains}
    chain = chains["stages.1.disc.center_distance"]
    assert (chain.minimum, chain.maximum, chain.ok) == (28.55, 28.95, closes)


def test_the_dowels_of_a_stepped_planet_pass_on_the_moment_of_the_suns_force():
    result = sized(GIVEN["stepped"][0], rating={"load_sharing_factor": 1.2})
    values, factor = result.findings.values, result.resolved.rating.shaft_factor
    moment = factor * 1.2 * 500 / 3 * 33 / 15
    count, circle, name = (
        values[f"stages.1.planet.dowels.{key}"] for key in ("count", "circle", "designation")
    )
    area = math.pi / 4 * float(name.split()[2].partition("×")[0]) ** 2
    assert values["stages.1.planet.dowels.shear_stress"] == pytest.approx(2 * moment / circle / count / area)


def test_one_pin_of_each_set_is_rated_to_carry_a_cut_steel_disc():
    result = sized(DISCS)
    names = "efficiency", "output_pins.force", "output_pins.circle", "rated_pin_force"
    values = {name: result.findings.values[f"stages.1.{name}"] for name in names}
    torque = 1.1 * result.resolved.rating.shaft_factor * 500 * 15 * values["efficiency"] / 2
    assert values["output_pins.force"] == pytest.approx(torque / (values["output_pins.circle"] / 2))
    # No pin's lever is longer than the eccentricity times the lobes.
    assert values["rated_pin_force"] == pytest.approx(torque / (1.25 * 15), rel=0.03)


def test_a_width_that_is_given_for_the_second_step_is_held_and_its_ring_follows():
    stage = sized(STEPPED | {"planet_2": {"face_width": 12}}, ratio=10).resolved.stages[0]
    assert (stage.planet_2.face_width, stage.ring.face_width) == (12, 12)


def test_a_carrier_that_bears_the_cams_bar_has_bearings_of_its_own_before_planets():
    result = sized(DISCS, stages=[DISCS, {"type": "planetary"} | TEETH])
    bearings = [each.name for each in result.record.pieces if each.name.startswith("bearing-")]
    assert sorted(bearings) == [f"bearing-{shaft}-{side}" for shaft in (1, 2, 3) for side in (1, 2)]


def test_an_overloaded_cycloid_fails_on_its_lobes_and_its_pins():
    result = sized(DISCS, gear_material="POM", duty=STEEL["duty"] | {"torque": 0.4})
    failing = {check.name for check in result.findings.checks if not check.ok}
    assert failing >= {"stages.1.disc.contact_safety", "stages.1.ring.pins.seat_safety"}


@pytest.mark.parametrize(
    ("stage", "key"),
    [
        (DISCS | {"face_width": 6}, "face_width"),
        (DISCS | {"pin_diameter": 4.5}, "pin_diameter"),
        (DISCS | {"rollers": True}, "rollers"),
        (DISCS | {"disc": {"bearing": "needle"}}, "disc.bearing"),
        (DISCS | {"pin_circle": 32, "lobes": 9, "pin_diameter": 4, "eccentricity": 1}, "pin_circle"),
        (STEPPED | TEETH | {"module": 1, "planet_2": {"teeth": 15}}, "planet_2.teeth"),
        (STEPPED | TEETH | {"planet_2": {"teeth": 21, "face_width": 6}}, "planet_2.face_width"),
    ],
)
def test_what_has_no_flat_form_is_refused_by_its_key(stage, key):
    with pytest.raises(gearwright.DesignError) as caught:
        sized(stage)
    assert caught.value.key == f"stages.1.{key}"
