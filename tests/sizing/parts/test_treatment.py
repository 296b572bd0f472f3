"""Heat treatment: its depth, what is hardened and masked, and the part before it is ground."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearwright
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.placement import moved
from gearwright.checks.making import making_findings
from gearwright.kinds import find_kind
from gearwright.sizing.core.materials import CustomMaterial, material
from gearwright.sizing.elements.gears.cylindrical import inspection
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.soundness import require_sound
from gearwright.sizing.elements.gears.worm.pair import check_worm, worm_pair
from gearwright.sizing.parts.case_depth import depth_for_module
from gearwright.sizing.parts.data_rows import DataRow, Flanks
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Keyseat, Step, Teeth, Turned
from gearwright.sizing.parts.treatment import flank_roughness

SHAFT = (
    Turned(
        (
            Step(20, 15, fit="k6", role="bearing seat"),
            Step(20, 10, fit="h8", role="seal land", roughness=0.8),
            Step(19, 1.3, role="groove"),
            Step(18, 30),
            Step(14, 12, thread="M16"),
        )
    ),
    Keyseat(18, 6, 3.5, 30, 20),
)


def gear(module, steel="AISI 8620", **flanks):
    row = DataRow("Accuracy", "", flanks=Flanks(**flanks))
    teeth = Teeth(CylindricalGear(24, module, 10 * module), mesh_data=(row,))
    return Part("gear", (teeth, Bore((Step(8 * module, 10 * module, fit="H7"),))), material(steel))


@pytest.mark.parametrize("module", [2, 4, 6, 10])
def test_agmas_depth_is_near_the_fifteen_per_cent_of_a_module_that_iso_advises(module):
    assert depth_for_module(module) == pytest.approx(0.15 * module, rel=0.15)


@settings(max_examples=40)
@given(
    st.floats(0.3, 25),
    st.floats(0, 2000),
    st.sampled_from(("AISI 8620", "AISI 4140 nitrided", "AISI 1045 induction hardened")),
)
def test_a_case_is_as_deep_as_is_needed_or_says_that_it_cannot_be(module, stress, steel):
    treatment = gear(module, steel, contact_stress=stress, relative_radius=4 * module).treatment
    least, most = treatment.depth
    assert 0 < least < most <= 0.4 * module + 0.01
    assert treatment.too_shallow == (least < treatment.needed_depth - 1e-6)
    assert treatment.needed_depth >= 2 * stress * 4 * module / 44_000 - 1e-9


def test_the_depth_of_a_rated_pair_is_agmas_for_its_stress():
    steel = {"material": "AISI 8620"}
    members = {"pinion": {"teeth": 40, **steel}, "wheel": {"teeth": 80, **steel}}
    duty = {"torque": 1100, "speed": 500, "life": 100}
    sized = gearwright.size(
        gearwright.load({"kind": "gear-pair", "module": 3, "face_width": 30, "duty": duty, **members})
    )
    expected = sized.findings.values["contact_stress"] * 120 * math.sin(math.radians(20)) / 44_000 * 80 / 120
    assert expected > depth_for_module(3)
    for part in find_kind("gear-pair").assemble(sized.record).parts.values():
        assert part.treatment.needed_depth == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("steel", "method", "zones", "masked", "ground"),
    [
        ("AISI 8620", "carburised", (), {"keyseats", "threads", "grooves"}, True),
        (
            "AISI 4140 nitrided",
            "nitrided",
            (),
            {"keyseats", "threads", "grooves", "fitted seats and bores"},
            False,
        ),
        ("AISI 1045", "induction", ("seal lands",), set(), True),
        ("AISI 1018", "carburised", ("seal lands",), set(), True),
        ("AISI 4340 hard", "through", (), set(), True),
    ],
)
def test_no_seal_land_of_steel_is_soft(steel, method, zones, masked, ground):
    shaft = Part("shaft", SHAFT, material(steel))
    found = shaft.treatment
    assert (found.method, found.zones, set(found.masked), found.ground) == (method, zones, masked, ground)
    assert bool(shaft.soft_state) == ground and material(steel).treatment in shaft.condition


def test_a_part_that_is_bought_or_soft_has_none():
    assert gear(2, "AISI 4140").treatment is None
    assert Part("shaft", SHAFT, material("AISI 8620"), designation="stock").treatment is None
    assert gear(2).soft_state.treatment is None and gear(2).soft_state.condition == "not yet hardened"


def test_a_custom_material_keeps_its_treatment_or_states_its_new_hardness():
    def treatment(**keys):
        return material(CustomMaterial(**keys)).treatment

    assert treatment(base="AISI 8620", bending_strength=500) == material("AISI 8620").treatment
    assert treatment(base="AISI 4140", hardness=320) == "quenched and tempered, 320 HB"
    assert treatment(base="AISI 4140", hardening="nitrided").startswith("nitrided to 83.5 HR15N")
    own = CustomMaterial(base="AISI 8620", case_hardness="60–63 HRC", contact_strength=1600)
    assert gear(2, own).treatment.hardness == "60–63 HRC" and "60–63 HRC" in gear(2, own).condition


def test_a_build_warns_of_teeth_too_small_for_the_case_that_they_need():
    def warnings(stress):
        part = gear(1, contact_stress=stress, relative_radius=8)
        return making_findings(Machine((Instance("gear", part, moved()),))).warnings

    assert not warnings(700) and "need a case of 0.51 mm" in warnings(1400)[0]


def test_only_fine_flanks_are_ground():
    assert gear(3, grade=10).treatment.flank_stock == 0 < gear(3, grade=6).treatment.flank_stock


@settings(max_examples=25)
@given(st.integers(17, 90), st.floats(0.5, 12), st.sampled_from((14.5, 20, 25)), st.sampled_from((0, 15, 30)))
def test_stock_lies_on_the_flanks_alone(teeth, module, angle, helix):
    finished = CylindricalGear(teeth, module, 10 * module, angle, helix)
    soft = finished.with_stock(0.05 * module)
    require_sound(soft)
    assert inspection.span(soft, 3).size - inspection.span(finished, 3).size == pytest.approx(0.1 * module)
    assert (soft.tip_diameter, soft.root_diameter) == pytest.approx(
        (finished.tip_diameter, finished.root_diameter)
    )


def test_a_hard_worm_is_ground_to_a_fine_finish():
    teeth = Teeth(worm_pair(3, 2, 38, 34).worm)
    worm = Part("worm", (teeth,), material("AISI 8620"))
    soft = worm.soft_state.shape[0].gear
    check_worm(soft)
    gain = (soft.normal_thickness - teeth.gear.normal_thickness) * math.cos(math.radians(20))
    assert (
        gain == pytest.approx(2 * worm.treatment.flank_stock) and flank_roughness(teeth, worm.material) == 0.4
    )


def test_nitriding_gives_the_depth_that_four_days_reach():
    treatment = gear(3, "AISI 4140 nitrided", contact_stress=1100, relative_radius=10.8).treatment
    assert treatment.needed_depth == pytest.approx(0.54) and treatment.depth == (0.55, 0.75)
    assert gear(6, "AISI 4140 nitrided", contact_stress=1100, relative_radius=14).treatment.too_shallow


@pytest.mark.parametrize(
    ("steel", "stock"), [("AISI 8620", 0.1), ("AISI 4340 hard", 0.1), ("AISI 1045", 0.1)]
)
def test_a_hardened_shaft_has_stock_on_the_shoulders_of_its_seats(steel, stock):
    seat = Step(20, 15, fit="k6", role="bearing seat", fillet=0.6)
    steps = seat, Step(28, 30), seat, Step(20, 10, fit="h8", role="seal land", roughness=0.8)
    link = LinkedSize("between the shoulders", 30, (-0.1, 0.1), start=(0, 0, 15), end=(0, 0, 45))
    soft = Part("shaft", (Turned(steps),), material(steel), sizes=(link,)).soft_state
    collar = [each.Z for each in soft.solid.Vertices() if math.hypot(each.X, each.Y) > 13.9]
    assert (min(collar), max(collar)) == pytest.approx((15 - stock, 45 + stock))
    assert soft.sizes[0].nominal == pytest.approx(30 + 2 * stock) and soft.bounds[1, 2] == pytest.approx(70)
