"""Detail views: grooves, reliefs and bearings' shoulders, drawn larger than the view that they lie in."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.marks import Hatch, Size, Stroke, circle, line
from gearwright.exporters.drawings.part_views import PartViews, shows_axis
from gearwright.exporters.drawings.projection import loops
from gearwright.exporters.drawings.view import ABOVE, BELOW, LEFT, Callout, View
from gearwright.sizing.parts.arcs import as_coordinates, as_points, sample_path
from gearwright.sizing.parts.outlines import Vertex
from gearwright.sizing.parts.surfaces import BEARING_ROLES, Round

_NARROW = 4.5  # mm across a groove that gets a detail
_ON_PAPER = 26.0  # mm, the greatest radius of a detail
_LEAST_GAIN = 7.0  # the part's extent over the radius of a detail that is worth drawing
_SCALES = (50, 20, 10, 5, 2)
_LETTERS = "ZYXWVUTS"


class _Spot(NamedTuple):
    """A small feature above the axis. A groove has its `floor`, and the radius of its `lip`."""

    center: complex
    radius: float
    form: tuple[object, ...]
    floor: Round | None = None
    lip: float = 0.0
    relief: tuple[Round, float, int] | None = None  # its seat, its shoulder's z, and the way to the seat


def add_details(views: PartViews) -> None:
    """One detail for all spots of one form. The chamfers and fillets within it are dimensioned there."""
    part, main = views.part, views.main
    if not shows_axis(main):
        return
    extent = max(part.top - part.bottom, 2 * float(part.radii.max()))
    alike: dict[object, list[_Spot]] = defaultdict(list)
    taken: list[_Spot] = []
    for spot in _spots(part):
        seen = main.is_drawn_at(np.array([spot.center]), spot.radius / 2)[0]
        apart = all(abs(spot.center - other.center) > other.radius for other in taken)
        if seen and apart and spot.radius * _LEAST_GAIN < extent:
            edges = (c for c in main.callouts if c.of_edge and any(_within(at, spot) for at in c.anchors))
            sized = frozenset((each.lines, each.gauge and each.gauge.value) for each in edges)
            alike[spot.form, sized].append(spot)
            taken.append(spot)
    for letter, spots in zip(_LETTERS, alike.values(), strict=False):
        spots.sort(key=lambda each: not _is_whole(main, each))
        spot = spots[0]
        scale = next((each for each in _SCALES if each * spot.radius <= _ON_PAPER), _SCALES[-1])
        places = f", {len(spots)} places" * (len(spots) > 1)
        mirrored = not _is_whole(main, spot)
        detail = _clipped(_upside_down(main) if mirrored else main, spot, f"{letter} ({scale}:1){places}")
        detail.own_scale = scale
        for each in spots:
            main.strokes.append(circle(each.center, each.radius, "THIN"))
            main.callouts.append(Callout((letter,), (each.center,), each.radius, "tag"))
        _move_callouts(main, detail, spots)
        if spot.floor:
            _size_groove(detail, spot.floor, spot.lip)
        if spot.relief:
            _size_relief(detail, *spot.relief)
        views.details.append(detail)


def _spots(part: DrawnPart) -> Iterator[_Spot]:
    """Grooves first, then reliefs and the shoulders that bearings seat on."""
    rows = []
    for internal in (False, True):
        own = (each for each in part.rounds if each.coaxial and each.internal == internal)
        rows.append(sorted((each for each in own if not each.taper), key=lambda each: each.heights))
    for row in rows:
        for before, surface, after in zip(row, row[1:], row[2:], strict=False):
            sense, (low, high), radius = -1 if surface.internal else 1, surface.heights, surface.diameter / 2
            rises = [sense * (each.diameter / 2 - radius) for each in (before, after)]
            if high - low < _NARROW and min(rises) > SAME:
                depth = min(rises)
                form = round(high - low, 3), round(depth, 3), surface.step.fillet, surface.internal
                center = complex((low + high) / 2, radius + sense * depth / 2)
                reach = max(0.5 * (high - low) + 1.2, depth + 1)
                yield _Spot(center, reach, form, surface, radius + sense * depth)
    for row in rows:
        for first, second in pairwise(row):
            for seat, other, z in ((first, second, first.heights[1]), (second, first, second.heights[0])):
                rise = (other.diameter - seat.diameter) * (-1 if seat.internal else 1)
                step, way = seat.step, 1 if seat is second else -1
                if (step.undercut or (step.role in BEARING_ROLES and step.fillet)) and rise > SAME:
                    form = step.fillet, step.undercut, step.undercut_width, seat.internal
                    height = seat.diameter / 2 + min(rise / 4, 1.0) * (-1 if seat.internal else 1)
                    reach = max(2.4, 2 * step.fillet, 0.65 * step.undercut_width + 0.8)
                    center = complex(z + 0.45 * way * step.undercut_width, height)
                    yield _Spot(center, reach, form, relief=(seat, z, way) if step.undercut else None)


def _is_whole(view: View, spot: _Spot) -> bool:
    """False for a relief whose seat a keyseat has cut away, on that side of the section."""
    if not spot.relief:
        return True
    seat, shoulder, way = spot.relief
    regained = complex(shoulder + way * seat.step.undercut_width, seat.diameter / 2)
    above, below = view.is_drawn_at(np.array([regained, regained.conjugate()]), 0.03)
    return bool(above or not below)


def _upside_down(view: View) -> View:
    strokes = [
        replace(each, path=tuple(Vertex(x, -y, -bulge) for x, y, bulge in each.path)) for each in view.strokes
    ]
    hatches = [replace(each, loops=tuple(loop.conj() for loop in each.loops)) for each in view.hatches]
    return View(view.caption, view.camera, strokes, hatches)


def _clipped(view: View, spot: _Spot, caption: str) -> View:
    window = shapely.Point(spot.center.real, spot.center.imag).buffer(spot.radius, 24)
    detail = View(caption, view.camera, [circle(spot.center, spot.radius, "THIN")])
    for stroke in (each for each in view.strokes if each.layer == "OUTLINE"):
        inside = shapely.LineString(as_coordinates(sample_path(stroke.path, 0.002))).intersection(window)
        pieces: list[Stroke] = [
            line(*as_points(shapely.get_coordinates(each)).tolist(), layer="OUTLINE")
            for each in shapely.get_parts(inside)
            if each.length > SAME
        ]
        detail.strokes += pieces
    for hatch in view.hatches:
        rings = shapely.MultiLineString([as_coordinates(loop) for loop in hatch.loops])
        if kept := loops(shapely.build_area(rings).intersection(window)):
            detail.hatches.append(Hatch(tuple(kept)))
    return detail


def _within(anchor: complex, spot: _Spot) -> bool:
    return abs(complex(anchor.real, abs(anchor.imag)) - spot.center) < 0.95 * spot.radius


def _move_callouts(main: View, detail: View, spots: list[_Spot]) -> None:
    """Takes the sizes of edges into the detail. Names, and sizes of edges elsewhere too, stay as well."""

    for callout in [each for each in main.callouts if each.of_edge]:
        if near := tuple(at for at in callout.anchors if at.imag > 0 and _within(at, spots[0])):
            detail.callouts.append(replace(callout, anchors=near))
        if callout.gauge and all(any(_within(at, spot) for spot in spots) for at in callout.anchors):
            main.callouts.remove(callout)


def _size_groove(detail: View, floor: Round, lip: float) -> None:
    (low, high), radius = floor.heights, floor.diameter / 2
    width = Size("width", high - low, limits=floor.step.length_limits)
    detail.measure(width, complex(low, lip), complex(high, lip), 1, BELOW if floor.internal else ABOVE)
    depth = Size("depth", abs(lip - radius)).for_reference()
    detail.measure(depth, complex((low + high) / 2, radius), complex(low, lip), 1j, LEFT)


def _size_relief(detail: View, seat: Round, shoulder: float, way: int) -> None:
    step, radius = seat.step, seat.diameter / 2
    regained, sense = shoulder + way * step.undercut_width, -1 if seat.internal else 1
    ends = complex(shoulder, radius), complex(regained, radius)
    detail.measure(Size("width", step.undercut_width), *ends, 1, BELOW if seat.internal else ABOVE)
    floor = complex(shoulder + way * step.fillet, radius - sense * step.undercut)
    detail.measure(Size("depth", step.undercut, limits=(0.0, 0.1)), floor, ends[1], 1j, complex(way))
