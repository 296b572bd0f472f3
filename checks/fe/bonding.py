"""A housing's parts as one plain solid, in mm. Of finite elements, only this needs the CAD kernel."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
from manifold3d import Manifold, Mesh64, OpType

from gearwright.assemblies.placement import axis_frame
from gearwright.geometry.meshing import mesh_solid
from gearwright.geometry.solids import build_solid
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.blanks import without_teeth
from gearwright.sizing.parts.part import Part

_SMALLEST_HOLE = 25.0  # that is kept, unless a bearing sits in it


def bonded_solid(parts: list[tuple[Part, axes.Axis]], pilots: Collection[float] = ()) -> Manifold:
    """The parts as one, without their small holes, chamfers and teeth; but with motors' `pilots`."""
    solids = {}
    for name, part in {part.name: part for part, _ in parts}.items():
        mesh = mesh_solid(build_solid(tuple(_plain(part.shape, pilots))))
        solids[name] = Manifold(Mesh64(np.array(mesh.vertices), np.array(mesh.faces, dtype=np.uint64)))
    placed = [solids[part.name].transform(axis_frame(frame)[:3]) for part, frame in parts]
    return Manifold.batch_boolean(placed, OpType.Add)


def _plain(shape: shapes.Shape, pilots: Collection[float]) -> Iterator[shapes.Feature]:
    for feature in without_teeth(shape):
        if isinstance(feature, shapes.Turned | shapes.Bore):
            yield replace(
                feature, steps=tuple(replace(each, chamfer=0.0, fillet=0.0) for each in feature.steps)
            )
        elif not isinstance(feature, shapes.Holes) or feature.diameter in pilots or not _is_small(feature):
            yield feature


def _is_small(holes: shapes.Holes) -> bool:
    fastens = bool(holes.thread) or holes.role == "screw holes"
    return holes.role != "bearing seat" and (fastens or holes.diameter < _SMALLEST_HOLE)
