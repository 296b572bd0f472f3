"""Dimension sheets, read back from their files."""

import csv
import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

import cadquery
import ezdxf
import numpy as np
import pypdfium2
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from gearwright.assemblies.machine import Engagement, Instance, Machine
from gearwright.assemblies.placement import moved
from gearwright.exporters.drawings import (
    SheetStyle,
    assembly_sheet,
    part_sheet,
    write_dxf,
    write_inspection,
    write_pdf,
)
from gearwright.exporters.formats.step import write_part_step
from gearwright.geometry.meshing import mesh_solid
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.parts.data_rows import DataRow
from gearwright.sizing.parts.shapes import Bore, Holes, Keyway, Pad, Pocket, Revolved, Step, Teeth, Turned
from support import sheets
from support.drawn_parts import DOWN, PARTS, made, ring_of, square
from support.sheet_sizes import measure_part
from support.sheets import curve_of, faults, texts_of, untrue


@cache
def mesh_of(shape):
    return mesh_solid(made("", *shape).solid)


@cache
def sheet_of(part, **style):
    return part_sheet(part, mesh_of(part.shape), design_name="test", mass=1.25, style=SheetStyle(**style))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Writes a sheet, checks that it is sound, and gives the file as read back."""
    path = tmp_path_factory.mktemp("sheets") / "sheet.dxf"

    def write_and_read(sheet):
        write_dxf(sheet, path)
        document = ezdxf.readfile(path)
        assert faults(document) == []
        return document

    return write_and_read


def dimensions_of(document):
    return [(text, value) for text, _, value in sheets.dimensions_of(document)]


@pytest.mark.slow
@pytest.mark.parametrize("name", PARTS)
def test_every_dimension_is_found_on_the_exported_solid(written, tmp_path, name):
    write_part_step(PARTS[name], tmp_path / "part.step")
    solid = cadquery.importers.importStep(str(tmp_path / "part.step")).val()
    document = written(sheet_of(PARTS[name]))
    assert len(dimensions_of(document)) >= 3
    assert untrue(document, measure_part(solid, PARTS[name].shape)) == []


def test_the_reader_finds_each_dimension_of_another_solid(written):
    def pin(diameter, length, fillet, chamfer):
        return made("pin", Turned((Step(diameter, length, fillet=fillet, chamfer=chamfer), Step(30, 9))))

    other = pin(20.01, 15.01, 1.01, 0.53)
    found = untrue(written(sheet_of(pin(20, 15, 1, 0.5))), measure_part(other.solid, other.shape))
    assert sorted(fault.split("'")[1] for fault in found) == ["0.5 × 45°", "24", "R1", "Ø20"]


# Limits are from the tables of ISO 286-2 and DIN 6885-1.
@pytest.mark.parametrize(
    ("name", "dimensions", "words"),
    [
        (
            "shaft",
            "Ø20|Ø19 h11 (0/−0.13)|Ø20 k6 (+0.015/+0.002)|Ø25 k6 (+0.015/+0.002)"
            "|Ø25 k6 (+0.015/+0.002)|Ø32|173.3|3|1.3 (+0.14/0)|18.3|58.3|55|40|22|22|32|8.3"
            "|M20×1-6g|Ø4 H12 (+0.12/0) through|1 × 45°|0.5 × 45°|R1 (0/−0.2)"
            "|8 N9 (0/−0.036)|21 (0/−0.2)|hex 14 (0/−0.1)",
            ("bearing seat (datum A)", "bearing seat (datum B)", "R0.6 (0/−0.2)"),
        ),
        (
            "spur",
            "Ø58 h9 (0/−0.074)|Ø32|Ø16 H7 (+0.018/0)|20|32|6|5 JS9 ±0.015|18.3 (+0.1/0)"
            "|M5-6H through one wall, tap drill Ø4.2",
            (
                "wheel, 54 teeth",
                "54.000",
                "AISI 4140",
                "1.25 kg",
                "ISO 2768-mK",
            ),
        ),
        (
            "socket",
            "Ø28|Ø24|Ø13|70|25|18|18|8|hex 14 (+0.15/+0.05)|hex 19.2 (+0.15/0)|Ø4 through|1 × 45°|0.5 × 45°",
            ("pin",),
        ),
        (
            "case",
            # Across X and Y from the bore, then along Z; radii; holes; and the side views.
            "73|73|65|65|55|55|51.619|51.619|50|50|40|40|160|185|105|98|97|90|33|51.619|73"
            "|42|30|22|36|Ø62|Ø40|Ø132|Ø47 H7 (+0.025/0)|0.5 × 45°|R80|2× R15|4× R5"
            "|L1: Ø35 H7 (+0.025/0), Ra 1.6, both seats|L2: 7× M6-6H 9 deep, drill Ø5 12 deep"
            "|L3: Ø5 H7 (+0.012/0) 8 deep, Ra 1.6|L4: Ø5 H7 (+0.012/0) 8 deep, Ra 1.6|L5: 4× Ø6.6 through"
            "|L6: M5-6H 17.6 deep, drill Ø4.2 20 deep|74|74|24",
            ("counterbore Ø11", "equally spaced on Ø90, from 45°", "Z −42"),
        ),
    ],
)
def test_a_sheet_gives_each_size_once(written, name, dimensions, words):
    document = written(sheet_of(PARTS[name]))
    assert sorted(text for text, _ in dimensions_of(document)) == sorted(dimensions.split("|"))
    everything = " ".join(texts_of(document))
    assert [word for word in words if word not in everything] == []


def hatched_area(document):
    rings = [
        shapely.Polygon(
            curve_of(ezdxf.new().modelspace().add_lwpolyline(path.vertices, "xyb", close=True), 1e-3)
        )
        for hatch in document.modelspace().query("HATCH")
        for path in hatch.paths
    ]
    return sum(ring.area for ring in rings)


def test_a_section_hatches_the_material_but_not_the_teeth(written):
    # Roots at Ø49 over 20, a hub of Ø32 over 12, less the bore and keyway.
    assert hatched_area(written(sheet_of(made("spur", *PARTS["spur"].shape[:-1])))) == pytest.approx(
        49 * 20 + 32 * 12 - 18.3 * 32, rel=0.003
    )


def test_a_feature_that_leaves_no_surface_has_no_dimension(written):
    part = made("disc", Turned((Step(30, 10),)), Turned((Step(20, 6),), 2), Bore((Step(8, 10), Step(12, 5))))
    assert sorted(text for text, _ in dimensions_of(written(sheet_of(part)))) == ["10", "Ø30", "Ø8"]


def test_a_blind_bore_is_dimensioned_from_its_open_end(written):
    cup = made("cup", Turned((Step(60, 20),)), Bore((Step(40, 17),), (0, 0, 20), DOWN))
    document = written(sheet_of(cup))
    assert sorted(text for text, _ in dimensions_of(document)) == ["17", "20", "Ø40", "Ø60"]
    (bore,) = (
        each.dxf
        for each in document.modelspace().query("DIMENSION")
        if each.get_measurement() == pytest.approx(40)
    )
    assert bore.defpoint.x > bore.defpoint2.x


def test_inches_change_the_text_and_not_the_geometry(written):
    document = written(sheet_of(made("disc", Turned((Step(25.4, 12.7, fit="h6"),))), units="inch"))
    assert sorted(dimensions_of(document)) == [
        ("0.5", pytest.approx(12.7)),
        ("Ø1 h6 (0/−0.0005)", pytest.approx(25.4)),
    ]


@pytest.mark.parametrize(("projection", "on_the_left"), [("first", "+Z"), ("third", "−Z")])
def test_projection_places_the_end_views(written, projection, on_the_left):
    texts = written(sheet_of(PARTS["socket"], projection=projection)).modelspace().query("TEXT")
    captions = [text.dxf for text in texts if text.dxf.text.startswith("VIEW FROM")]
    assert min(captions, key=lambda caption: caption.insert.x).text == f"VIEW FROM {on_the_left}"


def test_user_text_stays_plain(written, tmp_path):
    part = replace(
        PARTS["cone"], name="=Côté żółć", notes=("50%%d ^J \\U+0041 {\\fArial;x}\nnext", "w" * 400)
    )
    texts = texts_of(written(sheet_of(part)))
    assert "=Côté żółć" in texts
    assert "50%%d^J\\U+0041{\\fArial;x}next" in [text.replace(" ", "") for text in texts]
    write_pdf([sheet_of(part)], tmp_path / "sheet.pdf")
    assert "=Côté żółć" in pypdfium2.PdfDocument(tmp_path / "sheet.pdf")[0].get_textpage().get_text_range()
    write_inspection([sheet_of(part)], tmp_path / "sizes.csv")
    assert (tmp_path / "sizes.csv").read_text(encoding="utf-8").splitlines()[1].startswith("'=Côté")


def test_the_pdf_has_a_vector_page_of_true_size_for_each_sheet(tmp_path):
    write_pdf([sheet_of(PARTS["cone"]), sheet_of(PARTS["case"])], tmp_path / "set.pdf")
    pages = list(pypdfium2.PdfDocument(tmp_path / "set.pdf"))
    assert [[round(side * 25.4 / 72) for side in page.get_size()] for page in pages] == [
        [297, 210],
        [594, 420],
    ]
    assert {item.type for item in pages[1].get_objects()} == {
        pypdfium2.raw.FPDF_PAGEOBJ_TEXT,
        pypdfium2.raw.FPDF_PAGEOBJ_PATH,
    }
    assert "Ø47 H7 (+0.025/0)" in pages[1].get_textpage().get_text_range()


def inspection_of(part, folder, **style):
    """Each feature's type, least and greatest size, and unit."""
    write_inspection([sheet_of(part, **style)], folder / "sizes.csv")
    with (folder / "sizes.csv").open(encoding="utf-8-sig") as file:
        return {
            row["feature"]: (row["type"], float(row["minimum"]), float(row["maximum"]), row["unit"])
            if row["minimum"]
            else (row["type"], row["tolerance"])
            for row in csv.DictReader(file)
        }


def test_the_inspection_table_gives_limits_for_every_size(tmp_path):
    gear = inspection_of(PARTS["spur"], tmp_path)
    assert gear["bore"] == ("diameter", 16, 16.018, "mm")
    assert gear["overall length"] == ("length", 31.7, 32.3, "mm")
    assert gear["set screw"] == ("thread", "M5-6H")
    assert gear["bore, Ra"] == ("roughness", 0, 1.6, "µm")
    assert gear["tooth tips, about A"] == ("run-out", 0, 0.03, "mm")  # IT7 over 50 to 80
    kind, least, most, _ = next(row for name, row in gear.items() if name.startswith("Span over 3"))
    angle = math.radians(20)
    assert most == pytest.approx(
        2 * math.cos(angle) * (2.5 * math.pi + 27 * (math.tan(angle) - angle)), abs=6e-4
    )
    assert kind == "tooth data" and 0.02 < most - least < 0.1

    case = inspection_of(PARTS["case"], tmp_path)
    assert case["L4 dowels"] == ("diameter", 5, 5.012, "mm")
    assert case["L4 dowels, position to A B C"] == ("position", 0, 0.04, "mm")
    assert case["L4 dowels, along X"] == ("length", "theoretically exact")
    noted = inspection_of(replace(PARTS["case"], position_tolerance=0.01), tmp_path)
    assert noted["L4 dowels, position to A B C"] == ("position", 0, 0.02, "mm")
    assert case["L2 case screws, depth"] == ("length", 11.8, 12.2, "mm")
    assert case["L5 mounting, counterbore"] == ("diameter", 10.8, 11.2, "mm")
    assert inspection_of(PARTS["shaft"], tmp_path)["fillets, 1×"] == ("radius", 0.8, 1.0, "mm")


def test_no_typed_word_is_a_formula_in_the_inspection_table(tmp_path):
    teeth = Teeth(CylindricalGear(20, 1, 5), mesh_data=(DataRow("@title", "=SUM(A1)"),))
    holes = Holes(((0, 0, 5),), DOWN, 3, 2, "+label", thread="=thread")
    write_inspection([sheet_of(made("-name", teeth, holes))], tmp_path / "sizes.csv")
    with (tmp_path / "sizes.csv").open(encoding="utf-8-sig") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert {"'-name", "'@title", "'=SUM(A1)", "'+label", "'=thread"} <= cells
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []


def test_a_program_that_reads_only_the_header_draws_dimensions_in_the_sheets_units_and_scale(written):
    sheet = sheet_of(PARTS["shaft"], units="inch")
    document = written(sheet)
    assert document.header["$DIMLFAC"] == pytest.approx(1 / 25.4)
    assert document.header["$DIMSCALE"] * sheet.scale == pytest.approx(1)
    assert "M20×1-6g" in [each.dxf.text for each in document.modelspace().query("DIMENSION")]
    assert {each.dxf.pattern_name for each in document.modelspace().query("HATCH")} == {"ANSI31"}


def test_a_thread_stays_metric_on_a_sheet_in_inches(written):
    assert ("M20×1-6g", pytest.approx(20)) in dimensions_of(written(sheet_of(PARTS["shaft"], units="inch")))


def test_a_sheet_in_inches_gives_the_lengths_of_its_tooth_data_in_both_units(written):
    texts = texts_of(
        written(sheet_of(made("gear", Teeth(CylindricalGear(32, 25.4 / 16, 12.7))), units="inch"))
    )
    assert {"50.800", "2.0000"} <= set(texts)
    assert f"{32 / 25.4:.4f}" not in texts


def test_a_corner_that_is_filled_flush_has_no_diameter(written):
    collar = Revolved(((12, 0), (20, 0), (20, 10), (12, 10)))
    part = made(
        "ring",
        Teeth(CylindricalGear(40, 0.5, 10, internal=True, tip_shortening=0.2, rim_diameter=30)),
        collar,
    )
    diameters = [size for text, size in dimensions_of(written(sheet_of(part))) if "Ø" in text]
    assert len(diameters) == 2 and max(diameters) == pytest.approx(40)


def test_a_cone_has_an_angular_dimension(written):
    angles = [
        size for _, kind, size in sheets.dimensions_of(written(sheet_of(PARTS["cone"]))) if kind == "angle"
    ]
    assert angles == [pytest.approx(math.degrees(math.atan(12 / 15)))]


def test_each_seat_has_its_symbols_and_the_bearings_are_the_datums(written):
    turned, *rest = PARTS["shaft"].shape
    steps = tuple(replace(step, roughness=0.4) if step.role == "hub seat" else step for step in turned.steps)
    texts = texts_of(written(sheet_of(made("shaft", replace(turned, steps=steps), *rest))))
    # Three frames of IT6, 13 µm from 18 to 30 mm, each repeated in the table, and one on the wheel's
    # shoulder. The bearings' shoulders have IT5, 9 µm. Sections follow the datums.
    # The keyseat is held too.
    assert texts.count("0.009") == 2
    assert [texts.count(words) for words in ("A–B", "0.013", "Ra 0.8", "Ra 0.4", "C–C")] == [7, 7, 2, 1, 1]


def test_only_a_hole_that_stops_short_is_through_one_wall(written):
    block = made("block", Pad(square(40, 3), 0, 30), Pocket(square(30, 3), 5, 30))
    for depth, words in ((10, "L1: Ø8 through one wall"), (80, "L1: Ø8 through")):
        hole = Holes(((40, 0, 15),), (-1, 0, 0), 8, depth, through=True)
        assert words in texts_of(written(sheet_of(replace(block, shape=(*block.shape, hole)))))


def test_the_assembly_sheet_balloons_and_lists_every_part(written):
    pinion, wheel = (made(f"gear-{teeth}", Teeth(CylindricalGear(teeth, 2, 10))) for teeth in (18, 22))
    pin = made("pin", Turned((Step(5, 8),)), designation="ISO 8734 5×8")
    instances = (
        Instance("a", pinion, moved()),
        Instance("b", wheel, moved(40)),
        *(Instance(f"pin-{x}", pin, moved(x, 9, 10)) for x in (0, 40)),
    )
    machine = Machine(instances, (Engagement("a", "b", 1 / 18),), ("Mesh the gears.",))
    meshes = {name: mesh_of(part.shape) for name, part in machine.parts.items()}
    document = written(assembly_sheet(machine, meshes, design_name="pair", mass=0.5))
    assert sorted(size for _, size in dimensions_of(document)) == pytest.approx(
        [18, 40, 2 * (22 + 2), 84], abs=0.06
    )
    assert {"gear-18", "gear-22", "ISO 8734 5×8", "Mesh the gears.", "500 g"} <= set(texts_of(document))
    balloons = [
        shapely.Polygon(curve_of(ring, 0.01))
        for ring in document.modelspace().query("LWPOLYLINE[layer=='THIN']")
    ]
    texts = document.modelspace().query("TEXT")
    inside = [
        text.dxf.text
        for text in texts
        if any(ring.contains(shapely.Point(text.dxf.insert.vec2)) for ring in balloons)
    ]
    assert sorted(inside) == ["1", "2", "3"]


def test_the_reader_finds_overlaps_and_strays(tmp_path):
    write_dxf(sheet_of(PARTS["cone"]), tmp_path / "sheet.dxf")
    document = ezdxf.readfile(tmp_path / "sheet.dxf")
    space = document.modelspace()
    note = next(text for text in space.query("TEXT") if text.dxf.text == "NOTES")
    space.add_entity(note.copy())
    space.add_line(note.dxf.insert, (-50, -50))
    found = " ".join(faults(document))
    assert all(words in found for words in ("overlaps", "is crossed", "leaves the frame"))


@settings(max_examples=12)
@given(
    st.lists(
        st.tuples(
            st.integers(10, 40), st.sampled_from((1, 2, 5, 20, 60)), st.sampled_from(("", "k6", "h11"))
        ),
        min_size=1,
        max_size=9,
    ),
    st.sampled_from((0.2, 1, 8)),
    st.booleans(),
)
def test_any_stepped_shaft_is_fully_and_cleanly_dimensioned(written, steps, size, hollow):
    turned = Turned(tuple(Step(size * diameter, size * length, fit=fit) for diameter, length, fit in steps))
    length = sum(step.length for step in turned.steps)
    part = made("shaft", turned, *([Bore((Step(5 * size, length),))] if hollow else []))
    dimensions = dimensions_of(written(sheet_of(part)))
    expected = {step.diameter for step in turned.steps} | ({5 * size} if hollow else set())
    assert sorted({round(size, 4) for text, size in dimensions if "Ø" in text}) == pytest.approx(
        sorted(expected)
    )
    shoulders = sum((first[0], first[2]) != (second[0], second[2]) for first, second in pairwise(steps))
    assert sum("Ø" not in text for text, _ in dimensions) == shoulders + 1


@settings(max_examples=4)
@given(st.integers(14, 50), st.sampled_from((0.5, 2, 12)), st.floats(2, 20), st.integers(0, 359))
def test_gears_of_any_size_have_clean_sheets(written, teeth, module, width, angle):
    gear = CylindricalGear(teeth, module, width * module)
    bore = gear.root_diameter / 3
    cuts = (
        Bore((Step(bore, gear.face_width, fit="H7"),)),
        Keyway(bore, bore / 4, bore / 8, 0, gear.face_width, angle),
    )
    sizes = [size for _, size in dimensions_of(written(sheet_of(made("gear", Teeth(gear), *cuts))))]
    assert sorted(sizes) == pytest.approx(
        sorted([module * (teeth + 2), gear.face_width, bore, bore / 4, 1.125 * bore]), abs=1e-4
    )


@settings(max_examples=3)
@given(st.integers(3, 40), st.sampled_from((20, 100, 600)))
def test_each_hole_of_a_plate_is_placed_in_its_view(written, count, half):
    holes = Holes(ring_of(count, 0.8 * half, 5), DOWN, math.floor(half / 15), 5, through=True)
    document = written(sheet_of(made("plate", Pad(square(half, 3), 0, 5), holes)))
    assert f"L1: {count}× Ø{holes.diameter} through" in texts_of(document)
    texts = texts_of(document)
    if "To the right" in texts:  # Too crowded for running dimensions.
        starts = [
            n for n, text in enumerate(texts) if text.startswith("L1.") and texts[n + 1].startswith("Ø")
        ]
        listed = [[float(text.replace("−", "-")) - half for text in texts[n + 2 : n + 4]] for n in starts]
        assert all(np.abs(np.subtract(listed, mouth[:2])).max(axis=1).min() < 1e-3 for mouth in holes.mouths)
        return
    sizes = np.array([size for _, size in dimensions_of(document)])
    assert all(np.abs(sizes - half - along).min() < 1e-3 for mouth in holes.mouths for along in mouth[:2])
