"""The 4×100 wrench, measured on the files that a build writes."""

import json
import math
import re

import cadquery
import numpy as np
import pytest
import trimesh
from manifold3d import CrossSection, Manifold, Mesh64

import gearwright
from gearwright.assemblies.placement import moved, turned
from support.sheets import sheet_faults
from support.worst_limits import WorstLimits, links_off_the_sheets

pytestmark = pytest.mark.slow

TOUCHING = 0.5  # mm³; what facets and single precision leave between faces that only touch


@pytest.fixture(scope="module")
def result():
    return gearwright.build(gearwright.load("wrench"))


@pytest.fixture(scope="module")
def folder(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wrench")
    result.export(folder)
    return folder


@pytest.fixture(scope="module")
def report(folder):
    return json.loads((folder / "report.json").read_text())


@pytest.fixture(scope="module")
def instances(report):
    return {instance["name"]: instance for instance in report["instances"]}


@pytest.fixture(scope="module")
def solids(folder, report):
    paths = {part["name"]: str(folder / "parts" / f"{part['name']}.step") for part in report["parts"]}
    return {name: cadquery.importers.importStep(path).solids().vals() for name, path in paths.items()}


@pytest.fixture(scope="module")
def body(folder, instances):
    """An instance's STL in its place, after a move in its own frame."""
    meshes = {path.stem: trimesh.load_mesh(path) for path in (folder / "parts").glob("*.stl")}
    bodies = {
        name: Manifold(Mesh64(np.array(m.vertices), np.array(m.faces, dtype=np.uint64)))
        for name, m in meshes.items()
    }

    def placed(name, move=None):
        matrix = np.array(instances[name]["matrix"]) @ (moved() if move is None else move)
        return bodies[instances[name]["part"]].transform(matrix[:3])

    return placed


def shared(first, second):
    return (first ^ second).volume()


def test_it_passes_and_is_light(report):
    assert report["ok"] and report["interferences"] == []
    assert report["mass"] < 13.7 and report["cost"] > 0
    assert sum(not part["bought"] for part in report["parts"]) <= 14
    assert len(report["chains"]) >= 8 and all(chain["ok"] for chain in report["chains"])


def test_every_part_is_one_valid_solid_of_its_reported_volume(solids, report):
    assert len(report["parts"]) > 20
    for part in report["parts"]:
        (solid,) = solids[part["name"]]
        assert solid.isValid(), part["name"]
        assert part["volume"] == pytest.approx(solid.Volume(), rel=0.003), part["name"]


def test_its_sheets_are_sound(result, folder):
    assert sheet_faults(result, folder) == []


def test_nothing_overlaps_with_every_linked_size_at_its_worst(result, folder):
    assert WorstLimits(result).faults() == []
    assert links_off_the_sheets(result, folder) == set()


def test_shallow_holes_would_let_a_dowel_bottom(result):
    worst = WorstLimits(result)
    assert set() != worst.coarsen("end_room", 1.5) == {fault[0] for fault in worst.faults()}


def test_each_dowel_of_the_spur_case_has_half_its_diameter_of_rim_outside_it(body, instances):
    dowels = [np.array(each["matrix"])[:3, 3] for name, each in instances.items() if "case-dowel" in name]
    rim = body("front-case").slice(body("front-case").bounding_box()[5] - 1)
    assert len(dowels) == 4
    for x, y, _ in dowels:
        outside = np.array([x, y]) * (1 + 7.7 / math.hypot(x, y))
        assert (rim ^ CrossSection.circle(0.1).translate(outside)).area() > 0


def test_each_seat_is_chamfered_for_the_bend_of_its_bushs_flange(body, instances, result):
    bushes = [name for name, each in instances.items() if each["part"].startswith("bush")]
    holders = [body(name) for name in instances if re.fullmatch(r"planet-\d|.*-case|worm-cover", name)]
    assert len(bushes) == 19
    for name in bushes:
        (outline,) = result.parts[instances[name]["part"]].shape
        outside, flange = outline.points[4]
        # Within the quarter circle that a wrapped bush has under its flange.
        bend = Manifold.cylinder(0.2 * flange, outside + 0.25 * flange).translate((0, 0, 1.05 * flange))
        placed = bend.transform(np.array(instances[name]["matrix"])[:3])
        assert sum(shared(placed, holder) for holder in holders) == 0, name


def test_parts_without_teeth_are_analytic(solids):
    curved = {
        name
        for name, (solid,) in solids.items()
        if {f.geomType() for f in solid.Faces()} - {"PLANE", "CYLINDER", "CONE", "TORUS"}
    }
    assert curved == {"worm", "wheel", "sun", "planet", "spindle"}


def test_every_made_part_has_its_outline_and_sheet(folder, report):
    made = {part["name"] for part in report["parts"] if not part["bought"]}
    assert {path.stem for path in (folder / "cut").glob("*.dxf")} == made
    for suffix in ("dxf", "pdf"):
        assert {path.stem for path in (folder / "drawings").glob(f"*.{suffix}")} >= made | {"assembly"}


def test_the_sockets_take_19_mm_nuts_on_a_100_mm_circle(solids, instances):
    (socket,) = solids["socket"]
    flats = [
        face
        for face in socket.Faces()
        if face.geomType() == "PLANE" and face.BoundingBox().zlen > 1 and face.BoundingBox().zmin < 0.001
    ]
    assert [2 * math.hypot(face.Center().x, face.Center().y) for face in flats] == pytest.approx([19.06] * 6)
    center = np.mean([[*face.Center().toTuple(), 1] for face in flats], axis=0)
    places = [np.array(instances[f"socket-{number}"]["matrix"]) @ center for number in (1, 2, 3, 4)]
    assert np.array(places)[:, :2] == pytest.approx(
        np.array([[50, 0], [0, 50], [-50, 0], [0, -50]]), abs=0.01
    )


def test_only_sockets_and_spindles_reach_past_the_cap_and_none_touches_it(body, instances):
    cap = Manifold.cylinder(40, 30, quality=256)
    low = [name for name in instances if body(name).bounding_box()[2] < 40]
    assert {name.rsplit("-", 1)[0] for name in low} == {"socket", "socket-pin", "spindle"}
    assert all(body(name).min_gap(cap, 5) > 0.5 for name in low)


def test_the_grip_clears_the_car_by_a_hand_all_the_way_round(body, instances):
    crank = np.array(instances["crank"]["matrix"])
    swings = (crank @ turned(angle) @ np.linalg.inv(crank) for angle in range(0, 360, 2))
    assert min(body("grip").transform(swing[:3]).bounding_box()[2] for swing in swings) >= 40 + 20


def test_turning_anticlockwise_from_the_grip_loosens_right_hand_nuts(body, instances, report):
    assert instances["crank"]["turns"] == 1
    crank = np.linalg.inv(instances["crank"]["matrix"])
    assert body("grip").transform(crank[:3]).bounding_box()[5] > 100
    for number in (1, 2, 3, 4):
        socket = instances[f"socket-{number}"]
        # The mouth faces −Z, so a positive turn is anticlockwise to whoever faces the wheel.
        assert socket["turns"] * socket["matrix"][2][2] == pytest.approx(1 / report["values"]["ratio"])


@pytest.mark.parametrize("way", [1, -1], ids=["loosening", "tightening"])
def test_the_planet_climbs_the_ramp_that_the_report_gives(body, result, report, way):
    """It rests 0.3 mm above the flange, at the foot of the steep ramp."""
    values, spindle = report["values"], body("spindle-1")
    slope = math.tan(math.radians(values["limiter.loosen.ramp_angle" if way > 0 else "limiter.ramp_angle"]))
    climb = math.degrees(1.2 / slope / result.record.spindle.clutch.teeth.friction_radius)
    turn = turned(climb if way > 0 else -values["limiter.free_play"] - climb)
    assert shared(body("planet-1", moved(z=0.75) @ turn), spindle) > TOUCHING
    assert shared(body("planet-1", moved(z=0.95) @ turn), spindle) < TOUCHING


def test_the_lifted_planet_rides_over_and_strikes_nothing(body, report):
    lift = moved(z=report["values"]["limiter.lift"] + 0.01)
    assert all(
        shared(body("planet-1", lift @ turned(a)), body("spindle-1")) < TOUCHING for a in range(0, 120, 10)
    )
    for name in ("planet-1", "thrust-washer-1"):
        assert all(shared(body(name, lift), body(other)) < 3 for other in ("sun", "spindle-1", "rear-case"))


def test_a_socket_turns_a_sixth_by_hand_without_lifting_the_planet(body):
    planet = body("planet-1")
    assert all(shared(body("spindle-1", turned(angle)), planet) < TOUCHING for angle in range(0, 61, 6))


def test_a_socket_floats_on_its_square(body):
    """Its pin goes with it."""
    spindle = body("spindle-1")
    for axis in "xy":
        assert shared(body("socket-1", moved(**{axis: 0.14})), spindle) < 0.1
        assert shared(body("socket-pin-1", moved(**{axis: 0.3})), spindle) < 0.1
        assert shared(body("socket-1", moved(**{axis: 0.3})), spindle) > TOUCHING


def test_every_part_is_held_in_every_direction(body, instances):
    """Moved 0.6 mm along or across its axis, a part meets another. Threads and fits hold by friction."""
    by_friction = (
        "screw",
        "dowel",
        "socket-pin",
        "adjuster",
        "grip",
        "sun-front-bush",
        "planet-front-bush",
        "cap",
        "case",
        "cover",
        "neck",
    )
    bodies = {name: body(name) for name in instances}
    boxes = {name: np.reshape(solid.bounding_box(), (2, 3)) for name, solid in bodies.items()}
    others = ("-2", "-3", "-4")
    for name in (name for name in instances if not (name.endswith(others) and f"{name[:-2]}-1" in instances)):
        near = [
            o
            for o in instances
            if o != name
            and (boxes[o][0] < boxes[name][1] + 1).all()
            and (boxes[name][0] < boxes[o][1] + 1).all()
        ]
        near.sort(key=lambda other: bodies[other].num_tri())
        axes = "xy" if any(word in name for word in by_friction) else "xyz"
        for move in (moved(**{axis: step}) for axis in axes for step in (0.6, -0.6)):
            pushed = body(name, move)
            assert any(shared(pushed, bodies[o]) > shared(bodies[name], bodies[o]) + 0.1 for o in near), (
                name,
                move[:3, 3],
            )


def test_the_worms_thrust_reaches_the_case_at_both_ends(body):
    for sense, bearing, cap in ((-1, "worm-bearing-1", "closed-cap"), (1, "worm-bearing-2", "open-cap")):
        push = (-0.1 * sense, 0, 0)
        for pusher, pushed in (("worm", bearing), (bearing, cap), (cap, f"{cap}-screw-1")):
            assert (
                shared(body(pusher).translate(push), body(pushed)) > shared(body(pusher), body(pushed)) + 1
            ), pusher


def test_the_housing_is_closed(body, instances):
    """From the middle of each case, every ray meets the housing, a bearing or the shaft in one."""
    height = instances["wheel"]["matrix"][2][3]
    walls = ("case", "cover", "cap", "neck", "bearing-", "bush", "screw")
    names = [name for name in instances if any(word in name for word in walls)]
    shell = [body(name) for name in (*names, "spindle-1", "spindle-2", "spindle-3", "spindle-4", "worm")]
    shell.append(body("sun") - Manifold.cylinder(height - 80, 60).translate((0, 0, 65)))
    directions = np.random.default_rng(1).normal(size=(300, 3))
    for origin in ((20, 20, 110), (15, 0, 220), (30, 60, height + 3)):
        for direction in directions:
            assert any(part.ray_cast(origin, tuple(origin + 1000 * direction)) for part in shell)


def test_the_thumb_screw_keeps_the_crank_on_its_hexagon(body):
    screw, worm = body("crank-screw"), body("worm")
    assert shared(screw, worm) < 0.01
    assert shared(screw.translate((-1.5, 0, 0)), worm) > TOUCHING
    assert shared(screw, body("crank", moved(z=1))) > TOUCHING


def test_the_sun_has_a_centre_of_60_degrees_at_each_end(solids):
    (sun,) = solids["sun"]
    box, cones = sun.BoundingBox(), [face for face in sun.Faces() if face.geomType() == "CONE"]
    centres = [f for f in cones if abs(f.normalAt().z) == pytest.approx(0.5, abs=1e-3)]
    assert any(f.BoundingBox().zmin < box.zmin + 0.01 for f in centres)
    assert any(f.BoundingBox().zmax > box.zmax - 0.01 for f in centres)


def test_its_assembly_and_its_making_are_proved(report):
    passed = {check["code"] for check in report["checks"] if check["ok"]}
    assert {"assembly.path", "assembly.complete", "making.access", "making.run_out"} <= passed
