"""A ribbed floor as beams between rigid bosses, each of which can lift and tilt both ways. In mm and N.

The beams are the ribs, each with a flange of floor, and strips of floor that fan out from every boss. The
side wall holds their ends up, but does not clamp them.
"""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearwright.sizing.core.materials import Material
from gearwright.sizing.housings.contoured.pockets import BearingPocket
from gearwright.sizing.housings.contoured.ribs import Rib, Ribs
from gearwright.sizing.housings.plan import Contour
from gearwright.sizing.housings.rating import Flexure, direct_stress, wall_moment
from gearwright.sizing.parts.regions import Floats

_RIGID_UNDER_FLOOR = 0.9  # of a boss's radius, beside a strip of floor, which is far thinner than the boss
_FLANGE = 6.0  # thicknesses of floor that bend with a rib
_STRIPS = 8
_SHEAR = 0.32  # κ·G/E of a rectangle


class _Section(NamedTuple):
    """A beam's second moment of area, its section modulus, and the area that carries its shear."""

    inertia: float
    modulus: float
    web: float


def _tee(width: float, height: float, floor: float) -> _Section:
    web, flange = width * height, (width + _FLANGE * floor) * floor
    neutral = (web * (floor + height / 2) + flange * floor / 2) / (web + flange)
    inertia = web * (height**2 / 12 + (floor + height / 2 - neutral) ** 2)
    inertia += flange * (floor**2 / 12 + (floor / 2 - neutral) ** 2)
    return _Section(inertia, inertia / (floor + height - neutral), width * (height + floor))


class Grillage:
    """The floor of one shell, of that `thickness`, inside a side wall."""

    def __init__(
        self,
        pockets: Sequence[BearingPocket],
        ribs: Ribs,
        side_wall: Contour,
        thickness: float,
        made_of: Material,
    ) -> None:
        self._pockets, self._ribs, self._thickness = pockets, ribs, thickness
        self._modulus = made_of.elastic_modulus
        ways = [cmath.rect(1, math.tau * (n + 0.5) / _STRIPS) for n in range(_STRIPS)]
        self._strips = []
        for number, pocket in enumerate(pockets):
            breadth = math.tau * pocket.radius / _STRIPS
            section = _Section(breadth * thickness**3 / 12, breadth * thickness**2 / 6, breadth * thickness)
            strips = (Rib(number, side_wall.hit(pocket.center, way)) for way in ways)
            self._strips += [self._beam(each, section, _RIGID_UNDER_FLOOR) for each in strips]

    def flexures(self, height: float, width: float | None = None) -> list[Flexure]:
        """With ribs so high, and of any `width`. Each seat's moment is turned to where it harms most."""
        count, floor = len(self._pockets), self._thickness
        section = _tee(width or self._ribs.width, height, floor)
        beams = [*(self._beam(rib, section, 0.0) for rib in self._ribs.ribs), *self._strips]
        stiffness = np.sum([own for own, _ in beams], axis=0)
        roots = [root for _, own in beams for root in own]
        give = np.linalg.inv(stiffness).reshape(3 * count, count, 3)
        thrusts = np.array([each.seat.axial_force for each in self._pockets])
        moments = np.array([wall_moment(each.seat, floor) for each in self._pockets])
        stressed = np.tensordot(np.array([row for _, row in roots]), give, 1)
        stresses = np.abs(stressed[..., 0]) @ thrusts + np.linalg.norm(stressed[..., 1:], axis=2) @ moments
        turned = give.reshape(count, 3, count, 3)[:, 1:].transpose(0, 2, 1, 3)
        tilts = np.linalg.norm(turned[..., 0], axis=2) @ thrusts
        tilts += np.linalg.norm(turned[..., 1:], 2, axis=(2, 3)) @ moments
        owners = np.array([boss for boss, _ in roots])
        return [
            Flexure(
                each.seat,
                float(stresses[owners == n].max()) + direct_stress(each.seat, each.radius, floor),
                float(tilts[n]),
            )
            for n, each in enumerate(self._pockets)
        ]

    def _lift(self, boss: int, point: complex) -> Floats:
        """How far a point that is fixed to a boss lifts, for each freedom."""
        row, arm = np.zeros(3 * len(self._pockets)), point - self._pockets[boss].center
        row[3 * boss : 3 * boss + 3] = 1, arm.real, arm.imag
        return row

    def _beam(self, rib: Rib, section: _Section, rigid: float) -> tuple[Floats, list[tuple[int, Floats]]]:
        """Its stiffness, and for each boss that it meets the stress there, for each freedom."""
        start, end, to = rib
        boss, bending, shear = (
            self._pockets[start],
            self._modulus * section.inertia,
            _SHEAR * self._modulus * section.web,
        )
        way = (end - boss.center) / abs(end - boss.center)
        first = boss.center + max(rigid, boss.rigid) * boss.radius * way
        last = end - (0 if to is None else self._pockets[to].rigid * self._pockets[to].radius * way)
        length = abs(last - first)
        if to is None:
            gap, spring = self._lift(start, end), 1 / (length**3 / (3 * bending) + length / shear)
            arm = max(abs(end - boss.center) - boss.radius, self._thickness / 2)
            return spring * gap[:, None] * gap, [(start, spring * arm / section.modulus * gap)]
        middle = (first + last) / 2
        gap = self._lift(start, middle) - self._lift(to, middle)
        kink = self._lift(start, middle + way) - self._lift(to, middle + way) - gap
        spring = 1 / (length**3 / (12 * bending) + length / shear)
        moments = (
            (each, bending / length * kink - side * spring * length / 2 * gap)
            for each, side in ((start, 1), (to, -1))
        )
        stiffness = spring * np.outer(gap, gap) + bending / length * np.outer(kink, kink)
        return stiffness, [(each, moment / section.modulus) for each, moment in moments]
