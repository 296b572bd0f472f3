"""A shape's volume and extent from its features alone, in mm.

Each body's volume is exact. Where it meets earlier ones, the share of it that changes anything is counted
on an even scatter of points. Teeth count as a smooth rim that holds as much metal.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import sample_loop
from gearwright.sizing.parts.blanks import Involute, Line, Straight, Throated, tooth_lines
from gearwright.sizing.parts.bodies import Body, Prism, band_outline, bodies_of
from gearwright.sizing.parts.outlines import Outlined, Vertex
from gearwright.sizing.parts.regions import SAG, Floats, Region

_POINTS = 4000  # shared among a shape's bodies by volume
_FEWEST_POINTS = 32


@lru_cache(maxsize=256)  # A search weighs the same parts in several trains, and its report does again.
def shape_volume(shape: shapes.Shape) -> float:
    """The volume in mm³: exact where bodies lie wholly in or out of each other, and else to about 1 %.

    >>> tube = shapes.Turned((shapes.Step(20, 10),)), shapes.Bore((shapes.Step(10, 10),))
    >>> round(shape_volume(tube) / math.pi, 6)
    750.0
    """
    regions = [
        (Region(body), shapes.adds_material(feature)) for feature in shape for body in _smoothed(feature)
    ]
    (first, _), *later = regions
    if not later:
        return first.volume
    gross = sum(region.volume for region, _ in later)
    scatters = [region.scatter(_FEWEST_POINTS + _POINTS * region.volume / gross) for region, _ in later]
    starts = np.cumsum([0, *(scatter.shape[1] for scatter in scatters)])
    points = np.concatenate(scatters, axis=1)
    # Whether there is material at each point just before its own body applies.
    filled = np.zeros(starts[-1], dtype=bool)
    for (region, adds), start in zip(regions[:-1], starts, strict=False):
        filled[start + region.holding(points[:, start:], filled[start:] != adds)] = adds
    changes = (
        region.volume * (adds - filled[start:end].mean())
        for (region, adds), start, end in zip(later, starts, starts[1:], strict=False)
        if end > start
    )
    return first.volume + float(sum(changes))


def shape_bounds(shape: shapes.Shape, placements: Floats) -> Floats:
    """The low and the high corner of the box round a shape in all its `placements`, each a 4×4 matrix.

    It holds all that the features add, even what a later one cuts off, and a gear's whole tip circle.
    """
    added = [body for feature in shape if shapes.adds_material(feature) for body in bodies_of(feature)]
    axes, shifts = placements[:, :3, :3].reshape(-1, 3), placements[:, :3, 3]
    ends = np.concatenate([Region(body).extent(axes).reshape(2, -1, 3) + shifts for body in added], axis=1)
    return np.array([ends[0].min(axis=0), ends[1].max(axis=0)])


def _smoothed(feature: shapes.Feature) -> list[Body]:
    """The feature's bodies, with any teeth spread out evenly."""
    match feature:
        case shapes.DogTeeth(count, height=height, land=land, ramp=ramp, rise=rise):
            feature = replace(feature, height=height * count * (land + (ramp + rise) / 2) / 360)
        case shapes.Teeth(gear) if not isinstance(gear, Straight):
            feature = shapes.Revolved(_mean_section(feature))
        case shapes.Teeth(gear):
            (bar,) = bodies_of(feature)
            depth = gear.tip_diameter - gear.root_diameter
            tips = [vertex._replace(y=vertex.y - depth / 2) for vertex in bar.outline[2:]]
            return [replace(bar, outline=[*bar.outline[:2], *tips])]
        case shapes.Band(_, section, inside):
            (whole,) = bodies_of(feature)
            assert isinstance(whole, Prism)
            thickness = _area([Vertex(*point) for point in section]) / whole.height
            hole = [Vertex(*each) for each in inside] or band_outline(feature, max(section)[0] - thickness)
            rim = sample_loop(whole.outline, SAG)
            hollow = sample_loop(hole, SAG)[::-1]
            return [replace(whole, outline=[Vertex(each.real, each.imag) for each in (*rim, *hollow)])]
    return bodies_of(feature)


def _mean_section(teeth: shapes.Teeth) -> Line:
    """The blank, turned down to where the teeth left above would just fill the gaps left below."""
    gear, lines = teeth.gear, tooth_lines(teeth)
    if isinstance(gear, Outlined):
        mean = math.sqrt(_area(gear.outline()) / math.pi)
        return tuple((min(radius, mean), z) for radius, z in lines.blank)
    tips, roots = np.array(lines.tip), np.array(lines.root)
    if isinstance(gear, Throated):
        roots = np.column_stack([np.interp(tips[:, 1], roots[:, 1], roots[:, 0]), tips[:, 1]])
    share = _tooth_share(gear)
    radii = np.sqrt(share * tips[:, 0] ** 2 + (1 - share) * roots[:, 0] ** 2)
    heights = (tips[:, 1] + roots[:, 1]) / 2
    middles = dict(zip(lines.tip, zip(radii, heights, strict=True), strict=True))
    return tuple(middles.get(point, point) for point in lines.blank)


def _tooth_share(gear: shapes.Toothed) -> float:
    """How much of the ring between their roots and tips the teeth fill: about half, if not involutes."""
    if not isinstance(gear, Involute):
        return 0.5
    diameters = np.append(np.linspace(gear.root_diameter, gear.tip_diameter, 40), gear.pitch_diameter)
    rolls = np.sqrt(np.maximum((diameters / gear.base_diameter) ** 2 - 1, 0))
    involutes = (rolls - np.arctan(rolls)) * (-1 if gear.internal else 1)
    half_angles = gear.thickness / gear.pitch_diameter + involutes[-1] - involutes[:-1]
    return float(np.average(half_angles, weights=diameters[:-1])) * gear.teeth / math.pi


def _area(outline: list[Vertex]) -> float:
    return Region(Prism(outline, (0.0, 0.0, 0.0), 1.0)).volume
