"""Follows the pairs that are clear at rest through their motion, each piece about an axis that stays put."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial

import numpy as np
import trimesh
from manifold3d import Manifold

from gearwright.assemblies.motion import inverse
from gearwright.assemblies.placement import Matrix, turned
from gearwright.checks.bodies import (
    Body,
    box_round,
    common,
    facets_of,
    moved_points,
    placed,
)
from gearwright.checks.envelopes import contested_radius, drum, swept_rings
from gearwright.checks.foreign.axes import Axis
from gearwright.checks.foreign.contents import Placed
from gearwright.checks.foreign.gauge import Gauge, Overlap
from gearwright.sizing.parts.regions import Floats

_STRIDE = 1.0  # mm that a piece moves between poses, at the radius where it may strike
# Primes, so that the poses meet any count of teeth in ever new phases.
_POSES = (47, 97, 181, 359, 719, 1439)
_MOST_COMPOUND = 359
_LONGEST_CYCLE = 100  # turns of the slower of two pieces


@dataclass(frozen=True, eq=False)
class Spin:
    """Signed turns for one of the input, right-handed about an axis in the assembly's frame."""

    turns: float
    axis: Axis

    def move(self, moment: float) -> Matrix:
        """The move from rest after so many turns of the input."""
        frame = self.axis.frame
        return frame @ turned(360 * self.turns * moment) @ inverse(frame)


class Sweeper:
    """Measures pairs of pieces, some of which spin."""

    def __init__(self, spins: Mapping[Placed, Spin], gauge: Gauge) -> None:
        self._spins = spins
        self._gauge = gauge
        # Caches that held `self` would outlive the mesh library, which reports that at exit.
        self._rings = cache(partial(_swept_rings, gauge))
        self._drum = cache(partial(_swept_drum, gauge))

    def box(self, piece: Placed) -> Floats:
        """The box round all that a piece sweeps."""
        points = moved_points(facets_of(self._core(piece)).points.T, piece.matrix)
        if piece not in self._spins:
            return box_round(points)
        frame = self._spins[piece].axis.frame
        local = moved_points(points, inverse(frame))
        box, radius = box_round(local), np.hypot(local[:, 0], local[:, 1]).max()
        box[:, :2] = [[-radius], [radius]]
        return box_round(moved_points(trimesh.bounds.corners(box), frame))

    def worst(self, first: Placed, second: Placed) -> Overlap | None:
        """The largest overlap that is met in a whole cycle of the pair, placed in the assembly."""
        volumes = {}
        for moment in self._moments(first, second):
            placement = inverse(self._pose(first, moment)) @ self._pose(second, moment)
            if (volume := common(self._core(first), self._core(second), placement).volume()) > 0:
                volumes[moment] = float(f"{volume:.3g}")
        for moment in sorted(volumes, key=volumes.__getitem__, reverse=True):
            pose = self._pose(first, moment)
            found = self._gauge.overlap(first.solid, second.solid, inverse(pose) @ self._pose(second, moment))
            if found is not None:
                return replace(found, place=moved_points(found.place, pose), moment=moment)
        return None

    def _moments(self, first: Placed, second: Placed) -> Sequence[float]:
        """The turns of the input at which to try a pair; none if it is clear throughout."""
        if first not in self._spins:
            first, second = second, first
        one, other = self._spins.get(first), self._spins.get(second)
        if one is None:
            return []
        if other is None or one.axis.holds(other.axis.point, other.axis.direction):
            sense = 0 if other is None else math.copysign(1, one.axis.direction @ other.axis.direction)
            if not (relative := one.turns - sense * (other.turns if other else 0)):
                return []
            radius = contested_radius(self._rings(first, one), self._rings(second, one))
            return [] if radius is None else _steps(1 / abs(relative), math.tau * radius / _STRIDE)
        if self._clears_drum(first, second) or self._clears_drum(second, first):
            return []
        slower, faster = sorted((abs(one.turns), abs(other.turns)))
        ratio = Fraction(faster / slower).limit_denominator(_LONGEST_CYCLE)
        repeats = math.isclose(ratio, faster / slower, rel_tol=1e-9)
        return _steps((ratio.denominator if repeats else 1) / slower, _MOST_COMPOUND)

    def _clears_drum(self, piece: Placed, mate: Placed) -> bool:
        """Whether a piece stays clear of the drum that its mate sweeps."""
        if (envelope := self._drum(mate, self._spins[mate])) is None:
            return False
        spin = self._spins[piece]
        rings = swept_rings(facets_of(envelope).places, inverse(spin.axis.frame))
        apart = contested_radius(self._rings(piece, spin), rings) is None
        return apart and common(envelope, self._core(piece), piece.matrix).is_empty()

    def _core(self, piece: Placed) -> Manifold:
        return self._gauge.sure(piece.solid).core

    def _pose(self, piece: Placed, moment: float) -> Matrix:
        return self._spins[piece].move(moment) @ piece.matrix if piece in self._spins else piece.matrix


def _swept_drum(gauge: Gauge, piece: Placed, spin: Spin) -> Manifold | None:
    frame = spin.axis.frame
    whole = placed(gauge.bodies[piece.solid].whole, inverse(frame) @ piece.matrix)
    envelope = drum(Body(whole, whole))
    return None if envelope is None else placed(envelope.core, frame)


def _swept_rings(gauge: Gauge, piece: Placed, spin: Spin) -> Floats:
    return swept_rings(
        facets_of(gauge.sure(piece.solid).core).places, inverse(spin.axis.frame) @ piece.matrix
    )


def _steps(span: float, least: float) -> list[float]:
    count = next((count for count in _POSES if count >= least), _POSES[-1])
    return [span * step / count for step in range(1, count)]
