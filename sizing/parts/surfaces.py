"""The cylinders and cones that a shape's features leave: a later one may remove some or all of an earlier."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.core.arrays import distinct
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.blanks import Coned, Involute, Straight, Threaded, as_turned, tooth_lines
from gearwright.sizing.parts.bodies import Z_AXIS, bodies_of, hole_steps
from gearwright.sizing.parts.outlines import Outlined
from gearwright.sizing.parts.regions import Floats, Region
from gearwright.sizing.parts.shapes import Step, Vector

TIP_FIT = "h9"  # of a blank over its teeth; the general tolerance could take up the whole tip clearance
BEARING_ROLES = ("bearing seat", "bush seat", "journal")

_SKIN = 0.005  # mm to each side of a surface, where one must be material and the other air
_SHORTEST = 0.024  # mm
_TURNS = np.exp(1j * math.tau * (np.arange(24) + 0.03) / 24)


@dataclass(frozen=True)
class Round:
    """A cylinder or cone on the part, from `start` to `end` along `direction` from `origin`.

    `step` is as designed; `diameter` is as turned, which for an external thread is its major diameter.
    `designed` is its start and end before other features cut it short, and `longest` its longest
    unbroken stretch.
    """

    feature: shapes.Feature
    step: Step
    diameter: float
    internal: bool
    origin: Vector
    direction: Vector
    start: float
    end: float
    designed: tuple[float, float]
    longest: tuple[float, float]

    @property
    def coaxial(self) -> bool:
        """Whether it is turned about the part's Z axis."""
        return is_coaxial(self.origin, self.direction)

    @property
    def open_ends(self) -> tuple[bool, bool]:
        """Of each end, whether another feature has cut it short."""
        return self.start != self.designed[0], self.end != self.designed[1]

    @property
    def taper(self) -> float:
        """What its radius gains in each mm along its axis."""
        step = self.step
        return 0.0 if step.end_diameter is None else (step.end_diameter - step.diameter) / 2 / step.length

    @property
    def is_chamfer(self) -> bool:
        """Whether it is a cone at 45°."""
        return math.isclose(abs(self.taper), 1, rel_tol=1e-6)

    @property
    def heights(self) -> tuple[float, float]:
        """Its lower and upper z."""
        low, high = sorted((self.at(self.start)[2], self.at(self.end)[2]))
        return float(low), float(high)

    def holds_line(self, point: Vector) -> bool:
        """Whether the line through a point, parallel to its axis, runs within it."""
        return bool(
            np.linalg.norm(np.cross(np.subtract(point, self.origin), self.direction)) < self.diameter / 2
        )

    def at(self, distance: float) -> Floats:
        """A point on its axis."""
        return np.add(self.origin, np.multiply(self.direction, distance))


def is_coaxial(origin: Vector, direction: Vector) -> bool:
    """Whether an axis is the part's Z axis."""
    return max(map(abs, (*origin[:2], *direction[:2]))) < 1e-6


def round_surfaces(shape: shapes.Shape) -> list[Round]:
    """What remains of each round surface before any teeth or threads are cut, in the features' order."""
    designed = [surface for feature in shape for surface in _designed(feature)]
    if not designed:
        return []
    regions = [
        (Region(body), shapes.adds_material(each)) for each in as_turned(shape) for body in bodies_of(each)
    ]
    levels = {
        axis: np.concatenate([region.corners(np.array([axis])).ravel() for region, _ in regions])
        for axis in {surface.direction for surface in designed}
    }
    stations = [_stations(each, levels[each.direction], [one for one, _ in regions]) for each in designed]
    points = np.concatenate([_probes(*pair) for pair in zip(designed, stations, strict=True)]).T
    filled = np.zeros(points.shape[1], dtype=bool)
    for region, adds in regions:
        filled[region.holding(points, filled != adds)] = adds
    sides = filled.reshape(-1, 2, len(_TURNS))
    exposed = np.split((sides[:, 0] != sides[:, 1]).any(axis=1), np.cumsum([len(s) - 1 for s in stations]))
    return [found for found in map(_remains, designed, stations, exposed) if found]


def surface_heights(shape: shapes.Shape, surfaces: Sequence[Round]) -> Floats:
    """Every z at which the part may have an end, a shoulder or an edge."""
    regions = (Region(body) for feature in as_turned(shape) for body in bodies_of(feature))
    corners = (region.corners(np.array([Z_AXIS])).ravel() for region in regions)
    return np.concatenate([*corners, *(surface.heights for surface in surfaces if surface.coaxial)])


def ring_surface(feature: shapes.Feature, step: Step, start: float, internal: bool = False) -> Round:
    """A whole surface about Z, from that height."""
    return next(_stepped(feature, [step], (0.0, 0.0, start), Z_AXIS, internal))


def _stations(surface: Round, levels: Floats, regions: Sequence[Region]) -> Floats:
    """The distances along a surface at which it may begin or end, in order."""
    start, end = surface.designed
    distances = [levels - np.dot(surface.origin, surface.direction)]
    for region in regions if surface.coaxial else ():
        if region.height is None and is_coaxial(region.body.start, region.body.direction):
            heights = region.start[2] + region.axes[2, 2] * region.polygon.real
            along = (heights - surface.origin[2]) * surface.direction[2]
            gaps = region.polygon.imag - surface.diameter / 2 - surface.taper * (along - start)
            sides = np.flatnonzero(gaps[:-1] * gaps[1:] < -1e-12)
            distances.append(along[sides] - gaps[sides] * np.diff(along)[sides] / np.diff(gaps)[sides])
    inner = distinct(np.concatenate(distances).round(9))
    return np.array([start, *inner[(inner > start + 1e-6) & (inner < end - 1e-6)], end])


def _probes(surface: Round, stations: Floats) -> Floats:
    """Rows of x, y and z: midway between stations, a ring just within the surface and one just without."""
    middles = (stations[:-1] + stations[1:])[:, None, None, None] / 2
    radii = surface.diameter / 2 + surface.taper * (middles - stations[0])
    x, y, z = surface.direction
    across = np.array([1.0, 0.0, 0.0] if abs(z) > 1 - 1e-9 else [-y, x, 0.0] / np.hypot(x, y))
    spokes = np.outer(_TURNS.real, across) + np.outer(_TURNS.imag, np.cross(surface.direction, across))
    rings = (radii + np.array([-_SKIN, _SKIN])[:, None, None]) * spokes
    return np.reshape(surface.origin + middles * surface.direction + rings, (-1, 3))


def _remains(surface: Round, stations: Floats, exposed: NDArray[np.bool_]) -> Round | None:
    edges = stations[np.diff(exposed, prepend=False, append=False)].reshape(-1, 2).tolist()
    stretches = [(low, high) for low, high in edges if high - low > _SHORTEST]
    if not stretches:
        return None
    # An end that is short only by its chamfer or fillet stays where it was designed.
    slack = max(surface.step.chamfer, surface.step.fillet, surface.step.undercut_width) + _SHORTEST / 2
    low, high = stretches[0][0], stretches[-1][1]
    start = surface.start if low - surface.start < slack else low
    end = surface.end if surface.end - high < slack else high
    return replace(surface, start=start, end=end, longest=max(stretches, key=lambda ends: ends[1] - ends[0]))


def _merged(steps: Sequence[Step]) -> Iterator[Step]:
    """The steps, with neighbours that are made as one surface joined into one."""

    def making(step: Step) -> tuple[object, ...]:
        alone = step.end_diameter is not None or step.length_limits
        return (object(),) if alone else (step.diameter, step.fit, step.thread, step.diameter_limits)

    for _, alike in groupby(steps, making):
        run = list(alike)
        roles = (step.role for step in run)
        yield replace(
            run[0],
            length=sum(step.length for step in run),
            label=", ".join(dict.fromkeys(step.label for step in run if step.label)),
            fillet=max(step.fillet for step in run),
            chamfer=max(step.chamfer for step in run),
            undercut=max(step.undercut for step in run),
            undercut_width=max(step.undercut_width for step in run),
            role=max(roles, key=lambda role: (role in BEARING_ROLES, role != "free")),
            roughness=min((step.roughness for step in run if step.roughness), default=None),
        )


def _stepped(
    feature: shapes.Feature, steps: Sequence[Step], origin: Vector, direction: Vector, internal: bool
) -> Iterator[Round]:
    x, y, z = np.divide(direction, np.linalg.norm(direction)).tolist()
    steps = list(_merged(steps))
    for step, ends in zip(steps, pairwise(accumulate((s.length for s in steps), initial=0.0)), strict=True):
        diameter = step.diameter if internal else step.major_diameter or step.diameter
        yield Round(feature, step, diameter, internal, origin, (x, y, z), *ends, ends, ends)


def _designed(feature: shapes.Feature) -> Iterator[Round]:
    match feature:
        case shapes.Turned(steps, start):
            yield from _stepped(feature, steps, (0.0, 0.0, start), Z_AXIS, internal=False)
        case shapes.Bore(steps, start, direction):
            yield from _stepped(feature, steps, start, direction, internal=True)
        case shapes.Holes(mouths, direction):
            for mouth in mouths:
                yield from _stepped(feature, hole_steps(feature), mouth, direction, internal=True)
        case shapes.FaceRecess(inner, outer, floor, mouth, fillet, label):
            for diameter, internal in ((inner, False), (outer, True)):
                step = Step(diameter, abs(mouth - floor), label or "recess", fillet=fillet)
                yield ring_surface(feature, step, min(floor, mouth), internal)
        case shapes.DogTeeth(_, inner, outer, base, height, facing=facing):
            for diameter, internal in ((inner, True), (outer, False)):
                step = Step(diameter, height, "clutch teeth")
                yield ring_surface(feature, step, min(base, base + facing * height), internal)
        case shapes.Pad((corner,), bottom, top, label) | shapes.Pocket((corner,), bottom, top, label):
            step, origin = Step(2 * corner.radius, top - bottom, label), (corner.x, corner.y, bottom)
            yield from _stepped(feature, [step], origin, Z_AXIS, isinstance(feature, shapes.Pocket))
        case shapes.Teeth(gear, start) if not isinstance(gear, Straight | Coned):
            internal = isinstance(gear, Involute) and gear.internal
            label = "thread tips" if isinstance(gear, Threaded) else "tooth tips"
            # A chain's rollers seat on the roots, so a sprocket's tips need no fit.
            sprocket = isinstance(gear, Outlined) and gear.tip_diameter > gear.pitch_diameter
            fit = "" if sprocket else TIP_FIT.upper() if internal else TIP_FIT
            yield ring_surface(feature, Step(gear.tip_diameter, gear.face_width, label, fit), start, internal)
            if internal:
                rim = 2 * tooth_lines(feature).blank[0][0]
                yield ring_surface(feature, Step(rim, gear.face_width, "rim"), start)
