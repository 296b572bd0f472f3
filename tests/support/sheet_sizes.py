"""Measures solids, so that a sheet's dimensions can be looked for on them."""

import math
import re
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_SurfaceType

from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.parts import shapes

TOLERANCE = 1e-3  # mm or degrees


@dataclass
class Measured:
    """What can be measured on a solid. `levels` are positions along X, Y and Z."""

    diameters: list = field(default_factory=list)
    radii: list = field(default_factory=list)
    angles: list = field(default_factory=list)
    lengths: list = field(default_factory=list)
    levels: tuple = field(default_factory=lambda: ([], [], []))

    def has(self, kind, value, tolerance=TOLERANCE):
        if kind == "length" and any(_apart(levels, value, tolerance) for levels in self.levels):
            return True
        own = {"diameter": self.diameters, "radius": self.radii, "angle": self.angles, "length": self.lengths}
        return bool((np.abs(np.subtract(own[kind], value)) < tolerance).any())


def _apart(levels, distance, tolerance):
    levels = np.unique(np.round(levels, 5))
    return bool((np.abs(levels[:, None] - levels - distance) < tolerance).any())


def _surfaces(solid, kind):
    adaptors = (BRepAdaptor_Surface(face.wrapped) for face in solid.Faces())
    return [each for each in adaptors if each.GetType() == getattr(GeomAbs_SurfaceType, f"GeomAbs_{kind}")]


def _axes(solid):
    """The point, direction and radius of each cylinder."""
    cylinders = (each.Cylinder() for each in _surfaces(solid, "Cylinder"))
    return [
        (np.array(each.Location().Coord()), np.array(each.Axis().Direction().Coord()), each.Radius())
        for each in cylinders
    ]


def _planes(solid):
    """The point and normal of each plane."""
    planes = (each.Plane() for each in _surfaces(solid, "Plane"))
    return [(np.array(each.Location().Coord()), np.array(each.Axis().Direction().Coord())) for each in planes]


def measure_part(solid, shape):
    """The sizes of a part. Three have no edge on it, and come from `shape`: where a fit changes along one
    diameter, a thread's major diameter, and a bevel's pitch cone."""
    found = Measured()
    corners = np.array([BRep_Tool.Pnt_s(vertex.wrapped).Coord() for vertex in solid.Vertices()])
    found.diameters += list(2 * np.hypot(*corners[:, :2].T))
    for axis, levels in enumerate(found.levels):
        levels.extend(corners[:, axis])
    # A bevel's face cone runs from its widest corner to another.
    rings = np.hypot(*corners[:, :2].T) * 1j + corners[:, 2]
    found.angles += list(np.abs(np.angle(rings - rings[rings.imag.argmax()], deg=True)))
    axes = _axes(solid)
    for point, direction, radius in axes:
        found.diameters.append(2 * radius)
        found.radii.append(radius)
        for axis in np.flatnonzero(np.abs(direction) < 1e-9):
            found.levels[axis].append(point[axis])
        for other, way, _ in axes:  # Centre distances.
            if abs(way @ direction) > 1 - 1e-9:
                found.lengths.append(np.linalg.norm(np.cross(other - point, direction)))
    for torus in (each.Torus() for each in _surfaces(solid, "Torus")):
        found.radii.append(torus.MinorRadius())
        found.diameters.append(2 * (torus.MajorRadius() - torus.MinorRadius()))
    rims = (edge for face in solid.Faces() if face.geomType() == "CONE" for edge in face.Edges())
    found.diameters += [2 * edge.radius() for edge in rims if edge.geomType() == "CIRCLE"]
    found.angles += [abs(math.degrees(each.Cone().SemiAngle())) for each in _surfaces(solid, "Cone")]

    # Keyseats, keyways and hexagons: across two flats, or from a flat to the far side of a cylinder.
    flats = {round(abs(point @ normal), 6) for point, normal in _planes(solid) if abs(normal[2]) < 1e-9}
    radii = {round(radius, 6) for point, _, radius in axes if math.hypot(*point[:2]) < 1e-6}
    found.lengths += [flat + other for flat in flats for other in (flat, *radii)]
    box = Bnd_Box()
    for edge in solid.Edges():
        curve = BRepAdaptor_Curve(edge.wrapped)
        if curve.GetType() in (GeomAbs_CurveType.GeomAbs_Line, GeomAbs_CurveType.GeomAbs_Circle):
            BRepBndLib.AddOptimal_s(edge.wrapped, box, False, False)
        if (
            curve.GetType() == GeomAbs_CurveType.GeomAbs_Circle
            and abs(curve.Circle().Axis().Direction().Z()) < 1e-9
        ):
            center, radius = curve.Circle().Location().Z(), curve.Circle().Radius()
            found.levels[2].extend((center - radius, center + radius))
    box.Update(*corners.min(axis=0), *corners.max(axis=0))
    for axis, levels in enumerate(found.levels[:2]):
        levels += [0, box.CornerMin().Coord()[axis], box.CornerMax().Coord()[axis]]
    _add_unmarked(found, shape)
    return found


def _add_unmarked(found, shape):
    for feature in shape:
        if isinstance(feature, shapes.Turned | shapes.Bore):
            start, sense = (
                (feature.start, 1)
                if isinstance(feature, shapes.Turned)
                else (feature.start[2], feature.direction[2])
            )
            found.levels[2].extend(accumulate((sense * step.length for step in feature.steps), initial=start))
            for step in feature.steps:
                if (major := re.match(r"M([\d.]+)", step.thread)) and found.has("diameter", step.diameter):
                    found.diameters.append(float(major[1]))
        if isinstance(feature, shapes.Holes) and (major := re.match(r"M([\d.]+)", feature.thread)):
            found.diameters += [float(major[1])] * found.has("diameter", feature.diameter)
        if isinstance(feature, shapes.Teeth) and isinstance(feature.gear, BevelGear):
            found.angles.append(feature.gear.pitch_angle)
            found.levels[2].append(feature.start + feature.gear.mounting_distance)


def measure_machine(instances, solids, meshes):
    """The axes and faces of the placed `solids`, and the extents of all the placed `meshes`."""
    found = Measured()
    own = {name: (_axes(solid), _planes(solid)) for name, solid in solids.items()}
    lows, highs, origins = [], [], {}
    for instance in instances:
        turn, shift = instance.matrix[:3, :3], instance.matrix[:3, 3]
        points = meshes[instance.part.name].vertices @ turn.T + shift
        spread = 0.0
        if any(hasattr(each, "gear") for each in instance.part.shape) and not instance.travel:
            # A gear needs the room that it turns in.
            x, y, z = meshes[instance.part.name].vertices.T
            points = np.outer(z, turn[:, 2]) + shift
            spread = np.outer(np.hypot(x, y), np.hypot(turn[:, 0], turn[:, 1]))
        lows.append((points - spread).min(axis=0))
        highs.append((points + spread).max(axis=0))
        for feature in instance.part.shape:  # A seat may end where only its fit changes.
            found.lengths += [step.length for step in getattr(feature, "steps", ()) if step.fit]
        axes, planes = own.get(instance.part.name, ((), ()))
        for point, direction, radius in ((np.zeros(3), (0, 0, 1), 0), *axes):
            found.diameters.append(2 * radius)
            point, direction = turn @ point + shift, turn @ direction
            origins.setdefault((instance.part.name, round(radius, 4)), []).append(
                point - direction * (point @ direction)
            )
            for axis in np.flatnonzero(np.abs(direction) < 1e-9):
                found.levels[axis].append(point[axis])
        for point, normal in planes:
            for axis in np.flatnonzero(np.abs(turn @ normal) > 1 - 1e-9):
                found.levels[axis].append((turn @ point + shift)[axis])
    for ring in map(np.array, origins.values()):
        found.diameters += list(
            2 * np.linalg.norm(ring - np.unique(ring.round(5), axis=0).mean(axis=0), axis=1)
        )
    frames = np.array([instance.matrix for instance in instances if instance.turns]).reshape(-1, 4, 4)
    offsets = np.cross(frames[:, None, :3, 3] - frames[:, :3, 3], frames[:, :3, 2])
    found.lengths += list(np.linalg.norm(offsets, axis=2).ravel())
    extents = np.max(highs, axis=0) - np.min(lows, axis=0)
    found.lengths += [
        *(extents - TOLERANCE).round(1),
        *(extents + TOLERANCE).round(1),
    ]  # A tie goes either way.
    return found
