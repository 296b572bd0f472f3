"""Improves faces' triangles until they lie close to their surfaces.

Sides are flipped to be Delaunay in a metric of the surface's curvature, so that triangles run long where it
is straight, and a side that strays from the surface is split. All faces are worked on in one set of arrays.
"""

from dataclasses import dataclass, replace

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Plane

from gearwright.geometry.facets import Indices
from gearwright.geometry.meshing.surfaces import Surfaces
from gearwright.sizing.parts.regions import Floats

_MOST_SPLITS = 30  # rounds
_MOST_FLIPS = 200  # rounds between splits
_LEAST_CURVATURE = 1e-7  # 1/mm, which keeps the metric from vanishing


class UnsettledError(Exception):
    """Splitting sides did not bring the triangles on to their surfaces."""


@dataclass(frozen=True)
class Sheet:
    """One face's nodes and anticlockwise triangles. `borders` numbers the edges of the first nodes."""

    surface: BRepAdaptor_Surface
    points: Floats
    parameters: Floats
    triangles: Indices
    borders: Indices


def refined(sheets: list[Sheet], error: float) -> list[Sheet]:
    """The sheets with every inner side within `error` mm of its surface. New nodes follow the old."""
    curved = [sheet for sheet in sheets if sheet.surface.GetType() != GeomAbs_Plane]
    done = iter(_refined_together(curved, error) if curved else ())
    return [_tidied(sheet) if sheet.surface.GetType() == GeomAbs_Plane else next(done) for sheet in sheets]


def are_anticlockwise(parameters: Floats, triangles: Indices) -> bool:
    """Whether each triangle runs anticlockwise round some area."""
    first, second, third = parameters[triangles.T]
    side = third - first
    return bool((_cross(second - first, side) > 1e-9 * (np.abs(side[:, 0]) + np.abs(side[:, 1]))).all())


def _tidied(sheet: Sheet) -> Sheet:
    """A flat face without the triangles of no area that nodes in line can leave."""
    if are_anticlockwise(sheet.parameters, sheet.triangles):
        return sheet
    metrics = np.tile([1.0, 0.0, 1.0], (len(sheet.points), 1))
    return replace(sheet, triangles=_flipped(sheet.triangles, sheet.parameters, metrics))


def _refined_together(sheets: list[Sheet], error: float) -> list[Sheet]:
    surfaces, sizes = Surfaces([sheet.surface for sheet in sheets]), [len(sheet.points) for sheet in sheets]
    owners, starts = np.repeat(np.arange(len(sheets)), sizes), np.cumsum([0, *sizes[:-1]])
    triangles = np.vstack([sheet.triangles + start for sheet, start in zip(sheets, starts, strict=True)])
    points = np.vstack([sheet.points for sheet in sheets])
    parameters = np.vstack([sheet.parameters for sheet in sheets])
    borders = np.concatenate([sheet.borders for sheet in sheets])
    exact, metrics = _points_and_metrics(surfaces, owners, parameters)
    passed = np.empty(0, dtype=np.int64)
    for _ in range(_MOST_SPLITS):
        triangles = _flipped(triangles, parameters, metrics)
        keys, uses = np.unique(_side_keys(triangles), return_counts=True)
        keys = np.setdiff1d(keys[uses == 2], passed, assume_unique=True)
        first, second = keys >> 32, keys & 0xFFFFFFFF
        ends = np.array([first, second])
        errors = _side_errors(surfaces, owners[first], parameters[ends], exact[ends], (0.5,))
        # A side's middle can lie on the surface where its quarters do not, but only if the side is long.
        span = parameters[second] - parameters[first]
        squares = np.column_stack([span[:, 0] ** 2, 2 * span[:, 0] * span[:, 1], span[:, 1] ** 2])
        long = (_dot(metrics[ends], squares).max(axis=0) > 16 * error) | (borders[ends] >= 0).all(axis=0)
        long &= errors <= error
        ends = ends[:, long]
        errors[long] = _side_errors(surfaces, owners[ends[0]], parameters[ends], exact[ends], (0.25, 0.75))
        # A short cut between two nodes of one edge might be made by the neighbouring face as well.
        errors[(borders[first] == borders[second]) & (borders[first] >= 0)] += 2 * error
        passed = np.concatenate([passed, keys[errors <= error]])
        if np.all(errors <= error):
            break
        split = _worst_apart(triangles, keys, np.where(errors > error, errors, 0.0))
        middles = (parameters[first[split]] + parameters[second[split]]) / 2
        new_points, new_metrics = _points_and_metrics(surfaces, owners[first[split]], middles)
        triangles = _bisected(triangles, keys[split], len(points))
        points, exact = np.vstack([points, new_points]), np.vstack([exact, new_points])
        parameters, metrics = np.vstack([parameters, middles]), np.vstack([metrics, new_metrics])
        owners = np.concatenate([owners, owners[first[split]]])
        borders = np.concatenate([borders, np.full(len(middles), -1)])
    else:
        raise UnsettledError
    local, results = np.empty(len(points), dtype=np.int64), []
    for index, sheet in enumerate(sheets):
        own = np.flatnonzero(owners == index)
        local[own] = np.arange(len(own))
        corners = local[triangles[owners[triangles[:, 0]] == index]]
        results.append(replace(sheet, points=points[own], parameters=parameters[own], triangles=corners))
    return results


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i->...", first, second))


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def _points_and_metrics(surfaces: Surfaces, owners: Indices, parameters: Floats) -> tuple[Floats, Floats]:
    """Points, and the terms (uu, uv, vv) of a quadratic form that grows as a chord's error does."""
    points, by_u, by_v, by_uu, by_vv, by_uv = surfaces.at(owners, parameters, 2)
    normals = _unit(np.cross(by_u, by_v))
    twist = _dot(by_uv, normals)
    speeds = np.maximum(np.linalg.norm([by_u, by_v], axis=2), 1e-9)
    bends = np.linalg.norm([np.cross(by_uu, _unit(by_u)), np.cross(by_vv, _unit(by_v))], axis=2)
    bends += _LEAST_CURVATURE * speeds**2 + np.abs(twist) * speeds / speeds[::-1] / 4
    leaning = twist * np.sign(_dot(by_uu, normals))
    limit = 0.5 * np.sqrt(bends[0] * bends[1])
    return points, np.column_stack([bends[0], np.clip(leaning, -limit, limit), bends[1]])


def _side_errors(
    surfaces: Surfaces,
    owners: Indices,
    ends: Floats,
    points: Floats,
    fractions: tuple[float, ...],
) -> Floats:
    """How far sides stray along the normal, at the worst of those fractions. Ends are indexed [end, side]."""
    weights = np.array(fractions)[:, None, None]
    places = (ends[0] + weights * (ends[1] - ends[0])).reshape(-1, 2)
    table = surfaces.at(np.tile(owners, len(fractions)), places, 1)
    exact, by_u, by_v = table.reshape(3, len(fractions), len(owners), 3)
    offsets = exact - points[0] - weights * (points[1] - points[0])
    return np.asarray(np.abs(_dot(offsets, _unit(np.cross(by_u, by_v)))).max(axis=0))


def _keys(first: Indices, second: Indices) -> Indices:
    """A number for each side between two nodes, the same from either end."""
    keys: Indices = np.minimum(first, second) << 32 | np.maximum(first, second)
    return keys


def _side_keys(triangles: Indices) -> Indices:
    """Side n of a triangle runs from corner n to the next."""
    return _keys(triangles, triangles[:, [1, 2, 0]])


def _winners(scores: Floats, left: Indices, right: Indices, count: int) -> Indices:
    """The sides that score highest in both of their triangles, so that no two share one."""
    # Rounded scores tie, and scattering the ties keeps a row of equal sides from winning one at a time.
    order = np.lexsort((np.sin(np.arange(len(scores)) ** 2), np.round(np.log(scores))))
    ranks = np.argsort(order)
    best = np.full(count, -1)
    np.maximum.at(best, np.concatenate([left, right]), np.tile(ranks, 2))
    return np.flatnonzero((best[left] == ranks) & (best[right] == ranks))


def _inner_sides(triangles: Indices) -> tuple[Indices, Indices, Indices]:
    """Each shared side's key, in order, and its two places in the flattened triangles."""
    keys = _side_keys(triangles).ravel()
    order = np.argsort(keys)
    pairs = np.flatnonzero(keys[order[:-1]] == keys[order[1:]])
    return keys[order[pairs]], order[pairs], order[pairs + 1]


def _worst_apart(triangles: Indices, keys: Indices, errors: Floats) -> Indices:
    """Which of the sides with an error to split now: no two of one triangle."""
    inner, left, right = _inner_sides(triangles)
    bad = np.flatnonzero(errors)
    found = np.searchsorted(inner, keys[bad])
    return bad[_winners(errors[bad] ** 4, left[found] // 3, right[found] // 3, len(triangles))]


def _bisected(triangles: Indices, keys: Indices, first_node: int) -> Indices:
    """Splits the sides with these sorted keys, at nodes numbered from `first_node`."""
    sides = _side_keys(triangles)
    found = np.minimum(np.searchsorted(keys, sides), len(keys) - 1)
    cut, side = np.nonzero(keys[found] == sides)
    start, end, apex = (triangles[cut, (side + step) % 3] for step in range(3))
    middle = first_node + found[cut, side]
    halves = np.column_stack([start, middle, apex]), np.column_stack([middle, end, apex])
    return np.vstack([np.delete(triangles, cut, axis=0), *halves])


def _flipped(triangles: Indices, parameters: Floats, metrics: Floats) -> Indices:
    """Flips each inner side whose two opposite angles, in the metric, add up to over half a turn."""
    triangles = triangles.copy()
    corners = triangles.reshape(-1)
    unsettled = np.ones(len(parameters), dtype=bool)  # nodes round a side that was to be flipped
    removed: set[int] = set()  # The metric varies, so flips would go in circles if a side could come back.
    for _ in range(_MOST_FLIPS):
        marks = unsettled.take(triangles).view(np.uint8)
        near = np.flatnonzero(marks[:, 0] + marks[:, 1] + marks[:, 2] > 1)
        left, right = (
            3 * near[side // 3] + side % 3 for side in _inner_sides(triangles.take(near, axis=0))[1:]
        )
        quad = corners[[left, right, left - left % 3 + (left + 2) % 3, right - right % 3 + (right + 2) % 3]]
        start, end, apex, opposite = parameters.take(quad, axis=0)
        metric = metrics.take(quad, axis=0).sum(axis=0)
        total = _angle(start - apex, end - apex, metric) + _angle(end - opposite, start - opposite, metric)
        convex = (_cross(opposite - start, apex - start) > 0) & (_cross(apex - end, opposite - end) > 0)
        wanted = np.flatnonzero((total > np.pi + 1e-3) & convex)
        replacements = _keys(quad[2, wanted], quad[3, wanted]).tolist()
        wanted = wanted[np.array([key not in removed for key in replacements], dtype=bool)]
        if not len(wanted):
            break
        unsettled[:] = False
        unsettled[quad[:, wanted]] = True
        excess = total[wanted] - np.pi
        chosen = wanted[_winners(excess, left[wanted] // 3, right[wanted] // 3, len(triangles))]
        removed.update(_keys(quad[0, chosen], quad[1, chosen]).tolist())
        triangles[left[chosen] // 3] = quad[[0, 3, 2]][:, chosen].T
        triangles[right[chosen] // 3] = quad[[1, 2, 3]][:, chosen].T
    return triangles


def _angle(first: Floats, second: Floats, metric: Floats) -> Floats:
    """The unsigned angle between vectors of parameters, in a metric."""
    uu, uv, vv = metric.T
    (a, b), (c, d) = first.T, second.T
    sine = np.abs(a * d - b * c) * np.sqrt(uu * vv - uv**2)
    return np.asarray(np.arctan2(sine, uu * a * c + uv * (a * d + b * c) + vv * b * d))
