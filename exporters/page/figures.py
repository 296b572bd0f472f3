"""What the report's page shows of a machine's solids."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle

import numpy as np
import trimesh

from gearwright.assemblies.instructions import instructions
from gearwright.assemblies.machine import Machine
from gearwright.checks.bodies import box_round, moved_points
from gearwright.checks.inspection import Inspection
from gearwright.exporters.colors import STEEL, Color, part_color
from gearwright.exporters.page.report import Figures
from gearwright.exporters.page.scene import Piece, Scene
from gearwright.exporters.page.teeth import mesh_plots
from gearwright.exporters.page.view import view
from gearwright.exporters.playback import stroke, tracks_of
from gearwright.exporters.report import mass_values

_HOUSING_SIZE = 0.2  # of the machine's diagonal; a smaller part that stands still hides little
_TINTS = ((0.36, 0.54, 0.76), (0.74, 0.70, 0.58), (0.40, 0.64, 0.60), (0.58, 0.55, 0.72), (0.62, 0.70, 0.50))


def machine_figures(machine: Machine, inspection: Inspection) -> Figures:
    """The 3D view and the plots of the tooth meshes. The sheets are drawn elsewhere."""
    meshes = inspection.meshes
    overlaps = [(found.first, found.second, found.volume) for found in inspection.interferences]
    shown = view(replace(machine_scene(machine, meshes), interferences=overlaps))
    values = mass_values("assembly", inspection.whole)
    return Figures(shown, mesh_plots(machine, meshes), machine.parts, [*instructions(machine)], values)


def machine_scene(machine: Machine, meshes: Mapping[str, trimesh.Trimesh]) -> Scene:
    """The machine's pieces with their colours and motion, from its parts' meshes by name."""
    housing = _housing_pieces(machine, meshes)
    pieces = [
        Piece(one.name, one.part.name, one.matrix, one.turns, one.rides_on, one.travel, one.name in housing)
        for one in machine.instances
    ]
    return Scene(meshes, pieces, (), _colors(machine), stroke(machine.instances, meshes), tracks_of(machine))


def _colors(machine: Machine) -> dict[str, Color]:
    """Each part's own; but gears that would all be plain steel are tinted, so that a mesh can be made out."""
    colors = {name: part_color(part) for name, part in machine.parts.items()}
    part_of = {one.name: one.part.name for one in machine.instances}
    gears = dict.fromkeys(part_of[name] for each in machine.engagements for name in (each.first, each.second))
    return colors | dict(zip((name for name in gears if colors[name] == STEEL), cycle(_TINTS)))


def _housing_pieces(machine: Machine, meshes: Mapping[str, trimesh.Trimesh]) -> set[str]:
    """The large made pieces without teeth that stand still, in a machine that has gears to look at."""
    toothed = {name for each in machine.engagements for name in (each.first, each.second)}
    if not toothed:
        return set()
    boxes = {name: box_round(np.asarray(mesh.vertices)) for name, mesh in meshes.items()}
    corners = {name: trimesh.bounds.corners(box) for name, box in boxes.items()}
    points = np.vstack([moved_points(corners[one.part.name], one.matrix) for one in machine.instances])
    least = _HOUSING_SIZE * np.linalg.norm(np.ptp(points, axis=0))
    still = (one for one in machine.instances if not (one.turns or one.travel or one.rides_on or one.runs_on))
    large = {one.name for one in still if not one.part.bought and math.dist(*boxes[one.part.name]) > least}
    return large - toothed
