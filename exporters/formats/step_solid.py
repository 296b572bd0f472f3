"""A solid as the entities of ISO 10303-42, written directly: the kernel's writer takes twice as long.

They are the entities that the kernel would write, but that it runs the circles of some turned fillets the
wrong way round. A solid with any rarer kind of geometry is left to it.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from OCP import Geom
from OCP.BRep import BRep_Tool
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Pnt
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_SHELL, TopAbs_WIRE
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Edge, TopoDS_Face, TopoDS_Shape, TopoDS_Vertex
from OCP.TopTools import TopTools_IndexedMapOfShape

from gearwright.exporters.formats.numerals import decimals, rows, whole_numbers
from gearwright.geometry.topology import members

_DECIMALS = 3  # groups of four, in mm
_ROUNDED = 11  # decimals; beyond them is noise
_WIRE = TopAbs_WIRE.value
_TRUTH = {True: ".T.", False: ".F."}


class UnusualSolidError(Exception):
    """A solid that only the kernel can write."""


class _Edge(NamedTuple):
    """The numbers of an edge's entity, and of those of its vertices."""

    number: int
    start: int
    end: int


def solid_entities(solid: TopoDS_Shape, first: int) -> tuple[str, int, int]:
    """Entities numbered from `first`, the number of the solid's own, and the next that is free."""
    shells = members(solid)
    if len(shells) != 1 or shells[0].ShapeType() != TopAbs_SHELL:
        raise UnusualSolidError
    entities = _Entities(first)
    faces = [entities.face(face) for face in members(shells[0])]
    shell = entities.add(f"CLOSED_SHELL('',({_references(faces)}))")
    whole = entities.add(f"MANIFOLD_SOLID_BREP('',#{shell})")
    return entities.text(), whole, whole + 1


def real(value: float) -> str:
    """A number as STEP spells it, to 13 figures."""
    figures, mark, exponent = f"{value + 0.0:.13G}".partition("E")
    return f"{figures}{'' if '.' in figures else '.'}{mark}{exponent}"


def _references(numbers: Sequence[int]) -> str:
    return _list_of(len(numbers)) % tuple(numbers)


@lru_cache(maxsize=256)
def _list_of(count: int) -> str:
    return ",\n  ".join(",".join(["#%d"] * min(12, count - start)) for start in range(0, count, 12))


class _Entities:
    """Each method adds an entity, with those that it refers to, and gives its number."""

    def __init__(self, first: int) -> None:
        self._last = first - 1
        self._lines: list[str] = []
        self._point_numbers: list[int] = []
        self._coordinates: list[float] = []
        self._directions: dict[tuple[int, int, int], int] = {}
        self._knots: dict[tuple[tuple[int, ...], tuple[float, ...]], tuple[str, str]] = {}
        self._edge_indices, self._vertex_indices = TopTools_IndexedMapOfShape(), TopTools_IndexedMapOfShape()
        self._edges: dict[int, _Edge | None] = {}
        self._vertices: dict[int, int] = {}

    def text(self) -> str:
        """All of them. The points are the most by far, and are spelled in one go."""
        x, y, z = decimals(np.array(self._coordinates).round(_ROUNDED), _DECIMALS).reshape(-1, 3).T
        numbers = whole_numbers(np.array(self._point_numbers))
        return "".join(self._lines) + rows(
            "#", numbers, " = CARTESIAN_POINT('',(", x, ",", y, ",", z, "));\n"
        )

    def add(self, entity: str) -> int:
        self._last = number = self._last + 1
        self._lines.append(f"#{number} = {entity};\n")
        return number

    def face(self, shape: TopoDS_Shape) -> int:
        forward, face = not shape.Orientation().value, TopoDS.Face(shape.Oriented(TopAbs_FORWARD))
        surface, same_normal = self._surface(BRep_Tool.Surface_s(face))
        bounds = [
            self.add(f"FACE_BOUND('',#{self._loop(wire, face)},{_TRUTH[forward]})") for wire in members(face)
        ]
        if not bounds:
            raise UnusualSolidError
        return self.add(
            f"ADVANCED_FACE('',({_references(bounds)}),#{surface},{_TRUTH[forward == same_normal]})"
        )

    def _loop(self, wire: TopoDS_Shape, face: TopoDS_Face) -> int:
        if wire.ShapeType().value != _WIRE:
            raise UnusualSolidError
        sides = self._sides(members(wire))
        following = {side[0]: side for side in sides}
        if sides and len(following) == len(sides):
            ordered = [following.pop(sides[0][0])]
            while side := following.pop(ordered[-1][1], None):
                ordered.append(side)
        else:  # It passes a vertex twice, as along a seam, and only the surface's parameters tell the way.
            explorer, edges = BRepTools_WireExplorer(TopoDS.Wire(wire), face), []
            while explorer.More():
                edges.append(explorer.Current().Oriented(explorer.Current().Orientation()))
                explorer.Next()
            ordered = self._sides(edges)
        joined = all(
            one[1] == other[0] for one, other in zip(ordered, ordered[1:] + ordered[:1], strict=True)
        )
        if not (sides and joined and sorted(ordered) == sorted(sides)):
            raise UnusualSolidError
        return self.add(f"EDGE_LOOP('',({_references([self.add(side[2]) for side in ordered])}))")

    def _sides(self, edges: list[TopoDS_Shape]) -> list[tuple[int, int, str]]:
        """For each edge that is more than a point: the vertices that it runs from and to, and its entity."""
        sides = []
        for shape in edges:
            if (index := self._edge_indices.Add(shape)) not in self._edges:
                self._edges[index] = self._edge(TopoDS.Edge(shape))
            if edge := self._edges[index]:
                if (sense := shape.Orientation().value) > 1:  # inside the face, or outside it
                    raise UnusualSolidError
                start, end, truth = (edge.end, edge.start, "F") if sense else (edge.start, edge.end, "T")
                sides.append((start, end, f"ORIENTED_EDGE('',*,*,#{edge.number},.{truth}.)"))
        return sides

    def _edge(self, edge: TopoDS_Edge) -> _Edge | None:
        if BRep_Tool.Degenerated_s(edge):
            return None
        start, end = self._vertex(TopExp.FirstVertex_s(edge)), self._vertex(TopExp.LastVertex_s(edge))
        curve = self._curve(BRep_Tool.Curve_s(edge, 0.0, 0.0))
        return _Edge(self.add(f"EDGE_CURVE('',#{start},#{end},#{curve},.T.)"), start, end)

    def _vertex(self, vertex: TopoDS_Vertex) -> int:
        if (index := self._vertex_indices.Add(vertex)) not in self._vertices:
            self._vertices[index] = self.add(f"VERTEX_POINT('',#{self._point(BRep_Tool.Pnt_s(vertex))})")
        return self._vertices[index]

    def _curve(self, curve: Any) -> int:
        kind = type(curve)
        if kind is Geom.Geom_Line:
            axis = curve.Position()
            return self.add(f"LINE('',#{self._point(axis.Location())},#{self._vector(axis.Direction())})")
        if kind is Geom.Geom_Circle:
            return self.add(f"CIRCLE('',#{self._frame(curve.Position())},{real(curve.Radius())})")
        if kind is Geom.Geom_TrimmedCurve:
            return self._curve(curve.BasisCurve())
        if kind is Geom.Geom_BSplineCurve and not (curve.IsRational() or curve.IsPeriodic()):
            poles = self._poles(map(curve.Pole, range(1, curve.NbPoles() + 1)))
            repeats, knots = self._spelled_knots(curve.Multiplicity, curve.Knot, curve.NbKnots())
            return self.add(
                f"B_SPLINE_CURVE_WITH_KNOTS('',{curve.Degree()},{poles},\n  "
                f".UNSPECIFIED.,{_TRUTH[curve.IsClosed()]},.F.,{repeats},{knots},.UNSPECIFIED.)"
            )
        if kind in (Geom.Geom_Ellipse, Geom.Geom_Hyperbola):
            name, radii = kind.__name__[5:].upper(), map(real, (curve.MajorRadius(), curve.MinorRadius()))
            return self.add(f"{name}('',#{self._frame(curve.Position())},{','.join(radii)})")
        raise UnusualSolidError

    def _surface(self, surface: Any) -> tuple[int, bool]:
        """Its number, and whether its normal is the kernel's: STEP has no left-handed frames."""
        kind, flipped = type(surface), False
        if kind is Geom.Geom_SurfaceOfLinearExtrusion:
            curve, vector = self._curve(surface.BasisCurve()), self._vector(surface.Direction())
            return self.add(f"SURFACE_OF_LINEAR_EXTRUSION('',#{curve},#{vector})"), True
        if kind is Geom.Geom_BSplineSurface:
            return self._spline_surface(surface), True
        if kind is Geom.Geom_RectangularTrimmedSurface:
            return self._surface(surface.BasisSurface())
        if kind is Geom.Geom_Plane:
            name, sizes = "PLANE", []
        elif kind is Geom.Geom_CylindricalSurface:
            name, sizes = "CYLINDRICAL_SURFACE", [surface.Radius()]
        elif kind is Geom.Geom_ConicalSurface and abs(surface.SemiAngle()) < math.pi / 2:
            name, sizes = "CONICAL_SURFACE", [surface.RefRadius(), abs(surface.SemiAngle())]
            flipped = surface.SemiAngle() < 0  # STEP's cones widen along their axis.
        elif kind is Geom.Geom_ToroidalSurface and surface.MajorRadius() > surface.MinorRadius():
            name, sizes = "TOROIDAL_SURFACE", [surface.MajorRadius(), surface.MinorRadius()]
        else:
            raise UnusualSolidError
        frame, spelled = surface.Position(), "".join([f",{real(size)}" for size in sizes])
        return self.add(f"{name}('',#{self._frame(frame, flipped)}{spelled})"), frame.Direct()

    def _spline_surface(self, surface: Any) -> int:
        if surface.IsURational() or surface.IsVRational() or surface.IsUPeriodic() or surface.IsVPeriodic():
            raise UnusualSolidError
        pole, columns = surface.Pole, range(1, surface.NbVPoles() + 1)
        rows = ",\n  ".join(
            self._poles([pole(u, v) for v in columns]) for u in range(1, surface.NbUPoles() + 1)
        )
        u_repeats, u_knots = self._spelled_knots(surface.UMultiplicity, surface.UKnot, surface.NbUKnots())
        v_repeats, v_knots = self._spelled_knots(surface.VMultiplicity, surface.VKnot, surface.NbVKnots())
        return self.add(
            f"B_SPLINE_SURFACE_WITH_KNOTS('',{surface.UDegree()},{surface.VDegree()},(\n  {rows}),\n  "
            f".UNSPECIFIED.,{_TRUTH[surface.IsUClosed()]},{_TRUTH[surface.IsVClosed()]},.F.,"
            f"{u_repeats},{v_repeats},\n  {u_knots},\n  {v_knots},.UNSPECIFIED.)"
        )

    def _spelled_knots(self, repeats: Any, knot: Any, number: int) -> tuple[str, str]:
        """How often each knot repeats, and the knots. Every tooth has the same."""
        indices = range(1, number + 1)
        key = tuple(map(repeats, indices)), tuple(map(knot, indices))
        if key not in self._knots:
            self._knots[key] = f"({','.join(map(str, key[0]))})", "(" + ",\n  ".join(map(real, key[1])) + ")"
        return self._knots[key]

    def _poles(self, poles: Iterable[gp_Pnt]) -> str:
        coordinates = [*chain.from_iterable(map(gp_Pnt.Coord, poles))]
        numbers = range(self._last + 1, self._last + 1 + len(coordinates) // 3)
        self._coordinates += coordinates
        self._point_numbers += numbers
        self._last = numbers[-1]
        return f"({_references(numbers)})"

    def _point(self, point: gp_Pnt) -> int:
        self._last += 1
        self._coordinates += point.Coord()
        self._point_numbers.append(self._last)
        return self._last

    def _direction(self, direction: gp_Dir) -> int:
        x, y, z = direction.Coord()
        if (key := (round(1e13 * x), round(1e13 * y), round(1e13 * z))) not in self._directions:
            x, y, z = (real(each / 1e13) for each in key)
            self._directions[key] = self.add(f"DIRECTION('',({x},{y},{z}))")
        return self._directions[key]

    def _vector(self, direction: gp_Dir) -> int:
        return self.add(f"VECTOR('',#{self._direction(direction)},1.)")

    def _frame(self, frame: gp_Ax2 | gp_Ax3, flipped: bool = False) -> int:
        axis = self._direction(frame.Direction().Reversed() if flipped else frame.Direction())
        origin, across = self._point(frame.Location()), self._direction(frame.XDirection())
        return self.add(f"AXIS2_PLACEMENT_3D('',#{origin},#{axis},#{across})")
