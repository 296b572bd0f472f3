"""Meshes the commonest faces as rows of nodes, which is far quicker than refining them side by side."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from OCP.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_SurfaceOfExtrusion, GeomAbs_Torus

from gearwright.geometry.facets import Indices
from gearwright.geometry.meshing.edges import axes_of
from gearwright.geometry.meshing.refinement import Sheet, are_anticlockwise
from gearwright.sizing.parts.regions import Floats

# Shares of a side's error round the axis and round the tube. Together they stay under 4/3 of it.
_SHARES = np.array([0.75, 0.55])
_ON_BORDER = 1e-7  # of a parameter


def in_rows(sheet: Sheet, loop: Indices, error: float) -> Sheet | None:
    """The sheet filled, if it is a strip of a ruled surface or a turned fillet. `loop` is its only border."""
    kind = sheet.surface.GetType()
    if kind in (GeomAbs_Cylinder, GeomAbs_Cone, GeomAbs_SurfaceOfExtrusion):
        return _strip(sheet, loop, error)
    return _fillet(sheet, loop, error) if kind == GeomAbs_Torus else None


def washer(sheet: Sheet, one: Indices, other: Indices) -> Sheet | None:
    """A flat sheet filled between two round loops, if one lies well inside the other."""
    points = sheet.parameters[:, 0] + 1j * sheet.parameters[:, 1]
    inner, outer = sorted((one, other), key=lambda loop: float(np.ptp(points[loop].real)))
    angles = np.angle((points - points[inner].mean()) / (points[outer[0]] - points[inner].mean()))
    inner = np.roll(inner[::-1], 1 + np.abs(angles[inner]).argmin())
    inner, outer = np.append(inner, inner[0]), np.append(outer, outer[0])
    triangles = _zipped(outer, inner, np.unwrap(angles[outer]), np.unwrap(angles[inner]))
    return replace(sheet, triangles=triangles) if are_anticlockwise(sheet.parameters, triangles) else None


def _zipped(lower: Indices, upper: Indices, lower_places: Floats, upper_places: Floats) -> Indices:
    """The triangles between two rows of nodes that run from left to right, at those places."""
    middles = np.concatenate([lower_places[1:] + lower_places[:-1], upper_places[1:] + upper_places[:-1]])
    below = np.round(middles, 9).argsort(kind="stable") < len(lower) - 1
    at_lower, at_upper = below.cumsum(), (~below).cumsum()
    triangles = np.empty((len(below), 3), dtype=np.int64)
    triangles[:, 0], triangles[:, 2] = lower[at_lower - below], upper[at_upper - ~below]
    triangles[:, 1] = np.where(below, lower[at_lower], upper[at_upper])
    return triangles


def _strip(sheet: Sheet, loop: Indices, error: float) -> Sheet | None:
    """Between a lower and an upper border, whose ends are joined by single straight sides along v."""
    u, v = sheet.parameters.T
    steps = u[np.concatenate([loop[1:], loop[:1]])] - u[loop]
    ends = np.flatnonzero(np.abs(steps) < _ON_BORDER).tolist()
    if len(ends) != 2:
        return None
    one, other = loop[ends[0] + 1 : ends[1] + 1], np.concatenate([loop[ends[1] + 1 :], loop[: ends[0] + 1]])
    lower, upper = (one, other[::-1]) if steps[ends[0] + 1] > 0 else (other, one[::-1])
    if min(len(lower), len(upper)) < 2 or np.count_nonzero(steps > _ON_BORDER) != len(lower) - 1:
        return None
    triangles = _zipped(lower, upper, u[lower], u[upper])
    start, end, kind = triangles[:, 0], triangles[:, 2], sheet.surface.GetType()
    if kind == GeomAbs_SurfaceOfExtrusion:  # Its rows must be alike, and then each pair of triangles is flat.
        close = len(lower) == len(upper) and np.abs(u[lower] - u[upper]).max() < _ON_BORDER
    elif kind == GeomAbs_Cylinder:
        close = sheet.surface.Cylinder().Radius() * ((u[start] - u[end]) ** 2).max() / 8 <= error
    else:
        # A side that turns through θ between the radii a and b strays a b θ² / 2 (√a + √b)² towards the axis.
        cone = sheet.surface.Cone()
        roots = np.sqrt(np.abs(cone.RefRadius() + v * math.sin(cone.SemiAngle()))) + 1e-12
        strays = (roots[start] * roots[end] * (u[start] - u[end]) / (roots[start] + roots[end])) ** 2 / 2
        close = strays.max() * math.cos(cone.SemiAngle()) <= error
    return (
        replace(sheet, triangles=triangles)
        if close and are_anticlockwise(sheet.parameters, triangles)
        else None
    )


def _fillet(sheet: Sheet, loop: Indices, error: float) -> Sheet | None:
    """Staggered rows of nodes, on a torus between two pairs of circles."""
    low, high = sheet.parameters.min(axis=0), sheet.parameters.max(axis=0)
    at_low, at_high = sheet.parameters < low + _ON_BORDER, sheet.parameters > high - _ON_BORDER
    if not (at_low | at_high).any(axis=1).all():
        return None
    torus = sheet.surface.Torus()
    major, minor = torus.MajorRadius(), torus.MinorRadius()
    scale = np.sqrt([major + minor, minor])  # turns angles into lengths whose square is 8 times the error
    columns, rows = (max(math.ceil(n), 2) for n in (high - low) * scale / np.sqrt(8 * error * _SHARES))
    row, column = np.indices((rows, columns)).reshape(2, -1)
    inner = low + (high - low) * np.column_stack(
        [(column + 0.25 + row % 2 / 2) / columns, (row + 0.5) / rows]
    )
    parameters = np.vstack([sheet.parameters, inner])
    grid, (u, v) = len(sheet.points) + np.arange(len(inner)).reshape(rows, columns), parameters.T

    def border(on: NDArray[np.bool_], places: Floats) -> Indices:
        nodes: Indices = loop[on[loop]]
        return nodes[places[nodes].argsort()]

    across = [border(at_low[:, 1], u), *grid, border(at_high[:, 1], u)]
    left, right = border(at_low[:, 0], v), border(at_high[:, 0], v)
    triangles = np.vstack(
        [
            *(_zipped(lower, upper, u[lower], u[upper]) for lower, upper in pairwise(across)),
            _zipped(grid[:, 0], left, v[grid[:, 0]], v[left]),
            _zipped(right, grid[:, -1], v[right], v[grid[:, -1]]),
        ]
    )
    if len(triangles) != len(sheet.points) + 2 * len(inner) - 2 or not are_anticlockwise(
        parameters, triangles
    ):
        return None
    (u, v), frame = inner.T, axes_of(torus.Position())
    radius = major + minor * np.cos(v)
    points = (
        frame[0] + np.column_stack([radius * np.cos(u), radius * np.sin(u), minor * np.sin(v)]) @ frame[1:]
    )
    return replace(
        sheet, points=np.vstack([sheet.points, points]), parameters=parameters, triangles=triangles
    )
