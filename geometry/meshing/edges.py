"""Divides a solid's edges into chords. Edges that are copies about or along Z are divided once."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_CN, GeomAbs_Line
from OCP.gp import gp_Ax2, gp_Ax3
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Shape
from OCP.TopTools import TopTools_IndexedMapOfShape

from gearwright.geometry.facets import Indices
from gearwright.sizing.parts.arcs import Points
from gearwright.sizing.parts.regions import Floats

_CHORD_ANGLE = 0.5  # rad between successive chords, which keeps small holes round
_ROUND_ANGLE = 0.125  # and round half a circle or more, which keeps a thin pin within 0.3 % of its volume
_PROBES = (0.37, 0.0, 1.0)  # fractions of an edge at which copies are compared
_SAME = 1e-6  # mm, to which they agree
_POLE_STEPS = 12  # along an edge that has shrunk to a point
_MOST_ROUNDS = 12


def turns_of(marks: Floats) -> Points:
    """Where points lie about Z, as unit complex numbers."""
    across = marks[:, 0] + 1j * marks[:, 1]
    across[across == 0] = 1
    return np.asarray(across / np.abs(across))


def fingerprints(points: Floats, turns: Points, heights: Floats) -> Indices:
    """Points, each turned back about Z and lowered along it, and rounded for comparison."""
    across = (points[..., 0] + 1j * points[..., 1]) / turns
    seen = np.stack([across.real, across.imag, points[..., 2] - heights], axis=-1)
    return np.asarray(np.rint(seen / _SAME), dtype=np.int64)


def axes_of(frame: gp_Ax2 | gp_Ax3) -> Floats:
    """Rows: a frame's origin, and its X, Y and Z."""
    rows = frame.Location(), frame.XDirection(), frame.YDirection(), frame.Direction()
    return np.array([each.Coord() for each in rows])


def carried(points: Floats, marks: Floats) -> Floats:
    """The points, moved about and along Z as the first mark is to each; indexed [mark, point, xyz]."""
    if len(marks) == 1 or not len(points):
        return np.broadcast_to(points, (len(marks), *points.shape))
    turns, rises = turns_of(marks)[:, None] / turns_of(marks[:1]), marks[:, 2:] - marks[0, 2]
    across = (points[:, 0] + 1j * points[:, 1]) * turns
    return np.stack([across.real, across.imag, points[:, 2] + rises], axis=-1)


class Polyline(NamedTuple):
    """One edge's nodes, at `fractions` of its parameter range. Copies share a `family`."""

    family: int
    fractions: Floats
    nodes: list[int]


@dataclass(frozen=True)
class Skeleton:
    """All the edges: `polylines` in the order of `edges`, and the points of their nodes.

    Each edge has one of the `marks`: a point on it, which is in the same place on its copies.
    """

    edges: TopTools_IndexedMapOfShape
    polylines: list[Polyline]
    points: Floats
    marks: Floats


def divided_edges(shape: TopoDS_Shape, error: float, fineness: float) -> Skeleton:
    """Chords within `error / fineness` mm of every edge. Edges that meet at a vertex share its node."""
    edges, vertices = TopTools_IndexedMapOfShape(), TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, TopAbs_EDGE, edges)
    ends, numbers, poles = [], list[float](), []
    for index in range(edges.Extent()):
        edge = TopoDS.Edge(edges.FindKey(index + 1))
        ends.append(
            (vertices.Add(TopExp.FirstVertex_s(edge)) - 1, vertices.Add(TopExp.LastVertex_s(edge)) - 1)
        )
        curve = BRepAdaptor_Curve(edge)
        first, last = curve.FirstParameter(), curve.LastParameter()
        for fraction in _PROBES:
            numbers += curve.Value(first + (last - first) * fraction).Coord()
        poles.append(BRep_Tool.Degenerated_s(edge))
    probes = np.array(numbers).reshape(-1, len(_PROBES), 3)
    marks = np.ascontiguousarray(probes[:, 0])
    turns = turns_of(marks)
    keys = fingerprints(probes, turns[:, None], marks[:, 2:]).reshape(len(marks), -1)
    families: dict[object, list[int]] = {}
    for index, key in enumerate(zip(poles, *keys.T.tolist(), strict=True)):
        families.setdefault(key, []).append(index)

    count = vertices.Extent()
    corners = [BRep_Tool.Pnt_s(TopoDS.Vertex(vertices.FindKey(n + 1))).Coord() for n in range(count)]
    points = [np.array(corners).reshape(-1, 3)]
    polylines = {}
    for family, members in enumerate(families.values()):
        edge = TopoDS.Edge(edges.FindKey(members[0] + 1))
        is_pole = BRep_Tool.Degenerated_s(edge)
        if is_pole:
            fractions, inner = np.linspace(0, 1, _POLE_STEPS + 1), np.empty((0, 3))
        else:
            fractions, inner = _divided(BRepAdaptor_Curve(edge), error / fineness, math.sqrt(fineness))
        if len(inner):
            points.append(carried(inner, marks[members]).reshape(-1, 3))
        for index in members:
            start, end = ends[index]
            nodes = [start] * len(fractions) if is_pole else [start, *range(count, count + len(inner)), end]
            polylines[index] = Polyline(family, fractions, nodes)
            count += len(inner)
    return Skeleton(edges, [polylines[index] for index in range(len(polylines))], np.vstack(points), marks)


def _divided(curve: BRepAdaptor_Curve, error: float, closer: float) -> tuple[Floats, Floats]:
    """Fractions from 0 to 1 that share the curve's bending evenly, and the points at all but the ends.

    The greatest angle between chords is divided by `closer`.
    """
    if curve.GetType() == GeomAbs_Line:
        return np.array([0.0, 1.0]), np.empty((0, 3))
    first, last = curve.FirstParameter(), curve.LastParameter()
    if curve.GetType() == GeomAbs_Circle:
        circle, sweep = curve.Circle(), last - first
        radius, frame = circle.Radius(), axes_of(circle.Position())
        step = min(
            math.sqrt(8 * 0.95 * error / radius), (_ROUND_ANGLE if sweep > 3 else _CHORD_ANGLE) / closer
        )
        count = max(math.ceil(sweep / step), 2)
        fractions = np.arange(count + 1) / count
        angles = first + sweep * fractions[1:-1, None]
        return fractions, frame[0] + radius * (np.cos(angles) * frame[1] + np.sin(angles) * frame[2])

    def points_at(fractions: Floats) -> Floats:
        places = (first + (last - first) * fractions).ravel().tolist()
        return np.array([curve.Value(place).Coord() for place in places]).reshape(*fractions.shape, 3)

    samples = np.linspace(0, 1, 33 + 8 * curve.NbIntervals(GeomAbs_CN))
    steps = np.diff(points_at(samples), axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    sines = np.linalg.norm(np.cross(steps[:-1], steps[1:]), axis=1)
    bends = np.arctan2(sines, (steps[:-1] * steps[1:]).sum(axis=1))
    bends = np.convolve(np.pad(bends, 1, "edge"), [0.5, 0.5], "valid")
    # A chord of length s over a bend θ lies s θ / 8 from its arc.
    needed = np.maximum(np.sqrt(lengths * bends / (8 * 0.95 * error)), closer * bends / _CHORD_ANGLE)
    total = np.concatenate([[0], np.cumsum(needed + 1e-4 / len(needed))])
    count = max(math.ceil(total[-1]), 2) if bends.sum() > 1e-6 else 1
    fractions = np.interp(np.linspace(0, total[-1], count + 1), total, samples)
    for _ in range(_MOST_ROUNDS):
        places = fractions[:-1, None] + np.diff(fractions)[:, None] * np.linspace(0, 1, 5)
        arcs = points_at(places)
        chords = arcs[:, -1:] - arcs[:, :1]
        areas = np.linalg.norm(np.cross(arcs[:, 1:-1] - arcs[:, :1], chords), axis=2).max(axis=1)
        far = areas > error * np.linalg.norm(chords[:, 0], axis=1)
        if not far.any():
            break
        fractions = np.sort(np.concatenate([fractions, places[far, 2]]))
    return fractions, points_at(fractions[1:-1])
