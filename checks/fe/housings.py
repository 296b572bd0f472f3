"""Rates a housing by finite elements: its stress, and the tilt of its bores. In mm, N, MPa and radians."""

import math
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import call
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from gearwright.checks.fe import model
from gearwright.checks.fe.job import Job, LoadedBore, Prisms, Solution
from gearwright.checks.fe.layers import layered
from gearwright.sizing.core.quantities import milliradians, mm, mpa, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.drivetrain.space.axes import Axis
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.rating import tilt_limit
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.regions import Floats

AVERAGED_OVER = 4.0  # the radius on the surface, since the stress in a sharp corner has no limit

_SQUARES = 3500  # of an element's size, that would cover the solid
_MOST_POINTS = 11_000  # each of which brings about 16 unknowns
_COARSEST, _RATHER_MORE = 1.7, 1.6  # Beyond so many times its first size, a mesh may have more points.
_LONGEST = 600  # seconds
_STIFFER = "Use a thicker housing.wall, or a stiffer housing.material"


class SolverError(Exception):
    """The solid could not be meshed or solved."""


@dataclass(frozen=True, eq=False)
class Stressed:
    """A housing's surface as triangles, each with its greatest averaged stress in any case; and its findings.

    `tilts` are the greatest of each seat, by its name.
    """

    name: str
    triangles: Floats
    stresses: Floats
    tilts: dict[str, float]
    findings: Findings


def rate_housing(
    name: str,
    housing: Housing,
    interior: Interior,
    min_safety: float,
    fineness: float = 1,
    apart: Callable[[Callable[[], Prisms]], Prisms] = call,
) -> Stressed:
    """Its findings are named `<name>.fe.*`. `fineness` divides the size of the elements.

    `apart` runs the meshing. If it does so in another process, the kernel's memory is free for the solver.
    """
    parts = model.structure(housing, interior)
    made_of = min((part.material for part, _ in parts), key=lambda each: each.elastic_modulus)
    bores, clamps = model.loaded_bores(interior), model.clamps(housing, parts)
    pilots = {seat.motor.pilot_diameter for seat in interior.motor_seats}
    try:
        mesh = apart(partial(_mesh, parts, pilots, bores, fineness))
        with tempfile.TemporaryDirectory(prefix="gearwright-") as folder:
            job = Job(mesh, made_of.elastic_modulus, made_of.poisson_ratio, bores, clamps)
            solution = _solved(job, Path(folder))
    except SolverError as error:
        texts = (
            "housings that could not be solved",
            f"Change a dimension slightly, and report the design: {error}",
        )
        failed = Findings(checks=(Check("unsolved", 1, 0, "max", *texts, code="fe.solved"),))
        return Stressed(name, np.zeros((0, 3, 3)), np.zeros(0), {}, failed.under("fe").under(name))

    stresses = averaged(solution.triangles, solution.stresses)
    for clamp in clamps:  # Its own rating covers the metal under a screw, where a clamp is too crude.
        stresses[:, np.linalg.norm(solution.triangles.mean(axis=1) - clamp.point, axis=1) < clamp.radius] = 0
    case, where = np.unravel_index(stresses.argmax(), stresses.shape)
    place = dict(zip("xyz", solution.triangles[where].mean(axis=0).round(1), strict=True))
    tilts = dict(zip(interior.seats, _tilts(interior.seats, bores, solution.motions), strict=True))
    tilted = max(tilts, key=lambda seat: tilts[seat] / tilt_limit(seat))
    stress, tilt = mpa(stresses.max()), milliradians(1000 * tilts[tilted])
    values: dict[str, Value] = {
        "stress": stress,
        "stress_case": int(case) + 1,
        **mm.each({f"stress_at.{axis}": value for axis, value in place.items()}),
        "bore_tilt": tilt,
        "bore_shift": mm(np.linalg.norm(solution.motions[..., :3], axis=2).max()),
        "load_cases": len(stresses),
        "unknowns": solution.unknowns,
    }
    safety = pure(safety_factor(made_of.yield_strength, stress))
    in_metal = f"Sy over von Mises stress, averaged over {AVERAGED_OVER:g} mm of surface, at the peak load"
    of_bore = f"of the bore of bearing-{tilted.name} against its shaft's line, by finite elements"
    checks = (
        Check("stress_safety", safety, min_safety, "min", in_metal, _STIFFER, code="fe.stress"),
        Check("bore_tilt", tilt, tilt_limit(tilted), "max", of_bore, _STIFFER, code="fe.tilt"),
    )
    findings = Findings(values, checks).under("fe").under(name)
    by_name = {seat.name: each for seat, each in tilts.items()}
    return Stressed(name, solution.triangles, stresses.max(axis=0), by_name, findings)


def averaged(triangles: Floats, stresses: Floats) -> Floats:
    """Each triangle's stress in each case, as the mean by area of those within `AVERAGED_OVER` of it."""
    middles = triangles.mean(axis=1)
    areas = np.linalg.norm(np.cross(*np.diff(triangles, axis=1).swapaxes(0, 1)), axis=1) + 1e-12
    first, second = KDTree(middles).query_pairs(AVERAGED_OVER, output_type="ndarray").T

    def summed(each: Floats) -> Floats:
        return np.asarray(
            each + np.bincount(first, each[second], len(each)) + np.bincount(second, each[first], len(each))
        )

    return np.array([summed(areas * each) for each in stresses]) / summed(areas)


def _mesh(
    parts: list[tuple[Part, Axis]], pilots: set[float], bores: Sequence[LoadedBore], fineness: float
) -> Prisms:
    """As fine as the memory allows. It must hold what the solid does, or a part has been lost."""
    from gearwright.checks.fe.bonding import bonded_solid

    solid = bonded_solid(parts, pilots)
    area = solid.surface_area()
    size = max(math.sqrt(area / _SQUARES), 2 * solid.volume() / area) / fineness  # no less than the mean wall
    most, coarsest = _MOST_POINTS * fineness**2, _COARSEST * size
    while len((mesh := layered(solid, size, bores)).points) > most * (_RATHER_MORE if size > coarsest else 1):
        size *= 1.05 * math.sqrt(len(mesh.points) / most)
    edges = mesh.points[mesh.prisms[:, 1:4]] - mesh.points[mesh.prisms[:, :1]]
    if (share := abs(np.linalg.det(edges)).sum() / 2 / solid.volume()) < 0.9:
        raise SolverError(f"only {share:.0%} of it hangs together")
    return mesh


def _solved(job: Job, folder: Path) -> Solution:
    given, found = folder / "job", folder / "solution"
    given.write_bytes(pickle.dumps(job))
    command = [sys.executable, "-P", "-m", "gearwright.checks.fe.solver", str(given), str(found)]
    try:
        run = subprocess.run(
            command,
            capture_output=True,
            timeout=_LONGEST,
            cwd=folder,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except subprocess.TimeoutExpired:
        raise SolverError(f"the solver took more than {_LONGEST} s") from None
    if not found.exists():
        said = run.stderr.decode(errors="replace").strip().splitlines()
        raise SolverError(said[-1] if said else f"the solver ended with the status {run.returncode}")
    solution: Solution = pickle.loads(found.read_bytes())
    loads = np.array([bore.forces for bore in job.bores])
    if not np.allclose(solution.reactions, -loads.sum(axis=0), atol=0.01 * np.abs(loads).max() + 1):
        raise SolverError("its screws' forces do not balance its loads")
    return solution


def _tilts(seats: Sequence[BearingSeat], bores: Sequence[LoadedBore], motions: Floats) -> list[float]:
    """Each seat's greatest in any case, against the line to the other seat of its shaft.

    A cartridge has no other, and is taken against the mean of the rest. The whole may rock without harm.
    """
    tilts, numbers = [], range(len(seats))
    for number, seat in enumerate(seats):
        axis, own = np.array(seat.axis.direction), motions[:, number]
        others = [each for each in numbers if each != number]
        line = np.cross(motions[:, others, 3:].mean(axis=1), axis) if others else np.zeros(3)
        for mate in (each for each in others if seats[each].shaft == seat.shaft):
            span = np.subtract(bores[number].origin, bores[mate].origin) @ axis
            line = np.cross(np.cross(axis, own[:, :3] - motions[:, mate, :3]), axis) / span
        tilts.append(float(np.linalg.norm(np.cross(own[:, 3:], axis) - line, axis=1).max()))
    return tilts
