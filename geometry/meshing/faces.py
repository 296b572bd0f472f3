"""Fills a solid's faces with triangles between the chords of its edges. Copies of a face are filled once."""

import math
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import manifold3d
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Line, GeomAbs_Plane
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_FORWARD, TopAbs_REVERSED
from OCP.TopoDS import TopoDS, TopoDS_Face, TopoDS_Shape

from gearwright.geometry.facets import Indices
from gearwright.geometry.meshing import refinement
from gearwright.geometry.meshing.edges import Polyline, Skeleton, axes_of, carried, fingerprints, turns_of
from gearwright.geometry.meshing.rows import in_rows, washer
from gearwright.geometry.topology import sub_shapes
from gearwright.sizing.parts.regions import Floats

_FORWARD, _REVERSED = TopAbs_FORWARD.value, TopAbs_REVERSED.value  # The kernel's own are slow to compare.
_NO_TRIANGLES = np.empty((0, 3), dtype=np.int64)


class _Border(NamedTuple):
    """An edge as one face uses it."""

    edge: TopoDS_Shape
    number: int  # in the skeleton
    line: Polyline
    forward: bool

    @property
    def nodes(self) -> list[int]:
        return self.line.nodes if self.forward else self.line.nodes[::-1]


class _Face(NamedTuple):
    """A face turned to look along its surface's normal; `inward` if the solid uses it the other way."""

    face: TopoDS_Face
    inward: bool
    surface: BRepAdaptor_Surface
    borders: list[_Border]

    @property
    def nodes(self) -> list[int]:
        """The nodes round the face: each border's, but for its last."""
        return [node for border in self.borders for node in border.nodes[:-1]]


def filled_faces(shape: TopoDS_Shape, skeleton: Skeleton, error: float) -> tuple[Floats, Indices]:
    """The points and outward triangles of all faces. Sides inside a face are within `error` mm of it."""
    families = _families(shape, skeleton)
    sheets = [_first_triangles(family[0], skeleton.points, error) for family in families]
    refined = iter(refinement.refined([sheet for sheet, done in sheets if not done], error))
    points, triangles, count = [skeleton.points], [], len(skeleton.points)
    for family, (first, done) in zip(families, sheets, strict=True):
        sheet = first if done else next(refined)
        around = np.array([face.nodes for face in family])
        if len(sheet.points) > around.shape[1]:
            marks = skeleton.marks[[face.borders[0].number for face in family]]
            inside = carried(sheet.points[around.shape[1] :], marks)
            around = np.hstack([around, count + np.arange(inside.size // 3).reshape(inside.shape[:2])])
            points.append(inside.reshape(-1, 3))
            count += inside.size // 3
        corners = sheet.triangles[:, ::-1] if family[0].inward else sheet.triangles
        triangles.append(around[:, corners].reshape(-1, 3))
    return np.vstack(points), np.vstack(triangles)


def _families(shape: TopoDS_Shape, skeleton: Skeleton) -> list[list[_Face]]:
    """Copies have in common their edges, how those lie, and the middle of the surface between them."""
    faces = [_read_face(each, skeleton) for each in sub_shapes(shape, TopAbs_FACE)]
    indices = np.array([border.number for face in faces for border in face.borders])
    sizes = np.array([len(face.borders) for face in faces])
    starts = sizes.cumsum() - sizes
    firsts = skeleton.marks[indices[starts]]
    turns, heights = turns_of(firsts), firsts[:, 2]
    lies = fingerprints(skeleton.marks[indices], turns.repeat(sizes), heights.repeat(sizes))
    kinds = [face.surface.GetType().value for face in faces]
    middles = [
        first if kind == GeomAbs_Plane.value else _middle(face)
        for face, kind, first in zip(faces, kinds, firsts.tolist(), strict=True)
    ]
    families: dict[object, list[_Face]] = {}
    places = fingerprints(np.array(middles), turns, heights).tolist()
    for face, kind, start, middle in zip(faces, kinds, starts.tolist(), places, strict=True):
        edges = [(border.line.family, border.forward) for border in face.borders]
        key = face.inward, kind, *middle, *edges, lies[start : start + len(edges)].tobytes()
        families.setdefault(key, []).append(face)
    return list(families.values())


def _read_face(shape: TopoDS_Shape, skeleton: Skeleton) -> _Face:
    face = TopoDS.Face(shape.Oriented(TopAbs_FORWARD))
    borders = []
    for edge in sub_shapes(face, TopAbs_EDGE):
        if (sense := edge.Orientation().value) in (_FORWARD, _REVERSED):
            number = skeleton.edges.FindIndex(edge) - 1
            borders.append(_Border(edge, number, skeleton.polylines[number], sense == _FORWARD))
    return _Face(face, shape.Orientation().value == _REVERSED, BRepAdaptor_Surface(face, False), borders)


def _middle(face: _Face) -> tuple[float, float, float]:
    """The point of its surface halfway between the middles of two opposite borders."""
    u = v = 0.0
    for border in (face.borders[0], face.borders[len(face.borders) // 2]):
        trace = BRepAdaptor_Curve2d(TopoDS.Edge(border.edge), face.face)
        own_u, own_v = trace.Value((trace.FirstParameter() + trace.LastParameter()) / 2).Coord()
        u, v = u + own_u / 2, v + own_v / 2
    point: tuple[float, float, float] = face.surface.Value(u, v).Coord()
    return point


def _first_triangles(face: _Face, points: Floats, error: float) -> tuple[refinement.Sheet, bool]:
    """The face filled in rows, and True; or else with triangles on its border nodes alone, to be refined."""
    own, flat = points[face.nodes], face.surface.GetType() == GeomAbs_Plane
    sizes = [len(border.line.nodes) - 1 for border in face.borders]
    starts = [0, *accumulate(sizes)]
    if flat:
        frame = axes_of(face.surface.Plane().Position())
        parameters = (own - frame[0]) @ frame[1:3].T
        ends = (points[[border.nodes[-1] for border in face.borders]] - frame[0]) @ frame[1:3].T
    else:
        traces = [_trace(border, face.face) for border in face.borders]
        parameters, ends = (
            np.concatenate([each[:-1] for each in traces]),
            np.array([each[-1] for each in traces]),
        )
    loops = [
        np.array([node for n in loop for node in range(starts[n], starts[n + 1])])
        for loop in _loops(face.borders, parameters[starts[:-1]], ends)
    ]
    sheet = refinement.Sheet(
        face.surface, own, parameters, _NO_TRIANGLES, np.arange(len(sizes)).repeat(sizes)
    )
    if len(loops) == 1 and (filled := in_rows(sheet, loops[0], error)):
        return filled, True
    if flat and len(loops) == len(sizes) == 2 and (filled := washer(sheet, *loops)):
        return filled, True
    square = parameters / np.maximum(np.ptp(parameters, axis=0), 1e-12)
    corners = manifold3d.triangulate([square[loop] for loop in loops], allow_convex=False)
    return replace(sheet, triangles=np.concatenate(loops)[corners].reshape(-1, 3)), False


def _trace(border: _Border, face: TopoDS_Face) -> Floats:
    """The border's nodes in the surface's parameters."""
    curve = BRepAdaptor_Curve2d(TopoDS.Edge(border.edge), face)
    first, last = curve.FirstParameter(), curve.LastParameter()
    fractions = border.line.fractions[:: 1 if border.forward else -1]
    if curve.GetType() == GeomAbs_Line:
        (u, v), (last_u, last_v) = curve.Value(first).Coord(), curve.Value(last).Coord()
        return np.asarray(fractions[:, None] * (last_u - u, last_v - v) + (u, v))
    return np.array([curve.Value(place).Coord() for place in (first + (last - first) * fractions).tolist()])


def _loops(borders: list[_Border], starts: Floats, ends: Floats) -> list[list[int]]:
    """The borders in closed loops. Where several leave a node, as at a seam, the nearest in parameters."""
    leaving: dict[int, list[int]] = {}
    for index, border in enumerate(borders):
        leaving.setdefault(border.nodes[0], []).append(index)
    loops, unused = [], dict.fromkeys(range(len(borders)), True)
    while unused:
        loop, index = [], next(iter(unused))
        while unused.pop(index, False):
            loop.append(index)
            options = [n for n in leaving.get(borders[index].nodes[-1], ()) if n in unused or n == loop[0]]
            if len(options) > 1:
                gaps = [math.dist(starts[n], ends[index]) for n in options]
                options = [options[int(np.argmin(gaps))]]
            index = options[0] if options else loop[0]
        loops.append(loop)
    return loops
