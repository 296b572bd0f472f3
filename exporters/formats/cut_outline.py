"""Chooses the flat outline that stands for a part, and finds it."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import cadquery
import numpy as np
import shapely
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.TopAbs import TopAbs_VERTEX
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS
from shapely.geometry.base import BaseGeometry

from gearwright.geometry.gears.outline import gap_outline, tip_land
from gearwright.geometry.gears.patches import kernel_curve
from gearwright.geometry.solids import build_solid
from gearwright.geometry.topology import sub_shapes
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.worm.gear import Worm, WormWheel
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import (
    Points,
    as_coordinates,
    as_points,
    circle_path,
    sample_loop,
    sample_path,
)
from gearwright.sizing.parts.blanks import without_teeth
from gearwright.sizing.parts.bodies import Prism, bodies_of
from gearwright.sizing.parts.outlines import Outlined
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.route import THICKEST_PROFILE
from gearwright.sizing.parts.regions import Floats

SAG = 0.0005  # mm, the furthest that a side of the polygons lies from its curve


class _Layer(NamedTuple):
    """What a feature adds or cuts between two heights."""

    area: BaseGeometry
    bottom: float
    top: float


def cut_outline(part: Part) -> BaseGeometry:
    """The polygons of a part's profile along Z, or of its axial section where it has no such profile."""
    shape = part.shape
    teeth = next((feature for feature in shape if isinstance(feature, shapes.Teeth)), None)
    if teeth is None:
        return _axial_section(part.solid, shape) if _is_shaft(part) else _profile(shape)
    if isinstance(teeth.gear, Worm):
        return _worm_section(shape, teeth, teeth.gear)
    if isinstance(teeth.gear, BevelGear):
        return _axial_section(build_solid(without_teeth(shape)), shape)
    # A hub or collar would hide the teeth. A pad is the flat in a bore.
    later = shape[shape.index(teeth) :]
    kept = [each for each in later if isinstance(each, shapes.Pad) or not shapes.adds_material(each)]
    return _profile((teeth, *kept))


def is_template(part: Part) -> bool:
    """Whether no beam that follows its outline gives the part or its blank."""
    if _is_shaft(part):
        return True
    toothed = [cut for cut in part.route.cuts if cut.work == "toothed"]
    return not all(cut.profile for cut in toothed) or bool(np.ptp(part.bounds[:, 2]) > THICKEST_PROFILE)


def _is_shaft(part: Part) -> bool:
    """Whether the part is turned, and longer than it is wide."""
    width, _, length = np.ptp(part.bounds, axis=0)
    return bool(length > width) and not any(isinstance(feature, shapes.Pad) for feature in part.shape)


def _clearest_angle(shape: shapes.Shape) -> int:
    """Degrees from +X to the axial plane that lies furthest from keyseats and cross holes."""
    angles = [feature.angle for feature in shape if isinstance(feature, shapes.Keyseat | shapes.Keyway)]
    angles += [
        math.degrees(math.atan2(feature.direction[1], feature.direction[0]))
        for feature in shape
        if isinstance(feature, shapes.Holes) and not _along_z(feature.direction)
    ]

    def clearance(trial: int) -> float:
        return min((90 - abs((trial - angle) % 180 - 90) for angle in angles), default=0)

    return max((90, 0, 45, 135), key=clearance)


def _axial_section(solid: cadquery.Solid, shape: shapes.Shape) -> BaseGeometry:
    """The section through the axis, with Z along x."""
    angle = math.radians(_clearest_angle(shape))
    plane = cadquery.Plane((0, 0, 0), (0, 0, 1), (-math.sin(angle), math.cos(angle), 0))
    return _enclosed(_section(solid, plane))


def _worm_section(shape: shapes.Shape, teeth: shapes.Teeth, worm: Worm) -> BaseGeometry:
    """The section of the core, with the thread's laid on it: the kernel is slow to cut a helix."""
    core = shapes.Turned((shapes.Step(worm.root_diameter, worm.length),), teeth.start)
    solid = build_solid(tuple(core if feature is teeth else feature for feature in shape))
    root, tip = worm.root_diameter / 2, worm.tip_diameter / 2
    radii = np.linspace(root, tip, 400)
    fine = shapely.LineString(np.column_stack([worm.half_thickness(radii), radii]))
    flank = as_points(fine.simplify(SAG).coords)
    thread = np.concatenate([[flank[0] - 0.01j], flank, -flank[::-1].conj(), [-flank[0].conj() - 0.01j]])
    count = math.ceil(worm.length / worm.axial_pitch / 2) + 1
    threads = []
    for side, degrees in ((thread, 0), (thread.conj(), 180)):
        shift = worm.advance * math.radians(_clearest_angle(shape) + degrees) % worm.axial_pitch
        middles = teeth.start + worm.length / 2 + shift + worm.axial_pitch * np.arange(-count, count + 1)
        threads += [_polygon(side + middle) for middle in middles]
    face = shapely.box(teeth.start, -2 * tip, teeth.start + worm.length, 2 * tip)
    return _axial_section(solid, shape).union(shapely.union_all(threads).intersection(face), grid_size=1e-6)


def _section(shape: cadquery.Shape, plane: cadquery.Plane) -> shapely.MultiLineString:
    section = BRepAlgoAPI_Section(shape.wrapped, plane.toPln())
    return _sampled(cadquery.Shape.cast(section.Shape()).Edges(), plane)


def _sampled(edges: Sequence[cadquery.Edge], plane: cadquery.Plane) -> shapely.MultiLineString:
    """Edges as lines on a plane. Each ends on its vertices, so that neighbours meet exactly."""
    axes = np.array([plane.xDir.toTuple(), plane.yDir.toTuple()]).T
    lines = []
    for edge in edges:
        samples = GCPnts_TangentialDeflection(BRepAdaptor_Curve(edge.wrapped), 0.2, SAG)
        between = [samples.Value(index).Coord() for index in range(2, samples.NbPoints())]
        first, last = (
            BRep_Tool.Pnt_s(end(edge.wrapped)).Coord() for end in (TopExp.FirstVertex_s, TopExp.LastVertex_s)
        )
        lines.append(shapely.LineString(np.round(np.array([first, *between, last]) @ axes, 8)))
    return shapely.MultiLineString(lines)


def _enclosed(lines: shapely.MultiLineString) -> BaseGeometry:
    area = shapely.build_area(lines)
    if area.is_empty:
        raise ValueError("the section's edges enclose nothing")
    return area


def _profile(shape: shapes.Shape) -> BaseGeometry:
    """Wherever there is material at any height. Cuts from the side come later, and are left out."""
    layers = [(layer, shapes.adds_material(feature)) for feature in shape for layer in _layers(feature)]
    levels = sorted({round(level, 6) for layer, _ in layers for level in (layer.bottom, layer.top)})
    middles = [(low + high) / 2 for low, high in pairwise(levels)]
    remains = (
        _left_of(layer, [cut for cut, adding in layers[index:] if not adding], middles)
        for index, (layer, adds) in enumerate(layers)
        if adds
    )
    return _without_slivers(shapely.union_all(list(remains)))


def _left_of(layer: _Layer, cuts: list[_Layer], heights: list[float]) -> BaseGeometry:
    """A layer's area, less what the cuts take away at every one of the heights that lie within it."""
    shapely.prepare(layer.area)
    cuts = [cut for cut in cuts if layer.area.intersects(cut.area)]
    at_heights = {
        frozenset(index for index, cut in enumerate(cuts) if cut.bottom < height < cut.top): None
        for height in heights
        if layer.bottom < height < layer.top
    }
    # A height leaves nothing more if another has none but its cuts.
    fewest = (each for each in at_heights if not any(other < each for other in at_heights))
    taken = [shapely.union_all([cuts[index].area for index in sorted(each)]) for each in fewest]
    return layer.area.difference(shapely.intersection_all(taken)) if taken else shapely.Polygon()


def _without_slivers(area: BaseGeometry) -> BaseGeometry:
    """Drops the pieces and holes left where two features divide the same curve differently."""

    def is_real(ring: shapely.LinearRing) -> bool:
        return bool(shapely.Polygon(ring).area > SAG * ring.length)

    pieces = [piece for piece in shapely.get_parts(area) if piece.area and is_real(piece.exterior)]
    return shapely.MultiPolygon(
        [(piece.exterior, [hole for hole in piece.interiors if is_real(hole)]) for piece in pieces]
    )


def _along_z(direction: shapes.Vector) -> bool:
    return math.hypot(*direction[:2]) < 1e-9


def _polygon(points: Points) -> shapely.Polygon:
    return shapely.Polygon(as_coordinates(points))


def _disc(diameter: float, center: complex = 0j) -> shapely.Polygon:
    return _polygon(sample_path(circle_path(center, diameter / 2), SAG)) if diameter else shapely.Polygon()


def _stepped(
    steps: Sequence[shapes.Step], start: shapes.Vector, sense: float, adds: bool
) -> Iterator[_Layer]:
    """A cone counts at the end which leaves the most material."""
    levels = accumulate((math.copysign(step.length, sense) for step in steps), initial=start[2])
    for step, ends in zip(steps, pairwise(levels), strict=True):
        diameters = (step.diameter, step.diameter if step.end_diameter is None else step.end_diameter)
        yield _Layer(_disc(max(diameters) if adds else min(diameters), complex(*start[:2])), *sorted(ends))


def _layers(feature: shapes.Feature) -> Iterator[_Layer]:
    match feature:
        case shapes.Turned(steps, start):
            yield from _stepped(steps, (0, 0, start), 1, adds=True)
        case shapes.Bore(steps, start, direction) if _along_z(direction):
            yield from _stepped(steps, start, direction[2], adds=False)
        case shapes.Holes(mouths, direction, diameter, depth) if _along_z(direction):
            wide, deep = feature.counterbore or (diameter, depth)
            for level in sorted({mouth[2] for mouth in mouths}):
                centers = [complex(x, y) for x, y, z in mouths if z == level]
                for size, length in {(diameter, depth), (wide, deep)}:
                    area = shapely.union_all([_disc(size, center) for center in centers])
                    yield _Layer(area, *sorted((level, level + math.copysign(length, direction[2]))))
        case shapes.Pad() | shapes.Pocket() | shapes.Keyway() | shapes.Hexagon() | shapes.Broached():
            (body,) = bodies_of(feature)
            assert isinstance(body, Prism)
            area = _polygon(sample_loop(body.outline, SAG) * complex(*body.across[:2])).buffer(0)
            yield _Layer(area, body.start[2], body.start[2] + body.height)
        case shapes.Revolved(points):
            radii, heights = zip(*points, strict=True)
            yield _Layer(_disc(2 * max(radii)).difference(_disc(2 * min(radii))), min(heights), max(heights))
        case shapes.FaceRecess(inner, outer, floor, mouth):
            yield _Layer(_disc(outer).difference(_disc(inner)), *sorted((floor, mouth)))
        case shapes.Teeth(gear, start):
            yield _Layer(_tooth_section(gear), start, start + gear.face_width)


def _tooth_section(gear: shapes.Toothed) -> BaseGeometry:
    """A worm wheel in its mid-plane; any other gear on its lower face."""
    if isinstance(gear, Outlined):
        return _polygon(sample_loop(gear.outline(), SAG))
    if isinstance(gear, CylindricalGear) and not gear.crowning:
        return _lower_face(gear)
    solid = build_solid((shapes.Teeth(gear),))
    if isinstance(gear, WormWheel):
        return _middle_of_wheel(solid, gear)
    faces = (face for face in solid.Faces() if face.geomType() == "PLANE")
    lowest = min(faces, key=lambda face: _corners(face)[:, 2].max())
    return _enclosed(_sampled(lowest.Edges(), cadquery.Plane((0, 0, 0), (1, 0, 0))))


def _lower_face(gear: CylindricalGear) -> BaseGeometry:
    """One pitch of the curves from which the solid is made, repeated."""
    curves = map(kernel_curve, (tip_land(gear), *gap_outline(gear)))
    edges = [cadquery.Edge(BRepBuilderAPI_MakeEdge(curve).Edge()) for curve in curves]
    lines = _sampled(edges, cadquery.Plane((0, 0, 0), (1, 0, 0))).geoms
    pitch = np.concatenate([as_points(line.coords)[:-1] for line in lines])
    turns = math.radians(gear.twist(-gear.face_width / 2)) + math.tau * np.arange(gear.teeth) / gear.teeth
    teeth = _polygon(np.outer(np.exp(1j * turns), pitch).ravel())
    return _disc(gear.outside_diameter).difference(teeth) if gear.internal else teeth


def _middle_of_wheel(solid: cadquery.Solid, wheel: WormWheel) -> BaseGeometry:
    """Cuts the faces of one pitch and repeats the cut: the kernel takes seconds over the whole wheel."""
    pitch = math.tau / wheel.teeth
    # The sector starts a little off +X, where the middle of a gap lies.
    faces = [
        face
        for face in solid.Faces()
        if face.geomType() != "PLANE"
        and (cmath.phase(complex(*_corners(face)[:, :2].mean(axis=0))) - pitch / 997) % math.tau < pitch
    ]
    plane = cadquery.Plane((0, 0, wheel.face_width / 2), (1, 0, 0))
    chain = shapely.line_merge(_section(cadquery.Compound.makeCompound(faces), plane))
    if not isinstance(chain, shapely.LineString):
        return _enclosed(_section(solid, plane))
    points = as_points(chain.coords)
    turns = np.exp(1j * math.copysign(pitch, cmath.phase(points[-1] / points[0])) * np.arange(wheel.teeth))
    return _polygon(np.outer(turns, points[:-1]).ravel())


def _corners(face: cadquery.Face) -> Floats:
    vertices = map(TopoDS.Vertex, sub_shapes(face.wrapped, TopAbs_VERTEX))
    return np.array([BRep_Tool.Pnt_s(vertex).Coord() for vertex in vertices])
