"""The dimensions along Z."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from gearwright.exporters.drawings.diameters import diameter_size, open_end, profiles
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.linked import drawn_links, is_axial, link_size
from gearwright.exporters.drawings.marks import SheetStyle, Size
from gearwright.exporters.drawings.part_views import PartViews, is_disc, is_sideways, shows_axis
from gearwright.exporters.drawings.thin_lines import lies_in_section
from gearwright.exporters.drawings.tolerances import CROWN_LIMITS
from gearwright.exporters.drawings.view import Callout, View
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.bodies import Z_AXIS
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.surfaces import Round

_GROOVE_WIDTH = 4.5  # mm; a narrower step is dimensioned across itself


class _Length(NamedTuple):
    """A feature's extent along Z. A `direct` one has its own dimension; others only locate their ends.

    `from_top` says which end of the part they are measured from; by default it is the nearer.
    """

    label: str
    low: float
    high: float
    internal: bool
    direct: bool = False
    limits: tuple[float, float] | None = None
    radius: float | None = None
    from_top: bool | None = None
    is_face_width: bool = False
    bore: Round | None = None  # if it is a step of one whose floor must have a dimension of its own

    @property
    def size(self) -> Size:
        return Size(f"{self.label}, length", self.high - self.low, limits=self.limits)


def _lengths(part: DrawnPart) -> Iterator[_Length]:
    for surface in part.rounds:
        step, (low, high) = surface.step, surface.heights
        if surface.coaxial and not (surface.is_chamfer or isinstance(surface.feature, shapes.Teeth)):
            designed = sorted(float(surface.at(distance)[2]) for distance in surface.designed)
            if step.length_limits and all(map(part.has_level, designed)):
                low, high = designed
            whole = abs(high - low - step.length) < SAME
            narrow = step.length < _GROOVE_WIDTH and (step.role == "groove" or not part.milled)
            direct = whole and bool(step.length_limits or step.thread or narrow)
            limits = step.length_limits if whole else None
            label = diameter_size(surface).feature
            # A depth is gauged from the end that the tool enters.
            entry = open_end(part, surface, math.inf) if surface.internal else 0
            through = high - low > part.top - part.bottom - SAME
            from_top = entry > 0 if entry and not through else None
            own = _Length(label, low, high, surface.internal, direct, limits, surface.diameter / 2, from_top)
            floored = isinstance(surface.feature, shapes.Bore) and (part.milled or step.role == "free")
            yield own._replace(bore=surface) if floored else own
        elif isinstance(surface.feature, shapes.Bore) and not (is_sideways(surface) or surface.is_chamfer):
            limits = step.length_limits if abs(high - low - step.length) < SAME else None
            yield _Length(diameter_size(surface).feature, low, high, True, bool(limits), limits, bore=surface)
        elif is_sideways(surface) and not part.milled:
            yield _Length(step.label or "cross hole", surface.origin[2], surface.origin[2], True, radius=0.0)
    for feature in part.shape:
        match feature:
            case shapes.Teeth(gear, start) if not isinstance(gear, BevelGear):
                yield _Length("face width", start, start + gear.face_width, False, True, is_face_width=True)
            case shapes.Keyseat(start=start, length=length):
                # A milled part's first section may miss it, and then another takes its sizes.
                yield _Length(
                    "keyseat", start, start + length, True, True, radius=None if part.milled else 0.0
                )
            case shapes.Keyway(start=start, length=length):
                yield _Length("keyway", start, start + length, True)
            case shapes.Hexagon(start=start, length=length, internal=internal):
                yield _Length(feature.label or "hexagon", start, start + length, internal)
            case shapes.Pad(_, bottom, top, label) | shapes.Pocket(_, bottom, top, label):
                yield _Length(label or "outline", bottom, top, isinstance(feature, shapes.Pocket))
    grooved = [rim.points for rim in part.features(shapes.Revolved) if rim.role == "belt grooves"]
    for profile in grooved:
        levels = sorted(z for radius, z in profile if radius == max(profile)[0])
        yield _Length("rim", levels[0], levels[-1], False, True)
        yield _Length("first groove", levels[1], levels[2], False, True)
    for profile in (each for each in profiles(part) if each not in grooved):
        widest = max(profile)[1]
        back = part.bottom
        yield _Length(
            "widest corner, from the back", back, widest, False, True, CROWN_LIMITS if part.is_bevel else None
        )
        yield from (_Length("corner", back, z, False, True) for _, z in profile if part.has_level(z))


def add_lengths(views: PartViews, datum: float | None = None) -> list[Size]:
    """Locates each shoulder by one dimension, so that no chain closes.

    The links of chains come first. The rest run from the height of the `datum` face, or else from the nearest
    face of a link; with neither, from an end. Gives the heights of pads and pockets that no section shows.
    """
    part = views.part
    bottom, top = part.bottom, part.top
    lengths = [
        length._replace(low=part.within_heights(length.low), high=part.within_heights(length.high))
        for length in _lengths(part)
    ]
    groups: dict[float, float] = {}
    floors: set[tuple[object, float]] = set()  # each that has its dimension, by its diameter and by its axis

    def group(z: float) -> float:
        key = round(z, 3)
        while key in groups:
            key = groups[key]
        return key

    def tie(view: View, length: _Length, low: float, high: float, size: Size, always: bool = False) -> bool:
        apart = group(low) != group(high)
        if not (apart or always) or (length.bore and not lies_in_section(length.bore, view.camera)):
            return False
        along = view.camera.point(Z_AXIS)
        # Above a shaft the room is left to its diameters.
        side = (1j if length.internal and (part.milled or is_disc(part)) else -1j) * along
        start, end = (
            _foot(view, z, side, length if z in (length.low, length.high) else None) for z in (low, high)
        )
        if start is None or end is None:
            return False
        if apart:
            groups[group(low)] = group(high)
        if length.bore:
            floors.update(key for z in (low, high) for key in _floor_keys(length.bore, z))
        view.measure(size, start, end, along, side)
        return True

    sections = [view for view in (views.main, *views.others) if view.camera.point(Z_AXIS)]
    faces = [] if datum is None else [datum]
    for link in filter(is_axial, drawn_links(part)):
        low, high = sorted((link.start[2], link.end[2]))
        inner = (
            each
            for each in lengths
            if each.internal and min(abs(each.low - low), abs(each.high - high)) < SAME
        )
        own = next((each for each in inner if each.bore and each.bore.holds_line(link.start)), None)
        length = own._replace(low=low, high=high) if own else _Length("", low, high, False)
        if any(tie(view, length, low, high, link_size(link), always=True) for view in sections):
            # A worm wheel's middle is an end of a link, but nothing can be measured from it.
            faces += [z for z in (low, high) if any(abs(z - level) < SAME for level in part.flats[2])]
    for view, length in product(sections, (each for each in lengths if each.direct and each.limits)):
        tie(view, length, length.low, length.high, length.size)
    whole, overall = _Length("", bottom, top, False), Size("overall length", top - bottom)
    for end in (bottom, top) * bool(faces):
        low, high = sorted((end, min(faces, key=lambda z: abs(z - end)) if datum is None else datum))
        size = overall if high - low > top - bottom - SAME else Size("end, from the nearest face", high - low)
        any(tie(view, whole._replace(low=low, high=high), low, high, size) for view in sections)
    given = any(
        abs(each.size.nominal - overall.nominal) < SAME and each.direction == view.camera.point(Z_AXIS)
        for view in sections
        for each in view.measures
    )
    if not given:
        size = overall.for_reference() if group(bottom) == group(top) else overall
        any(tie(view, whole, bottom, top, size, always=True) for view in sections)
    for view in sections:
        for length in sorted(lengths, key=lambda length: not length.is_face_width):
            if length.direct:
                tie(view, length, length.low, length.high, length.size)
        for length in sorted(lengths, key=lambda length: (length.internal, length.from_top is not None)):
            for z in sorted((length.low, length.high), key=lambda z: min(z - bottom, top - z)):
                from_top = z - bottom > top - z + SAME if length.from_top is None else length.from_top
                ends = [top, bottom] if from_top else [bottom, top]
                nearest = sorted(faces if datum is None else [datum], key=lambda face: abs(face - z))[:1]
                # A recess in a spigot runs from the joint, since the spigot's end has wide limits.
                beside = datum is not None and 0 < abs(ends[0] - datum) < abs(ends[1] - datum)
                gauged = length.from_top is not None and not beside
                for origin in (*ends[:gauged], *nearest, *ends):
                    where = "the end" if origin in ends else "the nearest face"
                    size = Size(f"{length.label}, from {where}", abs(z - origin))
                    tie(view, length, min(z, origin), max(z, origin), size)
    # A floor that only happens to lie level with another face is cut apart from it.
    origin = bottom if datum is None else datum
    for view, length in product(sections, lengths):
        if (bore := length.bore) and not bore.open_ends[1]:
            z = float(bore.at(bore.end)[2])
            if floors.isdisjoint(_floor_keys(bore, z)) and bottom + SAME < z < top - SAME:
                start = origin if part.milled else part.within_heights(bore.origin[2])
                # A chain counts on every floor at its level.
                level = (each.limits for each in part.links if is_axial(each) and _spans(each, z, start))
                size = Size(f"{length.label}, floor", abs(z - start), limits=next(level, None))
                tie(view, length, min(z, start), max(z, start), size, always=size.nominal > SAME)
    whence = "the −Z end" if datum is None else "the datum face"
    return [
        Size(f"{label}, face from {whence}", abs(z - origin))
        for z, label in part.outline_levels.items()
        if part.milled and group(z) != group(origin)
    ]


def _floor_keys(bore: Round, z: float) -> list[tuple[object, float]]:
    """Bores of one diameter share a dimension, and so do those that meet on one axis."""
    return [(bore.diameter, round(z, 3)), (bore.origin[:2], round(z, 3))]


def _spans(link: LinkedSize, *heights: float) -> bool:
    return bool(np.allclose(sorted((link.start[2], link.end[2])), sorted(heights), rtol=0, atol=SAME))


def add_cross_lengths(views: PartViews) -> None:
    """The steps of each bore that runs across Z, in its section, from the bore's nearer end."""
    for bore in views.part.features(shapes.Bore):
        surfaces = [each for each in views.part.rounds_of(bore) if is_sideways(each) and not each.is_chamfer]
        cutting = (
            each for each in views.everything if surfaces and lies_in_section(surfaces[0], each.camera)
        )
        if views.part.milled and (view := next(cutting, None)) and not views.part.is_half(surfaces[0]):
            along, first, last = view.camera.point(surfaces[0].direction), surfaces[0], surfaces[-1]
            side = -1j * along * np.sign((along * (1 - 1j)).real)
            stations = {round(at, 4): each for each in surfaces for at in (each.start, each.end)}
            for distance, surface in stations.items():
                mouth, origin = min(
                    (first, first.start), (last, last.end), key=lambda end: abs(end[1] - distance)
                )
                if len(stations) == 2:
                    mouth, origin = first, first.start
                if abs(distance - origin) > SAME:
                    start, end = (
                        view.camera.point(each.at(at)) + side * each.diameter / 2
                        for each, at in ((mouth, origin), (surface, distance))
                    )
                    size = Size(f"{diameter_size(surface).feature}, from the mouth", abs(distance - origin))
                    view.measure(size, start, end, along, side)


def _foot(view: View, z: float, side: complex, length: _Length | None) -> complex | None:
    """Where an extension line leaves the view at a height; None if nothing is drawn there."""
    along = view.camera.point(Z_AXIS)
    points = view.outline_points / along
    heights = points.imag[np.abs(points.real - z) < 0.012]
    sense = (side / along).imag
    radius = length.radius if length and shows_axis(view) else None
    if length and length.bore:
        middle = (view.camera.point(length.bore.origin) / along).imag
        near = heights[np.abs(heights - middle - sense * length.bore.diameter / 2).argsort()[:1]]
        return complex(z, near[0]) * along if len(near) else None
    if not len(heights):
        return None if radius is None else complex(z, sense * radius) * along
    if length and length.internal and radius is not None:
        return complex(z, heights[np.abs(heights - sense * radius).argmin()] if radius else 0.0) * along
    return complex(z, sense * (sense * heights).max()) * along


def name_end_faces(views: PartViews, style: SheetStyle) -> None:
    """Labels both end faces with their Z, from which the heights in the tables can be found."""
    points = views.main.outline_points
    for end, drawn in ((views.part.bottom, points.real.min()), (views.part.top, points.real.max())):
        corners = points[np.abs(points.real - drawn) < SAME]
        along_face = np.linspace(corners[corners.imag.argmin()], corners[corners.imag.argmax()], 23)[1:-1]
        anchors = [*along_face[views.main.is_drawn_at(along_face, 0.02)][::3]] or [corners[0]]
        views.main.callouts.append(Callout((f"Z {style.length(end)}",), tuple(anchors)))
