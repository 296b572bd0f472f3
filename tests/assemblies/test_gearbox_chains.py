"""The chains of gearboxes of every arrangement and style, before any solid is built."""

import math
from dataclasses import replace
from functools import cache

import pytest

import gearwright
from gearwright.assemblies.order import consumables, with_processes
from gearwright.checks.making import making_findings
from gearwright.kinds import find_kind
from gearwright.sizing.kinds.gearbox.sizing import size_gearbox
from gearwright.sizing.kinds.gearbox.train_rating import rate_train
from gearwright.sizing.kinds.gearbox.unit import size_unit
from gearwright.sizing.parts.chains import chain_findings
from support.examples import sized
from support.layouts import ARRANGEMENTS, light, planetary, rated_train
from support.trains import design_of, pair, train_of
from support.worst_limits import WorstLimits, links_off_the_sheets


def machine_of(stages, **keys):
    return find_kind("gearbox").assemble(size_unit(*rated_train(stages, **keys)).record)


@cache
def chains(name, style=None):
    stages, keys = ARRANGEMENTS[name]
    machine = machine_of(stages, **keys | ({"housing": {"style": style}} if style else {}))
    return {chain.name: chain for chain in machine.chains}


@pytest.mark.parametrize(
    ("name", "style", "expected"),
    [
        ("row", "split", ["shafts.2.end_float", "stages.2.center_distance", "stages.1.overhang.b"]),
        ("bevel-first", "contoured", ["stages.1.pinion-1.mounting_distance", "shafts.1.supports.1.play"]),
        ("worm", "plates", ["stages.1.center_distance.a", "stages.1.wheel-1.mounting_distance"]),
        ("low", "split", ["selector.fork.play", "shafts.1.pinion-1.play"]),
        (
            "planetary",
            None,
            ["shafts.2.end_float", "stages.2.ring_mesh.center_distance", "stages.1.planet.play"],
        ),
    ],
)
def test_every_chain_closes_on_sizes_that_a_shop_can_hold(name, style, expected):
    found = chains(name, style)
    assert set(expected) <= found.keys() and all(chain.ok for chain in found.values())
    lengths = [k.size for c in found.values() for k in c.links if k.size.kind == "length" and not k.bought]
    assert min(size.grade for size in lengths) > 8.5


def test_a_shafts_end_float_runs_through_all_that_lies_between_its_stops():
    chain = chains("row", "split")["shafts.2.end_float"]
    assert [link.instance for link in chain.links] == [
        *("shims-2-b", "bearing-2-b", "shaft-2", "wheel-1", "spacer-2-1", "bearing-2-a"),
        *("cover-2-a", "case-lower", "cover-2-b"),
    ]
    assert [link.selected for link in chain.links] == [True] + 8 * [False]


def test_the_least_backlash_is_that_of_the_closest_centres():
    machine = machine_of([pair(30, 60, 2, 20, backlash=0.12)], **light(30))
    chain = next(chain for chain in machine.chains if chain.backlash)
    values = chain_findings(machine.chains).values
    closer = 2 * math.tan(math.radians(20)) * (90 - chain.minimum)
    assert values["stages.1.backlash_least"] == pytest.approx(0.12 - closer, abs=1e-4)
    assert 0.06 <= values["stages.1.backlash_least"] < 0.12 < values["stages.1.backlash_most"]


def test_planets_with_no_backlash_cannot_be_held_to_their_centres():
    stages, keys = ARRANGEMENTS["planetary"]
    failing = [
        chain.name for chain in machine_of([stages[0] | {"backlash": 0.0}], **keys).chains if not chain.ok
    ]
    assert failing == ["stages.1.sun_mesh.center_distance", "stages.1.ring_mesh.center_distance"]


def test_the_pinion_overhangs_unless_its_width_is_held_and_then_a_warning_says_so():
    def widths(**pinion):
        stage = pair(30, 60, 2, 20) | {"pinion": {"teeth": 30, **pinion}}
        rated = rate_train(design_of([stage], **light(30)))
        warned = any("out of mesh" in each for each in rated.findings.warnings)
        return [wheel.gear.face_width for wheel in rated.record.stages[0].wheels], warned

    assert widths() == ([23, 20], False)
    assert widths(face_width=20) == ([20, 20], True)


def coupled(letters, **keys):
    spur, bevel, planets = pair(25, 75, 2, 24), pair(18, 36, 3, 18, type="bevel"), planetary(21, 21, 1.5, 20)
    stages = [{"s": spur, "b": bevel, "p": planets}[letter] for letter in letters]
    design = design_of(
        stages, **light(30 / train_of(stages).ratio, 700), rating={"oil_viscosity": 68}, **keys
    )
    machine = find_kind("gearbox").assemble(size_gearbox(design).record)
    return machine, [chain for chain in machine.chains if ".alignment." in chain.name]


@pytest.mark.parametrize(("letters", "shims"), [("sp", 1), ("ps", 0), ("psp", 1), ("sbs", 1)])
def test_coupled_shafts_are_brought_into_line_by_shims_or_on_their_upright(letters, shims):
    machine, found = coupled(letters)
    assert len(found) == 2 * sum(name.startswith("coupling") for name in machine.parts)
    for chain in found:
        assert chain.ok and chain.nominal == pytest.approx(0, abs=1e-4)
        assert math.hypot(chain.most, chain.most) <= 0.03
        assert "bed" in {link.part for link in chain.links}
        bolted = tuple(link for link in chain.links if not link.selected)
        assert not replace(chain, links=bolted).ok
    assert sum("a set of shims" in each.name for each in consumables(machine)) == shims


@pytest.mark.parametrize("style", ["plates", "split", "open"])
def test_a_unit_of_any_style_can_be_aligned(style):
    _, found = coupled("ps", housing={"style": style})
    assert len(found) == 2 and all(chain.ok and abs(chain.nominal) < 0.02 for chain in found)


def drive(kind, **keys):
    return find_kind(kind).assemble(gearwright.size(gearwright.load({"kind": kind, **keys})).record)


def test_a_v_belts_take_up_covers_iso_4184s_limits_and_fails_if_the_pulleys_would_touch():
    def centres(diameter):
        pulleys = {member: {"pitch_diameter": diameter} for member in ("driver", "driven")}
        return drive("belt-drive", belt="v", section="A", length=1000, **pulleys).chains

    (chain,) = centres(100)
    new = chain.links[1].size  # ISO 4184 gives a belt of 1000 mm +17/−8, and equal pulleys take half.
    assert chain.ok and new.limits == pytest.approx((-4, 8.5), abs=0.25)
    assert new.nominal == pytest.approx(500 - 50 * math.pi)
    assert not centres(191)[0].ok


@pytest.mark.parametrize(("name", "count"), [("chain-drive", 1), ("timing-belt", 1), ("cvt-drive", 4)])
def test_every_belt_and_chain_has_a_chain_for_its_centres(name, count):
    found = sized(name)
    machine = find_kind(found.resolved.kind).assemble(found.record)
    centres = [chain for chain in machine.chains if chain.name.endswith("center_distance")]
    assert len(centres) == count and all(chain.ok for chain in centres)
    assert not any("shims" in each.name for each in consumables(machine))


def test_a_thin_end_on_a_thick_shaft_leaves_room_to_mill_its_keyseat():
    shafts = [{"end_diameter": 8, "bearing": "6211"}, {}]
    machine = machine_of([pair(60, 90, 2, 20)], **light(2), shafts=shafts)
    assert all(check.ok for check in making_findings(machine).checks)


def in_print(stages, **keys):
    found = gearwright.size(gearwright.load({"kind": "gearbox", "stages": stages, **keys}))
    machined = find_kind("gearbox").assemble(found.record)
    machine = with_processes(machined, found.resolved)
    assert [chain.name for chain in machine.chains] == [chain.name for chain in machined.chains] != []
    for link in (link for chain in machine.chains for link in chain.links if not link.bought):
        if machine.parts[link.part].process == "print" and link.size.kind != "diameter":
            assert link.size.maximum - link.size.minimum >= 0.1999
    return [check for check in chain_findings(machine.chains).checks if not check.ok]


@pytest.mark.parametrize("stage", [pair(20, 50, 1.5, 10), pair(18, 36, 2.5, 12, type="bevel")])
def test_a_printed_gearbox_keeps_every_chain_and_closes_it(stage):
    assert in_print([stage], process="print", shafts=[{"end": "key"}], **light(0.2, 300)) == []


def test_a_printed_housing_gives_machined_gears_backlash_and_fails_if_that_is_held_too_small():
    keys = light(5) | {"housing": {"process": "print", "material": "PETG"}}
    assert in_print([pair(20, 50, 1.5, 10)], **keys) == []
    failing = in_print([pair(20, 50, 1.5, 10, backlash=0.08)], **keys)
    assert failing and all("center_distance" in each.name and "±0.1" in each.remedy for each in failing)


@pytest.mark.slow
def test_a_printed_shafts_grooves_are_wide_enough_for_its_rings_at_the_printers_limits(tmp_path):
    result = gearwright.build(sized("shaft").resolved.model_copy(update={"process": "print"}))
    assert result.machine.chains and all(chain.ok for chain in result.machine.chains)
    result.export(tmp_path, ["dxf"])
    assert WorstLimits(result).faults() == [] and links_off_the_sheets(result, tmp_path) == set()
