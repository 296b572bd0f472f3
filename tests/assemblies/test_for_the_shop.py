"""What a fitter and a machine shop need of a whole gearbox: steps, shims, centres, pairs and blanks."""

import itertools
import math
import random
import re
from functools import cache

import numpy as np
import pytest
import shapely

import gearwright
from gearwright.assemblies.hardware import shim_part
from gearwright.assemblies.instructions import instructions
from gearwright.assemblies.order import consumables
from gearwright.exporters.drawings import part_sheet
from gearwright.pipeline import assembled
from gearwright.sizing.elements.bearings.catalogue import bearing
from gearwright.sizing.elements.bearings.tolerances import ShimPack
from gearwright.sizing.parts.bodies import bodies_of
from gearwright.sizing.parts.fitting import moves_of
from gearwright.sizing.parts.process.metal import Metal
from gearwright.sizing.parts.regions import Region
from gearwright.sizing.parts.shapes import Keyseat, Pad
from gearwright.sizing.parts.volumes import shape_bounds
from support.trains import BEVEL_FIRST, design_of

ONE_STAGE = {
    "kind": "gearbox",
    "duty": {"torque": 10, "speed": 1400},
    "stages": [{"module": 2, "face_width": 16, "pinion": {"teeth": 20}, "wheel": {"teeth": 50}}],
}


@cache
def sized(name, **housing):
    result = gearwright.size(gearwright.load(ONE_STAGE | {"housing": housing} if housing else name))
    return result, assembled(result.resolved, result.record)


@pytest.mark.parametrize("name", [pytest.param("baja", marks=pytest.mark.slow), "wrench"])
def test_the_steps_call_every_part_by_its_item_and_no_piece_by_another_name(name):
    _, machine = sized(name)
    text = " ".join(instructions(machine))
    for item, part in enumerate(machine.parts, 1):
        assert f"{part} (item {item})" in text
    strangers = {each.name for each in machine.instances} - set(machine.parts)
    assert not {word for word in re.findall(r"[\w-]+", text) if "-" in word} & strangers


@pytest.mark.slow
def test_whatever_the_shells_hide_is_set_before_they_close():
    _, machine = sized("baja")
    steps = machine.assembly_steps
    moved = [{name for move in moves_of(step) for name in move.pieces} for step in steps]
    closing = next(n for n, names in enumerate(moved) if "shell-front" in names)
    later = {name for step in steps[closing:] for name in getattr(step, "sets", ())}
    assert later == {"shims-4-a"}  # It lies under a cover.
    assert next(n for n, names in enumerate(moved) if "pod" in names) < closing
    assert any("cartridge-4-a" in names for names in moved[closing:])


@pytest.mark.slow
def test_the_sum_in_a_step_puts_each_bevel_at_its_mounting_distance():
    _, machine = sized("baja")
    chains = [each for each in machine.chains if each.name.endswith("mounting_distance")]
    sums = [
        found[1]
        for step in machine.assembly_steps
        if (found := re.search(r"Make up \S+ to (.*) mm \(", step))
    ]
    assert len(chains) == len(sums) == 2
    for chain, words in zip(chains, sums, strict=True):
        (pack,) = (link for link in chain.links if link.selected)
        others = [link for link in chain.links if link is not pack]
        made = [link.size.nominal + random.Random(n).uniform(-0.2, 0.2) for n, link in enumerate(others)]
        letters = dict(zip("abcdefgh", made, strict=False))
        terms = re.findall(r"([+−]) (\S+)", f"+ {words}")
        thickness = sum((1 if sign == "+" else -1) * float(letters.get(term, term)) for sign, term in terms)
        gap = pack.sign * thickness + sum(link.sign * size for link, size in zip(others, made, strict=True))
        assert gap == pytest.approx((chain.least + chain.most) / 2, abs=0.005)


@pytest.mark.parametrize("name", [pytest.param("baja", marks=pytest.mark.slow), "wrench"])
def test_what_the_fitter_faces_is_delivered_at_its_longest(name):
    _, machine = sized(name)
    links = [each for chain in machine.chains for each in chain.links if each.selected and not each.bought]
    assert links
    for link in links:
        (size,) = (each for each in machine.parts[link.part].sizes if each.feature == link.size.feature)
        assert size.nominal + size.stock >= link.size.maximum - 1e-9


def test_the_backlash_is_given_where_a_gauge_reaches():
    result, machine = sized("", style="contoured")
    (step,) = (each for each in machine.assembly_steps if "backlash" in each)
    play = result.record.layout.train.stages[0].meshes[0].play.extremes
    # An arm of 100 mm, on a wheel of radius 50.
    assert f"{2 * play[0]:.2f} to {2 * play[1]:.2f} mm at shaft-2" in step


@pytest.mark.parametrize(
    "housing",
    [{"style": "contoured"}, {"mount": "lugs"}, {"mount": "flange"}, {"style": "split"}, {"style": "open"}],
)
def test_the_mounting_screws_that_are_rated_are_ordered_and_tightened(housing):
    result, machine = sized("", **housing)
    values = result.report["values"]
    (line,) = (each for each in consumables(machine) if "mounting screw" in each.name)
    assert line.quantity == values["housing.feet.holes"]
    assert values["housing.feet.screws.designation"].partition("×")[0] in line.name
    assert f"{values['housing.feet.screws.tightening_torque']:.3g} N·m" in machine.assembly_steps[-1]


@pytest.mark.slow
def test_a_foot_has_a_slot_with_no_radius_and_a_cutter_that_fits_it():
    part = sized("", style="contoured")[1].parts["shell-back"]
    (slots,) = part.slots
    assert {cut.tool for cut in part.route.cuts if "slot" in cut.what} == {f"Ø{slots.diameter:g} end mill"}
    sheet = part_sheet(part, None, design_name="test", mass=1)
    assert not [size for size in sheet.sizes if size.kind == "radius" and "slot" in size.feature]


@pytest.mark.parametrize("thickness", [0.8, 1.0, 1.5, 2.0, 2.5])
def test_the_leaves_of_a_pack_make_every_step_of_its_range(thickness):
    leaves = ShimPack(bearing("6206"), thickness, thickness - 0.1).leaves
    picks = (each for count in range(len(leaves) + 1) for each in itertools.combinations(leaves, count))
    assert {round(20 * sum(each)) for each in picks} >= set(range(2, round(40 * thickness) - 1))


def test_a_shim_is_a_standard_ring_unless_that_would_rub_the_inner_ring():
    standard, cut = (shim_part(ShimPack(bearing(name), 1.0, 0.9)) for name in ("6206", "6905"))
    assert "DIN 988 50×62" in standard.designation and not standard.cut_to_order
    assert bearing("6905").inner_ring_diameter > 29 and cut.cut_to_order  # DIN 988 has only 30×42.


@pytest.mark.slow
def test_hollow_shafts_have_centres_of_60_degrees_and_a_wall_under_their_keyseats():
    result, machine = sized("baja")
    for shaft in result.record.shafts:
        part, bore = machine.parts[f"shaft-{shaft.number}"], shaft.hollow.diameter
        assert any("between centres" in setup.first for setup in part.route.setups)
        metal, height = Metal(part.shape), part.bounds[int(shaft.hollow.side > 0), 2]
        radii = np.arange(bore / 2, bore / 2 + 1.6, 0.002)
        walls = [
            radii[metal.holds(np.array([(0, r, height - shaft.hollow.side * z) for r in radii])).argmax()]
            for z in (0.1, 0.9)
        ]
        assert (walls[0] - walls[1]) / 0.8 == pytest.approx(math.tan(math.radians(30)), abs=0.01)
        for seat in (each for each in part.shape if isinstance(each, Keyseat)):
            floor = seat.shaft_diameter / 2 - seat.depth
            under = np.array([(floor - 2.49, 0, seat.start + seat.length / 2)])
            assert metal.holds(under).all()


@pytest.mark.slow
def test_a_bore_in_the_joint_is_made_in_both_halves_at_once():
    result = gearwright.size(design_of(BEVEL_FIRST))
    machine = assembled(result.resolved, result.record)
    for name, other in itertools.permutations(("shell-front", "shell-back")):
        part = machine.parts[name]
        (setup,) = (each for each in part.route.setups if any("cartridge" in cut.what for cut in each.cuts))
        assert other in setup.text and setup is part.route.setups[-1] and part.made_with == (other,)
    assert sized("", style="contoured")[1].parts["shell-back"].made_with == ()


@pytest.mark.slow
def test_a_sawn_blank_holds_its_part_and_little_more():
    part = sized("baja")[1].parts["shell-back"]
    regions = [Region(body) for each in part.shape if isinstance(each, Pad) for body in bodies_of(each)]
    points = np.concatenate([each.polygon for each in regions])
    blank = shapely.MultiPoint(np.column_stack([points.real, points.imag])).convex_hull.buffer(3)
    thickness = float(part.route.stock.size.split()[0])
    assert 1 <= part.route.stock.volume / thickness / blank.area < 1.02  # It is taken with 48 sides.


@pytest.mark.slow
def test_the_shells_of_the_baja_come_from_plate_in_two_set_ups():
    shells = [sized("baja")[1].parts[f"shell-{side}"].route for side in ("front", "back")]
    assert all(sum(each.station == "mill" for each in route.setups) == 2 for route in shells)
    assert all(float(route.stock.size.split()[0]) <= 90 for route in shells)
    assert sum(route.stock.mass for route in shells) < 55


@pytest.mark.slow
def test_the_baja_front_output_stands_out_level_and_away_from_the_rear_axle():
    _, machine = sized("baja")
    boxes = {each.name: shape_bounds(each.part.shape, each.matrix[None]) for each in machine.instances}
    (low, high), rear = boxes["shaft-4"], boxes["shaft-3"].mean(axis=0)
    assert (high - low).argmax() == 0 and high[0] < rear[0]
    assert low[0] < min(box[0, 0] for name, box in boxes.items() if name.startswith(("pod", "cover-4"))) - 15
