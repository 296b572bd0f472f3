"""What a machine is joined to its surroundings by: empty screw holes, sockets and shaft ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from gearwright.exporters.drawings.drawn_part import SAME
from gearwright.exporters.drawings.hole_sizes import hole_lines
from gearwright.exporters.drawings.marks import SheetStyle, Size, center_mark, circle, line
from gearwright.exporters.drawings.part_views import axis_name
from gearwright.exporters.drawings.pieces import Piece, body_of, camera_along, silhouette
from gearwright.exporters.drawings.projection import Camera, fitted_strokes, loops, visible_edges
from gearwright.exporters.drawings.tolerances import fitted
from gearwright.exporters.drawings.view import ABOVE, BELOW, LEFT, RIGHT, Callout, Gauge, Measure, View
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import Points
from gearwright.sizing.parts.regions import Floats


@dataclass(frozen=True, eq=False)
class Pattern:
    """Equal openings at `centers`, in a face that looks `outwards`. A hole's `lines` have <> for its size."""

    pieces: tuple[Piece, ...]
    centers: Floats
    outwards: Floats
    diameter: float
    lines: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class ShaftEnd:
    """A seat for the user's own hub or shaft, from its `shoulder` to its `tip` on the axis."""

    size: Size
    shoulder: Floats
    tip: Floats
    is_bore: bool = False
    is_spline: bool = False

    @property
    def outwards(self) -> Floats:
        return np.asarray((self.tip - self.shoulder) / np.linalg.norm(self.tip - self.shoulder))


def find_patterns(pieces: Sequence[Piece], style: SheetStyle) -> list[list[Pattern]]:
    """The screw holes that lead to no other part, and rings of sockets, by the axis that they face along."""
    sides: dict[str, list[Pattern]] = {}
    for pattern in (*_open_holes(pieces, style), *_sockets(pieces, style)):
        if np.abs(pattern.outwards).max() > 1 - 1e-9:
            sides.setdefault(axis_name(pattern.outwards), []).append(pattern)
    # Holes that go right through look the same from both sides.
    seen: dict[bytes, list[Pattern]] = {}
    for patterns in sides.values():
        centers = np.concatenate([each.centers for each in patterns]) * (
            1 - abs(patterns[0].outwards.round())
        )
        seen.setdefault(np.unique(centers.round(3) + 0.0, axis=0).tobytes(), patterns)
    return list(seen.values())


def _open_holes(pieces: Sequence[Piece], style: SheetStyle) -> Iterator[Pattern]:
    bought = [piece for piece in pieces if piece.instance.part.bought]
    fixed = [each for each in pieces if not (each.instance.turns or each.instance.rides_on or each in bought)]
    for piece in fixed:
        others = [each for each in fixed if each is not piece]
        for holes in (*piece.instance.part.shape, *piece.instance.part.slots):
            if isinstance(holes, shapes.Holes) and holes.role == "screw holes":
                along = piece.instance.matrix[:3, :3] @ holes.direction
                # A screw passes through into the frame, or comes out of it into a tapped hole.
                depth, sense = (holes.depth, 1) if holes.through and not holes.thread else (0, -1)
                free = []
                for mouth in map(piece.place, holes.mouths):
                    beyond = mouth - along, mouth + (holes.depth + 1) * along
                    joined = any(each.surrounds(point) for each in others for point in beyond)
                    within = (mouth + share * holes.depth * along for share in (0.5, 0.95))
                    if not joined or all(_is_empty(point, bought) for point in within):
                        free.append(mouth + depth * along)
                if free:
                    lines = (*hole_lines(holes, None, style), holes.label)
                    if holes in piece.instance.part.slots:
                        lines = (f"open slot, {style.length(holes.diameter)} wide",)
                    yield Pattern((piece,), np.array(free), sense * along, holes.diameter, lines)


def _sockets(pieces: Sequence[Piece], style: SheetStyle) -> Iterator[Pattern]:
    for item in dict.fromkeys(piece.item for piece in pieces):
        alike = tuple(piece for piece in pieces if piece.item == item)
        for hexagon in alike[0].instance.part.shape:
            if isinstance(hexagon, shapes.Hexagon) and hexagon.role == "socket":
                sense = 1 if hexagon.start > SAME else -1
                mouth = (0.0, 0.0, hexagon.start + hexagon.length * (sense > 0))
                words = f"hex {style.length(hexagon.across_flats)}"
                centers = np.array([piece.place(mouth) for piece in alike])
                outwards = sense * alike[0].instance.matrix[:3, 2]
                yield Pattern(alike, centers, outwards, hexagon.across_flats, (words,))


def find_shaft_ends(pieces: Sequence[Piece]) -> Iterator[ShaftEnd]:
    """The seats that wait for the user's hubs, and the bores that wait for a shaft."""
    kinds = shapes.Turned | shapes.Revolved | shapes.Teeth
    moving = (each for each in pieces if each.instance.turns or each.instance.rides_on)
    round_pieces = [one for one in moving if any(isinstance(each, kinds) for each in one.instance.part.shape)]
    for piece in pieces:
        others = [each for each in round_pieces if each is not piece]
        yield from _empty_bores(piece, others)
        for turned in piece.instance.part.shape:
            if isinstance(turned, shapes.Turned):
                levels = list(accumulate((step.length for step in turned.steps), initial=turned.start))
                for step, ends in zip(turned.steps, pairwise(levels), strict=True):
                    middle = piece.place((0, 0, sum(ends) / 2))
                    if step.role in ("shaft end", "hub seat", "spline") and _is_empty(middle, others):
                        ordered = ends if sum(ends) > levels[0] + levels[-1] else ends[::-1]
                        size = fitted(f"{piece.instance.name}, {step.label}", step.diameter, "Ø", step.fit)
                        for teeth in piece.instance.part.shape if step.role == "spline" else ():
                            if isinstance(teeth, shapes.Teeth) and abs(teeth.start - ends[0]) < SAME:
                                size = Size(f"{piece.instance.name}, spline", teeth.gear.tip_diameter, "Ø")
                        shoulder, tip = (piece.place((0.0, 0.0, z)) for z in ordered)
                        yield ShaftEnd(size, shoulder, tip, is_spline=step.role == "spline")


def _empty_bores(piece: Piece, others: Sequence[Piece]) -> Iterator[ShaftEnd]:
    instance = piece.instance
    if isinstance(ring := instance.part.shape[0], shapes.Revolved) and ring.role == "bearing":
        radii, levels_of_ring = zip(*ring.points, strict=True)
        start, end = (piece.place((0.0, 0.0, extreme(levels_of_ring))) for extreme in (min, max))
        if _is_empty((start + end) / 2, others):
            yield ShaftEnd(Size(f"{instance.name}, bore", 2 * min(radii), "Ø"), start, end, is_bore=True)
    for bore in instance.part.shape if instance.turns and not instance.rides_on else ():
        if isinstance(bore, shapes.Bore):
            levels = accumulate((step.length for step in bore.steps), initial=0.0)
            points = [piece.place(np.add(bore.start, np.multiply(bore.direction, level))) for level in levels]
            for step, (start, end) in zip(bore.steps, pairwise(points), strict=True):
                if step.role == "hub bore" and _is_empty((start + end) / 2, others):
                    size = fitted(f"{instance.name}, bore", step.diameter, "Ø", step.fit)
                    yield ShaftEnd(size, end, start, is_bore=True)


def _is_empty(middle: Floats, pieces: Sequence[Piece]) -> bool:
    """Whether none of the pieces has its axis through a point."""
    frames = (each.instance.matrix for each in pieces if each.surrounds(middle))
    return all(np.linalg.norm(np.cross(middle - frame[:3, 3], frame[:3, 2])) > 0.1 for frame in frames)


def mounting_view(
    patterns: Sequence[Pattern],
    ends: Sequence[ShaftEnd],
    pieces: list[Piece],
) -> View:
    """The side that patterns face, with their pitches and the shaft ends placed from them."""
    outwards = patterns[0].outwards.round()
    up = camera_along(int(np.abs(outwards).argmax()), 0.0, pieces).up
    x, y, z = (np.cross(up, outwards) + 0.0).tolist()
    view = View("MOUNTING SIDE", Camera((x, y, z), up))
    shown = list(dict.fromkeys(piece for pattern in patterns for piece in pattern.pieces))
    view.strokes += visible_edges(body_of(shown), view.camera)
    view.strokes += fitted_strokes(loops(silhouette(pieces, view.camera)), "SILHOUETTE")

    alike: dict[tuple[tuple[str, ...], float], list[complex]] = {}
    for pattern in patterns:
        centers = map(view.camera.point, pattern.centers)
        alike.setdefault((pattern.lines, pattern.diameter), []).extend(centers)
    for ((size, *rest), diameter), points in alike.items():
        view.strokes += [stroke for point in points for stroke in center_mark(point, diameter / 2)]
        gauge = Gauge("diameter", diameter) if "<>" in size else None
        lines = (f"{len(points)}× {size}", *rest)
        view.callouts.append(Callout(lines, tuple(points[:6]), diameter / 2, gauge=gauge))
    _place_ends(view, ends, _add_pitches(view, np.concatenate(list(alike.values()))))
    return view


def _add_pitches(view: View, centers: Points) -> Points:
    """Dimensions holes by rows or by their circle, and a square by both. Gives what to measure from."""
    middle = complex(centers.mean())
    spokes = centers - middle
    grid = len(centers) < 3 or np.ptp(np.abs(spokes)) > SAME or _is_grid(centers)
    for along, side in ((1 + 0j, BELOW), (1j, LEFT)) if grid else ():
        for first, last in pairwise(_rows(centers, along, side)):
            view.measures.append(_between("mounting holes, pitch", first, last, along, side))
    if not grid or (len(centers) == 4 and np.ptp(np.abs([*spokes.real, *spokes.imag])) < SAME):
        view.strokes.append(circle(middle, abs(spokes[0]), "CENTER"))
        arms = spokes * np.exp(1j * np.pi / len(spokes))
        gauge = Gauge("diameter", 2 * abs(arms[0]), tuple(zip(middle - arms, middle + arms, strict=True)))
        view.callouts.append(Callout(("Ø<> pitch circle",), tuple(middle + arms), gauge=gauge))
    return centers if grid else np.array([middle])


def _is_grid(centers: Points) -> bool:
    return len(_rows(centers, 1, BELOW)) * len(_rows(centers, 1j, LEFT)) == len(centers)


def _rows(points: Points, along: complex, side: complex) -> list[complex]:
    """One point for each position along a direction, in order: that which lies furthest to the side."""
    ordered = sorted(points.tolist(), key=lambda point: (point / side).real)
    rows = {round((point / along).real, 3): point for point in ordered}
    return [rows[position] for position in sorted(rows)]


def _between(feature: str, start: complex, end: complex, along: complex, side: complex) -> Measure:
    return Measure(Size(feature, abs(((end - start) / along).real)), start, end, along, side)


def _place_ends(view: View, ends: Sequence[ShaftEnd], origins: Points) -> None:
    """The tip of each shaft end, each way from the nearest row of holes."""
    given = set()
    for end in ends:
        tip, shoulder = view.camera.point(end.tip), view.camera.point(end.shoulder)
        end_on = abs(shoulder - tip) <= SAME
        axis = line(tip, shoulder, layer="CENTER")
        view.strokes += center_mark(tip, end.size.nominal / 2) if end_on else [axis]
        for along, sides in ((1 + 0j, (ABOVE, BELOW)), (1j, (RIGHT, LEFT))):
            origin = min(origins, key=lambda at: (round(abs(((tip - at) / along).real), 3), abs(tip - at)))
            side = max(sides, key=lambda side: ((tip - origins.mean()) / side).real)
            measure = _between(f"{end.size.feature}, from the holes", complex(origin), tip, along, side)
            position = (along, round((tip / along).real, 3))
            if measure.size.nominal > SAME and position not in given:
                given.add(position)
                view.measures.append(measure)


def add_shaft_ends(
    sections: Sequence[View], ends: Sequence[ShaftEnd], patterns: Sequence[Pattern], overall: Floats
) -> None:
    """Each end's diameter and length where it is cut lengthwise, and its height above the mounting face.

    A height that is one of the machine's `overall` sizes is given already.
    """
    heights = set(-overall.round(1))
    levels = {round(float(each.centers[0] @ each.outwards), 3) for each in patterns}
    for end in ends:
        lengthwise = [view for view in sections if is_square(view.camera.point(end.outwards))]
        if lengthwise:
            view = min(lengthwise, key=lambda one: abs(one.camera.axes[2] @ end.tip - (one.camera.cut or 0)))
            along = complex(np.round(view.camera.point(end.outwards)))
            tip, shoulder = view.camera.point(end.tip), view.camera.point(end.shoulder)
            side = 1j * along * (1 if ((tip - view.outline_points.mean()) / (1j * along)).real > 0 else -1)
            rim = end.size.nominal / 2 * side
            words = "Ø<> spline" * end.is_spline
            view.measures.append(Measure(end.size, tip - rim, tip + rim, side, along, words))
            if not end.is_bore:
                name = f"{end.size.feature}, length"
                view.measures.append(_between(name, shoulder + rim, tip + rim, along, side))
        for pattern in patterns[:1] if len(levels) == 1 else ():
            height = round(float((end.tip - pattern.centers[0]) @ pattern.outwards), 3)
            showing = [view for view in sections if is_square(view.camera.point(pattern.outwards))]
            if showing and abs(height) > SAME and height not in heights:
                heights.add(height)
                camera = showing[0].camera
                along = complex(np.round(camera.point(pattern.outwards)))
                side = RIGHT if along.imag else ABOVE
                foot = max(map(camera.point, pattern.centers), key=lambda at: (at / side).real)
                name = f"{end.size.feature}, from the mounting face"
                showing[0].measures.append(_between(name, foot, camera.point(end.tip), along, side))


def is_square(direction: complex) -> bool:
    """Whether a unit direction is seen at its true length, level or upright."""
    return max(abs(direction.real), abs(direction.imag)) > 1 - 1e-9
