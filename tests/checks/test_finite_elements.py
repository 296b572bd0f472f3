"""`build --fe`: its mesh, its elements against NAFEMS LE10, and the closed forms against it."""

import base64
import json
import math
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as with_settings
from hypothesis import strategies as st
from manifold3d import Manifold
from typer.testing import CliRunner

import gearwright
from gearwright.checks.fe import housings, model
from gearwright.checks.fe.job import Clamp, Job, LoadedBore
from gearwright.checks.fe.layers import layered
from gearwright.command_line import app
from gearwright.sizing.housings.rating import tilt_limit
from support import examples

HELICAL = {
    "stages": [{"type": "helical", "helix_angle": 20}],
    "ratio": 4,
    "duty": {"torque": 300, "speed": 1450},
}
WORM = {"stages": [{"type": "worm"}], "ratio": 30, "duty": {"torque": 8, "speed": 1450}}
SPUR = {"stages": [{}, {}], "ratio": 16, "duty": {"torque": 3, "speed": 1500}}
HEAVY_MOTOR = {"motor": "IEC 132 B5"}
PLANETARY = {"stages": [{"type": "planetary"}], "ratio": 5, "duty": {"torque": 20, "speed": 300}}


def volume(mesh):
    return abs(np.linalg.det(mesh.points[mesh.prisms[:, 1:4]] - mesh.points[mesh.prisms[:, :1]])).sum() / 2


@with_settings(max_examples=10)
@given(
    st.floats(30, 90), st.floats(2, 6), st.floats(0, 3), st.sampled_from([(0, 0, 0), (90, 0, 0), (0, 90, 0)])
)
def test_layers_keep_a_thin_cups_volume_though_its_rim_touches_it(radius, wall, aside, turn):
    cup = Manifold.cylinder(40, radius + wall, -1, 200) - Manifold.cylinder(40 - wall, radius, -1, 200)
    rim = Manifold.cylinder(5, radius + wall + aside, -1, 170).translate((aside, 0, 40))
    solid = (cup + rim).rotate(turn)
    mesh = layered(solid, 9)
    assert volume(mesh) == pytest.approx(solid.volume(), rel=0.02)
    corners = mesh.points[np.concatenate([mesh.ends, mesh.sides[:, :3], mesh.sides[:, (0, 2, 3)]])]
    assert np.linalg.det(corners).sum() / 6 == pytest.approx(volume(mesh))  # closed, and facing outwards


def test_without_the_extra_the_error_says_how_to_install_it(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "ngsolve", None)
    result = CliRunner().invoke(app, ["build", "gearbox", "--fe", "-o", str(tmp_path / "out")])
    assert result.exit_code == 2
    assert 'pip install "gearwright[fe]"' in result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_nafems_le10_is_met_within_3_percent():
    script = Path(__file__).parents[1] / "support" / "le10.py"
    printed = subprocess.run(
        [sys.executable, "-P", script], capture_output=True, text=True, check=True
    ).stdout
    assert float(printed.split()[-1]) == pytest.approx(-5.38, rel=0.03)


@pytest.mark.slow
def test_a_bore_on_a_cantilever_shifts_and_tilts_as_a_beam_does(tmp_path):
    """A tube of Ø40 by Ø30, held at one end, with 1 kN across the last 10 mm of its bore."""
    tube = Manifold.cylinder(300, 20, -1, 120) - Manifold.cylinder(300, 15, -1, 120)
    bore = LoadedBore((0, 0, 295), (0, 0, 1), 30, -5, 5, ((1000, 0, 0),), ((0, 0, 0),))
    other = LoadedBore((0, 0, 95), (0, 0, 1), 30, -5, 5, ((0, 0, 0),), ((0, 0, 0),))
    job = Job(layered(tube, 9.9), 70_000, 0.3, (bore, other), (Clamp((0, 0, 0), 45),))
    solution = housings._solved(job, tmp_path)
    inertia = math.pi / 64 * (40**4 - 30**4)
    shear = 1000 * 200 / (0.55 * 70_000 / 2.6 * math.pi / 4 * (40**2 - 30**2))
    end, near = solution.motions[0]
    assert end[4] - near[4] == pytest.approx(1000 * 200**2 / (2 * 70_000 * inertia), rel=0.04)
    assert end[0] - near[0] - 200 * near[4] == pytest.approx(
        1000 * 200**3 / (3 * 70_000 * inertia) + shear, rel=0.04
    )
    middle = abs(solution.triangles[:, :, 2].mean(axis=1) - 150) < 4
    assert solution.stresses[0, middle].max() == pytest.approx(1000 * 145 * 20 / inertia, rel=0.05)


def rated(design, monkeypatch, min_safety=1.5, points=5500):
    """The closed forms' stress and worst share of a tilt's limit, and the same by a coarse mesh."""
    monkeypatch.setattr(housings, "_MOST_POINTS", points)
    sized = gearwright.size(gearwright.load({"kind": "gearbox", **design}))
    interior = sized.record.layout.interior
    found = housings.rate_housing("housing", sized.record.housing, interior, min_safety)
    tilt = max(check.value / check.limit for check in sized.findings.checks if check.code == "housing.tilt")
    stress = max(
        sized.findings.values.get(f"{each}.stress", 0) for each in ("housing", "housing.feet", "casing")
    )
    worst = max(1000 * found.tilts[seat.name] / tilt_limit(seat) for seat in interior.seats)
    return (stress, tilt), (found.stresses.max(), worst), found.findings


@pytest.mark.slow
@pytest.mark.parametrize(
    "design",
    [
        WORM | {"housing": {"style": "contoured"}},
        HELICAL | {"ratio": 3, "duty": {"torque": 60, "speed": 1450}, "housing": {"style": "contoured"}},
        WORM | {"housing": {"style": "split"}},
        HELICAL | {"housing": {"style": "plates"}},
        SPUR | {"housing": {"style": "open"}},
        PLANETARY | {"shafts": [{}, {"radial_force": 2000}]},
        WORM | {"ratio": 10, "duty": {"power": 4, "speed": 1460}, "housing": {"style": "split"}},
        SPUR
        | {"ratio": 2, "duty": {"power": 7.5, "speed": 1460}, "housing": {"style": "split"}}
        | HEAVY_MOTOR,
    ],
    ids=[
        "contoured",
        "contoured-thrust",
        "split",
        "plates",
        "open",
        "coaxial",
        "split-thrust",
        "split-motor",
    ],
)
def test_the_closed_forms_are_safe(design, monkeypatch):
    closed, found, findings = rated(design, monkeypatch)
    assert findings.ok
    assert closed[0] / 4 < found[0] < closed[0]
    assert closed[1] / 4 < found[1] < closed[1]


@pytest.mark.slow
@pytest.mark.parametrize("style", ["plates", "split", "contoured"])
def test_a_bell_on_a_cartridge_leaves_one_solid_that_carries_the_motor(style, monkeypatch):
    design = {"stages": [{"type": "bevel"}], "ratio": 3, "duty": {"power": 4, "speed": 1440}}
    closed, found, findings = rated(
        design | {"motor": "IEC 112 B5", "housing": {"style": style}}, monkeypatch
    )
    assert findings.ok
    assert 0 < found[1] < closed[1]


def test_the_process_that_waits_for_the_solver_needs_no_kernel():
    code = "import sys, gearwright.checks.fe.housings; sys.exit('OCP' in sys.modules)"
    assert subprocess.run([sys.executable, "-P", "-c", code]).returncode == 0


@pytest.mark.slow
def test_a_thin_wall_under_heavy_thrust_fails_both_ways(monkeypatch):
    sound = gearwright.size(gearwright.load({"kind": "gearbox", **HELICAL}))
    thin = sound.resolved.model_dump(by_alias=True, exclude_none=True)
    thin["housing"]["wall"] = 3
    closed, found, findings = rated(thin, monkeypatch, min_safety=6, points=7000)
    assert {check.name for check in findings.checks if not check.ok} == {
        "housing.fe.stress_safety",
        "housing.fe.bore_tilt",
    }
    assert closed[1] > found[1] > 1


@pytest.mark.slow
def test_the_command_reports_the_checks_and_pictures_the_stress(tmp_path):
    command = ["build", "worm-reducer", "--fe", "--formats", "html", "-o", str(tmp_path)]
    assert subprocess.run([sys.executable, "-m", "gearwright", *command], capture_output=True).returncode == 0
    checks = json.loads((tmp_path / "report.json").read_text())["checks"]
    assert {each["code"] for each in checks if ".fe." in each["name"]} == {"fe.stress", "fe.tilt"}
    (picture,) = re.findall(
        'src="data:image/png;base64,(.*?)"', (tmp_path / "report.html").read_text("utf-8")
    )
    assert base64.b64decode(picture).startswith(b"\x89PNG")


@pytest.mark.slow
def test_motors_balance_the_bearings_and_leave_the_mounting_the_output_torque():
    sized = examples.sized("robot")
    bores = model.loaded_bores(sized.record.layout.interior)
    force = sum(np.array(each.forces) for each in bores)
    moment = sum(np.cross(each.origin, each.forces) + each.moments for each in bores)
    assert np.abs(force).max() < 0.03 * np.abs(bores[0].forces).max() + 5
    assert np.abs(moment[:, 1]) == pytest.approx(5200 * sized.findings.values["ratio"], rel=0.06)
