"""Turns arcs into points and points back into arcs. A point in the plane is a complex number, in mm."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gearwright.sizing.parts.outlines import Vertex

Points = NDArray[np.complex128]

_WIDEST_SWEEP = math.radians(200)
_SHORTEST_LINE = 4.0  # mm


def as_points(coordinates: ArrayLike) -> Points:
    """Rows of (x, y) as points."""
    return np.ascontiguousarray(coordinates, dtype=np.float64).view(np.complex128)[..., 0]


def as_coordinates(points: ArrayLike) -> NDArray[np.float64]:
    """Points as rows of (x, y)."""
    return np.array(points, dtype=np.complex128, order="C")[..., None].view(np.float64)


def arc_center(start: complex, end: complex, bulge: float) -> complex:
    """The centre of the arc whose `bulge` is tan(sweep / 4), anticlockwise if positive."""
    return (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)


def sample_path(path: Sequence[Vertex], sag: float) -> Points:
    """Points along a path of lines and arcs, whose chords stray no more than `sag` from it."""
    points: list[complex] = []
    for vertex, following in pairwise(path):
        start = complex(vertex.x, vertex.y)
        points.append(start)
        if vertex.bulge:
            center = arc_center(start, complex(following.x, following.y), vertex.bulge)
            sweep = 4 * math.atan(vertex.bulge)
            count = math.ceil(abs(sweep) * math.sqrt(abs(start - center) / (8 * sag)))
            points += (center + (start - center) * np.exp(1j * sweep * np.arange(1, count) / count)).tolist()
    return np.array([*points, complex(path[-1].x, path[-1].y)])


def sample_loop(outline: Sequence[Vertex], sag: float) -> Points:
    """Points round a closed outline, the last on the first."""
    return sample_path([*outline, outline[0]], sag)


def fit_arcs(points: Sequence[complex], tolerance: float, sag: float) -> list[Vertex]:
    """Few lines and arcs that pass within `tolerance` of every point. A loop ends where it starts.

    An arc strays no more than `sag` from the chord between two points, so a hexagon stays a hexagon.
    """
    points = list(points)
    if len(points) == 2:
        return [Vertex(point.real, point.imag) for point in points]
    if len(points) > 3 and points[0] == points[-1]:
        if circle := _circle(points, tolerance, sag):
            return circle
        chords = np.diff(points)
        first_corner = (
            _ends_of_lines(points) or [int(np.abs(np.angle(chords * np.roll(chords, 1).conj())).argmax())]
        )[0]
        points = points[first_corner:-1] + points[: first_corner + 1]
    path = []
    for first, last in pairwise([0, *_ends_of_lines(points), len(points) - 1]):
        run, start = points[first : last + 1], 0
        while start < len(run) - 1:
            end, bulge = _longest_run(run, start, tolerance, sag)
            path.append(Vertex(run[start].real, run[start].imag, bulge))
            start = end
    return [*path, Vertex(points[-1].real, points[-1].imag)]


def _ends_of_lines(points: list[complex]) -> list[int]:
    """Where a long chord meets short ones. A fit that ran on past there would tilt a straight edge."""
    chords = [after - before for before, after in pairwise(points)]
    return [
        index
        for index, (one, other) in enumerate(pairwise(map(abs, chords)), 1)
        if (one > _SHORTEST_LINE and one > 5 * other) or (other > _SHORTEST_LINE and other > 5 * one)
        if abs(cmath.phase(chords[index] * chords[index - 1].conjugate())) > 1e-3
    ]


def _longest_run(points: list[complex], start: int, tolerance: float, sag: float) -> tuple[int, float]:
    """Where the longest line or arc from `start` ends, found by doubling and then halving, and its bulge."""
    good, bad, bulge = start + 1, len(points), 0.0
    while bad - good > 1:
        trial = min(2 * good - start, bad - 1) if bad == len(points) else (good + bad) // 2
        found = _bulge(points[start : trial + 1], tolerance, sag)
        if found is None:
            bad = trial
        else:
            good, bulge = trial, found
    return good, bulge


def _bulge(run: list[complex], tolerance: float, sag: float) -> float | None:
    """The bulge of the line or arc that fits the run, if one does."""
    first, middle, last = run[0], run[len(run) // 2], run[-1]
    length = abs(last - first)
    if length < 1e-9:
        return None
    level = length / (last - first)
    for point in run:
        local = (point - first) * level
        if not (abs(local.imag) <= tolerance and -1e-9 <= local.real <= length + 1e-9):
            break
    else:
        return 0.0
    sweep = 2 * cmath.phase((last - middle) * (middle - first).conjugate())
    if not 1e-9 < abs(sweep) < _WIDEST_SWEEP:
        return None
    bulge = math.tan(sweep / 4)
    return bulge if _on_circle(run, arc_center(first, last, bulge), tolerance, sag) else None


def _on_circle(run: list[complex], center: complex, tolerance: float, sag: float) -> bool:
    radius = abs(run[0] - center)
    longest = math.sqrt(8 * radius * sag)
    return all(
        abs(after - before) <= longest and abs(abs(after - center) - radius) <= tolerance
        for before, after in pairwise(run)
    )


def _circle(loop: list[complex], tolerance: float, sag: float) -> list[Vertex]:
    """Two half circles, if the whole loop lies on them."""
    first, second, third = loop[0], loop[len(loop) // 3], loop[2 * len(loop) // 3]
    bulge = math.tan(cmath.phase((third - second) * (second - first).conjugate()) / 2)
    if abs(bulge) < 1e-9 or not _on_circle(loop, center := arc_center(first, third, bulge), tolerance, sag):
        return []
    if abs(first - center) > max(abs(point - first) for point in loop):
        return []  # A loop that runs out and back along a line lies on a vast circle, but is none.
    return circle_path(center, abs(first - center), math.copysign(1.0, bulge))


def circle_path(center: complex, radius: float, sense: float = 1.0) -> list[Vertex]:
    """A circle as a path: anticlockwise if `sense` is 1, clockwise if −1."""
    right = Vertex(center.real + radius, center.imag, sense)
    return [right, Vertex(center.real - radius, center.imag, sense), Vertex(right.x, right.y)]
