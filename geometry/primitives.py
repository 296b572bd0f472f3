"""Prisms and bodies of revolution from outlines of lines and arcs."""

import math
from collections.abc import Sequence

import cadquery
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeWire
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax1, gp_Ax2, gp_Ax3, gp_Circ, gp_Dir, gp_Pln, gp_Pnt, gp_Trsf, gp_Vec
from OCP.TopoDS import TopoDS_Face

from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.bodies import Body, Prism, Revolution
from gearwright.sizing.parts.outlines import Vertex
from gearwright.sizing.parts.shapes import Vector

ORIGIN = (0.0, 0.0, 0.0)
AXIS = (0.0, 0.0, 1.0)


def outline_face(outline: Sequence[Vertex], plane: cadquery.Plane) -> cadquery.Face:
    """The face inside a closed outline drawn on a plane."""
    return cadquery.Face(_face(outline, gp_Ax2(plane.origin.toPnt(), plane.zDir.toDir(), plane.xDir.toDir())))


def _face(outline: Sequence[Vertex], frame: gp_Ax2) -> TopoDS_Face:
    """It is made by the kernel itself, since CadQuery spends longer on mending a face than on making it."""
    to_world, wire = gp_Trsf(), BRepBuilderAPI_MakeWire()
    to_world.SetDisplacement(gp_Ax3(), gp_Ax3(frame))

    def placed(point: complex) -> gp_Pnt:
        return gp_Pnt(point.real, point.imag, 0).Transformed(to_world)

    points = [complex(*vertex[:2]) for vertex in outline]
    if len(outline) == 2 and outline[0].bulge == outline[1].bulge == 1:
        axis = gp_Ax2(placed(sum(points) / 2), frame.Direction())
        wire.Add(BRepBuilderAPI_MakeEdge(gp_Circ(axis, abs(points[0] - points[1]) / 2)).Edge())
    else:
        for vertex, start, end in zip(outline, points, [*points[1:], points[0]], strict=True):
            if vertex.bulge:
                middle = (start + end - 1j * (end - start) * vertex.bulge) / 2
                arc = GC_MakeArcOfCircle(placed(start), placed(middle), placed(end)).Value()
                wire.Add(BRepBuilderAPI_MakeEdge(arc).Edge())
            else:
                wire.Add(BRepBuilderAPI_MakeEdge(placed(start), placed(end)).Edge())
    return BRepBuilderAPI_MakeFace(gp_Pln(gp_Ax3(frame)), wire.Wire(), True).Face()


def prism(outline: Sequence[Vertex], bottom: float, top: float) -> cadquery.Solid:
    """An outline in X and Y, extruded between two heights."""
    return plain_solid(Prism(outline, (0.0, 0.0, bottom), top - bottom))


def plain_solid(body: Body) -> cadquery.Solid:
    """The solid of a prism or of a body of revolution."""
    if isinstance(body, Prism):
        origin, axis = gp_Pnt(*body.start), gp_Dir(*body.direction)
        face = _face(body.outline, gp_Ax2(origin, axis, gp_Dir(*body.across)))
        return cadquery.Solid(BRepPrimAPI_MakePrism(face, gp_Vec(axis) * body.height, True).Shape())
    return revolved(half_section(body), body.start, body.direction)


def is_turned_about_z(feature: shapes.Feature) -> bool:
    """Whether it is one body of revolution about Z."""
    if isinstance(feature, shapes.Bore):
        return not any(feature.start[:2] + feature.direction[:2])
    return isinstance(feature, shapes.Turned | shapes.Revolved | shapes.FaceRecess)


def half_section(body: Revolution) -> cadquery.Face:
    """On +X for an axis along Z; otherwise level, so that the seam lies where a split face usually is."""
    axis = gp_Dir(*body.direction)
    radial = gp_Dir(-axis.Y(), axis.X(), 0) if math.hypot(axis.X(), axis.Y()) > 1e-9 else gp_Dir(1, 0, 0)
    return cadquery.Face(_face(body.outline, gp_Ax2(gp_Pnt(*body.start), axis.Crossed(radial), axis)))


def revolved(section: cadquery.Face, start: Vector = ORIGIN, direction: Vector = AXIS) -> cadquery.Solid:
    """The solid that a face sweeps in a whole turn about an axis."""
    axis = gp_Ax1(gp_Pnt(*start), gp_Dir(*direction))
    return cadquery.Solid(BRepPrimAPI_MakeRevol(section.wrapped, axis, math.tau, True).Shape())
