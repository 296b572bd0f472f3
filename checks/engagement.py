"""Turns a pair of meshing parts through one tooth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

from gearwright.assemblies.motion import inverse
from gearwright.assemblies.placement import Matrix
from gearwright.checks.bodies import (
    LEAST_DEPTH,
    Body,
    bounds_of,
    facets_of,
    overlap,
    placed,
)
from gearwright.sizing.parts.regions import Floats

CYCLE_STEPS = 12

_LEAST_REACH = 1.0  # mm
_REACH = 0.02  # of the smaller part's diagonal; teeth further apart than this are not in mesh


@dataclass(frozen=True)
class ToothCycle:
    """The most overlap (mm³) and the least clearance (mm) of a cycle. Teeth that never near have none."""

    overlap: float
    clearance: float | None


def tooth_cycle(first: Body, second: Body, placements: Sequence[Matrix]) -> ToothCycle:
    """Measures a pair at each of the second's placements in the first's frame."""
    diagonal = min(float(np.linalg.norm(np.diff(bounds_of(body.whole), axis=0))) for body in (first, second))
    reach = max(_LEAST_REACH, _REACH * diagonal)
    inverses = [inverse(placement) for placement in placements]
    # Only the teeth near the mesh count, and each cut lets the next be closer.
    for _ in range(2):
        first = _cut_down(first, second, placements, reach)
        second = _cut_down(second, first, inverses, reach)
    if first.whole.is_empty() or second.whole.is_empty():
        return ToothCycle(0.0, None)

    # The search for a gap costs more the further it looks, so it starts short.
    clearance, search = None, 4 * LEAST_DEPTH
    while clearance is None:
        gap = search
        for placement in placements:
            if gap > 0:
                gap = first.whole.min_gap(placed(second.whole, placement), gap)
        if gap < search * (1 - 1e-9):
            clearance = float(gap)
        elif search >= reach:
            return ToothCycle(0.0, None)
        search = min(2 * search, reach)
    if clearance > 0:
        return ToothCycle(0.0, clearance)
    return ToothCycle(max(overlap(first, second, placement) for placement in placements), 0.0)


def _cut_down(body: Body, mate: Body, placements: Sequence[Matrix], reach: float) -> Body:
    """The body within a box round all that is in reach of its mate."""
    if body.whole.is_empty() or mate.whole.is_empty():
        return Body(Manifold(), Manifold())
    points = facets_of(mate.whole).points
    moved = (matrix[:3, :3] @ points + matrix[:3, 3:] for matrix in placements)
    boxes = np.array([(each.min(axis=1), each.max(axis=1)) for each in moved])
    box: Floats = np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])
    cube = Manifold.cube(tuple(box[1] - box[0] + 2 * reach)).translate(tuple(box[0] - reach))
    return Body(body.whole ^ cube, lambda: body.core ^ cube)
