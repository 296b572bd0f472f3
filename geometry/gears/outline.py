"""One pitch of a cylindrical gear's transverse outline, as splines."""

import math
from bisect import bisect_left
from itertools import pairwise

import numpy as np
from scipy.interpolate import BSpline

from gearwright.geometry.gears.patches import interpolated
from gearwright.sizing.elements.gears import involute
from gearwright.sizing.elements.gears.cylindrical import profile
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.mesh_checks import tip_corners
from gearwright.sizing.parts.regions import Floats

_ROOT_SLACK = 24  # a root's tolerance over a flank's: 1.2 µm at module 2


def flank_tolerance(gear: CylindricalGear) -> float:
    """The error allowed to each fit of a flank, in mm: 0.05 µm at module 2."""
    return 2.5e-5 * min(gear.module, 4.0)


def cartesian(radius: Floats, angle: Floats) -> Floats:
    """Points (x, y, 0)."""
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), np.zeros_like(angle)], axis=-1)


def turned(points: Floats, angle: float) -> Floats:
    """Points turned about Z by an angle in radians."""
    cosine, sine = math.cos(angle), math.sin(angle)
    moved: Floats = points @ np.array([[cosine, sine, 0.0], [-sine, cosine, 0.0], [0.0, 0.0, 1.0]])
    return moved


def gap_outline(gear: CylindricalGear) -> list[BSpline]:
    """The curves, anticlockwise, from the tip land of the tooth on +X to that of the next tooth."""
    side = _flank(gear)
    if gear.tip_chamfer:
        corner = tip_corners(gear)[-1]
        side.insert(0, interpolated(np.array([[corner.real, corner.imag, 0.0], side[0].c[0]])))
    return [*side, _root(gear, side[-1].c[-1]), *(_mirrored(gear, curve) for curve in reversed(side))]


def tip_land(gear: CylindricalGear) -> BSpline:
    """The arc across the tip of the tooth on +X."""
    corner = tip_corners(gear)[-1]
    steps = np.linspace(-1, 1, 6) * math.atan2(corner.imag, corner.real)
    return interpolated(cartesian(np.full(6, abs(corner)), steps))


def _across_gap(gear: CylindricalGear, points: Floats) -> Floats:
    """The mirror image of points about the middle of the gap, in reverse order."""
    return turned(points[::-1] * [1, -1, 1], math.tau / gear.teeth)


def _mirrored(gear: CylindricalGear, curve: BSpline) -> BSpline:
    return BSpline(1 - curve.t[::-1], _across_gap(gear, curve.c), curve.k)


def _flank(gear: CylindricalGear) -> list[BSpline]:
    """The curves from tip to fillet: any tip relief, and the involute."""
    base = gear.base_diameter
    tip, form = (
        involute.roll_length(end, base) for end in (gear.tip_form_diameter, profile.form_diameter(gear))
    )
    # On the base circle itself the curve would stand still. This moves its end by 0.00005 modules.
    form = max(float(form), 0.01 * math.sqrt(gear.module * base / 2))
    rolls = (tip, profile.relief_rolls(gear)[0], form) if gear.tip_relief else (tip, form)
    return [_flank_between(gear, float(first), float(last)) for first, last in pairwise(rolls)]


def _flank_between(gear: CylindricalGear, first: float, last: float) -> BSpline:
    """The flank between two roll lengths, through as few points as its tolerance allows."""

    def points(fractions: Floats) -> Floats:
        radius = np.hypot(first + (last - first) * fractions, gear.base_diameter / 2)
        return cartesian(radius, profile.flank_angle(gear, radius))

    probes = np.linspace(0, 1, 41)
    exact = points(probes)
    for count in range(4, 40):
        spline = interpolated(points(np.linspace(0, 1, count)))
        if np.linalg.norm(spline(probes) - exact, axis=1).max() < flank_tolerance(gear):
            break
    return spline


def _root(gear: CylindricalGear, start: Floats) -> BSpline:
    """Both fillets and the root land between them as one smooth cubic, from the flank's end at `start`.

    One curve for the three saves a third of the faces, and leaves no sliver where the land is narrow.
    The flanks stay apart: the kernel integrates a face of the whole gap so coarsely that volumes err by 2 %.
    """
    fractions = np.linspace(1, 0, 257)
    radius, angle = profile.fillet(gear, fractions)
    points = cartesian(radius, angle)
    tangents = cartesian(*profile.fillet(gear, fractions - 1e-5))
    tangents -= cartesian(*profile.fillet(gear, fractions + 1e-5))
    middle = math.pi / gear.teeth
    wide = (middle - angle[-1]) * radius[-1] > 1e-4 * gear.module
    land = np.linspace(angle[-1], middle, 17)[1:] if wide else np.array([middle])
    kept = slice(None) if wide else slice(-1)
    points = np.vstack([start, points[kept][1:], cartesian(np.full(len(land), radius[-1]), land)])
    tangents = np.vstack([tangents[kept], cartesian(np.ones(len(land)), land + math.pi / 2)])
    tangents /= np.linalg.norm(tangents, axis=1)[:, None]
    lengths = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
    nodes = _hermite_nodes(lengths, points, tangents, _ROOT_SLACK * flank_tolerance(gear))
    handles = np.diff(lengths[nodes])[:, None] / 3
    leaving, arriving = points[nodes[:-1]], points[nodes[1:]]
    inner = np.hstack([leaving + handles * tangents[nodes[:-1]], arriving - handles * tangents[nodes[1:]]])
    poles = np.vstack([start, inner.reshape(-1, 3)])
    breaks = lengths[nodes] / (2 * lengths[-1])
    knots = np.repeat(np.concatenate([[0], breaks, 1 - breaks[-2::-1], [1]]), 2)
    return BSpline(knots, np.vstack([poles, _across_gap(gear, poles)]), 3)


def _hermite_nodes(lengths: Floats, points: Floats, tangents: Floats, tolerance: float) -> list[int]:
    """The samples through which a cubic, with their tangents, passes within tolerance of all the rest."""

    def fits(first: int, last: int) -> bool:
        span = lengths[last] - lengths[first]
        done = (lengths[first : last + 1, None] - lengths[first]) / span
        left = 1 - done
        cubic = left**2 * ((1 + 2 * done) * points[first] + done * span * tangents[first])
        cubic += done**2 * ((1 + 2 * left) * points[last] - left * span * tangents[last])
        off, along = (cubic - points[first : last + 1]).T, tangents[first : last + 1].T
        misses = off[0] * along[1] - off[1] * along[0]
        return bool(np.abs(misses).max() < tolerance)

    nodes = [0]
    while (first := nodes[-1]) < len(points) - 1:
        beyond = range(first + 2, len(points))
        nodes.append(first + 1 + bisect_left(beyond, True, key=lambda last: not fits(nodes[-1], last)))
    return nodes
