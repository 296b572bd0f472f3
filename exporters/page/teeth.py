"""A picture of each tooth mesh: a section through both parts' own meshes, about the pitch point."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np
import shapely
import trimesh

from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.motion import inverse
from gearwright.assemblies.placement import Matrix, moved
from gearwright.exporters.playback import tooth_count
from gearwright.sizing.core.plots import Plot, Series
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.mesh_plots import contact_path, pitch_circles, sliding_plot
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.elements.gears.worm.gear import Worm, WormWheel
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.shapes import Teeth, Toothed

_HALF_WIDTH, _HALF_HEIGHT = 6.25, 4.0  # of the picture, in modules
_Z = np.array([0.0, 0.0, 1.0])
_TRANSVERSE = "Transverse section at mid-face, as modelled."


@dataclass(frozen=True)
class _Member:
    """Teeth, and their own frame in the machine."""

    instance: Instance
    gear: Toothed
    frame: Matrix


@dataclass(frozen=True)
class _Plane:
    """A plane through the pitch point, in the first member's frame. `up` leads away from that member."""

    point: Floats
    up: Floats
    normal: Floats
    module: float
    note: str
    pair: CylindricalPair | None = None


def mesh_plots(machine: Machine, meshes: Mapping[str, trimesh.Trimesh]) -> list[Plot]:
    """The plots of each pair of gears that mesh, and of each sprocket. Like planets share theirs."""
    instances = {instance.name: instance for instance in machine.instances}
    distinct: dict[tuple[str, str], tuple[Instance, Instance]] = {}
    for engagement in machine.engagements:
        first, second = instances[engagement.first], instances[engagement.second]
        distinct.setdefault((first.part.name, second.part.name), (first, second))
    plots = []
    for first, second in distinct.values():
        for members in product(_members(first), _members(second)):
            for own, mate in permutations(members):
                if plane := _section_plane(own.gear, mate.gear, inverse(own.frame) @ mate.frame):
                    plots += _plots(own, mate.instance.part.name, [mate.instance], plane, meshes)
                    break
    return [*plots, *_wrap_plots(machine, meshes)]


def _members(instance: Instance) -> Iterator[_Member]:
    for feature in instance.part.shape:
        if isinstance(feature, Teeth):
            yield _Member(instance, feature.gear, instance.matrix @ moved(z=feature.start))


def _section_plane(gear: Toothed, mate: Toothed, place: Matrix) -> _Plane | None:
    """Where to cut two sets of teeth, the mate's at `place` in the gear's frame; None unless they mesh."""
    axis = place[:3, 2]
    middle = place[:3, 3] + axis * mate.face_width / 2
    match gear, mate:
        case CylindricalGear(internal=False), CylindricalGear():
            low = max(0.0, middle[2] - mate.face_width / 2)
            high = min(gear.face_width, middle[2] + mate.face_width / 2)
            if low >= high or not math.isclose(gear.module, mate.module):
                return None
            pair = CylindricalPair(gear, mate, math.hypot(*middle[:2]), gear.thinning + mate.thinning)
            up = mate.sign * _radial(middle)
            point = up * gear.base_diameter / 2 / math.cos(pair.working_angle) + _Z * (low + high) / 2
            return _Plane(point, up, _Z, gear.module, _TRANSVERSE, pair)
        case CylindricalGear(), Rack():
            up = -place[:3, 1]
            point = up * gear.pitch_diameter / 2 + _Z * gear.face_width / 2
            return _Plane(point, up, _Z, gear.module, _TRANSVERSE)
        case Worm(), WormWheel():
            up = _radial(middle)
            point = up * gear.pitch_diameter / 2 + _Z * middle[2]
            return _Plane(point, up, axis, gear.module, "Section in the wheel's mid-plane, as modelled.")
        case BevelGear(), BevelGear():
            radius, height = gear.point(gear.face_width / 2, 0)
            apex = _Z * gear.mounting_distance
            # Both axes point at the apex, so the pitch line lies on the side from which the mate's comes.
            point = -radius * _radial(axis) + _Z * height
            normal = (point - apex) / np.linalg.norm(point - apex)
            up = np.cross(normal, np.cross(_Z, _radial(point)))
            module = gear.module * gear.mean_diameter / gear.pitch_diameter
            note = "Section square to the pitch line at mid-face, as modelled."
            return _Plane(point, up, normal, module, note)
    return None


def _radial(vector: Floats) -> Floats:
    """The direction of a vector's part that is square to Z."""
    angle = math.atan2(vector[1], vector[0])
    return np.array([math.cos(angle), math.sin(angle), 0.0])


def _wrap_plots(machine: Machine, meshes: Mapping[str, trimesh.Trimesh]) -> Iterator[Plot]:
    """The teeth of each sprocket or pulley, in the middle of the arc that its chain or belt wraps."""
    instances = {instance.name: instance for instance in machine.instances}
    for wheels in dict.fromkeys(one.runs_on for one in machine.instances if len(one.runs_on) > 1):
        band = [one for one in machine.instances if one.runs_on == wheels]
        middle = np.mean([instances[name].matrix[:, 3] for name in wheels], axis=0)
        for wheel in (instances[name] for name in wheels):
            if teeth := tooth_count(wheel):
                own = next(_members(wheel))
                up = -_radial(inverse(own.frame) @ middle)
                # A sprocket of several strands has a gap in the middle of its face.
                width = getattr(own.gear, "tooth_width", own.gear.face_width)
                point = up * own.gear.pitch_diameter / 2 + _Z * width / 2
                plane = _Plane(point, up, _Z, own.gear.pitch_diameter / teeth, _TRANSVERSE)
                yield from _plots(own, "chain" if len(band) > 1 else "belt", band, plane, meshes)


def _plots(
    own: _Member,
    mate_name: str,
    mates: Sequence[Instance],
    plane: _Plane,
    meshes: Mapping[str, trimesh.Trimesh],
) -> list[Plot]:
    frame = np.eye(4)
    frame[:3] = np.column_stack([np.cross(plane.up, plane.normal), plane.up, plane.normal, plane.point])
    to_plane = inverse(own.frame @ frame)
    names = own.instance.part.name, mate_name
    half = plane.module * _HALF_WIDTH, plane.module * _HALF_HEIGHT
    series = []
    for name, pieces in zip(names, ([own.instance], mates), strict=True):
        sections = (_section(meshes[one.part.name], to_plane @ one.matrix, half) for one in pieces)
        x, y = np.vstack([np.empty((0, 2)), *(loop for section in sections for loop in section)]).T
        series.append(Series(name, x, y, "shape"))
    if plane.pair:
        series += [contact_path(plane.pair), pitch_circles(plane.pair, *half)]
    series.append(Series("pitch point", [0.0], [0.0], "points"))
    labels = "Along the pitch line, mm", "Across the pitch line, mm"
    picture = Plot(f"Mesh of {names[0]} and {names[1]}", *labels, tuple(series), plane.note, true_shape=True)
    return [picture, sliding_plot(plane.pair, names)] if plane.pair else [picture]


def _section(mesh: trimesh.Trimesh, matrix: Matrix, half: tuple[float, float]) -> list[Floats]:
    """The loops in which z = 0 cuts a placed mesh, within a window. Each ends in a point that is NaN."""
    points = matrix[:3, :3] @ np.asarray(mesh.vertices).T + matrix[:3, 3:]
    corners = np.asarray(mesh.faces).T
    above = (points[2] > 0)[corners]
    corners = corners.compress(above.any(axis=0) & ~above.all(axis=0), axis=1)
    # Two sides of each of those cross the plane. Their ends are put in order, so that neighbours agree.
    sides = np.sort([corners.T, corners[[1, 2, 0]].T], axis=0)
    start, end = points[:, sides[:, (points[2, sides[0]] > 0) != (points[2, sides[1]] > 0)]].swapaxes(0, 1)
    crossings = (start + (end - start) * start[2] / (start[2] - end[2]))[:2].T.round(9).reshape(-1, 2, 2)
    area = shapely.build_area(shapely.line_merge(shapely.multilinestrings(shapely.linestrings(crossings))))
    shown = shapely.make_valid(area).intersection(shapely.box(-half[0], -half[1], *half))
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shown.simplify(half[0] / 5000))))
    return [np.vstack([shapely.get_coordinates(ring)[:-1], [np.nan, np.nan]]) for ring in rings]
