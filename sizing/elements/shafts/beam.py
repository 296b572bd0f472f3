"""Reactions, moments, slope and deflection of a stepped shaft on two or more simple supports.

Euler–Bernoulli bending, integrated exactly between stations. The two planes are solved at once as the
complex number x + iy.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.core.arrays import distinct
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.elements.shafts.profile import COINCIDENT, Span
from gearwright.sizing.parts.shapes import Vector

Reals = NDArray[np.float64]
Planar = NDArray[np.complex128]

_EVEN_STATIONS = 61


@dataclass(frozen=True)
class Load:
    """What acts on the shaft at z = `at`: a force (x, y, axial) in N, and moments in N·m.

    `torque` is about +Z and `couple` about +X and +Y, all right-handed.
    """

    at: float
    force: Vector = (0.0, 0.0, 0.0)
    torque: float = 0.0
    couple: tuple[float, float] = (0.0, 0.0)


def load_at_point(point: Vector, force: Vector) -> Load:
    """The load of a force in N that acts off the axis, at a point in mm: a tooth force at the pitch point."""
    (x, y, z), (fx, fy, fz) = point, force
    return Load(z, force, (x * fy - y * fx) / 1000, (y * fz / 1000, -x * fz / 1000))


@dataclass(frozen=True, eq=False)
class Beam:
    """A solved shaft. `reactions` are the forces (x, y, axial) in N of each support on the shaft.

    `slopes` (rad) and `deflections` (mm) are at the `stations` (mm). The other arrays have one entry for
    each interval between stations: its section in mm, the bending moment at its (start, end) and its
    torque in N·m, and its tension and shear in N. `plane_moments` are `moments` with their directions.
    """

    reactions: tuple[Vector, ...]
    stations: Reals
    slopes: Planar
    deflections: Planar
    diameters: Reals
    bores: Reals
    moments: Reals
    torques: Reals
    tensions: Reals
    shears: Planar
    plane_moments: Planar

    @property
    def radial_forces(self) -> tuple[float, ...]:
        """The size of each support's radial force in N."""
        return tuple(abs(complex(x, y)) for x, y, _ in self.reactions)

    def deflection_at(self, position: float) -> float:
        """The size of the deflection in mm."""
        return float(abs(np.interp(position, self.stations, self.deflections)))

    def slope_at(self, position: float) -> float:
        """The size of the slope in radians."""
        return float(abs(np.interp(position, self.stations, self.slopes)))

    @cached_property
    def _columns(self) -> tuple[list[float], ...]:
        """The stations, and each interval's moments at its start and end, torque and tension, unsigned."""
        return tuple(
            c.tolist() for c in (self.stations, *self.moments, abs(self.torques), abs(self.tensions))
        )

    def greatest_loads(self, start: float, end: float) -> tuple[float, float, float]:
        """The greatest moment (N·m), torque (N·m) and axial force (N) between two positions, unsigned.

        At a single position where a load acts, each is the greater of the two sides'.
        """
        if end - start <= COINCIDENT:
            sides = [self._loads_beside(start, offset) for offset in (-COINCIDENT, COINCIDENT)]
            moment, torque, tension = map(max, zip(*sides, strict=True))
            return moment, torque, tension
        stations, starts, ends, torques, tensions = self._columns
        first = max(bisect_left(stations, start + COINCIDENT) - 1, 0)
        last = min(max(bisect_left(stations, end - COINCIDENT), first + 1), len(torques))
        within = slice(min(first, last - 1), last)
        return max(starts[within] + ends[within]), max(torques[within]), max(tensions[within])

    def _loads_beside(self, position: float, offset: float) -> tuple[float, float, float]:
        """The loads at a position, in the interval that lies `offset` from it."""
        stations, starts, ends, torques, tensions = self._columns
        index = min(max(bisect_left(stations, position + offset) - 1, 0), len(torques) - 1)
        share = min(max((position - stations[index]) / (stations[index + 1] - stations[index]), 0), 1)
        return starts[index] + share * (ends[index] - starts[index]), torques[index], tensions[index]


def solve_beam(
    profile: Sequence[Span],
    elastic_modulus: float,
    supports: Sequence[float],
    loads: Sequence[Load],
    *,
    locating: int = 0,
    stations: Sequence[float] = (),
) -> Beam:
    """Solve a shaft whose modulus is in MPa. The support of index `locating` takes the axial force.

    The torques must balance. A support may lie off the shaft's end, as a bearing's load centre can.
    `stations` adds positions at which the results are exact.
    """
    return solve_beams(profile, elastic_modulus, supports, [(loads, locating)], stations)[0]


def solve_beams(
    profile: Sequence[Span],
    elastic_modulus: float,
    supports: Sequence[float],
    cases: Sequence[tuple[Sequence[Load], int]],
    stations: Sequence[float] = (),
) -> list[Beam]:
    """`solve_beam` for each case's loads and locating support, in little more time than for one."""
    if len(supports) < 2 or min(b - a for a, b in pairwise(sorted(supports))) < 1e-3:
        raise DesignError("supports", "a shaft needs two or more, each in its own place", "Add or move one")
    count, places = len(supports), list(dict.fromkeys(load.at for loads, _ in cases for load in loads))
    # By case and by position, of which the supports come first.
    forces, couples = np.zeros((2, len(cases), count + len(places)), dtype=complex)
    torques, axial = np.zeros((2, *forces.shape))
    for row, (loads, locating) in enumerate(cases):
        total = sum(load.torque for load in loads)
        if abs(total) > 0.005 * max((abs(load.torque) for load in loads), default=0.0) + 1e-9:
            raise DesignError("loads", f"the torques sum to {total:g} N·m", "Make what goes in come out")
        for load in loads:
            at = row, count + places.index(load.at)
            forces[at] += complex(*load.force[:2])
            couples[at] += 1000j * complex(*load.couple)
            torques[at] += load.torque
            axial[at] += load.force[2]
        axial[row, locating] = -sum(load.force[2] for load in loads)

    positions = np.array([*supports, *places], dtype=float).round(7)
    z = station_grid(profile, [*positions, *stations])
    diameters, bores = sections(profile, z)
    # One row for a unit force at each position, and then one for a unit couple there.
    behind = (positions[:, None] <= z[:-1]).astype(float)
    arms = np.array([z[:-1], z[1:]])[:, None, :] - positions[:, None]
    moments = np.concatenate([arms * behind, [behind, behind]], axis=1)
    slopes, deflections = _integrate(moments / (elastic_modulus * np.pi / 64 * (diameters**4 - bores**4)), z)

    held, weights = z.searchsorted(positions[:count]), np.concatenate([forces, couples], axis=1)
    known = [
        *(weights @ deflections[:, held]).T,
        forces.sum(axis=1),
        forces @ positions - couples.sum(axis=1),
    ]
    found = np.linalg.solve(_support_equations(z, held, deflections[:count]), -np.array(known)).T
    weights[:, :count] = forces[:, :count] = found[:, :count]
    first_slopes, first_deflections = found[:, count, None], found[:, count + 1, None]
    columns = zip(
        zip(forces[:, :count].tolist(), axial[:, :count].tolist(), strict=True),
        weights @ slopes + first_slopes,
        weights @ deflections + first_deflections + first_slopes * (z - z[0]),
        (weights @ moments / 1000).swapaxes(0, 1),
        zip(torques @ behind, -axial @ behind, forces @ behind, strict=True),
        strict=True,
    )
    return [
        Beam(
            tuple((radial.real, radial.imag, along) for radial, along in zip(*reactions, strict=True)),
            *(z, slope, deflection, diameters, bores, np.abs(moment), *carried, moment),
        )
        for reactions, slope, deflection, moment, carried in columns
    ]


def held_deflections(stations: Reals, stiffness: Reals, supports: Sequence[float]) -> Reals:
    """The deflection in mm at every station under 1 N at each, from each interval's EI in N·mm²."""
    z = stations
    moments = np.maximum(np.array([z[:-1], z[1:]])[:, None, :] - z[:, None], 0.0)
    free = _integrate(moments / stiffness, z)[1]
    held = z.searchsorted(np.round(supports, 7))
    known = np.vstack([free[:, held].T, np.ones(len(z)), z])
    unknowns = np.linalg.solve(_support_equations(z, held, free[held]), -known)
    deflections: Reals = free + unknowns.T @ np.vstack([free[held], z - z[0], np.ones(len(z))])
    return deflections


def station_grid(profile: Sequence[Span], positions: Sequence[float]) -> Reals:
    """Every edge of the profile, the given positions, and evenly spaced stations between."""
    even = np.linspace(profile[0].start, profile[-1].end, _EVEN_STATIONS)
    return distinct(np.concatenate([even, [span.end for span in profile], positions]).round(7))


def sections(profile: Sequence[Span], stations: Reals) -> tuple[Reals, Reals]:
    """The outside diameter and the bore at the middle of each interval between stations."""
    middles = (stations[:-1] + stations[1:]) / 2
    table = np.array([(s.start, s.end, s.start_diameter, s.end_diameter, s.bore) for s in profile])
    start, end, first, last, bore = table[table[:-1, 1].searchsorted(middles)].T
    return first + (last - first) * np.clip((middles - start) / (end - start), 0, 1), bore


def _integrate(curvatures: Reals, stations: Reals) -> tuple[Reals, Reals]:
    """Slopes and deflections, zero at the first station, from curvatures [start or end, case, interval]."""
    lengths = stations[1:] - stations[:-1]
    start, end = curvatures
    slopes, deflections = np.zeros((2, len(start), len(stations)))
    slopes[:, 1:] = np.cumsum((start + end) / 2 * lengths, axis=1)
    deflections[:, 1:] = np.cumsum(slopes[:, :-1] * lengths + (2 * start + end) / 6 * lengths**2, axis=1)
    return slopes, deflections


def _support_equations(stations: Reals, held: NDArray[np.intp], unit_deflections: Reals) -> Reals:
    """No deflection at a support, and balance of forces and of moments.

    The unknowns are the reactions, then the slope and the deflection at the first station.
    """
    count = len(held)
    matrix = np.zeros((count + 2, count + 2))
    matrix[:count, :count] = unit_deflections[:, held].T
    matrix[:count, count], matrix[:count, count + 1] = stations[held] - stations[0], 1
    matrix[count, :count], matrix[count + 1, :count] = 1, stations[held]
    return matrix
