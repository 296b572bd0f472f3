"""Solves a pickled `Job`, and pickles its `Solution`: `python -m gearwright.checks.fe.solver JOB SOLUTION`.

ngsolve brings its own OpenCascade, which must not meet the CAD kernel's in one process.
"""

import pickle
import sys
from pathlib import Path
from typing import Any

import ngsolve
import numpy as np
from ngsolve import CF, IfPos, InnerProduct

from gearwright.checks.fe.elastic import Elastic, meshed
from gearwright.checks.fe.job import Clamp, Job, LoadedBore, Prisms, Solution
from gearwright.sizing.parts.regions import Floats

_BED = 10.0  # a clamp gives as a layer of the solid's own material, this many mm thick
_PLACE = CF((ngsolve.x, ngsolve.y, ngsolve.z))


class _Surface:
    """The elements of a mesh's surface, each as four corners, from which patches are picked."""

    def __init__(self, mesh: Prisms) -> None:
        self.mesh, self.corners = mesh, mesh.points[np.concatenate([mesh.ends[:, (0, 1, 2, 2)], mesh.sides])]
        self.normals = np.cross(*np.diff(self.corners[:, :3], axis=1).swapaxes(0, 1))
        self.normals /= np.linalg.norm(self.normals, axis=1, keepdims=True)

    def in_bore(self, bore: LoadedBore) -> Any:
        """Whether each element faces into a bore. One that lies across the layers is made of steps."""
        axis, offsets = np.array(bore.direction), self.corners - bore.origin
        along = offsets @ axis
        outwards = (offsets - along[..., None] * axis).mean(axis=1)
        radii = np.linalg.norm(outwards, axis=1)
        step = 0.0 if axis[self.mesh.axis] else np.ptp(self.corners[..., self.mesh.axis], axis=1).max() / 2
        near = abs(radii - bore.diameter / 2) < step + 4 * self.mesh.sag + 0.3
        facing = (self.normals * outwards).sum(axis=1) < -0.2 * radii
        return near & facing & (along.max(axis=1) > bore.start) & (along.min(axis=1) < bore.end)

    def patch(self, chosen: Any, what: str) -> Any:
        """The measure for integrals over the chosen elements. It is fine, as weights end within them."""
        if not chosen.any():
            raise ValueError(f"the solid has no surface at {what}")
        return ngsolve.ds(definedonelements=ngsolve.BitArray(chosen.tolist()), bonus_intorder=6)


class _Seat:
    """A loaded bore. Its six `modes` are the loads that shift it and turn it evenly.

    Its loads and displacements are those of its own `unknowns` alone.
    """

    def __init__(self, body: Elastic, surface: _Surface, bore: LoadedBore, rigid: Floats) -> None:
        self.body, self.axis = body, np.array(bore.direction)
        self.patch = surface.patch(surface.in_bore(bore), f"the bore of Ø{bore.diameter:g} at {bore.origin}")
        self.arm = _PLACE - CF(bore.origin)
        height = InnerProduct(self.arm, CF(bore.direction))
        self.weight = IfPos((height - bore.start) * (bore.end - height), 1, 0)
        units = [CF(tuple(row)) for row in np.eye(3)]
        fields = [*units, *(ngsolve.Cross(unit, self.arm) for unit in units)]
        modes = np.array([self._load(field) for field in fields])
        self.unknowns = np.flatnonzero(modes.any(axis=0))
        self.modes, rigid = modes[:, self.unknowns], rigid[:, self.unknowns]
        self._rigid = np.concatenate([rigid[:3], rigid[3:] - np.cross(np.eye(3), bore.origin) @ rigid[:3]])
        self._gram = self.modes @ self._rigid.T

    def load(self, force: Floats, moment: Floats) -> Floats:
        """A pressure that falls as a cosine over half the bore, and the even rest that gives both exactly."""
        radial, load = force - (force @ self.axis) * self.axis, np.zeros(self.modes.shape[1])
        if size := float(np.linalg.norm(radial)):
            axis = CF(tuple(self.axis))
            outwards = self.arm - InnerProduct(self.arm, axis) * axis
            cosine = InnerProduct(outwards, CF(tuple(radial / size)))
            load = self._load(IfPos(cosine, cosine, 0) * outwards)[self.unknowns]
            load *= size**2 / ((self._rigid[:3] @ load) @ radial)
        rest = np.concatenate([force, moment]) - self._rigid @ load
        return np.asarray(load + np.linalg.solve(self._gram, rest) @ self.modes)

    def motion(self, displacement: Floats) -> Floats:
        """The three shifts and three rotations that fit a displacement best."""
        return np.asarray(np.linalg.solve(self._gram, self.modes @ displacement), dtype=float)

    def _load(self, traction: Any) -> Floats:
        form = ngsolve.LinearForm(self.weight * InnerProduct(traction, self.body.test) * self.patch)
        return np.array(form.Assemble().vec)


def solve(job: Job) -> Solution:
    """Every case, from one factoring of the stiffness."""
    mesh = meshed(job.mesh)
    body, surface = Elastic(mesh, job.elastic_modulus, job.poisson_ratio), _Surface(job.mesh)
    rigid = _rigid_motions(body)
    seats = [_Seat(body, surface, bore, rigid) for bore in job.bores]
    loads = []
    for case in range(len(job.bores[0].forces)):
        load = ngsolve.GridFunction(body.space).vec
        for seat, bore in zip(seats, job.bores, strict=True):
            force, moment = np.array(bore.forces[case]), np.array(bore.moments[case])
            load.FV().NumPy()[seat.unknowns] += seat.load(force, moment)
        loads.append(load)
    beds = [_bed(surface, clamp, job.elastic_modulus / _BED) for clamp in job.clamps]
    fields = body.solve(loads, [bed * InnerProduct(body.trial, body.test) * patch for bed, patch in beds])
    motions = [[seat.motion(field.vec.FV().NumPy()[seat.unknowns]) for seat in seats] for field in fields]
    reactions = [
        [-sum(ngsolve.Integrate(bed * field[axis] * patch, mesh) for bed, patch in beds) for axis in range(3)]
        for field in fields
    ]
    return Solution(body.space.ndof, *body.surface(fields), np.array(motions), np.array(reactions))


def _rigid_motions(body: Elastic) -> Floats:
    """The unknowns of a unit shift along each axis, and of a unit turn about each through the origin."""
    scalar = ngsolve.GridFunction(body.space.components[0])
    rows = []
    for function in (1, ngsolve.x, ngsolve.y, ngsolve.z):
        scalar.Set(function)
        rows.append(np.array(scalar.vec))
    one, place = rows[0], np.array(rows[1:]).T
    shifts = [np.outer(unit, one).ravel() for unit in np.eye(3)]
    return np.array([*shifts, *(np.cross(unit, place).T.ravel() for unit in np.eye(3))])


def _bed(surface: _Surface, clamp: Clamp, stiffness: float) -> tuple[Any, Any]:
    """The stiffness under a clamp, which fades to its edge, and the patch that it lies in."""
    distances = np.linalg.norm(surface.corners - clamp.point, axis=2)
    longest = np.linalg.norm(surface.corners - np.roll(surface.corners, 1, axis=1), axis=2).max(axis=1)
    patch = surface.patch(distances.min(axis=1) < clamp.radius + longest, f"the screw at {clamp.point}")
    offset = _PLACE - CF(clamp.point)
    share = 1 - InnerProduct(offset, offset) / clamp.radius**2
    return stiffness * IfPos(share, share, 0), patch


if __name__ == "__main__":
    # On one thread: ngsolve's others spin while they wait, and crawl on a busy machine.
    solution = solve(pickle.loads(Path(sys.argv[1]).read_bytes()))
    Path(sys.argv[2]).write_bytes(pickle.dumps(solution))
