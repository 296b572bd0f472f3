"""Shapes a gear's body, or the shaft that it is cut on, apart from its teeth.

A boolean tests its tools against every face whose box they meet, and a web's recess or a shaft's step meets
those of all the teeth. So the other features are applied to a plain core, whose faces then replace the
middle of the toothed solid. A splined or keyed bore likewise stands in as a plain one.
"""

import math
from collections.abc import Iterator

import cadquery
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Plane
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_VERTEX, TopAbs_WIRE
from OCP.TopoDS import TopoDS, TopoDS_Shape

from gearwright.geometry.gears.patches import BUILDER, solid_of
from gearwright.geometry.topology import sub_shapes
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.worm.gear import Worm, WormWheel
from gearwright.sizing.parts import shapes

_LEAST_RIM = 0.02  # mm, between the features and the roots
_SAME = 1e-5  # mm
_EDGES_OF_A_CYLINDER = 4  # two circles, and its seam twice
_APART_FROM_BORES = shapes.Turned | shapes.Teeth | shapes.FaceRecess | shapes.Revolved | shapes.Holes


def core_for(teeth: shapes.Teeth, others: shapes.Shape) -> shapes.Turned | None:
    """A cylinder to stand in for flat-faced external teeth, if the others lie inside their roots or apart."""
    gear = teeth.gear
    if not (isinstance(gear, Worm | WormWheel) or (isinstance(gear, CylindricalGear) and not gear.internal)):
        return None
    span = teeth.start - _LEAST_RIM, teeth.start + gear.face_width + _LEAST_RIM
    reach = max(_reach(feature, span) for feature in others)
    if reach > gear.root_diameter / 2 - _LEAST_RIM:
        return None
    return shapes.Turned((shapes.Step(reach + gear.root_diameter / 2, gear.face_width),), teeth.start)


def hole_for(bore: shapes.Bore, spline: shapes.Broached, others: shapes.Shape) -> shapes.Bore | None:
    """A plain bore to stand in for a splined one, if no other feature can come between the two."""
    widest = max(spline.major_diameter, 2 * _reach(bore, (-math.inf, math.inf)))
    if not all(isinstance(each, _APART_FROM_BORES) for each in others):
        return None
    return shapes.Bore((shapes.Step(widest + _LEAST_RIM, spline.length),), (0.0, 0.0, spline.start))


def keyed_hole_for(
    bore: shapes.Bore, keyways: list[shapes.Keyway], others: shapes.Shape
) -> shapes.Bore | None:
    """The same for a bore in a webbed wheel, with keyways from end to end."""
    length = sum(step.length for step in bore.steps)
    start = bore.start[2] - length * (bore.direction[2] < 0)
    through = all(abs(each.start - start) + abs(each.length - length) < 1e-9 for each in keyways)
    webbed = any(isinstance(each, shapes.FaceRecess) for each in others)
    if not (through and webbed and all(isinstance(each, _APART_FROM_BORES) for each in others)):
        return None
    cuts: shapes.Shape = (bore, *keyways)
    widest = 2 * max(_reach(each, (-math.inf, math.inf)) for each in cuts)
    return shapes.Bore((shapes.Step(widest + _LEAST_RIM, length),), (0.0, 0.0, start))


def spliced(
    detailed: cadquery.Solid, shaped: cadquery.Solid, plain: shapes.Turned | shapes.Bore
) -> cadquery.Solid | None:
    """`shaped`, with the sides of `detailed` in place of its `plain` cylinder.

    None unless that cylinder is whole, and each end of both is one flat face.
    """
    hollow, (step,) = isinstance(plain, shapes.Bore), plain.steps
    start = plain.start[2] if isinstance(plain, shapes.Bore) else plain.start
    levels = start, start + step.length

    def on_cylinder(x: float, y: float, z: float) -> bool:
        return abs(math.hypot(x, y) - step.diameter / 2) < _SAME and levels[0] - _SAME < z < levels[1] + _SAME

    faces, ends, sides = [], {}, 0
    for face in sub_shapes(shaped.wrapped, TopAbs_FACE):
        if not any(on_cylinder(*corner) for corner in _corners(face)):
            faces.append(face)
        elif (level := _level(face, levels)) is not None:
            ends[level] = face
        else:
            sides += len(list(sub_shapes(face, TopAbs_EDGE)))
    if sides != _EDGES_OF_A_CYLINDER:
        return None
    for face in sub_shapes(detailed.wrapped, TopAbs_FACE):
        if (level := _level(face, levels)) is None:
            faces.append(face.Reversed() if hollow else face)
            continue
        if (end := ends.pop(level, None)) is None:
            return None
        kept = [wire for wire in sub_shapes(end, TopAbs_WIRE) if not on_cylinder(*next(_corners(wire)))]
        joined = (end if hollow else face).EmptyCopied()
        for wire in (*(wire.Reversed() if hollow else wire for wire in sub_shapes(face, TopAbs_WIRE)), *kept):
            BUILDER.Add(joined, wire)
        faces.append(joined)
    return None if ends else solid_of(faces)


def _corners(shape: TopoDS_Shape) -> Iterator[tuple[float, float, float]]:
    return (BRep_Tool.Pnt_s(TopoDS.Vertex(each)).Coord() for each in sub_shapes(shape, TopAbs_VERTEX))


def _level(face: TopoDS_Shape, levels: tuple[float, float]) -> float | None:
    """Which end a face is, if it is one."""
    if BRepAdaptor_Surface(TopoDS.Face(face), False).GetType() != GeomAbs_Plane:
        return None
    return next((each for each in levels if all(abs(z - each) < _SAME for *_, z in _corners(face))), None)


def _reach(feature: shapes.Feature, span: tuple[float, float]) -> float:
    """How far from the axis a feature goes between two heights, at most; infinite where that is not plain."""

    def between(start: float, length: float, reach: float) -> float:
        return reach if start < span[1] and start + length > span[0] else 0.0

    match feature:
        case shapes.Turned(steps, start):
            reaches = []
            for step in steps:
                reaches.append(between(start, step.length, max(step.diameter, step.end_diameter or 0) / 2))
                start += step.length
            return max(reaches)
        case shapes.Bore(start=(0, 0, _), direction=(0, 0, _)):
            return max(
                max(step.diameter, step.end_diameter or 0) / 2 + step.chamfer for step in feature.steps
            )
        case shapes.Teeth(CylindricalGear() | Worm() as gear, start):
            return between(start, gear.face_width, math.inf)
        case shapes.Keyseat() | shapes.Hexagon(internal=False):
            return between(feature.start, feature.length, math.inf)
        case shapes.FaceRecess() | shapes.DogTeeth():
            return feature.outer_diameter / 2
        case shapes.Keyway():
            return math.hypot(feature.bore_diameter / 2 + feature.depth, feature.width / 2)
        case shapes.Broached():
            return feature.major_diameter / 2
        case shapes.Hexagon():
            return feature.across_corners / 2
        case shapes.Holes(mouths, direction):
            widest = feature.counterbore[0] if feature.counterbore else feature.diameter
            if direction[:2] == (0, 0):
                return max(math.hypot(x, y) for x, y, _ in mouths) + widest / 2
            if direction[2] == 0:
                return max(between(z - widest / 2, widest, math.inf) for _, _, z in mouths)
    return math.inf
