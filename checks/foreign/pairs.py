"""Measures every pair of placed solids that lie near each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
import trimesh

from gearwright.assemblies.motion import inverse
from gearwright.checks.bodies import (
    LEAST_DEPTH,
    bounds_of,
    box_round,
    moved_points,
)
from gearwright.checks.foreign.contents import Announce, Placed, Solid
from gearwright.checks.foreign.gauge import Finer, Gauge, Overlap
from gearwright.checks.foreign.limits import check_limit
from gearwright.checks.foreign.turning import Spin, Sweeper
from gearwright.checks.pairing import boxes_that_meet
from gearwright.sizing.parts.regions import Floats

MOST_PAIRS = 500_000


@dataclass
class Pairs:
    """Overlaps, and gaps in mm, by the names of two instances; and the solids that gave no body."""

    overlaps: dict[tuple[str, str], Overlap] = field(default_factory=dict)
    gaps: dict[tuple[str, str], float] = field(default_factory=dict)
    unchecked: dict[Solid, str] = field(default_factory=dict)


def measure_pairs(
    pieces: Sequence[Placed], clearance: float, spins: Mapping[Placed, Spin], finer: Finer, announce: Announce
) -> Pairs:
    """Finds the pairs that overlap, at rest or as they spin, and those nearer at rest than `clearance` mm."""
    found, gauge = Pairs(), Gauge(clearance, finer)
    for solid in dict.fromkeys(piece.solid for piece in pieces):
        if solid.fault or not gauge.add(solid):
            found.unchecked[solid] = solid.fault or "its mesh does not bound a solid"
    pieces = [piece for piece in pieces if piece.solid not in found.unchecked]
    corners = {solid: trimesh.bounds.corners(bounds_of(body.whole)) for solid, body in gauge.bodies.items()}
    boxes = np.array([box_round(moved_points(corners[one.solid], one.matrix)) for one in pieces])
    # Boxes that only touch hold no overlap.
    room = clearance / 2 if clearance else -LEAST_DEPTH / 4
    boxes = boxes.reshape(-1, 2, 3) + np.array([[-room], [room]])
    near = _near(boxes)
    for number, (one, other) in enumerate(near):
        if number % 100 == 0:
            announce(f"pair {number + 1:,} of {len(near):,}")
        first, second = pieces[one], pieces[other]
        overlap, gap = gauge.measure(first.solid, second.solid, inverse(first.matrix) @ second.matrix)
        if overlap is not None:
            place = moved_points(overlap.place, first.matrix)
            found.overlaps[first.name, second.name] = replace(overlap, place=place)
        if gap is not None:
            found.gaps[first.name, second.name] = gap

    sweeper = Sweeper(spins, gauge)
    near = _near(np.array([sweeper.box(piece) for piece in pieces]).reshape(-1, 2, 3)) if spins else []
    for number, (one, other) in enumerate(near):
        if number % 10 == 0:
            announce(f"turning pair {number + 1:,} of {len(near):,}")
        names = pieces[one].name, pieces[other].name
        known = names in found.overlaps and found.overlaps[names].sure
        if not known and (overlap := sweeper.worst(pieces[one], pieces[other])):
            found.overlaps[names] = overlap
    return found


def _near(boxes: Floats) -> list[tuple[int, int]]:
    near = sorted(islice(boxes_that_meet(boxes), MOST_PAIRS + 1))
    check_limit("the assembly", len(near), MOST_PAIRS, "pairs of parts close together")
    return near
