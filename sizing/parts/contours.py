"""Arranges the corners of milled outlines, so that every inside corner has a cutter's radius. In mm."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from gearwright.sizing.parts.shapes import Corner, Vector

CUTTER_RADIUS = 6.0
# A concave corner stands this far off its neighbours, which leaves a short straight between the arcs.
_STAND_OFF = 0.25


def polar(distance: float, degrees: float, radius: float = 0.0) -> Corner:
    """A corner at a distance and an angle from the origin."""
    angle = math.radians(degrees)
    return Corner(distance * math.cos(angle), distance * math.sin(angle), radius)


def hull(corners: Sequence[Corner]) -> tuple[Corner, ...]:
    """The convex corners that a taut belt touches, anticlockwise. One may be touched more than once."""
    directions = np.radians(np.arange(0.25, 360, 0.5))
    x, y, radius = np.array([(corner.x, corner.y, corner.radius) for corner in corners]).T
    touched = np.argmax(np.outer(np.cos(directions), x) + np.outer(np.sin(directions), y) + radius, axis=1)
    changes = touched[touched != np.roll(touched, 1)]
    return tuple(corners[index] for index in (changes if len(changes) else touched[:1]))


def valley(start: Corner, end: Corner, radius: float = CUTTER_RADIUS) -> Corner:
    """The concave corner that nests between two convex ones, met in this order going anticlockwise."""
    span = math.hypot(end.x - start.x, end.y - start.y)
    first, second = (corner.radius + radius + _STAND_OFF for corner in (start, end))
    turn = math.acos((first**2 + span**2 - second**2) / (2 * first * span))
    direction = math.atan2(end.y - start.y, end.x - start.x) - turn
    return Corner(start.x + first * math.cos(direction), start.y + first * math.sin(direction), -radius)


def star(lobes: Sequence[Corner], core_radius: float) -> tuple[Corner, ...]:
    """The outline of equal lobes, evenly spaced round the origin, waisted between them down to a core."""
    distance, half = math.hypot(lobes[0].x, lobes[0].y), math.pi / len(lobes)
    if core_radius > distance * math.cos(half) + lobes[0].radius - CUTTER_RADIUS:
        return hull([*lobes, Corner(0, 0, core_radius)])
    # A valley goes as deep as the core, or until it wedges between its lobes.
    reach = lobes[0].radius + CUTTER_RADIUS + _STAND_OFF
    wedge = reach**2 - (distance * math.sin(half)) ** 2
    depth = max(core_radius + CUTTER_RADIUS, distance * math.cos(half) + math.sqrt(wedge) if wedge > 0 else 0)
    corners: list[Corner] = []
    for lobe in lobes:
        corners += [lobe, polar(depth, math.degrees(math.atan2(lobe.y, lobe.x) + half), -CUTTER_RADIUS)]
    return tuple(corners)


def rectangle(left: float, right: float, low: float, high: float, radius: float) -> tuple[Corner, ...]:
    """A rectangle with rounded corners."""
    return (
        Corner(left + radius, low + radius, radius),
        Corner(right - radius, low + radius, radius),
        Corner(right - radius, high - radius, radius),
        Corner(left + radius, high - radius, radius),
    )


def circle_points(diameter: float, angles: Iterable[float], height: float = 0.0) -> tuple[Vector, ...]:
    """Points round Z, at those degrees from +X."""
    corners = (polar(diameter / 2, angle) for angle in angles)
    return tuple((round(each.x, 9) + 0.0, round(each.y, 9) + 0.0, round(height, 9)) for each in corners)


def equal_angles(count: int, first: float = 0.0) -> list[float]:
    """So many degrees round a circle."""
    return [first + 360 * n / count for n in range(count)]
