"""Bores and holes off the axis: each pattern has a note and a frame, and running dimensions place it."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearwright.exporters.drawings import tolerances
from gearwright.exporters.drawings.bore_depths import bore_table, depth_from_datum
from gearwright.exporters.drawings.datums import Datums, axis_of, is_drilled
from gearwright.exporters.drawings.diameters import diameter_size
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.hole_sizes import hole_lines, hole_sizes
from gearwright.exporters.drawings.lettering import number
from gearwright.exporters.drawings.marks import EXACT, Block, SheetStyle, Size, circle
from gearwright.exporters.drawings.part_views import PartViews, axis_name, bore_pattern, shows_axis
from gearwright.exporters.drawings.pointing import Sighting, sight
from gearwright.exporters.drawings.tables import table
from gearwright.exporters.drawings.thin_lines import lies_in_section
from gearwright.exporters.drawings.view import View
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.surfaces import BEARING_ROLES, Round

_ALIKE = 1.25  # holes whose diameters differ by less than this factor cannot be told apart by eye
_MERGING = 6e-3  # of a part's size: running dimensions that lie closer are drawn as one line

Ring = tuple[complex, float]  # the centre and the radius of a pitch circle


@dataclass(frozen=True)
class _Opening:
    """One bore or hole: its surfaces from the mouth, where it is seen, and the words that size it."""

    surfaces: Sequence[Round]
    seen: Sighting
    lines: tuple[str, ...]

    @property
    def chief(self) -> Round:
        return _chief(self.surfaces)

    @property
    def center(self) -> complex:
        return self.seen.view.camera.point(self.chief.origin)


def _chief(surfaces: Sequence[Round]) -> Round:
    """The surface that its note sizes: a hole's own under any counterbore, and a bore's finest."""
    if isinstance(surfaces[0].feature, shapes.Holes):
        return surfaces[-1]
    plain = [each for each in surfaces if each.step.end_diameter is None] or surfaces
    return min(plain, key=lambda one: (one.step.role not in BEARING_ROLES, tolerances.roughness(one.step)))


def add_openings(
    views: PartViews, datums: Datums, placed: Sequence[Round], style: SheetStyle
) -> tuple[list[Block], list[Size], list[Round], bool]:
    """Notes those that are not `placed` yet, nor turned with the part.

    Gives the tables of what no view can dimension, the sizes that only notes and frames state, the
    surfaces whose diameters are noted, and whether a table gives heights in the part's own frame.
    """
    found: dict[object, list[Round]] = defaultdict(list)
    for surface in filter(is_drilled, views.part.rounds):
        turned = surface.coaxial and isinstance(surface.feature, shapes.Bore) and shows_axis(views.main)
        if not (turned or surface in placed):
            found[id(surface.feature), surface.origin].append(surface)
    openings = [
        _Opening(each, sight(views, each), _lines(each, views.part, style)) for each in found.values()
    ]
    patterns = _patterns(openings, datums, views.part)
    steps: list[Block] = []
    sizes: list[Size] = []
    holes: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    bores: list[tuple[str, Sequence[Round]]] = []
    loose = [pattern for pattern, ring in patterns if not ring]
    crowded = _crowded_views(loose, datums, views.part)
    for index, (pattern, ring) in enumerate(patterns, 1):
        first, tag = pattern[0], f"L{index}"  # No fit has this letter.
        chief, lines = first.chief, list(first.lines)
        name, upright = f"{tag} {chief.step.label}".strip(), axis_of(chief) == 2
        is_bore = isinstance(chief.feature, shapes.Bore)
        tabled = upright and not (ring or is_bore) and id(first.seen.view) in crowded
        lines[0] = f"{tag}: {f'{len(pattern)}× ' * (len(pattern) > 1)}{lines[0]}"
        lines += depth_from_datum(first.surfaces, datums, views.part, style)
        lines += _mouth_face(chief, datums, style)
        bores += [(tag, first.surfaces)] * (upright and is_bore)
        if ring:
            lines.append(_on_circle(pattern, *ring, style))
            sizes.append(Size(f"{name}, pitch circle", 2 * ring[1], "Ø", EXACT))
        elif tabled:
            for row, placing in _tabled(pattern, tag, name, datums, style):
                holes[first.seen.view.caption].append(row)
                sizes += placing
        elif axis_of(chief) is not None:
            for count, opening in enumerate(pattern, 1):
                _place(views, opening, f"{name}{f' {count}' * (len(pattern) > 1)}", datums)
        controls = datums.controls(chief)
        note = first.seen.callout(tuple(lines), chief.diameter)
        first.seen.view.callouts.append(replace(note, controls=controls, datum=datums.rounds.get(chief, "")))
        # Of patterns that look alike, the largest is known as the one without tags.
        rivals = (other for other in loose if other is not pattern and len(other) >= len(pattern))
        if not (ring or tabled) and any(_look_alike(first, other[0]) for other in rivals):
            first.seen.view.callouts += [each.seen.callout((tag,)) for each in pattern[1:]]
        sized = axis_of(chief) is not None and _is_sized_in_a_view(views, first.surfaces)
        sizes += [
            *_sizes(first.surfaces, views.part, tag, name, sized),
            *(control.size(name) for control in controls),
        ]
        if not sized:
            first.seen.view.mark_origin()
            steps += _step_table(pattern, tag, style)
    exact = ", theoretically exact" * bool(datums.cited)
    tables = [
        block
        for caption, rows in holes.items()
        for block in table(f"HOLES in {caption}, from 0{exact}", rows, ("Hole", "Size", "To the right", "Up"))
    ]
    tables += [*bore_table(views.part, bores, datums, style), *steps]
    return tables, sizes, [opening.chief for opening in openings], bool(steps)


def _patterns(
    openings: Sequence[_Opening], datums: Datums, part: DrawnPart
) -> list[tuple[list[_Opening], Ring | None]]:
    """The openings that share a note, with their pitch circle if any."""

    def kind(opening: _Opening) -> tuple[object, ...]:
        chief = opening.chief
        held = datums.controls(chief), datums.rounds.get(chief)
        steps = tuple(each.step for each in opening.surfaces) * isinstance(chief.feature, shapes.Bore)
        return id(opening.seen.view), opening.lines, chief.diameter, steps, held

    rings = [_ring(opening, part) for opening in openings]
    counts = Counter(zip(map(kind, openings), rings, strict=True))
    patterns: dict[tuple[object, Ring | None], list[_Opening]] = defaultdict(list)
    for opening, ring in zip(openings, rings, strict=True):
        patterns[kind(opening), ring if counts[kind(opening), ring] > 1 else None].append(opening)
    # Where only a few of a kind happen to share a circle, all of that kind are placed alike.
    for own, ring in [key for key in patterns if key[1] and (key[0], None) in patterns]:
        if len(patterns[own, ring]) < 3:
            patterns[own, None] += patterns.pop((own, ring))
    return [(pattern, ring) for (_, ring), pattern in patterns.items()]


def _look_alike(first: _Opening, second: _Opening) -> bool:
    ratio = first.surfaces[0].diameter / second.surfaces[0].diameter
    return first.seen.view is second.seen.view and 1 / _ALIKE < ratio < _ALIKE


def _ring(hole: _Opening, part: DrawnPart) -> Ring | None:
    """The centre and radius of a screw hole's circle about a bore or boss, if one is near.

    That is the one round which most of its own set lie, and then the nearest.
    """
    chief, camera = hole.chief, hole.seen.view.camera
    if tolerances.is_fine(chief.step) or not hole.seen.end_on:
        return None
    found = []
    fellows = [camera.point(each.origin) for each in part.rounds if each.feature is chief.feature]
    for hub in part.rounds:
        if hub.diameter > 2 * chief.diameter and abs(np.dot(hub.direction, chief.direction)) > 1 - 1e-9:
            center = complex(np.round(camera.point(hub.origin), 6))
            radius, is_bore = (
                abs(hole.center - center),
                is_drilled(hub) or isinstance(hub.feature, shapes.Turned),
            )
            if is_bore and hub.diameter / 2 < radius < hub.diameter + 2 * chief.diameter:
                sharing = sum(abs(abs(each - center) - radius) < 1e-3 for each in fellows)
                found.append(((-sharing, radius - hub.diameter / 2), center, round(radius, 3)))
    return min(found, key=lambda each: each[0])[1:] if found else None


def _on_circle(pattern: Sequence[_Opening], center: complex, radius: float, style: SheetStyle) -> str:
    """Draws their pitch circle, and says where they lie on it, anticlockwise from the right."""
    pattern[0].seen.view.strokes.append(circle(center, radius, "CENTER"))
    angles = sorted(round(math.degrees(cmath.phase(each.center - center)), 3) % 360 for each in pattern)
    # Their places are rounded to a micrometre or so, which should not show in their angles.
    angles = [
        round(each) % 360 if math.radians(abs(each - round(each))) * radius < 0.005 else each
        for each in angles
    ]
    on = f"on Ø{style.length(2 * abs(pattern[0].center - center))}"
    if len(angles) > 2 and np.ptp(np.diff([*angles, angles[0] + 360])) < 0.01:
        return f"equally spaced {on}, from {number(angles[0], 2)}°"
    return f"{on} at {', '.join(f'{number(angle, 2)}°' for angle in angles)}"


def _place(views: PartViews, opening: _Opening, name: str, datums: Datums) -> None:
    """Gives an axis its two running dimensions."""
    chief = opening.chief
    for axis in sorted({0, 1, 2} - {axis_of(chief)}):
        unit = np.eye(3)[axis]
        showing = (opening.seen.view, *views.everything)
        view: View = next(each for each in showing if abs(each.camera.point(unit)) > 0.5)
        fit = EXACT if datums.cited else ""
        view.locate(f"{name}, along {'XYZ'[axis]}", chief.at(chief.start), datums.origin, axis, fit)


def _crowded_views(patterns: Sequence[Sequence[_Opening]], datums: Datums, part: DrawnPart) -> set[int]:
    """The identities of the views in which the running dimensions of holes along Z would merge."""
    places: dict[int, list[Sequence[float]]] = defaultdict(lambda: [datums.origin[:2]])
    for opening in (each for pattern in patterns for each in pattern if axis_of(each.chief) == 2):
        places[id(opening.seen.view)].append(opening.chief.origin[:2])
    gaps = {view: np.diff(np.sort(own, axis=0), axis=0) for view, own in places.items()}
    least = _MERGING * (part.high - part.low).max()
    return {view for view, own in gaps.items() if ((own > SAME) & (own < least)).any()}


def _tabled(
    pattern: Sequence[_Opening], tag: str, name: str, datums: Datums, style: SheetStyle
) -> Iterator[tuple[tuple[str, ...], list[Size]]]:
    """Tags holes along Z, anticlockwise as they are seen. Gives each one's row, and its sizes."""
    step, view = pattern[0].chief.step, pattern[0].seen.view
    size = step.thread or f"Ø{style.length(step.diameter)} {step.fit}".strip()
    middle, several = sum(each.center for each in pattern) / len(pattern), len(pattern) > 1
    view.mark_zero(datums.origin)
    for count, hole in enumerate(sorted(pattern, key=lambda each: cmath.phase(each.center - middle)), 1):
        own, place = tag + f".{count}" * several, np.subtract(hole.chief.origin, datums.origin)[:2].round(6)
        view.callouts += [hole.seen.callout((own,))] * several
        sizes = [
            Size(f"{name}{f' {count}' * several}, along {axis}", abs(length), fit=EXACT * bool(datums.cited))
            for axis, length in zip("XY", place.tolist(), strict=True)
        ]
        seen = view.camera.point((*place, 0.0))
        yield (own, size, style.length(seen.real), style.length(seen.imag)), sizes


def _mouth_face(bore: Round, datums: Datums, style: SheetStyle) -> list[str]:
    """The flange of what a wide bore centres lies on the face round it, which so decides its axis."""
    if not (
        datums.cited and axis_of(bore) is not None and bore.step.role == "locating" and bore.diameter > 20
    ):
        return []
    limit = style.length(tolerances.flatness(bore.diameter))
    if axis_of(bore) == next(iter(datums.planes)).axis:
        return [f"the face round it parallel to A within {limit}"]
    return [f"face its mouth in the same setting, square within {limit}"]


def _lines(surfaces: Sequence[Round], part: DrawnPart, style: SheetStyle) -> tuple[str, ...]:
    """What one is, with <> for the diameter of its chief surface."""
    feature, chief = surfaces[0].feature, _chief(surfaces)
    step = chief.step
    if isinstance(feature, shapes.Holes):
        lines = hole_lines(feature, part, style)
    else:
        lines = [diameter_size(chief).template(style)]
        if step.thread:
            lines = [f"{tolerances.thread_text(step, internal=True)}, tap drill Ø<>"]
        lines[0] += " through" * _is_plain(surfaces)
        lines[0] += f", Ra {tolerances.roughness(step)}" * tolerances.is_fine(step)
        seats = sum(each.step.role in BEARING_ROLES and each.diameter == chief.diameter for each in surfaces)
        lines[0] += ", both seats" * (seats == 2)
        chamfers = {each.step.chamfer for each in surfaces} - {0.0}
        fillets = {each.step.fillet for each in surfaces} - {0.0}
        edges = [f"chamfer {style.length(size)} × 45°" for size in sorted(chamfers)]
        lines.append(", ".join([*edges, *(f"fillet R{style.length(size)}" for size in sorted(fillets))]))
    return tuple(filter(None, (*lines, step.label)))


def _sizes(surfaces: Sequence[Round], part: DrawnPart, tag: str, name: str, in_section: bool) -> list[Size]:
    feature, chief = surfaces[0].feature, _chief(surfaces)
    rough = [Size(f"{name}, Ra", 0.0, limits=(0.0, tolerances.roughness(chief.step)), kind="roughness")]
    sizes = rough * tolerances.is_fine(chief.step)
    if isinstance(feature, shapes.Holes):
        return [*hole_sizes(feature, part, name), *sizes]
    for surface in (chief,) if in_section else surfaces:
        size, step = diameter_size(surface), surface.step
        own = f"{tag} {size.feature}"
        sizes.append(tolerances.thread_size(own, step, True) if step.thread else replace(size, feature=own))
    return sizes


def _is_plain(surfaces: Sequence[Round]) -> bool:
    """Whether a bore has one diameter, and runs out into the air."""
    return len(surfaces) == 1 and surfaces[0].open_ends[1]


def _is_sized_in_a_view(views: PartViews, surfaces: Sequence[Round]) -> bool:
    """Whether its note says all, or a section gives the steps of this bore or of one like it."""
    part, feature = views.part, surfaces[0].feature
    if not isinstance(feature, shapes.Bore) or _is_plain(surfaces):
        return True
    alike = [each for each in part.features(shapes.Bore) if bore_pattern(each) == bore_pattern(feature)]
    rounds = [surface for bore in alike for surface in part.rounds_of(bore)[:1] if not part.is_half(surface)]
    return any(lies_in_section(surface, view.camera) for surface in rounds for view in views.everything)


def _step_table(pattern: Sequence[_Opening], tag: str, style: SheetStyle) -> list[Block]:
    """The steps of a bore that is skew, or lies in a joint, in the part's own frame."""
    surfaces = pattern[0].surfaces
    first, axis = surfaces[0], axis_of(surfaces[0])
    rows = []
    for surface in surfaces:
        step = surface.step
        size = diameter_size(surface).text(style)
        if step.thread:
            size = f"{tolerances.thread_text(step, internal=True)}, tap drill {size}"
        if step.end_diameter is not None:
            size += f" to Ø{style.length(step.end_diameter)}"
        length = Size("", step.length, limits=step.length_limits)
        remarks = [
            step.label,
            f"Ra {tolerances.roughness(step)}" if tolerances.is_fine(step) else "",
            f"length {length.text(style)}" if length.limits else "",
        ]
        ends = (each if axis is None else surface.at(each)[axis] for each in (surface.start, surface.end))
        texts = ["open" if surface.open_ends[n] else style.length(end) for n, end in enumerate(ends)]
        rows.append((size, *texts, ", ".join(filter(None, remarks))))
    name, heading = "" if axis is None else f" {'XYZ'[axis]}", f"{tag}, towards {axis_name(first.direction)}"
    if axis is None:
        mouths = (", ".join(map(style.length, each.surfaces[0].origin)) for each in pattern)
        heading += f", from X, Y, Z {'; '.join(mouths)}"
    return table(heading, rows, ("Size", f"From{name}", f"To{name}", "Remarks"))
