"""A milled part's datums (ISO 5459), and the tolerances (ISO 1101) that hold its bores and holes to them.

The first is the face that it is joined by. The second is the axis of its first bearing or spigot. The third
stops what freedom is left: a dowel or another bore where the second stands square to the first, and else a
face across that axis. Equal seats round Z, with none on it, are the second datum together, and need no third.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from string import ascii_uppercase

import numpy as np

from gearwright.exporters.drawings import tolerances
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.marks import Control, Size
from gearwright.exporters.drawings.part_views import PartViews
from gearwright.exporters.drawings.view import Finish
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.surfaces import BEARING_ROLES, Round

_FINEST_ZONE = 0.02  # mm; a link that needs a finer one keeps limits of its own


@dataclass(frozen=True)
class Plane:
    """A flat face at `level` on the X, Y or Z that `axis` numbers."""

    axis: int
    level: float


@dataclass
class Datums:
    """The letters of faces and of round surfaces, and the cells that a frame cites, in their precedence.

    Running dimensions start from `origin`. The centres of fitted bores lie within a circle `zone` mm across.
    """

    zone: float
    origin: list[float] = field(default_factory=lambda: [0.0, 0.0, 0.0])
    planes: dict[Plane, str] = field(default_factory=dict)
    rounds: dict[Round, str] = field(default_factory=dict)
    cited: tuple[str, ...] = ()
    main_axis: Sequence[Round] = ()
    seats: Sequence[Round] = ()
    pattern: Sequence[Round] = ()

    @property
    def count(self) -> int:
        """How many letters it takes."""
        return len(self.planes) + len(set(self.rounds.values()))

    @property
    def axis(self) -> tuple[str, ...]:
        """The cell that cites Z, if that is a datum."""
        return self.cited[1:2] if self.main_axis and self.main_axis[0].coaxial else ()

    def add(self, *features: Plane | Round) -> None:
        """Takes one feature, or several in common, as the next datum."""
        letters = ascii_uppercase[self.count : self.count + len(features)]
        for feature, letter in zip(features, letters, strict=True):
            if isinstance(feature, Plane):
                self.planes[feature], self.origin[feature.axis] = letter, feature.level
            else:
                self.rounds[feature] = letter
        self.cited += ("–".join(letters),)

    def add_pattern(self, seats: Sequence[Round]) -> None:
        """Takes equal seats round Z as one datum, which has its axis at their middle."""
        letter = ascii_uppercase[self.count]
        self.rounds |= dict.fromkeys(seats, letter)
        self.pattern, self.cited = seats, (*self.cited, f"{letter}–{letter}")

    def controls(self, surface: Round) -> tuple[Control, ...]:
        """What holds the axis of a bore or a hole."""
        if not self.cited:
            return ()
        step, main = surface.step, self.main_axis
        if not tolerances.is_fitted(step):
            return (Control("position", tolerances.screw_position(step), self.cited, diametral=True),)
        tilt = min(self.zone, tolerances.run_out(surface.diameter, "H6") or self.zone)
        if surface in self.pattern:
            held = Control("position", self.zone, self.cited[:1], diametral=True, combined=True)
            return held, Control("perpendicularity", tilt, self.cited[:1], diametral=True)
        if surface in main:
            upright = axis_of(surface) == next(iter(self.planes)).axis
            held = (
                Control("perpendicularity", tilt, self.cited[:1], diametral=True)
                if upright
                else Control("position", self.zone, self.cited[:1])
            )
            limit = tolerances.run_out(surface.diameter, step.fit) if len(main) > 1 else None
            return (held, Control("run-out", limit, self.cited[1:2])) if limit else (held,)
        cited = self.cited[:2] if surface in self.rounds else self.cited
        found: tuple[Control, ...] = (Control("position", self.zone, cited, diametral=True),)
        if main and step.role in BEARING_ROLES and not in_line(surface, main[0]):
            # Two seats of one shaft share a zone, as wide as IT7 of the span between them.
            span = max(
                math.dist(each.at(each.start), surface.at(surface.start))
                for each in self.seats
                if in_line(each, surface)
            )
            tilt, combined = (
                min(tolerances.run_out(span, "h7") or self.zone, self.zone) if span else tilt,
                bool(span),
            )
            square = abs(np.dot(surface.direction, main[0].direction))
            if square > 1 - 1e-9:
                found += (Control("parallelism", tilt, self.cited[1:2], diametral=True, combined=combined),)
            elif square < 1e-9:
                found += (Control("perpendicularity", tilt, self.cited[1:2], combined=combined),)
        return found


def axis_of(surface: Round) -> int | None:
    """The number of the axis, X, Y or Z, that it runs along, if any."""
    index = int(np.abs(surface.direction).argmax())
    return index if abs(surface.direction[index]) > 1 - 1e-9 else None


def in_line(first: Round, second: Round) -> bool:
    """Whether two surfaces have one axis."""
    offsets = np.cross([second.at(0), second.at(1)] - first.at(0), first.direction)
    return bool(np.abs(offsets).max() < SAME)


def find_datums(part: DrawnPart, zone: float) -> Datums:
    """Empty for a part with no holes or bores."""
    datums = Datums(zone)
    openings = [each for each in part.rounds if is_drilled(each) and axis_of(each) is not None]
    if not openings or not (first := _joint_face(part, openings)):
        return datums
    fine = [each for each in part.rounds if tolerances.is_fitted(each.step) and axis_of(each) is not None]
    if not fine and any(each.internal for each in part.features(shapes.Hexagon)):
        return datums  # An arm's holes are placed from its hexagon, under the general tolerance.
    datums.add(first)
    if not fine:
        for across in sorted({0, 1, 2} - {first.axis}):
            if (level := _outer_face(part, across)) is not None:
                datums.add(Plane(across, level))
        return datums

    def rank(each: Round) -> tuple[bool, bool, bool, float]:
        off_origin = float(np.linalg.norm(np.cross(each.origin, each.direction)))
        return (
            each.step.role not in BEARING_ROLES,
            isinstance(each.feature, shapes.Holes),
            each.step.role != "locating",
            round(off_origin, 3),
        )

    main = min(fine, key=rank)
    axis = axis_of(main)
    assert axis is not None
    datums.seats = [each for each in part.rounds if each.step.role in BEARING_ROLES]
    alike = [each for each in datums.seats if each.step == main.step and axis_of(each) == 2 == first.axis]
    if not main.coaxial and _lie_round_z(alike):
        datums.add_pattern(alike)
        return datums
    seats = [each for each in datums.seats if each in fine and in_line(each, main)]
    seats.sort(key=lambda each: each.at(each.start)[axis])
    datums.main_axis = [seats[0], seats[-1]] if len(seats) > 1 else [main]
    datums.add(*datums.main_axis)
    for across in {0, 1, 2} - {axis, first.axis}:
        datums.origin[across] = main.origin[across]
    if axis != first.axis:
        if (level := _outer_face(part, axis)) is not None:
            datums.add(Plane(axis, level))
    elif others := [each for each in fine if axis_of(each) == axis and not in_line(each, main)]:
        apart = {each: np.linalg.norm(np.cross(each.at(0) - main.at(0), main.direction)) for each in others}
        datums.add(max(others, key=lambda each: (each.step.role == "locating", apart[each])))
    return datums


def _lie_round_z(seats: Sequence[Round]) -> bool:
    """Whether three or more lie on one circle, with their middle on Z."""
    places = np.array([complex(*each.origin[:2]) for each in seats])
    return bool(len(seats) > 2 and np.ptp(abs(places)) < SAME < abs(places[0]) and abs(places.mean()) < SAME)


def position_zone(part: DrawnPart, usual: float) -> float:
    """The diameter of the zone for fitted axes. It is less than the usual where a chain needs that."""
    needs = (_least_deviation(link) for link in part.links if part.milled and _joins_fitted_axes(part, link))
    return min([usual, *(each for each in needs if each >= _FINEST_ZONE)])


def links_by_position(part: DrawnPart, datums: Datums) -> list[LinkedSize]:
    """The links that stay within their limits wherever the frames let their two ends lie."""
    return [
        link
        for link in part.links
        if datums.planes and _joins_fitted_axes(part, link, datums) and _least_deviation(link) >= datums.zone
    ]


def _least_deviation(link: LinkedSize) -> float:
    return min(map(abs, link.limits or (0.0,)))


def _joins_fitted_axes(part: DrawnPart, link: LinkedSize, datums: Datums | None = None) -> bool:
    """Whether it runs square from one fitted axis to another, or to the face of one of the `datums`."""
    if link.kind != "centres" or link.nominal < SAME:
        return False
    way = np.subtract(link.end, link.start) / link.nominal
    fitted = (each for each in part.rounds if tolerances.is_fitted(each.step))
    levels = [way @ each.origin for each in fitted if abs(way @ each.direction) < SAME]
    levels += [
        way[each.axis] * each.level
        for each in (datums.planes if datums else ())
        if abs(way[each.axis]) > 1 - SAME
    ]
    return all(any(abs(way @ end - level) < 10 * SAME for level in levels) for end in (link.start, link.end))


def is_drilled(surface: Round) -> bool:
    """Whether it is of a bore or a hole."""
    return isinstance(surface.feature, shapes.Bore | shapes.Holes)


def _joint_face(part: DrawnPart, openings: Sequence[Round]) -> Plane | None:
    """The face on which its spigot or dowels stand, or else most of its holes; or its largest across Z."""
    votes: Counter[Plane] = Counter()
    for surface in openings:
        axis = axis_of(surface) or 0
        ends = (surface.start, surface.end)[: 1 + getattr(surface.feature, "through", False)]
        for level in (round(float(surface.at(end)[axis]), 4) for end in ends):
            if area := part.flats[axis].get(round(level, 3)):
                plane = Plane(axis, level)
                votes[plane] += 1 + (area > 0.999 * max(part.flats[axis].values()))
                if surface.step.role == "locating":  # Of two dowelled faces, the wider counts.
                    spread = np.linalg.norm(np.cross(surface.origin, surface.direction))
                    votes[plane] = max(votes[plane], 200 + round(10 * float(spread)))
    for spigot in (each for each in part.rounds if each.step.role == "locating" and not each.internal):
        between = (z for z in spigot.heights if part.bottom + SAME < z < part.top - SAME)
        votes.update({Plane(2, round(z, 4)): 10**6 for z in between if round(z, 3) in part.flats[2]})
    if votes:
        return votes.most_common(1)[0][0]
    return Plane(2, max(part.flats[2], key=part.flats[2].__getitem__)) if part.flats[2] else None


def _outer_face(part: DrawnPart, axis: int) -> float | None:
    """The first face across an axis that is large enough to lay the part on; or that its seats open in."""
    flats = part.flats[axis]
    seats = (each for each in part.rounds if each.step.role in BEARING_ROLES and axis_of(each) == axis)
    mouths = {round(float(each.at(end)[axis]), 3) for each in seats for end in (each.start, each.end)}
    large = [level for level, area in flats.items() if area > 0.3 * max(flats.values())]
    return min(mouths & flats.keys() or large, default=None)


def add_datum_faces(views: PartViews, datums: Datums) -> list[Size]:
    """Marks each datum face where a view sees it edge on. The first must be flat, and the others square."""
    sizes = []
    for index, (plane, letter) in enumerate(datums.planes.items()):
        limit = tolerances.flatness(float((views.part.high - views.part.low).max()))
        control = (
            Control("perpendicularity", 2 * limit, datums.cited[:1]) if index else Control("flatness", limit)
        )
        points, normals = views.part.flat_points(plane.axis, plane.level)
        for view in (views.main, *views.faces.values(), *views.others):
            placed = points @ view.camera.axes[0] + 1j * (points @ view.camera.axes[1])
            normal = view.camera.point(np.eye(3)[plane.axis])
            seen = np.flatnonzero(view.is_drawn_at(placed, 0.02) & (abs(normal) > 0.5))
            if len(seen):
                order = seen[np.argsort((placed[seen] / normal).imag)]
                picked = order[np.linspace(0, len(order) - 1, 6).astype(int)]
                anchors, outwards = tuple(placed[picked]), tuple(normals[picked] * normal)
                onwards = tuple(1j * normal * np.sign(np.arange(len(anchors)) - 2.5))
                view.finishes.append(Finish(anchors, outwards, "", (control,), letter, onwards))
                break
        sizes.append(control.size(f"datum face {letter}"))
    return sizes


def datum_notes(views: PartViews, datums: Datums) -> list[str]:
    """What the sheet's frames and running dimensions mean."""
    if not datums.planes:
        return []
    common = " ".join(f"{cell} is the common axis of two seats." for cell in datums.cited if len(cell) > 1)
    if datums.pattern:
        common = f"{datums.cited[1]} is the pattern of the seats so marked; 0 is its middle."
    elif any(each.combined for seat in datums.seats for each in datums.controls(seat)):
        common += " CZ: a shaft's two seats lie in one zone."
    start = "the datums" if len(datums.cited) > 1 else "datum A and the axis Z"
    running = f"Running dimensions start at {start}, 0. " * any(view.ordinates for view in views.everything)
    exact = "Sizes in boxes, and holes' pitch circles and angles, are theoretically exact."
    return [f"{running}{exact} {common.strip()}".strip()]
