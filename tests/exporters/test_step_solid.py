"""Our own writer of a solid's STEP entities, beside the kernel's."""

import math
import re
from collections import Counter

import cadquery
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearwright.exporters.formats import step
from gearwright.exporters.formats.numerals import decimals, rows, whole_numbers
from gearwright.exporters.formats.step_solid import UnusualSolidError, real, solid_entities
from gearwright.pipeline import assembled
from gearwright.sizing.core.materials import material
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Keyseat
from support.examples import sized
from support.step_text import StepText, step_faults, text_faults

BLOCK = cadquery.Workplane().box(30, 20, 10)
TURNED = cadquery.Workplane().circle(9).extrude(20).faces(">Z").chamfer(1).faces("<Z").fillet(2)
SPLINE = cadquery.Workplane().spline([(0, 0), (4, 3), (9, 2), (12, 0)]).close()
SOLIDS = {
    "drilled": BLOCK.faces(">Z").workplane().cskHole(4, 8, 90),
    "turned": TURNED,
    "mirrored, with left-handed frames": TURNED.mirror("XY"),
    "pointed": cadquery.Workplane(obj=cadquery.Solid.makeCone(5, 0, 8)),
    "cut aslant": TURNED.cut(BLOCK.rotate((0, 0, 0), (1, 0, 0), 20).translate((0, 0, 17))),
    "twisted": SPLINE.twistExtrude(10, 20),
    "moved by a hair": cadquery.Workplane(obj=BLOCK.val().moved(cadquery.Location((15.00001, 0, 0)))),
}
REAL = re.compile(r"-?\d+\.\d*(E[+-]\d+)?")


def part_of(solid):
    part = Part("part", (), material("6061-T6"))
    vars(part)["solid"] = solid
    return part


@pytest.mark.parametrize("name", SOLIDS)
def test_it_reads_back_as_the_kernels_own_file_does(name, tmp_path):
    solid = SOLIDS[name].solids().val()
    solid_entities(solid.wrapped, 1)  # It is not left to the kernel.
    assert step_faults(part_of(solid), tmp_path) == []
    ours, theirs = tmp_path / "ours.step", tmp_path / "theirs.step"
    read = cadquery.importers.importStep(str(ours)).val()
    assert read.isValid()
    assert read.Volume() == pytest.approx(solid.Volume(), rel=1e-6)
    assert read.Center().toTuple() == pytest.approx(solid.Center().toTuple(), abs=1e-5)
    kinds = r"= (\w*(?:FACE|CURVE|EDGE|LOOP|BOUND|PLANE|LINE|CIRCLE|VERTEX)\w*)"
    assert Counter(re.findall(kinds, ours.read_text())) == Counter(re.findall(kinds, theirs.read_text()))
    for numbers in re.findall(r"(?:POINT|DIRECTION)\('',\((.*?)\)", ours.read_text()):
        assert all(map(REAL.fullmatch, numbers.split(",")))


@pytest.mark.parametrize(
    "shape", [cadquery.Workplane().sphere(5), BLOCK.cut(cadquery.Workplane().box(2, 2, 2))]
)
def test_a_sphere_or_a_void_is_left_to_the_kernel(shape, tmp_path):
    solid = shape.solids().val()
    with pytest.raises(UnusualSolidError):
        solid_entities(solid.wrapped, 1)
    step.write_part_step(part_of(solid), path := tmp_path / "part.step")
    assert cadquery.importers.importStep(str(path)).val().Volume() == pytest.approx(solid.Volume())


@pytest.mark.parametrize("value", [0.0, -0.0, 3.0, 1e-7, -2.5e-11, 1e20, math.pi])
def test_a_number_has_its_point(value):
    assert REAL.fullmatch(real(value))
    assert float(real(value)) == pytest.approx(value, rel=1e-12, abs=0)


@given(
    st.lists(
        st.floats(-1e9, 1e9) | st.sampled_from([0.0, -1e-14, 9999.9999999999999, 1e4, -1e-5]), min_size=1
    )
)
def test_columns_of_numbers_read_back(values):
    wholes = np.abs(values).astype(int)
    text = rows(decimals(np.array(values), 3), " ", whole_numbers(wholes), "\n")
    reals, counts = zip(*map(str.split, text.splitlines()), strict=True)
    assert all(map(REAL.fullmatch, reals))
    assert "-0." not in reals
    assert [*map(float, reals)] == pytest.approx(values, rel=1e-15, abs=6e-13)
    assert counts == tuple(map(str, wholes))


@pytest.mark.parametrize("kind", ["ADVANCED_FACE", "FACE_BOUND", "ORIENTED_EDGE"])
def test_any_one_wrong_flag_is_found_in_the_text(kind, tmp_path):
    assert step_faults(part_of(TURNED.solids().val()), tmp_path) == []
    text, theirs = (tmp_path / "ours.step").read_text(), StepText(tmp_path / "theirs.step")
    flags = [found.start(1) for found in re.finditer(rf"= {kind}\([^;]*\.([TF])\.\);", text)]
    assert len(flags) >= 5
    for at in flags:
        (wrong := tmp_path / "wrong.step").write_text(text[:at] + "TF".replace(text[at], "") + text[at + 1 :])
        assert text_faults(StepText(wrong), theirs)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["gearbox", "wrench", "aircraft", "cvt-drive"])
def test_keyed_shafts_read_back_valid(name, tmp_path):
    """A keyseat whose end touches a shoulder's circle is valid until it is written and read."""
    parts = assembled(sized(name).resolved, sized(name).record).parts.values()
    keyed = [part for part in parts if any(isinstance(feature, Keyseat) for feature in part.shape)]
    assert keyed
    for part in (state for each in keyed for state in (each, each.soft_state) if state):
        assert step_faults(part, tmp_path) == [], part.name
        assert cadquery.importers.importStep(str(tmp_path / "ours.step")).val().isValid(), part.name
