"""Views and sections of a mesh: its edges, less those that it hides."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from gearwright.exporters.drawings.marks import Layer, Stroke
from gearwright.geometry.facets import Facets, Indices, cross
from gearwright.geometry.tolerance import CHORD_ERROR
from gearwright.sizing.parts.arcs import Points, as_coordinates, as_points, fit_arcs
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.shapes import Vector

Shapes = NDArray[np.object_]  # of shapely's

_SHARP = 0.75  # rad: no two facets of one smooth face meet at more than this
_BLUNT = 0.15  # rad: the least crease that is followed
_BEHIND = 3 * CHORD_ERROR  # how far a point must lie behind a facet to be hidden by it
OFF_SEAM = 1e-4  # mm that a cutting plane is moved, to miss the vertices that lie in it


@dataclass(frozen=True)
class Camera:
    """The part's unit directions that point right and up on the paper.

    A section keeps only what lies behind the plane at `cut`, measured towards the viewer.
    """

    right: Vector
    up: Vector
    cut: float | None = None

    @cached_property
    def axes(self) -> Floats:
        """Rows: right, up, and towards the viewer."""
        return np.array(
            [self.right, self.up, cross(np.array(self.right), np.array(self.up))], dtype=np.float64
        )

    def point(self, position: ArrayLike) -> complex:
        """Where a point or direction of the part falls in the view."""
        return complex(*self.axes.dot(position).tolist()[:2])


@dataclass(frozen=True)
class Body:
    """A mesh made ready to draw. Each edge has two vertices and two facets; a crease is a sharp edge."""

    vertices: Floats
    triangles: NDArray[np.int64]
    normals: Floats
    edges: NDArray[np.int64]
    neighbours: NDArray[np.int64]
    creases: NDArray[np.bool_]


def prepare(facets: Facets) -> Body:
    """Finds the creases: where facets meet at more of an angle than the chord error can explain."""
    vertices = facets.points.T
    edges, neighbours, _, widths, angles, _ = facets.hinges()
    creases = (angles > _SHARP) | (np.minimum(*widths.T) * angles / 8 > 2.5 * CHORD_ERROR)
    creases = _continued(creases, angles, edges, vertices)
    return Body(vertices, facets.corners.T, facets.normals.T, edges, neighbours, creases)


def _continued(
    creases: NDArray[np.bool_], angles: Floats, edges: NDArray[np.int64], vertices: Floats
) -> NDArray[np.bool_]:
    """Each blunt crease, carried on where its facets are too narrow to show it."""
    blunt = np.flatnonzero((angles > _BLUNT) & (angles <= _SHARP))
    ways = np.diff(vertices[edges[blunt]], axis=1)[:, 0]
    ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-12)
    count = len(blunt)
    ends = csr_array(
        (np.ones(2 * count), (np.repeat(np.arange(count), 2), edges[blunt].ravel())), (count, len(vertices))
    )
    one, other = (ends @ ends.T).nonzero()
    onward = np.abs((ways[one] * ways[other]).sum(axis=1)) > 0.9
    onward &= np.abs(angles[blunt[one]] / angles[blunt[other]] - 1) < 0.15
    joined = csr_array((np.ones(onward.sum()), (one[onward], other[onward])), (count, count))
    lines, found = connected_components(joined, directed=False)[1], creases.copy()
    found[blunt] = np.isin(lines, lines[creases[blunt]])
    return found


def loops(area: BaseGeometry) -> list[Points]:
    """The closed boundaries of polygons."""
    return [as_points(shapely.get_coordinates(ring)) for ring in shapely.get_rings(shapely.get_parts(area))]


def fitted_strokes(chains: list[Points], layer: Layer) -> list[Stroke]:
    """Chains of a mesh's points as lines and arcs."""
    return [Stroke(tuple(fit_arcs(each.tolist(), CHORD_ERROR, 2 * CHORD_ERROR)), layer) for each in chains]


def visible_edges(
    body: Body, camera: Camera, face: BaseGeometry | None = None, hidden_lines: bool = False
) -> list[Stroke]:
    """The edges that are seen and, if asked for, those hidden. `face` is a section's cut face."""
    seen_from = body.vertices @ camera.axes.T
    flat, depths = seen_from[:, 0] + 1j * seen_from[:, 1], seen_from[:, 2]
    nearest = np.inf if camera.cut is None else camera.cut - OFF_SEAM
    facing = body.normals @ camera.axes[2] > 1e-6
    contour = facing[body.neighbours[:, 0]] != facing[body.neighbours[:, 1]]

    # Facets seen edge-on count as facing away, so their borders are contours too.
    wanted = np.flatnonzero(contour | body.creases)
    wanted = wanted[depths[body.edges[wanted]].min(axis=1) < nearest]
    ends, end_depths = _behind(flat[body.edges[wanted]], depths[body.edges[wanted]], nearest)
    apart = np.abs(ends[:, 1] - ends[:, 0]) > 1e-4
    ends, end_depths, borders = ends[apart], end_depths[apart], ends[apart & contour[wanted]]
    face_loops = [] if face is None else loops(face)
    borders = np.vstack([borders, *(np.column_stack([loop[:-1], loop[1:]]) for loop in face_loops)])
    kept = _nearest_of_equals(ends, end_depths)
    pieces, piece_depths = _split(
        ends[kept], end_depths[kept], borders[_nearest_of_equals(borders, borders.real)]
    )

    screens = body.triangles[facing]
    screens = screens[depths[screens.T.copy()].min(axis=0) < nearest]
    middles = pieces.mean(axis=1)
    hidden = _covered(middles, piece_depths, flat[screens], depths[screens], nearest)
    if face is not None:
        shapely.prepare(grown := face.buffer(CHORD_ERROR, join_style="mitre"))
        return _joined(pieces[~hidden & ~shapely.contains_xy(grown, middles.real, middles.imag)], "OUTLINE")
    seen = _joined(pieces[~hidden], "OUTLINE")
    return seen + _joined(_away_from(pieces[hidden], pieces[~hidden]), "HIDDEN") if hidden_lines else seen


def _cross(first: Points, second: Points) -> Floats:
    return first.real * second.imag - first.imag * second.real


def _behind(ends: Points, depths: Floats, nearest: float) -> tuple[Points, Floats]:
    """Segments cut short at the cutting plane."""
    clipped = np.minimum(depths, nearest)
    share = np.divide(
        depths - clipped, depths - depths[:, ::-1], out=np.zeros_like(depths), where=depths > clipped
    )
    return ends + share * (ends[:, ::-1] - ends), clipped


def _nearest_of_equals(ends: Points, depths: Floats) -> NDArray[np.intp]:
    """The indices of the segments that do not lie exactly behind another."""
    order = np.argsort(-depths.sum(axis=1), kind="stable")
    keys = np.round(ends.sum(axis=1), 4) + np.pi * np.round(np.abs(ends[:, 1] - ends[:, 0]), 4)
    return order[np.unique(keys[order], return_index=True)[1]]


def polylines(points: ArrayLike) -> Shapes:
    """A line through each row of points."""
    return np.asarray(shapely.linestrings(as_coordinates(points)))


def _split(ends: Points, depths: Floats, borders: Points) -> tuple[Points, Floats]:
    """Splits segments where they cross a border, so that each piece is wholly seen or wholly hidden."""
    segment, border = shapely.STRtree(polylines(borders)).query(polylines(ends))
    along, across = np.diff(ends)[segment, 0], np.diff(borders)[border, 0]
    offset, turn = borders[border, 0] - ends[segment, 0], _cross(along, across)
    with np.errstate(divide="ignore", invalid="ignore"):
        share, other = _cross(offset, across) / turn, _cross(offset, along) / turn
        crossing = (
            (np.abs(turn) > 1e-9) & (np.abs(share - 0.5) < 0.5 - 1e-6) & (np.abs(other - 0.5) < 0.5 + 1e-6)
        )
    everyone = np.arange(len(ends))
    owners = np.concatenate([everyone, segment[crossing], everyone])
    shares = np.concatenate([np.zeros(len(ends)), share[crossing], np.ones(len(ends))])
    order = np.lexsort((shares, owners))
    owners, shares = owners[order], shares[order]
    points = ends[owners, 0] + shares * np.diff(ends)[owners, 0]
    levels = depths[owners, 0] + shares * np.diff(depths)[owners, 0]
    whole = (owners[1:] == owners[:-1]) & (np.abs(np.diff(points)) > 1e-6)
    return np.column_stack([points[:-1], points[1:]])[whole], (levels[:-1] + levels[1:])[whole] / 2


def _covered(
    points: Points, depths: Floats, corners: Points, corner_depths: Floats, nearest: float
) -> NDArray[np.bool_]:
    """Which points have a triangle between them and the viewer."""
    x, y, margin = np.array(corners.real.T, order="C"), np.array(corners.imag.T, order="C"), 1e-5
    triangle, point = _in_boxes(
        points, x.min(axis=0) - margin, y.min(axis=0) - margin, x.max(axis=0) + margin, y.max(axis=0) + margin
    )
    in_front = np.array(corner_depths.T, order="C").max(axis=0)[triangle] > depths[point] + _BEHIND
    triangle, point = triangle[in_front], point[in_front]
    x, y = x.take(triangle, axis=1) - points.real[point], y.take(triangle, axis=1) - points.imag[point]
    weights = x[[1, 2, 0]] * y[[2, 0, 1]] - y[[1, 2, 0]] * x[[2, 0, 1]]
    weights /= np.maximum(weights.sum(axis=0), 1e-30)
    level = (weights * corner_depths.T.take(triangle, axis=1)).sum(axis=0)
    hiding = (weights.min(axis=0) > -1e-6) & (level > depths[point] + _BEHIND) & (level < nearest)
    return np.bincount(point[hiding], minlength=len(points)) > 0


def _in_boxes(
    points: Points, left: Floats, bottom: Floats, right: Floats, top: Floats
) -> tuple[Indices, Indices]:
    """The index of a box and that of a point in it, for every such pair.

    The points are sorted into columns, and upwards in each, so that a box takes one run from a column.
    """
    if not len(points):
        return np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64)
    count, start, floor = math.isqrt(len(points)), points.real.min(), points.imag.min()
    width, height = (np.ptp(points.real) + 1) / count, np.ptp(points.imag) + 1
    keys = (points.real - start) // width * 2 * height + (points.imag - floor)
    order = keys.argsort()
    first, last = (np.floor((side - start) / width).astype(np.int64) for side in (left, right))
    box, column = _counted(first.clip(0, count), (last + 1).clip(0, count))
    run, place = _counted(
        *(
            keys[order].searchsorted(column * 2 * height + (side - floor).clip(-0.1, height)[box])
            for side in (bottom, top)
        )
    )
    box, point = box[run], order[place]
    inside = (points.real[point] >= left[box]) & (points.real[point] <= right[box])
    return box[inside], point[inside]


def _counted(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Each whole number of some ranges, after the index of its range."""
    lengths = np.maximum(stops - starts, 0)
    owners = np.arange(len(starts)).repeat(lengths)
    return owners, np.arange(len(owners)) + (stops - lengths.cumsum())[owners]


def _away_from(hidden: Points, seen: Points) -> Points:
    """The hidden pieces that do not lie under a line which is seen."""
    middles = shapely.points(as_coordinates(hidden.mean(axis=1)))
    under = shapely.STRtree(polylines(seen)).query(middles, "dwithin", 3 * CHORD_ERROR)[0]
    return np.delete(hidden, under, axis=0)


def _joined(pieces: Points, layer: Layer) -> list[Stroke]:
    pieces = np.round(pieces, 5)
    distinct = polylines(pieces[_nearest_of_equals(pieces, pieces.real)])
    chains = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(distinct)))
    chains = _without_doubles(chains[shapely.length(chains) > 0.05])
    points, ends = (
        as_points(shapely.get_coordinates(chains)),
        shapely.get_num_points(chains).cumsum().tolist(),
    )
    return fitted_strokes([points[start:end] for start, end in pairwise([0, *ends])], layer)


def _without_doubles(chains: Shapes) -> Shapes:
    """Drops scraps that lie along a longer chain, as the far rim of a hole does where its facets differ."""
    lengths = shapely.length(chains)
    short = np.flatnonzero(lengths < 8)
    middles = shapely.line_interpolate_point(chains[short], 0.6, normalized=True)
    # The long chains are the ones to ask, since those that ask are indexed.
    other, scrap = shapely.STRtree(middles).query(chains, "dwithin", 2 * CHORD_ERROR)
    longer = lengths[other] > lengths[short[scrap]]
    scrap, other = short[scrap[longer]], other[longer]
    for share in (0.3, 0.0, 1.0):
        probes = shapely.line_interpolate_point(chains[scrap], share, normalized=True)
        along = shapely.dwithin(chains[other], probes, 2 * CHORD_ERROR)
        scrap, other = scrap[along], other[along]
    return np.delete(chains, scrap)
