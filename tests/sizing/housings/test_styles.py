"""Every style of housing takes an `Interior` and gives a `Housing`, and a new one needs nothing else."""

import math
from dataclasses import replace

import numpy as np
import pytest

import gearwright
from gearwright.assemblies.housing import housing_instances
from gearwright.assemblies.machine import Machine
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import Quantity
from gearwright.sizing.drivetrain.space.axes import DOWN, ORIGIN, Axis, X, Y
from gearwright.sizing.drivetrain.space.blocks import FLOOR
from gearwright.sizing.elements.bearings.catalogue import bearing
from gearwright.sizing.housings.bearing_unit.keys import BearingUnitKeys
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.keys import HousingKeys, MountedKeys
from gearwright.sizing.housings.style import Housing, Steps, Style
from gearwright.sizing.housings.table import STYLES
from gearwright.sizing.parts.contours import rectangle
from gearwright.sizing.parts.fitting import FittingStep, Move
from gearwright.sizing.parts.shapes import Bore, Pad, Pocket, Step
from gearwright.sizing.parts.surfaces import round_surfaces
from support.layouts import ARRANGEMENTS, arrangement, laid_out, light
from support.shafts import PILLOW_BLOCK
from support.trains import design_of, pair

TAKE_OFF, PRINTED = ARRANGEMENTS["take-off"], ARRANGEMENTS["printed"]


@pytest.fixture(scope="module")
def sized_styles():
    """For each style, the last housing that the machines asked of it, and what it was given."""
    designs = (
        *(
            design_of(TAKE_OFF[0], **TAKE_OFF[1], housing={"style": style})
            for style in ("contoured", "split", "plates")
        ),
        design_of([pair(25, 75, 1.25, 12)], **light(3), housing={"style": "open"}),
        design_of(PRINTED[0], **PRINTED[1]),
        gearwright.load("wrench"),
        *(gearwright.load(PILLOW_BLOCK, {"style": style}) for style in ("pillow-block", "flange")),
    )
    found = {}
    with pytest.MonkeyPatch.context() as patch:
        for name, style in STYLES.items():

            def spy(self, name=name, size=style.size):
                found[name] = self, size(self)
                return found[name][1]

            patch.setattr(style, "size", spy)
        assert all(gearwright.size(design).record for design in designs)
    return found


@pytest.mark.parametrize("name", STYLES)
def test_a_style_takes_an_interior_and_its_sizes_give_the_same_housing(name, sized_styles):
    style, housing = sized_styles[name]
    assert (type(style.interior), type(housing)) == (Interior, Housing)
    again = STYLES[name](style.interior, style.keys.model_copy(update=housing.sizes), style.min_safety)
    assert again.size() == housing


@pytest.mark.parametrize("name", STYLES)
def test_its_findings_are_typed(name, sized_styles):
    findings = sized_styles[name][1].findings
    assert findings.ok and findings.checks and all(check.code and check.remedy for check in findings.checks)
    numbers = [*findings.values.values(), *(check.value for check in findings.checks)]
    assert all(isinstance(each, Quantity | int | str) for each in numbers)


@pytest.mark.parametrize("name", STYLES)
def test_its_made_parts_lie_in_its_block_and_have_a_bore_on_every_seat(name, sized_styles):
    style, housing = sized_styles[name]
    instances = housing_instances(housing)
    assert len({each.name for each in instances}) == len(instances)
    made = [each for each in instances if not each.part.bought]
    low, high = Machine(tuple(made)).bounds(with_motors=True)
    assert (low >= np.array(housing.block.low) - 0.01).all() and (
        high <= np.array(housing.block.high) + 0.01
    ).all()
    bores = [
        (surface.diameter, (each.matrix @ [*surface.origin, 1])[:3], each.matrix[:3, :3] @ surface.direction)
        for each in made
        for surface in round_surfaces(each.part.shape)
        if surface.internal
    ]
    interior = style.interior
    wanted = [(seat, seat.bore) for seat in interior.seats]
    for seat, diameter in wanted + [(seat, seat.bush.outside_diameter) for seat in interior.bushes]:
        assert any(
            size == pytest.approx(diameter + 2 * interior.print_allowance)
            and np.allclose(np.cross(direction, seat.axis.direction), 0)
            and np.allclose(np.cross(direction, origin - seat.axis.origin), 0, atol=1e-6)
            for size, origin, direction in bores
        ), seat.name


def test_the_seats_of_a_spur_pair_are_pushed_apart_and_sideways_by_its_teeth():
    alike = [{"bearing": "6205"}] * 2  # so that each gear stands midway
    seats = laid_out([pair(30, 60, 2, 20, efficiency=1)], **light(30), shafts=alike).record.interior.seats
    tangential = 30_000 / 30
    for seat in seats:
        apart = tangential * math.tan(math.radians(20)) * (-1 if seat.shaft == 1 else 1)
        both_senses = [(apart / 2, 0, -tangential / 2), (apart / 2, 0, tangential / 2)]
        assert np.allclose(sorted(seat.forces, key=lambda force: force[2]), both_senses)


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_every_seat_of_a_gearbox_is_loaded(name):
    assert all(seat.radial_force > 0 for seat in arrangement(name).record.interior.seats)


@pytest.mark.parametrize("axis", [Axis(ORIGIN, DOWN), Axis((5, 6, 7), X), Axis((0, 0, 9), Y, DOWN)])
def test_a_pillow_block_goes_where_its_seat_is(axis):
    # The seat's own Y points at the base, so this force lifts the block off it.
    seat = BearingSeat("block", axis, (axis.vector((0, -2000, 0)),), bearing("6205"))
    housing = STYLES["pillow-block"](Interior((seat,)), BearingUnitKeys(), 2).size()
    values = housing.findings.values
    assert (values["bolts.tension"], values["bolts.shear"]) == pytest.approx((1000, 0))
    base = max(axis.own_point(corner)[1] for corner in (housing.block.low, housing.block.high))
    assert base == pytest.approx(values["housing.center_height"])


def test_a_style_refuses_what_it_cannot_hold():
    with pytest.raises(ValueError, match="rings"):
        STYLES["split"](arrangement("planetary").record.interior, HousingKeys(), 1.5)


@pytest.mark.parametrize("style", ["coaxial", "neck", "flange"])
def test_a_gearbox_may_not_ask_for_a_style_that_suits_one_arrangement(style):
    with pytest.raises(DesignError) as raised:
        design_of(housing={"style": style})
    assert raised.value.key == "housing.style"


class Tray(Style):
    """One open block up to the axes, with a stepped seat for each bearing."""

    any_train = True

    def size(self):
        cavity, seats = self.interior.cavity, self.interior.seats
        wall = max(seat.depth for seat in seats) + 6
        outer = cavity.grown({FLOOR: wall} | {(index, way): wall for index in (0, 1) for way in (-1, 1)})

        def outline(block):
            return rectangle(block.low[0], block.high[0], block.low[1], block.high[1], 12)

        def bore(seat):
            own = Step(seat.bore, seat.depth + seat.end_float, fit="H7", role="bearing seat")
            return Bore((own, Step(seat.bore - 4, wall - own.length)), seat.axis.origin, seat.axis.direction)

        pocket = Pocket(outline(cavity), cavity.low[2], 0.0)
        tray = self.made("tray", (Pad(outline(outer), outer.low[2], 0.0), pocket, *map(bore, seats)))
        shafts = tuple({f"shaft-{seat.shaft}": None for seat in seats})
        step = FittingStep("Lay the shafts in the tray.", Move(shafts, "tray", DOWN))
        return Housing((tray,), replace(outer, high=(*outer.high[:2], 0.0)), steps=Steps(opening=(step,)))


@pytest.mark.slow
def test_a_new_style_is_one_class_and_one_row(monkeypatch):
    monkeypatch.setitem(STYLES, "tray", Tray)
    design = design_of([pair(25, 60, 2, 16)], **light(10))
    built = gearwright.build(design.model_copy(update={"housing": MountedKeys(style="tray")}))
    assert [(check.name, check.remedy) for check in built.findings.checks if not check.ok] == []
    assert built.report["interferences"] == []
    assert "Lay the shafts in the tray." in built.machine.assembly_steps
    assert {"tray", "wheel-1", "bearing-1-a"} <= {each.name for each in built.machine.instances}
    assert not any(name.startswith(("case", "cover", "screw")) for name in built.machine.parts)
    box = built.machine.parts["tray"].solid.BoundingBox()
    sides = [built.findings.values[f"envelope.{name}"] for name in ("shortest", "middle", "longest")]
    assert sorted((box.xlen, box.ylen, box.zlen)) == pytest.approx(sides, abs=1e-3)


@pytest.mark.parametrize("style", ["split", "plates"])
def test_feet_hold_a_thrust_that_would_tip_the_housing(style):
    def sized(thrust):
        keys = {"housing": {"style": style}, "shafts": [{}, {"thrust": thrust}]}
        return gearwright.size(design_of([pair(20, 40, 2, 20)], **keys))

    thrusting = sized(2000)
    footing = thrusting.record.housing.footing.points
    stance, height = np.ptp(np.array(footing)[:, 1]), -thrusting.record.layout.interior.cavity.low[2]
    free, held = (each.findings.values["housing.feet.screws.tension"] for each in (sized(0), thrusting))
    assert held > max(free, 2000 * height / stance / 2)
