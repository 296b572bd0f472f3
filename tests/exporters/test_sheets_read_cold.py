"""What a machinist who has only the sheet, and a fitter who has only the steps, would otherwise send back."""

import csv
import re
from dataclasses import replace
from functools import cache

import pytest

import gearwright
from gearwright.assemblies.instructions import instructions
from gearwright.assemblies.order import consumables
from gearwright.exporters.drawings import write_inspection
from gearwright.pipeline import assembled
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.worm.pair import worm_pair
from gearwright.sizing.elements.shafts.finishing import centre_seat, with_reliefs
from gearwright.sizing.elements.splines.involute import Spline
from gearwright.sizing.parts.data_rows import DataRow, Flanks
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.shapes import (
    Bore,
    Corner,
    Hexagon,
    Holes,
    Keyseat,
    Pad,
    Pocket,
    Step,
    Teeth,
    Turned,
)
from support.drawn_parts import DOWN, made, square
from support.examples import sized
from support.sheet_words import dimensions, drawn, words

SEAT = Step(25, 20, "seat", "k6", fillet=1, role="bearing seat")
PAIR = {"module": 2, "face_width": 16, "pinion": {"teeth": 20}, "wheel": {"teeth": 50}}
ONE_STAGE = {"kind": "gearbox", "duty": {"torque": 10, "speed": 1400}, "stages": [PAIR]}


def of(steel, part):
    return replace(part, material=material(steel))


@cache
def machine_of(name):
    result = gearwright.size(gearwright.load(ONE_STAGE)) if name == "one stage" else sized(name)
    return assembled(result.resolved, result.record)


def test_a_length_that_the_fitter_faces_is_dimensioned_and_inspected_as_it_is_made(tmp_path):
    link = LinkedSize("length", 30, (-0.1, 0.5), "length", (0, 0, 0), (0, 0, 30), stock=0.5)
    ring = made("ring", Turned((Step(40, 30),)), Bore((Step(30, 30),)), sizes=(link,), spacer=True)
    sheet = drawn(of("AISI 1045", ring))
    assert "30.5 (+0.2/0) as made; (30) fitted" in dimensions(sheet)
    assert "x 35, AISI 1045" in " ".join(words(sheet)) and "grind both faces" in " ".join(words(sheet))
    write_inspection([sheet], tmp_path / "sizes.csv")
    with (tmp_path / "sizes.csv").open(encoding="utf-8-sig") as file:
        rows = {row["feature"]: row for row in csv.DictReader(file)}
    assert [float(rows["length, as made"][each]) for each in ("minimum", "maximum")] == [30.5, 30.7]
    assert rows["length"]["tolerance"] == "fitted at assembly"
    assert float(rows["other ground face, parallelism to A"]["maximum"]) == 0.01


def test_both_faces_of_the_wrenchs_wheel_clean_up_wherever_the_fitter_needs_them():
    rear, whole = sorted(machine_of("wrench").parts["wheel"].sizes, key=lambda each: each.nominal)
    front_as_made = (whole.nominal + whole.stock) - (rear.nominal + rear.stock + 0.2)
    assert front_as_made >= whole.maximum - rear.minimum - 1e-9


def test_a_soft_sheet_has_the_parts_notes_and_only_standard_reliefs():
    steps = with_reliefs((SEAT, Step(34, 30), SEAT))
    shaft = of("AISI 8620", made("shaft", Turned(steps), notes=("Blend the flats out on R4.",)))
    found = words(drawn(shaft.soft_state))
    assert "Blend the flats out on R4." in found
    assert {each for each in found if "DIN 509" in each} == {"DIN 509-E1×0.2 once ground"}
    assert "0.35 (+0.1/0)" in found  # from the diameter as it is turned


def test_one_set_of_wires_measures_a_worm_before_and_after_grinding():
    worm = worm_pair(3.5, 2, 46, 31.5).worm
    (wire, size), (soft_wire, soft_size) = worm.over_pins(), worm.with_stock(0.11).over_pins()
    assert soft_wire == wire and soft_size > size


def test_set_ups_come_in_an_order_that_can_be_worked():
    centres = centre_seat(10, 25, 0, -1), centre_seat(10, 25, 70, 1)
    shaft = made("shaft", Turned((SEAT, Step(34, 30), SEAT)), Bore((Step(10, 70),)), *centres)
    setups = of("AISI 4140 nitrided", shaft).route.setups
    assert [each.station for each in setups] == ["lathe", "lathe", "grinder", "heat treater"]
    assert [cut.tool for cut in setups[0].cuts] == ["drill", "60° countersink"]
    arm = made("arm", Pad((Corner(0, 0, 15), Corner(90, 0, 10)), 0, 12), Hexagon(13, 0, 12, internal=True))
    assert [cut.tool for cut in arm.route.cuts if "end mill" not in cut.tool] == ["drill", "broach"]


def test_a_shells_holes_and_floors_can_be_read_from_tables():
    def seat(x, diameter, depth):
        steps = Step(diameter, depth, "bearing", "H7", role="bearing seat"), Step(diameter - 8, 2, "relief")
        return Bore(steps, (x, 0, 20), DOWN)

    shell = made(
        "shell",
        Pad((Corner(0, 0, 50), Corner(90, 0, 50)), 0, 30),
        Pocket((Corner(0, 0, 38), Corner(90, 0, 38)), 20, 30),
        seat(0, 40, 12),
        seat(90, 47, 12.3),
        Holes(((45.0, 44.0, 30.0),), DOWN, 5, 8, "dowel", "H7", role="locating"),
        Holes(((45.5, -44.0, 30.0),), DOWN, 4, 30, "screw", through=True),
        Holes(((45.0, 0.0, 20.0),), DOWN, 3, 6, "oil"),
    )
    found = " | ".join(words(drawn(shell)))
    assert "Ø5 H7 | 45 | 44" in found and "Ø4 | 45.5 | −44" in found
    assert "Ø40 H7 (+0.025/0) | 10 | 22 |" in found and "Ø47 H7 (+0.025/0) | 10 | 22.3 |" in found
    assert "(its floor 16 from A)" in found


def test_each_floor_of_a_shell_is_limited_once_from_its_joint():
    for name in ("shell-front", "shell-back"):
        lengths = [each for each in machine_of("one stage").parts[name].sizes if each.kind == "length"]
        assert lengths and set.intersection(
            *({round(each.start[2], 3), round(each.end[2], 3)} for each in lengths)
        )


def test_a_covers_recess_runs_from_its_joint_and_not_from_the_end_of_its_spigot():
    spigot = Turned((Step(47, 3, "spigot", "h8", role="locating"),), -3)
    screws = Holes(((25, 25, 6), (-25, -25, 6)), DOWN, 5.5, 6, through=True)
    cover = made("cover", Pad(square(32, 5), 0, 6), spigot, Bore((Step(39, 2),), (0, 0, -3)), screws)
    assert "1" in dimensions(drawn(cover)) and "2" not in dimensions(drawn(cover))


def test_a_detail_stands_only_for_places_that_are_alike():
    collars = Step(28.4, 30, chamfer=0.5), Step(40, 20), Step(28.4, 30, chamfer=0.3)
    found = words(drawn(made("shaft", Turned(with_reliefs((SEAT, *collars, SEAT))))))
    assert {"Z (10:1)", "Y (10:1)"} <= set(found)


def test_a_keyseat_is_held_to_the_axis_and_has_a_radius_at_its_root():
    sheet = drawn(made("shaft", Turned((SEAT, Step(30, 40), SEAT)), Keyseat(30, 8, 4, 28, 22)))
    assert [size.limits for size in sheet.sizes if size.kind == "symmetry"] == [(0, 0.07)]
    assert "root R0.25 max" in words(sheet)


def test_equal_splines_share_a_table_that_gives_their_fit():
    spline = Spline(24, 1, 20)
    core = Step(spline.root_diameter - 0.1, 20, role="spline")
    shape = Turned((core, Step(22, 12), SEAT, Step(22, 12), core)), *map(spline.shaft_teeth, (0, 64))
    found = words(drawn(made("shaft", *shape)))
    assert "SPLINE DATA, 0 and 64 from the left end" in found and found.count("Fit") == 1


def test_the_treatment_says_when_the_accuracy_holds_and_how_hard_steel_is_tested():
    gear = made("gear", Teeth(CylindricalGear(20, 2, 10)), Bore((Step(12, 10, fit="H7"),)))
    assert "hold after hardening" in " ".join(words(drawn(of("AISI 8620", gear))))
    hard = drawn(of("AISI 4140 hard", gear))
    assert "510 to 561 HB (about 52–55 HRC)" in words(hard) and "AISI 4140 hard" not in words(hard)


def test_a_planets_bore_is_one_datum_and_its_toothed_face_is_not_ground():
    sheet = drawn(machine_of("wrench").parts["planet"])
    assert not any("A–B" in each for each in words(sheet))
    assert sorted(size.limits[1] for size in sheet.sizes if size.kind == "axial run-out") == [0.021, 0.05]


SLOW = (pytest.param(name, marks=pytest.mark.slow) for name in ("baja", "robot", "nema17-planetary"))


@pytest.mark.parametrize("name", ["one stage", "wrench", *SLOW])
def test_the_steps_name_no_axis_and_use_nothing_that_is_not_ordered(name):
    steps = " ".join(instructions(machine := machine_of(name))).lower()
    ordered = " ".join(each.name for each in consumables(machine))
    assert not re.search(r"[-−+][xyz]\b", steps)
    for said, bought in (("thread.lock", "thread-locking"), ("retaining compound",) * 2, ("sealant",) * 2):
        assert bought in ordered or not re.search(said, steps)


def test_an_inch_end_takes_an_inch_key_or_is_warned_of():
    def end(**keys):
        return gearwright.size(
            gearwright.load(ONE_STAGE | {"shafts": [{"end_diameter": "0.75 in", **keys}, {}]})
        )

    metric, inch = end(), end(key_standard="ASME B17.1")
    assert [any("inch end" in text for text in each.report["warnings"]) for each in (metric, inch)] == [
        True,
        False,
    ]
    (keyseat,) = inch.record.shafts[0].ends[0].joint.keyseats(0)
    assert keyseat.width == pytest.approx(3 / 16 * 25.4) and keyseat.fit == "H9"  # never under size
    with pytest.raises(DesignError, match=r"shafts\.1\.key_standard"):
        end(key_standard="ASME B17.1", end="hex")


def test_a_carrier_is_cut_through_its_shaft_where_its_edges_are_sized():
    posts = (Pad((Corner(12, y, 4), Corner(18, y, 4)), 50, 62, "post") for y in (-12, 12))
    screws = Holes(((15, -12, 62), (15, 12, 62)), DOWN, 2.5, 7, thread="M3")
    shaft = Turned(with_reliefs((replace(SEAT, length=44), Step(52, 6))))
    pins = Bore((Step(6, 6, "pin"), Step(4, 2)), (15, 0, 50), DOWN)
    found = words(drawn(made("carrier", shaft, *posts, screws, pins, Keyseat(25, 8, 4, 4, 20))))
    assert any(each.startswith("Z (") for each in found)  # Details are taken only from a section on the axis.


def test_an_offset_between_axes_has_one_limit_all_round():
    link = LinkedSize("seat, off the axis", 0, (-0.014, 0.02), "offset")
    ring = made("ring", Turned((Step(40, 10),)), Bore((Step(30, 10),)), sizes=(link,))
    assert "0.014 at most, in any direction" in words(drawn(ring))


def test_nitriding_spares_thin_splines_and_fits_that_nothing_grinds_afterwards():
    spline, gear = Spline(24, 1, 20), CylindricalGear(20, 3, 20)
    rated = DataRow("Accuracy", "", flanks=Flanks(contact_stress=1200, relative_radius=9))
    steps = Step(22.4, 20, role="spline"), Step(22, 4), Step(40, 20), SEAT
    shaft = made("shaft", Turned(steps), spline.shaft_teeth(0), Teeth(gear, 24, (rated,)))
    treatment = of("AISI 4140 nitrided", shaft).treatment
    assert treatment.depth[1] > 0.4 * spline.module and treatment.masked == (
        "splines",
        "fitted seats and bores",
    )


def test_a_face_that_is_ground_or_cleaned_has_something_to_lose():
    link = LinkedSize("hub", 10, (-0.1, 0.1), "length", (0, 0, 0), (0, 0, 10))
    gear = made("gear", Teeth(CylindricalGear(20, 2, 10)), Bore((Step(12, 10, fit="H7"),)), sizes=(link,))
    assert of("AISI 8620", gear).soft_state.sizes[0].minimum - 2 * 0.02 == pytest.approx(link.minimum)
    land = Step(25, 12, "seal land", "h8", role="seal land", roughness=0.8)
    soft = of("AISI 1045", made("shaft", Turned((land, SEAT, Step(34, 30), SEAT)))).soft_state
    assert soft.shape[0].steps[2].length == pytest.approx(30.2)


def test_a_hole_is_flat_bottomed_only_where_a_drills_point_would_break_out():
    def noted(thickness):
        holes = Holes(((10, 10, thickness),), DOWN, 5, 16, thread="M6")
        return any(
            "flat-bottomed" in each
            for each in words(drawn(made("lid", Pad(square(30, 3), 0, thickness), holes)))
        )

    assert noted(18) and not noted(20)


def test_the_wrenchs_washer_keeps_a_land_and_its_worms_seats_are_bored_in_one_line():
    parts = machine_of("wrench").parts
    (bore,) = parts["thrust-washer"].shape[1].steps
    shoulder = min(step.diameter for step in parts["spindle"].shape[0].steps if step.diameter > bore.diameter)
    # At the most of the bore's D10 and of its chamfer, with the shoulder's edge broken.
    assert (shoulder - 0.4) - (bore.diameter + 0.15 + 2 * (bore.chamfer + 0.3)) > 0.8
    assert sum(any(cut.seat for cut in each.cuts) for each in parts["worm-case"].route.setups) == 1


def test_only_a_bearing_that_crosses_a_seals_land_is_said_to():
    steps = [each for each in machine_of("one stage").assembly_steps if each.startswith("Press bearing")]
    assert len(steps) == 4 and sum("seal's land" in each for each in steps) == 2


@pytest.mark.parametrize(("start", "noted"), [(1, False), (5, True)])
def test_a_keyseat_that_runs_into_a_relief_is_said_to(start, noted):
    shaft = made("shaft", Turned(with_reliefs((SEAT, Step(34, 10)))), Keyseat(25, 8, 4, start, 14))
    assert any("runs into a relief" in each for each in words(drawn(shaft))) == noted
