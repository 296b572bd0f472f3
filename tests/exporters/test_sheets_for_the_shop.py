"""What a shop must find on a sheet: datums and frames, links, treatment, details, and the drawing's issue."""

import csv
import math
from dataclasses import replace

import cadquery
import ezdxf
import pypdfium2
import pytest

import gearwright
from gearwright.exporters.drawings import write_dxf, write_inspection, write_pdf
from gearwright.kinds import find_kind
from gearwright.sizing.core.materials import material
from gearwright.sizing.elements.shafts.finishing import centre_seat
from gearwright.sizing.parts.arcs import fit_arcs
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.shapes import Bore, Corner, Holes, Keyseat, Pad, Pocket, Step, Teeth, Turned
from support.drawn_parts import DOWN, PARTS, made, square
from support.sheet_words import dimensions, drawn, words
from support.sheets import faults

SEAT = Step(40, 12, "seat", "H7", role="bearing seat")
SHELL = made(
    "shell",
    Pad((Corner(0, 0, 50), Corner(90, 20, 60)), 0, 30),
    Pocket((Corner(0, 0, 38), Corner(90, 20, 48)), 16, 30),
    *(Bore((SEAT,), (x, y, 16), DOWN) for x, y in ((0, 0), (90, 20))),
    Holes(((-44, 0, 30), (144, 20, 30)), DOWN, 5, 8, "dowel", "H7", role="locating"),
    sizes=(
        LinkedSize("centres", math.hypot(90, 20), (-0.03, 0.05), "centres", (0, 0, 9), (90, 20, 9)),
        LinkedSize("floor", 26, (0, 0.1), "length", (90, 20, 4), (90, 20, 30)),
        LinkedSize("dowel's depth", 8, (0, 0.3), "length", (-44, 0, 22), (-44, 0, 30)),
    ),
)


def test_a_shell_is_held_to_its_joint_its_first_bore_and_a_dowel():
    sheet = drawn(SHELL)
    held = {size.feature: size.limits[1] for size in sheet.sizes if size.kind and size.limits}
    assert held["datum face A, flatness"] == 0.03
    assert held["L2 seat, position to A B C"] == 0.03  # Two such zones keep the centres within ±0.03.
    assert held["L2 seat, parallelism to B"] == 0.016  # IT6 of Ø40
    assert {"90", "20", "44", "144", "R50", "R60", "R38", "R48"} <= set(dimensions(sheet))
    assert {"(92.195)", "26 (+0.1/0)"} <= set(dimensions(sheet))
    assert "26" not in dimensions(sheet) and any("8 (+0.3/0) deep" in each for each in dimensions(sheet))


def test_centres_keep_their_limits_where_no_zone_of_position_would_hold_them():
    sheet = drawn(replace(SHELL, sizes=(replace(SHELL.sizes[0], limits=(0, 0.05)),)))
    assert "92.195 (+0.05/0)" in dimensions(sheet)
    assert {size.limits[1] for size in sheet.sizes if size.kind == "position"} == {0.04}


def test_a_ring_of_seats_is_one_datum_and_every_face_has_a_section():
    places = ((50, 0), (0, 50), (-50, 0), (0, -50))
    case = made(
        "case",
        Pad((Corner(0, 0, 80),), 0, 16),
        Pad((Corner(50, 50, 15), Corner(70, 70, 15)), 0, 7, "ear"),
        *(Bore((SEAT,), (x, y, 16), DOWN) for x, y in places),
    )
    sheet = drawn(case)
    assert "B–B" in " ".join(words(sheet)) and "9" in dimensions(sheet)  # from the upper face
    assert "100" not in dimensions(sheet) and "Not in a section" not in " ".join(words(sheet))


def test_a_lapped_washer_has_its_faces_held_in_the_view_and_a_set_up():
    sheet = drawn(made("washer", Turned((Step(35, 4),)), Bore((Step(22, 4),)), lapped=True))
    held = {size.kind: size.limits[1] for size in sheet.sizes if size.kind and size.limits}
    assert held == {"flatness": 0.01, "parallelism": 0.02, "roughness": 0.4}
    assert words(sheet).count("Ra 0.4") == 2 and "lap both faces" in " ".join(words(sheet))


def test_an_edge_that_doubles_back_is_not_taken_for_a_circle():
    assert max(abs(vertex.x) for vertex in fit_arcs([0, 1, 2, 3, 2 + 1e-12j, 1, 0], 0.01, 0.02)) == 3


def test_a_link_leads_and_no_chain_of_dimensions_closes():
    link = LinkedSize("between bearings", 100, (-0.1, 0), "length", (0, 0, 18.3), (0, 0, 118.3))
    found = dimensions(drawn(replace(PARTS["shaft"], sizes=(link,))))
    assert {"100 (0/−0.1)", "18.3", "55", "(173.3)"} <= set(found) and "173.3" not in found


def test_a_groove_has_a_detail_and_a_shoulder_an_axial_run_out():
    sheet = drawn(PARTS["shaft"])
    assert "Z (10:1)" in words(sheet) and words(sheet).count("1.3 (+0.14/0)") == 2
    limits = sorted(size.limits[1] for size in sheet.sizes if size.kind == "axial run-out")
    assert limits == [0.009, 0.009, 0.013]  # IT5 at the bearings, and IT6 at the wheel


def test_a_hardened_part_states_its_case_before_and_after_grinding():
    gear = replace(PARTS["spur"], material=material("AISI 8620"))
    finished, soft = drawn(gear), drawn(gear.soft_state)
    assert {"58–62 HRC", "keyways, threads", "spur-soft"} <= set(words(finished))
    assert any(each.startswith("0.35 to 0.55 CHD") for each in words(finished))
    assert "Ø15.8 (0/−0.05)" in dimensions(soft) and "not yet hardened" in words(soft)


def test_a_worms_flanks_and_a_bevels_blank_have_limits():
    worm, ground = replace(PARTS["worm-shaft"], material=material("AISI 8620")), {"Ra 0.4 µm", "Accuracy"}
    assert ground <= set(words(drawn(worm))) and ground.isdisjoint(words(drawn(worm.soft_state)))
    steel = {"material": "AISI 8620"}
    members = {"pinion": {"teeth": 20, **steel}, "wheel": {"teeth": 30, **steel}}
    record = gearwright.size(gearwright.load({"kind": "bevel-pair", "module": 3, **members})).record
    blank = drawn(find_kind("bevel-pair").assemble(record).blanks[0])
    limited = {size.feature: size.limits for size in blank.sizes if size.limits}
    assert limited["outside diameter"] == (-0.074, 0) and "widest corner, from the back, length" in limited
    assert not any("carburised" in each for each in words(blank))


@pytest.mark.slow
def test_a_large_part_takes_further_sheets_rather_than_a_smaller_scale(tmp_path):
    ways = ((1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0))
    ports = (Holes(((-300 * x, -300 * y, 150),), (x, y, 0), 30, 20, through=True) for x, y, _ in ways)
    sheet = drawn(made("tank", Pad(square(300, 20), 0, 300), Pocket(square(280, 30), 20, 300), *ports))
    count = len(sheet.pages)
    assert count > 1 and sheet.scale == 0.5 and f"{count} of {count}" in words(sheet)
    write_dxf(sheet, tmp_path / "tank.dxf")
    write_pdf([sheet], tmp_path / "tank.pdf")
    assert len(pypdfium2.PdfDocument(tmp_path / "tank.pdf")) == len(list(tmp_path.glob("*.dxf"))) == count
    assert faults(ezdxf.readfile(tmp_path / "tank-sheet-2.dxf")) == []


@pytest.mark.slow
def test_a_dated_build_repeats_and_its_soft_solid_has_the_stock(tmp_path):
    (tmp_path / "gear.toml").write_text(
        'kind = "gear"\nmodule = 2\nface_width = 10\nteeth = 20\nbore = 12\nmaterial = "AISI 8620"\n'
        '[drawing]\nnumber = "GW-7"\nrevision = 3\ndate = 2031-02-03\n'
    )
    first, second = tmp_path / "first", tmp_path / "second"
    gearwright.build(gearwright.load(tmp_path / "gear.toml")).export(first, ["step", "pdf", "dxf"])
    gearwright.build(gearwright.load(first / "resolved.toml")).export(second, ["pdf", "dxf"])
    for name in ("all-sheets.pdf", "gear.dxf", "inspection.csv"):
        assert (first / "drawings" / name).read_bytes() == (second / "drawings" / name).read_bytes()
    text = pypdfium2.PdfDocument(first / "drawings" / "gear-soft.pdf")[0].get_textpage().get_text_range()
    assert "GW-7-01S" in text and "2031-02-03" in text
    hard, soft = (
        cadquery.importers.importStep(str(first / "parts" / f"{name}.step")).val().Volume()
        for name in ("gear", "gear-soft")
    )
    assert soft - hard == pytest.approx(math.pi / 4 * (12**2 - 11.8**2) * 10, rel=0.15)


@pytest.mark.parametrize(
    "example", [pytest.param("gearbox", marks=pytest.mark.slow), "nema17-planetary", "planetary"]
)
def test_every_mate_that_a_table_names_has_a_sheet(example):
    design = gearwright.load(example)
    parts = find_kind(design.kind).assemble(gearwright.size(design).record).parts
    teeth = (each for part in parts.values() for each in part.shape if isinstance(each, Teeth))
    texts = [row.text for each in teeth for row in each.mesh_data if row.title == "Mates with"]
    assert texts and {mate.partition(",")[0] for text in texts for mate in text.split("; ")} <= set(parts)


@pytest.mark.slow
@pytest.mark.parametrize("example", ["gearbox", "baja", "wrench"])
def test_every_link_is_on_its_sheet_and_in_the_inspection_table(example, tmp_path):

    design = gearwright.load(example)
    sized = gearwright.size(design)
    machine = find_kind(design.kind).assemble(sized.record)
    parts = machine.parts
    sheets = {name: drawn(part) for name, part in parts.items() if part.sizes}
    write_inspection(list(sheets.values()), tmp_path / "sizes.csv")
    with (tmp_path / "sizes.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    links = [link for chain in machine.chains for link in chain.links if link.part in sheets]
    assert links
    for link in links:
        (row,) = (row for row in rows if (row["part"], row["feature"]) == (link.part, link.size.feature))
        assert (float(row["minimum"]), float(row["maximum"])) == pytest.approx(
            (link.size.minimum, link.size.maximum), abs=6e-5
        )
    for name, sheet in sheets.items():
        features, texts = {size.feature for size in parts[name].sizes}, " ".join(words(sheet))
        missing = [s for s in sheet.sizes if s.feature in features and s.text(sheet.style) not in texts]
        # A centre distance that the frames of position hold stands in brackets.
        assert [s for s in missing if s.for_reference().text(sheet.style) not in dimensions(sheet)] == []


def test_reliefs_on_equal_seats_keep_their_own_names():
    seats = (
        Step(15, 12, "", "k6", fillet=r, undercut=0.2, undercut_width=2.5, role="bearing seat")
        for r in (1, 0.4)
    )
    first, second = seats
    sheet = drawn(made("shaft", Turned((first, Step(22, 30), second))))
    named = {size.feature: size.nominal for size in sheet.sizes if size.feature.startswith("relief")}
    assert named == {"relief DIN 509-E1×0.2, 1×": 1, "relief DIN 509-E0.4×0.2, 1×": 0.4}


def test_floors_that_happen_to_lie_level_each_have_a_depth():
    bores = (Bore((replace(SEAT, diameter=d),), (x, y, 30), DOWN) for d, x, y in ((40, 0, 0), (32, 70, 30)))
    sheet = drawn(made("block", Pad((Corner(0, 0, 40), Corner(70, 30, 40)), 0, 30), *bores))
    assert sum(each in ("12", "18") for each in dimensions(sheet)) == 2


def test_a_splined_gear_runs_true_to_its_spline():
    pair = {"module": 2.5, "face_width": 20, "pinion": {"teeth": 20}, "wheel": {"teeth": 60}}
    keys = {"duty": {"torque": 20, "speed": 1000}, "stages": [pair], "shafts": [{}, {"hubs": "spline"}]}
    record = gearwright.size(gearwright.load({"kind": "gearbox", **keys})).record
    sheet = drawn(find_kind("gearbox").assemble(record).parts["wheel-1"])
    assert sum("run-out" in size.kind for size in sheet.sizes) == 3  # the tips and both faces
    assert any("flanks of the spline" in each for each in words(sheet))


def test_a_floor_that_is_level_with_a_link_has_its_limits_and_crowded_holes_a_table():
    holes = Holes(((20.0, -42.0, 30.0), (34.0, -41.9, 30.0)), DOWN, 3, 6, "oil")
    wide = Bore((replace(SEAT, diameter=47),), (0, 0, 16), DOWN)
    sheet = drawn(replace(SHELL, shape=(*SHELL.shape[:2], wide, *SHELL.shape[3:], holes)))
    assert {"Hole", "34", "−41.9"} <= set(words(sheet)) and "41.9" not in dimensions(sheet)
    assert dimensions(sheet).count("26 (+0.1/0)") == 2


def test_a_link_names_a_floor_that_its_section_does_not_cut():
    deeper = Bore((replace(SEAT, length=14.5, label="bearing 6203"),), (90, 40, 16), DOWN)
    link = LinkedSize("floors", 2.5, (0, 0.1), "length", (0, 0, 1.5), (0, 0, 4))
    plate = Pad((Corner(0, 0, 50), Corner(90, 20, 60)), 0, 16)
    shape = plate, Bore((replace(SEAT, diameter=32, label="bearing 6201"),), (0, 0, 16), DOWN), deeper
    found = dimensions(drawn(made("plate", *shape, sizes=(link,))))
    (text,) = (each for each in found if each.startswith("2.5"))
    assert text.removeprefix("2.5 (+0.1/0) to the floor for ") in ("bearing 6201", "bearing 6203")


def test_a_soft_shaft_runs_true_to_its_centres_and_keeps_its_keyseats_floor():
    seats = (Step(20, 30, name, "k6", fillet=0.6, role="bearing seat") for name in ("left", "right"))
    steps = (next(seats), Step(26, 60), next(seats))
    cuts = Keyseat(20, 6, 3.5, 4, 20), Bore((Step(10, 120, "bore"),))
    centres = centre_seat(10, 20, 0, -1), centre_seat(10, 20, 120, 1)
    shaft = replace(made("shaft", Turned(steps), *cuts, *centres), material=material("AISI 8620"))
    sheet = drawn(shaft.soft_state)
    held = {size.feature: size.limits[1] for size in sheet.sizes if size.kind and size.limits}
    assert held["left, about A–B"] == held["right, about A–B"] == 0.05  # a third of their stock
    assert words(sheet).count("60° centre, Ø13") == 2 and {"A", "B"} <= set(words(sheet))
    # 20 − 3.5 when it is finished, and 0.15 of stock on the far side.
    assert "16.65 (0/−0.1)" in dimensions(sheet) and not any("2.598" in each for each in dimensions(sheet))
    assert "keyseats, the bore (by plugs)" in words(sheet)
    assert any("within 0.2 of the axis" in each for each in words(sheet))
