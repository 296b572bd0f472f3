"""The shaft assembly by itself, and in each machine that uses it."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import Quantity
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.duty import AssemblyDuty, LoadCase, Station
from gearwright.sizing.drivetrain.shaft_assembly.growth import BearingGrowth
from gearwright.sizing.drivetrain.shaft_assembly.holding import assembly_faults
from gearwright.sizing.drivetrain.shaft_assembly.layout import core_step, lay_out
from gearwright.sizing.drivetrain.shaft_assembly.rating import rate_assembly
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat, bearing_seat, hub_step, next_diameter
from gearwright.sizing.drivetrain.shaft_assembly.supports import support_loads
from gearwright.sizing.elements.bearings.catalogue import bearing
from gearwright.sizing.elements.shafts.beam import Load
from gearwright.sizing.elements.shafts.notches import groove_factors, shoulder_factors
from gearwright.sizing.elements.shafts.rating import Service
from gearwright.sizing.parts.part import Part
from support.examples import sized
from support.layouts import ARRANGEMENTS, arrangement, laid_out, light, planetary

STEEL = material("AISI 1045")
BEARINGS = st.sampled_from(["6204", "6206", "6310", "30206", "7205B"]).map(bearing)
# The gap before each hub on one flank, and that hub's length.
FLANKS = st.lists(st.tuples(st.floats(4, 40), st.floats(12, 60)), max_size=3)
FORCES = st.floats(-5000, 5000)


def stacked(entry, lower=(), upper=(), between=30.0):
    """Hubs and spacers between two bearings, whose inner faces are at 0 and at the sum of all lengths."""
    span = between + sum(gap + length for gap, length in (*lower, *upper))
    seats = []
    for number, way, face, flank in ((1, -1, 0.0, lower), (2, 1, span, upper)):
        start, diameter = face - entry.width * (way < 0), entry.bore
        seats.append(bearing_seat(number, entry, start, way=way, facing=-way, collar=entry.shaft_shoulder))
        for index, (gap, length) in enumerate(flank):
            face, diameter = face - way * (gap + length), next_diameter(diameter)
            step, start = hub_step(diameter, length, "hub"), face - length * (way < 0)
            seats.append(Seat(f"hub-{number}-{index}", start, step, way, "spacer", collar=diameter + 8))
    return lay_out(STEEL, seats, core_step(max(seat.diameter for seat in seats) + 4))


def duty_of(*loads, **more):
    return AssemblyDuty((LoadCase(loads, 1000, 6e8),), Service(), **more)


def assert_sound(shaft):
    """Each seat lies on a step of its own size, and every part can reach it."""
    assert all(step.length > 0 for step in shaft.turned.steps)
    for seat in shaft.seats:
        covered = seat.joint.length if seat.joint and hasattr(seat.joint, "teeth") else seat.step.length
        start = seat.joint_start if covered != seat.step.length else seat.start
        under = [s for a, b, s in shaft.spans() if a < start + covered - 1e-6 and b > start + 1e-6]
        core = seat.joint.root_diameter - 0.1 if hasattr(seat.joint, "teeth") else seat.diameter
        assert [step.diameter for step in under] == pytest.approx([core]), seat.name
    assert assembly_faults(shaft)[0].checks == ()


@settings(max_examples=60, derandomize=True)
@given(BEARINGS, FLANKS, FLANKS, st.floats(2, 60))
def test_any_stack_is_sound_and_every_hub_is_clamped(entry, lower, upper, between):
    shaft = stacked(entry, lower, upper, between)
    assert_sound(shaft)
    gaps = [gap for gap, _ in (*lower, *upper)]
    assert [spacer.length for spacer in shaft.spacers] == pytest.approx(gaps, abs=1e-5)
    assert all(len(shaft.stops_of(seat)) == 2 for seat in shaft.seats if not seat.support)
    # A spacer beside a bearing must miss its outer ring.
    for spacer in shaft.spacers:
        if any(abs(seat.shoulder - face) < 1e-5 for seat in shaft.supports for face in spacer.span):
            assert spacer.diameter < entry.outer_ring_bore


def test_a_ground_seat_has_a_relief_at_its_shoulder_and_the_shaft_has_centres():
    shaft = stacked(bearing("6206"), between=40)
    solid = Part("shaft", shaft.shape, STEEL).solid
    # The seat of Ø30 ends at z = 0, in DIN 509-E1×0.2; the shaft ends at z = −16, in DIN 332-A2.5×5.3.
    inside = {
        (14.9, -3.0): True,
        (14.9, -1.2): False,
        (14.7, -1.2): True,
        (2.5, -15.9): False,
        (1.0, -11.6): False,
    }
    assert {place: solid.isInside((place[0], 0, place[1])) for place in inside} == inside
    assert solid.isInside((0, 0, -11)) and not solid.isInside((0, 0, 55))


def test_a_relief_is_rated_where_it_is_and_weakens_the_shaft():
    shaft, duty = stacked(bearing("6206"), between=40), duty_of(Load(-15, (3000, 0, 0)))
    shafts = shaft, replace(shaft, turned=shaft.filleted)
    relieved, plain = (
        next(s for s in rate_assembly(each, duty).strengths[0].sections if s.notch.kind == "shoulder")
        for each in shafts
    )
    assert (relieved.notch.start, relieved.notch.diameter, plain.notch.diameter) == (0, 29.6, 30)
    # DIN 743-2 puts a relief between a shoulder and a groove of its size.
    assert shoulder_factors(29.6, 35, 1)[0] < relieved.notch.factors[0] < groove_factors(29.6, 35, 1)[0]
    assert relieved.fatigue_safety < 0.96 * plain.fatigue_safety
    assert "no relief beside Ø30" in assembly_faults(shafts[1])[0].warnings[0]


def test_a_sharp_edge_before_a_tight_seat_fails():
    shaft = stacked(bearing("6206"))
    steps = replace(shaft.turned.steps[0], chamfer=0.0), *shaft.turned.steps[1:]
    (fault,) = assembly_faults(replace(shaft, turned=replace(shaft.turned, steps=steps)))[0].checks
    assert (fault.name, fault.code, fault.ok) == ("supports.1.lead_in", "shaft.lead_in", False)


@settings(max_examples=30, derandomize=True)
@given(BEARINGS, st.floats(0, 100), FORCES, FORCES, FORCES, st.floats(-200, 200))
def test_statics_and_the_beam_give_the_same_balanced_forces(entry, at, x, y, axial, couple):
    shaft, load = stacked(entry, between=100), Load(at, (x, y, axial), couple=(couple, 0))
    lower, upper = support_loads(shaft, [load])
    assert lower.radial + upper.radial == pytest.approx(complex(x, y), abs=1e-6)
    assert upper.axial - lower.axial == pytest.approx(axial, abs=1e-6)
    (strength,) = rate_assembly(shaft, duty_of(load)).strengths
    assert strength.beam.radial_forces == pytest.approx([abs(lower.radial), abs(upper.radial)], abs=0.01)


def test_a_plain_shaft_bends_as_the_closed_form_says():
    seats = [Seat(f"supports.{n}", z, hub_step(30, 10, ""), support=n) for n, z in ((1, -5), (2, 295))]
    shaft, middle = lay_out(STEEL, seats, core_step(30)), Station("middle", 150, max_deflection=1)
    findings = rate_assembly(shaft, duty_of(Load(150, (1000, 0, 0)), stations=(middle,))).findings
    stiffness = STEEL.elastic_modulus * 3.14159265 * 30**4 / 64
    assert findings.values["middle.deflection"] == pytest.approx(1000 * 300**3 / (48 * stiffness), rel=1e-3)


def test_each_check_is_that_of_its_own_worst_case():
    shaft = stacked(bearing("6206"), between=100)
    duties = [duty_of(Load(at, (3000, 0, 0))) for at in (10, 90)]
    apart = [{c.name: c.margin for c in rate_assembly(shaft, duty).findings.checks} for duty in duties]
    both = rate_assembly(shaft, replace(duties[0], cases=duties[0].cases + duties[1].cases)).findings
    assert {c.name: c.margin for c in both.checks} == {n: min(each[n] for each in apart) for n in apart[0]}


def test_a_part_that_cannot_pass_a_thicker_step_fails():
    shaft = stacked(bearing("6206"), [(10, 30), (10, 30)])
    outer, inner = shaft.seat("hub-1-0"), shaft.seat("hub-1-1")
    seats = (*shaft.supports, outer, replace(inner, step=hub_step(outer.diameter - 1, 30, "hub")))
    (fault,) = assembly_faults(lay_out(STEEL, seats, core_step(45)))[0].checks
    assert (fault.name, fault.code, fault.ok) == ("hub-1-1.way_in", "shaft.assembly", False)


@pytest.mark.parametrize(("force", "expected"), [(1000, "6204"), (3500, "6206"), (9000, "6310")])
def test_growth_ends_on_the_lightest_bearing_that_lasts(force, expected):
    """Each takes half the force for 600 million turns, and so needs C of 8.43 times that (ISO 281)."""
    options = [bearing(name) for name in ("6204", "6206", "6310")]
    assert next(e for e in options if e.dynamic_rating >= 600 ** (1 / 3) * force / 2).designation == expected
    growth, entry = BearingGrowth(options, lambda _, entry: (0, entry.mass)), options[0]
    for _ in options:
        entry = growth.following(rate_assembly(stacked(entry, between=20), duty_of(Load(10, (force, 0, 0)))))
    assert entry.designation == expected


SHAFTS = {
    "shaft": lambda record: [record],
    "cvt-drive": lambda record: [line.shaft for line in record.shafts],
    "wrench": lambda record: [record.spindle.shaft, record.central.layout.shaft, record.worm_shaft.shaft],
    "aircraft": lambda record: record.shafts,
}


@pytest.mark.parametrize("example", SHAFTS)
def test_every_machine_is_made_of_sound_assemblies(example):
    shafts = SHAFTS[example](sized(example).record)
    assert shafts and all(isinstance(shaft, ShaftAssembly) for shaft in shafts)
    for shaft in shafts:
        assert_sound(shaft)
    codes = [check["code"] for check in sized(example).report["checks"]]
    assert codes.count("shaft.fatigue") == len(shafts) + (
        example == "wrench"
    )  # and the square on its spindle


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_every_arrangement_has_sound_shafts_and_typed_findings(name):
    found = arrangement(name)
    for shaft in found.record.shafts:
        assert_sound(shaft[0] if isinstance(shaft, tuple) else shaft)
    values = [value for key, value in found.findings.values.items() if key.startswith("shafts.")]
    assert values and all(isinstance(value, Quantity | int | str) for value in values)
    assert all(c.code and c.remedy for c in found.findings.checks if c.name.startswith("shafts."))


@pytest.mark.parametrize(("thrust", "taker"), [(200, 1), (-200, 2)])
def test_a_planetary_input_pulls_on_the_bearing_below_the_lip_and_pushes_on_that_above(thrust, taker):
    values = laid_out([planetary(21, 30, 1, 12)], **light(10), shafts=[{"thrust": thrust}]).findings.values
    assert values[f"shafts.1.bearings.{taker}.axial_force"] == 200
    assert values[f"shafts.1.bearings.{3 - taker}.axial_force"] == 0


def test_the_wrenchs_sockets_give_the_cranks_power_less_the_losses():
    result = sized("wrench")
    values, design = result.report["values"], result.resolved
    given_out = design.nuts.count * values["output.torque"] * values["output.speed"]
    taken_in = values["operator.torque"] * design.operator.speed
    assert values["output.torque"] == design.nuts.torque
    assert given_out / taken_in == pytest.approx(values["starting_efficiency"])


def test_the_cvt_drives_output_is_the_tractive_force_at_the_tyre():
    result = sized("cvt-drive")
    values, radius = result.report["values"], result.resolved.vehicle.wheel_diameter / 2000
    assert values["output.torque"] == pytest.approx(values["vehicle.tractive_force"] * radius)
    assert values["shafts.4.launch_speed"] <= values["output.speed"] <= values["shafts.4.speed"]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(BEARINGS, FLANKS, st.lists(FORCES, min_size=1, max_size=3), st.sampled_from([1, 5, 30]))
def test_the_checks_that_a_search_goes_by_are_those_of_the_report(entry, flank, forces, scale):
    cases = tuple(LoadCase((Load(15, (scale * force, 0, force / 4)),), 1000, 6e8) for force in forces)
    duty = AssemblyDuty(cases, Service(), stations=(Station("middle", 15, max_deflection=0.004),))
    rated = rate_assembly(stacked(entry, flank), duty)
    reported = [check for check in rated.findings.checks if ".bearing." not in check.name]
    assert {check.code for check in rated.shaft_checks} == {check.code for check in reported}
    assert min(check.margin for check in rated.shaft_checks) == min(check.margin for check in reported)
    assert rated.ok == rated.findings.ok
