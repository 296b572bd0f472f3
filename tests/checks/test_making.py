"""Each check of making fails on a part that deserves it, and passes once that part is mended."""

from dataclasses import replace

import pytest

import gearwright
from gearwright.assemblies.hardware import screw_part
from gearwright.assemblies.machine import Engagement, Machine
from gearwright.assemblies.placement import moved
from gearwright.checks.making import making_findings, process_findings
from gearwright.pipeline import assembled
from gearwright.sizing.elements.joints.screws import cap_screw
from gearwright.sizing.elements.shafts.finishing import centre_hole
from gearwright.sizing.parts.contours import rectangle
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import (
    Bore,
    DogTeeth,
    FaceRecess,
    Hexagon,
    Holes,
    Keyseat,
    Keyway,
    Pad,
    Pocket,
    Step,
    Teeth,
    Turned,
)
from support.machines import STEEL, at, block

DOWN = (0, 0, -1)


def failing(*instances):
    return {check.code for check in making_findings(Machine(instances)).checks if not check.ok}


def bar(*features, diameter=80, length=300):
    return Part("bar", (Turned((Step(diameter, length),)), *features), STEEL)


def slab(*features):
    return block("slab", (-60, 60), (-60, 60), (0, 100), *features)


def machine_of(source, overrides=None):
    sized = gearwright.size(gearwright.load(source, overrides))
    return assembled(sized.resolved, sized.record)


def gear_of(kind, **keys):
    parts = machine_of({"kind": kind, "module": 2, "face_width": 10, **keys}).parts.values()
    return next(iter(parts)).shape[0].gear


def pinion_shaft(neck):
    """Teeth of Ø44 over roots of Ø35, and a collar of Ø44 beyond a neck."""
    steps = Step(30, 20), Step(30, 10), *[Step(30, neck)] * bool(neck), Step(44, 20)
    return Part("shaft", (Turned(steps), Teeth(gear_of("gear", teeth=20), 20)), STEEL)


def stepped_seat(fillet):
    seat = Step(20, 14, fit="k6", fillet=fillet, role="bearing seat")
    return Part("shaft", (Turned((seat, Step(26, 30))),), STEEL)


def waisted(roof):
    """A post between a base and a roof, with a wall all round it if the roof is the wider."""
    wall = Pad(rectangle(-60, 60, -60, 60, 0), 100, 120), Pocket(rectangle(-50, 50, -50, 50, 8), 100, 120)
    post = Pad(rectangle(-10, 10, -10, 10, 0), 100, 110), Pad(rectangle(-20, 20, -20, 20, 0), 110, 120)
    return slab(*wall * roof, *post)


# The code, a part that has the fault, and the same part mended.
CASES = {
    "a seat behind a small opening": (
        "access",
        lambda neck: bar(Bore((Step(neck, 10), Step(47, 14, fit="H7")))),
        (20, 42),
    ),
    "a closed cavity": (
        "access",
        lambda top: slab(Pocket(rectangle(-30, 30, -30, 30, 8), 20, top)),
        (80, 100),
    ),
    "a roofed recess": ("access", lambda mouth: bar(FaceRecess(30, 60, 280, mouth)), (290, 300)),
    "a keyseat under a collar": (
        "access",
        lambda start: bar(Turned((Step(120, 100),)), Keyseat(80, 10, 5, start, 40)),
        (30, 150),
    ),
    "clutch teeth under a flange": (
        "access",
        lambda flange: bar(DogTeeth(3, 50, 80, 300, 5, 30, 0), Turned((Step(40, 20), Step(flange, 5)), 300)),
        (80, 44),
    ),
    "a wall that no side sees": ("access", waisted, (True, False)),
    "a deep blind hole": ("overhang", lambda depth: bar(Bore((Step(17, depth),))), (254, 165)),
    "a hole too long for a gun drill": ("overhang", lambda size: bar(Bore((Step(size, 300),))), (6, 8)),
    "a seat too deep for its bar": (
        "overhang",
        lambda depth: bar(Bore((Step(30, depth), Step(28, 8, fit="H7")))),
        (200, 100),
    ),
    "a deep pocket with small corners": (
        "overhang",
        lambda radius: slab(Pocket(rectangle(-30, 30, -30, 30, radius), 20, 100)),
        (4, 5),
    ),
    "a deep and narrow groove": (
        "overhang",
        lambda width: Part("disc", (Turned((Step(80, 9), Step(30, width), Step(80, 9))),), STEEL),
        (2, 4),
    ),
    "a square blind pocket": (
        "corner",
        lambda radius: slab(Pocket(rectangle(-30, 30, -30, 30, radius), 90, 100)),
        (0, 3),
    ),
    "a hexagon as deep as its pilot": (
        "run_out",
        lambda pilot: bar(Bore((Step(21, pilot),)), Hexagon(21, 0, 15, internal=True)),
        (15, 19),
    ),
    "a blind keyway": (
        "run_out",
        lambda relief: bar(Bore((Step(30, 40), Step(relief, 4))), Keyway(30, 8, 3.3, 0, 40)),
        (30, 38),
    ),
    "teeth against a collar": ("run_out", pinion_shaft, (0, 3)),
    "a seat ground into a sharp corner": ("run_out", stepped_seat, (0, 0.6)),
    "a hole too shallow to tap": (
        "thread",
        lambda depth: slab(Holes(((0, 0, 100),), DOWN, 5.0, depth, thread="M6")),
        (6, 9),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_fault_is_found_and_its_mend_passes(case):
    kind, make, (bad, good) = CASES[case]
    assert failing(at(make(bad))) == {f"making.{kind}"}
    assert failing(at(make(good))) == set()


def test_a_screw_may_not_enter_the_threads_that_a_tap_leaves_unfinished():
    screw = at(screw_part(cap_screw("M6", 12)), moved(10, 0, 100))
    shallow, deep = (slab(Holes(((10, 0, 100),), DOWN, 5.0, depth, thread="M6")) for depth in (14, 15))
    assert failing(at(shallow), screw) == {"making.thread"}
    assert failing(at(deep), screw) == set()


def test_a_remedy_names_the_part_the_tool_and_its_limit():
    (check,) = (c for c in making_findings(Machine((at(bar(Bore((Step(17, 254),)))),))).checks if not c.ok)
    assert (
        "In bar: Ø17 needs a Ø17 drill to reach 254 mm, 14.9 diameters where 10 is the most" in check.remedy
    )


def test_a_printed_part_needs_no_tool():
    assert failing(at(replace(bar(Bore((Step(17, 254),))), process="print"))) == set()


@pytest.mark.parametrize(("neck", "tool"), [(3, "shaper's cutter"), (15, "shaper's cutter"), (17, "hob")])
def test_teeth_are_hobbed_where_the_hob_can_run_out(neck, tool):
    """A Ø63 hob, sunk 4.5 mm into the collar, sweeps √(4.5 × 58.5) = 16.2 mm."""
    assert [cut.tool for cut in pinion_shaft(neck).route.cuts if cut.work == "toothed"] == [tool]


def test_a_bevel_on_a_through_shaft_cannot_be_generated():
    gear = gear_of("bevel-pair", pinion={"teeth": 30}, wheel={"teeth": 30})
    toe = 2 * gear.root_line[1][0]

    def shaft(diameter):
        return Part("shaft", (Turned((Step(diameter, 100),), -40), Teeth(gear)), STEEL)

    assert not making_findings(Machine((at(Part("gear", (Teeth(gear),), STEEL)),))).warnings
    assert "milled from the solid" in making_findings(Machine((at(shaft(toe - 10)),))).warnings[0]
    assert failing(at(shaft(toe - 0.5))) == {"making.run_out"}


def test_a_heavy_machine_without_an_eye_is_warned_of():
    eye = Holes(((0, 0, 300),), DOWN, 6.8, 18, thread="M8", role="lifting")

    def warnings(*features):
        case = replace(block("case", (-60, 60), (-60, 60), (0, 300), *features), of_housing=True)
        return making_findings(Machine((at(case),), (Engagement("case", "case", 1),))).warnings

    assert "34 kg and has no lifting eye" in warnings()[0]
    assert warnings(eye) == ()


@pytest.mark.parametrize("style", ["split", "plates"])
def test_a_slow_heavy_gearbox_can_be_made_lifted_and_greased(style):
    duty = {"duty": {"torque": 900, "speed": 20}, "ratio": 3, "housing": {"style": style}}
    machine = machine_of({"kind": "gearbox", **duty})
    findings = making_findings(machine)
    assert findings.ok and not findings.warnings
    assert sum(each.part.mass for each in machine.instances) > 25
    bearings = [each.part.designation for each in machine.instances if each.name.startswith("bearing")]
    assert len(bearings) == 4
    assert all(each.endswith(("-2RS", "packed with grease")) for each in bearings)


def test_a_long_shaft_is_not_ground_without_a_centre_in_each_end():
    seat = Turned((Step(20, 200, fit="k6", role="bearing seat"),))
    ends = centre_hole(20, 0, -1), centre_hole(20, 200, 1)
    assert failing(at(Part("shaft", (seat, ends[0]), STEEL))) == {"making.access"}
    assert failing(at(Part("shaft", (seat, *ends), STEEL))) == set()


def test_a_price_for_no_part_and_a_shell_of_chips_are_warned_of():
    design = gearwright.load(
        {"kind": "gear", "module": 2, "teeth": 20, "cost": {"prices": {"tub": 1, "cog": 2}}}
    )
    cavity = Pocket(rectangle(-195, 195, -195, 195, 20), 5, 190)
    tub = replace(block("tub", (-200, 200), (-200, 200), (0, 190), cavity), of_housing=True)
    machine = Machine((at(tub),))
    (unused,) = process_findings(machine, design).warnings
    assert "'cog'" in unused and "kg of stock to mill" in making_findings(machine).warnings[0]


@pytest.mark.parametrize("advised", [True, False])
def test_plates_are_advised_only_in_place_of_a_milled_cavity(advised):
    hollow = Pocket(rectangle(-195, 195, -195, 195, 20), 5, 190, houses=advised)
    part = replace(block("tub", (-200, 200), (-200, 200), (0, 190), hollow), of_housing=True)
    assert ('"plates"' in making_findings(Machine((at(part),))).warnings[0]) == advised


@pytest.mark.slow
def test_a_pinion_cut_beside_a_hubs_collar_leaves_its_shaper_room():
    found = gearwright.size(
        gearwright.load({"kind": "gearbox", "ratio": 47.6, "duty": {"torque": 19.2, "speed": 23.7}})
    )
    assert making_findings(assembled(found.resolved, found.record)).ok
