"""The outlines of pads and pockets: their edges by running dimensions, and their corners by radii."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import cadquery
import numpy as np

from gearwright.exporters.drawings.datums import Datums, axis_of, is_drilled
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.drive_sizes import flat_in_bore
from gearwright.exporters.drawings.marks import Control, Size, center_mark
from gearwright.exporters.drawings.part_views import PartViews, shows_axis
from gearwright.exporters.drawings.view import BELOW, LEFT, Callout, Gauge, View
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import Points, arc_center
from gearwright.sizing.parts.outlines import belt_outline
from gearwright.sizing.parts.process.metal import SKIN, Metal

_MOST_CENTRES = 7  # of an outline that is dimensioned; one with more is toleranced as a profile
_PROFILE = 0.4  # mm, the width of the zone about a free outline
_SHARES = np.array([0.5, 0.3, 0.7, 0.1, 0.9])

Outlined = shapes.Pad | shapes.Pocket


class _Piece(NamedTuple):
    """A line or an arc of an outline, with points along it."""

    start: complex
    end: complex
    center: complex | None
    points: Points

    @property
    def square_to(self) -> int | None:
        """The axis, X or Y, that a line lies across."""
        run = self.end - self.start
        return (
            None
            if self.center is not None
            else 0
            if abs(run.real) < 1e-6
            else 1
            if abs(run.imag) < 1e-6
            else None
        )


def add_overall_sizes(view: View, solid: cadquery.Solid) -> None:
    """The width and height of a face. They are for reference where running dimensions give both edges."""
    box, points = solid.BoundingBox(), view.outline_points
    for axis, along, side in ((0, 1 + 0j, BELOW), (1, 1j, LEFT)):
        level, feet = points / along, []
        for extreme in ((box.xmin, box.xmax), (box.ymin, box.ymax))[axis]:
            distances = np.abs(level.real - extreme)
            near = points[distances < distances.min() + 0.001]
            foot = near[np.argmax((near / side).real)] / along
            feet.append(complex(extreme, foot.imag) * along)
        size = Size(f"overall, along {'XY'[axis]}", abs(((feet[1] - feet[0]) / along).real))
        marked = [at for each in view.ordinates if each.along == along for at in (each.point, each.origin)]
        given = all(any(abs(((at - foot) / along).real) < SAME for at in marked) for foot in feet)
        view.measure(size.for_reference() if given else size, feet[0], feet[1], along, side)
    view.mark_origin()


def milled_outlines(part: DrawnPart) -> list[Outlined]:
    """The pads and pockets, but for the flat of a D-shaped bore."""
    outlined = (feature for feature in part.shape if isinstance(feature, Outlined))
    return [feature for feature in outlined if not flat_in_bore(part, feature)]


def add_outlines(views: PartViews, datums: Datums) -> list[Size]:
    """Dimensions what remains of each outline, and gives the sizes that stand on leaders."""
    sizes: list[Size] = []
    given: set[tuple[complex, float]] = set()
    outlines = [list(_pieces(each)) for each in milled_outlines(views.part)]
    metal = views.part.metal
    upright = (each for each in views.part.rounds if is_drilled(each) and axis_of(each) == 2)
    drilled = np.array([np.inf, *(complex(*each.origin[:2]) for each in upright)])
    # A cavity within a free outline is held as closely, since the two bound its wall.
    free = any(len(_centres(each, each)) > _MOST_CENTRES for each in outlines)
    for feature, pieces in zip(milled_outlines(views.part), outlines, strict=True):
        if shows_axis(views.main) and any(each.coaxial for each in views.part.rounds_of(feature)):
            continue  # It has a diameter in the section.
        view, shown = _view_showing(views, feature, pieces)
        if shown and isinstance(feature, shapes.Pocket):
            shown = [each for each in shown if each.center is None or _is_in_metal(metal, feature, each)]
        if not shown:
            continue
        name = feature.label or ("pocket" if isinstance(feature, shapes.Pocket) else "outline")
        centres = _centres(pieces, shown)
        if len(centres) > (0 if free and isinstance(feature, shapes.Pocket) else _MOST_CENTRES):
            control = Control("profile", _PROFILE, datums.cited)
            anchors = tuple(_placed(view, each.points[0]) for each in shown[:: 1 + len(shown) // 8])
            words = f"{name}, all round", "to the STEP model"
            view.callouts.append(Callout(words, anchors, controls=(control,)))
            sizes += [control.size(name), *_add_radii(view, name, shown, given)]
            continue
        for piece in shown:
            if (axis := piece.square_to) is not None and not _is_centred_edge(views.part, piece, datums):
                at = piece.points[np.argmax((_placed(view, piece.points) * (1 - 1j)).real)]
                view.locate(f"{name}, edge along {'XY'[axis]}", (at.real, at.imag, 0), datums.origin, axis)
        for at, is_centre in centres:
            if is_centre and abs(drilled - at).min() < SAME:  # The hole places the arc round it.
                continue
            view.strokes += center_mark(_placed(view, at), 1.5) * is_centre
            for axis in (0, 1):
                label = f"{name}, {'centre' if is_centre else 'corner'} along {'XY'[axis]}"
                view.locate(label, (at.real, at.imag, 0), datums.origin, axis)
        sizes += _add_radii(view, name, shown, given)
    return sizes


def outline_notes(views: PartViews) -> list[str]:
    """What places the arcs that no running dimension does."""
    rounded = (each for each in milled_outlines(views.part) if len(each.corners) > 1)
    note = (
        "An outline's straight edges are tangent to its arcs. An arc with no centre given is about the hole "
        "or the axis within it, or else rounds a corner."
    )
    return [note] * any(corner.radius for each in rounded for corner in each.corners)


def _is_in_metal(metal: Metal, pocket: shapes.Pocket, arc: _Piece) -> bool:
    """Whether an arc has a wall. The end of a slot may lie in the air, and be seen over another edge."""
    radial = np.exp(1j * np.angle(arc.points - (arc.center or 0)))
    beside = np.concatenate([arc.points + SKIN * radial, arc.points - SKIN * radial])
    heights = np.linspace(pocket.bottom + SKIN, pocket.top - SKIN, 15)[:, None]
    return bool(metal.holds(np.stack(np.broadcast_arrays(beside.real, beside.imag, heights), axis=-1)).any())


def _is_centred_edge(part: DrawnPart, piece: _Piece, datums: Datums) -> bool:
    """Whether a line is an outer edge of a part that is centred on its datum, so its width places it."""
    axis = piece.square_to or 0
    level, half = (piece.start.real, piece.start.imag)[axis], (part.high[axis] - part.low[axis]) / 2
    centred = abs(part.low[axis] + half - datums.origin[axis]) < SAME
    return bool(centred and abs(abs(level - datums.origin[axis]) - half) < SAME)


def _pieces(feature: Outlined) -> Iterator[_Piece]:
    outline = belt_outline(feature.corners)
    for vertex, following in pairwise([*outline, outline[0]]):
        start, end = complex(*vertex[:2]), complex(*following[:2])
        if vertex.bulge:
            center = arc_center(start, end, vertex.bulge)
            turns = np.exp(4j * math.atan(vertex.bulge) * _SHARES)
            yield _Piece(start, end, complex(np.round(center, 6)), center + (start - center) * turns)
        elif abs(end - start) > SAME:
            yield _Piece(start, end, None, start + (end - start) * _SHARES)


def _placed(view: View, points: complex | Points) -> complex:
    """Where points of X + iY fall in a view along Z."""
    return points.real * view.camera.point((1, 0, 0)) + points.imag * view.camera.point((0, 1, 0))  # type: ignore[return-value]


def _view_showing(views: PartViews, feature: Outlined, pieces: list[_Piece]) -> tuple[View, list[_Piece]]:
    """The face that shows most of an outline, and the pieces that it has, with only their drawn points."""
    part = views.part

    def shown(view: View, hidden: bool = False) -> list[_Piece]:
        points = np.array([piece.points for piece in pieces])
        drawn = view.is_drawn_at(np.ravel(_placed(view, points)), 0.03, hidden).reshape(points.shape)
        return [
            each._replace(points=each.points[on]) for each, on in zip(pieces, drawn, strict=True) if on.any()
        ]

    bottom, top = part.within_heights(feature.bottom), part.within_heights(feature.top)
    side = 1 if part.top - top <= bottom - part.bottom + SAME else -1
    through = top - bottom > part.top - part.bottom - SAME
    existing = [view for view in views.faces.values() if through or isinstance(feature, shapes.Pad)]
    view = max(existing, key=lambda each: len(shown(each)), default=None)
    if view is None or not shown(view):
        view = views.face_showing(shown, side)
    return view, shown(view, hidden=True)


def _centres(pieces: list[_Piece], shown: list[_Piece]) -> list[tuple[complex, bool]]:
    """The centres (True) and sharp corners that the edges along X and Y, and tangency, do not place."""
    found = {}
    starts = {piece.start for piece in shown}
    for before, piece, after in zip([pieces[-1], *pieces], pieces, [*pieces[1:], pieces[0]], strict=False):
        if piece.start not in starts:
            continue
        if piece.center is not None:
            cornered = {before.square_to, after.square_to} == {0, 1}
            radius = abs(piece.start - piece.center)
            larger = (
                each.center is not None and abs(each.start - each.center) > radius + SAME
                for each in (before, after)
            )
            if not (cornered or all(larger)):
                found[piece.center] = True
        elif before.center is None and None in (before.square_to, piece.square_to):
            found[piece.start] = False
    return list(found.items())


def _add_radii(view: View, name: str, shown: list[_Piece], given: set[tuple[complex, float]]) -> list[Size]:
    """One leader for the equal arcs of an outline, unless those of another lie over them."""
    alike: dict[float, dict[complex, Points]] = defaultdict(dict)
    for piece in shown:
        if (
            piece.center is not None
            and (piece.center, radius := round(abs(piece.start - piece.center), 4)) not in given
        ):
            alike[radius][piece.center] = piece.points
    for radius, arcs in alike.items():
        given.update((center, radius) for center in arcs)
        spans = [(_placed(view, center), _placed(view, at)) for center, on in arcs.items() for at in on[:3]]
        spans = spans[:: 1 + len(spans) // 8]
        words = f"{len(arcs)}× R<>" if len(arcs) > 1 else "R<>"
        gauge = Gauge("radius", radius, tuple(spans))
        view.callouts.append(Callout((words,), tuple(end for _, end in spans), gauge=gauge))
    return [Size(f"{name}, radius", radius, kind="radius") for radius in alike]
