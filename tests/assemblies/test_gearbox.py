"""Whole gearboxes, built and measured on their exported files."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import gearwright
from gearwright.assemblies.gearbox.gearbox import assemble_gearbox
from gearwright.assemblies.placement import moved, turned
from gearwright.checks.inspection import inspect_machine
from gearwright.pipeline import assembled
from gearwright.sizing.kinds.gearbox.unit import size_unit
from support.built_gearboxes import HOUSING, Built
from support.examples import sized
from support.layouts import ARRANGEMENTS, BOXES, rated_train
from support.sheets import sheet_faults
from support.worst_limits import WorstLimits, links_off_the_sheets

pytestmark = pytest.mark.slow

FACETS = 0.03  # mm that they may take off a wall
TANDEM = {
    "format": 1,
    "kind": "gearbox",
    "ratio": 8,
    "gear_material": "AISI 8620",
    "duty": {"torque": 4, "speed": 700},
    "housing": {"min_wall": 4},
    "stages": [{"type": "bevel", "pinion": {"teeth": 15}, "ratio": 2}, {"type": "planetary"}],
}
# The smallest of the sweep's duties with one stage and with two.
SWEPT = {
    "sweep-7": {"format": 1, "kind": "gearbox", "ratio": 7.95, "duty": {"torque": 24.8, "speed": 12}},
    "sweep-19": {"format": 1, "kind": "gearbox", "ratio": 9.4, "duty": {"torque": 3.13, "speed": 178}},
}
# In either sense, one of a spiral mitre's gears is drawn towards the apex.
SPIRAL = {
    "kind": "gearbox",
    "ratio": 1,
    "duty": {"power": 3, "speed": 1450, "reversing": True},
    "stages": [{"type": "bevel", "spiral_angle": 35, "hand": "right"}],
}
STEPPER = {
    "kind": "gearbox",
    "ratio": 5,
    "motor": "NEMA 17",
    "duty": {"torque": 0.2, "speed": 300, "life": 200},
    "stages": [{"type": "planetary"}],
}
DESIGNS = {"stepper": STEPPER, "tandem": TANDEM, "spiral": SPIRAL, **SWEPT}
EXAMPLES = ["gearbox", "baja", "aircraft", "worm-reducer"]
ALL = [*EXAMPLES, *DESIGNS]


@cache
def result(name):
    return gearwright.build(gearwright.load(DESIGNS[name]) if name in DESIGNS else sized(name).resolved)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def read_back(name):
        folder = tmp_path_factory.mktemp(name)
        result(name).export(folder, ["stl"])
        return Built(folder)

    return read_back


def units(name):
    record = result(name).record
    return getattr(record, "units", [record])


@pytest.mark.parametrize("name", ALL)
def test_it_passes_every_check_and_its_parts_are_closed(name, built):
    report = built(name).report
    assert [check for check in report["checks"] if not check["ok"]] == []
    assert report["interferences"] == []
    plays = [value for key, value in report["values"].items() if key.startswith("clearance.")]
    assert len(plays) == len(result(name).machine.engagements) and all(0.02 < play < 0.3 for play in plays)
    for part in report["parts"]:
        assert built(name).meshes[part["name"]].is_volume, part["name"]
        assert built(name).meshes[part["name"]].volume == pytest.approx(part["volume"], rel=0.005), part[
            "name"
        ]


@pytest.mark.parametrize("name", ALL)
def test_the_turning_mass_is_that_of_the_solids_and_the_output_turns_at_the_ratio(name, built):
    report = built(name).report
    turning = (
        "shaft-",
        "pinion",
        "wheel",
        "spacer",
        "bush",
        "selector",
        "sun",
        "planet",
        "cheek",
        "sleeve",
        "cage-spacer",
        "coupling",
    )
    parts = [part for part in report["parts"] if part["name"].startswith(turning) and not part["bought"]]
    parts += [part for part in report["parts"] if part["name"].startswith("pin-")]
    mass = sum(part["mass"] * part["quantity"] for part in parts)
    assert report["values"]["turning_mass"] == pytest.approx(mass, rel=0.04)
    output = built(name).instances[f"shaft-{units(name)[-1].train.outputs[0]}"]
    assert abs(output["turns"]) == pytest.approx(1 / report["values"]["ratio"])
    if name == "baja":
        assert mass <= 0.85 * 20.47


@pytest.mark.parametrize("name", ALL)
def test_no_wall_is_thinner_than_the_least(name, built):
    walls = {part: built(name).least_wall(part) for part in built(name).meshes if HOUSING.match(part)}
    least = result(name).resolved.housing.min_wall
    assert {part: wall for part, wall in walls.items() if wall[0] < least - FACETS} == {}
    assert min(walls.values())[0] < least + 1  # The measure does find the thin places.


@pytest.mark.parametrize("name", ALL)
def test_a_tool_reaches_every_screw(name, built):
    # A motor, a cheek and a pod are screwed on before closing, and a unit before it goes on its bed.
    hindered = {
        screw for screw in built(name).hindered_screws() if not screw.startswith(("unit-", "screw-pod"))
    }
    assert hindered == {
        screw for screw in built(name).instances if screw.startswith(("motor-screw", "cheek-screw"))
    }


@pytest.mark.parametrize("name", [name for name in ALL if name != "stepper"])
def test_every_gear_spacer_and_bearing_is_stopped_both_ways(name, built):
    shafts = units(name)[0].shafts
    assert shafts
    for shaft in shafts:
        stack = [gear.mount.name for gear in shaft.gears]
        stack += [f"spacer-{shaft.number}-{n + 1}" for n in range(len(shaft.spacers))]
        stack += [f"bearing-{shaft.number}-{side}" for side in "ab"]
        own = (*stack, f"shaft-{shaft.number}", f"ring-{shaft.number}-", "selector")
        for instance in stack:
            for way in (-0.3, 0.3):
                stops = built(name).stops(instance, moved(z=way))
                if instance.startswith("bearing") and way < 0:
                    pack = instance.replace("bearing", "shims")
                    if pack in stops:  # Then the housing must stop the shims.
                        stops = set().union(*(built(name).stops(pack, moved(z=z)) for z in (-0.3, 0.3)))
                    assert any(
                        each in stop
                        for each in (f"cover-{shaft.number}", "cartridge", "shell", "pod")
                        for stop in stops
                    ), instance
                else:
                    assert any(stop.startswith(own) for stop in stops), (instance, way)


@pytest.mark.parametrize("name", EXAMPLES)
def test_its_sheets_are_legible_and_true(name, tmp_path):
    result(name).export(tmp_path, ["dxf"])
    assert links_off_the_sheets(result(name), tmp_path) == set()
    assert sheet_faults(result(name), tmp_path) == []


def test_a_key_drives_its_wheel(built):
    assert any(stop.startswith("key-wheel-1") for stop in built("worm-reducer").stops("wheel-1", turned(3)))


def test_the_selector_joins_its_shaft_to_one_gear_and_the_fork_holds_it(built):
    aircraft = built("aircraft")
    assert aircraft.stops("selector", turned(2)) == {"shaft-1", "pinion-1"}
    assert all("fork" in aircraft.stops("selector", moved(z=way)) for way in (-0.3, 0.3))
    assert {"fork-pin", "lock-pin"} <= aircraft.stops("rail", moved(z=0.3))


def as_made(machine):
    """Its parts, with each link as long as it is: where round a gear it is drawn follows the gear's phase."""
    return {
        name: (
            replace(part, sizes=()),
            [(round(math.dist(link.start, link.end), 5), link.limits) for link in part.sizes],
        )
        for name, part in machine.parts.items()
    }


def test_the_same_parts_make_the_aircraft_reducers_other_speed(built):
    climb = result("aircraft")
    cruise = gearwright.size(climb.resolved.model_copy(update={"selected_speed": "cruise", "ratio": None}))
    machine = assembled(cruise.resolved, cruise.record)
    assert cruise.ok and as_made(machine) == as_made(climb.machine)
    inspection = inspect_machine(machine, built("aircraft").meshes)
    assert inspection.findings.ok and not inspection.interferences
    turns, values = {each.name: each.turns for each in machine.instances}, cruise.findings.values
    low, high = (values[f"stages.{n}.pinion.teeth"] / values[f"stages.{n}.wheel.teeth"] for n in (1, 2))
    assert (turns["pinion-2"], turns["shaft-2"], turns["pinion-1"]) == pytest.approx((1, -high, high / low))


def test_a_steppers_stage_holds_its_sun_its_ring_and_its_output(built):
    stops = built("stepper").stops
    assert "shaft-1" in stops("sun-1", turned(20))
    assert "motor" in stops("sun-1", moved(z=0.6))
    assert "shaft-2" in stops("sun-1", moved(z=-1.5))
    assert "casing-1" in stops("ring-1", moved(z=0.3))
    assert "casing-2" in stops("ring-1", moved(z=-0.3))
    assert "bearing-2-b" in stops("shaft-2", moved(z=-0.3))
    assert "bearing-2-a" in stops("retainer-2", moved(z=0.4))


def test_a_sleeve_is_keyed_to_both_its_shafts_which_turn_as_one(built):
    tandem = built("tandem")
    assert {stop[:11] for stop in tandem.stops("coupling-2", turned(4))} == {"key-shaft-2", "key-shaft-3"}
    assert [tandem.stops("coupling-2", moved(z=way)) for way in (-1.5, 1.5)] == [{"shaft-2"}, {"shaft-3"}]
    first, second = (
        tandem.instances[f"shaft-{n}"]["turns"] * tandem.matrix(f"shaft-{n}")[:3, 2] for n in (2, 3)
    )
    assert np.allclose(first, second)
    sunk = [moved(**{axis: way}) for axis in "xyz" for way in (-0.8, 0.8)]  # It stands on 0.5 of shims.
    assert any("bed" in tandem.stops("unit-1-shell-back", move) for move in sunk)
    assert "bed" in tandem.stops("casing-4", moved(z=-0.3))


@pytest.mark.parametrize("name", BOXES)
def test_the_steps_put_on_each_gear_before_the_bearing_that_closes_its_stack(name):
    stages, keys = ARRANGEMENTS[name]
    unit = size_unit(*rated_train(stages, **keys)).record
    steps = assemble_gearbox(unit).assembly_steps
    assert unit.shafts
    for shaft in unit.shafts:
        own = [step for step in steps if f"on to shaft-{shaft.number}" in step]
        for way, side in ((-1, "a"), (1, "b")):
            name = f"bearing-{shaft.number}-{side}"
            bearing = next(n for n, step in enumerate(own) if name in step)
            flank = sorted((g for g in shaft.gears if g.seat.way == way), key=lambda s: way * s.mount.at)
            order = [next(n for n, step in enumerate(own) if gear.mount.name in step) for gear in flank]
            assert order == sorted(order) and (shaft.overhung or all(n < bearing for n in order))
        if shaft.overhung:
            seat = next(each for each in unit.layout.interior.seats if each.cartridge)
            slid_in = any("with its shaft into its wall" in step for step in steps)
            assert not slid_in or shaft.mounts[0].gear.tip_diameter < seat.bore


@pytest.mark.parametrize("name", [*EXAMPLES, "stepper"])
def test_nothing_overlaps_with_every_linked_size_at_its_worst(name):
    worst = WorstLimits(result(name))
    assert worst.faults() == []
    kinds = ("center_distance", "mounting_distance", "spigot", "end_room", "end_float")
    assert {c.name for c in worst.machine.chains if any(kind in c.name for kind in kinds)} <= worst.moved


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("gearbox", "shafts.1.end_float"),
        ("gearbox", "stages.1.center_distance"),
        ("baja", "spigot"),
        ("baja", "mounting_distance"),
        ("stepper", "sun_mesh.center_distance"),
    ],
)
def test_coarse_limits_would_jam_each_kind_of_chain(name, kind):
    worst = WorstLimits(result(name))
    assert set() != worst.coarsen(kind) == {fault[0] for fault in worst.faults()}
