"""Sockets and nuts of every size for cars, measured on exported solids."""

import math

import cadquery
import pytest

import gearwright
from gearwright.geometry.solids import build_solid
from gearwright.sizing.kinds.wrench import spindle

pytestmark = pytest.mark.slow

STAGGER = 3  # mm, the default


@pytest.fixture(scope="module")
def resolved():
    return gearwright.size(gearwright.load("wrench")).resolved


@pytest.fixture(scope="module", params=[17, 19, 21])
def fitted(request, resolved, tmp_path_factory):
    """The same wrench for another nut: its result, and its socket as read back from STEP."""
    nuts = resolved.nuts.model_copy(update={"across_flats": float(request.param)})
    result = gearwright.size(resolved.model_copy(update={"nuts": nuts}))
    path = str(tmp_path_factory.mktemp("socket") / "socket.step")
    build_solid(result.record.spindle.socket.part.shape).exportStep(path)
    return request.param, result, cadquery.importers.importStep(path).solids().val()


def nut(flats, depth, angle=0):
    """One of ISO 4032's proportions, whose top has entered the socket by that depth."""
    height = round(0.8 * flats)
    hexagon = cadquery.Workplane(origin=(0, 0, depth - height)).polygon(6, flats / math.cos(math.pi / 6))
    return hexagon.extrude(height).rotate((0, 0, 0), (0, 0, 1), angle).val()


def test_one_wrench_takes_each_socket(fitted, resolved):
    flats, result, socket = fitted
    walls = [
        face
        for face in socket.Faces()
        if face.geomType() == "PLANE" and face.BoundingBox().zlen > 1 and face.BoundingBox().zmin < 0.001
    ]
    assert [2 * math.hypot(*face.Center().toTuple()[:2]) for face in walls] == pytest.approx(
        [flats + 0.06] * 6
    )
    assert result.ok
    assert result.record.spindle.shaft.shape == gearwright.size(resolved).record.spindle.shaft.shape


def test_a_nut_is_driven_whether_it_leads_or_lags(fitted):
    flats, _, socket = fitted
    height = round(0.8 * flats)
    seated = min((0, 30), key=lambda angle: socket.intersect(nut(flats, height, angle)).Volume())
    pressed = {}
    for depth in (height, height - STAGGER):
        assert socket.intersect(nut(flats, depth, seated)).Volume() < 1e-6
        pressed[depth] = socket.intersect(nut(flats, depth, seated + 5)).Volume()
    assert pressed[height] > 1
    assert pressed[height - STAGGER] == pytest.approx(pressed[height] * (1 - STAGGER / height), rel=1e-3)


def test_nuts_too_far_apart_along_their_studs_fail(resolved):
    nuts = resolved.nuts.model_copy(update={"stagger": 8.0})
    checks = gearwright.size(resolved.model_copy(update={"nuts": nuts})).findings.checks
    (engagement,) = (check for check in checks if check.name == "socket.engagement")
    assert (engagement.value, engagement.ok) == (15 - 8, False)


def test_a_spindle_is_rated_for_the_last_nut_and_for_the_first_that_is_off(resolved, monkeypatch):
    """With k of n nuts holding, the n sockets share a couple of k·T, which is k·T/(n·R) on each."""
    duties, rate = [], spindle.rate_assembly
    monkeypatch.setattr(
        spindle, "rate_assembly", lambda shaft, duty: duties.append(duty) or rate(shaft, duty)
    )
    gearwright.size(resolved)
    at_socket = [case.loads[0] for case in duties[-1].cases]
    assert [(abs(load.torque), load.force[1]) for load in at_socket] == [
        (250, pytest.approx(4 * 250 / (4 * 0.05))),
        (250, pytest.approx(1 * 250 / (4 * 0.05))),
        (0, pytest.approx(3 * 250 / (4 * 0.05))),
    ]
