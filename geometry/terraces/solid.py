"""A terraced shape as the kernel's solid."""

import math
from typing import NamedTuple

import cadquery
import numpy as np
from OCP.BRepLib import BRepLib
from OCP.Geom import (
    Geom_Circle,
    Geom_ConicalSurface,
    Geom_Curve,
    Geom_CylindricalSurface,
    Geom_Line,
    Geom_Plane,
    Geom_Surface,
)
from OCP.Geom2d import Geom2d_Curve, Geom2d_Line
from OCP.gp import gp, gp_Ax2, gp_Ax3, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d
from OCP.ShapeFix import ShapeFix_ShapeTolerance
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape, TopoDS_Vertex

from gearwright.geometry.gears.patches import (
    BUILDER,
    TOLERANCE,
    edge_between,
    interpolated,
    kernel_curve,
    solid_of,
    spline_trace,
    wire_of,
)
from gearwright.geometry.terraces.faces import Corner, Face, Rim, Side, Surface, faces_of, is_round
from gearwright.geometry.terraces.levels import Columns, Level
from gearwright.geometry.terraces.plan import SAME, IrregularError, Path, divided
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import Points
from gearwright.sizing.parts.regions import Floats

_X, _Z = gp.DX_s(), gp.DZ_s()
_ROUND = gp_Dir2d(1, 0)
_COUNTS = (9, 17, 33, 65, 129)  # of the points that a spline may pass through
_SPLINE_ERROR = TOLERANCE / 4


class _Built(NamedTuple):
    """A rim's edge. A spline has the `plan` and the `heights` of the points that it passes through."""

    edge: TopoDS_Edge
    plan: Points | None = None
    heights: Floats | None = None


def terraced_solid(shape: shapes.Shape) -> cadquery.Solid:
    """Of features that are all terraced. It has yet to be checked. Raises IrregularError."""
    columns = Columns(shape)
    plan = divided(columns.outlines)
    builder = _Builder(plan.nodes)
    if not (faces := faces_of(plan, columns)):
        raise IrregularError("nothing is left")
    solid = solid_of(map(builder.face, faces))
    # Outlines that were rounded apart meet only nearly.
    ends = (
        (edge.path, *end) for edge in plan.edges for end in ((edge.first, edge.start), (edge.last, edge.end))
    )
    if (slack := 3 * max(abs(path.at(place) - plan.nodes[node]) for path, place, node in ends)) > TOLERANCE:
        ShapeFix_ShapeTolerance().SetTolerance(solid.wrapped, slack)
    return solid


class _Builder:
    """Makes each vertex and edge once."""

    def __init__(self, nodes: list[complex]) -> None:
        self._nodes = nodes
        self._vertices: dict[Corner, TopoDS_Vertex] = {}
        self._edges: dict[Rim, _Built] = {}

    def face(self, face: Face) -> TopoDS_Shape:
        made = TopoDS_Face()
        BUILDER.MakeFace(made, _surface(face.surface), TOLERANCE)
        for loop in face.loops:
            for side in loop:
                if side.rim not in self._edges:
                    self._edges[side.rim] = self._edge(side.rim)
            edges = [(self._edges[side.rim].edge, side.forward) for side in loop]
            BUILDER.Add(made, wire_of(edge if forward else edge.Reversed() for edge, forward in edges))
        if is_round(face.surface):
            traces: dict[Rim, list[Geom2d_Curve]] = {}
            for side in sorted(
                (side for loop in face.loops for side in loop), key=lambda each: not each.forward
            ):
                traces.setdefault(side.rim, []).append(self._trace(side, face.surface))
            for rim, one_or_two in traces.items():
                BUILDER.UpdateEdge(self._edges[rim].edge, *one_or_two, made, TOLERANCE)
        elif face.loops[
            1:
        ]:  # The kernel finds a plane's traces itself, but anew for each hole that it checks.
            for side in (side for loop in face.loops for side in loop):
                BRepLib.BuildPCurveForEdgeOnPlane_s(self._edges[side.rim].edge, made)
        return made if face.outward else made.Reversed()

    def _edge(self, rim: Rim) -> _Built:
        ends = self._vertex(rim.start), self._vertex(rim.end)
        curve: Geom_Curve
        if rim.track and _is_spline(*rim.track):
            plan, heights = _spline_points(*rim.track, rim.first, rim.last)
            curve = kernel_curve(interpolated(np.column_stack([plan.real, plan.imag, heights])))
            return _Built(edge_between(curve, *ends), plan, heights)
        if rim.track and (path := rim.track[0]).radius:
            curve = Geom_Circle(gp_Ax2(_point(path.origin, rim.start[1]), _Z, _X), path.radius)
            first, last = rim.first, rim.last
        else:
            start = self._nodes[rim.start[0]]
            across, rise = self._nodes[rim.end[0]] - start, rim.end[1] - rim.start[1]
            curve = Geom_Line(_point(start, rim.start[1]), gp_Dir(across.real, across.imag, rise))
            first, last = 0.0, math.hypot(abs(across), rise)
        edge = edge_between(curve, *ends)
        BUILDER.Range(edge, first, last)
        return _Built(edge)

    def _vertex(self, corner: Corner) -> TopoDS_Vertex:
        if corner not in self._vertices:
            vertex = self._vertices[corner] = TopoDS_Vertex()
            BUILDER.MakeVertex(vertex, _point(self._nodes[corner[0]], corner[1]), TOLERANCE)
        return self._vertices[corner]

    def _trace(self, side: Side, surface: Surface) -> Geom2d_Curve:
        """A side in the parameters of a cylinder or a cone, which are the angle and the distance up it."""
        rim, (_, plan, heights) = side.rim, self._edges[side.rim]
        center, base, stretch = (
            (surface.origin, 0.0, 1.0)
            if isinstance(surface, Path)
            else (surface.center, surface.low, math.hypot(1, surface.flare))
        )
        if plan is not None and heights is not None:
            angles = np.unwrap(np.angle(plan - center))
            angles += math.tau * round((side.start.real - angles[0]) / math.tau)
            return spline_trace(interpolated(np.column_stack([angles, (heights - base) * stretch])))
        up = (rim.start[1] - base) * stretch
        if rim.start[1] == rim.end[1]:
            return Geom2d_Line(
                gp_Pnt2d(math.tau * round((side.start.real - rim.first) / math.tau), up), _ROUND
            )
        return Geom2d_Line(gp_Pnt2d(side.start.real, up), gp_Dir2d(0, rim.end[1] - rim.start[1]))


def _point(plan: complex, height: float) -> gp_Pnt:
    return gp_Pnt(plan.real, plan.imag, height)


def _surface(surface: Surface) -> Geom_Surface:
    """It faces the way that its chart does."""
    if isinstance(surface, Level):
        frame = gp_Ax3(_point(surface.center, surface.low), _Z, _X)
        if surface.is_flat:
            return Geom_Plane(frame)
        return Geom_ConicalSurface(frame, math.atan(surface.flare), surface.low_radius)
    origin, way = _point(surface.origin, 0.0), surface.way
    if surface.radius:
        return Geom_CylindricalSurface(gp_Ax3(origin, _Z, _X), surface.radius)
    return Geom_Plane(gp_Ax3(origin, gp_Dir(way.imag, -way.real, 0), gp_Dir(way.real, way.imag, 0)))


def _is_spline(path: Path, level: Level) -> bool:
    """Whether a wall meets a level in neither a line nor a circle."""
    return not level.is_flat and bool(path.radius or path.distance(level.center) > SAME)


def _spline_points(path: Path, cone: Level, first: float, last: float) -> tuple[Points, Floats]:
    """As few points where a wall meets a cone as a spline needs, and their heights."""
    for count in _COUNTS:
        plan = np.array([*map(path.at, np.linspace(first, last, 2 * count - 1).tolist())])
        radii = np.abs(plan - cone.center)
        heights = cone.low + (radii - cone.low_radius) / cone.flare
        points = np.column_stack(
            [plan.real, plan.imag, heights, radii.max() * np.unwrap(np.angle(plan - cone.center))]
        )
        if np.abs(interpolated(points[::2])(np.linspace(0, 1, len(plan))) - points).max() < _SPLINE_ERROR:
            return plan[::2], heights[::2]
    raise IrregularError("a wall grazes a cone")
