"""The end mills and broaches that make a part's outlines, pockets, slots and flats. Lengths are mm."""

import math
from collections.abc import Iterator

import numpy as np

from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import sample_loop
from gearwright.sizing.parts.bodies import Prism, bodies_of
from gearwright.sizing.parts.process.cuts import DOWN, HOLDER, UP, Cut, Fault, side, size_text, too_slender
from gearwright.sizing.parts.process.metal import SKIN, Flags, Metal, Rays, Way, spokes, ways
from gearwright.sizing.parts.regions import Floats, Region
from gearwright.sizing.parts.shapes import Vector

END_MILL_REACH = 8  # diameters, of a long-necked one at a light feed
SLOTTING_RUN_OUT = 2.0  # past a blind keyway or spline, in which the tool's chip breaks off
ROTARY_BROACH_RUN_OUT = 0.15  # of a blind hexagon's width, past it: room for the chips pushed ahead

_LARGEST_END_MILL = 50.0
_SAG = 0.02
_SPACING = 8.0  # between probes along a wall
_GAUGES = np.exp(1j * np.radians(np.arange(0, 180, 5)))  # the ways in which a pocket's width is taken
_FLANKS: tuple[Vector, ...] = ((1.0, 0.0, 0.0), (-1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, -1.0, 0.0))


def pocket_cut(metal: Metal, feature: shapes.Pocket | shapes.Keyseat) -> Iterator[Cut]:
    """A pocket or a keyseat, by the largest end mill that its corners and its width take."""
    prism = _prism(feature)
    if not (found := _ways_in(metal, prism)):
        return
    if isinstance(feature, shapes.Keyseat):
        what, radius = f"keyseat {size_text(feature.width)} {feature.fit}", feature.width / 2
    else:
        what, radius = feature.label or "pocket", _least_corner(metal, feature)
    clear = [way for way in found if way.clear]
    through = len(clear) == 2
    width = np.ptp((sample_loop(prism.outline, _SAG)[:, None] * _GAUGES).real, axis=0).min()
    diameter = min(2 * radius if radius < math.inf else float(width), _LARGEST_END_MILL)
    faults = {
        way: too_slender(what, "end mill", way.reach / (1 + through), diameter or math.inf, END_MILL_REACH)
        for way in clear
    }
    good = [way for way in clear if not faults[way]]
    sides = tuple(side(prism.direction, way.sign) for way in good or clear or found[1:])
    if through and not (diameter and good):
        yield Cut(what, "wire", "wire", sides, profile=True)
        return
    fault = None if good or not clear else faults[clear[0]]
    if not clear:
        fault = Fault("access", f"{what} lies under other material: open it to a face")
    elif not diameter:
        fault = Fault("corner", f"{what} has a sharp inside corner, which no end mill leaves: round it")
    slot = diameter > width - 2 * _SAG - 0.1
    tool = f"Ø{size_text(diameter)} end mill" if slot else _end_mill(diameter)
    yield Cut(what, tool, "milled", sides, profile=through, fault=fault)


def _end_mill(largest: float) -> str:
    return "end mill" if largest >= _LARGEST_END_MILL else f"end mill up to Ø{size_text(largest)}"


def outline_cuts(metal: Metal, pad: shapes.Pad) -> Iterator[Cut]:
    """The walls round a pad: along Z where they can be seen from there, and else from their own sides."""
    points, normals = _wall(_prism(pad))
    rays = metal.rays(np.array([points + SKIN * normals, points - SKIN * normals]), UP)
    outside, inside = rays.filled
    exposed = ~outside & inside & (rays.middles > pad.bottom) & (rays.middles < pad.top)
    if not exposed.any():
        return
    what = pad.label or "outline"
    seen = {
        UP: ~np.logical_or.accumulate(outside[:, ::-1], axis=1)[:, ::-1],
        DOWN: ~np.logical_or.accumulate(outside, axis=1),
    }
    hidden = exposed & ~seen[UP] & ~seen[DOWN]
    whole = tuple(end for end, flags in seen.items() if flags[exposed & ~hidden].all())
    diameter = min([_LARGEST_END_MILL, *(-2 * each.radius for each in pad.corners if each.radius < 0)])
    depth = float(np.diff(rays.edges)[exposed.any(axis=0)].sum()) / max(len(whole), 1)
    fault = too_slender(what, "end mill", depth, diameter, END_MILL_REACH)
    tool = _end_mill(diameter)
    if (exposed & ~hidden).any():
        for sides in [whole] if whole else [(UP,), (DOWN,)]:
            yield Cut(what, tool, "milled", sides, profile=len(whole) == 2, fault=fault)
    if hidden.any():
        yield from _flank_cuts(metal, what, points + SKIN * normals, normals, Rays(rays.edges, hidden))


def broach_cut(metal: Metal, feature: shapes.Keyway | shapes.Broached | shapes.Hexagon) -> Iterator[Cut]:
    """A keyway, a spline or a hexagon in a bore: broached if both its ends are open, and else slotted."""
    if not (found := _ways_in(metal, _prism(feature))):
        return
    clear = [way for way in found if way.clear]
    tool, needs = "slotting tool", SLOTTING_RUN_OUT
    if isinstance(feature, shapes.Hexagon):
        what = f"hexagon {size_text(feature.across_flats)}"
        tool, needs = "rotary broach", ROTARY_BROACH_RUN_OUT * feature.across_flats
        pilot = (feature.across_flats / 2 - SKIN) * spokes(UP)
        clear = [
            way for way in _ways_in(metal, _prism(feature), pilot) if way.sign in {w.sign for w in clear}
        ]
    elif isinstance(feature, shapes.Keyway):
        what = f"keyway {size_text(feature.width)} {feature.fit}"
    else:
        what = f"spline of {feature.teeth} teeth"
    sides = tuple(side(UP, way.sign) for way in clear) or (UP,)
    fault = None
    if not clear:
        fault = Fault("access", f"{what} is open at neither end: run it out through a face")
    elif (room := max(way.beyond for way in clear)) < needs - 1e-6:
        fault = Fault(
            "run_out",
            f"{what} leaves a {tool} {size_text(room)} mm to run out in, and it needs {needs:.1f}: "
            "bore a relief beyond it",
        )
    through = len(clear) == 2
    yield Cut(what, "broach" if through else tool, "broached", sides, profile=through, fault=fault)


def dog_cut(metal: Metal, dogs: shapes.DogTeeth) -> Iterator[Cut]:
    """Clutch teeth, milled from the face that they stand on."""
    facing = side(UP, dogs.facing)
    radii = np.linspace(dogs.inner_diameter / 2 + SKIN, dogs.outer_diameter / 2 - SKIN, 3)
    rays = metal.rays(radii[:, None, None] * spokes(facing), facing)
    covered = rays.filled[..., rays.middles > dogs.facing * dogs.base + dogs.height].any()
    fault = Fault("access", "the clutch teeth lie under other material: put them on an open face")
    yield Cut("clutch teeth", "end mill", "milled", (facing,), fault=fault if covered else None)


def _prism(feature: shapes.Feature) -> Prism:
    (prism,) = bodies_of(feature)
    assert isinstance(prism, Prism)
    return prism


def _wall(prism: Prism) -> tuple[Floats, Floats]:
    """Points round a prism's foot, and the outward normal at each, as rows."""
    polygon = sample_loop(prism.outline, _SAG)
    starts, runs = polygon[:-1], np.diff(polygon)
    counts = np.ceil(abs(runs) / _SPACING).astype(int)
    sides = np.arange(len(runs)).repeat(counts)
    shares = (np.arange(len(sides)) - (counts.cumsum() - counts)[sides] + 0.5) / counts[sides]
    points = starts[sides] + shares * runs[sides]
    normals = -1j * np.sign((starts.conj() * runs).imag.sum()) * runs[sides] / abs(runs[sides])
    x, y, _ = Region(prism).axes
    in_space = [np.outer(each.real, x) + np.outer(each.imag, y) for each in (points, normals)]
    return in_space[0] + prism.start, in_space[1]


def _ways_in(metal: Metal, prism: Prism, path: Floats | None = None) -> list[Way]:
    """The ways of a tool to a hollow prism's walls. It sweeps the whole outline, or else the `path`."""
    points, normals = _wall(prism)
    direction = side(prism.direction)
    if path is None:
        path = np.concatenate([points - SKIN * normals, Region(prism).scatter(24).T])
    rays = metal.rays(np.concatenate([path, points + SKIN * normals, points + HOLDER * normals]), direction)
    tool, wall, holder = (
        np.asarray(each.any(axis=0)) for each in np.split(rays.filled, [len(path), -len(points)])
    )
    along = rays.middles - np.dot(prism.start, direction)
    within: Flags = (along > 0) & (along < prism.height)
    return ways(rays.edges, tool & ~within, wall & within, holder)


def _least_corner(metal: Metal, pocket: shapes.Pocket) -> float:
    """The least radius among a pocket's inside corners. One that lies in the air is none."""
    radii = [math.inf]
    heights = np.linspace(pocket.bottom, pocket.top, 7)[1:-1, None, None] * np.array(UP)
    for corner in pocket.corners:
        ring = np.array([corner.x, corner.y, 0.0]) + (corner.radius + SKIN) * spokes(UP)
        # Round a sharp corner, a wall that only ends there holds no more than half the ring.
        needed = 1 if corner.radius else 5
        if corner.radius >= 0 and metal.holds(ring + heights).sum(axis=1).max() >= needed:
            radii.append(corner.radius)
    return min(radii)


def _flank_cuts(metal: Metal, what: str, points: Floats, normals: Floats, hidden: Rays) -> Iterator[Cut]:
    """Walls that lie between wider parts, each milled from the side that it faces."""
    which, stretches = np.nonzero(hidden.filled)
    points, normals = points[which], normals[which]
    points[:, 2] = hidden.middles[stretches]
    left = np.ones(len(points), dtype=bool)
    for flank in sorted(_FLANKS, key=lambda flank: -(normals @ flank > 0.99).sum()):
        rays = metal.rays(points, flank)
        seen = ~(rays.filled & (rays.middles > (points @ flank)[:, None])).any(axis=1) & (
            normals @ flank > 0.3
        )
        if (left & seen).any():
            yield Cut(what, "end mill", "milled", (flank,))
        left &= ~seen
    if left.any():
        x, y, z = points[left][0]
        text = (
            f"{what} has a wall at ({x:.0f}, {y:.0f}, {z:.0f}) that no end mill sees: fill it in, or open it"
        )
        yield Cut(what, "end mill", "milled", (UP,), fault=Fault("access", text))
