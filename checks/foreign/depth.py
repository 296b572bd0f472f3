"""Where the volume that two parts share lies, and how thick it is."""

import numpy as np
import trimesh
from manifold3d import Manifold

from gearwright.checks.bodies import bounds_of, facets_of, mesh_of
from gearwright.sizing.parts.regions import Floats

_SEEDS, _TRIALS = 40, 12
_SPREADS = (0.3, 0.15, 0.07, 0.03)  # of the size, in each round of the search


def depth_of(shared: Manifold) -> float:
    """The diameter of the largest ball found to fit in the volume."""
    triangles = facets_of(shared).places.T
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    center = place_of(shared)
    size = np.diff(bounds_of(shared), axis=0)[0]

    # A ball is tried midway along lines across the volume, then along lines beside the best of those.
    random = np.random.default_rng(0)
    faces = random.choice(len(areas), _SEEDS, p=areas / areas.sum())
    points = np.einsum("nc,ncx->nx", random.dirichlet((1, 1, 1), _SEEDS), triangles[faces])
    directions = normals[faces] / areas[faces, None]
    points, directions = np.vstack([points, [center] * 3]), np.vstack([directions, directions[:3]])
    radius, best, across = 0.0, center, directions[0]
    for spread in (*_SPREADS, 0.0):
        middles, lines, bounds = _middles(shared, points, directions, float(np.linalg.norm(size)))
        hopeful = bounds > radius
        if hopeful.any():
            radii = _distances(middles[hopeful], bounds[hopeful], triangles)
            if radii.max() > radius:
                winner = np.flatnonzero(hopeful)[radii.argmax()]
                radius, best, across = float(radii.max()), middles[winner], directions[lines[winner]]
        points = best + random.normal(size=(_TRIALS, 3)) * size * spread
        directions = np.tile(across, (_TRIALS, 1))
    return 2 * radius


def place_of(shared: Manifold) -> Floats:
    """The centroid of the volume's largest piece."""
    solid = max(shared.decompose(), key=Manifold.volume)
    origin = bounds_of(solid)[0]  # Far from the origin, a small volume would be lost in rounding.
    return np.asarray(origin + mesh_of(solid.translate(tuple(-origin))).center_mass)


def _middles(
    solid: Manifold, points: Floats, directions: Floats, reach: float
) -> tuple[Floats, list[int], Floats]:
    """The middle of each stretch of some lines within a solid, its line's number, and half its length."""
    found = []
    starts, ends = (points - 2 * reach * directions).tolist(), (points + 2 * reach * directions).tolist()
    for line, (start, end) in enumerate(zip(starts, ends, strict=True)):
        hits = [hit.position for hit in solid.ray_cast(start, end)]
        found += [(line, entry, leaving) for entry, leaving in zip(hits[::2], hits[1::2], strict=False)]
    stretches = np.array([stretch for _, *stretch in found]).reshape(-1, 2, 3)
    halves = np.linalg.norm(stretches[:, 1] - stretches[:, 0], axis=1) / 2
    return stretches.mean(axis=1), [line for line, *_ in found], halves


def _distances(points: Floats, bounds: Floats, triangles: Floats) -> Floats:
    """How far each point is from the nearest triangle, which is known to be within its bound."""
    low, high = triangles.min(axis=1), triangles.max(axis=1)
    near = [
        np.flatnonzero(((low <= point + bound) & (high >= point - bound)).all(axis=1))
        for point, bound in zip(points, bounds, strict=True)
    ]
    owners = np.repeat(np.arange(len(points)), [len(some) for some in near])
    with np.errstate(invalid="ignore", divide="ignore"):
        nearest = trimesh.triangles.closest_point(triangles[np.concatenate(near)], points[owners])
    distances = bounds.copy()
    np.fmin.at(distances, owners, np.linalg.norm(nearest - points[owners], axis=1))
    return distances
