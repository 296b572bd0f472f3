"""The space that a turning body sweeps. Envelopes only prove parts clear: they never find an overlap."""

import math
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
from manifold3d import CrossSection, Manifold

from gearwright.assemblies.motion import Chain, inverse
from gearwright.assemblies.placement import Matrix
from gearwright.checks.bodies import Body, closed_body, facets_of, mesh_of
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.shapes import Bore, FaceRecess, Revolved, Shape, Turned

_DRUM_SIDES = 96
_DRUM_STEPS = 24
_GRID = 1e-3  # mm, to which rings are rounded outward so that repeated ones merge
_RINGS_AT_ONCE = 256
_MIXING = np.sqrt([2.0, 3.0, 5.0, 7.0e6])  # sorts rings by height, and brings equal ones together


def swept_box(vertices: Floats, chain: Chain, revolutions: float) -> Floats:
    """A box round all that a part sweeps: through whole turns, and through `revolutions` of any travel.

    Its vertices are indexed by coordinate first.
    """
    frame, points = chain[0].matrix, vertices
    for link in chain:
        if link.turns or link.travel:
            local = _moved(points, inverse(link.matrix) @ frame)
            box = np.array([local.min(axis=1), local.max(axis=1)])
            if link.turns:
                radius = math.sqrt((local[0] ** 2 + local[1] ** 2).max())
                box[:, :2] = [[-radius], [radius]]
            box[:, 0] += sorted((0.0, link.travel * revolutions))
            frame, points = link.matrix, np.array([*product(*box.T)]).T
    points = _moved(points, frame)
    return np.array([points.min(axis=1), points.max(axis=1)])


def _moved(points: Floats, matrix: Matrix) -> Floats:
    return matrix[:3, :3] @ points + matrix[:3, 3:]


def is_round_about(shape: Shape, axis: Matrix) -> bool:
    """Whether a shape is a body of revolution about the Z of a frame, which is given in the shape's own."""
    on_own_axis = bool(np.abs(axis[:2, 2:]).max() < 1e-6)
    return on_own_axis and all(
        isinstance(feature, Turned | Revolved | FaceRecess)
        or (isinstance(feature, Bore) and not any(feature.start[:2] + feature.direction[:2]))
        for feature in shape
    )


def swept_rings(triangles: Floats, placement: Matrix) -> Floats:
    """Rings that hold placed triangles as they turn about Z: rows of least radius and z, then the most."""
    x, y, z = _moved(triangles.reshape(3, -1), placement).reshape(triangles.shape)
    run, rise = np.roll(x, -1, axis=0) - x, np.roll(y, -1, axis=0) - y
    nearest = np.clip(-(x * run + y * rise) / np.maximum(run**2 + rise**2, 1e-30), 0, 1)  # along each side
    inner = np.sqrt(((x + nearest * run) ** 2 + (y + nearest * rise) ** 2).min(axis=0))
    windings = x * rise - y * run
    inner[(windings > 1e-9).all(axis=0) | (windings < -1e-9).all(axis=0)] = 0  # the axis pierces these
    low, high = (inner, z.min(axis=0)), (np.sqrt((x**2 + y**2).max(axis=0)), z.max(axis=0))
    rings = np.vstack([np.floor(np.divide(low, _GRID)), np.ceil(np.divide(high, _GRID))])
    rings = rings.take((_MIXING @ rings).argsort(), axis=1)
    distinct: Floats = rings.compress(np.append(True, np.diff(rings).any(axis=0)), axis=1).T
    return distinct * _GRID


def contested_radius(first: Floats, second: Floats) -> float | None:
    """The largest radius at which two bodies' `swept_rings` meet, in mm; None if they never do."""
    return max(_meeting_radii(first, second), default=None)


def rings_meet(first: Floats, second: Floats) -> bool:
    """Whether two bodies' `swept_rings` meet at all."""
    return next(_meeting_radii(first, second), None) is not None


def _meeting_radii(first: Floats, second: Floats) -> Iterator[float]:
    first = _near(first.T, second.T)
    second = _near(second.T, first)
    for start in range(0, first.shape[1], _RINGS_AT_ONCE):
        some = first[:, start : start + _RINGS_AT_ONCE]
        (inner, low, outer, high), others = some[..., None], _near(second, some)
        meet = (inner <= others[2]) & (low <= others[3]) & (outer >= others[0]) & (high >= others[1])
        if meet.any():
            yield float(np.minimum(outer, others[2])[meet].max())


def drum(body: Body) -> Body | None:
    """A stepped body of revolution round all that a body sweeps about its own Z."""
    x, y, z = facets_of(body.whole).places
    low, high = z.min(axis=0), z.max(axis=0)
    radii = np.hypot(x, y).max(axis=0) / math.cos(math.pi / _DRUM_SIDES)
    # It steps at the body's outermost shoulders.
    shoulders = low[high - low < 1e-6][np.argsort(-radii[high - low < 1e-6])]
    levels = list(dict.fromkeys(np.round([low.min(), high.max(), *shoulders], 4).tolist()))
    levels = sorted(levels[: _DRUM_STEPS + 1])
    outline = [(0.0, levels[-1]), (0.0, levels[0])]
    for bottom, top in pairwise(levels):
        radius = radii[(high > bottom + 5e-5) & (low < top - 5e-5)].max(initial=_GRID)
        outline += [(radius, bottom), (radius, top)]
    return closed_body(mesh_of(Manifold.revolve(CrossSection([outline]), _DRUM_SIDES)))


def _near(rings: Floats, others: Floats) -> Floats:
    """The rings that meet the one ring round all the others. Here each ring is a column."""
    low, high = others[:2].min(axis=1, initial=np.inf), others[2:].max(axis=1, initial=-np.inf)
    return rings.compress(((rings[:2] <= high[:, None]) & (rings[2:] >= low[:, None])).all(axis=0), axis=1)
